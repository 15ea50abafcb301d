package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	margin = 2
	gutter = 10 // between panels
)

// page collects the shapes and labels of a figure, from the top down. The top
// edge is at y = 0, so all that is drawn has a negative y. Labels lie over shapes.
type page struct {
	size
	shapes []shape
	labels []label
	used   vg.Length
	notes  []string
	// cut says that a name was shortened or a part left out, for lack of room.
	cut bool
}

// pen says how a path is painted. A nil colour leaves that part out.
type pen struct {
	fill, stroke color.Color
	width        vg.Length
	dashes       []vg.Length
}

// shape is a path of straight lines or, if it has a radius, a circle.
type shape struct {
	pen
	path   vg.Path
	centre vg.Point
	radius vg.Length
}

// label is one line of clean text. Its point is on the baseline.
type label struct {
	text    string
	at      vg.Point
	size    vg.Length
	align   text.XAlignment
	upwards bool
	colour  color.Color
}

// start returns where the baseline begins in the PDF.
func (l label) start() vg.Point {
	shift := vg.Length(l.align) * measure(l.text, l.size)
	if l.upwards {
		return l.at.Add(xy(0, shift))
	}
	return l.at.Add(xy(shift, 0))
}

// bounds returns the rectangle that the label covers.
func (l label) bounds() vg.Rectangle {
	at, width := l.start(), measure(l.text, l.size)
	if l.upwards {
		return box(at.X-l.size*0.75, at.Y, at.X+l.size*0.2, at.Y+width)
	}
	return box(at.X, at.Y-l.size*0.2, at.X+width, at.Y+l.size*0.75)
}

func xy(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func box(x0, y0, x1, y1 vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: xy(min(x0, x1), min(y0, y1)), Max: xy(max(x0, x1), max(y0, y1))}
}

func middle(r vg.Rectangle) vg.Point { return r.Min.Add(r.Max).Scale(0.5) }

func (p *page) height() vg.Length { return vg.Length(math.Ceil(float64(p.used))) + 2*margin }

// room returns the height that is still free.
func (p *page) room() vg.Length { return p.maxHeight - p.height() - 1 }

// take returns the next strip of the page.
func (p *page) take(height vg.Length) vg.Rectangle {
	top := -margin - p.used
	p.used += height
	return box(margin, top-height, margin+p.inner(), top)
}

// column returns the i-th of count equal parts of a strip.
func column(strip vg.Rectangle, i, count int) vg.Rectangle {
	width := columnWidth(strip.Size().X, count)
	left := strip.Min.X + vg.Length(i)*(width+gutter)
	return box(left, strip.Min.Y, left+width, strip.Max.Y)
}

func columnWidth(total vg.Length, count int) vg.Length {
	return (total+gutter)/vg.Length(count) - gutter
}

// across returns how many panels of a least width stand side by side. That is
// three at most, and four panels make a square.
func across(panels int, total, least vg.Length) int {
	return max(1, min(panels, pick(panels == 4, 2, 3), int((total+gutter)/(least+gutter))))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (p *page) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.notes, note) {
		p.notes = append(p.notes, note)
	}
}

// abandon drops what is drawn, and says why.
func (p *page) abandon(format string, args ...any) {
	*p = page{size: p.size, notes: p.notes, cut: p.cut}
	p.note("The figure is not drawn: "+format+".", args...)
}

func polyline(points ...vg.Point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0])
	for _, point := range points[1:] {
		path.Line(point)
	}
	return path
}

func (p *page) path(with pen, path vg.Path) {
	if len(path) > 1 {
		p.shapes = append(p.shapes, shape{pen: with, path: path})
	}
}

func (p *page) line(with pen, points ...vg.Point) { p.path(with, polyline(points...)) }

func (p *page) polygon(with pen, points ...vg.Point) {
	path := polyline(points...)
	path.Close()
	p.path(with, path)
}

func (p *page) circle(with pen, centre vg.Point, radius vg.Length) {
	p.shapes = append(p.shapes, shape{pen: with, centre: centre, radius: radius})
}

// write sets a line of clean text, centred on the height of a point.
func (p *page) write(line string, size vg.Length, at vg.Point, align text.XAlignment, colour color.Color) {
	if settable(line) != line {
		p.note("The PDF shows a character that its font cannot set as its code point, in the form [U+…]; the SVG has the character itself.")
	}
	at.Y -= size * (ascent - descent) / 2
	p.labels = append(p.labels, label{text: line, at: at, size: size, align: align, colour: colour})
}

// block sets lines of clean text, centred on the height of a point.
func (p *page) block(lines []string, size vg.Length, at vg.Point, align text.XAlignment) {
	for i, line := range lines {
		rise := (vg.Length(len(lines)-1)/2 - vg.Length(i)) * size * leading
		p.write(line, size, at.Add(xy(0, rise)), align, black)
	}
}

// hang sets centred lines of clean text below a point.
func (p *page) hang(lines []string, size vg.Length, at vg.Point) {
	p.block(lines, size, at.Sub(xy(0, vg.Length(len(lines))*size*leading/2)), text.XCenter)
}

// key is an entry of a legend. Its sample fills a rectangle.
type key struct {
	name   string
	sample func(vg.Rectangle)
}

// legend sets the keys in a strip of their own: in one row if they fit, and
// otherwise in columns.
func (p *page) legend(keys []key) {
	const sampleWidth, space, apart = 16, 4, 12
	names, widths := make([]string, len(keys)), make([]vg.Length, len(keys))
	var total vg.Length
	for i, k := range keys {
		names[i] = k.name
		widths[i] = sampleWidth + space + widest(names[i:i+1], textSize) + apart
		total += widths[i]
	}
	columns := len(keys)
	if total-apart > p.inner() {
		width := min(slices.Max(widths), (p.inner()+apart)/pick[vg.Length](p.narrow(), 1, 2))
		columns = ceilDiv(len(keys), ceilDiv(len(keys), int((p.inner()+apart)/width+1e-6)))
		widths, total = slices.Repeat([]vg.Length{width}, len(keys)), width*vg.Length(columns)
	}
	for first := 0; first < len(keys); first += columns {
		end := min(first+columns, len(keys))
		blocks, height := p.fitAll(names[first:end], textSize, slices.Max(widths)-sampleWidth-space-apart, 2)
		at := middle(p.take(height + 2.5)).Sub(xy((total-apart)/2, 0))
		for i, k := range keys[first:end] {
			k.sample(box(at.X, at.Y-3.5, at.X+sampleWidth, at.Y+3.5))
			p.block(blocks[i], textSize, at.Add(xy(sampleWidth+space, 0)), text.XLeft)
			at.X += widths[i]
		}
	}
	p.take(5)
}

// rowsThatFit returns how many rows of panels the page still holds, and notes
// the panels that are left out. If it holds none, the figure is abandoned.
func (p *page) rowsThatFit(panels, columns int, rowHeight, reserve vg.Length) int {
	rows := max(0, min(ceilDiv(panels, columns), int((p.room()-reserve)/rowHeight+1e-6)))
	p.cut = p.cut || rows*columns < panels
	advice := narrowAdvice + pick(p.narrow(), ", or give it more width", "")
	if rows == 0 {
		p.abandon("it does not fit a page; %s", advice)
	} else if rows*columns < panels {
		p.note("Only the first %d of %d panels fit a page; %s.", rows*columns, panels, advice)
	}
	return rows
}

const narrowAdvice = "select fewer entries with the figure's datasets and algorithms"
