package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/sync/errgroup"
)

const (
	// DefaultBenchtimeCounted is the number of iterations that are counted.
	DefaultBenchtimeCounted = "4x"
	// uncounted is the number of iterations of the run that is subtracted. It is
	// not 1, because go test sets up a loop over b.N twice for any other number.
	uncounted = 2

	countCaveat = "Counts are of the module's own functions, on one thread. They miss caches, threads, and the work of the runtime and of other modules."
)

// checkCounting refuses options under which instructions cannot be counted.
func (o Options) checkCounting() error {
	if o.iterations() < 1 {
		return fmt.Errorf("with --instructions, --benchtime is a number of iterations such as %s, not %q", DefaultBenchtimeCounted, o.Benchtime)
	}
	if _, err := exec.LookPath("valgrind"); err != nil {
		return errors.New("--instructions needs Valgrind: install it, on Debian with apt-get install valgrind, or leave the flag out to measure time")
	}
	return nil
}

// iterations returns the number of iterations to count, or 0 if that is not a number.
func (o Options) iterations() int {
	if o.Benchtime == "" {
		o.Benchtime = DefaultBenchtimeCounted
	}
	digits, ok := strings.CutSuffix(o.Benchtime, "x")
	n, err := strconv.Atoi(digits)
	if !ok || err != nil {
		return 0
	}
	return n
}

// costs has what each function costs in one iteration of a benchmark.
type costs map[string]float64

// count is the instructions of one benchmark.
type count struct {
	line      *benchfmt.Result
	functions costs
}

// countAll counts each benchmark once. A count does not depend on the load, so it
// uses all processors.
func (o Options) countAll(ctx context.Context, benchmarks []benchmark) ([]count, error) {
	counts := make([]count, len(benchmarks))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, b := range benchmarks {
		group.Go(func() (err error) {
			counts[i], err = b.count(ctx, o.iterations())
			return err
		})
	}
	return counts, group.Wait()
}

// count counts the instructions of an iteration as the difference between a
// longer run and a shorter one, in which the set-up cancels.
func (b benchmark) count(ctx context.Context, iterations int) (count, error) {
	_, short, err := b.cachegrind(ctx, uncounted)
	if err != nil {
		return count{}, err
	}
	measured, functions, err := b.cachegrind(ctx, uncounted+iterations)
	if err != nil {
		return count{}, err
	}
	for name, instructions := range short {
		functions[name] -= instructions
	}
	var total float64
	for name, instructions := range functions {
		total += instructions
		functions[name] = instructions / float64(iterations)
	}
	if total < 0 {
		return count{}, fmt.Errorf("%s of %s took fewer instructions for more iterations, so its work is not repeatable; fix its seeds, or raise --benchtime",
			b.listed.Name, b.suite.name)
	}
	// The listed result names the real processor, and Valgrind one of its own.
	line := b.listed.Clone()
	line.Iters = iterations
	line.Values = []benchfmt.Value{{Value: math.Round(100*total/float64(iterations)) / 100, Unit: unitInstructions}}
	for _, v := range measured.Values {
		// Times under Valgrind mean nothing, nor does the peak of a heap that is never collected.
		if !slices.Contains(strings.FieldsFunc(v.Unit, isUnitSeparator), "sec") && !isRate(v.Unit) && v.Unit != unitPeak && v.Unit != unitInstructions {
			line.Values = append(line.Values, v)
		}
	}
	return count{line, functions}, nil
}

func isUnitSeparator(r rune) bool { return r == '/' || r == '-' || r == '*' }

// cachegrind runs some iterations under Valgrind, and returns the instructions of
// each function of the module in the whole process.
func (b benchmark) cachegrind(ctx context.Context, iterations int) (*benchfmt.Result, costs, error) {
	file, err := os.CreateTemp(b.suite.scratch(), "cachegrind-")
	if err != nil {
		return nil, nil, err
	}
	if err := file.Close(); err != nil {
		return nil, nil, err
	}
	line, err := b.run(ctx, fmt.Sprintf("%dx", iterations), launch{
		wrapper: []string{"valgrind", "--quiet", "--tool=cachegrind", "--cache-sim=no", "--branch-sim=no",
			"--cachegrind-out-file=" + strings.ReplaceAll(file.Name(), "%", "%%")},
		env: []string{"GOMAXPROCS=1", "GOGC=off", noPreemption()},
	})
	if err != nil {
		return nil, nil, err
	}
	text, err := os.ReadFile(file.Name())
	if err != nil {
		return nil, nil, err
	}
	functions := ownInstructions(string(text), b.suite.module)
	if len(functions) == 0 {
		return nil, nil, fmt.Errorf("valgrind saw no function of %s in %s; the binary must keep its symbols", b.suite.module, b.listed.Name)
	}
	return line, functions, os.Remove(file.Name())
}

// ownInstructions sums a file of cachegrind for each function of a module. In it,
// a line "fn=NAME" is followed by lines with a line number and a count.
func ownInstructions(text, module string) costs {
	// The linker escapes the dots in the last part of a package's path.
	last := strings.LastIndex(module, "/") + 1
	root := module[:last] + strings.ReplaceAll(module[last:], ".", "%2e")
	prefixes := []string{module + "/", root + ".", root + "_test."}
	functions := costs{}
	var function string
	for line := range strings.Lines(text) {
		if name, ok := strings.CutPrefix(line, "fn="); ok {
			function = ""
			if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
				function = shortName(strings.TrimSpace(name))
			}
		} else if function != "" && '0' <= line[0] && line[0] <= '9' {
			var number, instructions float64
			if _, err := fmt.Sscan(line, &number, &instructions); err == nil {
				functions[function] += instructions
			}
		}
	}
	return functions
}
