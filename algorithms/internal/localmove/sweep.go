package localmove

import "math"

// These decide when a level that is not swept exhaustively ends.
const (
	// leastYield is the share of the run's whole change in the objective that is
	// still worth a pass over the edges of the input. A sweep that reads a hundredth
	// of them need bring only a hundredth of that. So a level goes on while a few
	// nodes find good moves, and ends when many find poor ones.
	leastYield = 1e-4
	// slowAfterPasses is how often partial sweeps in a row read the edges of a level
	// before its search counts as slow. The strengths of the communities then drift
	// enough to move nodes that no neighbour has marked. So from there on, all nodes
	// are due after each quarter of a pass, and only such a sweep can end the level.
	slowAfterPasses = 5
	// mostPasses ends a level whose borders only creep, as on a path with rising
	// weights. The next level moves them faster. Faint communities take about 40.
	mostPasses = 100
)

// progress sums up a sweep.
type progress struct {
	visits, moves int
	dropped       int // moves that a batch proposed and could not make
	entries       int // those that the visits read
	gain          float64
	change        float64 // the sum of the gains without their signs
}

// moveNodes sweeps the current level until it is done, and reports whether that
// raised the objective.
func (e *Engine) moveNodes() (gained bool, err error) {
	e.plan()
	e.entriesRead = 0
	s := &e.schedule
	var gain, change float64
	sinceComplete := 0 // the entries read since the last sweep of all nodes
	slow := false
	for {
		p, err := e.sweep()
		if err != nil {
			return false, err
		}
		gain += p.gain
		change += p.change
		e.wholeChange += p.change
		e.entriesRead += p.entries
		sinceComplete += p.entries
		if s.allDue {
			sinceComplete = 0
		}
		done := p.moves == 0 || (s.style != exhaustive && e.yieldsLittle(p))
		slow = slow || sinceComplete > slowAfterPasses*len(e.Targets)
		creeping := s.style != exhaustive && e.entriesRead > mostPasses*len(e.Targets)
		if (done && (s.allDue || !slow)) || creeping {
			// A rule gives up on a node when the context ends.
			return gain > Tolerance*change, e.Ctx.Err()
		}
		if manyMoved := p.moves > e.nodes()/16; manyMoved && e.Rule == nil && len(e.Total) > denseLabels {
			e.compact()
		}
		s.clashing = p.dropped > p.moves
		s.allDue = done || !s.marking || (slow && sinceComplete > len(e.Targets)/4)
	}
}

// yieldsLittle reports whether a sweep changed the objective too little for its work.
func (e *Engine) yieldsLittle(p progress) bool {
	passes := float64(p.entries+len(e.schedule.blocks)) / float64(len(e.input.Targets))
	return p.change < leastYield*passes*e.wholeChange
}

// sweep visits the nodes that are due, once each.
func (e *Engine) sweep() (p progress, err error) {
	s := &e.schedule
	s.marking = s.style != exhaustive && !e.VisitAll
	for blocks := s.blocks; len(blocks) > 0; {
		if err := e.Ctx.Err(); err != nil {
			return p, err
		}
		// If most nodes move, marking costs more than visiting them all again.
		if s.allDue && p.visits >= 1024 && p.moves > p.visits/3*2 {
			s.marking = false
		}
		s.fewMove = p.moves < p.visits/3 && e.Weights == nil && e.loop == nil
		blocks = e.visitRound(blocks, &p)
	}
	for i := range e.workers {
		p.entries += e.workers[i].entries
		e.workers[i].entries = 0
	}
	return p, nil
}

// visitRound visits the next nodes that are due, and returns the blocks after them.
func (e *Engine) visitRound(blocks []int32, p *progress) (rest []int32) {
	s, w := &e.schedule, &e.workers[0]
	if s.style == exhaustive { // Each block is one node.
		count := min(prefetchNodes, len(blocks))
		e.visitEach(blocks[:count], p)
		return blocks[count:]
	}
	// Where neighbours have numbers close together, or the graph is nearly complete, the
	// moves of a batch spoil each other. Going node by node for a while bounds that waste.
	if s.style == batched && !s.clashing && p.dropped <= p.visits/visitsPerDrop {
		sets, rest := e.nextRound(blocks, e.nodes()/batchesPerSweep+1)
		e.visitBatch(sets, p)
		return rest
	}
	sets, rest := e.nextRound(blocks, prefetchNodes)
	nodes := w.list(sets)
	w.prefetched += e.prefetch(nodes)
	e.visitEach(nodes, p)
	return rest
}

func (e *Engine) visitEach(nodes []int32, p *progress) {
	p.visits += len(nodes)
	for _, v := range nodes {
		e.visit(v, p)
	}
}

// visit decides and makes the move of v.
func (e *Engine) visit(v int32, p *progress) {
	w := &e.workers[0]
	targets, weights := e.row(v)
	communities := lookUp(w.labels, targets, e.Community)
	m := e.decide(w, v, communities, weights)
	if m.To == Alone {
		m.To = e.emptyCommunityOr(m.From)
	}
	if m.To != m.From {
		if e.schedule.marking {
			w.markNeighbours(m, targets, communities)
		}
		e.apply(m, e.strength[v], p)
	}
}

// apply makes the move of a node of strength k, and counts it.
func (e *Engine) apply(m Move, k float64, p *progress) {
	if e.Rule != nil {
		e.Rule.Moved(e, m)
	}
	e.addToTotal(m.From, -k)
	e.addToTotal(m.To, k)
	e.Community[m.Node] = m.To
	p.moves++
	p.gain += m.Gain
	p.change += math.Abs(m.Gain)
}
