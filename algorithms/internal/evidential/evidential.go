// Package evidential is the fast form of plain.ECSA, and so of ECM and FCM. It
// also maps the nodes to points, and chooses where each stage starts. With f focal
// sets, an iteration costs O(n·f) and two products with the points.
package evidential

import (
	"context"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

// Method is the last stage of a run.
type Method int

// The stages, each of which starts the next.
const (
	FCM Method = iota
	ECM
	ECSA
)

// AutoTau asks for τ = J_ECM / Σ w_ij, at which total conflict between all nodes
// would cost as much as the ECM solution does. The attribute term has up to n²
// parts and the other has n, so no fixed τ suits graphs of all sizes.
const AutoTau = -1

// Options are the settings of a run.
type Options struct {
	Method Method
	// K is from 1 to the number of nodes.
	K                 int
	Alpha, Delta, Tau float64
	// Pairs keeps only the focal sets of at most two communities, and that of all.
	Pairs bool
	// Spectral maps to Dimensions eigenvectors; otherwise a signal spreads for Steps.
	Spectral          bool
	Steps, Dimensions int
	// Restarts is the number of starts of FCM, of which the lowest J is kept.
	Restarts int
	// A stage ends after Iterations, or once no mass moves by more than Tolerance.
	Iterations int
	Tolerance  float64
	Seed       uint64
	// Threads changes the speed, never the result.
	Threads int
}

// Outcome is a credal partition, and how it came about.
type Outcome struct {
	Focal [][]int32
	// Masses has a row of len(Focal) values for each node.
	Masses []float64
	// Tau is the τ that ECSA used.
	Tau float64
	// Change is the largest move of a mass in the last iteration.
	Change float64
	// Distinct is the number of prototypes that stand apart from each other.
	Distinct int
	// Unmapped counts the nodes that the spectral mapping leaves at the origin.
	Unmapped int
	Doubts
}

// Run maps the nodes of g, which must have some, and clusters them.
func Run(ctx context.Context, g *graph.Graph, o Options) (*Outcome, error) {
	run := matrix.Runner{Ctx: ctx, Threads: max(1, o.Threads)}
	out := &Outcome{}
	var x points
	if o.Spectral {
		mapped, doubts := Spectral(run, g, o.Dimensions)
		x, out.Doubts = newStored(mapped), doubts
		for _, length := range x.squaredLengths() {
			if length == 0 {
				out.Unmapped++
			}
		}
	} else {
		x = newSignal(run, g, o.Steps)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := bestFCM(run, x, o)
	if o.Method >= ECM && ctx.Err() == nil {
		s = newSolver(run, x, credalSets(o.K, o.Pairs), s.prototypes, o)
		s.solve()
	}
	if o.Method == ECSA && ctx.Err() == nil {
		out.Tau = s.solveWithAttributes(g)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	out.Focal, out.Masses = s.focal.sets, s.masses.Data
	out.Change, out.Distinct = s.change, s.distinct()
	return out, ctx.Err()
}

// Bytes estimates the memory of the tables that a run on g needs.
func Bytes(g *graph.Graph, o Options) float64 {
	n, k := float64(g.NumNodes()), float64(o.K)
	cells := 4*n*k + 32*k*k + 3*n
	if o.Spectral {
		cells += 4 * n * float64(blockWidth(g.NumNodes(), o.Dimensions))
	} else {
		cells += 4 * n * k
	}
	if o.Method == FCM {
		return 8 * cells
	}
	// A focal set has a mass for each node and value, its members, and partial sums.
	sets, each := math.Exp2(k), n+k+4*matrix.MaxChunks
	if o.Pairs {
		sets, each = 2+k*(k+1)/2, n+4*matrix.MaxChunks
	}
	if o.Method == ECSA {
		for _, a := range g.Attributes() {
			each += float64(a.NumLevels())
		}
	}
	return 8 * (cells + sets*each)
}

func bestFCM(run matrix.Runner, x points, o Options) *solver {
	r, focal := rng.New(o.Seed), singletons(o.K)
	var best *solver
	for range o.Restarts {
		s := newSolver(run, x, focal, spreadStart(run, x, o.K, r.Float64), o)
		s.solve()
		// Starts that reach the same minimum differ by rounding; the first stays.
		if best == nil || s.objective < best.objective*(1-1e-9) {
			best = s
		}
		if run.Stopped() {
			break
		}
	}
	return best
}

// spreadStart draws k points as prototypes, each with a chance in proportion to
// its squared distance from those before it (Arthur and Vassilvitskii 2007).
func spreadStart(run matrix.Runner, x points, k int, uniform func() float64) matrix.Dense {
	lengths := x.squaredLengths()
	prototypes, point := matrix.New(x.dims(), k), matrix.New(x.dims(), 1)
	choice, dots := matrix.New(len(lengths), 1), matrix.New(len(lengths), 1)
	nearest := slices.Repeat([]float64{1}, len(lengths))
	for c := 0; c < k && !run.Stopped(); c++ {
		i := drawInProportion(nearest, uniform())
		choice.Data[i] = 1
		x.combine(run, choice, point)
		choice.Data[i] = 0
		for d, coordinate := range point.Data {
			prototypes.Row(d)[c] = coordinate
		}
		x.project(run, point, dots)
		for j, dot := range dots.Data {
			if d := max(minSquaredDistance, lengths[i]+lengths[j]-2*dot); c == 0 || d < nearest[j] {
				nearest[j] = d
			}
		}
	}
	return prototypes
}

func drawInProportion(weights []float64, uniform float64) int {
	rest := float64(array.Sum(weights) * uniform)
	for i, w := range weights {
		rest -= w
		if rest < 0 {
			return i
		}
	}
	return len(weights) - 1
}
