package experiments_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/experiments"
)

const (
	football = "[[dataset]]\nname = \"football\"\n"
	swept    = louvain + "params = { resolution = [0.5, 1] }\n"
)

func TestABadSelectOrParamsForIsRefusedWithItsLine(t *testing.T) {
	const kmeans, copies = "[[algorithm]]\nname = 'kmeans'\n", "label = 'damaged'\nperturb = { add_edges = [0.1, 0.2] }\n"
	const unlabelled = "[[dataset]]\npath = 'edges.csv'\n"
	const labelled = unlabelled + "truth = "
	for spec, want := range map[string]string{
		karate + swept + "select = { by = 'amy' }":                                                                        `:6: in algorithm: select: unknown metric "amy"`,
		karate + swept + "[algorithm.select]\non = 'same'\nby = 'communities'":                                            ":8: in algorithm: select: communities has no better direction",
		karate + swept + "select = { on = 'same' }":                                                                       ":6: in algorithm: select: by must name a metric",
		karate + swept + "select = { by = 'ami', onn = 'same' }":                                                          `:6: in algorithm: unknown key "onn"`,
		karate + swept + "select = { by = 'ami', on = 'others' }":                                                         `:6: in algorithm: select: unknown value of on "others"`,
		karate + swept + "select = { by = 'ami', on = 'other-datasets' }":                                                 `:6: in algorithm: select: "other-datasets" needs two`,
		karate + karate + copies + swept + "select = { by = 'ami', on = 'other-datasets' }":                               `:10: in algorithm: select: "other-datasets" needs two`,
		karate + football + swept + "datasets = ['karate']\nselect = { by = 'ami', on = 'other-datasets' }":               `:9: in algorithm: select: "other-datasets" needs two`,
		labelled + "'team'\n" + labelled + "'Team'\n" + copies + swept + "select = { by = 'ami', on = 'other-datasets' }": `"other-datasets" needs two`,
		karate + "[[algorithm]]\nname = 'clauset'\nselect = { by = 'ami', on = 'other-seeds' }":                           ":5: in algorithm: select: clauset is deterministic",
		unlabelled + swept + "select = { by = 'ami' }":                                                                    ":6: in algorithm: select: ami needs a truth, and edges has none",
		unlabelled + karate + swept + "select = { by = 'ami', on = 'other-datasets' }":                                    ":8: in algorithm: select: ami needs a truth, and no dataset but karate",
		karate + louvain + "params_for = { resolution = 2 }":                                                              ":5: resolution: expected a table",
		karate + louvain + "params_for = { karat = { resolution = 2 } }":                                                  `:5: in algorithm: params_for: unknown dataset "karat"`,
		karate + louvain + "params_for = { karate = { resolutoin = 2 } }":                                                 `:5: in algorithm: params_for: unknown parameter "resolutoin"`,
		karate + louvain + "params_for = { karate = { resolution = [1, 2] } }":                                            "takes one value",
		karate + swept + "params_for = { karate = { resolution = 2 } }":                                                   "is swept in params",
		karate + football + kmeans + "params_for = { karate = { k = 2 } }":                                                ":7: in algorithm: params_for gives football no k",
		karate + football + louvain + "datasets = ['karate']\nparams_for = { football = { resolution = 2 } }":             "football is not among",
	} {
		p := newProject(t, spec)
		p.write("edges.csv", "source,target\na,b\n")
		if _, err := p.tryPlan(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestParamsForGivesTheRunsOfPlainEntries(t *testing.T) {
	const top, kmeans = "repetitions = 2\n" + karate + football, "[[algorithm]]\nname = 'kmeans'\n"
	p := newProject(t, top+kmeans+"params = { k = 2 }\ndatasets = ['karate']\n"+kmeans+"label = 'other'\nparams = { k = 12 }\ndatasets = ['football']\n")
	p.expectRuns("with an entry for each dataset", 4)
	for _, keys := range []string{"params_for = { karate = { k = 2 }, football = { k = 12 } }", "params = { k = 2 }\nparams_for = { football = { k = 12 } }"} {
		p.write("spec.toml", top+kmeans+keys)
		if f := p.expectRuns(keys, 0); len(f.Manifest.Algorithms) != 1 || f.Values(1, "communities")[0] != 12 {
			t.Errorf("with %s, the algorithms are %+v", keys, f.Manifest.Algorithms)
		}
	}
}

func TestOtherSeedsAddRunsAndChangeNone(t *testing.T) {
	const spec = "repetitions = 3\nmetrics = ['ami']\n" + karate + swept
	p := newProject(t, spec)
	p.expectRuns("without select", 6)
	p.write("spec.toml", spec+"select = { by = 'ami', on = 'other-seeds' }")
	p.run(experiments.Options{Shard: 1, Shards: 2})
	var seeds []uint64
	for _, runs := range p.expectRuns("after one of two shards", 3).Runs {
		for _, run := range runs {
			seeds = append(seeds, run.Seed)
		}
	}
	if slices.Sort(seeds); len(slices.Compact(seeds)) != 12 {
		t.Errorf("the 12 runs have the seeds %v", seeds)
	}
}
