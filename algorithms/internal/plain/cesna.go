package plain

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
)

// CESNA is the model of Yang, McAuley and Leskovec, "Community detection in networks
// with node attributes" (2013), fitted as their program does it. Edge weights and
// loops are ignored.
type CESNA struct {
	G network
	// X[u][j] says whether node u has attribute j.
	X [][]bool
	// F[u][c] is the membership of node u in community c, from 0 to 10.
	F [][]float64
	// W[j] has the weight of each community in attribute j, and then its bias.
	W              [][]float64
	Weight, Lambda float64
	random         *rand.Rand
}

// NewCESNA returns the model at its start.
func NewCESNA(g *graph.Graph, k int, weight, lambda float64, seed uint64) *CESNA {
	G, A := newNetwork(g), attributeSets(g)
	m := &CESNA{G: G, X: make([][]bool, G.n), Weight: weight, Lambda: lambda, random: rng.New(seed)}

	// An attribute counts if at least 3 nodes, and at most 95%, have it. Our reading:
	// the attributes are those of LAA.
	for _, column := range g.Attributes() {
		for _, level := range column.Levels() {
			holders := slices.DeleteFunc(singletons(G.n), func(u int) bool { return !slices.Contains(A[u], attribute{column.Name(), level}) })
			if len(holders) < 3 || 100*len(holders) > 95*G.n {
				continue
			}
			for u := range G.n {
				m.X[u] = append(m.X[u], slices.Contains(holders, u))
			}
			m.W = append(m.W, make([]float64, k+1))
		}
	}

	// The nodes go by the conductance of their closed neighbourhood. Each that is not
	// next to an earlier seed starts a community with its neighbours.
	order := singletons(G.n)
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(G.localConductance(u), G.localConductance(v)) })
	var start [][]int
	for _, u := range order {
		if len(start) < k && !slices.Contains(slices.Concat(start...), u) {
			start = append(start, append(G.adjacent(u), u))
		}
	}
	// A community that is left empty gets 10 random nodes.
	for len(start) < k {
		start = append(start, m.random.Perm(G.n)[:min(10, G.n)])
	}
	for u := range G.n {
		m.F = append(m.F, make([]float64, k))
		for c, nodes := range start {
			if slices.Contains(nodes, u) {
				m.F[u][c] = 1
			}
		}
	}
	return m
}

// localConductance is that of u with its neighbours, or 1 if it has fewer than 5.
func (G network) localConductance(u int) float64 {
	S := append(G.adjacent(u), u)
	var cut, inside, outside float64
	for i := range G.n {
		for _, j := range G.adjacent(i) {
			if !slices.Contains(S, i) {
				outside++
			} else if inside++; !slices.Contains(S, j) {
				cut++
			}
		}
	}
	if len(S)-1 < 5 || outside == 0 {
		return 1
	}
	return cut / min(inside, outside)
}

// noEdge is the probability that u and v are not linked.
func (m *CESNA) noEdge(u, v int) float64 {
	return (1 - 1/float64(m.G.n)) * math.Exp(-floats.Dot(m.F[u], m.F[v]))
}

// logOdds is W_j·F_u + b_j. Node u has attribute j with probability σ of that.
func (m *CESNA) logOdds(u, j int) float64 {
	return floats.Dot(m.W[j], append(slices.Clone(m.F[u]), 1))
}

// surprise is X_uj less its probability.
func (m *CESNA) surprise(u, j int) float64 {
	Q := 1 / (1 + math.Exp(-m.logOdds(u, j)))
	if m.X[u][j] {
		return 1 - Q
	}
	return -Q
}

// attributeLikelihood is the log-likelihood of attribute j.
func (m *CESNA) attributeLikelihood(j int) (L float64) {
	for u := range m.G.n {
		if m.X[u][j] {
			L -= math.Log1p(math.Exp(-m.logOdds(u, j)))
		} else {
			L -= math.Log1p(math.Exp(m.logOdds(u, j)))
		}
	}
	return L
}

// Likelihood is (1 − weight) times the log-likelihood of all pairs, plus weight
// times that of all attributes.
func (m *CESNA) Likelihood() (L float64) {
	for u := range m.G.n {
		for v := range u {
			p := m.noEdge(u, v)
			if m.G.A[u][v] > 0 {
				p = 1 - p
			}
			L += (1 - m.Weight) * math.Log(p)
		}
	}
	for j := range m.W {
		L += m.Weight * m.attributeLikelihood(j)
	}
	return L
}

// Sweep takes a step on each F_u, in random order, and then on each W_j.
func (m *CESNA) Sweep() {
	k := len(m.F[0])
	for _, u := range m.random.Perm(m.G.n) {
		gradient := make([]float64, k)
		for v := range m.G.n {
			if q := m.noEdge(u, v); v != u && m.G.A[u][v] > 0 {
				floats.AddScaled(gradient, (1-m.Weight)*q/(1-q), m.F[v])
			} else if v != u {
				floats.AddScaled(gradient, -(1 - m.Weight), m.F[v])
			}
		}
		for j := range m.W {
			floats.AddScaled(gradient, m.Weight*m.surprise(u, j), m.W[j][:k])
		}
		ascend(m.F[u], gradient, 0, m.Likelihood)
	}
	for j, w := range m.W {
		gradient := make([]float64, k+1)
		for u := range m.G.n {
			floats.AddScaled(gradient, m.surprise(u, j), append(slices.Clone(m.F[u]), 1))
		}
		for c := range k { // The bias has no penalty.
			gradient[c] -= m.Lambda * float64(cmp.Compare(w[c], 0))
		}
		ascend(w, gradient, -10, func() float64 { return m.attributeLikelihood(j) - m.Lambda*floats.Norm(w[:k], 1) })
	}
}

// ascend takes one projected gradient step on x, which stays from low to 10. The
// gradient is clipped to ±10. The step starts at 1, and shrinks by 0.3 until it meets
// Armijo's condition with the constant 0.05. Our reading: x stays if ten lengths
// fail, or if the squared length of the gradient is below 1e-4.
func ascend(x, gradient []float64, low float64, objective func() float64) {
	for c, slope := range gradient {
		gradient[c] = min(max(slope, -10), 10)
		if (x[c] == low && slope < 0) || (x[c] == 10 && slope > 0) {
			gradient[c] = 0
		}
	}
	start, before, squared := slices.Clone(x), objective(), floats.Dot(gradient, gradient)
	for try := 0.0; try < 10 && squared >= 1e-4; try++ {
		step := math.Pow(0.3, try)
		for c := range x {
			x[c] = min(max(start[c]+step*gradient[c], low), 10)
		}
		if objective() >= before+0.05*step*squared {
			return
		}
	}
	copy(x, start)
}

// Fit sweeps up to 1,000 times. After 10,000 steps of nodes, it stops when two sweeps
// gain at most 1e-4 of the size of the likelihood.
func (m *CESNA) Fit() {
	before := m.Likelihood()
	for sweeps := 2; sweeps <= 1000; sweeps += 2 {
		m.Sweep()
		m.Sweep()
		after := m.Likelihood()
		if sweeps*m.G.n > 10_000 && after-before <= 1e-4*math.Abs(before) {
			return
		}
		before = after
	}
}

// Communities returns the nodes with F_uc ≥ √(2m)/n for each c that has at least 3.
// Our reading: F_uc must also be positive, which matters without edges.
func (m *CESNA) Communities() (communities [][]int) {
	var twoM float64
	for u := range m.G.n {
		twoM += float64(len(m.G.adjacent(u)))
	}
	for c := range m.F[0] {
		nodes := slices.DeleteFunc(singletons(m.G.n), func(u int) bool { return m.F[u][c] == 0 || m.F[u][c] < math.Sqrt(twoM)/float64(m.G.n) })
		if len(nodes) >= 3 {
			communities = append(communities, nodes)
		}
	}
	return communities
}
