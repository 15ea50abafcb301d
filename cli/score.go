package cli

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/spf13/cobra"
)

type scoreFlags struct {
	sourceFlags
	format  string
	metrics []string
}

func newScoreCommand() *cobra.Command {
	f := scoreFlags{format: "table"}
	cmd := &cobra.Command{
		Use:   "score GRAPH --partition FILE",
		Short: "Score communities that were found elsewhere",
		Long: `Score the communities in FILE, which has node,community rows, one community on
each line, or the JSON that detect prints. A node in several rows belongs to
several communities. GRAPH is a file or a built-in name; one of the two may be -
for standard input.`,
		Example: `  commbench detect football -a leiden --format csv | commbench score football --partition -
  commbench score edges.csv --attributes nodes.csv --truth team --partition found.csv --format json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.source.Partition, "partition", "", "the `FILE` of the communities, in any form that --truth-file reads")
	cmd.Flags().StringVar(&f.source.PartitionColumn, "partition-column", "", "the `NAME` of the column or variable of --partition that holds the communities")
	metricsFlag(cmd, &f.metrics)
	choiceFlag(cmd, &f.format, "format", "the output", "table", "json")
	return cmd
}

func (f *scoreFlags) run(cmd *cobra.Command, argument string) error {
	switch {
	case f.source.Partition == "":
		return errors.New("give --partition FILE, with node,community rows")
	case f.source.Partition == "-" && argument == "-":
		return errors.New("standard input can be the graph or the partition, not both")
	}
	if err := checkMetrics(f.metrics); err != nil {
		return err
	}
	if f.source.Partition == "-" {
		f.source.Open = func(path string) (io.ReadCloser, error) { return openInput(cmd, path) }
	}
	data, err := f.loadWithNotes(cmd, argument)
	if err != nil {
		return err
	}
	all, err := evaluate(cmd, data, data.Partition, f.metrics)
	if err != nil {
		return err
	}
	if f.format == "table" {
		return failure(all.table().Terminal(cmd.OutOrStdout()))
	}
	return failure(json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
		Graph   graphJSON `json:"graph"`
		Metrics scores    `json:"metrics"`
	}{sizeOf(data.Graph), all}))
}
