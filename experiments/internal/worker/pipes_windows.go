package worker

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// bequeath gives a command two pipes, and returns the numbers that it has for them.
func bequeath(cmd *exec.Cmd, in, out *os.File) string {
	handles := []syscall.Handle{syscall.Handle(in.Fd()), syscall.Handle(out.Fd())}
	for _, handle := range handles {
		// If this fails, so does starting the command.
		_ = syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT)
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{AdditionalInheritedHandles: handles}
	return fmt.Sprint(in.Fd(), out.Fd())
}

// inherited opens such a pipe, and keeps it from the programs that a run starts.
func inherited(number uintptr) *os.File {
	syscall.CloseOnExec(syscall.Handle(number))
	return os.NewFile(number, "pipe")
}
