package laa

import (
	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
)

// termCounts finds the common terms of communities, for attributes of any kind.
//
// Those terms are among the terms of any one member. So a community only counts
// how many members have each term of its first member, and counts afresh if that
// one leaves.
type termCounts struct {
	bits        []uint64   // the signature of each term
	nodes       []termSpan // the terms of each node
	communities []termSpan // those of each community's first member
	terms       []term
	members     localmove.MemberLists
	marks       []termMarks // by worker
}

// termMarks tells quickly whether one node has a term.
type termMarks struct {
	node   int32
	holder []int32  // by term: equals node if that has it
	_      [64]byte // keeps workers off each other's cache lines
}

type term struct {
	id int32
	// holders is the number of members with this term, while its node is their first.
	holders int32
}

// termSpan is a range of terms. In a community of size members, the common terms
// are those with size holders.
type termSpan struct {
	start        int
	length, size int32
}

func newTermCounts(g *graph.Graph, bits []uint64) *termCounts {
	n := g.NumNodes()
	s := &termCounts{bits: bits, nodes: make([]termSpan, n), terms: make([]term, 0, n*len(g.Attributes()))}
	for v := range int32(n) {
		first, start := int32(0), len(s.terms)
		for _, a := range g.Attributes() {
			for _, code := range a.Codes(v) {
				s.terms = append(s.terms, term{id: first + code})
			}
			first += int32(a.NumLevels())
		}
		s.nodes[v] = termSpan{start, int32(len(s.terms) - start), 1}
	}
	return s
}

func (s *termCounts) of(span termSpan) []term { return s.terms[span.start:][:span.length] }

// reset puts each node in a community of its own.
func (s *termCounts) reset(workers int) {
	s.members.Reset(len(s.nodes))
	s.communities = append(s.communities[:0], s.nodes...)
	for i := range s.terms {
		s.terms[i].holders = 1
	}
	s.marks = array.Resize(s.marks, workers)
	for i := range s.marks {
		marks := &s.marks[i]
		marks.node, marks.holder = localmove.Nobody, array.Resize(marks.holder, len(s.bits))
		for id := range marks.holder {
			marks.holder[id] = localmove.Nobody
		}
	}
}

// mark returns, in the worker's own memory, a list that holds v at the terms of v.
func (s *termCounts) mark(worker int, v int32) (holder []int32) {
	marks := &s.marks[worker]
	if marks.node != v {
		marks.node = v
		for _, t := range s.of(s.nodes[v]) {
			marks.holder[t.id] = v
		}
	}
	return marks.holder
}

// count adds node v to the counts of community c, or with -1 takes it away, and
// returns the signature of the common terms.
func (s *termCounts) count(c, v, change int32) (signature uint64) {
	holder := s.mark(0, v)
	span := &s.communities[c]
	span.size += change
	terms := s.of(*span)
	for i := range terms {
		t := &terms[i]
		t.holders += change * int32(array.Bit(holder[t.id] == v))
		signature |= s.bits[t.id] * uint64(array.Bit(t.holders == span.size))
	}
	return signature
}

// shares reports whether v has a common term of c.
func (s *termCounts) shares(worker int, v, c int32) bool {
	holder := s.mark(worker, v)
	span, shared := s.communities[c], 0
	for _, t := range s.of(span) {
		shared |= array.Bit(t.holders == span.size) & array.Bit(holder[t.id] == v)
	}
	return shared != 0
}

// move follows a move, and returns the new signatures of both communities.
func (s *termCounts) move(m localmove.Move) (from, to uint64) {
	to = s.count(m.To, m.Node, 1)
	wasFirst := s.members.First[m.From] == m.Node
	s.members.Move(m)
	if !wasFirst {
		return s.count(m.From, m.Node, -1), to
	}
	first := s.members.First[m.From]
	if first == localmove.Nobody {
		return 0, to
	}
	s.communities[m.From] = termSpan{start: s.nodes[first].start, length: s.nodes[first].length}
	terms := s.of(s.nodes[first])
	for i := range terms {
		terms[i].holders = 0
	}
	for v := first; v != localmove.Nobody; v = s.members.Next(v) {
		from = s.count(m.From, v, 1)
	}
	return from, to
}

// merge makes each community a node with its common terms.
func (s *termCounts) merge(groups *localmove.Groups) {
	s.nodes = s.nodes[:groups.Len()]
	for c, number := range groups.Number {
		if number == 0 {
			continue
		}
		span := s.communities[c]
		kept := s.of(span)[:0]
		for _, t := range s.of(span) {
			if t.holders == span.size {
				kept = append(kept, t)
			}
		}
		s.nodes[number-1] = termSpan{span.start, int32(len(kept)), 1}
	}
}
