package bench

import (
	"fmt"
	"io"
	"slices"

	"golang.org/x/perf/benchfmt"
)

// The sides of a comparison.
const (
	oldSide = iota
	newSide
)

// pairedRun measures two revisions against each other. The speed of a shared machine
// drifts by more than the changes worth finding, so each sample of one side is
// taken right beside one of the other, and only their ratio counts.
type pairedRun struct {
	// sample measures one benchmark of one side once.
	sample    func(side int, name string) (*benchfmt.Result, error)
	threshold float64
	rounds    int
	progress  io.Writer

	sides [2]*Results
}

// The numbers of fresh pairs after which a suspect may be cleared, and found slower.
const (
	firstConfirmation = 12
	leastConfirmation = 30
)

// findSuspects screens the benchmarks, screens those that look slower for as long
// again, and measures those that still do afresh. Only the fresh pairs are tested:
// the earlier ones were picked for looking bad, and would bias the test.
func (p *pairedRun) findSuspects(names []string) (suspects []string, err error) {
	suspects = names
	for _, stage := range []string{"screening", "screening again"} {
		if err := p.measure(stage, suspects, p.rounds); err != nil {
			return nil, err
		}
		suspects = p.filter(suspects, func(m *measure) bool {
			return m.change() > p.threshold || slices.Min(m.after) > slices.Min(m.before)*(1+p.threshold)
		})
	}
	for _, side := range p.sides {
		side.lines = slices.DeleteFunc(side.lines, func(line *benchfmt.Result) bool { return slices.Contains(suspects, fullName(line)) })
	}
	// Stopping early for those that now look harmless cannot raise a false alarm.
	rounds := max(leastConfirmation, 2*p.rounds)
	if err := p.measure("confirming", suspects, firstConfirmation); err != nil {
		return nil, err
	}
	open := p.filter(suspects, func(m *measure) bool { return m.change() > p.threshold/2 })
	return suspects, p.measure("confirming further", open, rounds-firstConfirmation)
}

func (p *pairedRun) measure(stage string, names []string, rounds int) error {
	if len(names) > 0 {
		fmt.Fprintf(p.progress, "%s: %d pairs of runs for each benchmark (%d)\n", stage, rounds, len(names))
	}
	for round := range rounds {
		for _, name := range names {
			for turn := range p.sides {
				side := (round + turn) % 2 // each goes first as often as the other
				line, err := p.sample(side, name)
				if err != nil {
					return err
				}
				p.sides[side].lines = append(p.sides[side].lines, line)
			}
		}
	}
	return nil
}

// filter returns the benchmarks whose times so far meet a condition.
func (p *pairedRun) filter(names []string, keep func(*measure) bool) []string {
	_, before := p.sides[oldSide].group(fullName)
	_, after := p.sides[newSide].group(fullName)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		m := measure{before: before[name][unitTime], after: after[name][unitTime], paired: true}
		return len(m.before) == 0 || len(m.before) != len(m.after) || !keep(&m)
	})
}

// report judges the times of the suspects pair by pair, and the other measures
// of all benchmarks as [Compare] does.
func (p *pairedRun) report(suspects []string) (*Report, error) {
	r, err := match(p.sides[oldSide], p.sides[newSide], p.threshold)
	if err != nil {
		return nil, err
	}
	for _, m := range r.measures {
		m.paired = m.unit == unitTime && len(m.before) == len(m.after)
		if m.paired && !slices.Contains(suspects, m.benchmark) {
			m.verdict = unchanged
		}
	}
	r.judge()
	r.note("A change in time is the median over pairs of runs, so it need not agree with the medians of the two sides.")
	return r, nil
}
