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
// few neighbours that are in the batch. The rest of its gain is computed afresh.
// A move that fails the check is dropped, and its node is due again.
type batch struct {
	sets    []nodeSet
	inBatch []uint64 // a bit for each of their nodes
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
	neighbours int32 // how many of the node's neighbours are in the batch
	atALoss    bool  // a rule chose it although it gained nothing
}

// neighbour is a node with the community that it had when the batch began.
type neighbour struct{ node, community int32 }

// visitBatch decides and makes the moves of a round of nodes.
func (e *Engine) visitBatch(sets []nodeSet, p *progress) {
	if e.batch == nil {
		e.batch = &batch{inBatch: make([]uint64, (e.input.nodes()+63)/64), parts: make([]proposals, e.tasks()), propose: e.propose}
	}
	b := e.batch
	b.sets = sets
	for _, set := range sets {
		b.inBatch[set.word] |= set.bits
		p.visits += bits.OnesCount64(set.bits)
	}
	e.pool.Each(len(b.parts), b.propose)
	for i := range b.parts {
		e.commit(&b.parts[i], p)
	}
	for _, set := range sets {
		b.inBatch[set.word] = 0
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
			before, atALoss := len(neighbours), m.Gain <= 0
			neighbours = b.appendNeighbours(neighbours, targets, communities)
			if m.To != Alone {
				m.Gain += e.cost(worker, m)
			}
			moves = append(moves, proposal{m, int32(len(neighbours) - before), atALoss})
		}
		nodes = nodes[taken:]
	}
	// The part's memory was last read by another processor, and is quickest to take back at once.
	w.draft.moves, w.draft.neighbours = moves, neighbours
	b.parts[part].moves = append(b.parts[part].moves[:0], moves...)
	b.parts[part].neighbours = append(b.parts[part].neighbours[:0], neighbours...)
}

// appendNeighbours appends the targets that are in the batch, with their communities.
func (b *batch) appendNeighbours(neighbours []neighbour, targets, communities []int32) []neighbour {
	inBatch, used := b.inBatch, len(neighbours)
	neighbours = slices.Grow(neighbours, len(targets))[:used+len(targets)]
	for i, u := range targets {
		neighbours[used] = neighbour{u, communities[i]}
		used += int(inBatch[u>>6] >> (u & 63) & 1)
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
		m := proposed.Move
		linksHold := e.linksHold(m, neighbours[:proposed.neighbours])
		neighbours = neighbours[proposed.neighbours:]
		if m.To == Alone {
			e.visit(m.Node, p) // This is rare, and needs an empty community.
			continue
		}
		m.Gain -= e.cost(0, m)
		if linksHold && (m.Gain > e.Margin(m.Node) || (proposed.atALoss && !math.IsInf(m.Gain, -1))) {
			e.apply(m, p)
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
		m := &moves[i]
		count += m.neighbours
		sum += e.Community[m.Node] + int32(math.Float64bits(e.strength[m.Node]))
	}
	for _, u := range neighbours[:count] {
		sum += e.Community[u.node]
	}
	if short := e.byteTotal; len(short) > 0 {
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
			sum += rule.Prefetch(moves[i].Move)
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

// cost is [BatchRule.Cost], or the same for plain modularity.
func (e *Engine) cost(worker int, m Move) float64 {
	if e.Rule != nil {
		return e.Rule.(BatchRule).Cost(e, worker, m)
	}
	return e.NullModelCost(m)
}

// NullModelCost is what a move adds to the term γ·k·K/2m of the node's score.
func (e *Engine) NullModelCost(m Move) float64 {
	k := e.strength[m.Node]
	return float64(e.nullWeight * k * (e.totalOf(m.To) - (e.totalOf(m.From) - k)))
}
