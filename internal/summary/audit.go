package summary

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/results"
)

// AllVerdicts are the verdicts on a published value, in the order of a report.
var AllVerdicts = []results.Verdict{results.Matched, results.InRange, results.Differs, results.Impossible, results.Unaudited}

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

// PublishedText prints the published value of a finding.
func PublishedText(f *results.Finding) string {
	if f.Metric == results.ImpreciseNodes {
		return nodelist.PublishedWithCommas(f.Value, f.Nodes)
	}
	return f.Value
}

// MeasuredText gives the range of the runs, printed by the paper's rule with at
// least its digits, so that the verdict can be read off.
func (s *Summary) MeasuredText(f *results.Finding) string {
	switch {
	case f.Runs == 0:
		return Undefined
	case f.Metric == results.ImpreciseNodes:
		return nodelist.WithCommas(f.Nodes)
	}
	_, decimals, _ := strings.Cut(f.Value, ".")
	digits, rounding := len(decimals), s.m.Published.Rounding
	if (digits < 3 || rounding == results.UnknownRounding) && !s.Metric(f.Metric).Count {
		// With one more digit, 0.9946 would show as 0.995 and seem not to round to 0.99.
		digits = max(3, digits+pick(rounding == results.Truncate, 0, 2))
	}
	least, most := fixed(f.Min, digits, rounding), fixed(f.Max, digits, rounding)
	return pick(least == most, least, least+" to "+most)
}

func (s *Summary) findingRecords(findings []results.Finding) [][]string {
	records := [][]string{{
		"table", "dataset", "algorithm", "metric", "published", "verdict",
		"params", "runs", "hits", "mean", "min", "max", "measured_nodes", "reason", "percentile",
	}}
	for _, f := range findings {
		algorithm := s.AlgorithmOf(&f)
		records = append(records, []string{
			f.Table, s.datasetIDs[s.m.Cells[f.Cell].Dataset], algorithm.Label, f.Metric, f.Value, string(f.Verdict),
			s.m.ParamsOf(s.m.Cells[f.Cell]).String(), strconv.Itoa(f.Runs), strconv.Itoa(f.Hits), derived(f.Mean), derived(f.Min), derived(f.Max), f.Nodes, f.Reason,
			derived(f.Percentile),
		})
	}
	return records
}

// Audit is the table of the published values. If they are many, it leaves out
// those that are matched or unavailable, of which there is no more to say.
type Audit struct {
	Table
	Findings                  []results.Finding
	Abridged, WithPercentiles bool
}

func (s *Summary) addAudit(tables *Tables) {
	const mostInFull = 30
	t := &Audit{Abridged: len(s.Findings) > mostInFull}
	careful := s.Revision >= CarefulClaims
	t.Findings = slices.DeleteFunc(s.findingsByAlgorithm(), func(f results.Finding) bool {
		return t.Abridged && (f.Verdict == results.Matched || f.Verdict == results.Unaudited || f.Verdict == results.InRange && !careful)
	})
	if len(t.Findings) == 0 {
		return
	}
	t.WithPercentiles = careful && slices.ContainsFunc(s.Findings, func(f results.Finding) bool { return !math.IsNaN(f.Percentile) })
	form := Form{Stub: 3, Headings: make([][]string, pick(t.WithPercentiles, 9, 8))}
	for _, f := range t.Findings {
		row := plain(s.AlgorithmOf(&f).ShownID(), s.DatasetOf(&f), s.Metric(f.Metric).Title, f.Table, PublishedText(&f), s.MeasuredText(&f),
			joined(strconv.Itoa(f.Hits), strconv.Itoa(f.Runs)), string(f.Verdict), Rounded(f.Percentile, 1))
		form.Rows = append(form.Rows, row[:len(form.Headings)])
	}
	t.Records, t.Forms, tables.Audit = s.findingRecords(t.Findings), []Form{form}, t
	tables.add(&t.Table, "auto-audit")
}

// Verdicts is the table that counts the verdicts on each [[algorithm]] of the spec.
type Verdicts struct {
	Table
	ByEntry [][]results.Finding
}

func (s *Summary) addVerdicts(tables *Tables) {
	t := &Verdicts{ByEntry: GroupFindings(s.findingsByAlgorithm(), func(f *results.Finding) string { return s.AlgorithmOf(f).Label })}
	header := []string{"algorithm", "comparisons"}
	for _, v := range AllVerdicts {
		header = append(header, string(v))
	}
	t.Records = [][]string{header}
	form := Form{Stub: 1, Headings: make([][]string, len(header))}
	for _, findings := range t.ByEntry {
		algorithm, counts := s.AlgorithmOf(&findings[0]), CountVerdicts(findings)
		record := []string{algorithm.Label, strconv.Itoa(len(findings))}
		for _, v := range AllVerdicts {
			record = append(record, strconv.Itoa(counts[v]))
		}
		t.Records = append(t.Records, record)
		form.Rows = append(form.Rows, append(plain(algorithm.ShownLabel()), plain(record[1:]...)...))
	}
	t.Forms, tables.Verdicts = []Form{form}, t
	tables.add(&t.Table, "auto-verdicts")
}
