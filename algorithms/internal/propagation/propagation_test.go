package propagation

import (
	"slices"
	"testing"

	"github.com/commbench/commbench/internal/testgraph"
)

func TestKeepingTiesEndsTheRun(t *testing.T) {
	for seed := range uint64(20) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 200, Edges: 300, Loops: 5})
		s := newState(g, seed)
		if _, _, err := s.run(t.Context(), 0); err != nil || !s.allSettled(t.Context()) {
			t.Fatalf("seed %d: the run ended unsettled: %v", seed, err)
		}
		settled := slices.Clone(s.labels)
		s.sweep(t.Context(), true)
		if !slices.Equal(s.labels, settled) {
			t.Errorf("seed %d: a settled node changed its label", seed)
		}
		s.sweep(t.Context(), false)
		if slices.Equal(s.labels, settled) {
			t.Errorf("seed %d: the graph has no tie to keep", seed)
		}
	}
}

func TestSeparateGroupsWithOneLabelAreSplit(t *testing.T) {
	s := newState(testgraph.Parse("0-1 1-2 2-3 3-4 4-5"), 1)
	s.labels = []int32{3, 3, 1, 1, 3, 3}
	got, _, _ := s.run(t.Context(), FreeSweeps)
	if want := []int32{0, 0, 2, 2, 4, 4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
