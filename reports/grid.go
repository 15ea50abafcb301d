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
	isBaseline := func(a int) bool { return r.m.Algorithms[a].Baseline }
	// A rule separates baselines, quoted algorithms and the others, unless they are mingled.
	kinds := make([]int, len(g.Algorithms))
	for i, a := range g.Algorithms {
		kinds[i] = pick(isBaseline(a), 0, pick(r.Quoted(a) != nil, 1, 2))
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(kinds)))
	apart, split := len(distinct) > 1 && distinct[0] == 0, len(slices.Compact(slices.Clone(kinds))) == len(distinct)
	switch {
	case g.MetricRows:
		t.Columns = textColumns("Dataset", "Metric")
	case g.DatasetRows:
		t.Columns = textColumns("Dataset")
	default:
		t.Columns = textColumns("Algorithm")
		t.Notes = prose.AppendNew(t.Notes, pick(apart, italicsNote, ""))
	}
	t.Stub = len(t.Columns)
	for _, i := range pick(g.DatasetRows, g.Algorithms, g.Datasets) {
		if g.DatasetRows {
			t.Columns = append(t.Columns, gridColumns(g, r.m.Algorithms[i].Entry, pick(apart && isBaseline(i), "Baselines", ""))...)
		} else {
			t.Columns = append(t.Columns, gridColumns(g, r.m.Datasets[i].Entry, "")...)
		}
	}
	for row, positions := range g.Lines() {
		line, sub := document.Row{Cells: cells(r.RowNames(g, positions[0])...)}, document.Row{Sub: true, Cells: cells("published", "")[:t.Stub]}
		if g.MetricRows {
			line.Cells[0].Repeated = positions[0].Metric > 0
			line.Rule = row > 0 && len(g.Metrics) > 1 && positions[0].Metric == 0
		} else if !g.DatasetRows {
			line.Cells[0].Italic, line.Rule = apart && kinds[row] == 0, split && row > 0 && kinds[row] != kinds[row-1]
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
	columns := make([]document.Column, pick(g.MetricRows, 1, len(g.Metrics)))
	for i := range columns {
		c := document.Column{Numeric: g.Metrics[i].Name != results.ImpreciseNodes}
		switch {
		case len(columns) > 1 && kind != "":
			c.Group, c.Title = entry.ShownID()+" (baseline)", g.Headings[i]
		case len(columns) > 1:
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
