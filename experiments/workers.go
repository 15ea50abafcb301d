package experiments

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/commbench/commbench/experiments/internal/worker"
)

// noWorkers is the variable of the environment that keeps all runs in one process.
const noWorkers = "COMMBENCH_NO_WORKERS"

// UseWorkers makes [Plan.Run] do the runs of registered algorithms in worker
// processes. A run that exhausts memory or crashes then fails alone, and a spec
// may have peak-memory and memory_limit. cli.Main calls it.
//
// A worker is this program, started again with the same arguments, and in a
// worker UseWorkers never returns. Call it in main, once algorithms and metrics
// are registered, and before anything that must not happen twice.
func UseWorkers() {
	worker.Init(func(from worker.Files, name string) (io.ReadCloser, error) {
		return (&files{builtIn: from.BuiltIn, dir: from.Dir, moved: from.Moved}).open(name)
	})
}

// newSlots returns a slot for each of the runs at a time, and decides whether
// they have workers.
func (r *runner) newSlots(jobs int) []worker.Slot {
	from := r.plan.spec.files
	r.setup = &worker.Setup{
		Settings:   r.plan.settings(r.options.Threads, jobs),
		Files:      worker.Files{BuiltIn: from.builtIn, Dir: from.dir, Moved: from.moved},
		Processors: min(max(r.options.Threads, runtime.GOMAXPROCS(0)/jobs, 1), runtime.GOMAXPROCS(0)),
	}
	slots := make([]worker.Slot, jobs)
	for i := range slots {
		slots[i] = worker.Slot{Setup: r.setup, Store: r.store}
	}
	r.isolated = worker.Enabled() && os.Getenv(noWorkers) == ""
	for t := range r.stored.all() {
		if !r.isOpen(t) || !r.needsWorker(t) {
			continue
		}
		if err := slots[0].Start(); err != nil {
			fmt.Fprintf(os.Stderr, "note: %v; the runs share one process, so a crash ends them all\n", err)
			r.isolated = false
		}
		break
	}
	return slots
}

// work does runs in a slot until none is left.
func (r *runner) work(ctx context.Context, q *queue, slot *worker.Slot) error {
	defer slot.Close()
	for {
		tasks, data, err := q.next(ctx, slot.BatchSize())
		switch {
		case len(tasks) == 0:
			return err
		case data != nil:
			err = r.doHere(ctx, tasks[0], data)
		default:
			batch := worker.Batch{Graph: r.graph(r.plan.graphOf(tasks[0]))}
			for _, t := range tasks {
				batch.Runs = append(batch.Runs, r.plan.runOf(t))
			}
			err = slot.Do(ctx, batch, func(kept int) { q.settle(tasks[kept:]) })
		}
		if err != nil {
			return err
		}
	}
}
