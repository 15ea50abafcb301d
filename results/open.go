package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
)

// ManifestFile is the name of the manifest in a results folder.
const ManifestFile = "manifest.json"

// MaxRuns is the most runs that one results folder may plan.
const MaxRuns = 20_000_000

// ErrNewerFormat is wrapped in the error for a folder that a later release wrote.
var ErrNewerFormat = errors.New("written by a later commbench; upgrade to open it")

// ReadManifest reads and checks the manifest of the results folder dir.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, ManifestFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a results folder: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	m := new(Manifest)
	// A later format may fail to decode, and its version is then the better news.
	err = json.Unmarshal(data, m)
	if m.Format > FormatVersion {
		return nil, fmt.Errorf("%s has format version %d: %w", path, m.Format, ErrNewerFormat)
	}
	if err == nil {
		err = m.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); run its spec again to rewrite it", path, err)
	}
	return m, nil
}

// check makes sure that every index is safe to follow.
func (m *Manifest) check() error {
	if m.Format < 1 {
		return errors.New("it has no format version")
	}
	within := func(i, n int) bool { return 0 <= i && i < n }
	runs := 0
	for i, c := range m.Cells {
		if !within(c.Dataset, len(m.Datasets)) || !within(c.Algorithm, len(m.Algorithms)) || !within(c.Runs-1, MaxRuns-runs) ||
			(i > 0 && compareCells(m.Cells[i-1], c) >= 0) {
			return fmt.Errorf("cell %d is out of range or out of order", i)
		}
		if c.Graphs() != max(1, len(m.Datasets[c.Dataset].Graphs)) || c.Runs%c.Graphs() != 0 {
			return fmt.Errorf("cell %d does not fit the graphs of its dataset", i)
		}
		runs += c.Runs
	}
	for _, d := range m.Datasets {
		if d.Network != nil && slices.ContainsFunc(d.Network.Edges, func(e [2]int32) bool {
			return !within(int(e[0]), len(d.Network.IDs)) || !within(int(e[1]), len(d.Network.IDs))
		}) {
			return fmt.Errorf("an edge of %s has no node", d.ID())
		}
	}
	if m.Published != nil && slices.ContainsFunc(m.Published.Values, func(v PublishedValue) bool { return !within(v.Cell, len(m.Cells)) }) {
		return errors.New("a published value has no cell")
	}
	return nil
}

// Open reads the results folder dir. A planned run without a record is [Missing].
func Open(dir string) (*Folder, error) {
	m, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	m.mendRelease1(dir)
	f := &Folder{Dir: dir, Manifest: m, Runs: make([][]Run, len(m.Cells))}
	for c, cell := range m.Cells {
		status := Missing
		if m.Datasets[cell.Dataset].Unavailable != "" {
			status = Unavailable
		}
		f.Runs[c] = make([]Run, cell.Runs)
		for i := range f.Runs[c] {
			f.Runs[c][i] = Run{Seed: cell.Seed(i), Status: status}
		}
	}
	earlier := map[string]bool{}
	for _, name := range m.Earlier {
		earlier[name] = true
	}
	err = m.Scan(dir, nil, func(match store.Match) {
		run := &f.Runs[match.Cell][match.Repetition]
		isEarlier := earlier[match.Place.File]
		if match.Holds {
			*run = m.runOf(match, isEarlier)
		} else if !isEarlier && run.Status == OK {
			run.RedoError = match.Record.Error
		}
	})
	return f, err
}

// Query describes the records that the plan can use, with a cell for each graph
// of each of the plan's. It serves package experiments, which must choose the
// same records as [Open]; other programs have no use for it.
func (m *Manifest) Query() store.Query {
	q := store.Query{Build: m.Program.Build, Timeout: m.Timeout, MemoryLimit: m.MemoryLimit, Metrics: map[string]int{}}
	for _, metric := range m.Metrics {
		switch {
		case !metric.Cost:
			q.Metrics[metric.Name] = metric.Revision
		case metric.Name == Seconds:
			q.Seconds = true
		default:
			q.PeakMemory = true
		}
	}
	for _, cell := range m.Cells {
		for g := range cell.Graphs() {
			batch := cell.Batch(g)
			q.Cells = append(q.Cells, store.Cell{
				Key: batch.Key, OtherKeys: batch.OtherKeys, FirstSeed: batch.FirstSeed, Runs: cell.RunsPerGraph(),
				Revision: m.Algorithms[cell.Algorithm].Revision,
			})
		}
	}
	return q
}

// runOf converts the record that holds for a run.
func (m *Manifest) runOf(match store.Match, isEarlier bool) Run {
	record := match.Record
	if match.State == store.Missing || match.State == store.Unscored {
		return Run{Seed: record.Seed, Status: Missing}
	}
	run := Run{
		Seed: record.Seed, Status: Status(record.Status), Error: record.Error, Seconds: record.Seconds,
		Reused: record.Reused || isEarlier, Build: match.Build, ScoredBy: cmp.Or(record.ScoredBy, match.Build),
		Notes: record.Notes, Imprecise: record.Imprecise, Jobs: record.Jobs, place: match.Place,
	}
	if record.OwnSeconds != nil {
		run.Seconds, run.SelfReported = *record.OwnSeconds, true
	}
	if run.Status != OK {
		return run
	}
	run.Scores = make([]float64, len(m.Metrics))
	for i := range m.Metrics {
		name := m.Metrics[i].Name
		run.Scores[i] = math.NaN()
		switch value := record.Scores[name]; {
		case m.Metrics[i].Cost && name == Seconds:
			run.Scores[i] = run.Seconds
		case m.Metrics[i].Cost && record.PeakMemory != store.Unseen:
			run.Scores[i] = float64(record.PeakMemory) / 1e6
		case value != nil:
			run.Scores[i] = *value
		}
		if note := record.ScoreNotes[name]; note != "" {
			if run.ScoreNotes == nil {
				run.ScoreNotes = map[string]string{}
			}
			run.ScoreNotes[name] = note
		}
	}
	return run
}

// Result reads the communities of a run that is OK. Repetitions count from 0.
// Masses and degrees of membership are not stored, so a credal result comes
// back as a cover; the run's seed gives them again.
func (f *Folder) Result(cell, repetition int) (*graph.Result, error) {
	run := &f.Runs[cell][repetition]
	if run.place.File == "" || run.Status != OK {
		return nil, fmt.Errorf("the run with seed %d has no stored communities", run.Seed)
	}
	_, result, err := store.Read(f.Dir, run.place)
	return result, err
}
