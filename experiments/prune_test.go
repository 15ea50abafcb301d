package experiments_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A folder in place of the lock file makes locking fail.
func TestPruneRemovesNothingWithoutALock(t *testing.T) {
	p := newProject(t, "repetitions = 3\n"+karate+louvain)
	p.expectRuns("at first", 3)
	lock := filepath.Join(p.out(), ".lock")
	p.check(os.Remove(lock))
	p.check(os.Mkdir(lock, 0o777))
	p.write("spec.toml", "repetitions = 1\n"+karate+louvain)
	if removed, err := p.plan().Prune(p.out()); removed != 0 || err == nil || !strings.Contains(err.Error(), "cannot be locked") {
		t.Errorf("removed %d runs, with the error %v", removed, err)
	}
	p.write("spec.toml", "repetitions = 3\n"+karate+louvain)
	p.expectRuns("after the refusal", 0)
}
