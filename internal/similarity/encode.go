package similarity

import (
	"context"
	"math"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/matrix"
)

// New places the nodes of g in a space, in time linear in their terms. Without
// attributes, Auto makes every similarity 0.
func New(g *graph.Graph, m Measure) *Space {
	s, _ := NewContext(context.Background(), g, m) // only ctx can fail it
	return s
}

// NewContext is [New], but gives up when ctx ends.
func NewContext(ctx context.Context, g *graph.Graph, m Measure) (*Space, error) {
	n := g.NumNodes()
	s := &Space{measure: Choose(g, m), vectors: matrix.Sparse{Offsets: make([]int, 1, n+1)}}
	if s.measure == Euclidean {
		s.unknown = make([]float64, n)
	}
	var columns []encoder
	for _, a := range g.Attributes() {
		columns = append(columns, s.column(g, a))
	}
	entries := n * min(len(columns), 8)
	for _, a := range g.Attributes() {
		for v := int32(0); a.Type() == graph.Vector && int(v) < n; v++ {
			entries += len(a.Codes(v))
		}
	}
	s.vectors.Indices, s.vectors.Values = make([]int32, 0, entries), make([]float64, 0, entries)
	for v := range int32(n) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, encode := range columns {
			encode(v)
		}
		endRow(&s.vectors, s.measure == Cosine)
	}
	return s, nil
}

// An encoder appends one column's coordinates of node v to the space.
type encoder func(v int32)

// column reserves the dimensions of a column and returns its encoder.
func (s *Space) column(g *graph.Graph, a *graph.Attribute) encoder {
	geometric := s.measure.Geometric()
	if geometric && a.Type() == graph.Numeric {
		return s.numericColumn(g, a)
	}
	if a.Type() == graph.Vector {
		return s.vectorColumn(g, a)
	}
	x := &s.vectors
	first := int32(x.Cols)
	x.Cols += a.NumLevels()
	var idf []float64
	if geometric && a.Type() == graph.Text {
		idf = inverseFrequencies(a, g.NumNodes())
	}
	return func(v int32) {
		start := len(x.Values)
		for p, code := range a.Codes(v) {
			weight := 1.0
			if idf != nil {
				weight = float64(a.Counts(v)[p]) * idf[code]
			}
			add(x, first+code, weight)
		}
		if idf != nil || s.measure == Euclidean {
			normalise(x.Values[start:])
		}
		if s.measure == Euclidean && len(x.Values) == start {
			s.unknown[v]++
		}
	}
}

func (s *Space) numericColumn(g *graph.Graph, a *graph.Attribute) encoder {
	scaled := features.Scaler(a, g.NumNodes())
	x := &s.vectors
	first := int32(x.Cols)
	switch columns := len(g.Attributes()); {
	case s.measure == Euclidean:
		s.width++
		return func(v int32) { s.numbers = append(s.numbers, scaled(v)) }
	case columns > 1 && countType(g, graph.Numeric) == columns:
		x.Cols++
		return func(v int32) { add(x, first, scaled(v)) }
	default:
		x.Cols += 2
		return func(v int32) {
			// Two sines give exact zeros at both ends of the range.
			add(x, first, math.Sin(math.Pi/2*(1-scaled(v))))
			add(x, first+1, math.Sin(math.Pi/2*scaled(v)))
		}
	}
}

func inverseFrequencies(a *graph.Attribute, nodes int) []float64 {
	idf := make([]float64, a.NumLevels())
	for v := range int32(nodes) {
		for _, code := range a.Codes(v) {
			idf[code]++
		}
	}
	for code, df := range idf {
		idf[code] = 1 + math.Log(float64(1+nodes)/(1+df))
	}
	return idf
}
