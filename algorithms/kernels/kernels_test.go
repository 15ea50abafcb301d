package kernels

import (
	"maps"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
)

// The gate compares benchmarks by name, so a loop that is renamed, resized or
// dropped would no longer be compared with earlier releases.
func TestNamesAndSizesStay(t *testing.T) {
	want := map[string]int{
		"modularity": 2000, "laa": 2000, "loa": 2000, "sac1": 2000, "sac2-neighbours": 2000,
		"clauset-merge": 1000, "eigenvector-product": 2000, "ocdnsa-frontier": 1000, "ecsa-mass": 1000,
		"label-votes": 2000, "map-equation": 1000, "smoothing": 2000, "kmeans-assign": 2000,
		"smoothing-series": 2000, "cesna-nodes": 1000,
	}
	got := map[string]int{}
	for _, k := range All() {
		got[k.Name] += k.Nodes
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoPassAllocates(t *testing.T) {
	for _, k := range All() {
		// The engine sweeps a graph of the second size by another schedule.
		for _, g := range []*graph.Graph{testgraph.Planted(1, 100, 10, 5), testgraph.Planted(1, 1000, 100, 2)} {
			if allocations := testing.AllocsPerRun(1, k.Prepare(g)); allocations != 0 {
				t.Errorf("%s on %d edges: %v allocations", k.Name, g.NumEdges(), allocations)
			}
		}
	}
}
