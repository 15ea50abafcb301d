package stats

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// The smallest samples that are tested. With fewer, no outcome at all would be
// significant at [Alpha].
const (
	MinTwoSample = 4 // values on each side, for MannWhitney
	MinOneSample = 6 // values, for SignedRank
)

// The names of the tests.
const (
	MannWhitneyName = "Mann-Whitney U"
	SignedRankName  = "Wilcoxon signed-rank"
	FriedmanName    = "Friedman"
)

// tieTolerance is the relative distance within which two scores are tied. The
// same score, summed in another order, differs in its last bits, and a rank
// test would take that for a consistent difference.
const tieTolerance = 1e-12

// Test is the outcome of a hypothesis test.
type Test struct {
	Name string
	// Reason says why there is no test. Statistic and P are then NaN.
	Reason string
	// P is two-sided, and Exact says that it needed no approximation.
	Statistic, P float64
	Exact        bool
	// Direction is 1 if the ranks put the first sample higher, -1 if lower, and
	// otherwise 0. It may disagree with the means.
	Direction int
}

func untested(name, format string, args ...any) Test {
	return Test{Name: name, Reason: fmt.Sprintf(format, args...), Statistic: math.NaN(), P: math.NaN()}
}

// Sample is the scores of an algorithm on a dataset.
type Sample struct {
	Values []float64
	// Random is false for a deterministic algorithm, whose one value is exact.
	// The only value of a random algorithm is not.
	Random bool
	// ByGraph is set if the dataset has several graphs. It has a value for each,
	// NaN where there is none, and Values are the others. Such a sample is random.
	ByGraph []float64
}

// Pooled reports whether the sample is of several graphs.
func (s Sample) Pooled() bool { return s.ByGraph != nil }

// Compare tests an algorithm against a baseline: by [MannWhitney] if both are
// random, and by [SignedRank] if one is deterministic. On several graphs it
// applies [SignedRank] to the [Differences].
func Compare(x, baseline Sample) Test {
	switch {
	case len(x.Values) == 0 || len(baseline.Values) == 0:
		return untested("", "no values to compare")
	case x.Pooled() && (x.Random || baseline.Random):
		return SignedRank(Differences(x, baseline), 0)
	case x.Random && baseline.Random:
		return MannWhitney(x.Values, baseline.Values)
	case x.Random:
		return SignedRank(x.Values, baseline.Values[0])
	case baseline.Random:
		test := SignedRank(baseline.Values, x.Values[0])
		test.Direction = -test.Direction
		return test
	}
	return untested("", "both are deterministic, so there is no variation to test")
}

// MannWhitney tests whether values of x tend to be higher or lower than those
// of y. The statistic is the U of x. As in SciPy's mannwhitneyu, the p-value is
// exact if there are no ties and a side has at most 8 values; otherwise it is
// the normal approximation, corrected for ties and continuity. If all values
// are equal it is 1.
func MannWhitney(x, y []float64) Test {
	return mannWhitney(x, y, min(len(x), len(y)) <= 8, false)
}

// ExactMannWhitney is [MannWhitney] with an exact p-value for up to 50 values on
// each side, or 25 if there are ties, as in benchstat. The approximation is too
// coarse far out in the tail, where a correction for many tests needs it.
func ExactMannWhitney(x, y []float64) Test {
	size := max(len(x), len(y))
	return mannWhitney(x, y, size <= 50, size <= 25)
}

func mannWhitney(x, y []float64, exactWithoutTies, exactWithTies bool) Test {
	if min(len(x), len(y)) < MinTwoSample {
		return untested(MannWhitneyName, "too few runs: the test needs %d on each side", MinTwoSample)
	}
	ranks, ties := midranks(slices.Concat(x, y), 0)
	m, n := float64(len(x)), float64(len(y))
	u := -m * (m + 1) / 2
	for _, r := range ranks[:len(x)] {
		u += r
	}
	test := Test{Name: MannWhitneyName, Statistic: u, P: 1, Direction: cmp.Compare(u, m*n/2)}
	test.Exact = exactWithTies || exactWithoutTies && ties == 0
	switch {
	case test.Direction == 0:
	case test.Exact && ties > 0:
		// The tail is that of the side with the lower ranks.
		size := len(x)
		if test.Direction > 0 {
			size = len(y)
		}
		rankSum := min(u, m*n-u) + float64(size*(size+1)/2)
		all := float64(combin.Binomial(len(ranks), size))
		test.P = min(1, 2*countSubsets(ranks, rankSum)[size]/all)
	case test.Exact:
		test.P = min(1, 2*lowerTailOfU(int(min(u, m*n-u)), min(len(x), len(y)), max(len(x), len(y))))
	default:
		variance := m * n / 12 * (m + n + 1 - ties/((m+n)*(m+n-1)))
		test.P = normalTails((math.Abs(u-m*n/2) - 0.5) / math.Sqrt(variance))
	}
	return test
}

// lowerTailOfU returns P(U <= u) for untied samples of sizes m and n. The counts
// of U are the coefficients of the product of (1-q^(n+i))/(1-q^i) over i = 1..m.
func lowerTailOfU(u, m, n int) float64 {
	counts := make([]big.Int, u+1)
	counts[0].SetInt64(1)
	for i := 1; i <= m; i++ {
		for k := u; k >= n+i; k-- {
			counts[k].Sub(&counts[k], &counts[k-n-i])
		}
		for k := i; k <= u; k++ {
			counts[k].Add(&counts[k], &counts[k-i])
		}
	}
	var tail, all big.Int
	for k := range counts {
		tail.Add(&tail, &counts[k])
	}
	p, _ := new(big.Rat).SetFrac(&tail, all.Binomial(int64(m+n), int64(m))).Float64()
	return p
}

// SignedRank is Wilcoxon's test of whether x is centred on a value. Values equal
// to it are dropped, and if none is left the p-value is 1. The statistic is the
// smaller of the two rank sums. The p-value counts all assignments of signs for
// up to 50 values, or up to 13 if there are ties or dropped values; otherwise it
// is the normal approximation, corrected for ties but not for continuity. These
// are the defaults of SciPy's wilcoxon since version 1.15.
func SignedRank(x []float64, centre float64) Test {
	if len(x) < MinOneSample {
		return untested(SignedRankName, "too few runs: the test needs %d", MinOneSample)
	}
	var distances []float64
	var above []bool
	for _, v := range x {
		if !tied(v, centre, 0) {
			distances = append(distances, math.Abs(v-centre))
			above = append(above, v > centre)
		}
	}
	ranks, ties := midranks(distances, math.Abs(centre))
	n := float64(len(ranks))
	var plus float64
	for i, r := range ranks {
		if above[i] {
			plus += r
		}
	}
	minus := n*(n+1)/2 - plus
	test := Test{Name: SignedRankName, Statistic: min(plus, minus), P: 1, Direction: cmp.Compare(plus, minus)}
	test.Exact = len(x) <= 13 || len(x) <= 50 && ties == 0 && len(ranks) == len(x)
	switch {
	case test.Direction == 0:
	case test.Exact:
		tail := floats.Sum(countSubsets(ranks, test.Statistic))
		test.P = min(1, 2*math.Ldexp(tail, -len(ranks)))
	default:
		variance := (float64(n*(n+1)*(2*n+1)) - ties/2) / 24
		test.P = normalTails(math.Abs(plus-minus) / 2 / math.Sqrt(variance))
	}
	return test
}

// countSubsets returns, for each size, the number of subsets of ranks that add up
// to at most sum. Ranks are multiples of a half, and there are at most 50, so
// every count is exact.
func countSubsets(ranks []float64, sum float64) []float64 {
	// counts[size][k] is the number of subsets so far that add up to at most k/2.
	limit := int(2 * sum)
	counts := [][]float64{slices.Repeat([]float64{1}, limit+1)}
	for _, r := range ranks {
		counts = append(counts, make([]float64, limit+1))
		step := int(2 * r)
		for size := len(counts) - 1; size > 0 && step <= limit; size-- {
			floats.Add(counts[size][step:], counts[size-1][:limit+1-step])
		}
	}
	bySize := make([]float64, len(counts))
	for size := range bySize {
		bySize[size] = counts[size][limit]
	}
	return bySize
}

func normalTails(z float64) float64 { return min(1, 2*distuv.UnitNormal.CDF(-z)) }

// tied reports whether a and b differ by no more than the rounding of numbers as
// large as they are, or as scale is.
func tied(a, b, scale float64) bool {
	return math.Abs(a-b) <= tieTolerance*max(math.Abs(a), math.Abs(b), scale)
}

// midranks ranks x from 1 up, giving tied values the mean of their ranks. It also
// returns the sum of t³ - t over the groups of t tied values.
func midranks(x []float64, scale float64) (ranks []float64, ties float64) {
	order := ascending(x)
	ranks = make([]float64, len(x))
	for first := 0; first < len(x); {
		end := first + 1
		for end < len(x) && tied(x[order[first]], x[order[end]], scale) {
			end++
		}
		for _, i := range order[first:end] {
			ranks[i] = float64(first+end+1) / 2
		}
		t := float64(end - first)
		ties += t*t*t - t
		first = end
	}
	return ranks, ties
}

// ascending returns the indices of x from its lowest value to its highest, NaN first.
func ascending(x []float64) []int {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	return order
}

// Holm returns the p-values adjusted by Holm's step-down method, in their own
// order. A NaN stays NaN and does not count as a test, as in R's p.adjust.
func Holm(p []float64) []float64 {
	adjusted := slices.Clone(p)
	var highest float64
	for place, i := range ascending(p) {
		if !math.IsNaN(p[i]) {
			highest = max(highest, min(1, float64(len(p)-place)*p[i]))
			adjusted[i] = highest
		}
	}
	return adjusted
}
