package plain

import (
	"math"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity"
)

// SAC1 is the first structure-attribute clustering method of Dang and Viennet
// (2012). Their text numbers no lines, so the comments follow its sentences.
type SAC1 struct {
	Measure    similarity.Measure // This is the paper's simA.
	Normalise  string             // "none" is the printed formula; "total" and "centred" are ours.
	Centroids  bool               // This picks the second of the paper's two second phases.
	Neighbours bool               // Our option: a node tries only the communities of its neighbours.
	// BreakTie, if set, is called at each visit to a node, and picks one of the
	// communities of the greatest gain. The paper does not say which to take.
	BreakTie func(best []int, gain float64) int
}

// Run returns the community of each node.
func (s SAC1) Run(g *graph.Graph, alpha float64, seed uint64) []int {
	G, space := newNetwork(g), similarity.New(g, s.Measure)
	simA := attributeTerms(space, s.Normalise)
	vertexOf := singletons(G.n) // Each node of the input is part of one vertex of G.
	random := rng.New(seed)
	for {
		// The composite modularity: Q = Σ_C Σ_{i,j∈C} (α·(G_ij − d_i·d_j/2m)/2m + (1−α)·simA(i,j)).
		Q := func(community []int) float64 {
			return alpha*G.modularity(community, 1) + (1-alpha)*sumInside(simA, community)
		}
		// First phase. Each node starts in a community of its own.
		community := singletons(G.n)
		initialQ := Q(community)
		// Nodes are chosen randomly. Our reading: in one order, drawn for each level.
		order := randomOrder(random, G.n)
		for moving := true; moving; { // This repeats until no move improves Q.
			moving = false
			for _, i := range order {
				// The node goes to the community of the greatest gain, if that is positive.
				own := community[i]
				community[i] = s.bestCommunity(G, community, i, Q)
				moving = moving || community[i] != own
			}
		}
		// Our reading: as in Louvain, the phases repeat until one does not raise Q.
		if Q(community) <= initialQ+tolerance {
			return vertexOf
		}
		// Second phase. Each community becomes a node. The similarity of two is that
		// of their centroids, or the sum of the similarities of their members.
		G, vertexOf = G.ofCommunities(community, vertexOf)
		if s.Centroids {
			labels := make([]int32, len(vertexOf))
			for node, vertex := range vertexOf {
				labels[node] = int32(vertex)
			}
			simA = attributeTerms(space.Centroids(labels, G.n), s.Normalise)
		} else {
			simA, _ = simA.ofCommunities(community, nil)
		}
	}
}

// bestCommunity returns the community to which node i moves, or its own.
func (s SAC1) bestCommunity(G network, community []int, i int, Q func([]int) float64) int {
	candidates := distinct(community)
	if s.Neighbours {
		candidates = G.neighbourCommunities(community, i)
	}
	before := Q(community)
	best, bestGain := []int{community[i]}, 0.0
	for _, C := range candidates {
		gain := Q(moved(community, i, C)) - before
		if gain > bestGain+tolerance {
			best, bestGain = []int{C}, gain
		} else if bestGain > 0 && gain > bestGain-tolerance {
			best = append(best, C)
		}
	}
	if s.BreakTie != nil {
		return s.BreakTie(best, bestGain)
	}
	return best[0]
}

// Tune is alpha = "auto", the rule of Section VI of the long version of the paper
// (ICDS 2012). It lowers α from 1 by 0.1 while the sum of modularity and of the
// attribute term "total" rises, and returns the last result that rose.
func (s SAC1) Tune(g *graph.Graph, seed uint64) (community []int, alpha float64) {
	G, simA := newNetwork(g), attributeTerms(similarity.New(g, s.Measure), "total")
	best := math.Inf(-1)
	for tenths := 10.0; tenths >= 0; tenths-- {
		next := s.Run(g, tenths/10, seed)
		score := G.modularity(next, 1) + sumInside(simA, next)
		if score <= best+tolerance {
			break
		}
		community, alpha, best = next, tenths/10, score
	}
	return community, alpha
}

// attributeTerms returns what each pair adds to the attribute term, as the
// weights of a complete network. The paper prints the similarity s_ij itself,
// which swamps modularity. Our reading, "total", divides it by Z, the sum of all
// similarities. Our extension, "centred", first subtracts s_i·s_j/Z, where s_i is
// the sum of row i.
func attributeTerms(space *similarity.Space, normalise string) network {
	n := space.Len()
	s, Z := make([]float64, n), 0.0
	for i := range n {
		for j := range n {
			s[i] += space.At(int32(i), int32(j))
		}
		Z += s[i]
	}
	terms := emptyNetwork(n)
	for i := range n {
		for j := range n {
			sij := space.At(int32(i), int32(j))
			switch {
			case normalise == "none" || Z == 0:
				terms.add(i, j, sij)
			case normalise == "total":
				terms.add(i, j, sij/Z)
			case normalise == "centred":
				terms.add(i, j, (sij-s[i]*s[j]/Z)/Z)
			}
		}
	}
	return terms
}

// sumInside returns Σ_C Σ_{i,j∈C} of the weights of a network.
func sumInside(G network, community []int) (sum float64) {
	for i := range G.n {
		for j := range G.n {
			if community[i] == community[j] {
				sum += G.A[i][j]
			}
		}
	}
	return sum
}
