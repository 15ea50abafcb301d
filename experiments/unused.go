package experiments

import (
	"errors"
	"slices"

	"github.com/commbench/commbench/results"
)

// Warnings names each key that has no effect, with its
// place in the spec.
func (s *Spec) Warnings() []string {
	var warnings []string
	warn := func(at place, key, reason string) {
		warnings = append(warnings, s.source.errorAt(at.at(key), errors.New(key+" has no effect: "+reason)).Error())
	}
	for a, point := range s.algorithms {
		if point.keys.Select != nil && len(s.outline.Algorithms[a].Swept) == 0 {
			warn(point.at, "select", "params has no list to choose from")
		}
	}
	for i, given := range s.file.Tables {
		table, at := s.outline.Tables[i], place{section: "table", index: i}
		// A count that sums up several runs always has one decimal.
		if given.Digits != nil && *given.Digits != 1 && !s.showsFractions(table) {
			warn(at, "digits", "the table has only counts or lists of nodes")
		}
		if given.Percent && table.InPercent == nil {
			warn(at, "percent", "the table has no shares")
		}
		if table.Published != "" && !s.showsPublished(table) {
			warn(at, "published", "that table of the paper has no value for these datasets, algorithms and metrics")
		}
		if slices.Equal(table.Metrics, []string{results.ImpreciseNodes}) {
			const reason = "the table has only lists of nodes"
			if given.Summary != "" {
				warn(at, "summary", reason)
			}
			if given.Rounding != "" {
				warn(at, "rounding", reason)
			}
			if given.Versus != "" {
				warn(at, "versus", reason)
			}
		}
	}
	for i, given := range s.file.Figures {
		at := place{section: "figure", index: i}
		if given.Kind == results.NetworkDrawing && given.Metric != "" {
			warn(at, "metric", "a network figure draws communities")
		}
		if (given.Kind == results.NetworkDrawing || given.Kind == results.Spread) && given.Summary != "" {
			warn(at, "summary", "a "+string(given.Kind)+" figure draws single runs")
		}
	}
	return warnings
}

func (s *Spec) showsFractions(table results.Table) bool {
	return slices.ContainsFunc(s.outline.Metrics, func(m results.Metric) bool {
		return !m.Count && slices.Contains(table.Metrics, m.Name)
	})
}

func (s *Spec) showsPublished(table results.Table) bool {
	datasets, algorithms := (&results.Folder{Manifest: &s.outline}).Select(table.Selection)
	return slices.ContainsFunc(s.outline.Published.Values, func(v results.PublishedValue) bool {
		cell := s.outline.Cells[v.Cell]
		return v.Table == table.Published && slices.Contains(table.Metrics, v.Metric) &&
			slices.Contains(datasets, cell.Dataset) && slices.Contains(algorithms, cell.Algorithm)
	})
}
