package verify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// tolerance is the relative difference in a score that another processor's
// rounding can explain. The communities themselves must be equal.
const tolerance = 1e-9

// checkCompleteness names the runs that are missing, and reports whether the
// folder has any result to compare.
func (c *checker) checkCompleteness() bool {
	counts := map[results.Status]int{}
	for _, runs := range c.stored.Runs {
		for i := range runs {
			counts[runs[i].Status]++
		}
	}
	if counts[results.Missing] > 0 {
		c.leaveUnchecked("the planned runs that have no record, of which there are %d", counts[results.Missing])
		c.advise("running the spec again does the runs that are left")
	}
	if counts[results.OK] == 0 {
		c.leaveUnchecked("any result, since no run of the folder gave one")
		c.advise("the warnings in report.md say why the runs gave no result")
	}
	return counts[results.OK] > 0
}

// A change is one respect in which a rerun differs from the stored run.
type change struct {
	what, how string
	// metric is the name of the metric, if the change is in its score or note.
	metric string
	kind   changeKind
}

type changeKind int

const (
	inResult changeKind = iota
	inWording
	inSpeed
	inMemory
)

func (c *checker) compareRuns(fresh *results.Folder) error {
	for _, metric := range fresh.Manifest.Metrics {
		if metric.Cost {
			c.note("%s is a measurement, which no rerun confirms; its tables and figures are only compared with the records", metric.Name)
		}
	}
	for cell, planned := range fresh.Manifest.Cells {
		if fresh.Manifest.Datasets[planned.Dataset].Unavailable != "" {
			continue
		}
		if err := c.compareRunsOfCell(fresh, cell); err != nil {
			return err
		}
	}
	return nil
}

// compareRunsOfCell names the first run that differs in each respect.
func (c *checker) compareRunsOfCell(fresh *results.Folder, cell int) error {
	var firsts []change
	counts := map[string]int{}
	for i, run := range c.stored.Runs[cell] {
		if run.Status == results.Missing || run.Status == results.Unavailable {
			continue
		}
		changes, err := changesOf(c.stored, fresh, cell, i)
		if err != nil {
			return err
		}
		for _, change := range changes {
			if counts[change.what] == 0 {
				change.how = fmt.Sprintf("repetition %d: %s", i+1, change.how)
				firsts = append(firsts, change)
			}
			counts[change.what]++
		}
		same := !slices.ContainsFunc(changes, func(ch change) bool { return ch.kind != inWording || !c.otherProgram })
		if same && run.Status == results.OK {
			c.Runs++
		} else if same {
			c.Failures++
		}
	}
	for _, change := range firsts {
		text := fmt.Sprintf("%s, %s: %s (%d of %d runs differ)", cellName(fresh.Manifest, cell), change.what, change.how, counts[change.what], len(fresh.Runs[cell]))
		// Other data explains a difference better than any correction does.
		d := fresh.Manifest.Cells[cell].Dataset
		if change.kind != inSpeed && change.kind != inMemory && c.stored.Manifest.Datasets[d].Checksum == fresh.Manifest.Datasets[d].Checksum {
			text += c.correctionsOf(cell, change.metric) + repeatedEigenvalue(fresh.Runs[cell], change)
		}
		switch change.kind {
		case inResult:
			c.differ("%s", text)
		case inWording:
			c.differInWords("%s", text)
		case inSpeed:
			c.leaveUnchecked("%s", text)
			c.advise("a time-out depends on the machine and its load; verify on one like the folder's, with --jobs 1")
		case inMemory:
			c.leaveUnchecked("%s", text)
			c.advise("whether a run has enough memory depends on the machine; verify on one like the folder's")
		}
	}
	return nil
}

// correctionsOf returns a line for each correction that the cell's algorithm,
// and the metric if one is named, have had since the runs were stored.
func (c *checker) correctionsOf(cell int, metricName string) string {
	var lines string
	explain := func(name string, corrections catalog.Corrections, revision int) {
		if revision > corrections.Revision() {
			lines += fmt.Sprintf("\n  the folder has revision %d of %s, which is later than this program's; upgrade to verify it", revision, name)
		}
		later := corrections.Since(revision)
		for _, correction := range later {
			lines += fmt.Sprintf("\n  %s was corrected after release %s: %s", name, correction.OldRelease, correction.Change)
		}
		if len(later) > 0 {
			c.advise("this program cannot tell a correction from an edit; release %s can verify the old values, and running the spec again gives the corrected ones",
				later[0].OldRelease)
		}
	}
	m := c.stored.Manifest
	stored := m.Algorithms[m.Cells[cell].Algorithm]
	if algorithm, err := algorithms.Lookup(stored.Name); err == nil && stored.Command == nil {
		explain(stored.Name, algorithm.Corrections, stored.Revision)
	}
	if metric, err := metrics.Lookup(metricName); err == nil {
		i := slices.IndexFunc(m.Metrics, func(stored results.Metric) bool { return stored.Name == metricName })
		explain(metricName, metric.Corrections, m.Metrics[i].Revision)
	}
	return lines
}

// repeatedEigenvalue returns a line for a changed result if the rerun noted that
// its eigenvectors are arbitrary, and otherwise "".
func repeatedEigenvalue(reruns []results.Run, ch change) string {
	for i := range reruns {
		for _, note := range reruns[i].Notes {
			if ch.kind == inResult && strings.HasPrefix(note, "an eigenvalue repeats") {
				return "\n  this may be the cause: " + note
			}
		}
	}
	return ""
}

func changesOf(stored, fresh *results.Folder, cell, repetition int) ([]change, error) {
	then, now := &stored.Runs[cell][repetition], &fresh.Runs[cell][repetition]
	if then.Status != now.Status {
		how := fmt.Sprintf("stored %s, rerun %s", then.Status, now.Status)
		if now.Error != "" {
			how += fmt.Sprintf(" with %.200q", now.Error)
		}
		if then.Status == results.Timeout || now.Status == results.Timeout {
			return []change{{what: "time-out", how: how, kind: inSpeed}}, nil
		}
		if store.IsOutOfMemory(then.Error) || store.IsOutOfMemory(now.Error) {
			return []change{{what: "memory", how: how, kind: inMemory}}, nil
		}
		return []change{{what: "status", how: how}}, nil
	}
	if then.Status != results.OK {
		return nil, nil
	}
	var changes []change
	for i, metric := range stored.Manifest.Metrics {
		name := metric.Name
		if !metric.Cost && !near(then.Scores[i], now.Scores[i]) {
			changes = append(changes, change{what: name, how: fmt.Sprintf("stored %v, rerun %v", then.Scores[i], now.Scores[i]), metric: name})
		}
		if then.ScoreNotes[name] != now.ScoreNotes[name] {
			how := fmt.Sprintf("stored %q, rerun %q", then.ScoreNotes[name], now.ScoreNotes[name])
			changes = append(changes, change{what: "note on " + name, how: how, metric: name, kind: inWording})
		}
	}
	if !slices.Equal(then.Notes, now.Notes) {
		changes = append(changes, change{what: "notes", how: fmt.Sprintf("stored %q, rerun %q", then.Notes, now.Notes), kind: inWording})
	}
	if then.Imprecise != now.Imprecise && then.Imprecise != nodelist.AsRelease1(now.Imprecise) {
		changes = append(changes, change{what: results.ImpreciseNodes, how: fmt.Sprintf("stored %s, rerun %s", then.Imprecise, now.Imprecise)})
	}
	rerun, err := fresh.Result(cell, repetition)
	if err != nil {
		return nil, err
	}
	old, err := stored.Result(cell, repetition)
	if err != nil {
		changes = append(changes, change{what: "membership", how: err.Error()})
	} else if old.NumNodes() != rerun.NumNodes() || !slices.EqualFunc(old.Communities(), rerun.Communities(), slices.Equal) {
		changes = append(changes, change{what: "membership", how: "the rerun found other communities"})
	} else if !slices.Equal(old.Labels(), rerun.Labels()) {
		changes = append(changes, change{what: "hard partition", how: "the rerun gave a node another main community"})
	}
	return changes, nil
}

func near(x, y float64) bool {
	return (math.IsNaN(x) && math.IsNaN(y)) || math.Abs(x-y) <= tolerance*max(1, math.Abs(x))
}
