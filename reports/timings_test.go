package reports

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/catalog"
)

// benchstat makes a table for each set of keys, so all results must have the same.
func TestTimingsAreBenchmarksOfOneTable(t *testing.T) {
	f := newFolder([]string{"my data"}, []string{"a b", "a%20b", "a/b=c", "run-2", "sweep"}, 1)
	f.Manifest.Algorithms[4].Swept = catalog.Values{"alpha": "0.3"}
	f.Runs[1][0].Reused = true
	out := draw(t, f)
	var got []string
	keys := map[string]bool{}
	for reader := benchfmt.NewReader(strings.NewReader(out["timings.bench"]), "timings.bench"); reader.Scan(); {
		switch r := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			t.Error(r)
		case *benchfmt.Result:
			seconds, _ := r.Value("sec/op")
			modularity, _ := r.Value("modularity")
			got = append(got, fmt.Sprintf("%s %.3f %v %s", r.Name, seconds, modularity, r.GetConfig("cpu")))
			keys[fmt.Sprint(r.Config)] = true
		}
	}
	if len(keys) != 1 {
		t.Errorf("the results have %d sets of keys, want 1", len(keys))
	}
	equal(t, "results", got, []string{
		"Run/dataset=my%20data/algorithm=a%20b 0.002 0.5 Some CPU",
		"Run/dataset=my%20data/algorithm=a%2520b 0.002 0.5 Some CPU",
		"Run/dataset=my%20data/algorithm=a%2Fb%3Dc 0.002 0.5 Some CPU",
		"Run/dataset=my%20data/algorithm=run%2D2 0.002 0.5 Some CPU",
		"Run/dataset=my%20data/algorithm=sweep/alpha=0.3 0.002 0.5 Some CPU",
	})
	out.has(t, "timings.bench", "# reused: true")
	out.has(t, "timings.md", "| Algorithm | my data |", "| a%20b | 2.00ᵃ |", "reused")
}
