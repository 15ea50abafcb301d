package summary

import "slices"

// Grid arranges datasets by algorithms by metrics: one of the first two as rows,
// the other as groups of columns, and the metrics within a group. With
// MetricRows, each dataset has a row for each metric, and each algorithm a column.
type Grid struct {
	// Datasets and Algorithms index the manifest.
	Datasets, Algorithms    []int
	Metrics                 []Metric
	DatasetRows, MetricRows bool
	// Headings has the heading of each metric.
	Headings []string
}

// Position is a point of a grid, as indices into its lists.
type Position struct{ Dataset, Algorithm, Metric int }

// newGrid makes algorithms the rows, unless told otherwise or the datasets are many.
func newGrid(datasets, algorithms []int, metrics []Metric, rows string) Grid {
	g := Grid{Datasets: datasets, Algorithms: algorithms, Metrics: metrics, MetricRows: rows == "dataset-metric"}
	g.DatasetRows = rows == "datasets" || g.MetricRows || (rows == "" && len(datasets) > max(6, len(algorithms)))
	for _, m := range metrics {
		g.Headings = append(g.Headings, m.Title)
	}
	return g
}

// Index numbers the positions by dataset, algorithm and metric.
func (g *Grid) Index(p Position) int {
	return (p.Dataset*len(g.Algorithms)+p.Algorithm)*len(g.Metrics) + p.Metric
}

func (g *Grid) size() int { return len(g.Datasets) * len(g.Algorithms) * len(g.Metrics) }

// Positions yields every position in the order of Index.
func (g *Grid) Positions(yield func(Position) bool) {
	for d := range g.Datasets {
		for a := range g.Algorithms {
			for m := range g.Metrics {
				if !yield(Position{d, a, m}) {
					return
				}
			}
		}
	}
}

// Lines returns the positions in each row, from left to right.
func (g *Grid) Lines() [][]Position {
	var lines [][]Position
	for p := range g.Positions {
		row := pick(g.DatasetRows, p.Dataset, p.Algorithm)
		if g.MetricRows {
			row = p.Dataset*len(g.Metrics) + p.Metric
		}
		if row == len(lines) {
			lines = append(lines, nil)
		}
		lines[row] = append(lines[row], p)
	}
	return lines
}

// RowNames returns the names that lead the row of a position.
func (s *Summary) RowNames(g *Grid, p Position) []string {
	switch {
	case g.MetricRows:
		return []string{s.DatasetName(g.Datasets[p.Dataset]), g.Headings[p.Metric]}
	case g.DatasetRows:
		return []string{s.DatasetName(g.Datasets[p.Dataset])}
	}
	return []string{s.AlgorithmName(g.Algorithms[p.Algorithm])}
}

// gridForm prints a grid. If below gives any text for a row, a further row follows it.
func (s *Summary) gridForm(g *Grid, cell func(Position) Printed, below func(Position) string) Form {
	form := Form{Stub: pick(g.MetricRows, 2, 1)}
	form.Headings = make([][]string, form.Stub)
	for r, line := range g.Lines() {
		row, under := plain(s.RowNames(g, line[0])...), make([]Printed, form.Stub)
		for _, p := range line {
			if r == 0 {
				group := pick(g.DatasetRows, s.AlgorithmName(g.Algorithms[p.Algorithm]), s.DatasetName(g.Datasets[p.Dataset]))
				form.Headings = append(form.Headings, []string{group, pick(len(g.Metrics) > 1 && !g.MetricRows, g.Headings[p.Metric], "")})
			}
			row = append(row, cell(p))
			if below != nil {
				under = append(under, Printed{Text: below(p)})
			}
		}
		form.Rows = append(form.Rows, row)
		if slices.ContainsFunc(under, func(c Printed) bool { return c.Text != "" }) {
			form.Rows = append(form.Rows, under)
		}
	}
	return form
}
