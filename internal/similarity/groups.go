package similarity

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

// NewProfiles returns the space of the distinct [Space.Profiles] of the nodes of
// g, and the point of each node in it.
func NewProfiles(ctx context.Context, g *graph.Graph, m Measure) (profiles *Space, profile []int32, err error) {
	s, err := NewContext(ctx, g, m)
	if err != nil {
		return nil, nil, err
	}
	profile, first := s.Profiles(ctx)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return s.Select(first), profile, nil
}

// Profiles groups the points that have equal coordinates, and so equal
// similarities. It returns the profile of each point and the first point of
// each profile; profiles are numbered in the order of those points. If ctx
// ends, it leaves its work unfinished.
func (s *Space) Profiles(ctx context.Context) (profile, first []int32) {
	profile = make([]int32, s.Len())
	seen := map[string]int32{}
	var key []byte
	put := func(x float64) { key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x)) }
	for i := int32(0); int(i) < len(profile) && ctx.Err() == nil; i++ {
		key = key[:0]
		if s.measure == Euclidean {
			put(s.unknown[i])
			for _, x := range s.Numbers(i) {
				put(x)
			}
		}
		indices, values := s.vectors.Row(i)
		for p, d := range indices {
			key = binary.LittleEndian.AppendUint32(key, uint32(d))
			put(values[p])
		}
		p, ok := seen[string(key)]
		if !ok {
			p = int32(len(first))
			seen[string(key)] = p
			first = append(first, i)
		}
		profile[i] = p
	}
	return profile, first
}

// Centroids returns the space, under the same measure, whose point c is the
// mean of the points labelled c, for c below count. A negative label is left
// out. The similarity of two centroids is then
//
//   - for Matching, the mean similarity of their members;
//   - for Cosine, the cosine of the mean unit vectors;
//   - for Jaccard, Σ min / Σ max of the shares of members that have each term;
//   - for Euclidean, 1/(1+d) of the means. A numeric column has the mean of the
//     values that are there.
//
// A mean of centroids ignores their sizes, so call it on the space of the nodes.
func (s *Space) Centroids(labels []int32, count int) *Space {
	c := &Space{measure: s.measure, features: s.features, width: s.width, vectors: matrix.Sparse{Cols: s.vectors.Cols, Offsets: make([]int, 1, count+1)}}
	sum := accumulator{sums: make([]float64, s.vectors.Cols)}
	for _, members := range group(labels, count) {
		for _, i := range members {
			sum.add(&s.vectors, i)
		}
		slices.Sort(sum.touched)
		for _, d := range sum.touched {
			add(&c.vectors, d, sum.sums[d]/float64(len(members)))
		}
		endRow(&c.vectors, s.measure == Cosine)
		sum.reset()
		if s.measure == Euclidean {
			c.addMeanNumbers(s, members)
		}
	}
	return c
}

func (s *Space) addMeanNumbers(from *Space, members []int32) {
	for column := range s.width {
		var sum, known float64
		for _, i := range members {
			if x := from.Numbers(i)[column]; !math.IsNaN(x) {
				sum += x
				known++
			}
		}
		mean := math.NaN()
		if known > 0 {
			mean = sum / known
		}
		s.numbers = append(s.numbers, mean)
	}
	var unknown float64
	for _, i := range members {
		unknown += from.unknown[i] / float64(len(members)) / float64(len(members))
	}
	s.unknown = append(s.unknown, unknown)
}

// group lists the points of each label from 0 to count-1.
func group(labels []int32, count int) [][]int32 {
	members := make([][]int32, count)
	for i, c := range labels {
		if c >= 0 {
			members[c] = append(members[c], int32(i))
		}
	}
	return members
}

// Select returns the space whose point i is points[i].
func (s *Space) Select(points []int32) *Space {
	c := &Space{measure: s.measure, features: s.features, width: s.width, vectors: matrix.Sparse{Cols: s.vectors.Cols, Offsets: make([]int, 1, len(points)+1)}}
	entries := 0
	for _, i := range points {
		entries += s.vectors.Offsets[i+1] - s.vectors.Offsets[i]
	}
	c.vectors.Indices, c.vectors.Values = make([]int32, 0, entries), make([]float64, 0, entries)
	for _, i := range points {
		indices, values := s.vectors.Row(i)
		c.vectors.Indices, c.vectors.Values = append(c.vectors.Indices, indices...), append(c.vectors.Values, values...)
		endRow(&c.vectors, false)
		if s.measure == Euclidean {
			c.numbers, c.unknown = append(c.numbers, s.Numbers(i)...), append(c.unknown, s.unknown[i])
		}
	}
	return c
}
