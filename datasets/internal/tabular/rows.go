package tabular

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// NoRows refuses a table of nodes that is empty.
func NoRows(t *textio.Table) error {
	return t.Errorf(0, "there are no rows; it needs one for each node")
}

// NodeRows starts to read a table about the nodes of g. It can have no comments
// if some node, such as a hashtag, looks like one.
func NodeRows(r *textio.Reader, g *graph.Graph) *textio.Table {
	comments := true
	for v := range int32(g.NumNodes()) {
		comments = comments && !textio.IsComment(g.ID(v))
	}
	t := textio.NewTable(r, comments)
	if t.Delimiter == '|' && g.NumNodes() > 0 && strings.Contains(g.ID(0), "|") {
		t.Delimiter = textio.Spaces // The ids are like TP53|7157.
	}
	return t
}

// ColumnOf returns field j of each row.
func ColumnOf(rows []textio.Row, j int) []string {
	values := make([]string, len(rows))
	for i, row := range rows {
		values[i] = row.Field(j)
	}
	return values
}

// UsualWidth returns the commonest number of fields among the first rows; of equally common ones, the last.
func UsualWidth(rows []textio.Row) (width int) {
	count := map[int]int{}
	for _, row := range rows[:min(len(rows), SampleRows)] {
		count[len(row.Fields)]++
		if count[len(row.Fields)] >= count[width] {
			width = len(row.Fields)
		}
	}
	return width
}

// NoteTitles notes the rows that are skipped above a header.
func NoteTitles(t *textio.Table, titles []textio.Row) {
	for _, row := range titles {
		t.Notef(row.Line, "skipped the title %s", textio.Quote(strings.Join(row.Fields[:row.Width()], " ")))
	}
}

// SampleRows is the number of rows that decide the layout of a table.
const SampleRows = 200

// Unguard removes the apostrophe that detect puts before an id such as =1+1, to
// keep a spreadsheet from running it. It leaves a file alone that has such an id bare.
func Unguard(t *textio.Table, rows []textio.Row, g *graph.Graph) {
	isFormula := func(id string) bool { return id != "" && strings.Contains("=+-@", id[:1]) && !textio.IsNumber(id) }
	if slices.ContainsFunc(rows, func(row textio.Row) bool { return isFormula(row.Fields[0]) }) {
		return
	}
	for _, row := range rows {
		if id, guarded := strings.CutPrefix(row.Fields[0], "'"); guarded && isFormula(strings.TrimLeft(id, "'")) && HasNode(g, id) && t.Corrects("an apostrophe guards an id") {
			row.Fields[0] = id
		}
	}
}

// AsNumber returns 1 for true and 0 for false, and any other cell as it is.
func AsNumber(cell string) string {
	if strings.EqualFold(cell, "true") {
		return "1"
	} else if strings.EqualFold(cell, "false") {
		return "0"
	}
	return cell
}
