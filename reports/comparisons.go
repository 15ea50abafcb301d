package reports

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/internal/summary"
)

func (r *report) addStatistics() {
	heading := len(r.doc.Blocks)
	for _, t := range r.tables.Comparisons {
		r.addComparisons(t)
	}
	r.addRanks()
	r.addStability()
	if len(r.doc.Blocks) > heading {
		r.doc.Blocks = slices.Insert(r.doc.Blocks, heading, document.Block(document.Heading("Statistics")))
	}
}

// method names the test of a comparison, and says where it is used.
func method(c summary.Comparison) string {
	switch {
	case c.X.Pooled():
		return c.Name + ", paired by graph, where a dataset has several"
	case c.Name == stats.SignedRankName:
		return c.Name + " where one side is deterministic"
	}
	return c.Name + " where both sides are random"
}

func (r *report) addComparisons(tests *summary.Comparisons) {
	t := &document.Table{Caption: tests.Metric.Title + " against the baselines"}
	if tests.Kinds == nil {
		r.listComparisons(t, tests)
	} else {
		r.countComparisons(t, tests)
	}
	notes := slices.Concat(t.Notes, r.explainTests(tests.All, tests.Metric), r.EntryNotes(tests.Datasets, tests.Algorithms, tests.Metric), r.Caveats(tests.Datasets, tests.Algorithms, tests.Metric))
	if leak := r.leakRemark(tests.Metric, tests.Datasets, tests.Algorithms); leak != "" {
		notes = append(notes, prose.Sentence(leak))
	}
	t.Notes = []string{strings.Join(notes, " ")}
	r.addTable(&tests.Table, t)
}

// explainTests returns sentences on the tests that were made, and on why others
// name no outcome.
func (r *report) explainTests(all []summary.Comparison, m summary.Metric) (notes []string) {
	var obstacles prose.Groups
	var methods, units []string
	vanished := false
	for _, c := range all {
		if !math.IsNaN(c.P) {
			methods = prose.AppendNew(methods, method(c))
			units = prose.AppendNew(units, pick(c.X.Pooled(), "graphs", "seeds"))
			vanished = vanished || c.Vanishes
		} else if c.Need.Size == 0 {
			obstacles.Add(c.Obstacle, pick(c.Obstacle == summary.TooFew, fewestSamples, c.Reason))
		}
	}
	if len(methods) > 0 {
		r.citations = append(r.citations, holm1979)
		notes = append(notes, fmt.Sprintf("Tests are two-sided over the %s (%s), at level %v after Holm's correction for all the tests on one dataset.",
			strings.Join(units, " or "), strings.Join(methods, "; "), stats.Alpha))
	}
	if vanished {
		notes = append(notes, fmt.Sprintf("No outcome is named where the difference rounds to %s.", summary.Rounded(0, m.DifferenceDigits())))
	}
	for _, obstacle := range obstacles.Keys {
		notes = append(notes, "No test where "+prose.FullStop(prose.Enumerate(obstacles.Items[obstacle])))
	}
	return prose.AppendNew(notes, tooFewNote(all))
}

// tooFewNote says how many samples would do for all the comparisons that have
// too few. It is empty if none has.
func tooFewNote(all []summary.Comparison) string {
	var units []string
	most := map[string]int{}
	for _, c := range all {
		units = prose.AppendNew(units, c.Need.Unit)
		most[c.Need.Unit] = max(most[c.Need.Unit], c.Need.Size)
	}
	if len(units) == 0 {
		return ""
	}
	needs := make([]string, len(units))
	for i, unit := range units {
		needs[i] = summary.Need{Size: most[unit], Unit: unit}.String()
	}
	return "With " + summary.TooFew + ", even winning every time would not be significant; these tests take " + prose.Enumerate(needs) + "."
}

// leakRemark returns a clause on the datasets where the truth is given away, or "".
func (r *report) leakRemark(m summary.Metric, datasets, algorithms []int) string {
	leaked := r.Flattered(datasets, algorithms, m)
	if len(leaked) == 0 {
		return ""
	}
	return "the truth is also an input attribute on " + prose.Enumerate(leaked) + ", which favours the methods that read attributes"
}

var fewestSamples = fmt.Sprintf("there are %s: it takes %d seeds on each side, or %d against a deterministic result", summary.TooFew, stats.MinTwoSample, stats.MinOneSample)

func (r *report) listComparisons(t *document.Table, tests *summary.Comparisons) {
	t.Stub, t.Columns = 2, textColumns("Dataset", "Algorithm")
	for _, b := range tests.Baselines {
		t.Columns = append(t.Columns, numberColumns("against "+r.AlgorithmName(b), "Difference", "p")...)
	}
	t.Notes = []string{"Difference of the means, and the corrected p-value. A significant outcome is named; it follows the ranks, which may disagree with the means."}
	previous := tests.All[0].Dataset
	for line := range slices.Chunk(tests.All, len(tests.Baselines)) {
		first := line[0]
		row := document.Row{Cells: cells(r.DatasetName(first.Dataset), r.AlgorithmName(first.Algorithm)), Rule: first.Dataset != previous}
		for _, c := range line {
			p := document.Cell{Text: c.Adjusted, Detail: c.Outcome, Tone: outcomeTones[c.Outcome]}
			row.Cells = append(row.Cells, document.Cell{Text: c.Difference}, pick(c.Reason == "", p, muted(c.Obstacle)))
		}
		t.Rows = append(t.Rows, row)
		previous = first.Dataset
	}
}

func (r *report) countComparisons(t *document.Table, tests *summary.Comparisons) {
	t.Stub, t.Columns = 1, textColumns("Algorithm")
	for _, b := range tests.Baselines {
		t.Columns = append(t.Columns, numberColumns("against "+r.AlgorithmName(b), tests.Kinds...)...)
	}
	for i, a := range tests.Others {
		row := cells(r.AlgorithmName(a))
		for column, n := range tests.Counts[i] {
			row = append(row, counted(n, outcomeTones[tests.Kinds[column%len(tests.Kinds)]]))
		}
		t.Rows = append(t.Rows, document.Row{Cells: row})
	}
	t.Notes = []string{fmt.Sprintf("The number of datasets on which an algorithm is significantly %s or %s than the baseline, or neither. The CSV file of this table has each test.",
		tests.Kinds[0], tests.Kinds[1])}
}
