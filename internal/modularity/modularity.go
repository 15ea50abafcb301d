// Package modularity computes Newman and Girvan's Q of a partition, for the
// metrics and for the algorithms that compare whole partitions.
package modularity

import (
	"context"
	"math"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
)

// Edges counts the ends of edges that lie in one community.
type Edges struct {
	Inner, Cut, Loops int     // Inner has both ends of each edge, and no loops.
	Volume, CutWeight float64 // A loop is twice in the Volume.
}

// CountEdges returns the Edges of each label from 0 to communities-1, in
// O(n + m). If ctx ends, it leaves the counts unfinished.
func CountEdges(ctx context.Context, g *graph.Graph, labels []int32, communities int) []Edges {
	counts := make([]Edges, communities)
	offsets, targets, weights := g.Adjacency()
	for v, c := range labels {
		if v%1024 == 1023 && ctx.Err() != nil {
			break
		}
		row, count := targets[offsets[v]:offsets[v+1]], &counts[c]
		cut, loops := countRow(row, labels, int32(v))
		count.Inner += len(row) - cut - loops
		count.Cut += cut
		count.Loops += loops
		if weights == nil {
			count.Volume += float64(len(row) + loops)
			count.CutWeight += float64(cut)
			continue
		}
		for i, w := range weights[offsets[v]:offsets[v+1]] {
			count.Volume += w * float64(1+array.Bit(int(row[i]) == v))
			count.CutWeight += w * float64(array.Bit(labels[row[i]] != c))
		}
	}
	return counts
}

// countRow counts the neighbours of v that have another label, and its loops.
// Inlined, it would run out of registers and keep the counts in memory.
//
//go:noinline
func countRow(row, labels []int32, v int32) (cut, loops int) {
	c := labels[v]
	for _, u := range row {
		cut += array.Bit(labels[u] != c)
		loops += array.Bit(u == v)
	}
	return cut, loops
}

// Of returns Q = Σ_c [in_c/2m − (vol_c/2m)²], where in_c is twice the weight
// inside community c and vol_c the sum of its degrees. A loop adds twice its
// weight to both. Q is NaN without edges.
func Of(g *graph.Graph, communities []Edges) float64 {
	q := NewSum(g)
	for _, c := range communities {
		q.Add(c.Volume-c.CutWeight, c.Volume)
	}
	return q.Value()
}

// Sum takes Q as (2m·Σ in − Σ vol²) / (2m)². With whole weights and m below
// 4·10⁷ only the division rounds, so equal values of Q compare equal.
type Sum struct {
	scale                  float64 // a power of two that keeps the squares in range
	inner, volume, squares float64
}

// NewSum returns the sum over no communities of g.
func NewSum(g *graph.Graph) Sum {
	_, exponent := math.Frexp(g.TotalWeight())
	return Sum{scale: math.Ldexp(1, min(-exponent, 1000))}
}

// Add adds a community, given its in_c and vol_c.
func (q *Sum) Add(inner, volume float64) {
	volume *= q.scale
	q.inner += inner * q.scale
	q.volume += volume
	q.squares += float64(volume * volume)
}

// Value returns Q, once every community has been added.
func (q *Sum) Value() float64 {
	return (float64(q.inner*q.volume) - q.squares) / (q.volume * q.volume)
}
