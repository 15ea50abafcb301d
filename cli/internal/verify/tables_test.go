package verify

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// releasedFolders has the revision of the statistics in each stored folder.
var releasedFolders = map[string]summary.Revision{
	"release-1.0.0": summary.First, "versus-1.0.0": summary.First,
	"release-1.1.0": summary.CarefulClaims, "graphs-1.1.0": summary.CarefulClaims, "external-1.1.0": summary.CarefulClaims,
}

// For each format, table matches a table and unprinted what a reader does not see of it.
var tableSyntax = map[string]struct{ table, unprinted *regexp.Regexp }{
	".csv":   {regexp.MustCompile(`(?s).*`), regexp.MustCompile(`^$`)},
	".bench": {regexp.MustCompile(`(?s).*`), regexp.MustCompile(`^$`)},
	".md":    {regexp.MustCompile(`(?m)^\|.*|χ² = .*?, p .*?(, so|\. |\.$)`), regexp.MustCompile(`^$`)},
	".html":  {regexp.MustCompile(`(?s)<table.*?</table>`), regexp.MustCompile(`<[^>]*>|&#\d+;`)},
	".tex": {
		regexp.MustCompile(`(?s)\\toprule.*?(\\bottomrule\n\\end\{tabular|\\end\{longtable\})`),
		regexp.MustCompile(`\\(phantom|multicolumn|cmidrule\(\w+\))\{.*?\}|\\addlinespace\[.*?\]`),
	},
}

// printedDigits returns the offsets of the digits in the tables of a file.
func printedDigits(name, text string) (offsets []int) {
	syntax := tableSyntax[path.Ext(name)]
	for _, at := range syntax.table.FindAllStringIndex(text, -1) {
		printed := syntax.unprinted.ReplaceAllStringFunc(text[at[0]:at[1]], func(s string) string { return strings.Repeat(" ", len(s)) })
		for i := range len(printed) {
			if '0' <= printed[i] && printed[i] <= '9' {
				offsets = append(offsets, at[0]+i)
			}
		}
	}
	return offsets
}

func TestAnyChangedDigitOfAnyTableIsFound(t *testing.T) {
	for name, revision := range releasedFolders {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := folder{t, filepath.Join("testdata", name)}
			stored, err := results.Open(f.dir)
			f.must(err)
			tables, changed := tablecheck.New(summary.Of(stored, revision)), 0
			for _, file := range tables.Paths() {
				text := []byte(f.read(file))
				if found := tables.Check(file, text); len(found) > 0 {
					t.Fatalf("%s is not right as it is: %v", file, found)
				}
				offsets := printedDigits(file, string(text))
				// A whole report is slow to read, and repeats the other files.
				most := 1000
				if testing.Short() {
					most = 5
				} else if strings.HasPrefix(file, "report.") || file == "runs.csv" {
					most = 100
				}
				for i := 0; i < len(offsets); i += 1 + len(offsets)/most {
					at, digit := offsets[i], text[offsets[i]]
					text[at] = '0' + (digit-'0'+1+byte(i%9))%10
					if len(tables.Check(file, text)) == 0 {
						t.Errorf("%s passes with a changed digit at the end of %q", file, text[max(0, at-60):at+1])
					}
					text[at] = digit
					changed++
				}
			}
			if changed < 80 {
				t.Errorf("only %d digits were changed", changed)
			}
		})
	}
}

func TestAChangedDigitFailsTheFolder(t *testing.T) {
	if testing.Short() {
		t.Skip("it verifies a folder for each file")
	}
	for _, name := range []string{"release-1.0.0", "graphs-1.1.0"} {
		for _, file := range []string{"report.md", "report.tex", "report.html", "timings.md", "tables/auto-datasets.tex", "tables/auto-datasets.csv"} {
			f := copyOf(t, filepath.Join("testdata", name))
			text := []byte(f.read(file))
			offsets := printedDigits(file, string(text))
			text[offsets[len(offsets)/2]] ^= 1
			f.write(file, string(text))
			f.expect("^differs: " + file)
		}
	}
}

func TestABuildWithAnotherColourAndOtherCaptions(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles the program")
	}
	f, root := current(t), filepath.Join("..", "..", "..")
	overlay := map[string]string{}
	for source, edit := range map[string][2]string{
		"internal/document/page.css": {`#[0-9a-f]{6}`, "#123456"},
		"reports/setup.go":           {`Caption: "`, `Caption: "Part 2: `},
		"reports/tables.go":          {`The best value`, `The top 1`},
		"reports/audit.go":           {`Published and measured values`, `Their 2 values and ours`},
		"internal/summary/scores.go": {`Run and scored without`, `Without`},
	} {
		name := "../" + strings.ReplaceAll(source, "/", "-")
		f.write(name, folder{t, root}.read(source))
		f.edit(name, edit[0], edit[1])
		overlay[source] = f.path(name)
	}
	text, err := json.Marshal(map[string]map[string]string{"Replace": overlay})
	f.must(err)
	f.write("../overlay.json", string(text))
	command := func(program string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir = root
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
		return string(out)
	}
	other := f.path("../other.exe")
	command("go", "build", "-overlay", f.path("../overlay.json"), "-o", other, ".")
	for _, name := range slices.Sorted(maps.Keys(releasedFolders)) {
		if _, err := exec.LookPath("sh"); err == nil || name != "external-1.1.0" {
			command(other, "verify", "--allow-commands", copyOf(t, filepath.Join("testdata", name)).dir)
		}
	}
	if out := command(other, "verify", f.dir); !strings.Contains(out, "not covered: the prose, the figures") {
		t.Errorf("it does not say what was not covered:\n%s", out)
	}

	// This build verifies the folder of that one, too.
	command(other, "run", f.path("../../src/study.toml"), "--out", f.path("../theirs"))
	theirs := folder{t, f.path("../theirs/" + f.manifest().Name)}
	if page := theirs.read("report.html"); !strings.Contains(page, "#123456") || !strings.Contains(page, "Part 2: ") {
		t.Error("the other build has the same colours or captions")
	}
	theirs.expect("")
}

func TestTheFirstEditionHasTheWordsAndTablesOfItsRelease(t *testing.T) {
	for _, name := range []string{"release-1.0.0", "versus-1.0.0", "ocdnsa-1.0.0"} {
		old, fresh := folder{t, filepath.Join("testdata", name)}, folder{t, t.TempDir()}
		stored, err := results.Open(old.dir)
		old.must(err)
		old.must(reports.WriteFirstEdition(stored, fresh.dir)) //nolint:staticcheck // It must work although it is deprecated.
		files, err := visibleFiles(old.dir)
		old.must(err)
		for _, file := range files {
			if slices.Contains([]string{".md", ".tex", ".bib"}, path.Ext(file)) && old.read(file) != fresh.read(file) {
				t.Errorf("%s of %s: %v", file, name, tablecheck.Compare(file, fresh.read(file), old.read(file)))
			}
		}
	}
}

func TestFind(t *testing.T) {
	f := folder{t, t.TempDir()}
	for _, name := range []string{"a/manifest.json", "a/tables/x.md", "a/e/manifest.json", "a/e/records/1.log", "a/e/runs.csv", "a/site/manifest.json",
		"b/runs.csv", "old/c/manifest.json", ".d/manifest.json", "index.html", ".lock"} {
		f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
		f.write(name, "")
	}
	found, err := Find(f.dir)
	f.must(err)
	if !slices.Equal(found.Folders, []string{f.path(".d"), f.path("a"), f.path("a/e"), f.path("old/c")}) || !slices.Equal(found.Lost, []string{f.path("b")}) ||
		!slices.Equal(found.Others, []string{f.path("b/runs.csv"), f.path("index.html")}) {
		t.Errorf("found %+v", found)
	}
}
