package reports

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
)

func (r *report) addStability() {
	stability := r.tables.Stability
	if stability == nil {
		return
	}
	t := &document.Table{Caption: "Stability between seeds"}
	r.fillGrid(t, &stability.Grid, func(p summary.Position) document.Cell {
		a := stability.Agreements[stability.Index(p)]
		cell := pick(a.Value == "", muted(summary.Absent), document.Cell{Text: a.Value})
		if a.Overlaps {
			cell.Mark = t.Footnote("Two nodes count as together only if they are in just the same communities.")
		}
		return cell
	}, nil)
	note := fmt.Sprintf("Mean adjusted Rand index between the results of two seeds, over all pairs of the first %d runs that finished: "+
		"1 if the seed changes nothing, about 0 if results agree only by chance.", stability.MostRuns)
	if slices.ContainsFunc(stability.Agreements, func(a summary.Agreement) bool { return a.Value == "" }) {
		note += " A dash stands for fewer than two runs."
	}
	if slices.ContainsFunc(stability.Datasets, r.Pooled) {
		note += " Where a dataset has several graphs, runs are compared on each, and the graphs are averaged."
	}
	for _, tuning := range r.TuningNotes(stability.Algorithms...) {
		note += " " + tuning
	}
	t.Notes = []string{reflow(note + " " + r.OneGraphCaveat(stability.Datasets) + " " + prose.Enumerate(t.Notes))}
	r.addTable(&stability.Table, t)
}
