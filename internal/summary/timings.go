package summary

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// writeBenchmarks writes timings.bench, with a line in Go's benchmark format
// for each run that is OK.
func (s *Summary) writeBenchmarks(w io.Writer) error {
	out := bufio.NewWriter(w)
	machine := s.m.Machine
	for _, line := range [][2]string{{"goos", machine.OS}, {"goarch", machine.Arch}, {"cpu", machine.CPU}} {
		if value := strings.Join(strings.Fields(line[1]), " "); value != "" {
			fmt.Fprintf(out, "%s: %s\n", line[0], value)
		}
	}
	modularity := s.Metric("modularity").Index
	if modularity >= 0 {
		fmt.Fprintln(out, "Unit modularity better=higher")
	}
	var reused string
	for c, cell := range s.m.Cells {
		name := benchmarkName(s.m.Datasets[cell.Dataset].Entry, s.m.Algorithms[cell.Algorithm].Entry)
		for i := range s.Runs[c] {
			run := &s.Runs[c][i]
			if run.Status != results.OK {
				continue
			}
			if now := strconv.FormatBool(run.Reused); now != reused {
				reused = now
				// This is a comment, since benchstat makes a table for each value of a key.
				fmt.Fprintf(out, "# reused: %s\n", reused)
			}
			fmt.Fprintf(out, "%s 1 %d ns/op", name, max(1, int64(math.Round(run.Seconds*1e9))))
			if modularity >= 0 && !math.IsNaN(run.Scores[modularity]) {
				fmt.Fprintf(out, " %s modularity", strconv.FormatFloat(run.Scores[modularity], 'g', -1, 64))
			}
			fmt.Fprintln(out)
		}
	}
	return out.Flush()
}

var processorSuffix = regexp.MustCompile(`-(\d+)$`)

// benchmarkName names a cell in the /key=value form that benchstat reads.
func benchmarkName(dataset, algorithm results.Entry) string {
	sweep := func(prefix string, values catalog.Values) (parts string) {
		for _, key := range slices.Sorted(maps.Keys(values)) {
			parts += "/" + prefix + benchmarkWord(key) + "=" + benchmarkWord(values[key])
		}
		return parts
	}
	name := "BenchmarkRun/dataset=" + benchmarkWord(dataset.Label) + "/algorithm=" + benchmarkWord(algorithm.Label) +
		sweep("", algorithm.Swept) + sweep("dataset.", dataset.Swept)
	// A final -N would be read as the number of processors.
	return processorSuffix.ReplaceAllString(name, "%2D$1")
}

// benchmarkWord percent-encodes what a benchmark name cannot hold, which keeps
// different words different.
func benchmarkWord(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_.+", r) {
			b.WriteRune(r)
			continue
		}
		for _, c := range utf8.AppendRune(nil, r) {
			fmt.Fprintf(&b, "%%%02X", c)
		}
	}
	return b.String()
}

// Timings is the table of the median times. Its CSV file has a line for each cell that has any.
type Timings struct {
	Table
	Grid
	Lines []Timing
	// lineOf has the index into Lines of a dataset and an algorithm.
	lineOf map[[2]int]int
}

// At returns the times at a position, with their median to three digits or [Absent].
func (t *Timings) At(p Position) (Timing, string) {
	i, ok := t.lineOf[[2]int{t.Datasets[p.Dataset], t.Algorithms[p.Algorithm]}]
	if !ok {
		return Timing{}, Absent
	}
	x := t.Lines[i].milliseconds
	return t.Lines[i], Rounded(x, 3-min(3, len(strings.TrimLeft(strconv.Itoa(int(x)), "0"))))
}

// Timing sums up the times of the runs of one cell that are OK.
type Timing struct {
	Dataset, Algorithm int
	// Reused of the Runs were measured by an earlier invocation.
	Runs, Reused int
	// Median, Least and Most are in milliseconds, as printed.
	Median, Least, Most string
	milliseconds        float64
}

func (s *Summary) addTimings(tables *Tables) {
	t := &Timings{Table: Table{Name: "timings", Path: "timings"}, lineOf: map[[2]int]int{}}
	t.Records = [][]string{{"dataset", "algorithm", "runs", "median_seconds", "min_seconds", "max_seconds", "reused"}}
	// Releases up to 1.1.0 printed the lines.
	form := Form{Stub: 2, Headings: make([][]string, 7)}
	var datasets, algorithms []int
	for c, cell := range s.m.Cells {
		line := Timing{Dataset: cell.Dataset, Algorithm: cell.Algorithm}
		var seconds []float64
		for i := range s.Runs[c] {
			if run := &s.Runs[c][i]; run.Status == results.OK {
				seconds = append(seconds, run.Seconds)
				line.Reused += pick(run.Reused, 1, 0)
			}
		}
		if len(seconds) == 0 {
			continue
		}
		median, least, most := stats.Median(seconds), slices.Min(seconds), slices.Max(seconds)
		line.Runs, line.Median, line.Least, line.Most = len(seconds), Rounded(median*1e3, 3), Rounded(least*1e3, 3), Rounded(most*1e3, 3)
		runs, reused := strconv.Itoa(line.Runs), strconv.Itoa(line.Reused)
		line.milliseconds, t.lineOf[[2]int{cell.Dataset, cell.Algorithm}] = median*1e3, len(t.Lines)
		t.Lines = append(t.Lines, line)
		datasets, algorithms = append(datasets, cell.Dataset), append(algorithms, cell.Algorithm)
		t.Records = append(t.Records, []string{s.datasetIDs[cell.Dataset], s.algorithmIDs[cell.Algorithm], runs, derived(median), derived(least), derived(most), reused})
		form.Rows = append(form.Rows, plain(s.DatasetName(cell.Dataset), s.AlgorithmName(cell.Algorithm), runs, line.Median, line.Least, line.Most, reused))
	}
	slices.Sort(algorithms)
	t.Grid = newGrid(slices.Compact(datasets), slices.Compact(algorithms), []Metric{{}}, "")
	median := func(p Position) Printed {
		_, text := t.At(p)
		return Printed{Text: text}
	}
	t.Forms, tables.Timings = []Form{s.gridForm(&t.Grid, median, nil), form}, t
	tables.All = append(tables.All, &t.Table)
}
