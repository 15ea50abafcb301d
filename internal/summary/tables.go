package summary

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/results"
)

// Table is what every table of a summary has.
type Table struct {
	Name string
	// Path leads from the results folder to the table's files, less their extension.
	Path string
	// OfSpec says that the table is a [[table]] of the spec.
	OfSpec bool
	// Records are the rows of its CSV file, header first.
	Records [][]string
	// Forms are the ways in which a release has printed it.
	Forms []Form
}

// A Form is the names and numbers that a table prints, in their order. It has no
// wording and no style, which are free to change.
type Form struct {
	// Headings has, for each column, the names in its heading, if there are any.
	Headings [][]string
	// Stub is the number of leading columns whose cells are names.
	Stub int
	Rows [][]Printed
	// InNotes are numbers that stand in the notes under the table.
	InNotes []string
}

// FitsAReport reports whether the table is small enough for the report itself to show it.
func (f Form) FitsAReport() bool { return len(f.Rows)*len(f.Headings) <= 10_000 }

// Printed is the name, or the numbers and the verdict, in one cell of a [Form].
type Printed struct {
	Text string
	// Name is what the cell must begin with, if it names nodes, a method or its settings.
	Name string
	// Best says that the cell may be bold, and Second that it may be underlined.
	Best, Second bool
}

func plain(texts ...string) []Printed {
	row := make([]Printed, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

func named(name string) Printed { return Printed{Text: name, Name: name} }

// nodesIn returns the text of a value if that is a list of nodes, and otherwise "".
func nodesIn(metric, text string) string { return pick(metric == results.ImpreciseNodes, text, "") }

// joined keeps the parts of a cell apart.
func joined(parts ...string) string { return strings.Join(parts, "; ") }

// Tables are the tables of a summary. One that has nothing to show is nil.
type Tables struct {
	Scores      []*Scores
	Comparisons []*Comparisons
	Ranks       *Ranks
	// Unranked are the tested metrics that have too few values for Ranks.
	Unranked   []Metric
	Stability  *Stability
	Datasets   *Table
	Parameters *Parameters
	Selected   *Selected
	AuditRows  *AuditRows
	Verdicts   *Verdicts
	Audit      *Audit
	Timings    *Timings
	// All has each of the above, those of the spec first and the timings last.
	All []*Table

	paths Paths
}

// Tables computes all the tables.
func (s *Summary) Tables() *Tables {
	t := &Tables{paths: Paths{}}
	for _, spec := range s.m.Tables {
		s.addScores(t, spec)
	}
	for _, name := range s.m.Statistics.Metrics {
		s.addComparisons(t, s.Metric(name))
	}
	s.addRanks(t)
	s.addStability(t)
	s.addDatasets(t)
	s.addParameters(t)
	s.addSelected(t)
	if len(s.Findings) > 0 {
		s.addAuditRows(t)
		s.addVerdicts(t)
		s.addAudit(t)
	}
	s.addTimings(t)
	return t
}

// add names a table, and gives it a path in tables/.
func (t *Tables) add(table *Table, name string) {
	table.Name, table.Path = name, t.paths.Claim("tables", name)
	t.All = append(t.All, table)
}

// File is a file of data. Its path starts at the results folder, and has slashes.
type File struct {
	Path  string
	Write func(io.Writer) error
}

// Files returns the CSV files of a summary and its tables, and timings.bench.
func (s *Summary) Files(t *Tables) []File {
	files := []File{{"runs.csv", s.writeRuns}, {"timings.bench", s.writeBenchmarks}}
	if s.m.Published != nil {
		files = append(files, csvFile("audit.csv", s.findingRecords(s.Findings)))
		if s.Revision >= CarefulClaims {
			files = append(files, csvFile("audit-rows.csv", s.rowRecords(s.Rows)))
		}
	}
	for _, table := range t.All {
		files = append(files, csvFile(table.Path+".csv", table.Records))
	}
	return files
}

func csvFile(path string, records [][]string) File {
	return File{path, func(w io.Writer) error {
		out := document.NewCSVWriter(w)
		for _, record := range records {
			out.Write(record)
		}
		return out.Flush()
	}}
}

// Paths holds, in lower case, the paths that are taken, less their extensions.
type Paths map[string]bool

// Claim returns a path in the folder, without extension, that is made from the
// name and is not yet taken even where letter case is ignored. The names in a
// manifest are safe already, unless it was tampered with.
func (p Paths) Claim(folder, name string) string {
	const mostBytes = 200
	var safe strings.Builder
	for i, c := range name {
		if i > mostBytes {
			break
		}
		if !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && (c != '.' || i == 0) {
			c = '-'
		}
		safe.WriteRune(c)
	}
	if name == "" {
		safe.WriteString("unnamed")
	}
	claimed := folder + "/" + safe.String()
	for n := 2; p[strings.ToLower(claimed)]; n++ {
		claimed = fmt.Sprintf("%s/%s-%d", folder, &safe, n)
	}
	p[strings.ToLower(claimed)] = true
	return claimed
}
