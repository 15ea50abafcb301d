package reports

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

var verdictTones = map[results.Verdict]document.Tone{
	results.Matched: document.Good, results.InRange: document.Fair, results.Consistent: document.Fair, results.Differs: document.Poor,
	results.Impossible: document.Bad, results.Unaudited: document.Muted,
}

// addAudit gives the details of the audit: row by row, and then value by value.
func (r *report) addAudit() {
	if len(r.Findings) == 0 {
		return
	}
	r.addAuditRule()
	if t := r.tables.AuditRows; t != nil {
		r.addTable(&t.Table, r.rowsTable(t))
	}
	r.addVerdicts(verdictWords{r.whereItReproduces, r.whereSweepReproduces, "hold"})
	r.addValues("Published values that were measured and are not matched")
}

func (r *report) addAuditRule() {
	rule := "A measured number is rounded to the digits that the paper prints before the two are compared."
	switch r.m.Published.Rounding {
	case results.Truncate:
		rule = strings.Replace(rule, "rounded", "truncated", 1)
	case results.UnknownRounding:
		rule = "The paper's rounding is not known, so a measured number agrees if either rounding or truncating it gives the printed digits."
	}
	if r.HasMeans() {
		rule += " A published mean is compared with our mean, by Welch's test against the nearest number that prints as it, with Holm's correction within its row. " +
			"Our deviation stands in where the paper gives none."
	}
	r.doc.Add(document.Heading("Audit"), document.Paragraph{
		Text: "Every verdict is computed from the runs. " + rule + " All findings, with their reasons, are in audit.csv.",
	})
}

// addValues lists the published values, with the given caption if some are left out.
func (r *report) addValues(abridgedCaption string) {
	audit := r.tables.Audit
	if audit == nil {
		return
	}
	t := &document.Table{
		Caption: pick(audit.Abridged, abridgedCaption, "Published and measured values"), Stub: 3,
		Columns: textColumns("Algorithm", "Dataset", "Metric", "Table", "Published", "Measured", "Hits", "Verdict"),
		Notes:   []string{"Measured is the range over the seeds, or their most frequent list of nodes. Hits are the runs that print as the published value."},
	}
	if audit.WithMeans {
		t.Columns[6].Title = "Runs"
		t.Columns = slices.Insert(t.Columns, 6, numberColumns("", "Difference")...)
		if !slices.ContainsFunc(audit.Findings, func(f results.Finding) bool { return f.MeanOf == 0 }) {
			t.Notes[0] = ""
		}
		t.Notes[0] = reflow(t.Notes[0] + " For a mean, measured is our mean ± standard deviation, and the difference is ours less theirs, with its 95% interval, which is not corrected as the verdict is. " +
			"With few runs the interval is wide, and “consistent” is weak evidence.")
		if slices.ContainsFunc(audit.Findings, func(f results.Finding) bool { return f.MeanOf > 0 && r.m.Cells[f.Cell].Graphs() > 1 }) {
			t.Notes[0] += " Where a dataset has several graphs, our sample is the mean on each, not the runs."
		}
	}
	if audit.WithPercentiles {
		t.Columns = append(t.Columns, numberColumns("", "Percentile")...)
		t.Notes[0] += " The percentile counts the runs that print below it, and half of the hits."
	}
	var previous string
	for _, f := range audit.Findings {
		algorithm := r.AlgorithmOf(&f)
		row := cells(algorithm.ShownID(), r.DatasetOf(&f), r.Metric(f.Metric).Title, f.Table,
			summary.PublishedText(&f), r.MeasuredText(&f), summary.HitsText(&f), string(f.Verdict))
		row[len(row)-1].Tone = verdictTones[f.Verdict]
		if difference, interval := summary.DifferenceText(&f); audit.WithMeans {
			row = slices.Insert(row, 6, document.Cell{Text: difference, Detail: interval})
		}
		if audit.WithPercentiles {
			row = append(row, document.Cell{Text: summary.Rounded(f.Percentile, 1)})
		}
		t.Rows = append(t.Rows, document.Row{Cells: row, Rule: algorithm.Label != previous && len(r.Findings) > prose.MostListed})
		previous = algorithm.Label
	}
	r.addTable(&audit.Table, t)
}
