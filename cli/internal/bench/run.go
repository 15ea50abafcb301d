package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/internal/stats"
)

// The defaults of [Options]: for measuring one revision, and for comparing two.
const (
	DefaultCount            = 10
	DefaultBenchtime        = "50ms"
	DefaultCountAgainst     = 6
	DefaultBenchtimeAgainst = "20ms"
)

// The files that Run writes, besides those of the profiles.
const (
	fileResults   = "results.bench"
	fileOld       = "old.bench"
	fileBenchstat = "benchstat.txt"
	fileGate      = "gate.txt"
)

// Options are the settings of [Run].
type Options struct {
	// Dir is a folder of the checkout, and Out the folder for the results.
	Dir, Out string
	// Against is the git revision to compare the working tree with, if any.
	Against   string
	Threshold float64
	// Pattern, Count and Benchtime are as the flags -bench, -count and -benchtime
	// of go test. Their zero values are the defaults.
	Pattern   string
	Count     int
	Benchtime string
	// Stdout gets the tables, and Stderr the progress.
	Stdout, Stderr io.Writer
}

// Run builds and measures the benchmarks of the working tree, and profiles them.
// Against a revision it profiles only those that regressed, and returns the
// verdict of the gate, as [Report.Err] does.
func Run(ctx context.Context, o Options) (err error) {
	if o.Count < 0 {
		return fmt.Errorf("--count must be at least 1, not %d", o.Count)
	}
	if o.Against != "" && o.Count != 0 && o.Count < stats.MinTwoSample {
		return fmt.Errorf("too few samples: a comparison needs a --count of at least %d", stats.MinTwoSample)
	}
	o.Pattern = cmp.Or(o.Pattern, ".")
	root, err := moduleRoot(ctx, o.Dir)
	if err != nil {
		return err
	}
	if o.Out, err = filepath.Abs(o.Out); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "commbench-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()

	tree := suite{"the working tree", root, filepath.Join(scratch, "new.test.exe")}
	suites := []suite{tree}
	if o.Against != "" {
		old := suite{o.Against, filepath.Join(scratch, "old"), filepath.Join(scratch, "old.test.exe")}
		if err := export(ctx, root, o.Against, old.dir); err != nil {
			return err
		}
		suites = []suite{oldSide: old, newSide: tree}
	}
	for _, s := range suites {
		fmt.Fprintf(o.Stderr, "building %s\n", s.name)
		if err := s.build(ctx); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(o.Out, 0o755); err != nil {
		return err
	}
	if o.Against != "" {
		return o.gate(ctx, suites)
	}
	return o.measureOne(ctx, tree)
}

// clear removes what an earlier run wrote, which would pass for part of this one.
func (o Options) clear() error {
	for _, name := range append([]string{fileResults, fileOld, fileBenchstat, fileGate}, profileFiles...) {
		if err := os.Remove(filepath.Join(o.Out, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// measureOne measures one suite. Each round is a process of its own, so that the
// samples of a benchmark spread over time and over layouts of memory.
func (o Options) measureOne(ctx context.Context, s suite) error {
	all, count := &Results{}, cmp.Or(o.Count, DefaultCount)
	for round := range count {
		fmt.Fprintf(o.Stderr, "round %d of %d\n", round+1, count)
		results, err := s.run(ctx, o.Pattern, cmp.Or(o.Benchtime, DefaultBenchtime))
		if err != nil {
			return err
		}
		all.lines = append(all.lines, results.lines...)
	}
	if err := errors.Join(o.clear(), all.write(filepath.Join(o.Out, fileResults))); err != nil {
		return err
	}
	if err := o.benchstat(ctx, s.dir, "new="+filepath.Join(o.Out, fileResults)); err != nil {
		return err
	}
	return o.profile(ctx, s, o.Pattern)
}

func (o Options) gate(ctx context.Context, suites []suite) error {
	p := pairedRun{threshold: o.Threshold, rounds: cmp.Or(o.Count, DefaultCountAgainst), progress: o.Stderr}
	p.sample = func(side int, name string) (*benchfmt.Result, error) {
		results, err := suites[side].run(ctx, exactPattern(name), cmp.Or(o.Benchtime, DefaultBenchtimeAgainst))
		if err != nil {
			return nil, err
		}
		return results.lines[0], nil
	}
	// Only running the benchmarks tells their names. It also warms up both binaries.
	var names [2][]string
	for side, s := range suites {
		var err error
		if p.sides[side], err = s.run(ctx, o.Pattern, "1x"); err != nil {
			return err
		}
		names[side], _ = p.sides[side].group(fullName)
	}
	common := slices.DeleteFunc(names[newSide], func(name string) bool { return !slices.Contains(names[oldSide], name) })
	for _, side := range p.sides {
		// A benchmark of one side only keeps its line, so that it is reported.
		side.lines = slices.DeleteFunc(side.lines, func(line *benchfmt.Result) bool { return slices.Contains(common, fullName(line)) })
	}
	suspects, err := p.findSuspects(common)
	if err != nil {
		return err
	}
	report, err := p.report(suspects)
	if err != nil {
		return err
	}

	oldPath, newPath := filepath.Join(o.Out, fileOld), filepath.Join(o.Out, fileResults)
	if err := errors.Join(o.clear(), p.sides[oldSide].write(oldPath), p.sides[newSide].write(newPath)); err != nil {
		return err
	}
	if err := o.benchstat(ctx, suites[newSide].dir, "old="+oldPath, "new="+newPath); err != nil {
		return err
	}
	var table bytes.Buffer
	if err := report.Write(&table); err != nil {
		return err
	}
	if err := o.show(fileGate, table.Bytes()); err != nil {
		return err
	}
	var worse []string
	for _, m := range report.with(regressed) {
		worse = append(worse, m.benchmark)
	}
	if len(worse) > 0 {
		return errors.Join(report.Err(), o.profile(ctx, suites[newSide], exactPattern(slices.Compact(worse)...)))
	}
	return report.Err()
}

// benchstat shows benchstat's table. The results stand without it, so its failure
// is only a warning.
func (o Options) benchstat(ctx context.Context, root string, files ...string) error {
	table, err := command(ctx, root, "go", append([]string{"tool", "benchstat"}, files...)...)
	if err != nil {
		fmt.Fprintf(o.Stderr, "warning: no table from benchstat: %v\n", err)
		return ctx.Err()
	}
	return o.show(fileBenchstat, table)
}

// show prints a table and stores it.
func (o Options) show(name string, table []byte) error {
	_, err := fmt.Fprintf(o.Stdout, "%s\n", table)
	return errors.Join(err, os.WriteFile(filepath.Join(o.Out, name), table, 0o644))
}
