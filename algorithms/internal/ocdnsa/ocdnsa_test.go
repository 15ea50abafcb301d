package ocdnsa

import (
	"math"
	"slices"
	"testing"

	"github.com/commbench/commbench/algorithms/internal/plain"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

func sameNodes(got []int32, want []int) bool {
	return slices.EqualFunc(got, want, func(a int32, b int) bool { return int(a) == b })
}

func growerOf(t *testing.T, g *graph.Graph, gain Gain) *grower {
	t.Helper()
	w, err := newGrower(t.Context(), g, gain)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func sample(seed uint64, letters string) *graph.Graph {
	o := testgraph.Options{Nodes: 30, Edges: 40 + 15*int(seed%4), Loops: 3, Isolated: 1, Weights: seed%3 == 0}
	return st.WithColumns(testgraph.Random(seed, o), seed, letters)
}

func TestEqualsPlain(t *testing.T) {
	for _, gain := range []Gain{BySimilarity, ByEdges} {
		t.Run(string(gain), func(t *testing.T) {
			checkGrowth(t, gain)
			checkCommunitiesAndMemberships(t, gain)
		})
	}
}

func checkGrowth(t *testing.T, gain Gain) {
	for i, letters := range slices.Repeat(st.Mixtures, 2) {
		g := sample(uint64(i+i/len(st.Mixtures)), letters)
		w, cosine := growerOf(t, g, gain), similarity.New(g, similarity.Cosine).At
		for seed := int32(0); int(seed) < g.NumNodes(); seed += 3 {
			got, err := w.grow(t.Context(), seed)
			if want := plain.OCDNSALocal(g, cosine, gain == BySimilarity, int(seed)); err != nil || !sameNodes(got, want) {
				t.Fatalf("case %d, from %d: grew %v, %v; want %v", i, seed, got, err, want)
			}
		}
	}
}

func TestSeedOrder(t *testing.T) {
	// Coefficients: 1 for 3, 4 and 5 (degree 3) and for 0 and 1 (degree 2); 1/2 for 6; 1/3 for 2; 0 for 7.
	g := testgraph.Parse("0-1 0-2 1-2 2-6 3-4 3-5 3-6 4-5 4-6 5-6 7-7 0-0")
	got, err := seedOrder(t.Context(), g, degrees(g))
	if want := []int32{3, 4, 5, 0, 1, 6, 2, 7}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func checkCommunitiesAndMemberships(t *testing.T, gain Gain) {
	merges := 0
	for seed := range uint64(90) {
		g, k := sample(seed, st.Mixtures[int(seed/5)%len(st.Mixtures)]), []int{0, 0, 0, 1, 3}[seed%5]
		if seed < 30 {
			g, k = sample(seed, "cc"), 0 // Merges are rare, and these graphs have some.
		}
		cosine := similarity.New(g, similarity.Cosine).At
		want, wantU := plain.OCDNSA(g, cosine, gain == BySimilarity, k)
		got, err := growerOf(t, g, gain).growAll(t.Context(), k)
		for _, members := range got {
			slices.Sort(members)
		}
		if err != nil || !slices.EqualFunc(got, want, sameNodes) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
		rows, err := Detect(t.Context(), g, gain, k)
		if err != nil {
			t.Fatal(err)
		}
		for v, row := range rows {
			u := make([]float64, len(want))
			for _, m := range row {
				u[m.Community] = m.Degree
			}
			if !slices.EqualFunc(u, wantU[v], func(a, b float64) bool { return math.Abs(a-b) < 1e-11 }) {
				t.Fatalf("seed %d: node %d has the memberships %v, want %v", seed, v, u, wantU[v])
			}
		}
		// The threshold is no simple fraction, so rounding decides nothing.
		const threshold = 0.2718
		cover, err := graph.NewGradedCover(rows, threshold)
		if err != nil {
			t.Fatal(err)
		}
		counts := make([]int, g.NumNodes())
		for _, v := range slices.Concat(cover.Communities()...) {
			counts[v]++
		}
		if own := plain.OCDNSACover(wantU, threshold); !slices.EqualFunc(counts, own, func(count int, c []int) bool { return count == len(c) }) {
			t.Fatalf("seed %d: the nodes are in %v communities, want %v", seed, counts, own)
		}
		// A community that none of its members can grow alone has come from a merge.
		for _, members := range want {
			if !slices.ContainsFunc(members, func(v int) bool {
				grown, _ := Local(t.Context(), g, gain, int32(v))
				return sameNodes(grown, members)
			}) {
				merges++
			}
		}
	}
	if merges == 0 {
		t.Error("no case had a merge")
	}
}

func TestMemberships(t *testing.T) {
	g := st.With(testgraph.Parse("0-1:3 0-2:1 0-3:5 1-3:1 2-3:2 4 5-5:1"),
		st.Column("a", graph.Categorical, "x", "x", "x", "y", "x", "x"))
	rows, err := growerOf(t, g, BySimilarity).memberships(t.Context(), [][]int32{{0, 1}, {2, 3}, {4}})
	if err != nil {
		t.Fatal(err)
	}
	// Node 0 ignores its dissimilar neighbour 3. Node 3 has no similar one, so its
	// weights serve. Node 4 is alone in its community, and 5 is in none.
	for v, want := range [][3]float64{{0.75, 0.25}, {1}, {1}, {0.75, 0.25}, {0, 0, 1}, {}} {
		var got [3]float64
		for _, m := range rows[v] {
			got[m.Community] = m.Degree
		}
		if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("node %d: %v, want %v", v, got, want)
		}
	}
}

func TestKernelAllocatesNothing(t *testing.T) {
	if n := testing.AllocsPerRun(2, prepareGrowth(testgraph.Planted(1, 500, 10, 5))); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
