package reports

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
)

// This file has what a paper's main table adds to a table of scores.

func (t *scoreTable) explainPercent() {
	var titles []string
	for _, name := range t.Spec.InPercent {
		titles = append(titles, prose.MidSentence(t.r.Metric(name).Title))
	}
	unit := pick(t.Reference >= 0, "percentage points", "percent")
	if len(titles) == len(t.Metrics) {
		t.note("Values are in " + unit + ".")
	} else if len(titles) > 0 {
		t.note("The values of " + prose.Enumerate(titles) + " are in " + unit + ".")
	}
}

// explainQuoted gives the source of each mark.
func (t *scoreTable) explainQuoted() {
	var sources []string
	for _, a := range t.Algorithms {
		if q := t.r.Quoted(a); q != nil {
			sources = prose.AppendNew(sources, q.Source)
		}
	}
	for _, source := range sources {
		t.explainMark(t.r.QuoteMark(source) + " Quoted from " + source + ", not run here.")
	}
	if len(sources) > 0 {
		t.note("Quoted values take part in no test or rank, and their data, runs and tuning may differ from ours.")
	}
}

// addRanks adds the mean ranks as a last row or column.
func (t *scoreTable) addRanks() {
	if t.Ranking == nil {
		return
	}
	const title = "Mean rank"
	var ranks []document.Cell
	for _, rank := range t.RankCells() {
		ranks = append(ranks, document.Cell{Text: rank.Text, Bold: rank.Best})
	}
	if t.DatasetRows {
		t.out.Rows = append(t.out.Rows, document.Row{Rule: true, Cells: slices.Concat(cells(title, "")[:t.out.Stub], ranks)})
	} else {
		t.out.Columns = append(t.out.Columns, numberColumns("", title)...)
		for i := range t.out.Rows {
			var rank document.Cell
			if !t.out.Rows[i].Sub {
				rank, ranks = ranks[0], ranks[1:]
			}
			t.out.Rows[i].Cells = append(t.out.Rows[i].Cells, rank)
		}
	}
	note := fmt.Sprintf("The mean rank is over %s of a dataset and a metric, by the unrounded %ss; 1 is best.", prose.Plural(t.Ranking.Blocks, "pair"), t.CentreName())
	if omitted := len(t.Ranking.OmittedDatasets); omitted > 0 {
		note += fmt.Sprintf(" It leaves out %d in which an algorithm has no value.", omitted)
	}
	if slices.ContainsFunc(t.Ranking.Datasets, func(d int) bool { return t.r.MixesWeights(d, t.Ranking.Algorithms) }) {
		note += " It compares scores with and without edge weights."
	}
	t.note(note)
}
