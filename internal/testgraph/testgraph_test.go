package testgraph

import (
	"math"
	"slices"
	"testing"
)

// The values are worked out from the definition, where a loop adds 2 to the degree.
func TestQCountsLoopsTwice(t *testing.T) {
	for _, c := range []struct {
		edges  string
		labels []int32
		want   float64
	}{
		{"1-1 1-2 1-3 1-4 2-4 3-5", []int32{0, 0, 1, 0, 1}, 5.0 / 24},
		{"a-a:2 b-b:1 a-b:2", []int32{0, 1}, 2.0 / 25},
		{"a-a:2e-9 b-b:1e-9 a-b:2e-9", []int32{-1, -1}, 2.0 / 25},
		{"a-a b-b c", []int32{0, 1, 2}, 0.5},
	} {
		for _, factor := range []float64{1, 1e9} {
			if got := Q(Scaled(Parse(c.edges), factor), c.labels, 1); !(math.Abs(got-c.want) < 1e-12) {
				t.Errorf("%s times %g: Q = %v, want %v", c.edges, factor, got, c.want)
			}
		}
	}
}

func TestRandomFollowsItsOptions(t *testing.T) {
	g := Random(1, Options{Nodes: 6, Edges: 99, Weights: true, Loops: 2, Isolated: 3, Attributes: 2, Values: 2, Missing: 0.5})
	if g.NumNodes() != 9 || g.NumEdges() != 15+2 || !g.Weighted() || g.Components().NumCommunities() != 4 {
		t.Errorf("got %d nodes, %d edges, %d components", g.NumNodes(), g.NumEdges(), g.Components().NumCommunities())
	}
	if a := g.Attributes(); len(a) != 2 || len(a[0].Levels()) > 2 {
		t.Errorf("got attributes %v", a)
	}
}

func TestPlantedHidesGroups(t *testing.T) {
	g, truth := PlantedWithTruth(1, 3000, 10, 1)
	inside := 0.0
	EachEdge(g, func(u, v int32, _ float64) {
		if truth[u] == truth[v] {
			inside++
		}
	})
	if share := inside / g.TotalWeight(); math.Abs(share-(1-usualMixing)) > 0.06 {
		t.Errorf("%.3f of the edges are inside groups", share)
	}
	if slices.IsSorted(truth) {
		t.Error("the ids give the groups away")
	}
	_, want, _ := g.Adjacency()
	if _, got, _ := Planted(1, 3000, 10, 0).Adjacency(); !slices.Equal(got, want) {
		t.Error("one seed gave two graphs")
	}
}
