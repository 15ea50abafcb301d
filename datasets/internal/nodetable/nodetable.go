// Package nodetable reads the attributes and features of nodes, and gives them types.
package nodetable

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// Table is a table with a row for each of some nodes.
type Table struct {
	IDs []string
	// Columns have a value for each of the IDs.
	Columns []Column
	Notes   []string
}

// Read reads the attribute table of g. Many columns that are mostly
// zero become one vector.
func Read(r *textio.Reader, options Options, g *graph.Graph) (*Table, error) {
	return read(tabular.NodeRows(r, g), options, g)
}

func read(t *textio.Table, options Options, g *graph.Graph) (table *Table, err error) {
	embedding := skipEmbeddingSizes(t)
	var unnamed, positional *tabular.Unnamed
	if options.ID == "" && embedding == 0 {
		unnamed = tabular.WithoutIDs(t.Ahead(tabular.SampleRows), g)
	}
	if options.Position != "" {
		positional, unnamed = unnamed, nil
	}
	if options.allFeatures && positional == nil && embedding == 0 {
		return nil, t.Errorf(0, "{{features}} takes .npy, .npz, Matrix Market, JSON that maps each node to the indices of its features, node,feature,value rows, or with {{by_position=true}} a table without ids; give a table with ids to {{attributes}}")
	}
	options.allFeatures = options.allFeatures || embedding > 0
	rows, packed, err := readPacked(t, positional, options.allFeatures)
	switch {
	case err != nil:
		return nil, err
	case len(rows) == 0:
		return nil, tabular.NoRows(t)
	case embedding > 0 && embedding != len(rows):
		return nil, t.Errorf(1, "this line counts %d vectors, and %d follow; check that the file is whole", embedding, len(rows))
	}
	defer func(total int) { err = unnamed.Advise(err, total, g) }(len(rows))
	tabular.Unguard(t, rows, g)
	var header textio.Row
	if start := packed.start(rows); positional != nil {
		if header, rows, err = positional.Number(t, start[0], rows, options.Position, g); err == nil {
			options.ID = header.Fields[0]
		}
	} else {
		var below []textio.Row
		header, below, err = attributeHeader(t, start, options.ID, g)
		rows = rows[len(start)-len(below):]
	}
	if err != nil {
		return nil, err
	}
	return tableOf(t, header, rows, packed, options, g)
}

// skipEmbeddingSizes consumes the first line of word2vec's format, which node2vec
// and DeepWalk write, and returns the number of vectors that it gives, or 0.
func skipEmbeddingSizes(t *textio.Table) int {
	rows := t.Ahead(2)
	if len(rows) < 2 || rows[0].Width() != 2 || rows[1].Width() < 3 || rows[0].Fields[1] != strconv.Itoa(rows[1].Width()-1) {
		return 0
	}
	vectors, err := strconv.Atoi(rows[0].Fields[0])
	if err != nil || vectors < 1 || t.Delimiter != textio.Spaces || !t.Corrects("the first line has the sizes of an embedding") {
		return 0
	}
	t.Notef(rows[0].Line, "read this line as the numbers of vectors and of their coordinates")
	t.Row()
	return vectors
}

// tableOf returns the columns of the rows below a header.
func tableOf(t *textio.Table, header textio.Row, rows []textio.Row, packed packings, options Options, g *graph.Graph) (*Table, error) {
	header, rows, folded, err := foldRows(t, header, rows, packed, options)
	if err != nil {
		return nil, err
	}
	id, err := findIDColumn(t, header, rows, options.ID, g)
	if err != nil {
		return nil, err
	}
	if options.Numbered {
		unpadIDs(t, rows, id, g)
	}
	if rows, err = checkRows(t, header, rows, id, options.ID != "", g); err != nil {
		return nil, err
	}
	if err := CheckCells(max(len(rows), g.NumNodes()), len(header.Fields)-1); err != nil {
		return nil, t.Errorf(0, "%w", err)
	}

	table := &Table{IDs: tabular.ColumnOf(rows, id)}
	lines := make([]int, len(rows))
	for i, row := range rows {
		lines[i] = row.Line
	}
	var names tabular.NameSet
	for j, name := range header.Fields {
		values := tabular.ColumnOf(rows, j)
		switch {
		case j == id, name == "" && !slices.ContainsFunc(values, func(s string) bool { return s != "" }):
			continue
		case j == 0 && name == "" && header.Width() == 0 && !(tabular.Profile{Values: values}).Counts():
			name = tabular.UnnamedColumn(j)
		case j == 0 && (name == "" || name == "Unnamed: 0"):
			t.Notef(header.Line, "ignored the first column, which has no name")
			continue
		case j < 2 && name != "" && tabular.IndexName.MatchString(name) && (tabular.Profile{Values: values}).Counts() && tabular.FindName(options.Named, name) < 0:
			t.Notef(header.Line, "ignored the column %s, which counts the rows; {{use}} takes it in", textio.Quote(name))
			continue
		case name == "":
			name = tabular.UnnamedColumn(j)
		}
		if names.Add(name) < len(table.Columns) {
			return nil, t.Errorf(header.Line, "two columns are named %s; rename one", textio.Quote(name))
		}
		table.Columns = append(table.Columns, Column{Name: name, Values: values, Origin: t.Name(), Delimiter: t.Delimiter, Lines: lines})
	}
	folded.mark(table.Columns)
	markGeomGCN(t, header, table.Columns)
	table.Notes = t.Notes()
	return table, nil
}

// unpadIDs drops the leading zeros of ids such as 01, if the nodes of g are 1
// to n and every id is written with the same number of digits.
func unpadIDs(t *textio.Table, rows []textio.Row, id int, g *graph.Graph) {
	ids := tabular.ColumnOf(rows, id)
	padded := slices.IndexFunc(ids, func(s string) bool { return tabular.IsPadded(s, g) })
	if padded < 0 || slices.ContainsFunc(ids, func(s string) bool { return !textio.IsDigits(s) || len(s) != len(ids[0]) }) {
		return
	}
	if _, err := tabular.Position("").IDs(g, g.NumNodes()); err != nil || g.ID(0) != "1" {
		return
	}
	t.Notef(rows[padded].Line, "the matrix numbers its nodes from 1, so read ids such as %s without their leading zeros", textio.Quote(ids[padded]))
	for _, row := range rows {
		row.Fields[id] = cmp.Or(strings.TrimLeft(row.Fields[id], "0"), "0")
	}
}

// countTitles returns how many rows stand above the header of a table of nodes:
// rows that name no node and, unlike the header, do not span the table.
func countTitles(rows []textio.Row, isHeader func(textio.Row) bool, g *graph.Graph) int {
	width := 0
	for _, row := range rows[len(rows)/2 : min(len(rows), len(rows)/2+tabular.SampleRows)] {
		width = max(width, row.Width())
	}
	spanning := -1
	for i, row := range rows[:min(len(rows), tabular.MostTitles+1)] {
		if isHeader(row) && row.Width() >= min(width, 2) && (row.Width() >= width-1 || spanning < 0 && i == 0 && len(row.Fields) >= width-1) {
			return i
		}
		if tabular.HasNode(g, row.Fields[0]) {
			break
		}
		if spanning < 0 && row.Width() >= max(min(width, 2), width-1) && len(row.Fields) >= tabular.UsualWidth(rows)-1 {
			spanning = i
		}
	}
	return max(spanning, 0)
}

// attributeHeader splits the header off the rows, or makes one up.
func attributeHeader(t *textio.Table, rows []textio.Row, idColumn string, g *graph.Graph) (header textio.Row, rest []textio.Row, err error) {
	// A column that is given by its number says nothing about the header.
	if tabular.FindColumn(nil, len(rows[len(rows)-1].Fields), idColumn) >= 0 && (tabular.FindName(rows[0].Fields, idColumn) < 0 || textio.IsDigits(idColumn) && isDataRow(rows[0], rows[1:], g) && tabular.HasNode(g, rows[0].Fields[0])) {
		idColumn = ""
	}
	named := func(row textio.Row) bool {
		if idColumn != "" {
			return tabular.FindName(row.Fields, idColumn) >= 0
		}
		return tabular.FindNamed(row.Fields, tabular.IDNames) >= 0 && (!tabular.HasNode(g, row.Fields[0]) || tabular.FindNamed(row.Fields[:1], tabular.IDNames) == 0)
	}
	titles := countTitles(rows, named, g)
	first, rest := rows[titles], rows[titles+1:]
	numberedHeader := false
	if idColumn == "" {
		if numberedHeader, err = tabular.IsNumberedHeader(t, rows[titles:], g, true); err != nil {
			return first, nil, err
		}
	}
	headed := named(first) || idColumn != "" || numberedHeader || !isDataRow(first, rest, g)
	if headed, _ = reading.Settle(t.File, "has a header", headed, nil, false, true); !headed {
		if header = t.CommentedHeader(); header.Width() == len(rows[0].Fields) && header.Width() > 1 {
			t.Notef(header.Line, "read this comment as the header")
			return header, rows, nil
		}
		header = textio.Row{Line: rows[0].Line, Fields: make([]string, tabular.UsualWidth(rows))}
		t.Notef(header.Line, "there is no header; named the columns column2, column3, ...")
		return header, rows, nil
	}
	tabular.NoteTitles(t, rows[:titles])
	if len(rest) == 0 {
		return first, nil, t.Errorf(first.Line, "there is a header and no rows; it needs one for each node")
	}
	longer := !slices.ContainsFunc(rest, func(row textio.Row) bool { return row.Width() != len(first.Fields)+1 })
	if longer && tabular.FindNamed(first.Fields[:1], tabular.IDNames) < 0 || tabular.HasRowNames(first, rest) {
		first = tabular.WithRowNames(t, first)
	}
	return first, rest, nil
}

// isDataRow reports whether a first row without the usual names describes a
// node: it starts with one, is mostly zeros, or its cells are like those below.
func isDataRow(first textio.Row, rest []textio.Row, g *graph.Graph) bool {
	if first.Fields[0] == "" || tabular.FindNamed(first.Fields[:1], tabular.LabelNames) == 0 {
		return false
	}
	if _, zeros := commonZero(first.Fields); zeros > 0 || tabular.HasNode(g, first.Fields[0]) || textio.IsNumber(first.Fields[0]) {
		return true
	}
	if len(rest) == 0 || textio.IsNumber(rest[0].Fields[0]) {
		return false
	}
	// The ids may stand in a later column, beside values like those below.
	if slices.Contains(tabular.ColumnOf(rest, 0), first.Fields[0]) && slices.ContainsFunc(first.Fields, func(id string) bool { return tabular.HasNode(g, id) }) {
		return true
	}
	for j := 1; j < first.Width(); j++ {
		if cell := first.Fields[j]; !textio.IsMissing(cell) && !textio.IsNumber(cell) &&
			!slices.ContainsFunc(rest, func(row textio.Row) bool { return row.Field(j) == cell }) {
			return false
		}
	}
	return first.Width() > 1
}

// findIDColumn returns the column of ids, which key gives unless it is empty.
func findIDColumn(t *textio.Table, header textio.Row, rows []textio.Row, key string, g *graph.Graph) (int, error) {
	if key != "" {
		id := tabular.FindColumn(header.Fields, len(header.Fields), key)
		if id < 0 {
			return 0, t.Errorf(header.Line, "{{id}}: %w", suggest.Unknown("column", key, header.Fields))
		}
		return id, nil
	}
	advice := func(j int) string {
		if header.Width() == 0 || header.Fields[j] == "" {
			return "use {{id=" + tabular.UnnamedColumn(j) + "}}"
		}
		return "use {{id=" + tabular.ColumnKey(header.Fields, j) + "}}"
	}
	id, err := tabular.IDSearch{Table: t, Graph: g, Header: header, Rows: rows, Except: -1, Advice: advice}.Find()
	if err == nil && id != 0 && id != tabular.FindNamed(header.Fields, tabular.IDNames) {
		t.Notef(header.Line, "took the node ids from the column %s; {{id}} chooses another", textio.Quote(cmp.Or(header.Fields[id], tabular.UnnamedColumn(id))))
	}
	return id, err
}

// checkRows refuses rows that cannot be joined to g, and drops exact repeats.
// named says that an option gave the column of ids.
func checkRows(t *textio.Table, header textio.Row, rows []textio.Row, id int, named bool, g *graph.Graph) ([]textio.Row, error) {
	seen, join := make(map[string]int, len(rows)), tabular.NewJoin(g)
	kept, short := rows[:0:0], 0
	for i, row := range rows {
		node := row.Field(id)
		_, known := join.Add(row.Line, node)
		switch {
		case node == "":
			return nil, t.Errorf(row.Line, "the row has no node id in column %d; fill it in or remove the row", id+1)
		case row.Width() > len(header.Fields), len(row.Fields) < header.Width() && !known:
			return nil, t.Errorf(row.Line, "this row has %s and line %d has %d; give all rows the same columns, and put quotes round a value with a delimiter in it",
				textio.Count(row.Width(), "field"), header.Line, len(header.Fields))
		case !known && i == len(rows)-1 && slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, tabular.BareWord(node)):
			return nil, t.Errorf(row.Line, "the last row looks like totals, not a node; remove it, or move it up if it is a node")
		case !known && slices.Equal(row.Fields, header.Fields):
			return nil, t.Errorf(row.Line, "this row repeats the header; remove it")
		}
		if k, twice := seen[node]; twice {
			if !slices.Equal(row.Fields[:row.Width()], kept[k].Fields[:kept[k].Width()]) {
				return nil, t.Errorf(row.Line, "node %s has other values on line %d; keep one row for each node (a cell may hold several values, as in a|b), or choose the column of ids with {{id}}",
					textio.Quote(node), kept[k].Line)
			}
			continue
		}
		seen[node], kept = len(kept), append(kept, row)
		if len(row.Fields) < header.Width() {
			short++
		}
	}
	if len(kept) < len(rows) {
		t.Notef(0, "dropped %s", textio.Count(len(rows)-len(kept), "repeated row"))
	}
	if short > 0 {
		t.Notef(0, "filled up %s with missing values", textio.Count(short, "short row"))
	}
	return kept, checkJoin(t.Reader, join, len(kept), named || tabular.NamesNodes(header.Field(id)))
}

// checkJoin checks the outcome for a file about that many nodes, and notes those
// that only the file or only the graph has.
func checkJoin(r *textio.Reader, join *tabular.Join, nodes int, named bool) error {
	if n := nodes - join.Matched; n > 0 {
		r.Notef(join.Strangers[0].Line, "added %s that only this file has, such as %s", textio.Count(n, "isolated node"), textio.Quote(join.Strangers[0].Fields[0]))
	}
	if n := join.Graph.NumNodes() - join.Matched; n > 0 {
		r.Notef(0, "there is no row for %s, whose values are missing", textio.Count(n, "node"))
	}
	return join.Check(r, named)
}
