// Package stats holds the summaries and rank tests of the reports. No function
// changes its arguments, and none expects a NaN among them, but in [Sample.ByGraph].
//
// A test that has too few samples is not an error: its result gives the reason
// and no p-value.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Alpha is the level of the intervals and of the critical difference.
const Alpha = 0.05

// MeanDeviation returns the mean and the sample standard deviation (divisor
// n-1). Equal samples, or a single one, give exactly that value and 0. No
// samples give NaN twice.
func MeanDeviation(x []float64) (mean, deviation float64) {
	if len(x) == 0 {
		return math.NaN(), math.NaN()
	}
	if slices.Min(x) == slices.Max(x) {
		return x[0], 0
	}
	// gonum's own sums are in assembly on some machines only, and round
	// differently there; printed digits must not.
	n := float64(len(x))
	for _, v := range x {
		mean += v
	}
	mean /= n
	var squares float64
	for _, v := range x {
		squares += float64((v - mean) * (v - mean))
	}
	return mean, math.Sqrt(squares / (n - 1))
}

// Estimate is a central value with a range around it.
type Estimate struct {
	Centre, Low, High float64
}

// Quartiles returns the median between the lower and the upper quartile. They
// interpolate linearly between order statistics, as R's type 7 and NumPy's
// default do. No samples give NaN.
func Quartiles(x []float64) Estimate {
	if len(x) == 0 {
		return Estimate{math.NaN(), math.NaN(), math.NaN()}
	}
	sorted := slices.Sorted(slices.Values(x))
	quantile := func(p float64) float64 {
		whole, part := math.Modf(p * float64(len(sorted)-1))
		i := int(whole)
		if part == 0 {
			return sorted[i]
		}
		return sorted[i] + float64(part*(sorted[i+1]-sorted[i]))
	}
	return Estimate{quantile(0.5), quantile(0.25), quantile(0.75)}
}

// Median returns the centre of [Quartiles].
func Median(x []float64) float64 { return Quartiles(x).Centre }

// MeanInterval returns the mean with its 95% confidence interval from Student's
// t. The ends are NaN for fewer than two samples.
func MeanInterval(x []float64) Estimate {
	mean, deviation := MeanDeviation(x)
	if len(x) < 2 {
		return Estimate{mean, math.NaN(), math.NaN()}
	}
	n := float64(len(x))
	return studentInterval(mean, stat.StdErr(deviation, n), n-1)
}

// DifferenceInterval returns mean(x) - mean(y) with Welch's 95% confidence
// interval. A side with a single value counts as exact, as the result of a
// deterministic algorithm is; the interval is then that of the other mean,
// shifted. The ends are NaN unless a side has two values and the other has any.
func DifferenceInterval(x, y []float64) Estimate {
	meanX, deviationX := MeanDeviation(x)
	meanY, deviationY := MeanDeviation(y)
	difference := meanX - meanY
	if min(len(x), len(y)) == 0 || max(len(x), len(y)) < 2 {
		return Estimate{difference, math.NaN(), math.NaN()}
	}
	interval, _ := Welch(Moments{meanX, deviationX, len(x)}, Moments{meanY, deviationY, len(y)})
	return interval
}

func studentInterval(centre, standardError, freedom float64) Estimate {
	half := float64(standardError * distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1-Alpha/2))
	return Estimate{centre, centre - half, centre + half}
}
