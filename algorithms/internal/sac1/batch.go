package sac1

import (
	"math"

	"github.com/commbench/commbench/algorithms/internal/localmove"
)

// Cost is all that a move loses in score, other than by its links.
func (r *rule) Cost(e *localmove.Engine, worker int, m localmove.Move) float64 {
	from, to, rowSum := &r.communities[m.From], &r.communities[m.To], r.nodes[m.Node].rowSum
	if to.size == 0 {
		return math.Inf(1)
	}
	centre := float64(r.centring * rowSum * (to.rowSum - (from.rowSum - rowSum)))
	rise := r.searchers[worker].riseInSimilarity(m)
	return float64(r.alpha*e.NullModelCost(m)) + float64(r.beta*(centre-rise))
}

// riseInSimilarity returns S(v,To) − S(v,From).
func (r *searcher) riseInSimilarity(m localmove.Move) float64 {
	if r.strategy == byVectorSums {
		r.focus.on(m.Node)
	}
	rise := r.similarity(m.Node, m.To)
	if r.communities[m.From].size > 1 {
		rise -= r.similarity(m.Node, m.From) - r.nodes[m.Node].square
	}
	return rise
}

// Prefetch reads the state of the node and of both communities.
func (r *rule) Prefetch(m localmove.Move) int32 {
	sum := int32(r.nodes[m.Node].postingsLength) + r.communities[m.From].size + r.communities[m.To].size
	if r.strategy == byVectorSums {
		sum += r.vectorSums.touch(m.From) + r.vectorSums.touch(m.To)
	}
	return sum
}
