package experiments

import (
	"cmp"
	"context"

	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
)

// runOf describes a task to whichever process does it.
func (p *Plan) runOf(t task) job.Run {
	cell := &p.manifest.Cells[t.cell]
	algorithm, g := &p.manifest.Algorithms[cell.Algorithm], cell.GraphOf(t.repetition)
	return job.Run{
		Algorithm: algorithm.Name, Params: p.cells[t.cell][g].params, Weighted: algorithm.Weighted,
		Key: cell.Batch(g).Key, Seed: cell.Seed(t.repetition), Revision: algorithm.Revision,
	}
}

// doHere does a run in this process and stores it, unless it was interrupted.
func (r *runner) doHere(ctx context.Context, t task, data *loaded) error {
	defer data.runs.Done()
	run := r.plan.runOf(t)
	record, result := r.setup.Do(ctx, run, data.Dataset, func(ctx context.Context, g *graph.Graph, record *store.Record) (*graph.Result, error) {
		if result := r.reuse(t, record); result != nil {
			return result, nil
		}
		if r.plan.commandOf(t) != nil {
			return r.runProgram(ctx, t, data, g, record)
		}
		return r.setup.Registered(run)(ctx, g, record)
	})
	failures := 0
	if result == nil {
		if failures = 1; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	line, err := store.Encode(record, result)
	if err != nil {
		return err
	}
	return r.store(line, 1, failures)
}

// commandOf returns nil unless a run is that of an external program.
func (p *Plan) commandOf(t task) *external.Command {
	return p.cells[t.cell][p.graphOf(t).graph].command
}

// reuse returns the stored communities of a run that only lacks a score, or nil.
func (r *runner) reuse(t task, record *store.Record) *graph.Result {
	if r.stored.states[t.cell][t.repetition] != store.Unscored {
		return nil
	}
	old, result, err := store.Read(r.dir, r.stored.unscored[t])
	if err != nil {
		return nil
	}
	// The communities and their cost stay those of the build that found them.
	old.Scores, old.ScoreNotes, old.ScoredBy, old.Reused = nil, nil, "", true
	if old.Key != record.Key {
		old.ScoredBy = r.plan.manifest.Program.Build
	}
	*record = *old
	return result
}

// runProgram is the [job.Finder] of an external program.
func (r *runner) runProgram(ctx context.Context, t task, data *loaded, g *graph.Graph, record *store.Record) (*graph.Result, error) {
	command, d := r.plan.commandOf(t), r.plan.manifest.Cells[t.cell].Dataset
	if err := command.CheckUnchanged(); err != nil {
		return nil, err
	}
	call := external.Call{
		Params: r.plan.runOf(t).Params, Seed: record.Seed, Dataset: r.plan.manifest.Datasets[d].Label, Repetition: r.plan.numberOf(t),
		Watch: r.setup.PeakMemory || r.setup.MemoryLimit > 0, MemoryLimit: r.setup.MemoryLimit,
	}
	var err error
	if call.Graph, err = without(g, withheld(data.Dataset, r.plan.spec.datasets[d].recipe.Source)); err != nil {
		return nil, err
	}
	// Writing the files is not part of the program's time.
	if call.Paths, err = data.files.Write(call.Graph, command.Args); err != nil {
		return nil, err
	}
	result, err := r.setup.Timed(func(ctx context.Context, _ *graph.Graph, record *store.Record) (*graph.Result, error) {
		result, cost, err := command.Run(ctx, call)
		record.OwnSeconds, record.MemoryBound = cost.OwnSeconds, cost.Memory
		if call.Watch {
			record.PeakMemory = cmp.Or(cost.Memory, store.Unseen)
		}
		return result, err
	})(ctx, g, record)
	if err := command.CheckUnchanged(); err != nil {
		return nil, err
	}
	return result, err
}
