package summary

import (
	"maps"
	"math"
	"slices"

	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// A sweep with a select is shown as one algorithm. The summary adds that one to
// its copy of the manifest's list, after all the points. It has no cells of its
// own: on each dataset, [Summary.CellOf] gives it that of the chosen point.

// tuned is such an algorithm.
type tuned struct {
	results.Tuning
	// points are those of the sweep, and judges the entries whose runs judge each.
	points, judges []int
	// choices are by dataset.
	choices []Choice
}

// Choice is what a select chose on one dataset.
type Choice struct {
	// Point is the algorithm that won with the mean Value, or -1 if none did.
	Point int
	Value float64
	// Status is then that which the entry shows, for the Reason.
	Status results.Status
	Reason string
}

// addTuned adds an algorithm for each sweep that has a select.
func (s *Summary) addTuned() {
	s.points, s.tuned = len(s.m.Algorithms), map[int]*tuned{}
	m := *s.m
	for first, a := range s.m.Algorithms {
		if a.Select == nil || first > 0 && m.Algorithms[first-1].Label == a.Label {
			continue
		}
		t := &tuned{Tuning: *a.Select}
		for i, other := range s.m.Algorithms {
			if other.Label == a.Label {
				t.points = append(t.points, i)
			}
			if pick(t.On == results.OtherSeeds, other.Judges, other.Label) == a.Label {
				t.judges = append(t.judges, i)
			}
		}
		s.choose(t)
		a.Params = maps.Clone(a.Params)
		maps.DeleteFunc(a.Params, func(name, _ string) bool { return a.Swept[name] != "" })
		a.Swept = nil
		s.tuned[len(m.Algorithms)] = t
		m.Algorithms = append(slices.Clip(m.Algorithms), a)
	}
	folder := *s.Folder
	s.Folder, s.m, folder.Manifest = &folder, &m, &m
}

// Points returns the algorithms that have runs: all but the one that stands for
// each sweep with a select.
func (s *Summary) Points() []results.Algorithm { return s.m.Algorithms[:s.points] }

// SelectPoints returns the entries of a selection, with every point of each sweep.
func (s *Summary) SelectPoints(selection results.Selection) (datasets, algorithms []int) {
	datasets, algorithms = s.Folder.Select(selection)
	return datasets, slices.DeleteFunc(algorithms, func(a int) bool { return a >= s.points })
}

// Select is [Summary.SelectPoints] with one algorithm for each sweep that has a select.
func (s *Summary) Select(selection results.Selection) (datasets, algorithms []int) {
	datasets, algorithms = s.SelectPoints(selection)
	for row, t := range s.tuned {
		if i := slices.Index(algorithms, t.points[0]); i >= 0 {
			algorithms = slices.Replace(algorithms, i, i+len(t.points), row)
		}
	}
	return datasets, algorithms
}

// CellOf returns the index of the cell that has an algorithm's runs on a dataset.
// There is none if the spec plans no run, or if a select chose no point.
func (s *Summary) CellOf(dataset, algorithm int) (cell int, ok bool) {
	if t := s.tuned[algorithm]; t != nil {
		algorithm = t.choices[dataset].Point
	}
	return s.m.CellOf(dataset, algorithm)
}

// plannedCell is like CellOf, but gives a select the cell of its first point.
func (s *Summary) plannedCell(dataset, algorithm int) (cell int, ok bool) {
	if t := s.tuned[algorithm]; t != nil {
		algorithm = t.points[0]
	}
	return s.m.CellOf(dataset, algorithm)
}

// unchosen returns the sample of an algorithm that has no cell on a dataset.
func (s *Summary) unchosen(dataset, algorithm int) Sample {
	cell, ok := s.plannedCell(dataset, algorithm)
	if !ok {
		return Sample{Cell: -1}
	}
	choice := s.tuned[algorithm].choices[dataset]
	x := Sample{Cell: cell, Lacking: Counts[results.Status]{choice.Status: s.m.Cells[cell].Runs}}
	if choice.Reason != "" {
		x.notes = []string{"no point could be chosen, since " + choice.Reason}
	}
	if s.Pooled(dataset) {
		x.ByGraph = slices.Repeat([]float64{math.NaN()}, s.m.Cells[cell].Graphs())
	}
	return x
}

// trial is how a point did on one dataset.
type trial struct {
	mean            float64 // NaN if no run gave a value
	failed, missing bool
}

func (s *Summary) trialOf(dataset, algorithm int, metric string) trial {
	cell, ok := s.m.CellOf(dataset, algorithm)
	if !ok {
		return trial{mean: math.NaN(), missing: true}
	}
	var t trial
	t.mean, _ = stats.MeanDeviation(s.Observations(cell, metric))
	for i := range s.Runs[cell] {
		status := s.Runs[cell][i].Status
		t.failed, t.missing = t.failed || status == results.Failed || status == results.Timeout, t.missing || status == results.Missing
	}
	return t
}

// choose makes the choice on each dataset.
func (s *Summary) choose(t *tuned) {
	// Each dataset that the entry runs on has a trial for each point. A group has
	// the datasets that count as one.
	trials := make([][]trial, len(s.m.Datasets))
	var groups [][]int
	groupOf := map[string]int{}
	for d, dataset := range s.m.Datasets {
		if _, planned := s.m.CellOf(d, t.points[0]); !planned || dataset.Unavailable != "" || len(t.judges) != len(t.points) {
			continue
		}
		for _, judge := range t.judges {
			trials[d] = append(trials[d], s.trialOf(d, judge, t.By))
		}
		if _, seen := groupOf[dataset.Original]; !seen {
			groupOf[dataset.Original], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[dataset.Original]] = append(groups[groupOf[dataset.Original]], d)
	}
	for d, dataset := range s.m.Datasets {
		choice, judging := Choice{Point: -1, Value: math.NaN(), Status: results.Unavailable}, [][]int{{d}}
		if trials[d] != nil {
			if t.On == results.OtherDatasets {
				own := groupOf[dataset.Original]
				judging = slices.Concat(groups[:own], groups[own+1:])
			}
			choice = t.best(trials, judging, s.Metric(t.By).Sign())
		}
		t.choices = append(t.choices, choice)
	}
}

// best returns the point with the best mean over the groups of datasets, each of
// which counts once. A dataset on which no point has a value does not count.
func (t *tuned) best(trials [][]trial, groups [][]int, sign int) Choice {
	choice := Choice{Point: -1, Value: math.NaN(), Status: Undefined, Reason: "the runs that judge give no value of " + t.By}
	if len(groups) == 0 {
		choice.Status, choice.Reason = results.Unavailable, "no other dataset is available"
	}
	// means has, for each point, its mean in each group that counts.
	means, failed := make([][]float64, len(t.points)), make([]bool, len(t.points))
	for _, group := range groups {
		sums, counted := make([]float64, len(t.points)), 0.0
		for _, d := range group {
			counts := slices.ContainsFunc(trials[d], func(x trial) bool { return !math.IsNaN(x.mean) })
			counted += pick(counts, 1.0, 0)
			for p, x := range trials[d] {
				if x.missing {
					choice.Status, choice.Reason = results.Missing, "some of the runs that judge are missing"
					return choice
				}
				sums[p], failed[p] = sums[p]+pick(counts, x.mean, 0), failed[p] || x.failed
			}
		}
		for p := 0; p < len(sums) && counted > 0; p++ {
			means[p] = append(means[p], sums[p]/counted)
		}
	}
	if !slices.Contains(failed, false) {
		choice.Status, choice.Reason = results.Failed, "each has a failed run among those that judge it"
	}
	for p, point := range t.points {
		value, _ := stats.MeanDeviation(means[p])
		// Means of the same values in another order may differ in their last digits.
		isBetter := choice.Point < 0 || float64(sign)*(value-choice.Value) > 1e-12*math.Abs(choice.Value)
		if !failed[p] && !math.IsNaN(value) && isBetter {
			choice = Choice{Point: point, Value: value, Status: results.OK}
		}
	}
	return choice
}
