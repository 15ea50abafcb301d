package localmove

import (
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/parallel"
)

// CSR is an undirected graph with the conventions of [graph.Graph.Adjacency]:
// each edge is in the rows of both its ends, a loop is listed once, and weights
// are positive. Rows need not be sorted.
type CSR struct {
	Offsets []int
	Targets []int32
	Weights []float64 // nil: all 1
	noLoops bool      // saves the search for them
}

// View returns the arrays of g, without a copy.
func View(g *graph.Graph) CSR {
	offsets, targets, weights := g.Adjacency()
	return CSR{offsets, targets, weights, len(targets) == 2*g.NumEdges()}
}

func (g *CSR) nodes() int { return max(len(g.Offsets)-1, 0) }

// nodesFor returns how many nodes, at least one, have about so many entries.
func (g *CSR) nodesFor(entries int) int {
	return int(max(min(int64(entries)*int64(g.nodes())/int64(len(g.Targets)+1), int64(g.nodes())), 1))
}

// Pieces sets piece[v] to the first node that v can reach through nodes with its
// own label, and returns piece.
func (g CSR) Pieces(labels, piece []int32) []int32 {
	for v := range piece {
		piece[v] = Nobody
	}
	var stack []int32
	for root := range int32(len(piece)) {
		if piece[root] == Nobody {
			piece[root], stack = root, append(stack, root)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, u := range g.Targets[g.Offsets[v]:g.Offsets[v+1]] {
				if piece[u] == Nobody && labels[u] == labels[root] {
					piece[u], stack = root, append(stack, u)
				}
			}
		}
	}
	return piece
}

// level is one graph of the hierarchy. Only the input has loops in its rows:
// later levels keep the weight inside a node in its strength alone.
type level struct {
	CSR
	strength   []float64
	loop       []float64 // the weight of each node's loop; nil if there is none
	ones       []float64 // the weights of any row, if Weights is nil
	LongestRow int
}

// newLevel measures the input graph.
func newLevel(g CSR, pool *parallel.Pool) level {
	n := g.nodes()
	l := level{CSR: g, strength: make([]float64, n)}
	for v := range n {
		l.LongestRow = max(l.LongestRow, g.Offsets[v+1]-g.Offsets[v])
	}
	if g.Weights == nil {
		l.ones = slices.Repeat([]float64{1}, l.LongestRow)
	}
	const chunk = 1 << 14
	hasLoop := make([]bool, (n+chunk-1)/chunk)
	pool.Each(len(hasLoop), func(_, i int) {
		for v := int32(i * chunk); int(v) < min((i+1)*chunk, n); v++ {
			targets, weights := l.row(v)
			k := float64(len(targets))
			if g.Weights != nil {
				k = array.Sum(weights)
			}
			l.strength[v] = k
			if !g.noLoops && slices.Contains(targets, v) {
				hasLoop[i] = true
			}
		}
	})
	if slices.Contains(hasLoop, true) {
		l.loop = make([]float64, n)
		for v := range int32(n) {
			targets, weights := l.row(v)
			if i := slices.Index(targets, v); i >= 0 {
				l.loop[v] = weights[i]
				l.strength[v] += weights[i]
			}
		}
	}
	return l
}

// row returns the neighbours of v and the weights of the edges to them.
func (l *level) row(v int32) ([]int32, []float64) {
	lo, hi := l.Offsets[v], l.Offsets[v+1]
	if l.Weights == nil {
		return l.Targets[lo:hi], l.ones[:hi-lo]
	}
	return l.Targets[lo:hi], l.Weights[lo:hi]
}

// prefetch reads both ends of each node's row. These loads do not wait for each
// other, so their cache misses overlap. The result means nothing, but the
// caller must store it, or the compiler would drop the loads.
//
//go:noinline
func (l *level) prefetch(nodes []int32) (sum int32) {
	offsets, targets := l.Offsets, l.Targets
	last := len(targets) - 1
	if last < 0 {
		return 0
	}
	for _, v := range nodes {
		sum += int32(offsets[v])
	}
	for _, v := range nodes {
		sum += targets[min(offsets[v], last)] + targets[max(offsets[v+1]-1, 0)]
	}
	return sum
}
