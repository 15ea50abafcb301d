package knn

import (
	"math/bits"

	"github.com/commbench/commbench/internal/matrix"
)

// maxLanes leaves each lane of a signature at least four bits.
const maxLanes = 16

// signatures pack each profile into one word, so that a few instructions bound
// the number of terms that two profiles share.
//
// A lane is a run of terms of which no profile has two, such as the values of a
// categorical column. It has a field of the word, which holds the number of the
// profile's term in that lane, or 0. Numbers wrap round if the field is too
// narrow, which can only overstate what is shared.
type signatures struct {
	of []uint64 // each profile
	// top has, for each term, the highest bit of its field; low has all the other
	// bits of all fields.
	top   []uint64
	low   uint64
	exact bool // no number wrapped round
}

// newSignatures returns nil if the terms take too many lanes.
func newSignatures(x *matrix.Sparse) *signatures {
	// after is one more than the last earlier term that occurs with each term.
	after := make([]int32, x.Cols)
	for q := range int32(x.Rows()) {
		dims, _ := x.Row(q)
		for i := 1; i < len(dims); i++ {
			after[dims[i]] = max(after[dims[i]], dims[i-1]+1)
		}
	}
	starts := []int{0}
	for d := range x.Cols {
		if int(after[d]) > starts[len(starts)-1] {
			starts = append(starts, d)
		}
	}
	if len(starts) > maxLanes {
		return nil
	}
	width := min(32, 64/len(starts))
	s := &signatures{of: make([]uint64, x.Rows()), top: make([]uint64, x.Cols), exact: true}
	code, numbers := make([]uint64, x.Cols), uint64(1)<<width-1
	starts = append(starts, x.Cols)
	for lane, start := range starts[:len(starts)-1] {
		shift := lane * width
		s.low |= numbers >> 1 << shift
		for d := start; d < starts[lane+1]; d++ {
			code[d], s.top[d] = (uint64(d-start)%numbers+1)<<shift, 1<<(shift+width-1)
			s.exact = s.exact && uint64(d-start) < numbers
		}
	}
	for q := range s.of {
		dims, _ := x.Row(int32(q))
		for _, d := range dims {
			s.of[q] |= code[d]
		}
	}
	return s
}

// probe compares signatures with that of a query, in the lanes whose top bits are given.
type probe struct{ query, low, lanes uint64 }

// shared counts the lanes that agree. Adding low carries into the top bit of
// every field that differs below it.
func (p probe) shared(signature uint64) int {
	x := signature ^ p.query
	return bits.OnesCount64(p.lanes &^ ((x&p.low + p.low) | x))
}

// skip counts the leading signatures that agree in fewer lanes than needed.
// On its own, the loop keeps everything in registers.
//
//go:noinline
func (p probe) skip(signatures []uint64, needed int) int {
	for i, signature := range signatures {
		if p.shared(signature) >= needed {
			return i
		}
	}
	return len(signatures)
}
