package evidential

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/testgraph"
)

func denseAdjacency(g *graph.Graph) *mat.Dense {
	a := mat.NewDense(g.NumNodes(), g.NumNodes(), nil)
	testgraph.EachEdge(g, func(u, v int32, w float64) {
		w *= float64(g.NumEdges()) / g.TotalWeight()
		a.Set(int(u), int(v), w)
		a.Set(int(v), int(u), a.At(int(v), int(u))+w)
	})
	return a
}

func TestSignalEqualsTheMatrixPower(t *testing.T) {
	g := testgraph.Random(1, testgraph.Options{Nodes: 20, Edges: 40, Loops: 2, Isolated: 2, Weights: true})
	n, workers := g.NumNodes(), matrix.Runner{Ctx: t.Context(), Threads: 2}
	for steps := 1; steps <= 4; steps++ {
		a := denseAdjacency(g)
		for i := range n {
			a.Set(i, i, a.At(i, i)+1)
		}
		var x, project, combine mat.Dense
		x.Pow(a, steps)
		for i := range n {
			floats.Scale(1/floats.Norm(x.RawRowView(i), 2), x.RawRowView(i))
		}
		s, v, got := newSignal(workers, g, steps), randomMatrix(1, n, 11), matrix.New(n, 11)
		project.Mul(&x, mat.NewDense(n, 11, v.Data))
		combine.Mul(x.T(), mat.NewDense(n, 11, v.Data))
		if s.project(workers, v, got); gap(got.Data, project.RawMatrix().Data) > 1e-12 {
			t.Errorf("%d steps: X·v differs", steps)
		}
		if s.combine(workers, v, got); gap(got.Data, combine.RawMatrix().Data) > 1e-12 {
			t.Errorf("%d steps: Xᵀ·v differs", steps)
		}
	}
}

// repeated returns edges written for %[1]d from 0 to count-1.
func repeated(count int, format string) *graph.Graph {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+" ", i)
	}
	return testgraph.Parse(text.String())
}

// The oracle is gonum's dense solver. Eigenvectors of a repeated eigenvalue are
// not unique, so the test is that the columns are orthonormal eigenvectors of the
// right eigenvalues.
func TestLeadingEigenvectors(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"random":    testgraph.Random(1, testgraph.Options{Nodes: 80, Edges: 200, Loops: 3, Isolated: 5, Weights: true}),
		"planted":   testgraph.Planted(1, 100, 8, 0),
		"tiny":      testgraph.Parse("a-b b-c c-d"),
		"star":      repeated(50, "hub-%d"),
		"triangles": repeated(25, "a%[1]d-b%[1]d b%[1]d-c%[1]d c%[1]d-a%[1]d"),
		"complete":  testgraph.Random(1, testgraph.Options{Nodes: 40, Edges: 800}),
		"one edge":  testgraph.Random(1, testgraph.Options{Nodes: 2, Edges: 1, Isolated: 40}),
	} {
		const wanted = 4
		n, dense := g.NumNodes(), denseAdjacency(g)
		degree := func(i int) float64 {
			return (g.Strength(int32(i))/g.TotalWeight() + 2/float64(n)) * float64(g.NumEdges())
		}
		dense.Apply(func(i, j int, a float64) float64 { return a / math.Sqrt(degree(i)*degree(j)) }, dense)
		var e mat.EigenSym
		e.Factorize(mat.NewSymDense(n, dense.RawMatrix().Data), false)
		values := e.Values(nil)

		l, radius := regularised(matrix.Runner{Ctx: t.Context(), Threads: 1}, g)
		block, doubts := leading(matrix.Runner{Ctx: t.Context(), Threads: 1}, l, radius, wanted)
		x := mat.NewDense(n, block.Cols, block.Data)
		for c := range wanted {
			var r mat.VecDense
			r.MulVec(dense, x.ColView(c))
			if r.AddScaledVec(&r, -values[n-1-c], x.ColView(c)); doubts.Rough || !(r.Norm(2) < 2*residualLimit) {
				t.Errorf("%s: vector %d is off by %v; %+v", name, c, r.Norm(2), doubts)
			}
			for d := range c + 1 {
				if dot := mat.Dot(x.ColView(c), x.ColView(d)); !(math.Abs(dot-float64(1-min(1, c-d))) < 1e-8) {
					t.Errorf("%s: vectors %d and %d have dot product %v", name, c, d, dot)
				}
			}
		}
	}
}

func TestSpectralLeavesSmallComponentsAtTheOrigin(t *testing.T) {
	g := testgraph.Parse("a-b a-c a-d b-c b-d c-d e-f f-g e-g x-y z")
	x, _ := Spectral(matrix.Runner{Ctx: t.Context(), Threads: 1}, g, 2)
	if want := []float64{1, 1, 1, 1, 1, 1, 1, 0, 0, 0}; gap(newStored(x).squaredLengths(), want) > 1e-12 {
		t.Errorf("squared lengths %v, want %v", newStored(x).squaredLengths(), want)
	}
}
