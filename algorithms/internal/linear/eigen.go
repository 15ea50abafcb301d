package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

const (
	// residualLimit is the |Mv − θv|/θ below which an eigenvector has converged.
	residualLimit = 1e-5
	// roundingLevel is the share of the largest eigenvalue below which a number
	// cannot be told from zero.
	roundingLevel = 1e-13
	maxRestarts   = 20
)

// eigenpairs are the leading eigenvalues of a matrix, in falling order, with the
// eigenvectors as columns.
type eigenpairs struct {
	values    []float64
	vectors   matrix.Dense
	converged bool
}

// basisLimit is the number of vectors at which the search for k starts again.
func basisLimit(k int) int { return max(3*matrix.Padded(k), min(8*matrix.Padded(k), 200), 96) }

// eigenSolver finds eigenvectors by block Lanczos with full reorthogonalisation.
// A block of k vectors or more finds repeated eigenvalues too. The zero value is
// ready to use, and no result depends on a seed.
type eigenSolver struct {
	// brief suits vectors that only start another search. It fills the basis once
	// at most, and measures every residual against the largest eigenvalue.
	brief bool
	// last are the vectors of the last matrix. The next search starts near them,
	// which saves about half of its steps if the matrix has changed little.
	last [][]float64
}

// start returns random vectors, which lean towards the last ones if there are any.
// The random part lets the search find directions that those lack altogether.
func (s *eigenSolver) start(order, count int) [][]float64 {
	start, random := make([][]float64, count), rng.New(0)
	for j := range start {
		start[j] = make([]float64, order)
		for i := range start[j] {
			start[j][i] = random.Float64() - 0.5
		}
		if j < len(s.last) {
			floats.AddScaled(start[j], 100*math.Sqrt(float64(order)), s.last[j])
		}
	}
	return start
}

// leading finds the k largest eigenvalues of a positive semidefinite matrix M of
// the given order, from its products. It leaves out those that are below floor or
// lost in rounding, so it returns no more than the rank.
func (s *eigenSolver) leading(run matrix.Runner, order, k int, floor float64, product func(matrix.Dense) matrix.Dense) eigenpairs {
	start := s.start(order, min(order, matrix.Padded(k)))
	var values []float64
	converged := order == 0
	for restart := 0; restart < maxRestarts && !converged && !run.Stopped(); restart++ {
		values, start, converged = s.lanczos(run, start, k, floor, product)
		if s.brief {
			break
		}
	}
	s.last = start
	rank := 0
	for rank < min(k, len(values)) && values[rank] > max(floor, roundingLevel*values[0]) {
		rank++
	}
	return eigenpairs{values[:rank], matrix.FromColumns(order, start[:rank]), converged}
}

// lanczos grows a basis from a block of vectors, until the first k eigenvectors
// have converged or the basis is full. It returns a block of the best ones.
func (s *eigenSolver) lanczos(run matrix.Runner, start [][]float64, k int, floor float64, product func(matrix.Dense) matrix.Dense) (values []float64, vectors [][]float64, converged bool) {
	order := len(start[0])
	var space basis
	for _, v := range start {
		space.extend(run, v, 0)
	}
	// images[j] is M times basis vector j, in the coordinates of the basis.
	var images [][]float64
	var rotation *mat.Dense
	for !converged && len(images) < basisLimit(k) {
		block := product(matrix.FromColumns(order, space[len(images):]))
		noise := max(floor, roundingLevel*largestSize(block.Data))
		for j := range block.Cols {
			images = append(images, space.extend(run, block.Column(j), noise))
		}
		if run.Stopped() {
			return nil, nil, false
		}
		values, rotation = projectedEigenpairs(images)
		converged = true
		for j, value := range values[:min(k, len(values))] {
			limit := max(residualLimit*value, roundingLevel*values[0])
			if s.brief {
				limit = residualLimit * values[0]
			}
			// If M is zero, rounding can make its eigenvalues negative. A basis that has
			// stopped growing leaves no residual, and must end the search even then.
			converged = converged && residual(images, rotation, j) <= max(0, limit)
		}
	}
	vectors = make([][]float64, min(len(start), len(images)))
	run.Split(len(vectors), len(vectors)*len(images)*order, func(from, to int) {
		for j := from; j < to; j++ {
			vectors[j] = make([]float64, order)
			for i := range images {
				floats.AddScaled(vectors[j], rotation.At(i, j), space[i])
			}
		}
	})
	return values, vectors, converged
}

// basis is a list of orthonormal vectors.
type basis [][]float64

// extend adds the part of v that lies outside the basis, unless that is no longer
// than noise. It returns the coordinates of v, and takes over its memory.
func (b *basis) extend(run matrix.Runner, v []float64, noise float64) []float64 {
	coordinates := make([]float64, len(*b), len(*b)+1)
	length := math.Sqrt(floats.Dot(v, v))
	// A pass that takes nearly all of v away leaves rounding errors that matter,
	// so another follows it.
	for before := math.Inf(1); length < before/100 && length > noise && !run.Stopped(); {
		for i, q := range slices.Backward(*b) {
			dot := floats.Dot(q, v)
			floats.AddScaled(v, -dot, q)
			coordinates[i] += dot
		}
		before, length = length, math.Sqrt(floats.Dot(v, v))
	}
	if length <= noise || len(*b) == len(v) {
		return coordinates
	}
	floats.Scale(1/length, v)
	*b = append(*b, v)
	return append(coordinates, length)
}

// projectedEigenpairs solves the small problem on the basis vectors whose images
// are known. The eigenvalues fall, and the eigenvectors are columns.
func projectedEigenpairs(images [][]float64) ([]float64, *mat.Dense) {
	projected := mat.NewSymDense(len(images), nil)
	for j, image := range images {
		for i, value := range image[:j+1] {
			projected.SetSym(i, j, -value) // The sign makes gonum's rising order a falling one.
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(projected, true) {
		panic("linear: the eigenvalues of a small symmetric matrix did not converge")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	floats.Scale(-1, values)
	return values, &vectors
}

// residual returns |Mv − θv| for eigenvector j of the small problem. That is the
// part of Mv along the newest basis vectors, whose images are not yet known.
func residual(images [][]float64, rotation *mat.Dense, j int) float64 {
	known := len(images)
	outside := make([]float64, len(images[known-1])-known)
	for i, image := range images {
		if len(image) > known {
			floats.AddScaled(outside[:len(image)-known], rotation.At(i, j), image[known:])
		}
	}
	return floats.Norm(outside, 2)
}
