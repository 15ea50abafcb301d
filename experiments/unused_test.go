package experiments_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/experiments"
)

func TestKeysWithoutEffectAreNamed(t *testing.T) {
	const (
		base   = "[[dataset]]\nname = 'karate'\n[[algorithm]]\nname = 'clauset'\n[published]\npath = 'paper.csv'\n"
		table  = "[[table]]\nname = 't'\n"
		lists  = table + "metrics = ['imprecise-nodes']\n"
		figure = "[[figure]]\nname = 'f'\n"
	)
	dir := t.TempDir()
	check(os.WriteFile(filepath.Join(dir, "paper.csv"), []byte("table,dataset,algorithm,metric,published\nI,karate,clauset,modularity,0.38\n"), 0o666))
	for keys, want := range map[string]string{
		table + "digits = 2\npublished = 'I'\nsummary = 'median'": "",
		table + "metrics = ['communities']\ndigits = 2":           "digits has no effect",
		table + "metrics = ['density']\npublished = 'I'":          "published has no effect",
		"runs = 5":                                        "runs has no effect",
		"runs = 5\nsummary = 'mean'":                      "",
		"scale = 'percent'":                               "no value is above 1%",
		lists + "summary = 'median'":                      "summary has no effect",
		lists + "rounding = 'truncate'":                   "rounding has no effect",
		lists + "versus = 'clauset'":                      "versus has no effect",
		figure + "summary = 'median'\nmetric = 'density'": "",
		figure + "kind = 'network'\nmetric = 'density'":   "metric has no effect",
		figure + "kind = 'spread'\nsummary = 'median'":    "summary has no effect",
	} {
		path := filepath.Join(dir, "s.toml")
		check(os.WriteFile(path, []byte(base+keys), 0o666))
		spec, err := experiments.Load(path)
		check(err)
		got := strings.Join(spec.Warnings(), "\n")
		if !strings.Contains(got, want) || (want == "" && got != "") {
			t.Errorf("%s\ngave %q, want %q", keys, got, want)
		}
	}
	for _, name := range experiments.BuiltIns() {
		spec, err := experiments.Load(name)
		check(err)
		if warnings := spec.Warnings(); warnings != nil {
			t.Errorf("%s: %q", name, warnings)
		}
	}
}
