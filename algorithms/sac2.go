package algorithms

import (
	"context"
	"fmt"
	"math"

	"github.com/commbench/commbench/algorithms/internal/knn"
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

// bytesPerPick is the memory of one nearest neighbour: the pick, both directions
// of its edge, and about as much again for Louvain's second level.
const bytesPerPick = 24

// SAC2, the second method of Dang and Viennet for structural and attribute
// similarities. It is defined in internal/plain/sac2.go, and internal/knn is the
// fast form of its first step.
//
//  1. Each node i is linked to the k nodes j of highest
//     S(i, j) = α·G_ij + (1−α)·simA(i, j), where G is the adjacency matrix.
//  2. Louvain finds the communities of that new graph.
func init() {
	builtIn(Algorithm{
		Name:    "sac2",
		Summary: "SAC2: links each node to the k most similar by structure and attributes, and runs Louvain on that graph",
		Params: []catalog.Param{
			{
				Name: "alpha", Type: catalog.Float, Default: "0.5", Min: 0, Max: 1,
				Summary: "weight of a link; attribute similarity gets the rest",
			},
			{
				Name: "k", Type: catalog.Int, Default: "auto", Min: 1, Max: math.Inf(1), Choices: []string{"auto"},
				Summary: "nearest neighbours of each node, not the number of communities; auto is the rounded mean degree",
			},
			similarity.Param,
		},
		NeedsAttributes: true,
		Random:          true,
		Citations:       []catalog.Citation{similarity.DangViennet, louvainPaper},
		Check:           checkSAC2,
		Corrections:     catalog.Corrections{fullerSearch},
		Run:             runSAC2,
	})
}

func neighbourCount(g *graph.Graph, params catalog.Values) int {
	if params["k"] == "auto" {
		return knn.MeanDegree(g)
	}
	return params.Int("k")
}

func checkSAC2(g *graph.Graph, params catalog.Values) error {
	n, k := g.NumNodes(), neighbourCount(g, params)
	if k > 0 && k >= n {
		return fmt.Errorf("k = %d asks for more neighbours than a graph of %d nodes has: set k below %[2]d, or k=auto", k, n)
	}
	if need := float64(n) * float64(k) * bytesPerPick; need > memoryLimit {
		return fmt.Errorf("%d neighbours for each of %d nodes need %s: set k=%d or less", k, n, overLimit(need), memoryLimit/bytesPerPick/n)
	}
	return nil
}

func runSAC2(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	k, measure := neighbourCount(g, o.Params), similarity.Measure(o.Params["similarity"])
	picks, err := knn.Find(ctx, g, knn.Options{
		K: k, Alpha: o.Params.Float("alpha"), Measure: measure, Seed: o.Seed, Threads: o.Threads,
	})
	if err != nil {
		return nil, err
	}
	nearest, err := picks.Graph(ctx)
	if err != nil {
		return nil, err
	}
	result, err := partitionOf(localmove.Louvain(ctx, nearest, engineOptions(o, 1)))
	if err != nil {
		return nil, err
	}
	if picks.RandomPickers > 0 {
		result = result.WithNote(fmt.Sprintf("%d of %d nodes have fewer than k = %d links and similar nodes, "+
			"so their other neighbours were drawn at random; a smaller k draws fewer", picks.RandomPickers, g.NumNodes(), k))
	}
	return withAttributeNotes(result, g, measure), nil
}
