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
		if drawing.SVG == nil {
			r.doc.Add(document.Paragraph{Lead: "Figure " + spec.Name + " is not drawn.", Text: strings.Join(drawing.Notes, " ")})
			continue
		}
		r.addFigure(spec.Name, drawing)
	}
	return nil
}

func (r *report) addFigure(name string, drawing figure.Drawing) {
	path := r.figurePaths.Claim("figures", name)
	r.emit(path+".svg", verbatim(drawing.SVG))
	r.emit(path+".pdf", verbatim(drawing.PDF))
	r.doc.Add(document.Figure{Path: path, SVG: drawing.SVG, Caption: drawing.Caption, Notes: drawing.Notes})
}

func verbatim(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}
