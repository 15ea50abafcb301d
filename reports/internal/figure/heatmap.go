package figure

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// grid is a panel of a heat map: the cells that differ only in its two parameters.
type grid struct {
	title  string
	xs, ys []string
	// values has the planned cells, by their settings. One without a value is NaN.
	values map[[2]string]float64
}

const (
	cellHeight = 15
	cellPad    = 4 // beside the text of a cell
)

// heatmap draws a grid for each dataset and algorithm that sweep the two
// parameters between them. All grids share their shades.
func (d *drawer) heatmap() {
	grids := d.grids()
	if len(grids) == 0 {
		d.abandon("no run sweeps both %s and %s", d.spec.X, d.spec.Y)
		return
	}
	var values extent
	var xs, ys []string
	var mostX, mostY vg.Length
	for _, g := range grids {
		values.add(slices.Collect(maps.Values(g.values))...)
		xs, ys = append(xs, g.xs...), append(ys, g.ys...)
		mostX, mostY = max(mostX, vg.Length(len(g.xs))), max(mostY, vg.Length(len(g.ys)))
	}
	nameWidth := min(widest(ys, textSize), d.inner()/4)
	left := titleSize*leading + 4 + nameWidth + 3
	need := func(digits int) vg.Length {
		return left + mostX*(widest([]string{cellText(values.low, digits), cellText(values.high, digits), summary.Undefined}, textSize)+cellPad)
	}
	digits := d.cellDigits(values)
	if need(digits) > d.inner() && digits > 0 {
		digits--
	}
	if need(digits) > d.inner() {
		d.cut = true
		d.abandon("%v values do not fit side by side; swap x and y, or give it more width", mostX)
		return
	}
	columns := across(len(grids), d.inner(), max(need(digits), left+mostX*(min(widest(xs, textSize), 50)+cellPad)))
	width := columnWidth(d.inner(), columns)
	cellWidth := min((width-left)/mostX, max(48, widest(xs, textSize)+cellPad))
	titles, titleHeight := d.fitAll(each(grids, func(g grid) string { return g.title }), titleSize, width, 3)
	_, headingHeight := d.fitAll(xs, textSize, cellWidth-2, 2)
	body, below := max(mostY*cellHeight, min(measure(clean(d.spec.Y), titleSize), 90)), headingHeight+titleSize*leading+8
	rows := d.rowsThatFit(len(grids), columns, titleHeight+3+body+below, 0)
	for row := range rows {
		above, strip := d.take(titleHeight+3), d.take(body)
		d.take(below)
		for n := row * columns; n < min((row+1)*columns, len(grids)); n++ {
			g, area := grids[n], column(strip, n%columns, columns)
			size := xy(cellWidth*vg.Length(len(g.xs)), body)
			corner := xy(middle(area).X+(left-size.X)/2, area.Min.Y)
			r := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			// The title is over the cells, as far as the panel allows.
			half := widest(titles[n], titleSize) / 2
			d.hang(titles[n], titleSize, xy(min(middle(r).X, area.Max.X-half), above.Max.Y))
			d.gridCells(g, r, values, digits, nameWidth)
			d.hang(d.fit(d.spec.X, titleSize, width-left, 1), titleSize, xy(middle(r).X, r.Min.Y-headingHeight-3))
			d.write(d.fit(d.spec.Y, titleSize, body, 1)[0], titleSize, vg.Point{}, text.XCenter, black)
			l := &d.labels[len(d.labels)-1]
			l.upwards, l.at = true, xy(r.Min.X-left+ascent*titleSize, middle(r).Y)
		}
	}
	shown := "a single run"
	if count, single := d.sampleSizes(); count != "" {
		shown = pick(d.spec.Summary == results.Median, "the median of ", "the mean of ") + count + " " + d.unit() + pick(single, ", or a single run", "")
	}
	d.explain("Cells show %s as %s; darker is higher%s.", d.metric.Title, shown, pick(len(grids) > 1, ", on one scale for all panels", ""))
}

// grids groups the cells into panels, and narrows the figure's entries to those
// that are in one. A parameter is that of the datasets if any sweeps it.
func (d *drawer) grids() []grid {
	ofDatasets := func(parameter string) bool {
		return slices.ContainsFunc(d.datasets, func(i int) bool { return d.manifest.Datasets[i].Swept[parameter] != "" })
	}
	var grids []grid
	var datasets, algorithms []int
	var unswept []string
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			if !d.summary.Planned(i, a) {
				continue
			}
			dataset, algorithm := d.manifest.Datasets[i].Entry, d.manifest.Algorithms[a].Entry
			dataset.Swept, algorithm.Swept = maps.Clone(dataset.Swept), maps.Clone(algorithm.Swept)
			var at [2]string
			for axis, parameter := range []string{d.spec.X, d.spec.Y} {
				swept := pick(ofDatasets(parameter), dataset.Swept, algorithm.Swept)
				at[axis] = swept[parameter]
				delete(swept, parameter)
			}
			title := algorithm.ShownID() + " on " + dataset.ShownID()
			if at[0] == "" || at[1] == "" {
				unswept = prose.AppendNew(unswept, title)
				continue
			}
			n := slices.IndexFunc(grids, func(g grid) bool { return g.title == title })
			if n < 0 {
				n, grids = len(grids), append(grids, grid{title: title, values: map[[2]string]float64{}})
			}
			g := &grids[n]
			g.xs, g.ys, g.values[at] = withSetting(g.xs, at[0]), withSetting(g.ys, at[1]), d.estimate(i, a).Centre
			datasets, algorithms = append(datasets, i), append(algorithms, a)
		}
	}
	d.noteList("Left out for having no sweep of both "+d.spec.X+" and "+d.spec.Y, unswept)
	d.datasets, d.algorithms = slices.Compact(datasets), slices.Compact(slices.Sorted(slices.Values(algorithms)))
	return grids
}

// withSetting adds a setting to those of an axis. Numbers ascend, and words
// follow them in their given order.
func withSetting(settings []string, setting string) []string {
	value := func(s string) float64 {
		x, err := strconv.ParseFloat(s, 64)
		return pick(err == nil, x, math.Inf(1))
	}
	settings = prose.AppendNew(settings, setting)
	slices.SortStableFunc(settings, func(s, t string) int { return cmp.Compare(value(s), value(t)) })
	return settings
}

// cellDigits returns the digits after the point that give the largest value three
// significant ones. A share has three, as in a table, even if some reach 1.
func (d *drawer) cellDigits(values extent) int {
	largest := cmp.Or(max(math.Abs(values.low), math.Abs(values.high)), 1)
	digits := min(max(3-int(math.Ceil(math.Log10(largest))), 0), 8)
	if count, _ := d.sampleSizes(); d.metric.Count {
		return min(digits, pick(count == "", 0, 1))
	}
	return digits
}

func cellText(value float64, digits int) string {
	return strings.Replace(summary.Rounded(value, digits), "-", "−", 1)
}

// gridCells fills a rectangle with the cells of a grid, and sets the settings
// beside it. The first are at the bottom and on the left.
func (p *page) gridCells(g grid, r vg.Rectangle, values extent, digits int, nameWidth vg.Length) {
	size := xy(r.Size().X/vg.Length(len(g.xs)), r.Size().Y/vg.Length(len(g.ys)))
	for row, y := range g.ys {
		for c, x := range g.xs {
			corner := r.Min.Add(xy(size.X*vg.Length(c), size.Y*vg.Length(row)))
			cell := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			value, planned := g.values[[2]string{x, y}]
			fill, ink := white, black
			if planned && !math.IsNaN(value) {
				fill, ink = shade((value - values.low) / cmp.Or(values.high-values.low, 1))
			}
			p.path(pen{fill: fill, stroke: white, width: 0.6}, cell.Path())
			p.write(pick(planned, cellText(value, digits), summary.Absent), textSize, middle(cell), text.XCenter, ink)
			if row == 0 {
				p.hang(p.fit(x, textSize, size.X-2, 2), textSize, xy(middle(cell).X, r.Min.Y-2))
			}
			if c == 0 {
				p.block(p.fit(y, textSize, nameWidth, 1), textSize, xy(r.Min.X-3, middle(cell).Y), text.XRight)
			}
		}
	}
}

// shade returns the colour for a share from 0 to 1 of the range of values, and
// that of text on it. Each channel falls, so the order holds in grey. The ink
// changes where black and white have the same contrast.
func shade(share float64) (fill, ink color.Color) {
	mix := func(from, to float64) uint8 { return uint8(math.Round(from + float64(share*(to-from)))) }
	return color.RGBA{R: mix(0xEE, 0x08), G: mix(0xF5, 0x3C), B: mix(0xFB, 0x78), A: 255}, pick(share > 0.665, white, black)
}
