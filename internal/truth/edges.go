package truth

import (
	"slices"

	"github.com/commbench/commbench/graph"
)

// CountEdges counts the edges, loops included, whose ends both have a class,
// and those of them whose ends share one. The second over the first is the homophily.
func CountEdges(g *graph.Graph, truth *graph.Result) (labelled, within int) {
	classes := make([][]int, g.NumNodes())
	for class, members := range truth.Communities() {
		for _, v := range members {
			classes[v] = append(classes[v], class)
		}
	}
	for v := range int32(g.NumNodes()) {
		neighbours, _ := g.Neighbours(v)
		for _, u := range neighbours {
			if u < v || classes[v] == nil || classes[u] == nil {
				continue
			}
			labelled++
			if slices.ContainsFunc(classes[v], func(class int) bool { return slices.Contains(classes[u], class) }) {
				within++
			}
		}
	}
	return labelled, within
}
