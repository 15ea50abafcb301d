package graphfile

import (
	"iter"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
)

// Edges yields each edge of g once, in order and with From <= To.
func Edges(g *graph.Graph) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		for v := range int32(g.NumNodes()) {
			neighbours, weights := g.Neighbours(v)
			for i, u := range neighbours {
				e := graph.Edge{From: v, To: u, Weight: 1}
				if weights != nil {
					e.Weight = weights[i]
				}
				if u >= v && !yield(e) {
					return
				}
			}
		}
	}
}

// Rebuilt returns some nodes of g with their edges, and more nodes. places has
// the position of each node among those that are kept, which must be in order,
// or [graph.Unassigned] for all nodes of a component. nil keeps every node.
func Rebuilt(g *graph.Graph, places []int32, more []string, threads int) (*graph.Graph, error) {
	ids, edges := tabular.IDs(g), Edges(g)
	if places != nil {
		ids = ids[:0]
		for v, place := range places {
			if place != graph.Unassigned {
				ids = append(ids, g.ID(int32(v)))
			}
		}
		edges = func(yield func(graph.Edge) bool) {
			for e := range Edges(g) {
				if e.From, e.To = places[e.From], places[e.To]; e.From != graph.Unassigned && !yield(e) {
					return
				}
			}
		}
	}
	b := graph.Builder{Threads: threads}
	if err := b.AddIndexed(append(ids, more...), edges, g.Weighted()); err != nil {
		return nil, err
	}
	return b.Build()
}
