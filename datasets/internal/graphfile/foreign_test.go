package graphfile_test

import (
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
)

func TestForeignFormatsAreRefusedByName(t *testing.T) {
	const multiline = "# GMT\n#\nz 0\na 2\nb {}\nc {'weight': 2}\nb 0\nc 0\n"
	checkNamedFiles(t, []readCase{
		{name: "weighted", text: "# a\nb 1\nc 2.5\n# b\nc 1\n", fails: "LGL"},
		{name: "unweighted", text: "# a\nb\nc\n# d\nb\n", fails: "LGL"},
		{name: "numbers", text: "# 1\n2 1\n3 2\n# 2\n3 1\n", fails: "LGL"},
		{name: "star.lgl", text: "# 1\n2 1\n3 2\n", fails: "LGL"},
		{name: "tabs", text: "a b\tinteracts with\tc\nd\n", fails: "SIF"},
		{name: "spaces", text: "a pp b c\nb pd c\n", fails: "SIF"},
		{name: "g.sif", text: "1 binds 2\n", fails: "SIF"},
		{name: "multiline", text: multiline, fails: "multiline"},
		{name: "multiline.adjlist", text: multiline, fails: "multiline"},
		{name: "asked", text: multiline, options: graphfile.Options{Format: "adjlist"}, fails: "multiline"},
		{name: "tuples.adjlist", text: "(5, 5)\n(0, 0) (1, 0)\n", fails: "tuples"},
		{name: "tuples", text: "('a', 0) ('b', 1) {}\n", fails: "tuples"},
		{name: "g.xml", text: "<?xml version='1.0'?>\n<graph label='g'\n xmlns='http://www.cs.rpi.edu/XGMML'>", fails: "XGMML"},
		{name: "dot", text: "/* Created by igraph */\ngraph {\n 0 -- 1;\n}\n", fails: "DOT"},
		{name: "colouring", text: "c a graph\np edge 2 1\ne 1 2\n", fails: "DIMACS"},
		{name: "gdf", text: "nodedef>name VARCHAR\na\n", fails: "GDF"},
		{name: "vna", text: "*Node data\nID\na\n", fails: "VNA"},
		{name: "tlp", text: "(tlp \"2.3\"\n", fails: "TLP"},
		{name: "leda", text: "LEDA.GRAPH\nstring\n", fails: "LEDA"},
		{name: "header", text: ">>graph6<<Bw\n", fails: "graph6"},
		{name: "g.tgf", text: "1 a\n2 b\n#\n1 2\n", fails: "TGF"},
	})
}

func TestEdgeListsThatResembleForeignFormats(t *testing.T) {
	checkNamedFiles(t, []readCase{
		{name: "titles", text: "# first\n1 2\n3 4\n# second\n2 3\n", want: "1-2 2-3 3-4"},
		{name: "titles.csv", text: "# first\na,b\n# second\nb,c\n", want: "a-b b-c"},
		{name: "two titles on top", text: "# friends\n# 2020\na 1\nb 2\n", want: "1-a 2-b"},
		{name: "a node named pp", text: "a pp 2\nb pp 3\n", want: "a-pp:2 b-pp:3"},
		{name: "quoted tuples", text: "\"(0, 0)\" \"(0, 1)\"\n", want: "(0, 0)-(0, 1)"},
		{name: "tuples.tsv", text: "(0, 0)\t(0, 1)\n", want: "(0, 0)-(0, 1)"},
		{name: "braces.adjlist", text: "0 1\n1 {}\n{}\n", want: "0-1 1-{}"},
		{name: "misnamed.sif", text: "1 2\n", options: graphfile.Options{Format: "edgelist"}, want: "1-2"},
	})
}
