package graphfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
)

// link adds a link with the weight in text, or with none if that is empty.
func (c *collector) link(line int, from, to int32, text string) (err error) {
	weight := math.NaN()
	if text != "" && c.options.Weight != tabular.NoWeights {
		weight, err = c.weight(line, text)
	}
	c.links = append(c.links, graph.Edge{From: from, To: to, Weight: weight})
	return err
}

// cell adds the cell of a matrix, unless it is zero.
func (c *collector) cell(line int, from, to int32, text string) error {
	if text == "0" || isBoolean(text) && text[0]|0x20 == 'f' {
		return nil
	} else if isBoolean(text) {
		text = "1"
	}
	value, err := c.weight(line, text)
	if value != 0 {
		c.cells = append(c.cells, graph.Edge{From: from, To: to, Weight: value})
	}
	return err
}

func isBoolean(text string) bool {
	return strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
}

// addAll hands the nodes, the links and the cells to the builder. A matrix of
// zeros and ones is unweighted.
func (c *collector) addAll(ids []string) error {
	c.ids = ids
	c.matrix = len(c.cells) > 0 && len(c.links) == 0
	upperOnly := c.matrix && c.examineMatrix()
	edges := c.cells[:0]
	for i, list := range [][]graph.Edge{c.cells, c.links} {
		for _, e := range list {
			switch isCell := i == 0; {
			case upperOnly && e.From > e.To:
				continue
			case e.Weight == 0:
				c.zeros++
				continue
			case c.options.DropLoops && e.From == e.To:
				c.loops++
				continue
			case math.IsNaN(e.Weight):
				c.unstated++
				e.Weight = 1
			case isCell && (e.Weight == 1 || c.options.Weight == tabular.NoWeights):
				e.Weight = 1
			default:
				c.weighted++
			}
			edges = append(edges, e)
		}
	}
	c.edges, c.links, c.cells = len(edges), nil, nil
	return c.builder.AddIndexed(ids, slices.Values(edges), c.weighted+c.zeros > 0)
}

// CompareCells orders cells by row, column and value.
func CompareCells(a, b graph.Edge) int {
	switch {
	case a.From != b.From:
		return int(a.From - b.From)
	case a.To != b.To:
		return int(a.To - b.To)
	}
	return cmp.Compare(a.Weight, b.Weight)
}

// examineMatrix finds out whether the cells mirror each other, or fill only one
// triangle. It reports whether the mirror images would change nothing.
func (c *collector) examineMatrix() (redundant bool) {
	lengths := make([]int, len(c.ids)+1)
	upper, lower, ascending := 0, 0, true
	for i, e := range c.cells {
		lengths[e.From+1]++
		upper, lower = upper+tabular.PointsIf(e.From < e.To, 1), lower+tabular.PointsIf(e.From > e.To, 1)
		ascending = ascending && (i == 0 || e.From > c.cells[i-1].From || e.From == c.cells[i-1].From && e.To > c.cells[i-1].To)
	}
	if c.symmetric = upper == 0 || lower == 0; upper == lower && !c.symmetric {
		if !ascending {
			slices.SortFunc(c.cells, CompareCells)
		}
		c.symmetric = isMirrored(c.cells, lengths)
		redundant = c.symmetric && ascending && c.options.Repeats == graph.RepeatsAuto
	}
	c.directed = !c.symmetric
	return redundant
}

// isMirrored reports whether each of the sorted cells above the diagonal has its
// mirror image. next[i+1] is the number of cells in row i.
func isMirrored(cells []graph.Edge, next []int) bool {
	for i := range next[1:] {
		next[i+1] += next[i]
	}
	// Taken in order, the cells of a column meet those of its row in order.
	for _, e := range cells {
		if e.From < e.To {
			if at := next[e.To]; at == len(cells) || cells[at] != (graph.Edge{From: e.To, To: e.From, Weight: e.Weight}) {
				return false
			}
			next[e.To]++
		}
	}
	return true
}
