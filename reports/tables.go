package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

func (r *report) addResults() {
	if len(r.m.Tables) > 0 {
		r.doc.Add(document.Heading("Results"))
	}
	for _, scores := range r.tables.Scores {
		t := r.resultsTable(scores)
		r.addTable(&scores.Table, t.out)
		if scores.Spec.NotesInReport {
			bare := *t.out
			bare.Notes, r.fragments[&scores.Table] = prose.AppendNew(nil, strings.Join(t.legend, " ")), &bare
		}
	}
}

// scoreTable is a [[table]] of the spec while it is being worded.
type scoreTable struct {
	*summary.Scores
	r   *report
	out *document.Table
	// legend has those of the notes that explain a mark in a cell.
	legend []string
}

func (t *scoreTable) note(text string) { t.out.Notes = append(t.out.Notes, text) }

func (t *scoreTable) explainMark(text string) {
	t.note(text)
	t.legend = append(t.legend, text)
}

// has reports whether some cell meets a condition.
func (t *scoreTable) has(condition func(summary.Cell) bool) bool {
	return slices.ContainsFunc(t.Cells, condition)
}

func (r *report) resultsTable(scores *summary.Scores) *scoreTable {
	var titles []string
	for i, m := range scores.Metrics {
		titles = append(titles, pick(i == 0, m.Title, prose.MidSentence(m.Title)))
	}
	t := &scoreTable{Scores: scores, r: r, out: &document.Table{
		Caption: cmp.Or(scores.Spec.Caption, prose.Enumerate(titles)), CaptionLaTeX: scores.Spec.CaptionLaTeX,
		Width: document.Width(scores.Spec.Width), Tight: scores.MetricRows || scores.Spec.InPercent != nil,
	}}
	if len(titles) == 1 && !strings.Contains(strings.ToLower(t.out.Caption), strings.ToLower(titles[0])) {
		t.note(prose.FullStop(titles[0]))
	}
	t.explainHeadings()
	t.explainPercent()
	if t.Reference >= 0 {
		t.explainDifferences()
	} else {
		t.explainSummaries()
	}
	t.out.Notes = append(t.out.Notes, t.printingNotes()...)
	t.explainBest()
	t.layOut()
	t.addRanks()
	t.explainQuoted()
	if t.has(summary.Cell.Partial) {
		t.explainMark("Runs counted in parentheses gave no value and are left out.")
	}
	if t.has(func(c summary.Cell) bool { return c.Cell < 0 && c.Quoted == nil }) {
		quotes := t.has(func(c summary.Cell) bool { return c.Quoted != nil })
		t.note("A dash marks a pair that the experiment does not run" + pick(quotes, " or quote.", "."))
	}
	if notes := append(t.out.Notes, r.Caveats(t.Datasets, t.Algorithms, t.Metrics...)...); len(notes) > 0 {
		t.out.Notes = []string{strings.Join(notes, " ")}
	}
	return t
}

// explainHeadings says what the spec's own headings stand for.
func (t *scoreTable) explainHeadings() {
	var meanings []string
	for i, m := range t.Metrics {
		if t.Headings[i] != m.Title {
			meanings = append(meanings, t.Headings[i]+": "+prose.MidSentence(m.Title))
		}
	}
	if len(meanings) > 0 {
		t.note(prose.FullStop(strings.Join(meanings, "; ")))
	}
}

// layOut puts the cells in rows, with the published values under them.
func (t *scoreTable) layOut() {
	t.r.fillGrid(t.out, &t.Grid, t.cell, func(p summary.Position) document.Cell {
		if f := t.At(p).Finding; f != nil && !t.Spec.Compact {
			return document.Cell{Text: t.At(p).Published, Detail: string(f.Verdict), Tone: verdictTones[f.Verdict]}
		}
		return document.Cell{}
	})
	if slices.ContainsFunc(t.out.Rows, func(row document.Row) bool { return row.Sub }) {
		t.note(prose.FullStop("Published values, each with its verdict, are from " + t.r.source()))
		if t.Spec.Versus != "" {
			t.note("They are each entry's own values, not differences.")
		}
	}
}

// cell returns a cell with its footnotes and the runs that it leaves out.
func (t *scoreTable) cell(p summary.Position) document.Cell {
	c := t.At(p)
	out := document.Cell{Text: c.Value, Bold: c.Best, Underline: c.Second, Tone: outcomeTones[c.Difference.Outcome]}
	if c.Size == 0 && c.Quoted == nil {
		out.Text, out.Tone = c.Status(), pick(c.Lacking[results.Failed]+c.Lacking[results.Timeout] > 0, document.Bad, document.Muted)
	} else if c.Value == summary.Undefined || c.Difference.IsReference {
		out.Tone = document.Muted
	}
	var marks []string
	for _, caveat := range c.Caveats {
		marks = append(marks, t.out.Footnote(caveat))
	}
	if !t.Spec.Compact {
		out.Detail = t.detail(c)
	} else if c.Size > 0 && t.Algorithms[p.Algorithm] == t.Reference {
		marks = append(marks, t.out.Footnote("The reference's own value, not a difference."))
	}
	slices.Sort(marks)
	out.Mark = strings.Join(slices.Compact(marks), "")
	if c.Partial() {
		out.Detail = strings.TrimSpace(out.Detail + " (" + c.Status() + ")")
	}
	return out
}

// detail returns what stands beside a value.
func (t *scoreTable) detail(c *summary.Cell) string {
	switch {
	case c.Difference.IsReference:
		return "(its own " + t.CentreName() + ")"
	case c.Deviation != "":
		return "± " + c.Deviation
	case c.Low != "":
		return "[" + c.Low + ", " + c.High + "]"
	case c.P != "":
		return "(p " + pEquation(c.P) + ")"
	case c.Share != "":
		return "(" + c.Share + ")"
	}
	return ""
}

func (t *scoreTable) explainBest() {
	if !t.MarksBest {
		return
	}
	var lowest []string
	for _, m := range t.Metrics {
		if m.Sign() < 0 {
			lowest = append(lowest, prose.MidSentence(m.Title))
		}
	}
	note := "The best value on a dataset is in bold"
	if len(lowest) > 0 {
		note += " (the lowest for " + prose.Enumerate(lowest) + ")"
	}
	if t.Spec.Second {
		note += " and the next is underlined"
	}
	if t.Separately {
		note += ", separately for the entries with and without edge weights"
	}
	t.note(note + ".")
}

func (t *scoreTable) explainSummaries() {
	if !t.has(func(c summary.Cell) bool { return len(c.Values) > 1 }) {
		return
	}
	note := map[results.Summary]string{results.Median: "Median [quartiles]", results.Interval: "Mean [95% confidence interval]"}[t.Spec.Summary]
	note = cmp.Or(note, "Mean ± standard deviation")
	if t.Spec.Compact {
		note = pick(t.Spec.Summary == results.Median, "Median", "Mean")
	}
	note += " over " + t.spreadOver()
	if t.has(func(c summary.Cell) bool { return len(c.Values) == 1 }) {
		note += "; " + pick(t.Spec.Compact, t.singleRuns(), "a value alone is from a single run")
	}
	t.note(note + ".")
}

// singleRuns names the entries with a value from one run, which a compact cell does not reveal.
func (t *scoreTable) singleRuns() string {
	var names []string
	several := map[string]bool{}
	for p := range t.Positions {
		name, values := t.r.AlgorithmName(t.Algorithms[p.Algorithm]), len(t.At(p).Values)
		if values == 1 {
			names = prose.AppendNew(names, name)
		}
		several[name] = several[name] || values > 1
	}
	partly := slices.ContainsFunc(names, func(name string) bool { return several[name] })
	return pick(partly, "some values of ", "the values of ") + prose.Enumerate(names) + " are from a single run"
}

func (t *scoreTable) printingNotes() (notes []string) {
	if t.Spec.Rounding == results.Truncate {
		notes = append(notes, "Values are truncated to the printed digits"+pick(t.Spec.Compact, ".", "; only their spread is rounded."))
	}
	if t.has(func(c summary.Cell) bool { return c.Share != "" }) {
		notes = append(notes, "Imprecise nodes are in several communities; the most frequent list is given"+
			pick(t.Spec.Compact, ".", ", with the share of the seeds that gave it."))
	}
	return notes
}

// spreadOver says what the spread in the cells is taken over, such as "10 seeds"
// or "20 graphs".
func (t *scoreTable) spreadOver() string {
	var seeds, graphs []int
	for _, c := range t.Cells {
		if c.Pooled() {
			graphs = append(graphs, len(c.ByGraph))
		} else if c.Size > 1 {
			seeds = append(seeds, t.r.m.Cells[c.Cell].Runs)
		}
	}
	switch {
	case len(graphs) == 0:
		return countRange(seeds, "seed")
	case len(seeds) == 0:
		return countRange(graphs, "graph")
	}
	return countRange(seeds, "seed") + ", or over " + countRange(graphs, "graph") + " where a dataset has several"
}

// countRange gives the least and the greatest of some counts, as in "5 to 10 seeds".
func countRange(counts []int, noun string) string {
	if len(counts) == 0 {
		return prose.Plural(0, noun)
	}
	least, most := slices.Min(counts), slices.Max(counts)
	if least < most {
		return fmt.Sprintf("%d to %s", least, prose.Plural(most, noun))
	}
	return prose.Plural(most, noun)
}
