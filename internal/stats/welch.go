package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Moments sum up a sample. One of a single value counts as exact.
type Moments struct {
	Mean, Deviation float64
	Size            int
}

// Welch returns the mean of x less that of y with its 95% confidence interval,
// and the two-sided p-value of Welch's test. If neither side varies, that is 1
// for equal means and otherwise 0.
//
// If the deviation of y is NaN, that of x stands in for it. There is then only
// one estimate of the variance, with the degrees of freedom of x alone.
func Welch(x, y Moments) (difference Estimate, p float64) {
	centre, borrowed := x.Mean-y.Mean, math.IsNaN(y.Deviation)
	if borrowed {
		y.Deviation = x.Deviation
	}
	errorX, errorY := stat.StdErr(x.Deviation, float64(x.Size)), stat.StdErr(y.Deviation, float64(y.Size))
	standardError := math.Hypot(errorX, errorY)
	if standardError == 0 {
		if centre == 0 {
			p = 1
		}
		return Estimate{centre, centre, centre}, p
	}
	// Welch-Satterthwaite, in shares of the variance so that nothing underflows.
	freedom := 1 / (math.Pow(errorX/standardError, 4)/float64(max(x.Size-1, 1)) + math.Pow(errorY/standardError, 4)/float64(max(y.Size-1, 1)))
	if borrowed {
		freedom = float64(x.Size - 1)
	}
	p = 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.Survival(math.Abs(centre)/standardError)
	return studentInterval(centre, standardError, freedom), p
}
