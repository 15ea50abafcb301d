package localmove

import "github.com/commbench/commbench/internal/array"

// Tolerance is the share of a node's strength by which a score must beat
// another. It is far above rounding error, so ties end, and fall the same way
// at any scale of the weights.
const Tolerance = 1e-12

// Alone is the destination of a node that leaves for an empty community.
const Alone int32 = -1

// Move takes a node to another community, or nowhere if To equals From. A fifth
// field would make the compiler keep it in memory, which slows a sweep by a tenth.
type Move struct {
	Node, From, To int32
	Gain           float64 // m times the change in the objective
}

// decide finds the best move of v, given the community of each neighbour and the
// weight of the edge to it. It writes to the worker alone.
func (e *Engine) decide(w *worker, v int32, communities []int32, weights []float64) Move {
	w.entries += len(communities)
	if e.schedule.fewMove && e.noMoveGains(v, communities) && (e.Rule == nil || !e.Rule.MayMoveAtALoss(e, v)) {
		return Move{Node: v, From: e.Community[v], To: e.Community[v]}
	}
	w.links.Open(len(communities))
	w.links.Add(communities, weights)
	if e.Rule != nil {
		return e.Rule.Choose(e, w.index, &w.links, v)
	}
	return e.byModularity(&w.links, v)
}

// noMoveGains is a quick test for a graph without weights or loops. Given the
// community of each neighbour of v, it reports whether v would stay even if all
// its edges to other communities led to a single empty one.
func (e *Engine) noMoveGains(v int32, communities []int32) bool {
	own, k := e.Community[v], float64(len(communities))
	inside := 0
	for _, c := range communities {
		inside += array.Bit(c == own)
	}
	lead := 2*inside - len(communities)
	return lead > 0 && float64(lead) > float64(e.nullWeight*k)*(e.totalOf(own)-k)
}

// Staying removes the community of v from the links and returns its score. The
// score of any other community is its link less scale times its Total.
func (e *Engine) Staying(links *Sums, v int32) (own int32, score, scale float64) {
	own, k := e.Community[v], e.strength[v]
	link := links.take(own)
	if e.loop != nil {
		link -= e.loop[v]
	}
	scale = float64(e.nullWeight * k)
	return own, link - float64(scale*(e.totalOf(own)-k)), scale
}

// byModularity picks the neighbouring community of the highest score. Of equal
// scores, staying wins, and then the first in the row.
func (e *Engine) byModularity(links *Sums, v int32) Move {
	own, stay, scale := e.Staying(links, v)
	margin := e.Margin(v)
	best, toBeat := own, stay+margin
	communities, slots, sums := links.Entries()
	for i, slot := range slots {
		link := sums[slot]
		sums[slot] = 0
		if link > toBeat { // A score is never above the link.
			score := link - float64(scale*e.totalOf(communities[i]))
			if score > toBeat {
				best, toBeat = communities[i], score+margin
			}
		}
	}
	if e.mayGoAlone && toBeat < 0 {
		best, toBeat = Alone, margin
	}
	return Move{Node: v, From: own, To: best, Gain: toBeat - margin - stay}
}

// Margin is the least difference between two scores of v that counts.
func (e *Engine) Margin(v int32) float64 { return e.marginAt(e.strength[v]) }

func (e *Engine) marginAt(strength float64) float64 { return float64(e.tolerance * strength) }
