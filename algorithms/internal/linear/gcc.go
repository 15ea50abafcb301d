package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/matrix"
)

const (
	// maxGCCDepth is the deepest that AutoDepth goes.
	maxGCCDepth      = 150
	maxGCCIterations = 30
)

// GCC is the fast form of plain.GCC. The graph must have nodes.
func GCC(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: o.Threads}
	x := featureMatrix(g)
	prepare(x)
	h := newSmoothed(x, averagingFilter(g), o.Depth)
	stopped := true
	if o.Depth == AutoDepth {
		columns, _ := features.Size(g)
		h.depth, stopped = chooseDepth(run, h, gccRule(run, float64(columns)/float64(g.NumNodes()), o))
	}
	out, _ := fit(run, h, &eigenSolver{brief: true}, newClusterSums(h, o.K), o)
	out.Deepest = !stopped
	return out, ctx.Err()
}

// gccRule stops when the loss changes by less than limit. The square of the loss
// is the scatter of the rows around their clusters' means, plus the part of those
// means that W leaves out.
func gccRule(run matrix.Runner, limit float64, o Options) depthRule {
	solver := eigenSolver{brief: true}
	try := func(h smoothed) trial {
		sums := newClusterSums(h, o.K)
		out, explained := fit(run, h, &solver, sums, o)
		t := trial{depth: h.depth, labels: out.Labels, sizes: clusterSizes(out.Labels, o.K), axes: solver.last}
		t.weights = slices.Repeat([]float64{1}, o.K)
		sums.update(run, h, out.Labels)
		var ofMeans float64
		for c, size := range t.sizes {
			sum := sums.Column(c)
			ofMeans += floats.Dot(sum, sum) / max(1, size)
		}
		t.offset = max(0, ofMeans-explained)
		return t
	}
	change := func(before, after float64) float64 { return math.Sqrt(after) - math.Sqrt(before) }
	return depthRule{deepest: maxGCCDepth, try: try, change: change, low: -limit, high: limit}
}

// fit minimises ‖H − G·F·Wᵀ‖ at one depth. It also returns ‖G·F‖². The square of
// the loss is ‖H‖² less that, because W is orthonormal and F holds means.
func fit(run matrix.Runner, h smoothed, solver *eigenSolver, sums clusterSums, o Options) (out Outcome, explained float64) {
	// No row of H is longer than 1, so a variance below this is a rounding error.
	floor := 1e-20 * float64(h.x.Rows())
	axes := solver.leading(run, h.x.Cols, o.K, floor, func(v matrix.Dense) matrix.Dense {
		projected := h.times(run, v)
		projected.Centre()
		return h.transposedTimes(run, projected)
	})
	projected := h.times(run, axes.vectors)
	out = Outcome{Labels: kMeans(run, densePoints(projected), o), Depth: h.depth}
	if projected.Cols == 0 {
		// All rows are the same, so their one cluster explains all of H.
		sums.update(run, h, out.Labels)
		sum := sums.Column(0)
		return out, floats.Dot(sum, sum) / float64(projected.Rows)
	}

	centroids, explained := clusterMeans(projected, out.Labels, o.K)
	for range maxGCCIterations {
		sums.update(run, h, out.Labels)
		target := run.Mul(sums.Dense, centroids)
		if run.Stopped() {
			break
		}
		projected = h.times(run, nearestOrthonormal(run, target))
		moved := assignToCentroids(run, projected, centroids, out.Labels)
		before := explained
		centroids, explained = clusterMeans(projected, out.Labels, o.K)
		if !moved && explained <= before*(1+tie) {
			break
		}
	}
	return out, explained
}

// nearestOrthonormal returns U·Vᵀ, from the singular value decomposition of m.
func nearestOrthonormal(run matrix.Runner, m matrix.Dense) matrix.Dense {
	var svd mat.SVD
	if !svd.Factorize(m.Gonum(), mat.SVDThin) {
		panic("linear: the singular values of a thin matrix did not converge")
	}
	u, vTransposed := matrix.NewPadded(m.Rows, m.Cols), matrix.NewPadded(m.Cols, m.Cols)
	var v mat.Dense
	svd.UTo(u.Gonum())
	svd.VTo(&v)
	vTransposed.Gonum().Copy(v.T())
	return run.Mul(u, vTransposed)
}

// assignToCentroids labels each row with its nearest centroid, and reports whether
// any label changed.
func assignToCentroids(run matrix.Runner, rows, centroids matrix.Dense, labels []int32) (moved bool) {
	nearest := make([]int32, len(labels))
	run.Split(rows.Rows, rows.Rows*len(centroids.Data), func(from, to int) {
		for i := from; i < to; i++ {
			row, least := rows.Row(i), math.Inf(1)
			for c := range centroids.Rows {
				var distance float64
				for j, value := range centroids.Row(c) {
					distance += (row[j] - value) * (row[j] - value)
				}
				if distance < least*(1-tie) {
					nearest[i], least = int32(c), distance
				}
			}
		}
	})
	moved = !slices.Equal(labels, nearest)
	copy(labels, nearest)
	return moved
}

// clusterMeans returns F, with the mean of each cluster as a row, and ‖G·F‖². The
// row of an empty cluster is zero.
func clusterMeans(rows matrix.Dense, labels []int32, k int) (means matrix.Dense, explained float64) {
	means = matrix.NewPadded(k, rows.Cols)
	for i, c := range labels {
		floats.Add(means.Row(int(c)), rows.Row(i))
	}
	for c, size := range clusterSizes(labels, k) {
		mean := means.Row(c)
		floats.Scale(1/max(1, size), mean)
		explained += size * floats.Dot(mean, mean)
	}
	return means, explained
}
