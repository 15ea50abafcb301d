package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/document"
)

// comparison has the benchmarks of two suites, and their results so far.
type comparison struct {
	suites [2]*suite
	lists  [2]listing
	common []string
	sides  [2]*Results
}

// newComparison lists the benchmarks of two suites.
func (o Options) newComparison(ctx context.Context, suites [2]*suite) (c *comparison, err error) {
	if len(suites[oldSide].keys) > 0 || len(suites[newSide].keys) > 0 {
		suites[oldSide].keys, suites[newSide].keys = []string{"pkg"}, []string{"pkg"}
	}
	c = &comparison{suites: suites}
	for side, s := range suites {
		if c.lists[side], err = s.list(ctx, o.Pattern); err != nil {
			return nil, err
		}
		c.sides[side] = &Results{name: s.name, units: c.lists[side].units}
	}
	for _, name := range c.lists[newSide].names {
		if _, both := c.lists[oldSide].byName[name]; both {
			c.common = append(c.common, name)
		}
	}
	return c, nil
}

// addUnpaired gives each benchmark of one side only its line, so that it is reported.
func (c *comparison) addUnpaired() {
	for side, list := range c.lists {
		for _, name := range list.names {
			if !slices.Contains(c.common, name) {
				c.sides[side].lines = append(c.sides[side].lines, list.byName[name].listed)
			}
		}
	}
}

// paired returns the results of the common benchmarks.
func (c *comparison) paired() (sides [2]*Results) {
	for side, results := range c.sides {
		unpaired := func(line *benchfmt.Result) bool { return !slices.Contains(c.common, c.suites[side].nameOf(line)) }
		sides[side] = &Results{lines: slices.DeleteFunc(slices.Clone(results.lines), unpaired), units: results.units}
	}
	return sides
}

// timePairs times the common benchmarks in pairs.
func (o Options) timePairs(ctx context.Context, c *comparison) (*pairedRun, error) {
	pairs := DefaultCountAgainst
	if o.Record != "" {
		pairs = DefaultCountRecorded
	}
	p := &pairedRun{nameOf: c.suites[newSide].nameOf, now: time.Now, progress: o.Stderr, sides: c.sides, pairs: map[string]int{}}
	p.sample = func(side int, name string) (*benchfmt.Result, error) {
		return c.lists[side].byName[name].run(ctx, o.Benchtime, launch{})
	}
	return p, p.measure(c.common, cmp.Or(o.Count, pairs))
}

// judgeTimes times both sides until the verdicts are clear or the budget is spent.
func (o Options) judgeTimes(ctx context.Context, c *comparison) (*Report, error) {
	p, err := o.timePairs(ctx, c)
	if err != nil {
		return nil, err
	}
	return p.judge(o.Rules, o.Budget)
}

// judgeCounts counts both sides, and returns the costs of each benchmark's functions
// as well. What does not pass is counted again, which exposes work that varies.
func (o Options) judgeCounts(ctx context.Context, c *comparison) (r *Report, functions map[string][2]costs, err error) {
	functions = map[string][2]costs{}
	names := slices.Repeat(c.common, cmp.Or(o.Count, 1))
	for _, stage := range []string{"counting", "counting again"} {
		fmt.Fprintf(o.Stderr, "%s: both sides of each benchmark (%d)\n", stage, len(names))
		var benchmarks []benchmark
		for _, name := range names {
			benchmarks = append(benchmarks, c.lists[oldSide].byName[name], c.lists[newSide].byName[name])
		}
		counts, err := o.countAll(ctx, benchmarks)
		if err != nil {
			return nil, nil, err
		}
		for i, name := range names {
			was, is := counts[2*i], counts[2*i+1]
			c.sides[oldSide].lines, c.sides[newSide].lines = append(c.sides[oldSide].lines, was.line), append(c.sides[newSide].lines, is.line)
			functions[name] = [2]costs{was.functions, is.functions}
		}
		r = &Report{Rules: o.Rules}
		r.pair(c.sides[oldSide], c.sides[newSide], c.suites[oldSide].nameOf, c.suites[newSide].nameOf)
		if len(r.measures) == 0 {
			return nil, nil, errNothingInCommon(c.sides[oldSide], c.sides[newSide])
		}
		r.judge()
		if names = worstFirst(r.with(regressed, undecided)); len(names) == 0 {
			break
		}
	}
	r.note(countCaveat)
	return r, functions, nil
}

// worstFirst returns the benchmarks of some measures, each once, starting with
// the one that slowed down most.
func worstFirst(measures []*measure) (names []string) {
	slowdown := func(m *measure) float64 {
		if m.isSpeed() {
			return m.loss().Centre
		}
		return 0
	}
	slices.SortStableFunc(measures, func(m, n *measure) int { return cmp.Compare(slowdown(n), slowdown(m)) })
	for _, m := range measures {
		if !slices.Contains(names, m.benchmark) {
			names = append(names, m.benchmark)
		}
	}
	return names
}

// gate judges the new side of a comparison, and writes the results. The error is
// not the verdict, which the report has.
func (o Options) gate(ctx context.Context, c *comparison) (report *Report, err error) {
	c.addUnpaired()
	var counted map[string][2]costs
	if o.Instructions {
		report, counted, err = o.judgeCounts(ctx, c)
	} else {
		report, err = o.judgeTimes(ctx, c)
	}
	if err != nil {
		return nil, err
	}
	oldPath, newPath := filepath.Join(o.Out, fileOld), filepath.Join(o.Out, fileResults)
	if err := errors.Join(o.clear(), c.sides[oldSide].write(oldPath), c.sides[newSide].write(newPath)); err != nil {
		return nil, err
	}
	if err := o.benchstat(ctx, c.suites[newSide].dir, "old="+oldPath, "new="+newPath); err != nil {
		return nil, err
	}
	var table bytes.Buffer
	if err := report.Write(&table); err != nil {
		return nil, err
	}
	if err := o.show(fileGate, table.Bytes()); err != nil {
		return nil, err
	}
	// The verdict stands even if its cause cannot be shown.
	functions, err := o.explain(ctx, c, worstFirst(report.with(regressed)), counted)
	return report, errors.Join(err, atomicfile.Stream(filepath.Join(o.Out, filePage), 0o644, report.page(o.Against, functions).Markdown))
}

// explain prints, writes and returns the table of the functions that changed in
// some benchmarks. It returns nil if there are none.
func (o Options) explain(ctx context.Context, c *comparison, names []string, counted map[string][2]costs) (table *document.Table, err error) {
	if len(names) == 0 {
		return nil, nil
	}
	if o.Instructions {
		var changes []functionChange
		for _, name := range names {
			changes = append(changes, functionChange{name, counted[name]})
		}
		table = changeTable("instructions for an iteration", changes)
	} else if table, err = o.profileChanges(ctx, c.lists, names); err != nil {
		return nil, err
	}
	return table, errors.Join(table.Terminal(o.Stdout), o.writeTable(changedFunctions, table))
}
