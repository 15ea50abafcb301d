package evidential

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/internal/matrix"
)

// minSquaredDistance keeps 1/d² finite. A point on a prototype gives it all but
// about this much of its mass, and shares that evenly if prototypes coincide.
const minSquaredDistance = 1e-12

// solver is one stage of the alternating minimisation.
type solver struct {
	matrix.Runner
	Options
	x     points
	focal focalSets
	// For each focal set: 1/|A|, |A|^α and |A|^(α−1), all 0 for the empty set.
	inverseSize, penalty, weightInB []float64
	relation                        *relation // nil unless τ > 0

	prototypes matrix.Dense // a column for each community
	masses     matrix.Dense
	// objective is J without its attribute term, and change the largest move of a
	// mass, both as of the last update of the masses.
	objective, change float64

	// A row of dots holds the dot products of a point with the prototypes, until
	// the update of its masses turns it into the point's weights in B.
	dots    matrix.Dense
	centres []float64 // for each focal set, the squared length of its mean prototype
	parts   []part
}

// part has the sums and the working memory of one chunk of the points.
type part struct {
	squares           []float64 // Σ_i m_i(A)²
	objective, change float64
	inverse, next     []float64
	_                 [64]byte // keeps the sums of two threads off one cache line
}

func newSolver(run matrix.Runner, x points, focal focalSets, prototypes matrix.Dense, o Options) *solver {
	n, f := len(x.squaredLengths()), len(focal.sets)
	s := &solver{
		Runner: run, Options: o, x: x, focal: focal, prototypes: prototypes,
		inverseSize: make([]float64, f), penalty: make([]float64, f), weightInB: make([]float64, f), centres: make([]float64, f),
		masses: matrix.New(n, f), dots: matrix.New(n, focal.k), parts: make([]part, matrix.Chunks(n, setCost*f)),
	}
	for a, set := range focal.sets {
		if size := float64(len(set)); size > 0 {
			s.inverseSize[a], s.penalty[a] = 1/size, math.Pow(size, o.Alpha)
			s.weightInB[a] = s.penalty[a] / size
		}
	}
	for i := range s.parts {
		// The spare capacity keeps the slices of two threads off one cache line.
		room := make([]float64, 3*f, 3*f+16)
		s.parts[i] = part{squares: room[:f], inverse: room[f : 2*f], next: room[2*f:]}
	}
	return s
}

// setCost is about the number of operations for one point and focal set.
const setCost = 16

func (s *solver) solve() {
	for range s.Iterations {
		s.prepareDistances()
		s.updateMasses()
		if s.Stopped() {
			return
		}
		s.updatePrototypes()
		if s.change <= s.Tolerance {
			return
		}
	}
}

// prepareDistances computes the dot products from which the distances to the prototypes follow.
func (s *solver) prepareDistances() {
	s.x.project(s.Runner, s.prototypes, s.dots)
	gram := s.gram()
	s.Each(len(s.centres), s.focal.k*s.focal.k, func(_, from, to int) {
		for a := from; a < to; a++ {
			var sum float64
			for _, c := range s.focal.sets[a] {
				for _, d := range s.focal.sets[a] {
					sum += gram.Data[int(c)*gram.Cols+int(d)]
				}
			}
			s.centres[a] = sum * s.inverseSize[a] * s.inverseSize[a]
		}
	})
}

// gram returns the dot products of the prototypes with each other.
func (s *solver) gram() matrix.Dense {
	gram := matrix.New(s.focal.k, s.focal.k)
	s.Cross(s.prototypes, s.prototypes, gram)
	return gram
}

func (s *solver) updateMasses() {
	for i := range s.parts {
		p := &s.parts[i]
		clear(p.squares)
		p.objective, p.change = 0, 0
	}
	if s.relation != nil {
		s.sweep()
	} else {
		s.Each(s.masses.Rows, setCost*s.masses.Cols, func(chunk, from, to int) {
			for i := from; i < to; i++ {
				s.updateRow(i, &s.parts[chunk])
			}
		})
	}
	s.objective, s.change = 0, 0
	for i := range s.parts {
		s.objective += s.parts[i].objective
		s.change = max(s.change, s.parts[i].change)
	}
}

// updateRow gives point i the masses that minimise J, all else being fixed. For
// ECM they are in proportion to 1/a_iA.
func (s *solver) updateRow(i int, p *part) {
	masses := s.masses.Row(i)
	f := len(masses)
	inverse, next, squares := p.inverse[:f], p.next[:f], p.squares[:f]
	centres, inverseSize, penalty, weightInB := s.centres[:f], s.inverseSize[:f], s.penalty[:f], s.weightInB[:f]
	length := s.x.squaredLengths()[i]
	s.focal.sumOver(s.dots.Row(i), inverse)
	var total float64
	for a, dots := range inverse {
		cost := s.Delta * s.Delta
		if inverseSize[a] > 0 {
			squared := length - 2*dots*inverseSize[a] + centres[a]
			if squared < minSquaredDistance {
				squared = minSquaredDistance
			}
			cost = penalty[a] * squared
		}
		inverse[a] = 1 / cost
		total += inverse[a]
	}
	p.objective += 1 / total
	floats.ScaleTo(next, 1/total, inverse)
	if s.relation != nil {
		s.relation.adjust(int32(i), inverse, masses, next)
	}
	change := p.change
	for a, m := range next {
		if d := math.Abs(m - masses[a]); d > change {
			change = d
		}
		masses[a] = m
		squares[a] += m * m
		next[a] = weightInB[a] * m * m
	}
	p.change = change
	s.focal.sumContaining(next, s.dots.Row(i))
}

// updatePrototypes solves the H·V = B of plain.ECSA, by applying the
// pseudo-inverse of H to B − H·V. So where H is singular, as for a community
// without mass, the prototypes stay where they are.
func (s *solver) updatePrototypes() {
	k := s.focal.k
	h := matrix.New(k, k)
	for a, set := range s.focal.sets {
		var weight float64
		for i := range s.parts {
			weight += s.parts[i].squares[a] * s.weightInB[a] * s.inverseSize[a]
		}
		for _, c := range set {
			for _, d := range set {
				h.Data[int(c)*k+int(d)] += weight
			}
		}
		if a%1024 == 0 && s.Stopped() {
			return
		}
	}
	gap, move := matrix.New(s.prototypes.Rows, k), matrix.New(s.prototypes.Rows, k)
	s.x.combine(s.Runner, s.dots, gap)
	s.MulTo(s.prototypes, h, move)
	floats.Sub(gap.Data, move.Data)
	s.MulTo(gap, pseudoInverse(s.Runner, h), move)
	floats.Add(s.prototypes.Data, move.Data)
}

// pseudoInverse inverts a positive semi-definite matrix on its range.
func pseudoInverse(run matrix.Runner, h matrix.Dense) matrix.Dense {
	values, vectors := run.Eigen(h)
	root := matrix.New(h.Rows, h.Rows)
	for j, value := range values {
		if value > 1e-12*values[0] {
			for i := range h.Rows {
				root.Row(j)[i] = vectors.Row(i)[j] / math.Sqrt(value)
			}
		}
	}
	inverse := matrix.New(h.Rows, h.Rows)
	run.Cross(root, root, inverse)
	return inverse
}

// distinct counts the prototypes that are more than 0.01 from all before them.
// The mappings put points on the unit sphere.
func (s *solver) distinct() int {
	gram, count := s.gram(), 0
	for c := range gram.Rows {
		apart := true
		for d := range c {
			apart = apart && gram.Row(c)[c]+gram.Row(d)[d]-2*gram.Row(c)[d] > 0.01*0.01
		}
		if apart {
			count++
		}
	}
	return count
}
