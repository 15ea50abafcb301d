package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// Tile is what the picture of the audit says of one published row.
type Tile struct {
	Cell int // index into Manifest.Cells
	// Verdict chooses the colour, with Matched for a row that reproduces.
	Verdict results.Verdict
	// Word and Detail are the tile's two lines.
	Word, Detail string
}

// tileLooks grow lighter as the evidence for a row grows weaker, so that their
// order survives in grey. The tiles of impossible rows also have a heavy frame.
var tileLooks = map[results.Verdict]struct {
	pen
	ink color.Color
}{
	results.Matched:    {pen{fill: rgb(0x005A8F)}, white},
	results.InRange:    {pen{fill: rgb(0x7CC0EA)}, black},
	results.Differs:    {pen{fill: rgb(0xFCE0B0)}, black},
	results.Impossible: {pen{fill: rgb(0xFFF3EC), stroke: rgb(0xB03A00), width: 1.6}, black},
	results.Unaudited:  {pen{fill: white, stroke: grey, width: 0.5, dashes: []vg.Length{2, 2}}, rgb(0x666666)},
}

// Audit draws the published rows as a grid of algorithms by datasets. The tiles
// must be in the order of their cells, and there must be at least one.
func Audit(s *summary.Summary, tiles []Tile, caption string) (Drawing, error) {
	d, err := firstThatFits(sizesFor(s.Manifest, ""), func(size size) (*drawer, error) {
		d := &drawer{page: page{size: size}, summary: s, manifest: s.Manifest}
		d.tiles(tiles)
		return d, nil
	})
	if err != nil {
		return Drawing{}, err
	}
	return d.finish(caption)
}

// tiles sets the datasets side by side, in several blocks if they are many.
func (d *drawer) tiles(tiles []Tile) {
	const mostColumns, leastColumn, widestColumn, widestName, rowHeight = 5, 62, 110, 120, 24
	var datasets, algorithms []int
	tileAt := map[[2]int]Tile{}
	for _, tile := range tiles {
		cell := d.manifest.Cells[tile.Cell]
		datasets = append(datasets, cell.Dataset)
		algorithms = append(algorithms, cell.Algorithm)
		tileAt[[2]int{cell.Dataset, cell.Algorithm}] = tile
	}
	slices.Sort(algorithms)
	datasets, algorithms = slices.Compact(datasets), slices.Compact(algorithms)

	nameWidth := min(widest(each(algorithms, d.summary.AlgorithmName), titleSize), widestName, d.inner()*0.35)
	columns := min(mostColumns, int((d.inner()-nameWidth-gutter)/leastColumn))
	columns = ceilDiv(len(datasets), ceilDiv(len(datasets), columns))
	width := min((d.inner()-nameWidth-gutter)/vg.Length(columns), widestColumn)
	left := (d.width + nameWidth + gutter - width*vg.Length(columns)) / 2
	drawn := 0
	for block := range slices.Chunk(datasets, columns) {
		if d.room() < 3*rowHeight {
			break
		}
		headings, height := d.fitAll(each(block, d.summary.DatasetName), titleSize, width-4, 2)
		y := middle(d.take(height + 6)).Y
		for c, heading := range headings {
			d.block(heading, titleSize, xy(left+width*(vg.Length(c)+0.5), y), text.XCenter)
		}
		for _, a := range algorithms {
			if d.room() < rowHeight {
				break
			}
			strip := d.take(rowHeight)
			d.block(d.fit(d.summary.AlgorithmName(a), titleSize, nameWidth, 2), titleSize, xy(left-gutter/2, middle(strip).Y), text.XRight)
			for c, dataset := range block {
				if tile, ok := tileAt[[2]int{dataset, a}]; ok {
					x := left + width*vg.Length(c)
					d.tile(tile, box(x+1.2, strip.Min.Y+1.2, x+width-1.2, strip.Max.Y-1.2))
					drawn++
				}
			}
		}
	}
	if drawn < len(tiles) {
		d.cut = true
		d.note("Only %d of the %d rows fit a page; audit-rows.csv has them all.", drawn, len(tiles))
	}
}

func (d *drawer) tile(t Tile, r vg.Rectangle) {
	look := tileLooks[t.Verdict]
	d.path(look.pen, r.Path())
	d.write(t.Word, titleSize, middle(r).Add(xy(0, 4.6)), text.XCenter, look.ink)
	// Large counts shrink to fit the tile.
	size := min(textSize-0.5, (r.Size().X-4)/measure(t.Detail, 1))
	d.write(t.Detail, size, middle(r).Sub(xy(0, 4.8)), text.XCenter, look.ink)
}
