package stats

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// Unless a test says otherwise, expected values are from SciPy 1.10.1 and NumPy.
var (
	plainX = []float64{0.41, 0.395, 0.42, 0.388, 0.402, 0.417, 0.399}
	plainY = []float64{0.38, 0.391, 0.405, 0.372, 0.385}
	tiedX  = []float64{3, 4, 4, 4, 5, 5, 6, 4, 3, 5}
	tiedY  = []float64{4, 3, 3, 2, 4, 3, 3, 5, 2}
	longX  = series(20, func(i int) float64 { return float64((i+1)*37%101) / 10 })
	longY  = series(30, func(i int) float64 { return float64((i+1)*53%103)/10 + 2.05 })
	nan    = math.NaN()
)

func series(n int, value func(int) float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = value(i)
	}
	return x
}

func repeat(x float64, n int) []float64 { return slices.Repeat([]float64{x}, n) }

func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-7, 0), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestSummaries(t *testing.T) {
	mean, deviation := MeanDeviation(plainX)
	check(t, "mean and deviation", []float64{mean, deviation}, []float64{0.4044285714285714, 0.011731114508820006})
	if mean, deviation := MeanDeviation(repeat(0.1, 7)); mean != 0.1 || deviation != 0 {
		t.Errorf("equal samples give %v ± %v", mean, deviation)
	}
	check(t, "odd quartiles", Quartiles(plainX), Estimate{0.402, 0.397, 0.4135})
	check(t, "tied quartiles", Quartiles(tiedX), Estimate{4, 4, 5})
	check(t, "even quartiles", Quartiles(longX), Estimate{4.85, 2.825, 7.475})
	check(t, "two quartiles", Quartiles([]float64{2, 1}), Estimate{1.5, 1.25, 1.75})
	check(t, "t.interval", MeanInterval(plainX), Estimate{0.4044285714285714, 0.3935791000624915, 0.4152780427946513})
	check(t, "interval of one", MeanInterval([]float64{2}), Estimate{2, nan, nan})
	check(t, "no quartiles", Quartiles(nil), Estimate{nan, nan, nan})
	check(t, "no interval", MeanInterval(nil), Estimate{nan, nan, nan})
}

func TestDifferenceInterval(t *testing.T) {
	check(t, "Welch", DifferenceInterval(plainX, plainY), Estimate{0.017828571428571416, 0.0015847513817236654, 0.03407239147541917})
	check(t, "exact side", DifferenceInterval([]float64{1}, plainX), Estimate{1 - 0.4044285714285714, 1 - 0.4152780427946513, 1 - 0.3935791000624915})
	check(t, "no variance", DifferenceInterval(repeat(3, 4), repeat(1, 4)), Estimate{2, 2, 2})
	check(t, "single values", DifferenceInterval([]float64{3}, []float64{1}), Estimate{2, nan, nan})
}

func TestMannWhitney(t *testing.T) {
	for name, c := range map[string]struct {
		x, y      []float64
		u, p      float64
		exact     bool
		direction int
	}{
		"exact":           {plainX, plainY, 30, 0.04797979797979798, true, 1},
		"swapped":         {plainY, plainX, 5, 0.04797979797979798, true, -1},
		"ties":            {tiedX, tiedY, 70.5, 0.034186274674652455, false, 1},
		"large":           {longX, longY, 192, 0.03326938587383006, false, -1},
		"one side small":  {longX[:8], longY, 82, 0.18304447461543238, true, -1},
		"nine each":       {longX[:9], longY[:9], 37, 0.7910815129207817, false, -1},
		"small with ties": {tiedX[:4], tiedY[:5], 14, 0.33780339562381667, false, 1},
		"constants":       {repeat(1, 5), repeat(2, 5), 0, 0.003976751709788651, false, -1},
		"last bit only":   {repeat(0.3, 6), repeat(math.Nextafter(0.3, 1), 6), 18, 1, false, 0}, // by definition
	} {
		check(t, name, SmallSamples.MannWhitney(c.x, c.y), Test{Name: MannWhitneyName, Statistic: c.u, P: c.p, Exact: c.exact, Direction: c.direction})
	}
}

// The exact cases with ties are from SciPy's permutation_test over all signs.
func TestSignedRank(t *testing.T) {
	for name, c := range map[string]struct {
		x            []float64
		centre, w, p float64
		exact        bool
		direction    int
	}{
		"exact":           {plainX, 0.3925, 2, 0.046875, true, 1},
		"exact, twenty":   {longX, 3.333, 46, 0.026641845703125, true, 1},
		"exact with ties": {tiedX, 3.5, 7, 0.04296875, true, 1},
		"exact, zeros":    {tiedX, 4, 6, 0.53125, true, 1},
		"ties and zeros":  {slices.Concat(tiedX, tiedY), 3, 9, 0.008605846534684845, false, 1},
		"sixty":           {series(60, func(i int) float64 { return float64(i*i%61) + float64(i)/100 }), 24.0001, 556, 0.008221982972823902, false, 1},
		"constant":        {repeat(1, 20), 2, 0, 7.74421643104407e-06, false, -1},
		"last bit only":   {repeat(0.3, 20), math.Nextafter(0.3, 1), 0, 1, false, 0}, // by definition
	} {
		check(t, name, SmallSamples.SignedRank(c.x, c.centre), Test{Name: SignedRankName, Statistic: c.w, P: c.p, Exact: c.exact, Direction: c.direction})
	}
}

func TestCompare(t *testing.T) {
	random, fixed := Sample{Values: plainX, Random: true}, Sample{Values: []float64{0.3925}, Random: false}
	check(t, "two random", SmallSamples.Compare(random, Sample{Values: plainY, Random: true}), SmallSamples.MannWhitney(plainX, plainY))
	check(t, "fixed baseline", SmallSamples.Compare(random, fixed), SmallSamples.SignedRank(plainX, 0.3925))
	check(t, "direction against a random baseline", SmallSamples.Compare(fixed, random).Direction, -1)
	for reason, test := range map[string]Test{
		"deterministic":  SmallSamples.Compare(fixed, fixed),
		"no values":      SmallSamples.Compare(random, Sample{}),
		"4 on each side": SmallSamples.Compare(random, Sample{Values: []float64{0.3925}, Random: true}),
		"needs 6":        SmallSamples.Compare(Sample{Values: plainY, Random: true}, fixed),
	} {
		if !strings.Contains(test.Reason, reason) || !math.IsNaN(test.P) {
			t.Errorf("want no test because of %q, got %+v", reason, test)
		}
	}
}

// By hand: the sorted values times 5, 4, 3, 2, 1, kept ascending and at most 1.
func TestHolm(t *testing.T) {
	check(t, "Holm", Holm([]float64{0.04, nan, 0.01, 0.6, 0.011, 0.7}), []float64{0.12, nan, 0.05, 1, 0.05, 1})
}

func TestFriedman(t *testing.T) {
	scores := [][]float64{{.38, .42, .42, .39}, {.50, .52, .53, .47}, {.55, .60, .60, .49}, {.29, .28, .31, .24}, {.43, .43, .43, .42}, {.1, .3, .2, .15}}
	r := Friedman(scores, true)
	check(t, "friedmanchisquare", r, Ranking{
		Test:   Test{Name: FriedmanName, Statistic: 12.222222222222221, P: 0.006659424543394731},
		Blocks: 6, MeanRanks: []float64{3, 11.0 / 6, 1.5, 11.0 / 3}, CriticalDifference: 1.9148432265902378,
	})
	check(t, "Nemenyi", []float64{r.Nemenyi(2, 3), r.Nemenyi(0, 1), r.Nemenyi(1, 1)}, []float64{0.019129641241287465, 0.39863136331743276, 1})
	check(t, "lower is better", Friedman(scores, false).MeanRanks[0], 2)
	check(t, "all tied", Friedman([][]float64{{1, 1, 1}, {2, 2, 2}, {0, 0, 0}}, true).P, 1)
	for _, few := range [][][]float64{nil, scores[:2], {{1, 2}, {1, 2}, {1, 2}}} {
		if r := Friedman(few, true); r.Reason == "" || !math.IsNaN(r.P) || !math.IsNaN(r.CriticalDifference) || !math.IsNaN(r.Nemenyi(0, 1)) {
			t.Errorf("%v was tested: %+v", few, r)
		}
	}
}

func TestStudentisedRange(t *testing.T) {
	for k, q := range map[int]float64{2: 2.771807648699355, 3: 3.314493155398122, 10: 4.474124221725907, 50: 5.646026026380527, 200: 6.4959132639351775} {
		check(t, "studentized_range.ppf", rangeQuantile(0.05, k), q)
	}
	check(t, "far tail of two, which is erfc(q/2)", rangeSurvival(14, 2), math.Erfc(7))
}
