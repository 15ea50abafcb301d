package results_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// readRows returns the rows of a CSV below its header, cut to so many columns.
func readRows(t *testing.T, path string, columns int) [][]string {
	t.Helper()
	file, err := os.Open(path)
	check(t, err)
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	check(t, err)
	for i := range rows {
		rows[i] = rows[i][:columns]
	}
	return rows[1:]
}

// TestAFolderOfVersion1OpensWhole reads what each release wrote. The expected
// values are that release's own runs.csv and audit.csv. Never regenerate the
// folders: users have ones like them.
func TestAFolderOfVersion1OpensWhole(t *testing.T) {
	t.Run("1.0.0", func(t *testing.T) { checkOpensWhole(t, "v1", 20) })
	// It has several graphs, and runs of release 1.0.0 that were scored again.
	t.Run("1.1.0", func(t *testing.T) { checkOpensWhole(t, "v1-1.1.0", 28) })
}

func checkOpensWhole(t *testing.T, name string, finished int) {
	dir := filepath.Join("testdata", name)
	f, err := results.Open(dir)
	check(t, err)
	m := f.Manifest
	communities := slices.IndexFunc(m.Metrics, func(metric results.Metric) bool { return metric.Name == "communities" })
	statuses := map[results.Status]int{}
	for c, cell := range m.Cells {
		for i, run := range f.Runs[c] {
			statuses[run.Status]++
			if run.Status != results.OK {
				continue
			}
			result, err := f.Result(c, i)
			check(t, err)
			if result.NumNodes() != m.Datasets[cell.Dataset].Nodes || float64(result.NumCommunities()) != run.Scores[communities] ||
				(len(result.Imprecise()) == 0) != (run.Imprecise == "none") || !(run.Seconds > 0) || math.IsNaN(run.Scores[0]) {
				t.Errorf("cell %d has %d communities of %d nodes for the run %+v", c, result.NumCommunities(), result.NumNodes(), run)
			}
		}
	}
	if want := (map[results.Status]int{results.OK: finished, results.Unavailable: 4, results.Failed: 2, results.Timeout: 1}); !cmp.Equal(statuses, want) {
		t.Errorf("the runs are %v, want %v", statuses, want)
	}

	redrawn := t.TempDir()
	check(t, reports.Write(f, redrawn))
	for name, columns := range map[string]int{"runs.csv": 6 + len(m.Metrics), "audit.csv": 6} {
		if diff := cmp.Diff(readRows(t, filepath.Join(dir, name), columns), readRows(t, filepath.Join(redrawn, name), columns)); diff != "" {
			t.Errorf("%s (-stored +redrawn):\n%s", name, diff)
		}
	}

	// Its spec still plans the same runs on the same data, so it can be verified.
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	spec, err := experiments.Reload(f, "")
	check(t, err)
	plan, err := spec.Plan(t.Context())
	check(t, err)
	outline := func(m *results.Manifest) (lines []string) {
		for _, cell := range m.Cells {
			lines = append(lines, m.Datasets[cell.Dataset].Checksum+m.Algorithms[cell.Algorithm].ID()+strconv.FormatUint(cell.FirstSeed, 10))
		}
		return lines
	}
	if diff := cmp.Diff(outline(m), outline(plan.Manifest())); diff != "" {
		t.Errorf("checksums or seeds have changed (-stored +planned):\n%s", diff)
	}
}
