package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// execute finds the communities of a run and scores them. result is nil unless
// the record is OK.
func (r *runner) execute(ctx context.Context, j queued) (record *store.Record, result *graph.Result) {
	cell := r.plan.manifest.Cells[j.cell]
	g := r.plan.graphFor(j.cell, j.data.Dataset)
	record = &store.Record{Key: cell.Batch(cell.GraphOf(j.repetition)).Key, Seed: cell.Seed(j.repetition), Status: string(results.OK)}
	record.Revision = r.plan.manifest.Algorithms[cell.Algorithm].Revision
	defer func() {
		if cause := recover(); cause != nil {
			record.Status, record.Error, result = string(results.Failed), fmt.Sprint("panic: ", cause), nil
		}
	}()
	var err error
	result = r.reuse(j.task, record)
	if result == nil {
		result, err = r.detect(ctx, j, g, record)
	}
	if err == nil {
		err = r.score(ctx, metrics.Input{Graph: g, Result: result, Truth: j.data.Truth}, record)
	}
	if err != nil {
		external.AwaitStop(ctx, err)
		record.Status, record.Error = string(results.Failed), err.Error()
		if record.Limit > 0 {
			record.Status = string(results.Timeout)
		}
		return record, nil
	}
	return record, result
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
	record.Seconds, record.Notes, record.Reused = old.Seconds, old.Notes, true
	// The communities stay those of the build that found them.
	if old.Key != record.Key {
		record.Key, record.ScoredBy = old.Key, r.plan.manifest.Program.Build
	}
	return result
}

// detect runs the algorithm under the time-out, and notes its time in the record.
func (r *runner) detect(ctx context.Context, j queued, g *graph.Graph, record *store.Record) (*graph.Result, error) {
	spec, cell := r.plan.spec, r.plan.manifest.Cells[j.cell]
	algorithm := spec.algorithms[cell.Algorithm]
	planned := &r.plan.cells[j.cell][cell.GraphOf(j.repetition)]
	options := algorithms.Options{Params: planned.params, Seed: record.Seed, Threads: max(r.options.Threads, 1)}
	run := algorithm.method.Run
	command := planned.command
	if command != nil {
		if err := command.checkUnchanged(); err != nil {
			return nil, err
		}
		hidden := withheld(j.data.Dataset, spec.datasets[cell.Dataset].recipe.Source)
		shown, err := g.WithAttributes(slices.DeleteFunc(slices.Clone(g.Attributes()), func(a *graph.Attribute) bool { return a.Name() == hidden })...)
		if err != nil {
			return nil, err
		}
		// Writing the files is not part of the program's time.
		paths, err := j.data.files.Write(shown, command.program.Args)
		if err != nil {
			return nil, err
		}
		run = func(ctx context.Context, g *graph.Graph, options algorithms.Options) (*graph.Result, error) {
			return command.program.Run(ctx, g, paths, options.Params, options.Seed)
		}
	}
	if spec.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, spec.timeout)
		defer cancel()
	}
	start := time.Now()
	result, err := run(ctx, g, options)
	elapsed := time.Since(start)
	record.Seconds = elapsed.Seconds()
	if err := command.checkUnchanged(); err != nil {
		return nil, err
	}
	switch {
	case spec.timeout > 0 && elapsed > spec.timeout || errors.Is(err, context.DeadlineExceeded) && ctx.Err() != nil:
		record.Limit = spec.timeout.Seconds()
		return nil, fmt.Errorf("no result within %v%s", spec.timeout, external.Stderr(err))
	case err != nil:
		return nil, err
	case result == nil || result.NumNodes() != g.NumNodes():
		return nil, fmt.Errorf("the algorithm returned no result for the graph's %d nodes", g.NumNodes())
	}
	record.Notes = result.Notes()
	return result, nil
}

func (r *runner) score(ctx context.Context, in metrics.Input, record *store.Record) error {
	scores, err := metrics.Evaluate(ctx, in, r.plan.metricNames...)
	if err != nil {
		return err
	}
	record.Kind, record.Imprecise = in.Result.Kind(), listNodes(in.Graph, in.Result.Imprecise())
	record.Scores, record.ScoreNotes = make(map[string]*float64, len(scores)), map[string]string{}
	record.ScoreRevisions = r.plan.scoreRevisions
	for _, score := range scores {
		record.Scores[score.Metric] = finite(score.Value)
		if score.Note != "" {
			record.ScoreNotes[score.Metric] = score.Note
		}
	}
	return nil
}
