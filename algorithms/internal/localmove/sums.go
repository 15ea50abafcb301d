package localmove

import (
	"math"
	"slices"

	"github.com/commbench/commbench/internal/array"
)

const (
	denseLabels = 1 << 16 // the most labels for which a slot each still fits in the cache
	hashBits    = 11
	hashSlots   = 1 << hashBits
	hashWidth   = hashSlots / 4 // the longest row that is hashed
)

// Sums adds up weights by label. As a rule, a label is its own slot. If there are
// many labels, those of a short row are hashed into a few slots that stay in the
// cache. Both ways give the same sums in the same order.
//
// A slot is free if its sum is zero, so a reader empties the table by zeroing
// the sums as it goes.
type Sums struct {
	sums   []float64 // by slot
	labels []int32   // the labels in use, in the order of their first appearance
	slots  []int32   // their slots
	used   int

	manyLabels bool // there are more than denseLabels
	hashed     bool // this row is hashed
	hash       *hashTable
}

type hashTable struct {
	key   [hashSlots]int32 // the label in each slot
	slots [hashSlots]int32
}

// Reserve prepares for rows of at most width entries, with labels below count.
func (t *Sums) Reserve(count, width int) {
	t.labels = array.Resize(t.labels, min(width, count)+1) // Add writes one place past the last label.
	t.slots, t.hashed = t.labels, false
	t.manyLabels = count > denseLabels
	if t.manyLabels && t.hash == nil {
		t.hash = new(hashTable)
	}
	if t.manyLabels && width <= hashWidth {
		count = hashSlots
	}
	t.sums = array.Resize(t.sums, count)
}

// Open starts a row with at most width distinct labels.
func (t *Sums) Open(width int) {
	t.used = 0
	if t.manyLabels && t.hashed != (width <= hashWidth) {
		t.slots, t.hashed = t.labels, !t.hashed
		if t.hashed {
			t.slots = t.hash.slots[:]
		}
	}
}

// Add adds each weight to the label in the same place. Whether a label is new
// is hard to predict, so the loops avoid branching on it.
func (t *Sums) Add(labels []int32, weights []float64) {
	if t.hashed {
		t.addHashed(labels, weights)
		return
	}
	sums, seen, used := t.sums, t.labels, t.used
	weights = weights[:len(labels)]
	for i, c := range labels {
		seen[used] = c
		old := sums[c]
		used += array.Bit(math.Float64bits(old) == 0)
		sums[c] = old + weights[i]
	}
	t.used = used
}

func (t *Sums) addHashed(labels []int32, weights []float64) {
	sums, h, seen, used := (*[hashSlots]float64)(t.sums), t.hash, t.labels, t.used
	weights = weights[:len(labels)]
	for i, c := range labels {
		s := hashOf(c)
		for min(math.Float64bits(sums[s]), uint64(h.key[s]^c)) != 0 { // The slot holds another label.
			s = (s + 1) % hashSlots
		}
		old := sums[s]
		h.key[s], sums[s] = c, old+weights[i]
		seen[used], h.slots[uint(used)%hashSlots] = c, int32(s)
		used += array.Bit(math.Float64bits(old) == 0)
	}
	t.used = used
}

func hashOf(c int32) uint32 { return uint32(c) * 0x9e3779b1 >> (32 - hashBits) }

// slot returns the slot of label c, or a free one.
func (t *Sums) slot(c int32) uint32 {
	if !t.hashed {
		return uint32(c)
	}
	s := hashOf(c)
	for t.sums[s] != 0 && t.hash.key[s] != c {
		s = (s + 1) % hashSlots
	}
	return s
}

// Of returns the sum of label c.
func (t *Sums) Of(c int32) float64 { return t.sums[t.slot(c)] }

// take returns the sum of label c and zeroes it. Once any sum has been zeroed, no
// label can be added or looked up until the table is empty.
func (t *Sums) take(c int32) float64 {
	s := t.slot(c)
	sum := t.sums[s]
	t.sums[s] = 0
	return sum
}

// Entries returns the labels in use. The sum of labels[i] is sums[slots[i]].
func (t *Sums) Entries() (labels, slots []int32, sums []float64) {
	return t.labels[:t.used], t.slots[:t.used], t.sums
}

// Len returns the number of labels in use.
func (t *Sums) Len() int { return t.used }

// Pop returns the i-th label and its sum, and zeroes the sum.
func (t *Sums) Pop(i int) (int32, float64) {
	s := t.slots[i]
	sum := t.sums[s]
	t.sums[s] = 0
	return t.labels[i], sum
}

// AppendRow empties the table into a new row of out, leaving out one label, and
// returns the length of the row. It does not touch the offsets.
func (t *Sums) AppendRow(out *CSR, except int32) (length int) {
	labels, slots, sums := t.Entries()
	start := len(out.Targets)
	end := start + len(labels)
	if end > min(cap(out.Targets), cap(out.Weights)) {
		out.Targets, out.Weights = slices.Grow(out.Targets, end), slices.Grow(out.Weights, end)
	}
	targets, weights := out.Targets[start:end], out.Weights[start:end]
	for i, slot := range slots {
		label := labels[i]
		targets[length], weights[length] = label, sums[slot]
		sums[slot] = 0
		length += array.Bit(label != except)
	}
	out.Targets, out.Weights = out.Targets[:start+length], out.Weights[:start+length]
	return length
}
