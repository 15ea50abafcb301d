package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/results"
)

// bars draws a group for each dataset, with a bar for each algorithm. Groups
// that do not fit side by side go on in further rows, to the same scale.
func (d *drawer) bars() {
	if len(d.algorithms) > maxStyles {
		d.abandon("more than %d algorithms cannot be told apart; %s", maxStyles, narrowAdvice)
		return
	}
	names := each(d.algorithms, d.summary.AlgorithmName)
	looks := styles(names, each(d.manifest.Algorithms, func(a results.Algorithm) string { return a.ShownID() }))
	var keys []key
	for j, name := range names {
		keys = append(keys, key{name, func(r vg.Rectangle) { d.bar(looks[j], r) }})
	}
	values, missing := extent{filled: !d.logValues()}, false // Bars start at zero, if the axis has it.
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			e := d.plotted(i, a)
			values.add(e.Centre, e.Low, e.High)
			missing = missing || math.IsNaN(e.Centre)
		}
	}
	if missing {
		keys = append(keys, d.missingKey())
	}
	d.legend(keys)

	const leastBar = 4.5
	dataWidth, leastRow, tallest := d.inner()-50, pick[vg.Length](d.narrow(), 70, 95), pick[vg.Length](d.narrow(), 115, 165)
	y, base := d.valueAxis(values, 7, false), 0.0
	if d.logValues() {
		base = y.low
	}
	groups := each(d.datasets, d.summary.DatasetName)
	word := min(widest(strings.Fields(strings.Join(groups, " ")), textSize), 70)
	perRow := max(1, int(dataWidth/max(leastBar*vg.Length(len(names)+1), word+6)))
	perRow = ceilDiv(len(groups), ceilDiv(len(groups), perRow))
	captions, captionHeight := d.fitAll(groups, textSize, dataWidth/vg.Length(perRow)-6, 4)
	captionHeight += 6
	rows := d.rowsThatFit(len(groups), perRow, leastRow+captionHeight, 0)
	height := min(tallest, d.room()/vg.Length(max(rows, 1))-captionHeight)
	for row, datasets := range slices.Collect(slices.Chunk(d.datasets, perRow))[:rows] {
		f := d.chart(d.take(height), axis{high: float64(perRow)}, y, d.metric.Title)
		below := d.take(captionHeight)
		width := min((f.x(1)-f.x(0))/vg.Length(len(names)+1), 28)
		for g, i := range datasets {
			centre := f.x(float64(g) + 0.5)
			d.hang(captions[row*perRow+g], textSize, xy(centre, below.Max.Y))
			for j, a := range d.algorithms {
				x := centre + (vg.Length(j)-vg.Length(len(names)-1)/2)*width
				e := d.plotted(i, a)
				if math.IsNaN(e.Centre) {
					d.cross(black, xy(x, min(f.y(base)+5, f.Max.Y-3)), min(2, width/3))
					continue
				}
				d.bar(looks[j], box(x-width/2, f.y(base), x+width/2, f.y(e.Centre)))
				d.errorBar(thin, x, max(f.y(e.Low), f.Min.Y), f.y(e.High), min(2.5, width/4))
			}
		}
		d.line(thin, xy(f.Min.X, f.y(base)), xy(f.Max.X, f.y(base)))
	}
	d.explainEstimates("Bars")
	d.explainLogarithms(false, d.logValues())
}
