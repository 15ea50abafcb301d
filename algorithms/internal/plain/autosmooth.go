package plain

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

// Autosmooth is our own method, so this file has no paper to follow. It chooses the
// α of the highest score, and embeds the nodes with it. With a number of
// communities, [KMeans] clusters the embedding. Without one, Leiden at resolution
// 0.5 clusters its [NeighbourWeights].
type Autosmooth struct {
	X *mat.Dense // the prepared features
	P *mat.Dense // the random walk
}

// NewAutosmooth prepares the features and the walk.
func NewAutosmooth(g *graph.Graph) Autosmooth {
	// Columns that no node uses are left out. If the values are counts, x becomes
	// (1 + ln x)·idf. Each row is then scaled to length 1.
	all := Features(g)
	X := columnsWhere(all, func(j int) bool { return mat.Norm(all.ColView(j), 1) > 0 })
	if !slices.ContainsFunc(X.RawMatrix().Data, func(x float64) bool { return x < 0 || x != math.Floor(x) }) {
		X.Apply(func(_, _ int, x float64) float64 { return max(0, 1+math.Log(x)) }, X)
		X = timesIDF(X)
	}

	// P is D^-½·B·D^-½ with each row divided by its sum. B has the weights of the
	// edges, and 1 on its diagonal, and D has the row sums of B.
	n := g.NumNodes()
	B, P := mat.NewDense(n, n, slices.Concat(newNetwork(g).A...)), new(mat.Dense)
	for i := range n {
		B.Set(i, i, 1)
	}
	P.Apply(func(i, j int, b float64) float64 {
		return b / math.Sqrt(mat.Sum(B.RowView(i))*mat.Sum(B.RowView(j)))
	}, B)
	return Autosmooth{UnitRows(X), withRowSumsOne(P)}
}

// smooth repeats H = (1−α)·Z + α·P·H from H = Z, until α to that power is at most
// 0.02 or 40 times. It scales the rows of the result to length 1.
func (a Autosmooth) smooth(Z *mat.Dense, alpha float64) *mat.Dense {
	H := Z
	for t := 0.0; alpha > 0 && t < 40 && math.Pow(alpha, t) > 0.02; t++ {
		H = matrixProduct(a.P, H)
		H.Apply(func(i, j int, h float64) float64 { return (1-alpha)*Z.At(i, j) + alpha*h }, H)
	}
	return UnitRows(H)
}

// Score says how well one half of the features, smoothed with α, predicts the other.
// The candidates are 0, 0.3, 0.5, 0.7, 0.85 and 0.93, and the first of equals wins.
func (a Autosmooth) Score(alpha float64, seed uint64) (score float64) {
	random := rng.New(seed)
	for range 2 {
		order := random.Perm(a.X.RawMatrix().Cols)
		for side := range 2 {
			seen := UnitRows(columnsWhere(a.X, func(j int) bool { return order[j]%2 == side }))
			held := UnitRows(columnsWhere(a.X, func(j int) bool { return order[j]%2 != side }))
			scores := principalScores(a.smooth(principalScores(seen, 64), alpha), 4)
			// The rows of Uᵀ have length 1. The fold scores ‖Uᵀ·held‖²/‖held − its means‖².
			UT := UnitRows(mat.DenseCopyOf(scores.T()))
			share := mat.Norm(matrixProduct(UT, held), 2) / mat.Norm(centred(held), 2)
			score += share * share
		}
	}
	return score
}

// Embedding returns the point of each node.
func (a Autosmooth) Embedding(alpha float64) *mat.Dense {
	return UnitRows(principalScores(a.smooth(principalScores(a.X, 128), alpha), 32))
}

// NeighbourWeights links each row of E to the ⌊√n⌋ others of the highest cosine, and
// of equals to the first. A link that both ends choose has weight 2.
func NeighbourWeights(E *mat.Dense) *mat.Dense {
	n, _ := E.Dims()
	cosine, W := matrixProduct(E, E.T()), mat.NewDense(n, n, nil)
	for i := range n {
		others := slices.Delete(singletons(n), i, i+1)
		slices.SortStableFunc(others, func(u, v int) int { return cmp.Compare(cosine.At(i, v), cosine.At(i, u)) })
		for _, j := range others[:int(math.Sqrt(float64(n)))] {
			W.Set(i, j, W.At(i, j)+1)
			W.Set(j, i, W.At(j, i)+1)
		}
	}
	return W
}

// principalScores returns the scores of the rows of M on its first principal axes,
// without those whose variance is below 1e-10 of the largest.
func principalScores(M *mat.Dense, axes int) *mat.Dense {
	_, V, _ := singularVectors(centred(M))
	scores := matrixProduct(centred(M), V)
	spread := func(j int) float64 { return mat.Norm(scores.ColView(j), 2) }
	return columnsWhere(scores, func(j int) bool { return j < axes && spread(j) > 1e-5*spread(0) })
}

// columnsWhere returns the columns of M that pass a test, of which there must be one.
func columnsWhere(M *mat.Dense, keep func(j int) bool) *mat.Dense {
	n, d := M.Dims()
	var kept []float64
	for j := range d {
		if keep(j) {
			kept = append(kept, mat.Col(nil, j, M)...)
		}
	}
	return mat.DenseCopyOf(mat.NewDense(len(kept)/n, n, kept).T())
}
