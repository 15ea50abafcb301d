package reports

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/results"
)

var (
	quality = results.Metric{Name: "modularity", Title: "Modularity", Better: "higher"}
	count   = results.Metric{Name: "communities", Title: "Communities", Count: true}
)

func entry(label string) results.Entry { return results.Entry{Name: label, Label: label} }

// newFolder plans every algorithm on every dataset, with one table of both
// metrics. Each run scores 0.5 and finds 2 communities until a test says otherwise.
func newFolder(datasets, algorithms []string, runs int) *results.Folder {
	m := &results.Manifest{
		Format: results.FormatVersion, Name: "test", Title: "Test", Seed: 1, Repetitions: runs,
		Program: results.Program{Version: "v1", Build: strings.Repeat("0123456789abcdef", 4), Go: "go1.26"},
		Machine: results.Machine{OS: "linux", Arch: "amd64", CPU: "Some CPU", Cores: 2},
		Metrics: []results.Metric{quality, count},
		Tables: []results.Table{{
			Name: "main", Metrics: []string{quality.Name, count.Name}, Summary: results.Mean, Digits: 3, Rounding: results.Round,
		}},
		Statistics: results.Statistics{Summary: results.Mean, Metrics: []string{quality.Name}},
	}
	f := &results.Folder{Manifest: m}
	for _, name := range algorithms {
		m.Algorithms = append(m.Algorithms, results.Algorithm{Entry: entry(name), Weighted: true, Random: runs > 1})
	}
	for d, name := range datasets {
		m.Datasets = append(m.Datasets, results.Dataset{Entry: entry(name), Nodes: 4, Edges: 3, Components: 1})
		for a := range algorithms {
			m.Cells = append(m.Cells, results.Cell{Dataset: d, Algorithm: a, Key: fmt.Sprint(d, "-", a), Runs: runs, FirstSeed: 10})
			cell := make([]results.Run, runs)
			for i := range cell {
				cell[i] = results.Run{Seed: uint64(10 + i), Status: results.OK, Seconds: 0.002, Scores: []float64{0.5, 2}, Imprecise: "none"}
			}
			f.Runs = append(f.Runs, cell)
		}
	}
	return f
}

// score gives a cell one run for each modularity.
func score(f *results.Folder, cell int, values ...float64) {
	f.Manifest.Cells[cell].Runs, f.Runs[cell] = len(values), f.Runs[cell][:len(values)]
	f.Manifest.Algorithms[f.Manifest.Cells[cell].Algorithm].Random = len(values) > 1
	for i, x := range values {
		f.Runs[cell][i].Scores[0] = x
	}
}

// scatter gives the runs scores that vary, and that rise with the algorithm.
func scatter(f *results.Folder) {
	for c, cell := range f.Runs {
		for i := range cell {
			wobble := math.Abs(math.Sin(float64(7*c + i)))
			cell[i].Scores = []float64{float64(f.Manifest.Cells[c].Algorithm%8)/10 - 0.1 + wobble/10, math.Round(wobble * 120)}
		}
	}
}

func names(prefix string, n int) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = fmt.Sprint(prefix, i+1)
	}
	return list
}

// stored writes a folder to disk with the given communities, and opens it.
func stored(t testing.TB, f *results.Folder, communities func(cell, repetition int) *graph.Result) *results.Folder {
	t.Helper()
	dir := t.TempDir()
	manifest, err := json.Marshal(f.Manifest)
	check(t, err)
	check(t, os.WriteFile(filepath.Join(dir, results.ManifestFile), manifest, 0o666))
	w := store.NewWriter(dir, "build")
	for c, cell := range f.Runs {
		for i, run := range cell {
			check(t, w.Append(&store.Record{
				Key: f.Manifest.Cells[c].Key, Seed: run.Seed, Status: string(run.Status), Seconds: run.Seconds, Kind: communities(c, i).Kind(),
				Scores: map[string]*float64{quality.Name: &run.Scores[0], count.Name: &run.Scores[1]},
			}, communities(c, i)))
		}
	}
	check(t, w.Close())
	opened, err := results.Open(dir)
	check(t, err)
	return opened
}

// output maps the paths of a report's files to their content.
type output map[string]string

// draw renders a report, and checks that verify would read its tables back.
func draw(t *testing.T, f *results.Folder) output {
	t.Helper()
	dir := t.TempDir()
	check(t, Write(f, dir))
	out, tables := readAll(t, dir), tablecheck.New(summary.Of(f, summary.Latest))
	for _, name := range tables.Paths() {
		for _, mismatch := range tables.Check(name, []byte(out[name])) {
			t.Errorf("%s: %s", name, mismatch.Text)
		}
	}
	return out
}

func readAll(t *testing.T, dir string) output {
	t.Helper()
	out := output{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(filepath.Join(dir, path))
			out[path] = string(content)
		}
		return err
	}))
	return out
}

// has checks that a file holds each text, however it is padded with spaces.
func (o output) has(t *testing.T, path string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(reflow(o[path]), text) {
			t.Errorf("%s lacks %q:\n%s", path, text, o[path])
		}
	}
}

// column returns a column of a CSV file.
func (o output) column(t *testing.T, path, name string) []string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(o[path])).ReadAll()
	check(t, err)
	if len(records) == 0 {
		t.Fatalf("there is no %s", path)
	}
	var column []string
	for c, title := range records[0] {
		for _, record := range records[1:] {
			if title == name {
				column = append(column, record[c])
			}
		}
	}
	return column
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var awkwardNames = []string{
	`a_b & 50% #1 {x} \input{y} | <b>`, "=1+1", "Müller", "α", "北京", "[x] *y* $z$ ^~\"`--", "two\nlines", "</script><script>alert(1)</script>",
	strings.Repeat("W", 150),
}

// awkwardFolder has an awkward name wherever a spec or a data file can put one.
func awkwardFolder() *results.Folder {
	f := newFolder(awkwardNames, awkwardNames, 6)
	scatter(f)
	m, all := f.Manifest, strings.Join(awkwardNames, " ")
	m.Title, m.Description, m.Notes, m.Machine.CPU = all, all, awkwardNames, all
	m.Tables[0].Caption, m.Tables[0].Published = all, all
	m.Tables = append(m.Tables, results.Table{Name: "versus", Metrics: []string{quality.Name}, Digits: 3, Versus: awkwardNames[0], Rows: "datasets"})
	m.Figures = []results.Figure{{Name: "bars_1", Kind: results.Bars, Metric: quality.Name, Caption: all, Summary: results.Mean}}
	m.Published = &results.Published{Source: all, Values: []results.PublishedValue{
		{Table: all, Cell: 0, Metric: quality.Name, Value: "0.9", Note: all},
		{Table: all, Cell: 1, Metric: results.ImpreciseNodes, Value: all},
	}}
	m.Datasets[0].Credit, m.Datasets[0].Attributes, m.Datasets[0].Truth = all, awkwardNames, all
	m.Datasets[0].Citations = []catalog.Citation{{Key: awkwardNames[0], Authors: awkwardNames, Title: all, Journal: all, Pages: "1-2"}}
	first := &m.Algorithms[0]
	first.Baseline, first.Command, first.Caveat, first.Params = true, awkwardNames, all, catalog.Values{all: all}
	f.Runs[0][0] = results.Run{Status: results.Failed, Error: all + "\x1b[31m\xff"}
	f.Runs[1][0].Notes, f.Runs[1][0].ScoreNotes = awkwardNames, map[string]string{quality.Name: all}
	return f
}
