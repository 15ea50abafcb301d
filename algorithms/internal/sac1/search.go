package sac1

import (
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
)

// searcher is the rule with the scratch space of one worker.
type searcher struct {
	*rule
	worker     int
	candidates []candidate
	focus      focus
	walker     walker
	_          [64]byte // keeps workers off each other's cache lines
}

// search is the state of the choice of SAC1 for one node.
type search struct {
	nodeSummary
	node, own, best int32   // best is the community that leads so far
	scale, centre   float64 // what a unit of K, and of s_c, costs
	margin          float64 // the least difference between two scores that counts
	stay            float64 // the score of the node's own community
	toBeat          float64 // the score to beat
	floor           float64 // some community is known to score this much
}

// candidate is a neighbouring community, with the least and the most it can score.
type candidate struct {
	community   int32
	least, most float64
}

// offer makes c the best community if its score is high enough.
func (s *search) offer(c int32, score float64) {
	if score > s.toBeat {
		s.best, s.toBeat = c, score+s.margin
	}
}

// addToStay adds to the score of staying, before any offer is made.
func (s *search) addToStay(score float64) {
	s.stay += score
	s.toBeat = s.stay + s.margin
	s.floor = max(s.floor, s.toBeat)
}

func (r *rule) Choose(e *localmove.Engine, worker int, links *localmove.Sums, v int32) localmove.Move {
	own, stay, scale := e.Staying(links, v)
	s := search{nodeSummary: r.nodes[v], node: v, own: own, best: own, scale: scale}
	s.centre = r.beta * r.centring * s.rowSum
	s.margin = float64(r.alpha*e.Margin(v)) + float64(localmove.Tolerance*r.beta*s.rowSum)
	s.stay = float64(r.alpha * stay)
	if s.centre != 0 {
		s.stay -= float64(s.centre * (r.communities[own].rowSum - s.rowSum))
	}
	s.toBeat = s.stay + s.margin
	s.floor = s.toBeat
	if r.strategy == byPostings {
		r.searchers[worker].searchPostings(e, &s, links)
	} else {
		r.searchers[worker].searchCommunities(e, &s, links)
	}
	return localmove.Move{Node: v, From: own, To: s.best, Gain: s.toBeat - s.margin - s.stay}
}

// scoreWithoutS is the score of c, leaving out β·S.
func (r *searcher) scoreWithoutS(e *localmove.Engine, s *search, c int32, link float64) float64 {
	score := float64(r.alpha * (link - float64(s.scale*e.Total[c])))
	if s.centre != 0 {
		score -= float64(s.centre * r.communities[c].rowSum)
	}
	return score
}

// searchPostings gets S for all communities at once.
func (r *searcher) searchPostings(e *localmove.Engine, s *search, links *localmove.Sums) {
	reached := r.walker.byCommunity(s.node, e.Community)
	s.addToStay(float64(r.beta * reached.Of(s.own)))
	for i := range links.Len() {
		c, link := links.Pop(i)
		fromS := float64(r.beta * reached.Of(c))
		if float64(r.alpha*link)+fromS > s.toBeat && c != s.own {
			s.offer(c, r.scoreWithoutS(e, s, c, link)+fromS)
		}
	}
	r.offerReached(e, s, reached)
	if !r.Neighbours && s.toBeat < 0 {
		for _, c := range r.nonEmpty {
			if c != s.own {
				s.offer(c, r.scoreWithoutS(e, s, c, 0))
			}
		}
	}
}

// offerReached empties a table of S. If all communities are candidates, it offers
// those in the table as if they had no edge to the node. That understates the
// score of one that has, which does no harm. Any other scores 0 at best.
func (r *searcher) offerReached(e *localmove.Engine, s *search, reached *localmove.Sums) {
	for i := range reached.Len() {
		c, total := reached.Pop(i)
		if !r.Neighbours && c != s.own && float64(r.beta*total) > s.toBeat {
			s.offer(c, r.scoreWithoutS(e, s, c, 0)+float64(r.beta*total))
		}
	}
}

// searchCommunities computes S for one community at a time, and only for those
// that could win with the most that S can be.
func (r *searcher) searchCommunities(e *localmove.Engine, s *search, links *localmove.Sums) {
	mostFromS := r.ceiling(s, r.largest)
	candidates := r.shortlist(e, s, links, mostFromS)
	if len(candidates) == 0 && (r.Neighbours || mostFromS <= s.toBeat) {
		return
	}
	if r.strategy == byVectorSums {
		r.focus.on(s.node)
	}
	if r.communities[s.own].size > 1 {
		s.addToStay(float64(r.beta * (r.similarity(s.node, s.own) - s.square)))
	}
	r.offerCandidates(s, candidates)
	if r.Neighbours || mostFromS <= s.toBeat || e.Ctx.Err() != nil {
		return
	}
	if r.strategy == byVectorSums && s.toBeat >= 0 && s.postingsLength < len(r.nonEmpty)*len(r.focus.indices) {
		r.offerReached(e, s, r.walker.byCommunity(s.node, e.Community))
		return
	}
	for _, c := range r.nonEmpty {
		if most := r.most(s, c); most > s.toBeat && c != s.own {
			if base := r.scoreWithoutS(e, s, c, 0); base+most > s.toBeat {
				s.offer(c, base+float64(r.beta*r.similarity(s.node, c)))
			}
		}
	}
}

// shortlist empties the links, and returns the communities that could win if S
// added as much as mostFromS.
func (r *searcher) shortlist(e *localmove.Engine, s *search, links *localmove.Sums, mostFromS float64) []candidate {
	r.candidates = array.Resize(r.candidates, e.LongestRow)
	candidates := r.candidates[:0]
	for i := range links.Len() {
		c, link := links.Pop(i)
		if float64(r.alpha*link)+mostFromS < s.floor || c == s.own {
			continue
		}
		// S is never negative, so the winner scores at least this.
		least := r.scoreWithoutS(e, s, c, link)
		candidates = append(candidates, candidate{c, least, least + mostFromS})
		if least-s.margin > s.floor {
			s.floor = least - s.margin
		}
	}
	return candidates
}

// offerCandidates offers the candidates that still have a chance.
func (r *searcher) offerCandidates(s *search, candidates []candidate) {
	kept := 0
	for _, candidate := range candidates {
		candidates[kept] = candidate
		kept += array.Bit(candidate.most >= s.floor)
	}
	if kept == 0 {
		return
	}
	candidates = candidates[:kept]
	if r.strategy == byVectorSums {
		r.focus.prefetch(candidates)
	}
	likeliest := &candidates[0]
	for i := range candidates {
		candidate := &candidates[i]
		candidate.most = candidate.least + r.most(s, candidate.community)
		if candidate.most > likeliest.most {
			likeliest = candidate
		}
	}
	// The exact score of the likeliest rules out most of the others.
	r.makeExact(s, likeliest)
	for i := range candidates {
		if r.makeExact(s, &candidates[i]) {
			s.offer(candidates[i].community, candidates[i].least)
		}
	}
}

// makeExact computes the score of a candidate, or returns false if it cannot win.
func (r *searcher) makeExact(s *search, candidate *candidate) bool {
	if candidate.most < s.floor || candidate.most <= s.toBeat {
		return false
	}
	if candidate.most > candidate.least {
		candidate.least += float64(r.beta * r.similarity(s.node, candidate.community))
		candidate.most = candidate.least
		s.floor = max(s.floor, candidate.least-s.margin)
	}
	return true
}

// similarity returns S(v,c). For the node's own community it includes the square.
func (r *searcher) similarity(v, c int32) (total float64) {
	if r.strategy == byVectorSums {
		return r.focus.dot(c)
	}
	for u := r.members.First[c]; u != localmove.Nobody; u = r.members.Next(u) {
		if u != v {
			total += r.pairs.between(r.worker, v, u)
		}
	}
	return total
}

// ceiling is the most that S adds to the score of a community, given its largest
// coordinate or its number of points.
func (r *searcher) ceiling(s *search, largest float64) float64 {
	return float64(r.beta * min(s.weight*largest, s.rowSum))
}

// most is the most that S adds to the score of c.
func (r *searcher) most(s *search, c int32) float64 {
	if r.strategy == byVectorSums {
		return float64(r.beta * r.focus.bound(c))
	}
	return r.ceiling(s, r.communities[c].weight)
}
