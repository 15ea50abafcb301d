package verify

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// namedMismatches is the most places in one file that are named.
const namedMismatches = 10

// compareReport holds the folder's files against the report that its records
// give, which it draws under temp. The folder of another program may have the
// first edition of the report, or the present one if it was drawn again. All its
// files are held against the one edition that they are nearer to.
func (c *checker) compareReport(temp string) error {
	nearest, err := c.compareEdition(reports.Write, filepath.Join(temp, "present"))
	if err != nil {
		return err
	}
	if c.otherProgram && !nearest.Passed() {
		first, err := c.compareEdition(reports.WriteFirstEdition, filepath.Join(temp, "first"))
		if err != nil {
			return err
		}
		if first.Files > nearest.Files {
			nearest = first
			nearest.note(`the report is as release 1.0.0 drew it; "commbench report" draws today's, whose claims are more careful`)
		}
	}
	c.Files += nearest.Files
	c.Differences = append(c.Differences, nearest.Differences...)
	c.Unchecked = append(c.Unchecked, nearest.Unchecked...)
	c.Notes = append(c.Notes, nearest.Notes...)
	for _, advice := range nearest.Advice {
		c.advise("%s", advice)
	}
	return nil
}

// compareEdition draws one edition of the report in dir, and returns a checker
// that has only the findings of comparing the folder's files with it.
func (c *checker) compareEdition(write func(*results.Folder, string) error, dir string) (*checker, error) {
	if err := write(c.stored, dir); err != nil {
		return nil, err
	}
	trial := &checker{stored: c.stored, otherProgram: c.otherProgram}
	return trial, trial.compareFiles(dir)
}

// compareFiles holds the folder's files against those redrawn from its records.
// No list or checksum within the folder is trusted, since whoever edits a file
// can edit those too.
func (c *checker) compareFiles(redrawn string) error {
	drawn, err := visibleFiles(redrawn)
	if err != nil {
		return err
	}
	for _, name := range drawn {
		if err := c.compareFile(redrawn, name); err != nil {
			return err
		}
	}
	present, err := visibleFiles(c.stored.Dir)
	var foreign []string
	for _, name := range present {
		if _, isDrawn := slices.BinarySearch(drawn, name); isDrawn || name == results.ManifestFile {
			continue
		}
		if looksDrawn(name) {
			c.leaveUnchecked("%s: the records give no such file", name)
			c.advise("a file that is no part of the report can be moved out of the folder")
		} else {
			foreign = append(foreign, name)
		}
	}
	if len(foreign) > 0 {
		c.note("these files are no part of the results, and were not read: %s", strings.Join(foreign, ", "))
	}
	return err
}

// visibleFiles returns, in order, the files in the places where a report is drawn.
func visibleFiles(dir string) ([]string, error) {
	var names []string
	for _, folder := range []string{".", "tables", "figures"} {
		entries, err := os.ReadDir(filepath.Join(dir, folder))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				names = append(names, path.Join(folder, entry.Name()))
			}
		}
	}
	slices.Sort(names)
	return names, nil
}

// looksDrawn reports whether a reader would take a file for a part of the report.
func looksDrawn(name string) bool {
	hasFormat := slices.Contains([]string{".md", ".tex", ".csv", ".html", ".svg", ".pdf"}, path.Ext(name))
	return hasFormat && (path.Dir(name) != "." || strings.HasPrefix(name, "audit"))
}

// alwaysDrawn reports whether every release draws a file, given its manifest.
func alwaysDrawn(name string) bool {
	if path.Dir(name) != "." {
		return !strings.HasPrefix(path.Base(name), "auto-")
	}
	stem, _, _ := strings.Cut(name, ".")
	return slices.Contains([]string{"report", "references", "runs", "audit", "timings"}, stem)
}

func (c *checker) compareFile(redrawn, name string) error {
	const redraw = `"commbench report" on a copy of the folder draws its files again from the records, and that copy can be verified`
	want, err := os.ReadFile(filepath.Join(redrawn, name))
	if err != nil {
		return err
	}
	got, err := os.ReadFile(filepath.Join(c.stored.Dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		if c.otherProgram && !alwaysDrawn(name) {
			c.note("this program would also draw %s", name)
		} else {
			c.differ("%s: the file is missing", name)
			c.advise(redraw)
		}
		return nil
	} else if err != nil {
		return err
	}
	mismatches := c.mismatchesOf(name, got, want)
	if len(mismatches) == 0 {
		c.Files++
		return nil
	}
	c.advise(redraw)
	for _, m := range mismatches[:min(len(mismatches), namedMismatches)] {
		// The curves of a drawing may round otherwise on another processor.
		if m.inNumbers && path.Dir(name) != "figures" {
			c.differ("%s: %s", name, m.text)
		} else {
			c.differInForm("%s: %s", name, m.text)
		}
	}
	if more := len(mismatches) - namedMismatches; more > 0 {
		c.differInForm("%s: and %d more", name, more)
	}
	return nil
}

// mismatchesOf describes how the content of a file differs from what it should be.
func (c *checker) mismatchesOf(name string, got, want []byte) []mismatch {
	// Version control may have changed the line ends.
	got, want = withUnixLineEnds(got), withUnixLineEnds(want)
	if name == "timings.bench" {
		// Release 1.0.0 wrote this comment as a key.
		got = bytes.ReplaceAll(got, []byte("\nreused: "), []byte("\n# reused: "))
		want = bytes.ReplaceAll(want, []byte("\nreused: "), []byte("\n# reused: "))
	}
	if bytes.Equal(got, want) {
		return nil
	}
	switch path.Ext(name) {
	case ".csv":
		return compareCSV(got, want, c.otherProgram)
	case ".pdf":
		return []mismatch{{text: "it is not the file that the records give"}}
	case ".tex":
		return compareLines(string(got), string(want), " & ")
	default:
		return compareLines(string(got), string(want), " | ")
	}
}
