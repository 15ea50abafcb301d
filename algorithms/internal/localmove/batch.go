package localmove

import (
	"math"
	"math/bits"
	"slices"

	"github.com/commbench/commbench/internal/array"
)

// batch holds the moves that a round of nodes proposes.
//
// All are decided against the same state, on any number of threads, and then
// checked and made in order on one. The check reads no row. A node's link to its
// destination can have fallen only if a neighbour has left that community, and
// that to its own can have risen only if one has joined, so a proposal lists the
// few neighbours that may be in the batch. The rest of its gain is computed afresh.
// A move that fails the check is dropped, and its node is due again.
type batch struct {
	sets    []nodeSet
	inBatch []uint8 // 1 for the block of each set; by node, it would not fit in the cache
	parts   []proposals
	propose func(worker, part int) // Engine.propose, bound once so that a batch does not allocate
}

// proposals are those of one part of a batch. How a batch is cut into parts does
// not change the result.
type proposals struct {
	moves      []proposal
	neighbours []neighbour // those of each move in turn
	_          [64]byte    // keeps parts off each other's cache lines
}

// A proposal is a move whose Gain leaves out its cost, and so stays true when the
// communities change.
type proposal struct {
	Move
	strength   float64 // of the node; looking it up again would miss the cache
	neighbours int32   // how many it lists
	atALoss    bool    // a rule chose it although it gained nothing
}

// neighbour is a node with the community that it had when the batch began.
type neighbour struct{ node, community int32 }

// visitBatch decides and makes the moves of a round of nodes.
func (e *Engine) visitBatch(sets []nodeSet, p *progress) {
	if e.batch == nil {
		e.batch = &batch{parts: make([]proposals, e.tasks()), propose: e.propose}
	}
	b := e.batch
	b.sets, b.inBatch = sets, array.Resize(b.inBatch, len(e.schedule.blocks))
	for _, set := range sets {
		b.inBatch[set.block] = 1
		p.visits += bits.OnesCount64(set.bits)
	}
	e.pool.Each(len(b.parts), b.propose)
	for i := range b.parts {
		e.commit(&b.parts[i], p)
	}
	for _, set := range sets {
		b.inBatch[set.block] = 0
	}
}

// propose decides the moves of one part of the batch. It gives up if the context ends.
func (e *Engine) propose(worker, part int) {
	b, w := e.batch, &e.workers[worker]
	lo, hi := share(len(b.sets), part, len(b.parts))
	moves, neighbours := w.draft.moves[:0], w.draft.neighbours[:0]
	for nodes := w.list(b.sets[lo:hi]); len(nodes) > 0 && e.Ctx.Err() == nil; {
		taken, labels := e.lookUpRows(w, nodes, e.Community)
		for _, v := range nodes[:taken] {
			targets, weights := e.row(v)
			communities := labels[:len(targets)]
			labels = labels[len(targets):]
			m := e.decide(w, v, communities, weights)
			if m.To == m.From {
				continue
			}
			if e.schedule.marking {
				w.markNeighbours(m, targets, communities)
			}
			k, before, atALoss := e.strength[v], len(neighbours), m.Gain <= 0
			neighbours = e.appendNeighbours(neighbours, targets, communities)
			if m.To != Alone {
				m.Gain += e.cost(worker, m, k)
			}
			moves = append(moves, proposal{m, k, int32(len(neighbours) - before), atALoss})
		}
		nodes = nodes[taken:]
	}
	// The part's memory was last read by another processor, and is quickest to take back at once.
	w.draft.moves, w.draft.neighbours = moves, neighbours
	b.parts[part].moves = append(b.parts[part].moves[:0], moves...)
	b.parts[part].neighbours = append(b.parts[part].neighbours[:0], neighbours...)
}

// appendNeighbours appends the targets whose blocks are in the batch, with their communities.
func (e *Engine) appendNeighbours(neighbours []neighbour, targets, communities []int32) []neighbour {
	inBatch, shift, used := e.batch.inBatch, e.schedule.shift&31, len(neighbours)
	neighbours = slices.Grow(neighbours, len(targets))[:used+len(targets)]
	communities = communities[:len(targets)]
	for i, u := range targets {
		neighbours[used] = neighbour{u, communities[i]}
		used += int(inBatch[u>>shift])
	}
	return neighbours[:used]
}

// commit checks and makes the moves of one part.
func (e *Engine) commit(part *proposals, p *progress) {
	neighbours := part.neighbours
	for i := range part.moves {
		if i%prefetchNodes == 0 {
			e.workers[0].prefetched += e.prefetchMoves(part.moves[i:min(i+prefetchNodes, len(part.moves))], neighbours)
		}
		proposed := &part.moves[i]
		m, k := proposed.Move, proposed.strength
		linksHold := e.linksHold(m, neighbours[:proposed.neighbours])
		neighbours = neighbours[proposed.neighbours:]
		if m.To == Alone {
			e.visit(m.Node, p) // This is rare, and needs an empty community.
			continue
		}
		m.Gain -= e.cost(0, m, k)
		if linksHold && (m.Gain > e.marginAt(k) || (proposed.atALoss && !math.IsInf(m.Gain, -1))) {
			e.apply(m, k, p)
		} else {
			p.dropped++
			e.workers[0].revisit[m.Node>>6] |= 1 << (m.Node & 63)
		}
	}
}

// prefetchMoves reads what it takes to commit some moves, whose neighbours are the
// first of those given. See [level.prefetch].
//
//go:noinline
func (e *Engine) prefetchMoves(moves []proposal, neighbours []neighbour) (sum int32) {
	var count int32
	for i := range moves {
		count += moves[i].neighbours
		sum += e.Community[moves[i].Node]
	}
	for _, u := range neighbours[:count] {
		sum += e.Community[u.node]
	}
	if short := e.shortTotal; len(short) > 0 {
		for i := range moves {
			sum += int32(short[moves[i].From] + short[max(moves[i].To, 0)])
		}
		return sum
	}
	for i := range moves {
		sum += int32(e.Total[moves[i].From] + e.Total[max(moves[i].To, 0)])
	}
	if rule, ok := e.Rule.(BatchRule); ok {
		for i := range moves {
			sum += rule.Prefetch(moves[i].Move) + int32(e.strength[moves[i].Node])
		}
	}
	return sum
}

// linksHold reports that no neighbour has left the destination of a move, or has
// joined the community that it leaves.
func (e *Engine) linksHold(m Move, neighbours []neighbour) bool {
	harm := 0
	for _, u := range neighbours {
		now := e.Community[u.node]
		harm |= array.Bit(now != u.community) & (array.Bit(u.community == m.To) | array.Bit(now == m.From))
	}
	return harm == 0
}

// cost is [BatchRule.Cost], or the same for plain modularity. The node has strength k.
func (e *Engine) cost(worker int, m Move, k float64) float64 {
	if e.Rule != nil {
		return e.Rule.(BatchRule).Cost(e, worker, m)
	}
	return e.nullModelCost(m, k)
}

// NullModelCost is what a move adds to the term γ·k·K/2m of the node's score.
func (e *Engine) NullModelCost(m Move) float64 { return e.nullModelCost(m, e.strength[m.Node]) }

func (e *Engine) nullModelCost(m Move, k float64) float64 {
	return float64(e.nullWeight * k * (e.totalOf(m.To) - (e.totalOf(m.From) - k)))
}
