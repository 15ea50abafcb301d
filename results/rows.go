package results

import (
	"math"
	"slices"
)

// RowFinding is the audit of a published row: all the values that a paper gives
// for one cell. Each value may be in range although no run gives them together.
type RowFinding struct {
	Cell int // index into Manifest.Cells
	// Values is the number of published values in the row.
	Values int
	// Runs are the runs that are OK, and Matching of them print as every value of
	// the row. Both are 0 if one of the values could not be checked on any run.
	Runs, Matching int
	// Seed is that of the first matching run, if there is one.
	Seed uint64
	// MeansVerdict is set if the row has a mean, which no single run gives. It is
	// Matched if all values are, Consistent if none differs, Differs or Unaudited.
	MeansVerdict Verdict
}

// Reproduces reports whether a single run gives the whole row, or its means are all matched.
func (r RowFinding) Reproduces() bool { return r.Matching > 0 || r.MeansVerdict == Matched }

// AuditRows compares each published row with the runs. It returns a finding for
// each cell that has a published value, in the order of Manifest.Cells.
func (f *Folder) AuditRows() []RowFinding {
	if f.Manifest.Published == nil {
		return nil
	}
	byCell := make([][]Finding, len(f.Manifest.Cells))
	for _, finding := range f.Audit() {
		byCell[finding.Cell] = append(byCell[finding.Cell], finding)
	}
	var rows []RowFinding
	for cell, values := range byCell {
		if slices.ContainsFunc(values, func(value Finding) bool { return value.MeanOf > 0 }) {
			rows = append(rows, auditRowOfMeans(values))
		} else if len(values) > 0 {
			rows = append(rows, f.auditRow(cell, values))
		}
	}
	return rows
}

func (f *Folder) auditRow(cell int, values []Finding) RowFinding {
	row := RowFinding{Cell: cell, Values: len(values)}
	valuesGiven := make([]int, len(f.Runs[cell]))
	for _, value := range values {
		repetitions, checked := f.runsThatGive(value.PublishedValue)
		if !checked {
			return row
		}
		for _, i := range repetitions {
			valuesGiven[i]++
		}
	}
	for i := range f.Runs[cell] {
		if f.Runs[cell][i].Status == OK {
			row.Runs++
		}
		if valuesGiven[i] == len(values) {
			row.Matching++
		}
	}
	if first := slices.Index(valuesGiven, len(values)); first >= 0 {
		row.Seed = f.Runs[cell][first].Seed
	}
	return row
}

// runsThatGive returns the repetitions that print as a published value, and
// whether any run could be compared with it.
func (f *Folder) runsThatGive(value PublishedValue) (repetitions []int, checked bool) {
	if value.Metric == ImpreciseNodes {
		return f.runsThatGiveNodes(value)
	}
	printed, err := parsePrinted(value.Value, f.Manifest.Published.Rounding)
	metric := slices.IndexFunc(f.Manifest.Metrics, func(m Metric) bool { return m.Name == value.Metric })
	if err != nil || metric < 0 {
		return nil, false
	}
	for i := range f.Runs[value.Cell] {
		run := &f.Runs[value.Cell][i]
		if run.Status != OK || math.IsNaN(run.Scores[metric]) {
			continue
		}
		checked = true
		if printed.side(run.Scores[metric]) == 0 {
			repetitions = append(repetitions, i)
		}
	}
	return repetitions, checked
}

func (f *Folder) runsThatGiveNodes(value PublishedValue) (repetitions []int, checked bool) {
	lists := f.impreciseLists(value.Cell)
	for _, list := range lists {
		equal, known := list.Equals(value.Value)
		if !known {
			return nil, false
		}
		if equal {
			repetitions = append(repetitions, list.repetitions...)
		}
	}
	return repetitions, len(lists) > 0
}
