package plain

import (
	"cmp"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

// SAC2 is the second method of Dang and Viennet (2012), part (b) of their short
// paper. It links each node to its K most similar nodes, and runs Louvain on that
// graph.
type SAC2 struct {
	K     int
	Alpha float64
	// SimA is the attribute similarity of two nodes.
	SimA func(i, j int32) float64
	// Lot is the random number that node i draws for node j. The lower one wins a tie.
	Lot func(i, j int) int
}

// Nearest returns the K nearest neighbours of each node, in ascending order.
func (p SAC2) Nearest(g *graph.Graph) [][]int {
	G := newNetwork(g)

	// Our reading: G_ij is the weight of a link over the largest weight, and
	// loops are ignored. Without weights that is the paper's 0 or 1.
	var largest float64
	for i := range G.n {
		for j := range i {
			largest = max(largest, G.A[i][j])
		}
	}

	nearest := make([][]int, G.n)
	for i := range G.n {
		// The paper's similarity: S(i, j) = α·G_ij + (1−α)·simA(i, j).
		S := make([]float64, G.n)
		linked := make([]int, G.n)
		var others []int
		for j := range G.n {
			if j == i {
				continue
			}
			others = append(others, j)
			S[j] = (1 - p.Alpha) * p.SimA(int32(i), int32(j))
			if G.A[i][j] > 0 {
				S[j] += p.Alpha * G.A[i][j] / largest
				linked[j] = 1
			}
		}

		// The paper: each node connects to its k most similar nodes.
		// Our reading: scores within 1e-9 are equal. Of equal scores, a real link
		// comes first, and lots decide the rest.
		slices.SortFunc(others, func(j, l int) int {
			if math.Abs(S[j]-S[l]) > 1e-9 {
				return cmp.Compare(S[l], S[j])
			}
			if linked[j] != linked[l] {
				return cmp.Compare(linked[l], linked[j])
			}
			return cmp.Compare(p.Lot(i, j), p.Lot(i, l))
		})
		nearest[i] = others[:p.K]
		slices.Sort(nearest[i])
	}
	return nearest
}

// Communities returns the community of each node.
func (p SAC2) Communities(g *graph.Graph, seed uint64) []int {
	// The paper's k-nearest-neighbour graph, G_k = (V, E_k).
	// Our reading: it has one edge of weight 1 wherever either end chose the other.
	nearest := p.Nearest(g)
	Gk := emptyNetwork(g.NumNodes())
	for i := range Gk.n {
		for j := range Gk.n {
			if slices.Contains(nearest[i], j) || slices.Contains(nearest[j], i) {
				Gk.add(i, j, 1)
			}
		}
	}

	// Our copy of the paper ends there. The second phase runs Louvain on G_k.
	return louvain(Gk, 1, rng.New(seed))
}
