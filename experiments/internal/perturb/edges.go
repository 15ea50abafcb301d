package perturb

import (
	"context"
	"fmt"
	"slices"

	"github.com/commbench/commbench/graph"
)

// edge has from ≤ to.
type edge struct {
	from, to int32
	weight   float64
}

// damageEdges returns g less some of its edges, and with new ones.
func damageEdges(ctx context.Context, g *graph.Graph, remove, add steps, threads int) (*graph.Graph, error) {
	if remove.count+add.count == 0 {
		return g, nil
	}
	edges := edgesOf(g)
	added, err := newEdges(ctx, g, edges, add)
	if err != nil {
		return nil, err
	}
	for _, i := range remove.choose(len(edges)) {
		edges[i].weight = 0 // A builder takes that for no edge.
	}
	b := graph.Builder{Threads: threads}
	for v := range int32(g.NumNodes()) {
		b.AddNode(g.ID(v))
	}
	for _, e := range append(edges, added...) {
		if err := b.AddWeightedEdge(g.ID(e.from), g.ID(e.to), e.weight); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.Build()
}

func edgesOf(g *graph.Graph) []edge {
	edges := make([]edge, 0, g.NumEdges())
	for v := range int32(g.NumNodes()) {
		nodes, weights := g.Neighbours(v)
		for i, u := range nodes {
			if u >= v && weights != nil {
				edges = append(edges, edge{v, u, weights[i]})
			} else if u >= v {
				edges = append(edges, edge{v, u, 1})
			}
		}
	}
	return edges
}

// newEdges samples pairs of distinct nodes that g does not link, each with the
// weight of a random edge of g. It rejects the pairs that will not do. Since at
// most m are needed, that takes O(m log m) tries even if all free pairs are.
func newEdges(ctx context.Context, g *graph.Graph, edges []edge, add steps) ([]edge, error) {
	n := g.NumNodes()
	free := int64(n) * int64(n-1) / 2
	for _, e := range edges {
		if e.from != e.to {
			free--
		}
	}
	if int64(add.count) > free {
		return nil, fmt.Errorf("%s asks for %d new edges, but only %d pairs of nodes are not linked; lower the share", addEdges, add.count, free)
	}
	added, taken := make([]edge, 0, add.count), make(map[[2]int32]bool, add.count)
	for len(added) < add.count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u, v := int32(add.random.IntN(n)), int32(add.random.IntN(n))
		pair := [2]int32{min(u, v), max(u, v)}
		neighbours, _ := g.Neighbours(u)
		if _, linked := slices.BinarySearch(neighbours, v); u == v || linked || taken[pair] {
			continue
		}
		taken[pair] = true
		added = append(added, edge{pair[0], pair[1], edges[add.random.IntN(len(edges))].weight})
	}
	return added, nil
}
