package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/commbench/commbench/experiments/internal/paper"
	"github.com/commbench/commbench/results"
)

// readQuoted reads the values that tables only show.
func (s *Spec) readQuoted() error {
	for i, keys := range s.file.Quoted {
		source := cmp.Or(keys.Source, filepath.Base(keys.Path))
		err := s.readValues(place{section: "quoted", index: i}, keys, valueColumns[1:], func(f *paper.File, row paper.Row) error {
			return s.addQuoted(f, row, source, keys.Scale)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Spec) addQuoted(f *paper.File, row paper.Row, source string, scale paper.Scale) error {
	name := row.Fields["algorithm"]
	metric, errMetric := lookupMetric(row.Fields["metric"])
	datasets, errDataset := s.datasetsNamed(row.Fields["dataset"])
	switch {
	case errMetric != nil || errDataset != nil:
		return cmp.Or(errMetric, errDataset)
	case len(datasets) > 1:
		return fmt.Errorf("%s stands for several datasets; name one, such as %q", row.Fields["dataset"], s.outline.Datasets[datasets[0]].ID())
	case name == "":
		return errors.New("the row names no algorithm")
	case slices.Contains([]string{"", "-", "–", "—", "n/a"}, row.Fields["published"]):
		return nil
	case row.Fields["params"] != "":
		name += " (" + row.Fields["params"] + ")"
	}
	value := results.QuotedValue{Dataset: datasets[0], Metric: metric.Name}
	var err error
	if value.Value, value.Deviation, err = f.Number(row, metric, scale); err != nil {
		return err
	}
	i := slices.IndexFunc(s.outline.Quoted, func(q results.Quoted) bool { return q.Algorithm == name && q.Source == source })
	if i < 0 {
		i, s.outline.Quoted = len(s.outline.Quoted), append(s.outline.Quoted, results.Quoted{Algorithm: name, Source: source})
	}
	quoted := &s.outline.Quoted[i]
	if earlier := quoted.Find(value.Dataset, value.Metric); earlier == nil {
		quoted.Values = append(quoted.Values, value)
	} else if *earlier != value {
		return fmt.Errorf("an earlier row gives %s another %s on %s; keep one, or name the two apart", name, metric.Name, row.Fields["dataset"])
	}
	return nil
}

// withoutQuoted returns a table's selection less the quoted algorithms, which have no entry.
func (s *Spec) withoutQuoted(selection results.Selection) results.Selection {
	selection.Algorithms = slices.DeleteFunc(slices.Clone(selection.Algorithms), func(label string) bool {
		return slices.ContainsFunc(s.outline.Quoted, func(q results.Quoted) bool { return q.Algorithm == label })
	})
	return selection
}
