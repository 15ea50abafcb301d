package cesna

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// limit bounds the memberships, the weights and the gradients.
	limit = 10
	// A step shrinks by this factor, at most so many times, until it gains this share
	// of what the gradient promises.
	shrink, maxTries, armijo = 0.3, 10, 0.05
	// leastSlope is the squared length of a gradient below which no step is taken.
	leastSlope = 1e-4
	// block is the number of outcomes that share one logarithm.
	block = 128
)

// decays has e^−x at steps of 1/64, up to the x from which 1 + e^−x is 1.
var decays = func() (table [40*64 + 1]float64) {
	for i := range table {
		table[i] = math.Exp(-float64(i) / 64)
	}
	return table
}()

// decay returns e^−|z| to within 1e-14, several times as fast as math.Exp does. The
// series is that of the distance to the nearest entry of the table.
func decay(z float64) float64 {
	i := int(math.Abs(z)*64 + 0.5)
	if i >= len(decays) {
		return 0
	}
	r := float64(i)/64 - math.Abs(z)
	return decays[i] * (1 + r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120))))))
}

// regression is the log-likelihood of binary outcomes whose log-odds are a weighted
// sum of columns, as a function of the weights x. For a node, the outcomes are its
// attributes and x its memberships. For an attribute, the outcomes are the nodes and
// x its row of W.
type regression struct {
	columns [][]float64
	x       []float64
	// These hold at x. chances are the probabilities of the outcomes, and softplus
	// has Σ ln(1 + e^odds) for each block.
	likelihood                        float64
	gradient, odds, chances, softplus []float64
	// direction is the gradient of the whole objective, which the caller sets for ascend.
	direction, trial []float64
	change           [block]float64
}

func newRegression(columns [][]float64) *regression {
	size, outcomes := len(columns), len(columns[0])
	return &regression{
		columns: columns, gradient: make([]float64, size), direction: make([]float64, size), trial: make([]float64, size),
		odds: make([]float64, outcomes), chances: make([]float64, outcomes), softplus: make([]float64, (outcomes+block-1)/block),
	}
}

// moveTo evaluates the regression at x, given the outcomes that are 1.
func (r *regression) moveTo(x []float64, ones []int32) {
	r.x, r.likelihood = x, 0
	clear(r.odds)
	for c, weight := range x {
		if weight != 0 {
			floats.AddScaled(r.odds, weight, r.columns[c])
		}
	}
	for b := range r.softplus {
		// ln(1 + e^z) = max(z, 0) + ln(1 + e^−|z|), and no product of these factors overflows.
		sum, product := 0.0, 1.0
		for i := b * block; i < min(len(r.odds), (b+1)*block); i++ {
			z := r.odds[i]
			small := decay(z)
			product *= 1 + small
			if r.chances[i] = small / (1 + small); z > 0 {
				sum, r.chances[i] = sum+z, 1-r.chances[i]
			}
		}
		r.softplus[b] = sum + math.Log(product)
		r.likelihood -= r.softplus[b]
	}
	for c, column := range r.columns {
		var observed float64
		for _, i := range ones {
			observed += column[i]
		}
		r.gradient[c] = observed - floats.Dot(r.chances, column)
		r.likelihood += x[c] * observed
	}
}

// ascend takes one projected gradient step on x, in place, as plain.CESNA does. The
// objective is share times the log-likelihood, plus rest. Of what holds at x, it
// keeps only the likelihood up to date.
func (r *regression) ascend(low, share float64, rest func(x []float64) float64) {
	for c, slope := range r.direction {
		r.direction[c] = min(max(slope, -limit), limit)
		if (r.x[c] == low && slope < 0) || (r.x[c] == limit && slope > 0) {
			r.direction[c] = 0
		}
	}
	squared := floats.Dot(r.direction, r.direction)
	if squared < leastSlope {
		return
	}
	before, step := rest(r.x), 1.0
	for range maxTries {
		var linear float64
		for c, x := range r.x {
			r.trial[c] = min(max(x+step*r.direction[c], low), limit)
			linear += r.gradient[c] * (r.trial[c] - x)
		}
		if gap, within := r.gapAtTrial(rest(r.trial)-before+share*linear-armijo*step*squared, share); within {
			copy(r.x, r.trial)
			r.likelihood += linear - gap
			return
		}
		step *= shrink
	}
}

// gapAtTrial returns how far the log-likelihood at the trial lies below its tangent at x,
// if share times that is within the slack. It is concave, so each outcome adds to the gap,
// and the first few outcomes are enough to reject a step that is far too long.
func (r *regression) gapAtTrial(slack, share float64) (gap float64, within bool) {
	for b := 0; b < len(r.softplus) && share*gap <= slack; b++ {
		from, to := b*block, min(len(r.odds), (b+1)*block)
		change := r.change[:to-from]
		clear(change)
		for c, x := range r.x {
			if r.trial[c] != x {
				floats.AddScaled(change, r.trial[c]-x, r.columns[c][from:to])
			}
		}
		sum, product := 0.0, 1.0
		for i, z := range r.odds[from:to] {
			z += change[i]
			sum += (z + math.Abs(z)) / 2
			product *= 1 + decay(z)
		}
		gap += sum + math.Log(product) - r.softplus[b] - floats.Dot(r.chances[from:to], change)
	}
	return gap, share*gap <= slack
}
