package parallel

import "syscall"

// yieldToOtherProcesses offers the processor to any thread that waits for it.
func yieldToOtherProcesses() {
	_, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) // It cannot fail.
}
