package plain

import (
	"math/rand/v2"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

// tolerance is the least difference between two gains that is not a tie.
const tolerance = 1e-10

// Louvain is the method of Blondel et al. (2008). It returns the community of
// each node.
func Louvain(g *graph.Graph, resolution float64, seed uint64) []int {
	return louvain(newNetwork(g), resolution, rng.New(seed))
}

// LouvainInOrder is our variant without randomness. It visits the vertices in the
// order of their numbers, and of equal gains the lowest community wins.
func LouvainInOrder(g *graph.Graph, resolution float64) []int {
	return louvain(newNetwork(g), resolution, nil)
}

func louvain(G network, resolution float64, random *rand.Rand) []int {
	vertexOf := singletons(G.n) // Each node of the input is part of one vertex of G.
	for {
		// First phase. Each vertex starts in a community of its own.
		community := singletons(G.n)
		initialQ := G.modularity(community, resolution)
		// Our reading: the order of the vertices is drawn once for each pass.
		order := singletons(G.n)
		if random != nil {
			order = randomOrder(random, G.n)
		}
		for moving := true; moving; {
			moving = false
			for _, i := range order {
				// Vertex i joins the neighbouring community of the greatest gain,
				// if that is positive. Our reading: the first of equal gains wins.
				best, bestGain := community[i], 0.0
				candidates := G.neighbourCommunities(community, i)
				if random == nil {
					slices.Sort(candidates)
				}
				for _, C := range candidates {
					gain := G.modularity(moved(community, i, C), resolution) - G.modularity(community, resolution)
					if gain > bestGain+tolerance {
						best, bestGain = C, gain
					}
				}
				if best != community[i] {
					community[i] = best
					moving = true
				}
			}
		}
		// The passes end when one does not raise modularity.
		if G.modularity(community, resolution) <= initialQ+tolerance {
			return vertexOf
		}
		// Second phase. The communities become the vertices of a new network.
		G, vertexOf = G.ofCommunities(community, vertexOf)
	}
}

// ofCommunities returns the network whose vertex c is the community
// distinct(community)[c], and the vertex of that network that holds each node of
// the input. The weights between two communities add up, and those inside one
// become a loop.
func (G network) ofCommunities(community, vertexOf []int) (H network, newVertexOf []int) {
	found := distinct(community)
	newVertex := func(i int) int { return slices.Index(found, community[i]) }
	H = emptyNetwork(len(found))
	for i := range G.n {
		for _, j := range G.neighbours[i] {
			H.add(newVertex(i), newVertex(j), G.A[i][j])
		}
	}
	for _, i := range vertexOf {
		newVertexOf = append(newVertexOf, newVertex(i))
	}
	return H, newVertexOf
}

// neighbourCommunities returns the communities, other than its own, to which
// vertex i has an edge, in the order of its neighbours.
func (G network) neighbourCommunities(community []int, i int) (found []int) {
	for _, j := range G.neighbours[i] {
		if community[j] != community[i] {
			found = append(found, community[j])
		}
	}
	return distinct(found)
}

// distinct returns the list without its repeats.
func distinct(list []int) (found []int) {
	for _, x := range list {
		if !slices.Contains(found, x) {
			found = append(found, x)
		}
	}
	return found
}

// moved returns a copy of the partition in which vertex i is in community C.
func moved(community []int, i, C int) []int {
	after := slices.Clone(community)
	after[i] = C
	return after
}

// randomOrder returns the vertices 0 to n−1 in a uniformly random order.
func randomOrder(random *rand.Rand, n int) []int {
	order := make([]int, n)
	for i := range n {
		j := random.IntN(i + 1)
		order[i] = order[j]
		order[j] = i
	}
	return order
}
