package datasets_test

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// chain is the path 0-1-...-7.
var chain = "from,to\n" + lines(7, func(i int) string { return fmt.Sprintf("%d,%d", i, i+1) })

const halves = "[[0 1 2 3] [4 5 6 7]]"

// perNode writes a line for each node of the chain, in which N is the node, M the
// next number, H its half, O the other half and P its parity.
func perNode(layout string) string {
	return lines(8, func(v int) string {
		return strings.NewReplacer("N", strconv.Itoa(v), "M", strconv.Itoa(v+1), "H", strconv.Itoa(v/4), "O", strconv.Itoa(1-v/4), "P", strconv.Itoa(v%2)).Replace(layout)
	})
}

// outcomeCase gives the file "f" to a source, and expects a result or a part of the refusal.
type outcomeCase struct {
	text string
	src  datasets.Source
	want string
}

func checkOutcomes(t *testing.T, cases []outcomeCase, show func(*datasets.Dataset) string) {
	t.Helper()
	for _, c := range cases {
		c.src.Path = cmp.Or(c.src.Path, "g")
		d, err := loadFrom(t.Context(), c.src, map[string]string{"g": chain, "f": c.text, "gap": strings.Replace(chain, "2,3\n3,4", "2,4", 1)})
		if refusal, refused := strings.CutPrefix(c.want, "!"); refused && (err == nil || !strings.Contains(err.Error(), refusal)) || !refused && err != nil {
			t.Errorf("%q: got the error %v, want %s", c.text, err, c.want)
		} else if !refused && show(d) != c.want {
			t.Errorf("%q: got %s, want %s", c.text, show(d), c.want)
		}
	}
}

func TestCommunitiesAreCheckedAlikeInEveryForm(t *testing.T) {
	type source = datasets.Source
	found, truth, byPosition := source{Partition: "f"}, source{TruthFile: "f"}, source{Partition: "f", ByPosition: "true"}
	pred, column := source{Partition: "f", PartitionColumn: "pred"}, source{Attributes: "f", Truth: "c"}
	records := "[" + strings.ReplaceAll(strings.TrimSpace(perNode(`{"id": N, "label": P, "pred": H}`)), "\n", ",") + "]"
	checkOutcomes(t, []outcomeCase{
		{"node,class,kmeans\n" + perNode("N,P,H"), found, "!use --partition-column kmeans"},
		{"node,community,y_pred\n" + perNode("N,P,H"), found, "!use --partition-column y_pred"},
		{"node,label,name\n" + perNode("N,H,cH"), found, halves},
		{"node,label,age\n" + perNode("N,H,P"), found, halves},
		{"node,label,cluster\n" + perNode("N,P,H"), found, halves},
		{"node,label,cluster\n" + perNode("N,H,P"), truth, "!name that column community"},
		{"node,label,pred\n" + perNode("N,H,P"), truth, halves},
		{"node,y_true,community\n" + perNode("N,H,P"), truth, "!name that column community"},
		{"node,class,community\n" + perNode("N,P,H"), truth, halves},
		{"node,label,pred\n" + perNode("N,P,H"), pred, halves},
		{"node,label\n" + perNode("N,P"), pred, `!unknown column "pred"`},
		{records, found, "!use --partition-column pred"},
		{records, pred, halves},
		{"{1, 2}\n{3, 4}\n", pred, "!remove --partition-column"},
		{"Community 1: 0, 1, 2, 3\nCommunity 2: 4, 5, 6, 7\n", found, halves},

		{perNode("H"), found, "!--by-position"},
		{perNode("H O"), truth, "!--by-position"},
		{"0 0 0 0 1 1 1 1\n", truth, "!--by-position"},
		{"node,c\n0,a\n" + lines(30, func(i int) string { return fmt.Sprint(100+i, ",a") }), truth, "!name only 1 of the graph's 8 nodes"},
		{perNode("H"), byPosition, halves},
		{perNode("H") + "5\n", source{Partition: "f", ByPosition: "1"}, "!count from 1"},
		{"0,0,0,0,1,1,1,1", byPosition, halves},
		{"1 1 1 1 2\n2 2 2\n", byPosition, halves},
		{"[0, 0, 0, 0, 1, 1, 1, 1]", byPosition, halves},
		{"label\n" + perNode("cH"), byPosition, halves},
		{"team\n" + perNode("cH"), byPosition, halves},
		{"0\n" + perNode("H"), byPosition, "!may be a header"},
		{perNode("H") + "1\n", source{Partition: "f", ByPosition: "0"}, "[[0 1 2 3] [4 5 6 7 8]]"},
		{"0\n" + perNode("M"), source{Partition: "f", ByPosition: "0"}, "!may be a header"},
		{`"","x"` + "\n" + perNode(`"M",H`), byPosition, halves},
		{perNode("H O"), byPosition, halves},
		{"label,pred\n" + perNode("P,H"), byPosition, "!use --partition-column pred"},
		{"a,b\n" + perNode("P,H"), source{Partition: "f", ByPosition: "true", PartitionColumn: "2"}, halves},
		{"[1] 1 1 1 1 2 2 2 2\n", byPosition, "!R has printed"},
		{"0\n0\n\n0\n1\n1\n1\n1\n1\n", byPosition, "!f:3: this line is empty"},
		{"node,community\n" + perNode("N,H"), byPosition, halves},
		{"0 1 2 3\n4 5 6 7\n", byPosition, halves},
		{"0\n" + perNode("cH"), byPosition, halves},
		{perNode("N.000e+00 H.000e+00"), byPosition, halves},
		{"7.0 1\n0.0 0\n6.0 1\n1.0 0\n5.0 1\n2.0 0\n4.0 1\n3.0 0\n", byPosition, `!"7.0" is not a node`},
		{"rank,c\n7,a\n0,a\n6,a\n1,a\n5,b\n2,b\n4,b\n3,b\n", source{Attributes: "f", Truth: "c", ByPosition: "true"}, halves},
		{"0,1,2,3,4,5,6,7\n0,0,0,0,1,1,1,1\n", found, "!f:2: the 8 values of this line name only 2 nodes"},
		{"%%MatrixMarket matrix array integer general\n8 1\n" + perNode("H"), byPosition, "!Matrix Market"},

		{"node,c\n" + perNode(`N,"[H, O]"`), truth, halves},
		{"node,c\n" + perNode(`N,"[H, O]"`), column, halves},
		{"node,a,b\n" + perNode("N,H,O"), truth, halves},
		{"node,c\n0,-1.0\n1,2.0\n2,2.0\n", source{TruthFile: "f", Missing: "-1"}, "[[1 2]]"},
		{"node,c\n0,-1.0\n1,2.0\n2,2.0\n", source{Attributes: "f", Truth: "c", Missing: "-1"}, "[[1 2]]"},
		{"node,c\n0,-2147483648\n1,2\n2,2\n", truth, "[[1 2]]"},
		{"node,c\n0,-2147483648\n1,2\n2,2\n", source{TruthFile: "f", Missing: "none"}, "[[0] [1 2]]"},

		{"node,c\n" + perNode("M,H"), source{Path: "gap", TruthFile: "f"}, "!one off"},
		{"node,c\n" + perNode("M,H"), source{Path: "gap", Attributes: "f"}, "!one off"},
		{"node,c\n1,a\n2,a\n5,b\n8,b\n", column, "!one off"},
		{"node,c\n0,\n1,a\n2,a\n5,b\n8,b\n", truth, "[[1 2] [5]]"},
		{"node,c\n01,a\n2,b\n", column, `!"01" is not a node`},
	}, func(d *datasets.Dataset) string { return fmt.Sprint(cmp.Or(d.Partition, d.Truth).Communities()) })
}

func TestAttributesAndFeaturesInEveryForm(t *testing.T) {
	type source = datasets.Source
	table, features := source{Attributes: "f"}, source{Features: "f"}
	checkOutcomes(t, []outcomeCase{
		{perNode("H"), table, "!--by-position"},
		{perNode("H,P"), table, "!--by-position"},
		{perNode("H,cP") + "1,c1\n", source{Attributes: "f", ByPosition: "0"}, "9 column1=1 column2=c1"},
		{"name,age\n" + perNode("xN,2N"), source{Attributes: "f", ByPosition: "true"}, "8 age=25"},
		{",team\n" + perNode("N,cH"), source{Attributes: "f", ByPosition: "true"}, "8 team=c1"},
		{perNode("N.5 H 2"), features, "!--by-position"},
		{perNode("N.5 H 2"), source{Features: "f", ByPosition: "true"}, "8 features={1:5.5,2:1,3:2}/3"},
		{perNode("N.5"), source{Features: "f", ByPosition: "true"}, "8 features={1:5.5}/1"},
		{"a,b\n" + perNode("False,True"), source{Features: "f", ByPosition: "true"}, "8 features={2:1}/2"},
		{perNode("N.0 N.5 2.0"), source{Features: "f", ByPosition: "true"}, "8 features={1:5.5,2:2}/2"},
		{"%%MatrixMarket matrix coordinate real general\n9 2 1\n6 2 3\n", source{Features: "f", ByPosition: "true"}, "9 features={2:3}/2"},
		{"node,feature,value\n5,3,2\n5,0,1\n5,3,2\n1,1,1\n", features, "8 features={1:1,4:2}/4"},
		{",node,feature,value\n0,5,3,2\n1,5,0,1\n", features, "8 features={1:1,4:2}/4"},
		{",,0\n5,3,2\n5,0,1\n", features, "8 features={1:1,4:2}/4"},
		{"node,word\n5,b\n5,c\n1,a\n", features, "8 features={2:1,3:1}/3"},
		{perNode("N 0 1") + perNode("N M 2"), features, "8 features={1:1,7:2}/9"},
		{perNode("N H 1"), features, "!add the header node,feature,value"},
		{"node,feature,value\n5,3,2\n5,3,1\n", features, "!f:3: node \"5\" has another value"},
		{"x,label\n" + perNode("N.5,H"), source{Features: "f", ByPosition: "true"}, "!no column of classes"},
		{"id,x,z\n" + perNode("N,N.5,H"), features, "!give a table with ids to --attributes"},
		{chain, features, "!give a table with ids to --attributes"},
		{"node,community\n1,1\n1,2\n", features, "!give a table with ids to --attributes"},
		{"8 2\n" + perNode("N 0.N 1.5"), features, "8 features={1:0.5,2:1.5}/2"},
		{"9 2\n" + perNode("N 0.N 1.5"), table, "!counts 9 vectors"},
		{"id,e\n" + perNode(`N,"[0.N 1.5]"`), table, "8 e={1:0.5,2:1.5}/2"},
		{"id,SUID,selected\n" + perNode("N,1N,H"), table, "8 SUID=15 selected=1"},
		{"id,SUID,selected,shared name\n" + perNode("N,1N,H,xN"), table, "8"},
	}, func(d *datasets.Dataset) string {
		text := strconv.Itoa(d.Graph.NumNodes())
		for _, a := range d.Graph.Attributes() {
			text += " " + a.Name() + "=" + a.Value(5)
		}
		return text
	})
}

// allPairs lists each cell of the matrix of a path of five nodes.
func allPairs(linked, apart string) string {
	return lines(25, func(i int) string {
		cell := apart
		if d := i/5 - i%5; d*d == 1 {
			cell = linked
		}
		return fmt.Sprintf("n%d,n%d,%s", i/5, i%5, cell)
	})
}

func TestGuardedIDsJoinAsAttributes(t *testing.T) {
	files := map[string]string{"g": "from,to\n=1+1,@a\n@a,b\n", "f": "node,community\n'=1+1,0\n'@a,0\nb,1\n"}
	d, err := loadFrom(t.Context(), datasets.Source{Path: "g", Attributes: "f", Truth: "community"}, files)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(d.Graph.NumNodes(), d.Truth.Communities()); got != "3 [[0 1] [2]]" {
		t.Errorf("got the nodes and the truth %s", got)
	}
}

func TestGraphsAreChecked(t *testing.T) {
	file := datasets.Source{Path: "f"}
	checkOutcomes(t, []outcomeCase{
		{"FALSE TRUE FALSE\nTRUE FALSE TRUE\nFALSE TRUE FALSE\n", file, "3 nodes, 2 edges, weight 2"},
		{"a,b,c\nFalse,True,False\nTrue,False,True\nFalse,True,False\n", file, "3 nodes, 2 edges, weight 2"},
		{",0,1,2,3\n0,no,yes,no,no\n1,yes,no,yes,no\n2,no,yes,no,yes\n3,no,no,yes,no\n", file, "!--graph-format matrix"},
		{"a,b,w\n1,2,0.3\n2,1,0.30000000000000004\n2,3,0.5\n3,2,0.5\n", file, "3 nodes, 2 edges, weight 0.8"},
		{"a,b,w\n1,2,1000000\n2,1,1000001\n", file, "2 nodes, 1 edges, weight 2.000001e+06"},
		{"0 1 7\n1 2 4 6\n2 3\n3\n", file, "!--graph-format adjlist"},
		{"from,to\nann,bo\n%cy,bo\n", file, "!starts with %"},
		{"from,to,value\n" + allPairs("True", "False"), file, "5 nodes, 4 edges, weight 4"},
		{"from,to,linked\n" + allPairs("1", "0"), file, "!use --weight linked"},
		{"from,to,linked\n" + allPairs("TRUE", "FALSE"), datasets.Source{Path: "f", Weight: "linked"}, "5 nodes, 4 edges, weight 4"},
		{"from,to,year\n" + allPairs("2001", "2002"), file, "5 nodes, 15 edges, weight 15"},
		{"i,j,x\n1,2,0.5\n2,3,2\n", file, "3 nodes, 2 edges, weight 2.5"},
		{"0,1,2,3,4,5\n0,0,1,1,2,3\n1,2,2,3,3,4\n", file, "!transpose it"},
	}, outline)
}

func TestPublicFilesWithoutIDs(t *testing.T) {
	sample := func(name string) string { return publicFile(t, "COMMBENCH_SAMPLES", name) }
	for want, src := range map[[3]int]datasets.Source{
		{4057, 3528, 4}:  {Path: sample("sdcn/dblp_graph.txt"), TruthFile: sample("sdcn/dblp_label.txt"), ByPosition: "0"},
		{183, 279, 5}:    {Path: sample("texas.npz")},
		{7126, 35324, 2}: {Path: sample("karateclub/edges.csv"), Features: sample("karateclub/features.csv"), TruthFile: sample("karateclub/target.csv")},
	} {
		d, err := datasets.Load(t.Context(), src)
		if err != nil {
			t.Fatal(err)
		}
		if got := [3]int{d.Graph.NumNodes(), d.Graph.NumEdges(), d.Truth.NumCommunities()}; got != want {
			t.Errorf("%s: got %v, want %v", src.Path, got, want)
		}
	}
}
