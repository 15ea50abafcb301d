package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

func rgb(x uint32) color.Color {
	return color.RGBA{R: uint8(x >> 16), G: uint8(x >> 8), B: uint8(x), A: 255}
}

var (
	black = rgb(0x000000)
	white = rgb(0xFFFFFF)
	pale  = rgb(0xE2E2E2)
	grey  = rgb(0x999999)

	skyBlue    = rgb(0x56B4E9)
	blue       = rgb(0x0072B2)
	yellow     = rgb(0xF0E442)
	vermillion = rgb(0xD55E00)

	// palette is that of Okabe and Ito, with grey for their black.
	palette = [...]color.Color{blue, rgb(0xE69F00), rgb(0x009E73), vermillion, skyBlue, rgb(0xCC79A7), yellow, grey}

	thin     = pen{stroke: black, width: 0.6}
	gridline = pen{stroke: pale, width: 0.4}
)

// style numbers the look of a series. Colours repeat after a round of the
// palette, each round with another hatching or other markers.
type style int

const maxStyles = 4 * len(palette)

func (s style) colour() color.Color { return palette[int(s)%len(palette)] }
func (s style) round() int          { return int(s) / len(palette) }

// ink is the colour for lines, which cannot be seen in yellow.
func (s style) ink() color.Color {
	if s.colour() == yellow {
		return black
	}
	return s.colour()
}

// contrast returns the colour of what is drawn on top of the style's colour.
func (s style) contrast() color.Color {
	if r, g, b := channels(s.colour()); 3*r+6*g+b < 1280 {
		return white
	}
	return black
}

// styles gives each of the shown series a style. While the palette has a colour
// for all series of the experiment, each keeps its own in every figure.
func styles(shown, all []string) []style {
	if len(all) > len(palette) {
		all = shown
	}
	return each(shown, func(name string) style { return style(slices.Index(all, name)) })
}

// bar fills a rectangle in a style.
func (p *page) bar(s style, r vg.Rectangle) {
	p.path(pen{fill: s.colour()}, r.Path())
	var hatching vg.Path
	size := r.Size()
	for offset := -size.X; offset < size.Y; offset += 4 {
		// The part inside r of the line y = x + offset, and its mirror image.
		from, to := max(0, -offset), min(size.X, size.Y-offset)
		if s.round()&1 != 0 {
			hatching = append(hatching, polyline(r.Min.Add(xy(from, from+offset)), r.Min.Add(xy(to, to+offset)))...)
		}
		if s.round()&2 != 0 {
			hatching = append(hatching, polyline(r.Min.Add(xy(size.X-from, from+offset)), r.Min.Add(xy(size.X-to, to+offset)))...)
		}
	}
	p.path(pen{stroke: s.contrast(), width: 0.6}, hatching)
	p.path(pen{stroke: black, width: 0.3}, r.Path())
}

// marker is a regular polygon, or a circle if it has no corners.
type marker struct {
	corners int
	turn    float64 // from a corner at the top, in turns
	scale   vg.Length
}

var (
	disc    = marker{0, 0, 1}
	diamond = marker{4, 0, 1.25}
	// There are seven markers to eight colours, so that no pair repeats.
	markers = [...]marker{disc, {4, 0.125, 1.25}, diamond, {3, 0, 1.35}, {3, 0.5, 1.35}, {3, 0.25, 1.35}, {3, 0.75, 1.35}}
)

// polar returns the point at some turns anticlockwise from the top of a circle.
func polar(centre vg.Point, radius vg.Length, turns float64) vg.Point {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return centre.Add(xy(-radius*vg.Length(sin), radius*vg.Length(cos)))
}

func (p *page) mark(m marker, with pen, at vg.Point, radius vg.Length) {
	if m.corners == 0 {
		p.circle(with, at, radius)
		return
	}
	points := make([]vg.Point, m.corners)
	for i := range points {
		points[i] = polar(at, radius*m.scale, m.turn+float64(i)/float64(m.corners))
	}
	p.polygon(with, points...)
}

// cross marks the place of a missing value.
func (p *page) cross(colour color.Color, at vg.Point, radius vg.Length) {
	rising, falling := xy(radius, radius), xy(radius, -radius)
	p.path(pen{stroke: colour, width: 0.8}, append(polyline(at.Sub(rising), at.Add(rising)), polyline(at.Sub(falling), at.Add(falling))...))
}

func (d *drawer) missingKey() key {
	return key{pick(d.logValues(), "no value above 0", "no value"), func(r vg.Rectangle) { d.cross(black, middle(r), 2) }}
}

// errorBar draws a vertical range with caps, unless it has no length.
func (p *page) errorBar(with pen, x, low, high, halfCap vg.Length) {
	if high > low {
		p.path(with, slices.Concat(polyline(xy(x, low), xy(x, high)),
			polyline(xy(x-halfCap, low), xy(x+halfCap, low)), polyline(xy(x-halfCap, high), xy(x+halfCap, high))))
	}
}
