package summary

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

var entropy = results.Metric{Name: "entropy", Better: "lower"}

// square plans n algorithms on n datasets, with one run each.
func square(n int, run func(dataset, algorithm int) results.Run) *results.Folder {
	f := &results.Folder{Manifest: &results.Manifest{
		Metrics: []results.Metric{entropy}, Datasets: make([]results.Dataset, n), Algorithms: make([]results.Algorithm, n),
	}}
	for d := range n {
		for a := range n {
			f.Manifest.Cells = append(f.Manifest.Cells, results.Cell{Dataset: d, Algorithm: a, Runs: 1})
			f.Runs = append(f.Runs, []results.Run{run(d, a)})
		}
	}
	return f
}

func scored(x float64) results.Run { return results.Run{Status: results.OK, Scores: []float64{x}} }

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmp.Comparer(func(x, y float64) bool { return math.Abs(x-y) < 1e-4 })); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestRankOmitsWhatIsIncomplete(t *testing.T) {
	s := Of(square(4, func(d, a int) results.Run {
		return pick(a == 1 || d == 2 && a == 0, results.Run{Status: results.Failed}, scored(float64(a)))
	}), Latest)
	r := s.Rank([]int{0, 1, 2, 3}, []int{0, 1, 2, 3}, s.Metric(entropy.Name), results.Mean)
	equal(t, "kept and omitted", [][]int{r.Algorithms, r.Datasets, r.OmittedAlgorithms, r.OmittedDatasets}, [][]int{{0, 2, 3}, {0, 1, 3}, {1}, {2}})
	equal(t, "ranks", r.MeanRanks, []float64{1, 2, 3})
}

// 0.1, 0.2 and 0.5 have the mean 0.26667 and the deviation 0.20817. With
// t(0.975, 2) = 4.3027 from the tables, the interval is the mean ± 0.51711.
func TestEstimates(t *testing.T) {
	x := Sample{Sample: stats.Sample{Values: []float64{0.1, 0.2, 0.5}}}
	equal(t, "mean", x.Estimate(results.Mean), Estimate{Centre: 0.26667, Low: 0.0585, High: 0.47483})
	equal(t, "median", x.Estimate(results.Median), Estimate{Centre: 0.2, Low: 0.15, High: 0.35})
	equal(t, "interval", x.Estimate(results.Interval), Estimate{Centre: 0.26667, Low: -0.25045, High: 0.78378})
}

func TestFixedAgreesWithTheAudit(t *testing.T) {
	for _, rounding := range []results.Rounding{results.Round, results.Truncate} {
		for i := -2000; i <= 2000; i++ {
			x := float64(i) / 2000
			f, printed := square(1, func(int, int) results.Run { return scored(x) }), fixed(x, 3, rounding)
			f.Manifest.Published = &results.Published{Rounding: rounding, Values: []results.PublishedValue{{Metric: entropy.Name, Value: printed}}}
			if verdict := f.Audit()[0].Verdict; verdict != results.Matched || printed == "-0.000" {
				t.Fatalf("%v prints as %s under %s, and the verdict on that is %s", x, printed, rounding, verdict)
			}
		}
	}
}
