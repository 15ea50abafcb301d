package linear

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
)

// withCounts replaces the values of the vector of g by counts.
func withCounts(t *testing.T, g *graph.Graph) *graph.Graph {
	t.Helper()
	x := featureMatrix(g)
	for p := range x.Values {
		x.Values[p] = float64(1 + p%5)
	}
	vector, err := graph.NewVector("w", x.Cols+1, x.Offsets, x.Indices, x.Values)
	if err != nil {
		t.Fatal(err)
	}
	return st.With(g, vector)
}

// At these sizes the search for axes is exact. The signs of the axes are arbitrary,
// so the test compares the cosines of the points.
func TestAutosmoothMatchesPlain(t *testing.T) {
	for seed := range uint64(12) {
		g, o := randomCase(t, seed, []int{13, 30, 60, 150}[seed/3])
		if seed%3 == 1 {
			g = withCounts(t, g)
		}
		run, want := matrix.Runner{Ctx: t.Context(), Threads: 1}, plain.NewAutosmooth(g)
		var scores []float64
		for _, alpha := range alphas {
			scores = append(scores, want.Score(alpha, seed))
		}
		if got := scoreAlphas(run, preparedCounts(g), walkFilter(g), seed); !floats.EqualApprox(got, scores, 1e-7) {
			t.Errorf("seed %d: got the scores %v, want %v", seed, got, scores)
		}
		for given, alpha := range map[float64]float64{AutoAlpha: alphas[floats.MaxIdx(scores)], 0: 0, 0.95: 0.95} {
			o.Alpha = given
			e, used := embed(run, g, o)
			points := want.Embedding(alpha)
			var got, cosines mat.Dense
			got.Mul(e.Gonum(), e.Gonum().T())
			cosines.Mul(points, points.T())
			if used != alpha || !mat.EqualApprox(&got, &cosines, 1e-6) {
				t.Errorf("%+v: alpha is %v, want %v; or the points differ", o, used, alpha)
			}
		}
	}
}

// clouds returns points of length 1 around the first axes, one after another in turn.
func clouds(rows, count int) matrix.Dense {
	e, random := matrix.NewPadded(rows, 5), rng.New(1)
	for i := range rows {
		for j := range e.Cols {
			e.Row(i)[j] = random.NormFloat64() / 10
		}
		e.Row(i)[i%count]++
	}
	return unitRows(e)
}

func TestNeighbourGraphMatchesPlain(t *testing.T) {
	tied := matrix.NewPadded(50, 3)
	for i := range tied.Rows {
		tied.Row(i)[i*i%7%3] = 1
	}
	for _, e := range []matrix.Dense{clouds(2, 1), clouds(17, 2), clouds(230, 3), tied} {
		all := make([]int, e.Rows)
		for i := range all {
			all[i] = i
		}
		links := newNeighbourSearch(e, all).graph(matrix.Runner{Ctx: t.Context(), Threads: 2})
		got := mat.NewDense(e.Rows, e.Rows, nil)
		for i := range e.Rows {
			for p := links.Offsets[i]; p < links.Offsets[i+1]; p++ {
				got.Set(i, int(links.Targets[p]), links.Weights[p])
			}
		}
		if !mat.Equal(got, plain.NeighbourWeights(e.Gonum())) {
			t.Errorf("the graphs of %d points differ", e.Rows)
		}
	}
}

func TestPointsOutsideTheSampleJoinTheirCloud(t *testing.T) {
	want := slices.Repeat([]int32{0, 1, 2}, 300)
	got, err := clusterNeighbours(matrix.Runner{Ctx: t.Context(), Threads: 2}, clouds(900, 3), 150, 1)
	if err != nil || !samePartition(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestS2CAGMatchesPlain(t *testing.T) {
	for seed := range uint64(30) {
		g, o := randomCase(t, seed, []int{5, 20, 30, 40, 60}[seed%5])
		o.Alpha = float64(1+seed%4) / 4
		got, err := S2CAG(t.Context(), g, o)
		if want := plain.S2CAG(g, o.K, o.Depth, o.Alpha); err != nil || !samePartition(got.Labels, want) {
			t.Errorf("%+v: got %v, %v, want %v", o, got.Labels, err, want)
		}
	}
}
