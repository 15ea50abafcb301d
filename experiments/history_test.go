package experiments_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// history is a project in whose results folder things happen at random.
type history struct {
	project
	random *rand.Rand
	// settings are the parts of the spec that vary.
	settings map[string]string
	// foreign has the content of each file of the user's own, by path.
	foreign map[string]string
	// records are all the lines that were stored since the last pruning.
	records map[string]bool
	// finished has the most runs that were OK, for each plan that was run since then.
	finished map[string]int
	build    string
}

var settingChoices = [][]string{
	{"repetitions", "2", "3", "5"},
	{"seed", "1", "2"},
	{"copy_inputs", "true", "false"},
	{"metrics", "['modularity']", "['modularity', 'communities']", "['density']"},
	{"data", "g.edges", "h.edges"},
	{"resolution", "1", "[1, 2]", "3"},
	{"table", "main", "second", "third"},
}

var graphChoices = []string{"a b\nb c\na c\nc d\nd e\ne f\nd f\n", "a b\nb c\nc d\nd e\ne f\nf a\n", "a b 3\nb c 1\nc d 3\nd a 1\n"}

// foreignChoices include the places that some settings write to.
var foreignChoices = []string{
	"notes.txt", "audit.csv", "inputs/raw.csv", "inputs/h.edges", "tables/mine.tex", "tables/second.tex", "tables/third.csv",
	"figures/mine.svg", "records/notes.log", "records/20240101-lab-notes.log", ".staging-mine/lock", ".staging-mine/draft",
}

func (h *history) pick(choices []string) string { return choices[h.random.IntN(len(choices))] }

func (h *history) specText() string {
	return os.Expand(`repetitions = $repetitions
seed = $seed
copy_inputs = $copy_inputs
metrics = $metrics
[[dataset]]
path = '$data'
[[algorithm]]
name = 'louvain'
params = { resolution = $resolution }
[[algorithm]]
name = 'clauset'
[[table]]
name = '$table'
`, func(name string) string { return h.settings[name] })
}

func (h *history) editSpec() {
	for range 2 {
		setting := settingChoices[h.random.IntN(len(settingChoices))]
		h.settings[setting[0]] = h.pick(setting[1:])
	}
	h.write("spec.toml", h.specText())
}

func (h *history) editData() { h.write(h.settings["data"], h.pick(graphChoices)) }

func (h *history) rebuild() { h.build = useBuild(h, h.random.IntN(3)) }

func (h *history) addForeignFiles() {
	for range 4 {
		path := "out/" + h.pick(foreignChoices)
		if _, err := os.Stat(filepath.Join(h.dir, path)); err != nil {
			h.foreign[path] = "my own " + path
			h.write(path, h.foreign[path])
		}
	}
}

// runSomehow runs the spec, and may force it, reuse builds, interrupt it or prune.
func (h *history) runSomehow() {
	plan := h.plan()
	plan.ReuseBuilds = h.random.IntN(2) == 0
	ctx, cancel := context.WithCancel(h.Context())
	defer cancel()
	interruptAt := h.random.IntN(8)
	err := plan.Run(ctx, h.out(), experiments.Options{Jobs: 1, Force: h.random.IntN(3) == 0, Progress: func(progress experiments.Progress) {
		if progress.Done == interruptAt {
			cancel()
		}
	}})
	if errors.Is(err, experiments.ErrForeign) && h.foreign["out/inputs/"+h.settings["data"]] != "" {
		return
	}
	if !errors.Is(err, context.Canceled) {
		h.check(err)
	}
	name := fmt.Sprint(h.specText(), h.read(h.settings["data"]), h.build, plan.ReuseBuilds)
	h.expectNoFewerRuns(name)
	if err == nil && h.random.IntN(5) == 0 {
		_, err := plan.Prune(h.out())
		h.check(err)
		clear(h.records)
		maps.DeleteFunc(h.finished, func(other string, _ int) bool { return other != name })
		h.expectNoFewerRuns(name)
	}
}

// expectNoFewerRuns holds that a plan finds the results that it had before.
// Those that only need to be scored again count.
func (h *history) expectNoFewerRuns(plan string) {
	h.Helper()
	m, err := results.ReadManifest(h.out())
	h.check(err)
	m.Metrics = nil
	finished := map[[2]int]bool{}
	h.check(m.Query().Scan(h.out(), func(match store.Match) {
		if match.Holds {
			finished[[2]int{match.Cell, match.Repetition}] = true
		}
	}))
	if len(finished) < h.finished[plan] {
		h.Fatalf("%d runs are left of %d", len(finished), h.finished[plan])
	}
	h.finished[plan] = len(finished)
}

func (h *history) report() {
	f, err := results.Open(h.out())
	h.check(err)
	err = reports.Write(f, h.out())
	if !errors.Is(err, reports.ErrForeignFile) || f.Manifest.Tables[0].Name == "main" {
		h.check(err)
	}
}

// expectNothingLost holds that no foreign file changed and no record went away.
func (h *history) expectNothingLost() {
	h.Helper()
	for path, content := range h.foreign {
		h.expectFile(path, content)
	}
	present := map[string]bool{}
	for _, content := range h.readAll("records/*") {
		for line := range strings.Lines(content) {
			present[line] = true
		}
	}
	for line := range h.records {
		if !present[line] {
			h.Fatalf("a record is lost: %s", line)
		}
	}
	h.records = present
}

// readAll returns the files in the results folder that match any of the patterns.
func (p project) readAll(patterns ...string) map[string]string {
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(p.out(), pattern))
		for _, path := range paths {
			name, _ := filepath.Rel(p.dir, path)
			files[filepath.ToSlash(name)] = p.read(name)
		}
	}
	return files
}

// tables completes the runs, and returns the tables that are not the user's own.
func (h *history) tables(reuseBuilds bool) map[string]string {
	plan := h.plan()
	plan.ReuseBuilds = reuseBuilds
	h.runPlan(plan, experiments.Options{})
	h.report()
	tables := h.readAll("tables/*", "runs.csv")
	maps.DeleteFunc(tables, func(path, _ string) bool { return h.foreign[path] != "" })
	return tables
}

func newHistory(t *testing.T, seed uint64) *history {
	h := &history{
		project: newProject(t, ""), random: rand.New(rand.NewPCG(seed, 0)), settings: map[string]string{},
		foreign: map[string]string{}, records: map[string]bool{}, finished: map[string]int{},
	}
	for _, setting := range settingChoices {
		h.settings[setting[0]] = setting[1]
	}
	h.write("spec.toml", h.specText())
	h.write("g.edges", graphChoices[0])
	h.write("h.edges", graphChoices[1])
	return h
}

func TestNoHistoryLosesARunOrChangesATable(t *testing.T) {
	histories := uint64(12)
	if testing.Short() {
		histories = 1
	}
	for seed := range histories {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			h := newHistory(t, seed)
			h.rebuild()
			h.runSomehow()
			steps := []func(){h.editSpec, h.editSpec, h.editData, h.rebuild, h.addForeignFiles, h.runSomehow, h.runSomehow, h.runSomehow, h.report}
			for range 40 {
				steps[h.random.IntN(len(steps))]()
				h.expectNothingLost()
			}
			// The last spec writes nowhere that a foreign file may be.
			h.settings["table"], h.settings["copy_inputs"] = "main", "false"
			h.write("spec.toml", h.specText())
			got := h.tables(seed%2 == 0)
			h.expectNothingLost()

			fresh := newHistory(t, seed)
			fresh.write("spec.toml", h.specText())
			fresh.write(h.settings["data"], h.read(h.settings["data"]))
			if diff := cmp.Diff(fresh.tables(false), got); diff != "" || got["out/tables/main.tex"] == "" {
				t.Errorf("the tables differ (-fresh +got):\n%s", diff)
			}
		})
	}
}
