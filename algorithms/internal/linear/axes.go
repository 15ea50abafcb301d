package linear

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/internal/matrix"
)

const (
	// extraAxes are searched for beyond the wanted ones, which they make more precise.
	extraAxes = 10
	// leastVariance is the share of the first axis's variance below which an axis is dropped.
	leastVariance = 1e-10
	// zeroLength is the length up to which a row of scores is a rounding error.
	zeroLength = 1e-12
)

// principalScores returns the scores of the rows of z on its first principal axes,
// and centres z. No row may be longer than 1.
func principalScores(run matrix.Runner, z matrix.Dense, axes int) matrix.Dense {
	if z.Cols == 0 {
		return z
	}
	z.Centre()
	values, vectors := run.Eigen(run.Gram(z))
	floor := max(leastVariance*values[0], 1e-20*float64(z.Rows))
	var kept [][]float64
	for j := 0; j < min(axes, len(values)) && values[j] > floor; j++ {
		kept = append(kept, vectors.Column(j))
	}
	return run.Mul(z, matrix.FromColumns(z.Cols, kept))
}

// sparseScores is principalScores for a wide matrix. It finds the axes by a few
// rounds of subspace iteration from a random start, which is exact only if the rank
// of x is at most axes + extraAxes.
func sparseScores(run matrix.Runner, x *matrix.Sparse, axes, rounds int, random *rand.Rand) matrix.Dense {
	transposed := x.Transpose()
	directions := matrix.NewPadded(x.Cols, min(axes+extraAxes, x.Cols))
	for j := range directions.Rows {
		for c := range directions.Cols {
			directions.Row(j)[c] = random.NormFloat64()
		}
	}
	scores := matrix.NewPadded(x.Rows(), directions.Cols)
	for range rounds {
		x.Mul(run, directions, scores)
		scores.Centre()
		transposed.Mul(run, scores, directions)
		orthonormalise(run, directions)
	}
	x.Mul(run, directions, scores)
	return principalScores(run, scores, axes)
}

// orthonormalise replaces the columns of m by a basis of them, followed by zeros.
func orthonormalise(run matrix.Runner, m matrix.Dense) {
	var space basis
	noise := roundingLevel * largestSize(m.Data)
	for j := range m.Cols {
		space.extend(run, m.Column(j), noise)
	}
	clear(m.Data)
	for i := range m.Rows {
		for j, column := range space {
			m.Data[i*m.Stride+j] = column[i]
		}
	}
}

// unitRows scales each row of m to length 1, unless it is zero, and returns m.
func unitRows(m matrix.Dense) matrix.Dense {
	for i := range m.Rows {
		row := m.Row(i)
		if length := math.Sqrt(floats.Dot(row, row)); length > zeroLength {
			floats.Scale(1/length, row)
		}
	}
	return m
}
