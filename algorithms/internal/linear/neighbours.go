package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/parallel"
	"github.com/commbench/commbench/internal/rng"
)

const (
	// sampleSize is the most points whose nearest neighbours are clustered.
	sampleSize          = 10_000
	neighbourResolution = 0.5
)

// clusterNeighbours runs Leiden on the graph that links each row of e to its ⌊√n⌋
// nearest. If there are more rows than limit, it clusters a sample of that size,
// and gives each other row the commonest community of its nearest in the sample.
func clusterNeighbours(run matrix.Runner, e matrix.Dense, limit int, seed uint64) ([]int32, error) {
	labels := make([]int32, e.Rows)
	if e.Cols == 0 { // All rows are the same.
		return labels, run.Ctx.Err()
	}
	order := rng.New(seed).Perm(e.Rows)
	sample, others := order[:min(limit, e.Rows)], order[min(limit, e.Rows):]
	slices.Sort(sample)
	search := newNeighbourSearch(e, sample)
	links := search.graph(run)
	if run.Stopped() {
		return nil, run.Ctx.Err()
	}
	found, err := localmove.Leiden(run.Ctx, links, localmove.Options{Resolution: neighbourResolution, Seed: seed, Threads: run.Threads}, 2)
	if err != nil {
		return nil, err
	}
	for at, i := range sample {
		labels[i] = found[at]
	}
	communities := slices.Max(found) + 1
	search.each(run, others, func(at int, nearest []neighbour) {
		votes := make([]float64, communities)
		for _, u := range nearest {
			votes[found[u.at]]++
		}
		labels[others[at]] = int32(floats.MaxIdx(votes))
	})
	return labels, run.Ctx.Err()
}

// neighbourSearch finds the rows of a sample that have the greatest dot product with a row.
type neighbourSearch struct {
	e      matrix.Dense
	sample []int
	count  int
	// blocks hold the sample as columns, a few at a time, so that each fits in the cache.
	blocks []matrix.Dense
}

// neighbour is a row of the sample, by its place there.
type neighbour struct {
	at  int32
	dot float64
}

func newNeighbourSearch(e matrix.Dense, sample []int) neighbourSearch {
	s := neighbourSearch{e: e, sample: sample, count: min(len(sample)-1, int(math.Sqrt(float64(len(sample)))))}
	for rows := range slices.Chunk(sample, 96) {
		columns := make([][]float64, len(rows))
		for j, i := range rows {
			columns[j] = e.Row(i)
		}
		s.blocks = append(s.blocks, matrix.FromColumns(e.Cols, columns))
	}
	return s
}

// each calls use with the nearest of each of the rows, other than itself, in no order.
func (s neighbourSearch) each(run matrix.Runner, rows []int, use func(at int, nearest []neighbour)) {
	const together = 16 // rows meet a block while it is in the cache
	alone := matrix.Runner{Ctx: run.Ctx, Threads: 1}
	groups := (len(rows) + together - 1) / together
	_ = parallel.For(run.Ctx, run.Threads, groups, func(_, group int) { // The error is that of ctx.
		members := rows[group*together : min(len(rows), (group+1)*together)]
		queries, heaps := matrix.New(len(members), s.e.Cols), make([][]neighbour, len(members))
		for q, i := range members {
			copy(queries.Row(q), s.e.Row(i))
			heaps[q] = slices.Repeat([]neighbour{{dot: math.Inf(-1)}}, s.count)
		}
		dots, first := matrix.NewPadded(len(members), s.blocks[0].Cols), 0
		for _, block := range s.blocks {
			dots.Cols, dots.Stride = block.Cols, block.Stride
			alone.MulTo(queries, block, dots)
			for q, heap := range heaps {
				for j, dot := range dots.Row(q) {
					if dot > heap[0].dot && s.sample[first+j] != members[q] {
						replaceFarthest(heap, neighbour{int32(first + j), dot})
					}
				}
			}
			first += block.Cols
		}
		for q, heap := range heaps {
			use(group*together+q, heap)
		}
	})
}

// replaceFarthest puts u in place of the top of a heap. Of equally far neighbours,
// the later counts as farther.
func replaceFarthest(heap []neighbour, u neighbour) {
	farther := func(a, b neighbour) bool { return a.dot < b.dot || (a.dot == b.dot && a.at > b.at) }
	at := 0
	for child := 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) {
			child += array.Bit(farther(heap[child+1], heap[child]))
		}
		if !farther(heap[child], u) {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = u
}

// graph links each row of the sample to its nearest, with weight 2 if that is mutual.
func (s neighbourSearch) graph(run matrix.Runner) localmove.CSR {
	n := len(s.sample)
	picks := &matrix.Sparse{Cols: n, Offsets: make([]int, n+1), Indices: make([]int32, n*s.count), Values: slices.Repeat([]float64{1}, n*s.count)}
	for at := range picks.Offsets {
		picks.Offsets[at] = at * s.count
	}
	s.each(run, s.sample, func(at int, nearest []neighbour) {
		for p, u := range nearest {
			picks.Indices[at*s.count+p] = u.at
		}
	})
	pickedBy, links := picks.Transpose(), localmove.CSR{Offsets: make([]int, n+1)}
	var sums localmove.Sums
	sums.Reserve(n, n)
	for at := range int32(n) {
		sums.Open(n)
		sums.Add(pickedBy.Row(at))
		sums.Add(picks.Row(at))
		links.Offsets[at+1] = links.Offsets[at] + sums.AppendRow(&links, localmove.Nobody)
	}
	return links
}
