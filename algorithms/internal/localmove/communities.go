package localmove

import (
	"math"
	"math/bits"

	"github.com/commbench/commbench/internal/array"
)

// reset puts each node of the current level in a community of its own.
func (e *Engine) reset() {
	e.Community, e.Total = e.Community[:e.nodes()], e.Total[:e.nodes()]
	Split(e, e, e.nodes(), func(e *Engine, lo, hi int) {
		for v := lo; v < hi; v++ {
			e.Community[v], e.Total[v] = int32(v), e.strength[v]
		}
	})
	if e.Rule != nil {
		e.Rule.Reset(e)
	}
}

// tooLarge marks a strength that does not fit in shortTotal.
const tooLarge = math.MaxUint16

// toShort shortens the strength of a community in a graph without weights.
func toShort(total float64) uint16 { return uint16(min(int64(total), tooLarge)) }

// totalOf returns the strength of community c.
func (e *Engine) totalOf(c int32) float64 {
	if uint(c) < uint(len(e.shortTotal)) && e.shortTotal[c] != tooLarge {
		return float64(e.shortTotal[c])
	}
	return e.Total[c]
}

// addToTotal changes the strength of community c.
func (e *Engine) addToTotal(c int32, change float64) {
	if len(e.shortTotal) == 0 {
		e.Total[c] += change
	} else {
		e.addToShortTotal(c, change)
	}
}

func (e *Engine) addToShortTotal(c int32, change float64) {
	total := e.totalOf(c) + change
	if e.shortTotal[c] = toShort(total); total >= tooLarge {
		e.Total[c] = total
	}
}

// fitToLabels suits the scratch space to the number of community labels.
func (e *Engine) fitToLabels() {
	for i := range e.workers {
		e.workers[i].links.Reserve(len(e.Total), e.LongestRow)
	}
	e.empty, e.shortTotal = e.empty[:0], e.shortTotal[:0]
	if len(e.Total) > denseLabels && e.Weights == nil && e.Rule == nil {
		e.shortTotal = array.Resize(e.shortTotal, len(e.Total))
		for c, total := range e.Total {
			e.shortTotal[c] = toShort(total)
		}
	}
}

// setLabelCount keeps the first communities, and fills up to count with empty ones.
func (e *Engine) setLabelCount(kept, count int) {
	e.Total = e.Total[:count]
	clear(e.Total[kept:])
	e.fitToLabels()
}

// inUse returns a bit for each community that has a member.
func (e *Engine) inUse() []uint64 {
	used := make([]uint64, (len(e.Total)+63)/64)
	for _, c := range e.Community {
		used[c>>6] |= 1 << (c & 63)
	}
	return used
}

// compact renumbers the communities without gaps, so that their strengths take
// less of the cache. It leaves some empty ones for nodes that go alone.
func (e *Engine) compact() {
	used := e.inUse()
	inEarlierWords, count := make([]int32, len(used)), 0
	for i, word := range used {
		inEarlierWords[i] = int32(count)
		for ; word != 0; word &= word - 1 {
			e.Total[count] = e.totalOf(int32(i<<6 + bits.TrailingZeros64(word)))
			count++
		}
	}
	Split(e, e.Community, e.nodes(), func(labels []int32, lo, hi int) {
		labels = labels[lo:hi]
		for v, c := range labels {
			lowerBits := used[c>>6] & (1<<(c&63) - 1)
			labels[v] = inEarlierWords[c>>6] + int32(bits.OnesCount64(lowerBits))
		}
	})
	e.setLabelCount(count, min(count+count/8+64, len(e.Total)))
}

// emptyCommunityOr returns an empty community, or the fallback if there is none.
func (e *Engine) emptyCommunityOr(fallback int32) int32 {
	if len(e.empty) == 0 {
		used, count := e.inUse(), len(e.Total)
		for c := range int32(count) {
			if used[c>>6]>>(c&63)&1 == 0 {
				e.empty = append(e.empty, c)
			}
		}
		// If compact left too few labels, double them, up to one for each node.
		if len(e.empty) < count/16 && count < e.nodes() {
			for c := range int32(count) {
				e.Total[c] = e.totalOf(c)
			}
			e.setLabelCount(count, min(2*count, e.nodes()))
			return e.emptyCommunityOr(fallback)
		}
	}
	if len(e.empty) == 0 {
		return fallback
	}
	c := e.empty[len(e.empty)-1]
	e.empty = e.empty[:len(e.empty)-1]
	e.addToTotal(c, -e.totalOf(c)) // Rounding may have left a little.
	return c
}
