package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/reports/internal/figure"
	"github.com/commbench/commbench/results"
)

// addOpening opens the report with three sentences and a picture of the audit.
func (r *report) addOpening() error {
	if len(r.Findings) == 0 {
		return nil
	}
	r.doc.Add(document.Heading("What reproduces"))
	r.doc.Add(document.Paragraph{Text: fmt.Sprintf("%s %s Value by value, which is weaker evidence, the verdicts are: %s.",
		r.howManyRowsReproduce(), r.whoseRowsReproduce(), summary.CountVerdicts(r.Findings).List(summary.AllVerdicts))})
	drawing, err := figure.Audit(r.Summary, r.tiles(),
		"The published rows, each compared with every setting that answers for it. A row that does not reproduce has the gravest verdict among its values"+
			pick(r.HasMeans(), "", ", so it is in-range if each value is, although no run gives them all")+". The section “Audit” has the details.")
	if err != nil {
		return fmt.Errorf("the picture of the audit: %w", err)
	}
	r.addFigure("auto-audit", drawing)
	return nil
}

func rowsHeadline(rows []results.RowFinding) string {
	reproduced, checked := summary.CountRows(rows)
	text := fmt.Sprintf("%d of %s %s", reproduced, prose.Plural(checked, "audited row"), pick(reproduced == 1 || checked == 1, "reproduces", "reproduce"))
	if n := summary.CountConsistent(rows); n > 0 {
		text += fmt.Sprintf(", and %d %s consistent", n, pick(n == 1, "is", "are"))
	}
	if checked < len(rows) {
		text += fmt.Sprintf(" (%d more could not be checked)", len(rows)-checked)
	}
	return text
}

func (r *report) howManyRowsReproduce() string {
	var rules []string
	if slices.ContainsFunc(r.Rows, func(row results.RowFinding) bool { return row.MeansVerdict == "" }) {
		rules = append(rules, " It reproduces if a single run gives them all.")
	}
	if r.HasMeans() {
		rules = append(rules, " A row of means reproduces if our means have all its digits, "+
			"and is consistent if no test tells them apart, which from few runs is weak evidence.")
	}
	return fmt.Sprintf("Here %s, where a row is all the values in %s for one algorithm on one dataset and counts once for each setting or variant that was tried.%s",
		rowsHeadline(r.Rows), r.source(), strings.Join(rules, ""))
}

// whoseRowsReproduce sorts the entries of the spec by how many of their rows reproduce.
func (r *report) whoseRowsReproduce() string {
	var all, some, none, consistent []string
	for _, findings := range r.tables.Verdicts.ByEntry {
		name := r.AlgorithmOf(&findings[0]).ShownLabel()
		reproduced, checked := summary.CountRows(r.RowsOf(findings))
		switch {
		case checked == 0:
		case reproduced == checked:
			all = append(all, name)
		case reproduced > 0:
			some = append(some, fmt.Sprintf("%s (%d of %d)", name, reproduced, checked))
		case summary.CountConsistent(r.RowsOf(findings)) == checked:
			consistent = append(consistent, name)
		default:
			none = append(none, name)
		}
	}
	var parts []string
	for i, names := range [][]string{all, some, none} {
		if len(names) > 0 {
			parts = append(parts, []string{"all", "some", "none"}[i]+" of the rows of "+prose.Enumerate(names))
		}
	}
	var sentences []string
	if _, checked := summary.CountRows(r.Rows); len(parts) > 0 {
		sentences = append(sentences, pick(checked < len(r.Rows), "Of those checked, that is ", "That is ")+strings.Join(parts, "; ")+".")
	}
	if len(consistent) > 0 {
		sentences = append(sentences, "The rows of "+prose.Enumerate(consistent)+" are consistent.")
	}
	return cmp.Or(strings.Join(sentences, " "), "The warnings below and audit.csv say why nothing was checked.")
}

// whereItReproduces says on which datasets the rows of one algorithm setting reproduce.
func (r *report) whereItReproduces(findings []results.Finding) string {
	var reproduced, consistent, others []string
	for _, row := range r.RowsOf(findings) {
		switch name := r.DatasetName(r.m.Cells[row.Cell].Dataset); {
		case row.Reproduces():
			reproduced = append(reproduced, name)
		case row.MeansVerdict == results.Consistent:
			consistent = append(consistent, name)
		case row.Runs > 0:
			others = append(others, name)
		}
	}
	var clauses []string
	switch {
	case len(reproduced) > 0:
		clauses = append(clauses, "reproduces on "+prose.Enumerate(reproduced)+pick(others == nil, "", ", but not on "+prose.Enumerate(others)))
	case len(others) > 0:
		clauses = append(clauses, "does not reproduce on "+prose.Enumerate(others))
	}
	if len(consistent) > 0 {
		clauses = append(clauses, "is consistent with the published means on "+prose.Enumerate(consistent))
	}
	return fmt.Sprintf("%s (values: %s).", cmp.Or(strings.Join(clauses, "; "), "no row could be checked"), summary.CountVerdicts(findings).List(summary.AllVerdicts))
}

// tiles says in a few words what became of each of the rows.
func (r *report) tiles() []figure.Tile {
	findingsOf := map[int][]results.Finding{}
	for _, f := range r.Findings {
		findingsOf[f.Cell] = append(findingsOf[f.Cell], f)
	}
	tiles := make([]figure.Tile, len(r.Rows))
	for i, row := range r.Rows {
		counts := summary.CountVerdicts(findingsOf[row.Cell])
		gravest := results.InRange
		for _, verdict := range []results.Verdict{results.Unaudited, results.Differs, results.Impossible} {
			if counts[verdict] > 0 {
				gravest = verdict
			}
		}
		tile := figure.Tile{Cell: row.Cell, Verdict: gravest, Word: string(gravest)}
		switch {
		case row.Matching > 0:
			tile.Verdict, tile.Word = results.Matched, "reproduces"
			tile.Detail = fmt.Sprintf("%d of %s", row.Matching, prose.Plural(row.Runs, "run"))
		case row.Reproduces():
			tile.Verdict, tile.Word, tile.Detail = results.Matched, "reproduces", prose.Plural(row.Values, "mean")
		case row.MeansVerdict == results.Consistent:
			tile.Word, tile.Detail = string(results.Consistent), "from "+prose.Plural(row.Runs, "run")
		case gravest == results.InRange:
			tile.Detail = "but 0 of " + prose.Plural(row.Runs, "run")
		default:
			tile.Detail = fmt.Sprintf("%d of %s", counts[gravest], prose.Plural(row.Values, "value"))
		}
		tiles[i] = tile
	}
	return tiles
}

// rowsTable lists the rows that reproduce, each with a seed that shows it.
func (r *report) rowsTable(rows *summary.AuditRows) *document.Table {
	t := &document.Table{
		Caption: "Published rows that reproduce", Stub: 2,
		Columns: append(textColumns("Algorithm", "Dataset"), numberColumns("", "Values", "Runs that give all", "First such seed")...),
		Notes:   []string{"The command “commbench detect” repeats a run, given its seed, its data and the algorithm's settings. All rows are in audit-rows.csv."},
	}
	for _, row := range rows.Rows {
		cell := r.m.Cells[row.Cell]
		if cell.Graphs() > 1 {
			t.Notes = prose.AppendNew(t.Notes, "Where a dataset has several graphs, a seed holds for one of them, whose own seed is beside it in runs.csv.")
		}
		t.Rows = append(t.Rows, document.Row{Cells: cells(r.AlgorithmName(cell.Algorithm), r.DatasetName(cell.Dataset),
			strconv.Itoa(row.Values), fmt.Sprintf("%d/%d", row.Matching, row.Runs), cmp.Or(r.SeedOf(row), "any"))})
	}
	return t
}
