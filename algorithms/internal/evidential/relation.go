package evidential

import (
	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/similarity"
)

// relation is ECSA's attribute term. Since w_ij counts shared values, a sum over
// j is a sum over the values of i, and the n×n matrix W need not exist.
type relation struct {
	tau    float64
	focal  *focalSets
	values *matrix.Sparse
	// massOfValue has, for each value, the summed masses of the nodes that have it.
	massOfValue             matrix.Dense
	others, conflict, spare []float64
}

// solveWithAttributes goes on from the ECM solution to that of ECSA, and returns τ.
func (s *solver) solveWithAttributes(g *graph.Graph) float64 {
	space, err := similarity.NewContext(s.Ctx, g, similarity.Matching)
	if err != nil {
		return 0
	}
	// Σ w_ij: each node in turn shares a value with all its earlier holders, both ways.
	var shared float64
	holders := make([]float64, space.Vectors().Cols)
	for _, value := range space.Vectors().Indices {
		shared += 2 * holders[value]
		holders[value]++
	}
	tau := s.Tau
	if tau == AutoTau {
		if shared == 0 {
			return 0
		}
		tau = s.objective / shared
	}
	if tau > 0 && shared > 0 {
		s.addRelation(space.Vectors(), tau)
		s.solve()
	}
	return tau
}

func (s *solver) addRelation(values *matrix.Sparse, tau float64) {
	f := s.masses.Cols
	s.relation = &relation{
		tau: tau, focal: &s.focal, values: values, massOfValue: matrix.New(values.Cols, f),
		others: make([]float64, f), conflict: make([]float64, f), spare: make([]float64, s.focal.k),
	}
	for i := 0; i < s.masses.Rows && !s.Stopped(); i++ {
		s.relation.addMasses(int32(i), s.masses.Row(i))
	}
}

func (r *relation) addMasses(i int32, masses []float64) {
	own, _ := r.values.Row(i)
	for _, value := range own {
		floats.Add(r.massOfValue.Row(int(value)), masses)
	}
}

// sweep updates the rows in order, each with the newest masses of the others: the
// Seidel scheme that the paper suggests.
func (s *solver) sweep() {
	for i := 0; i < s.masses.Rows && !s.Stopped(); i++ {
		s.updateRow(i, &s.parts[0])
	}
}

// adjust turns next from the ECM masses of node i into those of ECSA, given
// inverse = 1/a. The names g and a are those of plain.ECSA.
func (r *relation) adjust(i int32, inverse, old, next []float64) {
	own, _ := r.values.Row(i)
	floats.ScaleTo(r.others, -float64(len(own)), old)
	for _, value := range own {
		floats.Add(r.others, r.massOfValue.Row(int(value)))
	}
	g := r.conflict
	r.focal.sumDisjoint(r.others, g, r.spare)
	// A shift of g changes nothing, but this one spares the nearest set from a
	// cancellation that 1/a would magnify.
	floats.AddConst(-g[floats.MaxIdx(next)], g)
	mean := floats.Dot(g, next)
	var total float64
	for a, m := range next {
		m += r.tau * (mean - g[a]) * inverse[a]
		if m < 0 {
			m = 0
		}
		next[a] = m
		total += m
	}
	floats.Scale(1/total, next)
	r.addMasses(i, floats.SubTo(r.others, next, old))
}
