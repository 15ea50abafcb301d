package worker

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/internal/store"
)

// mostRuns bounds a batch.
const mostRuns = 1024

// Slot does one run at a time, in a worker that it starts and replaces as needed.
// If peak memory is measured, each run gets a new worker.
type Slot struct {
	Setup *Setup
	// Store is called with the stored lines of so many runs, of which some failed.
	Store func(lines []byte, runs, failures int) error

	worker *process
	size   int
}

// Start starts the worker, unless there is one.
func (s *Slot) Start() (err error) {
	if s.worker == nil {
		if s.worker, err = start(s.Setup); err != nil {
			return fmt.Errorf("cannot start a worker process: %w", err)
		}
	}
	return nil
}

// Close ends the worker, if there is one.
func (s *Slot) Close() {
	if s.worker != nil {
		s.worker.stop()
		s.worker = nil
	}
}

// BatchSize returns the most runs that the next batch may have. It grows while
// runs are quick, so that few messages are needed.
func (s *Slot) BatchSize() int {
	if s.Setup.PeakMemory {
		return 1
	}
	return min(max(s.size, 1), mostRuns)
}

// Do does and stores the first runs of a batch, and at least one. It calls settle
// once, as soon as it knows how many, so that other slots can have the rest.
//
// If the worker ends, the first run without a reply is tried again, alone in a new
// worker, since another run may be to blame. Only there does it count as failed.
func (s *Slot) Do(ctx context.Context, batch Batch, settle func(kept int)) error {
	e := exchange{Slot: s, kept: len(batch.Runs), settle: settle}
	defer func() { e.keep(e.kept) }()
	if err := s.Start(); err != nil {
		return err
	}
	w := s.worker
	// Closing its requests cancels the worker's run.
	defer context.AfterFunc(ctx, func() { closeAll(w.in, w.out) })()
	_ = w.requests.Encode(pack(batch)) // A worker that has ended shows in its replies.
	err := e.receive()
	death, died := errors.AsType[deathError](err)
	if err != nil || s.Setup.PeakMemory {
		s.Close()
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case !died:
		s.size = max(s.size, 2*e.kept)
		if e.kept < len(batch.Runs) {
			s.size = e.kept
		}
		return err
	}
	wasAlone := !w.used && len(batch.Runs) == 1
	e.keep(e.ended + 1)
	batch.Runs, s.size = batch.Runs[e.ended:e.ended+1], 1
	if !wasAlone && !errors.As(death.error, new(job.TimeoutError)) {
		return s.Do(ctx, batch, func(int) {})
	}
	line, err := store.Encode(batch.Runs[0].Failure(death.error), nil)
	if err != nil {
		return err
	}
	return s.Store(line, 1, 1)
}

// deathError says why a worker ended during a run.
type deathError struct{ error }

// exchange is a batch under way. Of its runs, the first ended have been answered,
// and the first kept will be.
type exchange struct {
	*Slot
	ended, kept int
	settle      func(kept int)

	// These wait to be stored.
	lines          []byte
	runs, failures int
}

// keep settles how many runs the slot does. It does nothing the second time.
func (e *exchange) keep(runs int) {
	if e.settle != nil {
		e.kept = runs
		e.settle(runs)
		e.settle = nil
	}
}

// receive reads the replies to a batch. It stores the runs whenever it may have
// to wait, so that many quick ones take one write.
func (e *exchange) receive() error {
	for e.ended < e.kept {
		err := e.readReply()
		if e.runs > 0 && (err != nil || e.ended == e.kept || !e.worker.hasReply()) {
			if err := e.Store(e.lines, e.runs, e.failures); err != nil {
				return err
			}
			e.lines, e.runs, e.failures = e.lines[:0], 0, 0
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *exchange) readReply() error {
	line, err := e.worker.replies.ReadBytes('\n')
	if err != nil {
		return deathError{e.worker.crash()}
	}
	switch kind, rest := line[0], line[1:]; kind {
	case succeeded, failed:
		e.lines, e.worker.used = append(e.lines, rest...), true
		e.ended++
		e.runs++
		if kind == failed {
			e.failures++
		}
		return nil
	case keeps:
		kept, err := strconv.Atoi(strings.TrimSpace(string(rest)))
		e.keep(kept)
		return err
	case overLimit:
		return deathError{store.ErrMemoryLimit}
	case overdue:
		return deathError{job.TimeoutError{Limit: e.Setup.Timeout}}
	default:
		reason, _ := strconv.Unquote(strings.TrimSpace(string(rest)))
		return errors.New(reason)
	}
}
