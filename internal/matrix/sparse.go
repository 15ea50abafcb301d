package matrix

// Sparse is a matrix in compressed row form. Row i is Offsets[i]:Offsets[i+1].
type Sparse struct {
	Cols    int
	Offsets []int
	Indices []int32
	Values  []float64
}

// NewSparse returns a matrix without rows, with room for the given sizes.
func NewSparse(rows, cols, entries int) *Sparse {
	return &Sparse{cols, make([]int, 1, rows+1), make([]int32, 0, entries), make([]float64, 0, entries)}
}

// Add appends an entry to the row that is being built, unless it is zero.
func (a *Sparse) Add(index int32, value float64) {
	if value != 0 {
		a.Indices, a.Values = append(a.Indices, index), append(a.Values, value)
	}
}

// EndRow closes the row that is being built.
func (a *Sparse) EndRow() { a.Offsets = append(a.Offsets, len(a.Indices)) }

// Rows returns the number of rows.
func (a *Sparse) Rows() int { return len(a.Offsets) - 1 }

// Row returns the entries of row i.
func (a *Sparse) Row(i int32) (indices []int32, values []float64) {
	from, to := a.Offsets[i], a.Offsets[i+1]
	return a.Indices[from:to:to], a.Values[from:to:to]
}

// ColumnCounts returns the number of entries in each column.
func (a *Sparse) ColumnCounts() []int {
	counts := make([]int, a.Cols)
	for _, j := range a.Indices {
		counts[j]++
	}
	return counts
}

// Transpose returns aᵀ, whose indices ascend in each row.
func (a *Sparse) Transpose() *Sparse {
	t := &Sparse{a.Rows(), make([]int, a.Cols+1), make([]int32, len(a.Indices)), make([]float64, len(a.Values))}
	next := a.ColumnCounts()
	for j, count := range next {
		next[j], t.Offsets[j+1] = t.Offsets[j], t.Offsets[j]+count
	}
	for i := range int32(a.Rows()) {
		indices, values := a.Row(i)
		for p, j := range indices {
			t.Indices[next[j]], t.Values[next[j]] = i, values[p]
			next[j]++
		}
	}
	return t
}

// Dot returns the dot product of rows i and j, whose indices must ascend.
func (a *Sparse) Dot(i, j int32) float64 {
	var sum float64
	for p, q, pEnd, qEnd := a.Offsets[i], a.Offsets[j], a.Offsets[i+1], a.Offsets[j+1]; p < pEnd && q < qEnd; {
		switch c, d := a.Indices[p], a.Indices[q]; {
		case c < d:
			p++
		case c > d:
			q++
		default:
			sum += float64(a.Values[p] * a.Values[q])
			p, q = p+1, q+1
		}
	}
	return sum
}

// AddRows adds each of the given rows, times its factor, to a dense vector. On a
// transposed matrix, that gives the dot products of one point with all the others.
func (a *Sparse) AddRows(rows []int32, factors, sums []float64) {
	for i, row := range rows {
		indices, values := a.Row(row)
		addScaled(sums, indices, values, factors[i])
	}
}

// addScaled keeps everything in registers when it is a function of its own.
//
//go:noinline
func addScaled(sums []float64, indices []int32, values []float64, factor float64) {
	values = values[:len(indices)]
	for p, d := range indices {
		sums[d] += float64(factor * values[p])
	}
}

// AddRowTo adds factor times row i to a column of m.
func (a *Sparse) AddRowTo(m Dense, column, i int, factor float64) {
	indices, values := a.Row(int32(i))
	for p, j := range indices {
		m.Data[int(j)*m.Stride+column] += factor * values[p]
	}
}

// Mul sets out to a·x. It has the stride of x.
func (a *Sparse) Mul(run Runner, x, out Dense) {
	run.Split(a.Rows(), len(a.Values)*x.Stride, func(from, to int) {
		a.MulRows(from, to, x, out.Data[from*x.Stride:])
	})
}

// MulRows writes a range of the rows of a·x to the start of out.
func (a *Sparse) MulRows(from, to int, x Dense, out []float64) {
	if x.Stride >= wideRow {
		for i := from; i < to; i++ {
			a.mulWide(int32(i), x, out[(i-from)*x.Stride:][:x.Stride])
		}
		return
	}
	column := 0
	for ; column+8 <= x.Stride; column += 8 {
		a.mulEight(from, to, x.Stride, x.Data[column:], out[column:])
	}
	if x.Stride&4 != 0 {
		a.mulFour(from, to, x.Stride, x.Data[column:], out[column:])
		column += 4
	}
	if x.Stride&2 != 0 {
		a.mulTwo(from, to, x.Stride, x.Data[column:], out[column:])
		column += 2
	}
	for i := from; i < to && column < x.Stride; i++ {
		var sum float64
		indices, values := a.Row(int32(i))
		for p, j := range indices {
			sum += values[p] * x.Data[int(j)*x.Stride+column]
		}
		out[(i-from)*x.Stride+column] = sum
	}
}

// mulWide sets result to row i of a·x.
func (a *Sparse) mulWide(i int32, x Dense, result []float64) {
	clear(result)
	indices, values := a.Row(i)
	row := func(p int) []float64 { return x.Data[int(indices[p])*x.Stride:][:x.Stride] }
	p := 0
	for ; p+4 <= len(indices); p += 4 {
		addFour(result, values[p:], row(p), row(p+1), row(p+2), row(p+3))
	}
	for ; p < len(indices); p++ {
		for j, value := range row(p)[:len(result)] {
			result[j] += values[p] * value
		}
	}
}

// mulEight is MulRows for eight columns, whose sums stay in registers.
func (a *Sparse) mulEight(from, to, stride int, x, out []float64) {
	offsets, indices, values := a.Offsets, a.Indices, a.Values[:len(a.Indices)]
	for i := from; i < to; i++ {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for p, end := offsets[i], offsets[i+1]; p < end; p++ {
			w, at := values[p], int(indices[p])*stride
			r := x[at : at+8 : at+8]
			s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
			s4, s5, s6, s7 = s4+w*r[4], s5+w*r[5], s6+w*r[6], s7+w*r[7]
		}
		r := (*[8]float64)(out[(i-from)*stride:])
		r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// mulFour is MulRows for four columns.
func (a *Sparse) mulFour(from, to, stride int, x, out []float64) {
	offsets, indices, values := a.Offsets, a.Indices, a.Values[:len(a.Indices)]
	for i := from; i < to; i++ {
		var s0, s1, s2, s3 float64
		for p, end := offsets[i], offsets[i+1]; p < end; p++ {
			w, at := values[p], int(indices[p])*stride
			r := x[at : at+4 : at+4]
			s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
		}
		r := (*[4]float64)(out[(i-from)*stride:])
		r[0], r[1], r[2], r[3] = s0, s1, s2, s3
	}
}

// mulTwo is MulRows for two columns.
func (a *Sparse) mulTwo(from, to, stride int, x, out []float64) {
	offsets, indices, values := a.Offsets, a.Indices, a.Values[:len(a.Indices)]
	for i := from; i < to; i++ {
		var s0, s1 float64
		for p, end := offsets[i], offsets[i+1]; p < end; p++ {
			w, at := values[p], int(indices[p])*stride
			r := x[at : at+2 : at+2]
			s0, s1 = s0+w*r[0], s1+w*r[1]
		}
		r := (*[2]float64)(out[(i-from)*stride:])
		r[0], r[1] = s0, s1
	}
}
