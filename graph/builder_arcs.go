package graph

import (
	"math/bits"
	"slices"
)

// arcList holds each edge in both directions, and each loop once, ordered by
// source and then by target.
//
// Writing arcs straight to their rows would miss the cache for each of them. So
// they are first dealt into a few hundred buckets of consecutive sources, and
// each bucket, which fits the cache, is then radix-sorted.
type arcList struct {
	workers int
	shift   int   // the bucket of source v is v>>shift
	starts  []int // bucket k is starts[k]:starts[k+1]
	targets []int32
	tags    []uint16  // the source's offset in its bucket, times 2, plus 1 if the edge was added the other way
	weights []float64 // nil if weights play no part
}

const (
	maxBuckets = 511
	bucketArcs = 1 << 15 // the size that a bucket aims at
	maxShift   = 15      // what a tag holds
	radixBits  = 11
)

// sortArcs consumes the blocks.
func sortArcs(blocks []*edgeBlock, order *nodeOrder, weighted bool, workers int) *arcList {
	n, edges := len(order.ids), 0
	for _, block := range blocks {
		edges += len(block.ends)
	}
	buckets := min(2*edges/bucketArcs, maxBuckets)
	shift := min(max(bits.Len(uint(n))-bits.Len(uint(buckets)), 0), maxShift)
	a := &arcList{shift: shift, starts: make([]int, n>>shift+2), workers: max(1, min(workers, buckets/4))}

	// Each worker has a share of the blocks, and its own stretch of every bucket.
	share := func(w int) []*edgeBlock { return blocks[w*len(blocks)/a.workers : (w+1)*len(blocks)/a.workers] }
	next := make([][]int, a.workers)
	inParallel(a.workers, a.workers, func(_, w int) {
		next[w] = make([]int, a.buckets())
		for _, block := range share(w) {
			a.renumber(block, order, next[w])
		}
	})
	total := 0
	for k := range a.buckets() {
		for w := range next {
			next[w][k], total = total, total+next[w][k]
		}
		a.starts[k+1] = total
	}
	a.targets, a.tags = makeLarge[int32](total, total), makeLarge[uint16](total, total)
	if weighted {
		a.weights = makeLarge[float64](total, total)
	}
	inParallel(a.workers, a.workers, func(_, w int) {
		for _, block := range share(w) {
			a.deal(block, next[w])
			*block = edgeBlock{}
		}
	})

	sorters := make([]bucketSorter, a.workers)
	inParallel(a.workers, a.buckets(), func(worker, k int) { sorters[worker].sort(a, k, bits.Len(uint(n))) })
	return a
}

func (a *arcList) buckets() int { return len(a.starts) - 1 }

// renumber replaces the references in a block by nodes, and counts the arcs of each bucket.
func (a *arcList) renumber(block *edgeBlock, order *nodeOrder, counts []int) {
	shift, ends := a.shift&31, block.ends
	var u int32
	for i, e := range ends {
		if e[0] != sameSource {
			u = order.node(e[0])
		}
		v := order.node(e[1])
		ends[i] = [2]nodeRef{nodeRef(u), nodeRef(v)}
		counts[u>>shift]++
		if u != v {
			counts[v>>shift]++
		}
	}
}

// deal appends the arcs of a block to their buckets, which end at next.
func (a *arcList) deal(block *edgeBlock, next []int) {
	targets, tags, weights := a.targets, a.tags, a.weights
	shift, mask := a.shift&31, nodeRef(1)<<a.shift-1
	for k, e := range block.ends {
		u, v := e[0], e[1]
		i := next[u>>shift]
		next[u>>shift]++
		targets[i], tags[i] = int32(v), uint16(u&mask)<<1
		j := i
		if u != v {
			j = next[v>>shift]
			next[v>>shift]++
			targets[j], tags[j] = int32(u), uint16(v&mask)<<1|1
		}
		if block.weights != nil {
			weights[i], weights[j] = block.weights[k], block.weights[k]
		} else if weights != nil {
			weights[i], weights[j] = 1, 1
		}
	}
}

// bucketSorter is the scratch space of one worker.
type bucketSorter struct {
	keys, spareKeys       []uint64
	weights, spareWeights []float64
	rows                  []sourceRow
}

// sourceRow is what sorting keeps for each source of a bucket.
type sourceRow struct {
	next   uint32 // the number of its arcs, and then the place of the next one
	latest int32  // its last target so far
}

// sort orders bucket k. It radix-sorts a copy of the arcs by target, unless the
// targets of each source ascend already, as in a sorted file. It then deals
// them back by source.
func (s *bucketSorter) sort(a *arcList, k, nodeBits int) {
	lo, hi := a.starts[k], a.starts[k+1]
	size := hi - lo
	if size < 2 {
		return
	}
	targets, tags := a.targets[lo:hi], a.tags[lo:hi]
	s.keys, s.rows = slices.Grow(s.keys, size), slices.Grow(s.rows, 1<<a.shift)
	keys, rows := s.keys[:size], s.rows[:1<<a.shift]
	var weights []float64
	if a.weights != nil {
		s.weights = append(s.weights[:0], a.weights[lo:hi]...)
		weights = s.weights
	}

	// A key is the tag above the target.
	clear(rows)
	var descends int32
	for i, tag := range tags {
		target, row := targets[i], &rows[tag>>1]
		keys[i] = uint64(tag)<<32 | uint64(target)
		descends |= target - row.latest
		row.next, row.latest = row.next+1, target
	}
	if descends < 0 {
		s.spareKeys, s.spareWeights = slices.Grow(s.spareKeys, size), slices.Grow(s.spareWeights, len(weights))
		spareKeys, spareWeights := s.spareKeys[:size], s.spareWeights[:len(weights)]
		for bit, width := 0, min(bits.Len(uint(size)), radixBits); bit < nodeBits; bit += width {
			radixPass(keys, spareKeys, weights, spareWeights, bit, min(width, nodeBits-bit))
			keys, spareKeys, weights, spareWeights = spareKeys, keys, spareWeights, weights
		}
	}

	var sum uint32
	for i, row := range rows {
		rows[i].next, sum = sum, sum+row.next
	}
	for i, key := range keys {
		row := &rows[key>>33]
		at := row.next
		row.next++
		targets[at], tags[at] = int32(key), uint16(key>>32)
		if weights != nil {
			a.weights[lo+int(at)] = weights[i]
		}
	}
}

// radixPass copies the keys, and any values, in the order of one digit.
func radixPass[T int32 | float64](keys, sortedKeys []uint64, values, sortedValues []T, bit, width int) {
	var next [1 << radixBits]uint32
	shift, mask := bit&63, (uint64(1)<<width-1)&(1<<radixBits-1)
	for _, key := range keys {
		next[key>>shift&mask]++
	}
	var sum uint32
	for digit, count := range next[:mask+1] {
		next[digit], sum = sum, sum+count
	}
	if values == nil {
		for _, key := range keys {
			at := &next[key>>shift&mask]
			sortedKeys[*at] = key
			*at++
		}
		return
	}
	for i, key := range keys {
		at := &next[key>>shift&mask]
		sortedKeys[*at], sortedValues[*at] = key, values[i]
		*at++
	}
}
