package graph

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
)

const (
	// fewNames is the number of names below which comparing them beats a radix sort.
	fewNames = 32
	// keyBytes is the length of the sort key of a name. Names that agree in all of it are compared.
	keyBytes = 64
	// namesPerWorker is the number of names that are worth a thread.
	namesPerWorker = 1 << 14
)

// nameSorter sorts the serial numbers of names by 8 bytes of their keys at a
// time, so that it seldom has to read a name. Its slices are of equal length.
type nameSorter struct {
	names                 []string
	shared                int // the length of a prefix of all names, which tells nothing
	serials, spareSerials []int32
	words, spareWords     []uint64
}

// sortNames returns the positions of the names in [CompareIDs] order.
func sortNames(names []string, workers int) []int32 {
	n := len(names)
	s := &nameSorter{
		names: names, shared: strings.IndexAny(names[0]+"0", "0123456789"),
		serials: makeLarge[int32](n, n), spareSerials: makeLarge[int32](n, n),
		words: makeLarge[uint64](n, n), spareWords: makeLarge[uint64](n, n),
	}
	for i, name := range names {
		for !strings.HasPrefix(name, names[0][:s.shared]) {
			s.shared--
		}
		s.serials[i] = int32(i)
	}
	s.sort(0, n, 0, workers)
	return s.serials
}

// sort orders serials[lo:hi], whose keys agree in their first depth bytes.
func (s *nameSorter) sort(lo, hi, depth, workers int) {
	if hi-lo < fewNames || depth == keyBytes {
		slices.SortFunc(s.serials[lo:hi], func(a, b int32) int { return CompareIDs(s.names[a][s.shared:], s.names[b][s.shared:]) })
		return
	}
	s.sortByWord(lo, hi, depth)
	if workers = min(workers, (hi-lo)/namesPerWorker); workers <= 1 || s.words[lo] == s.words[hi-1] {
		s.sortTies(lo, hi, depth, workers)
		return
	}
	// The workers take stretches that part no run of equal words.
	starts := []int{lo}
	for at := lo; at < hi; starts = append(starts, at) {
		at = s.endOfRun(min(at+namesPerWorker, hi)-1, hi)
	}
	inParallel(workers, len(starts)-1, func(_, k int) { s.sortTies(starts[k], starts[k+1], depth, 1) })
}

// sortTies orders each run of equal words by the rest of the keys.
func (s *nameSorter) sortTies(lo, hi, depth, workers int) {
	for lo < hi {
		end := s.endOfRun(lo, hi)
		if end-lo > 1 {
			s.sort(lo, end, depth+8, workers)
		}
		lo = end
	}
}

func (s *nameSorter) endOfRun(at, hi int) (end int) {
	for end = at + 1; end < hi && s.words[end] == s.words[at]; {
		end++
	}
	return end
}

// sortByWord orders serials[lo:hi] by the 8 bytes of their keys at depth, which it leaves in words.
func (s *nameSorter) sortByWord(lo, hi, depth int) {
	words, spareWords, serials, spareSerials := s.words[lo:hi], s.spareWords[lo:hi], s.serials[lo:hi], s.spareSerials[lo:hi]
	for i, serial := range serials { // This only loads the names, so that their misses of the cache overlap.
		if name := s.names[serial]; name != "" {
			words[i] = uint64(name[0]) + uint64(name[len(name)-1])
		}
	}
	var varying uint64
	for i, serial := range serials {
		words[i] = keyWord(s.names[serial][s.shared:], depth)
		varying |= words[i] ^ words[0]
	}
	width := min(bits.Len(uint(hi-lo)), radixBits)
	for varying != 0 {
		bit := bits.TrailingZeros64(varying)
		radixPass(words, spareWords, serials, spareSerials, bit, width)
		words, spareWords, serials, spareSerials = spareWords, words, spareSerials, serials
		varying &^= (1<<width - 1) << bit
	}
	copy(s.words[lo:hi], words)
	copy(s.serials[lo:hi], serials)
}

// keyWord returns the 8 bytes at depth of the sort key of a name. Keys that differ
// are in the order of [CompareIDs]. In a key, a run of digits becomes '0', its
// length and its digits, and zeros follow the end.
func keyWord(name string, depth int) uint64 {
	var key [keyBytes + 1]byte
	for n := 0; n < depth+8 && name != ""; {
		if !isDigit(name[0]) {
			key[n], name = name[0], name[1:]
			n++
			continue
		}
		var digits string
		digits, name = cutNumber(name)
		key[n], key[n+1] = '0', byte(min(len(digits), 255))
		if len(digits) >= 255 {
			break
		}
		n += 2 + copy(key[n+2:], digits)
	}
	return binary.BigEndian.Uint64(key[depth:])
}
