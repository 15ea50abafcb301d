package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Statuses are the ways in which a run ends, in the order of a report.
var Statuses = []results.Status{results.OK, results.Failed, results.Timeout, results.Unavailable, results.Missing}

// Counts counts runs by their status, or findings by their verdict.
type Counts[K ~string] map[K]int

// List returns the counts that are not zero, such as "3 ok, 1 failed".
func (c Counts[K]) List(order []K) string {
	var parts []string
	for _, kind := range order {
		if c[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c[kind], kind))
		}
	}
	return strings.Join(parts, ", ")
}

// CountRuns counts all the runs of a folder.
func (s *Summary) CountRuns() Counts[results.Status] {
	runs := Counts[results.Status]{}
	for _, cell := range s.Runs {
		for i := range cell {
			runs[cell[i].Status]++
		}
	}
	return runs
}

// Sample is what the runs of one cell gave for one metric. If the dataset has
// several graphs, its values are the means on each.
type Sample struct {
	stats.Sample
	// Cell is the index into Manifest.Cells, or -1 if the spec plans no run.
	Cell int
	// Size counts the runs that gave a value.
	Size int
	// Lacking counts the others, by their status or as [Undefined].
	Lacking Counts[results.Status]
	// notes are the distinct notes on the scores.
	notes []string
	// Nodes is the most frequent list of imprecise nodes, if that is the metric.
	// Agreeing runs gave it.
	Nodes    string
	Agreeing int
}

// Sample gathers the values of a metric for an algorithm on a dataset.
func (s *Summary) Sample(dataset, algorithm int, m Metric) Sample {
	cell, ok := s.CellOf(dataset, algorithm)
	if !ok {
		return s.unchosen(dataset, algorithm)
	}
	x := Sample{Cell: cell, Lacking: Counts[results.Status]{}}
	x.Random = s.m.Algorithms[algorithm].Random || m.Cost
	listsNodes := m.Name == results.ImpreciseNodes && !s.Pooled(dataset)
	if listsNodes {
		x.Nodes, x.Agreeing, x.Size = s.MostFrequentNodes(cell)
	} else if m.Name == results.ImpreciseNodes {
		x.notes = []string{"lists of nodes cannot be pooled over several graphs"}
	}
	for i := range s.Runs[cell] {
		run := &s.Runs[cell][i]
		switch {
		case run.Status != results.OK:
			x.Lacking[run.Status]++
		case listsNodes:
			// The lists are counted above.
		case m.Index < 0 || math.IsNaN(run.Scores[m.Index]):
			x.Lacking[Undefined]++
		default:
			x.Values = append(x.Values, run.Scores[m.Index])
			x.Size++
		}
		if note := run.ScoreNotes[m.Name]; note != "" && len(x.notes) < prose.MostListed {
			for clause := range strings.SplitSeq(note, "; ") {
				x.notes = prose.AppendNew(x.notes, clause)
			}
		}
	}
	if s.Pooled(dataset) {
		x.Sample = stats.Sample{Values: s.Observations(cell, m.Name), ByGraph: s.GraphMeans(cell, m.Name), Random: x.Random || !s.hasEqualCopies(dataset)}
	}
	return x
}

// hasEqualCopies reports whether perturbing left all the copies of a graph the
// same. Their number then adds no evidence on a deterministic algorithm.
func (s *Summary) hasEqualCopies(dataset int) bool {
	d := &s.m.Datasets[dataset]
	return len(d.Perturb) > 0 && !slices.ContainsFunc(d.Graphs, func(g results.DrawnGraph) bool { return g.Checksum != d.Checksum })
}

// Partial reports whether some runs gave a value and some did not.
func (x Sample) Partial() bool { return x.Size > 0 && len(x.Lacking) > 0 }

// Status says what became of the runs: one word if all ended alike, and otherwise counts.
func (x Sample) Status() string {
	switch {
	case x.Cell < 0:
		return Absent
	case len(x.Lacking) == 0:
		return string(results.OK)
	case x.Size == 0 && len(x.Lacking) == 1:
		for status := range x.Lacking {
			return string(status)
		}
	}
	return x.Lacking.List(append(slices.Clip(Statuses), Undefined))
}

// Estimate is a centre with a range around it. Its centre is NaN without values.
type Estimate = stats.Estimate

// Estimate returns the mean with one deviation to each side, the median with
// its quartiles, or the mean with its confidence interval.
func (x Sample) Estimate(kind results.Summary) Estimate {
	switch kind {
	case results.Median:
		return stats.Quartiles(x.Values)
	case results.Interval:
		return stats.MeanInterval(x.Values)
	}
	mean, deviation := stats.MeanDeviation(x.Values)
	return Estimate{Centre: mean, Low: mean - deviation, High: mean + deviation}
}
