package summary

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Comparisons is the table of the tests against the baselines, by one metric.
type Comparisons struct {
	Table
	Metric Metric
	// Datasets and Algorithms are the selected entries. The latter are Baselines or Others.
	Datasets, Algorithms, Baselines, Others []int
	// All are by dataset, algorithm and baseline.
	All []Comparison
	// Kinds is set if the tests are too many to list. The table then has, for
	// each of Others, the Counts of these kinds of outcome against each baseline.
	Kinds  []string
	Counts [][]int
}

// Comparison is the test of an algorithm against a baseline on one dataset.
type Comparison struct {
	Dataset, Algorithm, Baseline int
	// X is the sample of the algorithm, and Y that of the baseline.
	X, Y stats.Sample
	stats.Test
	difference, adjusted float64
	// Difference is that of the means, and Adjusted the p-value after Holm's
	// correction, both as printed. There is no p-value if Reason is set.
	Difference, Adjusted string
	// Obstacle is Test.Reason in a word or two.
	Obstacle string
	// Need is set if the samples are too few.
	Need Need
	// Outcome is set if the test is significant, unless the difference Vanishes in print.
	Outcome  string
	Vanishes bool
}

// DifferenceDigits returns the digits to which a tested difference is printed.
func (m Metric) DifferenceDigits() int { return pick(m.Count, 1, 4) }

func (s *Summary) counting() stats.Counting {
	return pick(s.Revision < ExactTests, stats.SmallSamples, stats.WhereverPossible)
}

// compare tests each other algorithm against each baseline on a dataset, as one
// family for Holm's correction. It leaves out an algorithm without values.
func (s *Summary) compare(dataset int, others, baselines []int, m Metric) []Comparison {
	references := make([]Sample, len(baselines))
	for i, b := range baselines {
		references[i] = s.Sample(dataset, b, m)
	}
	var family []Comparison
	var p []float64
	for _, a := range others {
		x := s.Sample(dataset, a, m)
		if len(x.Values) == 0 {
			continue
		}
		for i, b := range baselines {
			c := Comparison{Dataset: dataset, Algorithm: a, Baseline: b, X: x.Sample, Y: references[i].Sample, difference: math.NaN()}
			c.Statistic, c.P = math.NaN(), math.NaN()
			switch {
			case len(c.Y.Values) == 0:
				c.Obstacle, c.Reason = Undefined, "the baseline has no value"
			case s.Unweighted(dataset, a) != s.Unweighted(dataset, b):
				c.Obstacle, c.Reason = "not comparable", "only one of the two uses the edge weights"
			default:
				c.Test, c.difference = s.counting().Compare(c.X, c.Y), stats.MeanDifference(c.X, c.Y)
				if c.Reason != "" {
					c.Obstacle = pick(c.X.Random || c.Y.Random, TooFew, "deterministic")
				}
			}
			family = append(family, c)
			p = append(p, c.P)
		}
	}
	for i, adjusted := range stats.Holm(p) {
		c := &family[i]
		c.adjusted, c.Adjusted, c.Difference = adjusted, PValue(adjusted), signed(c.difference, m.DifferenceDigits())
		if adjusted < stats.Alpha {
			c.Vanishes = s.Revision >= CarefulClaims && results.Round.Apply(c.difference, m.DifferenceDigits()) == 0
			c.Outcome = pick(c.Vanishes, "", m.outcome(c.Direction))
		}
	}
	if s.Revision >= CarefulClaims {
		markTooFew(family, s.counting())
	}
	return family
}

// addComparisons lists each test if they are few, and otherwise counts their outcomes.
func (s *Summary) addComparisons(tables *Tables, m Metric) {
	const mostRows = 30
	t := &Comparisons{Metric: m}
	t.Datasets, t.Algorithms = s.selected(s.m.Statistics.Selection)
	t.Baselines, t.Others = s.splitBaselines(t.Algorithms)
	for _, d := range t.Datasets {
		t.All = append(t.All, s.compare(d, t.Others, t.Baselines, m)...)
	}
	if len(t.All) == 0 {
		return
	}
	t.Records = [][]string{{"dataset", "algorithm", "baseline", "metric", "difference", "test", "statistic", "p", "p_holm", "outcome", "reason"}}
	for _, c := range t.All {
		t.Records = append(t.Records, []string{
			s.datasetIDs[c.Dataset], s.algorithmIDs[c.Algorithm], s.algorithmIDs[c.Baseline], m.Name,
			derived(c.difference), c.Name, derived(c.Statistic), derived(c.P), derived(c.adjusted), c.Outcome, c.Reason,
		})
	}
	form := Form{Stub: 2}
	if len(t.All) <= mostRows*len(t.Baselines) {
		for line := range slices.Chunk(t.All, len(t.Baselines)) {
			row := plain(s.DatasetName(line[0].Dataset), s.AlgorithmName(line[0].Algorithm))
			for _, c := range line {
				row = append(row, plain(c.Difference, joined(c.Adjusted, c.Outcome))...)
			}
			form.Rows = append(form.Rows, row)
		}
	} else {
		t.count()
		form.Stub = 1
		for i, a := range t.Others {
			form.Rows = append(form.Rows, append(plain(s.AlgorithmName(a)), counted(t.Counts[i]...)...))
		}
	}
	form.Headings = make([][]string, form.Stub)
	for _, b := range t.Baselines {
		for _, kind := range pick(t.Kinds == nil, []string{"", ""}, t.Kinds) {
			form.Headings = append(form.Headings, []string{s.AlgorithmName(b), kind})
		}
	}
	t.Forms = []Form{form}
	tables.Comparisons = append(tables.Comparisons, t)
	tables.add(&t.Table, "auto-tests-"+m.Name)
}

func counted(counts ...int) []Printed {
	row := make([]Printed, len(counts))
	for i, n := range counts {
		row[i].Text = strconv.Itoa(n)
	}
	return row
}

func (t *Comparisons) count() {
	const neither, untested = "neither", "no test"
	kindOf := func(c Comparison) string {
		switch {
		case c.Need.Size > 0:
			return TooFew
		case c.Reason != "":
			return untested
		}
		return cmp.Or(c.Outcome, neither)
	}
	ahead := cmp.Or(t.Metric.Sign(), 1)
	t.Kinds = []string{t.Metric.outcome(ahead), t.Metric.outcome(-ahead), neither}
	for _, kind := range []string{TooFew, untested} {
		if slices.ContainsFunc(t.All, func(c Comparison) bool { return kindOf(c) == kind }) {
			t.Kinds = append(t.Kinds, kind)
		}
	}
	for range t.Others {
		t.Counts = append(t.Counts, make([]int, len(t.Baselines)*len(t.Kinds)))
	}
	for i, c := range t.All {
		baseline := i % len(t.Baselines)
		t.Counts[slices.Index(t.Others, c.Algorithm)][baseline*len(t.Kinds)+slices.Index(t.Kinds, kindOf(c))]++
	}
}
