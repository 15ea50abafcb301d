//go:build unix

package cli_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/internal/rng"
)

const longSpec = `repetitions = 300
[[dataset]]
name = "football"
[[dataset]]
name = "polbooks"
[[algorithm]]
name = "louvain"
baseline = true
[[algorithm]]
name = "loa"
[[figure]]
name = "bars"
`

// start starts commbench, and returns once its stderr has matched the pattern.
func start(t *testing.T, dir, pattern string, args ...string) (cmd *exec.Cmd, match []string, rest *bufio.Reader) {
	t.Helper()
	cmd = command(dir, "commbench", args...)
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	rest = bufio.NewReader(stderr)
	for seen := ""; match == nil; match = regexp.MustCompile(pattern).FindStringSubmatch(seen) {
		line, err := rest.ReadString('\n')
		seen += line
		if err != nil {
			t.Fatalf("commbench ended without printing %s:\n%s", pattern, seen)
		}
	}
	return cmd, match, rest
}

func TestKillsAndJobsChangeNoByteOfTheReport(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs a sweep many times")
	}
	t.Parallel()
	dir := workspace(t, longSpec)
	succeed(t, command(dir, "commbench", "run", "s.toml", "--out", "whole", "--jobs", "1"))
	random := rng.New(1)
	for round := range 20 {
		// The first line of progress comes when the work starts.
		cmd, _, _ := start(t, dir, "runs done", "run", "s.toml", "--jobs", "2")
		// On a busy machine, no process might get as far as its first record.
		for waited := 0; round == 10 && waited < 60_000; waited++ {
			if records, _ := filepath.Glob(filepath.Join(dir, "out", "s", "records", "*")); len(records) > 0 {
				break
			}
			time.Sleep(time.Millisecond)
		}
		time.Sleep(time.Duration(random.IntN(60_000)) * time.Microsecond)
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
	if out := succeed(t, command(dir, "commbench", "run", "s.toml")); strings.Contains(out, " 0 reused") {
		t.Errorf("no killed process stored a run:\n%s", out)
	}
	expectSameReport(t, filepath.Join(dir, "out", "s"), filepath.Join(dir, "whole", "s"))
}

// A limit on the size of files stands in for a full disk: both cut a write short.
func TestAFullDiskLosesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs a sweep many times")
	}
	t.Parallel()
	dir := workspace(t, longSpec)
	limited := func(args string) {
		out, err := command(dir, "sh", "-c", "ulimit -f 64; exec commbench "+args).CombinedOutput()
		if exitCode(err) != 1 || !strings.Contains(string(out), "stored") {
			t.Fatalf("%s ended with %v:\n%s", args, err, out)
		}
	}
	limited("run s.toml")
	records, _ := filepath.Glob(filepath.Join(dir, "out", "s", "records", "*"))
	content, _ := os.ReadFile(records[0])
	whole := strings.Count(string(content), "\n")
	if out := succeed(t, command(dir, "commbench", "run", "s.toml")); whole == 0 || !strings.Contains(out, " "+strconv.Itoa(whole)+" reused") {
		t.Errorf("%d records were whole, but:\n%s", whole, out)
	}
	limited("report out/s")
	succeed(t, command(dir, "commbench", "run", "s.toml", "--out", "whole"))
	expectSameReport(t, filepath.Join(dir, "out", "s"), filepath.Join(dir, "whole", "s"))
}

func TestAnInterruptSaysHowToResume(t *testing.T) {
	t.Parallel()
	dir := workspace(t, "[[dataset]]\nname = 'karate'\n[[algorithm]]\nname = 'slow'\ncommand = ['sleep', '600']\n")
	cmd, _, rest := start(t, dir, "runs done", "run", "s.toml", "--force")
	if out, err := command(dir, "commbench", "run", "s.toml").CombinedOutput(); exitCode(err) != 1 || !strings.Contains(string(out), "in use by another commbench") {
		t.Errorf("a second process ended with %v:\n%s", err, out)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	said, _ := io.ReadAll(rest)
	if err := cmd.Wait(); exitCode(err) != 130 || !strings.HasSuffix(string(said), "commbench run s.toml\n") {
		t.Errorf("it ended with %v:\n%s", err, said)
	}
}
