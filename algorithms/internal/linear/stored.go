package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/parallel"
	"github.com/commbench/commbench/internal/rng"
)

// maxSpares bounds the threads that work on a stored matrix, since each needs a
// spare panel.
const maxSpares = 8

// stored is H, or a projection of it, in memory. Its panels hold D^-½·H, which is
// the form that the filter works on.
type stored struct {
	filter *filter
	depth  int
	panels []panel
	// latest are the scatters of the last trial, which had that depth.
	latest []float64
	spares [maxSpares]panel
}

// storeWhole returns H at depth 0.
func storeWhole(run matrix.Runner, h smoothed) *stored {
	s := &stored{filter: h.filter}
	for first := 0; first < h.x.Cols && !run.Stopped(); first += panelWidth {
		s.panels = append(s.panels, make(panel, h.x.Rows()))
	}
	for i := 0; i < h.x.Rows() && !run.Stopped(); i++ {
		indices, values := h.x.Row(h.filter.nodes[i])
		for p, j := range indices {
			s.panels[j/panelWidth][i][j%panelWidth] = values[p] / h.filter.roots[i]
		}
	}
	return s
}

// storeProjections returns projections of H at depth 0. The first panels are
// H·(I − Q·Qᵀ)·Ω, where Q has the axes as columns and Ω has random signs. The others
// are H·Q. The squared distance of two rows in H·Q, plus that in any one of the
// first panels, is on average their squared distance in H.
func storeProjections(run matrix.Runner, h smoothed, axes [][]float64) *stored {
	s, random := &stored{filter: h.filter}, rng.New(1)
	for len(s.panels) < projections && !run.Stopped() {
		directions := make([][]float64, panelWidth)
		for j := range directions {
			directions[j] = make([]float64, h.x.Cols)
			for i := range directions[j] {
				directions[j][i] = float64(2*random.IntN(2)-1) / math.Sqrt(panelWidth)
			}
			for _, axis := range axes {
				floats.AddScaled(directions[j], -floats.Dot(axis, directions[j]), axis)
			}
		}
		s.project(run, h.x, directions)
	}
	for directions := range slices.Chunk(axes, panelWidth) {
		s.project(run, h.x, directions)
	}
	return s
}

// project adds a panel with the products of x and some directions.
func (s *stored) project(run matrix.Runner, x *matrix.Sparse, directions [][]float64) {
	product, projection := matrix.NewPadded(x.Rows(), len(directions)), make(panel, x.Rows())
	x.Mul(run, matrix.FromColumns(x.Cols, directions), product)
	for i, v := range s.filter.nodes {
		floats.ScaleTo(projection[i][:product.Cols], 1/s.filter.roots[i], product.Row(int(v)))
	}
	s.panels = append(s.panels, projection)
}

// scatters returns the weighted scatter of each panel in two trials. It smooths the
// panels to their depths, so the depths must rise from one call to the next.
func (s *stored) scatters(run matrix.Runner, before, after trial) (earlier, later []float64) {
	n, known := len(s.filter.nodes), s.depth == before.depth
	earlier, later = make([]float64, len(s.panels)), make([]float64, len(s.panels))
	copy(earlier, s.latest)
	// A panel goes through all its depths at once, while it is in the cache.
	_ = parallel.For(run.Ctx, min(run.Threads, maxSpares), len(s.panels), func(worker, p int) { // The error is that of ctx.
		if s.spares[worker] == nil {
			s.spares[worker] = make(panel, n)
		}
		for depth := s.depth; depth < after.depth && !run.Stopped(); depth++ {
			if depth == before.depth && !known {
				earlier[p] = s.scatter(s.panels[p], before)
			}
			s.filter.step(0, n, s.panels[p], s.spares[worker])
			s.panels[p], s.spares[worker] = s.spares[worker], s.panels[p]
		}
		later[p] = s.scatter(s.panels[p], after)
	})
	s.depth, s.latest = after.depth, later
	return earlier, later
}

// scatter returns the sum, over the clusters, of a cluster's weight times the
// squared distances of its rows from their mean.
func (s *stored) scatter(rows panel, t trial) float64 {
	f := s.filter
	means := make(panel, len(t.weights))
	for i, v := range f.nodes {
		c := t.labels[v]
		row, mean, share := &rows[i], &means[c], f.roots[i]/t.sizes[c]
		mean[0], mean[1], mean[2], mean[3] = mean[0]+share*row[0], mean[1]+share*row[1], mean[2]+share*row[2], mean[3]+share*row[3]
		mean[4], mean[5], mean[6], mean[7] = mean[4]+share*row[4], mean[5]+share*row[5], mean[6]+share*row[6], mean[7]+share*row[7]
	}
	var total float64
	for i, v := range f.nodes {
		c := t.labels[v]
		row, mean, root := &rows[i], &means[c], f.roots[i]
		d0, d1, d2, d3 := root*row[0]-mean[0], root*row[1]-mean[1], root*row[2]-mean[2], root*row[3]-mean[3]
		d4, d5, d6, d7 := root*row[4]-mean[4], root*row[5]-mean[5], root*row[6]-mean[6], root*row[7]-mean[7]
		total += t.weights[c] * ((d0*d0 + d1*d1 + d2*d2 + d3*d3) + (d4*d4 + d5*d5 + d6*d6 + d7*d7))
	}
	return total
}
