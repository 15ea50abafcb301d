package graph_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/graph"
)

type listedEdge struct {
	from, to string
	weight   float64
}

func buildListed(edges []listedEdge, weighted bool, rule graph.Repeats) (*graph.Graph, error) {
	b := graph.Builder{Repeats: rule}
	for _, e := range edges {
		if !weighted {
			b.AddEdge(e.from, e.to)
		} else if err := b.AddWeightedEdge(e.from, e.to, e.weight); err != nil {
			return nil, err
		}
	}
	return b.Build()
}

// awkwardID mixes plain numbers with every kind of id that must not be taken for one.
func awkwardID(k int) string {
	s := strconv.Itoa(k / 9)
	return [...]string{
		s, "0" + s, "n" + s, s + "000000000", "-" + s, "a long prefix that fills the key " + s,
		s + "x" + s, strings.Repeat("9", 250+k%10) + s, strings.Repeat("\x00", k%4),
	}[k%9]
}

// The expected graph comes from a map of pairs and a sort by CompareIDs.
func TestBuilderAgainstMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial, size := range [][2]int{{1, 3}, {5, 40}, {60, 200}, {300, 900}, {900, 300}, {3000, 4000}, {70_000, 140_000}} {
		id := awkwardID
		if size[0] > 10_000 {
			id = strconv.Itoa
		}
		weighted := trial%2 == 0
		edges, want, ids := make([]listedEdge, size[1]), map[[2]string]float64{}, map[string]bool{}
		for i := range edges {
			e := listedEdge{id(rng.IntN(size[0])), id(rng.IntN(size[0])), float64(1 + rng.IntN(4))}
			edges[i], ids[e.from], ids[e.to] = e, true, true
			want[[2]string{min(e.from, e.to), max(e.from, e.to)}] += e.weight
		}
		g, err := buildListed(edges, weighted, graph.RepeatsAuto)
		if err != nil {
			t.Fatal(err)
		}
		if g.NumNodes() != len(ids) || g.NumEdges() != len(want) {
			t.Fatalf("size %v: %d nodes and %d edges, want %d and %d", size, g.NumNodes(), g.NumEdges(), len(ids), len(want))
		}
		total := 0.0
		for v, id := range slices.SortedFunc(maps.Keys(ids), graph.CompareIDs) {
			if g.ID(int32(v)) != id {
				t.Fatalf("size %v: node %d is %q, want %q", size, v, g.ID(int32(v)), id)
			}
			nodes, weights := g.Neighbours(int32(v))
			for i, u := range nodes {
				w, ok := want[[2]string{min(id, g.ID(u)), max(id, g.ID(u))}]
				if !weighted {
					w = 1
				}
				if !ok || weighted && weights[i] != w || i > 0 && nodes[i-1] >= u {
					t.Fatalf("size %v: wrong row for %q: %v %v", size, id, nodes, weights)
				}
				if int(u) >= v {
					total += w
				}
			}
		}
		if g.TotalWeight() != total {
			t.Errorf("size %v: total weight %v, want %v", size, g.TotalWeight(), total)
		}
	}
}

// The names agree in stretches of every length, so that each depth of the sort
// has ties to settle. The expected order comes from a sort by CompareIDs.
func TestBuilderSortsSimilarNames(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it builds large graphs")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	rng := rand.New(rand.NewPCG(5, 6))
	parts := []string{"a", "b", "/", "\x00", "é", "0", "00", "7", "10", "123456789", "example.org/people/", strings.Repeat("x", 61), strings.Repeat("5", 130)}
	for _, prefix := range []string{"", "id", "2024-01-01T00:00:00/"} {
		ids := make([]string, 60_000)
		for i := range ids {
			ids[i] = prefix
			for range rng.IntN(9) {
				ids[i] += parts[rng.IntN(len(parts))]
			}
		}
		want := slices.Compact(slices.SortedFunc(slices.Values(ids), graph.CompareIDs))
		for _, threads := range []int{1, 4} {
			b := graph.Builder{Threads: threads}
			for _, id := range ids {
				b.AddNode(id)
			}
			g, err := b.Build()
			if err != nil || g.NumNodes() != len(want) {
				t.Fatalf("prefix %q, %d threads: error %v, or not %d nodes", prefix, threads, err, len(want))
			}
			for v, id := range want {
				if g.ID(int32(v)) != id {
					t.Fatalf("prefix %q, %d threads: node %d is %q, want %q", prefix, threads, v, g.ID(int32(v)), id)
				}
			}
		}
	}
}

func TestBuilderKeepsSourceAcrossOtherCalls(t *testing.T) {
	var b graph.Builder
	b.AddEdge("", "a")
	b.AddEdge("a", "b")
	b.AddNumberedEdge(1, 2)
	b.AddEdge("a", "c")
	b.AddNode("z")
	for range 200 { // These fill more than one block.
		b.AddEdge("a", "d")
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	a, _ := g.Index("a")
	if g.NumEdges() != 5 || g.Strength(a) != 4 {
		t.Errorf("there are %d edges, and %v at a; want 5 and 4", g.NumEdges(), g.Strength(a))
	}
}

func TestBuilderIgnoresOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	edges := make([]listedEdge, 2000)
	for i := range edges {
		edges[i] = listedEdge{awkwardID(rng.IntN(12)), awkwardID(rng.IntN(12)), math.Exp(10 * rng.NormFloat64())}
	}
	first, _ := buildListed(edges, true, graph.RepeatsAuto)
	rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	second, err := buildListed(edges, true, graph.RepeatsAuto)
	if err != nil || !reflect.DeepEqual(first, second) {
		t.Errorf("the graph changed with the order of its edges (error %v)", err)
	}
}

func TestBuilderRepeats(t *testing.T) {
	bothWays := []listedEdge{{"a", "b", 2}, {"b", "a", 2}, {"b", "c", 3}, {"c", "b", 3}}
	unequal := []listedEdge{{"a", "b", 2}, {"b", "a", 5}}
	for name, c := range map[string]struct {
		edges    []listedEdge
		weighted bool
		rule     graph.Repeats
		total    float64
	}{
		"unweighted":        {bothWays, false, graph.RepeatsAuto, 2},
		"unweighted summed": {bothWays, false, graph.RepeatsSum, 4},
		"mirrored":          {bothWays, true, graph.RepeatsAuto, 5},
		"mirrored summed":   {bothWays, true, graph.RepeatsSum, 10},
		"mirrored twice":    {slices.Concat(bothWays, bothWays), true, graph.RepeatsAuto, 10},
		"loop once":         {slices.Concat(bothWays, []listedEdge{{"a", "a", 7}}), true, graph.RepeatsAuto, 12},
		"loop both ways":    {slices.Concat(bothWays, []listedEdge{{"a", "a", 7}, {"a", "a", 7}}), true, graph.RepeatsAuto, 12},
		"only loops":        {[]listedEdge{{"a", "a", 7}, {"a", "a", 7}}, true, graph.RepeatsAuto, 14},
		"one way missing":   {bothWays[:3], true, graph.RepeatsAuto, 7},
		"same way twice":    {[]listedEdge{{"a", "b", 2}, {"a", "b", 2}}, true, graph.RepeatsAuto, 4},
		"unequal":           {unequal, true, graph.RepeatsAuto, 7},
		"max":               {unequal, true, graph.RepeatsMax, 5},
		"min":               {unequal, true, graph.RepeatsMin, 2},
		"once":              {bothWays[:3], true, graph.RepeatsOnce, 5},
		"zero":              {[]listedEdge{{"a", "b", 0}}, true, graph.RepeatsAuto, 0},
	} {
		if g, err := buildListed(c.edges, c.weighted, c.rule); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if g.TotalWeight() != c.total {
			t.Errorf("%s: total weight %v, want %v", name, g.TotalWeight(), c.total)
		}
	}
	if _, err := buildListed(unequal, true, graph.RepeatsOnce); err == nil {
		t.Error("unequal weights counted once")
	}
}

func TestBuilderRefusesWeights(t *testing.T) {
	for _, w := range []float64{-1, math.NaN(), math.Inf(1), math.MaxFloat64} {
		if _, err := buildListed([]listedEdge{{"a", "b", w}}, true, graph.RepeatsAuto); err == nil {
			t.Errorf("weight %v was accepted", w)
		}
	}
}

func TestBuilderNumberedEdges(t *testing.T) {
	var numbered, named graph.Builder
	for _, e := range [][2]int{{0, 7}, {-3, 7}, {99_999_999, 100_000_000}, {64, 63}} {
		numbered.AddNumberedEdge(e[0], e[1])
		named.AddEdge(strconv.Itoa(e[0]), strconv.Itoa(e[1]))
	}
	got, _ := numbered.Build()
	want, _ := named.Build()
	if !reflect.DeepEqual(got, want) || got.NumNodes() != 7 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestIndexedEdgesGiveTheGraphOfTheirIDs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	ids := []string{"b", "7", "a10", "007", "a2", "0", "alone"}
	for _, weighted := range []bool{false, true} {
		var byID, byIndex graph.Builder
		byID.AddNode("alone")
		edges := make([]graph.Edge, 200)
		for i := range edges {
			e := graph.Edge{From: rng.Int32N(6), To: rng.Int32N(6), Weight: float64(1 + rng.IntN(3))}
			if edges[i] = e; !weighted {
				byID.AddEdge(ids[e.From], ids[e.To])
			} else if err := byID.AddWeightedEdge(ids[e.From], ids[e.To], e.Weight); err != nil {
				t.Fatal(err)
			}
		}
		if err := byIndex.AddIndexed(ids, slices.Values(edges), weighted); err != nil {
			t.Fatal(err)
		}
		want, _ := byID.Build()
		if got, err := byIndex.Build(); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v and error %v, want %v", got, err, want)
		}
	}
	for _, e := range []graph.Edge{{From: -1, Weight: 1}, {To: 7, Weight: 1}, {Weight: 0}, {Weight: math.NaN()}, {Weight: math.Inf(1)}} {
		if new(graph.Builder).AddIndexed(ids, slices.Values([]graph.Edge{e}), true) == nil {
			t.Errorf("%v was accepted", e)
		}
	}
}
