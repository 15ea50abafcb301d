package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// logValues reports whether the axis of the metric is logarithmic.
func (d *drawer) logValues() bool {
	return strings.Contains(d.spec.Log, pick(d.spec.Kind == results.Spread, "x", "y"))
}

// position returns the place of a value on the axis of the metric. It is -Inf
// for one that a logarithmic axis cannot show.
func (d *drawer) position(value float64) float64 {
	if d.logValues() {
		return math.Log10(max(value, 0))
	}
	return value
}

// placed returns the positions of those values that have one.
func (d *drawer) placed(values []float64) []float64 {
	return slices.DeleteFunc(each(values, d.position), func(x float64) bool { return math.IsInf(x, -1) })
}

// plotted returns the positions of a cell's estimate. All are NaN if its centre has none.
func (d *drawer) plotted(dataset, algorithm int) summary.Estimate {
	e := d.estimate(dataset, algorithm)
	if d.logValues() && e.Centre <= 0 {
		return summary.Estimate{Centre: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	return summary.Estimate{Centre: d.position(e.Centre), Low: d.position(e.Low), High: d.position(e.High)}
}

// surveySigns notes what a logarithmic axis cannot show, and reports whether
// anything is left.
func (d *drawer) surveySigns() (found bool) {
	var lost, lostPublished, cut []string
	published := d.published()
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			e, name := d.estimate(i, a), d.cellName(i, a)
			values := []float64{e.Centre}
			if d.spec.Kind == results.Spread {
				values = d.sample(i, a).Values
				if slices.ContainsFunc(published[[2]int{i, a}], notPositive) {
					lostPublished = append(lostPublished, name)
				}
			} else if e.Centre > 0 && e.Low <= 0 {
				cut = append(cut, name)
			}
			if slices.ContainsFunc(values, notPositive) {
				lost = append(lost, name)
			}
			found = found || slices.ContainsFunc(values, func(x float64) bool { return x > 0 })
		}
	}
	d.noteList("The logarithmic axis cannot show the values of 0 or less of", lost)
	d.noteList("The logarithmic axis cannot show the published values of 0 or less of", lostPublished)
	d.noteList("An error bar reaches 0 or less, and is cut at the edge", cut)
	return found
}

func notPositive(x float64) bool { return x <= 0 }

// valueAxis returns the axis of the metric that covers some positions.
func (d *drawer) valueAxis(positions extent, steps int, snug bool) axis {
	if d.narrow() {
		steps = min(steps, 6)
	}
	if d.logValues() {
		return logAxis(positions, steps, snug)
	}
	return valueAxis(positions, steps, d.metric.Count, snug)
}

// logAxis covers an extent of decimal logarithms. Its ticks are at powers of ten
// and, if those are few, at 2 and 5 times them or at even steps. Unless it is
// snug it begins at a power of ten, from which bars can rise.
func logAxis(e extent, steps int, snug bool) axis {
	pad := max((e.high-e.low)/20, 0.02)
	a := axis{low: e.low - pad, high: e.high + pad, grid: true}
	if !snug {
		a.low = math.Floor(a.low)
	}
	decades := a.high - a.low
	if decades < 0.8 && snug {
		for _, tick := range valueAxis(extent{math.Pow(10, a.low), math.Pow(10, a.high), true}, max(steps, 6), false, false).ticks {
			if tick.Value = math.Log10(tick.Value); tick.Value >= a.low && tick.Value <= a.high {
				a.ticks = append(a.ticks, tick)
			}
		}
		return a
	}
	factors := pick(decades < 2.5, []float64{1, 2, 5}, []float64{1})
	for power := int(math.Floor(a.low)); float64(power) <= a.high; power++ {
		for _, factor := range factors {
			if at := float64(power) + math.Log10(factor); at >= a.low && at <= a.high && power%int(math.Ceil(decades/float64(steps))) == 0 {
				a.ticks = append(a.ticks, plot.Tick{Value: at, Label: strconv.FormatFloat(factor*math.Pow10(power), 'g', 6, 64)})
			}
		}
	}
	return a
}

func (d *drawer) explainLogarithms(horizontal, vertical bool) {
	if horizontal && vertical {
		d.explain("Both axes are logarithmic.")
	} else if horizontal || vertical {
		d.explain("The %s axis is logarithmic.", pick(horizontal, "horizontal", "vertical"))
	}
}
