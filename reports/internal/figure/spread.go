package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/results"
)

// spread draws a panel for each dataset, with a row of runs for each algorithm.
func (d *drawer) spread() {
	published := d.published()
	dot := "one run or graph"
	if unit := d.unit(); unit == "runs" || unit == "graphs" {
		dot = "one " + strings.TrimSuffix(unit, "s")
	}
	keys := []key{
		{dot, func(r vg.Rectangle) { d.dots([]vg.Length{middle(r).X}, middle(r).Y) }},
		{"median and quartiles", func(r vg.Rectangle) { d.quartiles(r.Min.X, middle(r).X, r.Max.X, middle(r).Y) }},
	}
	var marked, missing bool
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			marked = marked || len(published[[2]int{i, a}]) > 0
			missing = missing || len(d.placed(d.sample(i, a).Values)) == 0
		}
	}
	if marked {
		keys = append(keys, key{"published", func(r vg.Rectangle) { d.publishedMark(middle(r)) }})
	}
	if missing {
		keys = append(keys, d.missingKey())
	}
	d.legend(keys)

	names := each(d.algorithms, d.summary.AlgorithmName)
	nameWidth := min(widest(names, textSize), 130, d.inner()*0.4)
	labels, labelHeight := d.fitAll(names, textSize, nameWidth, 2)
	columns := across(len(d.datasets), d.inner()-nameWidth-4, 85)
	titles, titleHeight := d.fitAll(each(d.datasets, d.summary.DatasetName), titleSize, columnWidth(d.inner()-nameWidth-4, columns)-6, 3)
	const axisHeight, footer = 14, titleSize * leading
	count, around := vg.Length(len(names)), titleHeight+2+axisHeight+6
	least := max(labelHeight, 10)
	rows := d.rowsThatFit(len(d.datasets), columns, least*count+around, footer)
	if rows == 0 {
		return
	}
	pitch := min(max(least+2, 17), ((d.room()-footer)/vg.Length(rows)-around)/count)
	for row, datasets := range slices.Collect(slices.Chunk(d.datasets, columns))[:rows] {
		above, strip := d.take(titleHeight+2), d.take(pitch*count+axisHeight)
		d.take(6)
		strip.Min.X += nameWidth + 4
		for c, i := range datasets {
			area := column(strip, c, columns)
			area.Max.X -= 6 // or the end of one scale reads on into the next
			d.hang(titles[row*columns+c], titleSize, xy(middle(area).X, above.Max.Y))
			f := d.spreadPanel(area, i, published)
			if c > 0 {
				continue
			}
			for j, lines := range labels {
				d.block(lines, textSize, xy(strip.Min.X-4, f.y(-float64(j))), text.XRight)
			}
		}
	}
	at := middle(d.take(footer)).Add(xy(nameWidth/2+2, 2))
	d.block(d.fit(d.metric.Title, titleSize, d.inner()-nameWidth-4, 1), titleSize, at, text.XCenter)

	d.explain("Dots are %s, stacked up to five high where they coincide; a box spans the quartiles and is split at the median.", d.unit())
	if marked {
		d.explain("A diamond is the value printed in %s.", d.manifest.Published.Source)
	}
	if len(d.datasets) > 1 {
		d.explain("Each panel has its own scale.")
	}
	d.explainLogarithms(d.logValues(), false)
}

// published returns the printed values of the metric, by dataset and algorithm.
func (d *drawer) published() map[[2]int][]float64 {
	if d.manifest.Published == nil {
		return nil
	}
	values := map[[2]int][]float64{}
	for _, v := range d.manifest.Published.Values {
		if x, err := strconv.ParseFloat(v.Value, 64); err == nil && v.Metric == d.metric.Name && !math.IsNaN(x) && !math.IsInf(x, 0) {
			cell := d.manifest.Cells[v.Cell]
			at := [2]int{cell.Dataset, cell.Algorithm}
			values[at] = append(values[at], x)
		}
	}
	return values
}

func (d *drawer) spreadPanel(area vg.Rectangle, dataset int, published map[[2]int][]float64) frame {
	var span extent
	missing := false
	for _, a := range d.algorithms {
		values := d.placed(d.sample(dataset, a).Values)
		span.add(values...)
		span.add(d.placed(published[[2]int{dataset, a}])...)
		missing = missing || len(values) == 0
	}
	x := d.valueAxis(span, max(4, int(area.Size().X/32)), true)
	if missing {
		x.low -= (x.high - x.low) * float64(8/area.Size().X) // room for the crosses
	}
	f := d.chart(area, x, axis{low: 0.5 - float64(len(d.algorithms)), high: 0.5}, "")
	for j, a := range d.algorithms {
		y := f.y(-float64(j))
		d.line(gridline, xy(f.Min.X, y), xy(f.Max.X, y))
		values := d.placed(d.sample(dataset, a).Values)
		d.dots(each(values, f.x), y)
		if len(values) == 0 {
			d.cross(black, xy(f.Min.X+3, y), 2)
		} else if q := d.sample(dataset, a).Estimate(results.Median); len(values) > 1 {
			at := func(value float64) vg.Length { return max(f.x(d.position(value)), f.Min.X) }
			d.quartiles(at(q.Low), at(q.Centre), at(q.High), y)
		}
		for _, value := range d.placed(published[[2]int{dataset, a}]) {
			d.publishedMark(xy(f.x(value), y))
		}
	}
	return f
}

func (p *page) quartiles(low, median, high, y vg.Length) {
	const half = 4.5
	p.path(pen{stroke: black, width: 0.4}, box(low, y-half, high, y+half).Path())
	p.line(pen{stroke: black, width: 0.9}, xy(median, y-half), xy(median, y+half))
}

// dots draws a dot at each x, stacking those that are close around the height y.
// Dots that would cover one another are drawn once.
func (p *page) dots(xs []vg.Length, y vg.Length) {
	offsets := [...]vg.Length{0, 1.5, -1.5, 3, -3}
	stacked := map[float64]int{}
	radius := vg.Length(1.1)
	if len(xs) == 1 {
		radius = 1.7
	}
	for _, x := range slices.Sorted(slices.Values(xs)) {
		bin := math.Floor(float64(x))
		if n := stacked[bin]; n < len(offsets) {
			p.circle(pen{fill: skyBlue}, xy(x, y+offsets[n]), radius)
			stacked[bin]++
		}
	}
}

func (p *page) publishedMark(at vg.Point) {
	p.mark(diamond, pen{stroke: vermillion, width: 1.1}, at, 3.1)
}
