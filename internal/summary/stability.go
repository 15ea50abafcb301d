package summary

import (
	"context"
	"runtime"
	"slices"
	"strconv"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/parallel"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// Stability reads stored communities, so its cost is bounded: by the runs of a
// cell on one graph, and by the runs and the nodes of all cells together.
const (
	mostRunsOfCell = 10
	mostRunsRead   = 5_000
	mostNodesRead  = 20_000_000
)

// Stability is the table of how far the seeds of a random algorithm agree.
type Stability struct {
	Table
	Grid
	// Agreements are in the order of Grid.Index, and compare at most MostRuns runs.
	Agreements []Agreement
	MostRuns   int
}

// Agreement is the mean adjusted Rand index between the first runs of a cell.
// Only runs on the same graph are compared, and each graph has the same weight.
type Agreement struct {
	// Value is the mean as printed. It is empty with fewer than two runs.
	Value    string
	Overlaps bool
	mean     float64
	// runs is the most that were compared on one graph.
	runs int
}

func (s *Summary) addStability(tables *Tables) {
	datasets, algorithms := s.selected(s.m.Statistics.Selection)
	t := &Stability{Grid: newGrid(datasets, algorithms, []Metric{{}}, "")}
	t.Algorithms = slices.DeleteFunc(t.Algorithms, func(a int) bool { return !s.m.Algorithms[a].Random })
	t.Datasets = slices.DeleteFunc(t.Datasets, func(d int) bool { return s.m.Datasets[d].Unavailable != "" })
	positions := slices.Collect(t.Positions)
	batches, nodes := 0, 0
	for _, p := range positions {
		dataset := &s.m.Datasets[t.Datasets[p.Dataset]]
		batches += max(1, len(dataset.Graphs))
		nodes += max(1, len(dataset.Graphs)) * dataset.Nodes
	}
	limit := max(2, min(mostRunsOfCell, mostRunsRead/max(1, batches), mostNodesRead/max(1, nodes)))

	t.Agreements = make([]Agreement, len(positions))
	// The only error is that of the context, which never ends.
	_ = parallel.For(context.Background(), runtime.GOMAXPROCS(0), len(positions), func(_, i int) {
		cell, ok := s.CellOf(t.Datasets[positions[i].Dataset], t.Algorithms[positions[i].Algorithm])
		if ok && s.m.Cells[cell].RunsPerGraph() > 1 {
			t.Agreements[i] = s.agreement(cell, limit)
		}
	})
	t.Records = [][]string{{"dataset", "algorithm", "runs", "mean_ari"}}
	for i, p := range positions {
		if a := &t.Agreements[i]; a.runs > 1 {
			a.Value, t.MostRuns = Rounded(a.mean, 2), max(t.MostRuns, a.runs)
			t.Records = append(t.Records, []string{s.datasetIDs[t.Datasets[p.Dataset]], s.algorithmIDs[t.Algorithms[p.Algorithm]], strconv.Itoa(a.runs), derived(a.mean)})
		}
	}
	if t.MostRuns == 0 {
		return
	}
	printed := func(p Position) Printed { return Printed{Text: t.Agreements[t.Index(p)].Value} }
	t.Forms, tables.Stability = []Form{s.gridForm(&t.Grid, printed, nil)}, t
	tables.add(&t.Table, "auto-stability")
}

// agreement compares up to limit runs on each graph of a cell.
func (s *Summary) agreement(cell, limit int) Agreement {
	var all Agreement
	var means []float64
	size := s.m.Cells[cell].RunsPerGraph()
	for first := 0; first < len(s.Runs[cell]); first += size {
		if a := s.agreementAmong(cell, first, first+size, limit); a.runs > 1 {
			means = append(means, a.mean)
			all.runs = max(all.runs, a.runs)
			all.Overlaps = all.Overlaps || a.Overlaps
		}
	}
	all.mean, _ = stats.MeanDeviation(means)
	return all
}

// agreementAmong compares up to limit runs of a cell, from the repetition first
// to before end. A run whose communities cannot be read is passed over, like one
// that failed.
func (s *Summary) agreementAmong(cell, first, end, limit int) Agreement {
	var a Agreement
	var earlier []*graph.Result
	var sum float64
	for i := first; i < end && a.runs < limit; i++ {
		if s.Runs[cell][i].Status != results.OK {
			continue
		}
		result, err := s.Result(cell, i)
		if err != nil || (a.runs > 0 && result.NumNodes() != earlier[0].NumNodes()) {
			continue
		}
		a.Overlaps = a.Overlaps || len(result.Imprecise()) > 0
		for _, other := range earlier {
			sum += metrics.AdjustedRand(result, other)
		}
		earlier = append(earlier, result)
		a.runs++
	}
	pairs := a.runs * (a.runs - 1) / 2
	a.mean = sum / float64(max(1, pairs))
	return a
}
