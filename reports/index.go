package reports

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

const indexTitle = "Reports"

// isOwnIndex tells an index from any other page, such as a copy of a report.
func isOwnIndex(path string) bool {
	page, err := os.ReadFile(path)
	return err == nil && document.IsOwnHTML(page) && bytes.Contains(page, []byte("<title>"+indexTitle+"</title>"))
}

// WriteIndex writes dir/index.html, which links the report of each results
// folder directly under dir. An index.html that it did not write is left alone.
func WriteIndex(dir string) error {
	path := filepath.Join(dir, "index.html")
	if _, err := os.Lstat(path); err == nil && !isOwnIndex(path) {
		return nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("writing the index of reports: %w", err)
	}
	var links document.List
	for _, entry := range entries {
		folder := filepath.Join(dir, entry.Name())
		if _, err := os.Stat(filepath.Join(folder, "report.html")); err != nil {
			continue
		}
		if m, err := results.ReadManifest(folder); err == nil {
			links = append(links, document.Paragraph{
				Lead: title(m), Link: entry.Name() + "/report.html", Code: entry.Name(),
				Text: "(" + prose.Plural(len(m.Algorithms), "algorithm setting") + " on " + prose.Plural(len(m.Datasets), "dataset") + ")",
			})
		}
	}
	index := document.Document{Title: indexTitle, Blocks: []document.Block{links}}
	if len(links) == 0 {
		index.Blocks[0] = document.Paragraph{Text: "This folder has no reports yet."}
	}
	var page bytes.Buffer
	if err := index.HTML(&page); err != nil {
		return err
	}
	return atomicfile.Write(path, page.Bytes())
}

func title(m *results.Manifest) string { return cmp.Or(m.Title, m.Name, "Report") }
