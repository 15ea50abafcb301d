package sac1

import (
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/similarity"
)

// rule picks the moves of SAC1. With S(v,c) the similarity of v to the members
// of c other than itself, and s_c the sum of their s_i, the score of c is
//
//	α·(w(v,c) − γ·k·K/2m) + β·(S(v,c) − centring·s_v·s_c),
//
// where β is (1−α)·2m/Z.
type rule struct {
	Settings
	alpha, beta, centring float64
	space                 *similarity.Space // of the input nodes

	nodes       []nodeSummary
	communities []communitySummary
	nonEmpty    []int32    // the communities that have members, if all are candidates
	largest     float64    // at least the largest coordinate, or else the weight, of any community
	searchers   []searcher // by worker

	strategy   strategy
	vectors    matrix.Sparse // of the nodes of this level, in any order within a row
	vectorSums vectorSums
	postings   postings
	pairs      *pairs
	members    localmove.MemberLists
}

// strategy is how a level computes S. All are exact.
type strategy int

const (
	byVectorSums strategy = iota // a dot product with the sum of the community
	byPostings                   // a walk over the nodes that share a dimension
	byPairs                      // a sum over the members, for a measure that is no dot product
)

// fewCells is the number of nodes times dimensions up to which byVectorSums is
// always the quicker strategy. Tests lower it.
var fewCells = 1 << 18

// nodeSummary bounds S(v,c). That is at most rowSum, and at most weight times the
// largest coordinate of c, or under byPairs times its weight.
type nodeSummary struct {
	rowSum         float64 // s_v
	weight         float64 // the sum of its coordinates, or under byPairs its number of points
	square         float64 // its dot product with itself
	postingsLength int     // the total length of the postings of its dimensions
}

// communitySummary sums over the members of a community.
type communitySummary struct {
	rowSum, weight float64
	size           int32
	at             int32 // the index in nonEmpty
}

// setPoints starts a level whose nodes are the points of a space, with given s_i.
func (r *rule) setPoints(e *localmove.Engine, space *similarity.Space, rowSums []float64) {
	if r.searchers == nil {
		r.searchers = make([]searcher, e.Workers())
		for i := range r.searchers {
			r.searchers[i] = searcher{rule: r, worker: i, focus: focus{vectorSums: &r.vectorSums}, walker: walker{postings: &r.postings}}
		}
	}
	r.beta, r.centring = 1-r.alpha, 0
	if e.Volume > 0 {
		r.beta *= e.Volume
	}
	if z := array.Sum(rowSums); z > 0 && r.Normalise != Raw {
		r.beta /= z
		if r.Normalise == Centred {
			r.centring = 1 / z
		}
	}
	if space.Factors() {
		r.vectors = *space.Vectors()
	} else {
		r.pairs = newPairs(e.Ctx, e.Workers(), space, array.Identity(make([]int32, space.Len())), nil, nil)
	}
	r.summarise(e, rowSums)
}

func (r *rule) Merge(e *localmove.Engine, groups *localmove.Groups) error {
	if r.Centroids {
		space := r.space.Centroids(e.Labels, groups.Len())
		rowSums, err := space.RowSums(e.Ctx)
		if err == nil {
			r.setPoints(e, space, rowSums)
		}
		return err
	}
	rowSums := make([]float64, groups.Len())
	for v, c := range e.Community {
		rowSums[c] += r.nodes[v].rowSum
	}
	if r.pairs == nil {
		r.vectors = sumVectors(&r.vectors, groups)
	} else {
		r.pairs = newPairs(e.Ctx, e.Workers(), r.space, e.Labels, r.pairs, groups)
	}
	r.summarise(e, rowSums)
	return nil
}

// summarise describes the nodes of a new level, and picks its strategy.
func (r *rule) summarise(e *localmove.Engine, rowSums []float64) {
	n := len(rowSums)
	r.nodes = array.Resize(r.nodes, n)
	if r.pairs != nil {
		// Neither Jaccard nor the Euclidean measure exceeds 1.
		for v, rowSum := range rowSums {
			r.nodes[v] = nodeSummary{rowSum: rowSum, weight: float64(len(r.pairs.points.Of(int32(v))))}
		}
		r.strategy = byPairs
		return
	}
	r.postings.measure(&r.vectors)
	var postingsCost, vectorSumsCost, walkEntries int
	for v, rowSum := range rowSums {
		node := nodeSummary{rowSum: rowSum, postingsLength: r.postings.length(int32(v))}
		_, values := r.vectors.Row(int32(v))
		for _, x := range values {
			node.weight += x
			node.square += float64(x * x)
		}
		r.nodes[v] = node
		walkEntries += min(node.postingsLength, n)
		postingsCost += node.postingsLength/4 + min(node.postingsLength, n)
		vectorSumsCost += len(values) * (e.Offsets[v+1] - e.Offsets[v] + 1)
	}
	r.strategy = byVectorSums
	if e.FillsBatches() {
		postingsCost *= 4 // Postings give up the batches, which are worth this much.
	}
	// Feature vectors overlap so widely that the bounds rule out few communities. If
	// all are candidates, it is quicker to find each pair's similarity once and keep it.
	keepAll := r.space.HasFeatures() && !r.Neighbours && walkEntries <= keptEntries
	if (postingsCost <= vectorSumsCost || keepAll) && n*r.vectors.Cols > fewCells {
		r.strategy = byPostings
	}
	if r.strategy == byPostings || !r.Neighbours {
		r.postings.fill()
		for i := range r.searchers {
			r.searchers[i].walker.reserve()
		}
	}
	if r.strategy == byPostings {
		r.searchers[0].walker.keepWalks(e.Ctx, walkEntries)
	}
}

func (r *rule) Reset(e *localmove.Engine) {
	// Under byPostings, checking a move would cost as much as choosing it.
	e.NoBatches = r.strategy == byPostings
	n := len(r.nodes)
	r.communities = array.Resize(r.communities, n)
	r.nonEmpty = array.Identity(array.Resize(r.nonEmpty, n))
	switch r.strategy {
	case byVectorSums:
		r.vectorSums.reset(e, &r.vectors)
		for i := range r.searchers {
			f := &r.searchers[i].focus
			f.dense = array.Resize(f.dense, f.dims+1)
		}
	case byPairs:
		r.members.Reset(n)
	}
	r.largest = 0
	for v, node := range r.nodes {
		r.communities[v] = communitySummary{rowSum: node.rowSum, weight: node.weight, size: 1, at: int32(v)}
		r.updateLargest(int32(v))
	}
}

// updateLargest must follow any growth of community c.
func (r *rule) updateLargest(c int32) {
	if r.strategy == byVectorSums {
		r.largest = max(r.largest, float64(r.vectorSums.sums[c].largest))
	} else {
		r.largest = max(r.largest, r.communities[c].weight)
	}
}

func (*rule) MayMoveAtALoss(*localmove.Engine, int32) bool { return true }

func (r *rule) Moved(_ *localmove.Engine, m localmove.Move) {
	node, from, to := &r.nodes[m.Node], &r.communities[m.From], &r.communities[m.To]
	from.rowSum -= node.rowSum
	from.weight -= node.weight
	from.size--
	to.rowSum += node.rowSum
	to.weight += node.weight
	to.size++
	if from.size == 0 && !r.Neighbours {
		last := r.nonEmpty[len(r.nonEmpty)-1]
		r.nonEmpty[from.at] = last
		r.communities[last].at = from.at
		r.nonEmpty = r.nonEmpty[:len(r.nonEmpty)-1]
	}
	switch r.strategy {
	case byVectorSums:
		if from.size == 0 {
			r.vectorSums.release(&r.vectorSums.sums[m.From])
		} else {
			r.vectorSums.leave(m.Node, m.From)
		}
		r.vectorSums.join(m.Node, m.To)
	case byPairs:
		r.members.Move(m)
	}
	r.updateLargest(m.To)
}
