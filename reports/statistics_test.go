package reports

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/summary"
)

// Two samples of 5 that do not overlap have p = 2/C(10,5) = 0.00794. Holm
// doubles it for the two tests that can be made.
func TestComparisons(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"base", "above", "below", "few"}, 5)
	score(f, 0, 0.41, 0.42, 0.43, 0.44, 0.45)
	score(f, 1, 0.51, 0.52, 0.53, 0.54, 0.55)
	score(f, 2, 0.31, 0.32, 0.33, 0.34, 0.35)
	score(f, 3, 0.8, 0.9)
	f.Manifest.Algorithms[0].Baseline = true
	out := draw(t, f)
	out.has(t, "tables/auto-tests-modularity.md", "| above | +0.1000 | 0.016 better |", "| below | -0.1000 | 0.016 worse |", "| few | +0.4200 | too few samples |")
	equal(t, "p", out.column(t, "tables/auto-tests-modularity.csv", "p"), []string{"0.007936507937", "0.007936507937", ""})
	out.has(t, "report.md", "too few samples for Friedman's test")
	out.has(t, "references.bib", "@article{holm1979,")
	// With three tests, 2/C(8,4) = 0.029 is too large, and 2/C(10,5) is not.
	out.has(t, "tables/auto-tests-modularity.md", "these tests take 5 seeds on each side.")

	f.Manifest.Metrics[0].Better = "lower"
	equal(t, "outcomes", draw(t, f).column(t, "tables/auto-tests-modularity.csv", "outcome"), []string{"worse", "better", ""})
}

// If k algorithms come in the same order on N datasets, χ² = N(k-1).
func TestManyDatasets(t *testing.T) {
	f := newFolder(names("d", 20), []string{"a", "b", "c"}, 8)
	scatter(f)
	f.Manifest.Algorithms[1].Baseline = true
	out := draw(t, f)
	out.has(t, "tables/auto-tests-modularity.md", "| a | 0 | 20 | 0 | | c | 20 | 0 | 0 |")
	out.has(t, "tables/auto-ranks.md", "| a | 3.00 | <0.001 | | c | **1.00** | |", "χ² = 40.0, p < 0.001")
}

func TestTwoDatasetsGiveNoPValue(t *testing.T) {
	f := newFolder(names("d", 2), []string{"a", "b", "c"}, 1)
	scatter(f)
	out := draw(t, f)
	out.has(t, "tables/auto-ranks.md", "too few samples")
	equal(t, "p", strings.Join(out.column(t, "tables/auto-ranks.csv", "friedman_p"), ""), "")
}

// The two partitions have ARI -1/2. Of the three pairs of runs one agrees, so the mean is 0.
func TestStability(t *testing.T) {
	f := stored(t, newFolder([]string{"d"}, []string{"steady", "wavering"}, 3), func(cell, repetition int) *graph.Result {
		if cell == 1 && repetition == 2 {
			return graph.NewPartition([]int32{0, 1, 0, 1})
		}
		return graph.NewPartition([]int32{0, 0, 1, 1})
	})
	draw(t, f).has(t, "tables/auto-stability.md", "| steady | 1.00 | | wavering | 0.00 |")
}

// Winning all n signed ranks has p = 2/2^n. Times the number of tests that is
// 0.0625 for 6 seeds and 2 tests, and 0.0508 for 10 seeds and 26.
func TestTestsThatCannotSucceed(t *testing.T) {
	for _, c := range []struct{ seeds, tests int }{{6, 2}, {10, 26}} {
		winners := func(seeds int) output {
			f := newFolder([]string{"d"}, names("a", c.tests+1), seeds)
			scatter(f)
			score(f, 0, -1)
			f.Manifest.Algorithms[0].Baseline = true
			return draw(t, f)
		}
		out := winners(c.seeds)
		out.has(t, "tables/auto-tests-modularity.md", "| too few samples |", fmt.Sprintf("take %d seeds against a deterministic result.", c.seeds+1))
		out.has(t, "tables/auto-tests-modularity.csv", fmt.Sprintf("with %d tests on this dataset it takes %d seeds", c.tests, c.seeds+1))
		equal(t, "outcomes with one more seed", winners(c.seeds+1).column(t, "tables/auto-tests-modularity.csv", "outcome"), slices.Repeat([]string{summary.Better}, c.tests))
	}
}

func TestVanishingDifferenceNamesNoWinner(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"base", "barely"}, 6)
	score(f, 0, 0.5)
	score(f, 1, 0.500001, 0.500002, 0.500003, 0.500004, 0.500005, 0.500006)
	f.Manifest.Algorithms[0].Baseline = true
	out := draw(t, f)
	out.has(t, "tables/auto-tests-modularity.md", "| barely | 0.0000 | 0.031 |", "the difference rounds to 0.0000")
	equal(t, "outcome", out.column(t, "tables/auto-tests-modularity.csv", "outcome"), []string{""})
}
