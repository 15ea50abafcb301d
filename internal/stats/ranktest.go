package stats

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// Counting says when a p-value is counted over all permutations of the sample.
// Otherwise it comes from the normal approximation.
type Counting int

const (
	// SmallSamples follows the defaults of SciPy 1.15. Mann and Whitney's test
	// counts if there are no ties and a side has at most 8 values. Wilcoxon's
	// counts up to 50 values, or 13 if there are ties or dropped values.
	SmallSamples Counting = iota
	// WhereverPossible counts, ties or not, unless that takes more than about
	// 50 million additions.
	WhereverPossible
)

// The limits of [WhereverPossible]: the smaller side times both sides, as with
// 50 values on each, and the values of one sample.
const (
	mostTwoSample = 5000
	mostOneSample = 500
)

// Compare tests an algorithm against a baseline: by [Counting.MannWhitney] if
// both are random, and by [Counting.SignedRank] if one is deterministic. On
// several graphs it applies the latter to the [Differences].
func (c Counting) Compare(x, baseline Sample) Test {
	switch {
	case len(x.Values) == 0 || len(baseline.Values) == 0:
		return untested("", "no values to compare")
	case x.Pooled() && (x.Random || baseline.Random):
		return c.SignedRank(Differences(x, baseline), 0)
	case x.Random && baseline.Random:
		return c.MannWhitney(x.Values, baseline.Values)
	case x.Random:
		return c.SignedRank(x.Values, baseline.Values[0])
	case baseline.Random:
		test := c.SignedRank(baseline.Values, x.Values[0])
		test.Direction = -test.Direction
		return test
	}
	return untested("", "both are deterministic, so there is no variation to test")
}

// MannWhitney tests whether values of x tend to be higher or lower than those
// of y. The statistic is the U of x. An exact p-value is twice the smaller tail;
// an approximate one is corrected for ties and continuity. If all values are
// equal it is 1.
func (c Counting) MannWhitney(x, y []float64) Test {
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
	smaller := min(len(x), len(y))
	test.Exact = smaller <= 8 && ties == 0 || c == WhereverPossible && smaller*len(ranks) <= mostTwoSample
	switch {
	case test.Exact && ties > 0:
		side := ranks[:smaller]
		if len(x) > smaller {
			side = ranks[len(x):]
		}
		test.P = twoTails(countRankSums(ranks, smaller), int(2*floats.Sum(side)))
	case test.Direction == 0:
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
// smaller of the two rank sums. An approximate p-value is corrected for ties but
// not for continuity.
func (c Counting) SignedRank(x []float64, centre float64) Test {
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
	test.Exact = len(x) <= 13 || len(x) <= 50 && ties == 0 && len(ranks) == len(x) || c == WhereverPossible && len(ranks) <= mostOneSample
	switch {
	case test.Direction == 0:
	case test.Exact:
		test.P = min(1, 2*math.Ldexp(countSubsets(ranks, test.Statistic), -len(ranks)))
	default:
		variance := (float64(n*(n+1)*(2*n+1)) - ties/2) / 24
		test.P = normalTails(math.Abs(plus-minus) / 2 / math.Sqrt(variance))
	}
	return test
}

// countSubsets returns the number of subsets of ranks that add up to at most
// sum. Ranks are multiples of a half.
func countSubsets(ranks []float64, sum float64) float64 {
	// counts[k] is the number of subsets so far that add up to at most k/2.
	counts := slices.Repeat([]float64{1}, int(2*sum)+1)
	for _, r := range ranks {
		for k, step := len(counts)-1, int(2*r); k >= step; k-- {
			counts[k] += counts[k-step]
		}
	}
	return counts[len(counts)-1]
}

// countRankSums returns, for each k, the number of subsets of the given size
// whose ranks add up to k/2.
func countRankSums(ranks []float64, size int) []float64 {
	counts := make([][]float64, size+1)
	for n := range counts {
		counts[n] = make([]float64, 2*n*len(ranks)+1)
	}
	counts[0][0] = 1
	for i, r := range ranks {
		for n := min(size, i+1); n > 0; n-- {
			floats.Add(counts[n][int(2*r):][:len(counts[n-1])], counts[n-1])
		}
	}
	return counts[size]
}

// twoTails returns twice the smaller tail of a distribution, given by its
// counts. Both tails include the observed value. With ties they differ in shape.
func twoTails(counts []float64, observed int) float64 {
	var below, above float64
	for _, count := range counts[:observed] {
		below += count
	}
	for _, count := range counts[observed+1:] {
		above += count
	}
	return min(1, 2*(min(below, above)+counts[observed])/(below+above+counts[observed]))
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
