package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

func (r *report) addResults() {
	if len(r.m.Tables) > 0 {
		r.doc.Add(document.Heading("Results"))
	}
	for _, spec := range r.m.Tables {
		r.addTable(r.resultsTable(spec))
	}
}

// scoreTable is a [[table]] of the spec while it is being made.
type scoreTable struct {
	*grid
	r    *report
	spec results.Table
	out  *document.Table
	// samples and cells are in the order of grid.index.
	samples []sample
	cells   []document.Cell
	// mixed says, for each dataset, that only some entries used its weights.
	mixed []bool
	// published holds the findings on the paper's table that this one shows.
	published map[publishedKey]*results.Finding
}

func (r *report) resultsTable(spec results.Table) *document.Table {
	if r.firstEdition && spec.Versus != "" { // Release 1.0.0 ignored these keys there.
		spec.Summary, spec.Published = results.Mean, ""
	}
	var metrics []metric
	var titles []string
	for i, name := range spec.Metrics {
		metrics = append(metrics, r.metric(name))
		titles = append(titles, metrics[i].Title)
		if i > 0 {
			titles[i] = midSentence(titles[i])
		}
	}
	t := &scoreTable{grid: r.newGrid(spec.Selection, metrics, spec.Rows), r: r, spec: spec, published: r.findingsOn(spec.Published)}
	t.out = &document.Table{Name: spec.Name, Caption: cmp.Or(spec.Caption, enumerate(titles)), Width: document.Width(spec.Width)}
	t.headings = spec.Headings
	t.explainHeadings()
	t.samples, t.cells = make([]sample, t.size()), make([]document.Cell, t.size())
	for p := range t.places {
		t.samples[t.index(p)] = r.sample(t.datasets[p.d], t.algorithms[p.a], metrics[p.m])
	}
	for _, d := range t.datasets {
		t.mixed = append(t.mixed, r.mixesWeights(d, t.algorithms))
	}

	reference := slices.IndexFunc(r.m.Algorithms, func(a results.Algorithm) bool { return a.Label == spec.Versus })
	if spec.Versus != "" && reference >= 0 {
		t.fillDifferences(reference)
	} else {
		t.fillSummaries()
	}
	if len(metrics) == 1 && !strings.Contains(strings.ToLower(t.out.Caption), strings.ToLower(titles[0])) {
		t.out.Notes = slices.Insert(t.out.Notes, 0, document.Sentence(titles[0]))
	}
	if slices.ContainsFunc(t.samples, func(s sample) bool { return s.size() > 0 && len(s.lacking) > 0 }) {
		t.out.Notes = append(t.out.Notes, "Runs counted in parentheses gave no value and are left out.")
	}
	if slices.ContainsFunc(t.samples, func(s sample) bool { return s.cell < 0 }) {
		t.out.Notes = append(t.out.Notes, "A dash marks a pair that the experiment does not run.")
	}
	t.out.Notes = append(t.out.Notes, r.evidenceNotes(t.datasets, t.algorithms, metrics...)...)
	if len(t.out.Notes) > 0 {
		t.out.Notes = []string{strings.Join(t.out.Notes, " ")}
	}
	return t.out
}

// explainHeadings says what the spec's own headings stand for.
func (t *scoreTable) explainHeadings() {
	var meanings []string
	for i, m := range t.metrics {
		if i < len(t.headings) && t.headings[i] != m.Title {
			meanings = append(meanings, t.headings[i]+": "+midSentence(m.Title))
		}
	}
	if len(meanings) > 0 {
		t.out.Notes = append(t.out.Notes, document.Sentence(strings.Join(meanings, "; ")))
	}
}

func (t *scoreTable) fillSummaries() {
	for p := range t.places {
		t.cells[t.index(p)] = t.summary(t.samples[t.index(p)], t.metrics[p.m])
	}
	t.explainSummaries()
	t.markBest()
	t.layOut()

	header := []string{"mean", "sd", "ci_low", "ci_high", "median", "q1", "q3", "best"}
	t.addData(header, func(p place, s sample) []string {
		mean, deviation := stats.MeanDeviation(s.Values)
		if len(s.Values) < 2 {
			deviation = math.NaN()
		}
		interval, quartiles := stats.MeanInterval(s.Values), stats.Quartiles(s.Values)
		return []string{
			derived(mean), derived(deviation), derived(interval.Low), derived(interval.High),
			derived(quartiles.Centre), derived(quartiles.Low), derived(quartiles.High), strconv.FormatBool(t.cells[t.index(p)].Bold),
		}
	})
}

// layOut puts the cells in rows, with the published values under them.
func (t *scoreTable) layOut() {
	t.fill(t.out, t.annotated, "published", func(p place) (document.Cell, bool) {
		if f := t.finding(p); f != nil && !t.spec.Compact {
			return document.Cell{Text: publishedText(f), Detail: string(f.Verdict), Tone: verdictTones[f.Verdict]}, true
		}
		return document.Cell{}, false
	})
	if slices.ContainsFunc(t.out.Rows, func(row document.Row) bool { return row.Sub }) {
		t.out.Notes = append(t.out.Notes, document.Sentence("Published values, each with its verdict, are from "+t.r.source()))
		if t.spec.Versus != "" {
			t.out.Notes = append(t.out.Notes, "They are each entry's own values, not differences.")
		}
	}
}

// addData adds a row of data for each planned place, with the given columns
// between those that every table has.
func (t *scoreTable) addData(columns []string, fields func(place, sample) []string) {
	header := append([]string{"dataset", "algorithm", "metric", "status", "runs", "printed"}, columns...)
	t.out.Data = [][]string{t.endRecord(header, "note", "published", "verdict")}
	for p := range t.places {
		s, printed := t.samples[t.index(p)], t.cells[t.index(p)].Text
		if s.cell < 0 {
			continue
		}
		if s.size() == 0 || printed == undefinedText {
			printed = ""
		}
		record := []string{t.r.datasetIDs[t.datasets[p.d]], t.r.algorithmIDs[t.algorithms[p.a]], t.metrics[p.m].Name, s.status(), strconv.Itoa(s.size()), printed}
		record = append(record, fields(p, s)...)
		finding := cmp.Or(t.finding(p), &results.Finding{})
		t.out.Data = append(t.out.Data, t.endRecord(record, strings.Join(t.footnotes(p), " "), finding.Value, string(finding.Verdict)))
	}
}

// endRecord appends the last fields of a row of data. Their order is part of
// the format, in which a new column can only go at the end.
func (t *scoreTable) endRecord(record []string, note, published, verdict string) []string {
	switch {
	case t.spec.Published == "":
		return append(record, note)
	case t.spec.Versus != "":
		return append(record, note, published, verdict)
	}
	return append(record, published, verdict, note)
}

// digits returns the digits after the point. A count has none if it is exact,
// and one if it sums up several runs.
func (t *scoreTable) digits(m metric, exact bool) int {
	switch {
	case !m.Count:
		return t.spec.Digits
	case exact:
		return 0
	}
	return 1
}

// summary returns a cell without its footnotes.
func (t *scoreTable) summary(s sample, m metric) document.Cell {
	if s.size() == 0 {
		return emptyCell(s)
	}
	if m.Name == results.ImpreciseNodes {
		cell := document.Cell{Text: nodelist.WithCommas(s.nodes)}
		if s.listed > 1 {
			cell.Detail = fmt.Sprintf("(%d/%d)", s.agreeing, s.listed)
		}
		return cell
	}
	digits := t.digits(m, len(s.Values) == 1)
	e := stats.Summarise(s.Values, t.spec.Summary)
	cell := document.Cell{Text: fixed(e.Centre, digits, t.spec.Rounding)}
	switch {
	case len(s.Values) == 1:
	case t.spec.Summary == results.Median, t.spec.Summary == results.Interval:
		cell.Detail = bracket(e, digits)
	default:
		_, deviation := stats.MeanDeviation(s.Values)
		cell.Detail = "± " + rounded(deviation, digits)
	}
	return cell
}

func bracket(e stats.Estimate, digits int) string {
	return "[" + rounded(e.Low, digits) + ", " + rounded(e.High, digits) + "]"
}

// emptyCell says why a sample has no value.
func emptyCell(s sample) document.Cell {
	if s.lacking[results.Failed]+s.lacking[results.Timeout] > 0 {
		return document.Cell{Text: s.status(), Tone: document.Bad}
	}
	return muted(s.status())
}

// annotated returns a cell with its footnotes and the runs that it leaves out.
func (t *scoreTable) annotated(p place) document.Cell {
	cell, s := t.cells[t.index(p)], t.samples[t.index(p)]
	var marks []string
	for _, note := range t.footnotes(p) {
		marks = append(marks, t.out.Footnote(note))
	}
	if t.spec.Compact {
		cell.Detail = ""
		if s.size() > 0 && t.spec.Versus != "" && t.algorithm(p.a).Label == t.spec.Versus {
			marks = append(marks, t.out.Footnote("The reference's own value, not a difference."))
		}
	}
	slices.Sort(marks)
	cell.Mark = strings.Join(slices.Compact(marks), "")
	if s.size() > 0 && len(s.lacking) > 0 {
		cell.Detail = strings.TrimSpace(cell.Detail + " (" + s.status() + ")")
	}
	return cell
}

func (t *scoreTable) footnotes(p place) []string {
	s := t.samples[t.index(p)]
	var notes []string
	for _, note := range s.notes {
		notes = append(notes, sentence(note))
	}
	if s.size() == 0 {
		return notes
	}
	switch without := t.r.unweighted(t.datasets[p.d], t.algorithms[p.a]); {
	case without && t.mixed[p.d]:
		notes = append(notes, "Run and scored without the edge weights, so not comparable with the entries that use them.")
	case without:
		notes = append(notes, "Run and scored without the edge weights.")
	}
	if t.metrics[p.m].NeedsTruth && t.m.ShownTruth(t.datasets[p.d], t.algorithms[p.a]) {
		notes = append(notes, "The truth is also an input attribute of this algorithm, which flatters the score.")
	}
	return notes
}

// markBest makes the best printed values of each dataset and metric bold.
// Entries with and without the dataset's weights compete only among themselves.
func (t *scoreTable) markBest() {
	var marked, separately bool
	for d := range t.datasets {
		for m, metric := range t.metrics {
			for _, unweighted := range []bool{false, true} {
				var compared []*document.Cell
				for a := range t.algorithms {
					if i := t.index(place{d, a, m}); len(t.samples[i].Values) > 0 && t.r.unweighted(t.datasets[d], t.algorithms[a]) == unweighted {
						compared = append(compared, &t.cells[i])
					}
				}
				if metric.sign() != 0 && len(compared) > 1 {
					embolden(compared, metric.sign())
					marked = true
					separately = separately || t.mixed[d]
				}
			}
		}
	}
	if !marked {
		return
	}
	var lowest []string
	for _, m := range t.metrics {
		if m.sign() < 0 {
			lowest = append(lowest, midSentence(m.Title))
		}
	}
	note := "The best value on a dataset is in bold"
	if len(lowest) > 0 {
		note += " (the lowest for " + enumerate(lowest) + ")"
	}
	if separately {
		note += ", separately for the entries with and without edge weights"
	}
	t.out.Notes = append(t.out.Notes, note+".")
}

// embolden marks the cells whose printed number, times the sign, is highest.
func embolden(compared []*document.Cell, sign int) {
	printed := make([]float64, len(compared))
	for i, cell := range compared {
		x, _ := strconv.ParseFloat(cell.Text, 64)
		printed[i] = x * float64(sign)
	}
	best := slices.Max(printed)
	for i, cell := range compared {
		cell.Bold = printed[i] == best
	}
}

func (t *scoreTable) explainSummaries() {
	several := slices.ContainsFunc(t.samples, func(s sample) bool { return len(s.Values) > 1 })
	single := slices.ContainsFunc(t.samples, func(s sample) bool { return len(s.Values) == 1 })
	if several {
		note := map[results.Summary]string{results.Median: "Median [quartiles]", results.Interval: "Mean [95% confidence interval]"}[t.spec.Summary]
		note = cmp.Or(note, "Mean ± standard deviation")
		if t.spec.Compact {
			note = pick(t.spec.Summary == results.Median, "Median", "Mean")
		}
		note += " over " + t.r.spreadOver(t.samples)
		if single {
			note += "; " + pick(t.spec.Compact, t.singleRuns(), "a value alone is from a single run")
		}
		t.out.Notes = append(t.out.Notes, note+".")
	}
	t.explainPrinting()
}

// singleRuns names the entries with a value from one run, which a compact cell does not reveal.
func (t *scoreTable) singleRuns() string {
	var names []string
	several := map[string]bool{}
	for p := range t.places {
		name, values := t.algorithm(p.a).ShownID(), len(t.samples[t.index(p)].Values)
		if values == 1 {
			names = appendNew(names, name)
		}
		several[name] = several[name] || values > 1
	}
	partly := slices.ContainsFunc(names, func(name string) bool { return several[name] })
	return pick(partly, "some values of ", "the values of ") + enumerate(names) + " are from a single run"
}

func (t *scoreTable) explainPrinting() {
	if t.spec.Rounding == results.Truncate {
		t.out.Notes = append(t.out.Notes, "Values are truncated to the printed digits"+pick(t.spec.Compact, ".", "; only their spread is rounded."))
	}
	if slices.ContainsFunc(t.samples, func(s sample) bool { return s.listed > 1 }) {
		t.out.Notes = append(t.out.Notes, "Imprecise nodes are in several communities; the most frequent list is given"+
			pick(t.spec.Compact, ".", ", with the share of the seeds that gave it."))
	}
}

type publishedKey struct {
	cell   int
	metric string
}

// findingsOn returns the findings on one table of the paper.
func (r *report) findingsOn(table string) map[publishedKey]*results.Finding {
	findings := map[publishedKey]*results.Finding{}
	for i := range r.findings {
		if f := &r.findings[i]; table != "" && f.Table == table {
			findings[publishedKey{f.Cell, f.Metric}] = f
		}
	}
	return findings
}

// finding returns the published value to show at a place, or nil.
func (t *scoreTable) finding(p place) *results.Finding {
	return t.published[publishedKey{t.samples[t.index(p)].cell, t.metrics[p.m].Name}]
}
