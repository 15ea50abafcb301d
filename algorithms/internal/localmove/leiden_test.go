package localmove

import (
	"slices"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/testgraph"
)

// connected reports whether every community is, by joining the ends of its edges.
func connected(g *graph.Graph, labels []int32) bool {
	parent := make([]int32, len(labels))
	array.Identity(parent)
	root := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	pieces := len(labels)
	testgraph.EachEdge(g, func(u, v int32, _ float64) {
		if labels[u] == labels[v] && root(u) != root(v) {
			parent[root(u)] = root(v)
			pieces--
		}
	})
	return pieces == graph.NewPartition(labels).NumCommunities()
}

func TestLeidenIsConnectedAndNeverLoses(t *testing.T) {
	for seed := range uint64(120) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 60, Edges: 50 + int(seed), Weights: seed%2 == 0, Loops: 6, Isolated: 3})
		o := Options{Resolution: []float64{1, 0, 0.3, 2, 8}[seed%5], Seed: seed, AlwaysBatch: seed%3 == 0}
		previous := -o.Resolution
		for iterations := 1; iterations <= 3; iterations++ {
			labels, err := Leiden(t.Context(), View(g), o, iterations)
			if err != nil {
				t.Fatal(err)
			}
			q := testgraph.Q(g, labels, o.Resolution)
			if !connected(g, labels) || q < previous-1e-12 {
				t.Fatalf("seed %d, %d iterations: connected %v, Q %v after %v", seed, iterations, connected(g, labels), q, previous)
			}
			previous = q
		}
	}
	sparse := testgraph.Random(1, testgraph.Options{Nodes: 20000, Edges: 35000})
	labels, err := Leiden(t.Context(), View(sparse), seeded(1), 2)
	if err != nil || !connected(sparse, labels) {
		t.Error("a community of a large graph is not connected")
	}
}

func TestLeidenBeatsLouvainOnAverage(t *testing.T) {
	var lead float64
	for seed := range uint64(10) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 500, Edges: 1500})
		leiden, _ := Leiden(t.Context(), View(g), seeded(seed), 2)
		louvain, _ := Louvain(t.Context(), View(g), seeded(seed))
		lead += modularityOf(g, leiden) - modularityOf(g, louvain)
	}
	if lead <= 0 {
		t.Errorf("Leiden leads by %v", lead/10)
	}
}

// A node whose only link costs more than it gives can only improve by leaving.
func TestLeidenLetsANodeStandAlone(t *testing.T) {
	e := started(t, testgraph.Parse("a-a:5 b-b:5 a-b"), 1)
	e.mayGoAlone = true
	e.apply(Move{Node: 1, From: 1, To: 0}, e.strength[1], &progress{})
	if gained, err := e.moveNodes(); err != nil || !gained || e.Community[0] == e.Community[1] {
		t.Errorf("communities %v, gained %v, error %v", e.Community, gained, err)
	}
}

func TestEmptyCommunitiesOutlastCompaction(t *testing.T) {
	e := started(t, testgraph.Random(1, testgraph.Options{Nodes: 500, Edges: 900}), 1)
	for v := range int32(499) {
		e.apply(Move{Node: v, From: v, To: 499}, e.strength[v], &progress{})
	}
	e.compact()
	for v := range int32(499) {
		c := e.emptyCommunityOr(-1)
		if c < 0 || slices.Contains(e.Community, c) {
			t.Fatalf("node %d got community %d", v, c)
		}
		e.apply(Move{Node: v, From: e.Community[v], To: c}, e.strength[v], &progress{})
	}
	for v, c := range e.Community {
		if e.Total[c] != e.strength[v] {
			t.Fatalf("node %d of strength %v is alone in a community of %v", v, e.strength[v], e.Total[c])
		}
	}
}

func TestSplitPieces(t *testing.T) {
	l := newLeiden(started(t, testgraph.Parse("a-b b-c c-d d-e"), 1))
	copy(l.Community, []int32{0, 0, 1, 0, 0})
	l.Pieces(l.Community, l.part)
	if !slices.Equal(l.part, []int32{0, 0, 2, 3, 3}) {
		t.Errorf("parts %v", l.part)
	}
}
