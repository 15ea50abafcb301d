package verify

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// namedMismatches is the most places in one file that are named.
const namedMismatches = 10

const renderAgain = `"commbench report" on a copy of the folder renders its files again from the records, and that copy can be verified`

// compareReport compares the folder's files with its records. No list or
// checksum within the folder is trusted, since whoever edits a file can edit
// those too.
func (c *checker) compareReport(temp string) error {
	if c.otherProgram {
		return c.compareNumbers()
	}
	if err := reports.Write(c.stored, temp); err != nil {
		return err
	}
	names, err := visibleFiles(temp)
	if err != nil {
		return err
	}
	tables := sync.OnceValue(func() *tablecheck.Checker { return tablecheck.New(summary.Of(c.stored, summary.Latest)) })
	return errors.Join(c.nameOtherFiles(names), c.compareFiles(names, func(name string, got []byte) []tablecheck.Mismatch {
		want, _ := os.ReadFile(filepath.Join(temp, name)) // If this fails, the file differs.
		lines := tablecheck.Compare(name, string(got), string(want))
		// A cell says more than a line does.
		if len(lines) > 0 && slices.Contains(tables().Paths(), name) {
			if cells := tables().Check(name, got); len(cells) > 0 {
				return cells
			}
		}
		return lines
	}))
}

// compareNumbers checks the data files and the tables of another build. They
// must all be of one revision of the statistics: the latest that they pass, or
// else the one that most of them do.
func (c *checker) compareNumbers() error {
	var nearest *checker
	for revision := summary.Latest; revision >= summary.First && (nearest == nil || !nearest.Passed()); revision-- {
		tables, trial := tablecheck.New(summary.Of(c.stored, revision)), &checker{stored: c.stored, otherProgram: true}
		if err := errors.Join(trial.compareFiles(tables.Paths(), tables.Check), trial.nameOtherFiles(tables.Paths())); err != nil {
			return err
		}
		if nearest == nil || trial.Passed() || trial.Files > nearest.Files {
			nearest = trial
			if revision < summary.Latest {
				trial.note(`the statistics are those of an earlier release; "commbench report" renders the corrected ones`)
			}
		}
	}
	c.Files += nearest.Files
	c.Differences, c.Unchecked = append(c.Differences, nearest.Differences...), append(c.Unchecked, nearest.Unchecked...)
	c.Notes, c.Advice = append(c.Notes, nearest.Notes...), append(c.Advice, nearest.Advice...)
	c.Uncovered = append(c.Uncovered, "the prose, the figures and the references, since another build wrote them; the names, numbers and verdicts in every table were checked")
	return nil
}

func (c *checker) compareFiles(names []string, compare func(name string, content []byte) []tablecheck.Mismatch) error {
	for _, name := range names {
		content, err := os.ReadFile(filepath.Join(c.stored.Dir, name))
		var mismatches []tablecheck.Mismatch
		switch {
		case err == nil:
			mismatches = compare(name, content)
		case !errors.Is(err, fs.ErrNotExist):
			return err
		case c.otherProgram && (strings.HasPrefix(name, "tables/auto-") || name == "audit-rows.csv"):
			// A release may add tables of its own.
			c.note("this program would also render %s", name)
			continue
		default:
			mismatches = []tablecheck.Mismatch{{Text: "the file is missing", InNumbers: true}}
		}
		if len(mismatches) == 0 {
			c.Files++
			continue
		}
		c.advise(renderAgain)
		for _, m := range mismatches[:min(len(mismatches), namedMismatches)] {
			if m.InNumbers {
				c.differ("%s: %s", name, m.Text)
			} else {
				c.differInForm("%s: %s", name, m.Text)
			}
		}
		if more := len(mismatches) - namedMismatches; more > 0 {
			c.differ("%s: and %d more", name, more)
		}
	}
	return nil
}

// nameOtherFiles names the files of the folder that are not among those known.
func (c *checker) nameOtherFiles(known []string) error {
	present, err := visibleFiles(c.stored.Dir)
	var foreign []string
	for _, name := range present {
		_, isKnown := slices.BinarySearch(known, name)
		switch {
		case isKnown || name == results.ManifestFile || c.otherProgram && c.isFigureOrReferences(name):
		case looksRendered(name):
			c.leaveUnchecked("%s: the records give no such file", name)
			c.advise("a file that is no part of the report can be moved out of the folder")
		default:
			foreign = append(foreign, name)
		}
	}
	if len(foreign) > 0 {
		c.note("these files are no part of the results, and were not read: %s", prose.Enumerate(foreign))
	}
	return err
}

func (c *checker) isFigureOrReferences(name string) bool {
	stem := strings.TrimSuffix(name, path.Ext(name))
	isOfSpec := slices.ContainsFunc(c.stored.Manifest.Figures, func(f results.Figure) bool { return stem == "figures/"+f.Name })
	return name == "references.bib" || slices.Contains([]string{".svg", ".pdf", ".tex"}, path.Ext(name)) && (isOfSpec || strings.HasPrefix(stem, "figures/auto-"))
}

// visibleFiles returns, in order, the files of a results folder, less the
// hidden ones, its records and its copies of inputs.
func visibleFiles(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.Name() == "records" || entry.Name() == "inputs" || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		// This follows a link at the top, as a reader of tables/ would.
		err = errors.Join(err, fs.WalkDir(os.DirFS(dir), entry.Name(), func(name string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				names = append(names, name)
			}
			return nil
		}))
	}
	slices.Sort(names)
	return names, err
}

// looksRendered reports whether a reader would take a file for a part of the report.
func looksRendered(name string) bool {
	hasFormat := slices.Contains([]string{"", ".md", ".tex", ".csv", ".html", ".svg", ".pdf"}, strings.ToLower(path.Ext(name)))
	return hasFormat && (strings.HasPrefix(name, "tables/") || strings.HasPrefix(name, "figures/") || strings.HasPrefix(name, "audit"))
}
