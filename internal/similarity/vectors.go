package similarity

import (
	"math"

	"github.com/commbench/commbench/internal/matrix"
)

// zip visits the coordinates in which row i or row j is not zero.
func zip(x *matrix.Sparse, i, j int32, visit func(a, b float64)) {
	for p, q, pEnd, qEnd := x.Offsets[i], x.Offsets[j], x.Offsets[i+1], x.Offsets[j+1]; p < pEnd || q < qEnd; {
		var a, b float64
		switch {
		case q == qEnd || (p < pEnd && x.Indices[p] < x.Indices[q]):
			a = x.Values[p]
			p++
		case p == pEnd || x.Indices[q] < x.Indices[p]:
			b = x.Values[q]
			q++
		default:
			a, b = x.Values[p], x.Values[q]
			p, q = p+1, q+1
		}
		visit(a, b)
	}
}

// jaccard is Σ min / Σ max, which is the Jaccard index for rows of ones.
func jaccard(x *matrix.Sparse, i, j int32) float64 {
	var both, either float64
	zip(x, i, j, func(a, b float64) { both, either = both+min(a, b), either+max(a, b) })
	if either == 0 {
		return 0
	}
	return both / either
}

func squaredDistance(x *matrix.Sparse, i, j int32) float64 {
	var sum float64
	zip(x, i, j, func(a, b float64) { sum += float64((a - b) * (a - b)) })
	return sum
}

// add appends an entry to the open row, unless it is NaN or so near zero that a
// product of two entries could underflow.
func add(x *matrix.Sparse, index int32, value float64) {
	if value > 1e-100 {
		x.Add(index, value)
	}
}

// endRow closes the open row, and scales it to length 1 if unit is set.
func endRow(x *matrix.Sparse, unit bool) {
	if unit {
		normalise(x.Values[x.Offsets[x.Rows()]:])
	}
	x.EndRow()
}

// normalise scales positive values to length 1.
func normalise(values []float64) {
	var largest, sum float64
	for _, v := range values {
		largest = max(largest, v)
	}
	for _, v := range values {
		sum += float64((v / largest) * (v / largest))
	}
	length := largest * math.Sqrt(sum)
	for i := range values {
		values[i] /= length
	}
}

// accumulator sums sparse rows.
type accumulator struct {
	sums    []float64
	touched []int32
}

func (a *accumulator) add(x *matrix.Sparse, i int32) {
	indices, values := x.Row(i)
	for p, d := range indices {
		if a.sums[d] == 0 {
			a.touched = append(a.touched, d)
		}
		a.sums[d] += values[p]
	}
}

func (a *accumulator) reset() {
	for _, d := range a.touched {
		a.sums[d] = 0
	}
	a.touched = a.touched[:0]
}
