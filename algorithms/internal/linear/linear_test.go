package linear

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

// projectedWidth is enough features for the choice of a depth to use projections.
const projectedWidth = narrowWidth + 1

// randomCase returns a graph with loops and isolated nodes, and with weights under
// every other seed. Its vector has some rows of zeros, and is binary under every
// third seed.
func randomCase(t *testing.T, seed uint64, features int) (*graph.Graph, Options) {
	t.Helper()
	g := testgraph.Random(seed, testgraph.Options{Nodes: 36, Edges: 45, Weights: seed%2 == 0, Loops: 3, Isolated: 2})
	random := rng.New(seed)
	offsets := []int{0}
	var codes []int32
	var values []float64
	for v := range g.NumNodes() {
		for j := range int32(features) {
			if v%17 != 5 && random.IntN(3) == 0 {
				codes, values = append(codes, j), append(values, 0.5+random.NormFloat64())
			}
		}
		offsets = append(offsets, len(codes))
	}
	if seed%3 == 0 {
		values = nil
	}
	vector, err := graph.NewVector("w", features, offsets, codes, values)
	if err != nil {
		t.Fatal(err)
	}
	return st.With(g, vector), Options{K: 1 + random.IntN(13), Restarts: 2, Depth: random.IntN(5), Seed: seed, Threads: 1}
}

func samePartition(a, b []int32) bool {
	return slices.Equal(graph.NewPartition(a).Labels(), graph.NewPartition(b).Labels())
}

func TestKMeansMatchesPlainOnEveryAttributeType(t *testing.T) {
	for seed := range uint64(60) {
		g, o := randomCase(t, seed, 20)
		if seed >= 12 {
			g = st.WithColumns(g, seed, st.Mixtures[int(seed/2)%len(st.Mixtures)])
		}
		x := plain.Features(g)
		for preparation, prepared := range map[Preparation]*mat.Dense{TFIDF: plain.Prepared(x), UnitRows: plain.UnitRows(x), AsGiven: x} {
			o.Prepare = preparation
			got, err := KMeans(t.Context(), g, o)
			if want := plain.KMeans(prepared, o.K, o.Restarts, seed); err != nil || !samePartition(got.Labels, want) {
				t.Errorf("seed %d, preparation %d: got %v, %v, want %v", seed, preparation, got.Labels, err, want)
			}
		}
	}
}

func TestFixedDepthsMatchPlain(t *testing.T) {
	for seed := range uint64(30) {
		// Five features are fewer than most k, and sixty are more than the nodes.
		g, o := randomCase(t, seed, []int{5, 20, 30, 40, 60}[seed%5])
		got, err := AGC(t.Context(), g, o)
		if want, _ := plain.AGCAtDepth(g, o.Depth, o.K, o.Restarts, seed); err != nil || !samePartition(got.Labels, want) {
			t.Errorf("agc, %+v: got %v, %v, want %v", o, got.Labels, err, want)
		}
		got, err = GCC(t.Context(), g, o)
		if want, _ := plain.GCCAtDepth(g, o.Depth, o.K, o.Restarts, seed); err != nil || !samePartition(got.Labels, want) {
			t.Errorf("gcc, %+v: got %v, %v, want %v", o, got.Labels, err, want)
		}
	}
}

func TestChosenDepthsMatchPlain(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: the plain methods are slow")
	}
	for seed := range uint64(10) {
		g, o := randomCase(t, seed, []int{6, 10, 14, 20, projectedWidth}[seed/2])
		o.Depth, o.K = AutoDepth, 2+o.K%3
		got, err := AGC(t.Context(), g, o)
		if want, depth := plain.AGC(g, o.K, o.Restarts, seed); err != nil || got.Depth != depth || !samePartition(got.Labels, want) {
			t.Errorf("agc, %+v: got %+v, %v, want %v at depth %d", o, got, err, want, depth)
		}
		got, err = GCC(t.Context(), g, o)
		if want, depth := plain.GCC(g, o.K, o.Restarts, seed); err != nil || got.Depth != depth || !samePartition(got.Labels, want) {
			t.Errorf("gcc, %+v: got %+v, %v, want %v at depth %d", o, got, err, want, depth)
		}
	}
}

// Projections alone cannot tell on which side of so near a limit the change lies.
func TestALimitNearTheChangeIsDecidedByThePlainLoss(t *testing.T) {
	g, o := randomCase(t, 1, projectedWidth)
	o.K = 3
	_, second := plain.GCCAtDepth(g, 2, o.K, o.Restarts, o.Seed)
	_, third := plain.GCCAtDepth(g, 3, o.K, o.Restarts, o.Seed)
	x, run := featureMatrix(g), matrix.Runner{Ctx: t.Context(), Threads: 3}
	prepare(x)
	h := newSmoothed(x, averagingFilter(g), 0)
	for factor, want := range map[float64]int{1.0001: 2, 0.9999: 3} {
		if depth, _ := chooseDepth(run, h, gccRule(run, factor*(second-third), o)); depth != want {
			t.Errorf("a limit of %v times the change gives depth %d, want %d", factor, depth, want)
		}
	}
}

// The eigenvalues of a diagonal matrix are its entries. One solver takes all the
// cases, so each starts from vectors that lack the directions that it needs.
func TestEigenvaluesOfDiagonalMatrices(t *testing.T) {
	const order, k = 300, 4
	var solver eigenSolver
	for _, c := range []struct {
		name  string
		entry func(i float64) float64
		want  []float64
	}{
		{"repeated", func(i float64) float64 { return 1 / (1 + math.Floor(i/3)) }, []float64{1, 1, 1, 0.5}},
		{"close together", func(i float64) float64 { return 1 + i }, []float64{300, 299, 298, 297}},
		{"rank two", func(i float64) float64 { return max(0, 2-i) }, []float64{2, 1}},
		{"zero", func(float64) float64 { return 0 }, nil},
	} {
		product := func(v matrix.Dense) matrix.Dense {
			out := matrix.NewPadded(v.Rows, v.Cols)
			for i := range order {
				floats.ScaleTo(out.Row(i), c.entry(float64(i)), v.Row(i))
			}
			return out
		}
		got := solver.leading(matrix.Runner{Ctx: t.Context(), Threads: 1}, order, k, 0, product)
		if !got.converged || !floats.EqualApprox(got.values, c.want, 1e-7) {
			t.Fatalf("%s: got %v, converged %v, want %v", c.name, got.values, got.converged, c.want)
		}
		if len(c.want) > 0 {
			var projected mat.Dense
			projected.Mul(got.vectors.Gonum().T(), product(got.vectors).Gonum())
			if !mat.EqualApprox(&projected, mat.NewDiagDense(len(c.want), c.want), 1e-6) {
				t.Errorf("%s: the vectors give\n%v", c.name, mat.Formatted(&projected))
			}
		}
	}
}

// The estimate of a scatter is unbiased whatever the axes are, so it must lie within
// a few standard errors of the scatter of all columns.
func TestProjectionsEstimateTheScatter(t *testing.T) {
	for seed := range uint64(6) {
		g, o := randomCase(t, seed, 40)
		x, run := featureMatrix(g), matrix.Runner{Ctx: t.Context(), Threads: 1}
		h, rule := newSmoothed(x, halvingFilter(g), 1), agcRule(run, x, o)
		before := rule.try(h)
		h.depth++
		after := rule.try(h)
		_, want := plain.AGCAtDepth(g, h.depth, o.K, o.Restarts, seed)
		if _, whole := storeWhole(run, h).scatters(run, before, after); math.Abs(floats.Sum(whole)-want) > 1e-9*want {
			t.Errorf("seed %d: all columns give %v, want %v", seed, floats.Sum(whole), want)
		}
		_, parts := storeProjections(run, h, after.axes).scatters(run, before, after)
		mean, deviation := stat.MeanStdDev(parts[:projections], nil)
		if got := mean + floats.Sum(parts[projections:]); math.Abs(got-want) > 4*stat.StdErr(deviation, projections) {
			t.Errorf("seed %d: the projections give %v, want %v", seed, got, want)
		}
	}
}

// A constant is an eigenvector of I + D⁻¹·B, with the value 2.
func TestAStepReachesEveryRowOfALargeGraph(t *testing.T) {
	for _, weights := range []bool{false, true} {
		f := halvingFilter(testgraph.Random(1, testgraph.Options{Nodes: cachedRows + 5, Edges: 20_000, Weights: weights}))
		z, out := make(panel, len(f.nodes)), make(panel, len(f.nodes))
		for i := range z {
			z[i][0] = 1
		}
		f.step(0, 7, z, out)
		f.step(7, len(z), z, out)
		if i := slices.IndexFunc(out, func(row [panelWidth]float64) bool { return math.Abs(row[0]-1) > 1e-12 }); i >= 0 {
			t.Errorf("weights %v: row %d is %v, want 1", weights, i, out[i][0])
		}
	}
}
