package figure

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// sweep is the entries that differ only in the parameter on the axis.
type sweep struct {
	name    string
	entries []int
	at      []string // the parameter's value in each entry; nil if it is not swept
}

// sweeps groups entries by all but one parameter. If that is "", each entry is alone.
func sweeps(indices []int, entry func(int) results.Entry, parameter string) []sweep {
	var groups []sweep
	for _, i := range indices {
		e := entry(i)
		value, swept := e.Swept[parameter]
		e.Swept = maps.Clone(e.Swept)
		delete(e.Swept, parameter)
		g := slices.IndexFunc(groups, func(s sweep) bool { return s.name == e.ShownID() })
		if g < 0 {
			g = len(groups)
			groups = append(groups, sweep{name: e.ShownID()})
		}
		groups[g].entries = append(groups[g].entries, i)
		if swept {
			groups[g].at = append(groups[g].at, value)
		}
	}
	return groups
}

func (s sweep) swept() bool    { return s.at != nil }
func sweepName(s sweep) string { return s.name }

// curve is the estimates of a series in a panel.
type curve struct {
	points []point
	level  bool // the one point holds all along the axis
}

type point struct {
	x float64
	summary.Estimate
}

// lines draws a panel for each dataset and a line for each algorithm. The axis
// is a parameter of the datasets if any sweeps it, and otherwise of the algorithms.
func (d *drawer) lines() {
	dataset := func(i int) results.Entry { return d.manifest.Datasets[i].Entry }
	algorithm := func(a int) results.Entry { return d.manifest.Algorithms[a].Entry }
	panels, parameter := sweeps(d.datasets, dataset, d.spec.X), d.spec.X
	if slices.ContainsFunc(panels, sweep.swept) {
		fixed := slices.DeleteFunc(slices.Clone(panels), sweep.swept)
		d.noteList("Left out for having no sweep of "+d.spec.X, each(fixed, sweepName))
		panels, parameter = slices.DeleteFunc(panels, func(s sweep) bool { return !s.swept() }), ""
	}
	series := sweeps(d.algorithms, algorithm, parameter)
	var settings []string
	for _, s := range slices.Concat(panels, series) {
		settings = append(settings, s.at...)
	}
	if len(settings) == 0 {
		d.abandon("none of its entries sweeps %s", d.spec.X)
		return
	}
	if len(series) > maxStyles {
		d.abandon("more than %d lines cannot be told apart; %s", maxStyles, narrowAdvice)
		return
	}
	x, position, scale := d.parameterAxis(settings)
	if strings.Contains(d.spec.Log, "x") && scale != logarithmic {
		d.abandon("a setting of %s is not a number above 0, as a logarithmic axis needs", d.spec.X)
		return
	}

	var values extent
	var missing, levels bool
	curves := each(panels, func(panel sweep) []curve {
		return each(series, func(s sweep) curve {
			c := d.trace(panel, s, position)
			for _, p := range c.points {
				values.add(p.Centre, p.Low, p.High)
				missing = missing || math.IsNaN(p.Centre)
			}
			levels = levels || c.level
			return c
		})
	})
	_, all := d.summary.SelectPoints(results.Selection{})
	looks := styles(each(series, sweepName), each(sweeps(all, algorithm, parameter), sweepName))
	var keys []key
	for j, s := range series {
		keys = append(keys, key{s.name, func(r vg.Rectangle) {
			at, level := middle(r), curves[0][j].level
			d.line(linePen(looks[j], level), xy(r.Min.X, at.Y), xy(r.Max.X, at.Y))
			d.point(looks[j], at)
		}})
	}
	if missing {
		keys = append(keys, d.missingKey())
	}
	d.legend(keys)

	const below, roomyPanel, leastPanel = titleSize*leading + 6, 140, 105
	leastRow := pick[vg.Length](d.narrow(), 80, 100)
	columns := across(len(panels), d.inner(), roomyPanel)
	if vg.Length(ceilDiv(len(panels), columns))*(leastRow+2*below) > d.room() {
		columns = across(len(panels), d.inner(), leastPanel)
	}
	// Numbers can spare some of their labels, but words cannot.
	for scale == ordinal && columns > 1 && (widest(settings, textSize)+4)*vg.Length(len(x.ticks)) > columnWidth(d.inner(), columns)-45 {
		columns--
	}
	width := columnWidth(d.inner(), columns)
	titles, titleHeight := d.fitAll(each(panels, sweepName), titleSize, width-40, 3)
	rows := d.rowsThatFit(len(panels), columns, leastRow+titleHeight+below, 0)
	tallest := pick(d.narrow(), 105, []vg.Length{185, 150, 125}[columns-1])
	height := min(tallest, d.room()/vg.Length(max(rows, 1))-titleHeight-below)
	y := d.valueAxis(values, 7, true)
	if missing {
		y.low -= (y.high - y.low) / 12 // room for the crosses
	}
	for row := range rows {
		above, strip, under := d.take(titleHeight), d.take(height), d.take(below)
		for n := row * columns; n < min((row+1)*columns, len(panels)); n++ {
			f := d.chart(column(strip, n%columns, columns), x, y, d.metric.Title)
			centre := middle(f.Rectangle).X
			d.hang(titles[n], titleSize, xy(min(centre, middle(column(strip, n%columns, columns)).X+20), above.Max.Y))
			d.hang(d.fit(d.spec.X, titleSize, f.Size().X, 1), titleSize, xy(centre, under.Max.Y-1))
			for j, c := range curves[n] {
				d.curve(f, c, looks[j], (vg.Length(j)+0.5)/vg.Length(len(series)))
			}
		}
	}
	d.explainEstimates("Points")
	if levels {
		d.explain("A dashed line is an algorithm in which %s is not varied; its marker may sit anywhere along it.", d.spec.X)
	}
	d.explainLogarithms(scale == logarithmic, d.logValues())
}

// trace collects the planned cells of a series in a panel, from left to right.
func (d *drawer) trace(panel, series sweep, position map[string]float64) curve {
	c := curve{level: !panel.swept() && !series.swept()}
	for m, i := range panel.entries {
		for n, a := range series.entries {
			if !d.summary.Planned(i, a) {
				continue
			}
			p := point{Estimate: d.plotted(i, a)}
			if panel.swept() {
				p.x = position[panel.at[m]]
			} else if series.swept() {
				p.x = position[series.at[n]]
			}
			c.points = append(c.points, p)
		}
	}
	slices.SortStableFunc(c.points, func(p, q point) int { return cmp.Compare(p.x, q.x) })
	return c
}

type scale int

const (
	linear scale = iota
	logarithmic
	ordinal
)

// parameterAxis places the settings of a parameter: numbers by their value, on a
// logarithmic scale if the spec says so or, where it is silent, if they grow by
// factors, and words in their given order.
func (d *drawer) parameterAxis(settings []string) (a axis, position map[string]float64, kind scale) {
	position = map[string]float64{}
	for _, s := range settings {
		if _, seen := position[s]; !seen {
			x, err := strconv.ParseFloat(s, 64)
			if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
				kind = ordinal
			}
			position[s] = x
			a.ticks = append(a.ticks, plot.Tick{Value: x, Label: s})
		}
	}
	if kind != ordinal {
		slices.SortStableFunc(a.ticks, func(s, t plot.Tick) int { return cmp.Compare(s.Value, t.Value) })
		low, mid, high := a.ticks[0].Value, a.ticks[(len(a.ticks)-1)/2].Value, a.ticks[len(a.ticks)-1].Value
		byFactors := len(a.ticks) > 2 && high >= 16*low && mid-low < (high-low)/4
		if low > 0 && (strings.Contains(d.spec.Log, "x") || d.spec.Log == "" && byFactors) {
			kind = logarithmic
		}
	}
	var span extent
	for i := range a.ticks {
		tick := &a.ticks[i]
		switch kind {
		case ordinal:
			tick.Value = float64(i)
		case logarithmic:
			tick.Value = math.Log10(tick.Value)
		}
		position[tick.Label] = tick.Value
		span.add(tick.Value)
		if kind != ordinal {
			tick.Label = strings.Replace(tick.Label, "-", "−", 1)
		} else {
			tick.Label = strings.Join(d.fit(tick.Label, textSize, (d.inner()-60)/vg.Length(min(len(a.ticks), 12))-4, 1), "")
		}
	}
	pad := cmp.Or((span.high-span.low)/20, 1)
	if kind == ordinal {
		pad = 0.5
	}
	a.low, a.high = span.low-pad, span.high+pad
	return a, position, kind
}

func linePen(s style, level bool) pen {
	if level {
		return pen{stroke: s.ink(), width: 0.9, dashes: []vg.Length{4, 2}}
	}
	return pen{stroke: s.ink(), width: 1}
}

// point draws the marker of a series. It is hollow, so that series which
// coincide all show.
func (p *page) point(s style, at vg.Point) {
	p.mark(markers[int(s)%len(markers)], pen{stroke: s.ink(), width: 0.9}, at, 2.4)
}

// curve draws a series, which a missing value interrupts. Its share, from 0 to
// 1, keeps the marks that have no place of their own apart from those of others.
func (p *page) curve(f frame, c curve, s style, share vg.Length) {
	var path vg.Path
	joined := false
	for _, point := range c.points {
		at := xy(f.x(point.x), f.y(point.Centre))
		if c.level {
			at.X = f.Min.X + share*f.Size().X
		}
		switch {
		case math.IsNaN(point.Centre):
			p.cross(s.ink(), xy(at.X+(share-0.5)*8, f.Min.Y+5), 2)
			joined = false
			continue
		case c.level:
			path = polyline(xy(f.Min.X, at.Y), xy(f.Max.X, at.Y))
		case joined:
			path.Line(at)
		default:
			path.Move(at)
		}
		joined = true
		p.errorBar(pen{stroke: s.ink(), width: 0.6}, at.X, max(f.y(point.Low), f.Min.Y), f.y(point.High), 2)
		p.point(s, at)
	}
	p.path(linePen(s, c.level), path)
}
