package bench

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// repository is a git repository with a Go module, whose path ends in a part with a dot.
type repository struct {
	t   *testing.T
	dir string
}

// need skips a test that lacks a program, except in CI.
func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// newRepository also makes the test parallel.
func newRepository(t *testing.T) repository {
	if testing.Short() {
		t.Skip("slow: it builds programs")
	}
	need(t, "git")
	t.Parallel()
	r := repository{t, t.TempDir()}
	r.git("init")
	r.write("go.mod", "module example.invalid/toy.v1\n\ngo 1.26\n")
	return r
}

func (r repository) git(args ...string) string {
	r.t.Helper()
	text, err := git(r.t.Context(), r.dir, append([]string{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"}, args...)...)
	if err != nil {
		r.t.Fatal(err)
	}
	return text
}

func (r repository) write(name, text string) {
	r.t.Helper()
	path := filepath.Join(r.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		r.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		r.t.Fatal(err)
	}
}

// commit writes a file, commits everything, and returns the hash.
func (r repository) commit(name, text string) string {
	r.t.Helper()
	r.write(name, text)
	r.git("add", ".")
	r.git("commit", "--allow-empty", "-m", "Write "+name)
	return r.git("rev-parse", "HEAD")
}

func (r repository) options() Options {
	return Options{Dir: r.dir, Out: r.t.TempDir(), Rules: Rules{Threshold: 0.01}, Budget: DefaultBudget, Stdout: io.Discard, Stderr: io.Discard}
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
