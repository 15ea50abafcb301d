package evidential

import (
	"context"

	"github.com/commbench/commbench/graph"
)

// Mapping is the spectral mapping of a graph, for a method outside this package.
type Mapping struct {
	// Points has the coordinates of one node after another.
	Points []float64
	// Unmapped counts the nodes that stay at the origin.
	Unmapped int
	Doubts
}

// SpectralMapping maps the nodes of g, of which there must be at least as many as
// dimensions. The result means nothing if ctx has ended.
func SpectralMapping(ctx context.Context, g *graph.Graph, dimensions, threads int) Mapping {
	x, doubts := spectral(runner{ctx, max(1, threads)}, g, dimensions)
	m := Mapping{Points: x.x.data, Doubts: doubts}
	for v, length := range x.squaredLengths() {
		// Dimensions beyond the positive eigenvalues would place an isolated node arbitrarily.
		if length == 0 || g.Strength(int32(v)) == 0 {
			clear(x.x.row(v))
			m.Unmapped++
		}
	}
	return m
}
