// Package worker does runs in other processes, so that a run which exhausts
// memory or crashes fails alone, and so that its memory can be measured.
//
// A worker is this same program, started again with its arguments, and so it has
// the algorithms and metrics that the program registers. It lives for many runs.
// Over two pipes it is sent a [Setup] and then batches, and it answers with
// lines, each of which begins with a letter that says what it is.
package worker

import (
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/metrics"
)

// Setup is the first thing that a worker is sent.
type Setup struct {
	job.Settings
	Files Files
	// Processors is the worker's share of the machine.
	Processors int
}

// Files says where the files that a spec names are.
type Files struct {
	BuiltIn bool
	Dir     string
	Moved   map[string]string
}

// Batch is runs on one graph.
type Batch struct {
	Graph job.Graph
	Runs  []job.Run
}

// request is a batch as it is sent. A run with the key of the one before has only
// its seed, since the rest would take longer to send than a small run to do.
type request struct {
	Batch
	// UsesNone says that the source's Use is empty but not nil, which gob forgets.
	UsesNone bool
}

func pack(batch Batch) request {
	use, runs := batch.Graph.Source.Use, slices.Clone(batch.Runs)
	for i := 1; i < len(runs); i++ {
		if runs[i].Key == batch.Runs[i-1].Key {
			runs[i] = job.Run{Seed: runs[i].Seed}
		}
	}
	return request{Batch{batch.Graph, runs}, use != nil && len(use) == 0}
}

func (r *request) unpack() *Batch {
	if r.UsesNone {
		r.Graph.Source.Use = []string{}
	}
	for i, run := range r.Runs {
		if run.Algorithm == "" {
			r.Runs[i] = r.Runs[i-1]
			r.Runs[i].Seed = run.Seed
		}
	}
	return &r.Batch
}

// The kinds of line that a worker answers with.
const (
	hello     = 'H' // it is ready; its identity follows
	succeeded = 'S' // the next run has ended; its stored line follows
	failed    = 'F' // the same, for a run without a result
	keeps     = 'K' // the batch takes long, so it does only so many of its runs
	refused   = 'R' // the graph cannot be loaded; the quoted reason follows
	overLimit = 'M' // it took too much memory, and ends
	overdue   = 'T' // the run ignores its time-out, and the worker ends
)

const (
	// batchTime is how long a worker holds on to runs that it has not begun, and
	// to the replies for those that have ended.
	batchTime = 50 * time.Millisecond
	// pipeSize is what a pipe commonly holds.
	pipeSize = 64 << 10
	// variable is set in the environment of a worker, and names its pipes.
	variable = "COMMBENCH_WORKER_PIPES"
	// marker is the line on stdout and stderr after which a worker's output is its
	// own. What comes before, the first process has printed too.
	marker = "\x00commbench worker\n"
)

// launch is how this process was started, before its main function could change that.
var launch = struct {
	time           time.Time
	args, env      []string
	dir, pipes     string
	stdout, stderr *os.File
}{time: time.Now(), args: slices.Clone(os.Args), env: os.Environ(), pipes: os.Getenv(variable), stdout: os.Stdout, stderr: os.Stderr}

func init() {
	launch.dir, _ = os.Getwd() // If it is unknown, a worker starts in the present one.
	_ = os.Unsetenv(variable)  // A commbench that a worker starts is no worker.
}

// identity describes the executable and what it has registered. A worker is of
// use only if its own is the same.
func identity() string {
	var parts []string
	if file, err := buildinfo.OpenExecutable(); err == nil {
		if info, err := file.Stat(); err == nil {
			parts = append(parts, fmt.Sprint(info.Size(), info.ModTime().UnixNano()))
		}
		_ = file.Close()
	}
	for _, a := range algorithms.All() {
		parts = append(parts, a.Name)
	}
	for _, m := range metrics.All() {
		parts = append(parts, m.Name)
	}
	return fmt.Sprintf("%q\n", parts)
}
