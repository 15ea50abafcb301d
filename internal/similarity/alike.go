package similarity

import (
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
)

// slight is the share of a vector's largest value up to which a difference is
// noted. Cosines then differ by about its square, and the methods begin to lose them.
const slight = 0.01

// SameValuesNote warns if g has attributes and they tell no two nodes apart.
// Otherwise it returns "".
func SameValuesNote(g *graph.Graph) string {
	if g.NumNodes() < 2 || len(g.Attributes()) == 0 {
		return ""
	}
	for _, a := range g.Attributes() {
		first := a.Value(0)
		for v := range int32(g.NumNodes()) {
			if a.Value(v) != first {
				return ""
			}
		}
	}
	return "all nodes have the same attribute values, or none, so the attributes say nothing about the communities"
}

// CloseVectorsNote warns if the vectors of some attribute, other than zero
// vectors, hardly differ. If scaled is set, the method scales them to length 1, so
// only their directions count. Without such an attribute it returns "".
func CloseVectorsNote(g *graph.Graph, scaled bool) string {
	for _, a := range g.Attributes() {
		if a.Type() != graph.Vector || !hardlyDiffer(a, g.NumNodes(), scaled) {
			continue
		}
		if scaled {
			return fmt.Sprintf("the vectors of %q point the same way to within 1%%, and their lengths do not count here; "+
				"subtract any large offset, and give a single column the type numeric", a.Name())
		}
		return fmt.Sprintf("the vectors of %q are the same to within 1%%, so their differences may be lost; subtract any large offset", a.Name())
	}
	return ""
}

// hardlyDiffer reports whether at least two vectors are not zero, and all of those
// are close to the first.
func hardlyDiffer(a *graph.Attribute, nodes int, scaled bool) bool {
	var first map[int32]float64
	var unit float64
	count := 0
	for v := range int32(nodes) {
		codes, values := a.Coordinates(v)
		if len(codes) == 0 {
			continue
		}
		if values == nil {
			values = slices.Repeat([]float64{1}, len(codes))
		}
		if count++; count == 1 || scaled {
			unit = max(slices.Max(values), -slices.Min(values))
		}
		row := make(map[int32]float64, len(codes))
		for p, code := range codes {
			row[code] = values[p] / unit
		}
		if count == 1 {
			first = row
		} else if strays(row, first) || strays(first, row) {
			return false
		}
	}
	return count > 1
}

// strays reports whether some coordinate that x has is far from that of y.
func strays(x, y map[int32]float64) bool {
	for code, value := range x {
		if math.Abs(value-y[code]) > slight {
			return true
		}
	}
	return false
}
