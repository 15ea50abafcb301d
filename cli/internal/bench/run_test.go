package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
	"golang.org/x/perf/benchfmt"
)

// simulate gates forty benchmarks on a machine whose speed wanders by a factor of
// two, with 8% noise and a stall in one run of twenty. The first has become slower.
func simulate(t *testing.T, seed uint64, slowdown float64) []*measure {
	random := rand.New(rand.NewPCG(seed, 0))
	var names []string
	for i := range 40 {
		names = append(names, fmt.Sprint("B", i))
	}
	clock := 0.0
	p := pairedRun{threshold: 0.05, rounds: DefaultCountAgainst, progress: io.Discard, sides: [2]*Results{{}, {}}}
	p.sample = func(side int, name string) (*benchfmt.Result, error) {
		clock++
		time := (1.5 + math.Sin(clock/50)/2) * math.Exp(0.08*random.NormFloat64())
		if random.IntN(20) == 0 {
			time *= 2
		}
		if side == newSide && name == names[0] {
			time *= 1 + slowdown
		}
		return &benchfmt.Result{Name: benchfmt.Name(name), Values: []benchfmt.Value{{Value: time, Unit: unitTime}}}, nil
	}
	suspects, err := p.findSuspects(names)
	if err != nil {
		t.Fatal(err)
	}
	report, err := p.report(suspects)
	if err != nil || len(report.with(tooFew)) > 0 {
		t.Fatalf("no verdict: %v, %v", err, report)
	}
	return report.with(regressed)
}

func TestTheGateOnASimulatedNoisyMachine(t *testing.T) {
	const trials = 40
	var alarms, caught int
	for seed := range uint64(trials) {
		alarms += min(1, len(simulate(t, seed, 0)))
		if slices.ContainsFunc(simulate(t, seed, 0.2), func(m *measure) bool { return m.benchmark == "B0" }) {
			caught++
		}
	}
	if alarms > trials/10 || caught < trials*9/10 {
		t.Errorf("in %d trials: %d false alarms, and %d slowdowns of 20%% caught", trials, alarms, caught)
	}
}

// The times of this module are constants, so that no test depends on a clock.
const toyBenchmarks = `package toy

import "testing"

func BenchmarkToy(b *testing.B) {
	b.Run("loop=a+b", func(b *testing.B) { b.ReportMetric(%d, "ns/op") })
	b.Run("loop=%s", func(b *testing.B) { b.ReportMetric(1, "ns/op") })
}

func BenchmarkScale(b *testing.B) { b.Fatal("not asked for") }
`

func TestRunAgainstARevision(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil || testing.Short() {
		t.Skip("needs git, and builds programs")
	}
	dir, out := t.TempDir(), t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	git := func(args ...string) string {
		text, err := command(t.Context(), dir, "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"}, args...)...)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	write("go.mod", "module toy\n\ngo 1.26\n")
	write("toy_test.go", fmt.Sprintf(toyBenchmarks, 100, "was"))
	git("init")
	git("add", ".")
	git("commit", "-m", "Start")
	write("toy_test.go", fmt.Sprintf(toyBenchmarks, 120, "is"))
	status := git("status", "--porcelain") + git("worktree", "list")

	var stdout strings.Builder
	options := Options{Dir: dir, Out: out, Against: "HEAD", Threshold: 0.05, Benchtime: "1x", Stdout: &stdout, Stderr: io.Discard}
	if err := Run(t.Context(), options); !errors.Is(err, ErrRegression) || !strings.Contains(err.Error(), "+20.0%") {
		t.Errorf("want a regression of 20%%, got %v", err)
	}
	for _, part := range []string{"30+30", "Vanished: Toy/loop=was", "New: Toy/loop=is"} {
		if !strings.Contains(stdout.String(), part) {
			t.Errorf("the output lacks %q:\n%s", part, &stdout)
		}
	}
	if now := git("status", "--porcelain") + git("worktree", "list"); now != status {
		t.Errorf("the checkout has changed from %q to %q", status, now)
	}

	options.Against = "no-such-branch"
	if err := Run(t.Context(), options); err == nil || !strings.Contains(err.Error(), "no such revision") {
		t.Errorf("want an unknown revision, got %v", err)
	}

	options.Against, options.Count = "", 3
	if err := Run(t.Context(), options); err != nil {
		t.Fatal(err)
	}
	if results, err := Read(filepath.Join(out, fileResults)); err != nil || len(results.lines) != 6 {
		t.Errorf("want 3 samples of 2 benchmarks, got %v, %v", results, err)
	}
	for _, name := range append([]string{fileOld}, profileFiles...) {
		if _, err := os.Stat(filepath.Join(out, name)); (err == nil) == (name == fileOld) {
			t.Errorf("%s: want every profile file, and none left from the comparison; got %v", name, err)
		}
	}
}

func TestCPUTable(t *testing.T) {
	sample := func(benchmark string, count int64, functions ...string) *profile.Sample {
		var location profile.Location
		for _, name := range functions {
			location.Line = append(location.Line, profile.Line{Function: &profile.Function{Name: name}})
		}
		return &profile.Sample{Location: []*profile.Location{&location}, Value: []int64{count}, Label: map[string][]string{ProfileLabel: {benchmark}}}
	}
	table := cpuTable(&profile.Profile{SampleType: []*profile.ValueType{{Type: "samples"}}, Sample: []*profile.Sample{
		sample("BenchmarkA", 1, "slices.Sort[go.shape.[]a/b.T]"),
		sample("BenchmarkA", 1, "a/b.gain", "a/b.(*engine).sweep"),
		sample("BenchmarkA", 2, "a/b.(*engine).sweep"),
		sample("BenchmarkB", 5, "a/c.read"),
	}})
	var got strings.Builder
	for _, row := range table.Rows {
		fmt.Fprintf(&got, "%s,%s,%s,%s\n", row.Cells[0].Text, row.Cells[1].Text, row.Cells[2].Text, row.Cells[3].Text)
	}
	if want := "A,b.(*engine).sweep,3,75%\n,slices.Sort,1,25%\nB,c.read,5,100%\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
