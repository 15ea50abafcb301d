package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Scores is a [[table]] of the spec.
type Scores struct {
	Table
	Grid
	Spec results.Table
	// Cells are in the order of Grid.Index.
	Cells []Cell
	// Reference is the algorithm that a table of differences compares with, or -1.
	Reference int
	// MarksBest says that some cells competed for Best, and Separately that those
	// with and without edge weights did so among themselves.
	MarksBest, Separately bool
	// Ranking is over the datasets and metrics, if the table asks for it.
	Ranking *Ranking

	s *Summary
	// mixed says, for each dataset, that only some entries used its weights.
	mixed []bool
	// shortestTime is the least value of seconds in any cell.
	shortestTime float64
}

// Cell is a sample as a table prints it. A text is empty where it does not apply.
type Cell struct {
	Sample
	// Value is the mean, the median, the difference or the list of nodes.
	Value string
	// A value has a Deviation, a range from Low to High, a p-value, or the Share
	// of the runs that gave its nodes.
	Deviation, Low, High, P, Share string
	// Best marks the best value of a dataset and metric, or a difference that is a gain.
	// Second marks the next value, if the table asks for that.
	Best, Second bool
	// Quoted is the value of a quoted algorithm, which has no sample.
	Quoted *results.QuotedValue
	// Difference is set in a table of differences.
	Difference Difference
	// Finding is the published value to show, or nil, and Published its text.
	Finding   *results.Finding
	Published string
	// Caveats are sentences on this cell.
	Caveats []string
}

// At returns the cell at a position.
func (t *Scores) At(p Position) *Cell { return &t.Cells[t.Index(p)] }

func (s *Summary) addScores(tables *Tables, spec results.Table) {
	if s.Revision < CarefulClaims && spec.Versus != "" {
		spec.Summary, spec.Published = results.Mean, ""
	}
	var metrics []Metric
	for _, name := range spec.Metrics {
		metrics = append(metrics, s.Metric(name))
	}
	datasets, algorithms := s.withQuoted(spec)
	t := &Scores{Table: Table{OfSpec: true}, Grid: newGrid(datasets, algorithms, metrics, spec.Rows), Spec: spec, s: s}
	copy(t.Headings, spec.Headings)
	t.Reference = -1
	if _, named := s.Select(results.Selection{Algorithms: []string{spec.Versus}}); spec.Versus != "" && len(named) > 0 {
		t.Reference = named[0]
	}
	compared := t.Algorithms
	if t.Reference >= 0 {
		compared = append(slices.Clip(compared), t.Reference)
	}
	for _, d := range t.Datasets {
		t.mixed = append(t.mixed, s.MixesWeights(d, compared))
	}
	t.fillCells()
	t.rank()
	if t.Reference >= 0 {
		t.fillDifferences()
	} else {
		t.fillValues()
	}
	t.Forms = []Form{t.withRanks(s.gridForm(&t.Grid, t.printed, t.printedFinding))}
	tables.Scores = append(tables.Scores, t)
	tables.add(&t.Table, spec.Name)
}

// fillCells gives each cell its sample and its published value.
func (t *Scores) fillCells() {
	type key struct {
		cell   int
		metric string
	}
	findings := map[key]*results.Finding{}
	for i := range t.s.Findings {
		if f := &t.s.Findings[i]; t.Spec.Published != "" && f.Table == t.Spec.Published {
			findings[key{f.Cell, f.Metric}] = f
		}
	}
	t.Cells, t.shortestTime = make([]Cell, t.size()), math.Inf(1)
	for p := range t.Positions {
		c, dataset, algorithm, m := t.At(p), t.Datasets[p.Dataset], t.Algorithms[p.Algorithm], t.Metrics[p.Metric]
		c.Sample = t.s.Sample(dataset, algorithm, m)
		if m.Cost && m.Name == results.Seconds && c.Size > 0 {
			t.shortestTime = min(t.shortestTime, t.centre(c.Sample))
		}
		if q := t.s.quoted[algorithm]; q != nil {
			c.Quoted = q.Find(dataset, m.Name)
		}
		if c.Finding = findings[key{c.Cell, m.Name}]; c.Finding != nil {
			c.Published = publishedText(c.Finding, t.power(m))
		}
	}
}

func (t *Scores) fillValues() {
	for p := range t.Positions {
		t.fillValue(t.At(p), t.Metrics[p.Metric])
	}
	t.markBest()
	t.finish([]string{"mean", "sd", "ci_low", "ci_high", "median", "q1", "q3", "best"}, func(c *Cell) []string {
		mean, deviation := stats.MeanDeviation(c.Values)
		if len(c.Values) < 2 {
			deviation = math.NaN()
		}
		if c.Quoted != nil {
			mean, deviation = parse(c.Quoted.Value), parse(c.Quoted.Deviation)
		}
		interval, quartiles := stats.MeanInterval(c.Values), stats.Quartiles(c.Values)
		return []string{
			derived(mean), derived(deviation), derived(interval.Low), derived(interval.High),
			derived(quartiles.Centre), derived(quartiles.Low), derived(quartiles.High), strconv.FormatBool(c.Best),
		}
	})
}

// digits returns the digits after the point. A count has none if it is exact,
// and one if it sums up several runs.
func (t *Scores) digits(m Metric, exact bool) int {
	if m.Count {
		return pick(exact, 0, 1)
	}
	if m.Cost && m.Name == results.PeakMemory {
		return min(t.Spec.Digits, 1) // It varies by more than that from run to run.
	}
	digits := t.Spec.Digits
	if t.Spec.InPercent != nil && t.power(m) == 0 {
		digits += 2 // It is as precise as the shares beside it.
	}
	// No time may print as zero, and tie with all the other short ones.
	for m.Cost && digits < 6 && results.Truncate.Apply(t.shortestTime, digits) == 0 {
		digits++
	}
	return digits
}

// power returns 2 for a metric that is printed in percent, and otherwise 0.
func (t *Scores) power(m Metric) int { return pick(slices.Contains(t.Spec.InPercent, m.Name), 2, 0) }

// scaled returns a value of a metric in the unit in which it is printed.
func (t *Scores) scaled(x float64, m Metric) float64 { return x * math.Pow10(t.power(m)) }

// fillValue prints the cell's own sample.
func (t *Scores) fillValue(c *Cell, m Metric) {
	if c.Quoted != nil {
		t.fillQuoted(c, m)
	}
	if c.Size == 0 {
		return
	}
	if m.Name == results.ImpreciseNodes {
		c.Value, c.Share = nodelist.WithCommas(c.Nodes), pick(c.Size > 1, fmt.Sprintf("%d/%d", c.Agreeing, c.Size), "")
		return
	}
	digits, e := t.digits(m, len(c.Values) == 1), c.Estimate(t.Spec.Summary)
	c.Value = fixed(t.scaled(e.Centre, m), digits, t.Spec.Rounding)
	switch {
	case len(c.Values) == 1:
	case t.Spec.Summary == results.Median, t.Spec.Summary == results.Interval:
		c.Low, c.High = Rounded(t.scaled(e.Low, m), digits), Rounded(t.scaled(e.High, m), digits)
	default:
		_, deviation := stats.MeanDeviation(c.Values)
		c.Deviation = Rounded(t.scaled(deviation, m), digits)
	}
}

// markBest marks the best printed values of each dataset and metric. Entries
// with and without the dataset's weights compete only among themselves.
func (t *Scores) markBest() {
	for d, dataset := range t.Datasets {
		for m, metric := range t.Metrics {
			rivals := map[bool][]*Cell{}
			for a, algorithm := range t.Algorithms {
				if c, unweighted := t.At(Position{d, a, m}), t.s.Unweighted(dataset, algorithm); len(c.Values) > 0 || c.Quoted != nil {
					rivals[unweighted] = append(rivals[unweighted], c)
				}
			}
			for _, cells := range rivals {
				if metric.Sign() != 0 && len(cells) > 1 {
					t.markHighest(cells, metric.Sign())
					t.MarksBest, t.Separately = true, t.Separately || t.mixed[d]
				}
			}
		}
	}
}

// markHighest marks the cells whose printed number, times the sign, is highest,
// and those with the next number.
func (t *Scores) markHighest(cells []*Cell, sign int) {
	printed := make([]float64, len(cells))
	for i, c := range cells {
		printed[i] = parse(c.Value) * float64(sign)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(printed)))
	for i, c := range cells {
		above := len(distinct) - 1 - slices.Index(distinct, printed[i])
		c.Best, c.Second = above == 0, above == 1 && t.Spec.Second
	}
}

// finish gives each cell its caveats, and each planned one a record, with the
// given columns between those that every table has.
func (t *Scores) finish(columns []string, fields func(*Cell) []string) {
	header := append([]string{"dataset", "algorithm", "metric", "status", "runs", "printed"}, columns...)
	t.Records = [][]string{t.endRecord(header, "note", "published", "verdict", "second", "mean_rank")}
	for p := range t.Positions {
		c := t.At(p)
		if c.Cell < 0 && c.Quoted == nil {
			continue
		}
		c.Caveats = t.caveatsAt(p)
		record := []string{
			t.s.datasetIDs[t.Datasets[p.Dataset]], t.s.algorithmIDs[t.Algorithms[p.Algorithm]], t.Metrics[p.Metric].Name,
			pick(c.Quoted == nil, c.Status(), "quoted"), pick(c.Quoted == nil, strconv.Itoa(c.Size), ""), pick(c.Value == Undefined, "", c.Value),
		}
		finding, note := cmp.Or(c.Finding, &results.Finding{}), strings.Join(c.Caveats, " ")
		if c.Quoted != nil {
			note = strings.TrimSpace(prose.FullStop("Quoted from "+t.s.quoted[t.Algorithms[p.Algorithm]].Source) + " " + note)
		}
		t.Records = append(t.Records, t.endRecord(append(record, fields(c)...), note,
			finding.Value, string(finding.Verdict), strconv.FormatBool(c.Second), derived(t.RankOf(p.Algorithm).mean)))
	}
}

// endRecord appends the last fields of a record. Their order is part of the
// format, in which a new column can only go at the end.
func (t *Scores) endRecord(record []string, note, published, verdict, second, rank string) []string {
	switch {
	case t.Spec.Published == "":
		record = append(record, note)
	case t.Spec.Versus != "":
		record = append(record, note, published, verdict)
	default:
		record = append(record, published, verdict, note)
	}
	if t.Spec.Second {
		record = append(record, second)
	}
	if t.Spec.Rank {
		record = append(record, rank)
	}
	return record
}

func (t *Scores) caveatsAt(p Position) (caveats []string) {
	c, dataset, algorithm := t.At(p), t.Datasets[p.Dataset], t.Algorithms[p.Algorithm]
	for _, note := range c.notes {
		caveats = append(caveats, prose.Sentence(note))
	}
	caveats = append(caveats, t.s.CostNotes(dataset, algorithm, t.Metrics[p.Metric])...)
	if c.Size == 0 {
		return caveats
	}
	caveats = append(caveats, t.s.tuningNotesOn(t.Datasets, algorithm)...)
	if t.Reference >= 0 && t.Reference != algorithm {
		caveats = append(caveats, t.s.EntryNotes([]int{dataset}, []int{t.Reference}, t.Metrics[p.Metric])...)
	}
	switch without := t.s.Unweighted(dataset, algorithm); {
	case without && t.mixed[p.Dataset]:
		caveats = append(caveats, "Run and scored without the edge weights, so not comparable with the entries that use them.")
	case without:
		caveats = append(caveats, "Run and scored without the edge weights.")
	}
	if t.Metrics[p.Metric].NeedsTruth && t.s.m.ShownTruth(dataset, algorithm) {
		caveats = append(caveats, "The truth is also an input attribute of this algorithm, which flatters the score.")
	}
	return caveats
}

func (t *Scores) printed(p Position) Printed {
	c := t.At(p)
	spread := pick(t.Spec.Compact, "", joined(c.Deviation, c.Low, c.High, c.P, c.Share))
	return Printed{joined(c.Value, spread, c.Status()), nodesIn(t.Metrics[p.Metric].Name, c.Value), c.Best, c.Second}
}

func (t *Scores) printedFinding(p Position) string {
	if f := t.At(p).Finding; f != nil && !t.Spec.Compact {
		return joined(t.At(p).Published, string(f.Verdict))
	}
	return ""
}
