package cli_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// casesFolder has files as other programs write them. Most hold a ring of three
// 4-cliques, whose modularity is 3 * (6/21 - 1/9) = 0.5238.
var casesFolder = filepath.Join("testdata", "cases")

// Each row of expected.csv has the arguments, the right result, perhaps a word that
// makes a refusal right as well, and perhaps one that makes a note right.
func TestFilesOfOtherPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it starts the program for each file")
	}
	for _, dir := range []string{casesFolder, filepath.Join(casesFolder, "more")} {
		text, err := os.ReadFile(filepath.Join(dir, "expected.csv"))
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
		if err != nil || len(rows) < 2 {
			t.Fatalf("%d rows, error %v", len(rows), err)
		}
		for _, row := range rows[1:] {
			row = append(row, "")
			t.Run(row[0], func(t *testing.T) { checkCase(t, dir, strings.Fields(row[0]), strings.Fields(row[1]), row[2], row[3]) })
		}
	}
}

func TestThePartitionColumnLeadsToTheRightScore(t *testing.T) {
	for _, file := range []string{"results.csv", "results.npz"} {
		args := []string{"score", "edges.csv", "--partition", file, "--truth-file", "truth.csv", "--partition-column", "pred"}
		checkCase(t, filepath.Join(casesFolder, "more"), args, []string{"nmi=0.5974"}, "", "")
	}
}

func TestIgraphsNumbersOfNodesAreNoAttribute(t *testing.T) {
	var names []string
	for _, a := range loadCase(t, filepath.Join("more", "from_networkx.graphml")).Graph.Attributes() {
		names = append(names, a.Name())
	}
	if !slices.Equal(names, []string{"age", "team"}) {
		t.Errorf("algorithms see %q", names)
	}
}

func checkCase(t *testing.T, dir string, args, right []string, refusal, note string) {
	cmd := command(dir, "commbench", append(args, "--format", "json")...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		// The name of the file does not count as naming its format.
		message := strings.ToLower(strings.ReplaceAll(stderr.String(), args[1], ""))
		if exitCode(err) != 2 || refusal == "" || !strings.Contains(message, refusal) {
			t.Fatalf("%v: %s", err, &stderr)
		}
		return
	}
	if note != "" && strings.Contains(stderr.String(), note) {
		return
	}
	var result struct{ Graph, Metrics map[string]float64 }
	if err := json.Unmarshal(out, &result); err != nil {
		t.Fatal(err)
	}
	for _, pair := range right {
		name, text, _ := strings.Cut(pair, "=")
		got, ok := result.Graph[name]
		if !ok {
			got, ok = result.Metrics[name]
		}
		if want, err := strconv.ParseFloat(text, 64); err != nil || !ok || math.Abs(got-want) > 5e-5 {
			t.Errorf("%s is %v, want %s", name, got, text)
		}
	}
}

func loadCase(t *testing.T, name string) *datasets.Dataset {
	t.Helper()
	d, err := datasets.Load(t.Context(), datasets.Source{Path: filepath.Join(casesFolder, name)})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestCytoscapeKeepsItsWeightsAndHidesItsOwnColumns(t *testing.T) {
	d := loadCase(t, "cy.graphml")
	if d.Graph.TotalWeight() != 12 {
		t.Errorf("the weights total %g, want 12", d.Graph.TotalWeight())
	}
	for _, a := range d.Graph.Attributes() {
		if slices.Contains([]string{"SUID", "selected", "shared name"}, a.Name()) {
			t.Errorf("algorithms see %q", a.Name())
		}
	}
}

func TestTheListsOfGEXF(t *testing.T) {
	for name, want := range map[string][]string{"liststring12.gexf": {"dance", "photo", "ski"}, "liststring13.gexf": {"Bo", "Lee, Ann"}} {
		if got := loadCase(t, name).Graph.Attributes()[0].Levels(); !slices.Equal(got, want) {
			t.Errorf("%s has the values %q, want %q", name, got, want)
		}
	}
}

func TestAFirstLineThatMayBeTheHeaderOfPandas(t *testing.T) {
	args := []string{"detect", "pd_01_noidx.csv", "-a", "louvain"}
	out, err := command(casesFolder, "commbench", args...).CombinedOutput()
	for _, want := range []string{"pandas", `node "0" occurs nowhere else`, "--header yes", "--header no"} {
		if exitCode(err) != 2 || !strings.Contains(string(out), want) {
			t.Errorf("got %v and %s, want a refusal with %s", err, out, want)
		}
	}
	checkCase(t, casesFolder, append(args, "--header", "yes"), []string{"nodes=12", "edges=21"}, "", "")
	checkCase(t, casesFolder, append(args, "--header", "no"), []string{"nodes=13", "edges=22"}, "", "")
}

func TestASpecNamesTheEndsAndTheMissingValues(t *testing.T) {
	dir := workspace(t, `
[[dataset]]
path = "e.csv"
source = "2"
target = "3"
missing = "-"

[[algorithm]]
name = "louvain"
`)
	// Two triangles apart have the modularity 1/2, which the node of the last line does not change.
	edges := "0,2,1\n1,2,3\n2,1,3\n3,4,5\n4,5,6\n5,4,6\n6,7,-\n"
	if err := os.WriteFile(filepath.Join(dir, "e.csv"), []byte(edges), 0o666); err != nil {
		t.Fatal(err)
	}
	succeed(t, command(dir, "commbench", "run", "s.toml", "--out", "out"))
	if runs := reproducible(t, filepath.Join(dir, "out", "s"))["runs.csv"]; !strings.Contains(runs, ",ok,0.5,") {
		t.Errorf("the runs are\n%s", runs)
	}
}
