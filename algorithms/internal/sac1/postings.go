package sac1

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

// postings lists the nodes that have each dimension. Walking the lists of a
// node's dimensions finds all that are similar to it, which is cheap if few
// nodes have each.
type postings struct {
	vectors *matrix.Sparse
	lists   matrix.Sparse // a row for each dimension
	lengths []int         // of those rows
	// similar keeps the result of every walk, if there is room. A row may name a
	// node more than once, and never names its own.
	similar matrix.Sparse
}

// walker is the scratch space of walks over the postings.
type walker struct {
	*postings
	reached    localmove.Sums
	nodes      []int32
	weights    []float64
	prefetched int32 // stored so that the compiler keeps the loads of prefetch
}

// keptEntries is the most entries of walks that are kept: 200 MB.
const keptEntries = 1 << 24

// measure finds the length of each list, without writing the lists.
func (p *postings) measure(x *matrix.Sparse) {
	p.vectors, p.lists, p.similar = x, matrix.Sparse{}, matrix.Sparse{}
	p.lengths = x.ColumnCounts()
}

// length returns the total length of the lists of the dimensions of v.
func (p *postings) length(v int32) (total int) {
	indices, _ := p.vectors.Row(v)
	for _, d := range indices {
		total += p.lengths[d]
	}
	return total
}

// fill writes the lists that have been measured.
func (p *postings) fill() { p.lists = *p.vectors.Transpose() }

// reserve makes room for walks over the lists that have been filled.
func (w *walker) reserve() {
	n := w.vectors.Rows()
	w.reached.Reserve(n, n)
	w.nodes, w.weights = array.Resize(w.nodes, n), array.Resize(w.weights, n)
}

// keepWalks stores the walk from every node, if so many entries fit. It gives up
// when the context ends.
func (w *walker) keepWalks(ctx context.Context, entries int) {
	if entries > keptEntries {
		return
	}
	x, n := w.vectors, w.vectors.Rows()
	all := matrix.NewSparse(n, n, entries)
	for v := range n {
		if ctx.Err() != nil {
			return
		}
		if v%16 == 0 {
			w.prefetch(x.Indices[x.Offsets[v]:x.Offsets[min(v+16, n)]])
		}
		nodes, weights := w.walk(int32(v))
		all.Indices, all.Values = append(all.Indices, nodes...), append(all.Values, weights...)
		all.EndRow()
	}
	w.similar = *all
}

// prefetch fetches the start of some lists, with their cache misses overlapping.
func (w *walker) prefetch(dimensions []int32) {
	var prefetched int32
	for _, d := range dimensions {
		first := w.lists.Offsets[d]
		prefetched += w.lists.Indices[first] + int32(w.lists.Values[first])
	}
	w.prefetched = prefetched
}

// walk returns the other nodes that share a dimension with v, and the products.
func (w *walker) walk(v int32) (nodes []int32, weights []float64) {
	indices, values := w.vectors.Row(v)
	nodes, weights, kept := w.nodes, w.weights, 0
	if w.length(v) <= len(nodes) {
		for i, d := range indices {
			holders, theirs := w.lists.Row(d)
			for j, u := range holders {
				nodes[kept], weights[kept] = u, values[i]*theirs[j]
				kept += array.Bit(u != v)
			}
		}
		return nodes[:kept], weights[:kept]
	}
	// Nodes repeat, so their products are summed first.
	clear(weights)
	w.lists.AddRows(indices, values, weights)
	weights[v] = 0
	for u, weight := range weights {
		nodes[kept], weights[kept] = int32(u), weight
		kept += array.Bit(weight > 0)
	}
	return nodes[:kept], weights[:kept]
}

// byCommunity returns S(v,c) for each community for which it is not zero. The caller
// must empty the table.
func (w *walker) byCommunity(v int32, community []int32) *localmove.Sums {
	var nodes []int32
	var weights []float64
	if w.similar.Offsets != nil {
		nodes, weights = w.similar.Row(v)
	} else {
		nodes, weights = w.walk(v)
	}
	labels := w.nodes[:len(nodes)]
	for i, u := range nodes {
		labels[i] = community[u]
	}
	w.reached.Open(len(labels))
	w.reached.Add(labels, weights)
	return &w.reached
}
