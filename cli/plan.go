package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/results"
)

// noteDatasets prints what the readers changed in the user's own files, and
// returns the names of the unavailable datasets.
func noteDatasets(cmd *cobra.Command, m *results.Manifest) (unavailable []string) {
	said := map[string]bool{}
	for _, d := range m.Datasets {
		if d.Unavailable != "" {
			unavailable = append(unavailable, d.Name)
		}
		if d.Generator == "" && !slices.Contains(experiments.BuiltIns(), m.Name) {
			for _, text := range d.Notes {
				// The perturbed copies of a file share its notes.
				if text = d.Label + ": " + text; !said[text] {
					said[text] = true
					note(cmd, text)
				}
			}
		}
	}
	return unavailable
}

func unavailableText(names []string) string {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	return fmt.Sprintf("%s: unavailable until downloaded. To get the data, run: commbench datasets fetch %s (or add --fetch)",
		strings.Join(names, ", "), strings.Join(names, " "))
}

// printPlan prints the runs of each dataset and algorithm, and how many are left.
func printPlan(out io.Writer, e *experiment, options experiments.Options, prune bool) error {
	m, w := e.plan.Manifest(), bufio.NewWriter(out)
	byDataset, byAlgorithm, total := make([]int, len(m.Datasets)), make([]int, len(m.Algorithms)), 0
	for _, cell := range m.Cells {
		byDataset[cell.Dataset] += cell.Runs
		byAlgorithm[cell.Algorithm] += cell.Runs
		total += cell.Runs
	}
	var datasets, algorithms [][]string
	for i, d := range m.Datasets {
		size := fmt.Sprintf("%d nodes, %d edges", d.Nodes, d.Edges)
		if d.Unavailable != "" {
			size = string(results.Unavailable)
		}
		datasets = append(datasets, []string{d.ID(), size, strconv.Itoa(byDataset[i])})
	}
	for i, a := range m.Algorithms {
		algorithms = append(algorithms, []string{a.Label, a.Params.String(), strconv.Itoa(byAlgorithm[i])})
	}
	shares, err := e.plan.Shares(e.dir, options.Shards)
	if err != nil {
		return err
	}
	share, scope := shares[max(options.Shard-1, 0)], "in "+e.dir
	if options.Shards > 0 {
		scope = fmt.Sprintf("shard %d/%d %s", options.Shard, options.Shards, scope)
	}
	if options.Force {
		share = experiments.Share{Missing: share.Finished + share.Failed + share.Missing}
	}
	fmt.Fprintf(w, "%s: %d runs\n", m.Name, total)
	for _, table := range []*document.Table{
		document.NewTable("", []string{"dataset", "size", "runs"}, datasets),
		document.NewTable("", []string{"algorithm", "params", "runs"}, algorithms),
	} {
		if err := table.Terminal(w); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "%s: %d distinct runs to do, %d stored\n", scope, share.Missing+share.Failed, share.Finished)
	if prune {
		fmt.Fprintf(w, "unused runs that --prune would remove: %d\n", e.unused)
	}
	return w.Flush()
}
