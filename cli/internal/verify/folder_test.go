package verify

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// folder is a results folder that a test may change.
type folder struct {
	*testing.T
	dir string
}

func (f folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// copyOf returns a copy of a results folder, away from its spec.
func copyOf(t *testing.T, dir string) folder {
	t.Helper()
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	f := folder{t, filepath.Join(t.TempDir(), "out", "copy")}
	f.must(os.CopyFS(f.dir, os.DirFS(dir)))
	return f
}

// released returns a folder that release 1.0.0 wrote. Never write it again:
// users have ones like it.
func released(t *testing.T) folder {
	t.Helper()
	return copyOf(t, filepath.Join("testdata", "release-1.0.0"))
}

// current returns a folder that this build wrote from the spec of the released
// one. The spec and its files are still in place, in ../../src.
func current(t *testing.T) folder {
	t.Helper()
	old := released(t)
	return run(t, old.manifest().Spec.Text, filepath.Join(old.dir, "inputs"))
}

// run runs a spec beside the files of a folder.
func run(t *testing.T, text, files string) folder {
	t.Helper()
	f := folder{t, filepath.Join(t.TempDir(), "out", "study")}
	f.must(os.CopyFS(f.path("../../src"), os.DirFS(files)))
	f.write("../../src/study.toml", text)
	spec, err := experiments.Load(f.path("../../src/study.toml"))
	f.must(err)
	plan, err := spec.Plan(t.Context())
	f.must(err)
	f.must(plan.Run(t.Context(), f.dir, experiments.Options{}))
	f.must(f.redraw())
	return f
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) read(name string) string {
	f.Helper()
	text, err := os.ReadFile(f.path(name))
	f.must(err)
	return string(text)
}

func (f folder) write(name, text string) {
	f.Helper()
	f.must(os.WriteFile(f.path(name), []byte(text), 0o666))
}

func (f folder) remove(name string) {
	f.Helper()
	f.must(os.RemoveAll(f.path(name)))
}

// edit replaces every match of a regular expression in a file.
func (f folder) edit(name, pattern, replacement string) {
	f.Helper()
	text := f.read(name)
	edited := regexp.MustCompile(pattern).ReplaceAllString(text, replacement)
	if edited == text {
		f.Fatalf("%s has no %s", name, pattern)
	}
	f.write(name, edited)
}

func (f folder) manifest() *results.Manifest {
	f.Helper()
	m, err := results.ReadManifest(f.dir)
	f.must(err)
	return m
}

// editManifest changes the manifest, and draws the report to match.
func (f folder) editManifest(change func(*results.Manifest)) {
	f.Helper()
	m := f.manifest()
	change(m)
	text, err := json.Marshal(m)
	f.must(err)
	f.write(results.ManifestFile, string(text))
	f.must(f.redraw())
}

// editRecords changes the records, and makes their checksums and the report match.
func (f folder) editRecords(pattern, replacement string) {
	f.Helper()
	files, err := os.ReadDir(f.path("records"))
	f.must(err)
	name := filepath.Join("records", files[0].Name())
	f.edit(name, pattern, replacement)
	var text strings.Builder
	for line := range strings.Lines(f.read(name)) {
		_, payload, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		fmt.Fprintf(&text, "%08x\t%s\n", crc32.ChecksumIEEE([]byte(payload)), payload)
	}
	f.write(name, text.String())
	f.must(f.redraw())
}

func (f folder) redraw() error {
	opened, err := results.Open(f.dir)
	if err != nil {
		return err
	}
	return reports.Write(opened, f.dir)
}

func (f folder) verify() *Outcome {
	f.Helper()
	outcome, err := Folder(f.Context(), f.dir, Options{})
	f.must(err)
	return outcome
}

// expect verifies the folder, and asks for a line that matches. Only an empty
// pattern, or one for what is not covered, asks for a pass.
func (f folder) expect(pattern string) {
	f.Helper()
	outcome := f.verify()
	var lines []string
	for lead, texts := range map[string][]string{"differs": outcome.Differences, "not checked": outcome.Unchecked, "not covered": outcome.Uncovered, "advice": outcome.Advice} {
		for _, text := range texts {
			lines = append(lines, lead+": "+text)
		}
	}
	if outcome.Passed() != (pattern == "" || strings.HasPrefix(pattern, "^not covered")) || pattern != "" && !slices.ContainsFunc(lines, regexp.MustCompile(pattern).MatchString) {
		f.Errorf("want %q, got:\n%s", pattern, strings.Join(lines, "\n"))
	}
}
