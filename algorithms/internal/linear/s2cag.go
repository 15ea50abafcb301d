package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

const maxRoundings = 100

// S2CAG is the fast form of plain.S2CAG. The graph must have nodes.
func S2CAG(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: o.Threads}
	x := featureMatrix(g)
	scaleRows(x) // This keeps the next step from overflowing.
	weighByRarity(x)
	scaleRows(x)
	divideByAffinity(x)
	z := newSmoothed(x, averagingFilter(g), o.Depth)
	for t := range o.Depth + 1 {
		z.weights = append(z.weights, math.Pow(o.Alpha, float64(t)))
	}
	left, converged := z.leftSingularVectors(run, &eigenSolver{}, o.K+1)
	q := matrix.NewPadded(left.Rows, o.K)
	for j := 1; j < left.Cols; j++ {
		column := left.Column(j)
		sign := math.Copysign(1, floats.Max(column)*(1+tie)+floats.Min(column))
		for i, value := range column {
			q.Row(i)[j-1] = sign * value
		}
	}
	out := Outcome{Labels: roundToClusters(run, q), Depth: o.Depth}
	out.Rough = !converged
	return out, ctx.Err()
}

// divideByAffinity divides row i by √(x_i·Σ_j x_j), if that product is positive.
func divideByAffinity(x *matrix.Sparse) {
	sums := make([]float64, x.Cols)
	for p, j := range x.Indices {
		sums[j] += x.Values[p]
	}
	for i := range int32(x.Rows()) {
		var affinity float64
		indices, values := x.Row(i)
		for p, j := range indices {
			affinity += values[p] * sums[j]
		}
		if affinity > tie {
			floats.Scale(1/math.Sqrt(affinity), values)
		}
	}
}

// roundToClusters labels each row by its largest entry of Q, and then of Q·Qᵀ·Y,
// where Y is the indicator matrix of the labels with columns of length 1.
func roundToClusters(run matrix.Runner, q matrix.Dense) []int32 {
	labels := largestEntries(q)
	for range maxRoundings {
		rotation, sizes := matrix.NewPadded(q.Cols, q.Cols), clusterSizes(labels, q.Cols)
		for i, c := range labels {
			share := 1 / math.Sqrt(sizes[c])
			for j, value := range q.Row(i) {
				rotation.Row(j)[c] += share * value
			}
		}
		next := largestEntries(run.Mul(q, rotation))
		if run.Stopped() || slices.Equal(next, labels) {
			break
		}
		labels = next
	}
	return labels
}

// largestEntries returns the column of the largest entry of each row. Of entries
// that rounding cannot tell apart, it takes the first.
func largestEntries(m matrix.Dense) []int32 {
	columns := make([]int32, m.Rows)
	for i := range columns {
		limit := floats.Max(m.Row(i)) - tie
		columns[i] = int32(slices.IndexFunc(m.Row(i), func(value float64) bool { return value >= limit }))
	}
	return columns
}
