// Package laa has the rules of Louvain-AND-Attribute and Louvain-OR-Attribute
// (Asim et al. 2017) for the local-move engine. They are defined by plain.LAA and
// plain.LOA.
//
// A term is one value of one attribute. The common terms of a community are those
// that all its members have.
package laa

import (
	"context"
	"math"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
)

// LAA is Louvain in which a node may join a community only if it has one of its
// common terms. With firstLevelOnly, later levels are plain Louvain.
func LAA(ctx context.Context, g *graph.Graph, o localmove.Options, firstLevelOnly bool) ([]int32, error) {
	return localmove.New(ctx, localmove.View(g), o, &andRule{newCommonTerms(g), firstLevelOnly}).Run()
}

type andRule struct {
	commonTerms
	firstLevelOnly bool
}

func (*andRule) MayMoveAtALoss(*localmove.Engine, int32) bool { return false }

func (r *andRule) Choose(e *localmove.Engine, worker int, links *localmove.Sums, v int32) localmove.Move {
	own, stay, scale := e.Staying(links, v)
	margin := e.Margin(v)
	best, toBeat := own, stay+margin
	communities, slots, sums := links.Entries()
	for i, slot := range slots {
		link := sums[slot]
		sums[slot] = 0
		if link > toBeat { // A score is never above the link.
			c := communities[i]
			score := link - float64(scale*e.Total[c])
			if score > toBeat && r.shares(worker, v, c) {
				best, toBeat = c, score+margin
			}
		}
	}
	return localmove.Move{Node: v, From: own, To: best, Gain: toBeat - margin - stay}
}

func (r *andRule) Cost(e *localmove.Engine, worker int, m localmove.Move) float64 {
	if !r.shares(worker, m.Node, m.To) {
		return math.Inf(1)
	}
	return e.NullModelCost(m)
}

func (r *andRule) Merge(e *localmove.Engine, groups *localmove.Groups) error {
	if r.firstLevelOnly {
		e.Rule = nil
		return nil
	}
	r.merge(groups)
	// Nodes that share nothing can never meet, so their edges are dropped. Their
	// strengths stay, and so does the result.
	start, kept := 0, 0
	for v, signature := range r.nodes {
		end := e.Offsets[v+1]
		for i, u := range e.Targets[start:end] {
			e.Targets[kept], e.Weights[kept] = u, e.Weights[start+i]
			kept += array.Bit(r.mayShare(signature, r.nodes[u]))
		}
		e.Offsets[v+1] = kept
		start = end
	}
	e.Targets, e.Weights = e.Targets[:kept], e.Weights[:kept]
	return nil
}

// LOA is Louvain with a second kind of move. A node that gains nothing by moving,
// and is alone or in a community without common terms, joins the best neighbouring
// community with which it shares one, even at a loss. It may do so once in each
// level. With final it then stays for the level; otherwise it may move on by gain.
func LOA(ctx context.Context, g *graph.Graph, o localmove.Options, final bool) ([]int32, error) {
	return localmove.New(ctx, localmove.View(g), o, &orRule{commonTerms: newCommonTerms(g), final: final}).Run()
}

type orRule struct {
	commonTerms
	final         bool
	attributeMove []stage // by node
}

// stage is how far a node has come with the one attribute move that a level allows it.
type stage uint8

const (
	unused stage = iota
	chosen       // Choose has just picked it; a batch may yet drop it
	made
)

func (r *orRule) MayMoveAtALoss(e *localmove.Engine, v int32) bool {
	own := &r.communities[e.Community[v]]
	return r.attributeMove[v] != made && (own.size == 1 || own.signature == 0)
}

func (r *orRule) Choose(e *localmove.Engine, worker int, links *localmove.Sums, v int32) localmove.Move {
	own, stay, scale := e.Staying(links, v)
	margin := e.Margin(v)
	best, toBeat := own, stay+margin
	communities, slots, sums := links.Entries()
	if !r.final || r.attributeMove[v] != made {
		for i, slot := range slots {
			if link := sums[slot]; link > toBeat { // A score is never above the link.
				score := link - float64(scale*e.Total[communities[i]])
				if score > toBeat {
					best, toBeat = communities[i], score+margin
				}
			}
		}
	}
	if r.attributeMove[v] == chosen {
		r.attributeMove[v] = unused
	}
	if best == own && r.MayMoveAtALoss(e, v) {
		toBeat = math.Inf(-1)
		for i, slot := range slots {
			if c, link := communities[i], sums[slot]; link > toBeat && c != own {
				score := link - float64(scale*e.Total[c])
				if score > toBeat && r.shares(worker, v, c) {
					best, toBeat = c, score+margin
					r.attributeMove[v] = chosen
				}
			}
		}
	}
	for _, slot := range slots {
		sums[slot] = 0
	}
	if best == own {
		return localmove.Move{Node: v, From: own, To: own}
	}
	return localmove.Move{Node: v, From: own, To: best, Gain: toBeat - margin - stay}
}

func (r *orRule) Cost(e *localmove.Engine, worker int, m localmove.Move) float64 {
	if r.attributeMove[m.Node] == chosen && (!r.MayMoveAtALoss(e, m.Node) || !r.shares(worker, m.Node, m.To)) {
		return math.Inf(1)
	}
	return e.NullModelCost(m)
}

func (r *orRule) Moved(e *localmove.Engine, m localmove.Move) {
	r.commonTerms.Moved(e, m)
	if r.attributeMove[m.Node] == chosen {
		r.attributeMove[m.Node] = made
	}
}

func (r *orRule) Merge(_ *localmove.Engine, groups *localmove.Groups) error {
	r.merge(groups)
	return nil
}

func (r *orRule) Reset(e *localmove.Engine) {
	r.commonTerms.Reset(e)
	r.attributeMove = array.Resize(r.attributeMove, len(r.nodes))
	clear(r.attributeMove)
}
