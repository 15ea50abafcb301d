package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/commbench/commbench/experiments/internal/memory"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
)

const (
	// A program may print baseOutput bytes, and outputPerNode more for each node.
	baseOutput, outputPerNode = 16 << 20, 1 << 10
	// keptStderr is how much of the end of stderr a failed run keeps.
	keptStderr = 8 << 10
	// pipeDelay is how long a child may hold the output open after the program has ended.
	pipeDelay = 300 * time.Millisecond
)

// Program is an external algorithm.
type Program struct {
	// Args still have their placeholders. Executable is started in place of the first.
	Args       []string
	Executable string
	// Moved has pairs of a path in the arguments and the path to give instead.
	Moved []string
	Dir   string // the working folder
	// Partial lets the output leave nodes out. Without it, that is taken for a
	// program that stopped early.
	Partial bool
}

// Call is one run of a program.
type Call struct {
	Graph *graph.Graph
	// Paths are those that [Files.Write] returned.
	Paths, Params map[string]string
	Dataset       string // its label
	Repetition    int
	Seed          uint64
	// Watch has the program's memory measured, and held to MemoryLimit unless that is 0.
	Watch       bool
	MemoryLimit int64
}

// Cost is what a run took.
type Cost struct {
	// OwnSeconds is the time that the program reported, or nil.
	OwnSeconds *float64
	// Memory is its peak in bytes. Without [Call.Watch] it is only an upper bound.
	Memory int64
}

// runError is the failure of a program, with the end of its log.
type runError struct {
	cause error
	// streams names what the log was written to.
	streams, log string
}

func (e *runError) Error() string { return e.cause.Error() + Stderr(e) }
func (e *runError) Unwrap() error { return e.cause }

// Stderr returns the end of the log of the program behind an error, worded to follow
// a message, or nothing.
func Stderr(err error) string {
	if e, ok := errors.AsType[*runError](err); ok && e.log != "" {
		return "; " + e.streams + ":\n" + e.log
	}
	return ""
}

// Run runs the program. However it ends, its child processes end with it.
func (p Program) Run(ctx context.Context, call Call) (*graph.Result, Cost, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	rows := &cappedBuffer{limit: baseOutput + outputPerNode*call.Graph.NumNodes(), stop: cancel}
	var log tailBuffer
	failure := &runError{streams: "stderr"}
	stdout, paths := io.Writer(rows), map[string]string{}
	maps.Copy(paths, call.Paths)
	if takes(p.Args, call.Params, output) {
		dir, err := os.MkdirTemp("", "commbench-")
		if err != nil {
			return nil, Cost{}, err
		}
		defer func() { _ = os.RemoveAll(dir) }() // the system clears what stays in its temporary folder
		paths[output], stdout, failure.streams = filepath.Join(dir, "communities.csv"), &log, "stdout and stderr"
	}
	cmd := exec.CommandContext(ctx, p.Executable, p.arguments(call, paths)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = p.Dir, stdout, &log, pipeDelay
	var cost Cost
	var result *graph.Result
	var err error
	cost.Memory, err = runWatched(cmd, call, cancel)
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	} else if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		result, cost.OwnSeconds, err = p.collect(rows, paths[output], call.Graph)
	}
	if err != nil {
		// Temporary paths would make the stored message differ from run to run.
		failure.cause, failure.log = err, strings.ToValidUTF8(strings.TrimSpace(string(log)), "?")
		for name, path := range paths {
			failure.log = strings.ReplaceAll(failure.log, path, "{"+name+"}")
		}
		return nil, cost, failure
	}
	return result, cost, nil
}

// arguments returns those after the program's name, with the placeholders filled in.
func (p Program) arguments(call Call, paths map[string]string) []string {
	values := map[string]string{seed: strconv.FormatUint(call.Seed, 10)}
	giveWay := map[string]string{dataset: call.Dataset, repetition: strconv.Itoa(call.Repetition)}
	for name, path := range paths {
		// The file of a vector has always been put wherever its placeholder stands.
		if name == output || name == features && !hasVector(call.Graph) {
			giveWay[name] = path
		} else {
			values[name] = path
		}
	}
	maps.Copy(values, call.Params)
	args := fill(p.Args[1:], values, giveWay)
	relocate := strings.NewReplacer(p.Moved...)
	for i, arg := range args {
		args[i] = relocate.Replace(arg)
	}
	return args
}

// runWatched runs a command to its end, and returns its [Cost.Memory]. It calls
// stop if that is over the limit.
func runWatched(cmd *exec.Cmd, call Call, stop context.CancelCauseFunc) (peak int64, err error) {
	isolate(cmd)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	measure := memory.BoundOf
	if call.Watch {
		measure = memory.Watch(cmd.Process.Pid, call.MemoryLimit, func() { stop(store.ErrMemoryLimit) })
	}
	err = cmd.Wait()
	endChildren(cmd)
	return measure(cmd.ProcessState), err
}

// cappedBuffer stops the program when it has printed too much.
type cappedBuffer struct {
	content bytes.Buffer
	limit   int
	stop    context.CancelCauseFunc
}

func (b *cappedBuffer) Write(data []byte) (int, error) {
	if b.content.Len()+len(data) > b.limit {
		err := fmt.Errorf("the program's output is more than %d MB; it is for node,community rows alone", b.limit>>20)
		b.stop(err)
		return 0, err
	}
	return b.content.Write(data)
}

// tailBuffer keeps the end of what is written to it.
type tailBuffer []byte

func (b *tailBuffer) Write(data []byte) (int, error) {
	*b = append(*b, data...)
	*b = (*b)[max(len(*b)-keptStderr, 0):]
	return len(data), nil
}
