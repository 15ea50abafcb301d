package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/results"
)

// texPoint is the point of TeX, which is a little less than that of a PDF.
const texPoint = vg.Inch / 72.27

// size is the room that a figure has. Its height is what its content needs.
type size struct {
	place            document.Width
	width, maxHeight vg.Length
}

// inner returns the width within the margins.
func (s size) inner() vg.Length { return s.width - 2*margin }

// narrow reports whether the figure must fit one column of two.
func (s size) narrow() bool { return s.place == document.OneColumn }

// sizeOf returns the size that fills a place in a paper. It leaves a quarter of
// a page of the article class to the caption.
func sizeOf(place document.Width) size {
	return size{place, vg.Length(place.Points()) * texPoint, 412 * texPoint}
}

// sizesFor returns the sizes that a figure may have, from the least.
func sizesFor(m *results.Manifest, width string) []size {
	free := size{width: 16 * vg.Centimeter, maxHeight: 20 * vg.Centimeter}
	switch {
	case width != "":
		return []size{sizeOf(document.Width(width))}
	case m.Columns == 2:
		free.place = document.TwoColumns
		return []size{sizeOf(document.OneColumn), sizeOf(document.TwoColumns), free}
	}
	return []size{free}
}

// firstThatFits composes a figure in the first size that suits it, or else in the last.
func firstThatFits(sizes []size, compose func(size) (*drawer, error)) (*drawer, error) {
	d, err := compose(sizes[0])
	if err != nil || len(sizes) == 1 || d.fits() {
		return d, err
	}
	return firstThatFits(sizes[1:], compose)
}

// fits reports whether the page shows everything, with no label on another. A
// figure that would be a tall strip in a column does better across the page.
func (p *page) fits() bool {
	if p.cut || p.narrow() && p.height() > 1.4*p.width {
		return false
	}
	bounds := each(p.labels, label.bounds)
	for i, r := range bounds {
		if slices.ContainsFunc(bounds[:i], func(other vg.Rectangle) bool { return overlap(r, other) }) {
			return false
		}
	}
	return true
}
