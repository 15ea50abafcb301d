package summary

import (
	"math"
	"slices"
)

// rank ranks the algorithms that were run, on each dataset and by each metric
// that has a better end.
func (t *Scores) rank() {
	metrics := slices.DeleteFunc(slices.Clone(t.Metrics), func(m Metric) bool { return m.Sign() == 0 })
	if !t.Spec.Rank || len(metrics) == 0 {
		return
	}
	t.Ranking = new(t.s.rankOver(t.Datasets, t.Algorithms, metrics, t.Spec.Summary))
	t.Ranking.Metric.Better = "lower" // The least mean rank is the best.
}

// RankOf returns the mean rank of one of the grid's algorithms. That of a quoted
// one is [Absent].
func (t *Scores) RankOf(algorithm int) Rank {
	if t.Ranking == nil || t.s.quoted[t.Algorithms[algorithm]] != nil {
		return Rank{Mean: Absent, mean: math.NaN()}
	}
	return t.Ranking.Of(t.Algorithms[algorithm])
}

// RankCells returns the last row of the table if the algorithms are its columns,
// where each rank stands in the first of its columns, and otherwise one cell for
// each algorithm.
func (t *Scores) RankCells() (cells []Printed) {
	for a := range t.Algorithms {
		cells = append(cells, Printed{Text: t.RankOf(a).Mean, Best: t.RankOf(a).Best})
		if t.DatasetRows && !t.MetricRows {
			cells = append(cells, make([]Printed, len(t.Metrics)-1)...)
		}
	}
	return cells
}

// withRanks adds the mean ranks to a form, if the table has any.
func (t *Scores) withRanks(form Form) Form {
	if t.Ranking == nil {
		return form
	}
	ranks := t.RankCells()
	if t.DatasetRows {
		form.Rows = append(form.Rows, append(make([]Printed, form.Stub), ranks...))
		return form
	}
	form.Headings = append(form.Headings, nil)
	for r, row := range form.Rows {
		form.Rows[r] = append(row, Printed{})
		if row[0].Text != "" { // It is no row of published values.
			form.Rows[r][len(row)], ranks = ranks[0], ranks[1:]
		}
	}
	return form
}
