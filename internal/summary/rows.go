package summary

import (
	"slices"
	"strconv"

	"github.com/commbench/commbench/results"
)

// CountRows counts the published rows that reproduce, and those that could be checked.
func CountRows(rows []results.RowFinding) (reproduced, checked int) {
	for _, row := range rows {
		if row.Reproduces() {
			reproduced++
		}
		if row.Runs > 0 {
			checked++
		}
	}
	return reproduced, checked
}

// CountConsistent counts the rows of means that do not reproduce, but have no value that differs.
func CountConsistent(rows []results.RowFinding) (count int) {
	for _, row := range rows {
		count += pick(row.MeansVerdict == results.Consistent, 1, 0)
	}
	return count
}

// RowsOf returns the rows that some findings belong to, in the order of the cells.
func (s *Summary) RowsOf(findings []results.Finding) []results.RowFinding {
	has := map[int]bool{}
	for i := range findings {
		has[findings[i].Cell] = true
	}
	return slices.DeleteFunc(slices.Clone(s.Rows), func(row results.RowFinding) bool { return !has[row.Cell] })
}

func (s *Summary) rowRecords(rows []results.RowFinding) [][]string {
	records := [][]string{{"dataset", "algorithm", "values", "runs", "matching_runs", "seed", "params", "verdict_of_means"}}
	for _, row := range rows {
		cell := s.m.Cells[row.Cell]
		algorithm := &s.m.Algorithms[cell.Algorithm]
		records = append(records, []string{
			s.datasetIDs[cell.Dataset], algorithm.Label, strconv.Itoa(row.Values), strconv.Itoa(row.Runs), pick(row.MeansVerdict == "", strconv.Itoa(row.Matching), ""),
			pick(row.Matching > 0, strconv.FormatUint(row.Seed, 10), ""), s.m.ParamsOf(s.m.Cells[row.Cell]).String(), string(row.MeansVerdict),
		})
	}
	return s.withoutColumnsOfMeans(records, 1)
}

// SeedOf prints the first seed that reproduces a row, or returns "" if any does.
func (s *Summary) SeedOf(row results.RowFinding) string {
	cell := &s.m.Cells[row.Cell]
	return pick(s.m.Algorithms[cell.Algorithm].Random || cell.Graphs() > 1, strconv.FormatUint(row.Seed, 10), "")
}

// AuditRows is the table of the published rows that reproduce.
type AuditRows struct {
	Table
	Rows []results.RowFinding
}

func (s *Summary) addAuditRows(tables *Tables) {
	t := &AuditRows{Rows: slices.DeleteFunc(slices.Clone(s.Rows), func(row results.RowFinding) bool { return row.Matching == 0 })}
	if len(t.Rows) == 0 || s.Revision < CarefulClaims {
		return
	}
	slices.SortStableFunc(t.Rows, func(a, b results.RowFinding) int { return s.m.Cells[a.Cell].Algorithm - s.m.Cells[b.Cell].Algorithm })
	form := Form{Stub: 2, Headings: make([][]string, 5)}
	for _, row := range t.Rows {
		cell := s.m.Cells[row.Cell]
		form.Rows = append(form.Rows, plain(s.AlgorithmName(cell.Algorithm), s.DatasetName(cell.Dataset),
			strconv.Itoa(row.Values), joined(strconv.Itoa(row.Matching), strconv.Itoa(row.Runs)), s.SeedOf(row)))
	}
	t.Records, t.Forms, tables.AuditRows = s.rowRecords(t.Rows), []Form{form}, t
	tables.add(&t.Table, "auto-audit-rows")
}
