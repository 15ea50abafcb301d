package document

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/commbench/commbench/catalog"
)

func render(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestPlainTable(t *testing.T) {
	table := NewTable("Sizes", []string{"file_name", "n"}, [][]string{{"a|b", "-12"}, {"=c", "3"}})
	csv := func(w io.Writer) error {
		out := NewCSVWriter(w)
		for _, record := range table.texts(Cell.plain) {
			out.Write(record)
		}
		return out.Flush()
	}
	for name, c := range map[string]struct {
		write func(io.Writer) error
		want  string
	}{
		"CSV":      {csv, "file_name,n\na|b,-12\n'=c,3\n"},
		"Terminal": {table.Terminal, "Sizes\nfile_name    n\n----------------\na|b        -12\n=c           3\n"},
		"Markdown": {table.Markdown, `**Sizes**

| file\_name |   n |
|:-----------|----:|
| a\|b       | -12 |
| =c         |   3 |
`},
		"LaTeX": {table.LaTeX, `% Needs \usepackage{booktabs}. Fits a text width of 345pt.
\begin{table}[htbp]
\centering
\caption{Sizes}
\fontsize{9}{11}\selectfont\setlength{\tabcolsep}{4pt}
\smallskip
\begin{tabular}{@{}lr@{}}
\toprule
file\_name & n \\
\midrule
a\textbar{}b & $-$12 \\
=c & 3 \\
\bottomrule
\end{tabular}\par\smallskip
\end{table}
`},
	} {
		if diff := cmp.Diff(c.want, render(t, c.write)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
		if err := c.write(fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s on a full disk: %v", name, err)
		}
	}
}

func TestTerminalWraps(t *testing.T) {
	out := render(t, NewTable("", []string{"name", "summary"}, [][]string{{"x\x1b[2J", strings.Repeat("word ", 60)}}).Terminal)
	for line := range strings.Lines(out) {
		if len([]rune(line)) > 101 || strings.Contains(line, "\x1b") {
			t.Errorf("line %q", line)
		}
	}
	if strings.Count(out, "word") != 60 {
		t.Errorf("words were lost:\n%s", out)
	}
}

func TestEscaping(t *testing.T) {
	for _, c := range []struct{ text, markdown, latex string }{
		{`a_b & 50% #1`, `a\_b &amp; 50% \#1`, `a\_b \& 50\% \#1`},
		{`\input{y}`, `\\input{y}`, `\textbackslash{}input\textbraceleft{}y\textbraceright{}`},
		{"[a](b) <i>", `[a\]\(b) &lt;i&gt;`, `{}[a](b) \textless{}i\textgreater{}`},
		{"<0.001, p < 1 <a", "<0.001, p < 1 &lt;a", `\textless{}0.001, p \textless{} 1 \textless{}a`},
		{"<1@b.c>", "<1@b.c&gt;", `\textless{}1@b.c\textgreater{}`},
		{"--fetch", `\--fetch`, `-{}-fetch`},
		{"1. a\nb", `1\. a b`, `1. a b`},
		{"Müller Mu\u0308ller í", "Müller Mu\u0308ller í", `M{\"{u}}ller M{\"{u}}ller {\'{\i}}`},
		{"α 京", "α 京", `$\alpha$ {[U+4EAC]}`},
	} {
		if got := newMarkdownEscaper(false).line(c.text); got != c.markdown {
			t.Errorf("%q in Markdown is %s, want %s", c.text, got, c.markdown)
		}
		if got := new(texEscaper).text(c.text); got != c.latex {
			t.Errorf("%q in LaTeX is %s, want %s", c.text, got, c.latex)
		}
	}
}

func TestFormulaGuard(t *testing.T) {
	for field, want := range map[string]bool{
		"=1+1": true, "+A1": true, "-1+1": true, "@SUM(A1)": true, "\t=1": true, "-Inf": true,
		"-0.5": false, "+0.5": false, "-1e-07": false, "a=1": false, "": false,
	} {
		if isFormula(field) != want {
			t.Errorf("isFormula(%q) is not %v", field, want)
		}
	}
}

// Whatever the table, the blocks fit the page and show each column once.
func TestBlocksFit(t *testing.T) {
	text := rapid.StringMatching(`[a-zW 北]{0,40}`)
	rapid.Check(t, func(t *rapid.T) {
		table := &Table{Rows: make([]Row, 2)}
		for range rapid.IntRange(3, 30).Draw(t, "columns") {
			group := rapid.SampledFrom([]string{"", "g", strings.Repeat("long ", 20)}).Draw(t, "group")
			table.Columns = append(table.Columns, Column{Group: group, Title: text.Draw(t, "title"), Numeric: rapid.Bool().Draw(t, "numeric")})
			for r := range table.Rows {
				table.Rows[r].Cells = append(table.Rows[r].Cells, Cell{Text: text.Draw(t, "cell")})
			}
		}
		table.Stub = rapid.IntRange(1, 3).Draw(t, "stub")
		for c := range table.Stub {
			table.Columns[c].Group = ""
		}
		page := rapid.SampledFrom([]Width{"", AnyPage, TwoColumns}).Draw(t, "width").page()
		layout, blocks := layOut(table, page)
		var shown []int
		for _, b := range blocks {
			if shown = append(shown, b.columns[table.Stub:]...); layout.spanned(b.widths) > page.width+1e-6 {
				t.Fatalf("a block is %v points wide", layout.spanned(b.widths))
			}
		}
		if len(shown) != len(table.Columns)-table.Stub || !slices.IsSorted(shown) {
			t.Fatalf("the blocks show the columns %v", shown)
		}
	})
}

func TestBibTeX(t *testing.T) {
	work := catalog.Citation{Key: "x2006", Authors: []string{"Demšar, J.", "Bits and Bytes"}, Title: "R&D", Journal: "J", Pages: "1-30", Year: 2006, DOI: "10.1/a_b}"}
	want := `@article{x2006,
  author = {Dem{\v{s}}ar, J. and {Bits and Bytes}},
  title = {{R\&D}},
  journal = {J},
  pages = {1--30},
  year = {2006},
  doi = {10.1/a_b%7D},
}

`
	if diff := cmp.Diff(want, render(t, References{work}.BibTeX)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
