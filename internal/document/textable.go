package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// mostLines bounds the lines of a cell, so that any row fits on a page.
const mostLines = 20

// tabular is a block of a table in LaTeX.
type tabular struct {
	spec, head string
	// rows each end with \\, and hold their sub-lines and the rule above them.
	rows       []string
	rowHeights []float64
	// ruler is a row as wide as the widest cells.
	ruler  string
	height float64
	shrunk bool
}

func (t *Table) latex(w *latexWriter) {
	if len(t.Columns) == 0 {
		return
	}
	earlier := w.standIns
	w.standIns = false
	if w.twoColumns {
		w.tables, w.page = w.tables+1, t.page(cmp.Or(t.Width, Fitting))
		fmt.Fprintf(w, "See Table~%d.\n", w.tables)
	}
	layout, blocks := layOut(t, w.page)
	var parts []tabular
	for _, b := range blocks {
		parts = append(parts, layout.tabular(b, &w.texEscaper))
	}
	caption := `\caption{` + cmp.Or(t.CaptionLaTeX, w.prose(t.Caption)) + "}"
	if strings.Contains(t.CaptionLaTeX, "%") { // A comment would take the brace.
		caption = strings.TrimSuffix(caption, "}") + "%\n}"
	}
	if t.Name != "" {
		caption += `\label{tab:` + identifier(t.Name) + "}"
	}
	// The caption and the notes take room too, and may have stand-ins.
	prose := texPlain(t.Caption + strings.Join(t.Notes, " ") + strings.Join(t.footnotes, " "))
	notes := t.notes()
	w.prose(prose)
	proseHeight := 10 * (texWidth(prose)*9/w.page.width + float64(len(notes))/2 + 3)
	if w.standIns {
		notes = append(notes, note{text: standInNote})
	}
	w.standIns = w.standIns || earlier

	style, room := layout.commands(), w.page.height-proseHeight
	// A table that was set small to fit any page need not be small on a wide one.
	if largest := usualTypes[0]; t.Width == AnyPage && w.page.fitted && layout.texType != largest && layout.fitsIn(largest, blocks, twoColumnsWidth) {
		style = fmt.Sprintf("\\ifdim\\linewidth<%vpt %s\n\\else%s\\fi", twoColumnsWidth, style, largest.commands())
	}
	switch {
	case w.page.fitted || layout.shrunk:
		var pieces []tabular
		for _, p := range parts {
			pieces = append(pieces, p.cut(room)...)
		}
		w.floats(pieces, style, caption, notes, room)
	case slices.ContainsFunc(parts, func(p tabular) bool { return p.height+proseHeight > w.page.blockHeight }):
		w.longTable(parts, style, caption, notes)
	default:
		w.floats(parts, style, caption, notes, room)
	}
}

// cut parts a block between its rows into pieces that are no higher than room.
// Each piece has the head and at least one row.
func (t tabular) cut(room float64) []tabular {
	empty := tabular{spec: t.spec, head: t.head, height: t.height, shrunk: t.shrunk}
	for _, height := range t.rowHeights {
		empty.height -= height
	}
	pieces := []tabular{empty}
	for r, row := range t.rows {
		if last := pieces[len(pieces)-1]; len(last.rows) > 0 && last.height+t.rowHeights[r] > room {
			pieces = append(pieces, empty)
			row = strings.TrimPrefix(row, "\\midrule\n") // The head ends with a rule.
		}
		last := &pieces[len(pieces)-1]
		last.rows = append(last.rows, row)
		last.height += t.rowHeights[r]
	}
	return pieces
}

const continued = `\caption[]{(continued)}`

// floats stacks the blocks in as few floats as hold them.
func (w *latexWriter) floats(parts []tabular, style, caption string, notes []note, room float64) {
	float := "table"
	if w.page.spanning {
		float = "table*"
	}
	for count := 1; len(parts) > 0; count++ {
		fmt.Fprintf(w, "\\begin{%s}%s\n%s\n%s\n", float, w.page.opening, caption, style)
		for used := 0.0; len(parts) > 0 && (used == 0 || used+parts[0].height <= room); parts = parts[1:] {
			p := parts[0]
			begin, end := `\begin{tabular}{`+p.spec+"}", `\end{tabular}`
			if p.shrunk {
				begin, end, w.graphicx = `\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%`+"\n"+begin, end+"}", true
			} else if w.page.fitted {
				begin = `\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}` + strings.TrimPrefix(p.spec, "@{}") + "}"
				end = `\end{tabular*}`
			}
			fmt.Fprintf(w, "\\smallskip\n%s\n%s%s\\bottomrule\n%s\\par\\smallskip\n", begin, p.head, strings.Join(p.rows, ""), end)
			used += p.height
		}
		if len(parts) == 0 {
			w.notes(notes)
		}
		fmt.Fprintf(w, "\\end{%s}\n", float)
		if count%10 == 0 && w.page != documentPage {
			w.WriteString("\\clearpage\n") // LaTeX can hold only so many floats
		}
		caption = `\addtocounter{table}{-1}` + continued
	}
	w.WriteByte('\n')
}

// longTable sets each block so that it breaks across pages. The unprinted ruler
// fixes the widths, which longtable would otherwise find only in a second run.
func (w *latexWriter) longTable(parts []tabular, style, caption string, notes []note) {
	w.longtable = true
	fmt.Fprintf(w, "\\begingroup\n%s\\setlength{\\LTcapwidth}{\\linewidth}\\setlength{\\LTpost}{4pt}\n", style)
	for i, p := range parts {
		if i > 0 {
			w.WriteString("\\addtocounter{table}{-1}\n")
			caption = continued
		}
		fmt.Fprintf(w, "\\begin{longtable}{%s}\n%s \\kill\n%s\\\\\n%s\\endfirsthead\n%s\\\\\n%[4]s\\endhead\n\\bottomrule\n\\endfoot\n",
			p.spec, p.ruler, caption, p.head, continued)
		for r, row := range p.rows {
			// Leave no row alone at either end.
			if r < len(p.rows)-1 && (r < 2 || r >= len(p.rows)-3) {
				row = strings.TrimSuffix(row, "\n") + "*\n"
			}
			w.WriteString(row)
		}
		w.WriteString("\\end{longtable}\n")
	}
	w.notes(notes)
	w.WriteString("\\endgroup\n\\bigskip\n\n")
}

func (l *texLayout) tabular(b texBlock, tex *texEscaper) tabular {
	out := tabular{shrunk: l.shrunk}
	var sides, ruler []string
	for i, c := range b.columns {
		side := "l"
		if l.aligns[c].right {
			side = "r"
		}
		sides = append(sides, side)
		ruler = append(ruler, fmt.Sprintf(`\hspace*{%vpt}`, math.Floor(b.widths[i]*10)/10))
	}
	out.spec, out.ruler = "@{}"+strings.Join(sides, "")+"@{}", strings.Join(ruler, " & ")
	head, lines := l.head(b, sides, tex)
	out.head, out.height = head, 24+float64(lines)*(l.size+2)

	// Rows are set apart if any has several lines.
	spaced := slices.ContainsFunc(l.table.Rows, func(row Row) bool {
		for i, c := range b.columns {
			if row.Sub || l.cellWidth(row, c) > b.widths[i]+1e-6 {
				return true
			}
		}
		return false
	})
	for r, row := range l.table.Rows {
		cells, tallest := make([]string, len(b.columns)), 1
		for i, c := range b.columns {
			wrapped := l.cellLines(row, c, b.widths[i], tex)
			cells[i], tallest = stack(wrapped, "t", sides[i]), max(tallest, len(wrapped))
		}
		height := float64(tallest) * (l.size + 2)
		line := strings.Join(cells, " & ") + " \\\\\n"
		switch {
		case r == 0:
		case row.Sub || row.Cells[0].Repeated: // No page may begin with a row that lacks its name.
			last := &out.rows[len(out.rows)-1]
			*last = strings.TrimSuffix(*last, "\n") + "*\n" + line
			out.rowHeights[len(out.rows)-1] += height
			continue
		case row.Rule:
			line, height = "\\midrule\n"+line, height+5
		case spaced:
			line, height = "\\addlinespace[3pt]\n"+line, height+3
		}
		out.rows, out.rowHeights = append(out.rows, line), append(out.rowHeights, height)
	}
	for _, height := range out.rowHeights {
		out.height += height
	}
	return out
}

// head returns the header between its rules, and the number of its lines.
func (l *texLayout) head(b texBlock, sides []string, tex *texEscaper) (head string, lines int) {
	var tallest int
	heading := func(text string, width float64, side string) string {
		wrapped := clip(l.roman.wrap(texPlain(text), width), mostLines/2)
		for i := range wrapped {
			wrapped[i] = tex.text(wrapped[i])
		}
		tallest = max(tallest, len(wrapped))
		return stack(wrapped, "b", side)
	}
	var columns []Column
	var titles, spans, rules []string
	for i, c := range b.columns {
		columns = append(columns, l.table.Columns[c])
		titles = append(titles, heading(columns[i].Title, b.widths[i], sides[i]))
	}
	lines, tallest = tallest, 0
	for _, g := range groups(columns) {
		if columns[g.start].Group == "" {
			spans = append(spans, "")
			continue
		}
		spec, trim := "c", "lr"
		if g.end == len(columns) {
			spec, trim = "c@{}", "l"
		}
		spans = append(spans, fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, g.end-g.start, spec,
			heading(columns[g.start].Group, l.spanned(b.widths[g.start:g.end]), "c")))
		rules = append(rules, fmt.Sprintf(`\cmidrule(%s){%d-%d}`, trim, g.start+1, g.end))
	}
	head = "\\toprule\n"
	if len(rules) > 0 {
		head += strings.Join(spans, " & ") + " \\\\\n" + strings.Join(rules, "") + "\n"
	}
	return head + strings.Join(titles, " & ") + " \\\\\n\\midrule\n", lines + tallest
}

// cell returns a cell as it is measured and set, with true minus signs.
func (l *texLayout) cell(row Row, c int) Cell {
	cell := row.Cells[c]
	if cell.Repeated {
		return Cell{}
	}
	cell.Text, cell.Detail = texPlain(cell.Text), texPlain(cell.Detail)
	if n, ok := parseNumber(cell.Text); ok && l.table.Columns[c].Numeric {
		if n.signed {
			cell.Text = strings.Replace(cell.Text, "-", "−", 1)
		}
		cell.Detail = minusSigns.Replace(cell.Detail)
		if l.table.Tight && l.gap < usualTypes[0].gap && strings.HasPrefix(cell.Detail, "± ") {
			cell.Detail = "±" + strings.TrimPrefix(cell.Detail, "± ")
		}
	}
	return cell
}

// space returns what stands between the text of a cell and its detail.
func (c Cell) space() string {
	if strings.HasPrefix(c.Detail, "±") && !strings.HasPrefix(c.Detail, "± ") {
		return ""
	}
	return " "
}

var minusSigns = strings.NewReplacer("[-", "[−", " -", " −")

// cellLines returns the lines of a cell in LaTeX.
func (l *texLayout) cellLines(row Row, c int, width float64, tex *texEscaper) []string {
	cell := l.cell(row, c)
	styled := func(text string) string {
		text = tex.text(text)
		if cell.Bold {
			text = `\textbf{` + text + "}"
		}
		if cell.Underline {
			text = `\underline{` + text + "}"
		}
		if cell.Italic {
			text = `\textit{` + text + "}"
		}
		return text
	}
	if l.cellWidth(row, c) > width {
		room := width - l.roman(cell.Mark)
		lines := clip(l.face(cell).wrap(cell.Text, room), mostLines)
		for i := range lines {
			lines[i] = styled(lines[i])
		}
		lines[len(lines)-1] += tex.mark(cell.Mark)
		if cell.Detail != "" {
			for _, line := range clip(l.roman.wrap(cell.Detail, width), mostLines/2) {
				lines = append(lines, tex.text(line))
			}
		}
		return lines
	}
	before, after := l.aligns[c].padding(row.Cells[c])
	line := phantom(before) + styled(cell.Text)
	if row.Sub && c == 0 {
		line = `\quad ` + line
	}
	line += tex.mark(cell.Mark)
	if cell.Detail != "" {
		line += phantom(after) + cell.space() + strings.TrimPrefix(tex.text(cell.Detail), "{}")
	}
	return []string{line}
}

func phantom(text string) string {
	if text == "" {
		return ""
	}
	return `\phantom{` + text + "}"
}

// clip keeps at most the given number of lines.
func clip(lines []string, most int) []string {
	if len(lines) > most {
		return append(lines[:most-1], "…")
	}
	return lines
}

// stack sets lines as one cell, level with its neighbours at its top or bottom.
func stack(lines []string, level, side string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	return `\begin{tabular}[` + level + "]{@{}" + side + "@{}}" + strings.Join(lines, `\\ `) + `\end{tabular}`
}
