package algorithms

import (
	"context"
	"errors"

	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
)

// wideFeatures is the number of columns from which a table counts as a vector, as it
// does for the readers.
const wideFeatures = 20

// Autosmooth is our own method. It is defined in internal/plain/autosmooth.go, and
// internal/linear is its fast form.
//
//  1. Counts become (1 + ln x)·idf, and each row of X is scaled to length 1.
//  2. To smooth Z is to repeat H = (1−α)·Z + α·P·H, for a random walk P on the edges.
//  3. The columns are split at random into halves. The α wins with which one half,
//     smoothed, best predicts the other.
//  4. The points are the scores of smoothed X on 32 principal axes.
//  5. With k, k-means clusters them. Without, Leiden clusters the graph that links
//     each to its ⌊√n⌋ nearest.
func init() {
	method := linearMethod{run: linear.Autosmooth, bytes: linear.Size.AutosmoothBytes, unitRows: true, findsK: true}
	a := method.entry(Algorithm{
		Name:    "autosmooth",
		Summary: "Our own, unreviewed: smooths the attributes over the edges as far as cross-validation supports, and clusters them",
		Params: []catalog.Param{{
			Name: "alpha", Type: catalog.Float, Default: "auto", Min: 0, Max: 0.99, Choices: []string{"auto"},
			Summary: "weight of the neighbours in each step of smoothing; auto chooses it by how well half of the features predict the rest",
		}},
		NeedsAttributes: true,
		Caveat: "Autosmooth is commbench's own method, and has not been peer reviewed. Its settings were fixed on Cora, Wiki, Cornell and " +
			"Texas, and its rule for counts with BlogCatalog in mind. It fails where only the edges hold the communities.",
	})
	check, run := a.Check, a.Run
	a.Check = func(g *graph.Graph, params catalog.Values) error {
		if hasOneFeature(g) {
			return errors.New("it predicts one half of the features from the other, so it needs at least two columns: " +
				"give more attributes, or choose sac2 or leiden")
		}
		return check(g, params)
	}
	a.Run = func(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
		result, err := run(ctx, g, o)
		if err != nil || hasWideFeatures(g) {
			return result, err
		}
		return result.WithNote("autosmooth is meant for words and other wide vectors; on a few columns it can miss " +
			"communities that only the edges hold, so compare it with leiden"), nil
	}
	builtIn(a)
}

// hasOneFeature reports whether X has fewer than two columns. The two columns of a
// number count as one, since each gives the other.
func hasOneFeature(g *graph.Graph) bool {
	columns, _ := features.Size(g)
	for _, a := range g.Attributes() {
		if a.Type() == graph.Numeric {
			columns--
		}
	}
	return g.NumNodes() > 0 && columns < 2
}

// hasWideFeatures reports whether g has many columns, coordinates, words or tags.
// The labels of one categorical column count as one.
func hasWideFeatures(g *graph.Graph) bool {
	width := 0
	for _, a := range g.Attributes() {
		if a.Type() == graph.Categorical || a.Type() == graph.Numeric {
			width++
		} else {
			width += a.NumLevels()
		}
	}
	return width >= wideFeatures
}
