package cli

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/atomicfile"
)

func newDatasetsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "datasets",
		Short:   "Download, inspect, generate and convert graphs",
		Example: "  commbench datasets info polblogs",
	}
	cmd.AddCommand(newFetchCommand(), newInfoCommand(), newGenerateCommand(), newConvertCommand())
	return cmd
}

func newGenerateCommand() *cobra.Command {
	var (
		source   datasets.Source
		settings []string
		dir      string
		force    bool
	)
	cmd := &cobra.Command{
		Use:   "generate NAME",
		Short: "Write a generated graph to files",
		Long: `Write DIR/edges.csv, and DIR/nodes.csv with the attributes and the true
communities in the column "community". "commbench list datasets" shows the
generators and their parameters.`,
		Example: "  commbench datasets generate lfr --set nodes=1000 --set mixing=0.4 --seed 7 --out lfr",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			source.Name, source.Generator = args[0], args[0]
			if source.Params, err = pairs[string]("set", settings); err != nil {
				return err
			}
			data, err := datasets.Load(cmd.Context(), source)
			if err != nil {
				return err
			}
			note(cmd, data.Notes...)
			if dir == "" {
				dir = args[0]
			}
			edges, nodes := filepath.Join(dir, "edges.csv"), filepath.Join(dir, "nodes.csv")
			for _, path := range []string{edges, nodes} {
				if _, err := os.Lstat(path); err == nil && !force {
					return fmt.Errorf("%s exists already; choose another --out, or add --force", path)
				}
			}
			if err := export(cmd, data, "csv", edges, nodes); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "wrote %s and %s: %d nodes, %d edges\n", edges, nodes, data.Graph.NumNodes(), data.Graph.NumEdges())
			return nil
		},
	}
	for _, g := range datasets.Generators() {
		cmd.ValidArgs = append(cmd.ValidArgs, g.Name)
	}
	cmd.Flags().StringArrayVar(&settings, "set", nil, "`KEY=VALUE` sets a parameter")
	cmd.Flags().Uint64Var(&source.Seed, "seed", 1, "the seed; a spec with this seed gets the same graph")
	cmd.Flags().StringVar(&dir, "out", "", "the `DIR` to write to (default: NAME)")
	cmd.Flags().BoolVar(&force, "force", false, "replace existing files")
	return cmd
}

func newConvertCommand() *cobra.Command {
	var (
		flags         sourceFlags
		format, nodes string
	)
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a graph in another format",
		Long: `Write the graph IN, with all its attributes, in the format of OUT's extension.
OUT may end in .gz, or be - for standard output. A note says what the format
cannot hold, and what igraph or NetworkX would read differently. --nodes keeps
every node and attribute in a second file.`,
		Example: `  commbench datasets convert karate karate.graphml
  commbench datasets convert karate.graphml edges.csv --nodes nodes.csv`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if format == "" {
				if format, err = datasets.FormatOf(args[1]); err != nil {
					return fmt.Errorf("%w; or give --format", err)
				}
			}
			if err := distinct([]string{args[1], nodes}, args[0], flags.source.Attributes, flags.source.Features, flags.source.TruthFile); err != nil {
				return err
			}
			data, err := flags.loadWithNotes(cmd, args[0])
			if err != nil {
				return err
			}
			return export(cmd, data, format, args[1], nodes)
		},
	}
	flags.register(cmd)
	choiceFlag(cmd, &format, "format", "the format of OUT, if not that of its extension", datasets.Formats()...)
	cmd.Flags().StringVar(&nodes, "nodes", "", "also write a CSV `FILE` with a row of attributes for each node")
	return cmd
}

// distinct refuses to write over an input, or two outputs to one file.
func distinct(outputs []string, inputs ...string) error {
	if outputs[1] != "" && sameFile(outputs[0], outputs[1]) {
		return errors.New("OUT and --nodes are the same file")
	}
	for _, output := range outputs {
		for _, input := range inputs {
			if _, err := os.Stat(input); err == nil && sameFile(output, input) {
				return fmt.Errorf("%s is also an input; write to another file", output)
			}
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one file, which need not exist yet.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(first, second)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && atomicfile.Resolve(a) == atomicfile.Resolve(b)
}

// export writes a dataset with all its columns, and the table of its nodes if that has a path.
func export(cmd *cobra.Command, data *datasets.Dataset, format, graphPath, nodesPath string) error {
	g, err := data.Graph.WithAttributes(data.Columns...)
	if err != nil {
		return err
	}
	if err := writeOutput(cmd, graphPath, func(w io.Writer) error { return datasets.Write(w, format, g) }); err != nil {
		return err
	}
	if hasVector(g) && slices.ContainsFunc(data.Columns, func(a *graph.Attribute) bool { return a.Name() == data.TruthName }) {
		note(cmd, fmt.Sprintf("no format marks a column as the truth; read the result with --truth %s, or algorithms will see it", data.TruthName))
	}
	notes := datasets.WriteNotes(format, g, nodesPath != "")
	note(cmd, notes...)
	if nodesPath != "" {
		return writeOutput(cmd, nodesPath, func(w io.Writer) error { return datasets.WriteAttributes(w, g) })
	}
	if len(notes) > 0 && len(datasets.WriteNotes(format, g, true)) < len(notes) {
		note(cmd, "--nodes FILE keeps every node and attribute in a table beside the graph")
	}
	return nil
}

func hasVector(g *graph.Graph) bool {
	return slices.ContainsFunc(g.Attributes(), func(a *graph.Attribute) bool { return a.Type() == graph.Vector })
}

// writeOutput writes a file whole, gzipped if its name says so, or standard output for "-".
func writeOutput(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	// Opening /dev/stdout anew would lose what a shell's >> is to keep.
	if path == "-" || path == "/dev/stdout" {
		return write(cmd.OutOrStdout())
	}
	replaced, err := atomicfile.Output(path, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(path), ".gz") {
			return write(w)
		}
		zipped := gzip.NewWriter(w)
		return errors.Join(write(zipped), zipped.Close())
	})
	if replaced && err == nil {
		note(cmd, "replaced the file "+atomicfile.Resolve(path))
	}
	return err
}
