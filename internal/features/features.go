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
	"github.com/commbench/commbench/internal/matrix"
)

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

// Of returns X for the attributes of g, side by side in their order. It has a row
// for each node, and holds no zero.
func Of(g *graph.Graph) *matrix.Sparse {
	n := g.NumNodes()
	_, entries := Size(g)
	x := matrix.NewSparse(n, 0, entries)
	var encoders []func(v int32)
	for _, a := range g.Attributes() {
		encoders = append(encoders, encoder(x, int32(x.Cols), a, n))
		x.Cols += width(a)
	}
	for v := range int32(n) {
		for _, encode := range encoders {
			encode(v)
		}
		x.EndRow()
	}
	return x
}

// encoder returns a function that adds a node's value of one attribute to x, in
// the columns from first on.
func encoder(x *matrix.Sparse, first int32, a *graph.Attribute, nodes int) func(v int32) {
	if a.Type() != graph.Numeric {
		return func(v int32) {
			codes, values := a.Coordinates(v)
			for p, code := range codes {
				value := 1.0
				if values != nil {
					value = values[p]
				}
				x.Add(first+code, value)
			}
		}
	}
	scaled := Scaler(a, nodes)
	return func(v int32) {
		if share := scaled(v); !math.IsNaN(share) {
			x.Add(first, 1-share)
			x.Add(first+1, share)
		}
	}
}

// Scaler maps a numeric column onto 0 to 1. A missing value stays NaN.
func Scaler(a *graph.Attribute, nodes int) func(v int32) float64 {
	// Halves keep the range finite.
	half := func(v int32) float64 { return float64(a.Number(v) / 2) }
	lo, hi := math.Inf(1), math.Inf(-1)
	for v := range int32(nodes) {
		if x := half(v); !math.IsNaN(x) {
			lo, hi = min(lo, x), max(hi, x)
		}
	}
	span := hi - lo
	if span <= 0 {
		span = 1
	}
	return func(v int32) float64 { return (half(v) - lo) / span }
}
