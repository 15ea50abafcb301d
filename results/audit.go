package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/internal/decimal"
)

// Verdict is the outcome of comparing a published value with the runs.
type Verdict string

// The verdicts.
const (
	// Matched: a deterministic result equals the printed digits, or our mean those of a mean.
	Matched Verdict = "matched"
	// InRange: the printed value lies within what the seeds gave. This is weaker evidence.
	InRange Verdict = "in-range"
	// Consistent: a published mean does not print as ours, but no test tells the two apart.
	Consistent Verdict = "consistent"
	// Differs: no run came that far, or a test tells a published mean from ours.
	Differs Verdict = "differs"
	// Impossible: a bound computed from the data excludes the value.
	Impossible Verdict = "impossible"
	// Unaudited: nothing was measured.
	Unaudited Verdict = "unavailable"
)

// Finding is the audit of one published value.
type Finding struct {
	PublishedValue
	Verdict Verdict
	// Runs were measured, and Hits of them print as the published value.
	Runs, Hits int
	// Mean, Min and Max are over those runs; NaN without runs or for a list of nodes.
	Mean, Min, Max float64
	// Percentile is the percentage of those runs that print below the published
	// value, plus half that of the hits. It is NaN with fewer than two runs, or
	// for a list of nodes.
	Percentile float64
	// Nodes is the most frequent list, if the value is one of [ImpreciseNodes].
	Nodes string
	// Reason explains every verdict but Matched, InRange and Consistent.
	Reason string
	// OfMeans is filled in if the value is a mean.
	OfMeans MeanFinding
}

// Audit compares each published value with the runs. It returns a finding for
// each of Manifest.Published.Values, or nil if the spec has none.
func (f *Folder) Audit() []Finding {
	published := f.Manifest.Published
	if published == nil {
		return nil
	}
	findings := make([]Finding, len(published.Values))
	for i, value := range published.Values {
		nan := math.NaN()
		finding := Finding{PublishedValue: value, Mean: nan, Min: nan, Max: nan, Percentile: nan, OfMeans: MeanFinding{nan, nan, nan, nan, nan}}
		if value.Metric == ImpreciseNodes {
			f.auditNodes(&finding)
		} else {
			f.auditNumber(&finding, published.Rounding)
		}
		cell := f.Manifest.Cells[value.Cell]
		switch {
		case finding.Runs == 0 && finding.Verdict != Impossible:
			finding.Verdict = Unaudited
			finding.Reason = cmp.Or(f.Manifest.Datasets[cell.Dataset].Unavailable, finding.Reason, "no run gave a value")
		case finding.Verdict == InRange && !f.Manifest.Algorithms[cell.Algorithm].Random && cell.Graphs() == 1:
			finding.Verdict = Matched
		}
		findings[i] = finding
	}
	judgeMeans(findings)
	return findings
}

func (f *Folder) auditNumber(finding *Finding, rounding Rounding) {
	printed, err := parsePrinted(finding.Value, rounding)
	if err != nil {
		finding.Reason = "the published value is not a plain number; write it without a comma, and run the spec again"
		return
	}
	values := f.Values(finding.Cell, finding.Metric)
	finding.Runs = len(values)
	if finding.Runs > 0 {
		var sum float64
		below := 0
		for _, x := range values {
			sum += x
			switch printed.side(x) {
			case -1:
				below++
			case 0:
				finding.Hits++
			}
		}
		if finding.Runs > 1 {
			finding.Percentile = 50 * float64(2*below+finding.Hits) / float64(finding.Runs)
		}
		finding.Mean, finding.Min, finding.Max = sum/float64(len(values)), slices.Min(values), slices.Max(values)
		finding.Verdict = InRange
		if printed.side(finding.Max) < 0 {
			finding.Verdict, finding.Reason = Differs, "the published value is higher than any measured"
		} else if printed.side(finding.Min) > 0 {
			finding.Verdict, finding.Reason = Differs, "the published value is lower than any measured"
		}
		if finding.MeanOf > 0 {
			f.auditMean(finding, printed)
		}
	}
	for _, b := range f.Manifest.Cells[finding.Cell].Bounds {
		switch {
		case b.Metric != finding.Metric:
		case b.Max != nil && printed.side(*b.Max) < 0:
			finding.Verdict, finding.Reason = Impossible, fmt.Sprintf("at most %v: %s", math.Ceil(*b.Max*1000)/1000, b.Reason)
		case b.Min != nil && printed.side(*b.Min) > 0:
			finding.Verdict, finding.Reason = Impossible, fmt.Sprintf("at least %v: %s", math.Floor(*b.Min*1000)/1000, b.Reason)
		}
	}
}

// printedNumber is a published value with the digits after its point.
type printedNumber struct {
	value    float64
	digits   int
	rounding Rounding
}

func parsePrinted(s string, rounding Rounding) (printedNumber, error) {
	value, err := strconv.ParseFloat(s, 64)
	return printedNumber{value, decimal.Digits(s), rounding}, err
}

// side returns -1, 0 or 1 as x would print below, as or above the number.
func (p printedNumber) side(x float64) int {
	if p.rounding == UnknownRounding && Truncate.Apply(x, p.digits) == p.value {
		return 0
	}
	return cmp.Compare(p.rounding.Apply(x, p.digits), p.value)
}
