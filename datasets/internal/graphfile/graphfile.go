// Package graphfile reads graphs from text.
//
// Every reader of text takes it from package textio. Every reader hands its
// edges to one collector, so the rules for encodings, weights, loops and repeated
// edges are the same in all formats. docs/formats.md states them.
package graphfile

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// MaxDepth is the deepest nesting of GML lists and XML elements.
const MaxDepth = 100

// Options say how to read a graph file. The zero value detects everything.
type Options struct {
	Format         string
	Header         tabular.Header
	Source, Target string // the columns of the two ends of an edge
	Missing        textio.Missing
	Weight         string // a column or edge attribute, or NoWeights
	NodeID         string // the node attribute that names the nodes, or "id"
	Repeats        graph.Repeats
	DropLoops      bool
	Position       tabular.Position // of the rows that describe the nodes of an array of edges
	Threads        int              // as in [graph.Builder]
}

// Document is what a graph file holds.
type Document struct {
	Graph   *graph.Graph // without attributes
	Columns []nodetable.Column
	Format  string
	Notes   []string
	// Vertices are the ids of a Pajek file, in the order of its vertex numbers.
	Vertices []string
}

type format struct {
	name       string
	extensions []string
	read       func(*collector) error
	// What its reader can be asked to choose.
	namedWeights, nodeIDs bool
}

var all = []format{
	{name: "edgelist", extensions: []string{".edges", ".edgelist", ".txt", ".el", ".ncol"}, read: readTable, namedWeights: true},
	{name: "csv", extensions: []string{".csv"}, read: readTable, namedWeights: true},
	{name: "tsv", extensions: []string{".tsv", ".tab"}, read: readTable, namedWeights: true},
	{name: "adjlist", extensions: []string{".adjlist"}, read: readAdjacencyList},
	{name: "matrix", extensions: []string{".matrix", ".adjacency"}, read: readTable},
	{name: "gml", extensions: []string{".gml"}, read: readGML, namedWeights: true, nodeIDs: true},
	{name: "graphml", extensions: []string{".graphml", ".xml"}, read: readGraphML, namedWeights: true, nodeIDs: true},
	{name: "gexf", extensions: []string{".gexf"}, read: readGEXF, namedWeights: true, nodeIDs: true},
	{name: "pajek", extensions: []string{".net", ".paj", ".pajek"}, read: readPajek, nodeIDs: true},
	{name: "dl", extensions: []string{".dl"}, read: readDL},
	{name: "mtx", extensions: []string{".mtx", ".mm"}, read: readMatrixMarket},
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

// Extensions returns the extensions of the named format, the usual one first.
func Extensions(name string) ([]string, error) {
	f, err := find(name)
	return f.extensions, err
}

func find(name string) (format, error) {
	for _, f := range all {
		if strings.EqualFold(f.name, name) {
			return f, nil
		}
	}
	return format{}, suggest.Unknown("graph format", name, Names())
}

// Read reads a graph.
func Read(r *textio.Reader, options Options) (*Document, error) {
	f, err := choose(r, options)
	if f.name, err = reading.Settle(r.File, "format", f.name, err, Names()...); err == nil {
		f, err = find(f.name)
	}
	c := newCollector(r, f.name, options)
	switch {
	case err != nil:
	case !f.namedWeights && options.Weight != "" && options.Weight != tabular.NoWeights:
		err = r.Errorf(0, "a %s file has no named weights, so {{weight}} can only be %s", f.name, tabular.NoWeights)
	case !f.nodeIDs && options.NodeID != "":
		err = r.Errorf(0, "a %s file has one name for each node, so {{node_id}} does not apply", f.name)
	case options.Source != "" && !slices.Contains([]string{"edgelist", "csv", "tsv"}, f.name):
		err = r.Errorf(0, "a %s file has no columns for the ends of edges, so {{source}} and {{target}} do not apply", f.name)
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
