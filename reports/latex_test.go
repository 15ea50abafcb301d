package reports

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/reports/internal/textest"
	"github.com/commbench/commbench/results"
)

// compileFragments inputs every table of a report into an article.
func compileFragments(t *testing.T, dir string) {
	t.Helper()
	fragments, err := filepath.Glob(filepath.Join(dir, "tables", "*.tex"))
	check(t, err)
	textest.CompileTables(t, textest.Article, append(fragments, filepath.Join(dir, "timings.tex"))...)
}

// Tables that are too wide or too long for a page fit the width that they chose.
func TestWidthsCompile(t *testing.T) {
	for _, c := range []struct{ width, class, float string }{
		{"column", textest.TwoColumnArticle, "table"},
		{"page", textest.Article, "table*"},
		{"page", textest.TwoColumnArticle, "table*"},
		{"two-columns", textest.TwoColumnArticle, "table*"},
	} {
		t.Run(c.width+c.class, func(t *testing.T) {
			t.Parallel()
			f := newFolder(names("dataset ", 7), names("algorithm ", 70), 2)
			scatter(f)
			f.Manifest.Statistics.Metrics = nil
			table := &f.Manifest.Tables[0]
			table.Width, table.Rows = c.width, "algorithms"
			compact := *table
			compact.Name, compact.Compact, compact.Headings = "compact", true, []string{"Q", "No."}
			f.Manifest.Tables = append(f.Manifest.Tables, compact)
			dir := t.TempDir()
			check(t, Write(f, dir))
			out := readAll(t, dir)
			out.has(t, "tables/main.tex", `\usepackage{booktabs}`, `\begin{`+c.float+"}")
			tex := out["tables/main.tex"]
			equal(t, "cells with a spread", strings.Count(tex, `\pm`), 7*70*2+1) // The note has one too.
			textest.CompileTables(t, c.class, filepath.Join(dir, "tables", "main.tex"), filepath.Join(dir, "tables", "compact.tex"))
		})
	}
}

func TestBibTeXKeepsAnOrganisationWhole(t *testing.T) {
	if _, err := exec.LookPath("bibtex"); err != nil {
		t.Skip("bibtex is not installed; Debian has it in texlive-binaries")
	}
	const name = "Mitchell Centre for Social Network Analysis"
	f := newFolder([]string{"d"}, []string{"a"}, 1)
	f.Manifest.Datasets[0].Citations = []catalog.Citation{{Key: "k", Authors: []string{name, "Jane Doe"}, Title: "Gangs", DOI: "10.1/a_b"}}
	dir := t.TempDir()
	check(t, Write(f, dir))
	check(t, os.WriteFile(filepath.Join(dir, "paper.aux"), []byte("\\citation{*}\n\\bibstyle{abbrv}\n\\bibdata{references}\n"), 0o666))
	cmd := exec.CommandContext(t.Context(), "bibtex", "paper")
	cmd.Dir = dir
	if log, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	out := readAll(t, dir)
	out.has(t, "paper.bbl", name, "J.~Doe")
	out.has(t, "report.html", "doi:10.1/a_b")
}

func TestLaTeXCompiles(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles six documents")
	}
	wide := newFolder(names("dataset ", 24), names("algorithm ", 3), 2)
	wide.Manifest.Tables[0].Rows, wide.Manifest.Tables[0].Summary = "algorithms", results.Interval
	long := newFolder(names("dataset ", 5), names("algorithm ", 60), 2)
	for name, f := range map[string]*results.Folder{"awkward names": awkwardFolder(), "wide": wide, "long": long} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if f.Manifest.Published == nil {
				scatter(f)
			}
			dir := t.TempDir()
			check(t, Write(f, dir))
			textest.Compile(t, dir, "report.tex")
			compileFragments(t, dir)
		})
	}
}

func TestBuiltInReportsCompile(t *testing.T) {
	out := os.Getenv("COMMBENCH_REPORTS")
	if out == "" {
		t.Skip("COMMBENCH_REPORTS does not name a folder that `commbench run --out` wrote")
	}
	reports, err := filepath.Glob(filepath.Join(out, "*", "report.tex"))
	if check(t, err); len(reports) == 0 {
		t.Fatalf("COMMBENCH_REPORTS is %s, which holds no report; give an absolute path", out)
	}
	for _, report := range reports {
		t.Run(filepath.Base(filepath.Dir(report)), func(t *testing.T) {
			t.Parallel()
			textest.Compile(t, filepath.Dir(report), "report.tex")
			compileFragments(t, filepath.Dir(report))
		})
	}
}
