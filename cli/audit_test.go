package cli_test

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// record is a line of a CSV file, by the names of its columns.
type record map[string]string

func readRecords(t *testing.T, path string) []record {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	records := make([]record, len(lines)-1)
	for i, line := range lines[1:] {
		records[i] = record{}
		for c, name := range lines[0] {
			records[i][name] = line[c]
		}
	}
	return records
}

// givesRow reports whether scores, cut off after the printed digits, are all the published values.
func givesRow(score func(metric string) float64, published []record) bool {
	return !slices.ContainsFunc(published, func(value record) bool {
		printed := value["published"]
		if !strings.Contains(printed, ".") {
			printed += "."
		}
		return !strings.HasPrefix(strconv.FormatFloat(score(value["metric"]), 'f', 11, 64), printed)
	})
}

// The rows are counted again from runs.csv and the paper's own values. The gang
// networks take part where they are downloaded.
func TestAuditedRowsOfAsim2017(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs a whole paper")
	}
	dir := t.TempDir()
	succeed(t, command(dir, "commbench", "run", "asim2017"))
	out := filepath.Join(dir, "out", "asim2017")
	paper, runs := readRecords(t, filepath.Join(out, "inputs", "asim2017.csv")), readRecords(t, filepath.Join(out, "runs.csv"))
	repeated := 0
	for _, row := range readRecords(t, filepath.Join(out, "audit-rows.csv")) {
		dataset, method := row["dataset"], strings.TrimSuffix(strings.TrimSuffix(row["algorithm"], "-first-level"), "-by-id")
		published := slices.DeleteFunc(slices.Clone(paper), func(v record) bool { return v["dataset"] != dataset || v["algorithm"] != method })
		finished, matching, seed := recount(runs, row, published)
		got := []string{row["values"], row["runs"], row["matching_runs"], row["seed"]}
		want := []string{strconv.Itoa(len(published)), strconv.Itoa(finished), strconv.Itoa(matching), seed}
		if !slices.Equal(got, want) {
			t.Errorf("%s on %s: audit-rows.csv has %q, and a recount gives %q", row["algorithm"], dataset, got, want)
		}
		if row["seed"] == "" {
			continue
		}
		scores := detectScores(t, dir, method, row)
		if !givesRow(func(metric string) float64 { return scores[metric] }, published) {
			t.Errorf("%s on %s with seed %s gives %v, and the paper %v", method, dataset, row["seed"], scores, published)
		}
		repeated++
	}
	// Clauset and eigenvector have three such rows each without the gangs.
	if repeated <= 6 {
		t.Errorf("only %d rows list a seed, so no random algorithm was repeated", repeated)
	}
}

// recount counts the finished runs of a row and those that give it, and returns the first seed that does.
func recount(runs []record, row record, published []record) (finished, matching int, seed string) {
	for _, run := range runs {
		if run["dataset"] != row["dataset"] || run["algorithm"] != row["algorithm"] || run["status"] != "ok" {
			continue
		}
		finished++
		score := func(metric string) float64 {
			x, _ := strconv.ParseFloat(run[metric], 64) // All these scores are defined.
			return x
		}
		if !givesRow(score, published) {
			continue
		}
		if matching == 0 {
			seed = run["seed"]
		}
		matching++
	}
	return finished, matching, seed
}

// detectScores repeats the run that a line of audit-rows.csv lists.
func detectScores(t *testing.T, dir, method string, row record) map[string]float64 {
	t.Helper()
	args := []string{"detect", row["dataset"], "-a", method, "--seed", row["seed"], "--format", "json"}
	for setting := range strings.FieldsSeq(row["params"]) {
		args = append(args, "--set", setting)
	}
	if method == "clauset" || method == "eigenvector" {
		args = append(args, "--weight", "none") // The spec runs these with weighted = false.
	}
	text, err := command(dir, "commbench", args...).Output()
	if err != nil {
		t.Fatalf("%v: %v", args, err)
	}
	var detection struct {
		Metrics map[string]float64 `json:"metrics"`
	}
	if err := json.Unmarshal(text, &detection); err != nil {
		t.Fatal(err)
	}
	return detection.Metrics
}
