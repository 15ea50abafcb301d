package evidential

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/hotloop"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity"
)

func init() { hotloop.Add("ecsa-mass", 1000, prepareMassUpdate) }

// prepareMassUpdate prepares a benchmark. Each step is one ECSA update of the masses of
// every node, for 8 communities with pairs, from the same state; it allocates
// nothing. The points are random, since the update does not depend on the mapping.
// The graph needs at least one node.
func prepareMassUpdate(g *graph.Graph) (step func()) {
	const k = 8
	run, r := matrix.Runner{Ctx: context.Background(), Threads: 1}, rng.New(1)
	x := matrix.New(g.NumNodes(), k)
	for i := range x.Data {
		x.Data[i] = r.Float64()
	}
	points := newStored(x)
	s := newSolver(run, points, credalSets(k, true), spreadStart(run, points, k, r.Float64), Options{Alpha: 1, Delta: 10, Iterations: 2})
	s.solve()
	s.addRelation(similarity.New(g, similarity.Matching).Vectors(), 0.1/float64(x.Rows))
	s.prepareDistances()
	state := [][]float64{s.masses.Data, s.dots.Data, s.relation.massOfValue.Data}
	var saved [][]float64
	for _, table := range state {
		saved = append(saved, append([]float64(nil), table...))
	}
	return func() {
		for i, table := range state {
			copy(table, saved[i])
		}
		s.sweep()
	}
}
