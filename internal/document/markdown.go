package document

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
)

// paddedCells is the size up to which the source of a Markdown table is aligned.
// Nobody reads a larger one as source, and aligning it is slow.
const paddedCells = 2000

type markdownWriter struct {
	bytes.Buffer
	markdownEscaper
	numbered        bool
	tables, figures int
	err             error
}

func (w *markdownWriter) finish(to io.Writer) error {
	if w.err != nil {
		return w.err
	}
	_, err := to.Write(bytes.TrimSuffix(w.Bytes(), []byte("\n")))
	return err
}

// Markdown writes the table in GitHub's dialect, with its caption and notes.
func (t *Table) Markdown(w io.Writer) error {
	out := markdownWriter{markdownEscaper: newMarkdownEscaper(t.StrictMarkdown)}
	t.markdown(&out)
	return out.finish(w)
}

// Markdown writes the document in GitHub's dialect.
func (d *Document) Markdown(w io.Writer) error {
	out := markdownWriter{markdownEscaper: newMarkdownEscaper(d.StrictMarkdown), numbered: true}
	fmt.Fprintf(&out, "# %s\n\n", out.text(d.Title))
	for _, block := range d.Blocks {
		block.markdown(&out)
	}
	return out.finish(w)
}

func (h Heading) markdown(w *markdownWriter) { fmt.Fprintf(w, "## %s\n\n", w.text(string(h))) }

func (p Paragraph) markdown(w *markdownWriter) { w.WriteString(w.paragraph(p) + "\n\n") }

func (w *markdownWriter) paragraph(p Paragraph) string {
	line := w.line(p.Text)
	if p.Lead != "" {
		line = "**" + w.text(p.Lead) + "** " + line
	}
	// Not every viewer keeps tags inside a code span as text.
	if code := OneLine(p.Code); strings.ContainsAny(code, "`<") {
		line += " " + w.text(code)
	} else if code != "" {
		line += " `" + code + "`"
	}
	return strings.TrimSpace(line)
}

func (l List) markdown(w *markdownWriter) {
	for _, item := range l {
		w.WriteString("- " + w.paragraph(item) + "\n")
		for _, sub := range item.sublist() {
			w.WriteString("  - " + w.paragraph(sub) + "\n")
		}
	}
	w.WriteByte('\n')
}

func (r References) markdown(w *markdownWriter) {
	referencesHeading.markdown(w)
	for i, c := range r {
		before, venue, after := reference(c)
		if venue != "" {
			venue = " *" + w.text(venue) + "*"
		}
		fmt.Fprintf(w, "%d. %s%s%s\n", i+1, w.line(before), venue, w.replacer.Replace(OneLine(after)))
	}
	w.WriteByte('\n')
}

func (t *Table) markdown(w *markdownWriter) {
	w.tables++
	if w.numbered {
		Paragraph{Lead: fmt.Sprintf("Table %d.", w.tables), Text: t.Caption}.markdown(w)
	} else if t.Caption != "" {
		Paragraph{Lead: t.Caption}.markdown(w)
	}
	records := t.texts(w.cell)
	if len(t.Rows)*len(t.Columns) <= paddedCells {
		w.err = cmp.Or(w.err, t.grid(&w.Buffer, records, tablewriter.WithRenderer(renderer.NewMarkdown())))
	} else {
		for i, record := range records {
			w.WriteString("| " + strings.Join(record, " | ") + " |\n")
			if i == 0 {
				w.WriteString(strings.Repeat("|:--", len(record)) + "|\n")
			}
		}
	}
	w.WriteByte('\n')
	w.notes(t.notes())
}

func (w *markdownWriter) notes(notes []note) {
	for _, note := range notes {
		Paragraph{Text: note.plain()}.markdown(w)
	}
}

func (w *markdownWriter) cell(c Cell) string {
	text := w.text(c.Text)
	if text != "" && c.Bold {
		text = "**" + text + "**"
	}
	if text != "" && c.Underline {
		text = "<ins>" + text + "</ins>" // GitHub drops <u>.
	}
	if text != "" && c.Italic {
		text = "*" + text + "*"
	}
	return Cell{Text: text, Mark: c.Mark, Detail: w.text(c.Detail)}.plain()
}

var (
	markdownEscapes = []string{`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "|", `\|`, "#", `\#`, "~", `\~`,
		"$", `\$`, "&", "&amp;", "<", "&lt;", ">", "&gt;",
		// Brackets alone, as in an interval, are not a link.
		"](", `\]\(`, "][", `\]\[`, "]:", `\]:`, "[^", `\[^`, "[ ]", `\[ ]`, "[x]", `\[x]`}
	listMarker = regexp.MustCompile(`^(\d*)([-+]|[.)](?: |$))`)
)

// markdownEscaper turns plain text into Markdown.
type markdownEscaper struct{ replacer *strings.Replacer }

// newMarkdownEscaper leaves a "<" as it is where no tag can begin, as in
// "<0.001", so that the source reads as text too. A strict one does not.
func newMarkdownEscaper(strict bool) markdownEscaper {
	var kept []string
	if !strict {
		for _, next := range "0123456789 =" {
			kept = append(kept, "<"+string(next), "<"+string(next))
		}
	}
	return markdownEscaper{strings.NewReplacer(append(kept, markdownEscapes...)...)}
}

// text escapes a text for use within a line.
func (e markdownEscaper) text(s string) string {
	return e.replacer.Replace(strings.TrimSpace(OneLine(s)))
}

// line escapes a text that may begin a line.
func (e markdownEscaper) line(s string) string {
	return listMarker.ReplaceAllString(e.text(s), `$1\$2`)
}
