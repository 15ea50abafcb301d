package verify

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/results"
)

const paperSpec = `repetitions = 4
metrics = ["modularity", "nmi"]
published = { path = "theirs.csv", summary = "mean", runs = 5 }
quoted = [{ path = "deep.csv" }]
dataset = [{ name = "karate" }, { name = "football", label = "set α" }]
algorithm = [
	{ name = "louvain", baseline = true },
	{ name = "clauset", label = "greedy" },
	{ name = "leiden", label = "greedy+", params = { resolution = [0.5, 1] }, select = { by = "nmi" } },
]
[[table]]
name = "main"
rows = "dataset-metric"
published = "I"
percent = true
second = true
rank = true
caption_latex = 'Two \\ lines, \begin{tabular}{l} and more \end{tabular}'
[[table]]
name = "plain"
`

// paperOfAnotherBuild returns a folder with the tables of a paper.
func paperOfAnotherBuild(t *testing.T) folder {
	files := folder{t, t.TempDir()}
	files.write("theirs.csv", "table,dataset,algorithm,metric,published\nI,karate,louvain,modularity,0.3\nI,karate,greedy,nmi,0.5±0.2\n")
	files.write("deep.csv", "dataset,algorithm,metric,published\nkarate,deep,nmi,0.6\n")
	f := run(t, paperSpec, files.dir)
	f.editManifest(func(m *results.Manifest) { m.Program.Version = "99.0.0" })
	return f
}

func TestThePaperOfAnotherBuild(t *testing.T) {
	f := paperOfAnotherBuild(t)
	f.expect("^not covered: the prose")
	stored, err := results.Open(f.dir)
	f.must(err)
	tables := tablecheck.New(summary.Of(stored, summary.Latest))
	for _, edit := range [][3]string{
		{"main.md", `differs`, "consistent"},
		{"main.md", `differs`, "agrees"},
		{"main.md", `deep†`, "deep"},
		{"main.md", `greedy `, "greedy+ "},
		{"main.md", `\| karate +\| NMI`, "| | Modularity"},
		{"main.md", `\| set α +\| Mod`, "| | Mod"},
		{"main.md", `\| 56\.5`, "| –56.5"},
		{"main.md", `\| 56\.5`, "| <ins>56.5</ins>"},
		{"main.md", `\| 56\.5`, "| ⋯"},
		{"main.tex", `set \$\\alpha`, `set $$\beta`},
		{"plain.md", `\| greedy `, "| not greedy "},
		{"plain.tex", `greedy\+`, "greedy"},
		{"auto-verdicts.md", `matched(.*)differs`, "differs${1}matched"},
		{"auto-parameters.md", `clauset`, "leiden"},
		{"auto-selected.tex", `resolution=`, "iterations="},
		{"auto-ranks.md", `greedy `, "greedy-two "},
	} {
		name, pattern := "tables/"+edit[0], regexp.MustCompile(edit[1])
		if text := f.read(name); !pattern.MatchString(text) {
			t.Errorf("%s lacks %s:\n%s", name, pattern, text)
		} else if len(tables.Check(name, []byte(pattern.ReplaceAllString(text, edit[2])))) == 0 {
			t.Errorf("%s passes with %q for %q", name, edit[2], edit[1])
		}
	}
}

func TestANoteMayComeOrGoInAnotherBuild(t *testing.T) {
	f := paperOfAnotherBuild(t)
	f.edit("tables/plain.csv", `(?m)^(karate,louvain,nmi,.*),$`, "$1,A caveat that has since been dropped.")
	f.expect("^not covered: the prose")
	f.edit("tables/plain.csv", `has since`, "has 3 times")
	f.expect("^differs: tables/plain.csv")
}

func TestAReadingThatIsNoGuessOfThisBuildIsNamed(t *testing.T) {
	const spec = "repetitions = 1\ndataset = [{ name = 'e', path = 'e.csv', header = 'no' }]\nalgorithm = [{ name = 'clauset' }]\n"
	files := folder{t, t.TempDir()}
	files.write("e.csv", "Ann,Bob\nCy,Di\nDi,Ed\nEd,Cy\n")
	f := run(t, spec, files.dir)
	isNamed := func() bool { return strings.Contains(strings.Join(f.verify().Notes, ""), "read afresh") }
	if isNamed() {
		t.Error("the reading that the spec asks for is named")
	}
	f.editManifest(func(m *results.Manifest) {
		m.Program.Version, m.Spec.Text = "99.0.0", strings.Replace(spec, ", header = 'no'", "", 1)
	})
	if !isNamed() {
		t.Error("a reading that only the manifest asks for is not named")
	}
}

func TestTheFilesOfTwoRevisionsMayNotBeMixed(t *testing.T) {
	old := released(t)
	f := copyOf(t, old.dir)
	f.must(f.redraw())
	f.expect("^not covered: the prose")
	tests, err := filepath.Glob(old.path("tables/auto-tests-*.csv"))
	f.must(err)
	text, err := os.ReadFile(tests[0])
	f.must(err)
	f.write("tables/"+filepath.Base(tests[0]), string(text))
	f.expect("^differs: tables/auto-tests")
}
