package reports

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/results"
)

// pool shares the runs of each cell among several graphs.
func pool(f *results.Folder, graphs int) *results.Folder {
	m := f.Manifest
	for d := range m.Datasets {
		m.Datasets[d].Generator = "lfr"
		for g := range graphs {
			m.Datasets[d].Graphs = append(m.Datasets[d].Graphs, results.DrawnGraph{Seed: uint64(100 + g)})
		}
	}
	for c := range m.Cells {
		cell := &m.Cells[c]
		for g := 1; g < graphs; g++ {
			cell.Later = append(cell.Later, results.Batch{Key: cell.Key, FirstSeed: cell.FirstSeed + uint64(g*cell.Runs/graphs)})
		}
	}
	return f
}

// Each dataset is one trial, in which two entries are the same method. Its score
// has a long-run mean of 0.5, and varies with the graph far more than with the
// seed. Over 1,000 trials a rate of 5% has a standard error of 0.7%, and the
// bounds are three of those.
func TestPooledStatisticsKeepTheirLevel(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates a thousand reports")
	}
	const trials, graphs, seeds = 1000, 10, 3
	f := pool(newFolder(names("trial", trials), []string{"method", "itself"}, graphs*seeds), graphs)
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range trials {
		for g := range graphs {
			ofGraph := 0.5 + 0.1*random.NormFloat64()
			for i := range 2 * seeds {
				f.Runs[2*trial+i%2][g*seeds+i/2].Scores[0] = ofGraph + 0.02*random.NormFloat64()
			}
		}
	}
	m := f.Manifest
	m.Algorithms[0].Baseline = true
	m.Tables = []results.Table{
		{Name: "means", Metrics: []string{quality.Name}, Summary: results.Interval, Digits: 6, Selection: results.Selection{Algorithms: []string{"method"}}},
		{Name: "versus", Metrics: []string{quality.Name}, Summary: results.Mean, Digits: 6, Versus: "method"},
	}
	out := draw(t, f)

	errors := map[string]int{}
	highs := out.column(t, "tables/means.csv", "ci_high")
	for i, text := range out.column(t, "tables/means.csv", "ci_low") {
		low, err := strconv.ParseFloat(text, 64)
		check(t, err)
		high, err := strconv.ParseFloat(highs[i], 64)
		check(t, err)
		if low > 0.5 || high < 0.5 {
			errors["means"]++
		}
	}
	for _, table := range []string{"versus", "auto-tests-modularity"} {
		errors[table] = len(strings.Fields(strings.Join(out.column(t, "tables/"+table+".csv", "outcome"), " ")))
	}
	t.Logf("errors in %d trials: %v", trials, errors)
	for _, table := range []string{"means", "versus", "auto-tests-modularity"} {
		if errors[table] < 29 || errors[table] > 71 {
			t.Errorf("%s errs in %d of %d trials, want about 5%%", table, errors[table], trials)
		}
	}
}

// The graphs differ far more than the entries, so only pairing finds the gain.
// On the three graphs that both have, it is 0.01, 0.02 and 0.03: a mean of 0.02,
// with t(2) × 0.01/√3 = 0.0248 to each side.
func TestVersusPairsByGraph(t *testing.T) {
	f := pool(newFolder([]string{"d"}, []string{"base", "other"}, 8), 4)
	score(f, 0, 0.1, 0.3, 0.5, 0.5, 0.9, 0.9, 0.7, 0.7)
	score(f, 1, 0.21, 0.21, 0.51, 0.53, 0, 0, 0.73, 0)
	for _, i := range []int{4, 5, 7} {
		f.Runs[1][i].Status = results.Failed
	}
	f.Manifest.Tables[0].Versus = "base"
	out := draw(t, f)
	out.has(t, "tables/main.md", "+0.020", "-0.005, 0.045", "(3 failed)", "paired 95% confidence interval over 4 graphs")
	equal(t, "graphs", strings.Join(out.column(t, "runs.csv", "graph"), ""), "1122334411223344")
	equal(t, "seed of the second graph", out.column(t, "runs.csv", "graph_seed")[2], "101")
}

func TestStabilityStaysWithinAGraph(t *testing.T) {
	f := stored(t, pool(newFolder([]string{"d"}, []string{"steady"}, 4), 2), func(_, repetition int) *graph.Result {
		return graph.NewPartition([][]int32{{0, 0, 1, 1}, {0, 1, 0, 1}}[repetition/2])
	})
	draw(t, f).has(t, "tables/auto-stability.md", "| steady | 1.00 |")
}

// notedTables are the tables that carry the notes on evidence.
var notedTables = []string{"tables/main.md", "tables/auto-tests-nmi.md"}

func TestNotesOnEvidence(t *testing.T) {
	const oneDraw, fragments = "rests on one generated graph", "NMI rewards fragments"
	f := newFolder([]string{"d"}, []string{"coarse", "fine"}, 1)
	m := f.Manifest
	m.Metrics[0] = results.Metric{Name: "nmi", Title: "NMI", Better: "higher", NeedsTruth: true}
	m.Tables[0].Metrics, m.Statistics.Metrics = []string{"nmi"}, []string{"nmi"}
	m.Algorithms[0].Baseline = true
	m.Datasets[0].TruthCommunities, m.Datasets[0].SingleNodesNMI = 6, 0.35
	f.Runs[0][0].Scores, f.Runs[1][0].Scores = []float64{0.6, 6}, []float64{0.5, 1006}
	if report := draw(t, f)["report.md"]; strings.Contains(report, oneDraw) || strings.Contains(report, fragments) {
		t.Errorf("real data on which the fragments lose has a warning:\n%s", report)
	}

	m.Datasets[0].Generator = "lfr"
	f.Runs[0][0].Scores[0], f.Runs[1][0].Scores[0] = 0.2, 0.3
	out := draw(t, f)
	for _, table := range notedTables {
		out.has(t, table, oneDraw, fragments+": on d, fine has 1006 communities for 6 true ones, and single nodes would score 0.350.")
	}
}

func TestFiguresSayWhatTheirValuesRestOn(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"a"}, 4)
	f.Manifest.Datasets[0].Generator = "lfr"
	f.Manifest.Tables = nil
	f.Manifest.Figures = []results.Figure{{Name: "dots", Kind: results.Spread, Metric: quality.Name}}
	out := draw(t, f)
	_, figures, _ := strings.Cut(out["report.md"], "## Figures")
	figures, _, _ = strings.Cut(figures, "\n## ")
	output{"figures": figures}.has(t, "figures", "rests on one generated graph")
	out.has(t, "figures/dots.svg", ">one run<")
	draw(t, pool(f, 2)).has(t, "figures/dots.svg", ">one graph<")
}
