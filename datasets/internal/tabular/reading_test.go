package tabular_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/tabular"
)

func TestWhichColumnsAreTheEnds(t *testing.T) {
	const (
		indexed = "0,5,7\n1,5,9\n2,7,9\n3,9,2\n"
		square  = "2-9 5-7 5-9 7-9"
	)
	ends := graphfile.Options{Source: "2", Target: "3"}
	checkGraphs(t, []readCase{
		{name: "row numbers or a tree", text: indexed, fails: "use --source 2 --target 3"},
		{name: "row numbers", text: indexed, options: ends, want: square},
		{name: "a tree", text: "1 0 5\n2 0 3\n3 1 7\n4 1 2\n", options: graphfile.Options{Source: "1", Target: "2"}, want: "0-1:5 0-2:3 1-3:7 1-4:2"},
		{name: "a tree with fractions", text: "1 0 0.5\n2 0 3\n3 1 7\n4 1 2\n", want: "0-1:0.5 0-2:3 1-3:7 1-4:2"},
		{name: "a tree with equal weights", text: "1 0 2\n2 0 2\n3 1 2\n4 1 2\n", want: "0-1:2 0-2:2 1-3:2 1-4:2"},
		{name: "a named tree", text: "id,parent,depth\n1,0,1\n2,0,1\n3,1,2\n4,3,3\n", want: "0-1 0-2 1-3 3-4"},
		{name: "a path", text: "1 2 3\n2 3 1\n3 4 2\n4 5 4\n", want: "1-2:3 2-3 3-4:2 4-5:4"},
		{name: "row numbers and words", text: "0,a,b,2\n1,b,c,3\n2,a,c,1\n3,c,d,1\n", want: "a-b:2 a-c b-c:3 c-d"},
		{name: "an id for each edge", text: "id,a,b\ne1,ann,bo\ne2,bo,cy\ne3,cy,di\ne4,di,ann\n", options: graphfile.Options{Header: tabular.HeaderYes}, want: "ann-bo ann-di bo-cy cy-di"},
		{name: "an index that was read back", text: "Unnamed: 0,p,q\n" + indexed, want: square},
		{name: "default names with weights", text: ",0,1,2\n0,a,b,2\n1,b,c,3\n", want: "a-b:2 b-c:3"},
		{name: "default names above words", text: "0,1\na,b\n", want: "a-b"},
		{name: "three edges or a matrix", text: ",0,1,2\n0,1,2,2\n1,1,3,2\n2,2,3,1\n", fails: "--graph-format edgelist"},
		{name: "who attended what", text: ",x,y\n1,0,1\n2,1,1\n3,1,0\n4,1,0\n", fails: "matrix"},
		{name: "names that end alike", text: "source_id,target_name,source_name,target_id\n1,b,a,2\n", want: "1-2"},
		{name: "Neo4j", text: ":START_ID(P),weight:float,:END_ID(P),:TYPE\n1,2,3,KNOWS\n", want: "1-3:2"},
		{name: "Cytoscape", text: "SUID,interaction,name,shared interaction\n" + strings.Repeat("7,pp,a (pp) b,pp\n", 5), fails: "GraphML"},
		{name: "a name short", text: "from to\n4 2 0.5\n2 3 1\n", fails: "name the last column"},
		{name: "two rows", text: "1 1 2 2 3\n2 3 3 4 4\n", fails: "two rows"},
		{name: "no such column", text: "from,to\na,b\n", options: graphfile.Options{Source: "form", Target: "to"}, fails: `did you mean "from"`},
		{name: "one column twice", text: "a,b\n", options: graphfile.Options{Source: "1", Target: "1"}, fails: "both column 1"},
		{name: "ends in a matrix", text: "0 1\n1 0\n", options: graphfile.Options{Format: "matrix", Source: "1", Target: "2"}, fails: "--source"},
		{name: "a stacked matrix", text: ",,0\n1,2,5\n2,3,1\n", want: "1-2:5 2-3"},
		{name: "a series", text: "p,q,0\n1,2,5\n2,3,1\n", want: "1-2:5 2-3"},
		{name: "a count between", text: "q,id,p\n5,1,1\n7,2,1\n5,3,2\n", want: "1-5 1-7 2-5"},
		{name: "one end in floats", text: "1,2.0\n2,3.0\n3,1.0\n", want: "1-2 1-3 2-3", note: "alike"},
	})
}

func TestLinesThatMayBeNoEdges(t *testing.T) {
	const gap = "from,to\n1,2\n3,NA\n"
	checkGraphs(t, []readCase{
		{name: "a path from 0", text: "0,1\n1,2\n2,3\n", want: "0-1 1-2 2-3", note: "nowhere else"},
		{name: "a leaf 0 among spaces", text: "0 1\n1 5\n1 7\n5 7\n", want: "0-1 1-5 1-7 5-7", note: "nowhere else"},
		{name: "pandas above other nodes", text: "0,1\n7,3\n3,0\n1,7\n", fails: "pandas"},
		{name: "counts, skipped", text: "4 3\n1 2 5\n2 3 1\n3 4 1\n", options: graphfile.Options{Header: tabular.HeaderYes}, want: "1-2:5 2-3 3-4"},
		{name: "a pair apart", text: "p8,p9\np1,p2\np2,p3\n", want: "p1-p2 p2-p3 p8-p9", note: "--header yes"},
		{name: "NA among numbers", text: gap, fails: "f:3: \"NA\" may be a missing value"},
		{name: "NA is missing", text: gap + "4,\n", options: graphfile.Options{Missing: "NA"}, want: "1-2 3 4", note: "2 edges with a missing end"},
		{name: "NA is an id", text: gap, options: graphfile.Options{Missing: "none"}, want: "1-2 3-NA"},
		{name: "a missing number, late", text: strings.Repeat("1 2\n", 300) + "3 0\n", options: graphfile.Options{Missing: "0"}, want: "1-2 3"},
		{name: "Namibia", text: "from,to\nZA,NA\nBW,ZA\n", want: "BW-ZA NA-ZA"},
		{name: "hashtags", text: "# tags\n#ai #ml\n#ml #go\n", want: "#ai-#ml #go-#ml"},
		{name: "hashtags in front only", text: "from,to\nann,bo\n#ai,bo\n", fails: "f:3: this line starts with #"},
		{name: "an edge commented out", text: "from,to\nann,bo\nbo,cy\n#ann,cy\n", want: "ann-bo bo-cy"},
		{name: "a remark", text: "#two edges\na b\nb c\n", want: "a-b b-c"},
		{name: "KONECT, isolated", text: "% bip unweighted\n% 1 2 3\n1 2\n", want: "L1-R2 L2 R1 R3", note: "3 isolated nodes"},
		{name: "KONECT, other ids", text: "% sym unweighted\n% 1 4 4\n7 9\n", want: "7-9"},
		{name: "KONECT, a huge claim", text: "% sym unweighted\n% 1 99999999999 1\n1 2\n", fails: "claims"},
	})
}

// rowsOf writes n lines, each with the values that row gives and commas between them.
func rowsOf(n int, row func(i int) []int) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(strings.Trim(fmt.Sprint(row(i)), "[]"), " ", ",") + "\n")
	}
	return text.String()
}

func TestTheEvidenceOfManyRows(t *testing.T) {
	// The first rows of a large sorted graph, whose ends have few nodes in common.
	sorted := func(first func(i int) int) string {
		return rowsOf(60, func(i int) []int { return []int{first(i), i / 10, 20 + 3*i} })
	}
	weighed := sorted(func(i int) int { return 1 + i*3%5 })
	const behind = "use --source p --target q"
	checkGraphs(t, []readCase{
		{name: "weights before sorted ends", text: "n,p,q\n" + weighed, fails: behind},
		{
			name: "sorted by the larger end and the weight", text: rowsOf(15, func(i int) []int { return []int{i % 3, 3 + i/3, 10 + i} }),
			want: "0-3:10 0-4:13 0-5:16 0-6:19 0-7:22 1-3:11 1-4:14 1-5:17 1-6:20 1-7:23 2-3:12 2-4:15 2-5:18 2-6:21 2-7:24",
		},
		{name: "edge numbers from 900", text: "edge,p,q\n" + sorted(func(i int) int { return 900 + i }), fails: behind},
		{name: "shuffled row numbers", text: rowsOf(40, func(i int) []int { return []int{i * 389 % 997, i * 37 % 200 * 2, i*53%200*2 + 1} }), fails: "use --source 2 --target 3"},
		{name: "shuffled row numbers and words", text: "7,a,b\n2,b,c\n5,c,a\n4,c,d\n", options: graphfile.Options{Source: "2", Target: "3"}, fails: "use --weight none"},
		{name: "twins stay together", text: "n,item1,item2\n1,1,5\n2,2,6\n1,3,7\n3,4,8\n4,4,9\n", want: "1-5 2-6 3-7 4-8 4-9"},
		{name: "airports", text: "airline,origin,dest\nBA,LHR,JFK\n", want: "JFK-LHR"},
		{name: "a weight of Cypher", text: "from,r.weight,to\na,2,b\n", fails: "use --weight r.weight"},
		{
			name: "a tree with whole weights", text: rowsOf(10, func(i int) []int { return []int{i + 1, i / 2, 2 + i%2} }),
			want: "0-1:2 0-2:3 1-3:2 1-4:3 2-5:2 2-6:3 3-7:2 3-8:3 4-9:2 4-10:3",
		},
		{name: "pandas above edges in no order", text: "0,1\n" + rowsOf(20, func(i int) []int { return []int{(2 + 3*i) % 7, (9 + 5*i) % 11} }), fails: "--header yes"},
		{name: "pandas above other weights", text: "0,1,2\n" + rowsOf(20, func(i int) []int { return []int{i / 5, 5 + i, 5 + i%2} }), fails: "--header yes"},
		{name: "pandas or an edge", text: "0,1\n0,2\n0,5\n1,5\n", want: "0-1 0-2 0-5 1-5", note: "--header yes"},
		{name: "words unlike the ids", text: "regulator regulated\nTP53 MDM2\nMDM2 ATM\n", fails: "--header yes"},
		{name: "a word for nodes", text: "tf gene\nlexa reca\nreca uvra\n", fails: "--header yes"},
		{name: "words like the ids", text: "Zed Yan\nAnn Bo\nBo Cy\n", want: "Ann-Bo Bo-Cy Yan-Zed"},
	})
}
