package reports

import (
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
)

// pEquation returns what follows "p" in a sentence, such as "= 0.029" or "< 0.001".
func pEquation(p string) string { return strings.Replace("= "+p, "= <", "< ", 1) }

// cells makes plain cells.
func cells(texts ...string) []document.Cell {
	row := make([]document.Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

func muted(text string) document.Cell { return document.Cell{Text: text, Tone: document.Muted} }

// counted makes a cell of a count, which has the tone unless it is zero.
func counted(n int, tone document.Tone) document.Cell {
	return document.Cell{Text: strconv.Itoa(n), Tone: pick(n > 0, tone, document.Muted)}
}

func textColumns(titles ...string) []document.Column {
	columns := make([]document.Column, len(titles))
	for i, title := range titles {
		columns[i].Title = title
	}
	return columns
}

func numberColumns(group string, titles ...string) []document.Column {
	columns := textColumns(titles...)
	for i := range columns {
		columns[i].Group, columns[i].Numeric = group, true
	}
	return columns
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
