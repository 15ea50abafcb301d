//go:build !windows

package worker

import (
	"os"
	"os/exec"
	"syscall"
)

// bequeath gives a command two pipes, and returns the numbers that it has for them.
func bequeath(cmd *exec.Cmd, in, out *os.File) string {
	cmd.ExtraFiles = []*os.File{in, out}
	return "3 4"
}

// inherited opens such a pipe, and keeps it from the programs that a run starts.
func inherited(number uintptr) *os.File {
	syscall.CloseOnExec(int(number))
	// A blocking read would hold up a worker of one processor for milliseconds.
	_ = syscall.SetNonblock(int(number), true)
	return os.NewFile(number, "pipe")
}
