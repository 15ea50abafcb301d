package similarity

import (
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
)

// vectorColumn is [Space.column] for a vector attribute.
func (s *Space) vectorColumn(g *graph.Graph, a *graph.Attribute) encoder {
	s.features = true
	x, geometric := &s.vectors, s.measure.Geometric()
	row := func(v int32) (codes []int32, values []float64) {
		codes, values = a.Coordinates(v)
		if !geometric {
			return codes, nil
		}
		return codes, values
	}
	// Each coordinate has two slots, for its positive and its negative values. Only
	// a slot that some node uses gets a dimension of the space.
	slot := func(codes []int32, values []float64, p int) int32 {
		if values != nil && values[p] < 0 {
			return 2*codes[p] + 1
		}
		return 2 * codes[p]
	}
	used := make([]bool, 2*a.Dimensions())
	for v := range int32(g.NumNodes()) {
		codes, values := row(v)
		for p := range codes {
			used[slot(codes, values, p)] = true
		}
	}
	dimension := make([]int32, len(used))
	for i := range used {
		if used[i] {
			dimension[i] = int32(x.Cols)
			x.Cols++
		}
	}
	return func(v int32) {
		codes, values := row(v)
		// Dividing by the largest value lets rows of any magnitude reach length 1.
		var largest float64
		for _, value := range values {
			largest = max(largest, math.Abs(value))
		}
		start := len(x.Values)
		for p := range codes {
			weight := 1.0
			if values != nil {
				weight = math.Abs(values[p]) / largest
			}
			add(x, dimension[slot(codes, values, p)], weight)
		}
		if geometric {
			normalise(x.Values[start:])
		}
		if s.measure == Euclidean && len(codes) == 0 {
			s.unknown[v]++
		}
	}
}

// SignNote says how the measure treats negative values, if it reads any in a
// vector attribute of g. Otherwise it returns "".
func SignNote(g *graph.Graph, m Measure) string {
	if !Choose(g, m).Geometric() {
		return ""
	}
	for _, a := range g.Attributes() {
		for v := int32(0); a.Type() == graph.Vector && int(v) < g.NumNodes(); v++ {
			if _, values := a.Coordinates(v); slices.ContainsFunc(values, func(x float64) bool { return x < 0 }) {
				return fmt.Sprintf("%q has negative values; a similarity may not be negative, "+
					"so values of opposite signs add 0 to the cosine instead of lowering it", a.Name())
			}
		}
	}
	return ""
}

// PresenceNote warns whatever reads only which coordinates are not 0, if some
// vector attribute of g has one that tells no nodes apart. Otherwise it returns "".
func PresenceNote(g *graph.Graph) string {
	for _, a := range g.Attributes() {
		if a.Type() == graph.Vector && hasCommonCoordinate(a, g.NumNodes()) {
			return fmt.Sprintf("%q has a coordinate that is 0 in no vector, as embeddings do; "+
				"only whether a coordinate is 0 counts here, so all its nodes share a value", a.Name())
		}
	}
	return ""
}

// hasCommonCoordinate reports whether all the nodes that have a vector share a coordinate.
func hasCommonCoordinate(a *graph.Attribute, nodes int) bool {
	var candidates []int32
	for v := 0; v < nodes && len(candidates) == 0; v++ {
		candidates = a.Codes(int32(v))
	}
	return slices.ContainsFunc(candidates, func(coordinate int32) bool {
		for v := range int32(nodes) {
			if _, found := slices.BinarySearch(a.Codes(v), coordinate); !found && len(a.Codes(v)) > 0 {
				return false
			}
		}
		return true
	})
}
