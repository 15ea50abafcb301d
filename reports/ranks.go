package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// addRanks ranks the algorithms over the datasets by each tested metric.
func (r *report) addRanks() {
	var unranked []string
	for _, m := range r.tables.Unranked {
		unranked = append(unranked, prose.MidSentence(m.Title))
	}
	if len(unranked) > 0 {
		r.doc.Add(document.Paragraph{Text: fmt.Sprintf("There are %s for Friedman's test of %s: it takes %d datasets on which the same %d or more algorithms have a value.",
			summary.TooFew, prose.Enumerate(unranked), stats.MinDatasets, stats.MinAlgorithms)})
	}
	ranks := r.tables.Ranks
	if ranks == nil {
		return
	}
	t := &document.Table{Caption: "Mean ranks over the datasets", Stub: 1, Columns: textColumns("Algorithm")}
	for _, a := range ranks.Algorithms {
		t.Rows = append(t.Rows, document.Row{Cells: cells(r.AlgorithmName(a))})
	}
	var rankedBy []summary.Metric
	var remarks prose.Groups
	for _, ranking := range ranks.Rankings {
		rankedBy = append(rankedBy, ranking.Metric)
		addRankColumns(t, ranks.Algorithms, ranking)
		t.Notes = append(t.Notes, friedmanNote(ranking))
		for _, remark := range prose.AppendNew(r.rankRemarks(ranking), r.leakRemark(ranking.Metric, ranking.Datasets, ranking.Algorithms)) {
			remarks.Add(remark, prose.MidSentence(ranking.Metric.Title))
		}
	}
	ranked := len(rankedBy)
	note := "Algorithms are ranked on each dataset by their " + pick(r.m.Statistics.Summary == results.Median, "median", "mean") +
		"; rank 1 is the best value, or the highest where none is best."
	if len(t.Columns) > 1+ranked {
		note += " p is that of Nemenyi's test against the algorithm of the first rank."
	}
	for _, remark := range remarks.Keys {
		t.Notes = append(t.Notes, pick(len(remarks.Items[remark]) == ranked, prose.Sentence(remark), "For "+prose.Enumerate(remarks.Items[remark])+", "+remark+"."))
	}
	t.Notes = slices.Concat(t.Notes, r.EntryNotes(ranks.Datasets, ranks.Algorithms, rankedBy...), r.Caveats(ranks.Datasets, ranks.Algorithms, rankedBy...))
	t.Notes = []string{note + " " + strings.Join(t.Notes, " ")}
	r.citations = append(r.citations, demsar2006)
	r.addTable(&ranks.Table, t)
}

// addRankColumns adds the mean ranks by one metric and, if Friedman's test finds
// a difference, the post-hoc p-values.
func addRankColumns(t *document.Table, algorithms []int, ranking summary.Ranking) {
	titles := pick(ranking.Significant(), []string{"Rank", "p"}, []string{"Rank"})
	t.Columns = append(t.Columns, numberColumns(ranking.Metric.Title, titles...)...)
	for row, a := range algorithms {
		rank := ranking.Of(a)
		mean := pick(rank.Mean == summary.Undefined, muted(rank.Mean), document.Cell{Text: rank.Mean, Bold: rank.Best})
		t.Rows[row].Cells = append(t.Rows[row].Cells, []document.Cell{mean, {Text: rank.P}}[:len(titles)]...)
	}
}

func friedmanNote(ranking summary.Ranking) string {
	note := fmt.Sprintf("%s, over %s: ", ranking.Metric.Title, prose.Plural(ranking.Blocks, "dataset"))
	if ranking.Reason != "" {
		return fmt.Sprintf("%s%s for Friedman's test, which takes %d datasets and %d algorithms.", note, summary.TooFew, stats.MinDatasets, stats.MinAlgorithms)
	}
	chi2, p, criticalDifference := ranking.Figures()
	return note + fmt.Sprintf("Friedman's χ² = %s, p %s, %s.", chi2, pEquation(p),
		pick(ranking.Significant(), "critical difference "+criticalDifference, "so no pair is tested"))
}

// rankRemarks returns clauses on what a ranking leaves out or should be doubted for.
func (r *report) rankRemarks(ranking summary.Ranking) (remarks []string) {
	var omitted, mixed []string
	for _, d := range ranking.OmittedDatasets {
		omitted = append(omitted, r.DatasetName(d))
	}
	labels := map[string]bool{}
	for _, d := range ranking.Datasets {
		labels[r.m.Datasets[d].Label] = true
		if r.MixesWeights(d, ranking.Algorithms) {
			mixed = append(mixed, r.DatasetName(d))
		}
	}
	if len(omitted) > 0 {
		remarks = append(remarks, "datasets without comparable values for all algorithms are left out: "+prose.Enumerate(omitted))
	}
	if len(mixed) > 0 {
		remarks = append(remarks, "the ranks on "+prose.Enumerate(mixed)+" compare scores with and without edge weights, so treat them with care")
	}
	if len(labels) < len(ranking.Datasets) {
		remarks = append(remarks, "each point of a sweep counts as a dataset, although such points are less independent than the test assumes")
	}
	return remarks
}
