// Package parallel spreads independent tasks over a bounded number of threads.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For does one job on a [Pool] of its own. It starts no task once ctx has ended,
// and returns the error of ctx.
func For(ctx context.Context, threads, tasks int, do func(worker, task int)) error {
	var pool Pool
	pool.Start(min(threads, tasks))
	defer pool.Stop()
	pool.Each(tasks, func(worker, task int) {
		if ctx.Err() == nil {
			do(worker, task)
		}
	})
	return ctx.Err()
}

// The gaps between Louvain's jobs are shorter than the time it takes to wake up, so
// a waiting goroutine keeps looking for about a millisecond before it sleeps. It
// yields meanwhile, in case others need its processor, but seldom, since that may
// move it to another one, away from its cache.
const (
	idleYields    = 64
	looksPerYield = 1 << 15
)

// soon reports whether ready becomes true within that time.
func soon(ready func() bool) bool {
	for range idleYields {
		for range looksPerYield {
			if ready() {
				return true
			}
		}
		runtime.Gosched()
		yieldToOtherProcesses()
	}
	return false
}

// Pool does one job after another on the same goroutines. The caller's goroutine
// is worker 0. The zero Pool has no other.
type Pool struct {
	current atomic.Pointer[job]
	stopped atomic.Bool
	wake    chan struct{}
}

type job struct {
	do         func(worker, task int)
	tasks      int64
	next, done atomic.Int64
	finished   sync.WaitGroup
	failure    atomic.Pointer[string]
}

// Start adds the workers 1 to threads−1. They run until Stop.
func (p *Pool) Start(threads int) {
	if threads > 1 {
		p.wake = make(chan struct{}, threads-1)
	}
	for worker := 1; worker < threads; worker++ {
		go p.serve(worker)
	}
}

// Stop lets the workers end.
func (p *Pool) Stop() {
	if p.wake != nil {
		p.stopped.Store(true)
		close(p.wake)
	}
}

func (p *Pool) serve(worker int) {
	var last *job
	for range p.wake {
		for soon(func() bool { return p.current.Load() != last || p.stopped.Load() }) && !p.stopped.Load() {
			last = p.current.Load()
			last.work(worker)
		}
	}
}

// Each calls do for each task from 0 to tasks−1, in no fixed order, and returns
// when all are done. Calls that overlap in time get different workers. A panic in
// a task skips the rest, and is raised again on the caller's goroutine.
func (p *Pool) Each(tasks int, do func(worker, task int)) {
	if p.wake == nil || tasks <= 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	j := &job{do: do, tasks: int64(tasks)}
	j.finished.Add(1)
	p.current.Store(j)
	for range cap(p.wake) - len(p.wake) {
		p.wake <- struct{}{}
	}
	j.work(0)
	soon(func() bool { return j.done.Load() == j.tasks })
	j.finished.Wait()
	if message := j.failure.Load(); message != nil {
		panic(*message)
	}
}

// work takes tasks until none is left.
func (j *job) work(worker int) {
	for task := j.next.Add(1) - 1; task < j.tasks; task = j.next.Add(1) - 1 {
		if j.failure.Load() == nil {
			j.run(worker, int(task))
		}
		if j.done.Add(1) == j.tasks {
			j.finished.Done()
		}
	}
}

func (j *job) run(worker, task int) {
	defer func() {
		if r := recover(); r != nil {
			j.failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", r, debug.Stack())))
		}
	}()
	j.do(worker, task)
}
