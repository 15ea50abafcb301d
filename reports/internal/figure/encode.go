package figure

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/internal/document"
)

// The back ends of gonum/plot do not serve here: its PDF is limited to the
// Windows-1252 characters and carries the time of day, and its SVG keeps
// its layout only in a browser that has the one font that it names.

// svg returns the page as an SVG element, described for screen readers.
func (p *page) svg(description string) []byte {
	var b bytes.Buffer
	width, height := number(p.width), number(p.height())
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s" `+
		`style="max-width:100%%;height:auto" role="img" aria-label="%[3]s" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`+"\n"+
		`<rect width="%[1]s" height="%[2]s" fill="#fff"/>`+"\n", width, height, html.EscapeString(clean(description)))
	for _, s := range p.shapes {
		if s.radius > 0 {
			fmt.Fprintf(&b, `<circle cx="%s" cy="%s" r="%s"`, number(s.centre.X), number(-s.centre.Y), number(s.radius))
		} else {
			b.WriteString(`<path d="`)
			for _, step := range s.path {
				switch step.Type {
				case vg.MoveComp:
					b.WriteString("M" + number(step.Pos.X) + " " + number(-step.Pos.Y))
				case vg.LineComp:
					b.WriteString("L" + number(step.Pos.X) + " " + number(-step.Pos.Y))
				case vg.CloseComp:
					b.WriteByte('Z')
				}
			}
			b.WriteByte('"')
		}
		fmt.Fprintf(&b, ` fill="%s"`, hex(s.fill))
		if s.stroke != nil {
			fmt.Fprintf(&b, ` stroke="%s" stroke-width="%s"`, hex(s.stroke), number(s.width))
		}
		if len(s.dashes) > 0 {
			fmt.Fprintf(&b, ` stroke-dasharray="%s"`, strings.Join(each(s.dashes, number), " "))
		}
		b.WriteString("/>\n")
	}
	anchors := map[text.XAlignment]string{text.XLeft: "start", text.XCenter: "middle", text.XRight: "end"}
	for _, l := range p.labels {
		x, y := number(l.at.X), number(-l.at.Y)
		fmt.Fprintf(&b, `<text x="%s" y="%s" font-size="%s" text-anchor="%s" fill="%s"`, x, y, number(l.size), anchors[l.align], hex(l.colour))
		if l.upwards {
			fmt.Fprintf(&b, ` transform="rotate(-90 %s %s)"`, x, y)
		}
		if settable(l.text) == l.text {
			// Otherwise the wider font that a browser falls back on would be clipped.
			fmt.Fprintf(&b, ` textLength="%s" lengthAdjust="spacingAndGlyphs"`, number(measure(l.text, l.size)))
		}
		fmt.Fprintf(&b, ">%s</text>\n", html.EscapeString(l.text))
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

// number rounds a length to what can be seen, which also hides the last bits, in
// which machines differ.
func number(x vg.Length) string {
	return strconv.FormatFloat(math.Round(float64(x)*100)/100+0, 'f', -1, 64)
}

func channels(c color.Color) (r, g, b int) {
	red, green, blue, _ := c.RGBA()
	return int(red >> 8), int(green >> 8), int(blue >> 8)
}

func hex(c color.Color) string {
	if c == nil {
		return "none"
	}
	r, g, b := channels(c)
	return fmt.Sprintf("#%02x%02x%02x", r, g, b)
}

// pdf returns the page as a PDF, with the glyphs that it uses embedded.
func (p *page) pdf() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.width.Points(), Ht: p.height().Points()}})
	epoch := time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	// fpdf pads the tables of a font in place.
	doc.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for _, s := range p.shapes {
		s.paint(doc)
	}
	doc.SetFont("LiberationSans", "", textSize.Points())
	for _, l := range p.labels {
		start := l.start()
		x, y := start.X.Points(), -start.Y.Points()
		doc.SetFontSize(l.size.Points())
		doc.SetTextColor(channels(l.colour))
		doc.TransformBegin()
		if l.upwards {
			doc.TransformRotate(90, x, y)
		}
		doc.Text(x, y, settable(l.text))
		doc.TransformEnd()
	}
	var b bytes.Buffer
	err := doc.Output(&b)
	return b.Bytes(), err
}

func (s shape) paint(doc *fpdf.Fpdf) {
	var operation string
	if s.fill != nil {
		operation = "F"
		doc.SetFillColor(channels(s.fill))
	}
	if s.stroke != nil {
		operation += "D"
		doc.SetDrawColor(channels(s.stroke))
		doc.SetLineWidth(s.width.Points())
		doc.SetDashPattern(each(s.dashes, vg.Length.Points), 0)
	}
	if s.radius > 0 {
		doc.Circle(s.centre.X.Points(), -s.centre.Y.Points(), s.radius.Points(), operation)
		return
	}
	for _, step := range s.path {
		switch step.Type {
		case vg.MoveComp:
			doc.MoveTo(step.Pos.X.Points(), -step.Pos.Y.Points())
		case vg.LineComp:
			doc.LineTo(step.Pos.X.Points(), -step.Pos.Y.Points())
		case vg.CloseComp:
			doc.ClosePath()
		}
	}
	doc.DrawPath(operation)
}

// IsOwn reports whether some release drew a file: an SVG by its attributes, a
// PDF by the date that keeps it the same on every run, and a fragment by its comment.
func IsOwn(content []byte) bool {
	return bytes.Contains(content, []byte(`style="max-width:100%;height:auto" role="img"`)) ||
		bytes.Contains(content, []byte("/CreationDate (D:19700101000000)")) || document.IsOwnFigure(content)
}
