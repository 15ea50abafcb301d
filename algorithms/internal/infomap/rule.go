package infomap

import (
	"context"
	"math"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
)

// tolerance is the least difference between two code lengths, in bits, that is
// not a tie. It is far above rounding error, so every search ends.
const tolerance = 1e-12

// rule moves a node to the module that shortens the code most. It keeps weights,
// which become rates when they are divided by the engine's Volume.
type rule struct {
	engine    *localmove.Engine
	outward   []float64 // the weight of each node's edges to other nodes
	exit      []float64 // the weight of the edges that leave each module
	term      []float64 // the moduleTerm of each module
	totalExit float64   // the sum of exit
}

// newEngine returns a local-move engine that minimises the map equation on g,
// which must have an edge.
func newEngine(ctx context.Context, g localmove.CSR, seed uint64) *localmove.Engine {
	r := &rule{}
	// At resolution 0, the engine's score for staying is the link to the node's own module.
	r.engine = localmove.New(ctx, g, localmove.Options{Resolution: 0, Seed: seed}, r)
	return r.engine
}

// plogp returns p·log₂ p, and 0 for a rate that is 0 or has been rounded below it.
func plogp(p float64) float64 {
	if p <= 0 {
		return 0
	}
	return float64(p * math.Log(p) * math.Log2E)
}

// moduleTerm returns what a module adds to the code length, given the rates at
// which the walk leaves it and visits its nodes.
func moduleTerm(exit, visits float64) float64 {
	return plogp(exit+visits) - 2*plogp(exit)
}

// termOf is moduleTerm for weights.
func (r *rule) termOf(exit, strength float64) float64 {
	return moduleTerm(exit/r.engine.Volume, strength/r.engine.Volume)
}

// Reset puts each node in a module of its own.
func (r *rule) Reset(*localmove.Engine) {
	n := len(r.engine.Community)
	r.outward, r.exit, r.term = array.Resize(r.outward, n), array.Resize(r.exit, n), array.Resize(r.term, n)
	for v := range int32(n) {
		r.outward[v] = 0
		targets, weights := r.engine.Row(v)
		for i, u := range targets {
			if u != v {
				r.outward[v] += weights[i]
			}
		}
		r.exit[v] = r.outward[v]
		r.term[v] = r.termOf(r.exit[v], r.engine.Strength(v))
	}
	r.totalExit = array.Sum(r.exit)
}

// Choose tries the neighbouring modules in the order of the row, and then an
// empty one. Of equal code lengths, staying wins, and then the first.
func (r *rule) Choose(e *localmove.Engine, _ int, links *localmove.Sums, v int32) localmove.Move {
	own, ownLink, _ := e.Staying(links, v)
	outward, strength := r.outward[v], e.Strength(v)
	// Without v, its edges into the module become exits, and its other edges cease to be.
	exitChange := 2*ownLink - outward
	leaving := r.termOf(r.exit[own]+exitChange, e.Total[own]-strength) - r.term[own] - plogp(r.totalExit/e.Volume)
	totalExit := r.totalExit + exitChange

	best, bestChange := own, 0.0
	for i := range links.Len() {
		c, link := links.Pop(i)
		if c == own {
			continue
		}
		added := outward - 2*link
		change := leaving + plogp((totalExit+added)/e.Volume) + r.termOf(r.exit[c]+added, e.Total[c]+strength) - r.term[c]
		if change < bestChange-tolerance {
			best, bestChange = c, change
		}
	}
	change := leaving + plogp((totalExit+outward)/e.Volume) + r.termOf(outward, strength)
	if change < bestChange-tolerance {
		best, bestChange = localmove.Alone, change
	}
	return localmove.Move{Node: v, From: own, To: best, Gain: -bestChange * e.Volume / 2}
}

// Moved updates the two modules of a move.
func (r *rule) Moved(e *localmove.Engine, m localmove.Move) {
	var linkFrom, linkTo float64
	targets, weights := e.Row(m.Node)
	for i, u := range targets {
		if c := e.Community[u]; c == m.To {
			linkTo += weights[i]
		} else if c == m.From && u != m.Node {
			linkFrom += weights[i]
		}
	}
	r.adjust(m.From, 2*linkFrom-r.outward[m.Node], -e.Strength(m.Node))
	r.adjust(m.To, r.outward[m.Node]-2*linkTo, e.Strength(m.Node))
}

// adjust adds to the exits of module c, whose strength the engine is about to change.
func (r *rule) adjust(c int32, exitChange, strengthChange float64) {
	r.exit[c] += exitChange
	r.totalExit += exitChange
	r.term[c] = r.termOf(r.exit[c], r.engine.Total[c]+strengthChange)
}

// MayMoveAtALoss is always true: modularity says nothing of the code length.
func (*rule) MayMoveAtALoss(*localmove.Engine, int32) bool { return true }

// Merge has nothing to do, because Reset reads all that it needs from the new level.
func (*rule) Merge(*localmove.Engine, *localmove.Groups) error { return nil }
