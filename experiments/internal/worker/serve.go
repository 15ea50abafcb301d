package worker

import (
	"bufio"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/experiments/internal/memory"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
)

const (
	// A run has so long to return after it is cancelled, or after its time-out.
	cancelGrace, timeoutGrace = 200 * time.Millisecond, 2 * time.Second
	// watchInterval is how often a worker compares its memory with the limit.
	watchInterval = 10 * time.Millisecond
	// heapReserve spaces out the collections of a heap that small runs leave small.
	heapReserve = 8 << 20
)

// Opener opens a file that a spec names.
type Opener func(files Files, name string) (io.ReadCloser, error)

// Init never returns in a worker, but does its runs. In any other process it
// allows workers to be started; see [Enabled].
func Init(open Opener) {
	if launch.pipes == "" {
		parent.identity, parent.startUp = identity(), time.Since(launch.time)
		return
	}
	// A terminal or a scheduler signals every process. The first one ends the others.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// When memory runs out, Linux is to end a worker and not the sweep.
	if file, err := os.OpenFile("/proc/self/oom_score_adj", os.O_WRONLY, 0); err == nil {
		_, _ = file.WriteString("1000")
		_ = file.Close()
	}
	var in, out uintptr
	if _, err := fmt.Sscan(launch.pipes, &in, &out); err != nil {
		fmt.Fprintf(os.Stderr, "commbench: %s is for commbench's own use; unset it\n", variable)
		os.Exit(2)
	}
	fmt.Fprint(launch.stdout, "\n"+marker)
	fmt.Fprint(launch.stderr, "\n"+marker)
	s := &server{open: open, replies: bufio.NewWriterSize(inherited(out), pipeSize)}
	s.reply(hello, []byte(identity()))
	s.flush()
	s.serve(gob.NewDecoder(inherited(in)))
	os.Exit(0)
}

// server is the state of a worker.
type server struct {
	Setup
	open   Opener
	loader job.Loader
	// data is nil, or the graph that has the checksum.
	data     *datasets.Dataset
	checksum string

	// mutex guards the replies, and the counts of the present batch: of its runs
	// the first ended have been answered, and the first kept will be.
	mutex       sync.Mutex
	replies     *bufio.Writer
	ended, kept int
}

// serve does batches until the other end of the pipe is closed.
func (s *server) serve(requests *gob.Decoder) {
	if requests.Decode(&s.Setup) != nil {
		return
	}
	runtime.GOMAXPROCS(s.Processors)
	if s.MemoryLimit > 0 {
		go func() {
			for range time.Tick(watchInterval) {
				s.checkMemory()
			}
		}()
	} else if !s.PeakMemory {
		defer runtime.KeepAlive(make([]byte, heapReserve))
	}
	ctx, cancel := context.WithCancel(context.Background())
	batches := make(chan *Batch)
	go func() {
		for next := new(request); requests.Decode(next) == nil; next = new(request) {
			batches <- next.unpack()
		}
		cancel()
		close(batches)
		time.Sleep(cancelGrace)
		os.Exit(0)
	}()
	for batch := range batches {
		s.do(ctx, batch)
	}
}

// reply adds a line to those that wait to be sent.
func (s *server) reply(kind byte, line []byte) {
	_ = s.replies.WriteByte(kind)
	_, _ = s.replies.Write(line)
}

// flush sends the replies. Its failure shows as the end of the requests.
func (s *server) flush() { _ = s.replies.Flush() }

// abort ends the worker, and says why.
func (s *server) abort(kind byte) {
	s.mutex.Lock()
	s.reply(kind, []byte("\n"))
	s.flush()
	os.Exit(1)
}

// checkMemory ends a worker that is over the limit, and else returns its peak.
func (s *server) checkMemory() int64 {
	peak := memory.Own()
	if peak > s.MemoryLimit {
		s.abort(overLimit)
	}
	return peak
}

// do does a batch. It sends the replies at the end, or once it has taken
// batchTime, after which it begins no further run.
func (s *server) do(ctx context.Context, batch *Batch) {
	s.mutex.Lock()
	s.ended, s.kept = 0, len(batch.Runs)
	s.mutex.Unlock()
	over := false
	timer := time.AfterFunc(batchTime, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if !over && s.ended+1 < s.kept {
			s.kept = s.ended + 1
			s.reply(keeps, fmt.Appendln(nil, s.kept))
		}
		s.flush()
	})
	defer timer.Stop()
	err := s.load(ctx, batch.Graph)
	for i := 0; !over && ctx.Err() == nil; i++ {
		var kind byte
		var line []byte
		if err == nil {
			kind, line, err = s.run(ctx, batch.Runs[i])
		}
		if err != nil {
			kind, line = refused, fmt.Appendf(nil, "%q\n", err)
		}
		s.mutex.Lock()
		s.ended++
		over = s.ended == s.kept || err != nil
		s.reply(kind, line)
		if over {
			s.flush()
		}
		s.mutex.Unlock()
	}
}

func (s *server) load(ctx context.Context, wanted job.Graph) (err error) {
	if s.data != nil && s.checksum == wanted.Checksum {
		return nil
	}
	wanted.Source.Open = func(name string) (io.ReadCloser, error) { return s.open(s.Files, name) }
	s.data, s.checksum = nil, wanted.Checksum
	s.data, err = s.loader.LoadAgain(ctx, wanted)
	return err
}

// run does a run, and returns the reply.
func (s *server) run(ctx context.Context, run job.Run) (kind byte, line []byte, err error) {
	record, result := s.Do(ctx, run, s.data, func(ctx context.Context, g *graph.Graph, record *store.Record) (*graph.Result, error) {
		if s.Timeout > 0 {
			defer time.AfterFunc(s.Timeout+timeoutGrace, func() { s.abort(overdue) }).Stop()
		}
		result, err := s.Registered(run)(ctx, g, record)
		if s.PeakMemory {
			record.PeakMemory = memory.Own()
		}
		return result, err
	})
	record.MemoryBound = memory.OwnBound()
	if s.MemoryLimit > 0 {
		record.MemoryBound = s.checkMemory()
	}
	kind = succeeded
	if result == nil {
		kind = failed
	}
	line, err = store.Encode(record, result)
	return kind, line, err
}
