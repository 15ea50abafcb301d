package testgraph

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

const (
	usualMixing     = 0.3 // share of edges that ignore the groups
	attributeValues = 20
	attributeNoise  = 0.2 // share of nodes whose value ignores their group
	smallestGroup   = 50
	largestGroup    = 2000
	largestActivity = 30 // the top expected degree, as a multiple of the lowest
)

// Planted returns an unweighted planted partition without loops.
//
// Expected degrees and group sizes have power-law tails. An edge stays in the
// group of its first end with chance 0.7, and otherwise goes anywhere. Repeated
// edges are dropped, so the mean degree is about a tenth below degree. The id
// of a node is its number, which says nothing about its group.
//
// The attributes a0, a1, ... are categorical, with up to 20 values. Each group
// has a value of its own, and a fifth of the nodes draw another at random.
func Planted(seed uint64, nodes, degree, attributes int) *graph.Graph {
	g, _ := PlantedWithTruth(seed, nodes, degree, attributes)
	return g
}

// PlantedWithTruth is [Planted], and also returns the group of each node.
func PlantedWithTruth(seed uint64, nodes, degree, attributes int) (*graph.Graph, []int32) {
	return PlantedWithMixing(seed, nodes, degree, attributes, usualMixing)
}

// PlantedWithMixing is [PlantedWithTruth] for another share of edges that ignore the groups.
func PlantedWithMixing(seed uint64, nodes, degree, attributes int, mixing float64) (*graph.Graph, []int32) {
	r := rng.New(seed)
	var b graph.Builder
	ids := make([]string, nodes)
	for v := range ids {
		ids[v] = strconv.Itoa(v)
		b.AddNode(ids[v])
	}

	// A node has tickets in proportion to its expected degree, and the tickets
	// of a group lie together, so an end of an edge is one uniform draw.
	var tickets []int32
	group := make([]int32, nodes)
	starts := []int{0}
	for rest := r.Perm(nodes); len(rest) > 0; {
		size := pareto(r, 1, largestGroup/smallestGroup) * float64(min(smallestGroup, 1+nodes/10))
		members := rest[:min(int(size), 1+nodes/4, len(rest))]
		for _, v := range members {
			group[v] = int32(len(starts) - 1)
			for range int(4 * pareto(r, 1.5, largestActivity)) {
				tickets = append(tickets, int32(v))
			}
		}
		rest = rest[len(members):]
		starts = append(starts, len(tickets))
	}
	for range nodes * degree / 2 {
		pool := tickets
		u := pool[r.IntN(len(pool))]
		if r.Float64() >= mixing {
			pool = tickets[starts[group[u]]:starts[group[u]+1]]
		}
		if v := pool[r.IntN(len(pool))]; v != u {
			b.AddEdge(ids[u], ids[v])
		}
	}

	return withAttributes(must(b.Build()), attributes, func(a, v int) string {
		value := rng.Mix(rng.Mix(seed+uint64(a))+uint64(group[v])) % attributeValues
		if r.Float64() < attributeNoise {
			value = r.Uint64N(attributeValues)
		}
		return "v" + strconv.FormatUint(value, 10)
	}), group
}

// pareto draws from the Pareto distribution on [1, ∞), and clips the draw at limit.
func pareto(r *rand.Rand, shape, limit float64) float64 {
	return min(math.Pow(1-r.Float64(), -1/shape), limit)
}
