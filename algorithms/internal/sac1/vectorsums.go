package sac1

import (
	"math"
	"math/bits"
	"runtime"
	"slices"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
)

// vectorSums keeps the summed attribute vector of each community, for a similarity
// that is a dot product. Each sum is a small hash table, so the memory follows
// the terms of the nodes and not the number of dimensions.
type vectorSums struct {
	vectors *matrix.Sparse
	dims    int
	sums    []vectorSum
	free    [32][][]cell // unused tables, by the logarithm of their size
	slab    []cell       // the memory from which new tables are cut
}

// vectorSum fills one cache line, which is enough to bound a dot product.
type vectorSum struct {
	cells   []cell // their number is a power of two
	used    int32
	largest float32   // no sum has been greater
	seen    [4]uint64 // a bit for each dimension that has been here, shared between dimensions
}

type cell struct {
	key     int32 // the dimension plus one; 0 in a free cell
	holders int32 // how many members have it, so that the sum can return to exactly zero
	sum     float64
}

// reset puts each node in a community of its own.
func (t *vectorSums) reset(e *localmove.Engine, vectors *matrix.Sparse) {
	t.vectors, t.dims = vectors, vectors.Cols
	for c := range t.sums {
		t.release(&t.sums[c])
	}
	t.sums = array.Resize(t.sums, t.vectors.Rows())
	for v := range int32(len(t.sums)) {
		t.makeRoom(v, v)
	}
	localmove.Split(e, t, len(t.sums), func(t *vectorSums, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			t.add(v, v)
		}
	})
}

// release empties a sum, and keeps its table for reuse.
func (t *vectorSums) release(s *vectorSum) {
	if len(s.cells) > 0 {
		class := bits.TrailingZeros(uint(len(s.cells)))
		if free := t.free[class]; len(free) == cap(free) {
			t.free[class] = slices.Grow(free, len(free)) // Append would copy a long list far more often.
		}
		t.free[class] = append(t.free[class], s.cells)
	}
	*s = vectorSum{}
}

// allocate returns an empty table that is at most 2/3 full with so many keys.
// If a cell for every dimension costs little more, the table has that.
func (t *vectorSums) allocate(keys int) []cell {
	class := bits.Len(uint(keys + keys/2))
	if direct := bits.Len(uint(t.dims)); class >= direct || (class >= 5 && class+2 >= direct) {
		class = direct
	}
	if last := len(t.free[class]) - 1; last >= 0 {
		cells := t.free[class][last]
		t.free[class] = t.free[class][:last]
		clear(cells)
		return cells
	}
	size := 1 << class
	if len(t.slab) < size {
		t.slab = make([]cell, max(size, min(4*len(t.vectors.Indices), 1<<16)))
	}
	cells := t.slab[:size:size]
	t.slab = t.slab[size:]
	return cells
}

// find returns the cell of a dimension, or the free cell where it belongs.
func (t *vectorSums) find(s *vectorSum, dimension int32) *cell {
	if len(s.cells) > t.dims {
		return &s.cells[dimension]
	}
	key, mask := dimension+1, uint64(len(s.cells)-1)
	for i := uint64(key) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		if c := &s.cells[i&mask]; array.Bit(c.key == key)|array.Bit(c.key == 0) != 0 {
			return c
		}
	}
}

// join adds the vector of node v to the sum of community c.
func (t *vectorSums) join(v, c int32) {
	t.makeRoom(v, c)
	t.add(v, c)
}

// makeRoom gives community c a table that can take the dimensions of node v.
func (t *vectorSums) makeRoom(v, c int32) {
	s, more := &t.sums[c], t.vectors.Offsets[v+1]-t.vectors.Offsets[v]
	if 4*(int(s.used)+more) > 3*len(s.cells) && len(s.cells) <= t.dims {
		t.regrow(s, more)
	}
}

// add is the part of join that writes to community c alone.
func (t *vectorSums) add(v, c int32) {
	indices, values := t.vectors.Row(v)
	s := &t.sums[c]
	for i, d := range indices {
		at := t.find(s, d)
		s.used += int32(array.Bit(at.key == 0))
		s.seen[d>>6&3] |= 1 << (d & 63)
		at.key = d + 1
		at.holders++
		at.sum += values[i]
		if at.sum > float64(s.largest) {
			s.largest = float32(at.sum)
			if float64(s.largest) < at.sum {
				s.largest = math.Nextafter32(s.largest, math.MaxFloat32)
			}
		}
	}
}

// regrow moves the keys that are still held to a table with room for more.
func (t *vectorSums) regrow(s *vectorSum, more int) {
	var held int
	for _, c := range s.cells {
		held += array.Bit(c.holders > 0)
	}
	grown := vectorSum{t.allocate(held + more), int32(held), s.largest, s.seen}
	for _, c := range s.cells {
		if c.holders > 0 {
			*t.find(&grown, c.key-1) = c
		}
	}
	t.release(s)
	*s = grown
}

// leave undoes join.
func (t *vectorSums) leave(v, c int32) {
	indices, values := t.vectors.Row(v)
	for i, d := range indices {
		at := t.find(&t.sums[c], d)
		at.holders--
		at.sum = (at.sum - values[i]) * float64(array.Bit(at.holders > 0))
	}
}

// touch reads both ends of the table of community c. The result means nothing.
func (t *vectorSums) touch(c int32) int32 {
	if cells := t.sums[c].cells; len(cells) > 0 {
		return cells[0].key + cells[len(cells)-1].key
	}
	return 0
}

// sumVectors returns the sum of the rows of each group.
func sumVectors(x *matrix.Sparse, groups *localmove.Groups) matrix.Sparse {
	room := min(len(x.Indices), groups.Len()*x.Cols)
	rows := localmove.CSR{Offsets: make([]int, groups.Len()+1), Targets: make([]int32, 0, room), Weights: make([]float64, 0, room)}
	var sums localmove.Sums
	sums.Reserve(x.Cols, x.Cols)
	for c := range int32(groups.Len()) {
		sums.Open(x.Cols)
		for members := range slices.Chunk(groups.Of(c), 64) {
			prefetchRows(x, members)
			for _, v := range members {
				sums.Add(x.Row(v))
			}
		}
		rows.Offsets[c+1] = rows.Offsets[c] + sums.AppendRow(&rows, localmove.Nobody)
	}
	return matrix.Sparse{Cols: x.Cols, Offsets: rows.Offsets, Indices: rows.Targets, Values: rows.Weights}
}

// prefetchRows reads the start of some rows, so that their cache misses overlap.
func prefetchRows(x *matrix.Sparse, rows []int32) {
	var sum uint64
	for _, v := range rows {
		if first := x.Offsets[v]; first < len(x.Indices) {
			sum += uint64(x.Indices[first]) + math.Float64bits(x.Values[first])
		}
	}
	runtime.KeepAlive(sum)
}
