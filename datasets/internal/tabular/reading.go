// Package tabular decides what the rows and columns of a table are: its header,
// the ends and weights of its edges, and the ids of its nodes.
package tabular

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/textio"
)

// Reading is one way to understand a table. Whatever could be read in several
// ways lists its readings, gives each its points, and leaves the rest to [Decide].
type Reading[T any] struct {
	Choice T
	// Points are the evidence for the reading. They only compare with those of its rivals.
	Points int
	// Meaning says what the reading takes the table for.
	Meaning string
	// Advice is the option, or the change to the file, that selects the reading.
	Advice string
}

// ClearLead is the number of points by which a reading must beat every other.
const ClearLead = 2

// Decide returns the choice of the reading that clearly wins. If none does, it
// refuses the file, and shows the close readings with the advice for each.
// A replay takes the best reading instead. There must be at least one.
func Decide[T any](r *textio.Reader, line int, doubt string, readings ...Reading[T]) (T, error) {
	const mostShown = 6
	slices.SortStableFunc(readings, func(a, b Reading[T]) int { return b.Points - a.Points })
	var shown []string
	for _, candidate := range readings[:min(len(readings), mostShown)] {
		if readings[0].Points-candidate.Points < ClearLead {
			shown = append(shown, "\n  for "+candidate.Meaning+", "+candidate.Advice)
		}
	}
	if len(shown) == 1 {
		return readings[0].Choice, nil
	}
	return readings[0].Choice, r.Doubt(r.Errorf(line, "%s:%s", doubt, strings.Join(shown, "")))
}

// PointsIf returns the points if their evidence holds, and otherwise 0.
func PointsIf(holds bool, points int) int {
	if holds {
		return points
	}
	return 0
}

// Range returns the numbers from first up to, and without, end.
func Range(first, end int) (numbers []int) {
	for n := first; n < end; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}
