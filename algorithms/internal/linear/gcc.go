package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
)

const (
	// maxGCCDepth is the deepest that AutoDepth goes.
	maxGCCDepth      = 150
	maxGCCIterations = 30
)

// GCC is the fast form of plain.GCC. The graph must have nodes.
func GCC(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := runner{ctx, o.Threads}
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
func gccRule(run runner, limit float64, o Options) depthRule {
	solver := eigenSolver{brief: true}
	try := func(h smoothed) trial {
		sums := newClusterSums(h, o.K)
		out, explained := fit(run, h, &solver, sums, o)
		t := trial{depth: h.depth, labels: out.Labels, sizes: clusterSizes(out.Labels, o.K), axes: solver.last}
		t.weights = slices.Repeat([]float64{1}, o.K)
		sums.update(run, h, out.Labels)
		var ofMeans float64
		for c, size := range t.sizes {
			sum := sums.column(c)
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
func fit(run runner, h smoothed, solver *eigenSolver, sums clusterSums, o Options) (out Outcome, explained float64) {
	// No row of H is longer than 1, so a variance below this is a rounding error.
	floor := 1e-20 * float64(h.x.rows())
	axes := solver.leading(run, h.x.cols, o.K, floor, func(v thin) thin {
		projected := h.times(run, v)
		projected.centre()
		return h.transposedTimes(run, projected)
	})
	projected := h.times(run, axes.vectors)
	out = Outcome{Labels: kMeans(run, densePoints(projected), o), Depth: h.depth}
	if projected.cols == 0 {
		// All rows are the same, so their one cluster explains all of H.
		sums.update(run, h, out.Labels)
		sum := sums.column(0)
		return out, floats.Dot(sum, sum) / float64(projected.rows)
	}

	centroids, explained := clusterMeans(projected, out.Labels, o.K)
	for range maxGCCIterations {
		sums.update(run, h, out.Labels)
		target := sums.times(run, centroids)
		if run.stopped() {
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
func nearestOrthonormal(run runner, m thin) thin {
	var svd mat.SVD
	if !svd.Factorize(m.dense(), mat.SVDThin) {
		panic("linear: the singular values of a thin matrix did not converge")
	}
	u, vTransposed := newThin(m.rows, m.cols), newThin(m.cols, m.cols)
	var v mat.Dense
	svd.UTo(u.dense())
	svd.VTo(&v)
	vTransposed.dense().Copy(v.T())
	return u.times(run, vTransposed)
}

// assignToCentroids labels each row with its nearest centroid, and reports whether
// any label changed.
func assignToCentroids(run runner, rows, centroids thin, labels []int32) (moved bool) {
	nearest := make([]int32, len(labels))
	run.split(rows.rows, rows.rows*len(centroids.data), func(from, to int) {
		for i := from; i < to; i++ {
			row, least := rows.row(i), math.Inf(1)
			for c := range centroids.rows {
				var distance float64
				for j, value := range centroids.row(c) {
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
func clusterMeans(rows thin, labels []int32, k int) (means thin, explained float64) {
	means = newThin(k, rows.cols)
	for i, c := range labels {
		floats.Add(means.row(int(c)), rows.row(i))
	}
	for c, size := range clusterSizes(labels, k) {
		mean := means.row(c)
		floats.Scale(1/max(1, size), mean)
		explained += size * floats.Dot(mean, mean)
	}
	return means, explained
}
