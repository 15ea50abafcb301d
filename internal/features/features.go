// Package features turns the attributes of a graph into the matrix X that the
// methods on features start from, and that external programs are given.
//
// A vector gives its coordinates. A label or a word gives a column of zeros and
// ones. A number that lies a share s of the way from the least to the greatest
// gives the two columns 1 − s and s. A missing value gives zeros.
package features

import (
	"math"

	"github.com/commbench/commbench/graph"
)

// Matrix is X in compressed row form, with a row for each node. It holds no zero.
type Matrix struct {
	Columns int
	Offsets []int
	Indices []int32
	Values  []float64
}

// width returns the number of features that an attribute gives.
func width(a *graph.Attribute) int {
	if a.Type() == graph.Numeric {
		return 2
	}
	return a.NumLevels()
}

// Size returns the number of columns of X, and a bound on the number of its
// values that are not zero.
func Size(g *graph.Graph) (columns, entries int) {
	for _, a := range g.Attributes() {
		columns += width(a)
		for v := range int32(g.NumNodes()) {
			entries += len(a.Codes(v))
		}
		if a.Type() == graph.Numeric {
			entries += g.NumNodes()
		}
	}
	return columns, entries
}

// Of returns X for the attributes of g, side by side in their order.
func Of(g *graph.Graph) *Matrix {
	n := g.NumNodes()
	_, entries := Size(g)
	x := &Matrix{Offsets: make([]int, 1, n+1), Indices: make([]int32, 0, entries), Values: make([]float64, 0, entries)}
	var encoders []func(v int32)
	for _, a := range g.Attributes() {
		encoders = append(encoders, x.encoder(int32(x.Columns), a, n))
		x.Columns += width(a)
	}
	for v := range int32(n) {
		for _, encode := range encoders {
			encode(v)
		}
		x.Offsets = append(x.Offsets, len(x.Indices))
	}
	return x
}

func (x *Matrix) add(column int32, value float64) {
	if value != 0 {
		x.Indices, x.Values = append(x.Indices, column), append(x.Values, value)
	}
}

// encoder returns a function that adds a node's value of one attribute to x, in
// the columns from first on.
func (x *Matrix) encoder(first int32, a *graph.Attribute, nodes int) func(v int32) {
	if a.Type() != graph.Numeric {
		return func(v int32) {
			codes, values := a.Coordinates(v)
			for p, code := range codes {
				value := 1.0
				if values != nil {
					value = values[p]
				}
				x.add(first+code, value)
			}
		}
	}
	// Halving the numbers keeps their range finite.
	low, high := math.Inf(1), math.Inf(-1)
	for v := range int32(nodes) {
		if half := a.Number(v) / 2; !math.IsNaN(half) {
			low, high = min(low, half), max(high, half)
		}
	}
	return func(v int32) {
		if half := a.Number(v) / 2; !math.IsNaN(half) {
			share := 0.0
			if high > low {
				share = (half - low) / (high - low)
			}
			x.add(first, 1-share)
			x.add(first+1, share)
		}
	}
}
