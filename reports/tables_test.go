package reports

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/results"
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// 0.1, 0.2 and 0.5 have the mean 0.26667 and the deviation 0.20817. With
// t(0.975, 2) = 4.3027 from the tables, the interval is the mean ± 0.51711.
func TestSummaries(t *testing.T) {
	for _, c := range []struct {
		summary  results.Summary
		rounding results.Rounding
		want     string
	}{
		{results.Mean, results.Round, "| x | 0.267 ± 0.208 | 2.0 ± 0.0 |"},
		{results.Mean, results.Truncate, "| x | 0.266 ± 0.208 | 2.0 ± 0.0 |"},
		{results.Median, results.Round, "| x | 0.200 [0.150, 0.350] | 2.0 [2.0, 2.0] |"},
		{results.Interval, results.Round, "| x | 0.267 [-0.250, 0.784] | 2.0 [2.0, 2.0] |"},
	} {
		f := newFolder([]string{"d"}, []string{"x", "base"}, 3)
		score(f, 0, 0.1, 0.2, 0.5)
		score(f, 1, 0.29)
		f.Manifest.Algorithms[1].Baseline = true
		f.Manifest.Tables[0].Summary, f.Manifest.Tables[0].Rounding = c.summary, c.rounding
		out := draw(t, f)
		out.has(t, "tables/main.md", "| *base* | **0.290** | 2 | "+c.want)
		out.has(t, "tables/main.tex", `\textit{base} & \textbf{0.290} & 2 \\ \midrule x &`, `\multicolumn{2}{c@{}}{d}`)
	}
}

func TestBestValues(t *testing.T) {
	best := func(prepare func(m *results.Manifest)) []string {
		f := newFolder([]string{"d"}, []string{"a", "b", "c", "d"}, 1)
		for cell, x := range []float64{0.4001, 0.3999, 0.2, 0.3} {
			score(f, cell, x)
		}
		f.Manifest.Tables[0].Metrics = []string{quality.Name}
		prepare(f.Manifest)
		return draw(t, f).column(t, "tables/main.csv", "best")
	}
	equal(t, "ties at the printed digits", best(func(*results.Manifest) {}), []string{"true", "true", "false", "false"})
	equal(t, "lower is better", best(func(m *results.Manifest) { m.Metrics[0].Better = "lower" }), []string{"false", "false", "true", "false"})
	equal(t, "neither is better", best(func(m *results.Manifest) { m.Metrics[0].Better = "" }), slices.Repeat([]string{"false"}, 4))
	unweighted := func(m *results.Manifest) { m.Algorithms[2].Weighted, m.Algorithms[3].Weighted = false, false }
	equal(t, "no weights to ignore", best(unweighted), []string{"true", "true", "false", "false"})
	equal(t, "with and without weights", best(func(m *results.Manifest) {
		unweighted(m)
		m.Datasets[0].Weighted = true
	}), []string{"true", "true", "false", "true"})
}

func TestRunsWithoutValues(t *testing.T) {
	f := newFolder([]string{"d", "gone"}, []string{"a", "b", "c", "e"}, 3)
	score(f, 0, 0.25, 0.9, 0.75)
	f.Runs[0][1].Status, f.Runs[0][1].Error = results.Failed, "it broke"
	f.Runs[0][0].ScoreNotes = map[string]string{quality.Name: "scored on a flattened cover"}
	for i := range 3 {
		f.Runs[1][i] = results.Run{Status: results.Timeout}
		f.Runs[2][i] = results.Run{Status: results.Missing}
		f.Runs[3][i].Scores[0] = math.NaN()
		f.Runs[3][i].Notes = []string{"stopped after " + strings.Repeat("1", i+1) + " steps"}
		for cell := 4; cell < 8; cell++ {
			f.Runs[cell][i] = results.Run{Status: results.Unavailable}
		}
	}
	f.Manifest.Datasets[1].Unavailable = "gone is not downloaded: run `commbench datasets fetch`"
	f.Manifest.Tables[0].Metrics = []string{quality.Name}
	out := draw(t, f)
	out.has(t, "tables/main.md", "| a | 0.500ᵃ ± 0.354 (1 failed) | unavailable |", "| b | timeout |", "| c | missing |", "| e | n/a |", "ᵃ Scored on a flattened cover.")
	out.has(t, "report.md", "**Failed:** a on d (1 of 3 runs). The first error was: `it broke`", "**Timed out:** b on d (3 of 3 runs)",
		"**Not run yet:** c on d (3 of 3 runs)", "**gone is unavailable:** not downloaded: run `commbench datasets fetch`",
		"**e:** stopped after 1 steps. (3 runs on d; the figures vary")
	out.has(t, "runs.csv", "dataset,algorithm,params,repetition,seed,status,modularity,communities d,a,,1,10,ok,0.25,2 d,a,,2,11,failed,, ", "d,e,,1,10,ok,,2")
	equal(t, "rows of runs.csv", len(out.column(t, "runs.csv", "status")), 21)
	equal(t, "headline", Headline(f), []string{"24 runs: 5 ok, 1 failed, 3 timeout, 12 unavailable, 3 missing"})
}

func TestPublishedValues(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"exact", "random", "off", "barred"}, 2)
	score(f, 0, 0.4199)
	score(f, 1, 0.3, 0.5)
	score(f, 2, 0.1, 0.2)
	f.Runs[2][0].Imprecise, f.Runs[2][1].Imprecise = "3 9 20", "3 9 20"
	m, limit := f.Manifest, 0.6
	m.Cells[3].Bounds = []results.Bound{{Metric: quality.Name, Max: &limit, Reason: "its communities are pure"}}
	m.Published = &results.Published{Source: "Paper 2017", Rounding: results.Truncate, Values: []results.PublishedValue{
		{Table: "II", Cell: 0, Metric: quality.Name, Value: "0.41"},
		{Table: "II", Cell: 1, Metric: quality.Name, Value: "0.45"},
		{Table: "II", Cell: 2, Metric: quality.Name, Value: "0.45", Note: "No reading explains it"},
		{Table: "II", Cell: 3, Metric: quality.Name, Value: "0.7"},
		{Table: "text", Cell: 2, Metric: results.ImpreciseNodes, Value: "3 9 14"},
	}}
	m.Tables[0].Published, m.Tables[0].Rounding, m.Tables[0].Metrics = "II", results.Truncate, []string{quality.Name, results.ImpreciseNodes}
	out := draw(t, f)
	out.has(t, "tables/main.md", "| exact | 0.419 | none | | published | 0.41 matched | |", "| 3, 9, 20 (2/2) | | published | 0.45 differs | |")
	equal(t, "verdicts", out.column(t, "audit.csv", "verdict"), []string{"matched", "in-range", "differs", "impossible", "differs"})
	out.has(t, "audit.csv", "table,dataset,algorithm,metric,published,verdict,", "II,d,random,modularity,0.45,in-range,,2,0,0.4,0.3,0.5,,")
	out.has(t, "report.md", "# Test ## What reproduces", "weaker evidence", "**exact:** reproduces on d (values: 1 matched)", "**off:** does not reproduce",
		"(published 0.45, measured 0.100 to 0.200)", "No reading explains it.", "(published 0.7, at most 0.6). Its communities are pure.",
		"the paper's imprecise nodes are {3, 9, 14}, but none of 2 seeds gives these; the most frequent result is {3, 9, 20}.")
	equal(t, "headline", Headline(f)[1], "5 audit verdicts: 1 matched, 1 in-range, 2 differs, 1 impossible")
	out.has(t, "report.md", "is truncated to the digits")
	m.Published.Rounding = results.UnknownRounding
	draw(t, f).has(t, "report.md", "either rounding or truncating", "| 0.41 | 0.4199 |")
}

func TestClaimsAgainstASweep(t *testing.T) {
	f := newFolder([]string{"d", "e"}, []string{"x", "x"}, 1)
	f.Manifest.Published = &results.Published{}
	for cell, nodes := range []string{"7", "7 8", "3 9", "none"} {
		f.Runs[cell][0].Imprecise = nodes
		f.Manifest.Algorithms[cell%2].Swept = catalog.Values{"alpha": []string{"1", "2"}[cell%2]}
		f.Manifest.Published.Values = append(f.Manifest.Published.Values,
			results.PublishedValue{Cell: cell, Metric: results.ImpreciseNodes, Value: []string{"7", "3"}[cell/2]})
	}
	draw(t, f).has(t, "report.md", "**x:** none of its 2 settings was seen to give all the published values; 1 of 4 audited rows reproduces.",
		"On d the paper's imprecise nodes are {7}. This holds at 1 of 2 settings: (alpha=1).",
		"are {3}. This does not hold at any setting that was measured. We find {3, 9} at (alpha=1) and no node at (alpha=2).")
}

// Against an exact value the interval is that of the mean: 0.6 ± 4.3027·0.1/√3.
func TestVersus(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"base", "gain", "loss", "unsure", "once", "unweighted"}, 3)
	for cell, values := range [][]float64{{0.3}, {0.5, 0.6, 0.7}, {0.2}, {0.3, 0.4, 0.5}, {0.9}, {0.9}} {
		score(f, cell, values...)
	}
	m := f.Manifest
	m.Algorithms[4].Random, m.Algorithms[5].Weighted, m.Datasets[0].Weighted = true, false, true
	m.Tables[0].Versus, m.Tables[0].Metrics = "base", []string{quality.Name}
	out := draw(t, f)
	out.has(t, "tables/main.md", "| base | 0.300 (its own mean) | | gain | **+0.300** [0.052, 0.548] | | loss | -0.100 | | unsure | +0.100 [-0.148, 0.348] | | once | +0.600 | | unweighted | n/a")
	equal(t, "outcomes", out.column(t, "tables/main.csv", "outcome"), []string{"", "better", "worse", "", "", ""})
}

// The medians are 0.25 and 0.6585, while an outlier puts the second mean at
// 0.879. Two samples of four that do not overlap have the exact p = 2/C(8,4).
func TestVersusFollowsSummaryAndRounding(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"base", "gain", "once"}, 4)
	for cell, values := range [][]float64{{0.1, 0.2, 0.3, 0.4}, {0.5, 0.617, 0.7, 1.7}, {0.9}} {
		score(f, cell, values...)
	}
	table := &f.Manifest.Tables[0]
	table.Versus, table.Metrics, table.Summary, table.Rounding = "base", []string{quality.Name}, results.Median, results.Truncate
	out := draw(t, f)
	out.has(t, "tables/main.md", "| base | 0.250 (its own median) | | gain | **+0.408** (p = 0.029) | | once | +0.650 |", "too few samples", "truncated")
	equal(t, "medians", out.column(t, "tables/main.csv", "median"), []string{"0.25", "0.6585", "0.9"})
}

func TestDatasetsAsRows(t *testing.T) {
	f := newFolder([]string{"d", "e"}, []string{"a", "b"}, 1)
	score(f, 1, 0.7)
	f.Manifest.Cells, f.Runs = f.Manifest.Cells[:3], f.Runs[:3]
	f.Manifest.Tables[0].Rows, f.Manifest.Tables[0].Metrics = "datasets", []string{quality.Name}
	draw(t, f).has(t, "tables/main.md", "| Dataset | a | b |", "| d | 0.500 | **0.700** | | e | 0.500 | – |")
}
