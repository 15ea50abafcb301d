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

	"github.com/commbench/commbench/internal/atomicfile"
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

// profiles collects the profiles of several processes.
type profiles struct{ cpu, memory []*profile.Profile }

// take profiles the benchmarks of a package that match a pattern. It runs them
// anew, since profiling would disturb the times.
func (p *profiles) take(ctx context.Context, s *suite, pkg *testPackage, pattern, benchtime string) (*Results, error) {
	cpuPath, memoryPath := pkg.binary+"."+fileCPU, pkg.binary+"."+fileMemory
	// Otherwise runtime.asyncPreempt can lead the table, although it does no work.
	how := launch{env: []string{noPreemption()}, flags: []string{"-test.cpuprofile=" + cpuPath, "-test.memprofile=" + memoryPath}}
	results, err := s.runPackage(ctx, pkg, pattern, benchtime, how)
	if err != nil {
		return nil, err
	}
	cpu, errCPU := readProfile(cpuPath)
	memory, errMemory := readProfile(memoryPath)
	if err := errors.Join(errCPU, errMemory); err != nil {
		return nil, err
	}
	// The benchmarks of other modules set no label, and their set-up cannot be told apart.
	if !slices.ContainsFunc(cpu.Sample, isLabelled) {
		name := pkg.path
		if len(results.lines) == 1 {
			name = s.nameOf(results.lines[0])
		}
		cpu.SetLabel(ProfileLabel, []string{name})
	}
	p.cpu, p.memory = append(p.cpu, cpu), append(p.memory, memory)
	return results, nil
}

func isLabelled(sample *profile.Sample) bool { return len(sample.Label[ProfileLabel]) > 0 }

func readProfile(path string) (*profile.Profile, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return profile.ParseData(data)
}

// profile profiles all benchmarks of a suite.
func (o Options) profile(ctx context.Context, s *suite) error {
	fmt.Fprintln(o.Stderr, "profiling")
	var p profiles
	for _, pkg := range s.packages {
		if _, err := p.take(ctx, s, pkg, o.Pattern, cmp.Or(o.Benchtime, profileTime)); err != nil && !errors.Is(err, errEmpty) {
			return err
		}
	}
	return o.writeProfiles(p)
}

// writeProfiles writes the merged profiles and their tables.
func (o Options) writeProfiles(p profiles) error {
	cpu, errCPU := o.writeMerged(fileCPU, p.cpu)
	memory, errMemory := o.writeMerged(fileMemory, p.memory)
	if err := errors.Join(errCPU, errMemory); err != nil {
		return err
	}
	if err := errors.Join(o.writeTable(topCPU, cpuTable(cpu)), o.writeTable(topMemory, memoryTable(memory))); err != nil {
		return err
	}
	fmt.Fprintf(o.Stderr, "results, profiles and the top functions are in %s\n", o.Out)
	return nil
}

func (o Options) writeMerged(file string, parts []*profile.Profile) (*profile.Profile, error) {
	merged, err := profile.Merge(parts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return merged, atomicfile.Stream(filepath.Join(o.Out, file), 0o644, merged.Write)
}

func (o Options) writeTable(name string, table *document.Table) error {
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
