package partition_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

func readGroups(src io.Reader, name string, options partition.Options, g *graph.Graph) (*graph.Result, []string, error) {
	r, err := textio.Open(src, name, "")
	if err != nil {
		return nil, nil, err
	}
	result, err := partition.Read(r, options, g)
	return result, r.Notes(), err
}

var partitionCases = []readCase{
	{name: "header", text: "node,community\nd,x\nc,x\nb,y\na,y\n", want: "partition [[0 1] [2 3]]"},
	{name: "no header", text: "a 7\nb 7\nc 0\nd 0", want: "partition [[0 1] [2 3]]"},
	{name: "other names", text: "who,where\na,1\n", want: "partition [[0]]", note: "header"},
	{name: "more columns", text: "Cluster;degree;ID\n1;0,5;a\n", want: "partition [[0]]", note: "ignored the others"},
	{name: "overlap", text: "a,1\nb,1\nb,2\nc,2|3\nd,3\n", want: "cover [[0 1] [1 2] [2 3]]"},
	{name: "same row twice", text: "a,1\na,1\n", want: "partition [[0]]"},
	{name: "left out", text: "a,1\nb,\nc,NA\n", want: "partition [[0]]", note: "3 of the 4 nodes"},
	{name: "unknown node", text: "a,1\n\nz,1\n", fails: `f:3: "z" is not a node`},
	{name: "unknown node on top", text: "z,1\na,1\n", fails: `f:1: "z" is not a node`},
	{name: "chatter", text: "a,1\nb,1\ndone\n", fails: "f:3: expected a node and its community"},
	{name: "three fields", text: "a,1,2\n", fails: "f:1:"},
	{name: "header alone", text: "node,community\n", fails: "no node is given a community"},
	{name: "empty", text: "", fails: "no rows"},
}

var truthCases = []readCase{
	{name: "pairs", text: "a,x\nb,x\nz,y\n", want: "partition [[0 1]]", note: "ignored 1 node"},
	{name: "by line", text: "d\nb\ta\tc\n", want: "partition [[0 1 2] [3]]", note: "each line"},
	{name: "by line, overlapping", text: "a b c\nc d\n", want: "cover [[0 1 2] [2 3]]"},
	{name: "named lines", text: "team0 a b\nteam1 c d\n", want: "partition [[0 1] [2 3]]", note: "the name of a community"},
	{name: "either", text: "a b\nc d\n", fails: ".cmty"},
	{name: "by position", text: "1\n1\n2\n2\n", fails: "position"},
	{name: "letter case", text: "a,red\nb,Red\n", want: "partition [[0] [1]]", note: "two values"},
	{name: "no match", text: "1,1\n2,1\n", fails: "no id here"},
}

func TestNodesThatLookLikeComments(t *testing.T) {
	r, _, err := readGroups(strings.NewReader("#a,1\n%b,2\n"), "f", partition.Options{}, mustRead(t, `"#a" %b`))
	if err != nil || r.NumCommunities() != 2 {
		t.Errorf("got %v and error %v", r, err)
	}
}

func TestPartitions(t *testing.T) {
	g := mustRead(t, tableGraph)
	check := func(c readCase, r *graph.Result, notes []string, err error) {
		if err != nil {
			c.check(t, "", nil, err)
		} else {
			c.check(t, fmt.Sprint(r.Kind(), " ", r.Communities()), notes, nil)
		}
	}
	for _, c := range partitionCases {
		r, notes, err := readGroups(strings.NewReader(c.text), "f", partition.Options{}, g)
		check(c, r, notes, err)
	}
	for _, c := range truthCases {
		r, notes, err := readGroups(strings.NewReader(c.text), "f", partition.Options{Truth: true}, g)
		check(c, r, notes, err)
	}
}

func TestEveryFormOfCommunities(t *testing.T) {
	g := mustRead(t, sixNodes)
	const halves, overlap = "[[0 1 2] [3 4 5]]", "[[0 1 2] [2 3 4 5]]"
	for _, c := range []readCase{
		{text: "1 2 3\n4 5 6\n", want: halves},
		{text: "1 2 3\n3 4 5 6\n", want: overlap},
		{text: "0 1 2 3\n1 4 5 6\n", want: halves},
		{text: "1 1 2 3\n2 3 4 5 6\n", want: overlap},
		{text: "a: 1 2 3\nb: 4 5 6\n", want: halves},
		{text: "community,members\n1,1 2 3\n2,\"[4, 5, 6]\"\n", want: halves},
		{text: "1 1\n2 1\n3 1 2\n4 2\n5 2\n6 2\n", want: overlap},
		{text: "node,communities\n1,a\n2,a\n3,a,b\n4,b\n5,b\n6,b\n", want: overlap},
		{text: "node,community\n1,['a']\n2,\"('a',)\"\n3,\"{'a', 'b, c'}\"\n4,\"['b, c']\"\n5,\"['b, c']\"\n6,\"['b, c']\"\n", want: overlap},
		{text: "node,community\n1,1\n3,1;2\n", fails: "use --separator ';'"},
		{text: "node,community\n1,1.1\n2,1.10\n", want: "[[0] [1]]"},
		{text: "community,x\na,1\na,2\na,3\nb,4\nb,5\nb,6\n", want: halves},
		{text: "1,1\n1,2\n1,3\n2,4\n2,5\n2,6\n", fails: "names column 2 node"},
		{text: "\"x\"\n\"1\" 1\n\"2\" 1\n\"3\" 1\n\"4\" 2\n\"5\" 2\n\"6\" 2\n", want: halves},
		{text: "node,cluster,module\n1,1,2\n", fails: "several columns"},
		{text: "1 [1]\n2 [1]\n3 [1, 2]\n4 [2]\n5 [2]\n6 [2]\n", want: overlap},
		{text: ",0\n1,\"[1, 2, 3]\"\n2,\"[4, 5, 6]\"\n", want: halves},
		{text: "community,size,nodes\n1,3,1 2 3\n2,3,4 5 6\n", want: halves},
		{text: "[[1, 2, 3], [3, 4, 5, 6]]", want: overlap},
		{text: "[1, 2, 3]\n[4, 5, 6]\n", want: halves},
		{text: "{1, 2, 3}\n{4, 5, 6}\n", want: halves},
		{text: `{"1": [1, 2, 3], "2": ["4", "5", "6"]}`, want: halves},
		{text: `{"1": [1], "2": [1], "3": [1, 2], "4": [2], "5": [2], "6": [2]}`, want: overlap},
		{text: `{"community": {"1": "a", "2": "a", "3": null}}`, want: "[[0 1]]"},
		{text: `[{"id": 1, "group": 7}, {"id": 2, "group": 7}]`, want: "[[0 1]]"},
		{text: "[0, 0, 0, 1, 1, 1]", fails: "position"},
		{text: `{"1": 1, "2"`, fails: "cut short"},
		{text: "*Vertices 6\n1\n1\n", fails: "2 follow"},
		{text: "*Vertices 2\n1\n1\n", fails: "vertex number"},
	} {
		for _, truth := range []bool{false, true} {
			got := ""
			r, _, err := readGroups(strings.NewReader(c.text), "f", partition.Options{Truth: truth}, g)
			if err == nil {
				got = fmt.Sprint(r.Communities())
			}
			c.name = c.text
			c.check(t, got, nil, err)
		}
	}
}

func TestStrangersInATruth(t *testing.T) {
	g := mustRead(t, sixNodes)
	const fromZero = "node,community\n0,a\n1,a\n2,a\n3,b\n4,b\n5,b\n"
	for _, c := range []readCase{
		{name: "one off", text: fromZero, fails: `f:2: this file has "0" and lacks "6"`},
		{name: "not one off", text: fromZero + "6,\n", want: "[[0 1] [2 3 4]]"},
		{name: "padded", text: "node,community\n9,a\n01,a\n2,a\n", fails: `f:3: "01" is not a node`},
		{name: "padded, and also plain", text: "node,community\n01,b\n1,a\n2,a\n", want: "[[0 1]]"},
	} {
		got := ""
		r, _, err := readGroups(strings.NewReader(c.text), "f", partition.Options{Truth: true}, g)
		if err == nil {
			got = fmt.Sprint(r.Communities())
		}
		c.check(t, got, nil, err)
	}
}

func TestAPajekPartitionFollowsTheVertexNumbers(t *testing.T) {
	doc, err := readGraph(strings.NewReader("*Vertices 3\n1 3\n2 1\n3 2\n"), "f", graphfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, _, err := readGroups(strings.NewReader("*Vertices 3\n7\n7\n8\n"), "f", partition.Options{Vertices: doc.Vertices}, doc.Graph)
	if err != nil || fmt.Sprint(r.Communities()) != "[[0 2] [1]]" {
		t.Errorf("got %v and error %v", r, err)
	}
}

func TestAFrameWithACommunityInEachRow(t *testing.T) {
	g := mustRead(t, "0 1 2 3\n4 5 6 7 8 9 10 11 12 13\n")
	const rest = "4,5,6,7,8\n9,10,11,12,13\n"
	for _, c := range []readCase{
		{name: "a header", text: "0,1,2,3,4\n0,1,2,3,\n" + rest, fails: "remove this line"},
		{name: "an index too", text: ",0,1,2,3,4\n0,0,1,2,3,\n1,4,5,6,7,8\n2,9,10,11,12,13\n", fails: "and the first column"},
		{name: "no header", text: "0,1,2,3,4\n" + rest, want: "[[0 1 2 3 4] [4 5 6 7 8] [9 10 11 12 13]]"},
		{name: "a column of floats", text: "0,1,2,3,4,5,6,7.0\n8,9,10,11,12,13,,\n", fails: `"7.0" is not a node`},
	} {
		got := ""
		r, _, err := readGroups(strings.NewReader(c.text), "f", partition.Options{Truth: true}, g)
		if err == nil {
			got = fmt.Sprint(r.Communities())
		}
		c.check(t, got, nil, err)
	}
}

func FuzzPartition(f *testing.F) {
	addSeeds(f, slices.Concat(partitionCases, truthCases))
	g := mustRead(f, tableGraph)
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkAnyPartition(t, g, text, bits) })
}

func checkAnyPartition(t *testing.T, g *graph.Graph, text string, bits uint8) {
	r, _, err := readGroups(strings.NewReader(text), "f", partition.Options{Truth: bits%2 == 0}, g)
	if err == nil && (r.NumNodes() != g.NumNodes() || r.NumCommunities() == 0) {
		t.Fatalf("got %d communities of %d nodes", r.NumCommunities(), r.NumNodes())
	}
}

func TestDamagedFiles(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 2)), mustRead(t, tableGraph)
	for range 4000 {
		checkAnyPartition(t, g, damaged(rng, slices.Concat(partitionCases, truthCases)), uint8(rng.IntN(256)))
	}
}
