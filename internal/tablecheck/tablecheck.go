// Package tablecheck compares the files of a results folder with its summary,
// whichever release wrote them. It reads the tables back from Markdown, LaTeX
// and HTML, and looks at their names, numbers and verdicts alone. Captions,
// notes and styles may be any.
package tablecheck

import (
	"bytes"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/summary"
)

// Mismatch is a place where a file is not what the records give.
type Mismatch struct {
	Text string
	// InNumbers says that no change of layout explains it.
	InNumbers bool
}

// Checker checks files against one summary.
type Checker struct {
	tables *summary.Tables
	data   map[string]summary.File
	// pages has the tables that belong in each file for readers.
	pages map[string][]*summary.Table
	// captions are the spec's own in LaTeX, which could be misread as rows or tables.
	captions []string
}

// New computes all that the files of a summary must hold.
func New(s *summary.Summary) *Checker {
	c := &Checker{tables: s.Tables(), data: map[string]summary.File{}, pages: map[string][]*summary.Table{}}
	for _, file := range s.Files(c.tables) {
		c.data[file.Path] = file
	}
	for _, t := range s.Manifest.Tables {
		c.captions = append(c.captions, `\caption{`+t.CaptionLaTeX+"}", `\caption{}`, `\caption{`+t.CaptionLaTeX+"%", `\caption{%`)
	}
	var shown []*summary.Table
	for _, t := range c.tables.All {
		c.pages[t.Path+".md"], c.pages[t.Path+".tex"] = []*summary.Table{t}, []*summary.Table{t}
		if t != &c.tables.Timings.Table && t.Forms[0].FitsAReport() {
			shown = append(shown, t)
		}
	}
	for extension := range formats {
		c.pages["report"+extension] = shown
	}
	return c
}

// Paths returns, in order, the files that [Checker.Check] knows.
func (c *Checker) Paths() []string {
	paths := slices.AppendSeq(slices.Collect(maps.Keys(c.data)), maps.Keys(c.pages))
	slices.Sort(paths)
	return paths
}

// Check compares the content of one of the Paths with the summary.
func (c *Checker) Check(name string, content []byte) []Mismatch {
	got := strings.ReplaceAll(string(content), "\r\n", "\n")
	file, isData := c.data[name]
	if !isData {
		return checkPage(strings.NewReplacer(c.captions...).Replace(got), formats[path.Ext(name)], c.pages[name])
	}
	var want bytes.Buffer
	_ = file.Write(&want) // A buffer takes everything.
	if path.Ext(name) == ".csv" {
		return compareCSV(got, want.String(), true)
	}
	// Release 1.0.0 wrote this comment of timings.bench as a key.
	return Compare(name, strings.ReplaceAll(got, "\nreused: ", "\n# reused: "), want.String())
}

// checkPage pairs each table of a file with the one that it is nearest to. The
// order is free, but for the tables of the spec, which only a caption may tell apart.
func checkPage(text string, format format, tables []*summary.Table) (found []Mismatch) {
	left := slices.Clone(tables)
	isOfSpec := func(t *summary.Table) bool { return t.OfSpec }
	for n, got := range format.read(text) {
		nearest, least := -1, []Mismatch(nil)
		for i, table := range left {
			if table.OfSpec && i > slices.IndexFunc(left, isOfSpec) {
				continue
			}
			for _, form := range table.Forms {
				if mismatches, fits := compareForm(got, form, format.spell); fits && (nearest < 0 || len(mismatches) < len(least)) {
					nearest, least = i, mismatches
				}
			}
		}
		if nearest < 0 {
			found = append(found, Mismatch{Text: fmt.Sprintf("its table number %d has rows or columns that the records do not give", n+1)})
			continue
		}
		for _, m := range least {
			found = append(found, Mismatch{"table " + left[nearest].Name + ", " + m.Text, m.InNumbers})
		}
		left = slices.Delete(left, nearest, nearest+1)
	}
	for _, table := range left {
		found = append(found, Mismatch{Text: "the table " + table.Name + " was not found in it"})
	}
	return found
}
