package cli_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/commbench/commbench/internal/rng"
)

// rowsOf reads a CSV file of the folder out/s, with each row by the names of its columns.
func rowsOf(t *testing.T, dir, name string) (rows []map[string]string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "out", "s", name))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, value := range record {
			row[records[0][i]] = value
		}
		rows = append(rows, row)
	}
	return rows
}

func tunedEntry(on string) string {
	return fmt.Sprintf("[[algorithm]]\nname = 'louvain'\nlabel = '%s'\nparams = { resolution = [0.3, 0.5, 1, 2, 3] }\nselect = { by = 'ami', on = '%[1]s' }\n", on)
}

func TestEachKindOfSelectFollowsFromTheRuns(t *testing.T) {
	t.Parallel()
	dir := workspace(t, `repetitions = 3
metrics = ["ami"]
[[dataset]]
name = "karate"
[[dataset]]
name = "polbooks"
[[dataset]]
name = "football"
[[dataset]]
name = "football"
label = "football-damaged"
perturb = { add_edges = [0.5, 1] }
graphs = 2
`+tunedEntry("same")+tunedEntry("other-seeds")+tunedEntry("other-datasets"))
	succeed(t, command(dir, "commbench", "run", "s.toml"))
	number := func(text string) float64 { x, _ := strconv.ParseFloat(text, 64); return x }
	scores := map[[3]string][]float64{}
	for _, run := range rowsOf(t, dir, "runs.csv") {
		cell := [3]string{run["dataset"], run["algorithm"], run["params"]}
		scores[cell] = append(scores[cell], number(run["ami"]))
	}
	mean := func(dataset, algorithm, params string) float64 {
		return stat.Mean(scores[[3]string{dataset, algorithm, params}], nil)
	}
	groups := [][]string{{"karate"}, {"polbooks"}, {"football", "football-damaged (add_edges=0.5)", "football-damaged (add_edges=1)"}}
	judge := func(dataset, on, params string) float64 {
		if on != "other-datasets" {
			return mean(dataset, map[string]string{"same": on, "other-seeds": on + ":other-seeds"}[on], params)
		}
		total := 0.0
		for _, group := range groups {
			for _, other := range group {
				if !slices.Contains(group, dataset) {
					total += mean(other, on, params) / float64(len(group)) / float64(len(groups)-1)
				}
			}
		}
		return total
	}
	selected, table := rowsOf(t, dir, "tables/auto-selected.csv"), rowsOf(t, dir, "tables/ami.csv")
	if len(selected) != 5*3 || len(table) != len(selected) {
		t.Fatalf("there are %d choices and %d cells", len(selected), len(table))
	}
	notes := map[string]string{"same": "chosen with the truth, so an upper bound", "other-seeds": "chosen with the truth (", "other-datasets": "on the other datasets"}
	for i, row := range selected {
		dataset, on := row["dataset"], row["algorithm"]
		best, value := "", math.Inf(-1)
		for _, resolution := range []string{"0.3", "0.5", "1", "2", "3"} {
			if x := judge(dataset, on, "resolution="+resolution); x > value+1e-12 {
				best, value = "resolution="+resolution, x
			}
		}
		if row["params"] != best || row["by"] != "ami" || row["on"] != on || !(math.Abs(number(row["value"])-value) < 1e-9) {
			t.Errorf("the choice is %v, want %s with %v", row, best, value)
		}
		cell, want := table[i], mean(dataset, on, best)
		if cell["dataset"] != dataset || cell["algorithm"] != on || !(math.Abs(number(cell["mean"])-want) < 1e-9) || !strings.Contains(cell["note"], notes[on]) {
			t.Errorf("the cell is %v, want the mean %v", cell, want)
		}
	}
}

func TestATruthNeverChangesThePointThatOtherDatasetsChoose(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a spec for each truth")
	}
	t.Parallel()
	const own = "[[dataset]]\npath = 'ring.csv'\ntruth_file = 'truth.csv'\n"
	dir := workspace(t, "repetitions = 2\n"+own+own+"label = 'ring-damaged'\nperturb = { remove_edges = [0.1, 0.2] }\n[[dataset]]\nname = 'karate'\n"+
		tunedEntry("same")+tunedEntry("other-datasets"))
	const nodes = 96
	write := func(name, header string, row func(v int) string) {
		for v := range nodes {
			header += row(v)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(header), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("ring.csv", "source,target\n", func(v int) string { return fmt.Sprintf("n%d,n%d\nn%[1]d,n%[3]d\n", v, (v+1)%nodes, (v+2)%nodes) })
	chosen, random := map[[2]string]map[string]bool{}, rng.New(1)
	for _, size := range []int{4, 8, 16, 48, 0} {
		write("truth.csv", "node,community\n", func(v int) string {
			if size == 0 {
				return fmt.Sprintf("n%d,c%d\n", v, random.IntN(5))
			}
			return fmt.Sprintf("n%d,c%d\n", v, v/size)
		})
		succeed(t, command(dir, "commbench", "run", "s.toml"))
		for _, row := range rowsOf(t, dir, "tables/auto-selected.csv") {
			cell := [2]string{row["dataset"], row["on"]}
			if chosen[cell] == nil {
				chosen[cell] = map[string]bool{}
			}
			chosen[cell][row["params"]+" with "+row["value"]] = true
		}
	}
	// The truth must matter wherever it may, or the test would show nothing.
	for cell, choices := range chosen {
		if blind := (cell[0] == "karate") == (cell[1] == "same"); blind != (len(choices) == 1) || len(chosen) != 8 {
			t.Errorf("%v has the choices %v", cell, choices)
		}
	}
}

func TestAFolderVerifiesWhoseDamagedDatasetWasNotDownloaded(t *testing.T) {
	t.Parallel()
	dir := workspace(t, "repetitions = 1\n[[dataset]]\nname = 'karate'\n[[dataset]]\nname = 'football'\n"+
		"[[dataset]]\nname = 'cora'\nperturb = { remove_edges = [0, 0.2] }\ngraphs = 2\n"+tunedEntry("other-datasets"))
	run := command(dir, "commbench", "run", "s.toml")
	run.Env = append(run.Env, "COMMBENCH_DATA="+t.TempDir())
	succeed(t, run)
	// This machine may have the data.
	if said := succeed(t, command(dir, "commbench", "verify", "out/s")); !strings.Contains(said, "was unavailable") {
		t.Errorf("verify said:\n%s", said)
	}
}
