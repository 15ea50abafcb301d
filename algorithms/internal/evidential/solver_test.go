package evidential

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readMatrix(path ...string) matrix.Dense {
	text := must(os.ReadFile(filepath.Join("testdata", filepath.Join(path...))))
	records := must(csv.NewReader(bytes.NewReader(text)).ReadAll())[1:]
	m := matrix.Dense{Rows: len(records), Cols: len(records[0]), Stride: len(records[0])}
	for _, field := range slices.Concat(records...) {
		m.Data = append(m.Data, must(strconv.ParseFloat(field, 64)))
	}
	return m
}

func transposed(m matrix.Dense) matrix.Dense {
	t := matrix.New(m.Cols, m.Rows)
	for i, x := range m.Data {
		t.Row(i % m.Cols)[i/m.Cols] = x
	}
	return t
}

func randomMatrix(seed uint64, rows, cols int) matrix.Dense {
	r, m := rng.New(seed), matrix.New(rows, cols)
	for i := range m.Data {
		m.Data[i] = r.NormFloat64()
	}
	return m
}

func gap(a, b []float64) float64 {
	if floats.HasNaN(a) || floats.HasNaN(b) {
		return math.Inf(1)
	}
	return floats.Distance(a, b, math.Inf(1))
}

func TestECMAgreesWithEvclust(t *testing.T) {
	for _, name := range []string{"full_c3", "pairs_c4"} {
		var p struct {
			C            int
			Type         string
			Alpha, Delta float64
			Criterion    float64 `json:"final_criterion"`
		}
		if err := json.Unmarshal(must(os.ReadFile(filepath.Join("testdata", name, "params.json"))), &p); err != nil {
			t.Fatal(err)
		}
		s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(readMatrix("iris_points.csv")), credalSets(p.C, p.Type == "pairs"),
			transposed(readMatrix(name, "initial_prototypes.csv")), Options{Alpha: p.Alpha, Delta: p.Delta, Iterations: 1000, Tolerance: 1e-10})
		s.solve()
		masses := gap(s.masses.Data, readMatrix(name, "final_masses.csv").Data)
		prototypes := gap(s.prototypes.Data, transposed(readMatrix(name, "final_prototypes.csv")).Data)
		t.Logf("%s: masses differ by %.1e, prototypes by %.1e, J by %.1e", name, masses, prototypes, s.objective-p.Criterion)
		if max(masses, prototypes, math.Abs(s.objective-p.Criterion)) > 1e-5 {
			t.Errorf("%s differs", name)
		}
	}
}

func disjoint(a, b []int32) bool {
	return !slices.ContainsFunc(a, func(c int32) bool { return slices.Contains(b, c) })
}

func copyRows(m matrix.Dense) (rows [][]float64) {
	for i := range m.Rows {
		rows = append(rows, slices.Clone(m.Row(i)))
	}
	return rows
}

// plainCopy returns the state of a solver in the terms of the paper.
func plainCopy(s *solver, x matrix.Dense, g *graph.Graph) *plain.ECSA {
	space, w := similarity.New(g, similarity.Matching), matrix.New(x.Rows, x.Rows)
	for i := range x.Rows {
		for j := range x.Rows {
			if i != j {
				w.Row(i)[j] = space.At(int32(i), int32(j))
			}
		}
	}
	return &plain.ECSA{
		X: copyRows(x), W: copyRows(w), Alpha: s.Alpha, Delta: s.Delta, Tau: s.Tau,
		A: s.focal.sets, M: copyRows(s.masses), V: copyRows(transposed(s.prototypes)),
	}
}

// Each case makes two iterations from a drawn start without the attribute term,
// and then three with it. The two forms sum in different orders, so they agree
// only to rounding.
func TestIterationsEqualPlain(t *testing.T) {
	clipped := 0
	for seed := range uint64(36) {
		focal := []focalSets{singletons(3), credalSets(2, false), credalSets(3, false), credalSets(4, true)}[seed%4]
		g := st.WithColumns(testgraph.Random(seed, testgraph.Options{Nodes: 14}), seed/4, []string{"c", "cm", "Cti", "v", "ws"}[seed%5])
		x := randomMatrix(seed, 14, 3)
		o := Options{Alpha: float64(seed%5) / 2, Delta: float64(1 + seed%7), Iterations: 1}
		s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(x), focal, randomMatrix(100+seed, 3, focal.k), o)
		want := plainCopy(s, x, g)
		for iteration := range 5 {
			if iteration == 2 && focal.family != fuzzy {
				want.Tau = []float64{0.001, 0.05, 1}[seed/12]
				s.addRelation(similarity.New(g, similarity.Matching).Vectors(), want.Tau)
			}
			s.solve()
			want.UpdateMasses()
			if err := want.UpdatePrototypes(); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			masses := gap(s.masses.Data, slices.Concat(want.M...))
			prototypes := gap(transposed(s.prototypes).Data, slices.Concat(want.V...))
			if max(masses, prototypes) > 1e-9 {
				t.Fatalf("seed %d, iteration %d: masses differ by %v, prototypes by %v", seed, iteration, masses, prototypes)
			}
		}
		if slices.Contains(s.masses.Data, 0) {
			clipped++
		}
	}
	if clipped == 0 {
		t.Error("no case clipped a mass")
	}
}

// At a fixed point without clipping, the slope of J must be the same for every
// mass of a node (the Lagrange condition), and zero for every prototype. J is
// quadratic in each, so central differences are exact.
func TestFixedPointIsStationary(t *testing.T) {
	for name, focal := range map[string]focalSets{"fuzzy": singletons(3), "full": credalSets(3, false), "pairs": credalSets(4, true)} {
		g := st.WithColumns(testgraph.Random(1, testgraph.Options{Nodes: 12}), 1, "cm")
		x, tau := randomMatrix(2, 12, 3), 0.002
		if focal.family == fuzzy {
			tau = 0
		}
		s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(x), focal, randomMatrix(3, 3, focal.k),
			Options{Alpha: 1.5, Delta: 3, Tau: tau, Iterations: 5000, Tolerance: 1e-12})
		s.solve()
		before := slices.Clone(s.masses.Data)
		s.solveWithAttributes(g)
		if moved := gap(before, s.masses.Data); floats.Min(s.masses.Data) <= 0 || (tau > 0 && moved < 1e-3) {
			t.Fatalf("%s: the case clips a mass, or τ moves the masses by only %v", name, moved)
		}
		p := plainCopy(s, x, g)
		slope := func(value *float64) float64 {
			defer func(old float64) { *value = old }(*value)
			*value += 0.5
			above := p.Objective()
			*value--
			return above - p.Objective()
		}
		for i := 0; i < x.Rows; i += 3 {
			row := p.M[i]
			first := slope(&row[0])
			for a := range row {
				if d := slope(&row[a]) - first; !(math.Abs(d) < 1e-8) {
					t.Errorf("%s: node %d has slopes that differ by %v", name, i, d)
				}
			}
		}
		for _, prototype := range p.V {
			for i := range prototype {
				if d := slope(&prototype[i]); !(math.Abs(d) < 1e-8) {
					t.Errorf("%s: a prototype has slope %v", name, d)
				}
			}
		}
	}
}

func TestSweepAtTauZeroIsTheUpdateOfECM(t *testing.T) {
	g := testgraph.Random(1, testgraph.Options{Nodes: 30, Attributes: 2})
	var masses [2][]float64
	for i := range masses {
		s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(randomMatrix(1, 30, 2)), credalSets(3, true), randomMatrix(2, 2, 3),
			Options{Alpha: 1, Delta: 10, Iterations: 5})
		if i == 1 {
			s.addRelation(similarity.New(g, similarity.Matching).Vectors(), 0)
		}
		s.solve()
		masses[i] = s.masses.Data
	}
	if d := gap(masses[0], masses[1]); d > 1e-12 {
		t.Errorf("the masses differ by %v", d)
	}
}

func TestSumsOverDisjointSetsEqualBruteForce(t *testing.T) {
	for k := 1; k <= 5; k++ {
		for _, f := range []focalSets{credalSets(k, false), credalSets(k, true)} {
			x := randomMatrix(uint64(k), 1, len(f.sets)).Data
			got, want := make([]float64, len(x)), make([]float64, len(x))
			for a := range x {
				for b := range x {
					if disjoint(f.sets[a], f.sets[b]) {
						want[a] += x[b]
					}
				}
			}
			if f.sumDisjoint(x, got, make([]float64, k)); gap(got, want) > 1e-12 {
				t.Errorf("sets %v: got %v, want %v", f.sets, got, want)
			}
		}
	}
}

// All points lie on the first prototype, so their distance is zero, the far
// prototype gets no mass to speak of, and H is singular.
func TestZeroDistancesAndSingularH(t *testing.T) {
	s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(matrix.Dense{Rows: 3, Cols: 1, Stride: 1, Data: []float64{1, 1, 1}}), credalSets(2, false),
		matrix.Dense{Rows: 1, Cols: 2, Stride: 2, Data: []float64{1, 5}}, Options{Alpha: 1, Delta: 10, Iterations: 10})
	s.solve()
	if gap(s.masses.Row(0), []float64{0, 1, 0, 0}) > 1e-9 || gap(s.prototypes.Data, []float64{1, 5}) > 1e-9 {
		t.Errorf("masses %v, prototypes %v", s.masses.Row(0), s.prototypes.Data)
	}
}

func TestKernelAllocatesNothing(t *testing.T) {
	if n := testing.AllocsPerRun(2, prepareMassUpdate(testgraph.Planted(1, 500, 10, 5))); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// The tolerance is so wide that one iteration more or less would show.
func TestTheOuterLoopEqualsPlain(t *testing.T) {
	for seed := range uint64(6) {
		g, x := st.WithColumns(testgraph.Random(seed, testgraph.Options{Nodes: 14}), seed, "cm"), randomMatrix(seed, 14, 3)
		o := Options{Alpha: 1, Delta: 5, Tau: 0.01, Iterations: []int{3, 100}[seed%2], Tolerance: 0.01}
		s := newSolver(matrix.Runner{Ctx: t.Context(), Threads: 1}, newStored(x), credalSets(2, false), randomMatrix(100+seed, 3, 2), o)
		want := plainCopy(s, x, g)
		s.addRelation(similarity.New(g, similarity.Matching).Vectors(), o.Tau)
		s.solve()
		if err := want.Solve(o.Iterations, o.Tolerance); err != nil || gap(s.masses.Data, slices.Concat(want.M...)) > 1e-8 {
			t.Errorf("seed %d: the masses differ by %v, with error %v", seed, gap(s.masses.Data, slices.Concat(want.M...)), err)
		}
	}
}
