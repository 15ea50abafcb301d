package cesna

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/rng"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

func checkSame(t *testing.T, m *model, want *plain.CESNA) {
	t.Helper()
	for u, row := range want.F {
		if got := m.membership(int32(u)); !floats.EqualApprox(got, row, 1e-6) {
			t.Fatalf("%+v: node %d has F = %v, want %v", m.Options, u, got, row)
		}
	}
	if got := m.likelihood(); !(math.Abs(got-want.Likelihood()) < 1e-6) {
		t.Fatalf("%+v: the likelihood is %v, want %v", m.Options, got, want.Likelihood())
	}
	var communities [][]int
	for u, row := range m.memberships() {
		for _, in := range row {
			for int(in.Community) >= len(communities) {
				communities = append(communities, nil)
			}
			communities[in.Community] = append(communities[in.Community], u)
		}
	}
	if !slices.EqualFunc(communities, want.Communities(), slices.Equal) {
		t.Fatalf("%+v: got the communities %v, want %v", m.Options, communities, want.Communities())
	}
}

// Rounding grows from sweep to sweep, so the two forms are compared over the first few.
func TestSweepsEqualPlain(t *testing.T) {
	for seed := range uint64(24) {
		g := testgraph.Random(seed, testgraph.Options{Nodes: 17, Edges: 20 + 2*int(seed), Weights: seed%2 == 0, Loops: 2, Isolated: 2})
		g = st.WithColumns(g, seed, []string{"c", "cm", "Cti", "v", "ws"}[seed%5])
		o := Options{K: 1 + int(seed%9), Weight: []float64{0.5, 0, 0.9, 0.2}[seed%4], Lambda: 0.7 * float64(seed%3), Seed: seed}
		m, err := newModel(t.Context(), g, o)
		if err != nil {
			t.Fatal(err)
		}
		want := plain.NewCESNA(g, o.K, o.Weight, o.Lambda, seed)
		for range 4 {
			checkSame(t, m, want)
			m.sweep()
			want.Sweep()
		}
	}
}

func TestTheFitOfTwoCliquesEqualsPlain(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: the plain form takes 10,000 steps")
	}
	g := testgraph.Parse("a-b a-c a-d b-c b-d c-d d-e e-f e-g e-h f-g f-h g-h x y z")
	g = st.With(g, st.Column("side", graph.Categorical, "p", "p", "p", "q", "p", "q", "q", "q", "p", "q", ""))
	m, err := newModel(t.Context(), g, Options{K: 2, Weight: 0, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	want := plain.NewCESNA(g, 2, 0, 0, 1)
	want.Fit()
	if !m.fit() {
		t.Error("the fit did not settle")
	}
	checkSame(t, m, want)
}

// The outcomes fill several blocks, and some log-odds are too large for e^z.
func TestTheGapBelowTheTangent(t *testing.T) {
	random := rng.New(1)
	columns := [][]float64{make([]float64, 2*block+5), make([]float64, 2*block+5)}
	for i := range columns[0] {
		columns[0][i], columns[1][i] = random.NormFloat64(), random.NormFloat64()
	}
	columns[0][3], columns[0][4] = 2000, -2000
	ones, x, trial := []int32{1, 3, block + 1}, []float64{0.5, -1}, []float64{0.7, 0.2}
	likelihood := func(x []float64) (sum float64) {
		for i := range columns[0] {
			z := x[0]*columns[0][i] + x[1]*columns[1][i]
			sum += z*float64(array.Bit(slices.Contains(ones, int32(i)))) - floats.LogSumExp([]float64{0, z})
		}
		return sum
	}
	r := newRegression(columns)
	r.moveTo(x, ones)
	copy(r.trial, trial)
	gap := likelihood(x) + r.gradient[0]*(trial[0]-x[0]) + r.gradient[1]*(trial[1]-x[1]) - likelihood(trial)
	got, within := r.gapAtTrial(gap/2+1e-9, 0.5)
	_, withinLess := r.gapAtTrial(gap/2-1e-9, 0.5)
	if math.Abs(r.likelihood-likelihood(x)) > 1e-9 || math.Abs(got-gap) > 1e-9 || !within || withinLess {
		t.Errorf("the likelihood is %v, want %v; or the gap is not %v", r.likelihood, likelihood(x), gap)
	}
}

func TestDecayAgreesWithExp(t *testing.T) {
	for z := -50.0; z < 50; z += 0.0037 {
		if got, want := decay(z), math.Exp(-math.Abs(z)); math.Abs(got-want) > 1e-14 {
			t.Fatalf("decay(%v) = %v, want %v", z, got, want)
		}
	}
}

// Of 40 nodes, 38 are 95%. The others have no value.
func TestRareAndCommonAttributesAreIgnored(t *testing.T) {
	for holders, want := range map[int]int{2: 0, 3: 1, 38: 1, 39: 0} {
		values := append(slices.Repeat([]string{"p"}, holders), make([]string, 40-holders)...)
		g := st.With(testgraph.Random(1, testgraph.Options{Nodes: 40, Edges: 60}), st.Column("x", graph.Categorical, values...))
		m, err := newModel(t.Context(), g, Options{K: 2, Weight: 0.5})
		if err != nil {
			t.Fatal(err)
		}
		if m.w.Rows != want {
			t.Errorf("a value of %d nodes gives %d attributes, want %d", holders, m.w.Rows, want)
		}
	}
}
