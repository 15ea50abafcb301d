package similarity

import (
	"context"
	"slices"
)

// Total returns Z, the sum of all similarities, i = j included. It costs as much
// as [Space.Within] does for a single community.
func (s *Space) Total(ctx context.Context) (float64, error) {
	return s.Within(ctx, make([]int32, s.Len()))
}

// Within returns the sum of the similarities of all ordered pairs with the same
// label, i = j included. A point with a negative label is in no pair. The time is
// linear if the space factors, and otherwise quadratic in the number of distinct
// profiles of a community.
func (s *Space) Within(ctx context.Context, labels []int32) (float64, error) {
	sums, err := s.sumsWithin(ctx, labels)
	var total float64
	for _, x := range sums {
		total += x
	}
	return total, err
}

// RowSums returns s_i, the sum of the similarities of point i to all points,
// itself included. The sums add up to [Space.Total], and cost as much.
func (s *Space) RowSums(ctx context.Context) ([]float64, error) {
	return s.sumsWithin(ctx, make([]int32, s.Len()))
}

// sumsWithin returns the similarity of each point to all that have its label.
func (s *Space) sumsWithin(ctx context.Context, labels []int32) ([]float64, error) {
	sums := make([]float64, len(labels))
	if len(labels) == 0 {
		return sums, nil
	}
	groups := group(labels, max(0, int(slices.Max(labels))+1))
	if !s.Factors() {
		return sums, s.sumByProfile(ctx, groups, sums)
	}
	sum := accumulator{sums: make([]float64, s.vectors.Cols)}
	for _, members := range groups {
		for _, i := range members {
			sum.add(&s.vectors, i)
		}
		for _, i := range members {
			indices, values := s.vectors.Row(i)
			for p, d := range indices {
				sums[i] += float64(values[p] * sum.sums[d])
			}
		}
		sum.reset()
	}
	return sums, ctx.Err()
}

func (s *Space) sumByProfile(ctx context.Context, groups [][]int32, sums []float64) error {
	profile, first := s.Profiles(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	size, sum := make([]float64, len(first)), make([]float64, len(first))
	var present []int32
	comparer := s.Comparer()
	for _, members := range groups {
		present = present[:0]
		for _, i := range members {
			size[profile[i]]++
			if size[profile[i]] == 1 {
				present = append(present, profile[i])
			}
		}
		for at, p := range present {
			if err := ctx.Err(); err != nil {
				return err
			}
			own := float64(size[p] * comparer.At(first[p], first[p]))
			for _, q := range present[:at] {
				x := comparer.At(first[p], first[q])
				own += float64(size[q] * x)
				sum[q] += float64(size[p] * x)
			}
			sum[p] = own
		}
		for _, i := range members {
			sums[i] = sum[profile[i]]
			size[profile[i]] = 0
		}
	}
	return nil
}
