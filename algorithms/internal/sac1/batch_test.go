package sac1

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/modularity"
	"github.com/commbench/commbench/internal/similarity"
	"github.com/commbench/commbench/internal/testgraph"
)

// witness holds each move to the rise in α·Q + (1−α)·Q_attr, summed pair by pair.
type witness struct {
	*rule
	t       *testing.T
	g       *graph.Graph
	rowSums []float64
}

func (w witness) Moved(e *localmove.Engine, m localmove.Move) {
	before, after := make([]int32, len(e.Labels)), make([]int32, len(e.Labels))
	for v, node := range e.Labels {
		before[v], after[v] = e.Community[node], e.Community[node]
		if node == m.Node {
			after[v] = m.To
		}
	}
	z := array.Sum(w.rowSums)
	var attributeRise float64
	for i := range after {
		for j := 0; after[i] != before[i] && j < len(after); j++ {
			s := w.space.At(int32(i), int32(j))
			if w.Normalise == Centred {
				s -= w.rowSums[i] * w.rowSums[j] / z
			}
			attributeRise += 2 * s / z * float64(array.Bit(after[i] == after[j])-array.Bit(before[i] == before[j]))
		}
	}
	modularityOf := func(labels []int32) float64 {
		return modularity.Of(w.g, modularity.CountEdges(e.Ctx, w.g, labels, len(labels)))
	}
	rise := w.alpha*(modularityOf(after)-modularityOf(before)) + (1-w.alpha)*attributeRise
	if claimed := 2 * m.Gain / e.Volume; claimed <= 0 || rise < claimed-1e-12 || !slices.Contains(before, m.To) {
		w.t.Fatalf("%+v claims %v and gains %v; its destination has members: %v", m, claimed, rise, slices.Contains(before, m.To))
	}
	w.rule.Moved(e, m)
}

func TestMovesMadeInBatchesGainWhatTheyClaim(t *testing.T) {
	var seed uint64
	for _, measure := range []similarity.Measure{similarity.Matching, similarity.Jaccard} {
		for variant := range 4 {
			seed++
			s := Settings{Measure: measure, Normalise: []string{Total, Centred}[variant%2], Neighbours: variant >= 2}
			t.Run(fmt.Sprint(s), func(t *testing.T) {
				g := testgraph.Random(seed, testgraph.Options{Nodes: 300, Edges: 900, Weights: seed%3 == 0, Loops: 5, Isolated: 3, Attributes: 3, Values: 4})
				o, space := localmove.Options{Resolution: 1, Seed: seed, AlwaysBatch: true}, similarity.New(g, measure)
				rowSums, err := space.RowSums(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				e := s.attach(localmove.New(t.Context(), localmove.View(g), o, nil), 0.3, space, rowSums)
				e.Rule = witness{e.Rule.(*rule), t, g, rowSums}
				want, err := e.Run()
				if err != nil || slices.Max(want) > 100 {
					t.Fatalf("%d communities; error %v", slices.Max(want)+1, err)
				}
				o.Threads = 3
				if got, _ := s.Run(t.Context(), g, o, 0.3); !slices.Equal(got, want) {
					t.Error("threads change the result")
				}
			})
		}
	}
}

// A node may choose a community to which it has no edge, so no neighbour shows
// that the last member has left meanwhile.
func TestNoMoveJoinsAnEmptiedCommunity(t *testing.T) {
	g := smallGraph(t, 3)
	space := similarity.New(g, similarity.Matching)
	rowSums, err := space.RowSums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	e := Settings{Normalise: Total}.attach(localmove.New(t.Context(), localmove.View(g), seeded(1), nil), 0.5, space, rowSums)
	r, join := e.Rule.(*rule), localmove.Move{Node: 0, From: 0, To: 1}
	r.Reset(e)
	before := r.Cost(e, 0, join)
	r.Moved(e, localmove.Move{Node: 1, From: 1, To: 2})
	if after := r.Cost(e, 0, join); math.IsInf(before, 0) || !math.IsInf(after, 1) {
		t.Errorf("the move costs %v, and %v once its destination is empty", before, after)
	}
}
