package document

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"
)

// Figure is a drawing. Markdown and LaTeX refer to the files Path.svg and
// Path.pdf; HTML embeds SVG.
type Figure struct {
	Path string
	// SVG is nil if the figure could not be drawn. It can then only be a fragment.
	SVG []byte
	// Explanation follows the caption. CaptionLaTeX, if given, takes the place of
	// Caption in LaTeX, and is the only field that is not escaped.
	Caption, CaptionLaTeX, Explanation string
	Notes                              []string
	// Width is the room that the figure takes in a paper, and Points its own width.
	Width  Width
	Points float64
}

// Points returns the width in the points of TeX.
func (w Width) Points() float64 { return w.page().width }

func (f Figure) fullCaption() string { return strings.TrimSpace(f.Caption + " " + f.Explanation) }

func (f Figure) markdown(w *markdownWriter) {
	w.figures++
	address := url.URL{Path: f.Path + ".svg"}
	fmt.Fprintf(w, "![Figure %d](%s)\n\n", w.figures, address.EscapedPath())
	Paragraph{Lead: fmt.Sprintf("Figure %d.", w.figures), Text: f.fullCaption()}.markdown(w)
	w.notes(unmarked(f.Notes))
}

func (f Figure) html(w *htmlWriter) {
	w.figures++
	style := ""
	if f.Width != "" {
		// The style sheet enlarges a figure of the usual width about as much.
		style = fmt.Sprintf(` style="width:min(100%%,%.0frem)"`, f.Points/10)
	}
	fmt.Fprintf(w, "<figure>\n<img alt=\"%s\"%s src=\"data:image/svg+xml;base64,%s\">\n<figcaption><strong>Figure %d.</strong> %[1]s</figcaption>\n</figure>\n",
		htmlText(f.fullCaption()), style, base64.StdEncoding.EncodeToString(f.SVG), w.figures)
	w.notes(unmarked(f.Notes))
}

func (f Figure) latex(w *latexWriter) {
	float, placement := "figure", ""
	if w.twoColumns {
		w.figures++
		fmt.Fprintf(w, "See Figure~%d.\n", w.figures)
		float, placement = f.float()
	}
	fmt.Fprintf(w, "\\begin{%s}%s\n\\centering\n", float, placement)
	if f.pathIsSafe() {
		fmt.Fprintf(w, "\\includedrawing{%s.pdf}\n", f.Path)
	}
	fmt.Fprintf(w, "\\caption{%s}\n", f.latexCaption(w))
	w.notes(unmarked(f.Notes))
	fmt.Fprintf(w, "\\end{%s}\n\n", float)
}

func (f Figure) float() (environment, placement string) {
	if f.Width.page().spanning {
		return "figure*", "[tp]"
	}
	return "figure", "[htbp]"
}

// pathIsSafe reports whether LaTeX can read the path, which cannot be escaped.
func (f Figure) pathIsSafe() bool { return !strings.ContainsAny(f.Path, "\\{}%#$&^~\"|\r\n") }

func (f Figure) latexCaption(w *latexWriter) string {
	own := strings.TrimSpace(f.CaptionLaTeX)
	if own == "" {
		return w.prose(f.fullCaption())
	}
	if end := strings.TrimRight(own, "}$"); f.Explanation != "" && end == strings.TrimRight(end, ".?!") {
		own += "."
	}
	// The new line ends any comment.
	return own + "\n" + w.prose(f.Explanation)
}

// figureComment is in each fragment of a figure, in every release.
const figureComment = "% A figure of commbench."

// IsOwnFigure reports whether [Figure.LaTeX] wrote a file.
func IsOwnFigure(content []byte) bool { return bytes.Contains(content, []byte(figureComment)) }

// includeBeside includes a PDF from the folder of the file that LaTeX is reading,
// at its own size unless the class has less room.
const includeBeside = `%% LaTeX finds the PDF beside this file. A LaTeX from before October 2020 needs that folder in \graphicspath.
\edef\drawingfile{\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi\fi %s.pdf}%%
\includegraphics[width=\ifdim\linewidth<%.2[2]fpt\linewidth\else%.2[2]fpt\fi,height=0.75\textheight,keepaspectratio]{\drawingfile}
`

// LaTeX writes the figure as a fragment for \input, which belongs beside its PDF.
// Its first line names the package that it needs.
func (f Figure) LaTeX(w io.Writer) error {
	var out latexWriter
	name := path.Base(f.Path)
	float, placement := f.float()
	fmt.Fprintf(&out, "%% Needs \\usepackage{graphicx}.\n%s\n\\begin{%s}%s\n\\centering\n", figureComment, float, placement)
	if f.SVG != nil && f.pathIsSafe() {
		fmt.Fprintf(&out, includeBeside, name, f.Points)
	} else {
		out.WriteString("\\fbox{This figure is not drawn.}\n")
	}
	fmt.Fprintf(&out, "\\caption{%s}\\label{fig:%s}\n\\smallskip\n", f.latexCaption(&out), identifier(name))
	out.notes(unmarked(f.Notes))
	if out.standIns {
		out.notes(unmarked([]string{standInNote}))
	}
	fmt.Fprintf(&out, "\\end{%s}\n", float)
	_, err := out.WriteTo(w)
	return err
}
