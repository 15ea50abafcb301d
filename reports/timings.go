package reports

import (
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
)

func (r *report) timingsTable() *document.Table {
	t, timings := &document.Table{Caption: "Median time of a run in milliseconds, without loading and scoring"}, r.tables.Timings
	r.fillGrid(t, &timings.Grid, func(p summary.Position) document.Cell {
		line, median := timings.At(p)
		cell := document.Cell{Text: median}
		if line.Reused > 0 {
			cell.Mark = t.Footnote("Includes reused times, which an earlier invocation measured.")
		}
		if line.Runs > 0 && r.SelfReported(line.Dataset, line.Algorithm) {
			cell.Mark += t.Footnote(summary.SelfReportedNote)
		}
		return cell
	}, nil)
	t.Notes = []string{reflow("Runs that share the processor slow each other down; measure with --jobs 1. " +
		"The number of runs and their range are in timings.csv. " + prose.Enumerate(t.Notes))}
	return t
}
