package datasets

import (
	"io"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/writer"
	"github.com/commbench/commbench/graph"
)

// Formats returns the names of the graph formats. Each can be read and written.
func Formats() []string { return writer.Names() }

// ReadFormats returns the names that [Source.Format] takes: the [Formats], and
// those that are only read.
func ReadFormats() []string { return graphfile.Names() }

// FormatOf returns the format that the extension of path stands for. A final
// ".gz" is passed over.
func FormatOf(path string) (string, error) { return writer.OfPath(path) }

// Write writes g in one of the [Formats]. Loading the result gives the same
// ids, edges, weights and attributes, but for what [Losses] lists.
//
// The format "csv" has the header source,target, and a third column, weight, if
// the graph is weighted. Each edge is written once.
func Write(w io.Writer, format string, g *graph.Graph) error { return writer.Write(w, format, g) }

// WriteAttributes writes the attributes of g as CSV. The first column, node,
// has the id of every node. A missing value is empty.
func WriteAttributes(w io.Writer, g *graph.Graph) error { return writer.WriteAttributes(w, g) }

// WriteFeatures writes the vector attributes of g, side by side, as a Matrix
// Market file whose rows are in the order of those of [WriteAttributes]. It is
// an error if g has none.
func WriteFeatures(w io.Writer, g *graph.Graph) error { return writer.WriteFeatures(w, g) }

// Losses says, in a sentence each, what [Write] would not keep of g in that
// format, such as attributes or isolated nodes.
func Losses(format string, g *graph.Graph) []string { return writer.Losses(format, g) }

// WriteNotes returns the [Losses], and then a sentence for each way in which
// igraph or NetworkX would read something other than g. If withTable is set, it
// leaves out the losses that the table of [WriteAttributes] makes good.
func WriteNotes(format string, g *graph.Graph, withTable bool) []string {
	return writer.WriteNotes(format, g, withTable)
}

// ReadPartition reads a partition of g in any form that [Source.TruthFile] may
// have, such as node,community rows. name is the file's name in messages and notes.
//
// A node in several rows makes the result a cover. A node without a row or a
// community stays unassigned, with a note. A node that g lacks is an error. The
// result depends neither on the order of the rows nor on the names of the
// communities.
func ReadPartition(r io.Reader, name string, g *graph.Graph) (result *graph.Result, notes []string, err error) {
	return (&Dataset{Graph: g}).ReadPartition(r, name)
}
