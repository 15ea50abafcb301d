package linear

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

// tie is the share by which a sum must differ from another to count as different.
// Sums that are equal in theory differ by less.
const tie = 1e-9

// points are the rows of a matrix, ready for k-means.
type points struct {
	*matrix.Sparse
	// lengths are the squared lengths of the rows.
	lengths []float64
	// noise is the squared distance up to which two points are the same.
	noise float64
}

func newPoints(x *matrix.Sparse) points {
	p := points{Sparse: x, lengths: make([]float64, x.Rows())}
	for i := range p.lengths {
		_, values := x.Row(int32(i))
		p.lengths[i] = floats.Dot(values, values)
	}
	p.noise = roundingLevel * floats.Max(p.lengths)
	return p
}

// sparsePoints returns the rows of x. If they all lie within a thousandth of their
// length of one point, it moves that to the origin: k-means is the same wherever
// the origin is, but a large offset would drown the distances in rounding.
func sparsePoints(x *matrix.Sparse) points {
	p, counts := newPoints(x), x.ColumnCounts()
	if !slices.Contains(counts, x.Rows()) {
		return p
	}
	offsets := make([]float64, x.Cols)
	indices, values := x.Row(0)
	for i, j := range indices {
		if counts[j] == x.Rows() {
			offsets[j] = values[i]
		}
	}
	moved := *x
	moved.Values = slices.Clone(x.Values)
	for i, j := range x.Indices {
		moved.Values[i] -= offsets[j]
	}
	near := newPoints(&moved)
	if floats.Max(near.lengths) >= 1e-6*floats.Max(p.lengths) {
		return p
	}
	// The rounding errors of the larger numbers remain.
	near.noise = max(near.noise, 1e-26*floats.Max(p.lengths))
	return near
}

// densePoints returns the rows of m less their mean, which would otherwise drown
// the small differences that deep smoothing leaves.
func densePoints(m matrix.Dense) points {
	centred := m
	centred.Data = slices.Clone(m.Data)
	centred.Centre()
	x := matrix.NewSparse(m.Rows, m.Cols, m.Rows*m.Cols)
	for i := range m.Rows {
		for j, value := range centred.Row(i) {
			x.Add(int32(j), value)
		}
		x.EndRow()
	}
	p := newPoints(x)
	// Centring does not remove the rounding errors of the larger numbers.
	rounding := 1e-10 * largestSize(m.Data)
	p.noise = max(p.noise, rounding*rounding)
	return p
}

// spreadCentres draws up to k points by greedy k-means++, as plain.KMeans does.
// It stops early once every point is the same as one of them.
func (p points) spreadCentres(run matrix.Runner, k int, random *rand.Rand) []int {
	n := p.Rows()
	candidates := make([]int, 2+int(math.Log(float64(k))))
	coordinates, distances := matrix.NewPadded(p.Cols, len(candidates)), matrix.NewPadded(n, len(candidates))
	nearest := slices.Repeat([]float64{math.Inf(1)}, n)
	var centres []int
	for drawn := []int{random.IntN(n)}; ; drawn = candidates {
		clear(coordinates.Data)
		for c, i := range drawn {
			p.AddRowTo(coordinates, c, i, 1)
		}
		p.Mul(run, coordinates, distances)
		best := p.bestCandidate(drawn, nearest, distances)
		centres = append(centres, drawn[best])
		for i := range nearest {
			nearest[i] = distances.Data[i*distances.Stride+best]
		}
		total := array.Sum(nearest)
		if len(centres) == k || total == 0 || run.Stopped() {
			return centres
		}
		for c := range candidates {
			candidates[c] = pointAt(nearest, total*random.Float64())
		}
	}
}

// bestCandidate returns the candidate that leaves the least sum of squared
// distances. It turns the table of the points' dot products with each candidate
// into their squared distances from the nearest centre, if that one were added.
func (p points) bestCandidate(candidates []int, nearest []float64, table matrix.Dense) int {
	best, least := 0, math.Inf(1)
	for c, candidate := range candidates {
		var total float64
		for i, length := range p.lengths {
			cell := &table.Data[i*table.Stride+c]
			distance := length + p.lengths[candidate] - 2**cell
			if distance <= p.noise {
				distance = 0
			}
			*cell = min(nearest[i], distance)
			total += *cell
		}
		if total < least*(1-tie) {
			best, least = c, total
		}
	}
	return best
}

// pointAt returns the first point at which the sum of the weights passes target.
func pointAt(weights []float64, target float64) int {
	var sum float64
	for i, weight := range weights {
		sum += weight
		if sum > target {
			return i
		}
	}
	return floats.MaxIdx(weights)
}
