package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/matrix"
)

// featureMatrix returns X as plain.Features defines it, without the columns that
// no node uses.
func featureMatrix(g *graph.Graph) *matrix.Sparse {
	x := features.Of(g)
	renumbered := make([]int32, x.Cols)
	used := 0
	for j, count := range x.ColumnCounts() {
		renumbered[j] = int32(used)
		used += min(1, count)
	}
	for p, j := range x.Indices {
		x.Indices[p] = renumbered[j]
	}
	x.Cols = used
	return x
}

// prepare weights the columns of x by their inverse frequency if all its values
// are 0 or 1, and then scales each row to length 1.
func prepare(x *matrix.Sparse) {
	if !slices.ContainsFunc(x.Values, func(value float64) bool { return value != 1 }) {
		weighByRarity(x)
	}
	scaleRows(x)
}

// weighByRarity multiplies column j by 1 + ln((1+n)/(1+df_j)), where df_j rows have it.
func weighByRarity(x *matrix.Sparse) {
	weights := make([]float64, x.Cols)
	for j, count := range x.ColumnCounts() {
		weights[j] = 1 + math.Log(float64(1+x.Rows())/float64(1+count))
	}
	for p, j := range x.Indices {
		x.Values[p] *= weights[j]
	}
}

// scaleRows scales each row of x to length 1.
func scaleRows(x *matrix.Sparse) {
	for i := range int32(x.Rows()) {
		if _, values := x.Row(i); len(values) > 0 {
			divideByLargest(values)
			floats.Scale(1/math.Sqrt(floats.Dot(values, values)), values)
		}
	}
}

// divideByLargest brings values to a scale at which their squares neither
// overflow nor all vanish.
func divideByLargest(values []float64) {
	largest := largestSize(values)
	for p := range values {
		values[p] /= largest
	}
}

// largestSize returns the largest absolute value, or 0 if there is none.
func largestSize(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return max(floats.Max(values), -floats.Min(values))
}
