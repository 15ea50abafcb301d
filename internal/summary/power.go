package summary

import (
	"fmt"
	"math"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
)

// TooFew is the obstacle of a test that could not be significant.
const TooFew = "too few samples"

// Need is the size of sample with which a test can be significant.
type Need struct {
	Size int
	// Unit says what is counted, such as "graphs".
	Unit string
}

func (n Need) String() string { return fmt.Sprint(n.Size, " ", n.Unit) }

// markTooFew finds the tests of one family that could not have been significant
// even if one side had won every time, and says what each needs.
func markTooFew(family []Comparison, counting stats.Counting) {
	// In Holm's method, the next test to succeed must pass the level divided by
	// the number of tests that have not. Those below their minimum will count
	// too, once they have enough samples.
	var unsuccessful, all int
	for _, c := range family {
		if c.adjusted >= stats.Alpha {
			unsuccessful++
		}
		if c.Reason == "" || c.Obstacle == TooFew {
			all++
		}
	}
	sizes := map[stats.Design]int{}
	for i := range family {
		c := &family[i]
		if c.adjusted < stats.Alpha || (c.Reason != "" && c.Obstacle != TooFew) {
			continue
		}
		design, best := counting.BestCase(c.X, c.Y)
		if !math.IsNaN(best) && best*float64(unsuccessful) < stats.Alpha {
			continue
		}
		if sizes[design] == 0 {
			sizes[design] = counting.Needed(design, all)
		}
		c.Need = Need{sizes[design], "seeds against a deterministic result"}
		if c.X.Pooled() {
			c.Need.Unit = "graphs"
		} else if design.TwoSamples {
			c.Need.Unit = "seeds on each side"
		}
		c.Obstacle, c.Adjusted = TooFew, ""
		c.Reason = fmt.Sprintf("%s: with %s on this dataset it takes %s", TooFew, prose.Plural(all, "test"), c.Need)
	}
}
