// Package job does single runs: it makes a graph, finds its communities and scores
// them. It knows nothing of specs or plans, so a worker process can do the same.
package job

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// Settings are what all the runs of a sweep have in common.
type Settings struct {
	// Metrics score each result. ScoreRevisions are theirs, less those that are 1.
	Metrics        []string
	ScoreRevisions map[string]int
	// Threads is the most that one run may use, and at least 1.
	Threads int
	// Timeout and MemoryLimit, which is in bytes, are 0 if there is none.
	Timeout     time.Duration
	MemoryLimit int64
	// PeakMemory has the peak of each run measured.
	PeakMemory bool
	// Jobs goes into each record; see [store.Record].
	Jobs int
}

// Run is one run of an algorithm.
type Run struct {
	Algorithm string
	Params    catalog.Values
	Weighted  bool
	// These identify the run's record.
	Key      string
	Seed     uint64
	Revision int
}

// Finder finds the communities of a run on g, and notes their cost in its record.
type Finder func(ctx context.Context, g *graph.Graph, record *store.Record) (*graph.Result, error)

// GraphFor returns the graph that an algorithm optimises and is scored on.
func GraphFor(data *datasets.Dataset, weighted bool) *graph.Graph {
	if weighted {
		return data.Graph
	}
	return data.Graph.Unweighted()
}

// Failure returns the record of a run that ended in err.
func (r Run) Failure(err error) *store.Record {
	record := &store.Record{Key: r.Key, Seed: r.Seed, Revision: r.Revision}
	fail(record, err)
	return record
}

func fail(record *store.Record, err error) {
	record.Status, record.Error = string(results.Failed), err.Error()
	if late, ok := errors.AsType[TimeoutError](err); ok {
		record.Status, record.Limit = string(results.Timeout), late.Limit.Seconds()
	}
}

// TimeoutError is the error of a run that exceeded the time-out.
type TimeoutError struct{ Limit time.Duration }

func (e TimeoutError) Error() string { return fmt.Sprintf("no result within %v", e.Limit) }

// Do finds the communities of a run and scores them. result is nil unless the
// record is OK.
func (s *Settings) Do(ctx context.Context, run Run, data *datasets.Dataset, find Finder) (record *store.Record, result *graph.Result) {
	record = &store.Record{Key: run.Key, Seed: run.Seed, Revision: run.Revision, Status: string(results.OK), Jobs: s.Jobs}
	defer func() {
		if cause := recover(); cause != nil {
			fail(record, fmt.Errorf("panic: %v", cause))
			result = nil
		}
	}()
	g := GraphFor(data, run.Weighted)
	result, err := find(ctx, g, record)
	if err == nil {
		err = s.score(ctx, metrics.Input{Graph: g, Result: result, Truth: data.Truth}, record)
	}
	if err != nil {
		external.AwaitStop(ctx, err)
		fail(record, err)
		return record, nil
	}
	return record, result
}

// Registered returns the finder of a run whose algorithm is in the registry.
func (s *Settings) Registered(run Run) Finder {
	return s.Timed(func(ctx context.Context, g *graph.Graph, _ *store.Record) (*graph.Result, error) {
		method, err := algorithms.Lookup(run.Algorithm)
		if err != nil {
			return nil, err
		}
		return method.Run(ctx, g, algorithms.Options{Params: run.Params, Seed: run.Seed, Threads: s.Threads})
	})
}

// Timed returns a finder that calls find under the time-out, notes its time, and
// checks its result.
func (s *Settings) Timed(find Finder) Finder {
	return func(ctx context.Context, g *graph.Graph, record *store.Record) (*graph.Result, error) {
		if s.Timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, s.Timeout)
			defer cancel()
		}
		start := time.Now()
		result, err := find(ctx, g, record)
		elapsed := time.Since(start)
		record.Seconds = elapsed.Seconds()
		switch {
		case s.Timeout > 0 && (elapsed > s.Timeout || errors.Is(err, context.DeadlineExceeded) && ctx.Err() != nil):
			return nil, fmt.Errorf("%w%s", TimeoutError{s.Timeout}, external.Stderr(err))
		case err != nil:
			return nil, err
		case result == nil || result.NumNodes() != g.NumNodes():
			return nil, fmt.Errorf("the algorithm returned no result for the graph's %d nodes", g.NumNodes())
		}
		record.Notes = result.Notes()
		return result, nil
	}
}

func (s *Settings) score(ctx context.Context, in metrics.Input, record *store.Record) error {
	record.Kind, record.Imprecise = in.Result.Kind(), listNodes(in.Graph, in.Result.Imprecise())
	if len(s.Metrics) == 0 {
		return nil // Evaluate would take that for all.
	}
	scores, err := metrics.Evaluate(ctx, in, s.Metrics...)
	if err != nil {
		return err
	}
	record.Scores, record.ScoreNotes = make(map[string]*float64, len(scores)), map[string]string{}
	record.ScoreRevisions = s.ScoreRevisions
	for _, score := range scores {
		record.Scores[score.Metric] = Finite(score.Value)
		if score.Note != "" {
			record.ScoreNotes[score.Metric] = score.Note
		}
	}
	return nil
}

// listNodes returns a list of nodes as a record holds it.
func listNodes(g *graph.Graph, nodes []int32) string {
	ids := make([]string, len(nodes))
	for i, v := range nodes {
		ids[i] = g.ID(v)
	}
	return nodelist.Encode(ids)
}

// Finite returns nil for what JSON cannot hold.
func Finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
