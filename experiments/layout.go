package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/commbench/commbench/experiments/internal/paper"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/results"
)

const (
	defaultDigits = 3
	mostDigits    = 12
	// reservedPrefix begins the names of the tables that every report has.
	reservedPrefix = "auto-"
)

func (s *Spec) checkMetrics() error {
	if len(s.file.Metrics) == 0 {
		s.file.Metrics = []string{"modularity", "communities"}
		if slices.ContainsFunc(s.datasets, func(d datasetPoint) bool { return d.recipe.Source.ExpectsTruth() }) {
			s.file.Metrics = append(s.file.Metrics, "nmi", "ami")
		}
		s.file.Metrics = s.defaultsOfStored(s.file.Metrics)
	}
	for _, name := range s.file.Metrics {
		if err := s.measure(name); err != nil {
			return s.source.errorAt(place{key: "metrics", within: name}, err)
		}
	}
	return nil
}

// measure adds a metric to those that every run is scored by.
func (s *Spec) measure(name string) error {
	if slices.ContainsFunc(s.outline.Metrics, func(m results.Metric) bool { return m.Name == name }) {
		return nil
	}
	m, err := lookupMetric(name)
	if err == nil {
		s.outline.Metrics = append(s.outline.Metrics, m)
	}
	return err
}

// measureOrList is measure for the places that can also show a list of nodes.
func (s *Spec) measureOrList(name string) error {
	if name == results.ImpreciseNodes {
		return nil
	}
	return s.measure(name)
}

func checkSummary(summary *results.Summary) error {
	return oneOf("summary", summary, results.Mean, results.Median, results.Interval)
}

func (s *Spec) checkStatistics() error {
	statistics, at := s.file.Statistics, place{section: "statistics"}
	if err := checkSummary(&statistics.Summary); err != nil {
		return s.source.errorAt(at.at("summary"), err)
	}
	if statistics.Metrics == nil {
		statistics.Metrics = []string{}
		if i := slices.IndexFunc(s.outline.Metrics, func(m results.Metric) bool { return m.Better != "" }); i >= 0 {
			statistics.Metrics = append(statistics.Metrics, s.outline.Metrics[i].Name)
		}
	}
	for _, name := range statistics.Metrics {
		if err := s.measure(name); err != nil {
			return s.source.errorAt(at.at("metrics").word(name), err)
		}
	}
	s.outline.Statistics = statistics
	return s.checkSelection(at, statistics.Selection)
}

func (s *Spec) checkTables() error {
	tables := s.file.Tables
	if len(tables) == 0 {
		for _, m := range s.outline.Metrics {
			tables = append(tables, tableKeys{Table: results.Table{Name: m.Name, Metrics: []string{m.Name}}})
		}
	}
	names := fileNames{}
	for i, keys := range tables {
		table, at := keys.Table, place{section: "table", index: i}
		table.Digits, table.NotesInReport = defaultDigits, keys.Notes != nil && !*keys.Notes
		if table.Metrics == nil {
			table.Metrics = s.file.Metrics
		}
		for _, name := range table.Metrics {
			if m, err := lookupMetric(name); err == nil && keys.Percent && paper.IsShare(m) {
				table.InPercent, table.Digits = append(table.InPercent, name), defaultDigits-2
			}
		}
		if keys.Digits != nil {
			table.Digits = *keys.Digits
		}
		table.Summary = cmp.Or(table.Summary, s.outline.Statistics.Summary)
		if err := cmp.Or(
			s.source.errorAt(at.at("name"), names.claim(&table.Name, &table.Caption)),
			s.source.errorAt(at.at("summary"), checkSummary(&table.Summary)),
			s.source.errorAt(at.at("rounding"), oneOf("rounding", &table.Rounding, results.Round, results.Truncate)),
			s.source.errorAt(at.at("width"), checkWidth(table.Width)),
			s.source.errorAt(at.at("headings"), checkHeadings(table)),
			s.checkSelection(at, s.withoutQuoted(table.Selection)),
			s.checkTable(at, table),
		); err != nil {
			return err
		}
		s.outline.Tables = append(s.outline.Tables, table)
	}
	return nil
}

// checkWidth takes a copy, so that a width which is not given stays empty.
func checkWidth(width string) error {
	return oneOf("width", &width, "column", "page", "two-columns")
}

func checkHeadings(table results.Table) error {
	switch {
	case len(table.Headings) == 0:
		return nil
	case len(table.Metrics) == 1:
		return errors.New("a table of one metric has no heading for it; name the metric in the caption")
	case len(table.Headings) != len(table.Metrics):
		return fmt.Errorf("give one heading for each metric of the table: %s", strings.Join(table.Metrics, ", "))
	}
	for i, heading := range table.Headings {
		if strings.TrimSpace(heading) == "" || slices.Contains(table.Headings[:i], heading) {
			return fmt.Errorf("%s needs a heading of its own", table.Metrics[i])
		}
	}
	return nil
}

func (s *Spec) checkTable(at place, table results.Table) error {
	for _, name := range table.Metrics {
		if err := s.measureOrList(name); err != nil {
			return s.source.errorAt(at.at("metrics").word(name), err)
		}
	}
	var printed []string
	if s.outline.Published != nil {
		for _, value := range s.outline.Published.Values {
			printed = append(printed, value.Table)
		}
	}
	versus := slices.IndexFunc(s.outline.Algorithms, func(a results.Algorithm) bool { return a.Label == table.Versus && a.Judges == "" })
	key, err := "rows", oneOf("rows", &table.Rows, "algorithms", "datasets", "dataset-metric")
	switch {
	case len(table.Metrics) == 0:
		key, err = "metrics", errors.New("a table needs at least one metric")
	case table.Digits < 0 || table.Digits > mostDigits:
		key, err = "digits", fmt.Errorf("digits must be from 0 to %d", mostDigits)
	case table.Published != "" && !slices.Contains(printed, table.Published):
		key, err = "published", suggest.Unknown("published table", table.Published, slices.Compact(slices.Sorted(slices.Values(printed))))
	case table.Versus != "" && table.Second:
		key, err = "second", errors.New("a table with versus marks gains, not the best values")
	case table.Versus != "" && versus < 0:
		key, err = "versus", suggest.Unknown("algorithm", table.Versus, s.algorithmLabels())
	case table.Versus != "" && len(s.outline.Algorithms[versus].Swept) > 0 && s.outline.Algorithms[versus].Select == nil:
		key, err = "versus", fmt.Errorf("%s is a sweep; compare with an entry that has one setting, or select", table.Versus)
	}
	return s.source.errorAt(at.at(key), err)
}

// fileNames gives tables, or figures, distinct names that are safe for files
// on every system and in LaTeX's \input.
type fileNames map[string]bool

// claim makes name safe. If that changes it, the given name stands in for a
// missing caption.
func (taken fileNames) claim(name, caption *string) error {
	const longest = 80
	given := *name
	if given == "" {
		return errors.New("name is required: it names the output files")
	}
	safe := strings.Join(strings.FieldsFunc(given, func(r rune) bool {
		return r > unicode.MaxASCII || (!unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '-')
	}), "-")
	safe = safe[:min(len(safe), longest)]
	if safe != given {
		*caption = cmp.Or(*caption, given)
		if safe == "" || taken[strings.ToLower(safe)] {
			safe = strings.TrimPrefix(safe+"-"+digest(given)[:6], "-")
		}
	}
	key := strings.ToLower(safe)
	if strings.HasPrefix(key, reservedPrefix) {
		return fmt.Errorf("names that begin with %q are kept for the report's own tables", reservedPrefix)
	}
	if taken[key] {
		return fmt.Errorf("the name %q is used twice", given)
	}
	taken[key], *name = true, safe
	return nil
}
