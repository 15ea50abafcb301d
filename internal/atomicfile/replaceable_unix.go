//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// replaceable reports whether a new file can stand in for this one: it has no
// other hard link, and no other owner or group.
func replaceable(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink == 1 && int(stat.Uid) == os.Geteuid() && int(stat.Gid) == os.Getegid()
}
