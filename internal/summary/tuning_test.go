package summary

import (
	"math"
	"strconv"
	"testing"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/results"
)

// tunedSweep makes the algorithms of a square the points of one sweep. Each row has
// the runs on one dataset.
func tunedSweep(on results.TuningRuns, originals string, rows ...[]results.Run) *results.Folder {
	f := square(len(rows), func(d, a int) results.Run { return rows[d][a] })
	for i := range rows {
		f.Manifest.Datasets[i].Original = originals[i : i+1]
		f.Manifest.Algorithms[i] = results.Algorithm{
			Entry:  results.Entry{Label: "tuned", Swept: catalog.Values{"p": strconv.Itoa(i)}},
			Select: &results.Tuning{By: entropy.Name, On: on},
		}
	}
	return f
}

// shown returns, for each dataset, the value or the status of the one algorithm.
func shown(t *testing.T, f *results.Folder) (values []string) {
	t.Helper()
	s := Of(f, Latest)
	datasets, algorithms := s.Select(results.Selection{})
	if len(algorithms) != 1 || s.AlgorithmName(algorithms[0]) != "tuned" || len(f.Manifest.Algorithms) != len(datasets) {
		t.Fatalf("the algorithms are %v", algorithms)
	}
	for _, d := range datasets {
		if x := s.Sample(d, algorithms[0], s.Metric(entropy.Name)); len(x.Values) > 0 {
			values = append(values, s.Manifest.Algorithms[s.Manifest.Cells[x.Cell].Algorithm].Swept.String())
		} else {
			values = append(values, x.Status())
		}
	}
	return values
}

func TestWhichPointCanWin(t *testing.T) {
	failed, late, missing := results.Run{Status: results.Failed}, results.Run{Status: results.Timeout}, results.Run{Status: results.Missing}
	undefined := scored(math.NaN())
	equal(t, "on the same runs", shown(t, tunedSweep(results.SameRuns, "     ",
		[]results.Run{scored(3), scored(1), scored(1), scored(2), scored(1)},
		[]results.Run{failed, undefined, late, scored(9), scored(8)},
		[]results.Run{failed, failed, late, failed, failed},
		[]results.Run{scored(1), scored(2), scored(2), scored(2), missing},
		[]results.Run{undefined, undefined, undefined, undefined, undefined},
	)), []string{"p=1", "p=4", "failed", "missing", Undefined})

	partly := tunedSweep(results.SameRuns, "  ", []results.Run{scored(1), scored(2)}, []results.Run{scored(2), scored(1)})
	for _, c := range []int{0, 3} {
		partly.Manifest.Cells[c].Runs, partly.Runs[c] = 2, append(partly.Runs[c], pick(c == 0, failed, late))
	}
	equal(t, "with one bad run of two", shown(t, partly), []string{"p=1", "p=0"})

	// The two copies of a count as much as b, so p=1 has 1.5 on c, and p=2 has 1.75.
	// Taking the three alike would give 2 and 1.5. The failure bars p=0 on the others.
	equal(t, "on other datasets", shown(t, tunedSweep(results.OtherDatasets, "aabc",
		[]results.Run{failed, scored(3), scored(1), scored(9)},
		[]results.Run{scored(0), scored(3), scored(1), scored(9)},
		[]results.Run{scored(1), scored(0), scored(2.5), scored(9)},
		[]results.Run{scored(1), scored(5), scored(5), scored(0)},
	)), []string{"failed", "p=0", "p=2", "p=1"})

	f := tunedSweep(results.OtherDatasets, "abc",
		[]results.Run{scored(2), scored(1), scored(3)},
		[]results.Run{undefined, undefined, undefined},
		[]results.Run{scored(3), scored(3), scored(2)},
	)
	equal(t, "with a dataset that has no value", shown(t, f), []string{"p=2", Undefined, "p=1"})
	f.Manifest.Datasets[1].Unavailable, f.Manifest.Datasets[2].Unavailable = "no", "no"
	equal(t, "without another dataset", shown(t, f), []string{"unavailable", "unavailable", "unavailable"})
}

func TestEqualCopiesAreNoEvidence(t *testing.T) {
	const copies = 8
	for checksum, want := range map[string]string{"same": "deterministic", "other": ""} {
		f := square(2, func(int, int) results.Run { return results.Run{} })
		d := &f.Manifest.Datasets[0]
		d.Perturb, d.Checksum = catalog.Values{"add_edges": "0"}, "same"
		for a := range 2 {
			f.Manifest.Cells[a].Runs, f.Manifest.Cells[a].Later, f.Runs[a], d.Graphs = copies, make([]results.Batch, copies-1), nil, nil
			for range copies {
				f.Runs[a], d.Graphs = append(f.Runs[a], scored(float64(a))), append(d.Graphs, results.DrawnGraph{Checksum: checksum})
			}
		}
		s := Of(f, Latest)
		c := s.compare(0, []int{0}, []int{1}, s.Metric(entropy.Name))[0]
		equal(t, "copies with the checksum "+checksum, []string{c.Obstacle, c.Outcome}, []string{want, pick(want == "", Better, "")})
	}
}
