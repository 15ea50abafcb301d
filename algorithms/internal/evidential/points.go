package evidential

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

// points is a matrix X with a row for each node. Clustering needs only its
// products, so it need not be stored.
type points interface {
	dims() int
	squaredLengths() []float64
	// project sets out to X·v, and combine sets it to Xᵀ·w.
	project(run matrix.Runner, v, out matrix.Dense)
	combine(run matrix.Runner, w, out matrix.Dense)
}

// stored is a set of points that is held in memory.
type stored struct {
	x       matrix.Dense
	lengths []float64
}

func newStored(x matrix.Dense) *stored {
	s := &stored{x, make([]float64, x.Rows)}
	for i := range s.lengths {
		s.lengths[i] = floats.Dot(x.Row(i), x.Row(i))
	}
	return s
}

func (s *stored) dims() int                                      { return s.x.Cols }
func (s *stored) squaredLengths() []float64                      { return s.lengths }
func (s *stored) project(run matrix.Runner, v, out matrix.Dense) { run.MulTo(s.x, v, out) }
func (s *stored) combine(run matrix.Runner, w, out matrix.Dense) { run.Cross(s.x, w, out) }

// adjacency returns A, with weights in units of their mean, so that the scale of
// the weights has no effect. A loop counts twice, as it does in the degree.
func adjacency(run matrix.Runner, g *graph.Graph) *matrix.Sparse {
	offsets, targets, weights := g.Adjacency()
	a := &matrix.Sparse{Cols: g.NumNodes(), Offsets: offsets, Indices: targets, Values: make([]float64, len(targets))}
	mean := g.TotalWeight() / float64(g.NumEdges())
	for v := 0; v < g.NumNodes() && !run.Stopped(); v++ {
		for p := offsets[v]; p < offsets[v+1]; p++ {
			a.Values[p] = 1
			if weights != nil {
				a.Values[p] = weights[p] / mean
			}
			if int(targets[p]) == v {
				a.Values[p] *= 2
			}
		}
	}
	return a
}

// step sets out to scale·A·x + own·x + keep·out. The matrices are not padded.
func step(run matrix.Runner, a *matrix.Sparse, scale, own, keep float64, x, out matrix.Dense) {
	run.Each(x.Rows, x.Cols*(1+len(a.Indices)/x.Rows), func(_, from, to int) {
		var product [512]float64 // of a few rows, and at least one
		for rows := len(product) / x.Cols; from < to; from += rows {
			end := min(to, from+rows)
			result := out.Data[from*x.Cols : end*x.Cols]
			sums := product[:len(result)]
			a.MulRows(from, end, x, sums)
			for i, value := range x.Data[from*x.Cols:][:len(result)] {
				result[i] = own*value + keep*result[i] + scale*sums[i]
			}
		}
	})
}

// signal is the mapping of Hu et al. (2008): the rows of (I+A)^steps, each scaled
// to length 1. A product costs O(steps·m) for each column, and finding the
// lengths of the rows up to O(steps·n·m), once.
type signal struct {
	a              *matrix.Sparse
	steps          int
	scales, square []float64
	spare          []float64
}

func newSignal(run matrix.Runner, g *graph.Graph, steps int) *signal {
	n := g.NumNodes()
	s := &signal{a: adjacency(run, g), steps: steps, scales: make([]float64, n), square: make([]float64, n)}
	cost := n + len(s.a.Indices)
	waves := matrix.New(2*matrix.Chunks(n, cost), n)
	run.Each(n, cost, func(chunk, from, to int) {
		for v := from; v < to; v++ {
			s.scales[v], s.square[v] = 1/s.rowLength(v, waves.Row(2*chunk), waves.Row(2*chunk+1)), 1
		}
	})
	return s
}

// rowLength sends a unit signal from node v, and returns the length of the result.
func (s *signal) rowLength(v int, wave, next []float64) float64 {
	clear(wave)
	wave[v] = 1
	for range s.steps {
		copy(next, wave)
		for i, x := range wave {
			if x == 0 {
				continue
			}
			targets, values := s.a.Row(int32(i))
			for p, j := range targets {
				next[j] += x * values[p]
			}
		}
		wave, next = next, wave
	}
	return math.Sqrt(floats.Dot(wave, wave))
}

func (s *signal) dims() int                 { return len(s.scales) }
func (s *signal) squaredLengths() []float64 { return s.square }

func (s *signal) project(run matrix.Runner, v, out matrix.Dense) {
	copy(out.Data, v.Data)
	s.spread(run, out)
	s.scale(out)
}

func (s *signal) combine(run matrix.Runner, w, out matrix.Dense) {
	copy(out.Data, w.Data)
	s.scale(out)
	s.spread(run, out)
}

func (s *signal) scale(m matrix.Dense) {
	for i, x := range s.scales {
		floats.Scale(x, m.Row(i))
	}
}

// spread multiplies m by (I+A)^steps in place.
func (s *signal) spread(run matrix.Runner, m matrix.Dense) {
	if len(s.spare) < len(m.Data) {
		s.spare = make([]float64, len(m.Data))
	}
	wave, next := m, m
	next.Data = s.spare[:len(m.Data)]
	for range s.steps {
		step(run, s.a, 1, 1, 0, wave, next)
		wave, next = next, wave
	}
	copy(m.Data, wave.Data)
}
