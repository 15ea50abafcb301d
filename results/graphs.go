package results

import (
	"math"

	"github.com/commbench/commbench/internal/store"
)

// DrawnGraph is one of the several graphs of a generated or perturbed dataset.
type DrawnGraph struct {
	// Seed is that of the generator and of the perturbation.
	Seed     uint64 `json:"seed"`
	Checksum string `json:"checksum"`
}

// Batch identifies the runs of a cell on one graph. Its fields are those of [Cell].
type Batch struct {
	Key       string            `json:"key,omitempty"`
	OtherKeys map[string]string `json:"other_keys,omitempty"`
	FirstSeed uint64            `json:"first_seed"`
}

// Graphs returns the number of graphs that the cell's runs are on.
func (c *Cell) Graphs() int { return 1 + len(c.Later) }

// RunsPerGraph returns the number of the cell's runs on each graph.
func (c *Cell) RunsPerGraph() int { return c.Runs / c.Graphs() }

// GraphOf returns the graph that a repetition is on. Both count from 0.
func (c *Cell) GraphOf(repetition int) int { return repetition / c.RunsPerGraph() }

// Batch returns the keys and the first seed of the runs on one graph.
func (c *Cell) Batch(graph int) Batch {
	if graph == 0 {
		return Batch{Key: c.Key, OtherKeys: c.OtherKeys, FirstSeed: c.FirstSeed}
	}
	return c.Later[graph-1]
}

// Seed returns the seed of a repetition.
func (c *Cell) Seed(repetition int) uint64 {
	return c.Batch(c.GraphOf(repetition)).FirstSeed + uint64(repetition%c.RunsPerGraph())
}

// GraphMeans returns, for each graph of a cell, the mean of a metric over the
// runs on it that gave a value. It is NaN for a graph on which none did.
func (f *Folder) GraphMeans(cell int, metric string) []float64 {
	planned := &f.Manifest.Cells[cell]
	means, size := make([]float64, planned.Graphs()), planned.RunsPerGraph()
	for g := range means {
		values := f.valuesOf(f.Runs[cell][g*size:(g+1)*size], metric)
		if len(values) == 0 {
			means[g] = math.NaN()
			continue
		}
		for _, x := range values {
			means[g] += x
		}
		means[g] /= float64(len(values))
	}
	return means
}

// Scan visits the records in the results folder dir that the plan can use, less
// those in the files to skip. Each match names a cell of the manifest and one of
// its repetitions. Like [Manifest.Query], it serves package experiments.
func (m *Manifest) Scan(dir string, skip []string, visit func(store.Match)) error {
	// The query has a cell of its own for each graph.
	type start struct{ cell, repetition int }
	var starts []start
	for c := range m.Cells {
		for g := range m.Cells[c].Graphs() {
			starts = append(starts, start{c, g * m.Cells[c].RunsPerGraph()})
		}
	}
	query := m.Query()
	query.Skip = skip
	return query.Scan(dir, func(match store.Match) {
		first := starts[match.Cell]
		match.Cell = first.cell
		match.Repetition += first.repetition
		visit(match)
	})
}
