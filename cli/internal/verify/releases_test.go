package verify

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Release 1.1.0 wrote these folders. Never write them again. The first has each
// kind of table and a file of features, the second several graphs, the third
// an external program and failed runs, and the last a rank test with ties, whose
// p-value was then an approximation.
func TestTheFoldersOfTheSecondReleaseAreVerified(t *testing.T) {
	for name, runs := range map[string]int{"release-1.1.0": 44, "graphs-1.1.0": 18, "external-1.1.0": 8, "ties-1.1.0": 10} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath("sh"); name == "external-1.1.0" && (err != nil || runtime.GOOS == "windows") {
				t.Skip("its program needs a Unix shell")
			}
			f := copyOf(t, filepath.Join("testdata", name))
			outcome, err := Folder(t.Context(), f.dir, Options{AllowCommands: true})
			f.must(err)
			if !outcome.Passed() || outcome.Runs != runs {
				t.Errorf("want a pass with %d runs, got %+v", runs, outcome)
			}
		})
	}
}
