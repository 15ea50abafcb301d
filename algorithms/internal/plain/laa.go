package plain

import (
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

// LAA is Louvain-AND-Attribute, from Section III of Asim et al. (2017). The
// numbers are the lines of their "LAA Algorithm", and a level is one round of its
// outer loop. Of the paper's output, LAA returns the community of each node but not
// its attributes. With firstLevelOnly, which is our option, later levels test no
// attributes. The steps that LAA shares with Louvain are in louvain.go and graph.go.
func LAA(g *graph.Graph, firstLevelOnly bool, seed uint64) []int {
	G, A := newNetwork(g), attributeSets(g) // Input: G(V, E, A).
	vertexOf := singletons(G.n)             // Each node of the input is part of one vertex of G.
	random := rng.New(seed)
	for level := 1; ; level++ { // Lines 1 and 15: repeat.
		community := singletons(G.n)           // Line 2: each vertex gets a community of its own,
		initialQ := G.modularity(community, 1) // the initial modularity is taken (at resolution 1),
		a := slices.Clone(A)                   // and a[C], the attributes of C, are those of its vertex.
		// Our reading: the order of line 4 is drawn here, once for each level.
		order := randomOrder(random, G.n)
		for moving := true; moving; { // Line 3: while vertices are moving.
			moving = false
			for _, v := range order { // Line 4: for all vertices.
				// Lines 5 and 6: of the communities of v's neighbours, take the one that
				// maximises modularity AND has at least one attribute in common with v.
				// Our reading: the best of those with a common attribute. The text also allows
				// taking the best of all, and then testing its attributes.
				// Our reading: v stays unless it gains, and the first of equal gains wins.
				// Gains that differ by less than the tolerance, 1e-10, are equal.
				own := community[v]
				best, bestGain := own, 0.0
				for _, C := range G.neighbourCommunities(community, v) {
					common := len(intersection(A[v], a[C])) > 0
					exempt := firstLevelOnly && level > 1
					gain := G.deltaQ(community, v, C)
					if gain > bestGain+tolerance && (common || exempt) {
						best, bestGain = C, gain
					}
				}
				if best != own {
					community[v] = best
					moving = true
					// Line 7: update the attributes of the community, by Eq. 2.
					a[best] = intersection(a[best], A[v])
					// Our reading: the community that v has left is updated too.
					a[own] = commonAttributes(A, members(community, own))
				}
			}
		}
		// Lines 10, 12 and 13: break unless the new modularity is above the initial one.
		if G.modularity(community, 1) <= initialQ+tolerance {
			return vertexOf
		}
		// Line 11: G becomes the network of the communities found.
		// Our reading: a new vertex has the attributes of its community.
		G, vertexOf = G.ofCommunities(community, vertexOf)
		A = nil
		for _, C := range distinct(community) { // The new vertices are in this order.
			A = append(A, a[C])
		}
	}
}

// deltaQ is Eq. 1: the gain in modularity when v moves to community C. The paper
// gives it in closed form; here it is the modularity after, less that before.
func (G network) deltaQ(community []int, v, C int) float64 {
	return G.modularity(moved(community, v, C), 1) - G.modularity(community, 1)
}

// attribute is one value of one column, such as Birthplace = 3.
type attribute struct{ column, value string }

// attributeSets returns the set of attributes of each node. Our reading: numbers
// are in common only if they are equal, and a missing value is no attribute.
func attributeSets(g *graph.Graph) [][]attribute {
	A := make([][]attribute, g.NumNodes())
	for v := range A {
		for _, column := range g.Attributes() {
			for _, code := range column.Codes(int32(v)) {
				A[v] = append(A[v], attribute{column.Name(), column.Levels()[code]})
			}
		}
	}
	return A
}

// intersection is Eq. 2: the attributes that are in both sets.
func intersection(x, y []attribute) []attribute {
	return slices.DeleteFunc(slices.Clone(x), func(item attribute) bool { return !slices.Contains(y, item) })
}

// commonAttributes applies Eq. 2 to all the members of a community.
func commonAttributes(A [][]attribute, vertices []int) (common []attribute) {
	for i, v := range vertices {
		if i == 0 {
			common = A[v]
		}
		common = intersection(common, A[v])
	}
	return common
}
