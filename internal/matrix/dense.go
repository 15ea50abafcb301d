package matrix

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/internal/array"
)

// Dense is a matrix of few columns, stored by rows that start Stride numbers apart.
type Dense struct {
	Rows, Cols, Stride int
	Data               []float64
}

// New returns a matrix of zeros, whose rows follow each other without a gap.
func New(rows, cols int) Dense { return Dense{rows, cols, cols, make([]float64, rows*cols)} }

// Padded rounds up to a multiple of four columns, at which the products are quickest.
func Padded(cols int) int { return (cols + 3) / 4 * 4 }

// NewPadded is New with each row padded with zeros.
func NewPadded(rows, cols int) Dense {
	return Dense{rows, cols, Padded(cols), make([]float64, rows*Padded(cols))}
}

// FromColumns returns the padded matrix that has the given vectors as its columns.
func FromColumns(rows int, columns [][]float64) Dense {
	m := NewPadded(rows, len(columns))
	for j, column := range columns {
		for i, value := range column {
			m.Data[i*m.Stride+j] = value
		}
	}
	return m
}

// Row returns row i, without its padding.
func (m Dense) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// Column returns a copy of column j.
func (m Dense) Column(j int) []float64 {
	column := make([]float64, m.Rows)
	for i := range column {
		column[i] = m.Data[i*m.Stride+j]
	}
	return column
}

// Gonum returns a view of m for gonum. The matrix must not be empty.
func (m Dense) Gonum() *mat.Dense {
	var view mat.Dense
	view.SetRawMatrix(blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data})
	return &view
}

// Centre subtracts the mean row from every row.
func (m Dense) Centre() {
	sum := make([]float64, m.Cols)
	for i := range m.Rows {
		floats.Add(sum, m.Row(i))
	}
	for i := range m.Rows {
		floats.AddScaled(m.Row(i), -1/float64(m.Rows), sum)
	}
}

// Mul returns a·b for a small matrix b, padded as b is.
func (run Runner) Mul(a, b Dense) Dense {
	out := Dense{a.Rows, b.Cols, b.Stride, make([]float64, a.Rows*b.Stride)}
	run.MulTo(a, b, out)
	return out
}

// MulTo sets out to a·b. It has the stride of b.
func (run Runner) MulTo(a, b, out Dense) {
	run.Each(a.Rows, len(b.Data), func(_, from, to int) {
		for i := from; i < to; i++ {
			row := out.Data[i*out.Stride:][:out.Stride]
			clear(row)
			addRows(a.Row(i), b.Data, b.Stride, row)
		}
	})
}

// Cross sets out to aᵀ·b. It has the stride of b.
func (run Runner) Cross(a, b, out Dense) { run.cross(a, b, out, false) }

// Gram returns the upper triangle of aᵀ·a, which is all that Eigen reads.
func (run Runner) Gram(a Dense) Dense {
	out := Dense{a.Cols, a.Cols, a.Stride, make([]float64, a.Cols*a.Stride)}
	run.cross(a, a, out, true)
	return out
}

func (run Runner) cross(a, b, out Dense, upperOnly bool) {
	parts := New(Chunks(a.Rows, len(out.Data)), len(out.Data))
	run.Each(a.Rows, len(out.Data), func(chunk, from, to int) {
		var buffer [64]float64
		for ; from < to; from += len(buffer) {
			column := buffer[:min(len(buffer), to-from)]
			for d := range a.Cols {
				for i := range column {
					column[i] = a.Data[(from+i)*a.Stride+d]
				}
				first := array.Bit(upperOnly) * (d &^ 3)
				addRows(column, b.Data[from*b.Stride+first:], b.Stride, parts.Row(chunk)[d*b.Stride:][first:b.Stride])
			}
		}
	})
	clear(out.Data)
	for chunk := range parts.Rows {
		floats.Add(out.Data, parts.Row(chunk))
	}
}

// addRows adds to result a weighted sum of the rows in data, which start stride
// numbers apart. It takes four long rows at a time, or four columns of short ones.
func addRows(weights, data []float64, stride int, result []float64) {
	width, c := len(result), 0
	for ; width >= wideRow && len(weights) >= 4; weights, data = weights[4:], data[min(len(data), 4*stride):] {
		addFour(result, weights, data, data[stride:], data[2*stride:], data[3*stride:])
	}
	for ; c+4 <= width && len(weights) > 0; c += 4 {
		sums, at := (*[4]float64)(result[c:]), c
		s0, s1, s2, s3 := sums[0], sums[1], sums[2], sums[3]
		for _, w := range weights {
			x := data[at : at+4 : at+4]
			s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
			at += stride
		}
		sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
	}
	for ; c < width; c++ {
		sum := result[c]
		for i, w := range weights {
			sum += w * data[i*stride+c]
		}
		result[c] = sum
	}
}

// wideRow is the length from which addFour is the quickest way to add up rows.
const wideRow = 32

// addFour adds to result the starts of four rows in turn, each times its weight.
func addFour(result, weights, a, b, c, d []float64) {
	wa, wb, wc, wd := weights[0], weights[1], weights[2], weights[3]
	a, b, c, d = a[:len(result)], b[:len(result)], c[:len(result)], d[:len(result)]
	for j, sum := range result {
		result[j] = sum + wa*a[j] + wb*b[j] + wc*c[j] + wd*d[j]
	}
}

// Eigen returns the eigenvalues of a symmetric matrix in falling order,
// with the Eigenvectors as columns. Once Ctx has ended it returns zeros.
func (run Runner) Eigen(m Dense) (values []float64, vectors Dense) {
	n := m.Rows
	values, vectors = make([]float64, n), New(n, n)
	if run.Stopped() {
		return values, vectors
	}
	var e mat.EigenSym
	var symmetric mat.SymDense
	symmetric.SetRawSymmetric(blas64.Symmetric{N: n, Stride: m.Stride, Data: m.Data, Uplo: blas.Upper})
	if !e.Factorize(&symmetric, true) {
		panic("matrix: the eigenvalues of a small symmetric matrix did not converge")
	}
	e.Values(values)
	e.VectorsTo(mat.NewDense(n, n, vectors.Data))
	slices.Reverse(values)
	for i := range n {
		slices.Reverse(vectors.Row(i))
	}
	return values, vectors
}
