package graphfile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
)

var asMETIS = graphfile.Options{Format: "metis"}

// The layouts are those of the METIS manual, and of the 10th DIMACS challenge for fmt 100.
var metisCases = []readCase{
	{name: "plain", text: "3 2\n2\n1 3\n2\n", want: "1-2 2-3"},
	{name: "comments and isolated nodes", text: "% a\n\n5 1 0\n\n% b\n 4 \r\n\n2\n\n\n\n", want: "2-4 1 3 5"},
	{name: "edge weights", text: "3 2 001\n2 5\n1 5 3 0.5\n2 0.5\n", want: "1-2:5 2-3:0.5"},
	{name: "weights ignored", text: "2 1 1\n2 5\n1 5\n", options: graphfile.Options{Weight: tabular.NoWeights}, want: "1-2"},
	{name: "node weights", text: "3 1 10\n7 2\n8 1\n9\n", want: "1-2 3 weight=7,8,9", note: "node attribute weight"},
	{name: "everything", text: "2 1 111 2\n4 5 6 2 3\n7 8 9 1 3\n", want: "1-2:3 size=4,7 weight1=5,8 weight2=6,9"},
	{name: "sizes", text: "2 1 100\n4 2\n7 1\n", want: "1-2 size=4,7"},
	{name: "multigraph", text: "2 5 100\n1 2 2\n1 1\n", want: "1-1 1-2", note: "1 repeated edge"},
	{name: "loop", text: "2 2\n1 2\n1\n", want: "1-1 1-2"},
	{name: "no edges", text: "2 0\n\n\n", options: asMETIS, want: "1 2"},
	{name: "too few lines", text: "4 2\n2\n1 3\n2\n", fails: "f:1: read as METIS, the header counts 4 nodes"},
	{name: "too many lines", text: "2 1\n2\n1\n\n1\n", options: asMETIS, fails: "f:5:"},
	{name: "false edge count", text: "3 4\n2\n1 3\n2\n", fails: "counts 4 edges and the lines have 2"},
	{name: "one-sided", text: "3 2\n2\n1 3\n\n", options: asMETIS, fails: "f:3: read as METIS, node 2 lists node 3"},
	{name: "one-sided backwards", text: "3 2\n2\n1\n1\n", options: asMETIS, fails: "f:4: read as METIS, node 3 lists node 1"},
	{name: "unequal weights", text: "2 1 1\n2 5\n1 6\n", options: asMETIS, fails: "different weights"},
	{name: "weight left out", text: "2 1 1\n2 5\n1\n", options: asMETIS, fails: "f:3:"},
	{name: "from 0", text: "2 1\n1\n0\n", options: asMETIS, fails: `f:3: there is no vertex "0"`},
	{name: "bad fmt", text: "2 1 2\n2\n1\n", options: asMETIS, fails: "each 0 or 1"},
	{name: "ncon without fmt", text: "2 1 1 2\n2 1\n1 1\n", options: asMETIS, fails: "ncon"},
	{name: "huge claim", text: "1000000000000 1\n2\n1\n", options: asMETIS, fails: "f:1: the header claims"},
	{name: "both readings", text: metisTriangle, fails: "(--graph-format metis), or an edge list"},
	{name: "said to be METIS", text: metisTriangle, options: asMETIS, want: "1-2 1-3 2-3"},
	{name: "said to be edges", text: metisTriangle, options: graphfile.Options{Format: "edgelist"}, want: "1-2 1-3 2-3 3-3"},
	{name: "edges that list each other", text: "3 1\n2 3\n1 3\n", want: "1-3 2-3"},
}

const metisTriangle = "3 3\n2 3\n1 3\n1 2\n"

func TestMETIS(t *testing.T) { checkGraphs(t, metisCases) }
func FuzzMETIS(f *testing.F) { fuzzGraphs(f, "metis", metisCases) }

// checkNamedFiles reads each case from a file that has the name of the case.
func checkNamedFiles(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		doc, err := readGraph(strings.NewReader(c.text), c.name, c.options)
		if err != nil {
			c.check(t, "", nil, err)
		} else {
			c.check(t, spell(doc.Graph), doc.Notes, nil)
		}
	}
}

func TestMETISByExtension(t *testing.T) {
	checkNamedFiles(t, []readCase{
		{name: "triangle.graph", text: metisTriangle, want: "1-2 1-3 2-3"},
		{name: "triangle.metis", text: metisTriangle, want: "1-2 1-3 2-3"},
		{name: "edges.graph", text: "1 2\n2 3\n3 1\n", want: "1-2 1-3 2-3"},
		{name: "one-edge.graph", text: "0 1\n", want: "0-1"},
		{name: "weighted.graph", text: "2 1 1\n2 3 5\n3 1 2\n", want: "1-2 1-3:2 2-3:5"},
		{name: "one-sided.graph", text: "3 2\n2 3\n3\n\n", fails: "in return"},
		{name: "false-count.graph", text: "4 3\n2 3\n1 3\n1 2\n", fails: "counts 4 nodes"},
	})
}

// Random graphs, some longer than the sample, are read in every fmt. Without one entry they are refused.
func TestRandomMETIS(t *testing.T) {
	for seed := range uint64(64) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sized, nodeWeights, weighted := int(seed>>2&1), int(seed>>1&1), int(seed&1)
		n, ncon := 5+rng.IntN(3*tabular.SampleRows), nodeWeights*(1+rng.IntN(3))
		var b graph.Builder
		lines, edges := make([]string, n), 0
		for v := range n {
			b.AddNode(fmt.Sprint(v + 1))
			lines[v] = strings.Repeat("1 ", sized+ncon)
		}
		for v := range n {
			for u := range v {
				if v > 1 && rng.IntN(n) > 2 {
					continue
				}
				weight, text := 1, ""
				if weighted == 1 {
					weight += rng.IntN(9)
					text = fmt.Sprint(weight)
				}
				lines[v] += fmt.Sprintf("%d %s ", u+1, text)
				lines[u] += fmt.Sprintf("%d %s ", v+1, text)
				if err := b.AddWeightedEdge(fmt.Sprint(u+1), fmt.Sprint(v+1), float64(weight)); err != nil {
					t.Fatal(err)
				}
				edges++
			}
		}
		want, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		file := func() string {
			return fmt.Sprintf("%d %d %d%d%d %d\n%s\n", n, edges, sized, nodeWeights, weighted, ncon, strings.Join(lines, "\n"))
		}
		checkNamedFiles(t, []readCase{{name: fmt.Sprint("seed", seed), text: file(), want: spell(want)}})
		words := strings.Fields(lines[0])
		lines[0] = strings.Join(words[:len(words)-1-weighted], " ")
		checkNamedFiles(t, []readCase{{name: fmt.Sprint("seed", seed, ".graph"), text: file(), fails: "in return"}})
	}
}
