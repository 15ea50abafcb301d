package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"
	"golang.org/x/perf/benchfmt"
)

// simulate gates twenty benchmarks on a machine whose speed wanders by a factor of
// two, with some noise and a stall in one run of twenty. A run takes 100 ms. The
// first benchmark has become slower.
func simulate(t *testing.T, seed uint64, noise, slowdown float64, budget time.Duration) (r *Report, runs int) {
	random := rand.New(rand.NewPCG(seed, 0))
	var names []string
	for i := range 20 {
		names = append(names, fmt.Sprint("B", i))
	}
	p := pairedRun{nameOf: fullName, progress: io.Discard, sides: [2]*Results{{}, {}}, pairs: map[string]int{}}
	p.now = func() time.Time { return time.UnixMilli(100 * int64(runs)) }
	p.sample = func(side int, name string) (*benchfmt.Result, error) {
		runs++
		seconds := (1.5 + math.Sin(float64(runs)/50)/2) * math.Exp(noise*random.NormFloat64())
		if random.IntN(20) == 0 {
			seconds *= 2
		}
		if side == newSide && name == names[0] {
			seconds *= 1 + slowdown
		}
		return &benchfmt.Result{Name: benchfmt.Name(name), Values: []benchfmt.Value{{Value: seconds, Unit: unitTime}}}, nil
	}
	if err := p.measure(names, DefaultCountAgainst); err != nil {
		t.Fatal(err)
	}
	r, err := p.judge(Rules{Threshold: 0.05}, budget)
	if err != nil {
		t.Fatal(err)
	}
	return r, runs
}

func TestTheGateOnASimulatedNoisyMachine(t *testing.T) {
	const trials = 20
	var failed, passed, caught int
	for seed := range uint64(trials) {
		if r, _ := simulate(t, seed, 0.08, 0, DefaultBudget); r.Err() != nil {
			failed++
		}
		if r, _ := simulate(t, seed, 0.08, 0.11, DefaultBudget); r.Err() == nil {
			passed++
		} else if r.measures[0].verdict == regressed {
			caught++
		}
	}
	if failed > trials/20 || passed > trials/10 || caught < trials/2 {
		t.Errorf("in %d trials: no change failed %d times; a slowdown of 11%% passed %d times and was proved %d times", trials, failed, passed, caught)
	}
}

func TestTheBudgetEndsTheSampling(t *testing.T) {
	const first = 20 * 2 * DefaultCountAgainst
	if r, runs := simulate(t, 1, 0.08, 1, 0); runs != first || r.Err() == nil || errors.Is(r.Err(), ErrRegression) {
		t.Errorf("without a budget, want no verdict after %d runs; got %d and %v", first, runs, r.Err())
	}
	if _, runs := simulate(t, 1, 0.5, 0, 10*time.Second); runs != first+100 {
		t.Errorf("want 100 further runs in 10 s, got %d", runs-first)
	}
	if r, runs := simulate(t, 1, 0.01, -0.5, time.Hour); runs > 5*first || r.measures[0].verdict != improved || len(r.with(unchanged)) != 19 {
		t.Errorf("want all decided early and one improved; got %d runs and %v", runs, r.rows())
	}
}

// The error rate is spread over the looks, so that looking again and again finds no change that is not there.
func TestALaterLookNeedsStrongerEvidence(t *testing.T) {
	m := &measure{unit: unitTime, better: -1, before: slices.Repeat([]float64{10}, 8), after: []float64{11, 12, 13, 14, 15, 16, 17, 18}}
	for _, want := range []float64{2 * 2.0 / 256, 6 * 2.0 / 256, 12 * 2.0 / 256} {
		if m.look(0.05); m.rawP != want {
			t.Errorf("look %d: got p = %v, want %v", m.looks, m.rawP, want)
		}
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
	repo := newRepository(t)
	dir, out, git := repo.dir, t.TempDir(), repo.git
	repo.commit("toy_test.go", fmt.Sprintf(toyBenchmarks, 100, "was"))
	repo.write("toy_test.go", fmt.Sprintf(toyBenchmarks, 120, "is"))
	status := git("status", "--porcelain") + git("worktree", "list")

	var stdout strings.Builder
	options := Options{Dir: dir, Out: out, Against: "HEAD", Rules: Rules{Threshold: 0.05}, Budget: time.Minute, Benchtime: "1x", Stdout: &stdout, Stderr: io.Discard}
	if err := Run(t.Context(), options); !errors.Is(err, ErrRegression) || !strings.Contains(err.Error(), "+20.0%") {
		t.Errorf("want a regression of 20%%, got %v", err)
	}
	for _, part := range []string{"REGRESSED  +20.0% to +20.0%", "Vanished: Toy/loop=was", "New: Toy/loop=is"} {
		if !strings.Contains(stdout.String(), part) {
			t.Errorf("the output lacks %q:\n%s", part, &stdout)
		}
	}
	if page := readFile(t, out, filePage); !strings.Contains(page, "**Failed:**") || !strings.Contains(page, "REGRESSED") {
		t.Errorf("%s lacks the verdict:\n%s", filePage, page)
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
	for _, name := range append([]string{fileOld, filePage, fileOldCPU}, profileFiles...) {
		if _, err := os.Stat(filepath.Join(out, name)); (err == nil) != slices.Contains(profileFiles, name) {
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
