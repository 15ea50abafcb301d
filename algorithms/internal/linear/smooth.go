package linear

import (
	"maps"
	"math"
	"slices"

	"github.com/commbench/commbench/internal/matrix"
)

// smoothed is H = filter^depth·x, which is never formed. If there are weights, H is
// Σ_t weights[t]·filter^t·x instead.
type smoothed struct {
	x, xTransposed *matrix.Sparse
	filter         *filter
	depth          int
	weights        []float64
}

func newSmoothed(x *matrix.Sparse, f *filter, depth int) smoothed {
	return smoothed{x, x.Transpose(), f, depth, nil}
}

func (h smoothed) smooth(run matrix.Runner, y matrix.Dense, scales []float64) {
	if h.weights == nil {
		h.filter.power(run, h.depth, y, scales)
	} else {
		h.filter.series(run, y, scales, [][]float64{h.weights}, y)
	}
}

// times returns H·w.
func (h smoothed) times(run matrix.Runner, w matrix.Dense) matrix.Dense {
	y := matrix.NewPadded(h.x.Rows(), w.Cols)
	h.x.Mul(run, w, y)
	h.smooth(run, y, h.filter.roots)
	return y
}

// transposedTimes returns Hᵀ·y, and overwrites y.
func (h smoothed) transposedTimes(run matrix.Runner, y matrix.Dense) matrix.Dense {
	out := matrix.NewPadded(h.x.Cols, y.Cols)
	h.smooth(run, y, h.filter.transposedScales())
	h.xTransposed.Mul(run, y, out)
	return out
}

// leftSingularVectors returns the first k of H, or as many as its rank. They are
// H·v/σ, for the eigenvectors v and the eigenvalues σ² of Hᵀ·H.
func (h smoothed) leftSingularVectors(run matrix.Runner, solver *eigenSolver, k int) (left matrix.Dense, converged bool) {
	right := solver.leading(run, h.x.Cols, k, 0, func(v matrix.Dense) matrix.Dense {
		return h.transposedTimes(run, h.times(run, v))
	})
	for i := range right.vectors.Rows {
		for j, value := range right.values {
			right.vectors.Row(i)[j] /= math.Sqrt(value)
		}
	}
	return h.times(run, right.vectors), right.converged
}

// clusterSums is Hᵀ·G, which has the sum of a cluster's rows in each column.
type clusterSums struct {
	matrix.Dense
	// labels are the clusters that were summed, or -1 before the first update.
	labels []int32
}

func newClusterSums(h smoothed, k int) clusterSums {
	return clusterSums{matrix.NewPadded(h.x.Cols, k), slices.Repeat([]int32{-1}, h.x.Rows())}
}

// update sums the clusters whose members have changed, and leaves the others.
func (s clusterSums) update(run matrix.Runner, h smoothed, labels []int32) {
	clusters := map[int32]bool{}
	for i, c := range labels {
		if before := s.labels[i]; before != c {
			clusters[before], clusters[c] = true, true
		}
	}
	delete(clusters, -1)
	changed := slices.Sorted(maps.Keys(clusters))
	if len(changed) == 0 {
		return
	}
	members := matrix.NewPadded(len(labels), len(changed))
	for i, c := range labels {
		if j, found := slices.BinarySearch(changed, c); found {
			members.Row(i)[j] = 1
		}
	}
	sums := h.transposedTimes(run, members)
	for i := range s.Rows {
		for j, c := range changed {
			s.Row(i)[c] = sums.Row(i)[j]
		}
	}
	copy(s.labels, labels)
}
