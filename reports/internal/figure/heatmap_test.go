package figure

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/results"
)

func (p *page) labelOf(t *testing.T, text string) label {
	t.Helper()
	i := slices.IndexFunc(p.labels, func(l label) bool { return l.text == text })
	if i < 0 {
		t.Fatalf("no label reads %q; notes %q", text, p.notes)
	}
	return p.labels[i]
}

func TestCellsOfAHeatmapStandAtTheirSettings(t *testing.T) {
	// The mean at x and y is x/100 + y/10, whichever entries sweep them.
	around := func(mean float64) []float64 { return []float64{mean - 0.25, mean - 0.25, mean + 0.5} }
	xs, ys := []string{"10", "2"}, []string{"5", "7"}
	means := []float64{0.6, 0.8, 0.52, 0.72, 9}
	for name, f := range map[string]*results.Folder{
		"algorithm": folder(named("d"), append(crossed("a", xs, ys), named("fixed")...), func(_, a int) []float64 { return around(means[a]) }),
		"dataset":   folder(crossed("d", xs, ys), named("a"), func(d, _ int) []float64 { return around(means[d]) }),
		"both":      folder(swept("d", "x", xs...), swept("a", "y", ys...), func(d, a int) []float64 { return around(means[2*d+a]) }),
	} {
		d := mustCompose(t, f, results.Figure{Kind: results.Heatmap, X: "x", Y: "y"}, nil)
		for i, value := range []string{"0.600", "0.800", "0.520", "0.720"} {
			if at := d.labelOf(t, value).at; at.X != d.labelOf(t, xs[i/2]).at.X || at.Y != d.labelOf(t, ys[i%2]).at.Y {
				t.Errorf("%s: %s is not at x = %s and y = %s", name, value, xs[i/2], ys[i%2])
			}
		}
		if d.labelOf(t, "2").at.X > d.labelOf(t, "10").at.X || d.labelOf(t, "0.800").colour != white || d.labelOf(t, "0.520").colour != black {
			t.Errorf("%s: the settings or the shades are out of order", name)
		}
		if noted := strings.Contains(strings.Join(d.notes, ""), "both x and y: fixed on d"); noted != (name == "algorithm") {
			t.Errorf("%s: the notes are %q", name, d.notes)
		}
	}
}

// The formulas and the least contrast for small text are those of WCAG 2.
func TestShadesAreReadableInGrey(t *testing.T) {
	luminance := func(c color.Color) (sum float64) {
		r, g, b := channels(c)
		for i, channel := range []int{r, g, b} {
			x := float64(channel) / 255
			sum += []float64{0.2126, 0.7152, 0.0722}[i] * pick(x <= 0.04045, x/12.92, math.Pow((x+0.055)/1.055, 2.4))
		}
		return sum + 0.05
	}
	before := math.Inf(1)
	for step := range 101 {
		fill, ink := shade(float64(step) / 100)
		f, i := luminance(fill), luminance(ink)
		if contrast := max(f/i, i/f); contrast < 4.5 || f >= before {
			t.Errorf("at %d%%: contrast %.2f, and luminance %.3f after %.3f", step, contrast, f, before)
		}
		before = f
	}
}
