package laa

import (
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
)

// commonTerms keeps the common terms of each community, as its members join and
// leave. Its memory follows the terms of the nodes, however many different
// values there are.
//
// A node that leaves can make a term common again, so an intersection alone is
// not enough. If each column has an exact lane, laneSums tell in which columns
// the remaining members agree. Any other attributes need termCounts.
type commonTerms struct {
	signatureLayout
	nodes       []uint64 // the signature of each node
	communities []community

	columns int        // 0 if there are counts
	sums    []laneSums // a row of columns for each community
	counts  *termCounts
}

type community struct {
	signature uint64 // of the common terms
	size      int
}

// laneSums sums the values that the members have in one lane, and their squares.
// The values are all equal exactly when their variance is zero. They have 16
// bits, so nothing overflows.
type laneSums struct{ values, squares uint64 }

func newCommonTerms(g *graph.Graph) commonTerms {
	s := commonTerms{signatureLayout: newSignatureLayout(g), nodes: make([]uint64, g.NumNodes()), columns: len(g.Attributes())}
	if s.width == 0 || !s.exact {
		s.counts, s.columns = newTermCounts(g, s.bits), 0
	}
	bits := s.bits
	for _, a := range g.Attributes() {
		for v := range s.nodes {
			for _, code := range a.Codes(int32(v)) {
				s.nodes[v] |= bits[code]
			}
		}
		bits = bits[a.NumLevels():]
	}
	return s
}

// Reset puts each node in a community of its own.
func (s *commonTerms) Reset(e *localmove.Engine) {
	if s.counts != nil {
		s.counts.reset(e.Workers())
	}
	s.communities = array.Resize(s.communities, len(s.nodes))
	s.sums = array.Resize(s.sums, len(s.nodes)*s.columns)
	localmove.Split(e, s, len(s.nodes), (*commonTerms).resetNodes)
}

func (s *commonTerms) resetNodes(lo, hi int) {
	width := uint(s.width) & 63
	for v := lo; v < hi; v++ {
		lanes, sums := s.nodes[v], s.sums[v*s.columns:][:s.columns]
		s.communities[v] = community{lanes, 1}
		for i := range sums {
			x := lanes >> (uint(i) * width & 63) & (1<<width - 1)
			sums[i] = laneSums{x, x * x}
		}
	}
}

// shares reports whether v has a common term of c.
func (s *commonTerms) shares(worker int, v, c int32) bool {
	return s.mayShare(s.nodes[v], s.communities[c].signature) && (s.exact || s.counts.shares(worker, v, c))
}

// Prefetch reads the state of both communities.
func (s *commonTerms) Prefetch(m localmove.Move) int32 {
	return int32(s.nodes[m.Node]) + s.prefetch(int(m.From)) + s.prefetch(int(m.To))
}

func (s *commonTerms) prefetch(c int) int32 {
	sum := uint64(s.communities[c].size)
	if s.columns > 0 {
		sum += s.sums[c*s.columns].values + s.sums[(c+1)*s.columns-1].squares
	}
	return int32(sum)
}

// Moved updates the common terms of both communities.
func (s *commonTerms) Moved(_ *localmove.Engine, m localmove.Move) {
	from, to := &s.communities[m.From], &s.communities[m.To]
	from.size--
	to.size++
	if s.counts != nil {
		from.signature, to.signature = s.counts.move(m)
		return
	}
	fromSums, toSums := s.sums[int(m.From)*s.columns:][:s.columns], s.sums[int(m.To)*s.columns:][:s.columns]
	lanes, width, remaining := s.nodes[m.Node], uint(s.width)&63, float64(max(from.size, 1))
	var fromSignature, toSignature uint64
	for i := range fromSums {
		shift := uint(i) * width & 63
		x := lanes >> shift & (1<<width - 1)
		left, joined := &fromSums[i], &toSums[i]
		left.values -= x
		left.squares -= x * x
		joined.values += x
		joined.squares += x * x
		mean := uint64(int64(float64(int64(left.values)) / remaining))
		allEqual := array.Bit(mean*uint64(from.size) == left.values) & array.Bit(mean*left.values == left.squares)
		fromSignature |= mean * uint64(allEqual) << shift
		stillCommon := array.Bit(to.signature>>shift&(1<<width-1) == x)
		toSignature |= x * uint64(stillCommon) << shift
	}
	from.signature, to.signature = fromSignature, toSignature
}

// merge makes each community a node, whose terms are its common terms.
func (s *commonTerms) merge(groups *localmove.Groups) {
	s.nodes = s.nodes[:groups.Len()]
	for c, number := range groups.Number {
		if number > 0 {
			s.nodes[number-1] = s.communities[c].signature
		}
	}
	if s.counts != nil {
		s.counts.merge(groups)
	}
}
