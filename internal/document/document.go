package document

import "github.com/commbench/commbench/catalog"

// Document is a titled sequence of blocks. Tables and figures are numbered in
// their order, alike in every format.
type Document struct {
	Title  string
	Blocks []Block
	// TwoColumns sets the LaTeX in two columns.
	TwoColumns bool
	// StrictMarkdown escapes every "<", even where no tag can begin.
	StrictMarkdown bool
}

// Block is a [Heading], [Paragraph], [List], [*Table], [Figure] or [References].
type Block interface {
	markdown(w *markdownWriter)
	latex(w *latexWriter)
	html(w *htmlWriter)
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// Heading opens a section.
type Heading string

// Paragraph is printed as its Lead in bold, its Text, and its Code in a
// typewriter face. Any of them may be empty.
type Paragraph struct {
	Lead, Text, Code string
	// Link, a relative address, makes the lead a link in HTML.
	Link string
	// Items are listed under a paragraph of a [List].
	Items []string
}

func (p Paragraph) sublist() List {
	list := make(List, len(p.Items))
	for i, text := range p.Items {
		list[i].Text = text
	}
	return list
}

// List is a list with bullets.
type List []Paragraph

// References is a bibliography.
type References []catalog.Citation
