package verify

import (
	"path/filepath"
	"testing"
)

// Release 1.0.0 wrote this folder. Never write it again. Its table has versus
// with summary, rounding and published, which that release left without effect
// on the differences. Louvain's runs are on a graph too small for its correction.
func TestAVersusTableOfTheFirstReleaseIsVerified(t *testing.T) {
	f := copyOf(t, filepath.Join("testdata", "versus-1.0.0"))
	f.expect("")
	f.edit("tables/gain.md", `\+0\.0`, "+0.1")
	f.expect(`^differs: tables/gain.md`)
}
