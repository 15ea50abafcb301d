package localmove

import (
	"context"

	"github.com/commbench/commbench/internal/array"
)

// Leiden returns a community for each node (Traag, Waltman and van Eck 2019).
// Each iteration starts from the partition of the one before. Every community
// is connected, because every node of every level is.
func Leiden(ctx context.Context, g CSR, o Options, iterations int) ([]int32, error) {
	l := newLeiden(New(ctx, g, o, nil))
	defer l.pool.Stop()
	for range iterations {
		l.level, l.store.turn = l.input, 0 // The largest level gets the same memory each time.
		l.startFrom(l.Labels)
		array.Identity(l.Labels)
		if err := l.iterate(); err != nil {
			return nil, err
		}
	}
	return l.Labels, nil
}

type leiden struct {
	*Engine
	part  []int32 // the part of its community that each node is in
	place []int32 // during refinement, the index of each node in groups.members; otherwise scratch
}

func newLeiden(e *Engine) *leiden {
	e.mayGoAlone = true
	return &leiden{Engine: e, part: make([]int32, e.nodes()), place: make([]int32, e.nodes())}
}

// iterate climbs the levels until each community is a single node.
func (l *leiden) iterate() error {
	for {
		if _, err := l.moveNodes(); err != nil {
			return err
		}
		l.groups.Gather(l.Community, len(l.Total))
		if l.groups.Len() == l.nodes() {
			return nil
		}
		if err := l.refine(); err != nil {
			return err
		}
		// The parts of a community become neighbours in memory.
		l.groups.gatherInOrder(l.part, l.nodes())
		if l.groups.Len() == l.nodes() {
			// No two nodes merged. Connected pieces lose nothing, and make progress.
			l.Pieces(l.Community, l.part)
			l.groups.Gather(l.part, l.nodes())
		}
		if l.groups.Len() == l.nodes() {
			return nil
		}
		if err := l.aggregate(l.part); err != nil {
			return err
		}
		// Each part is now a node, and starts in the community that its members had.
		start := l.place[:l.nodes()]
		for c := range start {
			start[c] = l.Community[l.groups.Of(int32(c))[0]]
		}
		l.startFrom(start)
	}
}

// startFrom puts the nodes of the current level in the given communities.
func (l *leiden) startFrom(community []int32) {
	l.Community = append(l.Community[:0], community...)
	l.Total = l.Total[:l.nodes()]
	clear(l.Total)
	for v, c := range l.Community {
		l.Total[c] += l.strength[v]
	}
}
