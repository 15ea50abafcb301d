package bench

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/stats"
)

type verdict string

const (
	unchanged verdict = "ok"
	improved  verdict = "improved"
	regressed verdict = "REGRESSED"
	tooFew    verdict = "too few samples"
	ranOnce   verdict = "not judged: ran once"
)

// memoryUnits hardly vary, so they need no test. Each has the growth that the
// runtime's own allocations can explain.
var memoryUnits = map[string]float64{unitAllocs: 0, unitBytes: 64, unitPeak: 0}

// measure is one unit of one benchmark, before and after.
type measure struct {
	benchmark, unit string
	better          int // 1 if higher is better, -1 if lower is
	before, after   []float64
	// paired says that the i-th values of both sides were measured back to back.
	paired bool

	verdict verdict
	p       float64 // corrected; NaN if there was no test
}

// change returns the relative change of the median or, for pairs, the median of
// their changes.
func (m *measure) change() float64 {
	if m.paired {
		return math.Expm1(stats.Median(m.logRatios()))
	}
	was, is := stats.Median(m.before), stats.Median(m.after)
	if was == is {
		return 0
	}
	return (is - was) / math.Abs(was)
}

func (m *measure) logRatios() []float64 {
	ratios := make([]float64, len(m.before))
	for i := range ratios {
		if m.after[i] != m.before[i] {
			ratios[i] = math.Log(m.after[i] / m.before[i])
		}
	}
	return ratios
}

// moved returns the verdict for a real change in the direction of a sign.
func (m *measure) moved(sign int) verdict {
	switch sign * m.better {
	case 1:
		return improved
	case -1:
		return regressed
	}
	return unchanged
}

// judge gives a verdict to each measure that has none. Those that need a test
// share one error rate, by Holm's method.
func (r *Report) judge() {
	var tested []*measure
	for _, m := range r.measures {
		m.p = math.NaN()
		if m.verdict == "" {
			m.verdict = m.judgeExactly(r.threshold)
		}
		if m.verdict == "" {
			tested = append(tested, m)
		}
	}
	r.tests = len(tested)
	p, signs := make([]float64, len(tested)), make([]int, len(tested))
	for i, m := range tested {
		p[i], signs[i] = m.test()
		if math.IsNaN(p[i]) && !m.paired {
			p[i] = 1 // It has too few samples, but counts as a test.
		}
	}
	for i, corrected := range stats.Holm(p) {
		m, threshold := tested[i], r.threshold
		if m.unit == unitModularity {
			threshold = math.Inf(-1)
		}
		switch {
		case !enough(len(m.before), len(m.after), r.tests):
			m.verdict = tooFew
		case corrected < stats.Alpha && m.change()*float64(signs[i]) > threshold:
			m.verdict, m.p = m.moved(signs[i]), corrected
		default:
			m.verdict, m.p = unchanged, corrected
		}
	}
}

// judgeExactly returns the verdict of a measure that needs no test, or "".
func (m *measure) judgeExactly(threshold float64) verdict {
	lowBefore, highBefore := slices.Min(m.before), slices.Max(m.before)
	lowAfter, highAfter := slices.Min(m.after), slices.Max(m.after)
	if slack, memory := memoryUnits[m.unit]; memory {
		switch {
		case lowAfter > highBefore*(1+threshold)+slack, m.unit == unitAllocs && stats.Median(m.before) == 0 && lowAfter > 0:
			return regressed
		case highAfter < lowBefore*(1-threshold)-slack:
			return improved
		}
		return unchanged
	}
	switch {
	case math.IsNaN(lowBefore):
		return unchanged
	case math.IsNaN(lowAfter):
		return regressed // it has become undefined
	case m.unit == unitTime && max(len(m.before), len(m.after)) == 1 && strings.HasPrefix(m.benchmark, "Run/dataset="):
		// An experiment runs a deterministic algorithm once, whatever its spec says.
		return ranOnce
	case m.unit != unitModularity:
		return ""
	case slices.Equal(m.before, m.after):
		return unchanged
	case lowBefore != highBefore || lowAfter != highAfter:
		return ""
	case math.Abs(lowAfter-lowBefore) < 1e-12:
		return unchanged
	}
	return m.moved(cmp.Compare(lowAfter, lowBefore))
}

// test returns the two-sided p-value of a change, and the sign of that change.
func (m *measure) test() (p float64, sign int) {
	if m.paired {
		test := stats.SmallSamples.SignedRank(m.logRatios(), 0)
		return test.P, test.Direction
	}
	unpaired := stats.WhereverPossible.MannWhitney(m.after, m.before)
	p, sign = unpaired.P, unpaired.Direction
	if m.unit != unitModularity || len(m.before) != len(m.after) || len(m.before) < 10 {
		return p, sign
	}
	// The lines of an experiment follow its seeds. A small loss under every seed
	// vanishes in the spread between seeds, but shows line by line.
	differences := slices.Clone(m.after)
	for i, was := range m.before {
		differences[i] -= was
	}
	if test := stats.SmallSamples.SignedRank(differences, 0); test.P < p {
		p, sign = test.P, test.Direction
	}
	return min(1, 2*p), sign
}

// enough reports whether samples of two sizes could differ significantly as one
// of some tests: whether they would if all of one lay above all of the other.
func enough(before, after, tests int) bool {
	values := make([]float64, before+after)
	for i := range values {
		values[i] = float64(i)
	}
	return min(before, after) >= stats.MinTwoSample && stats.WhereverPossible.MannWhitney(values[:before], values[before:]).P*float64(tests) < stats.Alpha
}

// samplesNeeded returns the least number of samples on each side that is enough.
func samplesNeeded(tests int) int {
	n := stats.MinTwoSample
	for !enough(n, n, tests) {
		n++
	}
	return n
}
