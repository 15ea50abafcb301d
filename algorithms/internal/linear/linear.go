// Package linear is the fast form of the methods that turn nodes into points by
// linear algebra, and cluster the points: plain.KMeans, AGC, GCC, S2CAG and Autosmooth.
//
// The smoothed features H are dense, with a row for each node and a column for
// each feature. The methods need only products of H with thin matrices, which the
// sparse features and the sparse filter give in turn. H itself is stored only to
// settle a doubt in the choice of a depth.
package linear

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/evidential"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

const (
	// MaxK bounds k. The methods factorise matrices whose order is a few times k,
	// which cannot be interrupted.
	MaxK = 256
	// AutoDepth lets a method choose its depth.
	AutoDepth = -1
	// AutoAlpha lets Autosmooth choose its α.
	AutoAlpha = -1
)

// Preparation is what KMeans does to the features first.
type Preparation int

// The preparations.
const (
	TFIDF    Preparation = iota // weights columns of 0 and 1, and then is UnitRows
	UnitRows                    // scales each row to length 1
	AsGiven
)

// Options are the settings of a run.
type Options struct {
	// K is from 1 to MaxK, and at most the number of nodes. Autosmooth also takes 0.
	K int
	// Restarts is the number of starts of k-means.
	Restarts int
	// Depth is the number of times that AGC, GCC and S2CAG smooth the features.
	Depth int
	// Alpha is the weight of each further step of smoothing, in S2CAG and Autosmooth.
	Alpha float64
	// Prepare is read by KMeans alone.
	Prepare Preparation
	Seed    uint64
	// Threads changes the speed, never the result.
	Threads int
}

// Outcome is a partition, and how it came about.
type Outcome struct {
	Labels []int32
	// Depth is the depth that was used. Deepest says that AutoDepth reached its
	// limit without meeting its rule.
	Depth   int
	Deepest bool
	// Alpha is the α that Autosmooth used.
	Alpha float64
	// Blank counts the nodes whose point is the origin, for KMeans and Spectral.
	Blank int
	evidential.Doubts
}

// KMeans clusters the prepared features of g, which must have nodes.
func KMeans(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	x := featureMatrix(g)
	switch o.Prepare {
	case TFIDF:
		prepare(x)
	case UnitRows:
		scaleRows(x)
	case AsGiven:
		divideByLargest(x.Values) // The scale of X as a whole has no effect on the result.
	}
	out := Outcome{Labels: kMeans(matrix.Runner{Ctx: ctx, Threads: o.Threads}, sparsePoints(x), o)}
	for i := range int32(x.Rows()) {
		if indices, _ := x.Row(i); len(indices) == 0 {
			out.Blank++
		}
	}
	return out, ctx.Err()
}

// Spectral clusters the spectral mapping of g, which must have nodes.
func Spectral(ctx context.Context, g *graph.Graph, o Options) (Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: o.Threads}
	var out Outcome
	var mapped matrix.Dense
	mapped, out.Doubts = evidential.Spectral(run, g, o.K)
	for v := range mapped.Rows {
		// Dimensions beyond the positive eigenvalues would place an isolated node arbitrarily.
		if largestSize(mapped.Row(v)) == 0 || g.Strength(int32(v)) == 0 {
			clear(mapped.Row(v))
			out.Blank++
		}
	}
	out.Labels = kMeans(run, densePoints(mapped), o)
	return out, ctx.Err()
}
