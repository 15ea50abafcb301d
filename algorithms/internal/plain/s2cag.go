package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
)

// S2CAG is the spectral subspace clustering of Lin, Yang, Zheng and Ke (2024), as
// their program does it.
func S2CAG(g *graph.Graph, k, depth int, alpha float64) (cluster []int32) {
	// X is weighted by idf, and its rows get length 1. Row i is then divided by
	// √(x_i·Σ_j x_j). Our reading: only if that product is positive.
	n, X := g.NumNodes(), UnitRows(timesIDF(Features(g)))
	mean := meanRow(rowsIn(X, make([]int32, n), 0))
	for i := range n {
		if affinity := float64(n) * floats.Dot(X.RawRowView(i), mean); affinity > 1e-9 {
			floats.Scale(1/math.Sqrt(affinity), X.RawRowView(i))
		}
	}

	// Z = Σ_{t=0..depth} α^t·T^t·X, for the T of GCC.
	T, Z := withRowSumsOne(identityPlusS(g)), mat.DenseCopyOf(X)
	for range depth {
		X = matrixProduct(T, X)
		X.Scale(alpha, X)
		Z.Add(Z, X)
	}

	// Q has the left singular vectors 2 to k+1, each with its entry of largest size
	// positive. Our reading: they are exact, where the authors' are randomised, and
	// those beyond the rank are zero.
	U, _, rank := singularVectors(Z)
	Q := mat.NewDense(n, k, nil)
	for j := 1; j < min(k+1, rank); j++ {
		u := mat.Col(nil, j, U)
		if lessBeyondRounding(floats.Max(u), -floats.Min(u)) {
			floats.Scale(-1, u)
		}
		Q.SetCol(j-1, u)
	}

	// The rounding. Y is the indicator matrix, with columns of length 1.
	cluster = largestColumns(Q)
	for range 100 {
		Y := mat.NewDense(n, k, nil)
		for i, c := range cluster {
			Y.Set(i, int(c), 1/math.Sqrt(float64(len(rowsIn(Q, cluster, int(c))))))
		}
		cluster = largestColumns(matrixProduct(Q, matrixProduct(Q.T(), Y)))
	}
	return cluster
}

// largestColumns returns, for each row, the first column that has its largest entry.
func largestColumns(M *mat.Dense) (columns []int32) {
	n, _ := M.Dims()
	for i := range n {
		row := M.RawRowView(i)
		columns = append(columns, int32(slices.IndexFunc(row, func(x float64) bool { return x >= floats.Max(row)-1e-9 })))
	}
	return columns
}
