package algorithms_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/commbench/commbench/algorithms/internal/infomap"
	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
)

// igraphFigures is a row of testdata/igraph-structure.csv, which the script of the
// same name describes.
type igraphFigures struct {
	graph                   *graph.Graph
	teleportingBits, bits   float64
	modularity, communities spread
}

type spread struct{ mean, sd float64 }

func forEachIgraphRow(t *testing.T, check func(t *testing.T, want igraphFigures)) {
	for _, row := range readGolden(t, "testdata/igraph-structure.csv") {
		t.Run(row[1], func(t *testing.T) {
			number := func(column int) float64 {
				x, err := strconv.ParseFloat(row[column], 64)
				if err != nil {
					t.Fatal(err)
				}
				return x
			}
			g := baselineGraph(t, row[1]).Unweighted()
			if g.NumEdges() != int(number(2)) {
				t.Fatalf("%d edges, but igraph had %s", g.NumEdges(), row[2])
			}
			check(t, igraphFigures{g, number(3), number(4), spread{number(5), number(6)}, spread{number(7), number(8)}})
		})
	}
}

// teleportingCodeLength is the map equation as igraph 0.10 has it, for a graph
// without weights or loops. The walk jumps to any node with probability 0.15, and
// always from an isolated one.
func teleportingCodeLength(g *graph.Graph, modules []int32) (bits float64) {
	n := g.NumNodes()
	jump := func(v int) float64 {
		if g.Strength(int32(v)) == 0 {
			return 1
		}
		return 0.15
	}
	visits := slices.Repeat([]float64{1 / float64(n)}, n)
	for range 150 {
		next := make([]float64, n)
		var jumping float64
		for v, p := range visits {
			jumping += p * jump(v)
			targets, _ := g.Neighbours(int32(v))
			for _, u := range targets {
				next[u] += 0.85 * p / float64(len(targets))
			}
		}
		floats.AddConst(jumping/float64(n), next)
		visits = next
	}
	size, exit, use := make([]float64, n), make([]float64, n), make([]float64, n)
	for _, c := range modules {
		size[c]++
	}
	for v, c := range modules {
		use[c] += visits[v]
		exit[c] += visits[v] * jump(v) * (1 - size[c]/float64(n))
		targets, _ := g.Neighbours(int32(v))
		for _, u := range targets {
			if modules[u] != c {
				exit[c] += 0.85 * visits[v] / float64(len(targets))
			}
		}
	}
	floats.Add(use, exit)
	nats := stat.Entropy(visits) + 2*stat.Entropy(exit) - stat.Entropy(use) - stat.Entropy([]float64{floats.Sum(exit)})
	return nats / math.Ln2
}

// The two programs minimise slightly different equations, so both partitions are
// scored by each.
func TestInfomapIsWithinOnePerCentOfIgraph(t *testing.T) {
	forEachIgraphRow(t, func(t *testing.T, want igraphFigures) {
		modules := runSeeded(t, "infomap", want.graph, nil, 1).Labels()
		bits, teleportingBits := infomap.CodeLength(want.graph, modules), teleportingCodeLength(want.graph, modules)
		t.Logf("%.4f bits, igraph %.4f; with teleportation %.4f, igraph %.4f", bits, want.bits, teleportingBits, want.teleportingBits)
		if bits > want.bits+1e-6 || bits < 0.99*want.bits || math.Abs(teleportingBits/want.teleportingBits-1) > 0.01 {
			t.Fail()
		}
	})
}

func TestInfomapEqualsPlain(t *testing.T) {
	for seed := range uint64(36) {
		g := awkwardGraph(seed)
		if seed%3 == 0 { // Without weights or loops, many moves tie.
			g = testgraph.Random(seed, testgraph.Options{Nodes: 30, Edges: 45})
		}
		trials := 1 + int(seed/2%2)
		got := runSeeded(t, "infomap", g, catalog.Values{"trials": fmt.Sprint(trials)}, seed).Labels()
		want := plain.Infomap(g, trials, seed)
		if !slices.EqualFunc(got, want, func(a int32, b int) bool { return int(a) == b }) {
			t.Errorf("seed %d: %v, plain %v", seed, got, want)
		}
		if bits, plainBits := infomap.CodeLength(g, got), plain.MapEquation(g, want); math.Abs(bits-plainBits) > 1e-12 {
			t.Errorf("seed %d: %v bits, plain %v", seed, bits, plainBits)
		}
	}
}

// Reports list every note as a warning, so an ordinary run must have none.
func TestStructureBaselinesLeaveNoNoteOnAnOrdinaryRun(t *testing.T) {
	for _, name := range []string{"infomap", "label-propagation"} {
		if notes := runSeeded(t, name, testgraph.Parse("a-b c-d"), nil, 1).Notes(); len(notes) > 0 {
			t.Errorf("%s: got notes %q", name, notes)
		}
	}
}

// On a dense random graph, the moves can end in modules that are worse than none.
func TestInfomapIsNeverWorseThanTheComponents(t *testing.T) {
	for seed := range uint64(20) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 100, Edges: 300 + 5*int(seed)})
		modules := runSeeded(t, "infomap", g, catalog.Values{"trials": "1"}, seed).Labels()
		if got, limit := infomap.CodeLength(g, modules), infomap.CodeLength(g, g.Components().Labels()); got > limit {
			t.Errorf("seed %d: %v bits, and the components need %v", seed, got, limit)
		}
	}
}

// The engine sweeps a graph of this size by its pruned schedule.
func TestInfomapFindsPlantedGroupsInALargeGraph(t *testing.T) {
	g, truth := testgraph.PlantedWithTruth(1, 4000, 20, 0)
	if g.NumEdges() < 1<<15 {
		t.Fatalf("%d edges are too few", g.NumEdges())
	}
	modules := runSeeded(t, "infomap", g, catalog.Values{"trials": "1"}, 1).Labels()
	if got, planted := infomap.CodeLength(g, modules), infomap.CodeLength(g, truth); got > planted+1e-3 {
		t.Errorf("%v bits, planted %v", got, planted)
	}
}

func TestLabelPropagationSpreadsLikeIgraph(t *testing.T) {
	forEachIgraphRow(t, func(t *testing.T, want igraphFigures) {
		const runs, igraphRuns = 200, 1000
		var modularity, communities []float64
		for seed := range uint64(runs) {
			result := runSeeded(t, "label-propagation", want.graph, nil, seed)
			modularity = append(modularity, metricOf(t, want.graph, result, "modularity"))
			communities = append(communities, float64(result.NumCommunities()))
		}
		compare := func(name string, values []float64, want spread) {
			mean, sd := stat.MeanStdDev(values, nil)
			t.Logf("%s: %.3f ± %.3f, igraph %.3f ± %.3f", name, mean, sd, want.mean, want.sd)
			// Rare collapses dominate some deviations, so those get a factor of two.
			standardError := want.sd * math.Sqrt(1.0/runs+1.0/igraphRuns)
			if math.Abs(mean-want.mean) > 4*standardError || sd < want.sd/2 || sd > 2*want.sd {
				t.Errorf("the spread of %s is not like igraph's", name)
			}
		}
		compare("modularity", modularity, want.modularity)
		compare("communities", communities, want.communities)
	})
}

// checkSettled fails unless each node's community has the highest vote, and is connected.
func checkSettled(t *testing.T, g *graph.Graph, result *graph.Result) {
	t.Helper()
	labels := result.Labels()
	votes := map[[2]int32]float64{} // by node and label
	testgraph.EachEdge(g, func(u, v int32, weight float64) {
		votes[[2]int32{u, labels[v]}] += weight
		if u != v {
			votes[[2]int32{v, labels[u]}] += weight
		}
	})
	for key, vote := range votes {
		if own := votes[[2]int32{key[0], labels[key[0]]}]; vote > own*(1+1e-8) {
			t.Fatalf("node %d gives its own label %v, and another %v", key[0], own, vote)
		}
	}
	if disconnected := metricOf(t, g, result, "disconnected"); disconnected != 0 {
		t.Fatalf("disconnected is %v", disconnected)
	}
}

func TestLabelPropagationEndsSettledAndConnected(t *testing.T) {
	for seed := range uint64(100) {
		for _, g := range []*graph.Graph{awkwardGraph(seed), testgraph.Random(seed, testgraph.Options{Nodes: 100, Edges: 150})} {
			checkSettled(t, g, runSeeded(t, "label-propagation", g, nil, seed))
		}
	}
}

// igraph 0.10.2 gives the same two results.
func TestALoopVotesOnce(t *testing.T) {
	for edges, want := range map[string]int{"a-a:10 b-b:10 a-b:15": 1, "a-a:10 b-b:10 a-b:5": 2} {
		if got := runSeeded(t, "label-propagation", testgraph.Parse(edges), nil, 1).NumCommunities(); got != want {
			t.Errorf("%q: %d communities, want %d", edges, got, want)
		}
	}
}

func TestStructureBaselinesOnSmallCases(t *testing.T) {
	for edges, want := range map[string][]int32{
		"":                              {},
		"a b c":                         {0, 1, 2},
		"a-a b-b":                       {0, 1},
		"a-b":                           {0, 0},
		"a-b a-c a-d e-f g":             {0, 0, 0, 0, 1, 1, 2},
		"a-b:9 b-c:1 c-d:9 a-d:1":       {0, 0, 1, 1},
		"a-b:1 b-c:9 c-d:1 a-d:9":       {0, 1, 1, 0},
		"a-a:20 b-b:20 a-b:1 b-c:1 d-d": {0, 1, 1, 2},
	} {
		for _, name := range []string{"infomap", "label-propagation"} {
			if got := runSeeded(t, name, testgraph.Parse(edges), nil, 1).Labels(); !slices.Equal(got, want) {
				t.Errorf("%s on %q: %v, want %v", name, edges, got, want)
			}
		}
	}
}

func TestStructureBaselinesIgnoreTheScaleOfWeights(t *testing.T) {
	for seed := range uint64(36) {
		g := awkwardGraph(seed)
		for _, name := range []string{"infomap", "label-propagation"} {
			want := runSeeded(t, name, g, nil, seed).Labels()
			for _, factor := range []float64{1e-9, 1e9} {
				if got := runSeeded(t, name, testgraph.Scaled(g, factor), nil, seed).Labels(); !slices.Equal(got, want) {
					t.Errorf("%s, seed %d: %v, but %v when scaled by %g", name, seed, want, got, factor)
				}
			}
		}
	}
}
