package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
)

// Features returns the matrix X, with a row for each node. The graph must have a
// node and a feature.
//
// Our reading: the papers start from a matrix. A vector gives its coordinates. A
// label or a word gives a column of zeros and ones. A number that lies a share s
// of the way from the least to the greatest gives the two columns 1 − s and s. A
// missing value gives zeros.
func Features(g *graph.Graph) *mat.Dense {
	var data []float64
	for v := range int32(g.NumNodes()) {
		for _, a := range g.Attributes() {
			data = append(data, featuresOf(a, v, g.NumNodes())...)
		}
	}
	return mat.NewDense(g.NumNodes(), len(data)/g.NumNodes(), data)
}

func featuresOf(a *graph.Attribute, v int32, n int) []float64 {
	if a.Type() != graph.Numeric {
		row := make([]float64, len(a.Levels()))
		codes, values := a.Coordinates(v)
		for p, code := range codes {
			row[code] = 1
			if values != nil {
				row[code] = values[p]
			}
		}
		return row
	}
	if math.IsNaN(a.Number(v)) {
		return []float64{0, 0}
	}
	var known []float64
	for u := range int32(n) {
		if !math.IsNaN(a.Number(u)) {
			known = append(known, a.Number(u))
		}
	}
	least, greatest := slices.Min(known), slices.Max(known)
	if least == greatest {
		return []float64{1, 0}
	}
	s := (a.Number(v) - least) / (greatest - least)
	return []float64{1 - s, s}
}

// Prepared returns X with each row scaled to length 1. If all values are 0 or 1,
// its columns are first weighted by their rarity.
func Prepared(X *mat.Dense) *mat.Dense {
	if !slices.ContainsFunc(X.RawMatrix().Data, func(x float64) bool { return x != 0 && x != 1 }) {
		X = timesIDF(X)
	}
	return UnitRows(X)
}

// timesIDF returns X with column j multiplied by 1 + ln((1+n)/(1+df_j)), where df_j
// of its n values are not zero.
func timesIDF(X *mat.Dense) *mat.Dense {
	n, d := X.Dims()
	P := mat.DenseCopyOf(X)
	for j := range d {
		column := mat.Col(nil, j, X)
		df := floats.Count(func(x float64) bool { return x != 0 }, column)
		floats.Scale(1+math.Log(float64(1+n)/float64(1+df)), column)
		P.SetCol(j, column)
	}
	return P
}

// UnitRows returns X with each row scaled to length 1.
func UnitRows(X *mat.Dense) *mat.Dense {
	n, _ := X.Dims()
	P := mat.DenseCopyOf(X)
	for i := range n {
		if length := floats.Norm(P.RawRowView(i), 2); length > 0 {
			floats.Scale(1/length, P.RawRowView(i))
		}
	}
	return P
}

// identityPlusS returns I + S, where S = D^-½·B·D^-½, B = A + I, and D has the row
// sums of B. A has the weight of a loop once on its diagonal.
func identityPlusS(g *graph.Graph) *mat.Dense {
	n, A := g.NumNodes(), newNetwork(g).A
	B := mat.NewDense(n, n, slices.Concat(A...))
	for i := range n {
		B.Set(i, i, A[i][i]/2+1) // A network counts a loop twice.
	}
	var S mat.Dense
	S.Apply(func(i, j int, b float64) float64 {
		return b / math.Sqrt(mat.Sum(B.RowView(i))*mat.Sum(B.RowView(j)))
	}, B)
	for i := range n {
		S.Set(i, i, S.At(i, i)+1)
	}
	return &S
}

// withRowSumsOne divides each row of M by its sum, and returns M.
func withRowSumsOne(M *mat.Dense) *mat.Dense {
	n, _ := M.Dims()
	for i := range n {
		floats.Scale(1/floats.Sum(M.RawRowView(i)), M.RawRowView(i))
	}
	return M
}

// centred returns M less its mean row.
func centred(M *mat.Dense) *mat.Dense {
	n, _ := M.Dims()
	C, mean := mat.DenseCopyOf(M), meanRow(rowsIn(M, make([]int32, n), 0))
	for i := range n {
		floats.Sub(C.RawRowView(i), mean)
	}
	return C
}

// matrixProduct returns A·B.
func matrixProduct(A, B mat.Matrix) *mat.Dense {
	var C mat.Dense
	C.Mul(A, B)
	return &C
}

// singularVectors returns U and V of the thin decomposition M = U·Σ·Vᵀ, and the
// rank of M.
func singularVectors(M mat.Matrix) (U, V *mat.Dense, rank int) {
	var svd mat.SVD
	if !svd.Factorize(M, mat.SVDThin) {
		panic("plain: the singular values did not converge")
	}
	U, V = new(mat.Dense), new(mat.Dense)
	svd.UTo(U)
	svd.VTo(V)
	return U, V, svd.Rank(math.Sqrt(1e-13))
}

// firstColumns returns a copy of the first k columns of M.
func firstColumns(M *mat.Dense, k int) *mat.Dense {
	rows, _ := M.Dims()
	return mat.DenseCopyOf(M.Slice(0, rows, 0, k))
}
