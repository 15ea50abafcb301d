//go:build !unix

package atomicfile

import "io/fs"

func replaceable(fs.FileInfo) bool { return true }
