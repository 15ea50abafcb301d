package nodetable

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// foldRows returns a table in which one column stands for all the coordinates
// of its vector, if it has one. None of the rows that it returns is packed.
func foldRows(t *textio.Table, header textio.Row, rows []textio.Row, packed packings, options Options) (textio.Row, []textio.Row, *folding, error) {
	names := slices.Clone(header.Fields)
	for j, name := range names {
		if name == "" && j > 0 {
			names[j] = tabular.UnnamedColumn(j)
		}
	}
	w, err := newWideTable(t.Name(), names, options)
	if err != nil {
		return header, nil, nil, err
	}
	w.rows, w.packed, w.headed = rows, packed, header.Width() > 0
	w.numbers.Semicolons = t.Delimiter == ';'
	f, err := w.choose(t.File, true)
	if err != nil {
		return header, nil, nil, err
	}
	if f == nil {
		f = &folding{}
	}
	for _, note := range f.notes {
		t.Notef(0, "%s", note)
	}
	if len(f.parts) > 0 {
		header, rows, err = w.narrowed(header, f)
		return header, rows, f, err
	}
	if len(packed) > 0 {
		if err := CheckCells(len(rows), len(header.Fields)-1); err != nil {
			return header, nil, nil, t.Errorf(0, "%w", err)
		}
	}
	return header, packed.unpacked(rows), f, nil
}

// narrowed returns the columns outside the vector, and then the vector.
func (w *wideTable) narrowed(header textio.Row, f *folding) (textio.Row, []textio.Row, error) {
	narrow := textio.Row{Line: header.Line}
	var kept []int
	needed := 0
	for j, c := range w.columns {
		if c.coordinate > 0 || c.name == f.class && f.class != "" {
			needed = j + 1
		}
		if c.coordinate == 0 && (header.Fields[j] != "" || c.missing < len(w.rows)) {
			kept = append(kept, j)
			narrow.Fields = append(narrow.Fields, c.name)
		}
	}
	narrow.Fields = append(narrow.Fields, f.name)
	if err := CheckCells(len(w.rows), len(kept)); err != nil {
		return narrow, nil, w.errorf(0, "%w", err)
	}
	vectors, err := w.vectors(len(f.parts))
	if err != nil {
		return narrow, nil, err
	}
	rows := make([]textio.Row, len(w.rows))
	for i, row := range w.rows {
		// A row that lacks a field has all its later features in the wrong place.
		length := w.packed.length(row)
		for length > len(w.columns) && w.packed.field(row, length-1) == "" {
			length--
		}
		if length < needed || length > len(w.columns) {
			return narrow, nil, w.errorf(row.Line, "this row has %s and the table has %d; give all rows the same columns, and check that the file is not cut short",
				textio.Count(length, "field"), len(w.columns))
		}
		rows[i] = textio.Row{Line: row.Line, Fields: make([]string, len(kept)+1)}
		for k, j := range kept {
			rows[i].Fields[k] = w.packed.field(row, j)
		}
		rows[i].Fields[len(kept)] = vectors[i]
	}
	return narrow, rows, nil
}

// mark tells the columns of a table what its form says about them.
func (f *folding) mark(columns []Column) {
	for i := range columns {
		c := &columns[i]
		if c.Name == f.name && len(f.parts) > 0 {
			c.Type, c.Parts = graph.Vector, f.parts
		}
		if c.Name == f.class {
			c.Type, c.Class = graph.Categorical, true
		}
	}
}

// markGeomGCN knows Geom-GCN's table by its header: node_id, feature and label.
// The features are a full vector, or the indices of those that are present if
// the header gives their number.
func markGeomGCN(t *textio.Table, header textio.Row, columns []Column) {
	if len(columns) != 2 || header.Field(0) != "node_id" || header.Field(2) != "label" {
		return
	}
	features, label := &columns[0], &columns[1]
	switch {
	case strings.HasPrefix(features.Name, "feature(feature_amount:"):
		features.Type = graph.MultiValued
		for i, value := range features.Values {
			features.Values[i] = strings.ReplaceAll(value, ",", "|")
		}
	case features.Name != "feature" || !slices.ContainsFunc(features.Values, func(s string) bool { return strings.Count(s, ",") > 1 && isNumberList(s) }):
		return
	default:
		features.Type = graph.Vector
	}
	label.Type, label.Class = graph.Categorical, true
	t.Notef(header.Line, "this is a table of Geom-GCN, so %q is the class", label.Name)
}

// FoldColumns does for the node attributes of a graph file what
// [Read] does for a wide table: it makes one vector of many columns.
func FoldColumns(columns []Column, nodes int, options Options, file reading.File) (folded []Column, notes []string, err error) {
	if len(columns) == 0 {
		return nil, nil, nil
	}
	options.ID = ""
	w, err := newWideTable(columns[0].Origin, ColumnNames(columns), options)
	if err != nil {
		return nil, nil, err
	}
	for j, c := range columns {
		settled := c.Type != "" && !w.columns[j].declared
		w.columns[j].apart = w.columns[j].apart || settled || c.vector != nil
	}
	if w.count(func(c wideColumn) bool { return !c.apart }) < minCoordinates && w.count(func(c wideColumn) bool { return c.declared }) < 2 {
		return columns, nil, nil
	}
	w.rows = make([]textio.Row, nodes)
	for v := range w.rows {
		w.rows[v].Fields = make([]string, len(columns))
		for j, c := range columns {
			if c.vector == nil {
				w.rows[v].Fields[j] = c.Values[v]
			}
		}
	}
	f, err := w.choose(file, false)
	if err != nil || f == nil || len(f.parts) == 0 {
		return columns, nil, err
	}
	vectors, err := w.vectors(len(f.parts))
	if err != nil {
		return nil, nil, err
	}
	for j, c := range columns {
		if w.columns[j].coordinate == 0 {
			folded = append(folded, c)
		}
	}
	for _, note := range f.notes {
		notes = append(notes, w.origin+": "+note)
	}
	return append(folded, Column{Name: f.name, Values: vectors, Type: graph.Vector, Origin: w.origin, Parts: f.parts}), notes, nil
}
