package cli

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/truth"
	"github.com/commbench/commbench/metrics"
)

type detectFlags struct {
	sourceFlags
	algorithm, format string
	settings, metrics []string
	seed              uint64
}

func newDetectCommand() *cobra.Command {
	f := detectFlags{format: "table"}
	cmd := &cobra.Command{
		Use:   "detect GRAPH -a ALGORITHM",
		Short: "Find the communities of one graph",
		Long: `Run one algorithm on one graph, and print the communities and their scores.

GRAPH is a file, - for standard input, or a built-in name. The format csv prints
node,community rows, and graphml the graph with its communities, for Gephi.
"commbench list algorithms" shows the parameters that --set takes.`,
		Example: `  commbench detect karate -a louvain
  commbench detect polblogs -a sac1 --set alpha=0.5 --format json
  commbench detect karate -a ocdnsa --set node=34
  commbench detect edges.csv --attributes nodes.csv --truth team -a laa --format graphml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.register(cmd)
	cmd.Flags().StringVarP(&f.algorithm, "algorithm", "a", "", "the `NAME` of the algorithm")
	cmd.Flags().StringArrayVar(&f.settings, "set", nil, "`KEY=VALUE` sets a parameter")
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "the seed of a random algorithm")
	cmd.Flags().IntVar(&f.source.Threads, "threads", 0, "the most threads to use; it changes no result (default: one for each processor)")
	metricsFlag(cmd, &f.metrics)
	choiceFlag(cmd, &f.format, "format", "the output", "table", "json", "csv", "graphml")
	var names []string
	for _, a := range algorithms.All() {
		names = append(names, a.Name)
	}
	completeFlag(cmd, "algorithm", names)
	return cmd
}

func (f *detectFlags) run(cmd *cobra.Command, argument string) error {
	if f.algorithm == "" {
		return errors.New(`give an algorithm, as in -a louvain; "commbench list algorithms" shows them all`)
	}
	algorithm, err := algorithms.Lookup(f.algorithm)
	if err != nil {
		return err
	}
	params, err := pairs[string]("set", f.settings)
	if err := errors.Join(err, atLeastOne(cmd, "threads"), checkMetrics(f.metrics)); err != nil {
		return err
	}
	stages := showStages(cmd)
	defer stages.end()
	if in, ok := cmd.InOrStdin().(*os.File); argument != "-" || !ok || !term.IsTerminal(int(in.Fd())) {
		stages.begin("loading") // It would overwrite a graph that is being typed.
	}
	start := time.Now()
	data, err := f.loadWithNotes(cmd, argument)
	if err != nil {
		return err
	}
	out := detection{data: data, algorithm: algorithm.Name, seed: f.seed, load: time.Since(start)}
	if params, err = truth.Resolve(params, data.Truth); err != nil {
		return fmt.Errorf("%s has %w: give --truth or --truth-file, or a number", algorithm.Name, err)
	}
	stages.begin("running " + algorithm.Name)
	if out.params, err = algorithm.Validate(data.Graph, params); err != nil {
		return err
	}
	start = time.Now()
	out.result, err = algorithms.Detect(cmd.Context(), algorithm.Name, data.Graph, algorithms.Options{Params: params, Seed: f.seed, Threads: f.source.Threads})
	if err != nil {
		return failure(err)
	}
	out.detect = time.Since(start)
	stages.end()
	note(cmd, out.result.Notes()...)
	switch f.format {
	case "csv":
		return failure(out.writeCSV(cmd.OutOrStdout()))
	case "graphml":
		return failure(out.writeGraphML(cmd))
	}
	if data.TruthIsInput && algorithm.NeedsAttributes {
		note(cmd, fmt.Sprintf("the truth (%s) is also an input attribute, so scores against it flatter %s", data.TruthName, algorithm.Name))
	}
	stages.begin("scoring")
	if out.scores, err = evaluate(cmd, data, out.result, f.metrics); err != nil {
		return err
	}
	stages.end()
	if f.format == "json" {
		return failure(out.writeJSON(cmd.OutOrStdout()))
	}
	return failure(out.writeTable(cmd.OutOrStdout()))
}

func metricsFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringSliceVar(names, "metrics", nil, "the `NAMES` of the metrics (default: all that apply)")
	var all []string
	for _, m := range metrics.All() {
		all = append(all, m.Name)
	}
	completeFlag(cmd, "metrics", all)
}

func checkMetrics(names []string) error {
	for _, name := range names {
		if _, err := metrics.Lookup(name); err != nil {
			return err
		}
	}
	return nil
}

// evaluate scores a result, and prints each distinct note once.
func evaluate(cmd *cobra.Command, data *datasets.Dataset, result *graph.Result, names []string) (scores, error) {
	all, err := metrics.Evaluate(cmd.Context(), metrics.Input{Graph: data.Graph, Result: result, Truth: data.Truth}, names...)
	if err != nil {
		return nil, failure(err)
	}
	var order []string
	affected := map[string]string{}
	for _, score := range all {
		if list, seen := affected[score.Note]; seen {
			affected[score.Note] = list + ", " + score.Metric
		} else if score.Note != "" {
			order = append(order, score.Note)
			affected[score.Note] = score.Metric
		}
	}
	for _, text := range order {
		note(cmd, affected[text]+": "+text)
	}
	return all, nil
}
