package stats

// Design is what decides how small the p-value of [Counting.Compare] can be.
type Design struct {
	// TwoSamples says that both samples vary and are independent. Otherwise the
	// test is of one sample, or of the differences on several graphs.
	TwoSamples bool
	// Size is the number of values, on the smaller side if there are two.
	Size int
	// Ties says that a sample has equal values.
	Ties bool
}

// BestCase returns the design of a comparison, and the p-value that it would
// have if one side won every time. That is NaN below the test's minimum. At
// least one side must be random, and both must have values.
func (c Counting) BestCase(x, y Sample) (design Design, p float64) {
	var values []float64
	switch {
	case x.Pooled():
		values = Differences(x, y)
	case !y.Random:
		values = x.Values
	case !x.Random:
		values = y.Values
	default:
		design = Design{TwoSamples: true, Size: min(len(x.Values), len(y.Values)), Ties: hasTies(x.Values) || hasTies(y.Values)}
		return design, c.MannWhitney(ranksAbove(x.Values, len(y.Values)), ranksAbove(y.Values, 0)).P
	}
	return Design{Size: len(values), Ties: hasTies(values)}, c.SignedRank(ranksAbove(values, 0), 0).P
}

// Needed returns the least size above the present one at which winning every
// time is significant, after Holm's correction for the given number of tests
// and whatever the others give.
func (c Counting) Needed(d Design, tests int) int {
	for size := max(d.Size+1, 2); ; size++ {
		values := make([]float64, size)
		for i := range values {
			values[i] = float64(i + 1)
		}
		// One tie is the worst case, as it may cost the test its exact p-value.
		if d.Ties {
			values[0] = values[1]
		}
		p := c.SignedRank(values, 0).P
		if d.TwoSamples {
			p = c.MannWhitney(ranksAbove(values, size), values).P
		}
		if p*float64(tests) < Alpha {
			return size
		}
	}
}

// ranksAbove returns the ranks of x, each raised by offset.
func ranksAbove(x []float64, offset int) []float64 {
	ranks, _ := midranks(x, 0)
	for i := range ranks {
		ranks[i] += float64(offset)
	}
	return ranks
}

func hasTies(x []float64) bool {
	_, ties := midranks(x, 0)
	return ties > 0
}
