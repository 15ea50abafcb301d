package experiments

import (
	"fmt"
	"os"
	"path/filepath"
)

// Prune removes the stored runs that this plan does not use from its results
// folder dir, and counts them. Nothing else removes a run. Call it after
// [Plan.Run], or after all shards have ended. It refuses a folder that it cannot
// lock.
func (p *Plan) Prune(dir string) (int, error) {
	folder, unlock, err := p.lockFolder(dir, false)
	if err != nil {
		return 0, err
	}
	defer unlock()
	if err := folder.checkPrunable(); err != nil {
		return 0, err
	}
	return folder.manifest.Query().Prune(dir)
}

// Unused counts the stored runs that [Plan.Prune] would remove now, or says why
// it would refuse.
func (p *Plan) Unused(dir string) (int, error) {
	folder, err := p.readFolder(dir)
	if err != nil {
		return 0, err
	}
	// Counting creates nothing, so only a lock file that is there can be tried.
	if _, err := os.Stat(filepath.Join(dir, lockFile)); err == nil {
		if unlock, lockless, err := lock(dir, true); err == nil {
			unlock()
			folder.lockless = lockless
		}
	}
	if err := folder.checkPrunable(); err != nil {
		return 0, err
	}
	return folder.manifest.Query().Unused(dir)
}

// checkPrunable refuses without a lock, since a shard may then be writing to the
// files that pruning replaces. It also refuses while data is missing, since the
// runs on it cannot be told from unused ones without it.
func (f *folder) checkPrunable() error {
	if f.lockless != nil {
		return fmt.Errorf("%s cannot be pruned, since it cannot be locked (%w) and the runs of a shard that is still at work would be lost; "+
			"leave out --prune, or prune a copy on a file system that has locks", f.dir, f.lockless)
	}
	for _, d := range f.manifest.Datasets {
		if d.WasAvailable {
			return fmt.Errorf("%s cannot be pruned while %s is unavailable, since the runs on it would be lost; fetch the data, or take it out of the spec", f.dir, d.ID())
		}
	}
	return nil
}
