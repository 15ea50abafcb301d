package algorithms

import (
	"context"
	"fmt"

	"github.com/commbench/commbench/algorithms/internal/sac1"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

// The most nodes for the settings of SAC1 whose time can be quadratic.
const (
	sac1PairwiseNodes = 20_000
	sac1AllNodes      = 200_000
)

func init() {
	builtIn(Algorithm{
		Name:    "sac1",
		Summary: "SAC1: Louvain on a weighted sum of modularity and attribute similarity",
		Params: []catalog.Param{{
			Name: "alpha", Type: catalog.Float, Default: "0.5", Min: 0, Max: 1, Choices: []string{"auto"},
			Summary: "weight of modularity against attributes; auto lowers it from 1 by 0.1 while modularity plus attribute-modularity rises",
		}, similarity.Param, {
			Name: "normalise", Type: catalog.Choice, Default: sac1.Total, Choices: []string{sac1.Total, sac1.Raw, sac1.Centred},
			Summary: "the attribute term: divided by the sum of all similarities, raw as printed, or less what chance would give",
		}, {
			Name: "aggregate", Type: catalog.Choice, Default: "sum", Choices: []string{"sum", "centroid"},
			Summary: "the similarity of merged nodes: the sum over their members, or that of their centroids",
		}, {
			Name: "candidates", Type: catalog.Choice, Default: "all", Choices: []string{"all", "neighbours"},
			Summary: "the communities that a node may join: any, as in the paper, or those it has an edge to",
		}},
		NeedsAttributes: true,
		Random:          true,
		Citations:       []catalog.Citation{similarity.DangViennet},
		Check:           checkSAC1,
		Corrections:     catalog.Corrections{fullerSearch},
		Run:             runSAC1,
	})
}

func sac1Settings(params catalog.Values) sac1.Settings {
	return sac1.Settings{
		Measure:    similarity.Measure(params[similarity.Param.Name]),
		Normalise:  params["normalise"],
		Centroids:  params["aggregate"] == "centroid",
		Neighbours: params["candidates"] == "neighbours",
	}
}

func checkSAC1(g *graph.Graph, params catalog.Values) error {
	s, n := sac1Settings(params), g.NumNodes()
	measure := similarity.Choose(g, s.Measure)
	tooManyForAll := !s.Neighbours && n > sac1AllNodes
	if n > sac1PairwiseNodes && (measure == similarity.Euclidean || measure == similarity.Jaccard) {
		fix := "similarity=cosine"
		if tooManyForAll {
			fix += " and candidates=neighbours"
		}
		return fmt.Errorf("the %s similarity compares every pair of nodes, which works for up to %d nodes, and the graph has %d: set %s",
			measure, sac1PairwiseNodes, n, fix)
	}
	if tooManyForAll {
		return fmt.Errorf("candidates=all tries every community for every node, which works for up to %d nodes, and the graph has %d: "+
			"set candidates=neighbours", sac1AllNodes, n)
	}
	return nil
}

// runSAC1 maximises the composite modularity of Dang and Viennet,
//
//	α·Q + (1−α)·Σ_C Σ_{i,j∈C} simA(i,j),
//
// in which by default we divide simA by the sum of all similarities.
//
//  1. Each node starts in a community of its own.
//  2. In a seeded order, each node joins the community of the greatest positive
//     gain, whether or not it has an edge to it. This repeats until no node moves.
//  3. Each community becomes one node, and step 1 follows. The similarity of two
//     such nodes is the sum over their members, or that of their centroids.
//
// internal/plain/sac1.go defines the method, and marks what is our reading.
func runSAC1(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	s, alpha, auto := sac1Settings(o.Params), o.Params.Float("alpha"), o.Params["alpha"] == "auto"
	var labels []int32
	var err error
	if auto {
		labels, alpha, err = s.Tune(ctx, g, engineOptions(o, 1))
	} else {
		labels, err = s.Run(ctx, g, engineOptions(o, 1), alpha)
	}
	if err != nil {
		return nil, err
	}
	result := withAttributeNotes(graph.NewPartition(labels), g, s.Measure)
	if auto {
		result = result.WithNote(fmt.Sprintf("alpha=auto chose %g", alpha))
	}
	if alpha < 1 && sac1Collapsed(g, result) {
		result = result.WithNote(sac1CollapseNote(s.Normalise))
	}
	return result, nil
}

// sac1Collapsed reports whether one community holds every node that has a
// neighbour, or every node if none has.
func sac1Collapsed(g *graph.Graph, result *graph.Result) bool {
	only := graph.Unassigned
	for v, c := range result.Labels() {
		nodes, _ := g.Neighbours(int32(v))
		if len(nodes) == 0 || (len(nodes) == 1 && int(nodes[0]) == v) {
			continue
		}
		if only != graph.Unassigned && c != only {
			return false
		}
		only = c
	}
	return only != graph.Unassigned || (result.NumCommunities() == 1 && g.NumNodes() > 1)
}

func sac1CollapseNote(normalise string) string {
	const start = "sac1 put all linked nodes in one community: "
	switch normalise {
	case sac1.Raw:
		return start + "the raw sum of similarities grows with every merge and swamps modularity; set normalise=centred or normalise=total"
	case sac1.Total:
		return start + "every merge adds similarity, and here that outweighs the loss of modularity; set normalise=centred, or raise alpha"
	default:
		return start + "it found no split that beats chance in links and attributes together; try a higher alpha or other attributes"
	}
}
