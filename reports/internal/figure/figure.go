// Package figure draws the figures of a report, as SVG and PDF. A figure is a
// pure function of the summary, so its files are the same on every run.
package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// Drawing is a finished figure. Caption and Notes are plain text.
type Drawing struct {
	// SVG and PDF are nil if there is nothing to draw; Notes then says why. Both
	// are 16 cm wide and at most 20 cm high. The SVG has no XML prologue, ids or
	// style sheet, so a page can inline any number of them.
	SVG, PDF []byte
	// Caption is that of the spec, or a default, followed by what the marks mean.
	Caption string
	Notes   []string
}

// Draw draws a figure of a summary. It is safe for concurrent use.
func Draw(s *summary.Summary, spec results.Figure) (Drawing, error) {
	d, err := compose(s, spec, s.Result)
	if err != nil {
		return Drawing{}, err
	}
	caption := prose.FullStop(cmp.Or(spec.Caption, d.subject))
	drawing := Drawing{Caption: caption, Notes: d.notes}
	if len(d.shapes) == 0 {
		return drawing, nil
	}
	drawing.Notes = append(drawing.Notes, s.EntryNotes(d.datasets, d.algorithms, d.metric)...)
	if spec.Kind != results.NetworkDrawing {
		drawing.Notes = prose.AppendNew(drawing.Notes, s.OneGraphCaveat(d.datasets))
	}
	drawing.Caption = strings.Join(append([]string{caption}, d.explanation...), " ")
	drawing.SVG = d.svg(caption)
	drawing.PDF, err = d.pdf()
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

func compose(s *summary.Summary, spec results.Figure, result resultReader) (*drawer, error) {
	d := &drawer{summary: s, result: result, manifest: s.Manifest, spec: spec, metric: s.Metric(spec.Metric)}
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
	if d.surveyRuns() {
		d.noteUnequalTerms()
		draw()
	} else {
		d.abandon("no run gave a value of %s", d.metric.Name)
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

// explainEstimates says what the marks and their error bars stand for.
func (d *drawer) explainEstimates(marks string) {
	var runs extent
	single := false
	for _, i := range d.datasets {
		for _, a := range d.algorithms {
			if n := len(d.sample(i, a).Values); n > 1 {
				runs.add(float64(n))
			} else if n == 1 {
				single = true
			}
		}
	}
	if !runs.filled {
		d.explain("%s show the value of a single run.", marks)
		return
	}
	count := fmt.Sprint(runs.low)
	if runs.high > runs.low {
		count += fmt.Sprint(" to ", runs.high)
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

func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, x := range list {
		mapped[i] = f(x)
	}
	return mapped
}
