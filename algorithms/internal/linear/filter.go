package linear

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

// panelWidth is the number of columns that the filter smooths at a time. Their
// sums stay in registers, and a row of them fills one line of the cache.
const panelWidth = 8

const (
	// cachedRows is the height up to which a panel, at 1 MiB, stays in the cache.
	cachedRows = 1 << 14
	// batchRows is the number of rows whose neighbours are fetched together.
	batchRows = 32
)

// panel is a few columns of a matrix, with the rows in the order of a filter.
type panel [][panelWidth]float64

// filter is the matrix R⁻¹·(I + S), where S = D^-½·B·D^-½, B = A + I, D has the row
// sums of B, and R is diagonal.
//
// It is held as D^½·P·D^-½, with P = R⁻¹·(I + D⁻¹·B). A power needs the outer
// factors only once, and P adds up a node's neighbours without multiplying each.
type filter struct {
	// nodes gives the node of each row. They are sorted by their number of
	// neighbours, which lets the processor predict where each row ends.
	nodes []int32
	// adjacency is A in that order. It has no values if the graph has no weights.
	adjacency matrix.Sparse
	factors   []rowFactors
	// roots and divisors are the diagonals of D^½ and R.
	roots, divisors []float64
}

// rowFactors give a row of P·z as all·(own·z + A·z).
type rowFactors struct{ own, all float64 }

// halvingFilter returns (I + S)/2.
func halvingFilter(g *graph.Graph) *filter {
	f := newFilter(g, true)
	for i := range f.nodes {
		f.divideRow(i, 2)
	}
	return f
}

// averagingFilter returns I + S with each row divided by its sum.
func averagingFilter(g *graph.Graph) *filter { return newFilter(g, true).withRowSumsOne() }

// walkFilter returns S, from A without its loops, with each row divided by its sum.
func walkFilter(g *graph.Graph) *filter {
	f := newFilter(g, false)
	for i := range f.factors {
		f.factors[i].own = 1 // This leaves out the I of I + S.
	}
	return f.withRowSumsOne()
}

func (f *filter) withRowSumsOne() *filter {
	z, sums := make(panel, len(f.nodes)), make(panel, len(f.nodes))
	for i, root := range f.roots {
		z[i][0] = 1 / root
	}
	f.step(0, len(z), z, sums)
	for i, root := range f.roots {
		f.divideRow(i, root*sums[i][0])
	}
	return f
}

// newFilter returns I + S.
func newFilter(g *graph.Graph, keepLoops bool) *filter {
	n := g.NumNodes()
	offsets, targets, weights := g.Adjacency()
	f := &filter{
		nodes: array.Identity(make([]int32, n)), adjacency: matrix.Sparse{Cols: n, Offsets: make([]int, 1, n+1), Indices: make([]int32, 0, len(targets))},
		factors: make([]rowFactors, n), roots: make([]float64, n), divisors: make([]float64, n),
	}
	slices.SortFunc(f.nodes, func(u, v int32) int {
		return cmp.Or(cmp.Compare(offsets[u+1]-offsets[u], offsets[v+1]-offsets[v]), cmp.Compare(u, v))
	})
	rowOf := make([]int32, n)
	for i, v := range f.nodes {
		rowOf[v] = int32(i)
	}
	a := &f.adjacency
	for i, v := range f.nodes {
		for p := offsets[v]; p < offsets[v+1]; p++ {
			if keepLoops || targets[p] != v {
				a.Indices = append(a.Indices, rowOf[targets[p]])
				if weights != nil {
					a.Values = append(a.Values, weights[p])
				}
			}
		}
		a.EndRow()
		degree := float64(1 + len(a.Indices) - a.Offsets[i])
		if weights != nil {
			degree = 1 + array.Sum(a.Values[a.Offsets[i]:])
		}
		f.factors[i] = rowFactors{own: degree + 1, all: 1 / degree}
		f.roots[i], f.divisors[i] = math.Sqrt(degree), 1
	}
	return f
}

func (f *filter) divideRow(i int, divisor float64) {
	f.factors[i].all /= divisor
	f.divisors[i] = divisor
}

// cost returns the number of operations of a step over all rows.
func (f *filter) cost() int { return panelWidth * (len(f.nodes) + len(f.adjacency.Indices)) }

// step sets a range of the rows of out to those of P·z.
func (f *filter) step(from, to int, z, out panel) {
	a := &f.adjacency
	for ; from < to; from += batchRows {
		end := min(to, from+batchRows)
		if len(z) > cachedRows {
			fetch(z, a.Indices[a.Offsets[from]:a.Offsets[end]])
		}
		if a.Values == nil {
			f.unweightedStep(from, end, z, out)
		} else {
			f.weightedStep(from, end, z, out)
		}
	}
}

// fetch brings some rows of z into the cache. A loop that does so little waits for
// many rows at once, where the steps would wait for a few at a time. The result
// and the directive only keep the compiler from dropping the loop.
//
//go:noinline
func fetch(z panel, rows []int32) (sum float64) {
	for _, i := range rows {
		sum += z[i][0]
	}
	return sum
}

// unweightedStep is step for a graph without weights.
func (f *filter) unweightedStep(from, to int, z, out panel) {
	indices, p, ends := f.adjacency.Indices, f.adjacency.Offsets[from], f.adjacency.Offsets[from+1:to+1]
	factors := f.factors[from:to]
	for i, end := range ends {
		factor, r := factors[i], &z[from+i]
		s0, s1, s2, s3 := factor.own*r[0], factor.own*r[1], factor.own*r[2], factor.own*r[3]
		s4, s5, s6, s7 := factor.own*r[4], factor.own*r[5], factor.own*r[6], factor.own*r[7]
		for ; p < end; p++ {
			r := &z[indices[p]]
			s0, s1, s2, s3 = s0+r[0], s1+r[1], s2+r[2], s3+r[3]
			s4, s5, s6, s7 = s4+r[4], s5+r[5], s6+r[6], s7+r[7]
		}
		r = &out[from+i]
		r[0], r[1], r[2], r[3] = s0*factor.all, s1*factor.all, s2*factor.all, s3*factor.all
		r[4], r[5], r[6], r[7] = s4*factor.all, s5*factor.all, s6*factor.all, s7*factor.all
	}
}

// weightedStep is step for a graph with weights. Each is scaled before it meets z,
// since their product could overflow.
func (f *filter) weightedStep(from, to int, z, out panel) {
	for i := from; i < to; i++ {
		factor, r := f.factors[i], &z[i]
		w := factor.own * factor.all
		s0, s1, s2, s3, s4, s5, s6, s7 := w*r[0], w*r[1], w*r[2], w*r[3], w*r[4], w*r[5], w*r[6], w*r[7]
		indices, weights := f.adjacency.Row(int32(i))
		for p, j := range indices {
			w, r := weights[p]*factor.all, &z[j]
			s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
			s4, s5, s6, s7 = s4+w*r[4], s5+w*r[5], s6+w*r[6], s7+w*r[7]
		}
		out[i] = [panelWidth]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// transposedScales returns the diagonal of R·D^½. The transpose of the filter is
// R·D^½·P·D^-½·R⁻¹.
func (f *filter) transposedScales() []float64 {
	return floats.MulTo(make([]float64, len(f.roots)), f.roots, f.divisors)
}

// load sets z to the columns of E⁻¹·y from first on, where E has the scales on its diagonal.
func (f *filter) load(z panel, y matrix.Dense, first int, scales []float64) {
	for i, v := range f.nodes {
		inverse := 1 / scales[i]
		for j, value := range y.Row(int(v))[first:min(y.Cols, first+panelWidth)] {
			z[i][j] = value * inverse
		}
	}
}

// store undoes load.
func (f *filter) store(z panel, y matrix.Dense, first int, scales []float64) {
	for i, v := range f.nodes {
		row := y.Row(int(v))[first:min(y.Cols, first+panelWidth)]
		for j := range row {
			row[j] = z[i][j] * scales[i]
		}
	}
}

// power multiplies y in place by E·P^depth·E⁻¹.
func (f *filter) power(run matrix.Runner, depth int, y matrix.Dense, scales []float64) {
	z, next := make(panel, y.Rows), make(panel, y.Rows)
	for first := 0; first < y.Cols; first += panelWidth {
		f.load(z, y, first, scales)
		for range depth {
			run.Split(y.Rows, f.cost(), func(from, to int) { f.step(from, to, z, next) })
			z, next = next, z
		}
		f.store(z, y, first, scales)
	}
}

// series sets each out[s] to Σ_t weights[s][t]·E·P^t·E⁻¹·y. All the series share one
// sequence of powers. An out may be y itself.
func (f *filter) series(run matrix.Runner, y matrix.Dense, scales []float64, weights [][]float64, out ...matrix.Dense) {
	z, next, sums, terms := make(panel, y.Rows), make(panel, y.Rows), make([]panel, len(weights)), 0
	for s := range sums {
		sums[s], terms = make(panel, y.Rows), max(terms, len(weights[s]))
	}
	for first := 0; first < y.Cols; first += panelWidth {
		f.load(z, y, first, scales)
		for t := range terms {
			run.Split(y.Rows, f.cost(), func(from, to int) {
				addTerms(from, to, sums, weights, t, z)
				if t+1 < terms {
					f.step(from, to, z, next)
				}
			})
			z, next = next, z
		}
		for s, sum := range sums {
			f.store(sum, out[s], first, scales)
			clear(sum)
		}
	}
}

// addTerms adds a range of the rows of z, which is power t, to each series that has that term.
func addTerms(from, to int, sums []panel, weights [][]float64, t int, z panel) {
	for series, sum := range sums {
		if t >= len(weights[series]) {
			continue
		}
		w := weights[series][t]
		for i := from; i < to; i++ {
			s, r := &sum[i], &z[i]
			s[0], s[1], s[2], s[3] = s[0]+w*r[0], s[1]+w*r[1], s[2]+w*r[2], s[3]+w*r[3]
			s[4], s[5], s[6], s[7] = s[4]+w*r[4], s[5]+w*r[5], s[6]+w*r[6], s[7]+w*r[7]
		}
	}
}
