package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/commbench/commbench/internal/stats"
)

// The defaults of [Options]: for measuring one revision, and for comparing two.
const (
	DefaultCount            = 10
	DefaultBenchtime        = "50ms"
	DefaultCountAgainst     = 6
	DefaultBenchtimeAgainst = "20ms"
	DefaultBudget           = time.Minute
)

// The files that Run writes, besides those of the profiles.
const (
	fileResults   = "results.bench"
	fileOld       = "old.bench"
	fileBenchstat = "benchstat.txt"
	fileGate      = "gate.txt"
	filePage      = "gate.md"
)

// Options are the settings of [Run].
type Options struct {
	// Dir is a folder of the checkout, and Out the folder for the results.
	Dir, Out string
	// Against is the git revision to compare the working tree with, if any.
	Against string
	Rules
	// Budget is how long undecided benchmarks may be sampled further.
	Budget time.Duration
	// Instructions counts instructions in place of timing.
	Instructions bool
	// Record is a history to append to, and Commits a range A..B to measure for it
	// in place of the working tree. Against then names the baseline.
	Record, Commits string
	// Packages are patterns as for go test. Without any, the root package is
	// measured if it has benchmarks, and otherwise all packages.
	Packages []string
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
	if err := o.check(); err != nil {
		return err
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

	switch {
	case o.Commits != "":
		return o.recordRange(ctx, root, scratch)
	case o.Record != "":
		return o.recordTree(ctx, root, scratch)
	}
	suites, err := o.buildBoth(ctx, root, o.Against, scratch)
	if err != nil {
		return err
	}
	if o.Against == "" {
		return o.measureOne(ctx, suites[newSide])
	}
	c, err := o.newComparison(ctx, suites)
	if err != nil {
		return err
	}
	report, err := o.gate(ctx, c)
	if report == nil {
		return err
	}
	return errors.Join(report.Err(), err)
}

// buildBoth builds a revision, if one is given, and the working tree. It then
// makes the folder for the results.
func (o Options) buildBoth(ctx context.Context, root, revision, scratch string) (suites [2]*suite, err error) {
	if revision != "" {
		if suites[oldSide], err = o.buildRevision(ctx, root, revision, filepath.Join(scratch, "old")); err != nil {
			return suites, err
		}
	}
	if suites[newSide], err = o.build(ctx, "the working tree", root, filepath.Join(scratch, "new")); err != nil {
		return suites, err
	}
	return suites, os.MkdirAll(o.Out, 0o755)
}

// check refuses options that make no sense.
func (o Options) check() error {
	switch {
	case o.Count < 0:
		return fmt.Errorf("--count must be at least 1, not %d", o.Count)
	case o.Budget < 0:
		return fmt.Errorf("--budget must be at least 0, not %s", o.Budget)
	case o.Commits != "" && o.Record == "":
		return errors.New("--commits needs --record FILE, the history to fill in")
	case o.Instructions:
		return o.checkCounting()
	case (o.Against != "" || o.Record != "") && o.Count != 0 && o.Count < stats.MinTwoSample:
		return fmt.Errorf("too few samples: a comparison needs a --count of at least %d", stats.MinTwoSample)
	}
	return nil
}

// clear removes what an earlier run wrote, which would pass for part of this one.
func (o Options) clear() error {
	for _, name := range append([]string{fileResults, fileOld, fileBenchstat, fileGate, filePage, fileOldCPU,
		changedFunctions + ".md", changedFunctions + ".tex"}, profileFiles...) {
		if err := os.Remove(filepath.Join(o.Out, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// measureOne measures one suite, and profiles it unless it is counted.
func (o Options) measureOne(ctx context.Context, s *suite) error {
	measure := o.timeSuite
	if o.Instructions {
		measure = o.countSuite
	}
	results, err := measure(ctx, s)
	if err != nil {
		return err
	}
	path := filepath.Join(o.Out, fileResults)
	if err := errors.Join(o.clear(), results.write(path)); err != nil {
		return err
	}
	if err := o.benchstat(ctx, s.dir, "new="+path); err != nil {
		return err
	}
	if o.Instructions {
		fmt.Fprintf(o.Stderr, "%s\nthe results are in %s\n", countCaveat, path)
		return nil
	}
	return o.profile(ctx, s)
}

// timeSuite times each benchmark of a suite. Each round is a process of its own, so
// that the samples of a benchmark spread over time and over layouts of memory.
func (o Options) timeSuite(ctx context.Context, s *suite) (*Results, error) {
	all, count := &Results{}, cmp.Or(o.Count, DefaultCount)
	for round := range count {
		fmt.Fprintf(o.Stderr, "round %d of %d\n", round+1, count)
		results, err := s.run(ctx, o.Pattern, cmp.Or(o.Benchtime, DefaultBenchtime))
		if err != nil {
			return nil, err
		}
		all.add(results)
	}
	return all, nil
}

// countSuite counts each benchmark of a suite.
func (o Options) countSuite(ctx context.Context, s *suite) (*Results, error) {
	list, err := s.list(ctx, o.Pattern)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(o.Stderr, "counting: each benchmark of %s (%d)\n", s.name, len(list.names))
	var benchmarks []benchmark
	for _, name := range slices.Repeat(list.names, cmp.Or(o.Count, 1)) {
		benchmarks = append(benchmarks, list.byName[name])
	}
	counts, err := o.countAll(ctx, benchmarks)
	if err != nil {
		return nil, err
	}
	results := &Results{name: s.name, units: list.units}
	for _, c := range counts {
		results.lines = append(results.lines, c.line)
	}
	return results, nil
}

// benchstat shows benchstat's table. The results stand without it, so its failure
// is only a warning.
func (o Options) benchstat(ctx context.Context, root string, files ...string) error {
	table, err := command(ctx, root, "go", append([]string{"tool", "benchstat"}, files...)...)
	if err != nil {
		fmt.Fprintf(o.Stderr, "warning: no table from benchstat, which must be a tool of the module (go get -tool golang.org/x/perf/cmd/benchstat): %v\n", err)
		return ctx.Err()
	}
	return o.show(fileBenchstat, table)
}

// show prints a table and stores it.
func (o Options) show(name string, table []byte) error {
	_, err := fmt.Fprintf(o.Stdout, "%s\n", table)
	return errors.Join(err, os.WriteFile(filepath.Join(o.Out, name), table, 0o644))
}
