// Package store keeps the records of finished runs in a results folder.
//
// Each process appends to a file of its own, records/SEQUENCE-BUILD-RANDOM.log,
// so the store needs neither locks nor atomic appends, and works on NFS. A line
// is three fields parted by tabs: the CRC-32 of the rest in hexadecimal, the
// record as JSON, and its communities as JSON. A line whose checksum fails,
// such as one torn by a crash, counts as a run that was not done. A [Query]
// decides which of several records holds for a run.
package store

import (
	"errors"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
)

// Record is a finished run, less its communities.
type Record struct {
	Key     string  `json:"key"`
	Seed    uint64  `json:"seed"`
	Status  string  `json:"status"`
	Error   string  `json:"error,omitempty"`
	Seconds float64 `json:"seconds"`
	// Limit is the time-out in seconds that the run exceeded.
	Limit float64 `json:"limit,omitempty"`
	// OwnSeconds is the time that an external program gave for itself.
	OwnSeconds *float64 `json:"own_seconds,omitempty"`
	// Jobs is the number of runs that were done at a time. It is noted only where
	// Seconds may be printed: if it is 1, or if the spec showed times.
	Jobs int `json:"jobs,omitempty"`
	// PeakMemory is the run's own, and MemoryBound is no less than what counts
	// towards a limit. Both are in bytes, and 0 if they were not measured.
	// PeakMemory is [Unseen] if that was tried in vain.
	PeakMemory  int64 `json:"peak_memory,omitempty"`
	MemoryBound int64 `json:"memory_bound,omitempty"`
	// Reused marks a record that scores an earlier run's communities anew.
	Reused bool `json:"reused,omitempty"`
	// ScoredBy is the build that scored the run, if another build made it.
	ScoredBy string `json:"scored_by,omitempty"`
	// Revision is that of the algorithm, and ScoreRevisions are those of the
	// metrics. One that is left out counts as 1.
	Revision       int            `json:"revision,omitempty"`
	ScoreRevisions map[string]int `json:"score_revisions,omitempty"`
	// Scores has nil for an undefined value.
	Scores     map[string]*float64 `json:"scores,omitempty"`
	ScoreNotes map[string]string   `json:"score_notes,omitempty"`
	Notes      []string            `json:"notes,omitempty"`
	Imprecise  string              `json:"imprecise,omitempty"`
	Kind       graph.Kind          `json:"kind,omitempty"`
}

// Unseen is the peak memory of a program that ended too soon to be measured.
const Unseen = -1

// The errors of runs that lacked memory. Their texts are stored, and may not change.
var (
	ErrMemoryLimit = errors.New("the run took more memory than memory_limit allows")
	ErrOutOfMemory = errors.New("the run ran out of memory")
	ErrKilled      = errors.New("the run's process was killed, as happens when the machine runs out of memory")
)

// IsOutOfMemory reports whether the error in a record is one of those.
func IsOutOfMemory(text string) bool {
	return slices.ContainsFunc([]error{ErrMemoryLimit, ErrOutOfMemory, ErrKilled}, func(err error) bool { return strings.HasPrefix(text, err.Error()) })
}

// communities is the stored form of a graph.Result. Masses and degrees of
// membership are left out: they can be far larger than the graph.
type communities struct {
	Nodes   int       `json:"nodes"`
	Labels  []int32   `json:"labels,omitempty"`
	Members [][]int32 `json:"members,omitempty"`
}

func flatten(r *graph.Result) *communities {
	if r == nil {
		return nil
	}
	c := &communities{Nodes: r.NumNodes(), Labels: r.Labels()}
	if r.Kind() != graph.Partition {
		c.Members = r.Communities()
	}
	return c
}

var errDamaged = errors.New("the stored communities are damaged")

// restore returns a partition as it was. Anything else comes back as a cover
// with the same communities, and with the same label for each node that is in
// the community of its label.
func (c *communities) restore(kind graph.Kind) (*graph.Result, error) {
	const mostNodes = 1 << 28
	if c.Nodes < 0 || c.Nodes > mostNodes || (c.Labels != nil && len(c.Labels) != c.Nodes) {
		return nil, errDamaged
	}
	if kind == graph.Partition {
		return graph.NewPartition(c.Labels), nil
	}
	if c.Labels == nil {
		return graph.NewCover(c.Nodes, c.Members)
	}
	rows := make([][]graph.Membership, c.Nodes)
	for community, members := range c.Members {
		for _, v := range members {
			if v < 0 || int(v) >= c.Nodes {
				return nil, errDamaged
			}
			// Of equal degrees, the first listed gives the label.
			at := len(rows[v])
			if c.Labels[v] == int32(community) {
				at = 0
			}
			rows[v] = slices.Insert(rows[v], at, graph.Membership{Community: int32(community), Degree: 1})
		}
	}
	return graph.NewGradedCover(rows, 0)
}
