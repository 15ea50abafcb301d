package experiments_test

import (
	"strings"
	"testing"
)

func TestKeysOfAFigureAreCheckedAtTheirLine(t *testing.T) {
	const head = `[[dataset]]
name = "karate"
perturb = { remove_edges = [0, 0.2] }
[[algorithm]]
name = "kmeans"
params = { k = [2, 3], prepare = ["unit", "none"] }
[[figure]]
name = "f"
`
	for keys, want := range map[string]string{
		"kind = 'heatmap'\nx = 'k'\ny = 'remove_edges'\nwidth = 'page'\ncaption_latex = '$k$'": "",
		"kind = 'lines'\nx = 'k'\nlog = 'xy'":                                                  "",
		"kind = 'lines'\nx = 'remove_edges'\nlog = 'y'":                                        "",
		"kind = 'lines'\nx = 'remove_edges'\nlog = 'x'":                                        ":11: remove_edges = 0 has no place",
		"kind = 'lines'\nx = 'prepare'\nlog = 'xy'":                                            ":11: prepare = unit has no place",
		"kind = 'lines'\nx = 'k'\nlog = 'z'":                                                   `:11: with kind = "lines", log must be "x" or "y" or "xy"`,
		"kind = 'lines'\nx = 'k'\ny = 'prepare'":                                               ":11: y is not for",
		"kind = 'heatmap'\nx = 'k'\ny = 'k'":                                                   ":11: x and y must be different",
		"kind = 'heatmap'\nx = 'k'\ny = 'restarts'":                                            ":11: y must be a parameter given as a list",
		"kind = 'heatmap'\nx = 'k'":                                                            ":7: y must be a parameter given as a list",
		"kind = 'bars'\nlog = 'x'":                                                             `:10: with kind = "bars", log must be "y"`,
		"kind = 'network'\nlog = 'y'":                                                          ":10: log is for",
		"width = 'colum'":                                                                      `:9: unknown width "colum"`,
	} {
		_, err := newProject(t, head+keys).tryPlan()
		if (err == nil) != (want == "") || err != nil && !strings.Contains(strings.Replace(err.Error(), " in figure:", "", 1), want) {
			t.Errorf("%s\ngot %v, want %q", keys, err, want)
		}
	}
}
