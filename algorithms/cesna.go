package algorithms

import (
	"context"
	"fmt"

	"github.com/commbench/commbench/algorithms/internal/cesna"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/similarity"
)

var cesnaPaper = catalog.Citation{
	Key:         "yang2013",
	Authors:     []string{"Yang, Jaewon", "McAuley, Julian", "Leskovec, Jure"},
	Title:       "Community detection in networks with node attributes",
	Proceedings: "IEEE International Conference on Data Mining", Pages: "1151-1156", Year: 2013,
}

// CESNA, communities from edge structure and node attributes, of Yang, McAuley and
// Leskovec. It is defined in internal/plain/cesna.go, and internal/cesna is its fast form.
//
//  1. Node u has a membership F_uc ≥ 0 in each community. An edge has probability
//     1 − (1 − 1/n)·exp(−F_u·F_v), and attribute j has probability σ(W_j·F_u + b_j).
//  2. F starts from the neighbourhoods of least conductance.
//  3. Gradient steps on each F_u and each W_j raise (1 − weight) times the
//     log-likelihood of the edges, plus weight times that of the attributes.
//  4. Node u is in c if F_uc ≥ √(2m)/n.
func init() {
	builtIn(Algorithm{
		Name:    "cesna",
		Summary: "CESNA: fits overlapping communities that explain both the edges and the attributes",
		Params: []catalog.Param{
			{Name: "k", Type: catalog.Int, Min: 1, Max: 10_000, Summary: "number of communities"},
			{
				Name: "weight", Type: catalog.Float, Default: "0.5", Min: 0, Max: 1,
				Summary: "weight of the attributes against the edges; 0 is the model of BigCLAM",
			},
			{Name: "lambda", Type: catalog.Float, Default: "1", Min: 0, Max: 1e6, Summary: "penalty on the sizes of the weights that predict an attribute"},
		},
		NeedsAttributes: true,
		Random:          true,
		Citations:       []catalog.Citation{cesnaPaper},
		Check:           checkCESNA,
		Run:             runCESNA,
	})
}

func checkCESNA(g *graph.Graph, params catalog.Values) error {
	n, k := g.NumNodes(), params.Int("k")
	if n > 0 && k > n {
		return fmt.Errorf("k = %d is more than the %d nodes: set k=%[2]d or less", k, n)
	}
	// F and W are each held by rows and by columns, and F again in the result.
	columns, entries := features.Size(g)
	each := 32*float64(n) + 16*float64(min(columns, entries))
	if need := each * float64(k); need > memoryLimit {
		return fmt.Errorf("too large for memory: %d communities for %d nodes need %s: set k=%d or less", k, n, overLimit(need), int(memoryLimit/each))
	}
	return nil
}

func runCESNA(ctx context.Context, g *graph.Graph, run Options) (*graph.Result, error) {
	if g.NumNodes() == 0 {
		return graph.NewCover(0, nil)
	}
	o := cesna.Options{K: run.Params.Int("k"), Weight: run.Params.Float("weight"), Lambda: run.Params.Float("lambda"), Seed: run.Seed, Threads: run.Threads}
	out, err := cesna.Detect(ctx, g, o)
	if err != nil {
		return nil, err
	}
	result, err := graph.NewGradedCover(out.Memberships, 0)
	if err != nil {
		return nil, err
	}
	if found := result.NumCommunities(); found < o.K {
		result = result.WithNote(fmt.Sprintf("only %d of the %d communities have three nodes or more", found, o.K))
	}
	if left := len(result.Outliers()); left > 0 {
		result = result.WithNote(fmt.Sprintf("%d of %d nodes are in no community", left, g.NumNodes()))
	}
	if out.Attributes == 0 && o.Weight > 0 {
		result = result.WithNote("no attribute value is held by at least 3 nodes and at most 95% of them, so only the edges count")
	}
	if !out.Settled {
		result = result.WithNote(fmt.Sprintf("the likelihood was still rising after %d sweeps", cesna.MaxSweeps))
	}
	return withAttributeNotes(result, g, similarity.Matching), nil
}
