package cesna

import (
	"cmp"
	"context"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/internal/similarity"
)

const (
	// leastSeedDegree is the degree below which a neighbourhood has conductance 1.
	leastSeedDegree = 5
	// randomMembers start a community that has no seed.
	randomMembers = 10
)

func newModel(ctx context.Context, g *graph.Graph, o Options) (*model, error) {
	space, err := similarity.NewContext(ctx, g, similarity.Matching)
	if err != nil {
		return nil, err
	}
	n := g.NumNodes()
	m := &model{
		Options: o, run: matrix.Runner{Ctx: ctx, Threads: o.Threads}, random: rng.New(o.Seed), neighbours: make([][]int32, n),
		holders: matrix.NewSparse(0, n, 0), f: matrix.New(n, o.K+1), sums: make([]float64, o.K), strangers: make([]float64, o.K),
	}
	all := space.Vectors().Transpose()
	for j := int32(0); int(j) < all.Rows() && o.Weight > 0; j++ {
		if nodes, _ := all.Row(j); len(nodes) >= leastNodes && 100*len(nodes) <= 95*n {
			for _, u := range nodes {
				m.holders.Add(u, 1)
			}
			m.holders.EndRow()
		}
	}
	m.has, m.w = m.holders.Transpose(), matrix.New(m.holders.Rows(), o.K+1)
	m.ofNode = newRegression(columnsOf(m.w))
	for u := range int32(n) {
		nodes, _ := g.Neighbours(u)
		m.neighbours[u] = slices.DeleteFunc(slices.Clone(nodes), func(v int32) bool { return v == u })
		m.f.Row(int(u))[o.K] = 1
	}
	m.seedCommunities()
	m.ofAttributes = make([]float64, m.w.Rows)
	m.eachAttribute(func(int, *regression) {})
	return m, ctx.Err()
}

// volume returns twice the number of edges.
func (m *model) volume() (sum int) {
	for _, nodes := range m.neighbours {
		sum += len(nodes)
	}
	return sum
}

// seedCommunities makes communities of the closed neighbourhoods of least conductance.
func (m *model) seedCommunities() {
	n, conductance := m.f.Rows, m.conductances()
	order, taken := array.Identity(make([]int32, n)), make([]bool, n)
	slices.SortFunc(order, func(u, v int32) int { return cmp.Or(cmp.Compare(conductance[u], conductance[v]), cmp.Compare(u, v)) })
	c := 0
	join := func(u int32) {
		m.membership(u)[c], taken[u] = 1, true
		m.sums[c]++
	}
	for _, u := range order {
		if c < m.K && !taken[u] {
			join(u)
			for _, v := range m.neighbours[u] {
				join(v)
			}
			c++
		}
	}
	for ; c < m.K; c++ {
		for _, u := range m.random.Perm(n)[:min(randomMembers, n)] {
			join(int32(u))
		}
	}
}

// conductances returns that of the closed neighbourhood of each node.
func (m *model) conductances() []float64 {
	n, whole := m.f.Rows, m.volume()
	conductance, markedBy := slices.Repeat([]float64{1}, n), slices.Repeat([]int{-1}, n)
	for u, nodes := range m.neighbours {
		if len(nodes) < leastSeedDegree || m.run.Stopped() {
			continue
		}
		markedBy[u] = u
		for _, v := range nodes {
			markedBy[v] = u
		}
		cut, volume := 0, len(nodes)
		for _, v := range nodes {
			volume += len(m.neighbours[v])
			for _, t := range m.neighbours[v] {
				cut += array.Bit(markedBy[t] != u)
			}
		}
		if volume < whole {
			conductance[u] = float64(cut) / float64(min(volume, whole-volume))
		}
	}
	return conductance
}
