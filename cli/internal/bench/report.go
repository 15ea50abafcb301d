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

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/stats"
)

// ErrRegression is wrapped in the error for results that have become worse.
var ErrRegression = errors.New("regression")

// Report is the outcome of a comparison.
type Report struct {
	Rules
	// Notes tell of benchmarks that only one side has, of units that are not
	// judged, and of differing machines.
	Notes []string

	measures []*measure
	tests    int
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) with(verdicts ...verdict) []*measure {
	return slices.DeleteFunc(slices.Clone(r.measures), func(m *measure) bool { return !slices.Contains(verdicts, m.verdict) })
}

// Err returns nil if the gate is passed. A regression outranks a lack of samples
// elsewhere, since more samples would not undo it.
func (r *Report) Err() error {
	if worse := r.with(regressed, changed); len(worse) > 0 {
		advice := ""
		if len(r.with(changed)) > 0 {
			advice = "; to accept a changed result, raise the algorithm's revision (" + unitRevision + ")"
		}
		return fmt.Errorf("%w in %s%s", ErrRegression, describe(worse), advice)
	}
	few, tests := r.with(tooFew), r.tests
	judgedTime := func(m *measure) bool { return m.unit == unitTime && m.verdict != ranOnce }
	if len(few) == 0 && !slices.ContainsFunc(r.measures, judgedTime) {
		few = r.with(ranOnce)
		tests += len(few)
	}
	if len(few) > 0 {
		return fmt.Errorf("too few samples: %s has %d and %d, and each side needs %d for any change to be significant (tests: %d, with too few: %d); "+
			"measure again with a higher -count, or more repetitions", few[0].benchmark, len(few[0].before), len(few[0].after), samplesNeeded(tests), tests, len(few))
	}
	open := slices.DeleteFunc(r.with(undecided), func(m *measure) bool { return !r.Strict && m.loss().Centre <= r.Threshold })
	if len(open) == 0 {
		return nil
	}
	advice := "take more samples (a longer --budget, or a higher -count), or count with bench run --instructions"
	if open[0].exact {
		advice = "its samples differ although the unit is exact: make the benchmark repeatable, or raise --threshold"
	}
	return fmt.Errorf("undecided at a threshold of %.4g%%: %s; %s", 100*r.Threshold, describe(open), advice)
}

// describe lists measures with their changes.
func describe(measures []*measure) string {
	var list []string
	for _, m := range measures {
		text := fmt.Sprintf("%s: %s %s", m.benchmark, m.unit, m.describeChange())
		if m.verdict == undecided {
			text += " (" + m.describeInterval() + ")"
		}
		list = append(list, text)
	}
	return strings.Join(list, "; ")
}

// describePass says what was judged, and how large a slowdown the samples leave possible.
func (r *Report) describePass() string {
	text := fmt.Sprintf("Passed at a threshold of %.4g%%. Measures judged: %d.", 100*r.Threshold, len(r.measures)-len(r.with(ranOnce, varies)))
	if open := len(r.with(undecided)); open > 0 {
		text += fmt.Sprintf(" Undecided: %d.", open)
	}
	var widest *measure
	for _, m := range r.measures {
		if m.isSpeed() && m.estimated && (widest == nil || m.loss().High > widest.loss().High) {
			widest = m
		}
	}
	if widest != nil {
		text += fmt.Sprintf(" It could have missed a slowdown of up to %.1f%%, in %s.", 100*max(0, widest.loss().High), widest.benchmark)
	}
	return text
}

var reportHeader = []string{"benchmark", "unit", "old", "new", "change", "p (Holm)", "samples", "verdict", "interval"}

// rows has a row for each speed, and for any other measure that is not in order.
func (r *Report) rows() (rows [][]string) {
	for _, m := range r.measures {
		if !m.isSpeed() && m.verdict == unchanged {
			continue
		}
		p := "-"
		if !math.IsNaN(m.p) {
			p = strconv.FormatFloat(m.p, 'g', 2, 64)
		}
		rows = append(rows, []string{m.benchmark, m.unit, m.format(stats.Median(m.before)), m.format(stats.Median(m.after)),
			m.describeChange(), p, fmt.Sprintf("%d+%d", len(m.before), len(m.after)), string(m.verdict), m.describeInterval()})
	}
	return rows
}

// Write prints the table of verdicts, then the notes and, if the gate is passed,
// a line that says so.
func (r *Report) Write(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{reportHeader}, r.rows()...) {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	lines := slices.Clone(r.Notes)
	if r.Err() == nil {
		lines = append(lines, r.describePass())
	}
	if len(lines) == 0 {
		return nil
	}
	_, err := fmt.Fprintf(w, "\n%s\n", strings.Join(lines, "\n"))
	return err
}

// page returns the verdict and its tables for a pull request. The table of the
// functions that changed may be nil.
func (r *Report) page(against string, functions *document.Table) *document.Document {
	page := &document.Document{Title: "Benchmarks against " + against}
	switch err := r.Err(); {
	case err == nil:
		page.Add(document.Paragraph{Text: r.describePass()})
	case errors.Is(err, ErrRegression):
		page.Add(document.Paragraph{Lead: "Failed:", Text: err.Error() + "."})
	default:
		page.Add(document.Paragraph{Lead: "No verdict:", Text: err.Error() + "."})
	}
	if functions != nil {
		page.Add(functions)
	}
	verdicts := document.NewTable("The verdict on each benchmark", reportHeader, r.rows())
	verdicts.Notes = r.Notes
	page.Add(verdicts)
	return page
}

func (m *measure) format(x float64) string {
	switch {
	case isResult(m.unit):
		return strconv.FormatFloat(x, 'f', -1, 64)
	case m.unit == unitModularity || m.unit == unitNMI || m.unit == unitAllocs || math.IsNaN(x):
		return strconv.FormatFloat(x, 'g', 7, 64)
	}
	return benchunit.Scale(x, benchunit.ClassOf(m.unit))
}

func (m *measure) describeInterval() string {
	if !m.estimated || math.IsInf(m.estimate.Low, 0) || math.IsInf(m.estimate.High, 0) {
		return "-"
	}
	return percent(m.estimate.Low) + " to " + percent(m.estimate.High)
}

func percent(fraction float64) string { return fmt.Sprintf("%+.1f%%", 100*fraction) }

func (m *measure) describeChange() string {
	change := m.change()
	switch {
	case math.IsNaN(change) || slices.ContainsFunc(m.after, math.IsNaN):
		return "undefined"
	case m.unit == unitChecksum:
		return "differs"
	case m.unit == unitModularity || m.better == 0 || math.IsInf(change, 0):
		return fmt.Sprintf("%+.3g", stats.Median(m.after)-stats.Median(m.before))
	}
	return percent(change)
}
