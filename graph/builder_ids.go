package graph

import (
	"math/bits"
	"strconv"
	"strings"
)

// nodeRef stands for a node until the nodes are sorted. An id that is a plain
// number below directNumbers is its own reference. Any other is a name, whose
// reference is directNumbers plus its serial number.
type nodeRef uint32

const directNumbers = 100_000_000

// sameSource stands for the first end of the edge before, in the same block.
const sameSource = ^nodeRef(0)

// idSet collects the distinct ids of a graph.
type idSet struct {
	numbers []uint64 // a bit for each number that is an id
	names   nameQueue
}

// add adds an id. Its reference is in *ref, if that is not nil, by the time that count returns.
func (s *idSet) add(id string, ref *nodeRef, threads int) {
	number, ok := plainNumber(id)
	if !ok {
		s.names.add(id, ref, threads)
	} else if r := s.addNumber(number); ref != nil {
		*ref = r
	}
}

func (s *idSet) addNumber(number uint32) nodeRef {
	word := int(number / 64)
	if word >= len(s.numbers) {
		s.numbers = append(s.numbers, make([]uint64, word+1-len(s.numbers))...)
	}
	s.numbers[word] |= 1 << (number % 64)
	return nodeRef(number)
}

// plainNumber parses up to eight digits without a leading zero.
func plainNumber(id string) (number uint32, ok bool) {
	if id == "" || len(id) > 8 || id[0] == '0' && len(id) > 1 {
		return 0, false
	}
	for i := range len(id) {
		if !isDigit(id[i]) {
			return 0, false
		}
		number = 10*number + uint32(id[i]-'0')
	}
	return number, true
}

func (s *idSet) count() int {
	n := s.names.finish().count
	for _, word := range s.numbers {
		n += bits.OnesCount64(word)
	}
	return n
}

// nodeOrder maps references to the final numbers of the nodes.
type nodeOrder struct {
	ids     []string
	numbers []uint64
	before  []int32 // how many numbers precede each word of numbers
	merged  []int32 // the node of the k-th number; nil if that is k
	named   []int32 // the node of each name
}

func (o *nodeOrder) node(ref nodeRef) int32 {
	if ref >= directNumbers {
		return o.named[ref-directNumbers]
	}
	k := o.before[ref/64] + int32(bits.OnesCount64(o.numbers[ref/64]&(1<<(ref%64)-1)))
	if o.merged != nil {
		return o.merged[k]
	}
	return k
}

// sorted numbers the nodes in [CompareIDs] order.
func (s *idSet) sorted(workers int) *nodeOrder {
	table := s.names.finish()
	o := &nodeOrder{numbers: s.numbers, before: make([]int32, len(s.numbers))}
	numbers := makeLarge[string](0, s.count()-table.count)
	var text strings.Builder // the ids share one allocation
	var digits [8]byte
	text.Grow(cap(numbers) * len(strconv.Itoa(64*len(s.numbers))))
	for i, word := range s.numbers {
		o.before[i] = int32(len(numbers))
		for ; word != 0; word &= word - 1 {
			start := text.Len()
			text.Write(strconv.AppendInt(digits[:0], int64(64*i+bits.TrailingZeros64(word)), 10))
			numbers = append(numbers, text.String()[start:])
		}
	}
	if table.count == 0 {
		o.ids = numbers
		return o
	}

	names := table.list()
	o.ids = makeLarge[string](0, len(numbers)+len(names))
	o.merged, o.named = make([]int32, 0, len(numbers)), makeLarge[int32](len(names), len(names))
	for serials := sortNames(names, workers); len(serials) > 0 || len(numbers) > 0; {
		v := int32(len(o.ids))
		if len(serials) == 0 || len(numbers) > 0 && CompareIDs(numbers[0], names[serials[0]]) < 0 {
			o.merged, o.ids, numbers = append(o.merged, v), append(o.ids, numbers[0]), numbers[1:]
		} else {
			o.named[serials[0]] = v
			o.ids, serials = append(o.ids, names[serials[0]]), serials[1:]
		}
	}
	return o
}
