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
	undecided verdict = "undecided"
	changed   verdict = "CHANGED"
	accepted  verdict = "accepted"
	varies    verdict = "not judged: varies"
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
	// exact says that the unit has no noise, so that one sample is enough.
	exact bool
	// looks counts the times that the samples were judged while they were taken.
	looks int

	// estimate, rawP and sign are what [measure.assess] found, if estimated is set.
	estimated bool
	estimate  stats.Estimate
	rawP      float64
	sign      int

	verdict verdict
	p       float64 // corrected; NaN if there was no test
}

// isSpeed reports whether the measure is a time or a count of instructions.
func (m *measure) isSpeed() bool { return m.unit == unitTime || m.unit == unitInstructions }

// loss returns the estimate with the sign that makes a change for the worse positive.
func (m *measure) loss() stats.Estimate {
	if m.better > 0 {
		return stats.Estimate{Centre: -m.estimate.Centre, Low: -m.estimate.High, High: -m.estimate.Low}
	}
	return m.estimate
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

// judge gives a verdict to each measure.
func (r *Report) judge() {
	for _, m := range r.measures {
		m.assess(r.Threshold)
	}
	r.decide()
}

// assess gives a measure its verdict if that needs no test, and otherwise tests it.
func (m *measure) assess(threshold float64) {
	m.p, m.rawP, m.estimated = math.NaN(), math.NaN(), false
	if m.verdict = m.judgeExactly(threshold); m.verdict != "" {
		return
	}
	if m.unit != unitModularity {
		m.estimate, m.estimated = m.interval(), true
		if m.exact {
			m.verdict = m.judgeRange(threshold)
			return
		}
	}
	m.rawP, m.sign = m.test()
	if m.looks > 0 {
		// Each look is a further chance of a false alarm. The k-th may use the
		// share 1/(k(k+1)) of the error rate, and these shares add up to 1.
		m.rawP = min(1, m.rawP*float64(m.looks*(m.looks+1)))
	}
	if math.IsNaN(m.rawP) {
		m.rawP = 1 // It has too few samples, but counts as a test.
	}
}

// judgeRange returns the verdict of an exact measure, which all its samples must support.
func (m *measure) judgeRange(threshold float64) verdict {
	switch loss := m.loss(); {
	case loss.Low > threshold:
		return regressed
	case loss.High < -threshold:
		return improved
	case loss.High <= threshold:
		return unchanged
	}
	return undecided
}

// decide gives the assessed measures that were tested their verdicts. They share
// one error rate, by Holm's method.
func (r *Report) decide() {
	var tested []*measure
	var p []float64
	for _, m := range r.measures {
		if !math.IsNaN(m.rawP) {
			tested, p = append(tested, m), append(p, m.rawP)
		}
	}
	r.tests = len(tested)
	for i, corrected := range stats.Holm(p) {
		m := tested[i]
		if !m.paired && !enough(len(m.before), len(m.after), r.tests) {
			m.verdict = tooFew
			continue
		}
		m.p = corrected
		switch {
		case corrected < stats.Alpha && (m.unit == unitModularity || m.estimate.Centre*float64(m.sign) > r.Threshold):
			m.verdict = m.moved(m.sign)
		case m.unit == unitModularity || m.loss().High <= r.Threshold:
			m.verdict = unchanged
		default:
			m.verdict = undecided
		}
	}
	r.judgeResults()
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
	case m.better == 0:
		return unchanged // until judgeResults has seen all units of the benchmark
	case math.IsNaN(lowBefore):
		return unchanged
	case math.IsNaN(lowAfter):
		return regressed // it has become undefined
	case m.unit == unitTime && !m.exact && max(len(m.before), len(m.after)) == 1 && strings.HasPrefix(m.benchmark, "Run/dataset="):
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
