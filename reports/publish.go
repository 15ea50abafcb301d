package reports

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

const (
	stagingPrefix = ".staging-"
	stagingLock   = "lock"
)

// stagingName matches the names that publish gives its staging folders.
var stagingName = regexp.MustCompile(`^` + regexp.QuoteMeta(stagingPrefix) + `[A-Z2-7]{26,}$`)

// publish writes every file to a staging folder and only then moves them into
// place, so a full disk leaves the earlier report whole. All goes through an
// [os.Root]: not even a symbolic link leads out of dir. The function isOurs
// tells a report's file by its content.
func publish(dir string, files []*file, isOurs func(path string, content []byte) bool) (err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, root.Close()) }()
	if files, err = checkOwnership(root, files, isOurs); err != nil {
		return err
	}
	removeAbandoned(root)

	staging := stagingPrefix + rand.Text()
	if err := root.Mkdir(staging, 0o777); err != nil {
		return err
	}
	// Where the file system has no locks, nobody else can take this one either.
	lock := flock.New(filepath.Join(dir, staging, stagingLock))
	_ = lock.Lock()
	defer func() {
		_ = lock.Close()
		_ = root.RemoveAll(staging) // or the next report removes it
	}()

	inventory := &file{path: inventoryFile}
	current := map[string]bool{}
	for _, f := range files {
		current[f.path] = true
		if !slices.Contains(fixedOutputs, f.path) {
			inventory.content.WriteString(inventoryLine(f.path, f.content.Bytes()))
		}
	}
	files = append([]*file{inventory}, files...)
	staged := func(i int) string { return fmt.Sprintf("%s/%d", staging, i) }
	for i, f := range files {
		if err := root.WriteFile(staged(i), f.content.Bytes(), 0o666); err != nil {
			return err
		}
	}
	removeStale(root, current)
	for _, f := range files {
		if err := root.MkdirAll(path.Dir(f.path), 0o777); err != nil {
			return err
		}
	}
	for i, f := range files {
		if err := root.Rename(staged(i), f.path); err != nil {
			return err
		}
	}
	return nil
}

// removeAbandoned removes the staging folders of processes that have died,
// which is known by their locks being free.
func removeAbandoned(root *os.Root) {
	entries, _ := fs.ReadDir(root.FS(), ".")
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() || !stagingName.MatchString(name) {
			continue
		}
		// A process stages nothing until it holds the lock, so a folder without
		// content may be one that is just being made.
		if content, _ := fs.ReadDir(root.FS(), name); len(content) < 2 {
			if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
				_ = root.RemoveAll(name)
			}
			continue
		}
		lock := flock.New(filepath.Join(root.Name(), name, stagingLock), flock.SetFlag(os.O_RDWR))
		if free, _ := lock.TryLock(); free {
			_ = lock.Close()
			_ = root.RemoveAll(name)
		}
	}
}
