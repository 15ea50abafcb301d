package verify

import (
	"path/filepath"
	"testing"
)

// Release 1.0.0 wrote this folder, with one run of ocdnsa on coauthor. Never write it again.
func TestTheCorrectionOfOCDNSAIsNamed(t *testing.T) {
	f := copyOf(t, filepath.Join("testdata", "ocdnsa-1.0.0"))
	f.expect(`membership: .*\n  ocdnsa was corrected after release 1\.0\.0: .*gain=edges gives the old results$`)
	f.expect(`^advice: .*cannot tell a correction from an edit; release 1\.0\.0 can verify the old values`)
}
