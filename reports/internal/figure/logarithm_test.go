package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/results"
)

func TestLogarithmicLinesReadAsTheMeans(t *testing.T) {
	f := folder(named("one"), swept("s", "x", "2", "4", "8"), func(_, a int) []float64 { return [][]float64{{0.01}, {0.5, 1.5}, {100}}[a] })
	d := mustCompose(t, f, results.Figure{Kind: results.Lines, X: "x", Log: "xy"}, nil)
	readX := reading(t, d, func(l label) vg.Length { return l.at.X }, map[string]float64{"2": 1, "8": 3})
	readY := reading(t, d, labelHeight, map[string]float64{"0.1": -1, "10": 1})
	var got []float64
	for _, c := range d.shapes[len(d.shapes)-1].path {
		got = append(got, readX(c.Pos.X), readY(c.Pos.Y))
	}
	if want := []float64{1, -2, 2, 0, 3, 2}; !slices.Equal(got, want) || !slices.Contains(d.explanation, "Both axes are logarithmic.") {
		t.Errorf("the logarithms are %v, want %v; %q", got, want, d.explanation)
	}
}

func TestValuesThatHaveNoLogarithmAreNamed(t *testing.T) {
	f := folder(named("one"), swept("s", "x", "0", "2", "3"), func(_, a int) []float64 { return [][]float64{{0}, {0.01, 1}, {2}}[a] })
	nothing := folder(named("one"), named("a"), func(_, _ int) []float64 { return []float64{-1} })
	const lost, cut = "values of 0 or less of: s (x=0) on one.", "cut at the edge: s (x=2) on one."
	for _, c := range []struct {
		f     *results.Folder
		spec  results.Figure
		notes []string
	}{
		{f, results.Figure{Kind: results.Lines, X: "x", Log: "y"}, []string{lost, cut}},
		{f, results.Figure{Kind: results.Bars, Log: "y"}, []string{lost, cut}},
		{f, results.Figure{Kind: results.Spread, Log: "x"}, []string{lost}},
		{f, results.Figure{Kind: results.Lines, X: "x", Log: "x"}, []string{"not a number above 0, as a logarithmic axis needs."}},
		{nothing, results.Figure{Kind: results.Bars, Log: "y"}, []string{"a on one.", "no value of q is above 0, as a logarithmic axis needs."}},
	} {
		if got := mustCompose(t, c.f, c.spec, nil).notes; !slices.EqualFunc(got, c.notes, strings.HasSuffix) {
			t.Errorf("%+v: the notes are %q", c.spec, got)
		}
	}
}

func TestALogarithmicAxisHasTicksThatSayTheirPlace(t *testing.T) {
	for low := -9.0; low < 9; low += 0.37 {
		for _, span := range []float64{0, 0.01, 0.3, 0.7, 0.75, 1, 2.3, 5, 30} {
			for _, snug := range []bool{false, true} {
				a := logAxis(extent{low, low + span, true}, 4, snug)
				if a.low >= low || a.high <= low+span || len(a.ticks) < pick(snug, 2, 1) || len(a.ticks) > 9 {
					t.Errorf("%v and %v more: %+v", low, span, a)
				}
				for _, tick := range a.ticks {
					if value, _ := strconv.ParseFloat(strings.Replace(tick.Label, "−", "-", 1), 64); math.Abs(math.Log10(value)-tick.Value) > 1e-6 {
						t.Errorf("%s stands at 10^%v", tick.Label, tick.Value)
					}
				}
			}
		}
	}
}
