package document

import (
	"bytes"
	_ "embed" // for the style sheet and the script
	"fmt"
	"html"
	"io"
	"net/url"
	"slices"
	"strings"
)

var (
	//go:embed page.css
	styleSheet string
	//go:embed sort.js
	sortScript string
)

type htmlWriter struct {
	bytes.Buffer
	sections, tables, figures int
}

// HTML writes the document as one page that loads nothing else. Its tables sort
// by any column.
func (d *Document) HTML(w io.Writer) error {
	var out htmlWriter
	fmt.Fprintf(&out, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
`+generatorTag+`
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<main>
<h1>%[1]s</h1>
`, htmlText(d.Title), styleSheet)
	var links []string
	for _, block := range d.Blocks {
		if _, ok := block.(References); ok {
			block = referencesHeading
		}
		if h, ok := block.(Heading); ok {
			links = append(links, fmt.Sprintf(`<a href="#section-%d">%s</a>`, len(links)+1, htmlText(string(h))))
		}
	}
	if len(links) > 1 {
		fmt.Fprintf(&out, "<nav aria-label=\"Sections\">\n%s\n</nav>\n", strings.Join(links, "\n"))
	}
	for _, block := range d.Blocks {
		block.html(&out)
	}
	fmt.Fprintf(&out, "</main>\n<script>\n%s</script>\n</body>\n</html>\n", sortScript)
	_, err := out.WriteTo(w)
	return err
}

const generatorTag = `<meta name="generator" content="commbench">`

// IsOwnHTML reports whether [Document.HTML] wrote the page.
func IsOwnHTML(page []byte) bool { return bytes.Contains(page, []byte(generatorTag)) }

const referencesHeading Heading = "References"

func htmlText(s string) string { return html.EscapeString(OneLine(s)) }

func (h Heading) html(w *htmlWriter) {
	w.sections++
	fmt.Fprintf(w, "<h2 id=\"section-%d\">%s</h2>\n", w.sections, htmlText(string(h)))
}

func (p Paragraph) html(w *htmlWriter) { fmt.Fprintf(w, "<p>%s</p>\n", p.htmlLine()) }

func (p Paragraph) htmlLine() string {
	line, lead := htmlText(p.Text), htmlText(p.Lead)
	if p.Link != "" {
		address := url.URL{Path: p.Link}
		line = `<a href="` + htmlText(address.String()) + `">` + lead + "</a> " + line
	} else if lead != "" {
		line = "<strong>" + lead + "</strong> " + line
	}
	if p.Code != "" {
		line += " <code>" + htmlText(p.Code) + "</code>"
	}
	return strings.TrimSpace(line)
}

func (l List) html(w *htmlWriter) {
	if len(l) == 0 {
		return
	}
	w.WriteString("<ul>\n")
	for _, item := range l {
		w.WriteString("<li>" + item.htmlLine())
		item.sublist().html(w)
		w.WriteString("</li>\n")
	}
	w.WriteString("</ul>\n")
}

// html embeds the drawing as an image, in which no script can run and no id can clash.

func (w *htmlWriter) notes(notes []note) {
	for _, note := range notes {
		fmt.Fprintf(w, "<p class=\"note\">%s</p>\n", strings.TrimSpace(htmlMark(note.mark)+" "+htmlText(note.text)))
	}
}

func htmlMark(mark string) string {
	if mark == "" {
		return ""
	}
	return "<sup>" + htmlText(mark) + "</sup>"
}

func (r References) html(w *htmlWriter) {
	referencesHeading.html(w)
	w.WriteString("<ol>\n")
	for _, c := range r {
		before, venue, after := reference(c)
		fmt.Fprintf(w, "<li>%s<em>%s</em>%s</li>\n", htmlText(before), htmlText(venue), htmlText(after))
	}
	w.WriteString("</ol>\n")
}

func (t *Table) html(w *htmlWriter) {
	w.tables++
	id := ""
	if t.Name != "" {
		id = ` id="tab:` + identifier(t.Name) + `"`
	}
	fmt.Fprintf(w, `<p class="caption" id="caption-%d"><strong>Table %[1]d.</strong> %s</p>
<div class="scroll">
<table%s aria-labelledby="caption-%[1]d">
<thead>
`, w.tables, htmlText(t.Caption), id)
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Group != "" }) {
		w.WriteString("<tr>")
		for _, g := range groups(t.Columns) {
			if group := t.Columns[g.start].Group; group == "" {
				w.WriteString("<td></td>")
			} else {
				fmt.Fprintf(w, `<th scope="colgroup" colspan="%d">%s</th>`, g.end-g.start, htmlText(group))
			}
		}
		w.WriteString("</tr>\n")
	}
	w.WriteString("<tr>")
	aligns, classes := make([]alignment, len(t.Columns)), make([]string, len(t.Columns))
	for c, column := range t.Columns {
		aligns[c] = t.align(c)
		if aligns[c].right {
			classes[c] = "number right"
		} else if column.Numeric {
			classes[c] = "number"
		}
		fmt.Fprintf(w, `<th scope="col"%s><button type="button">%s</button></th>`, class(classes[c]), htmlText(column.Title))
	}
	w.WriteString("</tr>\n</thead>\n<tbody>\n")
	for _, row := range t.Rows {
		switch {
		case row.Sub:
			w.WriteString(`<tr class="sub">`)
		case row.Rule:
			w.WriteString(`<tr class="rule">`)
		default:
			w.WriteString("<tr>")
		}
		for c, cell := range row.Cells {
			names := classes[c] + " " + string(cell.Tone)
			if !t.Columns[c].Numeric && len(cell.Text) > 30 {
				names += " long"
			}
			fmt.Fprintf(w, "<td%s>%s</td>", class(names), htmlCell(cell, aligns[c]))
		}
		w.WriteString("</tr>\n")
	}
	w.WriteString("</tbody>\n</table>\n</div>\n")
	w.notes(t.notes())
}

func class(names string) string {
	names = strings.TrimSpace(names)
	if names == "" {
		return ""
	}
	return ` class="` + names + `"`
}

func htmlCell(cell Cell, a alignment) string {
	text := htmlText(cell.Text)
	if cell.Bold {
		text = "<strong>" + text + "</strong>"
	}
	if cell.Underline {
		text = "<u>" + text + "</u>"
	}
	if cell.Italic {
		text = "<em>" + text + "</em>"
	}
	text += htmlMark(cell.Mark)
	if before, after := a.padding(cell); before+after != "" {
		text = fmt.Sprintf(`<span data-before="%s" data-after="%s">%s</span>`, before, after, text)
	}
	if cell.Detail != "" {
		text += " <small>" + htmlText(cell.Detail) + "</small>"
	}
	return text
}
