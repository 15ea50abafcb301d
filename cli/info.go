package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/truth"
)

// datasetInfo is the output of "datasets info".
type datasetInfo struct {
	Graph            graphJSON    `json:"graph"`
	Format           string       `json:"format,omitempty"`
	Weighted         bool         `json:"weighted"`
	TotalWeight      float64      `json:"total_weight"`
	Loops            int          `json:"loops"`
	Isolated         int          `json:"isolated"`
	Components       int          `json:"components"`
	LargestComponent int          `json:"largest_component"`
	Truth            string       `json:"truth,omitempty"`
	TruthCommunities int          `json:"truth_communities,omitempty"`
	ClassEdges       *classEdges  `json:"class_edges,omitempty"`
	Attributes       []columnInfo `json:"attributes"`
	Notes            []string     `json:"notes,omitempty"`
	Credit           string       `json:"credit,omitempty"`
}

// classEdges says how well the edges agree with the truth. Weights are ignored.
type classEdges struct {
	// Labelled counts the edges, loops included, whose ends both have a class,
	// and Within those of them whose ends share one.
	Labelled int     `json:"labelled"`
	Within   int     `json:"within"`
	Share    float64 `json:"share"`
}

// classEdgesOf returns nil if no edge has a class at both ends.
func classEdgesOf(g *graph.Graph, classes *graph.Result) *classEdges {
	var edges classEdges
	edges.Labelled, edges.Within = truth.CountEdges(g, classes)
	if edges.Labelled == 0 {
		return nil
	}
	edges.Share = float64(edges.Within) / float64(edges.Labelled)
	return &edges
}

func (e *classEdges) String() string {
	if e == nil {
		return ""
	}
	return fmt.Sprintf("%.3f (the ends are in one class for %d of the %d edges between labelled nodes)", e.Share, e.Within, e.Labelled)
}

type columnInfo struct {
	Name    string              `json:"name"`
	Type    graph.AttributeType `json:"type"`
	Values  int                 `json:"values"`
	Missing int                 `json:"missing"`
	Used    bool                `json:"used"`
	// NonZero counts the entries of a vector, whose Values are its coordinates.
	NonZero int `json:"non_zero,omitempty"`
}

func newInfoCommand() *cobra.Command {
	var flags sourceFlags
	format := "table"
	cmd := &cobra.Command{
		Use:   "info GRAPH",
		Short: "Show how a graph was read",
		Long:  "Show a graph's size and components, the share of edges whose ends are in one\nclass, what the reader cleaned, and the type and missing values of each attribute.\nThe values of a vector are its coordinates, and a vector of zeros is missing.",
		Example: `  commbench datasets info polblogs
  commbench datasets info edges.csv --attributes nodes.csv --type floor=categorical`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := flags.load(cmd, args[0])
			if err != nil {
				return err
			}
			if format == "json" {
				return failure(json.NewEncoder(cmd.OutOrStdout()).Encode(infoOf(data)))
			}
			return failure(infoOf(data).print(cmd.OutOrStdout()))
		},
	}
	flags.register(cmd)
	choiceFlag(cmd, &format, "format", "the output", "table", "json")
	return cmd
}

func infoOf(data *datasets.Dataset) datasetInfo {
	g := data.Graph
	info := datasetInfo{
		Graph: sizeOf(g), Format: data.Format, Weighted: g.Weighted(), TotalWeight: g.TotalWeight(),
		Attributes: []columnInfo{}, Notes: data.Notes, Credit: data.Credit,
	}
	for v := range int32(g.NumNodes()) {
		nodes, _ := g.Neighbours(v)
		if _, loop := slices.BinarySearch(nodes, v); loop {
			info.Loops++
		} else if len(nodes) == 0 {
			info.Isolated++
		}
	}
	for _, members := range g.Components().Communities() {
		info.Components, info.LargestComponent = info.Components+1, max(info.LargestComponent, len(members))
	}
	if data.Truth != nil {
		info.Truth, info.TruthCommunities = data.TruthName, data.Truth.NumCommunities()
		info.ClassEdges = classEdgesOf(g, data.Truth)
	}
	for _, a := range data.Columns {
		column := columnOf(a, g.NumNodes())
		column.Used = slices.ContainsFunc(g.Attributes(), func(used *graph.Attribute) bool { return used.Name() == a.Name() })
		info.Attributes = append(info.Attributes, column)
	}
	return info
}

func columnOf(a *graph.Attribute, nodes int) columnInfo {
	column := columnInfo{Name: a.Name(), Type: a.Type()}
	if a.Type() == graph.Vector {
		column.Values = a.Dimensions()
		for v := range int32(nodes) {
			column.NonZero += len(a.Codes(v))
			if len(a.Codes(v)) == 0 {
				column.Missing++
			}
		}
		return column
	}
	column.Values = len(a.Levels())
	for v := range int32(nodes) {
		if a.Value(v) == "" {
			column.Missing++
		}
	}
	return column
}

func (info datasetInfo) print(out io.Writer) error {
	w := bufio.NewWriter(out)
	for _, line := range [][2]string{
		{"format", info.Format},
		{"nodes", fmt.Sprintf("%d (%d isolated)", info.Graph.Nodes, info.Isolated)},
		{"edges", fmt.Sprintf("%d (%d loops)", info.Graph.Edges, info.Loops)},
		{"weights", cmp.Or(when(info.Weighted, fmt.Sprintf("total %.10g", info.TotalWeight)), "none")},
		{"components", fmt.Sprintf("%d (the largest has %d nodes)", info.Components, info.LargestComponent)},
		{"truth", when(info.Truth != "", fmt.Sprintf("%s (%d communities)", info.Truth, info.TruthCommunities))},
		{"homophily", info.ClassEdges.String()},
		{"credit", info.Credit},
	} {
		if line[1] != "" {
			fmt.Fprintf(w, "%-11s %s\n", line[0]+":", line[1])
		}
	}
	for _, text := range info.Notes {
		fmt.Fprintf(w, "%-11s %s\n", "note:", text)
	}
	var rows [][]string
	for _, a := range info.Attributes {
		rows = append(rows, []string{a.Name, string(a.Type), strconv.Itoa(a.Values), strconv.Itoa(a.Missing), cmp.Or(when(a.Used, "yes"), "no")})
	}
	if rows != nil {
		fmt.Fprintln(w)
		if err := document.NewTable("", []string{"attribute", "type", "values", "missing", "used"}, rows).Terminal(w); err != nil {
			return err
		}
	}
	return w.Flush()
}
