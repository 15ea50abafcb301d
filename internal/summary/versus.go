package summary

import (
	"math"

	"github.com/commbench/commbench/internal/decimal"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Difference is how an entry differs from the reference in one cell. Its
// numbers are NaN where they are undefined.
type Difference struct {
	// estimate is the difference, with its interval if it is one of means.
	estimate Estimate
	// p is that of the rank test which goes with a difference of medians.
	p float64
	// reference is the reference's own mean or median.
	reference float64
	// direction is 1 or -1 if the difference is exact or significant, and else 0.
	direction int
	// Outcome names that direction, unless the difference prints as zero.
	Outcome string
	// TooFewRuns says that a random side has too few runs to judge the difference.
	TooFewRuns bool
	// IsReference says that the cell holds the reference's own value.
	IsReference bool
}

// centre returns the mean or the median, as the table asks.
func (t *Scores) centre(x Sample) float64 { return x.Estimate(t.Spec.Summary).Centre }

// CentreName is "mean" or "median".
func (t *Scores) CentreName() string { return pick(t.Spec.Summary == results.Median, "median", "mean") }

// subtract compares two samples that both have values. Of several graphs it
// takes those on which both have one.
func (t *Scores) subtract(d *Difference, x, reference Sample) {
	if x.Pooled() {
		x.Values, reference.Values = stats.Pair(x.Sample, reference.Sample)
	}
	e := &d.estimate
	e.Centre = t.centre(x) - t.centre(reference)
	switch {
	case !x.Random && !reference.Random:
		e.Low, e.High = e.Centre, e.Centre
	case t.Spec.Summary == results.Median:
		test := t.s.counting().Compare(x.Sample, reference.Sample)
		d.p, d.TooFewRuns = test.P, test.Reason != ""
		if test.P < stats.Alpha && float64(test.Direction)*e.Centre > 0 {
			d.direction = test.Direction
		}
	case x.Random && len(x.Values) < 2, reference.Random && len(reference.Values) < 2:
		d.TooFewRuns = true
	case x.Pooled():
		*e = stats.MeanInterval(stats.Differences(x.Sample, reference.Sample))
	default:
		*e = stats.DifferenceInterval(x.Values, reference.Values)
	}
	if e.Low > 0 {
		d.direction = 1
	} else if e.High < 0 {
		d.direction = -1
	}
}

// fillDifferences makes the table show by how much each entry differs from the reference.
func (t *Scores) fillDifferences() {
	for d, dataset := range t.Datasets {
		for m, metric := range t.Metrics {
			base := t.s.Sample(dataset, t.Reference, metric)
			for a := range t.Algorithms {
				t.fillDifference(Position{d, a, m}, base)
			}
		}
	}
	header := []string{t.CentreName(), "versus", "versus_" + t.CentreName(), "difference", "ci_low", "ci_high", "outcome"}
	t.finish(header, func(c *Cell) []string {
		d, e := c.Difference, c.Difference.estimate
		own := t.centre(c.Sample)
		if c.Quoted != nil {
			own = parse(c.Quoted.Value)
		}
		return []string{derived(own), t.Spec.Versus, derived(d.reference), derived(e.Centre), derived(e.Low), derived(e.High), d.Outcome}
	})
}

// fillDifference fills the cell at one position. base is the sample of the reference there.
func (t *Scores) fillDifference(p Position, base Sample) {
	dataset, algorithm, metric := t.Datasets[p.Dataset], t.Algorithms[p.Algorithm], t.Metrics[p.Metric]
	c, nan := t.At(p), math.NaN()
	d := &c.Difference
	*d = Difference{estimate: Estimate{Centre: nan, Low: nan, High: nan}, p: nan, reference: t.centre(base)}
	switch {
	case c.Quoted != nil && len(base.Values) > 0:
		d.estimate.Centre = parse(c.Quoted.Value) - d.reference
		digits := min(decimal.Digits(decimal.Shift(c.Quoted.Value, t.power(metric))), t.digits(metric, false))
		c.Value = signed(t.Spec.Rounding.Apply(t.scaled(d.estimate.Centre, metric), digits), digits)
	case len(c.Values) == 0 && c.Quoted == nil:
		t.fillValue(c, metric)
	case algorithm == t.Reference:
		c.Value, d.IsReference = fixed(t.scaled(d.reference, metric), t.digits(metric, len(c.Values) == 1), t.Spec.Rounding), true
	case len(base.Values) == 0:
		c.Value, c.notes = Undefined, append(c.notes, "the reference has no value here")
	case t.s.Unweighted(dataset, algorithm) != t.s.Unweighted(dataset, t.Reference):
		c.Value, c.notes = Undefined, append(c.notes, "only one of this entry and the reference uses the edge weights")
	default:
		t.subtract(d, c.Sample, base)
		digits := t.digits(metric, len(c.Values)+len(base.Values) == 2)
		printed := pick(t.s.Revision < CarefulClaims, results.Round, t.Spec.Rounding).Apply(t.scaled(d.estimate.Centre, metric), digits)
		if printed != 0 {
			d.Outcome = metric.outcome(d.direction)
		}
		c.Value, c.Best, c.P = signed(printed, digits), d.Outcome == Better, PValue(d.p)
		if c.P == "" && (c.Random || base.Random) && !d.TooFewRuns {
			c.Low, c.High = Rounded(t.scaled(d.estimate.Low, metric), digits), Rounded(t.scaled(d.estimate.High, metric), digits)
		}
		if len(base.Lacking) > 0 {
			c.notes = append(c.notes, "some runs of the reference gave no value and are left out")
		}
	}
}
