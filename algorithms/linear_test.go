package algorithms_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	st "github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
	"github.com/commbench/commbench/metrics"
)

// The figures of gcc are from the notebook in its authors' repository, and those
// of agc from its paper.
func TestCoraAsPublished(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs on Cora")
	}
	if os.Getenv("COMMBENCH_DATA") == "" || len(datasets.Missing([]string{"cora"})) > 0 {
		t.Skip("COMMBENCH_DATA does not name a folder with cora")
	}
	cora, err := datasets.Load(t.Context(), datasets.Source{Name: "cora"})
	if err != nil {
		t.Fatal(err)
	}
	for name, published := range map[string]map[string]float64{
		"gcc": {"nmi": 0.591, "accuracy": 0.742},
		"agc": {"nmi": 0.5368, "accuracy": 0.6892},
	} {
		result := detectGolden(t, cora.Graph, name+" k=7", "1")
		if !slices.Equal(result.Notes(), []string{"depth=auto chose 12"}) {
			t.Errorf("%s: got notes %q", name, result.Notes())
		}
		for metric, want := range published {
			scores, err := metrics.Evaluate(t.Context(), metrics.Input{Graph: cora.Graph, Result: result, Truth: cora.Truth}, metric)
			if err != nil || math.Abs(scores[0].Value-want) > 0.01 {
				t.Errorf("%s: got %v, %v; the published %s is %v", name, scores, err, metric, want)
			}
		}
	}
}

// meanScore runs a setting on a downloaded dataset with the seeds from 1.
func meanScore(t *testing.T, dataset, call, metric string, seeds int) (mean float64) {
	t.Helper()
	if testing.Short() || os.Getenv("COMMBENCH_DATA") == "" || len(datasets.Missing([]string{dataset})) > 0 {
		t.Skipf("slow, and COMMBENCH_DATA must name a folder with %s", dataset)
	}
	d, err := datasets.Load(t.Context(), datasets.Source{Name: dataset})
	if err != nil {
		t.Fatal(err)
	}
	for seed := range seeds {
		result := detectGolden(t, d.Graph, call, fmt.Sprint(seed+1))
		scores, err := metrics.Evaluate(t.Context(), metrics.Input{Graph: d.Graph, Result: result, Truth: d.Truth}, metric)
		if err != nil {
			t.Fatal(err)
		}
		mean += scores[0].Value / float64(seeds)
	}
	return mean
}

// The figures of s2cag and cesna are from their authors' programs, and those of
// autosmooth from a version in NumPy.
func TestScoresOfOtherPrograms(t *testing.T) {
	for _, c := range []struct {
		dataset, call, metric string
		seeds                 int
		want, within          float64
	}{
		{"cora", "s2cag k=7", "nmi", 1, 0.461, 0.02},
		{"dblp", "s2cag k=4", "nmi", 1, 0.501, 0.02},
		{"blogcatalog", "s2cag k=6", "nmi", 1, 0.785, 0.02},
		{"acm", "s2cag k=3 depth=15 alpha=0.8", "nmi", 1, 0.754, 0.02},
		{"ego414", "cesna k=7", "f1", 3, 0.608, 0.03},
		{"ego0", "cesna k=24", "f1", 3, 0.338, 0.03},
		{"cora", "autosmooth", "ami", 3, 0.60, 0.03},
		{"acm", "autosmooth k=3", "ami", 3, 0.72, 0.03},
		// One seed's score has a deviation of 0.03 here. The figure is the mean of 30.
		{"wisconsin", "autosmooth k=5", "ami", 15, 0.43, 0.03},
	} {
		t.Run(c.call+" on "+c.dataset, func(t *testing.T) {
			if got := meanScore(t, c.dataset, c.call, c.metric, c.seeds); math.Abs(got-c.want) > c.within {
				t.Errorf("%s is %.3f, want %v", c.metric, got, c.want)
			}
		})
	}
}

func TestAutosmoothWarnsOfAFewColumns(t *testing.T) {
	for columns, want := range map[string]bool{"c": true, "ccn": true, strings.Repeat("c", 20): false, strings.Repeat("t", 9): false} {
		notes := detectGolden(t, st.WithColumns(testgraph.Planted(1, 40, 6, 0), 1, columns), "autosmooth", "1").Notes()
		if strings.Contains(strings.Join(notes, "; "), "wide vectors") != want {
			t.Errorf("the columns %s give the notes %q", columns, notes)
		}
	}
}

func TestAutosmoothDoesNotCountAnEmptyColumn(t *testing.T) {
	g := st.With(testgraph.Parse("a-b b-c"), st.Column("x", graph.Numeric, "1", "2", "4"), st.Column("empty", graph.Categorical, "", "", ""))
	if _, err := algorithms.Detect(t.Context(), "autosmooth", g, algorithms.Options{}); !strings.Contains(fmt.Sprint(err), "at least two columns") {
		t.Errorf("got error %v", err)
	}
}

func TestLinearMethodsOnDegenerateInput(t *testing.T) {
	const triangles, noEdges = "a-b b-c a-c d-e e-f d-f", "a b c d e f"
	halves, whole := []int32{0, 0, 0, 1, 1, 1}, make([]int32, 6)
	twoValues := func(typ graph.AttributeType, x, y string) *graph.Attribute {
		return st.Column("x", typ, x, x, x, y, y, y)
	}
	// Equal rows stay equal under smoothing, so k = 4 is above the number of
	// distinct points, and above the rank.
	for name, c := range map[string]struct {
		edges  string
		column *graph.Attribute
		want   []int32
	}{
		"two labels":    {triangles, twoValues(graph.Categorical, "p", "q"), halves},
		"no edges":      {noEdges, twoValues(graph.Text, "p q", "q r"), halves},
		"one number":    {triangles, twoValues(graph.Numeric, "1e308", "1.5e308"), halves},
		"one feature":   {triangles, twoValues(graph.Vector, "{1:2}/1", "{1:-2}/1"), halves},
		"zero rows":     {triangles, twoValues(graph.Vector, "{2:1}/3", ""), halves},
		"huge values":   {triangles, twoValues(graph.Vector, "{1:1e308,2:1e308}/3", "{3:1e308}/3"), halves},
		"tiny values":   {triangles, twoValues(graph.Vector, "{1:1e-320}/3", "{3:1e-320}/3"), halves},
		"heavy edges":   {strings.ReplaceAll(triangles+" ", " ", ":1e200 "), twoValues(graph.Categorical, "p", "q"), halves},
		"one value":     {triangles, twoValues(graph.Vector, "{1:0.1,2:0.7}/2", "{1:0.1,2:0.7}/2"), whole},
		"all missing":   {triangles, twoValues(graph.Categorical, "", ""), whole},
		"missing, bare": {noEdges, twoValues(graph.Numeric, "", ""), whole},
	} {
		g := st.With(testgraph.Parse(c.edges), c.column)
		for _, call := range []string{"kmeans", "kmeans prepare=unit", "kmeans prepare=none", "agc", "gcc", "agc depth=3", "gcc depth=3", "autosmooth"} {
			if call == "autosmooth" && (name == "one feature" || name == "all missing" || c.column.Type() == graph.Numeric) {
				if _, err := algorithms.Detect(t.Context(), call, g, algorithms.Options{}); !strings.Contains(fmt.Sprint(err), "at least two columns") {
					t.Errorf("%s, %s: got error %v", name, call, err)
				}
				continue
			}
			got := detectGolden(t, g, call+" k=4", "1")
			note := fmt.Sprintf("only %d of the 4 communities have a node", 1+slices.Max(c.want))
			if !slices.Equal(got.Labels(), c.want) || !slices.Contains(got.Notes(), note) {
				t.Errorf("%s, %s: got %v with notes %q", name, call, got.Labels(), got.Notes())
			}
		}
	}
}

func TestSpectralFindsCliques(t *testing.T) {
	for edges, want := range map[string][]int32{
		"a-b b-c a-c c-d d-e e-f d-f f-g g-h h-i g-i": {0, 0, 0, 1, 1, 1, 2, 2, 2},
		"a-b b-c a-c d-e e-f d-f g h":                 {0, 0, 0, 1, 1, 1, 2, 2},
		"a b c":                                       {0, 0, 0},
		"a":                                           {0},
	} {
		got := detectGolden(t, testgraph.Parse(edges), fmt.Sprintf("spectral k=%d", 1+slices.Max(want)), "1")
		if !slices.Equal(got.Labels(), want) {
			t.Errorf("%s: got %v, want %v", edges, got.Labels(), want)
		}
	}
}

// One edge gives one positive eigenvalue. The next is zero, and its eigenvectors are
// arbitrary mixtures of the isolated nodes.
func TestSpectralKeepsIsolatedNodesTogether(t *testing.T) {
	for _, call := range []string{"spectral k=2", "spectral k=4"} {
		got := detectGolden(t, testgraph.Parse("a-b c d e f"), call, "1")
		const note = "4 of 6 nodes are in components that the spectral mapping does not reach, so they all fall in one community"
		if !slices.Equal(got.Labels(), []int32{0, 0, 1, 1, 1, 1}) || !slices.Contains(got.Notes(), note) {
			t.Errorf("%s: got %v with notes %q", call, got.Labels(), got.Notes())
		}
	}
}

// The registry's test has a graph that is too small for these methods to share out
// their rows, or to project their features.
func TestLinearMethodsIgnoreThreadsOnLargeInput(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: threads need a large graph")
	}
	g := st.WithColumns(testgraph.Scaled(testgraph.Planted(1, 300, 6, 0), 0.1), 1, strings.Repeat("t", 27))
	for _, call := range []string{"kmeans k=13 restarts=1", "agc k=13 restarts=1 depth=2", "gcc k=13 restarts=1", "s2cag k=13", "autosmooth"} {
		name, params := parseCall(call)
		var results []*graph.Result
		for _, threads := range []int{1, 3} {
			result, err := algorithms.Detect(t.Context(), name, g, algorithms.Options{Params: params, Seed: 1, Threads: threads})
			if err != nil {
				t.Fatal(err)
			}
			results = append(results, result)
		}
		if !slices.Equal(results[0].Labels(), results[1].Labels()) || !slices.Equal(results[0].Notes(), results[1].Notes()) {
			t.Errorf("%s gives another result on three threads", call)
		}
	}
}

func TestLinearMethodsRefuseWhatDoesNotFit(t *testing.T) {
	// Each node has some features of its own.
	wide := func(nodes, each int) *graph.Graph {
		offsets, codes := make([]int, nodes+1), make([]int32, nodes*each)
		for j := range codes {
			codes[j], offsets[j/each+1] = int32(j), j+1
		}
		vector, err := graph.NewVector("w", len(codes), offsets, codes, nil)
		if err != nil {
			t.Fatal(err)
		}
		return st.With(testgraph.Random(1, testgraph.Options{Nodes: nodes, Edges: 10}), vector)
	}
	square, flat := wide(20_000, 1), wide(300, 3000)
	for _, c := range []struct {
		g          *graph.Graph
		call, want string
	}{
		{square, "agc k=5", "set a fixed depth"},
		{square, "gcc k=5", "set a fixed depth"},
		{square, "agc k=5 depth=10", ""},
		{square, "gcc k=5 depth=10", ""},
		{flat, "gcc k=200", "or less, and a fixed depth"},
		{flat, "kmeans k=200", "set k=144 or less"},
		{flat, "kmeans k=144", ""},
		{square, "autosmooth", ""},
		{flat, "autosmooth", "too large for memory: 300 nodes need"},
		{flat, "cesna k=200", "set k=149 or less"},
		{flat, "cesna k=149", ""},
		{wide(3, 1), "cesna k=4", "more than the 3 nodes"},
		{wide(3, 1), "spectral k=4", "more than the 3 nodes"},
	} {
		name, params := parseCall(c.call)
		a, err := algorithms.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := a.Validate(c.g, params); (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got error %v, want %q", c.call, err, c.want)
		}
	}
}

// The two axes of a square grid are alike, so its second and third eigenvalues are
// equal. Those of an oblong one are not. In a ring, all but the first come in pairs.
func TestAnEigenvalueThatRepeatsAtKIsNoted(t *testing.T) {
	grid := func(rows, columns int) (edges string) {
		for v := range rows * columns {
			if v%columns > 0 {
				edges += fmt.Sprintf("%d-%d ", v-1, v)
			}
			if v >= columns {
				edges += fmt.Sprintf("%d-%d ", v-columns, v)
			}
		}
		return edges
	}
	ring := grid(1, 40) + "39-0"
	for _, c := range []struct {
		name, edges, call, want string
	}{
		{"square", grid(10, 10), "spectral k=2", "at k = 2"},
		{"large square", grid(40, 40), "spectral k=2", "at k = 2"},
		{"square", grid(10, 10), "spectral k=3", ""},
		{"square", grid(10, 10), "fcm k=3 mapping=spectral dimensions=2", "at dimensions = 2"},
		{"oblong", grid(10, 11), "spectral k=2", ""},
		{"ring", ring, "spectral k=4", "at k = 4"},
		{"ring", ring, "spectral k=5", ""},
		{"ring", ring, "spectral k=40", ""},
	} {
		notes := strings.Join(detectCall(t, testgraph.Parse(c.edges), c.call, 1, 1).Notes(), "; ")
		if strings.Contains(notes, "an eigenvalue repeats "+c.want) != (c.want != "") {
			t.Errorf("%s on the %s: got the notes %q", c.call, c.name, notes)
		}
	}
}
