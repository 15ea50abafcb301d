package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/google/pprof/profile"
	"golang.org/x/perf/benchunit"

	"github.com/commbench/commbench/internal/document"
)

const (
	fileOldCPU       = "old-cpu.pprof"
	changedFunctions = "changed-functions"

	// A function with a tenth of profileSamples has a sampling error of a sixth of itself.
	profileSamples = 400
	// profileRounds ends the profiling of a benchmark that hardly uses the processor.
	profileRounds = 30
	// mostProfiled limits the time that profiling takes when everything has regressed.
	mostProfiled    = 4
	functionsListed = 5
)

// functionChange has the costs of one benchmark on both sides.
type functionChange struct {
	benchmark string
	sides     [2]costs
}

// changeTable lists for each benchmark the functions whose cost changed most.
func changeTable(unit string, changes []functionChange) *document.Table {
	var rows [][]string
	for _, c := range changes {
		was, is := c.sides[oldSide], c.sides[newSide]
		var total float64
		growth := costs{}
		maps.Copy(growth, is)
		for name, cost := range was {
			total += cost
			growth[name] -= cost
		}
		maps.DeleteFunc(growth, func(_ string, x float64) bool { return x == 0 })
		names := slices.Sorted(maps.Keys(growth))
		slices.SortStableFunc(names, func(f, g string) int { return cmp.Compare(math.Abs(growth[g]), math.Abs(growth[f])) })
		for _, name := range names[:min(functionsListed, len(names))] {
			share := "-"
			if total > 0 {
				share = percent(growth[name] / total)
			}
			rows = append(rows, []string{c.benchmark, name, benchunit.Scale(was[name], benchunit.Decimal), benchunit.Scale(is[name], benchunit.Decimal), share})
		}
	}
	table := document.NewTable("The functions that changed most, in "+unit, []string{"Benchmark", "Function", "Old", "New", "Change"}, rows)
	table.Notes = []string{"A change is a share of the whole benchmark's old cost. A function includes the code inlined into it, and not what it calls."}
	return table
}

// profileChanges profiles both sides of some benchmarks, writes the profiles, and
// returns the table of the functions that changed.
func (o Options) profileChanges(ctx context.Context, lists [2]listing, names []string) (*document.Table, error) {
	var notes []string
	if len(names) > mostProfiled {
		notes = append(notes, fmt.Sprintf("Only %d of the %d benchmarks that regressed were profiled; choose others with --bench.", mostProfiled, len(names)))
		names = names[:mostProfiled]
	}
	var taken [2]profiles
	var changes []functionChange
	for _, name := range names {
		fmt.Fprintf(o.Stderr, "profiling both sides of %s\n", name)
		sides, samples, err := profileBoth(ctx, [2]benchmark{lists[oldSide].byName[name], lists[newSide].byName[name]}, &taken)
		if err != nil {
			return nil, err
		}
		changes = append(changes, functionChange{name, sides})
		notes = append(notes, fmt.Sprintf("The profiles of %s have %d and %d samples.", name, samples[oldSide], samples[newSide]))
	}
	if _, err := o.writeMerged(fileOldCPU, taken[oldSide].cpu); err != nil {
		return nil, err
	}
	table := changeTable("seconds of processor time for an iteration", changes)
	table.Notes = append(table.Notes, notes...)
	return table, o.writeProfiles(taken[newSide])
}

// profileBoth profiles the two sides of a benchmark in turn, until each has
// enough samples. It returns the processor time of each function in an iteration.
func profileBoth(ctx context.Context, sides [2]benchmark, taken *[2]profiles) (seconds [2]costs, samples [2]int64, err error) {
	// A fixed number of iterations, since go test would also profile its search for one.
	trial, err := sides[newSide].run(ctx, "200ms", launch{})
	if err != nil {
		return seconds, samples, err
	}
	perRound := trial.Iters
	if each, _ := trial.Value(unitTime); each > 0 {
		perRound = max(1, min(5*trial.Iters, int(1/each)))
	}
	seconds = [2]costs{{}, {}}
	var iterations float64
	for round := 0; round < profileRounds && min(samples[oldSide], samples[newSide]) < profileSamples; round++ {
		earlier := samples
		for turn := range sides {
			side := (round + turn) % 2
			b := sides[side]
			if _, err := taken[side].take(ctx, b.suite, b.pkg, b.pattern, fmt.Sprintf("%dx", perRound)); err != nil {
				return seconds, samples, err
			}
			cpu := taken[side].cpu[len(taken[side].cpu)-1]
			timed := slices.DeleteFunc(slices.Clone(cpu.Sample), func(s *profile.Sample) bool { return !isLabelled(s) })
			for _, f := range top(cpu, timed, "samples", math.MaxInt) {
				samples[side] += f.amount
				seconds[side][f.name] += time.Duration(f.amount * cpu.Period).Seconds()
			}
		}
		iterations += float64(perRound)
		if samples[newSide]-earlier[newSide] < 2 {
			break // It waits, or does nothing.
		}
	}
	for _, side := range seconds {
		for name := range side {
			side[name] /= iterations
		}
	}
	return seconds, samples, nil
}
