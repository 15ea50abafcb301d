// Package published_test keeps the committed copy of the paper tables current.
// After a change that is meant to alter them, with the gang data at hand:
//
//	go test ./reports/published -update
package published_test

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

var (
	update = flag.Bool("update", false, "rewrite the committed copy")
	slow   = flag.Bool("slow", false, "also regenerate the tables of attributed, which takes minutes")
)

// runSpec runs a built-in spec and writes its report. Unless partly is set, it skips the
// test if a dataset is missing.
func runSpec(t *testing.T, name string, partly bool) *results.Folder {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	spec, err := experiments.Load(name)
	check(err)
	plan, err := spec.Plan(t.Context())
	check(err)
	if !partly && slices.ContainsFunc(plan.Manifest().Datasets, func(d results.Dataset) bool { return d.Unavailable != "" }) {
		t.Skipf(`needs downloaded data: set COMMBENCH_DATA, or run "commbench run %s --fetch"`, name)
	}
	dir := t.TempDir()
	check(plan.Run(t.Context(), dir, experiments.Options{}))
	folder, err := results.Open(dir)
	check(err)
	check(reports.Write(folder, dir))
	return folder
}

// regenerate runs a built-in spec and compares its tables and audit, and any
// further files, with the committed copy.
func regenerate(t *testing.T, name string, further ...string) *results.Folder {
	t.Helper()
	t.Parallel()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	folder := runSpec(t, name, false)
	files := further
	for _, table := range folder.Manifest.Tables {
		files = append(files, "tables/"+table.Name+".md", "tables/"+table.Name+".tex")
	}
	if folder.Manifest.Published != nil {
		files = append(files, "audit.csv", "audit-rows.csv")
	}
	if *update {
		check(os.RemoveAll(name))
	}
	for _, file := range files {
		fresh, err := os.ReadFile(filepath.Join(folder.Dir, file))
		check(err)
		committed := filepath.Join(name, filepath.Base(file))
		if *update {
			check(atomicfile.Write(committed, fresh))
		}
		old, err := os.ReadFile(committed)
		check(err)
		if diff := cmp.Diff(string(old), string(fresh)); diff != "" {
			t.Errorf("%s is out of date (-committed +fresh):\n%s", committed, diff)
		}
	}
	return folder
}

func verdicts(f *results.Folder) map[string]map[results.Verdict]int {
	counts := map[string]map[results.Verdict]int{}
	for _, finding := range f.Audit() {
		label := f.Manifest.Algorithms[f.Manifest.Cells[finding.Cell].Algorithm].Label
		if counts[label] == nil {
			counts[label] = map[results.Verdict]int{}
		}
		counts[label][finding.Verdict]++
	}
	return counts
}

func TestAsim2017(t *testing.T) {
	f := regenerate(t, "asim2017", "figures/figure-2.svg", "figures/auto-audit.svg")
	for _, finding := range f.Audit() {
		cell := f.Manifest.Cells[finding.Cell]
		if f.Manifest.Algorithms[cell.Algorithm].Label == "louvain-by-id" && f.Manifest.Datasets[cell.Dataset].Name == "adjnoun" && finding.Hits == 0 {
			t.Errorf("Louvain in id order does not give Adjnoun's %s", finding.Metric)
		}
	}
	v := verdicts(f)
	if v["clauset"][results.Matched] != 25 || v["eigenvector"][results.Matched] != 25 || v["louvain"][results.InRange] < 23 || v["laa"][results.Impossible] < 5 {
		t.Errorf("the verdicts are %v", v)
	}
}

// TestDang2012 holds what docs/papers.md says of the nine published values.
func TestDang2012(t *testing.T) {
	if testing.Short() {
		t.Skip("it regenerates an experiment")
	}
	f := regenerate(t, "dang2012")
	given := map[string]bool{}
	for _, finding := range f.Audit() {
		name := f.Manifest.Algorithms[f.Manifest.Cells[finding.Cell].Algorithm].Label + " " + finding.Metric
		given[name] = given[name] || finding.Hits > 0
	}
	want := map[string]bool{
		"clauset communities": true, "louvain communities": true, "sac1 modularity": true, "sac1 attribute-modularity": true,
		"sac1 density": true, "sac1 entropy": false, "sac2 communities": true, "sac2 density": true, "sac2 entropy": false,
	}
	if diff := cmp.Diff(want, given); diff != "" {
		t.Errorf("the values that some run gives (-want +got):\n%s", diff)
	}
}

// TestDang2012Facebook also holds what the spec's notes say of alpha = "auto".
func TestDang2012Facebook(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs on 766,800 edges")
	}
	f := regenerate(t, "dang2012-facebook")
	published := map[string]string{"caltech": "0.6", "princeton": "0.7", "georgetown": "0.5", "unc": "0.6"}
	agreed := map[string]int{}
	for c, cell := range f.Manifest.Cells {
		school := f.Manifest.Datasets[cell.Dataset].Name
		for _, run := range f.Runs[c] {
			if slices.Contains(run.Notes, "alpha=auto chose "+published[school]) {
				agreed[school]++
			}
		}
	}
	if diff := cmp.Diff(map[string]int{"caltech": 4, "princeton": 1, "georgetown": 4, "unc": 1}, agreed); diff != "" {
		t.Errorf("the runs that choose the paper's alpha (-want +got):\n%s", diff)
	}
}

// TestTheSmallDatasetsOfAttributed runs the spec with a data folder that lacks the large
// datasets, and compares the columns of the others.
func TestTheSmallDatasetsOfAttributed(t *testing.T) {
	source := os.Getenv("COMMBENCH_DATA")
	if testing.Short() || source == "" || len(datasets.Missing([]string{"cornell", "texas", "washington", "wisconsin", "ego414", "ego0"})) > 0 {
		t.Skip("slow, and COMMBENCH_DATA must name a folder with WebKB and the ego networks")
	}
	dir := t.TempDir()
	for _, pattern := range []string{"*.cites", "*.content", "0.*", "414.*"} {
		names, _ := fs.Glob(os.DirFS(source), pattern) // Only a bad pattern fails.
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(source, name))
			if err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), data, 0o600)); err != nil {
				t.Fatal(err)
			}
		}
	}
	t.Setenv("COMMBENCH_DATA", dir)
	f := runSpec(t, "attributed", true)
	for _, table := range f.Manifest.Tables {
		committed := smallCells(t, filepath.Join("attributed", table.Name+".md"))
		if diff := cmp.Diff(committed, smallCells(t, filepath.Join(f.Dir, "tables", table.Name+".md"))); diff != "" || len(committed) == 0 {
			t.Errorf("the %d cells of %s are out of date (-committed +fresh):\n%s", len(committed), table.Name, diff)
		}
	}
}

// smallCells returns the cells of a Markdown table in the columns of the small datasets,
// by row and column.
func smallCells(t *testing.T, path string) map[string]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	small, cells := regexp.MustCompile("Cornell|Texas|Washington|Wisconsin|Ego"), map[string]string{}
	var header []string
	for line := range strings.Lines(string(text)) {
		row := strings.Split(strings.Join(strings.Fields(line), " "), "|")
		if len(row) < 3 || strings.HasPrefix(line, "|:") {
			continue
		}
		if header == nil {
			header = row
			continue
		}
		for i, cell := range row {
			if small.MatchString(header[i]) {
				cells[row[1]+header[i]] = cell
			}
		}
	}
	return cells
}

func TestAttributed(t *testing.T) {
	if !*slow {
		t.Skip("takes minutes: pass -slow")
	}
	regenerate(t, "attributed")
}

func TestOCDNSA(t *testing.T) { regenerate(t, "ocdnsa") }

// TestZhou2015 also holds what the spec's notes say in prose.
func TestZhou2015(t *testing.T) {
	if testing.Short() {
		t.Skip("it regenerates an experiment")
	}
	f := regenerate(t, "zhou2015")
	ecmAt := map[string]string{}
	agreed := 0
	for _, finding := range f.Audit() { // ECM comes first
		cell := f.Manifest.Cells[finding.Cell]
		algorithm := f.Manifest.Algorithms[cell.Algorithm]
		alpha := algorithm.Params["alpha"]
		switch {
		case f.Manifest.Datasets[cell.Dataset].Name != "karate":
		case algorithm.Name == "ecm":
			ecmAt[alpha] = finding.Nodes
			if finding.Hits > 0 || strings.Contains(finding.Nodes, "14") && !strings.Contains(finding.Nodes, "20") {
				t.Errorf("ECM at alpha = %s gives %s", alpha, finding.Nodes)
			}
		case finding.Hits > 0:
			agreed++
			if ecmAt[alpha] != "none" {
				t.Errorf("ECSA agrees with the paper at alpha = %s, where ECM gives %s", alpha, ecmAt[alpha])
			}
		}
	}
	if agreed == 0 {
		t.Error("ECSA never finds node 3 alone")
	}
}

func TestTheREADMEQuotesTheCommittedTables(t *testing.T) {
	readme, err := os.ReadFile(filepath.Join("..", "..", "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	sources := []string{"asim2017/table-II.md", "attributed/short.md"}
	quotations := strings.Split(string(readme), "\n| Algorithm ")[1:]
	if len(quotations) != len(sources) {
		t.Fatalf("the README has %d tables of results, want %d", len(quotations), len(sources))
	}
	for i, source := range sources {
		table, err := os.ReadFile(filepath.FromSlash(source))
		if err != nil {
			t.Fatal(err)
		}
		quoted, _, _ := strings.Cut(quotations[i], "\n\n")
		for row := range strings.Lines(quoted) {
			if !strings.Contains(string(table), row) {
				t.Errorf("%s has no row %s", source, row)
			}
		}
	}
}
