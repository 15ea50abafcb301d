package experiments

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/results"
)

// reservePerRun and mostReserve size the heap reserve of a sweep, in bytes.
const reservePerRun, mostReserve = 4 << 10, 48 << 20

// Options are the settings of [Plan.Run]. None changes a result.
type Options struct {
	// Jobs is the number of runs at a time; 0 means one for each processor.
	Jobs int
	// Threads is the most that one run may use; 0 means 1.
	Threads int
	// Force does the stored runs again. Each stands until its new result is stored.
	Force bool
	// If Shards is not 0, only share number Shard (from 1 to Shards) is done.
	// Shards may run at the same time in one folder.
	Shard, Shards int
	// Progress, if set, is called at the start and after each run, one call at a time.
	Progress func(Progress)
}

// Progress counts runs.
type Progress struct {
	// Done of Total runs have ended, and Failed of those failed or timed out.
	Done, Total, Failed int
	// Reused runs were stored before, and are not part of Total.
	Reused int
	// Reusable of the Total runs are stored by other builds, and would not be
	// done with [Plan.ReuseBuilds].
	Reusable int
}

// Run does the runs that the results folder dir lacks, and stores each as it
// ends; [results.Open] then reads them. A run that fails, panics or exceeds the
// time-out is stored as such and is no error. If ctx ends, Run returns its
// error, and another call resumes the work.
func (p *Plan) Run(ctx context.Context, dir string, options Options) error {
	if options.Shards != 0 && (options.Shard < 1 || options.Shard > options.Shards) {
		return fmt.Errorf("shard %d is not from 1 to %d", options.Shard, options.Shards)
	}
	sharded := options.Shards > 0
	folder, unlock, err := p.lockFolder(dir, sharded)
	if err != nil {
		return err
	}
	defer unlock()
	if sharded {
		err = folder.writeAsShard()
	} else {
		folder.manifest.Redo = nil
		err = folder.write()
	}
	if err != nil {
		return err
	}
	r := &runner{plan: p, dir: dir, options: options, stored: p.newRunStates(), writer: store.NewWriter(dir, p.manifest.Program.Build)}
	if !options.Force {
		if r.stored, err = p.readRunStates(dir, &folder.manifest, folder.skipped(sharded)); err != nil {
			return err
		}
		if r.progress.Reusable, err = r.countReusable(folder); err != nil {
			return err
		}
	}
	return errors.Join(r.run(ctx), r.writer.Close())
}

// countReusable counts the runs to do that other builds have finished.
func (r *runner) countReusable(f *folder) (int, error) {
	if r.plan.ReuseBuilds || r.options.Shards > 0 || len(f.manifest.Builds) < 2 {
		return 0, nil
	}
	lenient := f.manifest
	lenient.Cells = r.plan.cellsWithOtherKeys(lenient.Builds)
	withOthers, err := r.plan.readRunStates(f.dir, &lenient, nil)
	if err != nil {
		return 0, err
	}
	count := 0
	for t, state := range withOthers.all() {
		if state == store.Finished && r.stored.states[t.cell][t.repetition] != store.Finished {
			count++
		}
	}
	return count, nil
}

// runner is one call of Plan.Run.
type runner struct {
	plan    *Plan
	dir     string
	options Options
	stored  *runStates
	writer  *store.Writer

	mutex    sync.Mutex
	progress Progress
}

// loaded is a dataset in use.
type loaded struct {
	*datasets.Dataset
	files external.Files
	runs  sync.WaitGroup
}

type queued struct {
	task
	data *loaded
}

func (r *runner) mine(t task) bool {
	return r.options.Shards == 0 || t.shard(r.options.Shards) == r.options.Shard
}

func (r *runner) run(ctx context.Context) error {
	r.report(func(p *Progress) {
		for t, s := range r.stored.all() {
			if r.mine(t) && s == store.Finished {
				p.Reused++
			} else if r.mine(t) {
				p.Total++
			}
		}
	})
	workers := r.options.Jobs
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	// Small runs leave the heap so small that it would be collected hundreds of
	// times a second, stopping every worker. This reserve is never touched, so it
	// takes up no memory itself, but it spaces the collections out.
	defer runtime.KeepAlive(make([]byte, min(r.progress.Total*reservePerRun, mostReserve)))
	group, running := errgroup.WithContext(ctx)
	queue := newQueue(r)
	for range min(workers, r.progress.Total) {
		group.Go(func() error {
			for {
				next, ok, err := queue.next(running)
				if ok {
					err = r.do(running, next)
					next.data.runs.Done()
				}
				if !ok || err != nil {
					return err
				}
			}
		})
	}
	err := group.Wait()
	queue.release()
	queue.cleaning.Wait()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// do runs a job and stores it, unless it was interrupted.
func (r *runner) do(ctx context.Context, j queued) error {
	record, result := r.execute(ctx, j)
	ok := results.Status(record.Status) == results.OK
	if !ok && ctx.Err() != nil {
		return ctx.Err()
	}
	if err := r.writer.Append(record, result); err != nil {
		return fmt.Errorf("cannot store a run (those stored before are kept): %w", err)
	}
	r.report(func(p *Progress) {
		p.Done++
		if !ok {
			p.Failed++
		}
	})
	return nil
}

func (r *runner) report(change func(*Progress)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	change(&r.progress)
	if r.options.Progress != nil {
		r.options.Progress(r.progress)
	}
}
