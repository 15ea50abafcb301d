package localmove

import (
	"math/bits"

	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/rng"
)

// refine divides every community into parts. Communities do not affect each
// other, and each draws from its own random stream, so any thread may take any.
func (l *leiden) refine() error {
	l.part, l.place = l.part[:l.nodes()], l.place[:l.nodes()]
	for at, v := range l.groups.members {
		l.place[v] = int32(at)
	}
	seed := l.random.Uint64()
	l.store.bounds = l.groups.cut(l.store.bounds, l.nodesFor(taskEntries))
	l.pool.Each(len(l.store.bounds)-1, func(worker, i int) {
		w := &l.workers[worker]
		for c := l.store.bounds[i]; c < l.store.bounds[i+1]; c++ {
			members := l.groups.Of(c)
			if len(members) == 1 {
				l.part[members[0]] = l.groups.starts[c]
			} else if l.copySubgraph(w, c) {
				l.mergeParts(w, c, rng.Mix(seed+uint64(c)))
			}
		}
	})
	return l.Ctx.Err()
}

// subgraph holds one community as a graph of its own, small enough for the cache.
type subgraph struct {
	CSR
	parts  []part
	partOf []int32 // the part of each node
	order  []int32
}

// part is a set of nodes within a community, named after its first node.
type part struct {
	strength float64
	outward  float64 // the weight of its edges to the rest of the community
	joined   bool    // another node has joined it
}

// copySubgraph copies the edges inside community c to the worker, and makes each
// node a part. It returns false if the context ends.
func (l *leiden) copySubgraph(w *worker, c int32) bool {
	s, members, first := &w.subgraph, l.groups.Of(c), l.groups.starts[c]
	s.Offsets, s.parts = array.Resize(s.Offsets, len(members)+1), array.Resize(s.parts, len(members))
	used := 0
	for i, v := range members {
		if i%prefetchNodes == 0 {
			if l.Ctx.Err() != nil {
				return false
			}
			w.prefetched += l.prefetch(members[i:min(i+prefetchNodes, len(members))])
		}
		targets, weights := l.row(v)
		if end := used + len(targets); end > len(s.Targets) {
			s.Targets, s.Weights = append(s.Targets, make([]int32, end)...), append(s.Weights, make([]float64, end)...)
		}
		var kept int
		var outward float64
		if l.Weights == nil {
			kept = keepInside(s.Targets[used:], targets, l.place, first, int32(len(members)), int32(i))
			outward = float64(kept)
		} else {
			kept, outward = keepInsideWeighted(s.Targets[used:], s.Weights[used:], targets, weights, l.place, first, int32(len(members)), int32(i))
		}
		used += kept
		s.Offsets[i+1], s.parts[i] = used, part{strength: l.strength[v], outward: outward}
	}
	return true
}

// keepInside copies to dst the places of the targets, counted from first, that
// are below count and are not self. It returns their number.
//
//go:noinline
func keepInside(dst, targets, place []int32, first, count, self int32) (kept int) {
	for _, u := range targets {
		at := place[u] - first
		dst[kept] = at
		kept += array.Bit(uint32(at) < uint32(count)) & array.Bit(at != self)
	}
	return kept
}

// keepInsideWeighted also copies the weights of those edges, and sums them.
//
//go:noinline
func keepInsideWeighted(dst []int32, dstWeights []float64, targets []int32, weights []float64, place []int32, first, count, self int32) (kept int, total float64) {
	weights, dstWeights = weights[:len(targets)], dstWeights[:len(dst)]
	for i, u := range targets {
		at := place[u] - first
		dst[kept], dstWeights[kept] = at, weights[i]
		kept += array.Bit(uint32(at) < uint32(count)) & array.Bit(at != self)
	}
	return kept, array.Sum(dstWeights[:kept])
}

// mergeParts visits the nodes of the subgraph in random order. One that is
// still alone joins the neighbouring part of the highest gain, if there is no
// loss and both are well connected to the rest of the community.
func (l *leiden) mergeParts(w *worker, c int32, seed uint64) {
	s, members, links := &w.subgraph, l.groups.Of(c), &w.links
	s.partOf = array.Identity(array.Resize(s.partOf, len(members)))
	s.order = array.Resize(s.order, len(members))
	var total float64 // the strength of the community
	for i := range s.order {
		j, _ := bits.Mul64(rng.Mix(seed+uint64(i)), uint64(i+1)) // This draws j from 0 to i.
		s.order[i] = s.order[j]
		s.order[j] = int32(i)
		total += s.parts[i].strength
	}
	wellConnected := func(p *part) bool {
		return p.outward >= float64(p.strength*(float64(l.nullWeight*(total-p.strength))-l.tolerance))
	}
	links.Reserve(len(members), l.LongestRow)
	for visited, i := range s.order {
		if visited%1024 == 1023 && l.Ctx.Err() != nil {
			return
		}
		own := &s.parts[i]
		if own.joined || !wellConnected(own) {
			continue
		}
		lo, hi := s.Offsets[i], s.Offsets[i+1]
		links.Open(hi - lo)
		weights := l.ones
		if l.Weights != nil {
			weights = s.Weights[lo:hi]
		}
		links.Add(lookUp(w.labels, s.Targets[lo:hi], s.partOf), weights)
		scale, margin := float64(l.nullWeight*own.strength), l.Margin(members[i])
		best, toBeat, bestLink := i, -margin, 0.0
		for j := range links.Len() {
			d, link := links.Pop(j)
			if link <= toBeat {
				continue
			}
			score := link - float64(scale*s.parts[d].strength)
			if score > toBeat && wellConnected(&s.parts[d]) {
				best, toBeat, bestLink = d, score+margin, link
			}
		}
		if best != i {
			p := &s.parts[best]
			p.strength += own.strength
			p.outward = p.outward + own.outward - (bestLink + bestLink)
			p.joined = true
			s.partOf[i] = best
		}
	}
	for i, v := range members {
		l.part[v] = l.groups.starts[c] + s.partOf[i]
	}
}
