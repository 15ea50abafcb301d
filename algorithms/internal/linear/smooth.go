package linear

import (
	"maps"
	"slices"

	"github.com/commbench/commbench/internal/matrix"
)

// smoothed is H = filter^depth·x, which is never formed.
type smoothed struct {
	x, xTransposed *matrix.Sparse
	filter         *filter
	depth          int
}

func newSmoothed(x *matrix.Sparse, f *filter, depth int) smoothed {
	return smoothed{x, x.Transpose(), f, depth}
}

// times returns H·w.
func (h smoothed) times(run matrix.Runner, w matrix.Dense) matrix.Dense {
	y := matrix.NewPadded(h.x.Rows(), w.Cols)
	h.x.Mul(run, w, y)
	h.filter.smooth(run, h.depth, y)
	return y
}

// transposedTimes returns Hᵀ·y, and overwrites y.
func (h smoothed) transposedTimes(run matrix.Runner, y matrix.Dense) matrix.Dense {
	out := matrix.NewPadded(h.x.Cols, y.Cols)
	h.filter.smoothTransposed(run, h.depth, y)
	h.xTransposed.Mul(run, y, out)
	return out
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
