package reports

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/reports/internal/figure"
	"github.com/commbench/commbench/results"
)

// inventoryFile records what the last report wrote. It lists, in the format of
// sha256sum, every output but the fixed ones, for which it stands by being there.
const inventoryFile = ".report-files"

// fixedOutputs are those that every report has had since the first release.
var fixedOutputs = []string{
	"report.md", "report.tex", "report.html", "references.bib", "runs.csv",
	"timings.bench", "timings.md", "timings.tex", "timings.csv",
}

// ErrForeignFile is wrapped in the error for a report that would replace a file
// which no report wrote.
var ErrForeignFile = errors.New("no report is recorded to have written")

func inventoryLine(name string, content []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
}

func nameIn(inventoryLine string) string {
	_, name, _ := strings.Cut(strings.TrimRight(inventoryLine, "\r\n"), "  ")
	return name
}

// recordedOutputs returns the paths that the last report wrote.
func recordedOutputs(root *os.Root) []string {
	inventory, err := root.ReadFile(inventoryFile)
	if err != nil {
		// Copying a folder often drops its hidden files. The header of runs.csv
		// then still tells that a report was written here.
		runs, _ := root.ReadFile("runs.csv")
		if bytes.HasPrefix(runs, []byte("dataset,algorithm,params,repetition,seed,status")) {
			return append(slices.Clone(fixedOutputs), "audit.csv")
		}
		return nil
	}
	names := slices.Clone(fixedOutputs)
	for line := range strings.Lines(string(inventory)) {
		names = append(names, nameIn(line))
	}
	return names
}

// checkOwnership refuses outputs that would change a file which no report wrote.
// A file that isOurs accepts is a report's, even without a record. It returns the
// files to write. They lack the fragment of a figure if the user has written one,
// as releases up to 1.1.0 left that to them.
func checkOwnership(root *os.Root, files []*file, isOurs func(path string, content []byte) bool) ([]*file, error) {
	var changed []string
	for _, f := range files {
		if _, err := root.Lstat(f.path); err != nil {
			continue
		}
		if !isWritten(root, f) {
			changed = append(changed, f.path)
		}
	}
	// The inventory is read last, since another process writes it before its outputs.
	recorded := recordedOutputs(root)
	foreign := slices.DeleteFunc(changed, func(name string) bool {
		return slices.ContainsFunc(recorded, func(other string) bool { return sameOutput(root, name, other) })
	})
	foreign = slices.DeleteFunc(foreign, func(name string) bool {
		content, err := root.ReadFile(name)
		return err == nil && isOurs(name, content)
	})
	isFragment := func(name string) bool { return path.Dir(name) == "figures" && path.Ext(name) == ".tex" }
	files = slices.DeleteFunc(files, func(f *file) bool { return isFragment(f.path) && slices.Contains(foreign, f.path) })
	if foreign = slices.DeleteFunc(foreign, isFragment); len(foreign) > 0 {
		return nil, fmt.Errorf("it would replace %s, which %w; move %s away", prose.Enumerate(foreign), ErrForeignFile, pick(len(foreign) == 1, "that file", "those files"))
	}
	return files, nil
}

// isWritten reports whether the folder holds a file with just this content.
func isWritten(root *os.Root, f *file) bool {
	content, err := root.ReadFile(f.path)
	return err == nil && bytes.Equal(content, f.content.Bytes())
}

// recogniser returns a function that tells whether some release rendered a file
// from these results: a table by its numbers, and a figure by its make.
func recogniser(f *results.Folder) func(name string, content []byte) bool {
	checkers := sync.OnceValue(func() (all []*tablecheck.Checker) {
		for revision := summary.Latest; revision >= summary.First; revision-- {
			all = append(all, tablecheck.New(summary.Of(f, revision)))
		}
		return all
	})
	return func(name string, content []byte) bool {
		if path.Dir(name) == "figures" {
			return figure.IsOwn(content)
		}
		return slices.ContainsFunc(checkers(), func(c *tablecheck.Checker) bool {
			return slices.Contains(c.Paths(), name) && len(c.Check(name, content)) == 0
		})
	}
}

// sameOutput reports whether two paths are one, as they are despite their
// letter case on some file systems.
func sameOutput(root *os.Root, a, b string) bool {
	if a == b || !strings.EqualFold(a, b) {
		return a == b
	}
	first, _ := root.Lstat(a)
	second, _ := root.Lstat(b)
	return os.SameFile(first, second)
}

// isOptional reports whether a path is that of an output which depends on the spec.
func isOptional(name string) bool {
	folder, _ := path.Split(name)
	isAudit := folder == "" && strings.HasPrefix(name, "audit")
	return isAudit || folder == "tables/" || folder == "figures/"
}

// removeStale removes what the last report wrote and this one does not, if it
// is still as it was written. A file that cannot be removed does no harm.
func removeStale(root *os.Root, current map[string]bool) {
	inventory, _ := root.ReadFile(inventoryFile)
	for line := range strings.Lines(string(inventory)) {
		name := nameIn(line)
		if current[name] || !isOptional(name) {
			continue
		}
		if content, err := root.ReadFile(name); err == nil && inventoryLine(name, content) == line {
			_ = root.Remove(name)
		}
	}
}
