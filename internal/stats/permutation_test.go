package stats

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// SciPy 1.10's permutation_test gave the values; see testdata/permutations.py.
func TestExactTestsWithTiesEqualSciPy(t *testing.T) {
	text, err := os.ReadFile("testdata/permutations.csv")
	if err != nil {
		t.Fatal(err)
	}
	numbers := func(field string) (values []float64) {
		for word := range strings.FieldsSeq(field) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil {
				t.Fatal(err)
			}
			values = append(values, x)
		}
		return values
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
	check(t, "cases", len(lines), 200)
	for _, line := range lines {
		fields := strings.Split(line, ",")
		x, y, want := numbers(fields[0]), numbers(fields[1]), numbers(fields[2])[0]
		got := WhereverPossible.SignedRank(x, 0)
		if y != nil {
			got = WhereverPossible.MannWhitney(x, y)
		}
		if !got.Exact || math.Abs(got.P-want) > 1e-12 {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}

// A clean win is one of the C(m+n, m) splits, or one of the 2ⁿ signs, in each tail.
func TestACleanWinWithTies(t *testing.T) {
	check(t, "five seeds", WhereverPossible.MannWhitney([]float64{6, 6, 7, 8, 9}, []float64{1, 2, 3, 3, 4}).P, 2.0/252)
	high, low := make([]float64, 50), make([]float64, 50)
	for i := range high {
		high[i], low[i] = float64(10+i%3), float64(i%7)
	}
	check(t, "fifty seeds", WhereverPossible.MannWhitney(low, high).P*1.0089134454556419e29, 2.0)
	check(t, "one sample", WhereverPossible.SignedRank(high, 0).P*math.Pow(2, 50), 2.0)
	check(t, "too many to count", WhereverPossible.MannWhitney(append(low, 0), high).Exact, false)
}
