package graph

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// maxWorkers is the most threads that a [Builder] uses.
const maxWorkers = 4

// workersFor returns the number of workers that [Builder.Threads] allows.
func workersFor(threads int) int {
	if processors := runtime.GOMAXPROCS(0); threads <= 0 || threads > processors {
		threads = processors
	}
	return min(threads, maxWorkers)
}

// inParallel does the tasks 0 to n-1. A panic reaches the caller's goroutine.
func inParallel(workers, n int, do func(worker, task int)) {
	var taken atomic.Int64
	work := func(worker int) {
		for task := int(taken.Add(1)) - 1; task < n; task = int(taken.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var others sync.WaitGroup
	panics := make([]any, workers)
	for worker := 1; worker < workers; worker++ {
		others.Go(func() {
			defer func() { panics[worker] = recover() }()
			work(worker)
		})
	}
	work(0)
	others.Wait()
	for _, p := range panics {
		if p != nil {
			panic(p)
		}
	}
}
