package infomap

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/testgraph"
)

func awkward(seed uint64) *graph.Graph {
	return testgraph.Random(seed, testgraph.Options{Nodes: 30, Edges: 50, Weights: true, Loops: 3, Isolated: 2})
}

// Each of two separate edges needs one bit a step, and four equal nodes need two.
func TestCodeLengthOfTwoEdges(t *testing.T) {
	g := testgraph.Parse("a-b c-d")
	apart, together := CodeLength(g, []int32{0, 0, 1, 1}), CodeLength(g, make([]int32, 4))
	if math.Abs(apart-1) > 1e-12 || math.Abs(together-2) > 1e-12 {
		t.Errorf("got %v and %v bits, want 1 and 2", apart, together)
	}
}

func TestCodeLengthIsTheMapEquationOfAnyPartition(t *testing.T) {
	for seed := range uint64(20) {
		g, random := awkward(seed), rng.New(seed)
		modules, same := make([]int32, g.NumNodes()), make([]int, g.NumNodes())
		for v := range modules {
			same[v] = random.IntN(1 + int(seed))
			modules[v] = int32(same[v])
		}
		if got, want := CodeLength(g, modules), plain.MapEquation(g, same); math.Abs(got-want) > 1e-12 {
			t.Errorf("seed %d: %v bits, plain %v", seed, got, want)
		}
	}
}

// checkedRule compares the gain of each move with a full recomputation.
type checkedRule struct {
	*rule
	t     *testing.T
	g     *graph.Graph
	moves int
}

func (c *checkedRule) Moved(e *localmove.Engine, m localmove.Move) {
	before, after := make([]int32, c.g.NumNodes()), make([]int32, c.g.NumNodes())
	for v, node := range e.Labels {
		before[v], after[v] = e.Community[node], e.Community[node]
		if node == m.Node {
			after[v] = m.To
		}
	}
	saved := CodeLength(c.g, graph.NewPartition(before).Labels()) - CodeLength(c.g, graph.NewPartition(after).Labels())
	if claimed := 2 * m.Gain / e.Volume; math.Abs(claimed-saved) > 1e-12 || saved <= 0 {
		c.t.Errorf("the move %+v claims %v bits, and saves %v", m, claimed, saved)
	}
	c.moves++
	c.rule.Moved(e, m)
}

func TestEachMoveSavesWhatItClaims(t *testing.T) {
	for seed := range uint64(20) {
		c := &checkedRule{rule: &rule{}, t: t, g: awkward(seed)}
		c.engine = localmove.New(t.Context(), localmove.View(c.g), localmove.Options{Seed: seed}, c)
		if _, err := c.engine.Run(); err != nil || c.moves == 0 {
			t.Errorf("seed %d: %d moves, error %v", seed, c.moves, err)
		}
	}
}

func TestThreadsChangeNothingAndMoreTrialsDoNoHarm(t *testing.T) {
	for seed := range uint64(5) {
		search := func(trials, threads int) Partition {
			found, err := Search(t.Context(), awkward(seed), trials, seed, threads)
			if err != nil {
				t.Fatal(err)
			}
			return found
		}
		one, five, shared := search(1, 1), search(5, 1), search(5, 3)
		if five.Bits > one.Bits || !slices.Equal(five.Modules, shared.Modules) {
			t.Errorf("seed %d: one trial gives %v, five give %v, and on three threads %v", seed, one, five, shared)
		}
	}
}

func TestAnEndedContextEndsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, awkward(1), 1, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
