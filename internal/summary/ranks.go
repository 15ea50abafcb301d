package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Ranking ranks algorithms over datasets by one metric.
type Ranking struct {
	stats.Ranking
	Metric Metric
	// Algorithms are in the order of MeanRanks, and were ranked on Datasets.
	Algorithms, Datasets []int
	// OmittedAlgorithms have no value on any dataset. OmittedDatasets lack the
	// value of one of the other algorithms.
	OmittedAlgorithms, OmittedDatasets []int
}

// Rank applies Friedman's test to the mean of a metric in each cell, or to the
// median if that is the kind of summary. Rank 1 is the highest value, unless
// lower is better.
func (s *Summary) Rank(datasets, algorithms []int, m Metric, kind results.Summary) Ranking {
	r := s.rankOver(datasets, algorithms, []Metric{m}, kind)
	r.Metric = m
	return r
}

// rankOver ranks by each metric on each dataset. A dataset is in Datasets or
// OmittedDatasets once for each metric.
func (s *Summary) rankOver(datasets, algorithms []int, metrics []Metric, kind results.Summary) (r Ranking) {
	// A row has each algorithm's value, turned so that higher is better, or NaN.
	var rows [][]float64
	for _, d := range datasets {
		for _, m := range metrics {
			row := make([]float64, len(algorithms))
			for i, a := range algorithms {
				row[i] = s.Sample(d, a, m).Estimate(kind).Centre * float64(cmp.Or(m.Sign(), 1))
			}
			rows = append(rows, row)
		}
	}
	ranked := make([][]float64, len(rows))
	for i, a := range algorithms {
		if !slices.ContainsFunc(rows, func(row []float64) bool { return !math.IsNaN(row[i]) }) {
			r.OmittedAlgorithms = append(r.OmittedAlgorithms, a)
			continue
		}
		r.Algorithms = append(r.Algorithms, a)
		for n, row := range rows {
			ranked[n] = append(ranked[n], row[i])
		}
	}
	var scores [][]float64
	for n, row := range ranked {
		if d := datasets[n/len(metrics)]; len(row) > 0 && !slices.ContainsFunc(row, math.IsNaN) {
			scores, r.Datasets = append(scores, row), append(r.Datasets, d)
		} else {
			r.OmittedDatasets = append(r.OmittedDatasets, d)
		}
	}
	r.Ranking = stats.Friedman(scores, true)
	return r
}

// Significant reports whether Friedman's test finds a difference.
func (r *Ranking) Significant() bool { return r.P < stats.Alpha }

// Figures returns Friedman's χ², its p-value and the critical difference, as printed.
func (r *Ranking) Figures() (chi2, p, criticalDifference string) {
	return Rounded(r.Statistic, 1), PValue(r.P), Rounded(r.CriticalDifference, 2)
}

// Rank is the mean rank of one algorithm, as printed.
type Rank struct {
	// Mean is [Undefined] for an algorithm that is not ranked. P is that of
	// Nemenyi's test against the first rank, if there is such a test.
	Mean, P string
	Best    bool
	mean, p float64
}

// Of returns the rank of an algorithm.
func (r *Ranking) Of(algorithm int) Rank {
	i := slices.Index(r.Algorithms, algorithm)
	if i < 0 || r.Blocks == 0 {
		return Rank{Mean: Undefined, mean: math.NaN()}
	}
	first := slices.Index(r.MeanRanks, slices.Min(r.MeanRanks))
	rank := Rank{mean: r.MeanRanks[i], p: math.NaN(), Best: r.Metric.Sign() != 0 && r.MeanRanks[i] == r.MeanRanks[first]}
	if r.Significant() && i != first {
		rank.p = r.Nemenyi(first, i)
	}
	rank.Mean, rank.P = fmt.Sprintf("%.2f", rank.mean), PValue(rank.p)
	return rank
}

// Ranks is the table of the mean ranks by each tested metric.
type Ranks struct {
	Table
	// Datasets and Algorithms are the selected entries.
	Datasets, Algorithms []int
	Rankings             []Ranking
}

func (s *Summary) addRanks(tables *Tables) {
	t := &Ranks{}
	t.Datasets, t.Algorithms = s.selected(s.m.Statistics.Selection)
	if len(t.Algorithms) < 2 {
		return
	}
	t.Records = [][]string{{"algorithm", "metric", "datasets", "mean_rank", "p_nemenyi", "friedman_chi2", "friedman_p", "critical_difference", "reason"}}
	form := Form{Stub: 1, Headings: [][]string{nil}}
	for _, a := range t.Algorithms {
		form.Rows = append(form.Rows, plain(s.AlgorithmName(a)))
	}
	for _, name := range s.m.Statistics.Metrics {
		r := s.Rank(t.Datasets, t.Algorithms, s.Metric(name), s.m.Statistics.Summary)
		if r.Blocks < 2 || len(r.Algorithms) < 2 {
			tables.Unranked = append(tables.Unranked, r.Metric)
			continue
		}
		t.Rankings = append(t.Rankings, r)
		columns := pick(r.Significant(), 2, 1)
		form.Headings = append(form.Headings, slices.Repeat([][]string{{r.Metric.Title}}, columns)...)
		if chi2, p, criticalDifference := r.Figures(); r.Reason == "" {
			form.InNotes = append(form.InNotes, []string{chi2, p, criticalDifference}[:1+columns]...)
		}
		for row, a := range t.Algorithms {
			rank := r.Of(a)
			form.Rows[row] = append(form.Rows[row], []Printed{{Text: rank.Mean, Best: rank.Best}, {Text: rank.P}}[:columns]...)
			if rank.Mean != Undefined {
				t.Records = append(t.Records, []string{
					s.algorithmIDs[a], name, strconv.Itoa(r.Blocks), derived(rank.mean), derived(rank.p),
					derived(r.Statistic), derived(r.P), derived(r.CriticalDifference), r.Reason,
				})
			}
		}
	}
	if len(t.Rankings) > 0 {
		t.Forms, tables.Ranks = []Form{form}, t
		tables.add(&t.Table, "auto-ranks")
	}
}
