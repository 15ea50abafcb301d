package experiments_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/sync/errgroup"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/results"
)

var trialCalls atomic.Int64

// The algorithm "trial" counts its calls, and misbehaves on request. Its twin
// differs only in name.
func init() {
	registerTrial("trial")
	registerTrial("trial-twin")
}

func registerTrial(name string) {
	err := algorithms.Register(algorithms.Algorithm{
		Name: name, Random: true,
		Params: []catalog.Param{{Name: "act", Type: catalog.String, Default: "well"}},
		Run: func(ctx context.Context, g *graph.Graph, options algorithms.Options) (*graph.Result, error) {
			trialCalls.Add(1)
			switch options.Params["act"] {
			case "panic":
				if options.Seed%2 == 0 {
					panic("an even seed")
				}
			case "hang":
				<-ctx.Done()
				return nil, ctx.Err()
			case "short":
				return graph.NewPartition([]int32{0}), nil
			}
			return g.Components(), nil
		},
	})
	if err != nil {
		panic(err)
	}
}

func trial(act string) string {
	return "[[algorithm]]\nname = 'trial'\nlabel = '" + act + "'\nparams = { act = '" + act + "' }\n"
}

const sweep = "repetitions = 7\n" + karate + "[[dataset]]\nname = 'football'\n" + louvain + "[[algorithm]]\nname = 'clauset'\n[[algorithm]]\nname = 'loa'\n"

func expectSameRuns(t *testing.T, got, want *results.Folder) {
	t.Helper()
	if diff := cmp.Diff(want.Runs, got.Runs, cmpopts.IgnoreFields(results.Run{}, "Seconds", "Jobs", "Reused"), cmpopts.IgnoreUnexported(results.Run{})); diff != "" {
		t.Errorf("the runs differ (-want +got):\n%s", diff)
	}
}

func TestJobsAndShardsChangeNoResult(t *testing.T) {
	want, _ := newProject(t, sweep).run(experiments.Options{Jobs: 1})
	got, _ := newProject(t, sweep).run(experiments.Options{Jobs: 3, Threads: 2})
	expectSameRuns(t, got, want)

	p := newProject(t, sweep)
	got, first := p.run(experiments.Options{Shard: 1, Shards: 4})
	shares, err := p.plan().Shares(p.out(), 4)
	if err != nil || shares[0] != (experiments.Share{Finished: first.Done}) || shares[1].Finished != 0 || got.Runs[0][1].Status != results.Missing {
		t.Errorf("after one shard the shares are %v, %v", shares, err)
	}
	var shards errgroup.Group
	for shard := 2; shard <= 4; shard++ {
		plan := p.plan()
		shards.Go(func() error { return plan.Run(t.Context(), p.out(), experiments.Options{Shard: shard, Shards: 4}) })
	}
	if err := shards.Wait(); err != nil {
		t.Fatal(err)
	}
	if got, _ = results.Open(p.out()); got.Runs[0][0].Reused {
		t.Error("a shard's time is marked as reused")
	}
	expectSameRuns(t, got, want)
}

func TestOnlyWhatIsMissingRuns(t *testing.T) {
	const data = "[[dataset]]\npath = 'g.edges'\n"
	p := newProject(t, "repetitions = 3\n"+data+trial("well"))
	p.write("g.edges", "a b\nb c\n")
	p.expectRuns("at first", 3)
	if f := p.expectRuns("again", 0); !f.Runs[0][0].Reused {
		t.Error("a reused time is not marked")
	}
	p.write("g.edges", "c b\nb a\n")
	p.expectRuns("with the lines in another order", 0)
	p.write("g.edges", "a b\nc d\n")
	if f := p.expectRuns("with an edited dataset", 3); f.Values(0, "communities")[0] != 2 {
		t.Error("the edited dataset got a stale result")
	}
	p.write("spec.toml", "repetitions = 5\n"+data+trial("well"))
	if f := p.expectRuns("with more repetitions", 2); !f.Runs[0][2].Reused || f.Runs[0][3].Reused {
		t.Error("the wrong times are marked as reused")
	}
	calls := trialCalls.Load()
	p.write("spec.toml", "repetitions = 5\nmetrics = ['density']\n"+data+trial("well"))
	if f, _ := p.run(experiments.Options{}); trialCalls.Load() != calls || len(f.Values(0, "density")) != 5 || !f.Runs[0][4].Reused {
		t.Error("a new metric was not scored from the stored communities")
	}
	if f, progress := p.run(experiments.Options{Force: true}); progress.Done != 5 || f.Runs[0][0].Reused {
		t.Errorf("force did %d runs", progress.Done)
	}
}

func TestAFailureStaysWithItsRun(t *testing.T) {
	const entries = "repetitions = 4\n" + karate
	p := newProject(t, "timeout = '10m'\n"+entries+trial("panic")+trial("short")+louvain)
	f := p.expectRuns("at first", 12)
	even := slices.IndexFunc(f.Runs[0], func(run results.Run) bool { return run.Seed%2 == 0 })
	expectRun(t, f.Runs[0][even], results.Failed, "panic: an even seed")
	expectRun(t, f.Runs[1][0], results.Failed, "34 nodes")
	if len(f.Values(0, "modularity")) != 2 || len(f.Values(2, "modularity")) != 4 {
		t.Error("a failed run has a score, or a good one has none")
	}
	p.expectRuns("the failed ones again", 6)

	p = newProject(t, "timeout = '5ms'\n"+entries+trial("hang"))
	expectRun(t, p.expectRuns("at first", 4).Runs[0][0], results.Timeout, "within 5ms")
	p.expectRuns("under the same time-out", 0)
	p.write("spec.toml", "timeout = '6ms'\n"+entries+trial("hang"))
	p.expectRuns("under a longer one", 4)
}

func TestAnInterruptedRunIsMissingAndTheFolderIsLocked(t *testing.T) {
	p := newProject(t, "repetitions = 2\n"+karate+louvain+trial("hang"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var second error
	err := p.plan().Run(ctx, p.out(), experiments.Options{Jobs: 1, Progress: func(progress experiments.Progress) {
		if progress.Done == 2 {
			second = p.plan().Run(ctx, p.out(), experiments.Options{})
			go cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || !errors.Is(second, experiments.ErrBusy) {
		t.Fatalf("the first process ended with %v, the second with %v", err, second)
	}
	f, err := results.Open(p.out())
	if err != nil {
		t.Fatal(err)
	}
	expectRun(t, f.Runs[0][1], results.OK, "")
	expectRun(t, f.Runs[1][0], results.Missing, "")
}

// The graph is a path whose heavy middle edge decides the best partition. By
// hand, {a,b} {c,d} has Q = 1/6 without weights; with them one community, Q = 0, is the best.
func TestAnUnweightedEntryIsAlsoScoredWithoutWeights(t *testing.T) {
	p := newProject(t, "[[dataset]]\npath='g.edges'\n[[algorithm]]\nname='clauset'\n[[algorithm]]\nname='clauset'\nlabel='plain'\nweighted=false")
	p.write("g.edges", "a b 1\nb c 100\nc d 1\n")
	f, _ := p.run(experiments.Options{})
	got := slices.Concat(f.Values(0, "modularity"), f.Values(1, "modularity"))
	if !cmp.Equal(got, []float64{0, 1.0 / 6}, cmpopts.EquateApprox(0, 1e-12)) {
		t.Errorf("the modularities are %v", got)
	}
}

func TestCopiesOfInputsFollowTheSpec(t *testing.T) {
	const spec = "[[dataset]]\npath = 'g.edges'\n" + louvain
	p := newProject(t, spec)
	p.write("g.edges", "a b\n")
	for _, copied := range []bool{true, false} {
		p.run(experiments.Options{})
		if _, err := os.Stat(filepath.Join(p.out(), "inputs", "g.edges")); (err == nil) != copied {
			t.Errorf("with copy_inputs = %v, looking for the copy gave %v", copied, err)
		}
		p.write("spec.toml", "copy_inputs = false\n"+spec)
	}
}

func TestALaterFormatIsNotOverwritten(t *testing.T) {
	p := newProject(t, karate+louvain)
	p.run(experiments.Options{})
	p.write("out/manifest.json", `{"format_version": 99, "cells": "of another shape"}`)
	if err := p.plan().Run(t.Context(), p.out(), experiments.Options{Force: true}); !errors.Is(err, results.ErrNewerFormat) {
		t.Errorf("the run ended with %v", err)
	}
}
