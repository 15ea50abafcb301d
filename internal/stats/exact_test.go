package stats

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/perf/benchmath"
)

func draw(random *rand.Rand, count, distinct, shift int) []float64 {
	x := make([]float64, count)
	for i := range x {
		x[i] = float64(random.IntN(distinct) + shift)
	}
	return x
}

// The reference is benchstat's test, on samples of one size.
func TestExactMannWhitneyAgreesWithBenchstat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{4, 6, 9, 10, 20, 25, 26, 50, 51} {
		for _, distinct := range []int{6, 1 << 30} {
			if distinct == 6 && 25 < size && size <= 50 {
				continue // It approximates these ties, which we count.
			}
			x, y := draw(random, size, distinct, 0), draw(random, size, distinct, distinct/3)
			want := benchmath.AssumeNothing.Compare(
				benchmath.NewSample(slices.Clone(x), &benchmath.DefaultThresholds),
				benchmath.NewSample(slices.Clone(y), &benchmath.DefaultThresholds)).P
			if got := WhereverPossible.MannWhitney(x, y).P; math.Abs(got-want) > 1e-6*want {
				t.Errorf("%v against %v: p = %v, want %v", x, y, got, want)
			}
		}
	}
}

// With ties and two sizes the tails differ. The reference tries every split of the values.
func TestExactMannWhitneyAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 20 {
		x, y := draw(random, 4, 4, 2*(trial%2)), draw(random, 7, 4, 1)
		all := slices.Concat(x, y)
		// wins counts the pairs that the chosen values win, less those that they lose.
		wins := func(chosen uint) (total int) {
			for i, a := range all {
				for j, b := range all {
					if a > b {
						total += int(chosen>>i&1) - int(chosen>>j&1)
					}
				}
			}
			return total
		}
		observed := wins(0b1111)
		var below, above, splits float64
		for chosen := range uint(1 << len(all)) {
			if bits.OnesCount(chosen) == len(x) {
				splits++
				if wins(chosen) <= observed {
					below++
				}
				if wins(chosen) >= observed {
					above++
				}
			}
		}
		if got, want := WhereverPossible.MannWhitney(x, y).P, min(1, 2*min(below, above)/splits); math.Abs(got-want) > 1e-12 {
			t.Errorf("%v against %v: p = %v, want %v", x, y, got, want)
		}
	}
}
