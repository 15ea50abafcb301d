// Package perturb damages a graph at random, to show how robust a method is.
//
// Each kind of damage is a sequence of random steps that depends on the seed and
// the original graph alone, and a share says how many of them are taken. The
// damage at a smaller share is therefore part of that at a larger one, and no
// kind changes what another does.
//
// Stored results depend on these sequences: they may not change.
package perturb

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/rng"
	"github.com/commbench/commbench/results"
)

// The kinds of damage.
const (
	removeEdges       = "remove_edges"
	addEdges          = "add_edges"
	shuffleAttributes = "shuffle_attributes"
	dropAttributes    = "drop_attributes"
)

// Params declares the share of each kind of damage.
var Params = []catalog.Param{
	{Name: removeEdges, Type: catalog.Float, Default: "0", Max: 1},
	{Name: addEdges, Type: catalog.Float, Default: "0", Max: 1},
	{Name: shuffleAttributes, Type: catalog.Float, Default: "0", Max: 1},
	{Name: dropAttributes, Type: catalog.Float, Default: "0", Max: 1},
}

// Apply returns a copy of g with the given shares of damage. It has the nodes of
// g, with their numbers. threads is as for a [graph.Builder].
func Apply(ctx context.Context, g *graph.Graph, shares catalog.Values, seed uint64, threads int) (*graph.Graph, error) {
	stepsOf := func(kind string, total int) steps {
		// The name keeps the sequence apart from the others, and from a generator's.
		state := seed
		for _, letter := range []byte(kind) {
			state = rng.Mix(state) + uint64(letter)
		}
		return steps{int(results.Round.Apply(shares.Float(kind)*float64(total), 0)), rng.New(state)}
	}
	if len(g.Attributes()) == 0 && shares.Float(shuffleAttributes)+shares.Float(dropAttributes) > 0 {
		return nil, errors.New("no attribute is in use, so none can be shuffled or dropped; give the dataset attributes, features or use")
	}
	n, m := g.NumNodes(), g.NumEdges()
	attributes, err := damageAttributes(g, stepsOf(shuffleAttributes, n), stepsOf(dropAttributes, n))
	if err != nil {
		return nil, err
	}
	if g, err = damageEdges(ctx, g, stepsOf(removeEdges, m), stepsOf(addEdges, m), threads); err != nil {
		return nil, err
	}
	return g.WithAttributes(attributes...)
}

// steps are the first count steps of a random sequence.
type steps struct {
	count  int
	random *rand.Rand
}

// choose returns count distinct numbers below total, in random order. They are
// the start of a Fisher-Yates shuffle.
func (s steps) choose(total int) []int32 {
	order := numbersBelow(total)
	for i := range s.count {
		j := i + s.random.IntN(total-i)
		order[i], order[j] = order[j], order[i]
	}
	return order[:s.count]
}

func numbersBelow(total int) []int32 {
	numbers := make([]int32, total)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// noRow stands for the row of a node that has lost its attributes.
const noRow = -1

// damageAttributes shuffles rows of attributes, and then drops some. The shuffled
// nodes pass their rows round in one cycle, so that none keeps its own.
func damageAttributes(g *graph.Graph, shuffle, drop steps) ([]*graph.Attribute, error) {
	if shuffle.count+drop.count == 0 {
		return g.Attributes(), nil
	}
	rowOf := numbersBelow(g.NumNodes())
	cycle := shuffle.choose(len(rowOf))
	for i, v := range cycle {
		rowOf[v] = cycle[(i+1)%len(cycle)]
	}
	for _, v := range drop.choose(len(rowOf)) {
		rowOf[v] = noRow
	}
	damaged := make([]*graph.Attribute, len(g.Attributes()))
	for i, a := range g.Attributes() {
		var err error
		if damaged[i], err = withRows(a, rowOf); err != nil {
			return nil, fmt.Errorf("perturbing %s: %w", a.Name(), err)
		}
	}
	return damaged, nil
}

// withRows returns the attribute in which node v has the value of node rowOf[v].
func withRows(a *graph.Attribute, rowOf []int32) (*graph.Attribute, error) {
	if a.Type() != graph.Vector {
		values := make([]string, len(rowOf))
		for v, row := range rowOf {
			if row != noRow {
				values[v] = a.Value(row)
			}
		}
		return graph.NewAttribute(a.Name(), a.Type(), values)
	}
	offsets := make([]int, 1, len(rowOf)+1)
	var codes []int32
	var values []float64
	for _, row := range rowOf {
		if row != noRow {
			rowCodes, rowValues := a.Coordinates(row)
			codes, values = append(codes, rowCodes...), append(values, rowValues...)
		}
		offsets = append(offsets, len(codes))
	}
	return graph.NewVector(a.Name(), a.Dimensions(), offsets, codes, values)
}
