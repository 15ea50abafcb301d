package reports

import (
	"slices"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

const italicsNote = "Baselines are in italics."

// fillGrid sets the columns and rows of t. If below gives any cell for a row,
// the row gets a sub-line of published values.
func (r *report) fillGrid(t *document.Table, g *summary.Grid, cell, below func(summary.Position) document.Cell) {
	baseline := make([]bool, len(g.Algorithms))
	for a := range baseline {
		baseline[a] = r.m.Algorithms[g.Algorithms[a]].Baseline
	}
	// apart says that there are baselines and others, and split that a rule can separate them.
	runs := len(slices.Compact(slices.Clone(baseline)))
	apart, split := runs > 1, runs == 2
	t.Stub, t.Columns = 1, textColumns(pick(g.DatasetRows, "Dataset", "Algorithm"))
	if g.DatasetRows {
		for a, algorithm := range g.Algorithms {
			t.Columns = append(t.Columns, gridColumns(g, r.m.Algorithms[algorithm].Entry, pick(apart && baseline[a], "Baselines", ""))...)
		}
	} else {
		for _, d := range g.Datasets {
			t.Columns = append(t.Columns, gridColumns(g, r.m.Datasets[d].Entry, "")...)
		}
		t.Notes = prose.AppendNew(t.Notes, pick(apart, italicsNote, ""))
	}
	for row, positions := range g.Lines() {
		line, sub := document.Row{}, document.Row{Sub: true, Cells: cells("published")}
		if g.DatasetRows {
			line.Cells = cells(r.DatasetName(g.Datasets[row]))
		} else {
			line.Cells = []document.Cell{{Text: r.AlgorithmName(g.Algorithms[row]), Italic: apart && baseline[row]}}
			line.Rule = split && row > 0 && baseline[row] != baseline[row-1]
		}
		for _, p := range positions {
			line.Cells = append(line.Cells, cell(p))
			if below != nil {
				sub.Cells = append(sub.Cells, below(p))
			}
		}
		t.Rows = append(t.Rows, line)
		if slices.ContainsFunc(sub.Cells[1:], func(c document.Cell) bool { return c != document.Cell{} }) {
			t.Rows = append(t.Rows, sub)
		}
	}
}

// gridColumns returns the columns of one dataset or algorithm. kind, if not
// empty, heads the entries that are set apart.
func gridColumns(g *summary.Grid, entry results.Entry, kind string) []document.Column {
	columns := make([]document.Column, len(g.Metrics))
	for i, m := range g.Metrics {
		c := document.Column{Numeric: m.Name != results.ImpreciseNodes}
		switch {
		case len(g.Metrics) > 1 && kind != "":
			c.Group, c.Title = entry.ShownID()+" (baseline)", g.Headings[i]
		case len(g.Metrics) > 1:
			c.Group, c.Title = entry.ShownID(), g.Headings[i]
		case len(entry.Swept) > 0 && kind == "":
			c.Group, c.Title = entry.ShownLabel(), entry.Swept.String()
		default:
			c.Group, c.Title = kind, entry.ShownID()
		}
		columns[i] = c
	}
	return columns
}
