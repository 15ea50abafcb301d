package nodetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// FeaturesName is the name of a vector that its file gives no name.
const FeaturesName = "features"

// Features gathers the entries of a sparse matrix with a row for each node, in
// any order. It keeps 8 bytes for an entry, and 8 more for a value other than 1.
// The zero value is ready to use.
type Features struct {
	blocks  []*featureBlock
	entries int
}

// featureBlock holds some entries. It never grows, so no entry is ever copied.
type featureBlock struct {
	places []featurePlace
	values []float64 // nil while every value is 1
}

type featurePlace struct{ row, coordinate int32 }

// Add adds an entry, whose row and coordinate count from 0. A value of 0 is left
// out, and the values of a repeated entry add up.
func (f *Features) Add(row, coordinate int, value float64) {
	if value == 0 {
		return
	}
	last := len(f.blocks) - 1
	if last < 0 || len(f.blocks[last].places) == cap(f.blocks[last].places) {
		f.blocks = append(f.blocks, &featureBlock{places: make([]featurePlace, 0, min(max(64, f.entries), 1<<16))})
		last++
	}
	block := f.blocks[last]
	if value != 1 && block.values == nil {
		block.values = slices.Repeat([]float64{1}, cap(block.places))
	}
	if block.values != nil {
		block.values[len(block.places)] = value
	}
	block.places = append(block.places, featurePlace{int32(row), int32(coordinate)})
	f.entries++
}

// Column returns the entries as a vector with the given size, which must hold
// them all. Row i takes the place that value i has in any other column.
func (f *Features) Column(name, origin string, rows, dimensions int) Column {
	nodes := make([]int32, rows)
	for row := range nodes {
		nodes[row] = int32(row)
	}
	return Column{Name: name, Type: graph.Vector, Origin: origin, vector: &vectorColumn{f, dimensions, nodes}}
}

// vectorColumn is a matrix, and the node that each of its rows belongs to.
type vectorColumn struct {
	*Features
	dimensions int
	nodes      []int32 // graph.Unassigned for a row that is left out
}

func (c *vectorColumn) moved(nodes []int32) *vectorColumn {
	moved := &vectorColumn{c.Features, c.dimensions, slices.Clone(c.nodes)}
	for row, v := range c.nodes {
		if v != graph.Unassigned {
			moved.nodes[row] = nodes[v]
		}
	}
	return moved
}

// attribute sorts the entries by node, in time linear in their number if each
// row's came in order.
func (c *vectorColumn) attribute(name string, g *graph.Graph) (*graph.Attribute, error) {
	n := g.NumNodes()
	offsets := make([]int, n+1)
	weighted := false
	for _, block := range c.blocks {
		weighted = weighted || block.values != nil
		for _, place := range block.places {
			if v := c.nodes[place.row]; v != graph.Unassigned {
				offsets[v+1]++
			}
		}
	}
	for v := range n {
		offsets[v+1] += offsets[v]
	}
	m := sparseRows{offsets: offsets, codes: make([]int32, offsets[n])}
	if weighted {
		m.values = slices.Repeat([]float64{1}, offsets[n])
	}
	next := slices.Clone(offsets)
	for _, block := range c.blocks {
		for i, place := range block.places {
			v := c.nodes[place.row]
			if v == graph.Unassigned {
				continue
			}
			m.codes[next[v]] = place.coordinate
			if block.values != nil {
				m.values[next[v]] = block.values[i]
			}
			next[v]++
		}
	}
	m.sortRows()
	if i := slices.IndexFunc(m.values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
		after, _ := slices.BinarySearch(m.offsets, i+1)
		return nil, fmt.Errorf("feature %d of node %s is %v; write a finite number, or 0 if it is absent", m.codes[i]+1, textio.Quote(g.ID(int32(after-1))), m.values[i])
	}
	return graph.NewVector(name, c.dimensions, m.offsets, m.codes, m.values)
}

// sparseRows is a matrix in the form that [graph.NewVector] takes.
type sparseRows struct {
	offsets []int
	codes   []int32
	values  []float64
}

type featureEntry struct {
	code  int32
	value float64
}

// sortRows puts each row in order and adds up its repeated entries, in place.
func (m *sparseRows) sortRows() {
	var row []featureEntry
	start, kept := 0, 0
	for v, end := range m.offsets[1:] {
		row = row[:0]
		for i := start; i < end; i++ {
			entry := featureEntry{m.codes[i], 1}
			if m.values != nil {
				entry.value = m.values[i]
			}
			row = append(row, entry)
		}
		for _, entry := range summed(row) {
			if entry.value != 1 && m.values == nil {
				m.values = slices.Repeat([]float64{1}, len(m.codes))
			}
			m.codes[kept] = entry.code
			if m.values != nil {
				m.values[kept] = entry.value
			}
			kept++
		}
		start, m.offsets[v+1] = end, kept
	}
	m.codes = m.codes[:kept]
	if m.values != nil {
		m.values = m.values[:kept]
	}
}

// summed returns one entry for each coordinate whose sum is not 0. Values are
// added in ascending order, so the order of the lines in a file changes no bit.
func summed(row []featureEntry) []featureEntry {
	slices.SortFunc(row, func(a, b featureEntry) int {
		if a.code != b.code {
			return int(a.code - b.code)
		}
		return cmp.Compare(a.value, b.value)
	})
	sums := row[:0]
	for _, entry := range row {
		if last := len(sums) - 1; last >= 0 && sums[last].code == entry.code {
			sums[last].value += entry.value
		} else {
			sums = append(sums, entry)
		}
	}
	return slices.DeleteFunc(sums, func(entry featureEntry) bool { return entry.value == 0 })
}
