package summary

import (
	"io"
	"slices"
	"strconv"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/results"
)

// writeRuns writes runs.csv, which has a row for each run that is not missing.
func (s *Summary) writeRuns(w io.Writer) error {
	out := document.NewCSVWriter(w)
	record := []string{"dataset", "algorithm", "params", "repetition", "seed", "status"}
	first := len(record)
	for _, m := range s.m.Metrics {
		record = append(record, m.Name)
	}
	last := len(record)
	anyPooled := slices.ContainsFunc(s.m.Datasets, func(d results.Dataset) bool { return len(d.Graphs) > 1 })
	if anyPooled {
		record = append(record, "graph", "graph_seed")
	}
	out.Write(record)
	for c, cell := range s.m.Cells {
		record[0], record[1], record[2] = s.datasetIDs[cell.Dataset], s.m.Algorithms[cell.Algorithm].Label, s.m.ParamsOf(cell).String()
		for i := range s.Runs[c] {
			run := &s.Runs[c][i]
			if run.Status == results.Missing {
				continue
			}
			record[3], record[4], record[5] = strconv.Itoa(i+1), strconv.FormatUint(run.Seed, 10), string(run.Status)
			clear(record[first:])
			if run.Status == results.OK {
				for m, score := range run.Scores {
					record[first+m] = exact(score)
				}
			}
			if s.Pooled(cell.Dataset) {
				g := cell.GraphOf(i)
				record[last], record[last+1] = strconv.Itoa(g+1), strconv.FormatUint(s.m.Datasets[cell.Dataset].Graphs[g].Seed, 10)
			} else if anyPooled {
				record[last] = "1"
			}
			out.Write(record)
		}
	}
	return out.Flush()
}
