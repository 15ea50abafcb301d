package document

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"strings"
)

// Figure is a drawing. Markdown and LaTeX refer to the files Path.svg and
// Path.pdf; HTML embeds SVG.
type Figure struct {
	Path    string
	SVG     []byte
	Caption string
	Notes   []string
}

func (f Figure) markdown(w *markdownWriter) {
	w.figures++
	address := url.URL{Path: f.Path + ".svg"}
	fmt.Fprintf(w, "![Figure %d](%s)\n\n", w.figures, address.EscapedPath())
	Paragraph{Lead: fmt.Sprintf("Figure %d.", w.figures), Text: f.Caption}.markdown(w)
	w.notes(unmarked(f.Notes))
}

func (f Figure) html(w *htmlWriter) {
	w.figures++
	fmt.Fprintf(w, "<figure>\n<img alt=\"%s\" src=\"data:image/svg+xml;base64,%s\">\n<figcaption><strong>Figure %d.</strong> %[1]s</figcaption>\n</figure>\n",
		htmlText(f.Caption), base64.StdEncoding.EncodeToString(f.SVG), w.figures)
	w.notes(unmarked(f.Notes))
}

func (f Figure) latex(w *latexWriter) {
	w.WriteString("\\begin{figure}\n\\centering\n")
	// A path is not text and cannot be escaped.
	if !strings.ContainsAny(f.Path, "\\{}%#$&^~\"|\r\n") {
		fmt.Fprintf(w, "\\includedrawing{%s.pdf}\n", f.Path)
	}
	fmt.Fprintf(w, "\\caption{%s}\n", w.prose(f.Caption))
	w.notes(unmarked(f.Notes))
	w.WriteString("\\end{figure}\n\n")
}
