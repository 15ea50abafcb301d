package sac1

import "math/bits"

// focus multiplies one node by the vector sums of communities.
type focus struct {
	*vectorSums
	// The node's row, and the same as a dense vector.
	indices []int32
	values  []float64
	dense   []float64
	// Its dimensions as bits, as in a vectorSum. Several may have the same bit: the
	// first value under each bit is at most largest, and the others add up to rest.
	seen          [4]uint64
	largest, rest float64
	prefetched    int32 // stored so that the compiler keeps the loads of prefetch
}

// on chooses the node for bound and dot.
func (f *focus) on(v int32) {
	for _, d := range f.indices {
		f.dense[d+1] = 0
	}
	f.indices, f.values = f.vectors.Row(v)
	f.seen, f.largest, f.rest = [4]uint64{}, 0, 0
	for i, d := range f.indices {
		f.dense[d+1] = f.values[i]
		word, flag := &f.seen[d>>6&3], uint64(1)<<(d&63)
		if *word&flag != 0 {
			f.rest += f.values[i]
		} else {
			*word |= flag
			f.largest = max(f.largest, f.values[i])
		}
	}
}

// prefetch fetches the sums of the candidates, with their cache misses overlapping.
func (f *focus) prefetch(candidates []candidate) {
	var prefetched int32
	for i := range candidates {
		prefetched += f.sums[candidates[i].community].used
	}
	f.prefetched = prefetched
}

// bound returns no less than dot does, without reading the cells.
func (f *focus) bound(c int32) float64 {
	s := &f.sums[c]
	shared := bits.OnesCount64(s.seen[0]&f.seen[0]) + bits.OnesCount64(s.seen[1]&f.seen[1]) +
		bits.OnesCount64(s.seen[2]&f.seen[2]) + bits.OnesCount64(s.seen[3]&f.seen[3])
	return (float64(float64(shared)*f.largest) + f.rest) * float64(s.largest)
}

// dot multiplies the node in focus by the sum of c, walking the shorter one.
func (f *focus) dot(c int32) (product float64) {
	s := &f.sums[c]
	if len(s.cells) > f.dims {
		for i, d := range f.indices {
			product += float64(s.cells[d].sum * f.values[i])
		}
		return product
	}
	if len(s.cells) <= 2*len(f.indices) {
		for i := range s.cells {
			product += float64(s.cells[i].sum * f.dense[s.cells[i].key])
		}
		return product
	}
	for i, d := range f.indices {
		if s.seen[d>>6&3]>>(d&63)&1 != 0 {
			product += float64(f.find(s, d).sum * f.values[i])
		}
	}
	return product
}
