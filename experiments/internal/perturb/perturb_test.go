package perturb

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/testgraph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sample returns a sparse graph with loops and lone nodes. An odd seed gives it
// weights. Each node has its own number as a label, and in a vector.
func sample(seed uint64, n int) *graph.Graph {
	random := rng.New(seed)
	b := graph.Builder{Repeats: graph.RepeatsMax}
	labels, vectors := make([]string, n), make([]string, n)
	for v := range n {
		b.AddNode(strconv.Itoa(v))
		labels[v], vectors[v] = strconv.Itoa(v), fmt.Sprintf("{%d:%d}/%d", v+1, v+2, n)
		weight := 1 + float64(seed%2)*float64(random.IntN(3))
		must(0, b.AddWeightedEdge(strconv.Itoa(random.IntN(n)), strconv.Itoa(random.IntN(n)), weight))
	}
	return must(must(b.Build()).WithAttributes(
		must(graph.NewAttribute("label", graph.Categorical, labels)), must(graph.NewAttribute("vector", graph.Vector, vectors))))
}

func weightsOf(g *graph.Graph) map[[2]int32]float64 {
	weights := map[[2]int32]float64{}
	for _, e := range edgesOf(g) {
		weights[[2]int32{e.from, e.to}] = e.weight
	}
	return weights
}

// damage names, by kind, what differs between g and its copy. The names of an
// added edge and a shuffled node are followed by the weight and the row.
func damage(t *testing.T, g *graph.Graph, shares catalog.Values, seed uint64) map[string][]string {
	t.Helper()
	h := must(Apply(t.Context(), g, shares, seed, 1))
	found := map[string][]string{}
	before, after := weightsOf(g), weightsOf(h)
	for pair, weight := range before {
		if after[pair] == 0 {
			found[removeEdges] = append(found[removeEdges], fmt.Sprint(pair))
		} else if after[pair] != weight {
			t.Errorf("edge %v has another weight", pair)
		}
	}
	for pair, weight := range after {
		if before[pair] != 0 {
			continue
		}
		found[addEdges] = append(found[addEdges], fmt.Sprint(pair, ":", weight))
		if pair[0] == pair[1] || !slices.Contains(slices.Collect(maps.Values(before)), weight) {
			t.Errorf("the new edge %v weighs %v", pair, weight)
		}
	}
	rows := map[int]bool{}
	for v := range int32(g.NumNodes()) {
		label, vector := h.Attributes()[0].Value(v), h.Attributes()[1].Value(v)
		row, _ := strconv.Atoi(label)
		switch {
		case h.ID(v) != g.ID(v) || h.NumNodes() != g.NumNodes() || h.Attributes()[1].Dimensions() != g.NumNodes():
			t.Fatalf("the nodes or the coordinates have changed")
		case label == "" && vector == "":
			found[dropAttributes] = append(found[dropAttributes], g.ID(v))
			continue
		case vector != g.Attributes()[1].Value(int32(row)) || rows[row]:
			t.Errorf("node %d has the label %q and the vector %q", v, label, vector)
		case row != int(v):
			found[shuffleAttributes] = append(found[shuffleAttributes], g.ID(v)+":"+label)
		}
		rows[row] = true
	}
	return found
}

func percent(p int) string { return strconv.FormatFloat(float64(p)/100, 'g', -1, 64) }

func TestCountsAndNesting(t *testing.T) {
	for seed := range uint64(20) {
		g := sample(seed, 10+5*int(seed))
		for i, param := range Params {
			kind, total := param.Name, []int{g.NumEdges(), g.NumNodes()}[i/2]
			var earlier []string
			for p := 0; p <= 100; p += 5 {
				found := damage(t, g, catalog.Values{kind: percent(p)}, seed)
				want := (p*total + 50) / 100
				if kind == shuffleAttributes && want == 1 {
					want = 0 // One node has nobody to swap with.
				}
				if len(found[kind]) != want || len(found) > min(want, 1) {
					t.Fatalf("seed %d, %s = %d%% of %d: want %d changes of that kind, got %v", seed, kind, p, total, want, found)
				}
				undone := slices.DeleteFunc(earlier, func(change string) bool { return slices.Contains(found[kind], change) })
				// The node that closed the shorter cycle gets another row, but stays shuffled.
				if kind == shuffleAttributes && len(undone) == 1 {
					node, _, _ := strings.Cut(undone[0], ":")
					if slices.ContainsFunc(found[kind], func(change string) bool { return strings.HasPrefix(change, node+":") }) {
						undone = nil
					}
				}
				if len(undone) > 0 {
					t.Fatalf("seed %d, %s = %d%% lacks %v of the smaller share", seed, kind, p, undone)
				}
				earlier = found[kind]
			}
		}
	}
}

func TestNoKindChangesWhatAnotherDoes(t *testing.T) {
	g := sample(1, 60)
	together := damage(t, g, catalog.Values{removeEdges: "0.5", addEdges: "0.5", shuffleAttributes: "0.5", dropAttributes: "0.5"}, 7)
	for _, param := range Params {
		alone := damage(t, g, catalog.Values{param.Name: "0.5"}, 7)[param.Name]
		if param.Name == shuffleAttributes {
			alone = slices.DeleteFunc(alone, func(change string) bool {
				return slices.Contains(together[dropAttributes], strings.Split(change, ":")[0])
			})
		}
		if got, want := slices.Sorted(slices.Values(together[param.Name])), slices.Sorted(slices.Values(alone)); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s gives %v beside the others, and %v alone", param.Name, got, want)
		}
	}
}

// Each possible change must be as frequent as any other, by Pearson's test.
// Changes within a copy exclude each other, which only lowers the statistic.
func TestUniformity(t *testing.T) {
	nodes := sample(0, 8)
	g := must(testgraph.Parse("0-1:1 1-2:2 2-3:3 3-4:1 4-5:2 5-6:3 0-2:1 0-3:2 7-7:3").WithAttributes(nodes.Attributes()...))
	const freePairs, weights = 8*7/2 - 8, 3
	for kind, possible := range map[string]int{removeEdges: 9, addEdges: freePairs * weights, shuffleAttributes: 8 * 7, dropAttributes: 8} {
		counts, total := map[string]float64{}, 0.0
		for seed := range uint64(3000) {
			for _, change := range damage(t, g, catalog.Values{kind: "0.35"}, seed)[kind] {
				counts[change]++
				total++
			}
		}
		expected, chi2 := total/float64(possible), 0.0
		for _, count := range counts {
			chi2 += (count - expected) * (count - expected) / expected
		}
		if p := (distuv.ChiSquared{K: float64(possible - 1)}).Survival(chi2); len(counts) != possible || p < 0.001 {
			t.Errorf("%s made %d of %d possible changes, with p = %g", kind, len(counts), possible, p)
		}
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	g := testgraph.Parse("a-b b-c c-d d-a")
	if h, err := Apply(t.Context(), g, catalog.Values{addEdges: "0.5"}, 1, 1); err != nil || h.NumEdges() != 6 || h.Weighted() {
		t.Errorf("adding the last two edges gives %v", err)
	}
	for kind, want := range map[string]string{addEdges: "only 2 pairs", shuffleAttributes: "no attribute", dropAttributes: "no attribute"} {
		if _, err := Apply(t.Context(), g, catalog.Values{kind: "0.75"}, 1, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, want %q", kind, err, want)
		}
	}
}
