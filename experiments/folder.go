package experiments

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/results"
)

const lockFile = ".lock"

// ErrBusy is wrapped in the error for a results folder that another process is running in.
var ErrBusy = errors.New("in use by another commbench; wait for it, choose another --out, or share the work with --shard")

// lock claims a results folder: alone, or together with other shards. The
// system releases the claim if the process dies.
//
// Some cluster file systems have no locks, and lockless then says why. Writing
// records is safe without one; it only keeps two processes from doing the same work.
func lock(dir string, shared bool) (unlock func(), lockless, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	file := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	try := file.TryLock
	if shared {
		try = file.TryRLock
	}
	locked, lockless := try()
	if lockless == nil && !locked {
		return nil, nil, fmt.Errorf("%s is %w", dir, ErrBusy)
	}
	return func() { _ = file.Close() }, lockless, nil
}

// Prepare makes dir the results folder of this plan, for shards that are about
// to start elsewhere. With force it marks the stored runs, so that the shards do
// them again; each stands until its new result is stored. [Plan.Run] needs no
// Prepare.
func (p *Plan) Prepare(dir string, force bool) error {
	folder, unlock, err := p.lockFolder(dir, false)
	if err != nil {
		return err
	}
	defer unlock()
	if force {
		folder.manifest.Redo = folder.manifest.Earlier
	}
	return folder.write()
}

// folder is a results folder as a plan is about to leave it.
type folder struct {
	dir string
	// manifest is the plan's, together with what the folder's history adds.
	manifest results.Manifest
	// old is the manifest that the folder has, or nil.
	old    *results.Manifest
	copies copies
	// lockless says why the folder could not be locked, or is nil.
	lockless error
}

// lockFolder locks and reads a results folder.
func (p *Plan) lockFolder(dir string, shared bool) (f *folder, unlock func(), err error) {
	// A folder that is refused does not even get a lock file.
	if _, err := os.Stat(filepath.Join(dir, lockFile)); err != nil {
		if _, err := p.readFolder(dir); err != nil {
			return nil, nil, err
		}
	}
	unlock, lockless, err := lock(dir, shared)
	if err != nil {
		return nil, nil, err
	}
	f, err = p.readFolder(dir)
	if err != nil {
		unlock()
		return nil, nil, err
	}
	f.lockless = lockless
	return f, unlock, nil
}

// readFolder refuses a folder that is not this plan's to write. It changes nothing.
func (p *Plan) readFolder(dir string) (*folder, error) {
	old, err := previous(dir)
	if err != nil {
		return nil, err
	}
	f := &folder{dir: dir, manifest: p.manifest, old: old, copies: p.copiesIn(dir)}
	m := &f.manifest
	if m.Spec.Path, err = p.ownerPath(dir, old); err != nil {
		return nil, err
	}
	if m.Spec.Inputs, err = f.copies.claim(m.Spec.Inputs, old); err != nil {
		return nil, err
	}
	if m.Earlier, err = store.Files(dir); err != nil {
		return nil, err
	}
	if old != nil {
		m.Builds = withBuildOf(old.Builds, old)
		m.Redo = old.Redo
		m.Datasets = markOnceAvailable(m.Datasets, old.Datasets)
	}
	m.Builds = withBuildOf(m.Builds, m)
	if p.ReuseBuilds {
		m.Cells = p.cellsWithOtherKeys(m.Builds)
	}
	return f, nil
}

func (p *Plan) cellsWithOtherKeys(builds []results.Build) []results.Cell {
	cells := slices.Clone(p.manifest.Cells)
	for c := range cells {
		cells[c].OtherKeys = p.otherKeys(c, 0, builds)
		cells[c].Later = slices.Clone(cells[c].Later)
		for i := range cells[c].Later {
			cells[c].Later[i].OtherKeys = p.otherKeys(c, i+1, builds)
		}
	}
	return cells
}

// markOnceAvailable returns the datasets, with those unavailable ones marked
// that an earlier run did have.
func markOnceAvailable(datasets, old []results.Dataset) []results.Dataset {
	datasets = slices.Clone(datasets)
	for i, d := range datasets {
		datasets[i].WasAvailable = d.Unavailable != "" && slices.ContainsFunc(old, func(o results.Dataset) bool {
			return o.Name == d.Name && (o.Unavailable == "" || o.WasAvailable)
		})
	}
	return datasets
}

// write stores the manifest and the copies of the inputs. A copy is recorded
// before it is written and removed before it is forgotten, so a crash leaves
// none that would be taken for a file of the user's.
func (f *folder) write() error {
	if f.old != nil {
		f.copies.removeDropped(f.old.Spec.Inputs, f.manifest.Spec.Inputs)
	}
	data, err := json.MarshalIndent(f.manifest, "", " ")
	if err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(f.dir, results.ManifestFile), append(data, '\n')); err != nil {
		return err
	}
	return f.copies.write(f.manifest.Spec.Inputs)
}

// writeAsShard is write for one of several processes. The first writes the
// manifest for all, so that none takes the records of the others for reused ones.
func (f *folder) writeAsShard() error {
	if f.old != nil && samePlan(*f.old, f.manifest) {
		return f.copies.write(f.manifest.Spec.Inputs)
	}
	return f.write()
}

func samePlan(a, b results.Manifest) bool {
	a.Earlier, a.Machine, a.Builds, a.Spec.Path = b.Earlier, b.Machine, b.Builds, b.Spec.Path
	x, _ := json.Marshal(a)
	y, _ := json.Marshal(b)
	return bytes.Equal(x, y)
}
