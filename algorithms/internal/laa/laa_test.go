package laa

import (
	"fmt"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/modularity"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/testgraph"
)

// crowdedGraph has so many edges that the moves of a batch often clash. For odd
// seeds it has more tags than a signature has bits, and so needs termCounts.
func crowdedGraph(t *testing.T, seed uint64) *graph.Graph {
	g := testgraph.Random(seed, testgraph.Options{Nodes: 400, Edges: 1600, Weights: seed%4 < 2, Loops: 10, Attributes: 3, Values: 3, Missing: 0.1})
	if seed%2 == 0 {
		return g
	}
	random, tags := rng.New(seed), make([]string, g.NumNodes())
	for v := range tags {
		tags[v] = fmt.Sprint(random.IntN(90), "|", random.IntN(90))
	}
	tagged, err := graph.NewAttribute("tags", graph.MultiValued, tags)
	if err == nil {
		g, err = g.WithAttributes(append(slices.Clone(g.Attributes()), tagged)...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// haveCommonTerm reports, by brute force, whether all the nodes have some term.
func haveCommonTerm(g *graph.Graph, nodes []int32) bool {
	for _, a := range g.Attributes() {
		for _, code := range a.Codes(nodes[0]) {
			if !slices.ContainsFunc(nodes, func(v int32) bool { return !slices.Contains(a.Codes(v), code) }) {
				return true
			}
		}
	}
	return false
}

// madeMove describes a move as things stand when it is made, in terms of the input nodes.
type madeMove struct {
	level, node     int
	gains           bool // it raises modularity
	sharesTerm      bool // the node and its destination have a term in common
	leavesNoneAlike bool // the node was alone, or in a community without common terms
}

// witness passes each move of a rule to a test.
type witness struct {
	localmove.BatchRule
	g    *graph.Graph
	test func(madeMove)
}

func (w witness) Moved(e *localmove.Engine, m localmove.Move) {
	var from, joined []int32
	alone := true
	before, after := make([]int32, len(e.Labels)), make([]int32, len(e.Labels))
	for v, node := range e.Labels {
		before[v], after[v] = e.Community[node], e.Community[node]
		if node == m.Node {
			after[v] = m.To
		}
		if before[v] == m.From {
			from, alone = append(from, int32(v)), alone && node == m.Node
		}
		if after[v] == m.To {
			joined = append(joined, int32(v))
		}
	}
	modularityOf := func(labels []int32) float64 {
		return modularity.Of(w.g, modularity.CountEdges(e.Ctx, w.g, labels, len(labels)))
	}
	w.test(madeMove{
		level: len(e.Community), node: int(m.Node), gains: modularityOf(after) > modularityOf(before)+1e-14,
		sharesTerm: haveCommonTerm(w.g, joined), leavesNoneAlike: alone || !haveCommonTerm(w.g, from),
	})
	w.BatchRule.Moved(e, m)
}

// runInBatches tests each move of a run on one thread, and holds three threads to its result.
func runInBatches(t *testing.T, g *graph.Graph, seed uint64, newRule func() localmove.BatchRule, test func(madeMove)) {
	t.Helper()
	o := localmove.Options{Resolution: 1, Seed: seed, AlwaysBatch: true}
	want, err := localmove.New(t.Context(), localmove.View(g), o, witness{newRule(), g, test}).Run()
	if err != nil || int(slices.Max(want)) > g.NumNodes()/2 {
		t.Fatalf("seed %d: %d communities; error %v", seed, slices.Max(want)+1, err)
	}
	o.Threads = 3
	if got, _ := localmove.New(t.Context(), localmove.View(g), o, newRule()).Run(); !slices.Equal(got, want) {
		t.Errorf("seed %d: threads change the result", seed)
	}
}

func TestBatchesKeepTheRuleOfLAA(t *testing.T) {
	for seed := range uint64(8) {
		g := crowdedGraph(t, seed)
		runInBatches(t, g, seed, func() localmove.BatchRule { return &andRule{commonTerms: newCommonTerms(g)} }, func(m madeMove) {
			if !m.gains || !m.sharesTerm {
				t.Fatalf("seed %d: %+v", seed, m)
			}
		})
	}
}

func TestBatchesKeepTheRuleOfLOA(t *testing.T) {
	for seed := range uint64(8) {
		g, final := crowdedGraph(t, seed), seed >= 4
		lost := map[[2]int]bool{} // by level and node
		runInBatches(t, g, seed, func() localmove.BatchRule { return &orRule{commonTerms: newCommonTerms(g), final: final} }, func(m madeMove) {
			key := [2]int{m.level, m.node}
			if (lost[key] && (final || !m.gains)) || (!m.gains && (!m.sharesTerm || !m.leavesNoneAlike)) {
				t.Fatalf("seed %d: %+v; moved at a loss before: %v", seed, m, lost[key])
			}
			if !m.gains {
				lost[key] = true
			}
		})
		if len(lost) == 0 {
			t.Errorf("seed %d: no node moved at a loss", seed)
		}
	}
}
