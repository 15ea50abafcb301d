package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/rng"
)

// maxLloydIterations ends a start of k-means that has not settled.
const maxLloydIterations = 300

// kMeans returns the clusters of the start with the least sum of squares.
func kMeans(run matrix.Runner, p points, o Options) []int32 {
	best, least := make([]int32, p.Rows()), math.Inf(1)
	if p.Cols == 0 {
		return best
	}
	random := rng.New(o.Seed)
	for range o.Restarts {
		l := newLloyd(p, p.spreadCentres(run, o.K, random))
		l.solve(run)
		if run.Stopped() {
			break
		}
		if squares := l.sumOfSquares(); squares < least*(1-tie) {
			best, least = l.labels, squares
		}
	}
	return best
}

// lloyd is one start of k-means. It passes over a point whose own centre is sure
// to be the nearest still, as Hamerly (2010) does.
type lloyd struct {
	points
	// Each centre, and the sum of each cluster's points, is a column.
	centres, sums matrix.Dense
	centreLengths []float64
	sizes         []int
	// labels are the clusters that the sums count, and nearest are the next ones.
	labels, nearest []int32
	// margins bound from below how much farther a point is from any other centre
	// than from its own. The last move of the centres took up to losses[c] from
	// the margins in cluster c.
	margins, losses []float64
}

func newLloyd(p points, seeds []int) *lloyd {
	n, k := p.Rows(), len(seeds)
	l := &lloyd{
		points: p, centres: matrix.NewPadded(p.Cols, k), sums: matrix.NewPadded(p.Cols, k), centreLengths: make([]float64, k), sizes: make([]int, k),
		labels: slices.Repeat([]int32{-1}, n), nearest: make([]int32, n), margins: make([]float64, n), losses: make([]float64, k),
	}
	for c, i := range seeds {
		p.AddRowTo(l.centres, c, i, 1)
		l.centreLengths[c] = p.lengths[i]
	}
	return l
}

func (l *lloyd) solve(run matrix.Runner) {
	for range maxLloydIterations {
		run.Split(l.Rows(), len(l.Values)*l.centres.Stride, l.assign)
		if run.Stopped() || !l.movePoints() {
			return
		}
		l.moveCentres()
	}
}

// assign finds the nearest centre of a range of points. Of centres that rounding
// cannot tell apart, it takes the first.
func (l *lloyd) assign(from, to int) {
	var dots [MaxK]float64
	safeMargin := 4 * math.Sqrt(l.noise)
	for i := from; i < to; i++ {
		l.margins[i] -= l.losses[l.nearest[i]]
		if l.margins[i] > safeMargin {
			continue
		}
		l.MulRows(i, i+1, l.centres, dots[:])
		distances := dots[:len(l.centreLengths)]
		for c, length := range l.centreLengths {
			distances[c] = l.lengths[i] + length - 2*dots[c]
		}
		// Most points stay, so the search for another centre is seldom needed.
		best := int(l.nearest[i])
		least, second := distances[best], leastExcept(distances, best)
		if second <= least+l.noise {
			limit := min(least, second) + l.noise
			best = slices.IndexFunc(distances, func(distance float64) bool { return distance <= limit })
			least, second = distances[best], leastExcept(distances, best)
		}
		l.nearest[i] = int32(best)
		l.margins[i] = math.Sqrt(max(0, second)) - math.Sqrt(max(0, least))
	}
}

// leastExcept returns the least of the distances other than one. It compares their
// bits, which order positive numbers as their values do, and need no branch. A
// distance that rounding has made negative still comes before those.
func leastExcept(distances []float64, skipped int) float64 {
	saved := distances[skipped]
	distances[skipped] = math.Inf(1)
	least := int64(math.MaxInt64)
	for _, distance := range distances {
		least = min(least, int64(math.Float64bits(distance)))
	}
	distances[skipped] = saved
	return math.Float64frombits(uint64(least))
}

// movePoints puts each point in the cluster of its nearest centre, and reports
// whether any moved.
func (l *lloyd) movePoints() (moved bool) {
	for i, to := range l.nearest {
		from := l.labels[i]
		if from == to {
			continue
		}
		if from >= 0 {
			l.AddRowTo(l.sums, int(from), i, -1)
			l.sizes[from]--
		}
		l.AddRowTo(l.sums, int(to), i, 1)
		l.sizes[to]++
		l.labels[i], moved = to, true
	}
	return moved
}

// moveCentres sets each centre to the mean of its points, if it has any.
func (l *lloyd) moveCentres() {
	shifts := make([]float64, len(l.sizes))
	for c, size := range l.sizes {
		if size == 0 {
			continue
		}
		var shift, length float64
		share := 1 / float64(size)
		for at := c; at < len(l.sums.Data); at += l.sums.Stride {
			mean := l.sums.Data[at] * share
			step := mean - l.centres.Data[at]
			shift += step * step
			length += mean * mean
			l.centres.Data[at] = mean
		}
		shifts[c], l.centreLengths[c] = math.Sqrt(shift), length
	}
	copy(l.losses, shifts)
	floats.AddConst(floats.Max(shifts), l.losses)
}

// sumOfSquares returns the sum of the squared distances of the points from the
// means of their clusters.
func (l *lloyd) sumOfSquares() float64 {
	total := array.Sum(l.lengths)
	for c, size := range l.sizes {
		total -= float64(size) * l.centreLengths[c]
	}
	return max(0, total)
}

// clusterSizes returns the number of points in each of k clusters.
func clusterSizes(labels []int32, k int) []float64 {
	sizes := make([]float64, k)
	for _, c := range labels {
		sizes[c]++
	}
	return sizes
}
