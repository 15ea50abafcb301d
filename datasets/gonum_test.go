package datasets_test

import (
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/commbench/commbench/datasets"
)

func TestFromGonumDirected(t *testing.T) {
	arcs := simple.NewWeightedDirectedGraph(0, 0)
	arcs.AddNode(simple.Node(-1))
	arcs.SetWeightedEdge(arcs.NewWeightedEdge(simple.Node(1), simple.Node(2), 2))
	arcs.SetWeightedEdge(arcs.NewWeightedEdge(simple.Node(2), simple.Node(1), 3))
	if g, err := datasets.FromGonum(arcs); err != nil || g.NumNodes() != 3 || g.NumEdges() != 1 || g.TotalWeight() != 5 {
		t.Errorf("got %+v and error %v", g, err)
	}
	arcs.SetWeightedEdge(arcs.NewWeightedEdge(simple.Node(2), simple.Node(3), -1))
	if _, err := datasets.FromGonum(arcs); err == nil {
		t.Error("a negative weight was accepted")
	}
}
