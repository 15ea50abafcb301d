//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestResolveFollowsLinksToWhatDoesNotExistYet(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.MkdirAll("real/deep", 0o777), os.Symlink("real/deep", "link"), os.Symlink("../later/file", "real/deep/dangling"),
		os.Symlink("real/later", "absent"), os.Symlink("circle", "circle"))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"new":              "new",
		"link/a/b":         "real/deep/a/b",
		"link/../new":      "real/new",
		"link/dangling":    "real/later/file",
		"absent/a":         "real/later/a",
		"circle/a":         "circle/a",
		"/no/such/folder/": "/no/such/folder",
	} {
		if got := Resolve(path); got != want {
			t.Errorf("%s leads to %s, want %s", path, got, want)
		}
	}
}

func TestAFailedOutputLeavesTheOldFileAlone(t *testing.T) {
	for _, hardLink := range []bool{false, true} {
		path := filepath.Join(t.TempDir(), "file")
		err := Write(path, []byte("old"))
		if hardLink {
			err = errors.Join(err, os.Link(path, path+"2"))
		}
		if err != nil {
			t.Fatal(err)
		}
		_, err = Output(path, func(w io.Writer) error {
			_, _ = w.Write(make([]byte, 1<<20))
			return syscall.EINVAL
		})
		if content, _ := os.ReadFile(path); !errors.Is(err, syscall.EINVAL) || string(content) != "old" {
			t.Errorf("hard link: %v; error %v, %d bytes of content", hardLink, err, len(content))
		}
	}
}
