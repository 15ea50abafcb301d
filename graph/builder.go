package graph

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
)

// The largest graph that a [Builder] makes. Repeated edges count.
const (
	MaxNodes = 100_000_000
	MaxEdges = 1_000_000_000
)

// Repeats says what an edge weighs that was added more than once, in either direction.
type Repeats int

// The rules for repeated edges.
const (
	// RepeatsAuto counts the edge once if no edge was given a weight. Otherwise
	// the weights add up, unless every edge was added both ways with equal
	// weights: then one of the two ways counts. Weights that are not whole may
	// differ by one part in 100,000, and the smaller counts.
	RepeatsAuto Repeats = iota
	RepeatsSum          // the weights add up; an edge without a weight adds 1
	RepeatsOnce         // the edge counts once; weights that differ are an error
	RepeatsMax          // the largest weight counts
	RepeatsMin          // the smallest weight counts
)

// Builder collects nodes and edges in any order; the graph does not depend on
// it, to the last bit of every weight. The zero value is ready to use. A
// Builder copies the ids that it is given, and is not safe for concurrent use.
//
// It keeps 8 bytes for each edge, and 8 more for a weight. Building takes time
// linear in the edges, plus a sort of the ids that are not plain numbers.
type Builder struct {
	// Repeats may be set at any time before Build.
	Repeats Repeats
	// Threads is the most threads to use, the caller's included; 0 means one for
	// each processor. Set it before adding anything. The graph does not depend on it.
	Threads int

	ids      idSet
	blocks   []*edgeBlock
	added    int
	weighted bool
	mirrored bool

	// The next blocks are cut from these.
	freeEnds    [][2]nodeRef
	freeWeights []float64

	// source is the first id of edge number sourceEdge, which counts from 1.
	source     []byte
	sourceEdge int
}

// edgeBlock holds some edges. It never grows, so that pointers into it stay valid.
type edgeBlock struct {
	ends    [][2]nodeRef
	weights []float64 // nil while every weight is 1
}

// blockEdges is the most edges in a block, and mostBlocks the most blocks that are allocated together.
const blockEdges, mostBlocks = 1 << 16, 32

// cutBlock takes size elements from free. It refills that with more at a time as
// the edges grow in number, since only large arrays get huge pages.
func cutBlock[T any](free *[]T, size, edges int) []T {
	if len(*free) < size {
		n := size * min(max(edges/blockEdges, 1), mostBlocks)
		*free = makeLarge[T](n, n)
	}
	block := (*free)[:size:size]
	*free = (*free)[size:]
	return block
}

// AddNode adds a node, unless it is there already.
func (b *Builder) AddNode(id string) { b.ids.add(id, nil, b.Threads) }

// AddEdge adds an edge of weight 1, and its nodes. If no edge has a weight, a
// repeated edge counts once.
func (b *Builder) AddEdge(from, to string) {
	ends := b.newEdge()
	// Most files list the edges of a node together, which spares half the look-ups.
	if b.sourceEdge == b.added-1 && from == string(b.source) && len(b.blocks[len(b.blocks)-1].ends) > 1 {
		ends[0] = sameSource
	} else {
		b.source = append(b.source[:0], from...)
		b.ids.add(from, &ends[0], b.Threads)
	}
	b.sourceEdge = b.added
	b.ids.add(to, &ends[1], b.Threads)
}

// AddNumberedEdge is a faster [Builder.AddEdge] for ids that are decimal numbers.
func (b *Builder) AddNumberedEdge(from, to int) {
	if uint(from) >= directNumbers || uint(to) >= directNumbers {
		b.AddEdge(strconv.Itoa(from), strconv.Itoa(to))
		return
	}
	*b.newEdge() = [2]nodeRef{b.ids.addNumber(uint32(from)), b.ids.addNumber(uint32(to))}
}

// AddWeightedEdge adds an edge and its nodes. Repeated edges add up, but see
// [RepeatsAuto]. A weight of zero adds the nodes alone; a negative, NaN or
// infinite one is an error.
func (b *Builder) AddWeightedEdge(from, to string, weight float64) error {
	if !(weight >= 0) || math.IsInf(weight, 0) {
		return fmt.Errorf("weight %v is not a finite number of at least 0", weight)
	}
	b.weighted = true
	if weight == 0 {
		b.AddNode(from)
		b.AddNode(to)
		return nil
	}
	b.AddEdge(from, to)
	b.weighLast(weight)
	return nil
}

// Edge joins two nodes, which it gives by their positions.
type Edge struct {
	From, To int32
	Weight   float64
}

// AddIndexed adds nodes, and edges whose ends are positions in ids. It looks each
// id up once. If weighted is false, the edges count as in [Builder.AddEdge].
// Otherwise each weight must be finite and above 0.
func (b *Builder) AddIndexed(ids []string, edges iter.Seq[Edge], weighted bool) error {
	refs := make([]nodeRef, len(ids))
	for i, id := range ids {
		b.ids.add(id, &refs[i], b.Threads)
	}
	b.ids.names.finish()
	b.weighted = b.weighted || weighted
	for e := range edges {
		if uint(e.From) >= uint(len(ids)) || uint(e.To) >= uint(len(ids)) || weighted && (!(e.Weight > 0) || math.IsInf(e.Weight, 0)) {
			return fmt.Errorf("the edge %v needs two ends below %d, and any weight must be finite and above 0", e, len(ids))
		}
		*b.newEdge() = [2]nodeRef{refs[e.From], refs[e.To]}
		if weighted {
			b.weighLast(e.Weight)
		}
	}
	return nil
}

// weighLast sets the weight of the edge that was added last.
func (b *Builder) weighLast(weight float64) {
	if weight == 1 {
		return
	}
	block := b.blocks[len(b.blocks)-1]
	if block.weights == nil {
		block.weights = cutBlock(&b.freeWeights, cap(block.ends), b.added)
		for i := range block.weights {
			block.weights[i] = 1
		}
	}
	block.weights[len(block.ends)-1] = weight
}

func (b *Builder) newEdge() *[2]nodeRef {
	last := len(b.blocks) - 1
	if last < 0 || len(b.blocks[last].ends) == cap(b.blocks[last].ends) {
		b.blocks = append(b.blocks, &edgeBlock{ends: cutBlock(&b.freeEnds, min(max(64, b.added), blockEdges), b.added)[:0]})
		last++
	}
	block := b.blocks[last]
	block.ends = block.ends[:len(block.ends)+1]
	b.added++
	return &block.ends[len(block.ends)-1]
}

// Build returns the graph. It refuses one beyond [MaxNodes] or [MaxEdges], or
// whose total weight overflows. Nothing may be added afterwards.
func (b *Builder) Build() (*Graph, error) {
	if b.Repeats < RepeatsAuto || b.Repeats > RepeatsMin {
		return nil, fmt.Errorf("unknown rule %d for repeated edges", b.Repeats)
	}
	if n := b.ids.count(); n > MaxNodes || b.added > MaxEdges {
		return nil, fmt.Errorf("%d nodes and %d edges exceed the limit of %d and %d", n, b.added, MaxNodes, MaxEdges)
	}
	workers := workersFor(b.Threads)
	order := b.ids.sorted(workers)
	arcs := sortArcs(b.blocks, order, b.weighted || b.Repeats == RepeatsSum, workers)
	b.ids, b.blocks, b.freeEnds, b.freeWeights = idSet{}, nil, nil, nil
	b.mirrored = b.Repeats == RepeatsAuto && b.weighted && arcs.mirrored()
	g, err := arcs.merge(order.ids, b.Repeats, b.mirrored)
	if err != nil {
		return nil, err
	}
	if math.IsInf(2*g.total, 0) {
		return nil, errors.New("the sum of the edge weights overflows; scale the weights down")
	}
	return g, nil
}

// Mirrored reports whether [Builder.Build] found every edge added both ways with
// equal weights, and so did not add the two ways up.
func (b *Builder) Mirrored() bool { return b.mirrored }
