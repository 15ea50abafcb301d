package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/results"
)

// headerlessFolder copies what release 1.0.0 wrote for an edge list whose first
// line later releases take for a possible header. Never regenerate it.
func headerlessFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "headerless-1.0.0"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func rewrite(t *testing.T, path, old, replacement string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(text), old) {
		t.Fatalf("%s lacks %q: %v", path, old, err)
	}
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(string(text), old, replacement)), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestAFolderOfAnAmbiguousFileVerifiesAndResumes(t *testing.T) {
	dir := headerlessFolder(t)
	succeed(t, command(dir, "commbench", "verify", "out/headerless"))
	for range 2 { // The second time, the manifest has the readings.
		out := succeed(t, command(dir, "commbench", "run", "headerless.toml", "--reuse-builds"))
		if !strings.Contains(out, "1 reused") || !strings.Contains(out, "not how they would be read afresh") {
			t.Errorf("the run said:\n%s", out)
		}
		succeed(t, command(dir, "commbench", "verify", "out/headerless"))
	}
	m, err := results.ReadManifest(filepath.Join(dir, "out", "headerless"))
	if err != nil || m.Datasets[0].Edges != 4 || m.Datasets[0].Readings["pairs.csv"]["header row"] != "-1" {
		t.Errorf("got %+v and error %v", m, err)
	}
}

// Each change would give the stored graph again, if its reading were sought.
func TestAChangedDatasetIsReadAfresh(t *testing.T) {
	for _, change := range [][3]string{
		{"pairs.csv", "Ann,Bob", "Eve,Fay\nAnn,Bob"},
		{"headerless.toml", `"pairs.csv"`, `"pairs.csv"` + "\nloops = \"drop\""},
	} {
		dir := headerlessFolder(t)
		rewrite(t, filepath.Join(dir, change[0]), change[1], change[2])
		out, err := command(dir, "commbench", "run", "headerless.toml").CombinedOutput()
		if exitCode(err) != 2 || !strings.Contains(string(out), `use header = "no"`) {
			t.Errorf("after a change to %s: %v\n%s", change[0], err, out)
		}
	}
}

// The folder stands for one of a release that took the first line for a header.
func TestTheChecksumSaysWhichReadingWasMeant(t *testing.T) {
	dir := headerlessFolder(t)
	spec := filepath.Join(dir, "headerless.toml")
	rewrite(t, spec, `"pairs.csv"`, `"pairs.csv"`+"\nheader = 'yes'")
	succeed(t, command(dir, "commbench", "run", "headerless.toml"))
	rewrite(t, spec, "header = 'yes'", "")
	manifest := filepath.Join(dir, "out", "headerless", "manifest.json")
	rewrite(t, manifest, "header = 'yes'", "")
	rewrite(t, manifest, `"header row": "0",`, "")
	if out := succeed(t, command(dir, "commbench", "run", "headerless.toml")); !strings.Contains(out, "1 reused") {
		t.Errorf("the run said:\n%s", out)
	}
	succeed(t, command(dir, "commbench", "verify", "out/headerless"))
}

// Release 1.1.0 wrote this folder from eight datasets that are now read otherwise,
// or refused. Never regenerate it.
func TestAFolderKeepsReadingsThatWereCorrectedSince(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "misread"), os.DirFS(filepath.Join("testdata", "misread-1.1.0"))); err != nil {
		t.Fatal(err)
	}
	if out := succeed(t, command(dir, "commbench", "verify", "misread")); !strings.Contains(out, "8 runs gave the stored results") {
		t.Errorf("verify said:\n%s", out)
	}
}
