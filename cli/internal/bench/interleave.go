package bench

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/internal/stats"
)

// The sides of a comparison.
const (
	oldSide = iota
	newSide
)

// mostPairs ends the sampling of a benchmark that lies on the threshold itself.
const mostPairs = 1000

// pairedRun measures two revisions against each other. The speed of a shared machine
// drifts by more than the changes worth finding, so each sample of one side is
// taken right beside one of the other, and only their ratio counts.
type pairedRun struct {
	// sample measures one benchmark of one side once.
	sample   func(side int, name string) (*benchfmt.Result, error)
	nameOf   naming
	now      func() time.Time
	progress io.Writer

	sides [2]*Results
	pairs map[string]int // taken so far, by benchmark
}

// measure takes some pairs of each benchmark, in rounds.
func (p *pairedRun) measure(names []string, rounds int) error {
	rounds = max(rounds, stats.MinOneSample) // Fewer give no interval.
	fmt.Fprintf(p.progress, "timing: %d pairs of runs for each benchmark (%d)\n", rounds, len(names))
	for range rounds {
		for _, name := range names {
			if err := p.measurePair(name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pairedRun) measurePair(name string) error {
	for turn := range p.sides {
		side := (p.pairs[name] + turn) % 2 // each goes first as often as the other
		line, err := p.sample(side, name)
		if err != nil {
			return err
		}
		p.sides[side].lines = append(p.sides[side].lines, line)
	}
	p.pairs[name]++
	return nil
}

// judge judges the pairs so far, and takes more of the benchmarks whose verdicts
// are open, until none is or the budget is spent.
func (p *pairedRun) judge(rules Rules, budget time.Duration) (*Report, error) {
	r := &Report{Rules: rules}
	r.pair(p.sides[oldSide], p.sides[newSide], p.nameOf, p.nameOf)
	if len(r.measures) == 0 {
		return nil, errNothingInCommon(p.sides[oldSide], p.sides[newSide])
	}
	for _, m := range r.measures {
		m.look(r.Threshold)
	}
	r.decide()
	if open := len(r.with(undecided)); open > 0 && budget > 0 {
		fmt.Fprintf(p.progress, "sampling the undecided (%d) for up to %s\n", open, budget)
	}
	for deadline := p.now().Add(budget); p.now().Before(deadline); r.decide() {
		name := p.mostDoubtful(r)
		if name == "" {
			break
		}
		// Growing by half keeps the looks few, and each of them costs power.
		first := len(p.sides[oldSide].lines)
		for goal := p.pairs[name] + (p.pairs[name]+3)/4*2; p.pairs[name] < goal && p.now().Before(deadline); {
			if err := p.measurePair(name); err != nil {
				return nil, err
			}
		}
		p.update(r, name, len(p.sides[oldSide].lines)-first)
	}
	r.note("A change in time is estimated from pairs of runs, so it need not agree with the medians of the two sides.")
	return r, nil
}

// look assesses a measure of a paired run once more.
func (m *measure) look(threshold float64) {
	m.paired = m.unit != unitModularity && m.better != 0 && !m.exact && len(m.before) == len(m.after) && m.positive()
	if _, memory := memoryUnits[m.unit]; memory {
		m.paired = false
	}
	m.looks++
	m.assess(threshold)
}

// mostDoubtful returns the benchmark to sample next, or "" if more samples are of
// no use. First come those that look slower, which decide the exit code, and then
// those that could hide the largest loss. Those that may have become faster come last.
func (p *pairedRun) mostDoubtful(r *Report) string {
	open := slices.DeleteFunc(r.with(undecided, unchanged, tooFew), func(m *measure) bool {
		return !m.estimated || m.exact || p.pairs[m.benchmark] >= mostPairs || m.verdict == unchanged && m.loss().Centre >= -r.Threshold
	})
	if slower := slices.DeleteFunc(slices.Clone(open), func(m *measure) bool { return m.loss().Centre <= r.Threshold }); len(slower) > 0 {
		open = slower
	}
	if len(open) == 0 {
		return ""
	}
	return slices.MaxFunc(open, func(m, n *measure) int { return cmp.Compare(m.loss().High, n.loss().High) }).benchmark
}

// update adds the last pairs, which are all of one benchmark, to its measures.
func (p *pairedRun) update(r *Report, name string, pairs int) {
	var fresh [2]samples
	for side, results := range p.sides {
		last := Results{lines: results.lines[len(results.lines)-pairs:]}
		_, byName := last.group(p.nameOf)
		fresh[side] = byName[name]
	}
	for _, m := range r.measures {
		if m.benchmark == name {
			m.before, m.after = slices.Concat(m.before, fresh[oldSide][m.unit]), slices.Concat(m.after, fresh[newSide][m.unit])
			m.look(r.Threshold)
		}
	}
}
