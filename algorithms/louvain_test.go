package algorithms_test

import (
	"math"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
	"github.com/commbench/commbench/metrics"
)

func runSeeded(t *testing.T, name string, g *graph.Graph, params catalog.Values, seed uint64) *graph.Result {
	t.Helper()
	result, err := algorithms.Detect(t.Context(), name, g, algorithms.Options{Params: params, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func metricOf(t *testing.T, g *graph.Graph, result *graph.Result, metric string) float64 {
	t.Helper()
	scores, err := metrics.Evaluate(t.Context(), metrics.Input{Graph: g, Result: result}, metric)
	if err != nil {
		t.Fatal(err)
	}
	return scores[0].Value
}

// The optimum, 0.4198, is that of Brandes et al., "On modularity clustering", 2008.
func TestLouvainAndLeidenReachTheOptimumOfKarate(t *testing.T) {
	g := baselineGraph(t, "karate")
	for _, name := range []string{"louvain", "leiden"} {
		var found []float64
		for seed := range uint64(50) {
			found = append(found, metricOf(t, g, runSeeded(t, name, g, nil, seed), "modularity"))
		}
		if math.Abs(slices.Max(found)-0.4198) > 5e-5 || slices.Min(found) < 0.38 {
			t.Errorf("%s: modularity from %v to %v", name, slices.Min(found), slices.Max(found))
		}
	}
}

// At resolution 0 every edge is worth having inside, and at a high one none is.
func TestResolutionAtItsEnds(t *testing.T) {
	g := testgraph.Random(1, testgraph.Options{Nodes: 60, Edges: 50, Weights: true, Loops: 4, Isolated: 2})
	for _, name := range []string{"louvain", "leiden"} {
		if got := runSeeded(t, name, g, catalog.Values{"resolution": "0"}, 1); !slices.Equal(got.Labels(), g.Components().Labels()) {
			t.Errorf("%s at 0: %v are not the components", name, got.Labels())
		}
		if got := runSeeded(t, name, g, catalog.Values{"resolution": "1e9"}, 1); got.NumCommunities() != g.NumNodes() {
			t.Errorf("%s at 1e9: %d communities", name, got.NumCommunities())
		}
	}
}

// The expected values are the mean modularity that python-igraph 0.10.2 finds on the
// same graph with seeds 1 to 60, by community_multilevel and by community_leiden with
// two iterations. The graph has 50,000 edges, too many to be swept exhaustively.
func TestLouvainAndLeidenKeepUpWithIgraphWhereCommunitiesAreFaint(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it needs large graphs")
	}
	data, err := datasets.Load(t.Context(), datasets.Source{Generator: "lfr", Seed: 1, Params: catalog.Values{"nodes": "5000", "mixing": "0.75"}})
	if err != nil {
		t.Fatal(err)
	}
	const seeds = 60
	for name, igraph := range map[string]float64{"louvain": 0.21623, "leiden": 0.22290} {
		var mean float64
		for seed := range uint64(seeds) {
			mean += metricOf(t, data.Graph, runSeeded(t, name, data.Graph, nil, seed+1), "modularity") / seeds
		}
		if mean < 0.997*igraph {
			t.Errorf("%s: mean modularity %.5f, igraph %.5f", name, mean, igraph)
		}
	}
}

// The graph is large enough that a random order would be swept in blocks.
func TestLouvainInOrderIgnoresTheSeed(t *testing.T) {
	g, inOrder := testgraph.Random(1, testgraph.Options{Nodes: 2000, Edges: 34_000}), catalog.Values{"order": "id"}
	if !slices.Equal(runSeeded(t, "louvain", g, inOrder, 1).Labels(), runSeeded(t, "louvain", g, inOrder, 2).Labels()) {
		t.Error("two seeds give different communities")
	}
}
