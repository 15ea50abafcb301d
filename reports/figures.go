package reports

import (
	"fmt"
	"io"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/reports/internal/figure"
)

func (r *report) addFigures() error {
	if len(r.m.Figures) > 0 {
		r.doc.Add(document.Heading("Figures"))
	}
	for _, spec := range r.m.Figures {
		drawing, err := figure.Draw(r.Summary, spec)
		if err != nil {
			return fmt.Errorf("figure %s: %w", spec.Name, err)
		}
		r.addFigure(spec.Name, drawing)
	}
	return nil
}

// addFigure gives even a figure that is not drawn its fragment, so that a paper
// which has it still compiles.
func (r *report) addFigure(name string, drawing figure.Drawing) {
	f := document.Figure{
		Path: r.figurePaths.Claim("figures", name), SVG: drawing.SVG, Width: drawing.Width, Points: drawing.Points,
		Caption: drawing.Caption, CaptionLaTeX: drawing.CaptionLaTeX, Explanation: drawing.Explanation, Notes: drawing.Notes,
	}
	r.emit(f.Path+".tex", f.LaTeX)
	if drawing.SVG == nil {
		r.doc.Add(document.Paragraph{Lead: "Figure " + name + " is not drawn.", Text: strings.Join(drawing.Notes, " ")})
		return
	}
	r.emit(f.Path+".svg", verbatim(drawing.SVG))
	r.emit(f.Path+".pdf", verbatim(drawing.PDF))
	r.doc.Add(f)
}

func verbatim(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}
