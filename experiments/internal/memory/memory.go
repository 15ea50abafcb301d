// Package memory measures the most resident memory that a process has had, in bytes.
//
// On Linux the figure of getrusage is only an upper bound, since a new program
// inherits the peak of the one that started it. The true peak is in /proc, but
// only while the process lives.
package memory

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"
)

var size = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([KMGT])(B|IB|)$`)

// ParseSize reads a size such as "8GB". kB, MB, GB and TB are powers of 1000.
// KiB and the like are powers of 1024, and so are K, M, G and T, as for Slurm.
func ParseSize(text string) (int64, error) {
	if m := size.FindStringSubmatch(strings.ToUpper(text)); m != nil {
		bytes, _ := strconv.ParseFloat(m[1], 64)
		for range strings.Index("KMGT", m[2]) + 1 {
			if m[3] == "B" {
				bytes *= 1000
			} else {
				bytes *= 1024
			}
		}
		if bytes >= 1 && bytes < 1<<62 {
			return int64(bytes), nil
		}
	}
	return 0, fmt.Errorf(`a size such as "500MB" or "8GB", not %q`, text)
}

// Own returns the peak of this process.
func Own() int64 {
	if peak := peakOf("self"); peak > 0 {
		return peak
	}
	return OwnBound()
}

// peakOf returns the peak of a living process, or 0 without the /proc of Linux.
func peakOf(pid string) int64 {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	_, rest, _ := strings.Cut(string(status), "\nVmHWM:")
	digits, _, _ := strings.Cut(rest, "kB")
	kibibytes, _ := strconv.ParseInt(strings.TrimSpace(digits), 10, 64)
	return kibibytes << 10
}

// peakOfTree returns the highest peak among a living process and its descendants.
func peakOfTree(pid string) int64 {
	peak := peakOf(pid)
	threads, _ := os.ReadDir("/proc/" + pid + "/task")
	for _, thread := range threads {
		children, _ := os.ReadFile("/proc/" + pid + "/task/" + thread.Name() + "/children")
		for child := range strings.FieldsSeq(string(children)) {
			peak = max(peak, peakOfTree(child))
		}
	}
	return peak
}

// Watch follows a process that was just started, and its descendants. It calls
// exceeded, perhaps several times, if the peak of one of them is above a limit
// other than 0. Once the process has ended, finish must be called; it returns
// the highest peak, or 0 if a small process ended too soon for that to be seen.
func Watch(pid int, limit int64, exceeded func()) (finish func(*os.ProcessState) int64) {
	// The kernel counts pages on each processor, and adds them up only now and then.
	inherited := peakOf("self")
	if inherited > 0 {
		inherited += int64(4+runtime.NumCPU()/2) << 20
	}
	var peak int64
	sightings := 0
	see := func(bytes int64) {
		if peak = max(peak, bytes); limit > 0 && peak > limit {
			exceeded()
		}
	}
	stop := make(chan struct{})
	go func() {
		for start := time.Now(); ; {
			if bytes := peakOfTree(strconv.Itoa(pid)); bytes > 0 {
				sightings++
				see(bytes)
			}
			// A peak never falls, so only growth in the last hundredth of the time is missed.
			interval := min(time.Since(start)/100, 50*time.Millisecond)
			if interval < time.Millisecond {
				pause(interval)
				interval = 0
			}
			select {
			case <-stop:
				return
			case <-time.After(interval):
			}
		}
	}()
	return func(state *os.ProcessState) int64 {
		stop <- struct{}{}
		if bound := BoundOf(state); bound > inherited {
			see(bound)
		} else if sightings < 3 {
			return 0 // The first may be from before the program had begun.
		}
		return peak
	}
}
