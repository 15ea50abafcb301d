package bench

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// work has two functions with the same loop. The first runs 50,000 times.
const work = `package toy

var sink int

//go:noinline
func steady(n int) {
	for i := range n {
		sink = sink*3 + i
	}
}

//go:noinline
func planted(n int) {
	for i := range n {
		sink = sink*3 + i
	}
}

func step() { steady(50_000); planted(%d) }
`

// workBenchmarks has both forms of loop, each after a set-up of a hundred steps.
const workBenchmarks = `package toy

import "testing"

func BenchmarkLoop(b *testing.B) {
	steady(5_000_000)
	for b.Loop() {
		step()
	}
}

func BenchmarkN(b *testing.B) {
	steady(5_000_000)
	b.ResetTimer()
	for range b.N {
		step()
	}
}
`

func TestCountsShowASmallSlowdownAndItsFunction(t *testing.T) {
	need(t, "valgrind")
	repo := newRepository(t)
	repo.write("toy_test.go", workBenchmarks)
	repo.commit("toy.go", fmt.Sprintf(work, 0))
	repo.write("toy.go", fmt.Sprintf(work, 1000))
	o := repo.options()
	o.Against, o.Instructions = "HEAD", true
	err := Run(t.Context(), o)
	if !errors.Is(err, ErrRegression) || !strings.Contains(err.Error(), "Loop: instructions/op +2.0%; N: instructions/op +2.0%") {
		t.Fatalf("1,000 more turns of a loop of 50,000 are 2%%; got %v", err)
	}
	if page := readFile(t, o.Out, filePage); !strings.Contains(page, ".planted") || strings.Contains(page, ".steady") || !strings.Contains(page, "miss caches") {
		t.Errorf("want the planted function alone, and the caveat:\n%s", page)
	}
	results, err := Read(filepath.Join(o.Out, fileResults))
	if err != nil {
		t.Fatal(err)
	}
	_, byName := results.group(fullName)
	if loop := byName["Loop"]; loop[unitTime] != nil || len(loop[unitInstructions]) != 2 || math.Abs(relative(loop[unitInstructions][0], byName["N"][unitInstructions][0])) > 1e-3 {
		t.Errorf("want two counts and no time, alike for both forms of loop; got %v", byName)
	}
}

func TestCountingIsRefusedWithAdvice(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for benchtime, advice := range map[string]string{"": "apt-get install valgrind", "1s": "number of iterations", "0x": "number of iterations"} {
		if err := Run(t.Context(), Options{Instructions: true, Benchtime: benchtime}); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("--benchtime %q: want %q, got %v", benchtime, advice, err)
		}
	}
}

func TestOnlyTheModulesOwnInstructionsCount(t *testing.T) {
	got := ownInstructions(`events: Ir
fl=a.go
fn=x.org/m.F
1 10
2 5
fn=x.org/m/sub.G[go.shape.[]x.org/m.T]
3 7
fn=x.org/more.F
1 100
fn=slices.Sort[x.org/m.T]
1 100
fl=b.go
fn=x.org/m_test.BenchmarkF
1 2
fn=x.org/m.F
9 1
summary: 225
`, "x.org/m")
	if want := (costs{"m.F": 16, "sub.G": 7, "m_test.BenchmarkF": 2}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFunctionsAreListedByTheirChange(t *testing.T) {
	table := changeTable("steps", []functionChange{{"A", [2]costs{{"big": 90, "gone": 4, "grown": 6}, {"big": 90, "grown": 8, "new": 10}}}})
	var got string
	for _, row := range table.Rows {
		got += row.Cells[1].Text + " " + row.Cells[4].Text + ", "
	}
	if want := "new +10.0%, gone -4.0%, grown +2.0%, "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The benchmarks are in two packages below the root, and set no profile label. They
// report constant times, so that the verdict does not depend on a clock.
func TestProfilesOfAnotherModuleNameTheFunction(t *testing.T) {
	const timed = "package toy\n\nimport \"testing\"\n\nfunc BenchmarkStep(b *testing.B) {\n\tfor b.Loop() {\n\t\tstep()\n\t}\n\tb.ReportMetric(%d, \"ns/op\")\n}\n"
	repo := newRepository(t)
	for _, pkg := range []string{"a", "b"} {
		repo.write(pkg+"/toy_test.go", fmt.Sprintf(timed, 100))
		repo.commit(pkg+"/toy.go", fmt.Sprintf(work, 0))
	}
	repo.write("b/toy_test.go", fmt.Sprintf(timed, 200))
	repo.write("b/toy.go", fmt.Sprintf(work, 50_000))
	o := repo.options()
	o.Against, o.Benchtime = "HEAD", "1x"
	if err := Run(t.Context(), o); !errors.Is(err, ErrRegression) || !strings.Contains(err.Error(), "/b.Step") || strings.Contains(err.Error(), "/a.Step") {
		t.Fatalf("want a regression in package b alone, got %v", err)
	}
	table := readFile(t, o.Out, changedFunctions+".md")
	if before, _, found := strings.Cut(table, "b.planted"); !found || strings.Count(before, "/b.Step") != 1 {
		t.Errorf("want the planted function first:\n%s", table)
	}
}
