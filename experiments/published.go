package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
	"github.com/commbench/commbench/results"
)

var (
	requiredColumns = []string{"table", "dataset", "algorithm", "metric", "published"}
	optionalColumns = []string{"params", "note"}
	printedNumber   = regexp.MustCompile(`^[-+]?(\d+|\d*\.\d+)$`)
	// twoWayComma matches a number whose comma may part decimals or thousands.
	twoWayComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	// anyComma matches a number with one comma, and cutNumber one that would
	// hardly be a number followed by a note.
	anyComma  = regexp.MustCompile(`^[-+]?\d*,\d+$`)
	cutNumber = regexp.MustCompile(`^[-+]?(0,\d+|\d{1,3},\d{3})$`)
)

// readPublished reads the CSV of a paper's values, and finds the cells that
// answer for each.
func (s *Spec) readPublished() error {
	keys, at := s.file.Published, place{section: "published"}
	if keys == nil {
		return nil
	}
	if err := oneOf("rounding", &keys.Rounding, results.Round, results.Truncate, results.UnknownRounding); err != nil {
		return s.source.errorAt(at.at("rounding"), err)
	}
	rows, lines, err := s.readTable(keys.Path)
	if err != nil {
		return s.source.errorAt(at.at("path"), err)
	}
	if err := checkColumns(rows[0]); err != nil {
		return fmt.Errorf("%s:%d: %w", keys.Path, lines[0], err)
	}
	s.outline.Published = &results.Published{Source: cmp.Or(keys.Source, "the paper"), Rounding: keys.Rounding}
	decimalComma := hasDecimalCommas(rows)
	for i := 1; i < len(rows); i++ {
		row, err := s.publishedRow(rows[0], rows[i])
		if err == nil {
			err = s.addPublished(row, decimalComma)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", keys.Path, lines[i], err)
		}
	}
	return nil
}

func (s *Spec) readTable(path string) (rows [][]string, lines []int, err error) {
	if path == "" {
		return nil, nil, errors.New("path is required: it names the CSV of published values")
	}
	f, err := s.files.open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(f)
	if err != nil {
		return nil, nil, err
	}
	if rows, lines, err = textio.ReadTable(data, path); err == nil && len(rows) < 2 {
		err = fmt.Errorf("%s has no values; it needs the header %s and a row for each", path, strings.Join(requiredColumns, ","))
	}
	return rows, lines, err
}

// checkColumns checks the header, and puts it in lower case.
func checkColumns(header []string) error {
	valid := slices.Concat(requiredColumns, optionalColumns)
	for i, name := range header {
		header[i] = strings.ToLower(name)
		if name != "" && !slices.Contains(valid, header[i]) {
			return suggest.Unknown("column", name, valid)
		}
	}
	for _, name := range requiredColumns {
		if !slices.Contains(header, name) {
			return fmt.Errorf("the header lacks the column %q", name)
		}
	}
	return nil
}

// publishedRow returns the fields of a row by the names of their columns. It
// refuses a row in which a comma without quotes seems to have cut a field in two.
func (s *Spec) publishedRow(header, fields []string) (map[string]string, error) {
	row := map[string]string{}
	for i, value := range fields {
		if i < len(header) {
			row[header[i]] = value
		} else if value != "" {
			return nil, errors.New("the row has more fields than the header; quote a field that has a comma")
		}
	}
	next := slices.Index(header, "published") + 1
	if next >= min(len(header), len(fields)) || header[next] != "note" && header[next] != "" {
		return row, nil
	}
	whole := row["published"] + "," + fields[next]
	if !cutNumber.MatchString(whole) {
		return row, nil
	}
	if s.stored == nil {
		return nil, fmt.Errorf("%s is read as two fields; write the number without a comma, or begin the note with a word", whole)
	}
	row["published"] = whole
	return row, nil
}

// hasDecimalCommas reports whether the published numbers show that their commas are decimal:
// one of them can be nothing else, and no number has a point.
func hasDecimalCommas(rows [][]string) bool {
	column, metric := slices.Index(rows[0], "published"), slices.Index(rows[0], "metric")
	found := false
	for _, row := range rows[1:] {
		if max(column, metric) >= len(row) || strings.EqualFold(row[metric], results.ImpreciseNodes) {
			continue
		}
		value := plainMinus(row[column])
		if strings.Contains(value, ".") {
			return false
		}
		found = found || anyComma.MatchString(value) && !twoWayComma.MatchString(value)
	}
	return found
}

func plainMinus(number string) string { return strings.ReplaceAll(number, "\u2212", "-") }

// publishedNumber returns a number as it is printed, but with a decimal point.
func (s *Spec) publishedNumber(written, metric string, decimalComma bool) (string, error) {
	value := plainMinus(written)
	withPoint := strings.ReplaceAll(value, ",", ".")
	if !printedNumber.MatchString(withPoint) {
		return "", fmt.Errorf("the published value %q is not a plain number such as 0.42", written)
	}
	isCount := slices.ContainsFunc(s.outline.Metrics, func(m results.Metric) bool { return m.Name == metric && m.Count })
	if !twoWayComma.MatchString(value) || decimalComma && !isCount {
		return withPoint, nil
	}
	if s.stored != nil {
		// The folder's runs can still be checked, while its reading of this value is not confirmed.
		return written, nil
	}
	return "", fmt.Errorf("the published value %q can be read in two ways; write %s or %s", written, strings.ReplaceAll(value, ",", ""), withPoint)
}

func (s *Spec) addPublished(row map[string]string, decimalComma bool) error {
	metric, value := strings.ToLower(row["metric"]), row["published"]
	err := s.measureOrList(metric)
	if err != nil {
		return err
	}
	if metric == results.ImpreciseNodes {
		value = cmp.Or(value, nodelist.None)
	} else if value, err = s.publishedNumber(value, metric, decimalComma); err != nil {
		return err
	}
	cells, err := s.cellsFor(row["dataset"], row["algorithm"], strings.Fields(row["params"]))
	for _, cell := range cells {
		s.outline.Published.Values = append(s.outline.Published.Values,
			results.PublishedValue{Table: row["table"], Cell: cell, Metric: metric, Value: value, Note: row["note"]})
	}
	return err
}

// cellsFor returns the cells that a row names. An algorithm answers to its
// published_as or else its label, and to its name if no entry answers otherwise.
func (s *Spec) cellsFor(dataset, algorithm string, params []string) ([]int, error) {
	m := &s.outline
	datasets := matching(dataset, len(m.Datasets),
		func(d int) string { return m.Datasets[d].Label },
		func(d int) string { return m.Datasets[d].ID() },
		func(d int) string { return m.Datasets[d].Name })
	if datasets == nil {
		return nil, suggest.Unknown("dataset", dataset, s.datasetLabels())
	}
	algorithms := matching(algorithm, len(m.Algorithms),
		func(a int) string { return cmp.Or(s.algorithms[a].keys.PublishedAs, m.Algorithms[a].Label) },
		func(a int) string { return m.Algorithms[a].Name })
	if algorithms == nil {
		return nil, suggest.Unknown("algorithm", algorithm, s.algorithmLabels())
	}
	var cells []int
	for _, d := range datasets {
		for _, a := range algorithms {
			if cell, ok := m.CellOf(d, a); ok && m.Algorithms[a].Judges == "" && s.hasParams(cell, params) {
				cells = append(cells, cell)
			}
		}
	}
	if cells == nil {
		return nil, fmt.Errorf("the spec does not run %s on %s", strings.Join(append([]string{algorithm}, params...), " "), dataset)
	}
	return cells, nil
}

// matching returns the indices that have the name under the first naming under which any has.
func matching(name string, n int, namings ...func(int) string) []int {
	var found []int
	for _, nameOf := range namings {
		for i := range n {
			if strings.EqualFold(nameOf(i), name) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// hasParams reports whether a cell runs with each of the settings, written key=value.
func (s *Spec) hasParams(cell int, settings []string) bool {
	c := s.outline.Cells[cell]
	algorithm, dataset := s.outline.Algorithms[c.Algorithm], s.outline.Datasets[c.Dataset]
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		if spelt, err := canonical(s.algorithms[c.Algorithm].method.Params, name, sweep{value}); err == nil {
			value = spelt[0]
		}
		if cmp.Or(s.outline.ParamsOf(c)[name], algorithm.Defaults[name], dataset.Params[name], dataset.Defaults[name]) != value || value == "" {
			return false
		}
	}
	return true
}
