package reports

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/reports/internal/textest"
	"github.com/commbench/commbench/results"
)

// mainFolder has x at 0.742 ± 0.010 and y at 0.500 on d, and the reverse order on e.
func mainFolder() *results.Folder {
	f := newFolder([]string{"d", "e"}, []string{"x", "y"}, 3)
	score(f, 0, 0.732, 0.742, 0.752)
	score(f, 2, 0.1, 0.2, 0.3)
	f.Manifest.Quoted = []results.Quoted{
		{Algorithm: "deep", Source: "Table 2 of theirs", Values: []results.QuotedValue{{Metric: quality.Name, Value: "0.8012", Deviation: "0.0446"}}},
		{Algorithm: "elsewhere", Source: "another", Values: []results.QuotedValue{{Metric: "nmi", Value: "0.9"}}},
	}
	table := &f.Manifest.Tables[0]
	table.InPercent, table.Digits, table.Second, table.Rank = []string{quality.Name}, 1, true, true
	return f
}

func TestMainTable(t *testing.T) {
	f := mainFolder()
	f.Manifest.Tables[0].Rows = "dataset-metric"
	out := draw(t, f)
	out.has(t, "tables/main.md", "| Dataset | Metric | deep† | x | y |", "| d | Modularity | **80.1** ± 4.5 | <ins>74.2</ins> ± 1.0 | 50.0 ± 0.0 |",
		"| d | Communities | – | 2.0 ± 0.0 | 2.0 ± 0.0 |", "| Mean rank | | – | **1.50** | **1.50** |", "† Quoted from Table 2 of theirs", "over 2 pairs")
	out.has(t, "tables/main.tex", `\underline{74.2}`, `\\* & Communities &`)
	equal(t, "status", out.column(t, "tables/main.csv", "status")[:2], []string{"quoted", "ok"})
	equal(t, "means, which stay shares", out.column(t, "tables/main.csv", "mean")[:2], []string{"0.8012", "0.742"})
	for name, text := range out {
		if strings.Contains(text, "elsewhere") || strings.Contains(text, "deep") && strings.HasPrefix(name, "tables/auto-") {
			t.Errorf("%s has a quoted algorithm", name)
		}
	}
}

func TestRanksInEachLayout(t *testing.T) {
	for rows, want := range map[string]string{"algorithms": "| 2.0 ± 0.0 | **1.00** | | y |", "datasets": "| Mean rank | – | | **1.00** | | 2.00 | |"} {
		f := mainFolder()
		f.Manifest.Tables[0].Rows = rows
		f.Runs[2][0].Status, f.Runs[2][1].Status, f.Runs[2][2].Status = results.Failed, results.Failed, results.Failed
		f.Manifest.Tables[0].Datasets = []string{"e", "d"}
		draw(t, f).has(t, "tables/main.md", want, "It leaves out 1 in which")
	}
}

func TestNoRankWithoutAMetricThatHasABetterEnd(t *testing.T) {
	f := mainFolder()
	f.Manifest.Tables[0].Metrics = []string{"communities"}
	if text := draw(t, f)["tables/main.md"]; strings.Contains(text, "rank") {
		t.Error(text)
	}
}

func TestEachPieceOfALongMainTableNamesItsFirstDataset(t *testing.T) {
	for datasets := 40; datasets < 43; datasets++ {
		f := newFolder(names("dataset ", datasets), []string{"x", "y"}, 2)
		table := &f.Manifest.Tables[0]
		table.Rows, table.Width, table.Caption = "dataset-metric", "column", strings.Repeat("word ", 12*(datasets-39))
		if text := draw(t, f)["tables/main.tex"]; !strings.Contains(text, "(continued)") || strings.Contains(text, `\midrule &`) {
			t.Error(text)
		}
	}
}

func TestEachValueOfATableInPercentHasItsUnitAndDigits(t *testing.T) {
	f := mainFolder()
	m := f.Manifest
	m.Published = &results.Published{Values: []results.PublishedValue{{Table: "I", Metric: quality.Name, Value: "0.7350", Deviation: "0.012", MeanOf: 5}}}
	m.Tables[0].Published, m.Quoted[0].Values[0] = "I", results.QuotedValue{Metric: quality.Name, Value: "0.80"}
	draw(t, f).has(t, "tables/main.md", "| published | 73.50 ± 1.2 consistent |", "| deep† | **80** |")

	m.Tables[0].InPercent = []string{}
	draw(t, f).has(t, "tables/main.md", "<ins>0.742</ins> ± 0.010", "| deep† | **0.80** |")
}

func TestATableNamesItsQuotedRows(t *testing.T) {
	f := mainFolder()
	f.Manifest.Tables[0].Algorithms = []string{"y", "deep"}
	equal(t, "algorithms", draw(t, f).column(t, "tables/main.csv", "algorithm"), []string{"y", "y", "deep", "y", "y"})

	table := &f.Manifest.Tables[0]
	table.Algorithms, table.Versus, table.Second, table.Rank = nil, "y", false, false
	draw(t, f).has(t, "tables/main.md", "| deep† | +30.1 |", "| x | **+24.2** [21.7, 26.7] |")
}

func TestNotesAndCaptions(t *testing.T) {
	f := mainFolder()
	f.Runs[0][0].ScoreNotes = map[string]string{quality.Name: "a footnote"}
	table := &f.Manifest.Tables[0]
	table.NotesInReport, table.Caption, table.CaptionLaTeX = true, `Plain $\alpha$`, `Set $\beta$`
	out := draw(t, f)
	out.has(t, "tables/main.tex", `\caption{Set $\beta$}`, "Quoted from", "A footnote.")
	out.has(t, "report.tex", `\caption{Set $\beta$}`, "The best value")
	out.has(t, "report.md", `Plain \$\\alpha\$`)
	if strings.Contains(out["tables/main.tex"]+out["tables/main.md"], "The best value") || strings.Contains(out["report.md"]+out["report.html"], "beta") {
		t.Error("the notes are under the table, or the LaTeX caption is in another format")
	}
}

// Scores of 100.0 with footnotes, and long names, are the widest case.
func TestSevenByFourBySevenIsOneBlock(t *testing.T) {
	f := newFolder(names("Washington", 7), append(names("method ", 6), "Label propagation"), 5)
	m := f.Manifest
	m.Metrics, m.Statistics.Metrics = nil, nil
	for _, name := range []string{"NMI", "ARI", "Accuracy", "Macro-F1"} {
		m.Metrics = append(m.Metrics, results.Metric{Name: name, Better: "higher"})
	}
	for c, cell := range f.Runs {
		for i := range cell {
			x := float64(c%7)/7 + float64(i)/14
			cell[i].Scores, cell[i].ScoreNotes = []float64{x, 1, x, x}, map[string]string{"ARI": "a footnote"}
		}
	}
	all := []string{"NMI", "ARI", "Accuracy", "Macro-F1"}
	m.Tables = []results.Table{{Name: "main", Metrics: all, InPercent: all, Digits: 1, Rows: "dataset-metric", Second: true, Rank: true}}
	for columns, class := range map[int]string{0: textest.Article, 2: textest.TwoColumnArticle} {
		m.Columns = columns
		tex := draw(t, f)["tables/main.tex"]
		equal(t, "blocks", strings.Count(tex, `\toprule`), 1)
		dir := t.TempDir()
		check(t, Write(f, dir))
		textest.CompileTables(t, class, filepath.Join(dir, "tables", "main.tex"))
	}
}

func TestEverythingFitsTwoColumns(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles six documents")
	}
	long := newFolder(names("dataset ", 12), names("algorithm ", 60), 6)
	long.Manifest.Algorithms[0].Baseline = true
	scatter(long)
	for _, f := range []*results.Folder{long, awkwardFolder()} {
		f.Manifest.Columns = 2
		draw(t, f).has(t, "report.tex", "twocolumn]{article}")
		dir := t.TempDir()
		check(t, Write(f, dir))
		textest.Compile(t, dir, "report.tex")
		fragments, err := filepath.Glob(filepath.Join(dir, "tables", "*.tex"))
		check(t, err)
		for _, class := range []string{textest.TwoColumnArticle, textest.IEEEConference} {
			textest.CompileTables(t, class, append(fragments, filepath.Join(dir, "timings.tex"))...)
		}
	}
}

func TestRemarksFollowTheResults(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"x", "y"}, 1)
	f.Runs[0][0].Notes, f.Runs[1][0].Notes = []string{"tau=auto chose 0.0025"}, []string{"the prototypes collapsed"}
	before, after, _ := strings.Cut(draw(t, f)["report.md"], "## Results")
	if !strings.Contains(before, "the results of y.") || strings.Contains(before, "chose") || !strings.Contains(after, "chose") || !strings.Contains(after, "collapsed") {
		t.Errorf("before the results:\n%s\nafter them:\n%s", before, after)
	}
}

func TestNoTimePrintsAsZero(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"x", "y"}, 1)
	f.Manifest.Metrics[0] = results.Metric{Name: results.Seconds, Title: "Time (s)", Better: "lower", Cost: true}
	f.Manifest.Tables[0].Metrics, f.Manifest.Statistics.Metrics = []string{results.Seconds}, nil
	score(f, 0, 0.00006)
	score(f, 1, 0.0004)
	draw(t, f).has(t, "tables/main.md", "| x | **0.00006** |", "| y | 0.00040 |")
}
