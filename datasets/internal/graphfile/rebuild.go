package graphfile

import "github.com/commbench/commbench/graph"

// Rebuilt returns the nodes of g that keep accepts, their edges, and more nodes.
// keep must accept both ends of an edge or neither.
func Rebuilt(g *graph.Graph, keep func(v int32) bool, more []string, threads int) (*graph.Graph, error) {
	b := graph.Builder{Threads: threads}
	for v := range int32(g.NumNodes()) {
		if keep(v) {
			b.AddNode(g.ID(v))
		}
	}
	for _, id := range more {
		b.AddNode(id)
	}
	for v := range int32(g.NumNodes()) {
		neighbours, weights := g.Neighbours(v)
		for i, u := range neighbours {
			if u < v || !keep(v) {
				continue
			}
			if weights == nil {
				b.AddEdge(g.ID(v), g.ID(u))
			} else if err := b.AddWeightedEdge(g.ID(v), g.ID(u), weights[i]); err != nil {
				return nil, err
			}
		}
	}
	return b.Build()
}
