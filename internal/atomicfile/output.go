package atomicfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// mostLinks ends a circle of symbolic links.
const mostLinks = 40

// Resolve returns the path without symbolic links that path leads to. Its last
// parts need not exist yet.
func Resolve(path string) string { return resolve(path, mostLinks) }

func resolve(path string, links int) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	// The folder is not cleaned before it is resolved, since link/.. is the parent of the link's target.
	dir, name := filepath.Split(path)
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	} else if dir = filepath.Clean(dir); dir != filepath.Dir(dir) {
		dir = resolve(dir, links)
	}
	path = filepath.Join(dir, name)
	target, err := os.Readlink(path)
	if err != nil || links == 0 {
		return path
	}
	if !filepath.IsAbs(target) {
		target = dir + string(filepath.Separator) + target
	}
	return resolve(target, links-1)
}

// Output is [Stream] for a path that the user names, and keeps what is there for
// what it is. It follows symbolic links, writes into a pipe or a device, keeps the
// mode of a file, and refuses one that may not be written. replaced says that a
// file had content.
func Output(path string, fill func(io.Writer) error) (replaced bool, err error) {
	old, err := os.OpenFile(path, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return false, Stream(Resolve(path), 0o666, fill)
	} else if err != nil {
		return false, err
	}
	info, err := old.Stat()
	switch {
	case err != nil:
	case !info.Mode().IsRegular():
		w := bufio.NewWriter(old)
		if err = fill(w); err == nil {
			err = w.Flush()
		}
		return false, errors.Join(err, old.Close())
	case !replaceable(info):
		return info.Size() > 0, errors.Join(overwrite(old, fill), old.Close())
	}
	if err := errors.Join(err, old.Close()); err != nil {
		return false, err
	}
	path, mode := Resolve(path), info.Mode().Perm()
	if err := Stream(path, mode, fill); err != nil {
		return false, err
	}
	_ = os.Chmod(path, mode) // This restores what the umask took; some file systems have no modes.
	return info.Size() > 0, nil
}

// overwrite changes a file in place, once all of the new content is known.
func overwrite(f *os.File, fill func(io.Writer) error) error {
	var content bytes.Buffer
	if err := fill(&content); err != nil {
		return err
	}
	if _, err := f.Write(content.Bytes()); err != nil {
		return err
	}
	return f.Truncate(int64(content.Len()))
}
