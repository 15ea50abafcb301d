package summary

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/decimal"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

// addQuoted adds the quoted algorithms to the summary's copy of the manifest.
// They have no cells, so only the tables of the spec show them.
func (s *Summary) addQuoted() {
	s.quoted = map[int]*results.Quoted{}
	for i, q := range s.m.Quoted {
		s.quoted[len(s.m.Algorithms)] = &s.m.Quoted[i]
		entry := results.Entry{Name: q.Algorithm, Label: q.Algorithm, Title: q.Algorithm + s.QuoteMark(q.Source)}
		s.m.Algorithms = append(slices.Clip(s.m.Algorithms), results.Algorithm{Entry: entry, Weighted: true})
	}
}

// Quoted returns the values of an algorithm that is quoted, or nil.
func (s *Summary) Quoted(algorithm int) *results.Quoted { return s.quoted[algorithm] }

// QuoteMark returns the mark of a source: †, ‡, ††, ‡‡ and so on.
func (s *Summary) QuoteMark(source string) string {
	var sources []string
	for _, q := range s.m.Quoted {
		sources = prose.AppendNew(sources, q.Source)
	}
	i := max(0, slices.Index(sources, source))
	return strings.Repeat([]string{"†", "‡"}[i%2], 1+i/2)
}

// withQuoted returns the entries of a table, with the quoted algorithms that
// have one of its cells. These follow the baselines, unless the table gives the order.
func (s *Summary) withQuoted(spec results.Table) (datasets, algorithms []int) {
	withRuns, algorithms := s.selected(spec.Selection)
	datasets, all := s.Folder.Select(spec.Selection)
	hasValue := func(d, a int) bool {
		return s.quoted[a] != nil && slices.ContainsFunc(spec.Metrics, func(name string) bool { return s.quoted[a].Find(d, name) != nil })
	}
	quoted := slices.DeleteFunc(all, func(a int) bool { return !slices.ContainsFunc(datasets, func(d int) bool { return hasValue(d, a) }) })
	datasets = slices.DeleteFunc(datasets, func(d int) bool {
		return !slices.Contains(withRuns, d) && !slices.ContainsFunc(quoted, func(a int) bool { return hasValue(d, a) })
	})
	if len(spec.Algorithms) == 0 {
		baselines, others := s.splitBaselines(algorithms)
		return datasets, slices.Concat(baselines, quoted, others)
	}
	position := func(a int) int { return slices.Index(spec.Algorithms, s.m.Algorithms[a].Label) }
	return datasets, slices.SortedStableFunc(slices.Values(append(algorithms, quoted...)), func(a, b int) int { return position(a) - position(b) })
}

// fillQuoted prints a quoted value with the table's digits, or with its own if those are fewer.
func (t *Scores) fillQuoted(c *Cell, m Metric) {
	shorten := func(number string, rounding results.Rounding) string {
		number = decimal.Shift(number, t.power(m))
		return fixed(parse(number), min(decimal.Digits(number), t.digits(m, false)), rounding)
	}
	c.Value = shorten(c.Quoted.Value, t.Spec.Rounding)
	if c.Quoted.Deviation != "" {
		c.Deviation = shorten(c.Quoted.Deviation, results.Round)
	}
}
