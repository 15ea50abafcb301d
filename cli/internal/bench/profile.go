package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/commbench/commbench/internal/document"
)

const (
	// ProfileLabel is the pprof label under which a benchmark gives its name while
	// it is being timed.
	ProfileLabel = "benchmark"

	// profileTime gives about 50 samples of each benchmark.
	profileTime = "500ms"

	fileCPU    = "cpu.pprof"
	fileMemory = "memory.pprof"
	topCPU     = "top-cpu"
	topMemory  = "top-memory"
)

var profileFiles = []string{fileCPU, fileMemory, topCPU + ".md", topCPU + ".tex", topMemory + ".md", topMemory + ".tex"}

// profile runs the benchmarks once more, since profiling would disturb the
// times, and writes the profiles and their tables.
func (o Options) profile(ctx context.Context, s suite, pattern string) error {
	fmt.Fprintln(o.Stderr, "profiling")
	_, err := s.run(ctx, pattern, cmp.Or(o.Benchtime, profileTime),
		"-test.cpuprofile="+filepath.Join(o.Out, fileCPU), "-test.memprofile="+filepath.Join(o.Out, fileMemory))
	if err != nil {
		return err
	}
	if err := errors.Join(o.tabulate(fileCPU, topCPU, cpuTable), o.tabulate(fileMemory, topMemory, memoryTable)); err != nil {
		return err
	}
	fmt.Fprintf(o.Stderr, "results, profiles and the top functions are in %s\n", o.Out)
	return nil
}

func (o Options) tabulate(file, name string, makeTable func(*profile.Profile) *document.Table) error {
	data, err := os.ReadFile(filepath.Join(o.Out, file))
	if err != nil {
		return err
	}
	p, err := profile.ParseData(data)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	table := makeTable(p)
	table.Name = name
	var markdown, latex bytes.Buffer
	return errors.Join(table.Markdown(&markdown), table.LaTeX(&latex),
		os.WriteFile(filepath.Join(o.Out, name+".md"), markdown.Bytes(), 0o644),
		os.WriteFile(filepath.Join(o.Out, name+".tex"), latex.Bytes(), 0o644))
}

// cpuTable lists the top functions of each benchmark.
func cpuTable(p *profile.Profile) *document.Table {
	groups := map[string][]*profile.Sample{}
	for _, sample := range p.Sample {
		name := "(set-up and garbage collector)"
		if label := sample.Label[ProfileLabel]; len(label) > 0 {
			name = strings.TrimPrefix(label[0], "Benchmark")
		}
		groups[name] = append(groups[name], sample)
	}
	var rows [][]string
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		for i, f := range top(p, groups[name], "samples", 3) {
			rows = append(rows, []string{name, f.name, strconv.FormatInt(f.amount, 10), fmt.Sprintf("%.0f%%", 100*f.share)})
			if i > 0 {
				rows[len(rows)-1][0] = ""
			}
		}
	}
	table := document.NewTable("The functions in which each benchmark spends most time", []string{"Benchmark", "Function", "Samples", "Share"}, rows)
	for i := range table.Rows {
		table.Rows[i].Sub = rows[i][0] == ""
	}
	table.Notes = []string{"A sample stands for 10 ms of processor time. It counts for the function that was running, with the code inlined into it, and not for its callers."}
	return table
}

// memoryTable lists the functions that allocate most.
func memoryTable(p *profile.Profile) *document.Table {
	var rows [][]string
	for _, f := range top(p, p.Sample, "alloc_space", 20) {
		rows = append(rows, []string{f.name, fmt.Sprintf("%.1f", float64(f.amount)/1e6), fmt.Sprintf("%.1f%%", 100*f.share)})
	}
	table := document.NewTable("The functions that allocate most", []string{"Function", "MB", "Share"}, rows)
	table.Notes = []string{"Totals over all iterations of all benchmarks, their set-up included."}
	return table
}

type function struct {
	name   string
	amount int64
	share  float64
}

// top returns the functions with the most of a type of value to their own name.
func top(p *profile.Profile, samples []*profile.Sample, valueType string, count int) []function {
	column := slices.IndexFunc(p.SampleType, func(t *profile.ValueType) bool { return t.Type == valueType })
	amounts := map[string]int64{}
	var total int64
	for _, sample := range samples {
		if column < 0 || len(sample.Location) == 0 || len(sample.Location[0].Line) == 0 || sample.Value[column] == 0 {
			continue
		}
		// The lines of a location lead from inlined code out to the real function.
		lines := sample.Location[0].Line
		amounts[shortName(lines[len(lines)-1].Function.Name)] += sample.Value[column]
		total += sample.Value[column]
	}
	var functions []function
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		functions = append(functions, function{name, amounts[name], float64(amounts[name]) / float64(total)})
	}
	slices.SortStableFunc(functions, func(f, g function) int { return cmp.Compare(g.amount, f.amount) })
	return functions[:min(count, len(functions))]
}

// shortName drops the import path and the type arguments of a function.
func shortName(name string) string {
	if open, end := strings.Index(name, "["), strings.LastIndex(name, "]"); 0 <= open && open < end {
		name = name[:open] + name[end+1:]
	}
	return path.Base(name)
}
