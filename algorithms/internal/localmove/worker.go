package localmove

import "github.com/commbench/commbench/internal/array"

const (
	maxWorkers       = 16      // beyond this, the work that is not shared takes most of the time
	taskEntries      = 1 << 14 // about how many entries one goroutine takes at a time
	prefetchNodes    = 64      // how many rows are fetched ahead of their use
	lookAheadEntries = 1 << 11 // about the most labels that are read ahead of their use
)

// worker is the scratch space of one goroutine.
type worker struct {
	index      int
	links      Sums
	nodes      []int32   // those that it is about to visit
	labels     []int32   // of the targets of a few rows
	revisit    []uint64  // a bit for each node whose neighbourhood has changed
	entries    int       // how many it has read to decide the moves of this sweep
	draft      proposals // those of the part of a batch that it is deciding
	subgraph   subgraph
	prefetched int32    // see level.prefetch
	_          [64]byte // keeps workers off each other's cache lines
}

// Workers returns the number of workers, for a rule that keeps scratch space for each.
func (e *Engine) Workers() int { return len(e.workers) }

// tasks is the number of pieces into which a job is cut, so that the workers end together.
func (e *Engine) tasks() int { return 16 * len(e.workers) }

// share returns the range of so many items that falls to one task.
func share(items, task, tasks int) (lo, hi int) {
	return task * items / tasks, (task + 1) * items / tasks
}

// Split calls do on ranges that together hold the numbers from 0 to n−1, on all
// workers. It hands on the state, so that one worker needs no closure.
func Split[State any](e *Engine, state State, n int, do func(state State, lo, hi int)) {
	if len(e.workers) == 1 {
		do(state, 0, n)
		return
	}
	e.pool.Each(e.tasks(), func(_, task int) {
		lo, hi := share(n, task, e.tasks())
		do(state, lo, hi)
	})
}

// reserveLabels makes room for lookUp and lookUpRows on the current level.
func (e *Engine) reserveLabels() {
	for i := range e.workers {
		e.workers[i].labels = array.Resize(e.workers[i].labels, e.LongestRow+min(lookAheadEntries, len(e.Targets)/64))
	}
}

// lookUp returns the label of each target, in the memory of labels.
func lookUp(labels, targets, label []int32) []int32 {
	labels = labels[:len(targets)]
	for i, u := range targets {
		labels[i] = label[u]
	}
	return labels
}

// lookUpRows is lookUp for the rows of the first few nodes, one after another. It
// says how many nodes it took. Reading many labels before any is used lets their
// cache misses overlap.
func (e *Engine) lookUpRows(w *worker, nodes, label []int32) (taken int, labels []int32) {
	nodes = nodes[:min(len(nodes), prefetchNodes)]
	w.prefetched += e.prefetch(nodes)
	used := 0
	for ; taken < len(nodes) && used+e.LongestRow <= len(w.labels); taken++ {
		targets := e.Targets[e.Offsets[nodes[taken]]:e.Offsets[nodes[taken]+1]]
		used += len(lookUp(w.labels[used:], targets, label))
	}
	return taken, w.labels[:used]
}
