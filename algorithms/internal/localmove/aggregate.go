package localmove

import (
	"slices"

	"github.com/commbench/commbench/internal/array"
)

// levelStore is the memory of the aggregated levels. Each is built in the arrays
// of the last but one.
type levelStore struct {
	levels [2]level
	turn   int
	bounds []int32 // of the runs of groups that are one task each
	pieces []CSR   // the rows of each run
}

// aggregate replaces the current level by the graph of its groups; label is the
// group of each node. A row is summed by one goroutine in the order of the
// members, so its content does not depend on the threads.
func (e *Engine) aggregate(label []int32) error {
	lookUp(e.Labels, e.Labels, label)
	e.store.turn ^= 1
	next, count := &e.store.levels[e.store.turn], e.groups.Len()
	next.Offsets, next.strength = array.Resize(next.Offsets, count+1), array.Resize(next.strength, count)

	// First each offset holds the entries of the members, then the row's length.
	clear(next.Offsets)
	clear(next.strength)
	for v, c := range label {
		next.Offsets[c+1] += e.Offsets[v+1] - e.Offsets[v]
		next.strength[c] += e.strength[v]
	}
	var room, mostEntries int
	for _, entries := range next.Offsets {
		room += min(entries, count)
		mostEntries = max(mostEntries, entries)
	}
	for i := range e.workers {
		e.workers[i].links.Reserve(count, mostEntries)
	}
	if room > max(cap(next.Targets), taskEntries) {
		room = int(float64(room) * e.shareOfRoomNeeded(next, label))
	}
	next.Targets = array.Resize(next.Targets, room)[:0]
	next.Weights = array.Resize(next.Weights, room+1)[:0] // Nil would mean a graph without weights.
	if len(e.workers) == 1 {
		e.sumRows(&e.workers[0], &next.CSR, next.Offsets, label, 0, int32(count))
	} else {
		e.sumRowsInParallel(next, label)
	}
	next.LongestRow = slices.Max(next.Offsets)
	for c := range count {
		next.Offsets[c+1] += next.Offsets[c]
	}
	e.level = *next
	return e.Ctx.Err()
}

// shareOfRoomNeeded guesses, from a sample of the rows and with some to spare, how
// much of their greatest possible length they have. That is often a sixth, and
// clearing the rest would take a fifth of a run. Rows that need more still get it.
func (e *Engine) shareOfRoomNeeded(next *level, label []int32) float64 {
	const step, spare = 64, 1.25
	sample := CSR{Targets: make([]int32, e.groups.Len()), Weights: make([]float64, e.groups.Len())}
	needed, room := 1, 1
	for c := int32(step / 2); int(c) < e.groups.Len(); c += step {
		room += min(next.Offsets[c+1], e.groups.Len())
		sample.Targets, sample.Weights = sample.Targets[:0], sample.Weights[:0]
		e.sumRows(&e.workers[0], &sample, next.Offsets, label, c, c+1)
		needed += len(sample.Targets)
	}
	return min(spare*float64(needed)/float64(room), 1)
}

// sumRowsInParallel appends the rows of all groups to next. The workers write
// runs of rows to pieces of their own, and then copy these into place.
func (e *Engine) sumRowsInParallel(next *level, label []int32) {
	const maxPieces = 64
	store := &e.store
	store.bounds = e.groups.cut(store.bounds, e.nodesFor(taskEntries))
	store.pieces = array.Resize(store.pieces, maxPieces)
	var starts [maxPieces + 1]int
	for bounds := store.bounds; len(bounds) > 1; {
		count := min(maxPieces, len(bounds)-1)
		e.pool.Each(count, func(worker, i int) {
			piece := CSR{Targets: store.pieces[i].Targets[:0], Weights: store.pieces[i].Weights[:0]}
			e.sumRows(&e.workers[worker], &piece, next.Offsets, label, bounds[i], bounds[i+1])
			store.pieces[i] = piece
		})
		starts[0] = len(next.Targets)
		for i, piece := range store.pieces[:count] {
			starts[i+1] = starts[i] + len(piece.Targets)
		}
		more := starts[count] - starts[0]
		next.Targets, next.Weights = slices.Grow(next.Targets, more)[:starts[count]], slices.Grow(next.Weights, more)[:starts[count]]
		e.pool.Each(count, func(_, i int) {
			copy(next.Targets[starts[i]:], store.pieces[i].Targets)
			copy(next.Weights[starts[i]:], store.pieces[i].Weights)
		})
		bounds = bounds[count:]
	}
}

// sumRows appends the rows of groups lo to hi to out, and leaves their lengths
// in offsets. It gives up if the context ends.
func (e *Engine) sumRows(w *worker, out *CSR, offsets []int, label []int32, lo, hi int32) {
	groups, links := &e.groups, &w.links
	fetched, end := groups.starts[lo], groups.starts[hi]
	var labels []int32 // of the rows that have been fetched and not yet summed
	for c := lo; c < hi; c++ {
		links.Open(offsets[c+1])
		for at := groups.starts[c]; at < groups.starts[c+1]; at++ {
			if at == fetched {
				if e.Ctx.Err() != nil {
					return
				}
				var taken int
				taken, labels = e.lookUpRows(w, groups.members[at:end], label)
				fetched += int32(taken)
			}
			targets, weights := e.row(groups.members[at])
			links.Add(labels[:len(targets)], weights)
			labels = labels[len(targets):]
		}
		offsets[c+1] = links.AppendRow(out, c)
	}
}
