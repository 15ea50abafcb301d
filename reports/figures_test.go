package reports

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/reports/internal/textest"
	"github.com/commbench/commbench/results"
)

func folderOfFigures() *results.Folder {
	f := newFolder([]string{"here", "absent"}, []string{`a_b \input{x}`, "北京"}, 3)
	scatter(f)
	f.Manifest.Datasets[1].Unavailable = "not downloaded"
	for _, name := range []string{"free_size", "column", "page", "two-columns", "undrawn"} {
		f.Manifest.Figures = append(f.Manifest.Figures, results.Figure{Name: name, Kind: results.Bars, Metric: f.Manifest.Metrics[0].Name, Caption: `50% of $\beta$`})
	}
	figures := f.Manifest.Figures
	for i := 1; i < 4; i++ {
		figures[i].Width = figures[i].Name
	}
	figures[1].CaptionLaTeX = "Against $\\alpha$ % a comment\n"
	figures[4].Datasets = []string{"absent"}
	return f
}

func TestOnlyTheLaTeXCaptionOfAFigureIsPassedThrough(t *testing.T) {
	out := draw(t, folderOfFigures())
	for _, name := range []string{"figures/column.tex", "report.tex"} {
		out.has(t, name, `\caption{Against $\alpha$ % a comment.`, "Bars show the mean")
	}
	out.has(t, "figures/page.tex", `\begin{figure*}`, `\caption{50\% of $\mathdollar$\textbackslash{}beta`, `\label{fig:page}`)
	out.has(t, "figures/undrawn.tex", `\label{fig:undrawn}`, "Left out as unavailable: absent.")
	for name, content := range out {
		if strings.Contains(content, "alpha") && name != "figures/column.tex" && name != "report.tex" {
			t.Errorf("%s has the caption for LaTeX", name)
		}
	}
}

// A PDF that LaTeX does not find is an error of the compilation.
func TestFiguresCompileFromAnotherFolder(t *testing.T) {
	for _, c := range []struct{ class, folder, paper string }{
		{textest.Article, "../my results/figures/", "paper"},
		{textest.TwoColumnArticle, "my results/figures/", "."},
		{textest.TwoColumnArticle, "", "my results/figures"},
	} {
		f, dir := folderOfFigures(), t.TempDir()
		check(t, Write(f, filepath.Join(dir, "my results")))
		paper := `\documentclass` + c.class + `\usepackage{graphicx}\begin{document}`
		for _, figure := range f.Manifest.Figures {
			paper += fmt.Sprintf("\\input{%s%s.tex}\\clearpage\n", c.folder, figure.Name)
		}
		dir = filepath.Join(dir, c.paper)
		check(t, errors.Join(os.MkdirAll(dir, 0o777), os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper+`\end{document}`), 0o666)))
		textest.Compile(t, dir, "paper.tex")
	}
}

func TestAFigureOfOursIsReplacedWithoutAnInventory(t *testing.T) {
	f, dir := folderOfFigures(), t.TempDir()
	check(t, Write(f, dir))
	check(t, os.Remove(filepath.Join(dir, inventoryFile)))
	f.Manifest.Figures[0].Caption = "Another"
	check(t, Write(f, dir))
	readAll(t, dir).has(t, "figures/"+f.Manifest.Figures[0].Name+".svg", "Another")
}

func TestAWideFigureSpansBothColumnsOfTheReport(t *testing.T) {
	f, dir := folderOfFigures(), t.TempDir()
	f.Manifest.Columns = 2
	check(t, Write(f, dir))
	out := readAll(t, dir)
	out.has(t, "figures/free_size.tex", `\begin{figure}`, "229.50pt")
	out.has(t, "report.html", "width:min(100%,23rem)", "width:min(100%,47rem)")
	equal(t, "figures across the page", strings.Count(out["report.tex"], `\begin{figure*}`), 2)
	textest.Compile(t, dir, "report.tex")
}

func TestAFigureNamesParametersOnlyIfSetForItsDatasets(t *testing.T) {
	for label, named := range map[string]bool{"here": true, "absent": false} {
		f := folderOfFigures()
		f.Manifest.Algorithms[0].ParamsFor = map[string]catalog.Values{label: {"depth": "12"}}
		equal(t, "a note for "+label, strings.Contains(draw(t, f)["figures/page.tex"], "depth=12"), named)
	}
}
