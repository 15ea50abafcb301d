package formats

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
	for e := range Edges(g) {
		if !keep(e.From) {
			continue
		}
		if !g.Weighted() {
			b.AddEdge(g.ID(e.From), g.ID(e.To))
		} else if err := b.AddWeightedEdge(g.ID(e.From), g.ID(e.To), e.Weight); err != nil {
			return nil, err
		}
	}
	return b.Build()
}
