package summary

import "github.com/commbench/commbench/results"

// Grid arranges datasets by algorithms by metrics: one of the first two as rows,
// the other as groups of columns, and the metrics within a group.
type Grid struct {
	// Datasets and Algorithms index the manifest.
	Datasets, Algorithms []int
	Metrics              []Metric
	DatasetRows          bool
	// Headings has the heading of each metric.
	Headings []string
}

// Position is a point of a grid, as indices into its lists.
type Position struct{ Dataset, Algorithm, Metric int }

// newGrid makes algorithms the rows, unless told otherwise or the datasets are many.
func (s *Summary) newGrid(selection results.Selection, metrics []Metric, rows string) Grid {
	g := Grid{Metrics: metrics}
	g.Datasets, g.Algorithms = s.selected(selection)
	g.DatasetRows = rows == "datasets" || (rows == "" && len(g.Datasets) > max(6, len(g.Algorithms)))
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
	lines := make([][]Position, pick(g.DatasetRows, len(g.Datasets), len(g.Algorithms)))
	for p := range g.Positions {
		row := pick(g.DatasetRows, p.Dataset, p.Algorithm)
		lines[row] = append(lines[row], p)
	}
	return lines
}

// gridForm prints a grid. If below gives any text for a row, a further row follows it.
func (s *Summary) gridForm(g *Grid, cell func(Position) Printed, below func(Position) string) Form {
	names := func(p Position) (row, group string) {
		dataset, algorithm := s.DatasetName(g.Datasets[p.Dataset]), s.AlgorithmName(g.Algorithms[p.Algorithm])
		return pick(g.DatasetRows, dataset, algorithm), pick(g.DatasetRows, algorithm, dataset)
	}
	form := Form{Stub: 1, Headings: [][]string{nil}}
	for r, line := range g.Lines() {
		row, under, hasUnder := plain(""), plain(""), false
		for _, p := range line {
			name, group := names(p)
			if r == 0 {
				form.Headings = append(form.Headings, []string{group, pick(len(g.Metrics) > 1, g.Headings[p.Metric], "")})
			}
			row[0].Text = name
			row, under = append(row, cell(p)), append(under, Printed{Text: below(p)})
			hasUnder = hasUnder || below(p) != ""
		}
		form.Rows = append(form.Rows, row)
		if hasUnder {
			form.Rows = append(form.Rows, under)
		}
	}
	return form
}
