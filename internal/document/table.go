// Package document is one model of tables and documents, with renderers to
// Markdown, LaTeX, HTML and the terminal. Every string in the model is
// plain text: each renderer escapes it, so that no name is ever read as markup.
package document

import (
	"regexp"
	"strings"
)

// Table is a table as a reader sees it.
type Table struct {
	// Name, if set, makes the LaTeX label and the HTML anchor.
	Name    string
	Caption string
	// CaptionLaTeX, if it is set, is the caption in LaTeX. It alone is not escaped.
	CaptionLaTeX string
	Columns      []Column
	// Stub is the number of leading columns that name a row. They are repeated
	// when a wide table is split.
	Stub int
	Rows []Row
	// Notes are printed under the table, and then the footnotes.
	Notes     []string
	footnotes []string
	// Width is the room that [Table.LaTeX] fits the table to. A document has its own.
	Width Width
	// Tight lets LaTeX set the table as small as it must to keep it in one block.
	Tight bool
	// StrictMarkdown is as in a [Document].
	StrictMarkdown bool
}

// Column is a heading. Neighbours with the same Group share a heading above their own.
type Column struct {
	Group, Title string
	// Numeric columns are aligned on the decimal point and sort by value.
	Numeric bool
}

// Row has a cell for each column.
type Row struct {
	Cells []Cell
	// Sub makes the row a line of the one above it, which it never leaves.
	Sub bool
	// Rule draws a line above the row.
	Rule bool
}

// Cell is printed as its Text, its Mark and then its Detail.
type Cell struct {
	Text string
	// Mark holds letters that [Table.Footnote] gave.
	Mark string
	// Detail is of less weight than Text, such as a deviation.
	Detail                  string
	Bold, Italic, Underline bool
	// Repeated says that the cell above has the same name, so LaTeX leaves it out.
	Repeated bool
	Tone     Tone
}

// Tone colours a cell in HTML. It must only repeat what the text says.
type Tone string

// The tones. The zero value is plain.
const (
	Good  Tone = "good"
	Fair  Tone = "fair"
	Poor  Tone = "poor"
	Bad   Tone = "bad"
	Muted Tone = "muted"
)

// NewTable makes a plain table, whose first column names the rows. A column
// that holds only numbers, with or without a short unit, is numeric. Rows are
// padded or cut to the length of the header.
func NewTable(caption string, header []string, rows [][]string) *Table {
	t := &Table{Caption: caption, Stub: min(1, len(header))}
	for _, texts := range rows {
		cells := make([]Cell, len(header))
		for c := range min(len(header), len(texts)) {
			cells[c].Text = texts[c]
		}
		t.Rows = append(t.Rows, Row{Cells: cells})
	}
	for c, title := range header {
		numbers, others := 0, 0
		for _, row := range t.Rows {
			if text := row.Cells[c].Text; quantity.MatchString(text) {
				numbers++
			} else if text != "" && text != "n/a" {
				others++
			}
		}
		t.Columns = append(t.Columns, Column{Title: title, Numeric: numbers > 0 && others == 0})
	}
	return t
}

var quantity = regexp.MustCompile(`^[-+<]?\d[\d,]*(\.\d+)?(e[-+]?\d+)? ?(%|[nµm]?s|[kMG]?B)?$`)

// heading returns the title with its group, for formats with one header row.
func (c Column) heading() string {
	if c.Group == "" || c.Title == "" {
		return c.Group + c.Title
	}
	return c.Group + ": " + c.Title
}

// plain returns the cell on one line without styles.
func (c Cell) plain() string {
	if c.Detail == "" {
		return c.Text + raised(c.Mark)
	}
	return c.Text + raised(c.Mark) + " " + c.Detail
}

// texts returns the header and then each row, with every cell in the given form.
func (t *Table) texts(form func(Cell) string) [][]string {
	records := make([][]string, 1, 1+len(t.Rows))
	for _, column := range t.Columns {
		records[0] = append(records[0], form(Cell{Text: column.heading()}))
	}
	for _, row := range t.Rows {
		record := make([]string, len(row.Cells))
		for c, cell := range row.Cells {
			record[c] = form(cell)
		}
		records = append(records, record)
	}
	return records
}

// span is the columns from start up to end.
type span struct{ start, end int }

// groups returns the runs of columns that share a group. A column without one stands alone.
func groups(columns []Column) []span {
	var spans []span
	for c, column := range columns {
		if c > 0 && column.Group != "" && column.Group == columns[c-1].Group {
			spans[len(spans)-1].end++
		} else {
			spans = append(spans, span{c, c + 1})
		}
	}
	return spans
}

// number is the shape of a printed number: whether it has a sign, and how many
// digits stand before and after its point.
type number struct {
	signed          bool
	whole, fraction int
}

func parseNumber(text string) (n number, ok bool) {
	n.signed = text != "" && strings.IndexByte("-+<", text[0]) >= 0
	if n.signed {
		text = text[1:]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	n.whole, n.fraction = len(whole), len(fraction)
	return n, whole != "" && strings.Trim(whole, "0123456789") == "" && strings.Trim(fraction, "0123456789") == ""
}

// alignment lines up the numbers of a column on their decimal points.
type alignment struct {
	// right says that setting the column flush right is enough.
	right  bool
	widest number
	// beforeDetail is the most digits after the point in a number that has a detail.
	beforeDetail int
}

func (t *Table) align(c int) alignment {
	if !t.Columns[c].Numeric {
		return alignment{}
	}
	a, first := alignment{right: true}, true
	for _, row := range t.Rows {
		cell := row.Cells[c]
		if cell.Mark != "" || cell.Detail != "" {
			a.right = false
		}
		if n, ok := parseNumber(cell.Text); ok {
			a.right = a.right && (first || n.fraction == a.widest.fraction)
			a.widest = number{a.widest.signed || n.signed, max(a.widest.whole, n.whole), max(a.widest.fraction, n.fraction)}
			first = false
			if cell.Detail != "" {
				a.beforeDetail = max(a.beforeDetail, n.fraction)
			}
		}
	}
	return a
}

// padding returns the invisible text to set before and after the text of a cell.
func (a alignment) padding(cell Cell) (before, after string) {
	n, ok := parseNumber(cell.Text)
	if a.right || !ok || a.widest.whole == 0 {
		return "", ""
	}
	if a.widest.signed && !n.signed {
		before = "+"
	}
	before += strings.Repeat("0", a.widest.whole-n.whole)
	if cell.Detail != "" && n.fraction < a.beforeDetail {
		if n.fraction == 0 {
			after = "."
		}
		after += strings.Repeat("0", a.beforeDetail-n.fraction)
	}
	return before, after
}
