// Package published_test keeps the committed copy of the paper tables current.
// After a change that is meant to alter them, with the gang data at hand:
//
//	go test ./reports/published -update
package published_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

var (
	update = flag.Bool("update", false, "rewrite the committed copy")
	slow   = flag.Bool("slow", false, "also regenerate the tables of attributed, which takes minutes")
)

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
	spec, err := experiments.Load(name)
	check(err)
	plan, err := spec.Plan(t.Context())
	check(err)
	if slices.ContainsFunc(plan.Manifest().Datasets, func(d results.Dataset) bool { return d.Unavailable != "" }) {
		t.Skipf(`needs downloaded data: set COMMBENCH_DATA, or run "commbench run %s --fetch"`, name)
	}
	dir := t.TempDir()
	check(plan.Run(t.Context(), dir, experiments.Options{}))
	folder, err := results.Open(dir)
	check(err)
	check(reports.Write(folder, dir))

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
		fresh, err := os.ReadFile(filepath.Join(dir, file))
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

func TestAttributed(t *testing.T) {
	if !*slow {
		t.Skip("takes minutes: pass -slow")
	}
	regenerate(t, "attributed")
}

func TestOCDNSA(t *testing.T) { regenerate(t, "ocdnsa") }

// TestZhou2015 also holds what the spec's notes say in prose.
func TestZhou2015(t *testing.T) {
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
