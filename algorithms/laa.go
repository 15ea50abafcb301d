package algorithms

import (
	"context"
	"math"

	"github.com/commbench/commbench/algorithms/internal/laa"
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

var laaPaper = catalog.Citation{
	Key:     "asim2017",
	Authors: []string{"Asim, Yousra", "Ghazal, Rubina", "Naeem, Wajeeha", "Majeed, Abdul", "Raza, Basit", "Malik, Ahmad Kamran"},
	Title:   "Community Detection in Networks using Node Attributes and Modularity",
	Journal: "International Journal of Advanced Computer Science and Applications",
	Volume:  "8", Number: "1", Year: 2017,
}

func init() {
	builtIn(Algorithm{
		Name:    "laa",
		Summary: "Louvain-AND-Attribute: a move must raise modularity and share an attribute value with the community",
		Params: []catalog.Param{{
			Name: "constrain", Type: catalog.Choice, Default: "all-levels", Choices: []string{"all-levels", "first-level"},
			Summary: "where attributes are tested: at every level, as printed, or only before the first aggregation",
		}},
		NeedsAttributes: true,
		Random:          true,
		Citations:       []catalog.Citation{laaPaper},
		Bounds:          laaBounds,
		Corrections:     catalog.Corrections{fullerSearch},
		Run:             runLAA,
	})
}

// runLAA follows the "LAA Algorithm" of Asim et al., whose lines these are:
//
//	2      Each node v starts in a community C of its own, so a(C) = A(v).
//	3–6    While nodes move, v joins the neighbouring C of the greatest positive
//	       gain in modularity (Eq. 1) among those for which A(v) ∩ a(C) is not empty.
//	7      a(C) becomes the intersection of the attributes of its members (Eq. 2).
//	10–15  If modularity rose, each C becomes a node with A = a(C), and line 2 follows.
//
// internal/plain/laa.go defines the method, and marks what is our reading.
func runLAA(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	labels, err := laa.LAA(ctx, g, engineOptions(o, 1), o.Params["constrain"] == "first-level")
	if err != nil {
		return nil, err
	}
	return withAttributeNotes(graph.NewPartition(labels), g, similarity.Matching), nil
}

// laaBounds applies when there is one attribute and no node has two values.
//
// A node joins a community only over an edge to a member, and only if all the
// members have its value. By induction over moves and levels, a community lies
// within one connected piece of the subgraph of same-value edges. So only those
// edges, and loops, can be inside a community, and modularity is less than the
// share of the weight that is inside.
func laaBounds(g *graph.Graph, params catalog.Values) []Bound {
	if params["constrain"] == "first-level" || len(g.Attributes()) != 1 {
		return nil
	}
	a := g.Attributes()[0]
	values := make([]int32, g.NumNodes())
	for v := range int32(len(values)) {
		switch codes := a.Codes(v); len(codes) {
		case 0:
			values[v] = -1 - v // A missing value equals no other.
		case 1:
			values[v] = codes[0]
		default:
			return nil
		}
	}
	var edges, weight, pieces float64
	for v, first := range localmove.View(g).Pieces(values, make([]int32, len(values))) {
		if int(first) == v {
			pieces++
		}
		nodes, weights := g.Neighbours(int32(v))
		for i, u := range nodes {
			if int(u) >= v && values[u] == values[v] {
				edges++
				if weights != nil {
					weight += weights[i]
				}
			}
		}
	}
	const pure = "with a single attribute, the members of an LAA community all have the same value, so "
	bounds := []Bound{{
		Metric: "communities", Min: pieces, Max: math.Inf(1),
		Reason: pure + "there are at least as many communities as connected groups of one value",
	}}
	if g.NumEdges() == 0 {
		return bounds
	}
	if !g.Weighted() {
		weight = edges
	}
	return append(bounds, Bound{
		Metric: "density", Min: math.Inf(-1), Max: edges / float64(g.NumEdges()),
		Reason: pure + "density cannot exceed the share of edges whose ends have the same value",
	}, Bound{
		Metric: "modularity", Min: math.Inf(-1), Max: weight / g.TotalWeight(),
		Reason: pure + "modularity cannot exceed the share of edge weight between nodes of the same value",
	})
}
