package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/perf/benchfmt"
)

// command runs a program in a folder and returns its standard output. The error
// of a failure has the end of what it printed.
func command(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
	return commandWith(ctx, dir, nil, program, args...)
}

// commandWith is [command] with further variables in the environment.
func commandWith(ctx context.Context, dir string, env []string, program string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	// Without cgo unless it is asked for, as run.sh builds, so that the two share a cache.
	cmd.Env = slices.Concat([]string{"CGO_ENABLED=0"}, cmd.Environ(), env)
	err := cmd.Run()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		tail := stdout.Bytes()[max(0, stdout.Len()-2000):]
		return nil, fmt.Errorf("%s: %w%s", filepath.Base(program), err, strings.TrimRight("\n"+string(tail)+stderr.String(), "\n"))
	}
	return stdout.Bytes(), nil
}

// moduleRoot returns the root of the Go module that holds a folder.
func moduleRoot(ctx context.Context, dir string) (string, error) {
	out, err := command(ctx, dir, "go", "env", "GOMOD")
	if err != nil {
		return "", fmt.Errorf("the benchmarks are built from source, which needs Go: %w", err)
	}
	file := strings.TrimSpace(string(out))
	if file == "" || file == os.DevNull {
		return "", errors.New("the benchmarks are built from source: run this in a checkout of commbench, or in another Go module with benchmarks")
	}
	return filepath.Dir(file), nil
}

// suite is the compiled benchmarks of one source tree.
type suite struct {
	name, dir string
	// processors is the GOMAXPROCS of its benchmarks.
	processors int
	module     string
	packages   []*testPackage
	// keys are the configuration keys that its names need: the package, or none.
	keys []string
}

// testPackage is a package with benchmarks.
type testPackage struct{ path, dir, binary string }

var benchmarkFunction = regexp.MustCompile(`(?m)^func Benchmark`)

// findPackages returns the module's path, and those packages with benchmarks that
// match some patterns.
func findPackages(ctx context.Context, dir string, patterns []string) (module string, found []*testPackage, err error) {
	out, err := command(ctx, dir, "go", append([]string{"list", "-e", "-find", "-json=ImportPath,Dir,Module,TestGoFiles,XTestGoFiles", "--"}, patterns...)...)
	if err != nil {
		return "", nil, err
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var listed struct {
			ImportPath, Dir           string
			Module                    struct{ Path string }
			TestGoFiles, XTestGoFiles []string
		}
		if err := decoder.Decode(&listed); err != nil {
			return "", nil, err
		}
		for _, file := range slices.Concat(listed.TestGoFiles, listed.XTestGoFiles) {
			source, err := os.ReadFile(filepath.Join(listed.Dir, file))
			if err != nil {
				return "", nil, err
			}
			if benchmarkFunction.Match(source) {
				module, found = listed.Module.Path, append(found, &testPackage{path: listed.ImportPath, dir: listed.Dir})
				break
			}
		}
	}
	return module, found, nil
}

// build compiles the benchmarks of a source tree into files that begin with a
// prefix. It passes no flag that changes the code, so that the dependencies come
// from the build cache of "go test".
func (o Options) build(ctx context.Context, name, dir, prefix string) (*suite, error) {
	fmt.Fprintf(o.Stderr, "building %s\n", name)
	s := &suite{name: name, dir: dir, processors: runtime.GOMAXPROCS(0)}
	patterns := o.Packages
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	var err error
	if s.module, s.packages, err = findPackages(ctx, dir, patterns); err != nil {
		return nil, fmt.Errorf("building the benchmarks of %s: %w", name, err)
	}
	if len(s.packages) == 0 {
		return nil, fmt.Errorf("%s has no benchmarks in %s", name, strings.Join(patterns, ", "))
	}
	if len(o.Packages) == 0 && len(s.packages) > 1 && s.packages[0].path == s.module {
		fmt.Fprintln(o.Stderr, "  its root package only; --packages ./... adds the benchmarks of the others")
		s.packages = s.packages[:1]
	}
	if len(s.packages) > 1 {
		s.keys = []string{"pkg"}
	}
	flags := []string{"test", "-c", "-vet=off"}
	if o.Instructions {
		s.processors = 1
		flags = append(flags, "-ldflags=-w") // Valgrind needs only the symbols, and would read the rest at each start.
	}
	for i, pkg := range s.packages {
		pkg.binary = fmt.Sprintf("%s-%d.test.exe", prefix, i)
		if _, err := command(ctx, dir, "go", append(flags, "-o", pkg.binary, pkg.path)...); err != nil {
			return nil, fmt.Errorf("building the benchmarks of %s: %w", name, err)
		}
	}
	return s, nil
}

// nameOf returns the name of a result of the suite.
func (s *suite) nameOf(line *benchfmt.Result) string { return qualified(fullName(line), line, s.keys) }

// scaleGroup takes minutes, so it runs only for a pattern that names it.
const scaleGroup = "Scale"

// launch says how the process of a test binary is started.
type launch struct {
	// wrapper is a program, with its arguments, that runs the binary.
	wrapper    []string
	env, flags []string
}

// noPreemption returns the variable that keeps the runtime from interrupting
// goroutines with signals.
func noPreemption() string {
	return "GODEBUG=" + strings.TrimPrefix(os.Getenv("GODEBUG")+",asyncpreemptoff=1", ",")
}

// runPackage measures each benchmark of a package that matches a pattern once, in one process.
func (s *suite) runPackage(ctx context.Context, pkg *testPackage, pattern, benchtime string, how launch) (*Results, error) {
	args := slices.Concat(how.wrapper, []string{pkg.binary, "-test.run=^$", "-test.bench=" + pattern, "-test.benchtime=" + benchtime,
		"-test.benchmem", "-test.cpu=" + strconv.Itoa(s.processors)}, how.flags)
	if !strings.Contains(pattern, scaleGroup) {
		args = append(args, "-test.skip=^Benchmark"+scaleGroup+"$")
	}
	out, err := commandWith(ctx, pkg.dir, how.env, args[0], args[1:]...)
	if err != nil {
		return nil, fmt.Errorf("running the benchmarks of %s: %w", s.name, err)
	}
	results, err := parse(s.name, out)
	if err != nil {
		return nil, err
	}
	for _, line := range results.lines {
		setKey(line, "pkg", pkg.path) // A benchmark may have printed such a line.
	}
	return results, nil
}

// run measures each benchmark that matches a pattern once.
func (s *suite) run(ctx context.Context, pattern, benchtime string) (*Results, error) {
	all := &Results{name: s.name}
	for _, pkg := range s.packages {
		results, err := s.runPackage(ctx, pkg, pattern, benchtime, launch{})
		if err == nil {
			all.add(results)
		} else if !errors.Is(err, errEmpty) {
			return nil, err
		}
	}
	if len(all.lines) == 0 {
		return nil, fmt.Errorf("no benchmark of %s matches %q; as for go test -bench, each part between slashes matches one level of a name, as in Kernel/loop=laa", s.name, pattern)
	}
	return all, nil
}

// benchmark is one benchmark of a suite.
type benchmark struct {
	suite *suite
	pkg   *testPackage
	// pattern matches it and no other.
	pattern string
	// listed is its result in the run that found it.
	listed *benchfmt.Result
}

// listing has the benchmarks of a suite.
type listing struct {
	names  []string
	byName map[string]benchmark
	units  benchfmt.UnitMetadataMap
}

// list finds the benchmarks that match a pattern. Only running them tells their
// names. It also warms up the binaries.
func (s *suite) list(ctx context.Context, pattern string) (listing, error) {
	results, err := s.run(ctx, pattern, "1x")
	if err != nil {
		return listing{}, err
	}
	l := listing{byName: map[string]benchmark{}, units: results.units}
	for _, line := range results.lines {
		pkg := s.packages[slices.IndexFunc(s.packages, func(p *testPackage) bool { return p.path == line.GetConfig("pkg") })]
		exact := "^Benchmark" + strings.ReplaceAll(regexp.QuoteMeta(s.bareName(line)), "/", "$/^") + "$"
		l.names = append(l.names, s.nameOf(line))
		l.byName[s.nameOf(line)] = benchmark{s, pkg, exact, line}
	}
	return l, nil
}

// bareName returns the name of a result without the number of processors.
func (s *suite) bareName(line *benchfmt.Result) string {
	if s.processors == 1 {
		return fullName(line)
	}
	return numberSuffix.ReplaceAllString(fullName(line), "")
}

// run measures the benchmark once, in a process of its own.
func (b benchmark) run(ctx context.Context, benchtime string, how launch) (*benchfmt.Result, error) {
	results, err := b.suite.runPackage(ctx, b.pkg, b.pattern, cmp.Or(benchtime, DefaultBenchtimeAgainst), how)
	if err != nil {
		return nil, err
	}
	return results.lines[0], nil
}

// scratch returns the temporary folder that holds the binaries.
func (s *suite) scratch() string { return filepath.Dir(s.packages[0].binary) }
