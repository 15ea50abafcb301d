package document

import (
	"bytes"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
	"golang.org/x/term"
)

// Terminal writes the table as aligned plain text. Long cells wrap between
// words to the width of the terminal, or to 100 columns if w is not one.
func (t *Table) Terminal(w io.Writer) error {
	const gap = "  "
	total := 100
	if f, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			total = width
		}
	}
	ignoreLocale()
	width := measure(func(s string) float64 { return float64(twwidth.Width(s)) })
	records := t.texts(func(c Cell) string { return OneLine(c.plain()) })
	least, natural := make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	for _, record := range records {
		for c, text := range record {
			natural[c] = max(natural[c], width(text))
			least[c] = max(least[c], width.longestWord(text), min(width(text), 16))
		}
	}
	widths := share(least, natural, float64(total-len(gap)*len(t.Columns)))
	for _, record := range records {
		for c, text := range record {
			record[c] = strings.Join(width.wrap(text, widths[c]), "\n")
		}
	}

	var grid, out bytes.Buffer
	err := t.grid(&grid, records, tablewriter.WithPadding(tw.Padding{Right: gap, Overwrite: true}),
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.Lines{ShowHeaderLine: tw.On}},
		})))
	if err != nil {
		return err
	}
	prose := func(text string) {
		out.WriteString(strings.Join(width.wrap(OneLine(text), max(float64(total), width.longestWord(text))), "\n") + "\n")
	}
	if t.Caption != "" {
		prose(t.Caption)
	}
	for line := range strings.Lines(grid.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	for _, note := range t.notes() {
		prose(note.plain())
	}
	_, err = out.WriteTo(w)
	return err
}

// ignoreLocale stops tablewriter from counting "±" as two columns in East Asian
// locales, which would make the same table differ between machines.
var ignoreLocale = sync.OnceFunc(func() { twwidth.SetEastAsian(false) })

// grid lays out the records, header first. It takes a buffer because
// tablewriter drops write errors.
func (t *Table) grid(out *bytes.Buffer, records [][]string, options ...tablewriter.Option) error {
	ignoreLocale()
	aligns := make(tw.Alignment, len(t.Columns))
	for c, column := range t.Columns {
		aligns[c] = tw.AlignLeft
		if column.Numeric && t.align(c).right {
			aligns[c] = tw.AlignRight
		}
	}
	table := tablewriter.NewTable(out, append(options,
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithAlignment(aligns))...)
	table.Header(records[0])
	for _, record := range records[1:] {
		if err := table.Append(record); err != nil {
			return err
		}
	}
	return table.Render()
}
