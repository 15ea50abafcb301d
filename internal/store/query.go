package store

import (
	"slices"

	"github.com/commbench/commbench/graph"
)

// The statuses of a record, other than a failure.
const (
	statusOK      = "ok"
	statusTimeout = "timeout"
)

// State says what a record is worth to a plan.
type State uint8

// The states.
const (
	// Missing means that the run must be done: it has no record, or one of no use.
	Missing State = iota
	// Unscored means that the communities serve, and a score is lacking or outdated.
	Unscored
	// Failed runs are tried again, since the cause may have been mended.
	Failed
	// Finished runs are OK, or exceeded a time-out at least as long as the plan's.
	Finished
)

// Query describes the records that a plan can use.
type Query struct {
	// Build is the build whose plan it is.
	Build string
	Cells []Cell
	// Metrics gives the revision of each metric that a run must be scored by.
	Metrics map[string]int
	// Timeout is in seconds; 0 means none.
	Timeout float64
	// MemoryLimit is in bytes; 0 means none.
	MemoryLimit int64
	// Seconds and PeakMemory say that a run serves only if that was measured for print.
	Seconds, PeakMemory bool
	// Skip names record files to pass over.
	Skip []string
}

// Cell is the runs of one algorithm on one dataset.
type Cell struct {
	// Key is the key of the plan's own build. OtherKeys are those of the other
	// builds that are accepted, and each leads to its build.
	Key       string
	OtherKeys map[string]string
	FirstSeed uint64
	Runs      int
	// Revision is that of the algorithm.
	Revision int
}

// Match is a record of one of a plan's runs.
type Match struct {
	Cell, Repetition int
	Record           *Record
	Place            Place
	// Build is the build that made the run.
	Build string
	State State
	// Holds says that the record takes the place of the run's earlier ones.
	Holds bool
}

// preference orders the records of one run.
type preference uint8

const (
	unfinished preference = iota
	timedOut
	resultOfOtherBuild
	resultOfOwnBuild
)

// cellKey is one key of a cell. Its number tells it from the cell's other keys.
type cellKey struct {
	cell   int
	number uint16
	build  string
}

// holder is what must be remembered of the record that holds for a run.
type holder struct {
	keyNumber  uint16
	preference preference
}

// Scan calls visit for each record of a planned run, oldest first. For each
// run, the last match that holds is the one to use.
//
// A result replaces whatever its build stored for the run before. Apart from
// that, a record replaces only one that is no better, so a failure never hides
// a result.
func (q Query) Scan(dir string, visit func(Match)) error {
	keys := q.indexKeys()
	holders := make([][]holder, len(q.Cells))
	for c, cell := range q.Cells {
		holders[c] = make([]holder, cell.Runs)
	}
	files, err := Files(dir)
	if err != nil {
		return err
	}
	files = slices.DeleteFunc(files, func(name string) bool { return slices.Contains(q.Skip, name) })
	return scanFiles(dir, files, func(record *Record, place Place) {
		for _, key := range keys[record.Key] {
			cell := &q.Cells[key.cell]
			repetition := record.Seed - cell.FirstSeed
			if repetition >= uint64(cell.Runs) || !q.accepts(cell, record) {
				continue
			}
			match := Match{Cell: key.cell, Repetition: int(repetition), Record: record, Place: place, Build: key.build, State: q.stateOf(record)}
			held := &holders[key.cell][repetition]
			offered := holder{key.number, q.preferenceOf(match)}
			renews := record.Status == statusOK && offered.keyNumber == held.keyNumber
			match.Holds = renews || offered.preference >= held.preference
			if match.Holds {
				*held = offered
			}
			visit(match)
		}
	})
}

func (q Query) indexKeys() map[string][]cellKey {
	keys := map[string][]cellKey{}
	for c, cell := range q.Cells {
		if cell.Key == "" {
			continue
		}
		number := uint16(1)
		keys[cell.Key] = append(keys[cell.Key], cellKey{c, number, q.Build})
		for key, build := range cell.OtherKeys {
			number++
			keys[key] = append(keys[key], cellKey{c, number, build})
		}
	}
	return keys
}

// accepts refuses a run of another revision of the algorithm, and the scores of
// a build that the plan does not accept.
func (q Query) accepts(cell *Cell, record *Record) bool {
	if !sameRevision(record.Revision, cell.Revision) {
		return false
	}
	if record.ScoredBy == "" || record.ScoredBy == q.Build {
		return true
	}
	for _, build := range cell.OtherKeys {
		if build == record.ScoredBy {
			return true
		}
	}
	return false
}

func sameRevision(a, b int) bool { return max(a, 1) == max(b, 1) }

func (q Query) stateOf(record *Record) State {
	limited := q.Timeout > 0
	switch {
	case record.Status == statusTimeout && limited && q.Timeout <= record.Limit:
		return Finished
	case record.Status != statusOK:
		return Failed
	case limited && record.Seconds > q.Timeout, q.MemoryLimit > 0 && record.MemoryBound > q.MemoryLimit:
		return Missing
	case q.Seconds && record.Jobs == 0, q.PeakMemory && record.PeakMemory == 0:
		return Missing
	case q.hasEveryScore(record):
		return Finished
	case record.Kind == graph.Partition: // It is the only kind that is stored whole.
		return Unscored
	default:
		return Missing
	}
}

func (q Query) hasEveryScore(record *Record) bool {
	for name, revision := range q.Metrics {
		_, scored := record.Scores[name]
		if !scored || !sameRevision(record.ScoreRevisions[name], revision) {
			return false
		}
	}
	return true
}

func (q Query) preferenceOf(match Match) preference {
	switch {
	case match.State != Finished:
		return unfinished
	case match.Record.Status != statusOK:
		return timedOut
	case match.Build != q.Build:
		return resultOfOtherBuild
	default:
		return resultOfOwnBuild
	}
}
