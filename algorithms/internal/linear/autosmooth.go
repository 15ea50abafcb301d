package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

// The settings of plain.Autosmooth, and the rounds of the search for axes.
const (
	splits                 = 2
	halfAxes, halfRounds   = 64, 3
	predictingAxes         = 4
	wholeAxes, wholeRounds = 128, 5
	finalAxes              = 32
)

var alphas = []float64{0, 0.3, 0.5, 0.7, 0.85, 0.93}

// Autosmooth is the fast form of plain.Autosmooth. The graph must have nodes. With
// K = 0 it finds the number of communities itself.
func Autosmooth(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: o.Threads}
	e, alpha := embed(run, g, o)
	if o.K > 0 {
		return Outcome{Labels: kMeans(run, densePoints(e), o), Alpha: alpha}, ctx.Err()
	}
	labels, err := clusterNeighbours(run, e, sampleSize, o.Seed)
	return Outcome{Labels: labels, Alpha: alpha}, err
}

// embed returns E, and the α with which it was smoothed.
func embed(run matrix.Runner, g *graph.Graph, o Options) (e matrix.Dense, alpha float64) {
	x, walk := preparedCounts(g), walkFilter(g)
	if alpha = o.Alpha; alpha == AutoAlpha {
		scores := scoreAlphas(run, x, walk, o.Seed)
		least := floats.Max(scores) - tie
		alpha = alphas[slices.IndexFunc(scores, func(score float64) bool { return score >= least })]
	}
	z := sparseScores(run, x, wholeAxes, wholeRounds, rng.New(o.Seed))
	walk.series(run, z, walk.roots, [][]float64{walkWeights(alpha)}, z)
	return unitRows(principalScores(run, unitRows(z), finalAxes)), alpha
}

// preparedCounts returns X with rows of length 1. Counts first become (1 + ln x)·idf.
func preparedCounts(g *graph.Graph) *matrix.Sparse {
	x := featureMatrix(g)
	if !slices.ContainsFunc(x.Values, func(value float64) bool { return value < 1 || value != math.Floor(value) }) {
		for p, count := range x.Values {
			x.Values[p] = 1 + math.Log(count)
		}
		weighByRarity(x)
	}
	scaleRows(x)
	return x
}

// walkWeights returns the weight of each P^t·Z in what the repetition of
// H = (1−α)·Z + α·P·H leaves.
func walkWeights(alpha float64) (weights []float64) {
	rest := 1.0
	for range int(min(40, math.Ceil(math.Log(0.02)/math.Log(alpha)))) {
		weights = append(weights, (1-alpha)*rest)
		rest *= alpha
	}
	return append(weights, rest)
}

// scoreAlphas returns, for each α, the sum of its scores over the folds.
func scoreAlphas(run matrix.Runner, x *matrix.Sparse, walk *filter, seed uint64) []float64 {
	scores, weights := make([]float64, len(alphas)), make([][]float64, len(alphas))
	for a, alpha := range alphas {
		weights[a] = walkWeights(alpha)
	}
	sides, starts := rng.New(seed), rng.New(rng.Mix(seed))
	smooth := make([]matrix.Dense, len(alphas))
	for range splits {
		halves := splitColumns(x, sides.Perm(x.Cols))
		for side, seen := range halves {
			z := sparseScores(run, seen, halfAxes, halfRounds, starts)
			for a := range smooth {
				if smooth[a].Rows == 0 || smooth[a].Cols != z.Cols {
					smooth[a] = matrix.NewPadded(z.Rows, z.Cols)
				}
			}
			walk.series(run, z, walk.roots, weights, smooth...)
			held := halves[1-side].Transpose()
			for a, h := range smooth {
				scores[a] += explainedShare(run, held, principalScores(run, unitRows(h), predictingAxes))
			}
		}
	}
	return scores
}

// splitColumns deals column j to place order[j]/2 of half order[j]%2, and scales
// the rows of each half to length 1.
func splitColumns(x *matrix.Sparse, order []int) (halves [2]*matrix.Sparse) {
	for side := range halves {
		half := matrix.NewSparse(x.Rows(), (x.Cols+1-side)/2, len(x.Values)/2)
		for i := range int32(x.Rows()) {
			indices, values := x.Row(i)
			for p, j := range indices {
				if order[j]%2 == side {
					half.Add(int32(order[j]/2), values[p])
				}
			}
			half.EndRow()
		}
		scaleRows(half)
		halves[side] = half
	}
	return halves
}

// explainedShare returns the share of the variance of some features that lies along
// the columns of u, which are centred and orthogonal. Each feature is a row.
func explainedShare(run matrix.Runner, features *matrix.Sparse, u matrix.Dense) (share float64) {
	total := floats.Dot(features.Values, features.Values)
	for j := range int32(features.Rows()) {
		_, values := features.Row(j)
		sum := array.Sum(values)
		total -= sum * sum / float64(u.Rows)
	}
	if total <= tie*float64(u.Rows) {
		return 0
	}
	products := matrix.NewPadded(features.Rows(), u.Cols)
	features.Mul(run, u, products)
	for c := range u.Cols {
		product, axis := products.Column(c), u.Column(c)
		if length := floats.Dot(axis, axis); length > 0 { // It is 0 only once the context has ended.
			share += floats.Dot(product, product) / length / total
		}
	}
	return share
}
