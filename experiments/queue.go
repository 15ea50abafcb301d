package experiments

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/commbench/commbench/internal/store"
)

// queue hands the open runs to the workers, graph by graph. It loads a
// graph for its first run and lets go of it after its last, so memory follows
// the graphs in use.
type queue struct {
	*runner

	mutex   sync.Mutex
	batches []batch
	// data is nil, or holds graph.
	graph    graphID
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
	for c, states := range r.stored.states {
		size := r.plan.manifest.Cells[c].RunsPerGraph()
		for first := 0; first < len(states); first += size {
			t := task{c, first}
			q.batches = append(q.batches, batch{r.plan.graphOf(t), t, first + size})
		}
	}
	slices.SortStableFunc(q.batches, func(a, b batch) int { return compareGraphs(a.graph, b.graph) })
	return q
}

// next returns the next job. The caller must mark it done in its data's runs.
func (q *queue) next(ctx context.Context) (j queued, ok bool, err error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	t, ok := q.advance()
	if !ok || ctx.Err() != nil {
		return j, false, ctx.Err()
	}
	if id := q.plan.graphOf(t); q.data == nil || id != q.graph {
		q.release()
		if err := q.load(ctx, id); err != nil {
			return j, false, err
		}
	}
	q.data.runs.Add(1)
	return queued{t, q.data}, true, nil
}

func (q *queue) advance() (task, bool) {
	for len(q.batches) > 0 {
		b := &q.batches[0]
		t := b.next
		if t.repetition == b.end {
			q.batches = q.batches[1:]
			continue
		}
		b.next.repetition++
		if q.mine(t) && q.stored.states[t.cell][t.repetition] != store.Finished {
			return t, true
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
		// Other runs may be under way, so loading gets only the threads of one.
		if data, err = q.plan.load(ctx, id, max(q.options.Threads, 1)); err != nil {
			return err
		}
		if checksum(data) != q.plan.checksumOf(id) {
			return fmt.Errorf("dataset %s changed while the experiment ran; run it again", q.plan.nameOf(id))
		}
	}
	q.graph, q.data = id, &loaded{Dataset: data}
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
