package summary

import (
	"math"
	"slices"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

// SelfReportedNote marks the times that an external program gave for itself.
const SelfReportedNote = "Self-reported by the program, without its start-up and reading."

// SelfReported reports whether a cell has such a time.
func (s *Summary) SelfReported(dataset, algorithm int) bool {
	cell, ok := s.CellOf(dataset, algorithm)
	return ok && slices.ContainsFunc(s.Runs[cell], func(run results.Run) bool { return run.SelfReported })
}

// CostNotes returns sentences on how the values of a cost were measured in a
// cell, where that is out of the ordinary.
func (s *Summary) CostNotes(dataset, algorithm int, m Metric) (notes []string) {
	cell, ok := s.CellOf(dataset, algorithm)
	if !ok || !m.Cost {
		return nil
	}
	if m.Name == results.PeakMemory {
		if slices.ContainsFunc(s.Runs[cell], func(run results.Run) bool { return run.Status == results.OK && math.IsNaN(run.Scores[m.Index]) }) {
			notes = append(notes, "A program that ended too soon to be measured has no value.")
		}
		return notes
	}
	for i := range s.Runs[cell] {
		switch run := &s.Runs[cell][i]; {
		case run.Status != results.OK:
			continue
		case run.SelfReported:
			notes = prose.AppendNew(notes, SelfReportedNote)
		case len(s.m.Algorithms[algorithm].Command) > 0:
			notes = prose.AppendNew(notes, "Includes the program's start-up and reading.")
		}
		if s.Runs[cell][i].Jobs > 1 {
			notes = prose.AppendNew(notes, "Measured beside other runs, as --jobs asked, which slows each down.")
		}
	}
	return notes
}

// EntryNotes returns what a table or a figure that has no footnotes in its cells
// must say of its algorithms: how they were tuned, and how their costs were measured.
func (s *Summary) EntryNotes(datasets, algorithms []int, metrics ...Metric) []string {
	var costs prose.Groups
	for _, m := range metrics {
		for _, a := range algorithms {
			for _, d := range datasets {
				for _, note := range s.CostNotes(d, a, m) {
					costs.Add(note, s.m.Algorithms[a].ShownLabel())
				}
			}
		}
	}
	notes := s.tuningNotesOn(datasets, algorithms...)
	for _, note := range costs.Keys {
		notes = append(notes, "Cost of "+prose.Enumerate(costs.Items[note])+": "+prose.MidSentence(note))
	}
	return notes
}
