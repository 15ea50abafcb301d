// Package summary turns the records of a results folder into all that a report
// states: typed cells, tests, ranks, verdicts and caveats. It writes the CSV
// files. Tables and figures only present a summary, and verify compares a
// folder with one.
//
// What this package computes is a promise to stored folders. A change to a
// number needs a new [Revision], and a change to the numbers that a table
// prints, or to their order, needs a new [Form].
package summary

import (
	"cmp"
	"slices"

	"github.com/commbench/commbench/results"
)

// Revision counts the corrections of the statistics. A folder holds the numbers
// of the revision that last wrote its report.
type Revision int

// The revisions, each named for what it changed.
const (
	// First is that of release 1.0.0.
	First Revision = iota + 1
	// CarefulClaims is that of release 1.1.0. It marks the tests that could not
	// have been significant, names no outcome for a difference that prints as
	// zero, lets a table of differences take its summary, rounding and published
	// values, audits whole rows, and gives the caveats of [Summary.Caveats].
	CarefulClaims
	// ExactTests counts the p-value of a rank test wherever that is possible.
	ExactTests

	Latest = ExactTests
)

// Summary is a results folder with what follows from its records. Its methods
// take a dataset or an algorithm as an index into the manifest's list.
type Summary struct {
	*results.Folder
	Revision Revision
	// Findings audit each published value, and Rows each published row.
	Findings []results.Finding
	Rows     []results.RowFinding

	m *results.Manifest
	// datasetIDs and algorithmIDs hold the name of each entry in a CSV file.
	datasetIDs, algorithmIDs []string
	// The first points algorithms have runs, and the others are tuned or quoted.
	points int
	tuned  map[int]*tuned
	quoted map[int]*results.Quoted
}

// Of sums up a folder by the rules of a revision.
func Of(f *results.Folder, revision Revision) *Summary {
	s := &Summary{Folder: f, Revision: revision, Findings: f.Audit(), Rows: f.AuditRows(), m: f.Manifest}
	s.addTuned()
	s.addQuoted()
	for i := range s.m.Datasets {
		s.datasetIDs = append(s.datasetIDs, s.m.Datasets[i].ID())
	}
	for i := range s.m.Algorithms {
		s.algorithmIDs = append(s.algorithmIDs, s.m.Algorithms[i].ID())
	}
	return s
}

// DatasetName returns the name of a dataset that a reader sees.
func (s *Summary) DatasetName(d int) string { return s.m.Datasets[d].ShownID() }

// AlgorithmName returns the name of an algorithm that a reader sees.
func (s *Summary) AlgorithmName(a int) string { return s.m.Algorithms[a].ShownID() }

// Pooled reports whether a dataset has several graphs.
func (s *Summary) Pooled(dataset int) bool { return len(s.m.Datasets[dataset].Graphs) > 1 }

// Planned reports whether the spec runs an algorithm on a dataset.
func (s *Summary) Planned(dataset, algorithm int) bool {
	_, ok := s.plannedCell(dataset, algorithm)
	return ok
}

// Together returns those of the datasets and algorithms that share a cell.
func (s *Summary) Together(datasets, algorithms []int) ([]int, []int) {
	datasets = slices.DeleteFunc(slices.Clone(datasets), func(d int) bool {
		return !slices.ContainsFunc(algorithms, func(a int) bool { return s.Planned(d, a) })
	})
	return datasets, slices.DeleteFunc(slices.Clone(algorithms), func(a int) bool {
		return !slices.ContainsFunc(datasets, func(d int) bool { return s.Planned(d, a) })
	})
}

// selected returns the entries of a table. Baselines come first, unless the
// selection gives the order.
func (s *Summary) selected(selection results.Selection) (datasets, algorithms []int) {
	datasets, algorithms = s.Together(s.Select(selection))
	if len(selection.Algorithms) == 0 {
		baselines, others := s.splitBaselines(algorithms)
		algorithms = append(baselines, others...)
	}
	return datasets, algorithms
}

func (s *Summary) splitBaselines(algorithms []int) (baselines, others []int) {
	for _, a := range algorithms {
		if s.m.Algorithms[a].Baseline {
			baselines = append(baselines, a)
		} else {
			others = append(others, a)
		}
	}
	return baselines, others
}

// Metric is a column of scores, or the list of imprecise nodes.
type Metric struct {
	results.Metric
	// Index is the position in Run.Scores, or -1.
	Index int
}

// Metric returns the metric of a name, with a title.
func (s *Summary) Metric(name string) Metric {
	if i := slices.IndexFunc(s.m.Metrics, func(m results.Metric) bool { return m.Name == name }); i >= 0 {
		m := Metric{s.m.Metrics[i], i}
		m.Title = cmp.Or(m.Title, name)
		return m
	}
	return Metric{results.Metric{Name: name, Title: pick(name == results.ImpreciseNodes, "Imprecise nodes", name)}, -1}
}

// Sign is 1 if higher values are better, -1 if lower ones are, and otherwise 0.
func (m Metric) Sign() int { return map[string]int{"higher": 1, "lower": -1}[m.Better] }

// The outcomes of a difference in a metric that has a better end.
const (
	Better = "better"
	Worse  = "worse"
)

// outcome names the direction of a difference, or returns "" if it is 0.
func (m Metric) outcome(direction int) string {
	if m.Sign() == 0 {
		return []string{"lower", "", "higher"}[direction+1]
	}
	return []string{Worse, "", Better}[direction*m.Sign()+1]
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
