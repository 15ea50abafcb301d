package document

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

// page is the room that a table has, in points.
type page struct {
	width float64
	// A block higher than blockHeight breaks across pages. Lower ones are stacked up to height.
	blockHeight, height float64
	// opening follows \begin{table}.
	opening string
	// spanning makes the float a table*, which spans both columns of a page that has two.
	spanning bool
	// fitted says that the author chose the width. The table then fills it, is
	// set tighter before it is split, and does without longtable, which fails
	// on a page of two columns.
	fitted bool
}

// Width is the room that a table has in a paper. The zero value is the text of
// a page with one column.
type Width string

// The widths. Each is that of the article class, which is narrower than IEEEtran.
const (
	OneColumn  Width = "column"      // a column of a page that has two
	AnyPage    Width = "page"        // the text of a page, whether it has one column or two
	TwoColumns Width = "two-columns" // the text of a page that has two columns
	// Fitting is OneColumn if the table fits that with ease, and otherwise TwoColumns.
	Fitting Width = "fitting"
)

// twoColumnsWidth is the width of the text of article with the option twocolumn.
const twoColumnsWidth = 469

// page returns the room of the table at a width.
func (t *Table) page(width Width) page {
	if width != Fitting {
		return width.page()
	}
	// Text may wrap a little, but the type must stay readable.
	column := OneColumn.page()
	if l, blocks := layOut(t, column); len(blocks) == 1 && l.size >= 8 && l.spanned(l.natural) <= 1.3*column.width {
		return column
	}
	return TwoColumns.page()
}

func (w Width) page() page {
	p := fragmentPage
	switch w {
	case OneColumn:
		p.width, p.fitted = 229.5, true
	case TwoColumns:
		p.width = twoColumnsWidth
		fallthrough
	case AnyPage:
		p.fitted, p.spanning, p.opening = true, true, "[tp]\n\\centering"
	}
	return p
}

var (
	// A fragment fits the article class at its narrowest.
	fragmentPage = page{width: 345, blockHeight: 520, height: 520, opening: "[htbp]\n\\centering"}
	// Tables do not float in a document, so those over half a page may break,
	// and leave no large gap.
	documentPage = page{width: 483, blockHeight: 380, height: 640, opening: "\n\\raggedright"}
)

type latexWriter struct {
	bytes.Buffer
	texEscaper
	page                page
	twoColumns          bool // the document has two columns
	tables, figures     int  // those so far, in such a document
	longtable, graphicx bool // some table needed the package
}

// LaTeX writes the table as a fragment for \input. Its first line names the
// packages that it needs: booktabs, longtable if it is longer than a page, and
// graphicx if it is shrunk.
// A table that is too wide for its [Width] is split into blocks of columns.
func (t *Table) LaTeX(w io.Writer) error {
	out := latexWriter{page: t.page(t.Width)}
	t.latex(&out)
	packages := "booktabs"
	if out.longtable {
		packages += ",longtable"
	}
	if out.graphicx {
		packages += ",graphicx"
	}
	_, err := fmt.Fprintf(w, "%% Needs \\usepackage{%s}. Fits a text width of %vpt.\n%s", packages, out.page.width, bytes.TrimSuffix(out.Bytes(), []byte("\n")))
	return err
}

const preamble = `% Compile with pdflatex. The figures are read from figures/.
\documentclass[10pt,a4paper]{article}
\usepackage[margin=20mm]{geometry}
\usepackage{booktabs,longtable,graphicx}
\usepackage[font=small,labelfont=bf,labelsep=period,justification=raggedright,singlelinecheck=false,skip=4pt]{caption}
\captionsetup[table]{position=top}
\renewcommand{\labelitemi}{$\bullet$}
\setcounter{secnumdepth}{0}
\setlength{\emergencystretch}{0.5\textwidth}
\frenchspacing
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\setlength{\LTleft}{0pt}
\makeatletter
\renewcommand{\@listi}{\leftmargin=1.5em \topsep=0pt \parsep=0pt \itemsep=3pt}
\let\@listI\@listi
\renewcommand{\@listii}{\leftmargin=1.5em \topsep=2pt \parsep=0pt \itemsep=2pt}
% Tables and figures stay where they are written, and with their section heading.
\newcommand{\inplace}[1]{\par\if@nobreak\else\addvspace{10pt}\fi\minipage{\linewidth}\captionsetup{type=#1}}
\makeatother
` + inPlace + `\newcommand{\keeproom}{\par\penalty-100 \ifdim\dimexpr\pagegoal-\pagetotal\relax<130pt \newpage\fi}
\newsavebox{\drawing}
\newcommand{\includedrawing}[1]{%
  \IfFileExists{#1}{%
    \sbox{\drawing}{\includegraphics{#1}}%
    \includegraphics[width=\ifdim\wd\drawing>\linewidth\linewidth\else\wd\drawing\fi,height=0.75\textheight,keepaspectratio]{#1}%
  }{\fbox{The file of this figure is missing from figures/.}}}

\begin{document}

`

// In two columns, tables and figures float: what spans both must, and may leave
// too little room under it for another.
var twoColumnPreamble = strings.NewReplacer("a4paper]", "a4paper,twocolumn]", inPlace, `\extrafloats{500}
\usepackage{flafter}
\setcounter{dbltopnumber}{4}
\renewcommand{\dbltopfraction}{0.9}
\renewcommand{\dblfloatpagefraction}{0.7}
`)

const inPlace = `\renewenvironment{table}{\inplace{table}}{\endminipage\par\addvspace{10pt}}
\renewenvironment{figure}{\inplace{figure}}{\endminipage\par\addvspace{10pt}}
`

// LaTeX writes the document for one run of pdflatex, with the packages of
// Debian's texlive-latex-recommended.
func (d *Document) LaTeX(w io.Writer) error {
	out := latexWriter{page: documentPage, twoColumns: d.TwoColumns}
	if d.TwoColumns {
		out.WriteString(twoColumnPreamble.Replace(preamble))
	} else {
		out.WriteString(preamble)
	}
	fmt.Fprintf(&out, "{\\raggedright\\LARGE\\bfseries %s\\par}\n\\medskip\n\n", out.prose(d.Title))
	for _, block := range d.Blocks {
		block.latex(&out)
	}
	if out.standIns {
		fmt.Fprintf(&out, "{\\footnotesize %s\\par}\n\n", standInNote)
	}
	out.WriteString("\\end{document}\n")
	_, err := out.WriteTo(w)
	return err
}

func (h Heading) latex(w *latexWriter) {
	fmt.Fprintf(w, "\\keeproom\n\\section{%s}\n\n", w.prose(string(h)))
}

func (p Paragraph) latex(w *latexWriter) { w.WriteString(w.paragraph(p) + "\n\n") }

func (w *latexWriter) paragraph(p Paragraph) string {
	line := w.prose(p.Text)
	if p.Lead != "" {
		line = `\textbf{` + w.prose(p.Lead) + "} " + line
	}
	if p.Code != "" {
		line += ` \texttt{` + w.prose(p.Code) + "}"
	}
	return strings.TrimSpace(line)
}

func (l List) latex(w *latexWriter) {
	if len(l) == 0 {
		return
	}
	w.WriteString("\\begin{itemize}\n")
	for _, item := range l {
		w.WriteString(`\item ` + w.paragraph(item) + "\n")
		item.sublist().latex(w)
	}
	w.WriteString("\\end{itemize}\n\n")
}

func (w *latexWriter) notes(notes []note) {
	if len(notes) == 0 {
		return
	}
	w.WriteString("{\\footnotesize\\raggedright\\setlength{\\parskip}{1pt}%\n")
	for _, note := range notes {
		w.WriteString(strings.TrimSpace(w.mark(note.mark)+" "+w.prose(note.text)) + "\\par\n")
	}
	w.WriteString("}\n")
}

func (r References) latex(w *latexWriter) {
	fmt.Fprintf(w, "\\begin{thebibliography}{%d}\n\\small\\raggedright\\setlength{\\parskip}{2pt}\n", len(r))
	for _, c := range r {
		before, venue, after := reference(c)
		line := w.prose(before)
		if venue != "" {
			line += ` \emph{` + w.prose(venue) + "}"
		}
		if strings.HasPrefix(after, " ") {
			line += " "
		}
		fmt.Fprintf(w, "\\bibitem{%s} %s\n", identifier(c.Key), line+w.prose(after))
	}
	w.WriteString("\\end{thebibliography}\n\n")
}
