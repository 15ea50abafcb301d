package evidential

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

const (
	// residualLimit is the |Lx − θx| below which a unit vector has converged.
	residualLimit = 1e-5
	// leastGap is the difference below which two eigenvalues count as one. Their
	// error is about the square of the residual, and so far less.
	leastGap  = 1e-7
	maxRounds = 20
	maxDegree = 30
	// maxGain bounds how much one round favours a direction, so that the others
	// are not lost to rounding.
	maxGain = 1e5
)

// Doubts say why a spectral mapping may not be the one that the graph defines.
type Doubts struct {
	// Rough says that the eigenvectors did not converge.
	Rough bool
	// Repeated says that the last eigenvalue in use equals the next. Any choice among
	// their eigenvectors is then as good, and rounding can make it.
	Repeated bool
}

// Spectral maps each node to its entries in the leading eigenvectors of
// L = (D+rI)^-½·A·(D+rI)^-½, scaled to length 1, where r is the mean degree (Qin
// and Rohe 2013). Without r, every small component would claim an eigenvector.
// A component that none of the eigenvectors reaches stays at the origin. There
// must be at least as many nodes as dimensions.
func Spectral(run matrix.Runner, g *graph.Graph, dimensions int) (matrix.Dense, Doubts) {
	n := g.NumNodes()
	out := matrix.New(n, dimensions)
	if g.NumEdges() == 0 {
		return out, Doubts{}
	}
	l, radius := regularised(run, g)
	vectors, doubts := leading(run, l, radius, dimensions)
	if run.Stopped() {
		return out, Doubts{}
	}
	components := g.Components()
	component, reach := components.Labels(), make([]float64, components.NumCommunities())
	for v := range n {
		row := vectors.Row(v)[:dimensions]
		reach[component[v]] += floats.Dot(row, row)
	}
	for v := range n {
		row := vectors.Row(v)[:dimensions]
		if length := floats.Norm(row, 2); reach[component[v]] > 1e-6 && length > 1e-100 {
			floats.ScaleTo(out.Row(v), 1/length, row)
		}
	}
	return out, doubts
}

// regularised returns L, and a bound on the size of its eigenvalues.
func regularised(run matrix.Runner, g *graph.Graph) (l *matrix.Sparse, radius float64) {
	l = adjacency(run, g)
	mean := 2 * float64(g.NumEdges()) / float64(g.NumNodes())
	scales := make([]float64, g.NumNodes())
	for v := range scales {
		degree := floats.Sum(l.Values[l.Offsets[v]:l.Offsets[v+1]])
		scales[v] = 1 / math.Sqrt(degree+mean)
		radius = max(radius, degree/(degree+mean))
	}
	for v := 0; v < len(scales) && !run.Stopped(); v++ {
		for p := l.Offsets[v]; p < l.Offsets[v+1]; p++ {
			l.Values[p] *= scales[v] * scales[l.Indices[p]]
		}
	}
	return l, radius
}

// blockWidth is the number of vectors iterated. Those beyond the wanted ones
// widen the gap that decides the speed.
func blockWidth(nodes, wanted int) int { return min(nodes, (wanted+wanted/4+12)/8*8) }

// leading returns a matrix whose first columns are the eigenvectors of the
// largest eigenvalues, by subspace iteration with a Chebyshev filter. Unlike a
// single Lanczos sequence, that finds repeated eigenvalues. The start is fixed,
// so the mapping does not depend on the seed.
func leading(run matrix.Runner, l *matrix.Sparse, radius float64, wanted int) (matrix.Dense, Doubts) {
	n := len(l.Offsets) - 1
	width := blockWidth(n, wanted)
	x, y, small := matrix.New(n, width), matrix.New(n, width), matrix.New(width, width)
	run.Each(n, width, func(_, from, to int) {
		for i := from * width; i < to*width; i++ {
			x.Data[i] = float64(int64(rng.Mix(uint64(i)))) / (1 << 63)
		}
	})
	for round := 1; ; round++ {
		orthonormalise(run, x, y, small)
		orthonormalise(run, y, x, small)
		step(run, l, 1, 0, 0, x, y)
		run.Cross(x, y, small)
		values, rotation := run.Eigen(small)
		run.MulTo(x, rotation, y)
		x, y = y, x
		step(run, l, 1, 0, 0, x, y)
		misfit := residuals(x, y, values[:wanted])
		converged := floats.Max(misfit) < residualLimit
		if converged || round == maxRounds || run.Stopped() {
			return x, Doubts{Rough: !converged, Repeated: wanted < width && values[wanted-1]-values[wanted] < leastGap}
		}
		if misfit[0] < values[0]/100 {
			// L is non-negative, so no eigenvalue is larger in size than the first.
			radius = min(radius, 1.05*values[0])
		}
		// The filter damps all from -radius to cut, which must stay clear of the
		// wanted eigenvalues even if they repeat beyond the block.
		cut := max(min(values[width-1], values[wanted-1]-radius/500), -0.9*radius)
		centre, half := (cut-radius)/2, (cut+radius)/2
		degree := min(maxDegree, math.Acosh(maxGain)/math.Acosh((radius-centre)/half))
		step(run, l, 1/half, -centre/half, 0, x, y)
		for range int(degree) - 1 {
			step(run, l, 2/half, -2*centre/half, -1, y, x)
			x, y = y, x
		}
		x, y = y, x
	}
}

// orthonormalise sets out to a basis of the columns of x, through the
// eigenvectors of xᵀx. A second pass removes the error that this squaring leaves.
func orthonormalise(run matrix.Runner, x, out, small matrix.Dense) {
	run.Cross(x, x, small)
	values, vectors := run.Eigen(small)
	for i := range vectors.Rows {
		for j, value := range values {
			vectors.Row(i)[j] /= math.Sqrt(max(value, 1e-15*values[0]))
		}
	}
	run.MulTo(x, vectors, out)
}

// residuals returns |Lx − θx| for each column that has a value θ.
func residuals(x, lx matrix.Dense, values []float64) []float64 {
	squares := make([]float64, len(values))
	for i := range x.Rows {
		row, image := x.Row(i), lx.Row(i)
		for j, value := range values {
			d := image[j] - value*row[j]
			squares[j] += d * d
		}
	}
	for j, square := range squares {
		squares[j] = math.Sqrt(square)
	}
	return squares
}
