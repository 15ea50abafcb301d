package localmove

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/modularity"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/testgraph"
)

func seeded(seed uint64) Options { return Options{Resolution: 1, Seed: seed, Threads: 1} }

// large is big enough to be pruned.
var large = sync.OnceValue(func() *graph.Graph { return testgraph.Planted(1, 4000, 24, 2) })

// started returns an engine in which every node is alone.
func started(t *testing.T, g *graph.Graph, seed uint64) *Engine {
	e := New(t.Context(), View(g), seeded(seed), nil)
	e.reset()
	return e
}

func modularityOf(g *graph.Graph, labels []int32) float64 {
	return modularity.Of(g, modularity.CountEdges(context.Background(), g, labels, len(labels)))
}

// The gains decide when a large level ends, which no plain method can show.
func TestGainsAddUpToGonumsModularity(t *testing.T) {
	for seed := range uint64(30) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 18, Edges: 30, Weights: seed%2 == 1, Loops: 3, Isolated: 2})
		resolution := []float64{1, 0.5, 2}[seed%3]
		e := New(t.Context(), View(g), Options{Resolution: resolution, Seed: seed}, nil)
		e.reset()
		e.plan()
		for range 3 {
			before := testgraph.Q(g, e.Community, resolution)
			p, err := e.sweep()
			rise := testgraph.Q(g, e.Community, resolution) - before
			if err != nil || math.Abs(rise-2*p.gain/e.Volume) > 1e-12 {
				t.Fatalf("seed %d: %+v claims %v, modularity rose by %v; error %v", seed, p, 2*p.gain/e.Volume, rise, err)
			}
		}
	}
}

// Moves decided against a snapshot must gain at least what they claim.
func TestBatchedGainsHold(t *testing.T) {
	ring := strings.Builder{}
	for v := range 3000 {
		fmt.Fprintf(&ring, "%d-%d %d-%d:0.3 ", v, (v+1)%3000, v, (v+2)%3000)
	}
	weighted := testgraph.Random(1, testgraph.Options{Nodes: 2000, Edges: 9000, Weights: true, Loops: 200, Isolated: 50})
	for i, g := range []*graph.Graph{large(), weighted, testgraph.Parse(ring.String())} {
		e := started(t, g, 3)
		e.alwaysBatch = true
		e.plan()
		for range 2 {
			before := modularityOf(g, e.Community)
			p, err := e.sweep()
			if rise := modularityOf(g, e.Community) - before; err != nil || p.moves == 0 || rise < 2*p.gain/e.Volume-1e-10 {
				t.Fatalf("graph %d: %+v claims %v, modularity rose by %v; error %v", i, p, 2*p.gain/e.Volume, rise, err)
			}
		}
	}
}

// A batch knows its nodes by their blocks, and only on a sparse graph of some size
// does a block have more than one.
func TestBatchedGainsHoldInBlocksOfSeveralNodes(t *testing.T) {
	g := testgraph.Random(1, testgraph.Options{Nodes: 20000, Edges: 40000})
	e := started(t, g, 1)
	e.alwaysBatch = true
	e.plan()
	if e.schedule.shift == 0 {
		t.Fatal("each block is one node")
	}
	for sweep := range 4 {
		before := modularityOf(g, e.Community)
		p, err := e.sweep()
		if rise := modularityOf(g, e.Community) - before; err != nil || p.dropped == 0 || rise < 2*p.gain/e.Volume-1e-10 {
			t.Fatalf("sweep %d: %+v claims %v, modularity rose by %v; error %v", sweep, p, 2*p.gain/e.Volume, rise, err)
		}
		if slices.Contains(e.batch.inBatch, 1) {
			t.Fatalf("sweep %d leaves a block in the batch", sweep)
		}
		e.schedule.allDue = false
	}
}

// dueNodes takes all the nodes that are due, and sorts them.
func dueNodes(e *Engine) (nodes []int32) {
	for blocks := e.schedule.blocks; len(blocks) > 0; {
		var sets []nodeSet
		sets, blocks = e.nextRound(blocks, 3)
		nodes = append(nodes, e.workers[0].list(sets)...)
	}
	slices.Sort(nodes)
	return nodes
}

func TestAMarkMakesANodeDueOnce(t *testing.T) {
	g := testgraph.Random(1, testgraph.Options{Nodes: 20001, Edges: 40000})
	e := New(t.Context(), View(g), Options{Threads: 2, AlwaysBatch: true}, nil)
	defer e.pool.Stop()
	e.reset()
	e.plan()
	e.schedule.allDue = false
	want := []int32{0, 1, 2, 40, 63, 64, 700, int32(e.nodes() - 1)}
	for i, v := range want {
		e.workers[i%2].revisit[v>>6] |= 1 << (v & 63)
	}
	if first, second := dueNodes(e), dueNodes(e); !slices.Equal(first, want) || len(second) > 0 {
		t.Errorf("%v are due and then %v, want %v and then none", first, second, want)
	}
}

// In one batch, each end of an edge chooses the community of the other.
func TestADroppedMoveIsDueAgain(t *testing.T) {
	e := New(t.Context(), clique(2), Options{Resolution: 1, AlwaysBatch: true}, nil)
	e.reset()
	e.plan()
	var p progress
	sets, _ := e.nextRound(e.schedule.blocks, 2)
	e.visitBatch(sets, &p)
	e.schedule.allDue = false
	if due := dueNodes(e); p.moves != 1 || p.dropped != 1 || !slices.Equal(due, e.schedule.blocks[1:]) {
		t.Errorf("%+v in the order %v leaves %v due", p, e.schedule.blocks, due)
	}
}

func TestLinksHoldUnlessANeighbourHarmsTheMove(t *testing.T) {
	const from, to, communities = 0, 1, 4
	for before := range int32(communities) {
		for now := range int32(communities) {
			e := Engine{Community: []int32{from, now}}
			want := before == now || (before != to && now != from)
			if got := e.linksHold(Move{From: from, To: to}, []neighbour{{1, before}}); got != want {
				t.Errorf("a neighbour goes from %d to %d: links hold is %v", before, now, got)
			}
		}
	}
}

func clique(n int) CSR {
	g := CSR{Offsets: []int{0}}
	for v := range n {
		g.Targets = append(g.Targets, slices.Delete(array.Identity(make([]int32, n)), v, v+1)...)
		g.Offsets = append(g.Offsets, len(g.Targets))
	}
	return g
}

// In a clique all nodes of a batch choose the same community, and only the first
// still gains. Were the sweep to stay with batches, it would make one move in each.
func TestACliqueMergesInOneSweep(t *testing.T) {
	const n = 300
	e := New(t.Context(), clique(n), Options{Resolution: 1, AlwaysBatch: true}, nil)
	e.reset()
	e.plan()
	if p, err := e.sweep(); err != nil || p.moves < n*9/10 {
		t.Errorf("%+v; error %v", p, err)
	}
}

// Among many isolated nodes a clique fits in one batch, and its drops are few for
// the visits. Only the next sweep can do better.
func TestACliqueAmongIsolatedNodesMergesInTwoSweeps(t *testing.T) {
	const size = 100
	g := clique(size)
	g.Offsets = append(g.Offsets, slices.Repeat([]int{len(g.Targets)}, 2*batchesPerSweep*size)...)
	e := New(t.Context(), g, Options{Resolution: 1, AlwaysBatch: true}, nil)
	e.reset()
	if _, err := e.moveNodes(); err != nil {
		t.Fatal(err)
	}
	if e.entriesRead > 5*len(g.Targets) || slices.Min(e.Community[:size]) != slices.Max(e.Community[:size]) {
		t.Errorf("%d passes give %v", e.entriesRead/len(g.Targets), e.Community[:size])
	}
}

// Only a sweep of clashes stops the batches, and only within its level.
func TestALevelWithFewClashesKeepsItsBatches(t *testing.T) {
	e := started(t, large(), 1)
	e.alwaysBatch, e.schedule.clashing = true, true
	if e.plan(); e.schedule.clashing {
		t.Error("the level starts without batches")
	}
	if _, err := e.moveNodes(); err != nil || e.schedule.clashing {
		t.Errorf("the level ends without batches; error %v", err)
	}
}

// risingPath has weights that rise along it, so every sweep gains a little, for very many sweeps.
func risingPath(edges int) *graph.Graph {
	var path strings.Builder
	for v := range edges {
		fmt.Fprintf(&path, "%d-%d:%d ", v, v+1, v+1)
	}
	return testgraph.Parse(path.String())
}

func TestASmallLevelCreepsUntilNoNodeMoves(t *testing.T) {
	e := started(t, risingPath(2000), 1)
	if _, err := e.moveNodes(); err != nil {
		t.Fatal(err)
	}
	passes := e.entriesRead / len(e.Targets)
	if p, err := e.sweep(); err != nil || p.moves > 0 || passes <= mostPasses {
		t.Errorf("after %d passes, %d nodes still move; error %v", passes, p.moves, err)
	}
}

func TestEachLevelCountsItsOwnPasses(t *testing.T) {
	fresh, late := started(t, large(), 1), started(t, large(), 1)
	late.entriesRead = mostPasses * len(late.Targets)
	for _, e := range []*Engine{fresh, late} {
		if _, err := e.moveNodes(); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(fresh.Community, late.Community) {
		t.Error("the passes of an earlier level change this one")
	}
}

func TestACreepingLevelEnds(t *testing.T) {
	e := started(t, risingPath(prunedEntries/2), 1)
	if _, err := e.moveNodes(); err != nil {
		t.Fatal(err)
	}
	if passes := e.entriesRead / len(e.Targets); passes < mostPasses || passes > mostPasses+1 {
		t.Errorf("the level took %d passes", passes)
	}
}

// Every part of a batch, and every worker, must leave no trace in the result.
func TestThreadsChangeNoBatch(t *testing.T) {
	for seed := range uint64(12) {
		g := View(testgraph.Random(seed, testgraph.Options{Nodes: 600, Edges: 2500, Weights: seed%2 == 1, Loops: 20, Isolated: 5}))
		var louvain, leiden [2][]int32
		for i, threads := range []int{1, 2 + int(seed%3)} {
			o := Options{Resolution: 1 + float64(seed%4), Seed: seed, Threads: threads, AlwaysBatch: true}
			louvain[i], _ = Louvain(t.Context(), g, o)
			leiden[i], _ = Leiden(t.Context(), g, o, 2)
		}
		if !slices.Equal(louvain[0], louvain[1]) || !slices.Equal(leiden[0], leiden[1]) || len(louvain[0]) != g.nodes() {
			t.Errorf("seed %d: threads change the result", seed)
		}
	}
}

// The sample takes group 32 and every 64th after it. Those have no edge to another
// group here, so the guess is far too low.
func TestAggregationOutgrowsItsGuess(t *testing.T) {
	const groups = 200
	var b strings.Builder
	for v := range groups {
		fmt.Fprintf(&b, "%d-%d ", 2*v, 2*v+1)
		for u := range v {
			if u%64 != 32 && v%64 != 32 {
				fmt.Fprintf(&b, "%d-%d ", 2*u, 2*v)
			}
		}
	}
	g := testgraph.Parse(b.String())
	for _, threads := range []int{1, 2} {
		e := New(t.Context(), View(g), Options{Threads: threads, AlwaysBatch: true}, nil)
		e.reset()
		e.plan()
		for v := range e.Community {
			e.Community[v] = int32(v / 2)
		}
		err := e.mergeCommunities()
		e.pool.Stop()
		const linked = groups - 3
		if err != nil || len(e.Targets) != linked*(linked-1) || array.Sum(e.Weights) != linked*(linked-1) {
			t.Errorf("%d threads: %d entries of weight %v; error %v", threads, len(e.Targets), array.Sum(e.Weights), err)
		}
	}
}

func TestSmallGraphsGetAUniformOrder(t *testing.T) {
	g, counts := View(testgraph.Parse("a-b b-c")), map[[3]int32]int{}
	for seed := range uint64(1200) {
		e := New(t.Context(), g, seeded(seed), nil)
		e.plan()
		counts[[3]int32(e.schedule.blocks)]++
	}
	for order, count := range counts {
		// Binomial(1200, 1/6) has mean 200 and deviation 13.
		if len(counts) != 6 || count < 150 || count > 250 {
			t.Errorf("order %v came %d times, of %d orders", order, count, len(counts))
		}
	}
}

// cliques returns so many 4-cliques that their labels are hashed and compacted.
// The members of each are far apart, and the last node is a hub for the first 600.
func cliques() (g CSR, want []int32) {
	const count = denseLabels/4 + 1000
	g.Offsets = []int{0}
	for v := range int32(4 * count) {
		for u := v % count; u < 4*count; u += count {
			if u != v {
				g.Targets = append(g.Targets, u)
			}
		}
		if v < 600 {
			g.Targets = append(g.Targets, 4*count)
		}
		g.Offsets, want = append(g.Offsets, len(g.Targets)), append(want, v%count)
	}
	for u := range int32(600) {
		g.Targets = append(g.Targets, u)
	}
	g.Offsets = append(g.Offsets, len(g.Targets))
	return g, want
}

func TestManyLabels(t *testing.T) {
	g, want := cliques()
	weighted := CSR{Offsets: g.Offsets, Targets: g.Targets, Weights: slices.Repeat([]float64{2}, len(g.Targets))}
	var results [3][]int32
	for i, c := range []CSR{g, weighted} {
		results[i], _ = Louvain(t.Context(), c, seeded(1))
	}
	if !slices.Equal(results[0], results[1]) {
		t.Error("the short cuts for graphs without weights change the result")
	}
	results[2], _ = Leiden(t.Context(), g, seeded(1), 1)
	for _, labels := range results {
		seen := make([]bool, len(labels))
		for v, first := range want {
			if labels[v] != labels[first] || (int(first) == v && v >= 600 && seen[labels[v]]) {
				t.Fatalf("node %d is not with its clique alone", v)
			}
			seen[labels[v]] = true
		}
	}
}

// Two hubs, just below and just above what shortTotal holds, go in and out of a few
// communities with other nodes, so that their strengths cross that limit both ways.
func TestShortTotalsFollowTheMoves(t *testing.T) {
	var b graph.Builder
	for v := range denseLabels + 10 {
		b.AddNumberedEdge(0, v+2)
		if v < tooLarge-2 { // With one leaf, this hub has exactly tooLarge.
			b.AddNumberedEdge(1, v+2)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	e, random := started(t, g, 1), rng.New(1)
	e.plan()
	if len(e.shortTotal) == 0 {
		t.Fatal("the graph is too small for short totals")
	}
	const moving = 8
	for step := range 300 {
		v, to := random.Int32N(moving), random.Int32N(moving)
		e.apply(Move{Node: v, From: e.Community[v], To: to}, e.strength[v], &progress{})
		if step == 200 {
			e.compact()
		}
		want := make([]float64, moving)
		for u, c := range e.Community[:2*moving] {
			if c < moving {
				want[c] += e.strength[u]
			}
		}
		for c, total := range want {
			if got := e.totalOf(int32(c)); got != total {
				t.Fatalf("step %d: community %d has strength %v, want %v", step, c, got, total)
			}
		}
	}
}

// pairs returns a graph in which node v is linked to v^1 alone.
func pairs(nodes int32) CSR {
	g := CSR{Offsets: []int{0}}
	for v := range nodes {
		g.Offsets, g.Targets = append(g.Offsets, int(v)+1), append(g.Targets, v^1)
	}
	return g
}

// After compact, nodes go alone until the spare labels run out and are doubled.
func TestShortTotalsOutlastTheSearchForEmptyCommunities(t *testing.T) {
	e := New(t.Context(), pairs(2*denseLabels), seeded(1), nil)
	e.reset()
	e.plan()
	move := func(v, to int32) {
		e.apply(Move{Node: v, From: e.Community[v], To: to}, e.strength[v], &progress{})
	}
	for v := int32(0); v < 2*denseLabels; v += 2 {
		move(v, v+1)
	}
	e.compact()
	labels := len(e.shortTotal)
	move(0, e.Community[2]) // Total does not show that this pair's community is then empty.
	move(1, e.Community[2])
	for v := int32(4); v < denseLabels; v += 2 {
		move(v, e.emptyCommunityOr(e.Community[v]))
	}
	if labels == 0 || len(e.shortTotal) <= labels {
		t.Fatalf("%d short totals became %d", labels, len(e.shortTotal))
	}
	want := make([]float64, len(e.Total))
	for v, c := range e.Community {
		want[c] += e.strength[v]
	}
	for c, total := range want {
		if got := e.totalOf(int32(c)); got != total {
			t.Fatalf("community %d has strength %v, want %v", c, got, total)
		}
	}
}

// Weights need not be whole, and a rule reads Total itself.
func TestNoShortTotalsWithWeightsOrARule(t *testing.T) {
	g := pairs(denseLabels + 2)
	weighted := CSR{Offsets: g.Offsets, Targets: g.Targets, Weights: slices.Repeat([]float64{0.5}, len(g.Targets))}
	for i, e := range []*Engine{New(t.Context(), weighted, seeded(1), nil), New(t.Context(), g, seeded(1), struct{ Rule }{})} {
		if e.plan(); len(e.shortTotal) > 0 {
			t.Errorf("engine %d has short totals", i)
		}
	}
}

func TestALevelWithoutEdges(t *testing.T) {
	labels, err := Louvain(t.Context(), pairs(prunedEntries), seeded(1))
	if err != nil || slices.Max(labels)+1 != prunedEntries/2 {
		t.Errorf("%d pairs; error %v", slices.Max(labels)+1, err)
	}
}

// expiringContext is a context that ends when it has been asked a number of times.
type expiringContext struct {
	context.Context
	left atomic.Int64
}

func (f *expiringContext) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestLeidenCanBeCancelledOnALargeGraph(t *testing.T) {
	ctx := &expiringContext{Context: t.Context()}
	ctx.left.Store(math.MaxInt64)
	if _, err := Leiden(ctx, View(large()), seeded(0), 2); err != nil {
		t.Fatal(err)
	}
	checks := math.MaxInt64 - ctx.left.Load()
	for at := int64(0); at < checks; at += checks / 8 {
		ctx.left.Store(at)
		if labels, err := Leiden(ctx, View(large()), seeded(0), 2); labels != nil || !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at check %d of %d: error %v", at, checks, err)
		}
	}
}

func TestSumsAgreeWithAMap(t *testing.T) {
	random := rng.New(1)
	for _, count := range []int{500, 2 * denseLabels} {
		var tab Sums
		tab.Reserve(count, 2*hashWidth)
		for range 60 {
			labels := make([]int32, 1+random.IntN(2*hashWidth))
			want, order := map[int32]float64{}, []int32(nil)
			for i := range labels {
				labels[i] = int32(random.IntN(count))
				if i > 0 && random.IntN(3) == 0 {
					labels[i] = labels[random.IntN(i)]
				}
				want[labels[i]]++
				if want[labels[i]] == 1 {
					order = append(order, labels[i])
				}
			}
			tab.Open(len(labels))
			tab.Add(labels, slices.Repeat([]float64{1}, len(labels)))
			taken := labels[random.IntN(len(labels))]
			if got := tab.take(taken); got != want[taken] || tab.used != len(order) {
				t.Fatalf("took %v, want %v; %d labels, want %d", got, want[taken], tab.used, len(order))
			}
			want[taken] = 0
			for i, label := range order {
				if c, sum := tab.Pop(i); c != label || sum != want[c] {
					t.Fatalf("place %d holds %d: %v, want %d: %v", i, c, sum, label, want[label])
				}
			}
		}
	}
}
