// Package propagation is the label propagation of Raghavan, Albert and Kumara
// (2007). It follows the paper step by step, so it has no plain form.
package propagation

import (
	"context"
	"math/rand/v2"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/rng"
)

const (
	// FreeSweeps is the number of sweeps in which every tie is drawn at random.
	// That need never end, so after them a node keeps a label that ties. Each
	// change then adds to the weight inside the labels, which cannot go on for ever.
	FreeSweeps = 1000

	// tolerance is the share of the largest vote within which another ties with it.
	tolerance = 1e-9

	// nodesBetweenLooks is how many nodes are visited between two looks at the context.
	nodesBetweenLooks = 256
)

// state is one run.
type state struct {
	g      *graph.Graph
	random *rand.Rand
	labels []int32
	order  []int32   // in which the nodes are visited
	votes  []float64 // for each label, from the neighbours of one node
	voted  []int32   // the labels whose votes are not zero
	tied   []int32   // those of them with the most votes
}

func newState(g *graph.Graph, seed uint64) *state {
	n := g.NumNodes()
	return &state{
		g: g, random: rng.New(seed), votes: make([]float64, n),
		labels: array.Identity(make([]int32, n)), order: array.Identity(make([]int32, n)),
		voted: make([]int32, 0, n), tied: make([]int32, 0, n),
	}
}

// Run returns a community for each node, and the number of sweeps that it took.
func Run(ctx context.Context, g *graph.Graph, seed uint64) (communities []int32, sweeps int, err error) {
	return newState(g, seed).run(ctx, FreeSweeps)
}

func (s *state) run(ctx context.Context, freeSweeps int) (communities []int32, sweeps int, err error) {
	for !s.allSettled(ctx) && ctx.Err() == nil {
		s.sweep(ctx, sweeps >= freeSweeps)
		sweeps++
	}
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	// Each connected group of nodes with one label is a community.
	return localmove.View(s.g).Pieces(s.labels, make([]int32, len(s.labels))), sweeps, nil
}

// sweep visits the nodes in a new random order, and gives each a label with the
// most votes. It gives up if the context ends.
func (s *state) sweep(ctx context.Context, keepTies bool) {
	s.random.Shuffle(len(s.order), func(i, j int) { s.order[i], s.order[j] = s.order[j], s.order[i] })
	for i, v := range s.order {
		if i%nodesBetweenLooks == 0 && ctx.Err() != nil {
			return
		}
		tied, settled := s.vote(v)
		switch {
		case len(tied) == 0 || (settled && keepTies):
		case len(tied) == 1:
			s.labels[v] = tied[0]
		default:
			s.labels[v] = tied[s.random.IntN(len(tied))]
		}
	}
}

// allSettled reports whether each node has a label with the most votes. It
// gives up if the context ends.
func (s *state) allSettled(ctx context.Context) bool {
	for v := range int32(len(s.labels)) {
		if v%nodesBetweenLooks == 0 && ctx.Err() != nil {
			return false
		}
		if _, settled := s.vote(v); !settled {
			return false
		}
	}
	return true
}

// vote returns the labels of the greatest weight among the neighbours of v, and
// whether its own is as good as they. A loop votes once, as in igraph.
func (s *state) vote(v int32) (tied []int32, settled bool) {
	targets, weights := s.g.Neighbours(v)
	voted, most := s.voted[:0], 0.0
	for i, u := range targets {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		label := s.labels[u]
		if s.votes[label] == 0 {
			voted = append(voted, label)
		}
		s.votes[label] += weight
		if s.votes[label] > most {
			most = s.votes[label]
		}
	}
	// The wider tolerance makes every tied label clearly better than an unsettled one.
	settled = s.votes[s.labels[v]] >= most*(1-2*tolerance)
	tied = s.tied[:0]
	for _, label := range voted {
		if s.votes[label] >= most*(1-tolerance) {
			tied = append(tied, label)
		}
		s.votes[label] = 0
	}
	return tied, settled
}
