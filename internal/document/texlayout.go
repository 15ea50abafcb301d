package document

import (
	"fmt"
	"slices"
)

// TeX cannot split a wide table, so the layout is worked out here, from the
// widths of Computer Modern. Lengths are in points.

// widestWord is the width beyond which a word, or a number with its detail, is broken.
const widestWord = 110

// texType is a size of type, and the gap between columns that goes with it.
type texType struct {
	size, gap float64
	// factor is how much wider Computer Modern is at this size than cmr10 scaled down.
	factor float64
}

// The types, from the largest to the smallest.
var (
	usualTypes   = []texType{{size: 9, gap: 8, factor: 1.04}, {size: 8, gap: 8, factor: 1.075}}
	tightTypes   = []texType{{size: 8, gap: 4, factor: 1.075}, {size: 7, gap: 4, factor: 1.16}}
	tightestType = texType{size: 6, gap: 3, factor: 1.24}
)

// commands returns the LaTeX that selects the type.
func (t texType) commands() string {
	return fmt.Sprintf(`\fontsize{%v}{%v}\selectfont\setlength{\tabcolsep}{%vpt}`, t.size, t.size+2, t.gap/2)
}

// texLayout is a table at one type size.
type texLayout struct {
	table *Table
	texType
	// roman, italic and bold measure a text. They err on the wide side.
	roman, italic, bold measure
	aligns              []alignment
	// A column can be set at its least width, and needs no line break at its natural one.
	least, natural []float64
	// shrunk says that the table must be scaled down if the line is as narrow as it may be.
	shrunk bool
}

// texBlock is the stub and some other columns of a table, which fit the page together.
type texBlock struct {
	columns []int
	widths  []float64
}

// layOut takes the largest type that needs no more blocks than a smaller one.
func layOut(t *Table, p page) (best *texLayout, fewest []texBlock) {
	types := usualTypes
	if p.fitted || t.Tight {
		types = slices.Concat(usualTypes, tightTypes)
	}
	for _, typ := range types {
		layout := newTexLayout(t, typ, p.width)
		blocks := layout.blocks(p.width)
		if best == nil || len(blocks) < len(fewest) {
			best, fewest = layout, blocks
		}
		if len(fewest) == 1 {
			break
		}
	}
	// The smallest type, and then shrinking, are worth it only for a single block.
	for _, scale := range []float64{1, leastScale} {
		if t.Tight && len(fewest) > 1 {
			layout := newTexLayout(t, tightestType, p.width)
			if blocks := layout.blocks(p.width / scale); len(blocks) == 1 {
				best, fewest, layout.shrunk = layout, blocks, scale < 1
			}
		}
	}
	return best, fewest
}

// leastScale is how far a table may be shrunk to fit the line.
const leastScale = 0.87

// fitsIn reports whether the blocks, with their lines broken as they are, fit
// the width when they are set in a larger type.
func (l *texLayout) fitsIn(larger texType, blocks []texBlock, width float64) bool {
	scale := larger.size * larger.factor / (l.size * l.factor)
	gap := max(larger.gap, l.gap*scale)
	for _, b := range blocks {
		total := -gap
		for _, column := range b.widths {
			total += column*scale + gap
		}
		if total > width {
			return false
		}
	}
	return true
}

// newTexLayout measures the columns.
func newTexLayout(t *Table, typ texType, width float64) *texLayout {
	face := func(wider float64) measure {
		return func(s string) float64 { return texWidth(s) * typ.size * typ.factor * wider }
	}
	l := &texLayout{table: t, texType: typ, roman: face(1), italic: face(1.1), bold: face(1.17)}
	for c, column := range t.Columns {
		l.aligns = append(l.aligns, t.align(c))
		title := texPlain(column.Title)
		natural := l.roman(title)
		least := max(l.roman.longestWord(title), natural/2.5)
		for _, row := range t.Rows {
			whole := l.cellWidth(row, c)
			natural = max(natural, whole)
			if column.Numeric || c < t.Stub {
				least = max(least, whole)
			} else {
				cell := l.cell(row, c)
				least = max(least, l.face(cell).longestWord(cell.Text+cell.Mark+" "+cell.Detail), whole/3, min(whole, 50))
			}
		}
		limit := float64(widestWord)
		if c < t.Stub {
			limit = min(0.3*width, 0.5*width/float64(t.Stub))
		}
		l.least = append(l.least, min(least, limit))
		l.natural = append(l.natural, natural)
	}
	for _, g := range groups(t.Columns) {
		group := texPlain(t.Columns[g.start].Group)
		l.widen(l.least[g.start:g.end], min(max(l.roman.longestWord(group), l.roman(group)/2.5), widestWord))
		l.widen(l.natural[g.start:g.end], l.roman(group))
	}
	return l
}

// widen stretches columns evenly until they span the given width.
func (t texType) widen(widths []float64, width float64) {
	lack := max(0, width-t.spanned(widths))
	for c := range widths {
		widths[c] += lack / float64(len(widths))
	}
}

// spanned returns the width of neighbouring columns with the gaps between them.
func (t texType) spanned(widths []float64) float64 {
	total := t.gap * float64(len(widths)-1)
	for _, width := range widths {
		total += width
	}
	return total
}

func (l *texLayout) face(cell Cell) measure {
	switch {
	case cell.Bold:
		return l.bold
	case cell.Italic:
		return l.italic
	}
	return l.roman
}

// cellWidth returns the width of a cell on one line.
func (l *texLayout) cellWidth(row Row, c int) float64 {
	cell := l.cell(row, c)
	before, after := l.aligns[c].padding(row.Cells[c])
	width := l.face(cell)(cell.Text) + l.roman(before+after+cell.Mark)
	if cell.Detail != "" {
		width += l.roman(cell.space() + cell.Detail)
	}
	if row.Sub && c == 0 {
		width += l.size * 1.1 // the indent
	}
	return width
}

// blocks splits the columns into as few blocks as fit, of about equal width. It
// keeps a group together if it can.
func (l *texLayout) blocks(width float64) []texBlock {
	stub := l.table.Stub
	room := width - l.spanned(l.least[:stub]) - l.gap
	var units []span
	for _, g := range groups(l.table.Columns[stub:]) {
		g = span{g.start + stub, g.end + stub}
		if l.spanned(l.least[g.start:g.end]) <= room {
			units = append(units, g)
			continue
		}
		for c := g.start; c < g.end; c++ {
			units = append(units, span{c, c + 1})
		}
	}
	pack := func(room float64) []span {
		packed := []span{{stub, stub}}
		for _, unit := range units {
			if last := &packed[len(packed)-1]; last.start == last.end || l.spanned(l.least[last.start:unit.end]) <= room {
				last.end = unit.end
			} else {
				packed = append(packed, unit)
			}
		}
		return packed
	}
	packed := pack(room)
	for ; len(packed) > 1 && room > 0 && len(pack(room)) == len(packed); room -= 10 {
		packed = pack(room)
	}

	var blocks []texBlock
	for _, p := range packed {
		var b texBlock
		for _, s := range []span{{0, stub}, p} {
			for c := s.start; c < s.end; c++ {
				b.columns = append(b.columns, c)
			}
		}
		b.widths = share(slices.Concat(l.least[:stub], l.least[p.start:p.end]),
			slices.Concat(l.natural[:stub], l.natural[p.start:p.end]), width-l.gap*float64(len(b.columns)-1))
		blocks = append(blocks, b)
	}
	return blocks
}
