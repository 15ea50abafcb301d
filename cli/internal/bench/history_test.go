package bench

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchseries"
)

var usualSteps = Thresholds{Time: 0.05, Instructions: 0.01}

// stepsOf writes the pages of a history, and returns their folder and the rows of steps.csv.
func stepsOf(t *testing.T, path string) (out, rows string) {
	t.Helper()
	out = t.TempDir()
	if err := WriteHistory(path, out, usualSteps, io.Discard); err != nil {
		t.Fatal(err)
	}
	rows, ok := strings.CutPrefix(readFile(t, out, "steps.csv"), "benchmark,unit,commit,ratio\n")
	if !ok {
		t.Fatalf("steps.csv has no header: %s", rows)
	}
	return out, rows
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "history.bench")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheHistoryNamesThePlantedCommitAndNoOther(t *testing.T) {
	need(t, "valgrind")
	repo := newRepository(t)
	repo.write("toy_test.go", workBenchmarks)
	start := repo.commit("toy.go", fmt.Sprintf(work, 0))
	repo.commit("README", "nothing that runs")
	repo.commit("toy.go", "this does not build")
	repo.commit("toy.go", fmt.Sprintf(work, 10))
	planted := repo.commit("toy.go", fmt.Sprintf(work, 5010))
	repo.commit("README", "still nothing")
	repo.write("toy.go", "an edit that must survive")

	var stdout strings.Builder
	o := repo.options()
	o.Instructions, o.Pattern, o.Record, o.Stdout = true, "Loop", filepath.Join(t.TempDir(), "new", "history.bench"), &stdout
	// The second range overlaps the first, and adds commits before it.
	for _, span := range []string{"HEAD~2..HEAD", start + ".."} {
		o.Commits = span
		if err := Run(t.Context(), o); err != nil {
			t.Fatal(err)
		}
	}
	if !strings.HasSuffix(stdout.String(), ": 2. Already there: 2. Failed: 1.\n") || readFile(t, repo.dir, "toy.go") != "an edit that must survive" {
		t.Errorf("want two commits skipped, one failed, and the working tree as it was; got %s", &stdout)
	}
	if _, rows := stepsOf(t, o.Record); !regexp.MustCompile(`^Loop,instructions/op,` + planted + `,1\.(099|100)\d*\n$`).MatchString(rows) {
		t.Errorf("want one step of 10%%, at %s; got\n%s", planted, rows)
	}
}

func TestTimesAreRecordedAgainstOneBaseline(t *testing.T) {
	repo := newRepository(t)
	version := func(ns int) string { return repo.commit("toy_test.go", fmt.Sprintf(toyBenchmarks, ns, "other")) }
	start := version(100)
	version(101)
	planted := version(130)
	o := repo.options()
	o.Pattern, o.Benchtime, o.Count, o.Record, o.Commits = "Toy/loop=a", "1x", 8, filepath.Join(repo.dir, "history.bench"), start+"..HEAD"
	if err := Run(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	version(131) // It commits the history too, which the next run changes.
	o.Commits = ""
	if err := Run(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	o.Against, o.Threshold = start, 0.5
	if err := Run(t.Context(), o); err != nil || !strings.Contains(readFile(t, o.Out, filePage), "Passed") {
		t.Fatalf("want the gate passed and recorded, got %v", err)
	}
	if _, rows := stepsOf(t, o.Record); rows != "Toy/loop=a+b,sec/op,"+planted+",1.28713\n" {
		t.Errorf("want one step of 130/101, at %s; got\n%s", planted, rows)
	}

	builder, err := benchseries.NewBuilder(benchseries.DefaultBuilderOptions())
	if err != nil {
		t.Fatal(err)
	}
	if err := builder.AddFiles(benchfmt.Files{Paths: []string{o.Record}}); err != nil {
		t.Fatal(err)
	}
	all, err := builder.AllComparisonSeries(nil, benchseries.DUPE_REPLACE)
	if err != nil || len(all) == 0 || len(all[0].Series) != 3 {
		t.Errorf("want benchseries to see three commits, got %v, %v", all, err)
	}

	recorded := readFile(t, o.Record)
	refused := func(advice string, change func(*Options)) {
		t.Helper()
		other := o
		change(&other)
		if err := Run(t.Context(), other); err == nil || !strings.Contains(err.Error(), advice) || readFile(t, o.Record) != recorded {
			t.Errorf("want %q and the history as it was, got %v", advice, err)
		}
	}
	refused("would not be comparable", func(o *Options) { o.Against = "HEAD" })
	refused("of the form A..B", func(o *Options) { o.Commits = "HEAD" })
	refused("of the form A..B", func(o *Options) { o.Commits = "HEAD~...HEAD" })
	refused("has no commit", func(o *Options) { o.Commits = "HEAD..HEAD~" })
	refused("needs --record", func(o *Options) { o.Commits, o.Record = "HEAD~..HEAD", "" })
	refused("has no experiment-commit", func(o *Options) { o.Record = filepath.Join(o.Out, fileResults) })
	refused("no benchmark results", func(o *Options) { o.Record = filepath.Join(repo.dir, "go.mod") })
	refused("new.go is not committed", func(*Options) { repo.write("new.go", "package toy\n") })
	refused("toy_test.go is not committed", func(*Options) { repo.write("toy_test.go", "package toy\n") })
}

// block starts the results of the n-th commit after the baseline. The dates run backwards.
func block(n int) string {
	return fmt.Sprintf("runstamp: %d\nexperiment-commit: c%[1]d\nexperiment-commit-number: %d\nexperiment-commit-time: 2026-01-%02dT00:00:00Z\n"+
		"experiment-commit-subject: <b>100%% & more_</b>\n"+
		"baseline-commit: c0\nbaseline-commit-number: 1\nbaseline-commit-time: 2026-02-01T00:00:00Z\n", n, n+1, 31-n)
}

// timedHistory writes twelve commits, each on a machine of another speed, with 3% noise.
func timedHistory(seed uint64, level func(commit int) float64) (text string) {
	random := rand.New(rand.NewPCG(seed, 0))
	for n := 1; n <= 12; n++ {
		text += block(n)
		machine := 500 + 1000*random.Float64()
		for range DefaultCountRecorded {
			text += fmt.Sprintf("toolchain: baseline\nBenchmarkA 1 %.1f ns/op\ntoolchain: experiment\nBenchmarkA 1 %.1f ns/op\n",
				machine*math.Exp(0.03*random.NormFloat64()), level(n)*machine*math.Exp(0.03*random.NormFloat64()))
		}
	}
	return text
}

func TestStepsInNoisyTimes(t *testing.T) {
	for _, at := range []int{1, 7, 12, 99} {
		_, rows := stepsOf(t, fileWith(t, timedHistory(uint64(at), func(n int) float64 {
			if n >= at {
				return 1.2
			}
			return 1
		})))
		want := fmt.Sprintf(`^A,sec/op,c%d,1\.[12]\d*\n$`, at)
		if at > 12 {
			want = "^$"
		}
		if !regexp.MustCompile(want).MatchString(rows) {
			t.Errorf("a step at commit %d: got %q", at, rows)
		}
	}
}

func TestCreepShowsFromFirstToLast(t *testing.T) {
	out, rows := stepsOf(t, fileWith(t, timedHistory(1, func(n int) float64 { return 1 + 0.01*float64(n) })))
	if page := readFile(t, out, "history.md"); rows != "" || !regexp.MustCompile(`c0 +\| c12 +\| slower`).MatchString(page) {
		t.Errorf("want no step, but a slower end; got %q and\n%s", rows, page)
	}
}

func counted(n int, version string, baseline, count int) string {
	return block(n) + fmt.Sprintf("go: %s\ntoolchain: baseline\nBenchmarkA 1 %d instructions/op\ntoolchain: experiment\nBenchmarkA 1 %d instructions/op\n", version, baseline, count)
}

func TestCountsAreComparedWithinOneGoVersion(t *testing.T) {
	history := counted(1, "go1", 100, 100) + counted(2, "go1", 100, 150) + counted(3, "go2", 200, 300) + counted(4, "go2", 200, 270)
	if _, rows := stepsOf(t, fileWith(t, history)); rows != "A,instructions/op,c2,1.5\nA,instructions/op,c4,0.9\n" {
		t.Errorf("got\n%s", rows)
	}
}

func TestBadHistoriesAreRefused(t *testing.T) {
	for text, advice := range map[string]string{
		"BenchmarkA 1 5 ns/op\n":                                           ":1: the result has no experiment-commit",
		block(1) + "BenchmarkA 1 5 ns/op\n":                                "no times or counts",
		block(1) + "toolchain: experiment\nBenchmarkA 1 5 ns/op\n":         "taken in pairs",
		block(1) + "experiment-commit-time: today\nBenchmarkA 1 5 ns/op\n": "is not a time",
	} {
		if err := WriteHistory(fileWith(t, text), t.TempDir(), usualSteps, io.Discard); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("want %q, got %v", advice, err)
		}
	}
}

func TestThePagesOfAHistory(t *testing.T) {
	out, _ := stepsOf(t, fileWith(t, counted(1, "go1", 100, 100)+counted(5, "go1", 100, 150)))
	page := readFile(t, out, "history.html")
	if regexp.MustCompile(`(src|href)="[^d#]|<b>100`).MatchString(page) || !strings.Contains(page, "data:image/svg") || !strings.Contains(page, "c1 (3 between)") {
		t.Errorf("want a page with its chart inside, the subject escaped, and the gap named:\n%s", page)
	}
	if svg := readFile(t, out, "history.svg"); !strings.Contains(svg, ">c5<") || !strings.Contains(svg, "#D55E00") {
		t.Error("history.svg lacks the commit, or the ring on its step")
	}
	if testing.Short() {
		return
	}
	need(t, "pdflatex")
	latex := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "history.tex")
	latex.Dir = out
	if log, err := latex.CombinedOutput(); err != nil || !strings.Contains(strings.ReplaceAll(string(log), "\n", ""), "history-1.pdf") {
		t.Errorf("want a document with its figure, got %v:\n%s", err, log)
	}
}

func TestTheWorkflowOfTheManualPassesActionlint(t *testing.T) {
	need(t, "actionlint")
	workflow := regexp.MustCompile("(?ms)^```yaml\n(.*?)^```").FindStringSubmatch(readFile(t, "..", "..", "..", "docs", "ci.md"))
	if workflow == nil {
		t.Fatal("the page has no workflow")
	}
	lint := exec.Command("actionlint", "-")
	lint.Stdin = strings.NewReader(workflow[1])
	if out, err := lint.CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, out)
	}
}
