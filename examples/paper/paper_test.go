package paper_test

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// flaws are the lines of a log that a journal would mind.
var flaws = regexp.MustCompile(`(?m)^(Overfull|Missing character|LaTeX Warning: (Float too large|Reference|Citation|Label)).*`)

// project is a folder in which programs run.
type project struct {
	*testing.T
	dir string
}

func (p project) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p project) run(program string, args ...string) string {
	p.Helper()
	cmd := exec.CommandContext(p.Context(), program, args...)
	cmd.Dir = p.dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		p.Fatalf("%s %v: %v\n%s", program, args, err, out[max(0, len(out)-2000):])
	}
	return string(out)
}

func (p project) read(name string) string {
	p.Helper()
	content, err := os.ReadFile(filepath.Join(p.dir, name))
	p.check(err)
	return string(content)
}

func TestThePaperOfInitCompilesAndSaysWhatItsTablesShow(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs the paper's experiments")
	}
	for _, probe := range []string{"python3 -c list[int]", "bibtex --version", "pdflatex --version", "kpsewhich IEEEtran.cls ptmr7t.tfm"} {
		if args := strings.Fields(probe); exec.CommandContext(t.Context(), args[0], args[1:]...).Run() != nil && os.Getenv("CI") == "" {
			t.Skipf("%q fails; the paper needs Python 3.9, and LaTeX with IEEEtran", probe)
		}
	}
	root := t.TempDir()
	program := filepath.Join(root, "commbench.exe") // Windows needs the suffix, and others ignore it.
	project{t, "../.."}.run("go", "build", "-o", program, ".")
	project{t, root}.run(program, "init", "my_draft", "--paper")
	dir := filepath.Join(root, "my_draft")

	t.Run("without downloads", func(t *testing.T) {
		t.Setenv("COMMBENCH_DATA", t.TempDir())
		p := project{t, dir}
		p.run(program, "run", "experiment.toml")
		p.compile()
		project{t, filepath.Join(dir, "out", "my_draft")}.checkClaims(true)
	})
	// The paper also finds its results one folder up.
	t.Run("with downloads", func(t *testing.T) {
		if os.Getenv("COMMBENCH_DATA") == "" {
			t.Skip("COMMBENCH_DATA does not name a folder with cora and texas")
		}
		p := project{t, dir}
		p.run(program, "run", "experiment.toml")
		p.check(os.Rename(filepath.Join(dir, "out"), filepath.Join(root, "out")))
		p.compile()
		project{t, filepath.Join(root, "out", "my_draft")}.checkClaims(false)
	})
}

// compile builds the paper in both classes.
func (p project) compile() {
	_, text, found := strings.Cut(p.read("paper.tex"), "\n\\documentclass[twocolumn]{article}")
	if !found || regexp.MustCompile(`\\caption|\\includegraphics|tabular`).MatchString(text) {
		p.Fatal("the paper has another class, or a table or figure of its own")
	}
	for name, class := range map[string]string{"article": "[twocolumn]{article}", "conference": "[conference]{IEEEtran}", "journal": "{IEEEtran}"} {
		name = "in-" + name
		p.check(os.WriteFile(filepath.Join(p.dir, name+".tex"), []byte(`\documentclass`+class+`\tracinglostchars=2`+text), 0o666))
		pdflatex := func() string {
			return p.run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name)
		}
		pdflatex()
		p.run("bibtex", name)
		pdflatex()
		log := pdflatex()
		if found := flaws.FindAllString(log, 10); found != nil {
			p.Errorf("in %s:\n%s", class, strings.Join(found, "\n"))
		}
	}
}

// rows returns the rows of a CSV file that have the given values, which alternate
// with the names of their columns. There must be one at least.
func (p project) rows(file string, where ...string) (rows []map[string]string) {
	p.Helper()
	records, err := csv.NewReader(strings.NewReader(p.read(file))).ReadAll()
	p.check(err)
	for _, record := range records[1:] {
		row, wanted := map[string]string{}, true
		for i, name := range records[0] {
			row[name] = record[i]
		}
		for i := 0; i < len(where); i += 2 {
			wanted = wanted && strings.Contains(row[where[i]], where[i+1])
		}
		if wanted {
			rows = append(rows, row)
		}
	}
	if rows == nil {
		p.Fatalf("%s has no row with %q", file, where)
	}
	return rows
}

// mean returns the mean of a column over some rows of a CSV file.
func (p project) mean(file, column string, where ...string) (mean float64) {
	p.Helper()
	rows := p.rows(file, where...)
	for _, row := range rows {
		x, err := strconv.ParseFloat(row[column], 64)
		p.check(err)
		mean += x / float64(len(rows))
	}
	return mean
}

// checkClaims compares each sentence of the paper on its results with the results folder.
func (p project) checkClaims(lacksDownloads bool) {
	claim := func(sentence string, holds bool) {
		p.Helper()
		if !holds {
			p.Errorf("the results do not show that %s", sentence)
		}
	}
	ami := func(dataset, algorithm, params string) float64 {
		return p.mean("runs.csv", "ami", "dataset", dataset, "algorithm", algorithm, "params", params)
	}
	for _, d := range []string{"lfr", "coauthors"} {
		ours := ami(d, "ours", "")
		claim("on "+d+" ours lies between k-means and GCC", ami(d, "kmeans", "") < ours && ours < ami(d, "gcc", ""))
		pValue := func(baseline string) float64 {
			return p.mean("tables/auto-tests-ami.csv", "p_holm", "dataset", d, "baseline", baseline)
		}
		claim("on "+d+" only the difference from k-means is significant", pValue("kmeans") < 0.05 && pValue("gcc") > 0.05)
		claim("on "+d+" the edges are worth 20 points", ours-ami(d, "no-edges", "") > 0.2)
		deviation := func(algorithm string) float64 {
			return p.mean("tables/ablation.csv", "sd", "dataset", d, "algorithm", algorithm)
		}
		claim("on "+d+" one hop is within the deviations", math.Abs(ours-ami(d, "one-hop", "")) < min(deviation("ours"), deviation("one-hop")))
	}
	for _, hops := range []string{"1", "2", "4"} {
		at := func(alpha string) float64 { return ami("further", "grid", "alpha="+alpha+" hops="+hops) }
		claim("alpha = 0.2 is the worst at hops = "+hops, at("0.2") < min(at("0.5"), at("0.8"), at("1")))
	}
	shuffled := func(share, algorithm string) float64 { return ami("shuffle_attributes="+share+")", algorithm, "") }
	claim("shuffling puts ours below the methods that ignore attributes",
		shuffled("0.75", "ours") < min(shuffled("0", "ours"), shuffled("0.75", "leiden"), shuffled("0.75", "spectral")))
	table := p.read("tables/main.md")
	rank := func(algorithm string) float64 {
		return p.mean("tables/main.csv", "mean_rank", "dataset", "lfr", "algorithm", algorithm)
	}
	claim("GCC has the best mean rank", rank("gcc") < min(rank("kmeans"), rank("leiden"), rank("spectral"), rank("ours")))
	claim("just the datasets that are not downloaded are unavailable", strings.Contains(table, "unavailable") == lacksDownloads)
}
