//go:build !linux

package parallel

// yieldToOtherProcesses does nothing where package syscall has no call for it.
func yieldToOtherProcesses() {}
