package linear

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

// maxAGCDepth is the deepest that AutoDepth goes.
const maxAGCDepth = 60

// AGC is the fast form of plain.AGC. The graph must have nodes.
func AGC(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: o.Threads}
	x := featureMatrix(g)
	divideByLargest(x.Values) // The scale of X as a whole has no effect on the result.
	h := newSmoothed(x, halvingFilter(g), o.Depth)
	stopped := true
	if o.Depth == AutoDepth {
		h.depth, stopped = chooseDepth(run, h, agcRule(run, x, o))
	}
	labels, converged := clusterSingularVectors(run, h, &eigenSolver{}, o)
	out := Outcome{Labels: labels, Depth: h.depth, Deepest: !stopped}
	out.Rough = !converged
	return out, ctx.Err()
}

// agcRule stops when the mean, over the clusters, of the mean squared distance
// between two of their rows rises. For one cluster that distance is twice the mean
// squared distance of a row from their mean.
func agcRule(run matrix.Runner, x *matrix.Sparse, o Options) depthRule {
	var solver eigenSolver
	try := func(h smoothed) trial {
		labels, _ := clusterSingularVectors(run, h, &solver, o)
		t := trial{depth: h.depth, labels: labels, sizes: clusterSizes(labels, o.K), weights: make([]float64, o.K), axes: solver.last}
		clusters := floats.Count(func(size float64) bool { return size > 0 }, t.sizes)
		for c, size := range t.sizes {
			t.weights[c] = 2 / (max(1, size) * float64(clusters))
		}
		return t
	}
	// Clusters of equal rows have a distance that is made of rounding errors.
	rounding := 1e-24 * floats.Dot(x.Values, x.Values)
	rise := func(before, after float64) float64 { return after - before*(1+tie) }
	return depthRule{deepest: maxAGCDepth, try: try, change: rise, low: rounding, high: math.Inf(1)}
}

// clusterSingularVectors runs k-means on the first k left singular vectors of H.
func clusterSingularVectors(run matrix.Runner, h smoothed, solver *eigenSolver, o Options) (labels []int32, converged bool) {
	left, converged := h.leftSingularVectors(run, solver, o.K)
	return kMeans(run, densePoints(left), o), converged
}
