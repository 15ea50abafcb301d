package sac1

import (
	"context"
	"slices"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/similarity"
)

// The most nodes whose similarities are stored. Those of feature vectors cost far
// more to compute again.
const (
	matrixNodes        = 2048 // 32 MB
	featureMatrixNodes = 5792 // 256 MB
)

// pairs gives the similarity of two nodes of a level as the sum over their
// points, for a measure that is no dot product.
type pairs struct {
	ctx       context.Context
	comparers []*similarity.Comparer // by worker
	points    localmove.Groups       // of each node
	matrix    []float64              // nil on a large level
}

// newPairs makes a level in which owner gives the node of each point. Finer is
// the level whose nodes the groups merge, or nil.
func newPairs(ctx context.Context, workers int, space *similarity.Space, owner []int32, finer *pairs, groups *localmove.Groups) *pairs {
	p := &pairs{ctx: ctx, comparers: make([]*similarity.Comparer, workers)}
	for i := range p.comparers {
		p.comparers[i] = space.Comparer()
	}
	// Nodes are numbered in the order of their first points, as Gather does it.
	p.points.Gather(slices.Clone(owner), len(owner))
	n := p.points.Len()
	if n > featureMatrixNodes || (n > matrixNodes && !space.HasFeatures()) {
		return p
	}
	matrix := make([]float64, n*n)
	for u := range int32(n) {
		for v := range u {
			var sum float64
			if finer == nil || finer.matrix == nil {
				sum = p.between(0, u, v)
			} else {
				for _, i := range groups.Of(u) {
					for _, j := range groups.Of(v) {
						sum += finer.between(0, i, j)
					}
				}
			}
			matrix[int(u)*n+int(v)], matrix[int(v)*n+int(u)] = sum, sum
		}
	}
	p.matrix = matrix
	return p
}

// between returns the similarity of two different nodes, or nonsense once the
// context has ended.
func (p *pairs) between(worker int, u, v int32) (sum float64) {
	if p.matrix != nil {
		return p.matrix[int(u)*p.points.Len()+int(v)]
	}
	for _, i := range p.points.Of(u) {
		if p.ctx.Err() != nil {
			break
		}
		for _, j := range p.points.Of(v) {
			sum += p.comparers[worker].At(i, j)
		}
	}
	return sum
}
