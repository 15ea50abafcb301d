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
	hotloop.Add("smoothing-series", 2000, prepareSeries)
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

// prepareSeries prepares a benchmark of the hot loop of Autosmooth and S2CAG. Each
// pass adds one power of the walk to the sum of each α, and takes the next.
func prepareSeries(g *graph.Graph) (pass func()) {
	f, n := walkFilter(g), g.NumNodes()
	z, next, sums, weights := make(panel, n), make(panel, n), make([]panel, len(alphas)), make([][]float64, len(alphas))
	for i := range z {
		z[i][i%panelWidth] = 1
	}
	for a, alpha := range alphas {
		sums[a], weights[a] = make(panel, n), walkWeights(alpha)
	}
	return func() {
		addTerms(0, n, sums, weights, 0, z)
		f.step(0, n, z, next)
	}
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
