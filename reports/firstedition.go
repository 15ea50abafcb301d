package reports

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// WriteFirstEdition is like [Write], but has the words and the tables of release
// 1.0.0. Its styles and figures are the present ones.
//
// Deprecated: Use [Write], whose claims are more careful. "commbench verify"
// checks a folder of any release without rendering it.
func WriteFirstEdition(f *results.Folder, dir string) error {
	r := newReport(f, summary.First)
	if len(r.Findings) > 0 {
		r.doc.Add(document.Heading("What reproduces"))
		setting := func(findings []results.Finding) string { return howFarItReproduces(summary.CountVerdicts(findings)) }
		r.addVerdicts(verdictWords{setting, r.howFarSweepReproduces, "reproduce"})
	}
	r.addDescription()
	r.addSection("Warnings", slices.Concat(r.warnings(), r.caveats(), r.algorithmNotes()))
	r.addResults()
	err := r.addFigures()
	r.addStatistics()
	r.addSetUp()
	if len(r.Findings) > 0 {
		r.addAuditRule()
		r.addValues("Published values that do not reproduce")
	}
	r.addEnvironment()
	r.addFragment(&r.tables.Timings.Table, r.timingLines())
	r.emit("references.bib", r.references.FirstEditionBibTeX)

	// That release did not say how a table of differences is printed.
	for _, scores := range r.tables.Scores {
		if unsaid := (&scoreTable{Scores: scores}).printingNotes(); scores.Reference >= 0 && len(unsaid) > 0 {
			notes := r.fragments[&scores.Table].Notes
			notes[0] = strings.Replace(notes[0], " "+strings.Join(unsaid, " "), "", 1)
		}
	}
	// Its table of datasets had labels, and lacked three columns and their note.
	datasets := r.fragments[r.tables.Datasets]
	datasets.Columns, datasets.Notes = slices.Delete(datasets.Columns, 3, 6), datasets.Notes[:len(datasets.Notes)-1]
	for i, d := range r.m.Datasets {
		datasets.Rows[i].Cells = slices.Delete(datasets.Rows[i].Cells, 3, 6)
		datasets.Rows[i].Cells[0].Text = summary.WithLabel(d.ShownID(), d.Entry)
	}
	r.doc.StrictMarkdown = true
	for _, t := range r.fragments {
		t.StrictMarkdown = true
	}
	return r.write(dir, err)
}

func (r *report) timingLines() *document.Table {
	t := &document.Table{
		Caption: "Time of a run in milliseconds, without loading and scoring", Stub: 2,
		Columns: append(textColumns("Dataset", "Algorithm"), numberColumns("", "Runs", "Median", "Least", "Most", "Reused")...),
		Notes:   []string{"Runs that share the processor slow each other down; measure with --jobs 1."},
	}
	for _, line := range r.tables.Timings.Lines {
		row := cells(r.DatasetName(line.Dataset), r.AlgorithmName(line.Algorithm), strconv.Itoa(line.Runs), line.Median, line.Least, line.Most, strconv.Itoa(line.Reused))
		if line.Reused > 0 {
			row[3].Mark = t.Footnote("Includes reused times, which an earlier invocation measured.")
		}
		t.Rows = append(t.Rows, document.Row{Cells: row})
	}
	return t
}

// howFarItReproduces sums up an algorithm setting value by value, not by rows.
func howFarItReproduces(counts summary.Counts[results.Verdict]) string {
	held, lost := counts[results.Matched]+counts[results.InRange], counts[results.Differs]+counts[results.Impossible]
	var text string
	switch {
	case held == 0 && lost == 0:
		text = "not checked"
	case held == 0:
		text = "does not reproduce"
	case lost > 4*held:
		text = "mostly does not reproduce"
	case lost > 0:
		text = "reproduces in part"
	case counts[results.InRange] > 0:
		text = "reproduces within the spread of the seeds"
	default:
		text = "reproduces"
	}
	if held > 0 && lost == 0 && counts[results.Unaudited] > 0 {
		text += ", where it could be checked"
	}
	return fmt.Sprintf("%s (%s).", text, counts.List(summary.AllVerdicts))
}

// howFarSweepReproduces sums up a sweep value by value, not by rows.
func (r *report) howFarSweepReproduces(findings []results.Finding, settings [][]results.Finding) string {
	var everywhere []string
	for _, own := range settings {
		if !slices.ContainsFunc(own, func(f results.Finding) bool { return !holds(f) }) {
			everywhere = append(everywhere, r.settingOf(&own[0]))
		}
	}
	counts := summary.CountVerdicts(findings)
	switch {
	case len(everywhere) > 0:
		return fmt.Sprintf("reproduces at %d of %d settings: %s.", len(everywhere), len(settings), prose.Enumerate(everywhere))
	case counts[results.Unaudited] == 0 && slices.ContainsFunc(findings, holds):
		return fmt.Sprintf("reproduces in part; none of its %d settings gives all the published values.", len(settings))
	}
	return fmt.Sprintf("over %d settings, %s", len(settings), howFarItReproduces(counts))
}
