package linear

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/hotloop"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

func init() {
	hotloop.Add("smoothing", 2000, prepareSmoothing)
	hotloop.Add("kmeans-assign", 2000, prepareAssignment)
}

// prepareSmoothing prepares a benchmark of the hot loop of AGC and GCC. Each pass
// applies the filter to one panel.
func prepareSmoothing(g *graph.Graph) (pass func()) {
	f := halvingFilter(g)
	z, out := make(panel, g.NumNodes()), make(panel, g.NumNodes())
	for i := range z {
		z[i][i%panelWidth] = 1
	}
	return func() { f.step(0, len(z), z, out) }
}

// prepareAssignment prepares a benchmark of the hot loop of k-means. Each pass
// finds the nearest of eight centres for every node, and skips none.
func prepareAssignment(g *graph.Graph) (pass func()) {
	x := featureMatrix(g)
	prepare(x)
	p := newPoints(x)
	l := newLloyd(p, p.spreadCentres(matrix.Runner{Ctx: context.Background(), Threads: 1}, 8, rng.New(1)))
	return func() {
		clear(l.margins)
		l.assign(0, p.Rows())
	}
}
