// Package localmove is the engine behind Louvain, Leiden, LAA, LOA, SAC1 and Infomap.
//
// All of them move single nodes between communities while that gains something,
// merge each community into one node, and repeat on the smaller graph. The engine
// knows nothing of attributes: packages laa, sac1 and infomap each give it a [Rule].
//
// Let node v have strength k, and edges of weight w(v,c) to community c, which is
// called its link to c. With K the strength of c without v, and m the weight of
// the whole graph, the score of c is
//
//	w(v,c) − γ·k·K/2m,
//
// and the difference of two scores is m times the change in modularity.
package localmove

import (
	"context"
	"math/rand/v2"

	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/parallel"
	"github.com/commbench/commbench/internal/rng"
)

// Options are the settings of a run.
type Options struct {
	Resolution float64 // γ; plain modularity has 1
	Seed       uint64
	Threads    int // changes the speed, never the result
	// AlwaysBatch treats a graph of any size as a large one, so that a test can use small ones.
	AlwaysBatch bool
}

// Louvain returns a community for each node (Blondel et al. 2008). A node
// without neighbours stays alone. A sweep is linear in the edges, and most graphs
// need few.
func Louvain(ctx context.Context, g CSR, o Options) ([]int32, error) {
	return New(ctx, g, o, nil).Run()
}

// A Rule picks moves in place of the plain modularity gain. The engine calls it
// on one goroutine, as worker 0, unless it is a [BatchRule].
type Rule interface {
	// Choose picks a community for v. It must empty the links, which are those of v.
	Choose(e *Engine, worker int, links *Sums, v int32) Move
	// Moved records a move, before the engine does.
	Moved(e *Engine, m Move)
	// MayMoveAtALoss reports whether v might make a move that lowers modularity.
	MayMoveAtALoss(e *Engine, v int32) bool
	// Merge turns each group into one node. The engine's graph and Labels are
	// already those of the new level, but its Community is still the old one.
	Merge(e *Engine, groups *Groups) error
	// Reset puts each node in a community of its own.
	Reset(e *Engine)
}

// A BatchRule lets a large level be swept in batches. Several workers then call
// Choose, MayMoveAtALoss and Cost at once, so these may write only to the scratch
// space of the worker.
type BatchRule interface {
	Rule
	// Cost returns the part of a move's loss that does not come from the links, as
	// the communities now are. It is infinite if the rule does not allow the move.
	Cost(e *Engine, worker int, m Move) float64
	// Prefetch reads what Cost and Moved will need, so that the cache misses of many
	// moves overlap. The result means nothing.
	Prefetch(m Move) int32
}

// Engine is the state of one run.
type Engine struct {
	Ctx  context.Context
	Rule Rule // nil for plain modularity
	// VisitAll makes every sweep visit every node, for a rule under which a move
	// can concern more than the neighbours.
	VisitAll bool
	// NoBatches has the moves of a level decided one at a time, even under a [BatchRule].
	NoBatches bool
	Volume    float64 // 2m
	Labels    []int32 // the node of the current level that holds each input node

	level               // the current one
	Community []int32   // of each node
	Total     []float64 // the strength of each community
	// shortTotal holds the strengths that fit in 16 bits, while there are too many
	// communities for the cache and there is no rule. Total is then out of date for
	// those, so use totalOf.
	shortTotal []uint16
	empty      []int32 // communities known to be empty

	input       level
	nullWeight  float64 // γ/2m
	tolerance   float64 // the constant Tolerance, widened for a large γ
	entriesRead int     // by the sweeps of the current level
	wholeChange float64 // by how much all moves so far have changed the objective
	alwaysBatch bool
	inOrder     bool // every level is swept exhaustively, and not shuffled
	mayGoAlone  bool // a node may leave for an empty community

	random   *rand.Rand
	pool     parallel.Pool
	workers  []worker
	schedule schedule
	batch    *batch
	groups   Groups
	store    levelStore
}

// New prepares a run. It starts threads, which Run stops.
func New(ctx context.Context, g CSR, o Options, rule Rule) *Engine {
	n := g.nodes()
	if len(g.Targets) < threadedEntries && !o.AlwaysBatch {
		o.Threads = 1
	}
	e := &Engine{
		Ctx: ctx, Rule: rule, Labels: array.Identity(make([]int32, n)), Community: make([]int32, n), Total: make([]float64, n),
		tolerance: Tolerance * max(1, o.Resolution), alwaysBatch: o.AlwaysBatch,
		random: rng.New(o.Seed), workers: make([]worker, min(max(o.Threads, 1), maxWorkers)),
	}
	for i := range e.workers {
		e.workers[i].index = i
	}
	e.pool.Start(len(e.workers))
	e.input = newLevel(g, &e.pool)
	e.level = e.input
	e.Volume = array.Sum(e.strength)
	if e.Volume > 0 {
		e.nullWeight = o.Resolution / e.Volume
	}
	return e
}

// Run returns a community for each node. It keeps a level only if that raises
// the objective, and ends at the first that does not.
func (e *Engine) Run() ([]int32, error) {
	defer e.pool.Stop()
	for {
		e.reset()
		gained, err := e.moveNodes()
		if err != nil {
			return nil, err
		}
		if !gained {
			return e.Labels, nil
		}
		e.groups.Gather(e.Community, len(e.Total))
		if err := e.mergeGroups(); err != nil {
			return nil, err
		}
	}
}

// mergeGroups makes one node of each community, whose members must have been
// gathered in e.groups, and tells the rule.
func (e *Engine) mergeGroups() error {
	if err := e.aggregate(e.Community); err != nil || e.Rule == nil {
		return err
	}
	return e.Rule.Merge(e, &e.groups)
}

// Row returns the neighbours of v in the current level, and the weights of the
// edges to them.
func (e *Engine) Row(v int32) ([]int32, []float64) { return e.row(v) }

// Strength returns the strength of node v of the current level.
func (e *Engine) Strength(v int32) float64 { return e.strength[v] }
