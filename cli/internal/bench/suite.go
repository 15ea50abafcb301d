package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// command runs a program in a folder and returns its standard output. The error
// of a failure has the end of what it printed.
func command(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), "CGO_ENABLED=0") // as run.sh builds, so that the two share a cache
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
		return "", errors.New("the benchmarks are built from source: run this in a checkout of commbench")
	}
	return filepath.Dir(file), nil
}

// export writes the files of a revision into a new folder. It only reads the
// repository.
func export(ctx context.Context, repository, revision, dir string) error {
	commit, err := command(ctx, repository, "git", "rev-parse", "--verify", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return fmt.Errorf("--against %s: no such revision here (a shallow clone must fetch it first): %w", revision, err)
	}
	const archive = "revision.tar"
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	_, err = command(ctx, repository, "git", "archive", "--output="+filepath.Join(dir, archive), strings.TrimSpace(string(commit)))
	if err != nil {
		return err
	}
	_, err = command(ctx, dir, "tar", "-xf", archive)
	return err
}

// suite is the compiled benchmarks of one source tree.
type suite struct {
	name, dir, binary string
}

// build compiles the suite. It passes no flag that changes the code, so that the
// dependencies come from the build cache of "go test".
func (s suite) build(ctx context.Context) error {
	if _, err := command(ctx, s.dir, "go", "test", "-c", "-vet=off", "-o", s.binary, "."); err != nil {
		return fmt.Errorf("building the benchmarks of %s: %w", s.name, err)
	}
	if _, err := os.Stat(s.binary); err != nil {
		return fmt.Errorf("%s has no benchmarks in its root package", s.name)
	}
	return nil
}

// scaleGroup takes minutes, so it runs only for a pattern that names it.
const scaleGroup = "Scale"

// run measures each benchmark that matches a pattern once, in one process.
func (s suite) run(ctx context.Context, pattern, benchtime string, flags ...string) (*Results, error) {
	flags = append(flags, "-test.run=^$", "-test.bench="+pattern, "-test.benchtime="+benchtime, "-test.benchmem",
		"-test.cpu="+strconv.Itoa(runtime.GOMAXPROCS(0)))
	if !strings.Contains(pattern, scaleGroup) {
		flags = append(flags, "-test.skip=^Benchmark"+scaleGroup+"$")
	}
	out, err := command(ctx, s.dir, s.binary, flags...)
	if err != nil {
		return nil, fmt.Errorf("running the benchmarks of %s: %w", s.name, err)
	}
	results, err := parse(s.name, out)
	if errors.Is(err, errEmpty) {
		return nil, fmt.Errorf("no benchmark of %s matches %q; as for go test -bench, each part between slashes matches one level of a name, as in Kernel/loop=laa", s.name, pattern)
	}
	return results, err
}

// exactPattern returns the pattern that matches just the benchmarks of the given names,
// as this machine reports them.
func exactPattern(names ...string) string {
	var patterns []string
	for _, name := range names {
		if runtime.GOMAXPROCS(0) > 1 {
			name = numberSuffix.ReplaceAllString(name, "")
		}
		patterns = append(patterns, "^Benchmark"+strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^")+"$")
	}
	return strings.Join(patterns, "|")
}
