package cesna

import (
	"context"
	"slices"

	"github.com/commbench/commbench/algorithms/internal/hotloop"
	"github.com/commbench/commbench/graph"
)

func init() { hotloop.Add("cesna-nodes", 1000, prepareNodeSteps) }

// prepareNodeSteps prepares a benchmark. Each pass takes a step on every node, for
// eight communities, from the state after one sweep.
func prepareNodeSteps(g *graph.Graph) (pass func()) {
	m, _ := newModel(context.Background(), g, Options{K: 8, Weight: 0.5, Lambda: 1, Seed: 1}) // Only the context can fail it.
	m.sweep()
	m.ofNode.columns = columnsOf(m.w)
	f, sums := slices.Clone(m.f.Data), slices.Clone(m.sums)
	return func() {
		copy(m.f.Data, f)
		copy(m.sums, sums)
		for u := range int32(m.f.Rows) {
			m.stepNode(u)
		}
	}
}
