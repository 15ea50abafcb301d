package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
)

// flagError names the nearest flag to an unknown one.
func flagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		name := "--" + unknown.GetSpecifiedName()
		err = fmt.Errorf("unknown flag %s; did you mean %s?", name, suggest.Nearest(name, names))
	}
	return fmt.Errorf("%w\nsee: %s --help", err, cmd.CommandPath())
}

// choice is a flag that takes one of a few words.
type choice struct {
	value *string
	valid []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "word" }

func (c choice) Set(value string) error {
	if !slices.Contains(c.valid, value) {
		return suggest.Unknown("value", value, c.valid)
	}
	*c.value = value
	return nil
}

func choiceFlag(cmd *cobra.Command, value *string, name, usage string, valid ...string) {
	cmd.Flags().Var(choice{value, valid}, name, usage+": "+strings.Join(valid, ", "))
	completeFlag(cmd, name, valid)
}

func completeFlag(cmd *cobra.Command, name string, words []string) {
	// This fails only for a flag that does not exist, and then completes nothing.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// completeNamesOrFiles offers built-in names, and files once none fits.
func completeNamesOrFiles(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, prefix) }),
			cobra.ShellCompDirectiveDefault
	}
}

// atLeastOne refuses the named integer flags if they were given a value below 1.
func atLeastOne(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if n, _ := cmd.Flags().GetInt(name); cmd.Flags().Changed(name) && n < 1 {
			return fmt.Errorf("--%s must be at least 1", name)
		}
	}
	return nil
}

// pairs reads the values of a repeated KEY=VALUE flag.
func pairs[V ~string](flag string, settings []string) (map[string]V, error) {
	values := map[string]V{}
	for _, setting := range settings {
		key, value, ok := strings.Cut(setting, "=")
		if !ok || key == "" {
			return nil, fmt.Errorf("--%s takes KEY=VALUE, not %q", flag, setting)
		}
		values[key] = V(value)
	}
	return values, nil
}

// position is the flag --by-position, whose value may be left out.
type position struct{ value *datasets.Position }

func (p position) String() string        { return string(*p.value) }
func (p position) Type() string          { return "start" }
func (p position) Set(text string) error { return p.value.UnmarshalText([]byte(text)) }

// sourceFlags are the flags that say how to read a GRAPH argument.
type sourceFlags struct {
	source datasets.Source
	types  []string
}

func (s *sourceFlags) register(cmd *cobra.Command) {
	f, to := cmd.Flags(), &s.source
	f.StringVar(&to.Attributes, "attributes", "", "a `FILE` with a row of attributes for each node")
	f.StringVar(&to.Features, "features", "", "a `FILE` with a row of features for each node: .npy, .npz, .mtx, JSON or a table, or of node,feature,value rows")
	f.StringSliceVar(&to.Use, "use", nil, "the `COLUMNS` that algorithms see (default: all but the id, a label and the truth)")
	f.StringVar(&to.Truth, "truth", "", "the `COLUMN` of the true communities")
	f.StringVar(&to.TruthFile, "truth-file", "", "a `FILE` of the true communities: node,community rows, one community a line, or JSON")
	f.StringArrayVar(&s.types, "type", nil, "`COLUMN=TYPE` overrides an inferred type: categorical, numeric, multi-valued, text or vector; COLUMN may be a pattern, such as w*")
	f.BoolVar(&to.LargestComponent, "largest-component", false, "keep only the largest connected component")
	f.Var(position{&to.ByPosition}, "by-position", "join files without ids by the order of their rows; =0 or =1 gives the id of the first")
	f.Lookup("by-position").NoOptDefVal = "true"
	f.StringVar(&to.ID, "id", "", "the `COLUMN` of the node ids in the attribute table")
	f.StringVar(&to.NodeID, "node-id", "", "the `FIELD` of the graph file that holds the node ids, such as id or label")
	f.StringVar(&to.Separator, "separator", "", "the `TEXT` between the values of a multi-valued cell (default \"|\")")
	f.StringVar(&to.Missing, "missing", "", "the `TEXTS` that mean a missing value, such as NA,-1, or none for only the empty cell (default: NA, NaN, null and the like)")
	f.StringVar(&to.Source, "source", "", "the `COLUMN` of one end of each edge, by name or number")
	f.StringVar(&to.Target, "target", "", "the `COLUMN` of the other end")
	f.StringVar(&to.Weight, "weight", "", "the `COLUMN` of the edge weights, or none to ignore them")
	f.StringVar(&to.Encoding, "encoding", "", "the `NAME` of the files' encoding (default: UTF-8, or else Windows-1252)")
	choiceFlag(cmd, &to.Format, "graph-format", "the graph's format, if not as detected", datasets.ReadFormats()...)
	choiceFlag(cmd, &to.Header, "header", "whether the graph file has a header", "auto", "yes", "no")
	choiceFlag(cmd, &to.Repeats, "repeats", "the weight of a repeated edge", "auto", "sum", "max", "min", "once")
	choiceFlag(cmd, &to.Loops, "loops", "what becomes of loops", "keep", "drop")
	cmd.ValidArgsFunction = completeNamesOrFiles(builtInDatasets())
}

func builtInDatasets() []string {
	var names []string
	for _, b := range datasets.BuiltIns() {
		names = append(names, b.Name)
	}
	return names
}

// load reads a GRAPH argument: a file, "-" for standard input, or else a built-in name.
func (s *sourceFlags) load(cmd *cobra.Command, argument string) (*datasets.Dataset, error) {
	source := s.source
	var err error
	if source.Types, err = pairs[graph.AttributeType]("type", s.types); err != nil {
		return nil, err
	}
	info, err := os.Stat(argument)
	switch {
	case (err != nil || info.IsDir()) && slices.Contains(builtInDatasets(), argument):
		source.Name = argument
	case errors.Is(err, fs.ErrNotExist) && argument != "-" && filepath.Ext(argument) == "" && filepath.Base(argument) == argument:
		return nil, fmt.Errorf("there is no file %s, and it is an %w", argument, suggest.Unknown("dataset", argument, builtInDatasets()))
	default:
		source.Path = argument
	}
	return datasets.Load(cmd.Context(), source)
}

// loadWithNotes also tells the user what the reader changed.
func (s *sourceFlags) loadWithNotes(cmd *cobra.Command, argument string) (*datasets.Dataset, error) {
	data, err := s.load(cmd, argument)
	if err == nil {
		note(cmd, data.Notes...)
	}
	return data, err
}

// openInput opens a file, or standard input for "-".
func openInput(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(cmd.InOrStdin()), nil
	}
	return os.Open(path)
}
