package reports

import (
	"strconv"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/summary"
)

func (r *report) timingsTable() *document.Table {
	t := &document.Table{
		Caption: "Time of a run in milliseconds, without loading and scoring", Stub: 2,
		Columns: append(textColumns("Dataset", "Algorithm"), numberColumns("", "Runs", "Median", "Least", "Most", "Reused")...),
		Notes:   []string{"Runs that share the processor slow each other down; measure with --jobs 1."},
	}
	for _, line := range r.tables.Timings.Lines {
		row := cells(r.DatasetName(line.Dataset), r.AlgorithmName(line.Algorithm), strconv.Itoa(line.Runs), line.Median, line.Least, line.Most, strconv.Itoa(line.Reused))
		if line.Reused > 0 {
			row[3].Mark = t.Footnote("Includes reused times, which an earlier invocation measured.")
		}
		if r.SelfReported(line.Dataset, line.Algorithm) {
			row[3].Mark += t.Footnote(summary.SelfReportedNote)
		}
		t.Rows = append(t.Rows, document.Row{Cells: row})
	}
	return t
}
