package results

import (
	"math"
	"slices"

	"github.com/commbench/commbench/internal/store"
)

// Status says how a run ended.
type Status string

// The statuses. Only runs that are OK have scores.
const (
	OK          Status = "ok"
	Failed      Status = "failed"
	Timeout     Status = "timeout"
	Unavailable Status = "unavailable" // the dataset is not downloaded
	Missing     Status = "missing"     // planned, but not run yet
)

// Run is one repetition of a cell.
type Run struct {
	Seed   uint64
	Status Status
	// Error says why the run failed, with the end of an external program's stderr.
	Error   string
	Seconds float64
	// SelfReported says that Seconds is the time that an external program gave.
	SelfReported bool
	// Jobs is the number of runs that were done at a time, or 0 if that is not known.
	Jobs int
	// Reused says that the time was measured by an earlier invocation.
	Reused bool
	// Build is the checksum of the build that made the run, and ScoredBy that of
	// the build that scored it. Both are empty if the run has no record.
	Build, ScoredBy string
	// RedoError says why the latest invocation could not do the run again. The
	// rest is then the result from before, since a failure replaces no result.
	RedoError string
	// Scores has a value for each of Manifest.Metrics, NaN where it is undefined.
	Scores []float64
	// ScoreNotes says, by metric name, how a cover or credal result was
	// flattened, or why the value is undefined.
	ScoreNotes map[string]string
	// Notes are the algorithm's remarks on its result.
	Notes []string
	// Imprecise lists the ids of the nodes in several communities, joined by
	// spaces. It is "none" if there are none, and a count if they are many.
	Imprecise string

	place store.Place
}

// Folder is an opened results folder. It holds the scores of all runs, and
// reads their communities on demand.
type Folder struct {
	Dir      string
	Manifest *Manifest
	// Runs has the repetitions of each of Manifest.Cells, in order.
	Runs [][]Run
}

// Values returns the defined scores of a metric over the runs of a cell that
// are OK, in the order of the repetitions.
func (f *Folder) Values(cell int, metric string) []float64 { return f.valuesOf(f.Runs[cell], metric) }

// Observations returns the independent values that summaries and tests of a
// cell rest on. For one graph they are its [Folder.Values]. The runs on one of
// several graphs are not independent, so there they are the defined
// [Folder.GraphMeans].
func (f *Folder) Observations(cell int, metric string) []float64 {
	if f.Manifest.Cells[cell].Graphs() == 1 {
		return f.Values(cell, metric)
	}
	return slices.DeleteFunc(f.GraphMeans(cell, metric), math.IsNaN)
}

func (f *Folder) valuesOf(runs []Run, metric string) []float64 {
	var values []float64
	for m := range f.Manifest.Metrics {
		if f.Manifest.Metrics[m].Name != metric {
			continue
		}
		for i := range runs {
			if run := &runs[i]; run.Status == OK && !math.IsNaN(run.Scores[m]) {
				values = append(values, run.Scores[m])
			}
		}
	}
	return values
}

// Builds returns the builds that made or scored the folder's runs, oldest
// first. Without any run it returns the build that planned them.
func (f *Folder) Builds() []Build {
	used := map[string]bool{}
	for _, runs := range f.Runs {
		for i := range runs {
			used[runs[i].Build] = true
			used[runs[i].ScoredBy] = true
		}
	}
	m := f.Manifest
	builds := slices.DeleteFunc(slices.Clone(m.Builds), func(b Build) bool { return !used[b.Program.Build] })
	if len(builds) == 0 {
		return []Build{{Program: m.Program, Machine: m.Machine}}
	}
	return builds
}
