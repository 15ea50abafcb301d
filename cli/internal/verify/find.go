package verify

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/results"
)

// Contents is what a folder holds, at any depth.
type Contents struct {
	// Folders are results folders. Lost ones look like them, but have no manifest.
	Folders, Lost []string
	// Others are the files outside of both, such as index.html.
	Others []string
}

// Find searches dir, which may itself be a results folder.
func Find(dir string) (Contents, error) {
	var found Contents
	err := found.search(dir, true)
	return found, err
}

// search does not descend through a link, which could lead in a circle.
func (c *Contents) search(dir string, descend bool) error {
	has := func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err == nil
	}
	switch {
	case has(results.ManifestFile):
		c.Folders = append(c.Folders, dir)
	case slices.ContainsFunc([]string{"records", "runs.csv", "timings.bench", "report.html"}, has):
		c.Lost = append(c.Lost, dir)
	case !descend:
		c.Others = append(c.Others, dir)
	}
	if !descend {
		return nil
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		isSought := entry.IsDir() || !strings.HasPrefix(entry.Name(), ".")
		if has(results.ManifestFile) { // A run with this folder as --out has put its own in it.
			isSought = has(entry.Name()+"/records") && has(entry.Name()+"/runs.csv") && entry.Name() != "inputs"
		}
		if err == nil && isSought {
			err = c.search(filepath.Join(dir, entry.Name()), entry.IsDir())
		}
	}
	return err
}
