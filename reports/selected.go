package reports

import (
	"strings"

	"github.com/commbench/commbench/internal/document"
)

// addSelected lists what each select chose.
func (r *report) addSelected() {
	selected := r.tables.Selected
	if selected == nil {
		return
	}
	t := &document.Table{
		Caption: "Parameters chosen for each dataset", Stub: 2,
		Columns: append(textColumns("Dataset", "Algorithm", "Chosen", "By", "On"), numberColumns("", "Mean")...),
		Notes:   []string{"The mean is that of the runs that judged. " + strings.Join(r.TuningNotes(selected.Algorithms...), " ")},
	}
	for _, line := range selected.Lines {
		t.Rows = append(t.Rows, document.Row{Cells: cells(line...)})
	}
	r.addTable(&selected.Table, t)
}
