package writer

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

type format struct {
	name  string
	write func(*bufio.Writer, *graph.Graph)
	// What the format can hold.
	attributes, isolated bool
}

var formats = []format{
	{name: "edgelist", write: writeEdgeList},
	{name: "csv", write: tableWriter(",")},
	{name: "tsv", write: tableWriter("\t")},
	{name: "adjlist", write: writeAdjacencyList, isolated: true},
	{name: "matrix", write: writeMatrix, isolated: true},
	{name: "gml", write: writeGML, attributes: true, isolated: true},
	{name: "graphml", write: writeGraphML, attributes: true, isolated: true},
	{name: "gexf", write: writeGEXF, attributes: true, isolated: true},
	{name: "pajek", write: writePajek, isolated: true},
	{name: "dl", write: writeDL, isolated: true},
	{name: "mtx", write: writeMatrixMarket, isolated: true},
}

// Names returns the names of the formats that are written.
func Names() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

func find(name string) (format, error) {
	if i := tabular.FindName(Names(), name); i >= 0 {
		return formats[i], nil
	}
	_, err := graphfile.Extensions(name)
	return format{}, cmp.Or(err, fmt.Errorf("%s is read but not written; write one of %s", name, strings.Join(Names(), ", ")))
}

// OfPath returns the format that the extension of path stands for, ".gz" aside.
func OfPath(path string) (string, error) {
	var usual []string
	for _, f := range formats {
		extensions, _ := graphfile.Extensions(f.name) // Whatever is written is read too.
		if slices.Contains(extensions, textio.Extension(path)) {
			return f.name, nil
		}
		usual = append(usual, extensions[0])
	}
	return "", fmt.Errorf("%s: the extension names no graph format that is written; use one of %s", path, strings.Join(usual, ", "))
}
