//go:build !unix

package memory

import (
	"os"
	"time"
)

// Supported says whether this system tells the memory of a process.
const Supported = false

// OwnBound returns 0, for unknown.
func OwnBound() int64 { return 0 }

// BoundOf returns 0, for unknown.
func BoundOf(*os.ProcessState) int64 { return 0 }

func pause(d time.Duration) { time.Sleep(d) }
