package linear

import (
	"gonum.org/v1/gonum/stat"

	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

const (
	// projections is the number of independent estimates of a change.
	projections = 32
	// certainty is the number of standard errors by which their mean must clear a
	// limit.
	certainty = 5
	// narrowWidth is the number of columns up to which estimates save little time.
	narrowWidth = 1000
)

// trial is the clustering at one depth. Its score is offset plus the sum, over the
// clusters, of a weight times the squared distances of the rows of H from their mean.
type trial struct {
	depth          int
	labels         []int32
	sizes, weights []float64
	offset         float64
	// axes are orthonormal directions along which much of H lies.
	axes [][]float64
}

// depthRule says when AutoDepth stops.
type depthRule struct {
	deepest int
	// try clusters H at its present depth.
	try func(h smoothed) trial
	// change compares the scores of two depths. The search stops when it lies
	// between low and high.
	change    func(before, after float64) float64
	low, high float64
}

// depthSearch applies a rule to one depth after another.
//
// An exact score takes every column of H. Most changes are far from the rule's
// limits, though, and a few random projections of H show that. H is stored and
// smoothed only once they leave a doubt.
type depthSearch struct {
	depthRule
	h                smoothed
	projected, whole *stored
}

// chooseDepth returns the depth before the first at which the rule stops. If it
// never does, the result is the deepest, and stopped is false.
func chooseDepth(run matrix.Runner, h smoothed, rule depthRule) (depth int, stopped bool) {
	s := depthSearch{depthRule: rule, h: h}
	h.depth = 1
	before := rule.try(h)
	for h.depth = 2; h.depth <= rule.deepest && !run.Stopped(); h.depth++ {
		after := rule.try(h)
		if s.stops(run, before, after) {
			return before.depth, true
		}
		before = after
	}
	return before.depth, false
}

// stops says whether the rule stops between two trials.
func (s *depthSearch) stops(run matrix.Runner, before, after trial) bool {
	if s.projected != nil {
		if stop, certain := s.estimate(run, before, after); certain {
			return stop
		}
	}
	// Projections that were made for the axes of an earlier depth are less precise
	// than new ones.
	if s.h.x.Cols > narrowWidth {
		s.projected = storeProjections(run, s.h, after.axes)
		if stop, certain := s.estimate(run, before, after); certain {
			return stop
		}
	}
	if s.whole == nil {
		s.whole = storeWhole(run, s.h)
	}
	earlier, later := s.whole.scatters(run, before, after)
	change := s.change(before.offset+array.Sum(earlier), after.offset+array.Sum(later))
	return s.low < change && change < s.high
}

// estimate says whether the rule stops, if the projections can tell.
func (s *depthSearch) estimate(run matrix.Runner, before, after trial) (stop, certain bool) {
	earlier, later := s.projected.scatters(run, before, after)
	if run.Stopped() {
		return false, true
	}
	knownBefore := before.offset + array.Sum(earlier[projections:])
	knownAfter := after.offset + array.Sum(later[projections:])
	changes := make([]float64, projections)
	for p := range changes {
		changes[p] = s.change(knownBefore+earlier[p], knownAfter+later[p])
	}
	mean, deviation := stat.MeanStdDev(changes, nil)
	doubt := certainty * stat.StdErr(deviation, projections)
	stop = s.low < mean-doubt && mean+doubt < s.high
	return stop, stop || mean+doubt <= s.low || s.high <= mean-doubt
}
