package experiments_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/results"
)

// severalGraphs is a spec with a random and a deterministic algorithm.
func severalGraphs(graphs, repetitions int) string {
	return fmt.Sprintf("[[dataset]]\ngenerator = \"lfr\"\nparams = { nodes = 200, mixing = 0.5 }\ngraphs = %d\nrepetitions = %d\n", graphs, repetitions) +
		louvain + "[[algorithm]]\nname = \"clauset\"\n"
}

func TestRaisingGraphsKeepsTheStoredRuns(t *testing.T) {
	p := newProject(t, "repetitions = 2\n"+strings.Replace(severalGraphs(1, 2), "graphs = 1\nrepetitions = 2\n", "", 1))
	p.expectRuns("without the key", 3)
	for _, step := range []struct{ graphs, repetitions, runs int }{{1, 2, 0}, {3, 2, 6}, {3, 3, 3}, {4, 3, 4}, {2, 3, 0}} {
		p.write("spec.toml", severalGraphs(step.graphs, step.repetitions))
		p.expectRuns(fmt.Sprint(step), step.runs)
	}
	removed, err := p.plan().Prune(p.out())
	if err != nil || removed != 8 {
		t.Errorf("pruning removed %d runs (%v), want the 8 of the last two graphs", removed, err)
	}
	p.expectRuns("after pruning", 0)
}

// Each run must be what its algorithm gives, with its seed, on the graph of the listed seed.
func TestShardsRunEachGraph(t *testing.T) {
	p := newProject(t, severalGraphs(3, 2))
	p.run(experiments.Options{Shard: 2, Shards: 2})
	p.run(experiments.Options{Shard: 1, Shards: 2})
	folder := p.expectRuns("after both shards", 0)
	m := folder.Manifest
	var seeds []uint64
	for c, cell := range m.Cells {
		for i, run := range folder.Runs[c] {
			expectRun(t, run, results.OK, "")
			drawn := m.Datasets[0].Graphs[cell.GraphOf(i)]
			data, err := datasets.Load(t.Context(), datasets.Source{Generator: "lfr", Seed: drawn.Seed, Params: catalog.Values{"nodes": "200", "mixing": "0.5"}})
			p.check(err)
			want, err := algorithms.Detect(t.Context(), m.Algorithms[cell.Algorithm].Name, data.Graph, algorithms.Options{Seed: run.Seed})
			p.check(err)
			got, err := folder.Result(c, i)
			p.check(err)
			if !slices.Equal(got.Labels(), want.Labels()) {
				t.Errorf("cell %d, repetition %d is not the result on graph %d", c, i, cell.GraphOf(i))
			}
			seeds = append(seeds, run.Seed)
		}
	}
	slices.Sort(seeds)
	if len(slices.Compact(seeds)) != 9 {
		t.Errorf("the 9 runs have the seeds %v", seeds)
	}
	// The digests were computed apart from this program, with Python's hashlib.
	graphs := m.Datasets[0].Graphs
	if got := []uint64{graphs[0].Seed, graphs[1].Seed, graphs[2].Seed}; !slices.Equal(got, []uint64{1, 438700785, 459248079}) {
		t.Errorf("the seeds of the graphs have changed to %v", got)
	}
}

func TestBadNumbersOfGraphs(t *testing.T) {
	for spec, want := range map[string]string{
		karate + "graphs = 2\n" + louvain:                                          "spec.toml:3: in dataset: graphs is for a dataset with a generator",
		karate + "perturb = { remove_edges = [0, 1.5] }\n" + louvain:               "spec.toml:3: in dataset: perturb: parameter remove_edges must be a number from 0 to 1",
		karate + "[dataset.perturb]\nadd_edges = 0\nremove_edge = 0.5\n" + louvain: `spec.toml:5: in dataset: perturb: unknown parameter "remove_edge"`,
		karate + "perturb = [0, 0.2]\n" + louvain:                                  "spec.toml:3: expected a table",
		severalGraphs(0, 1): "spec.toml:4: in dataset: graphs must be from 1 to",
		severalGraphs(2, 0): "spec.toml:5: in dataset: repetitions must be from 1 to",
	} {
		if _, err := newProject(t, spec).tryPlan(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestPerturbingChangesNoOtherRun(t *testing.T) {
	const top, lfr = "repetitions = 2\nmetrics = ['ami']\n", "[[dataset]]\ngenerator = 'lfr'\nparams = { nodes = 200 }\ngraphs = 3\n"
	const perturb = "perturb = { remove_edges = [0, 0.25], drop_attributes = 0 }\n"
	p := newProject(t, top+karate+lfr+louvain)
	plain := p.expectRuns("without perturb", 8)
	p.write("spec.toml", top+karate+perturb+lfr+perturb+louvain)
	f := p.expectRuns("with a share of 0 and another", 8)
	for d, want := range plain.Manifest.Datasets {
		whole, damaged := f.Manifest.Datasets[2*d], f.Manifest.Datasets[2*d+1]
		if whole.Checksum != want.Checksum || !slices.Equal(f.Values(2*d, "ami"), plain.Values(d, "ami")) || f.Runs[2*d][1].Seed != plain.Runs[d][1].Seed {
			t.Errorf("%s is not the graph itself, with its seeds", whole.ID())
		}
		if damaged.Nodes != want.Nodes || damaged.Labelled != want.Labelled || damaged.Edges != want.Edges-(want.Edges+2)/4 || damaged.Swept["remove_edges"] != "0.25" {
			t.Errorf("%s has %d nodes and %d of %d edges", damaged.ID(), damaged.Nodes, damaged.Edges, want.Edges)
		}
	}
}

func TestEachCopyHasItsOwnDamage(t *testing.T) {
	p := newProject(t, "repetitions = 1\n"+karate+"perturb = { add_edges = 0.2, shuffle_attributes = 0.5 }\ngraphs = 3\n"+louvain)
	var got []string
	for _, drawn := range p.expectRuns("at first", 3).Manifest.Datasets[0].Graphs {
		got = append(got, drawn.Checksum[:8])
	}
	// Stored results depend on the copies, so these may never change.
	if want := []string{"ecbcbda2", "5a1351b9", "d417006e"}; !slices.Equal(got, want) {
		t.Errorf("the copies have the checksums %q, want %q", got, want)
	}
	p.expectRuns("again", 0)
}
