package plain

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
)

// OCDNSA is the method of Xu, Han and Gu, "Overlapping community detection with
// node structure and attribute". The line numbers are those of its two listings.
// We did not have its Eq. 3, 5 and 6, so all three are our reading.
//
// It grows at most K communities, or for K = 0 as many as cover the graph, and
// returns them with the membership U[i][k] of node i in community k. S is Eq. 5,
// which we read as the cosine of the attribute vectors of two nodes. weighGain
// chooses between our two readings of Eq. 3: see [OCDNSALocal].
func OCDNSA(g *graph.Graph, S func(i, j int32) float64, weighGain bool, K int) (communities [][]int, U [][]float64) {
	G := newNetwork(g)

	// Second listing, lines 2 and 3: sort the nodes by falling clustering
	// coefficient, and then by falling degree. Our reading: both ignore weights
	// and loops, and here as everywhere a tie goes to the lowest node.
	byDegree := func(u, v int) int {
		return cmp.Or(cmp.Compare(len(G.adjacent(v)), len(G.adjacent(u))), cmp.Compare(u, v))
	}
	seeds := singletons(G.n)
	slices.SortFunc(seeds, func(u, v int) int {
		return cmp.Or(cmp.Compare(G.clusteringCoefficient(v), G.clusteringCoefficient(u)), byDegree(u, v))
	})

	var vector []int          // the names of the communities
	for _, s := range seeds { // line 4
		// Line 5: grow a community from the seed, and label nodes inactive.
		// Our reading: those are its members, and an inactive seed is skipped.
		if slices.Contains(slices.Concat(communities...), s) {
			continue
		}
		C := OCDNSALocal(g, S, weighGain, s)
		name := slices.MinFunc(C, byDegree) // first listing, line 15: the member of highest degree

		// Lines 6 to 8: add a new name to the vector, and stop at name K + 1.
		if !slices.Contains(vector, name) {
			if K > 0 && len(vector) == K {
				break
			}
			vector = append(vector, name)
			communities = append(communities, nil)
		}

		// Our reading: communities of one name merge.
		k := slices.Index(vector, name)
		union := append(communities[k], C...)
		slices.Sort(union)
		communities[k] = slices.Compact(union)
	}

	// Lines 10 to 14 compute U by Eq. 6. Our reading: U_ik is in proportion to
	// Σ_{j∈C_k} A_ij·S_ij. If that row is zero it is in proportion to Σ_{j∈C_k} A_ij,
	// and if that is zero too, the node belongs to the communities that hold it.
	for i := range G.n {
		bySimilarity := make([]float64, len(communities))
		byLinks := make([]float64, len(communities))
		byItself := make([]float64, len(communities))
		for k, C := range communities {
			for _, j := range C {
				if j == i {
					byItself[k] = 1
					continue
				}
				bySimilarity[k] += G.A[i][j] * S(int32(i), int32(j))
				byLinks[k] += G.A[i][j]
			}
		}
		U = append(U, sharesOfFirstNonZero(bySimilarity, byLinks, byItself))
	}
	return communities, U
}

// OCDNSACover turns U into a cover, which is our step. A node is in its strongest
// community, the first of equals, and in each where U_ik reaches the threshold. It
// returns the communities of each node.
func OCDNSACover(U [][]float64, threshold float64) (communitiesOf [][]int) {
	for _, row := range U {
		var own []int
		for k, u := range row {
			if u > 0 && (k == floats.MaxIdx(row) || u >= threshold) {
				own = append(own, k)
			}
		}
		communitiesOf = append(communitiesOf, own)
	}
	return communitiesOf
}

// OCDNSALocal is the first listing. It grows the community C of one seed, and
// returns the members in the order in which they joined.
func OCDNSALocal(g *graph.Graph, S func(i, j int32) float64, weighGain bool, seed int) (C []int) {
	G := newNetwork(g)

	// Our reading of Eq. 3: with weighGain, an edge counts as A_ij·(S_ij + 0.001).
	// Otherwise it counts as A_ij.
	if weighGain {
		for i := range G.n {
			for j := range G.n {
				G.A[i][j] *= S(int32(i), int32(j)) + 0.001
			}
		}
	}

	// Our reading of the start: C is the seed, and its boundary B the seed's neighbours.
	C = []int{seed}
	B := map[int]bool{}
	for _, j := range G.adjacent(seed) {
		B[j] = true
	}

	for len(B) > 0 { // line 3
		// Lines 4 and 5: v* is the node of B with the largest Σ_{j∈C} S_vj.
		best, largest := -1, -1.0
		for _, v := range slices.Sorted(maps.Keys(B)) {
			var sum float64
			for _, j := range C {
				sum += S(int32(v), int32(j))
			}
			if sum > largest+1e-10 {
				best, largest = v, sum
			}
		}

		// Line 11 takes a rejected v* out of B. Our reading: an accepted one leaves too.
		delete(B, best)

		// Line 6 computes ΔW by Eq. 3. Our reading: W is the share of the ends of
		// C's edges that stay inside C.
		grown := append(slices.Clone(C), best)
		deltaW := G.innerShare(grown) - G.innerShare(C)

		if deltaW > 1e-14 { // line 7, with room for rounding
			C = grown // line 8
			// Line 9: the neighbours of v* outside C enter B, even those rejected before.
			for _, j := range G.adjacent(best) {
				if !slices.Contains(C, j) {
					B[j] = true
				}
			}
		}
	}
	return C // line 14
}

// adjacent returns the neighbours of v other than v itself.
func (G network) adjacent(v int) []int {
	return slices.DeleteFunc(slices.Clone(G.neighbours[v]), func(j int) bool { return j == v })
}

// clusteringCoefficient returns the share of the pairs of v's neighbours that
// are linked, or 0 if there is no pair.
func (G network) clusteringCoefficient(v int) float64 {
	var linked, pairs float64
	neighbours := G.adjacent(v)
	for at, i := range neighbours {
		for _, j := range neighbours[:at] {
			pairs++
			if G.A[i][j] > 0 {
				linked++
			}
		}
	}
	return linked / max(1, pairs)
}

// innerShare returns I/vol: twice the weight inside C, over the sum of its degrees.
func (G network) innerShare(C []int) float64 {
	var I, vol float64
	for _, i := range C {
		vol += G.degree(i)
		for _, j := range C {
			I += G.A[i][j]
		}
	}
	return I / vol
}

// sharesOfFirstNonZero scales the first row that is not all zero to sum to 1.
// If there is none, it returns a row of zeros.
func sharesOfFirstNonZero(rows ...[]float64) []float64 {
	for _, row := range rows {
		if total := floats.Sum(row); total > 0 {
			floats.Scale(1/total, row)
			return row
		}
	}
	return rows[0]
}
