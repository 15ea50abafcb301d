// Package datasets loads graphs with their attributes and their truth: built
// in, from files, or generated.
package datasets

import (
	"errors"
	"io"
	"slices"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
)

// ErrUnavailable is wrapped in the error for a built-in dataset that has not
// been downloaded.
var ErrUnavailable = errors.New("not downloaded")

// Source says where a dataset comes from and how to read it. Its fields are the
// keys of a spec's [[dataset]].
type Source struct {
	// Name is the built-in dataset to load if there is no Path and no
	// Generator. Otherwise it only names the dataset.
	Name string `toml:"name"`
	// Path is the graph file; "-" is standard input.
	Path string `toml:"path"`
	// Generator, Params and Seed describe a generated graph.
	Generator string         `toml:"generator"`
	Params    catalog.Values `toml:"-"`
	Seed      uint64         `toml:"-"`

	// Attributes is a table with a row for each node. Its columns join those of
	// the graph, and replace any of the same name.
	Attributes string `toml:"attributes"`
	// Features is a matrix with a row for each node, which becomes the vector
	// attribute "features".
	Features string `toml:"features"`
	// Use lists the columns that algorithms see. nil means all but the id, a
	// label and the truth, or a built-in dataset's own choice.
	Use []string `toml:"use"`
	// Truth is the column that holds the true communities, and TruthFile a file
	// that does. Set at most one.
	Truth     string `toml:"truth"`
	TruthFile string `toml:"truth_file"`
	// Types overrides the inferred types of the named columns. In a name, *
	// stands for any text and ? for one character. Numeric columns that are given
	// the type vector become one vector together.
	Types map[string]graph.AttributeType `toml:"types"`
	// LargestComponent keeps only the connected component with the most nodes.
	LargestComponent bool `toml:"largest_component"`

	// ByPosition accepts files that have a row for each node and no ids.
	ByPosition Position `toml:"by_position"`
	// Partition is a file of communities that were found elsewhere, in any form
	// of a TruthFile. PartitionColumn names the column or variable that has them.
	Partition       string `toml:"-"`
	PartitionColumn string `toml:"-"`

	// Format is the format of the graph file, one of [Formats]. By default it is
	// told from the content and the extension.
	Format string `toml:"format"`
	// Encoding is that of the files without a byte-order mark, such as
	// "windows-1251". The default is UTF-8, or else Windows-1252.
	Encoding string `toml:"encoding"`
	// Header says whether an edge list or a matrix starts with a row of names:
	// "auto" (the default), "yes" or "no".
	Header string `toml:"header"`
	// Repeats says what an edge that is listed several times weighs: "sum",
	// "max", "min", or "once", which refuses weights that differ. With "auto",
	// the default, an unweighted edge counts once and weights add up, unless
	// every edge is listed both ways with equal weights.
	Repeats string `toml:"repeats"`
	// Loops is "keep" (the default) or "drop".
	Loops string `toml:"loops"`
	// Source and Target are the columns of an edge list, by name or by number
	// from 1, that hold the two ends of each edge. Set both or neither.
	Source string `toml:"source"`
	Target string `toml:"target"`
	// Missing lists, with commas between them, the texts that mean a missing
	// value, in place of NA and the other usual ones. "none" leaves only the
	// empty cell.
	Missing string `toml:"missing"`
	// Weight is the column (by name, or by number from 1) or edge attribute that
	// holds the weights, or "none" to ignore them.
	Weight string `toml:"weight"`
	// NodeID is the node attribute that names the nodes of a GML, GraphML, GEXF
	// or Pajek file, or "id" for the file's own ids. By default a label stands in
	// for ids that only count the nodes, as NetworkX and igraph write them.
	NodeID string `toml:"node_id"`
	// ID is the column of the attribute table that holds the node ids.
	ID string `toml:"id"`
	// Separator parts the values in a multi-valued cell. The default is "|".
	Separator string `toml:"separator"`

	// Threads is the most threads that loading uses; 0 means one for each
	// processor. The dataset does not depend on it.
	Threads int `toml:"-"`
	// Open opens the files named above. nil means the file system, and standard
	// input for "-".
	Open func(path string) (io.ReadCloser, error) `toml:"-"`
}

// Position says how rows without ids join a graph whose ids are whole numbers:
// "0" or "1" is the id of the first row, and "true" stands for the one that fits.
// Rows that no edge names become isolated nodes. "" and "false" refuse such rows.
type Position string

// UnmarshalText lets a spec write true, 0 or 1 without quotes.
func (p *Position) UnmarshalText(text []byte) error {
	if valid := []string{"true", "0", "1", "false"}; !slices.Contains(valid, string(text)) {
		return suggest.Unknown("value", string(text), valid)
	}
	*p = Position(text)
	return nil
}

// Dataset is a loaded graph with all that is known about it.
type Dataset struct {
	Name string
	// Graph carries the attributes in use.
	Graph *graph.Graph
	// Columns are all the node attributes, in use or not.
	Columns []*graph.Attribute
	// Truth is nil if there is none. It may overlap, and may leave nodes out.
	Truth *graph.Result
	// Partition is that of [Source.Partition], or nil.
	Partition *graph.Result
	// TruthName is the column or file that the truth came from.
	TruthName string
	// TruthIsInput says that an attribute in use gives the truth away.
	TruthIsInput bool
	// Format is the format that the graph file was read as.
	Format string
	// Notes say what the reader changed or assumed.
	Notes     []string
	Credit    string
	Citations []catalog.Citation

	// How its truth file was read.
	encoding string
	groups   partition.Options
}

// ReadPartition is [ReadPartition] for the graph of d, with the encoding, the
// separator and the missing values of its [Source]. It cannot add nodes, so a file
// without ids must be given as [Source.Partition].
func (d *Dataset) ReadPartition(r io.Reader, name string) (result *graph.Result, notes []string, err error) {
	var flags *reading.Guide
	result, notes, err = input{Reader: r, name: name, encoding: d.encoding}.communities(d.groups, d.Graph)
	return result, flags.WordAll(notes), flags.WordError(err)
}
