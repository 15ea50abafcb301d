package ocdnsa

import (
	"slices"

	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/similarity"
)

const (
	none int32 = -1
	// tieTolerance is the relative difference below which two summed similarities are equal.
	tieTolerance = 1e-10
)

// entry stands for the waiting nodes of one profile, which are equally similar
// to the community. first is the lowest of them.
type entry struct{ first, profile int32 }

// holder is a profile that has a value in some dimension.
type holder struct {
	profile int32
	at      int // in the vectors
	value   float64
}

// frontier holds the nodes that could join, and finds the one most similar to
// the community.
type frontier struct {
	profiles *similarity.Space
	vectors  *matrix.Sparse
	profile  []int32 // of each node
	waiting  []bool

	sum     []float64 // of the members' vectors
	entries []entry
	heaps   [][]int32 // the waiting nodes of each profile, lowest on top
	slot    []int32   // of each profile in entries, or none
	scores  []float64 // of each entry: the dot product with sum
	// holders lists, for each dimension, the profiles whose score changes with it.
	// Those without an entry are dropped when next met.
	holders [][]holder
	listed  []bool
	touched []int32 // dimensions with a sum or holders
	inUse   []bool
}

func newFrontier(profiles *similarity.Space, profile []int32) *frontier {
	x := profiles.Vectors()
	return &frontier{
		profiles: profiles, vectors: x, profile: profile, waiting: make([]bool, len(profile)),
		sum: make([]float64, x.Cols), heaps: make([][]int32, x.Rows()), slot: slices.Repeat([]int32{none}, x.Rows()),
		holders: make([][]holder, x.Cols), listed: make([]bool, len(x.Indices)), inUse: make([]bool, x.Cols),
	}
}

// reset forgets the community.
func (f *frontier) reset() {
	for len(f.entries) > 0 {
		f.removeFirst(0)
	}
	for _, d := range f.touched {
		for _, l := range f.holders[d] {
			f.listed[l.at] = false
		}
		f.sum[d], f.holders[d], f.inUse[d] = 0, f.holders[d][:0], false
	}
	f.touched = f.touched[:0]
}

func (f *frontier) touch(d int32) {
	if !f.inUse[d] {
		f.inUse[d] = true
		f.touched = append(f.touched, d)
	}
}

// addMember adds a new member to every score.
func (f *frontier) addMember(v int32) {
	dims, values := f.vectors.Row(f.profile[v])
	slot, scores := f.slot, f.scores
	for i, d := range dims {
		f.touch(d)
		x, holders := values[i], f.holders[d]
		f.sum[d] += x
		for at := 0; at < len(holders); {
			l := &holders[at]
			if s := slot[l.profile]; s != none {
				scores[s] += float64(x * l.value)
				at++
				continue
			}
			f.listed[l.at] = false
			*l = holders[len(holders)-1]
			holders = holders[:len(holders)-1]
		}
		f.holders[d] = holders
	}
}

// push adds a node, unless it is waiting already.
func (f *frontier) push(v int32) {
	if f.waiting[v] {
		return
	}
	p := f.profile[v]
	if f.slot[p] == none {
		f.enter(p)
	}
	f.waiting[v] = true
	f.heaps[p] = append(f.heaps[p], v)
	siftUp(f.heaps[p], len(f.heaps[p])-1, v)
	f.entries[f.slot[p]].first = f.heaps[p][0]
}

func (f *frontier) enter(p int32) {
	var score float64
	for at := f.vectors.Offsets[p]; at < f.vectors.Offsets[p+1]; at++ {
		d, value := f.vectors.Indices[at], f.vectors.Values[at]
		score += float64(value * f.sum[d])
		if !f.listed[at] {
			f.touch(d)
			f.listed[at] = true
			f.holders[d] = append(f.holders[d], holder{p, at, value})
		}
	}
	f.slot[p] = int32(len(f.entries))
	f.entries, f.scores = append(f.entries, entry{profile: p}), append(f.scores, score)
}

// removeFirst removes the first node of an entry. If no other is left, the last
// entry takes its slot.
func (f *frontier) removeFirst(s int) {
	e := &f.entries[s]
	p := e.profile
	f.waiting[e.first] = false
	f.heaps[p] = removeTop(f.heaps[p])
	if len(f.heaps[p]) > 0 {
		e.first = f.heaps[p][0]
		return
	}
	last := len(f.entries) - 1
	*e, f.scores[s] = f.entries[last], f.scores[last]
	f.slot[e.profile] = int32(s)
	f.slot[p] = none
	f.entries, f.scores = f.entries[:last], f.scores[:last]
}

// pop removes and returns the most similar node that can join, or none. Any
// node that it meets on its way and that cannot join is removed too.
func (f *frontier) pop(canJoin func(v int32) bool) int32 {
	winner, slot := none, 0
	lo, hi := -1.0, -1.0 // the scores that tie with the winner's
	for s := 0; s < len(f.scores); s += countBelow(f.scores[s:], lo) {
		if v, score := f.entries[s].first, f.scores[s]; score > hi || v < winner {
			if !canJoin(v) {
				f.removeFirst(s)
				continue
			}
			winner, slot, lo, hi = v, s, score*(1-tieTolerance), score*(1+tieTolerance)
		}
		s++
	}
	if winner != none {
		f.removeFirst(slot)
	}
	return winner
}

// countBelow counts the leading scores that are below lo.
func countBelow(scores []float64, lo float64) int {
	for i, score := range scores {
		if score >= lo {
			return i
		}
	}
	return len(scores)
}

// siftUp puts a node in the heap at or above the given place.
func siftUp(heap []int32, at int, v int32) {
	for ; at > 0 && heap[(at-1)/2] > v; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = v
}

func removeTop(heap []int32) []int32 {
	last, at := len(heap)-1, 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && heap[child+1] < heap[child] {
			child++
		}
		heap[at] = heap[child]
	}
	siftUp(heap, at, heap[last])
	return heap[:last]
}
