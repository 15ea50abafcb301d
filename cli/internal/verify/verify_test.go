package verify

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/commbench/commbench/results"
)

func TestHonestFoldersPass(t *testing.T) {
	for _, f := range []folder{released(t), current(t)} {
		f.expect("")
		if outcome := f.verify(); outcome.Runs != 8 || outcome.Copies != 3 || outcome.Files < 30 {
			t.Errorf("too little was checked: %+v", outcome)
		}
	}
}

func TestAReleasedFolderMayBeRenderedAgainButNotInPart(t *testing.T) {
	f := released(t)
	first := f.read("report.md")
	f.must(f.redraw())
	if f.read("report.md") == first {
		t.Fatal("the report did not change")
	}
	f.expect("")
	rows := f.read("audit-rows.csv")
	f.edit("audit-rows.csv", `(karate,clauset,\d+),1,`, "$1,2,")
	f.expect(`^differs: audit-rows.csv: .*column runs`)
	f.write("audit-rows.csv", rows)
	f.write("report.md", first)
	f.expect(`^not checked: report.md`)
}

type changeCase struct {
	change func(folder)
	// The patterns are for a folder of this build, and for one of release 1.0.0.
	current, released string
}

func runCases(t *testing.T, cases map[string]changeCase) {
	t.Helper()
	if testing.Short() {
		t.Skip("each case runs a spec three times")
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			f := current(t)
			c.change(f)
			f.expect(c.current)
			f = released(t)
			c.change(f)
			f.expect(c.released)
		})
	}
}

func both(pattern string, change func(folder)) changeCase {
	return changeCase{change, pattern, pattern}
}

// inForm is a case that is a fault of this build, but that another may have written.
func inForm(pattern string, change func(folder)) changeCase {
	return changeCase{change, "^differs: .*" + pattern, "^not checked: .*" + pattern}
}

// inWords is a case that is a fault of this build, and not covered in another.
func inWords(pattern string, change func(folder)) changeCase {
	return changeCase{change, "^differs: .*" + pattern, "^not covered: .*" + pattern}
}

// inStyle is a change to a file that only this build must not have.
func inStyle(name, pattern, replacement string) changeCase {
	return changeCase{func(f folder) { f.edit(name, pattern, replacement) }, "^differs: " + name, "^not covered: the prose, the figures"}
}

func TestChangedFiles(t *testing.T) {
	cases := map[string]changeCase{
		"a time":          both(`^differs: timings.bench`, func(f folder) { f.edit("timings.bench", ` 1 (\d)`, " 1 7$1") }),
		"a word":          inStyle("report.md", "Baselines are", "All 3 baselines are"),
		"a heading":       inStyle("timings.md", "Median", "50th percentile"),
		"a colour":        inStyle("report.html", "#[0-9a-f]{6}", "#123456"),
		"a drawing":       inStyle("figures/network.svg", "2 communities", "3 communities"),
		"a PDF":           inStyle("figures/network.pdf", "%PDF-1", "%PDF-2"),
		"padding":         inStyle("tables/quality.md", `(?m)^\| laa`, "|     laa"),
		"a rule":          inStyle("report.tex", `\\toprule`, `\hline`),
		"an ending":       inStyle("report.md", `\z`, "\nAll is well."),
		"a reason":        inStyle("audit.csv", "at most", "no more than"),
		"a name":          both(`^differs: tables/quality.md: .*loa`, func(f folder) { f.edit("tables/quality.md", `(?m)^\| laa`, "| loa") }),
		"a dataset":       both(`^differs: tables/quality.tex: .*cora`, func(f folder) { f.edit("tables/quality.tex", `karate`, "cora") }),
		"a verdict":       both(`^differs: report.html: .*matched`, func(f folder) { f.edit("report.html", `>impossible</td>`, ">matched</td>") }),
		"a sign":          both(`^differs: tables/gain.tex`, func(f folder) { f.edit("tables/gain.tex", `\$-\$`, "") }),
		"bold type":       both(`^differs: timings.md`, func(f folder) { f.edit("timings.md", `\d+\.\d+`, "**$0**") }),
		"a lost row":      inForm(`tables/quality.md`, func(f folder) { f.edit("tables/quality.md", `(?m)^\| laa.*\n`, "") }),
		"a further table": inForm(`report.md`, func(f folder) { f.edit("report.md", `\z`, "\n| a | b |\n|---|---|\n| laa | 0.9 |\n") }),
		"a hidden table":  inForm(`report.html`, func(f folder) { f.edit("report.html", `<table id="tab:quality"`, "<div") }),
		"a table in a subfolder": both(`^not checked: tables/final/quality.tex`, func(f folder) {
			f.must(os.Mkdir(f.path("tables/final"), 0o777))
			f.write("tables/final/quality.tex", "0.999")
		}),
		"a planted figure": both(`^not checked: figures/best.svg`, func(f folder) { f.write("figures/best.svg", "<svg/>") }),
		"a row":            inForm(`runs.csv: it has`, func(f folder) { f.edit("runs.csv", `karate,clauset.*\n`, "") }),
		"a header":         inForm(`runs.csv: header`, func(f folder) { f.edit("runs.csv", `modularity`, "quality") }),
		"a column":         inForm(`runs.csv: header`, func(f folder) { f.edit("runs.csv", `\n`, ",1\n") }),
		"no CSV":           inForm(`runs.csv: .*number of fields`, func(f folder) { f.edit("runs.csv", `\z`, "1\n") }),
		"no table":         both(`^differs: tables/gain.tex: .*missing`, func(f folder) { f.remove("tables/gain.tex") }),
		"no report":        both(`^differs: report.html: .*missing`, func(f folder) { f.remove("report.html") }),
		"a planted table":  both(`^not checked: tables/best.tex`, func(f folder) { f.write("tables/best.tex", "0.999") }),
		"a planted audit":  both(`^not checked: audit-all.csv`, func(f folder) { f.write("audit-all.csv", "matched") }),
		"the user's own":   both("", func(f folder) { f.write("notes.md", "Ask about table 2.") }),
		"line ends": both("", func(f folder) {
			f.edit("report.md", `\n`, "\r\n")
			f.edit("inputs/edges.csv", `\n`, "\r\n")
		}),
		// A later release may add columns at the end, and tables of its own.
		"fewer columns": {func(f folder) { f.edit("runs.csv", `,[^,\n]*\n`, "\n") }, `^differs: runs.csv: header`, ""},
		"a fragment":    {func(f folder) { f.write("figures/network.tex", "other words") }, `^differs: figures/network.tex`, ""},
		"fewer tables":  {func(f folder) { f.remove("tables/auto-stability.md") }, `^differs: .*missing`, ""},
	}
	// Clauset's modularity on the karate club is 0.38067.
	for _, name := range strings.Fields("report.md report.tex report.html runs.csv audit.csv tables/quality.md tables/quality.tex tables/quality.csv") {
		cases[name] = both("^differs: "+name+`: .*0\.48.*0\.38`, func(f folder) {
			old := sha256.Sum256([]byte(f.read(name)))
			f.edit(name, `0\.38`, "0.48")
			edited := sha256.Sum256([]byte(f.read(name)))
			f.write(".report-files", strings.ReplaceAll(f.read(".report-files"), fmt.Sprintf("%x", old), fmt.Sprintf("%x", edited)))
		})
	}
	runCases(t, cases)
}

func TestChangedRecords(t *testing.T) {
	records := func(pattern, replacement string) func(folder) {
		return func(f folder) { f.editRecords(pattern, replacement) }
	}
	runCases(t, map[string]changeCase{
		"score":          both(`^differs: .*clauset, modularity`, records(`"modularity":0\.380670`, `"modularity":0.380671`)),
		"rounding":       both("", records(`("modularity":0\.380670611439)\d+`, `${1}1`)),
		"score note":     inWords(`note on modularity`, records(`"modularity":"`, `${0}not `)),
		"note":           inWords(`notes: repetition 1`, records(`"imprecise":"g"`, `$0,"notes":["converged"]`)),
		"nodes":          both(`^differs: .*imprecise-nodes`, records(`"imprecise":"g"`, `"imprecise":"a"`)),
		"communities":    both(`^differs: .*membership: .*other communities`, records(`("nodes":34,"labels":\[)0`, `${1}1`)),
		"more nodes":     both(`^differs: .*membership`, records(`"nodes":7,"labels":\[[\d,]*\],"members"`, `"nodes":8,"members"`)),
		"no communities": both(`^differs: .*membership: .*damaged`, records(`"nodes":34`, `"nodes":35`)),
		"hard partition": both(`^differs: .*hard partition`, func(f folder) {
			f.editRecords(`([01])(\],"members":\[\[0,1,2,6\])`, `x$1$2`)
			f.editRecords(`x0\]`, `1]`)
		}),
		"status":      both(`^differs: .*stored failed, rerun ok`, records(`"ok"(.*"nodes":34)`, `"failed"$1`)),
		"time-out":    both(`^not checked: .*stored timeout, rerun ok`, records(`"ok"(.*"nodes":34)`, `"timeout"$1`)),
		"some runs":   both(`^not checked: .*no record, of which there are 3`, records(`(?m)^.*"nodes":34.*\n`, "")),
		"only failed": both(`^not checked: any result`, records(`"ok"`, `"failed"`)),
	})
}

func TestChangedInputs(t *testing.T) {
	runCases(t, map[string]changeCase{
		"a damaged copy": both(`^differs: inputs/edges.csv: the copy has checksum`, func(f folder) { f.edit("inputs/edges.csv", "c,g", "b,g") }),
		"a lost copy":    both(`^differs: inputs/paper.csv: the copy cannot be read`, func(f folder) { f.remove("inputs/paper.csv") }),
		"a copy and its checksum": {func(f folder) {
			f.edit("inputs/edges.csv", "c,g", "b,g")
			f.editManifest(func(m *results.Manifest) {
				m.Spec.Inputs[0].SHA256 = fmt.Sprintf("%x", sha256.Sum256([]byte(f.read("inputs/edges.csv"))))
			})
		}, `^not checked: file edges.csv`, `^differs: dataset office: the folder has checksum`},
		"an input that the spec lacks": both(`^differs: .*has no input "more.csv"`, func(f folder) {
			f.editManifest(func(m *results.Manifest) { m.Spec.Inputs = append(m.Spec.Inputs, results.Input{Path: "more.csv"}) })
		}),
		"a copy that is denied": both(`^differs: .*has no input "edges.csv"`, func(f folder) {
			f.editManifest(func(m *results.Manifest) { m.Spec.Inputs[0].Copy = "" })
		}),
		"an input that is not listed": {func(f folder) {
			f.editManifest(func(m *results.Manifest) { m.Spec.Inputs = m.Spec.Inputs[1:] })
		}, `^differs: file edges.csv`, ""},
	})

	t.Run("a damaged copy that another version does not list", func(t *testing.T) {
		f := current(t)
		f.edit("inputs/edges.csv", "c,g", "b,g")
		f.editManifest(func(m *results.Manifest) { m.Spec.Inputs, m.Program.Version = m.Spec.Inputs[1:], "0.9.0" })
		f.expect(`^differs: file edges.csv`)
	})
	t.Run("the advice for a changed original works", func(t *testing.T) {
		f := current(t)
		f.edit("../../src/edges.csv", "c,g", "g,c")
		f.expect(`^advice: --inputs .*inputs reads the folder's own copies`)
		outcome, err := Folder(t.Context(), f.dir, Options{Inputs: f.path("inputs")})
		if err != nil || !outcome.Passed() {
			t.Errorf("with the copies: %+v, %v", outcome, err)
		}
	})
}

func TestDataThatIsNotDownloaded(t *testing.T) {
	f := released(t)
	f.editManifest(func(m *results.Manifest) { m.Datasets[1].Unavailable = "" })
	f.expect(`^not checked: dataset london and its runs: .*datasets fetch`)

	f = released(t)
	f.editManifest(func(m *results.Manifest) {
		m.Datasets[2] = results.Dataset{Entry: m.Datasets[2].Entry, Unavailable: "it is not downloaded"}
	})
	f.expect(`^differs: dataset office`)
}

// A folder that lacks the data passes on a machine that has it.
func TestDataThatWasNotDownloaded(t *testing.T) {
	data := os.Getenv("COMMBENCH_DATA")
	if data == "" {
		t.Skip("COMMBENCH_DATA does not name a folder with the gang data")
	}
	f := released(t)
	t.Setenv("COMMBENCH_DATA", data)
	f.expect("")
}
