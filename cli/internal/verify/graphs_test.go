package verify

import (
	"testing"

	"github.com/commbench/commbench/results"
)

func TestSeveralGraphs(t *testing.T) {
	const spec = `
repetitions = 2
[[dataset]]
generator = "lfr"
params = { nodes = 200 }
graphs = 3
[[algorithm]]
name = "louvain"
`
	f := run(t, spec, t.TempDir())
	if outcome := f.verify(); !outcome.Passed() || outcome.Runs != 6 {
		t.Fatalf("an honest folder gives %+v", outcome)
	}
	for name, change := range map[string]func(*results.Manifest){
		"the seed of a graph":     func(m *results.Manifest) { m.Datasets[0].Graphs[2].Seed++ },
		"the checksum of a graph": func(m *results.Manifest) { m.Datasets[0].Graphs[2].Checksum = "0" },
		"the seed of its runs":    func(m *results.Manifest) { m.Cells[0].Later[1].FirstSeed++ },
		"the key of its runs":     func(m *results.Manifest) { m.Cells[0].Later[1].Key = "0" },
	} {
		edited := copyOf(t, f.dir)
		edited.editManifest(change)
		edited.must(edited.redraw())
		if edited.verify().Passed() {
			t.Errorf("a folder passes with a change in %s", name)
		}
	}
}
