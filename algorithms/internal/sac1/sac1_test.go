package sac1

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

func seeded(seed uint64) localmove.Options { return localmove.Options{Resolution: 1, Seed: seed} }

// smallGraph has loops, isolated nodes and missing values. For two seeds in
// three it also has numbers, and more tags than a vectorSum has bits.
func smallGraph(t *testing.T, seed uint64) *graph.Graph {
	g := testgraph.Random(seed, testgraph.Options{
		Nodes: 18, Edges: 15 + int(seed%23), Weights: seed%7 < 3, Loops: 3, Isolated: 2,
		Attributes: 1 + int(seed/3%3), Values: 2 + int(seed%11), Missing: 0.1,
	})
	if seed%3 == 0 {
		return g
	}
	random := rng.New(seed)
	numbers, tags := make([]string, g.NumNodes()), make([]string, g.NumNodes())
	for v := range numbers {
		numbers[v] = fmt.Sprint(random.IntN(9))
		for range random.IntN(3 + 60*int(seed%3-1)) {
			tags[v] += fmt.Sprint(random.IntN(600), "|")
		}
	}
	numeric, err := graph.NewAttribute("number", graph.Numeric, numbers)
	if err != nil {
		t.Fatal(err)
	}
	tagged, err := graph.NewAttribute("tags", graph.MultiValued, tags)
	if err == nil {
		g, err = g.WithAttributes(append(slices.Clone(g.Attributes()), numeric, tagged)...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// recorder keeps every decision of a rule.
type recorder struct {
	localmove.Rule
	moves []localmove.Move
}

func (r *recorder) Choose(e *localmove.Engine, worker int, links *localmove.Sums, v int32) localmove.Move {
	m := r.Rule.Choose(e, worker, links, v)
	r.moves = append(r.moves, m)
	return m
}

func sameLabels(fast []int32, plain []int) bool {
	return slices.EqualFunc(fast, plain, func(a int32, b int) bool { return int(a) == b })
}

// compareWithPlain fails unless each decision is among the best that plain SAC1
// finds, with the same gain, and both end with the same communities.
func compareWithPlain(t *testing.T, s Settings, g *graph.Graph, alpha float64, seed uint64) {
	space := similarity.New(g, s.Measure)
	rowSums, err := space.RowSums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	e := localmove.New(t.Context(), localmove.View(g), seeded(seed), nil)
	r := &rule{Settings: s, alpha: alpha, space: space}
	r.setPoints(e, space, rowSums)
	if seed%4 == 0 {
		r.postings.similar = matrix.Sparse{} // A large graph has no room to keep its walks.
	}
	record := &recorder{Rule: r}
	e.Rule = record
	got, err := e.Run()
	if err != nil {
		t.Fatal(err)
	}
	if unwatched, _ := s.Run(t.Context(), g, seeded(seed), alpha); !slices.Equal(got, unwatched) {
		t.Fatalf("seed %d: %v, but Run gives %v", seed, got, unwatched)
	}
	definition := plain.SAC1{Measure: s.Measure, Normalise: s.Normalise, Centroids: s.Centroids, Neighbours: s.Neighbours}
	definition.BreakTie = func(best []int, gain float64) int {
		if len(record.moves) == 0 {
			t.Fatalf("seed %d: the fast code stopped early", seed)
		}
		m := record.moves[0]
		record.moves = record.moves[1:]
		if s.Neighbours {
			best = best[:1] // Among neighbours, the first of equal gains wins.
		}
		if !slices.Contains(best, int(m.To)) || math.Abs(2*m.Gain/e.Volume-gain) > 1e-9 {
			t.Fatalf("seed %d: %+v gains %v; the best are %v, which gain %v", seed, m, 2*m.Gain/e.Volume, best, gain)
		}
		return int(m.To)
	}
	if want := definition.Run(g, alpha, seed); !sameLabels(got, want) || len(record.moves) > 0 {
		t.Fatalf("seed %d: %v, plain %v; %d decisions left over", seed, got, want, len(record.moves))
	}
}

func TestSAC1EqualsItsPlainForm(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: the plain method is slow")
	}
	usual := fewCells
	defer func() { fewCells = usual }()
	var seed uint64
	for _, measure := range []similarity.Measure{similarity.Auto, similarity.Matching, similarity.Cosine, similarity.Euclidean, similarity.Jaccard} {
		for _, normalise := range []string{Total, Raw, Centred} {
			for variant := range 4 {
				s := Settings{Measure: measure, Normalise: normalise, Centroids: variant&1 != 0, Neighbours: variant&2 != 0}
				t.Run(fmt.Sprint(s), func(t *testing.T) {
					for _, alpha := range []float64{0, 0.3, 0.7, 0.99, 1} {
						// With 0, a graph this small chooses its strategy as a large one does.
						for _, fewCells = range []int{usual, 0} {
							seed++
							compareWithPlain(t, s, smallGraph(t, seed), alpha, seed)
							vectors := []string{"v", "w", "s", "sn", "cvws", "v", "w"}[seed%7]
							compareWithPlain(t, s, st.WithColumns(smallGraph(t, seed), seed/2, vectors), alpha, seed)
						}
					}
				})
			}
		}
	}
}

func TestTuneEqualsItsPlainForm(t *testing.T) {
	var lowered int
	for seed := range uint64(24) {
		g := smallGraph(t, seed)
		s := Settings{Normalise: []string{Total, Raw, Centred}[seed/2%3], Centroids: seed%2 == 0, Neighbours: true}
		got, alpha, err := s.Tune(t.Context(), g, seeded(seed))
		want, wantAlpha := plain.SAC1{Normalise: s.Normalise, Centroids: s.Centroids, Neighbours: true}.Tune(g, seed)
		if err != nil || alpha != wantAlpha || !sameLabels(got, want) {
			t.Fatalf("seed %d: chose %v, plain %v; error %v", seed, alpha, wantAlpha, err)
		}
		if alpha < 1 {
			lowered++
		}
	}
	if lowered == 0 {
		t.Error("alpha was never lowered")
	}
}

func TestPairsAgreeWithAndWithoutAMatrix(t *testing.T) {
	g := smallGraph(t, 1)
	space, owner := similarity.New(g, similarity.Euclidean), make([]int32, g.NumNodes())
	for i := range owner {
		owner[i] = int32(i % 6)
	}
	stored := newPairs(t.Context(), 1, space, owner, nil, nil)
	direct := *stored
	direct.matrix = nil
	var want float64
	for i := int32(2); int(i) < len(owner); i += 6 {
		for j := int32(5); int(j) < len(owner); j += 6 {
			want += space.At(i, j)
		}
	}
	if a, b := stored.between(0, 2, 5), direct.between(0, 5, 2); math.Abs(a-want) > 1e-12 || math.Abs(b-want) > 1e-12 {
		t.Errorf("stored %v, direct %v, want %v", a, b, want)
	}
}
