// Package figure draws the figures of a report, as SVG and PDF. A figure is a
// pure function of the summary, so its files are the same on every run.
package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// Drawing is a finished figure. All its words but CaptionLaTeX are plain text.
type Drawing struct {
	// SVG and PDF are nil if there is nothing to draw; Notes then says why. The
	// SVG has no XML prologue, ids or style sheet, so a page can inline any number of them.
	SVG, PDF []byte
	// Width is the room that the figure takes in a paper, and Points its own width
	// in the points of TeX.
	Width  document.Width
	Points float64
	// Caption is that of the spec, or a default. Explanation says what the marks mean.
	Caption, CaptionLaTeX, Explanation string
	Notes                              []string
}

// Draw draws a figure of a summary. It is safe for concurrent use.
func Draw(s *summary.Summary, spec results.Figure) (Drawing, error) {
	d, err := firstThatFits(sizesFor(s.Manifest, spec.Width), func(size size) (*drawer, error) { return compose(s, spec, size, s.Result) })
	if err != nil {
		return Drawing{}, err
	}
	if len(d.shapes) > 0 {
		d.notes = append(d.notes, s.EntryNotes(d.datasets, d.algorithms, d.metric)...)
	}
	if len(d.shapes) > 0 && spec.Kind != results.NetworkDrawing {
		d.notes = prose.AppendNew(d.notes, s.OneGraphCaveat(d.datasets))
	}
	return d.finish(prose.FullStop(cmp.Or(spec.Caption, d.subject)))
}

func (d *drawer) finish(caption string) (drawing Drawing, err error) {
	drawing = Drawing{Width: d.place, Points: float64(d.width / texPoint), Caption: caption, CaptionLaTeX: d.spec.CaptionLaTeX, Notes: d.notes}
	if len(d.shapes) > 0 {
		drawing.Explanation, drawing.SVG = strings.Join(d.explanation, " "), d.svg(caption)
		drawing.PDF, err = d.pdf()
	}
	return drawing, err
}

// resultReader returns the communities of a run.
type resultReader func(cell, repetition int) (*graph.Result, error)

// drawer is a figure in the making.
type drawer struct {
	page
	summary  *summary.Summary
	result   resultReader
	manifest *results.Manifest
	spec     results.Figure
	metric   summary.Metric
	// The selected entries that have a cell together, without unavailable datasets.
	datasets, algorithms []int

	subject     string   // the default caption
	explanation []string // sentences on the marks
}

func compose(s *summary.Summary, spec results.Figure, size size, result resultReader) (*drawer, error) {
	d := &drawer{page: page{size: size}, summary: s, result: result, manifest: s.Manifest, spec: spec, metric: s.Metric(spec.Metric)}
	if d.metric.Index < 0 && spec.Kind != results.NetworkDrawing {
		return nil, fmt.Errorf("the metric %q was not measured", spec.Metric)
	}
	d.selectEntries()
	var draw func()
	switch spec.Kind {
	case results.Bars:
		d.subject, draw = d.metric.Title+" of each algorithm", d.bars
	case results.Lines:
		d.subject, draw = d.metric.Title+" against "+spec.X, d.lines
	case results.Heatmap:
		d.subject, draw = d.metric.Title+" against "+spec.X+" and "+spec.Y, d.heatmap
	case results.Spread:
		d.subject, draw = d.metric.Title+" over the seeds", d.spread
		if d.unit() != "runs" {
			d.subject = d.metric.Title + " over the " + d.unit()
		}
	case results.CriticalDifference:
		d.subject, draw = d.metric.Title+": mean ranks over the datasets", d.criticalDifference
	case results.NetworkDrawing:
		d.subject = "The communities found"
		return d, d.networks()
	default:
		return nil, fmt.Errorf("unknown kind %q", spec.Kind)
	}
	switch {
	case !d.surveyRuns():
		d.abandon("no run gave a value of %s", d.metric.Name)
	case d.logValues() && !d.surveySigns():
		d.abandon("no value of %s is above 0, as a logarithmic axis needs", d.metric.Name)
	default:
		d.noteUnequalTerms()
		draw()
	}
	return d, nil
}

func (d *drawer) selectEntries() {
	selected := d.summary.Select
	if d.spec.X != "" { // A figure over a parameter shows every point of a sweep.
		selected = d.summary.SelectPoints
	}
	datasets, algorithms := d.summary.Together(selected(d.spec.Selection))
	var available, unavailable []int
	for _, i := range datasets {
		if d.manifest.Datasets[i].Unavailable == "" {
			available = append(available, i)
		} else {
			unavailable = append(unavailable, i)
		}
	}
	d.datasets, d.algorithms = d.summary.Together(available, algorithms)
	d.noteList("Left out as unavailable", each(unavailable, d.summary.DatasetName))
}

// surveyRuns notes the cells in which only some runs gave a value, and reports
// whether there is any value at all.
func (d *drawer) surveyRuns() (found bool) {
	var partial []string
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			x := d.sample(i, a)
			found = found || x.Size > 0
			if x.Partial() {
				partial = append(partial, fmt.Sprintf("%s (%d of %d)", d.cellName(i, a), x.Size, d.manifest.Cells[x.Cell].Runs))
			}
		}
	}
	d.noteList("Drawn from only those runs that gave a value", partial)
	return found
}

// noteUnequalTerms warns of values that stand side by side on unequal terms. A
// figure travels without the report's own warnings.
func (d *drawer) noteUnequalTerms() {
	var unweighted []string
	anyWeighted := slices.ContainsFunc(d.algorithms, func(a int) bool { return d.manifest.Algorithms[a].Weighted })
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			if anyWeighted && d.summary.Planned(i, a) && d.summary.Unweighted(i, a) {
				unweighted = append(unweighted, d.cellName(i, a))
			}
		}
	}
	d.noteList("Run and scored without the edge weights, unlike the others", unweighted)
	d.noteList("The truth is also an input attribute, which flatters the methods that read it, on", d.summary.Flattered(d.datasets, d.algorithms, d.metric))
}

// noteList notes a list of things, if there are any.
func (d *drawer) noteList(what string, things []string) {
	const most = 8
	if len(things) > most+1 {
		things = append(things[:most:most], fmt.Sprintf("and %d more", len(things)-most))
	}
	if len(things) > 0 {
		d.note("%s: %s.", what, strings.Join(things, "; "))
	}
}

func (d *drawer) explain(format string, args ...any) {
	d.explanation = append(d.explanation, fmt.Sprintf(format, args...))
}

func (d *drawer) cellName(i, a int) string {
	return d.summary.AlgorithmName(a) + " on " + d.summary.DatasetName(i)
}

func (d *drawer) sample(dataset, algorithm int) summary.Sample {
	return d.summary.Sample(dataset, algorithm, d.metric)
}

// unit names what the values of the figure are of, in the plural.
func (d *drawer) unit() string {
	pooled := d.summary.Pooled
	switch {
	case !slices.ContainsFunc(d.datasets, pooled):
		return "runs"
	case slices.ContainsFunc(d.datasets, func(i int) bool { return !pooled(i) }):
		return "runs, or graphs where a dataset has several"
	}
	return "graphs"
}

// estimate sums up a cell. Its centre is NaN if the cell has no value.
func (d *drawer) estimate(dataset, algorithm int) summary.Estimate {
	return d.sample(dataset, algorithm).Estimate(d.spec.Summary)
}

// sampleSizes returns the number, or the range, of values in the cells that have
// several, and reports whether any cell has just one.
func (d *drawer) sampleSizes() (count string, single bool) {
	var runs extent
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			if n := len(d.sample(i, a).Values); n > 1 {
				runs.add(float64(n))
			} else if n == 1 {
				single = true
			}
		}
	}
	if runs.filled {
		count = fmt.Sprint(runs.low)
	}
	if runs.high > runs.low {
		count += fmt.Sprint(" to ", runs.high)
	}
	return count, single
}

// explainEstimates says what the marks and their error bars stand for.
func (d *drawer) explainEstimates(marks string) {
	count, single := d.sampleSizes()
	if count == "" {
		d.explain("%s show the value of a single run.", marks)
		return
	}
	centre, bars := "mean", "one standard deviation to each side"
	switch d.spec.Summary {
	case results.Median:
		centre, bars = "median", "the quartiles"
	case results.Interval:
		bars = "its 95% confidence interval"
	}
	d.explain("%s show the %s of %s %s, and error bars %s.", marks, centre, count, d.unit(), bars)
	if single {
		d.explain("An algorithm that ran once has no error bar.")
	}
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, x := range list {
		mapped[i] = f(x)
	}
	return mapped
}
