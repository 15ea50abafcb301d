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
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/experiments/internal/worker"
	"github.com/commbench/commbench/internal/store"
)

// reservePerRun and mostReserve size the heap reserve of a sweep, in bytes.
const reservePerRun, mostReserve = 4 << 10, 48 << 20

// Options are the settings of [Plan.Run]. None changes a result.
type Options struct {
	// Jobs is the number of runs at a time; 0 means one for each processor, or 1
	// if [Plan.ShowsCost].
	Jobs int
	// Threads is the most that one run may use; 0 means 1.
	Threads int
	// Force does the stored runs again. Each stands until its new result is stored.
	Force bool
	// If Shards is not 0, only share number Shard (from 1 to Shards) is done.
	// Shards may run at the same time in one folder.
	Shard, Shards int
	// Progress, if set, is called at the start and as runs end, one call at a time.
	Progress func(Progress)
}

// Progress counts runs.
type Progress struct {
	// Done of Total runs have ended, and Failed of those failed or timed out.
	Done, Total, Failed int
	// Reused runs were stored before, and are not part of Total.
	Reused int
	// Rescored of the Total runs have stored communities, and only need to be scored.
	Rescored int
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
	setup   *worker.Setup
	// isolated says that there are worker processes.
	isolated bool

	mutex    sync.Mutex
	progress Progress
}

// loaded is a dataset in use.
type loaded struct {
	*datasets.Dataset
	files external.Files
	runs  sync.WaitGroup
}

func (r *runner) mine(t task) bool {
	return r.options.Shards == 0 || t.shard(r.options.Shards) == r.options.Shard
}

// isOpen reports whether a run is to be done.
func (r *runner) isOpen(t task) bool {
	return r.mine(t) && r.stored.states[t.cell][t.repetition] != store.Finished
}

// needsWorker reports whether a run is done in a worker. An external program is a
// process of its own already, and stored communities only need to be scored.
func (r *runner) needsWorker(t task) bool {
	return r.isolated && r.plan.commandOf(t) == nil && r.stored.states[t.cell][t.repetition] != store.Unscored
}

// graph says how to load a graph for its runs. Others may be under way, so
// loading gets only the threads of one.
func (r *runner) graph(id graphID) job.Graph {
	return job.Graph{Recipe: r.plan.spec.recipeOf(id, r.setup.Threads), Name: r.plan.nameOf(id), Checksum: r.plan.checksumOf(id)}
}

func (r *runner) run(ctx context.Context) error {
	for t := range r.stored.all() {
		if r.isOpen(t) {
			r.progress.Total++
		} else if r.mine(t) {
			r.progress.Reused++
		}
		if r.mine(t) && r.stored.states[t.cell][t.repetition] == store.Unscored {
			r.progress.Rescored++
		}
	}
	slots := r.newSlots(max(min(r.plan.jobs(r.options), r.progress.Total), 1))
	if err := r.checkMeasurable(); err != nil {
		slots[0].Close()
		return err
	}
	r.report(func(*Progress) {})
	// Small runs leave the heap so small that it would be collected hundreds of
	// times a second, stopping every run. This reserve is never touched, so it
	// takes up no memory itself, but it spaces the collections out.
	defer runtime.KeepAlive(make([]byte, min(r.progress.Total*reservePerRun, mostReserve)))
	group, running := errgroup.WithContext(ctx)
	queue := newQueue(r)
	for i := range slots {
		group.Go(func() error { return r.work(running, queue, &slots[i]) })
	}
	err := group.Wait()
	queue.release()
	queue.cleaning.Wait()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// store stores the lines of so many runs, of which some failed.
func (r *runner) store(lines []byte, runs, failures int) error {
	if err := r.writer.AppendLines(lines); err != nil {
		return fmt.Errorf("cannot store a run (those stored before are kept): %w", err)
	}
	r.report(func(p *Progress) { p.Done, p.Failed = p.Done+runs, p.Failed+failures })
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
