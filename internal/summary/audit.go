package summary

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/decimal"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/results"
)

// AllVerdicts are the verdicts on a published value, in the order of a report.
var AllVerdicts = []results.Verdict{results.Matched, results.Consistent, results.InRange, results.Differs, results.Impossible, results.Unaudited}

// CountVerdicts counts findings by their verdict.
func CountVerdicts(findings []results.Finding) Counts[results.Verdict] {
	counts := Counts[results.Verdict]{}
	for i := range findings {
		counts[findings[i].Verdict]++
	}
	return counts
}

// DatasetOf returns the name that a reader sees for the dataset of a finding.
func (s *Summary) DatasetOf(f *results.Finding) string {
	return s.DatasetName(s.m.Cells[f.Cell].Dataset)
}

// AlgorithmOf returns the algorithm of a finding.
func (s *Summary) AlgorithmOf(f *results.Finding) *results.Algorithm {
	return &s.m.Algorithms[s.m.Cells[f.Cell].Algorithm]
}

// GroupFindings groups findings by a key, in the order of its first appearance.
func GroupFindings[K comparable](findings []results.Finding, key func(*results.Finding) K) (groups [][]results.Finding) {
	index := map[K]int{}
	for i := range findings {
		k := key(&findings[i])
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], findings[i])
	}
	return groups
}

// findingsByAlgorithm returns the findings in the order of the algorithms.
func (s *Summary) findingsByAlgorithm() []results.Finding {
	return slices.SortedStableFunc(slices.Values(s.Findings), func(a, b results.Finding) int {
		return s.m.Cells[a.Cell].Algorithm - s.m.Cells[b.Cell].Algorithm
	})
}

// HasMeans reports whether some of the published values are means.
func (s *Summary) HasMeans() bool {
	return slices.ContainsFunc(s.Findings, func(f results.Finding) bool { return f.MeanOf > 0 })
}

// PublishedText prints the published value of a finding, with its deviation.
func PublishedText(f *results.Finding) string { return publishedText(f, 0) }

func publishedText(f *results.Finding, power int) string {
	if f.Metric == results.ImpreciseNodes {
		return nodelist.PublishedWithCommas(f.Value, f.Nodes)
	}
	return strings.TrimSuffix(decimal.Shift(f.Value, power)+" ± "+decimal.Shift(f.Deviation, power), " ± ")
}

// DifferenceText prints our mean less a published one, with its interval. It is
// empty for any other finding.
func DifferenceText(f *results.Finding) (difference, interval string) {
	m, digits := f.OfMeans, decimal.Digits(f.Value)
	digits += pick(digits < 4, 1, 0)
	if !math.IsNaN(m.Difference) {
		difference = signed(m.Difference, digits)
	}
	if m.Low < m.High {
		interval = "[" + Rounded(m.Low, digits) + ", " + Rounded(m.High, digits) + "]"
	}
	return difference, interval
}

// HitsText prints how many of the runs give a published value. For a mean it only counts the runs.
func HitsText(f *results.Finding) string {
	return pick(f.MeanOf > 0, "", strconv.Itoa(f.Hits)+"/") + strconv.Itoa(f.Runs)
}

// MeasuredText gives the range of the runs, or their mean and deviation, printed by
// the paper's rule with at least its digits, so that the verdict can be read off.
func (s *Summary) MeasuredText(f *results.Finding) string {
	switch {
	case f.Runs == 0:
		return Undefined
	case f.Metric == results.ImpreciseNodes:
		return nodelist.WithCommas(f.Nodes)
	}
	digits, rounding := decimal.Digits(f.Value), s.m.Published.Rounding
	if (digits < 3 || rounding == results.UnknownRounding) && (!s.Metric(f.Metric).Count || f.MeanOf > 0) {
		// With one more digit, 0.9946 would show as 0.995 and seem not to round to 0.99.
		digits = max(3, digits+pick(rounding == results.Truncate, 0, 2))
	}
	if f.MeanOf > 0 {
		return strings.TrimSuffix(fixed(f.Mean, digits, rounding)+" ± "+Rounded(f.OfMeans.Deviation, digits), " ± "+Undefined)
	}
	least, most := fixed(f.Min, digits, rounding), fixed(f.Max, digits, rounding)
	return pick(least == most, least, least+" to "+most)
}

func (s *Summary) findingRecords(findings []results.Finding) [][]string {
	records := [][]string{{
		"table", "dataset", "algorithm", "metric", "published", "verdict",
		"params", "runs", "hits", "mean", "min", "max", "measured_nodes", "reason", "percentile",
		"published_sd", "published_runs", "sd", "difference", "ci_low", "ci_high", "p_holm",
	}}
	for _, f := range findings {
		algorithm, m := s.AlgorithmOf(&f), f.OfMeans
		records = append(records, []string{
			f.Table, s.datasetIDs[s.m.Cells[f.Cell].Dataset], algorithm.Label, f.Metric, f.Value, string(f.Verdict),
			s.m.ParamsOf(s.m.Cells[f.Cell]).String(), strconv.Itoa(f.Runs), strconv.Itoa(f.Hits), derived(f.Mean), derived(f.Min), derived(f.Max), f.Nodes, f.Reason,
			derived(f.Percentile), f.Deviation, pick(f.MeanOf > 0, strconv.Itoa(f.MeanOf), ""),
			derived(m.Deviation), derived(m.Difference), derived(m.Low), derived(m.High), derived(m.P),
		})
	}
	return s.withoutColumnsOfMeans(records, 7)
}

// withoutColumnsOfMeans drops so many last columns, unless some value is a mean.
func (s *Summary) withoutColumnsOfMeans(records [][]string, columns int) [][]string {
	if !s.HasMeans() {
		for i, record := range records {
			records[i] = record[:len(record)-columns]
		}
	}
	return records
}

// Audit is the table of the published values. If they are many, it leaves out
// those that are matched or unavailable, of which there is no more to say.
type Audit struct {
	Table
	Findings                             []results.Finding
	Abridged, WithPercentiles, WithMeans bool
}

func (s *Summary) addAudit(tables *Tables) {
	const mostInFull = 30
	t := &Audit{Abridged: len(s.Findings) > mostInFull, WithMeans: s.HasMeans()}
	careful := s.Revision >= CarefulClaims
	t.Findings = slices.DeleteFunc(s.findingsByAlgorithm(), func(f results.Finding) bool {
		return t.Abridged && (f.Verdict == results.Matched || f.Verdict == results.Unaudited || f.Verdict == results.InRange && !careful)
	})
	if len(t.Findings) == 0 {
		return
	}
	t.WithPercentiles = careful && slices.ContainsFunc(s.Findings, func(f results.Finding) bool { return !math.IsNaN(f.Percentile) })
	form := Form{Stub: 3, Headings: make([][]string, 8+pick(t.WithPercentiles, 1, 0)+pick(t.WithMeans, 1, 0))}
	for _, f := range t.Findings {
		row := plain(s.AlgorithmOf(&f).ShownID(), s.DatasetOf(&f), s.Metric(f.Metric).Title, f.Table, PublishedText(&f), s.MeasuredText(&f),
			HitsText(&f), string(f.Verdict), Rounded(f.Percentile, 1))
		row[4].Name, row[5].Name = nodesIn(f.Metric, row[4].Text), nodesIn(f.Metric, row[5].Text)
		if t.WithMeans {
			row = slices.Insert(row, 6, Printed{Text: joined(DifferenceText(&f))})
		}
		form.Rows = append(form.Rows, row[:len(form.Headings)])
	}
	t.Records, t.Forms, tables.Audit = s.findingRecords(t.Findings), []Form{form}, t
	tables.add(&t.Table, "auto-audit")
}

// Verdicts is the table that counts the verdicts on each [[algorithm]] of the spec.
type Verdicts struct {
	Table
	ByEntry [][]results.Finding
	// Columns are the verdicts that are counted.
	Columns []results.Verdict
}

func (s *Summary) addVerdicts(tables *Tables) {
	t := &Verdicts{ByEntry: GroupFindings(s.findingsByAlgorithm(), func(f *results.Finding) string { return s.AlgorithmOf(f).Label })}
	t.Columns = slices.DeleteFunc(slices.Clone(AllVerdicts), func(v results.Verdict) bool { return v == results.Consistent })
	if s.HasMeans() {
		t.Columns = append(t.Columns, results.Consistent)
	}
	header, form := []string{"algorithm", "comparisons"}, Form{Stub: 1, Headings: make([][]string, 2)}
	for _, v := range t.Columns {
		header, form.Headings = append(header, string(v)), append(form.Headings, []string{string(v)})
	}
	t.Records = [][]string{header}
	for _, findings := range t.ByEntry {
		algorithm, counts := s.AlgorithmOf(&findings[0]), CountVerdicts(findings)
		record := []string{algorithm.Label, strconv.Itoa(len(findings))}
		for _, v := range t.Columns {
			record = append(record, strconv.Itoa(counts[v]))
		}
		t.Records = append(t.Records, record)
		form.Rows = append(form.Rows, append(plain(algorithm.ShownLabel()), plain(record[1:]...)...))
	}
	t.Forms, tables.Verdicts = []Form{form}, t
	tables.add(&t.Table, "auto-verdicts")
}
