package partition

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// asColumn returns labels that stand side by side as one on each row. They may be
// on one line, or five to a line as R's write has them. Other rows stay as they are.
func (p *communityReader) asColumn(rows []textio.Row) []textio.Row {
	const perLine = 5
	if len(rows) == 0 || len(rows) > 1 && (len(rows) >= p.g.NumNodes() || slices.ContainsFunc(rows[:len(rows)-1], func(row textio.Row) bool { return row.Width() != perLine })) {
		return rows
	}
	var labels []textio.Row
	distinct := map[string]bool{}
	for _, row := range rows {
		for _, label := range row.Fields[:row.Width()] {
			labels, distinct[label] = append(labels, textio.Row{Line: rows[0].Line, Fields: []string{label}}), true
		}
	}
	if 2*len(distinct) > len(labels) && (len(rows) > 1 || len(distinct) == len(labels)) { // They are members.
		return rows
	}
	return labels
}

// coversNodes reports whether rows without ids are meant for the nodes one by one,
// and not for the communities.
func coversNodes(rows []textio.Row, g *graph.Graph) bool {
	return len(rows) >= g.NumNodes() && !strings.EqualFold(rows[0].Fields[0], "*vertices") || !slices.ContainsFunc(rows, func(row textio.Row) bool { return row.Width() > 1 })
}

// readByPosition reads a table that has a row for each node, and no ids.
func (p *communityReader) readByPosition(rows []textio.Row, unnamed *tabular.Unnamed) error {
	for i, row := range rows {
		rows[i] = unnamed.WithRoom(row)
	}
	header, rows, err := unnamed.Number(p.Table, rows[0], rows, p.options.Position, p.g)
	if err != nil {
		return err
	}
	if err := p.grow(rows); err != nil {
		return err
	}
	p.positional, p.added = true, unnamed.Added()
	if header.Line < rows[0].Line || p.options.Column != "" {
		return p.readTable(header, rows)
	}
	cells := make([][]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Fields[1:]
	}
	ragged := slices.ContainsFunc(rows, func(row textio.Row) bool { return row.Width() != rows[0].Width() })
	if ragged && p.Delimiter == textio.Spaces && slices.ContainsFunc(cells, func(words []string) bool { return !textio.IsNumber(words[0]) }) {
		for i, row := range rows { // The spaces are those of a label such as Neural Networks.
			rows[i].Fields = []string{row.Fields[0], strings.Join(cells[i], " ")}
		}
	} else if !ragged && rows[0].Width() > 2 && !p.areIndicators(cells) {
		return p.readTable(header, rows)
	}
	return p.readPairs(rows, 0, 1, anyWidth)
}

// grow adds to the graph the isolated nodes that rows were given by position.
func (p *communityReader) grow(rows []textio.Row) (err error) {
	if added := len(rows) - p.g.NumNodes(); p.options.Position != "" && added > 0 {
		p.Notef(0, "added %s, for the rows that no edge names", textio.Count(added, "isolated node"))
		if p.g, err = p.options.Grow(tabular.ColumnOf(rows, 0)); err == nil {
			p.join = tabular.NewJoin(p.g)
		}
	}
	return err
}
