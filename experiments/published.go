package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/commbench/commbench/experiments/internal/paper"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/results"
)

// valueColumns are those that a file of published values must have.
var valueColumns = []string{"table", "dataset", "algorithm", "metric", "published"}

// readValues reads a CSV of a paper's values, and adds each row.
func (s *Spec) readValues(at place, keys valuesKeys, columns []string, add func(*paper.File, paper.Row) error) error {
	if err := oneOf("scale", new(keys.Scale), paper.Plain, paper.Percent); err != nil {
		return s.source.errorAt(at.at("scale"), err)
	}
	if keys.Path == "" {
		return s.source.errorAt(at.at("path"), errors.New("path is required: it names the CSV of published values"))
	}
	var data []byte
	in, err := s.files.open(keys.Path)
	if err == nil {
		data, err = io.ReadAll(in)
		err = errors.Join(err, in.Close())
	}
	if err != nil {
		return s.source.errorAt(at.at("path"), err)
	}
	f, err := paper.Read(data, keys.Path, columns, s.stored != nil)
	if err != nil {
		return err
	}
	for _, row := range f.Rows {
		if err := add(f, row); err != nil {
			return fmt.Errorf("%s:%d: %w", keys.Path, row.Line, err)
		}
	}
	return nil
}

// readPublished reads the values to audit, and finds the cells that answer for each.
func (s *Spec) readPublished() error {
	keys, at := s.file.Published, place{section: "published"}
	if keys == nil {
		return nil
	}
	if err := cmp.Or(
		s.source.errorAt(at.at("rounding"), oneOf("rounding", &keys.Rounding, results.Round, results.Truncate, results.UnknownRounding)),
		s.source.errorAt(at.at("summary"), oneOf("summary", &keys.Summary, "single", results.Mean)),
	); err != nil {
		return err
	}
	s.outline.Published = &results.Published{Source: cmp.Or(keys.Source, "the paper"), Rounding: keys.Rounding}
	return s.readValues(at, keys.valuesKeys, valueColumns, s.addPublished)
}

func (s *Spec) addPublished(f *paper.File, row paper.Row) error {
	keys, fields := s.file.Published, row.Fields
	value := results.PublishedValue{Table: fields["table"], Metric: fields["metric"], Value: cmp.Or(fields["published"], nodelist.None), Note: fields["note"]}
	if err := s.measureOrList(value.Metric); err != nil {
		return err
	}
	if metric, err := lookupMetric(value.Metric); err == nil { // It is no list of nodes.
		if value.Value, value.Deviation, err = f.Number(row, metric, keys.Scale); err != nil {
			return err
		}
		if keys.Summary == results.Mean || value.Deviation != "" {
			if value.MeanOf, err = strconv.Atoi(cmp.Or(fields["runs"], strconv.Itoa(keys.Runs))); err != nil || value.MeanOf < 2 {
				return fmt.Errorf("%s is a mean, so runs in [published] must say of how many runs, and be at least 2", fields["published"])
			}
		}
	}
	cells, err := s.cellsFor(fields["dataset"], fields["algorithm"], strings.Fields(fields["params"]))
	for _, value.Cell = range cells {
		s.outline.Published.Values = append(s.outline.Published.Values, value)
	}
	return err
}

// datasetsNamed returns the datasets that a row names.
func (s *Spec) datasetsNamed(name string) ([]int, error) {
	all := s.outline.Datasets
	datasets := matching(name, len(all),
		func(d int) string { return all[d].Label }, func(d int) string { return all[d].ID() }, func(d int) string { return all[d].Name })
	if datasets == nil {
		return nil, suggest.Unknown("dataset", name, s.datasetLabels())
	}
	return datasets, nil
}

// cellsFor returns the cells that a row names. An algorithm answers to its
// published_as or else its label, and to its name if no entry answers otherwise.
func (s *Spec) cellsFor(dataset, algorithm string, params []string) ([]int, error) {
	m := &s.outline
	datasets, err := s.datasetsNamed(dataset)
	if err != nil {
		return nil, err
	}
	algorithms := matching(algorithm, len(m.Algorithms),
		func(a int) string { return cmp.Or(s.algorithms[a].keys.PublishedAs, m.Algorithms[a].Label) },
		func(a int) string { return m.Algorithms[a].Name })
	if algorithms == nil {
		return nil, fmt.Errorf("%w; values that are only to be shown belong in [[quoted]]", suggest.Unknown("algorithm", algorithm, s.algorithmLabels()))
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
