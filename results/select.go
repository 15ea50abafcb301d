package results

import (
	"cmp"
	"slices"
)

// Select returns the indices into Manifest.Datasets and Manifest.Algorithms
// that a selection picks.
func (f *Folder) Select(s Selection) (datasets, algorithms []int) {
	m := f.Manifest
	datasets = pick(s.Datasets, len(m.Datasets), func(i int) string { return m.Datasets[i].Label })
	algorithms = pick(s.Algorithms, len(m.Algorithms), func(i int) string { return m.Algorithms[i].Label })
	return datasets, slices.DeleteFunc(algorithms, func(a int) bool { return m.Algorithms[a].Judges != "" })
}

func pick(labels []string, n int, labelOf func(int) string) []int {
	var picked []int
	for i := range n {
		if len(labels) == 0 || slices.Contains(labels, labelOf(i)) {
			picked = append(picked, i)
		}
	}
	slices.SortStableFunc(picked, func(a, b int) int {
		return slices.Index(labels, labelOf(a)) - slices.Index(labels, labelOf(b))
	})
	return picked
}

// CellOf returns the index into Cells of a pair, if the plan has it.
func (m *Manifest) CellOf(dataset, algorithm int) (cell int, ok bool) {
	return slices.BinarySearchFunc(m.Cells, Cell{Dataset: dataset, Algorithm: algorithm}, compareCells)
}

func compareCells(a, b Cell) int {
	return cmp.Or(cmp.Compare(a.Dataset, b.Dataset), cmp.Compare(a.Algorithm, b.Algorithm))
}
