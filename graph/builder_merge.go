package graph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// run returns the source of arc i of bucket k, and where the repeats of that arc end.
func (a *arcList) run(k, i int) (source int32, end int) {
	for end = i + 1; end < a.starts[k+1] && a.targets[end] == a.targets[i] && a.tags[end]^a.tags[i] < 2; {
		end++
	}
	return int32(k<<a.shift) | int32(a.tags[i]>>1), end
}

// mirrored reports whether there is an edge other than a loop, and every such
// edge was added with the same weights in one direction as in the other.
func (a *arcList) mirrored() bool {
	var ways [2][]float64
	found := false
	for k := range a.buckets() {
		for i := a.starts[k]; i < a.starts[k+1]; {
			source, end := a.run(k, i)
			if source < a.targets[i] {
				ways[0], ways[1] = ways[0][:0], ways[1][:0]
				for ; i < end; i++ {
					ways[a.tags[i]&1] = append(ways[a.tags[i]&1], a.weights[i])
				}
				slices.Sort(ways[0])
				slices.Sort(ways[1])
				if found = slices.EqualFunc(ways[0], ways[1], equalButForRounding); !found {
					return false
				}
			}
			i = end
		}
	}
	return found
}

// equalButForRounding reports whether two weights are one number that was computed
// in two ways, perhaps in single precision or printed with six digits. Whole numbers are exact.
func equalButForRounding(a, b float64) bool {
	const tolerance = 1e-5
	return a == b || math.Abs(a-b) <= tolerance*max(a, b) && (a != math.Trunc(a) || b != math.Trunc(b))
}

// merge joins repeated arcs in place, and returns the graph.
func (a *arcList) merge(ids []string, rule Repeats, mirrored bool) (*Graph, error) {
	g := &Graph{ids: ids, offsets: makeLarge[int](len(ids)+1, len(ids)+1)}
	ends, loops, errs := make([]int, a.buckets()), make([]int, a.buckets()), make([]error, a.buckets())
	inParallel(a.workers, a.buckets(), func(_, k int) {
		if a.weights != nil {
			errs[k] = a.mergeWeights(k, ids, rule, mirrored)
		}
		ends[k], loops[k] = a.mergeTargets(k, g.offsets[1:])
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	kept := 0
	for k, end := range ends {
		if start := a.starts[k]; kept < start {
			if copy(a.targets[kept:], a.targets[start:end]); a.weights != nil {
				copy(a.weights[kept:], a.weights[start:end])
			}
		}
		kept, g.edges = kept+end-a.starts[k], g.edges+loops[k]
	}
	for v := range ids {
		g.offsets[v+1] += g.offsets[v]
	}
	g.targets, g.edges = shrink(a.targets, kept), (kept+g.edges)/2
	if a.weights == nil || !slices.ContainsFunc(a.weights[:kept], func(w float64) bool { return w != 1 }) {
		g.total = float64(g.edges)
		return g, nil
	}
	g.weights = shrink(a.weights, kept)
	for v := range ids {
		for i := g.offsets[v]; i < g.offsets[v+1]; i++ {
			if int(g.targets[i]) >= v {
				g.total += g.weights[i]
			}
		}
	}
	return g, nil
}

// mergeWeights leaves one weight for each distinct arc at the start of bucket k.
func (a *arcList) mergeWeights(k int, ids []string, rule Repeats, mirrored bool) error {
	for i, kept := a.starts[k], a.starts[k]; i < a.starts[k+1]; kept++ {
		source, end := a.run(k, i)
		weight, ok := combine(a.weights[i:end], rule, mirrored)
		if !ok {
			return fmt.Errorf("the edge between %q and %q has both weight %v and weight %v, so it cannot count once; choose sum, max or min for repeats",
				ids[source], ids[a.targets[i]], a.weights[i], a.weights[end-1])
		}
		a.weights[kept], i = weight, end
	}
	return nil
}

// mergeTargets leaves the distinct arcs at the start of bucket k, and counts
// them in degrees. It returns where they end, and how many are loops.
func (a *arcList) mergeTargets(k int, degrees []int) (end, loops int) {
	targets, tags := a.targets[a.starts[k]:a.starts[k+1]], a.tags[a.starts[k]:a.starts[k+1]]
	kept, first, previous := 0, int32(k<<a.shift), int64(-1)
	for i, target := range targets {
		source := first | int32(tags[i]>>1)
		if arc := int64(source)<<32 | int64(target); arc != previous {
			targets[kept], previous = target, arc
			kept++
			degrees[source]++
			if source == target {
				loops++
			}
		}
	}
	return a.starts[k] + kept, loops
}

// combine returns the weight of a repeated edge. It sorts the weights, so that
// their sum does not depend on the order in which they were added.
func combine(weights []float64, rule Repeats, mirrored bool) (weight float64, ok bool) {
	if len(weights) == 1 {
		return weights[0], true
	}
	slices.Sort(weights)
	least, most := weights[0], weights[len(weights)-1]
	switch rule {
	case RepeatsOnce:
		return least, least == most
	case RepeatsMax:
		return most, true
	case RepeatsMin:
		return least, true
	}
	step := 1
	if mirrored && inPairs(weights) { // only a loop can fail to be in pairs
		step = 2
	}
	for i := 0; i < len(weights); i += step {
		weight += weights[i]
	}
	return weight, true
}

func inPairs(sorted []float64) bool {
	for len(sorted) >= 2 && equalButForRounding(sorted[0], sorted[1]) {
		sorted = sorted[2:]
	}
	return len(sorted) == 0
}

// shrink returns s[:n], as a copy if that frees a good part of s.
func shrink[T int32 | float64](s []T, n int) []T {
	if n < len(s)/3*2 {
		return append(makeLarge[T](0, n), s[:n]...)
	}
	return s[:n:n]
}
