package algorithms

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
)

func init() {
	builtIn(Algorithm{
		Name:    "leiden",
		Summary: "Leiden: Louvain with a refinement step, so that every community is connected",
		Params: []catalog.Param{resolutionParam, {
			Name: "iterations", Type: catalog.Int, Default: "2", Min: 1, Max: 1000,
			Summary: "number of passes, each starting from the result of the one before",
		}},
		Random: true,
		Citations: []catalog.Citation{{
			Key:     "traag2019",
			Authors: []string{"Traag, Vincent A.", "Waltman, Ludo", "van Eck, Nees Jan"},
			Title:   "From Louvain to Leiden: guaranteeing well-connected communities",
			Journal: "Scientific Reports", Volume: "9", Pages: "5233", Year: 2019,
			DOI: "10.1038/s41598-019-41695-z",
		}},
		Corrections: catalog.Corrections{fullerSearch},
		Run:         runLeiden,
	})
}

// runLeiden maximises the same Q as [runLouvain], by the steps of Traag et al.
//
//  1. Move nodes as Louvain does. A node may also leave for an empty community.
//  2. Refine each community C into parts, starting from single nodes. A node that
//     is still alone joins a neighbouring part if Q does not fall and both are well
//     connected: a set S is, if its edges to C−S weigh at least γ·K_S·(K_C−K_S)/2m.
//     The paper draws that part at random; we take the one of the greatest gain.
//  3. Each part becomes one node, which starts in C, and step 1 follows.
//
// An iteration ends when each community is one node, and the next starts from its
// result. Leiden has no plain file: see leiden.go and refine.go in internal/localmove.
func runLeiden(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	options := engineOptions(o, o.Params.Float("resolution"))
	return partitionOf(localmove.Leiden(ctx, localmove.View(g), options, o.Params.Int("iterations")))
}
