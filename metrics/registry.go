// Package metrics is the registry of measures of community quality.
//
// [Evaluate] scores a result. Every metric declares what it does with a cover
// or a credal result (see [Overlap]), and a score that rests on a flattened
// result says so in its note.
package metrics

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
)

// Direction says which values of a metric are better.
type Direction string

// The directions. The zero value is Neither.
const (
	Neither Direction = ""
	Higher  Direction = "higher"
	Lower   Direction = "lower"
)

// Overlap says what a metric does with a cover or a credal result.
type Overlap string

// The ways to treat overlap. The zero value is Hardens.
const (
	// Hardens scores the result's own hard partition, [graph.Result.Labels],
	// and notes that it did. Without one, the score is undefined.
	Hardens Overlap = ""
	// Native scores the overlapping communities, [graph.Result.Communities].
	Native Overlap = "native"
)

// Metric is an entry of the registry. Name and Score are required.
type Metric struct {
	Name    string
	Title   string // the heading in tables
	Summary string
	Better  Direction
	Count   bool // the values are whole numbers
	// Range has the least and the greatest value, or two zeros if they are not
	// declared. A metric that goes beyond 1 is never printed in percent.
	Range           [2]float64
	NeedsTruth      bool
	NeedsAttributes bool
	Overlap         Overlap
	Citations       []catalog.Citation
	// Corrections gets an entry whenever a change alters the values. Their
	// number gives the revision that is stored with each score.
	Corrections catalog.Corrections
	// Score returns the value, or NaN where it is undefined. [Evaluate] calls
	// it only if the needs are met, and gives a metric that Hardens a partition
	// in which every unassigned node is a community of its own.
	Score func(in *Input) float64
}

// Input is what a metric scores.
type Input struct {
	Graph  *graph.Graph
	Result *graph.Result
	Truth  *graph.Result // nil if there is none
}

// Score is the value of one metric.
type Score struct {
	Metric string
	Value  float64 // NaN if undefined
	// Note says how a cover or credal result was flattened, what became of
	// unassigned and unlabelled nodes, or why the value is undefined.
	Note string
}

// entry is a metric as the registry holds it.
type entry struct {
	Metric
	// measure computes the value from the counts that the metrics of one
	// evaluation share. It may leave a note there.
	measure func(e *evaluation) float64
	// offered says whether to compute the metric when none is named. nil means yes.
	offered func(e *evaluation) bool
}

var (
	mutex    sync.RWMutex
	registry = builtIn() // in display order; entries are only ever appended
)

func builtIn() []entry {
	entries := slices.Concat(structureMetrics, attributeMetrics, truthMetrics)
	for i, en := range entries {
		entries[i].Score = func(in *Input) float64 {
			if in.check() != nil {
				return math.NaN()
			}
			e := evaluation{Input: *in, ctx: context.Background()}
			return e.score(&en).Value
		}
	}
	return entries
}

// Register adds a metric under a name that is not yet taken. An empty Title
// becomes the name.
func Register(m Metric) error {
	if m.Name == "" || m.Score == nil {
		return errors.New("a metric needs a Name and a Score function")
	}
	if !slices.Contains([]Direction{Neither, Higher, Lower}, m.Better) || (m.Overlap != Hardens && m.Overlap != Native) {
		return fmt.Errorf("metric %s: Better must be Neither, Higher or Lower, and Overlap must be Hardens or Native", m.Name)
	}
	if m.Title == "" {
		m.Title = m.Name
	}
	mutex.Lock()
	defer mutex.Unlock()
	if _, err := find(registry, m.Name); err == nil {
		return fmt.Errorf("metric %s is already registered", m.Name)
	}
	registry = append(registry, entry{Metric: m, measure: func(e *evaluation) float64 {
		in := e.Input
		if m.Overlap == Hardens {
			in.Result = graph.NewPartition(e.partition().labels)
			e.noteUnassigned(asSingletons)
		}
		return m.Score(&in)
	}})
	return nil
}

func registered() []entry {
	mutex.RLock()
	defer mutex.RUnlock()
	return registry
}

func find(entries []entry, name string) (*entry, error) {
	for i := range entries {
		if entries[i].Name == name {
			return &entries[i], nil
		}
	}
	names := make([]string, len(entries))
	for i := range entries {
		names[i] = entries[i].Name
	}
	return nil, suggest.Unknown("metric", name, names)
}

// Lookup returns the metric of the given name, or an error with the nearest name.
func Lookup(name string) (Metric, error) {
	en, err := find(registered(), name)
	if err != nil {
		return Metric{}, err
	}
	return en.Metric, nil
}

// All returns the metrics in display order: those of structure, of attributes
// and of agreement with the truth, then any that [Register] added.
func All() []Metric {
	entries := registered()
	all := make([]Metric, len(entries))
	for i := range entries {
		all[i] = entries[i].Metric
	}
	return all
}

// The ranges of the built-in metrics.
var share, signedShare, unbounded = [2]float64{0, 1}, [2]float64{-1, 1}, [2]float64{0, math.Inf(1)}
