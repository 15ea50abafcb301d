package localmove

import (
	"math"
	"math/bits"
	"slices"

	"github.com/commbench/commbench/internal/array"
)

// Changing any of these changes results. Sizes are in row entries, of which an edge has two.
const (
	prunedEntries = 1 << 16 // the least input that is not swept exhaustively
	// threadedEntries is the least input that uses threads and batches. A smaller one
	// fits in the cache of one processor, and sharing it costs what a second gains.
	threadedEntries = 1 << 21
	batchedEntries  = 1 << 19 // the least level of such an input that is swept in batches
	batchesPerSweep = 40      // more would make the workers meet too often, and fewer would let more moves clash
	visitsPerDrop   = 16      // batches wait while a sweep has dropped more than one move in so many visits
	blockEntries    = 1 << 10 // about the most in a block
)

// style is how a level is swept.
type style int

const (
	// exhaustive visits every node, in one uniformly random order, until none moves.
	exhaustive style = iota
	// pruned shuffles blocks of consecutive nodes, whose rows lie together in
	// memory. It revisits only nodes whose neighbours have moved, and ends once a
	// sweep gains little for its work, or after mostPasses.
	pruned
	// batched is pruned, and decides its moves a [batch] at a time, except while many clash.
	batched
)

// schedule says which nodes a level visits, and in what order. It depends on
// the graph and the seed, never on the number of threads.
type schedule struct {
	style  style
	shift  int       // a block has 1<<shift nodes, which is at most a word of bits
	blocks []int32   // in the order of visit
	sets   []nodeSet // the memory of nextRound

	allDue   bool // this sweep visits every node
	marking  bool // its moves mark the nodes that are to be visited again
	clashing bool // the last sweep dropped more moves than it made, so this one has no batches
	fewMove  bool // so few nodes move that the test of noMoveGains is worth its time
}

// FillsBatches reports whether the current level is large enough to be swept in batches.
func (e *Engine) FillsBatches() bool {
	return e.alwaysBatch || (len(e.input.Targets) >= threadedEntries && len(e.Targets) >= batchedEntries)
}

// plan prepares the schedule and the workers for the current level.
func (e *Engine) plan() {
	s, n := &e.schedule, e.nodes()
	s.style, s.shift, s.allDue, s.clashing = pruned, 0, true, false
	_, canBatch := e.Rule.(BatchRule)
	switch {
	case e.FillsBatches() && !e.NoBatches && (e.Rule == nil || canBatch):
		s.style = batched
	case len(e.input.Targets) < prunedEntries || e.inOrder:
		s.style = exhaustive
	}
	if s.style != exhaustive {
		blockNodes := e.nodesFor(min(len(e.Targets)>>11, blockEntries))
		s.shift = min(bits.Len(uint(blockNodes/2)), 6)
		for i := range e.workers {
			w := &e.workers[i]
			w.revisit = array.Resize(w.revisit, (n+63)/64)
			clear(w.revisit)
		}
	}
	s.blocks = array.Resize(s.blocks, (n+1<<s.shift-1)>>s.shift)
	for i := range s.blocks {
		j := e.random.IntN(i + 1)
		s.blocks[i] = s.blocks[j]
		s.blocks[j] = int32(i)
	}
	if e.inOrder {
		array.Identity(s.blocks)
	}
	e.reserveLabels()
	e.fitToLabels()
}

// nodeSet holds some nodes of a block: those from 64·word onwards whose bits are set.
type nodeSet struct {
	block, word int32
	bits        uint64
}

// nextRound takes about count nodes that are due from the front of blocks. It does
// not branch on the marks, so that reading those of other processors overlaps.
func (e *Engine) nextRound(blocks []int32, count int) (sets []nodeSet, rest []int32) {
	s := &e.schedule
	s.sets = array.Resize(s.sets, count)
	sets, used := s.sets, 0
	for nodes := 0; len(blocks) > 0 && nodes < count; blocks = blocks[1:] {
		first := blocks[0] << s.shift
		size := min(1<<s.shift, e.nodes()-int(first))
		mask := uint64(math.MaxUint64) >> (64 - size) << (first & 63)
		var due uint64 // a bit for each node of the block that some worker has marked
		for i := range e.workers {
			word := &e.workers[i].revisit[first>>6]
			due |= *word & mask
			*word &^= mask
		}
		if s.allDue {
			due = mask
		}
		sets[used] = nodeSet{blocks[0], first >> 6, due}
		used += array.Bit(due != 0)
		nodes += bits.OnesCount64(due)
	}
	return sets[:used], blocks
}

// list returns the nodes of the sets, in the worker's own memory.
func (w *worker) list(sets []nodeSet) []int32 {
	nodes := slices.Grow(w.nodes[:0], prefetchNodes+64) // enough for a round that is no batch
	for _, set := range sets {
		for left := set.bits; left != 0; left &= left - 1 {
			nodes = append(nodes, set.word<<6+int32(bits.TrailingZeros64(left)))
		}
	}
	w.nodes = nodes
	return nodes
}

// markNeighbours marks for another visit the neighbours that a move leaves outside
// the node's community.
func (w *worker) markNeighbours(m Move, targets, communities []int32) {
	communities, revisit := communities[:len(targets)], w.revisit
	for i, u := range targets {
		revisit[u>>6] |= uint64(array.Bit(communities[i] != m.To)) << (u & 63)
	}
}
