package reports

import (
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// difference is how an entry differs from the reference at one place. Its
// numbers are NaN where they are undefined.
type difference struct {
	// Estimate is the difference, with its interval if it is one of means.
	stats.Estimate
	// p is that of the rank test which goes with a difference of medians.
	p float64
	// reference is the reference's own mean or median.
	reference float64
	// direction is 1 or -1 if the difference is exact or significant, and else 0.
	direction int
	// tooFewRuns says that a random side has too few runs to judge the difference.
	tooFewRuns bool
	outcome    string
}

func undefinedDifference(reference float64) difference {
	nan := math.NaN()
	return difference{Estimate: stats.Estimate{Centre: nan, Low: nan, High: nan}, p: nan, reference: reference}
}

// centre returns the mean or the median, as the table asks.
func (t *scoreTable) centre(s sample) float64 {
	return stats.Summarise(s.Values, t.spec.Summary).Centre
}

func (t *scoreTable) centreName() string {
	return pick(t.spec.Summary == results.Median, "median", "mean")
}

// subtract compares two samples that both have values. Of several graphs it
// takes those on which both have one.
func (t *scoreTable) subtract(s, reference sample) difference {
	d := undefinedDifference(t.centre(reference))
	if s.Pooled() {
		s.Values, reference.Values = stats.Pair(s.Sample, reference.Sample)
	}
	d.Centre = t.centre(s) - t.centre(reference)
	switch {
	case !s.Random && !reference.Random:
		d.Low, d.High = d.Centre, d.Centre
	case t.spec.Summary == results.Median:
		test := stats.Compare(s.Sample, reference.Sample)
		d.p, d.tooFewRuns = test.P, test.Reason != ""
		if test.P < stats.Alpha && float64(test.Direction)*d.Centre > 0 {
			d.direction = test.Direction
		}
	case s.Random && len(s.Values) < 2, reference.Random && len(reference.Values) < 2:
		d.tooFewRuns = true
	case s.Pooled():
		d.Estimate = stats.MeanInterval(stats.Differences(s.Sample, reference.Sample))
	default:
		d.Estimate = stats.DifferenceInterval(s.Values, reference.Values)
	}
	if d.Low > 0 {
		d.direction = 1
	} else if d.High < 0 {
		d.direction = -1
	}
	return d
}

// fillDifferences makes the table show by how much each entry differs from the
// reference, an index into Manifest.Algorithms.
func (t *scoreTable) fillDifferences(reference int) {
	differences := make([]difference, t.size())
	for d, dataset := range t.datasets {
		t.mixed[d] = t.r.mixesWeights(dataset, append(slices.Clone(t.algorithms), reference))
		for m, metric := range t.metrics {
			base := t.r.sample(dataset, reference, metric)
			for a := range t.algorithms {
				p := place{d, a, m}
				differences[t.index(p)] = t.fillDifference(p, reference, base)
			}
		}
	}
	t.explainDifferences(t.m.Algorithms[reference].ShownLabel(), differences)
	t.layOut()

	header := []string{t.centreName(), "versus", "versus_" + t.centreName(), "difference", "ci_low", "ci_high", "outcome"}
	t.addData(header, func(p place, s sample) []string {
		d := differences[t.index(p)]
		return []string{derived(t.centre(s)), t.spec.Versus, derived(d.reference), derived(d.Centre), derived(d.Low), derived(d.High), d.outcome}
	})
}

// fillDifference sets the cell at one place. base is the sample of the reference there.
func (t *scoreTable) fillDifference(p place, reference int, base sample) difference {
	dataset, algorithm, metric := t.datasets[p.d], t.algorithms[p.a], t.metrics[p.m]
	s, cell := &t.samples[t.index(p)], &t.cells[t.index(p)]
	d := undefinedDifference(t.centre(base))
	switch {
	case len(s.Values) == 0:
		*cell = t.summary(*s, metric)
	case algorithm == reference:
		*cell = muted(fixed(d.reference, t.digits(metric, len(s.Values) == 1), t.spec.Rounding))
		cell.Detail = "(its own " + t.centreName() + ")"
	case len(base.Values) == 0:
		*cell = muted(undefinedText)
		s.notes = append(s.notes, "the reference has no value here")
	case t.r.unweighted(dataset, algorithm) != t.r.unweighted(dataset, reference):
		*cell = muted(undefinedText)
		s.notes = append(s.notes, "only one of this entry and the reference uses the edge weights")
	default:
		d = t.subtract(*s, base)
		digits := t.digits(metric, len(s.Values)+len(base.Values) == 2)
		rounding := pick(t.r.firstEdition, results.Round, t.spec.Rounding)
		printed := rounding.Apply(d.Centre, digits)
		if printed != 0 {
			d.outcome = metric.outcome(d.direction)
		}
		*cell = document.Cell{Text: signed(printed, digits), Bold: d.outcome == better, Tone: outcomeTones[d.outcome]}
		if !math.IsNaN(d.p) {
			cell.Detail = "(p " + pEquation(d.p) + ")"
		} else if (s.Random || base.Random) && !d.tooFewRuns {
			cell.Detail = bracket(d.Estimate, digits)
		}
		if len(base.lacking) > 0 {
			s.notes = append(s.notes, "some runs of the reference gave no value and are left out")
		}
	}
	return d
}

func (t *scoreTable) explainDifferences(reference string, differences []difference) {
	if t.spec.Caption == "" {
		t.out.Caption += " against " + reference
	}
	centre, evidence := "Mean", "Welch's 95% confidence interval"
	bold, tooFewRuns := "interval excludes zero", "A single run of a random algorithm is too few for an interval."
	if t.spec.Summary == results.Median {
		centre, evidence = "Median", "the p-value of a two-sided rank test"
		bold, tooFewRuns = fmt.Sprint("p-value is below ", stats.Alpha), sentence("no test is made where "+fewestSamples)
	}
	if slices.ContainsFunc(t.datasets, t.r.pooled) {
		evidence, tooFewRuns = t.pairedEvidence(evidence, tooFewRuns)
	}
	note := centre + " of each entry less that of " + reference
	for i, d := range differences {
		if !math.IsNaN(d.Centre) && t.cells[i].Detail != "" {
			note += fmt.Sprintf(", %s %s over %s, not corrected for the number of comparisons",
				pick(t.spec.Compact, "judged by", "with"), evidence, t.r.spreadOver(t.samples))
			break
		}
	}
	t.out.Notes = append(t.out.Notes, note+".")
	if slices.ContainsFunc(t.cells, func(c document.Cell) bool { return c.Bold }) {
		t.out.Notes = append(t.out.Notes, "Bold marks a gain that is exact or whose "+bold+".")
	}
	if slices.ContainsFunc(differences, func(d difference) bool { return d.tooFewRuns }) {
		t.out.Notes = append(t.out.Notes, tooFewRuns)
	}
	if !t.r.firstEdition {
		t.explainPrinting()
	}
}

// pairedEvidence rewords two parts of the note for a table that has a dataset of
// several graphs.
func (t *scoreTable) pairedEvidence(unpaired, tooFewRuns string) (evidence, tooFewSamples string) {
	evidence, fewest := "the paired 95% confidence interval", 2
	if t.spec.Summary == results.Median {
		evidence, fewest = "the p-value of a two-sided paired rank test", stats.MinOneSample
	}
	tooFewSamples = fmt.Sprintf("Fewer than %d graphs are %s to judge a difference.", fewest, tooFew)
	if slices.ContainsFunc(t.datasets, func(d int) bool { return !t.r.pooled(d) }) {
		return unpaired + " (on several graphs, " + evidence + ")", tooFewRuns + " " + tooFewSamples
	}
	return evidence, tooFewSamples
}

const better, worse = "better", "worse"

var outcomeTones = map[string]document.Tone{better: document.Good, worse: document.Bad}

// outcome names the direction of a difference, or returns "" if it is 0.
func (m metric) outcome(direction int) string {
	if m.sign() == 0 {
		return []string{"lower", "", "higher"}[direction+1]
	}
	return []string{worse, "", better}[direction*m.sign()+1]
}
