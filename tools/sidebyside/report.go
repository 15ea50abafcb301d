package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
)

const undefined = "n/a"

var (
	header = []string{"Graph", "Program", "Runs", "Median (s)", "Range (s)", "Speed-up", "Mean Q", "Q change", "Disconnected"}
	// loadColumns is how many of those columns apply to loading.
	loadColumns = slices.Index(header, "Mean Q")

	captions = map[string]string{
		"louvain":     "Louvain, against igraph's community_multilevel",
		"leiden":      "Leiden with modularity and 2 iterations, against igraph's community_leiden",
		"clauset":     "Clauset, against igraph's community_fastgreedy",
		"eigenvector": "Leading eigenvector, without refinement",
		"gonum":       "Louvain, against gonum's community.Modularize",
		"load":        "Loading the edge list, against igraph's Read_Edgelist",
	}
)

// report collects the rows of the tables.
type report struct {
	igraphVersion string
	graphs        [][]string
	rows          map[string][][]string // by comparison
	skipped       []string
}

// add appends a row for each program, in relation to the first.
func (r *report) add(comparison, graphName string, programs []*program) {
	if r.rows == nil {
		r.rows = map[string][][]string{}
	}
	for _, c := range programs {
		if c.refused != "" {
			r.skipped = append(r.skipped, fmt.Sprintf("%s, %s: %s was left out: %s", graphName, comparison, c.name, c.refused))
			continue
		}
		r.rows[comparison] = append(r.rows[comparison], append([]string{graphName, c.name}, c.cells(programs[0])...))
	}
}

// cells returns the columns from Runs on.
func (c *program) cells(baseline *program) []string {
	if c.stopped {
		return []string{"stopped", "> " + significant(c.seconds[0]), "", "", undefined, "", undefined}
	}
	var speedUp, change string
	if c != baseline {
		speedUp, change = undefined, undefined
		if baseline.refused == "" {
			speedUp = significant(stats.Median(baseline.seconds) / stats.Median(c.seconds))
		}
		if baseline.stopped {
			speedUp = "> " + speedUp
		}
	}
	cells := []string{
		strconv.Itoa(len(c.seconds)), significant(stats.Median(c.seconds)),
		significant(slices.Min(c.seconds)) + " to " + significant(slices.Max(c.seconds)), speedUp,
	}
	if c.modularity == nil {
		return cells
	}
	q := stat.Mean(c.modularity, nil)
	if base := stat.Mean(baseline.modularity, nil); c != baseline && base > 0 {
		change = fmt.Sprintf("%+.2f%%", 100*(q/base-1))
	}
	return append(cells, fmt.Sprintf("%.4f", q), change, fmt.Sprint(c.disconnected))
}

// significant writes x to three digits, or more if it has more before the point.
func significant(x float64) string {
	if !(x > 0) || math.IsInf(x, 0) {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func (r *report) write(w io.Writer, c config) error {
	program, err := buildinfo.Program()
	if err != nil {
		return err
	}
	machine := buildinfo.Machine()
	d := document.Document{Title: "Side by side with igraph and gonum"}
	d.Add(document.List{
		{Lead: "Machine.", Text: fmt.Sprintf("%s, %d cores, %s/%s.", cmp.Or(machine.CPU, "Unknown processor"), machine.Cores, machine.OS, machine.Arch)},
		{Lead: "Versions.", Text: fmt.Sprintf("commbench %s, %s, python-igraph %s, gonum %s.",
			program.Version, program.Go, r.igraphVersion, cmp.Or(program.Dependencies["gonum.org/v1/gonum"], "of unknown version"))},
		{Lead: "Runs.", Text: fmt.Sprintf("The programs take turns, with seeds from 1, for %d runs each or until one's runs have taken %v. "+
			"Times are wall-clock, and those of the algorithms leave out loading. Clauset, eigenvector and gonum run on graphs of at most %d edges.",
			c.runs, c.budget, c.small)},
		{Lead: "Columns.", Text: "Speed-up is the other program's median time divided by ours. Q is unweighted modularity, " +
			"computed by commbench for every partition. Disconnected is the largest number of disconnected communities in any run."},
	})
	d.Add(document.NewTable("Graphs", []string{"Graph", "Nodes", "Edges"}, r.graphs))
	for _, name := range comparisons {
		columns := header
		if name == "load" {
			columns = header[:loadColumns]
		}
		if rows := r.rows[name]; rows != nil {
			d.Add(document.NewTable(captions[name], columns, rows))
		}
	}
	for _, reason := range r.skipped {
		d.Add(document.Paragraph{Text: prose.FullStop(reason)})
	}
	return d.Markdown(w)
}
