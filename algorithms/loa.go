package algorithms

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/laa"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

func init() {
	builtIn(Algorithm{
		Name:    "loa",
		Summary: "Louvain-OR-Attribute: a move raises modularity or joins a community that shares an attribute value",
		Params: []catalog.Param{{
			Name: "attribute_moves", Type: catalog.Choice, Default: "revocable", Choices: []string{"revocable", "final"},
			Summary: "whether a node that has moved for an attribute may move on by gain in the same level",
		}},
		NeedsAttributes: true,
		Random:          true,
		Citations:       []catalog.Citation{laaPaper},
		Caveat:          "The printed loop of LOA need not end, so here a node makes at most one attribute move in each level.",
		Corrections:     catalog.Corrections{fullerSearch},
		Run:             runLOA,
	})
}

// runLOA follows the "LOA Algorithm" of Asim et al. It differs from [runLAA] in
// line 6 alone, where we read the paper's OR as two steps:
//
//  1. Node v joins the neighbouring community of the greatest positive gain (Eq. 1).
//  2. If there is none, and v is alone or its community has no common attribute,
//     v joins the neighbouring C of the greatest gain among those for which
//     A(v) ∩ a(C) is not empty, even at a loss. It may do so once in each level.
//
// internal/plain/loa.go defines the method.
func runLOA(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	labels, err := laa.LOA(ctx, g, engineOptions(o, 1), o.Params["attribute_moves"] == "final")
	if err != nil {
		return nil, err
	}
	return withAttributeNotes(graph.NewPartition(labels), g, similarity.Matching), nil
}
