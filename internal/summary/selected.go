package summary

import (
	"maps"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

// Selected is the table of what each select chose.
type Selected struct {
	Table
	// Algorithms are those that have a select.
	Algorithms []int
	// Lines have the dataset, the algorithm, the chosen values, the metric, the
	// runs that judged and their mean, as printed.
	Lines [][]string
}

func (s *Summary) addSelected(tables *Tables) {
	t := &Selected{Algorithms: slices.Sorted(maps.Keys(s.tuned))}
	t.Records = [][]string{{"dataset", "algorithm", "params", "by", "on", "value"}}
	form := Form{Stub: 2, Headings: make([][]string, len(t.Records[0]))}
	for d := range s.m.Datasets {
		for _, a := range t.Algorithms {
			if !s.Planned(d, a) {
				continue
			}
			tuning := s.tuned[a]
			choice, params := tuning.choices[d], ""
			chosen := string(choice.Status)
			if cell, ok := s.CellOf(d, a); ok {
				params, chosen = s.m.ParamsOf(s.m.Cells[cell]).String(), s.m.Algorithms[choice.Point].Swept.String()
			}
			t.Records = append(t.Records, []string{s.datasetIDs[d], s.algorithmIDs[a], params, tuning.By, string(tuning.On), derived(choice.Value)})
			line := []string{s.DatasetName(d), s.AlgorithmName(a), chosen, s.Metric(tuning.By).Title, string(tuning.On), Rounded(choice.Value, 3)}
			t.Lines, form.Rows = append(t.Lines, line), append(form.Rows, slices.Replace(plain(line...), 2, 3, named(chosen)))
		}
	}
	if len(t.Lines) > 0 {
		t.Forms, tables.Selected = []Form{form}, t
		tables.add(&t.Table, "auto-selected")
	}
}

// tuningNotesOn leaves out parameters that were set only for other datasets.
func (s *Summary) tuningNotesOn(datasets []int, algorithms ...int) []string {
	return s.TuningNotes(slices.DeleteFunc(slices.Clone(algorithms), func(a int) bool {
		return s.tuned[a] == nil && !slices.ContainsFunc(datasets, func(d int) bool { return len(s.m.Algorithms[a].ParamsFor[s.m.Datasets[d].Label]) > 0 })
	})...)
}

// TuningNotes returns sentences on how the parameters of the algorithms were
// chosen, or set for each dataset. Whatever shows their scores must print them.
func (s *Summary) TuningNotes(algorithms ...int) (notes []string) {
	for _, a := range algorithms {
		algorithm := &s.m.Algorithms[a]
		if t := s.tuned[a]; t != nil {
			swept := prose.Enumerate(slices.Sorted(maps.Keys(s.m.Algorithms[t.points[0]].Swept)))
			notes = prose.AppendNew(notes, algorithm.ShownLabel()+": "+swept+" "+s.howChosen(t)+".")
		}
		var settings []string
		for _, label := range slices.Sorted(maps.Keys(algorithm.ParamsFor)) {
			if d := slices.IndexFunc(s.m.Datasets, func(d results.Dataset) bool { return d.Label == label }); d >= 0 && len(algorithm.ParamsFor[label]) > 0 {
				settings = append(settings, algorithm.ParamsFor[label].String()+" on "+s.m.Datasets[d].ShownLabel())
			}
		}
		if len(settings) > 0 {
			notes = prose.AppendNew(notes, algorithm.ShownLabel()+": parameters set by dataset, with "+strings.Join(settings, "; ")+".")
		}
	}
	return notes
}

func (s *Summary) howChosen(t *tuned) string {
	metric := s.Metric(t.By)
	best := "best mean " + prose.MidSentence(metric.Title)
	switch {
	case t.On == results.OtherDatasets:
		return "chosen by the " + best + " on the other datasets"
	case t.On == results.OtherSeeds && metric.NeedsTruth:
		return "chosen with the truth (" + best + " of further runs with other seeds)"
	case t.On == results.OtherSeeds:
		return "chosen by the " + best + " of further runs with other seeds"
	case metric.NeedsTruth:
		return "chosen with the truth, so an upper bound (" + best + " of the reported runs)"
	}
	return "chosen by the " + best + " of the reported runs"
}
