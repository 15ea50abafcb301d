package matrix

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/internal/rng"
)

// filled returns m with random numbers, of which about half are zero.
func filled(m Dense, seed uint64) Dense {
	random := rng.New(seed)
	for i := range m.Rows {
		for j := range m.Cols {
			m.Row(i)[j] = max(0, random.NormFloat64())
		}
	}
	return m
}

func sparseOf(m Dense) *Sparse {
	a := NewSparse(m.Rows, m.Cols, 0)
	for i := range m.Rows {
		for j, value := range m.Row(i) {
			a.Add(int32(j), value)
		}
		a.EndRow()
	}
	return a
}

// The oracle is gonum's dense product. The widths reach every loop of the products.
func TestProductsAgreeWithGonum(t *testing.T) {
	run := Runner{t.Context(), 2}
	for width := 1; width <= wideRow+3; width++ {
		for _, newDense := range []func(rows, cols int) Dense{New, NewPadded} {
			a, b, tall := filled(newDense(70, 9), 1), filled(newDense(9, width), 2), filled(newDense(70, width), 3)
			var product, cross mat.Dense
			product.Mul(a.Gonum(), b.Gonum())
			cross.Mul(a.Gonum().T(), tall.Gonum())
			check := func(name string, got Dense, want *mat.Dense) {
				if !mat.EqualApprox(got.Gonum(), want, 1e-12) {
					t.Errorf("%s differs at width %d and stride %d", name, width, got.Stride)
				}
			}
			check("Mul", run.Mul(a, b), &product)
			out := newDense(70, width)
			sparseOf(a).Mul(run, b, out)
			check("sparse Mul", out, &product)
			out = newDense(9, width)
			run.Cross(a, tall, out)
			check("Cross", out, &cross)
			sparseOf(a).Transpose().Mul(run, tall, out)
			check("Transpose", out, &cross)
			gram := run.Gram(tall)
			for i := range width {
				for j := range i {
					gram.Row(i)[j] = gram.Row(j)[i]
				}
			}
			cross.Reset()
			cross.Mul(tall.Gonum().T(), tall.Gonum())
			check("Gram", gram, &cross)
		}
	}
}

func TestThreadsChangeNoSum(t *testing.T) {
	a := filled(New(5000, 16), 1)
	one, three := New(16, 16), New(16, 16)
	Runner{t.Context(), 1}.Cross(a, a, one)
	Runner{t.Context(), 3}.Cross(a, a, three)
	if Chunks(a.Rows, len(one.Data)) < 3 || !slices.Equal(one.Data, three.Data) {
		t.Error("three threads do not give the sums of one")
	}
}
