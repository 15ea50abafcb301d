// Package cesna is the fast form of plain.CESNA. A sweep costs O(k·(m + n·d)) for
// d attributes, since every node has a probability of every attribute.
package cesna

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

const (
	// MaxSweeps ends a fit that has not settled.
	MaxSweeps = 1000
	// leastNodeSteps are taken before the fit may stop, and leastGain is the share of
	// the likelihood's size that two sweeps must gain for it to go on.
	leastNodeSteps, leastGain = 10_000, 1e-4
	// leastNodes is the size of the smallest community, and of the rarest attribute.
	leastNodes = 3
)

// Options are the settings of a run.
type Options struct {
	// K is from 1 to the number of nodes.
	K              int
	Weight, Lambda float64
	Seed           uint64
	// Threads changes the speed, never the result.
	Threads int
}

// Outcome is a cover, and how it came about.
type Outcome struct {
	// Memberships has each node's share of F in the communities that it is in.
	Memberships [][]graph.Membership
	// Attributes counts those that the model used.
	Attributes int
	Settled    bool
}

// model is the state of a fit.
type model struct {
	Options
	run        matrix.Runner
	random     *rand.Rand
	neighbours [][]int32 // without loops
	// has lists the attributes of each node, and holders the nodes of each attribute.
	has, holders *matrix.Sparse
	// A row of f is F_u followed by 1, and one of w is W_j followed by b_j.
	f, w matrix.Dense
	// sums are those of the columns of F, and strangers those over the nodes that
	// are not linked to the node in hand.
	sums, strangers []float64
	ofNode          *regression
	// ofAttributes has the log-likelihood of each attribute, as of the last sweep.
	ofAttributes []float64
}

// Detect fits the model to g, which must have nodes.
func Detect(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	m, err := newModel(ctx, g, o)
	if err != nil {
		return Outcome{}, err
	}
	settled := m.fit()
	return Outcome{m.memberships(), m.w.Rows, settled}, ctx.Err()
}

func (m *model) fit() (settled bool) {
	before := m.likelihood()
	for sweeps := 2; sweeps <= MaxSweeps && !m.run.Stopped(); sweeps += 2 {
		m.sweep()
		m.sweep()
		after := m.likelihood()
		settled = after-before <= leastGain*math.Abs(before)
		if settled && sweeps*m.f.Rows > leastNodeSteps {
			break
		}
		before = after
	}
	return settled
}

func (m *model) sweep() {
	m.ofNode.columns = columnsOf(m.w)
	for _, u := range m.random.Perm(m.f.Rows) {
		if m.run.Stopped() {
			return
		}
		m.stepNode(int32(u))
	}
	m.eachAttribute(m.stepAttribute)
}

// eachAttribute calls do with the regression of each attribute on the memberships,
// and then records its log-likelihood.
func (m *model) eachAttribute(do func(j int, r *regression)) {
	columns := columnsOf(m.f)
	m.run.Split(m.w.Rows, m.w.Rows*len(m.f.Data), func(from, to int) {
		r := newRegression(columns)
		for j := from; j < to; j++ {
			holders, _ := m.holders.Row(int32(j))
			r.moveTo(m.w.Row(j), holders)
			do(j, r)
			m.ofAttributes[j] = r.likelihood
		}
	})
}

func (m *model) membership(u int32) []float64 { return m.f.Row(int(u))[:m.K] }

// noEdge returns the probability that two nodes with these memberships are not linked.
func (m *model) noEdge(x, y []float64) float64 {
	return (1 - 1/float64(m.f.Rows)) * math.Exp(-floats.Dot(x, y))
}

// findStrangers sums the memberships of the nodes other than u and its neighbours.
func (m *model) findStrangers(u int32) {
	floats.SubTo(m.strangers, m.sums, m.membership(u))
	for _, v := range m.neighbours[u] {
		floats.Sub(m.strangers, m.membership(v))
	}
}

// pairLikelihood returns the log-likelihood of the pairs of u if its memberships were
// x, less a constant. It needs the strangers of u.
func (m *model) pairLikelihood(u int32, x []float64) float64 {
	sum := -floats.Dot(x, m.strangers)
	for _, v := range m.neighbours[u] {
		sum += math.Log(1 - m.noEdge(x, m.membership(v)))
	}
	return sum
}

func (m *model) stepNode(u int32) {
	r, own := m.ofNode, m.membership(u)
	attributes, _ := m.has.Row(u)
	r.moveTo(m.f.Row(int(u)), attributes)
	m.findStrangers(u)
	floats.ScaleTo(r.direction, m.Weight, r.gradient)
	direction := r.direction[:m.K]
	floats.AddScaled(direction, -(1 - m.Weight), m.strangers)
	for _, v := range m.neighbours[u] {
		q := m.noEdge(own, m.membership(v))
		floats.AddScaled(direction, (1-m.Weight)*q/(1-q), m.membership(v))
	}
	r.direction[m.K] = 0 // The 1 that multiplies the bias stays.
	floats.Sub(m.sums, own)
	r.ascend(0, m.Weight, func(x []float64) float64 { return (1 - m.Weight) * m.pairLikelihood(u, x[:m.K]) })
	floats.Add(m.sums, own)
}

func (m *model) stepAttribute(j int, r *regression) {
	copy(r.direction, r.gradient)
	for c, weight := range m.w.Row(j)[:m.K] {
		r.direction[c] -= m.Lambda * float64(cmp.Compare(weight, 0))
	}
	r.ascend(-limit, 1, func(w []float64) float64 { return -m.Lambda * floats.Norm(w[:m.K], 1) })
}

func (m *model) likelihood() float64 {
	n := m.f.Rows
	var pairs float64 // Each is counted from both ends.
	for u := int32(0); int(u) < n && n > 1 && !m.run.Stopped(); u++ {
		m.findStrangers(u)
		pairs += m.pairLikelihood(u, m.membership(u)) + float64(n-1-len(m.neighbours[u]))*math.Log1p(-1/float64(n))
	}
	return (1-m.Weight)*pairs/2 + m.Weight*array.Sum(m.ofAttributes)
}

func (m *model) memberships() [][]graph.Membership {
	threshold := math.Sqrt(float64(m.volume())) / float64(m.f.Rows)
	isMember := func(f float64) bool { return f > 0 && f >= threshold }
	rows, totals := make([][]graph.Membership, m.f.Rows), make([]float64, m.f.Rows)
	var community int32
	for _, column := range columnsOf(m.f)[:m.K] {
		if floats.Count(isMember, column) < leastNodes {
			continue
		}
		for u, f := range column {
			if isMember(f) {
				rows[u] = append(rows[u], graph.Membership{Community: community, Degree: f})
				totals[u] += f
			}
		}
		community++
	}
	for u, row := range rows {
		for p := range row {
			row[p].Degree /= totals[u]
		}
	}
	return rows
}

func columnsOf(m matrix.Dense) [][]float64 {
	columns := make([][]float64, m.Cols)
	for c := range columns {
		columns[c] = m.Column(c)
	}
	return columns
}
