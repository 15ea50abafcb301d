package results

import (
	"math"
	"strconv"

	"github.com/commbench/commbench/internal/stats"
)

// MeanFinding is the part of a [Finding] that only a published mean has. Its
// numbers are NaN where they are undefined.
type MeanFinding struct {
	// Deviation is that of our runs, or of the means on our graphs.
	Deviation float64
	// Difference is our mean less the published one, from Low to High at 95%.
	Difference, Low, High float64
	// P is that of Welch's test, after Holm's correction within the row.
	P float64
}

// auditMean compares a published mean with ours. Its verdict, unless it is
// Matched, holds until [judgeMeans] has seen the whole row.
func (f *Folder) auditMean(finding *Finding, printed printedNumber) {
	cell := &f.Manifest.Cells[finding.Cell]
	values := f.Observations(finding.Cell, finding.Metric)
	ours := stats.Moments{Size: len(values)}
	ours.Mean, ours.Deviation = stats.MeanDeviation(values)
	theirs := stats.Moments{Mean: printed.value, Deviation: math.NaN(), Size: finding.MeanOf}
	if deviation, err := strconv.ParseFloat(finding.Deviation, 64); err == nil {
		theirs.Deviation = deviation
	}
	m := &finding.OfMeans
	finding.Mean, finding.Percentile, m.Difference = ours.Mean, math.NaN(), ours.Mean-theirs.Mean
	finding.Verdict, finding.Reason = Consistent, ""
	if len(values) > 1 {
		m.Deviation = ours.Deviation
	}
	if len(values) > 1 || !f.Manifest.Algorithms[cell.Algorithm].Random && cell.Graphs() == 1 {
		interval, _ := stats.Welch(ours, theirs)
		theirs.Mean = printed.nearestTo(ours.Mean)
		m.Low, m.High = interval.Low, interval.High
		_, m.P = stats.Welch(ours, theirs)
	} else {
		finding.Verdict, finding.Reason = Unaudited, "one run is too few to compare with a mean; raise repetitions"
	}
	if printed.side(ours.Mean) == 0 {
		finding.Verdict, finding.Reason = Matched, ""
	}
}

// nearestTo returns the number nearest to x among those that print as p.
func (p printedNumber) nearestTo(x float64) float64 {
	if p.side(x) == 0 {
		return x
	}
	unit := math.Pow10(-p.digits)
	step := math.Copysign(unit, x-p.value)
	// Truncation reaches a whole unit away from zero, and not at all towards it.
	switch outward := step*p.value >= 0; {
	case outward && (p.rounding == Truncate || p.rounding == UnknownRounding):
		return p.value + step
	case p.rounding == Truncate:
		return p.value
	}
	return p.value + step/2
}

// judgeMeans applies Holm's correction to the means of each row.
func judgeMeans(findings []Finding) {
	rows := map[int][]*Finding{}
	for i := range findings {
		rows[findings[i].Cell] = append(rows[findings[i].Cell], &findings[i])
	}
	for _, row := range rows {
		p := make([]float64, len(row))
		for i, finding := range row {
			p[i] = finding.OfMeans.P
		}
		for i, adjusted := range stats.Holm(p) {
			finding := row[i]
			finding.OfMeans.P = adjusted
			if finding.Verdict != Consistent || adjusted >= stats.Alpha {
				continue
			}
			finding.Verdict, finding.Reason = Differs, "the published mean is lower than ours"
			if finding.OfMeans.Difference < 0 {
				finding.Reason = "the published mean is higher than ours"
			}
		}
	}
}

// auditRowOfMeans judges a row by the verdicts on its values.
func auditRowOfMeans(findings []Finding) RowFinding {
	row := RowFinding{Cell: findings[0].Cell, Values: len(findings), MeansVerdict: Matched}
	has := map[Verdict]bool{}
	for _, finding := range findings {
		has[finding.Verdict], row.Runs = true, max(row.Runs, finding.Runs)
	}
	switch {
	case has[Differs] || has[Impossible]:
		row.MeansVerdict = Differs
	case has[Unaudited]:
		row.MeansVerdict, row.Runs = Unaudited, 0
	case has[Consistent] || has[InRange]:
		row.MeansVerdict = Consistent
	}
	return row
}
