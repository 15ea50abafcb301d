package bench

import (
	"math"
	"slices"

	"github.com/commbench/commbench/internal/stats"
)

// relative returns the change from one value to another, as a fraction of the first.
func relative(was, is float64) float64 {
	if was == is {
		return 0
	}
	return (is - was) / math.Abs(was)
}

// change returns the relative change of the median or, for pairs, the estimate that
// belongs to the signed-rank test: the median of the means of any two log ratios.
func (m *measure) change() float64 {
	if !m.paired {
		return relative(stats.Median(m.before), stats.Median(m.after))
	}
	var means []float64
	ratios := m.logRatios()
	for i, x := range ratios {
		for _, y := range ratios[i:] {
			means = append(means, (x+y)/2)
		}
	}
	return math.Expm1(stats.Median(means))
}

func (m *measure) logRatios() []float64 {
	ratios := make([]float64, len(m.before))
	for i := range ratios {
		ratios[i] = math.Log(m.after[i] / m.before[i])
	}
	return ratios
}

// positive reports whether all samples have logarithms.
func (m *measure) positive() bool { return slices.Min(m.before) > 0 && slices.Min(m.after) > 0 }

// interval returns the change with its 95% confidence interval: the changes that
// the measure's rank test does not reject (Hodges and Lehmann 1963). That of an
// exact measure spans the changes between any two of its samples.
func (m *measure) interval() stats.Estimate {
	e := stats.Estimate{Centre: m.change(), Low: math.Inf(-1), High: math.Inf(1)}
	switch {
	case m.exact:
		e.Low, e.High = relative(slices.Max(m.before), slices.Min(m.after)), relative(slices.Min(m.before), slices.Max(m.after))
	case m.paired && len(m.before) < stats.MinOneSample, min(len(m.before), len(m.after)) < stats.MinTwoSample:
	case m.paired:
		ratios := m.logRatios()
		low, high := notRejected(slices.Min(ratios), slices.Max(ratios), func(shift float64) stats.Test {
			return stats.SmallSamples.SignedRank(ratios, shift)
		})
		e.Low, e.High = math.Expm1(low), math.Expm1(high)
	case m.positive():
		low, high := shiftInterval(mapped(m.before, math.Log), mapped(m.after, math.Log))
		e.Low, e.High = math.Expm1(low), math.Expm1(high)
	default:
		low, high := shiftInterval(m.before, m.after)
		was := stats.Median(m.before)
		e.Low, e.High = relative(was, was+low), relative(was, was+high)
	}
	return e
}

// shiftInterval returns the interval of what must be added to one sample to give
// another, independent one.
func shiftInterval(before, after []float64) (low, high float64) {
	return notRejected(slices.Min(after)-slices.Max(before), slices.Max(after)-slices.Min(before), func(shift float64) stats.Test {
		return stats.SmallSamples.MannWhitney(after, mapped(before, func(x float64) float64 { return x + shift }))
	})
}

// notRejected finds by bisection the least and the greatest shift that a test
// does not reject. The test must reject all that lie outside least to most.
func notRejected(least, most float64, test func(shift float64) stats.Test) (low, high float64) {
	end := func(rejected, other float64, direction int) float64 {
		for range 30 {
			middle := (rejected + other) / 2
			if t := test(middle); t.P < stats.Alpha && t.Direction == direction {
				rejected = middle
			} else {
				other = middle
			}
		}
		return rejected
	}
	return end(least, most, 1), end(most, least, -1)
}

func mapped(x []float64, f func(float64) float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = f(x[i])
	}
	return y
}
