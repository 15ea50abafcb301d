package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"golang.org/x/perf/benchunit"

	"github.com/commbench/commbench/internal/stats"
)

// ErrRegression is wrapped in the error for results that have become worse.
var ErrRegression = errors.New("regression")

// Report is the outcome of a comparison.
type Report struct {
	// Notes tell of benchmarks that only one side has, of units that are not
	// judged, and of differing machines.
	Notes []string

	measures  []*measure
	threshold float64
	tests     int
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) with(v verdict) []*measure {
	return slices.DeleteFunc(slices.Clone(r.measures), func(m *measure) bool { return m.verdict != v })
}

// Err returns nil if the gate is passed. A regression outranks a lack of samples
// elsewhere, since more samples would not undo it.
func (r *Report) Err() error {
	if worse := r.with(regressed); len(worse) > 0 {
		var list []string
		for _, m := range worse {
			list = append(list, fmt.Sprintf("%s: %s %s", m.benchmark, m.unit, m.describeChange()))
		}
		return fmt.Errorf("%w in %s", ErrRegression, strings.Join(list, "; "))
	}
	few, tests := r.with(tooFew), r.tests
	judgedTime := func(m *measure) bool { return m.unit == unitTime && m.verdict != ranOnce }
	if len(few) == 0 && !slices.ContainsFunc(r.measures, judgedTime) {
		few = r.with(ranOnce)
		tests += len(few)
	}
	if len(few) == 0 {
		return nil
	}
	return fmt.Errorf("too few samples: %s has %d and %d, and each side needs %d for any change to be significant (tests: %d, with too few: %d); "+
		"measure again with a higher -count, or more repetitions", few[0].benchmark, len(few[0].before), len(few[0].after), samplesNeeded(tests), tests, len(few))
}

// Write prints a row for each time and for any other measure that is not in
// order, then the notes and, if the gate is passed, a line that says so.
func (r *Report) Write(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "benchmark\tunit\told\tnew\tchange\tp (Holm)\tsamples\tverdict")
	for _, m := range r.measures {
		if m.unit != unitTime && m.verdict == unchanged {
			continue
		}
		p := "-"
		if !math.IsNaN(m.p) {
			p = strconv.FormatFloat(m.p, 'g', 2, 64)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%d+%d\t%s\n", m.benchmark, m.unit,
			m.format(stats.Median(m.before)), m.format(stats.Median(m.after)), m.describeChange(), p, len(m.before), len(m.after), m.verdict)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	lines := slices.Clone(r.Notes)
	if r.Err() == nil {
		lines = append(lines, fmt.Sprintf("Passed at a threshold of %.4g%%. Measures judged: %d.", 100*r.threshold, len(r.measures)-len(r.with(ranOnce))))
	}
	if len(lines) == 0 {
		return nil
	}
	_, err := fmt.Fprintf(w, "\n%s\n", strings.Join(lines, "\n"))
	return err
}

func (m *measure) format(x float64) string {
	if m.unit == unitModularity || m.unit == unitAllocs || math.IsNaN(x) {
		return strconv.FormatFloat(x, 'g', 7, 64)
	}
	return benchunit.Scale(x, benchunit.ClassOf(m.unit))
}

func (m *measure) describeChange() string {
	change := m.change()
	switch {
	case math.IsNaN(change) || slices.ContainsFunc(m.after, math.IsNaN):
		return "undefined"
	case m.unit == unitModularity || math.IsInf(change, 0):
		return fmt.Sprintf("%+.3g", stats.Median(m.after)-stats.Median(m.before))
	}
	return fmt.Sprintf("%+.1f%%", 100*change)
}
