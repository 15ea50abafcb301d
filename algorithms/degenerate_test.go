package algorithms_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity/similaritytest"
	"github.com/commbench/commbench/internal/testgraph"
)

// degenerate is a kind of features.
type degenerate struct {
	name string
	// row makes a node's features from two random whole numbers, from 1 to 9.
	row func(x, y float64) []float64
	// same says that all rows are equal, near that they are within 1% of each
	// other, and parallel that their directions are.
	same, near, parallel bool
}

var degenerateFeatures = []degenerate{
	{name: "no columns", row: func(_, _ float64) []float64 { return nil }},
	{name: "ones", row: func(_, _ float64) []float64 { return []float64{1} }, same: true},
	{name: "constant", row: func(_, _ float64) []float64 { return []float64{0.3, -2, 7} }, same: true},
	{name: "zero", row: func(_, _ float64) []float64 { return []float64{0, 0} }, same: true},
	{name: "one positive column", row: func(x, _ float64) []float64 { return []float64{x} }, parallel: true},
	{name: "one signed column", row: func(x, _ float64) []float64 { return []float64{x - 5} }},
	{name: "duplicate", row: func(x, y float64) []float64 { return []float64{x, y, x, y, 0} }},
	{name: "collinear", row: func(x, _ float64) []float64 { return []float64{x, -3 * x, 0.7 * x} }, parallel: true},
	{name: "offset of one column", row: func(x, y float64) []float64 { return []float64{1e9 + x, y - 1} }, near: true, parallel: true},
	{name: "offset 1e4", row: func(x, y float64) []float64 { return []float64{1e4 + x, 1e4 + y} }, near: true, parallel: true},
	{name: "offset 1e8", row: func(x, y float64) []float64 { return []float64{1e8 + x, 1e8 + y} }, near: true, parallel: true},
	{name: "offset 1e15", row: func(x, y float64) []float64 { return []float64{1e15 + x, y - 1e15} }, near: true, parallel: true},
}

// TestDegenerateFeatures gives each kind of features to every algorithm, as one
// vector and as numeric columns. A run must end with a sound result. It must say
// so if the features tell it nothing, and numeric columns may have any offset.
func TestDegenerateFeatures(t *testing.T) {
	seeds := uint64(4)
	if testing.Short() {
		seeds = 1
	}
	for _, a := range algorithms.All() {
		for _, kind := range degenerateFeatures {
			t.Run(a.Name+"/"+kind.name, func(t *testing.T) {
				for seed := range seeds {
					for _, params := range settingsOf(a) {
						checkDegenerate(t, a, params, kind, seed)
					}
				}
			})
		}
	}
}

// settingsOf returns the defaults, and for a method that reads attributes each
// other word that a parameter takes.
func settingsOf(a algorithms.Algorithm) []catalog.Values {
	defaults := catalog.Values{}
	for _, p := range a.Params {
		if p.Name == "k" && p.Default == "" || p.Name == "restarts" || p.Name == "trials" {
			defaults[p.Name] = "3"
		}
	}
	settings := []catalog.Values{defaults}
	for _, p := range a.Params {
		for _, choice := range p.Choices {
			if a.NeedsAttributes && choice != p.Default {
				settings = append(settings, maps.Clone(defaults))
				settings[len(settings)-1][p.Name] = choice
			}
		}
	}
	return settings
}

func checkDegenerate(t *testing.T, a algorithms.Algorithm, params catalog.Values, kind degenerate, seed uint64) {
	g := testgraph.Random(seed, testgraph.Options{Nodes: 20 + 7*int(seed), Edges: 60, Weights: seed%2 == 1, Loops: int(seed), Isolated: int(seed / 2)})
	random, rows := rng.New(seed), make([][]float64, g.NumNodes())
	for v := range rows {
		rows[v] = kind.row(float64(1+random.IntN(9)), float64(1+random.IntN(9)))
	}
	if len(rows[0]) == 0 && a.NeedsAttributes {
		if _, err := a.Validate(g, params); err == nil || !strings.Contains(err.Error(), "needs node attributes") {
			t.Fatalf("without attributes, got error %v", err)
		}
		return
	}
	if len(rows[0]) == 1 && a.Name == "autosmooth" {
		return // It refuses a single column.
	}
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("seed %d, %v: %s", seed, params, fmt.Sprintf(format, args...))
	}
	detect := func(columns ...*graph.Attribute) *graph.Result {
		t.Helper()
		// A run takes milliseconds. The limit only turns a hang into a failure.
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		defer cancel()
		result, err := algorithms.Detect(ctx, a.Name, similaritytest.With(g, columns...), algorithms.Options{Params: params, Seed: seed, Threads: 1})
		if err != nil {
			fail("%v", err)
		}
		if fault := faultOf(result, g.NumNodes(), params); fault != "" {
			fail("%s", fault)
		}
		return result
	}
	numbers := detect(numericColumns(rows, false)...)
	if len(rows[0]) == 0 {
		return
	}
	vector := detect(vectorColumn(rows))
	if !a.NeedsAttributes {
		if bare := fingerprint(detect()); fingerprint(numbers) != bare || fingerprint(vector) != bare {
			fail("the attributes changed the result of a method that does not read them")
		}
		return
	}
	if strings.HasPrefix(kind.name, "offset") && fingerprint(numbers) != fingerprint(detect(numericColumns(rows, true)...)) {
		fail("the offset of numeric columns changed the result")
	}

	// Without scaling its rows, a method can tell parallel ones apart.
	blind := kind.same || kind.near || kind.parallel && a.Name != "agc" && params["prepare"] != "none"
	if warned(numbers) != kind.same || blind && !warned(vector) {
		fail("numeric columns have the notes %q, and a vector has %q", numbers.Notes(), vector.Notes())
	}
	// These two read only the directions of the rows, and equal ones are one point.
	if (a.Name == "kmeans" || a.Name == "gcc") && blind && !kind.near && vector.NumCommunities() != 1 {
		fail("found %d communities among equal points", vector.NumCommunities())
	}
}

// faultOf returns what makes a result unsound, or "".
func faultOf(r *graph.Result, nodes int, params catalog.Values) string {
	k, err := strconv.Atoi(params["k"])
	if err != nil {
		k = nodes
	}
	notes := strings.Join(r.Notes(), "; ")
	switch {
	case r.NumNodes() != nodes || r.NumCommunities() < 1 || r.NumCommunities() > k:
		return fmt.Sprintf("%d communities of %d nodes", r.NumCommunities(), r.NumNodes())
	case strings.Contains(notes, "NaN") || strings.Contains(notes, "Inf"):
		return "the notes are " + notes
	case r.Kind() == graph.Credal && slices.ContainsFunc(allMasses(r), math.IsNaN):
		return "a mass is not a number"
	}
	return ""
}

// warned reports whether a note says that the attributes hardly tell nodes apart.
func warned(r *graph.Result) bool {
	return slices.ContainsFunc(r.Notes(), func(note string) bool {
		return strings.Contains(note, "the same attribute values") || strings.Contains(note, "to within 1%") || strings.Contains(note, "0 in no vector")
	})
}

func vectorColumn(rows [][]float64) *graph.Attribute {
	values := make([]string, len(rows))
	for v, row := range rows {
		var entries []string
		for j, x := range row {
			entries = append(entries, fmt.Sprintf("%d:%g", j+1, x))
		}
		values[v] = fmt.Sprintf("{%s}/%d", strings.Join(entries, ","), len(row))
	}
	return similaritytest.Column("features", graph.Vector, values...)
}

// numericColumns has a column for each feature. If shifted, the first row is
// subtracted from all of them.
func numericColumns(rows [][]float64, shifted bool) (columns []*graph.Attribute) {
	for j := range rows[0] {
		values := make([]string, len(rows))
		for v, row := range rows {
			x := row[j]
			if shifted {
				x -= rows[0][j]
			}
			values[v] = strconv.FormatFloat(x, 'f', -1, 64)
		}
		columns = append(columns, similaritytest.Column(strconv.Itoa(j), graph.Numeric, values...))
	}
	return columns
}
