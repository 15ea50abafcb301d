package tablecheck

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
)

// stored is a table as a file has it.
type stored struct {
	// blocks are several where LaTeX has split the columns or the rows.
	blocks []block
	// after is the text between this table and the next.
	after string
}

type block struct {
	// headings has the text above each column, its group included.
	headings []string
	rows     [][]cell
}

type cell struct {
	text             string
	bold, underlined bool
}

var underline = regexp.MustCompile(`<ins>|<u>|\\underline\{`)

// format reads the tables of one kind of file.
type format struct {
	read func(text string) []stored
	// spell returns a text as read gives it back from a cell.
	spell func(text string) string
}

var formats = map[string]format{
	".md":   {readMarkdown, document.OneLine},
	".html": {readHTML, document.OneLine},
	".tex":  {readLaTeX, func(text string) string { return latexText(latexEscapes.Replace(document.LaTeXText(text))) }},
}

// addHeadings adds a row of headings, each of which may span several columns.
func (b *block) addHeadings(texts []string, spans []int) {
	const widest = 1 << 16
	column := 0
	for i, text := range texts {
		for range min(max(spans[i], 1), widest-column) {
			if column == len(b.headings) {
				b.headings = append(b.headings, "")
			}
			b.headings[column] = strings.TrimPrefix(b.headings[column]+": "+text, ": ")
			column++
		}
	}
}

// spanIn returns the number that a pattern captures in a heading, or 0.
func spanIn(pattern *regexp.Regexp, heading string) (span int) {
	if match := pattern.FindStringSubmatch(heading); match != nil {
		span, _ = strconv.Atoi(match[1]) // Too large a number gives the largest.
	}
	return span
}

var (
	markdownTable = regexp.MustCompile(`(?m)(^ *\|.*\n?)+`)
	// The cell takes each escaped character with its backslash.
	markdownCell  = regexp.MustCompile(`((?:\\.|[^\\|])*)\|`)
	markdownMarks = regexp.MustCompile(`\\(.)|\*|</?(?:ins|u)>`)
)

func readMarkdown(text string) (tables []stored) {
	prose := markdownTable.Split(text, -1)
	for i, source := range markdownTable.FindAllString(text, -1) {
		var b block
		for n, line := range slices.Collect(strings.Lines(source)) {
			var row []cell
			for _, match := range markdownCell.FindAllStringSubmatch(strings.TrimSpace(line)[1:], -1) {
				text := html.UnescapeString(markdownMarks.ReplaceAllString(strings.TrimSpace(match[1]), "$1"))
				row = append(row, cell{text, strings.Contains(match[1], "**"), underline.MatchString(match[1])})
				if n == 0 {
					b.headings = append(b.headings, text)
				}
			}
			if n > 1 { // The second line only aligns the columns.
				b.rows = append(b.rows, row)
			}
		}
		tables = append(tables, stored{[]block{b}, html.UnescapeString(prose[min(i+1, len(prose)-1)])})
	}
	return tables
}

var (
	htmlComment = regexp.MustCompile(`(?s)<!--.*?-->`)
	htmlTable   = regexp.MustCompile(`(?i)<table\b`)
	htmlRow     = regexp.MustCompile(`(?i)<tr\b`)
	htmlCell    = regexp.MustCompile(`(?i)<t[dh]\b`)
	htmlSpan    = regexp.MustCompile(`colspan="(\d+)"`)
	htmlTag     = regexp.MustCompile(`^[^<>]*>|<sup>[a-z]+</sup>|<[^<>]*>`)
)

func htmlText(source string) string {
	return strings.TrimSpace(html.UnescapeString(htmlTag.ReplaceAllString(source, "")))
}

func readHTML(text string) (tables []stored) {
	for _, source := range htmlTable.Split(htmlComment.ReplaceAllString(text, ""), -1)[1:] {
		source, after, _ := strings.Cut(source, "</table>")
		head, body, _ := strings.Cut(source, "</thead>")
		var b block
		for _, row := range htmlRow.Split(head, -1)[1:] {
			var texts []string
			var spans []int
			for _, heading := range htmlCell.Split(row, -1)[1:] {
				texts, spans = append(texts, htmlText(heading)), append(spans, spanIn(htmlSpan, heading))
			}
			b.addHeadings(texts, spans)
		}
		for _, row := range htmlRow.Split(body, -1)[1:] {
			var cells []cell
			for _, source := range htmlCell.Split(row, -1)[1:] {
				cells = append(cells, cell{htmlText(source), strings.Contains(source, "<strong>"), underline.MatchString(source)})
			}
			b.rows = append(b.rows, cells)
		}
		tables = append(tables, stored{[]block{b}, htmlText(after)})
	}
	return tables
}

// clipped stands for the lines that LaTeX left out of a very long cell.
const clipped = "\x00"

var (
	latexEscapes = strings.NewReplacer(`\\`, `\\`, `\&`, "·and", `\%`, "·percent")
	latexComment = regexp.MustCompile(`%.*`)
	// A cell of several lines is a table of its own.
	latexLines   = regexp.MustCompile(`\\begin\{tabular\}\[[tb]\]\{@\{\}.@\{\}\}(.*?)\\end\{tabular\}`)
	latexClipped = regexp.MustCompile(`\\\\ (\\text..\{)*\\ldots\{\}\}*(\\\\|\\textsuperscript|$)`)
	latexBlock   = regexp.MustCompile(`(?s)\\begin\{(?:tabular|longtable).*?\n(.*?)\\end\{(?:tabular|longtable)`)
	latexRowEnd  = regexp.MustCompile(`\\\\\*?`)
	latexSpan    = regexp.MustCompile(`\\multicolumn\{(\d+)\}`)
	latexRule    = regexp.MustCompile(`\\(mid|top|bottom)rule|\\hline|\\cmidrule(\(\w*\))?\{[\d-]+\}|\\addlinespace(\[.*?\])?|\\endfoot`)
	// latexStyle matches what prints nothing, and the letters of footnotes.
	latexStyle  = regexp.MustCompile(`\\phantom\{[+0.]*\}|\\multicolumn\{\d+\}\{[lcr](@\{\})?\}|\\textsuperscript\{[a-z]+\}|\\(text(bf|it)|underline|allowbreak|quad)\b|\$`)
	latexSigns  = strings.NewReplacer(`\textless`, "<", `\pm$`, "±")
	latexBraces = strings.NewReplacer("{", "", "}", "", `\`, "·")
)

// latexText keeps the letters, the digits and the signs of a text. Any other
// symbol becomes a dot, which keeps two numbers apart, and the name of its command.
func latexText(source string) string {
	return strings.TrimSpace(latexBraces.Replace(latexStyle.ReplaceAllString(latexSigns.Replace(source), "")))
}

func readLaTeX(text string) (tables []stored) {
	text = latexComment.ReplaceAllString(latexEscapes.Replace(text), "")
	text = latexLines.ReplaceAllStringFunc(text, func(source string) string {
		lines := latexClipped.ReplaceAllString(latexLines.FindStringSubmatch(source)[1], clipped+"$2")
		return strings.ReplaceAll(lines, `\\`, "")
	})
	prose, end := latexBlock.Split(text, -1), 0
	for i, at := range latexBlock.FindAllStringSubmatchIndex(text, -1) {
		// The further blocks of a table have no caption, or one with an option.
		if len(tables) == 0 || strings.Contains(text[end:at[1]], `\caption{`) {
			tables = append(tables, stored{})
		}
		t, source := &tables[len(tables)-1], text[at[2]:at[3]]
		// A long table has a head for its first page, and one for the others.
		if first, rest, isLong := strings.Cut(source, `\endfirsthead`); isLong {
			_, first, _ = strings.Cut(first, `\\`)
			_, source, _ = strings.Cut(rest, `\\`)
			t.blocks, source = append(t.blocks, readTabular(first)), strings.Replace(source, `\endhead`, "", 1)
		}
		t.blocks, t.after, end = append(t.blocks, readTabular(source)), latexText(prose[min(i+1, len(prose)-1)]), at[1]
	}
	return tables
}

func readTabular(source string) (b block) {
	rows := func(source string) (rows [][]string) {
		for _, row := range latexRowEnd.Split(latexRule.ReplaceAllString(source, ""), -1) {
			if strings.TrimSpace(row) != "" {
				rows = append(rows, strings.Split(row, "&"))
			}
		}
		return rows
	}
	head, body, _ := strings.Cut(source, `\midrule`)
	for _, row := range rows(head) {
		spans := make([]int, len(row))
		for i := range row {
			row[i], spans[i] = latexText(row[i]), spanIn(latexSpan, row[i])
		}
		b.addHeadings(row, spans)
	}
	for _, row := range rows(body) {
		cells := make([]cell, len(row))
		for i, source := range row {
			cells[i] = cell{latexText(source), strings.Contains(source, `\textbf`), underline.MatchString(source)}
		}
		b.rows = append(b.rows, cells)
	}
	return b
}
