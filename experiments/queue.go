package experiments

import (
	"context"
	"runtime/debug"
	"slices"
	"sync"
)

// queue hands the open runs to the slots, graph by graph. For those that are done
// in this process it loads a graph for the first and lets go of it after the last,
// so memory follows the graphs in use.
type queue struct {
	*runner

	mutex   sync.Mutex
	batches []batch // a stack, with the next runs at its end
	// lent counts the slots that may still hand runs back, and settled tells when one has.
	lent    int
	settled sync.Cond
	// data is nil, or holds the current graph.
	current  graphID
	data     *loaded
	cleaning sync.WaitGroup
}

// batch is the runs of a cell on one graph that are still to be handed out:
// from next to before the repetition end.
type batch struct {
	graph graphID
	next  task
	end   int
}

func newQueue(r *runner) *queue {
	q := &queue{runner: r}
	q.settled.L = &q.mutex
	for c, states := range r.stored.states {
		size := r.plan.manifest.Cells[c].RunsPerGraph()
		for first := 0; first < len(states); first += size {
			t := task{c, first}
			q.batches = append(q.batches, batch{r.plan.graphOf(t), t, first + size})
		}
	}
	slices.SortStableFunc(q.batches, func(a, b batch) int { return compareGraphs(a.graph, b.graph) })
	slices.Reverse(q.batches)
	// Workers load graphs for themselves.
	if r.isolated && len(r.plan.spec.Commands()) == 0 && len(r.stored.unscored) == 0 {
		clear(r.plan.kept)
		debug.FreeOSMemory()
	}
	return q
}

// next returns the next runs, or none at the end. It returns either one run with
// its data, in which the caller must mark it done, or up to most runs on one graph
// for a worker, after which the caller must call settle.
func (q *queue) next(ctx context.Context, most int) (tasks []task, data *loaded, err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	t, ok := q.peek()
	for ; !ok && q.lent > 0; t, ok = q.peek() {
		q.settled.Wait()
	}
	if !ok || ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	id := q.plan.graphOf(t)
	if compareGraphs(id, q.current) > 0 {
		q.release()
	}
	for ; ok && len(tasks) < most && q.needsWorker(t) && q.plan.graphOf(t) == id; t, ok = q.peek() {
		tasks = append(tasks, t)
		q.batches[len(q.batches)-1].next.repetition++
	}
	if len(tasks) > 0 {
		q.lent++
		return tasks, nil, nil
	}
	if q.data == nil {
		if err := q.load(ctx, id); err != nil {
			return nil, nil, err
		}
	}
	q.batches[len(q.batches)-1].next.repetition++
	q.data.runs.Add(1)
	return []task{t}, q.data, nil
}

// settle takes back the runs that a worker will not do.
func (q *queue) settle(rest []task) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for _, t := range slices.Backward(rest) {
		q.batches = append(q.batches, batch{q.plan.graphOf(t), t, t.repetition + 1})
	}
	q.lent--
	q.settled.Broadcast()
}

// peek returns the next open run, which is then that of the last batch.
func (q *queue) peek() (task, bool) {
	for ; len(q.batches) > 0; q.batches = q.batches[:len(q.batches)-1] {
		for b := &q.batches[len(q.batches)-1]; b.next.repetition < b.end; b.next.repetition++ {
			if q.isOpen(b.next) {
				return b.next, true
			}
		}
	}
	return task{}, false
}

func (q *queue) load(ctx context.Context, id graphID) error {
	data := q.plan.kept[id]
	for earlier := range q.plan.kept {
		if compareGraphs(earlier, id) <= 0 {
			delete(q.plan.kept, earlier)
		}
	}
	if data == nil {
		var err error
		if data, err = q.plan.loader.LoadAgain(ctx, q.graph(id)); err != nil {
			return err
		}
	}
	q.current, q.data = id, &loaded{Dataset: data}
	return nil
}

// release removes the current graph's temporary files once its runs have ended.
func (q *queue) release() {
	if data := q.data; data != nil {
		q.cleaning.Go(func() {
			data.runs.Wait()
			data.files.Remove()
		})
	}
	q.data = nil
}
