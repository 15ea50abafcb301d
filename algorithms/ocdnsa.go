package algorithms

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/algorithms/internal/ocdnsa"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/similarity"
)

// allNodes is the value of ocdnsa's node that asks for the whole cover.
const allNodes = "(all)"

// OCDNSA, overlapping community detection with node structure and attribute. It is
// defined in internal/plain/ocdnsa.go, and internal/ocdnsa is its fast form. S_ij
// is the cosine of the attribute vectors of two nodes.
//
//  1. Seeds are taken by falling clustering coefficient, and then degree.
//  2. A community C grows from each seed not yet covered. The neighbour v of largest
//     Σ_{j∈C} S_vj joins if that raises twice the inner weight over the degree sum.
//     In that test an edge weighs A_ij·(S_ij + 0.001), or with gain=edges A_ij alone.
//  3. Communities with the same node of highest degree merge.
//  4. The membership U_ik of node i is in proportion to Σ_{j∈C_k} A_ij·S_ij.
func init() {
	builtIn(Algorithm{
		Name:    "ocdnsa",
		Summary: "OCDNSA: grows overlapping communities from seeds, trying the most similar neighbour first",
		Params: []catalog.Param{
			{
				Name: "k", Type: catalog.Int, Default: "auto", Min: 1, Max: math.Inf(1), Choices: []string{"auto"},
				Summary: "the most communities to grow; auto goes on until every node is covered",
			},
			{
				Name: "threshold", Type: catalog.Float, Default: "0.3", Min: 0, Max: 1,
				Summary: "membership from which a node is in a community besides its strongest",
			},
			{
				Name: "node", Type: catalog.String, Default: allNodes,
				Summary: "id of a node, to grow its community alone",
			},
			{
				Name: "gain", Type: catalog.Choice, Default: string(ocdnsa.BySimilarity),
				Choices: []string{string(ocdnsa.BySimilarity), string(ocdnsa.ByEdges)},
				Summary: "whether the test for joining weighs each edge by the similarity of its ends, or uses the edges alone",
			},
		},
		Corrections: catalog.Corrections{{
			OldRelease: "1.0.0",
			Change:     "its gain weighs each edge by the similarity of its ends, and gain=edges gives the old results",
		}},
		NeedsAttributes: true,
		Citations: []catalog.Citation{{
			Key:     "xu-ocdnsa",
			Authors: []string{"Xu, Jiashu", "Han, Zhongyuan", "Gu, Huijian"},
			Title:   "Overlapping community detection with node structure and attribute",
			Note:    "In Chinese, with an English abstract",
		}},
		Caveat: "OCDNSA is a reconstruction: it follows the paper's pseudo-code, but the equations for gain, similarity " +
			"and membership were not available, so its results may differ from the authors'. " +
			"Its default gain was chosen after seeing results on the built-in and generated graphs.",
		Check: checkOCDNSA,
		Run:   runOCDNSA,
	})
}

func checkOCDNSA(g *graph.Graph, params catalog.Values) error {
	id := params["node"]
	if id == allNodes {
		return nil
	}
	if params["k"] != "auto" {
		return errors.New("node grows one community, so k does not apply: leave out one of the two")
	}
	if _, ok := g.Index(id); ok {
		return nil
	}
	if g.NumNodes() == 0 {
		return fmt.Errorf("the graph has no node %q, nor any other: leave out node", id)
	}
	return fmt.Errorf("the graph has no node %q: set node to an id of the input, such as %q", id, g.ID(0))
}

func runOCDNSA(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	gain := ocdnsa.Gain(o.Params["gain"])
	var result *graph.Result
	var err error
	if id := o.Params["node"]; id != allNodes {
		result, err = ocdnsaAround(ctx, g, gain, id)
	} else {
		result, err = ocdnsaCover(ctx, g, gain, o.Params)
	}
	if err != nil {
		return nil, err
	}
	if note := ocdnsaCollapseNote(g, result, gain); note != "" {
		result = result.WithNote(note)
	}
	return withAttributeNotes(result, g, similarity.Cosine), nil
}

// ocdnsaAround grows the community of one node.
func ocdnsaAround(ctx context.Context, g *graph.Graph, gain ocdnsa.Gain, id string) (*graph.Result, error) {
	seed, _ := g.Index(id)
	members, err := ocdnsa.Local(ctx, g, gain, seed)
	if err != nil {
		return nil, err
	}
	return graph.NewCover(g.NumNodes(), [][]int32{members})
}

// ocdnsaCover grows the communities of the whole graph.
func ocdnsaCover(ctx context.Context, g *graph.Graph, gain ocdnsa.Gain, params catalog.Values) (*graph.Result, error) {
	k := params.Int("k")
	rows, err := ocdnsa.Detect(ctx, g, gain, k)
	if err != nil {
		return nil, err
	}
	result, err := graph.NewGradedCover(rows, params.Float("threshold"))
	if err != nil {
		return nil, err
	}
	if left := len(result.Outliers()); left > 0 {
		result = result.WithNote(fmt.Sprintf("%d of %d nodes have no link into any of the k = %d communities, and are in none; "+
			"k=auto covers every node", left, g.NumNodes(), k))
	}
	if found := result.NumCommunities(); found < k {
		result = result.WithNote(fmt.Sprintf("k = %d is an upper limit, and the cover has %d", k, found))
	}
	return result, nil
}

// ocdnsaCollapseNote explains a result in which one community holds more than nine
// tenths of the nodes that have a neighbour. For any other result it is empty.
func ocdnsaCollapseNote(g *graph.Graph, result *graph.Result, gain ocdnsa.Gain) string {
	countLinked := func(nodes []int32) (count int) {
		for _, v := range nodes {
			neighbours, _ := g.Neighbours(v)
			if slices.ContainsFunc(neighbours, func(u int32) bool { return u != v }) {
				count++
			}
		}
		return count
	}
	linked, largest := countLinked(array.Identity(make([]int32, g.NumNodes()))), 0
	for _, members := range result.Communities() {
		largest = max(largest, countLinked(members))
	}
	if float64(largest) <= 0.9*float64(linked) {
		return ""
	}
	advice := "the attributes mark no border at which it stops; try other attributes, or another method"
	if gain == ocdnsa.ByEdges {
		advice = "the edges alone mark no border at which it stops; try gain=similarity"
	}
	return fmt.Sprintf("the growth collapsed into one community with %d of the %d linked nodes: %s", largest, linked, advice)
}
