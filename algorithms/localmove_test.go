package algorithms_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

// localMoveSetting is one setting of a method that runs on the local-move engine.
type localMoveSetting struct {
	name   string
	params catalog.Values
}

var (
	leidenSetting        = localMoveSetting{"leiden", nil}
	laaFirstLevelSetting = localMoveSetting{"laa", catalog.Values{"constrain": "first-level"}}
	sac1NeighbourSetting = localMoveSetting{"sac1", catalog.Values{"normalise": "centred", "candidates": "neighbours"}}
	localMoveSettings    = []localMoveSetting{
		{"louvain", nil}, leidenSetting, {"laa", nil}, laaFirstLevelSetting,
		{"loa", nil}, {"loa", catalog.Values{"attribute_moves": "final"}}, {"sac1", nil}, sac1NeighbourSetting,
	}
)

func (s localMoveSetting) labels(t *testing.T, g *graph.Graph, seed uint64) []int32 {
	t.Helper()
	return runSeeded(t, s.name, g, s.params, seed).Labels()
}

func withExtraColumn(t *testing.T, g *graph.Graph, typ graph.AttributeType, value func(v int) string) *graph.Graph {
	t.Helper()
	values := make([]string, g.NumNodes())
	for v := range values {
		values[v] = value(v)
	}
	a, err := graph.NewAttribute(fmt.Sprint("extra", len(g.Attributes())), typ, values)
	if err == nil {
		g, err = g.WithAttributes(append(slices.Clone(g.Attributes()), a)...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// awkwardGraph returns a small graph with loops, isolated nodes, missing values
// and, for odd seeds, weights.
func awkwardGraph(seed uint64) *graph.Graph {
	return testgraph.Random(seed, testgraph.Options{
		Nodes: 18, Edges: 20 + int(seed%20), Weights: seed%2 == 1, Loops: 3, Isolated: 2,
		Attributes: 1 + int(seed%3), Values: 2 + int(seed%4), Missing: 0.1,
	})
}

// variedGraph has, by turns, attributes for each kind of signature in the fast LAA
// and LOA: exact lanes, lanes that collide, and tags whose bits collide.
func variedGraph(t *testing.T, seed uint64) *graph.Graph {
	g, random := awkwardGraph(seed), rng.New(seed)
	switch seed / 2 % 4 {
	case 0: // Without loops or weights, and with two values, many gains tie.
		return testgraph.Random(seed, testgraph.Options{Nodes: 24, Edges: 36, Attributes: 2, Values: 2})
	case 1:
		return g
	case 2: // Lanes of 4 bits are too narrow for the values.
		for len(g.Attributes()) < 16 {
			g = withExtraColumn(t, g, graph.Categorical, func(int) string { return fmt.Sprint(random.IntN(60)) })
		}
		return g
	}
	g = withExtraColumn(t, g, graph.Numeric, func(int) string { return fmt.Sprint(random.IntN(9)) })
	return withExtraColumn(t, g, graph.MultiValued, func(int) (tags string) {
		for range random.IntN(16) {
			tags += fmt.Sprint(random.IntN(200), "|")
		}
		return tags
	})
}

// SAC1 is held to its plain form in its own package, where a test can see its ties.
func TestLouvainLAAAndLOAEqualTheirPlainForms(t *testing.T) {
	for seed := range uint64(180) {
		g := variedGraph(t, seed)
		if seed >= 120 {
			g = st.WithColumns(g, seed, []string{"v", "w", "s", "cv", "vws"}[seed/2%5])
		}
		check := func(name, key, value string, want []int) {
			got := runSeeded(t, name, g, catalog.Values{key: value}, seed).Labels()
			if !slices.EqualFunc(got, want, func(a int32, b int) bool { return int(a) == b }) {
				t.Errorf("%s, %s=%s, seed %d: %v, plain %v", name, key, value, seed, got, want)
			}
		}
		resolution := []float64{1, 0.5, 2, 0, 7}[seed%5]
		check("louvain", "resolution", fmt.Sprint(resolution), plain.Louvain(g, resolution, seed))
		check("louvain", "order", "id", plain.LouvainInOrder(g, 1))
		check("laa", "constrain", "all-levels", plain.LAA(g, false, seed))
		check("laa", "constrain", "first-level", plain.LAA(g, true, seed))
		check("loa", "attribute_moves", "revocable", plain.LOA(g, false, seed))
		check("loa", "attribute_moves", "final", plain.LOA(g, true, seed))
	}
}

func TestFirstLevelLAAMergesAcrossValues(t *testing.T) {
	// Two 4-cliques, each with two values.
	g := withExtraColumn(t, testgraph.Parse("0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 4-7 5-6 5-7 6-7"), graph.Categorical,
		func(v int) string { return fmt.Sprint(v % 2) })
	for constrain, want := range map[string][]int32{"all-levels": {0, 1, 0, 1, 2, 3, 2, 3}, "first-level": {0, 0, 0, 0, 1, 1, 1, 1}} {
		if got := runSeeded(t, "laa", g, catalog.Values{"constrain": constrain}, 1).Labels(); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", constrain, got, want)
		}
	}
}

func TestLocalMovesOnSmallCases(t *testing.T) {
	for edges, want := range map[string][]int32{
		"":                              {},
		"a":                             {0},
		"a b c":                         {0, 1, 2},
		"a-a b-b":                       {0, 1},
		"5-10":                          {0, 0},
		"a-a:2 b-b:1 a-b:2":             {0, 1}, // Q is 2/25 apart, and 0 together
		"a-b b-c a-c d-e e-f d-f c-d g": {0, 0, 0, 1, 1, 1, 2},
	} {
		for _, s := range localMoveSettings {
			// One value for all never stops LAA; without any, LOA and SAC1 are Louvain.
			value := ""
			if s.name == "laa" {
				value = "x"
			}
			g := withExtraColumn(t, testgraph.Parse(edges), graph.Categorical, func(int) string { return value })
			for _, factor := range []float64{1, 1e-9, 1e9} {
				if got := s.labels(t, testgraph.Scaled(g, factor), 1); !slices.Equal(got, want) {
					t.Errorf("%v on %q times %g: %v, want %v", s, edges, factor, got, want)
				}
			}
		}
	}
}

func TestLocalMoveTiesEndAndIgnoreTheScale(t *testing.T) {
	tied := withExtraColumn(t, testgraph.Parse("0-1 0-2 0-5 0-6 1-2 1-4 2-3 2-5 2-6 3-4"), graph.Categorical,
		func(v int) string { return fmt.Sprint(v % 2) })
	for seed := range uint64(100) {
		for _, g := range []*graph.Graph{tied, awkwardGraph(seed)} {
			tiny, huge := testgraph.Scaled(g, 1e-9), testgraph.Scaled(g, 1e9)
			for _, s := range localMoveSettings {
				want, a, b := s.labels(t, g, seed), s.labels(t, tiny, seed), s.labels(t, huge, seed)
				if !slices.Equal(a, want) || !slices.Equal(b, want) {
					t.Fatalf("%v, seed %d: %v, but %v and %v when scaled", s, seed, want, a, b)
				}
			}
		}
	}
}

func TestThreadsChangeNoLocalMove(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: threads need a large graph")
	}
	g, truth := testgraph.PlantedWithTruth(1, 30000, 96, 2)
	g = testgraph.Scaled(g, 0.1) // Inexact weights expose any change in the order of a sum.
	if g.NumEdges() < 1<<20 {
		t.Fatalf("%d edges are too few for the engine to use threads", g.NumEdges())
	}
	planted := metricOf(t, g, graph.NewPartition(truth), "modularity")
	for _, s := range []localMoveSetting{{"louvain", nil}, leidenSetting, laaFirstLevelSetting} {
		var results [2]*graph.Result
		for i, threads := range []int{1, 3} {
			var err error
			results[i], err = algorithms.Detect(t.Context(), s.name, g, algorithms.Options{Params: s.params, Seed: 7, Threads: threads})
			if err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(results[0].Labels(), results[1].Labels()) {
			t.Errorf("%v: three threads give another partition", s)
		}
		if q := metricOf(t, g, results[0], "modularity"); q < 0.95*planted {
			t.Errorf("%v: modularity %v, planted %v", s, q, planted)
		}
	}
}

// Only in a graph without weights does the engine skip nodes that cannot gain.
func TestSkippingNodesChangesNothing(t *testing.T) {
	g := testgraph.Planted(1, 4000, 24, 2)
	doubled := testgraph.Scaled(g, 2)
	for _, s := range []localMoveSetting{leidenSetting, {"laa", nil}, {"loa", nil}, sac1NeighbourSetting} {
		if !slices.Equal(s.labels(t, g, 1), s.labels(t, doubled, 1)) {
			t.Errorf("%v: doubling the weights changes the result", s)
		}
	}
}
