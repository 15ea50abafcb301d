// Package formats reads and writes graph files, attribute tables and partitions.
//
// Every reader of text takes it from package textio. Every reader hands its
// edges to one collector, so the rules for encodings, weights, loops and repeated
// edges are the same in all formats. docs/formats.md states them.
package formats

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// The limits on input, beside those of packages graph and textio.
const (
	// MaxDepth is the deepest nesting of GML lists and XML elements.
	MaxDepth = 100
	// MaxUnlisted is the most nodes that a header may claim beyond those that
	// the rest of the file could mention.
	MaxUnlisted = 2_000_000
	// MaxCells is the most attribute values: nodes times columns.
	MaxCells = 100_000_000
)

// NoWeights is the value of [Options.Weight] that ignores weights.
const NoWeights = "none"

// Header says whether a table starts with a row of names.
type Header int

// The settings of [Options.Header].
const (
	HeaderAuto Header = iota
	HeaderYes
	HeaderNo
)

// Options say how to read a graph file. The zero value detects everything.
type Options struct {
	Format         string
	Encoding       string
	Header         Header
	Source, Target string // the columns of the two ends of an edge
	Missing        Missing
	Weight         string // a column or edge attribute, or NoWeights
	NodeID         string // the node attribute that names the nodes, or "id"
	Repeats        graph.Repeats
	DropLoops      bool
	Threads        int // as in [graph.Builder]
}

// Document is what a graph file holds.
type Document struct {
	Graph   *graph.Graph // without attributes
	Columns []Column
	Format  string
	Notes   []string
	// Vertices are the ids of a Pajek file, in the order of its vertex numbers.
	Vertices []string
}

type format struct {
	name       string
	extensions []string
	read       func(*collector) error
	write      func(*bufio.Writer, *graph.Graph) // nil for a format that is only read
	// What the format can hold, and what its reader can be asked to choose.
	attributes, isolated, namedWeights, nodeIDs bool
}

var all = []format{
	{name: "edgelist", extensions: []string{".edges", ".edgelist", ".txt", ".el", ".ncol"}, read: readTable, write: writeEdgeList, namedWeights: true},
	{name: "csv", extensions: []string{".csv"}, read: readTable, write: tableWriter(","), namedWeights: true},
	{name: "tsv", extensions: []string{".tsv", ".tab"}, read: readTable, write: tableWriter("\t"), namedWeights: true},
	{name: "adjlist", extensions: []string{".adjlist"}, read: readAdjacencyList, write: writeAdjacencyList, isolated: true},
	{name: "matrix", extensions: []string{".matrix", ".adjacency"}, read: readTable, write: writeMatrix, isolated: true},
	{name: "gml", extensions: []string{".gml"}, read: readGML, write: writeGML, attributes: true, isolated: true, namedWeights: true, nodeIDs: true},
	{name: "graphml", extensions: []string{".graphml", ".xml"}, read: readGraphML, write: writeGraphML, attributes: true, isolated: true, namedWeights: true, nodeIDs: true},
	{name: "gexf", extensions: []string{".gexf"}, read: readGEXF, write: writeGEXF, attributes: true, isolated: true, namedWeights: true, nodeIDs: true},
	{name: "pajek", extensions: []string{".net", ".paj", ".pajek"}, read: readPajek, write: writePajek, isolated: true, nodeIDs: true},
	{name: "dl", extensions: []string{".dl"}, read: readDL, write: writeDL, isolated: true},
	{name: "mtx", extensions: []string{".mtx", ".mm"}, read: readMatrixMarket, write: writeMatrixMarket, isolated: true},
	{name: "metis", extensions: []string{".metis"}, read: readMETIS},
}

// Names returns the names of the formats.
func Names() []string {
	names := make([]string, len(all))
	for i, f := range all {
		names[i] = f.name
	}
	return names
}

// WrittenNames returns the names of the formats that are also written.
func WrittenNames() (names []string) {
	for _, f := range all {
		if f.write != nil {
			names = append(names, f.name)
		}
	}
	return names
}

// Check returns an error if there is no format of that name.
func Check(name string) error {
	_, err := find(name)
	return err
}

func find(name string) (format, error) {
	for _, f := range all {
		if strings.EqualFold(f.name, name) {
			return f, nil
		}
	}
	return format{}, suggest.Unknown("graph format", name, Names())
}

// OfPath returns the written format that the extension of path stands for, ".gz" aside.
func OfPath(path string) (string, error) {
	var usual []string
	for _, f := range all {
		if f.write == nil {
			continue
		}
		if slices.Contains(f.extensions, extension(path)) {
			return f.name, nil
		}
		usual = append(usual, f.extensions[0])
	}
	return "", fmt.Errorf("%s: the extension names no graph format that is written; use one of %s", path, strings.Join(usual, ", "))
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Read reads a graph. name is the file's name, for messages and for its extension.
func Read(src io.Reader, name string, options Options) (*Document, error) {
	arrays, src, err := openArrays(src, name)
	if err != nil {
		return nil, err
	}
	if arrays != nil {
		return arrays.document(options)
	}
	r, err := textio.Open(src, name, options.Encoding)
	if err != nil {
		return nil, err
	}
	f, err := choose(r, options)
	c := newCollector(r, f.name, options)
	switch {
	case err != nil:
	case !f.namedWeights && options.Weight != "" && options.Weight != NoWeights:
		err = r.Errorf(0, "a %s file has no named weights, so --weight can only be %s", f.name, NoWeights)
	case !f.nodeIDs && options.NodeID != "":
		err = r.Errorf(0, "a %s file has one name for each node, so --node-id does not apply", f.name)
	case options.Source != "" && !slices.Contains([]string{"edgelist", "csv", "tsv"}, f.name):
		err = r.Errorf(0, "a %s file has no columns for the ends of edges, so --source and --target do not apply", f.name)
	default:
		err = f.read(c)
	}
	if r.Err() != nil { // the cause of whatever the parser made of a text that ends early
		return nil, r.Err()
	}
	if err != nil {
		return nil, err
	}
	return c.document()
}
