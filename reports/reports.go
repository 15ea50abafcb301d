// Package reports renders a results folder: its tables, statistics, figures and
// the audit of published values, as Markdown, LaTeX, HTML and CSV. It never
// runs an algorithm, and only presents the numbers of the folder's summary.
package reports

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

// Write renders the report of f into dir, which is usually f.Dir:
//
//	report.md, report.tex, report.html, references.bib
//	tables/NAME.md, .tex, .csv
//	figures/NAME.svg, .pdf, .tex
//	runs.csv, and audit.csv and audit-rows.csv if there are published values
//	timings.bench, timings.md, .tex, .csv
//
// Only the timings differ between two runs of one spec. Each file is replaced
// whole or not at all, so several processes may write one folder. Tables,
// figures and an audit that an earlier call wrote and this one does not are
// removed, unless they were edited; no other file is touched. If an output
// would replace a file that no report wrote, nothing is written.
func Write(f *results.Folder, dir string) error {
	r := newReport(f, summary.Latest)
	errOpening := r.addOpening()
	r.addDescription()
	r.addSection("Warnings", append(r.warnings(), r.pointerToRemarks()...))
	r.addResults()
	errFigures := r.addFigures()
	r.addStatistics()
	r.addSection(remarksTitle, append(r.caveats(), r.algorithmNotes()...))
	r.addSetUp()
	r.addAudit()
	r.addEnvironment()
	r.addFragment(&r.tables.Timings.Table, r.timingsTable())
	r.emit("references.bib", r.references.BibTeX)
	return r.write(dir, errors.Join(errOpening, errFigures))
}

// Headline sums up a folder in a few plain lines: its runs by status, its
// published values by verdict, and how many published rows reproduce.
func Headline(f *results.Folder) []string {
	s := summary.Of(f, summary.Latest)
	lines := []string{headline(s.CountRuns(), "run", summary.Statuses)}
	if len(s.Findings) > 0 {
		lines = append(lines, headline(summary.CountVerdicts(s.Findings), "audit verdict", summary.AllVerdicts), rowsHeadline(s.Rows))
	}
	return lines
}

func headline[K ~string](counts summary.Counts[K], noun string, order []K) string {
	total := 0
	for _, n := range counts {
		total += n
	}
	return strings.TrimSuffix(prose.Plural(total, noun)+": "+counts.List(order), ": ")
}

// report is a report while it is being composed.
type report struct {
	*summary.Summary
	m      *results.Manifest
	tables *summary.Tables

	doc document.Document
	// citations are those of the statistics that were used.
	citations  []catalog.Citation
	references document.References
	// fragments are the tables that have files of their own.
	fragments   map[*summary.Table]*document.Table
	figurePaths summary.Paths
	files       []*file
}

func newReport(f *results.Folder, revision summary.Revision) *report {
	s := summary.Of(f, revision)
	r := &report{Summary: s, m: s.Manifest, fragments: map[*summary.Table]*document.Table{}, figurePaths: summary.Paths{}}
	r.tables, r.doc.Title, r.doc.TwoColumns = r.Tables(), title(r.m), r.m.Columns == 2
	return r
}

// file is an output. Its path is relative, with slashes.
type file struct {
	path    string
	render  func(io.Writer) error
	content bytes.Buffer
}

func (r *report) emit(path string, render func(io.Writer) error) {
	r.files = append(r.files, &file{path: path, render: render})
}

// write renders what was composed and publishes it, unless composing gave an error.
func (r *report) write(dir string, err error) error {
	for _, data := range r.Files(r.tables) {
		r.emit(data.Path, data.Write)
	}
	for _, table := range r.tables.All {
		r.emit(table.Path+".tex", r.fragments[table].LaTeX)
		r.emit(table.Path+".md", r.fragments[table].Markdown)
	}
	r.emit("report.tex", r.doc.LaTeX)
	r.emit("report.md", r.doc.Markdown)
	r.emit("report.html", r.doc.HTML)
	var renderers errgroup.Group
	renderers.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range r.files {
		renderers.Go(func() error { return f.render(&f.content) })
	}
	if err = errors.Join(err, renderers.Wait()); err == nil {
		err = publish(dir, r.files, recogniser(r.Folder))
	}
	if err != nil {
		return fmt.Errorf("writing the report in %s: %w", dir, err)
	}
	return nil
}

// addFragment gives a table of the summary its files for readers.
func (r *report) addFragment(of *summary.Table, t *document.Table) {
	t.Name, r.fragments[of] = of.Name, t
	if r.doc.TwoColumns {
		t.Width = cmp.Or(t.Width, document.Fitting)
	}
}

// addTable also puts the table in the report.
func (r *report) addTable(of *summary.Table, t *document.Table) {
	r.addFragment(of, t)
	if of.Forms[0].FitsAReport() {
		r.doc.Add(t)
		return
	}
	r.doc.Add(document.Paragraph{
		Lead: prose.FullStop(t.Caption),
		Text: fmt.Sprintf("With %s and %s, this table is too large to show here. See", prose.Plural(len(t.Rows), "row"), prose.Plural(len(t.Columns), "column")),
		Code: of.Path + ".csv",
	})
}
