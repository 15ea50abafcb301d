//go:build unix

package memory

import (
	"os"
	"runtime"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Supported says whether this system tells the memory of a process.
const Supported = true

// OwnBound returns an upper bound on [Own], much faster.
func OwnBound() int64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on bad arguments.
	return bytesOf(&usage)
}

// BoundOf returns an upper bound on the peak of a process that has ended, and on
// those of the children that it waited for.
func BoundOf(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	return bytesOf(state.SysUsage().(*syscall.Rusage))
}

func bytesOf(usage *syscall.Rusage) int64 {
	peak := int64(usage.Maxrss) //nolint:unconvert // It has 32 bits on some systems.
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}

// pause sleeps for less than the millisecond that Go's own timers take.
func pause(d time.Duration) {
	timeout := unix.NsecToTimeval(int64(d + 20*time.Microsecond))
	_, _ = unix.Select(0, nil, nil, nil, &timeout) // A signal only makes it shorter.
}
