package worker

import (
	"bufio"
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/commbench/commbench/internal/store"
)

// parent is what [Init] notes in a process that may start workers.
var parent struct {
	identity string
	startUp  time.Duration
}

// Enabled reports whether this process may start workers. It may not unless it
// has called [Init], since a copy of it would then not know to be one.
func Enabled() bool { return parent.identity != "" }

// process is a worker, as the process that started it sees it.
type process struct {
	cmd            *exec.Cmd
	in, out        *os.File
	requests       *gob.Encoder
	replies        *bufio.Reader
	stdout, stderr relay
	// used says that it has ended a run.
	used bool
}

// executable returns a path to this program. On Linux that holds even after a
// rebuild has replaced it, but the usual path gives a process the usual name.
func executable() (string, error) {
	const self = "/proc/self/exe"
	path, err := os.Executable()
	if running, procErr := os.Stat(self); procErr == nil {
		if named, err := os.Stat(path); err != nil || !os.SameFile(named, running) {
			return self, nil
		}
	}
	return path, err
}

// start starts a worker and waits until it is ready.
func start(setup *Setup) (*process, error) {
	path, err := executable()
	if err != nil {
		return nil, err
	}
	p := &process{stdout: relay{to: os.Stdout}, stderr: relay{to: os.Stderr, findsCrash: true}}
	p.cmd = &exec.Cmd{Path: path, Args: launch.args, Dir: launch.dir, Stdout: &p.stdout, Stderr: &p.stderr, WaitDelay: cancelGrace}
	if err := p.spawn(); err != nil {
		return nil, err
	}
	p.requests, p.replies = gob.NewEncoder(p.in), bufio.NewReaderSize(p.out, pipeSize)
	patience := time.AfterFunc(time.Minute+10*parent.startUp, p.kill)
	line, err := p.replies.ReadString('\n')
	patience.Stop()
	if err != nil {
		return nil, fmt.Errorf("a copy of this program did not get as far as its commands (%s)", p.stop())
	}
	if line != string(hello)+parent.identity {
		p.stop()
		return nil, errors.New("this program was replaced, or a copy of it has other algorithms or metrics")
	}
	_ = p.requests.Encode(setup) // A worker that has ended shows in its replies.
	return p, nil
}

// spawn starts the command, with a pipe in each direction.
func (p *process) spawn() error {
	theirIn, in, errIn := os.Pipe()
	out, theirOut, errOut := os.Pipe()
	p.in, p.out = in, out
	err := errors.Join(errIn, errOut)
	if err == nil {
		p.cmd.Env = append(slices.Clip(launch.env), variable+"="+bequeath(p.cmd, theirIn, theirOut))
		err = p.cmd.Start()
	}
	closeAll(theirIn, theirOut)
	if err != nil {
		closeAll(in, out)
	}
	return err
}

func closeAll(pipes ...*os.File) {
	for _, pipe := range pipes {
		_ = pipe.Close() // A pipe has nothing to flush.
	}
}

// hasReply reports whether a whole reply can be read without waiting.
func (p *process) hasReply() bool {
	arrived, _ := p.replies.Peek(p.replies.Buffered())
	return bytes.IndexByte(arrived, '\n') >= 0
}

func (p *process) kill() { _ = p.cmd.Process.Kill() } // It fails if the process has ended.

// stop ends a worker, or waits for one that has ended. It returns how it did.
func (p *process) stop() *os.ProcessState {
	closeAll(p.in, p.out)
	defer time.AfterFunc(2*cancelGrace, p.kill).Stop()
	_ = p.cmd.Wait() // The state says the same.
	p.stdout.endLine()
	p.stderr.endLine()
	return p.cmd.ProcessState
}

var (
	// dumpStart matches the lines with which the Go runtime begins its last words.
	dumpStart   = regexp.MustCompile(`^(panic: |fatal error: |runtime: (out of memory|goroutine stack)|runtime/cgo: |unexpected fault address|SIG[A-Z]+: )`)
	crashReason = regexp.MustCompile(`(?m)^(panic: |fatal error: |SIG[A-Z]+: ).*`)
	outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|failed to reserve`)
)

// crash stops a worker that has ceased to answer, and says why it did.
func (p *process) crash() error {
	state, reason := p.stop().String(), crashReason.Find(p.stderr.dump)
	switch {
	case outOfMemory.Match(reason) && !bytes.HasPrefix(reason, []byte("panic")):
		return store.ErrOutOfMemory
	case state == "signal: killed":
		return store.ErrKilled
	case reason != nil:
		return fmt.Errorf("the run's process crashed: %s", strings.ToValidUTF8(string(reason), "?"))
	}
	return fmt.Errorf("the run's process ended without a result (%s)", state)
}

// relay passes on, line by line, what a worker prints after the marker.
type relay struct {
	to io.Writer
	// findsCrash keeps the start of the runtime's dump in place of passing it on.
	findsCrash bool

	line, dump []byte
	ready      bool
}

const keptDump = 8 << 10

func (r *relay) Write(data []byte) (int, error) {
	for _, b := range data {
		r.line = append(r.line, b)
		if b == '\n' || b == '\r' || len(r.line) >= keptDump {
			r.endLine()
		}
	}
	return len(data), nil
}

func (r *relay) endLine() {
	switch {
	case len(r.line) == 0:
	case !r.ready:
		r.ready = string(r.line) == marker
	case r.dump == nil && (!r.findsCrash || !dumpStart.Match(r.line)):
		_, _ = r.to.Write(r.line) // A run does not fail for its log.
	case len(r.dump) < keptDump:
		r.dump = append(r.dump, r.line...)
	}
	r.line = r.line[:0]
}
