package experiments

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/experiments/internal/paper"
	"github.com/commbench/commbench/results"
)

// Warnings names each key that has no effect or looks mistaken, with its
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
	if keys, at := s.file.Published, (place{section: "published"}); keys != nil {
		values := s.outline.Published.Values
		if keys.Runs != 0 && !slices.ContainsFunc(values, func(v results.PublishedValue) bool { return v.MeanOf > 0 }) {
			warn(at, "runs", `no value has a deviation; set summary = "mean" if they are means`)
		}
		isOverOnePercent := func(v results.PublishedValue) bool {
			x, _ := strconv.ParseFloat(v.Value, 64)
			return math.Abs(x) > 0.01
		}
		if keys.Scale == paper.Percent && !slices.ContainsFunc(values, isOverOnePercent) {
			warnings = append(warnings, s.source.errorAt(at.at("scale"), errors.New("no value is above 1%; leave out scale if they are shares")).Error())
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
