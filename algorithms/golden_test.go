package algorithms_test

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"iter"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/metrics"
)

// Each golden file was written by the release in its name, and is never
// regenerated. A correction that changes a result gets an entry in the Corrections
// of its algorithm or metric. The next release's file then repeats the row, and
// replaces it.

// settingsOfRelease1 has, for each corrected algorithm, the parameters that give
// the results of release 1.0.0.
var settingsOfRelease1 = map[string]catalog.Values{"ocdnsa": {"gain": "edges"}}

// goldenGraphs are the datasets that the golden files name. The local-move engine
// prunes its sweeps on the large one, and works in batches on the huge one.
var goldenGraphs = map[string]datasets.Source{
	"karate":   {Name: "karate"},
	"football": {Name: "football"},
	"coauthor": {Name: "coauthor"},
	"small":    {Generator: "lfr", Seed: 1, Params: catalog.Values{"nodes": "200", "mixing": "0.4"}},
	"large":    {Generator: "lfr", Seed: 1, Params: catalog.Values{"nodes": "5000", "mixing": "0.4"}},
	"huge":     {Generator: "lfr", Seed: 1, Params: catalog.Values{"nodes": "21000", "degree": "100", "mixing": "0.5"}},
}

// TestGoldenResults compares the communities that each algorithm finds with those
// of the last release that recorded them.
func TestGoldenResults(t *testing.T) {
	corrections := func(row []string) catalog.Corrections {
		a, _ := algorithms.Lookup(strings.Fields(row[1])[0]) // An unknown algorithm has no corrections.
		return a.Corrections
	}
	for release, row := range latestGolden(t, "results", corrections) {
		dataset, setting, seed, want := row[0], row[1], row[2], row[3]
		if testing.Short() && (dataset == "large" || dataset == "huge") {
			continue
		}
		result := detectGolden(t, loadGolden(t, dataset).Graph, setting, seed)
		if got := fingerprint(result); got != want {
			t.Errorf("%s on %s with seed %s gives %s; release %s gave %s", setting, dataset, seed, got, release, want)
		}
	}
}

// TestGoldenScores does the same for the value of each metric, on a partition, a
// cover and a credal result.
func TestGoldenScores(t *testing.T) {
	corrections := func(row []string) catalog.Corrections {
		m, _ := metrics.Lookup(row[2]) // An unknown metric has no corrections.
		return m.Corrections
	}
	found := map[[2]string]*graph.Result{}
	for release, row := range latestGolden(t, "scores", corrections) {
		dataset, setting, metric := row[0], row[1], row[2]
		want, err := strconv.ParseFloat(row[3], 64)
		if err != nil {
			t.Fatal(err)
		}
		data, run := loadGolden(t, dataset), [2]string{dataset, setting}
		if found[run] == nil {
			found[run] = detectGolden(t, data.Graph, setting, "1")
		}
		scores, err := metrics.Evaluate(t.Context(), metrics.Input{Graph: data.Graph, Result: found[run], Truth: data.Truth}, metric)
		if err != nil {
			t.Fatal(err)
		}
		got := scores[0].Value
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
			t.Errorf("%s of %s on %s is %v; release %s gave %v", metric, setting, dataset, got, release, want)
		}
	}
}

// latestGolden yields the rows that no later release repeats, each with its
// release. A repeated row may have another value only after a correction.
func latestGolden(t *testing.T, kind string, corrections func(row []string) catalog.Corrections) iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		later := map[[3]string]string{}
		for _, release := range []string{"1.1.0", "1.0.0"} {
			for _, row := range readGolden(t, "testdata/golden-"+kind+"-"+release+".csv") {
				newer, repeated := later[[3]string(row)]
				later[[3]string(row)] = row[3]
				corrected := slices.ContainsFunc(corrections(row), func(c catalog.Correction) bool { return c.OldRelease == release })
				if repeated && newer != row[3] && !corrected {
					t.Errorf("%q has changed since release %s, without a correction", row, release)
				}
				if !repeated && !yield(release, row) {
					return
				}
			}
		}
	}
}

var loadedGolden = map[string]*datasets.Dataset{}

func loadGolden(t *testing.T, name string) *datasets.Dataset {
	t.Helper()
	if loadedGolden[name] == nil {
		data, err := datasets.Load(t.Context(), goldenGraphs[name])
		if err != nil {
			t.Fatal(err)
		}
		loadedGolden[name] = data
	}
	return loadedGolden[name]
}

// readGolden returns the rows of a golden file below its header.
func readGolden(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has %d rows: %v", path, len(rows), err)
	}
	return rows[1:]
}

// detectGolden runs a setting such as "sac1 alpha=0.3".
func detectGolden(t *testing.T, g *graph.Graph, setting, seed string) *graph.Result {
	t.Helper()
	words := strings.Fields(setting)
	options := algorithms.Options{Params: catalog.Values{}}
	maps.Copy(options.Params, settingsOfRelease1[words[0]])
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		options.Params[name] = value
	}
	var err error
	if options.Seed, err = strconv.ParseUint(seed, 10, 64); err != nil {
		t.Fatal(err)
	}
	result, err := algorithms.Detect(t.Context(), words[0], g, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// fingerprint gives the number of communities, and a hash of their members and
// of each node's label.
func fingerprint(r *graph.Result) string {
	hash := sha256.Sum256(fmt.Append(nil, r.Kind(), r.Communities(), r.Labels()))
	return fmt.Sprintf("%d communities #%x", r.NumCommunities(), hash[:8])
}
