package graphfile_test

import (
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/graph"
)

var gmlCases = []readCase{
	{
		name: "creator, no labels, repeats",
		text: "Creator \"x [y]\"\ngraph\n[\n node [ id 1 ] node [ id 2 ] node [ id 3 ]\n edge [ source 1 target 2 ]\n edge [ source 2 target 1 ] ]",
		want: "1-2 3", note: "counts once",
	},
	{
		name: "NetworkX",
		text: `graph [ edge [ source 0 target 1 weight 2.5 ] node [ id 1 label "Zo&#235; &amp; AT&T" t "x" t "y" ] node [ id 0 label "b" t "_networkx_list_start" t "z" ] ]`,
		want: "Zoë & AT&T-b:2.5 t=x|y,z", note: "by their label",
	},
	{name: "igraph", text: "Creator \"igraph version 0.10\"\nVersion 1\ngraph [ node [ id 0 name \"a\" ] ]", want: "a"},
	{name: "ids of its own", text: `graph [ node [ id 7 label "a" ] ]`, want: "7 label=a"},
	{name: "Newman's collection", text: `graph [ directed 0 node [ id 0 label "a" ] ]`, want: "0 label=a"},
	{name: "another creator", text: "Creator \"x\"\ngraph [ node [ id 0 label \"a\" ] ]", want: "0 label=a"},
	{name: "ids asked for", text: `graph [ node [ id 0 label "a" ] ]`, options: graphfile.Options{NodeID: "id"}, want: "0 label=a"},
	{name: "labels asked for", text: `graph [ node [ id 7 label "a" ] ]`, options: graphfile.Options{NodeID: "label"}, want: "a"},
	{name: "labels repeat", text: `graph [ node [ id 0 label "a" ] node [ id 1 label "a" ] ]`, want: "0 1 label=a,a", note: "keep their ids"},
	{name: "value", text: "# note\ngraph [ node [ id 1 graphics [ x 1 l [ ] ] s \"a\nb\" ] edge [ source 1 target 1 value 3 ] ]", want: "1-1:3 s=a\nb", note: "as the weight"},
	{name: "weight before value", text: "graph [ node [ id 1 ] edge [ source 1 target 1 value 3 weight 2 ] ]", want: "1-1:2", note: `ignored the edge attribute "value"`},
	{name: "weight misspelt", text: "graph [ node [ id 1 ] edge [ source 1 target 1 cost 3 ] ]", options: graphfile.Options{Weight: "cots"}, fails: `"cost"`},
	{name: "undeclared", text: "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", fails: `f:2: an edge ends at "2"`},
	{name: "declared twice", text: "graph [ node [ id 1 ]\nnode [ id 1 ] ]", fails: "f:2: node \"1\" is also declared on line 1"},
	{name: "cut short", text: "graph [\nnode [ id 1 ", fails: "f:2: this [ is never closed"},
	{name: "two graphs", text: "graph [ ]\ngraph [ ]", fails: "f:2: a second graph"},
	{name: "too deep", text: "graph [ " + strings.Repeat("a [ ", 200), fails: "limit of 100"},
}

func TestGML(t *testing.T) { checkGraphs(t, gmlCases) }

var graphMLCases = []readCase{
	{
		name: "defaults, a key for all, padding",
		text: `<graphml><key id="c" for="node" attr.name="colour"><default>red</default></key>
			<key id="b" attr.name="on" attr.type="boolean"/><key id="w" for="edge" attr.name="weight"><default>2</default></key>
			<graph><node id="a"><data key="b">  true
			</data></node><node id="b"><data key="c">blue</data><data key="b">0</data></node>
			<edge source="a" target="b"/><edge source="b" target="b"><data key="w"> 3 </data></edge></graph></graphml>`,
		want: "a-b:2 b-b:3 colour=red,blue on=true,false",
	},
	{
		name: "igraph",
		text: `<?xml version="1.0"?><graphml><!-- Created by igraph --><key id="v" for="node" attr.name="name"/>
			<graph edgedefault="directed"><node id="n0"><data key="v">x</data></node></graph></graphml>`,
		want: "x", note: "directed",
	},
	{
		name: "yEd",
		text: `<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph><node id="a"><data key="d"><y:node>1</y:node></data>
			<graph><node id="a::b"/></graph></node></graph></graphml>`,
		want: "a a::b", note: "nested",
	},
	{
		name: "Cytoscape declares the keys of edges for nodes, or for both in turn",
		text: `<graphml><key id="name" for="node"/><key id="name" for="edge"/><key id="weight" for="node"><default>9</default></key><graph>
			<node id="7"><data key="name">x</data></node><node id="8"/><edge source="7" target="7"/>
			<edge source="7" target="8"><data key="name">y</data><data key="weight">1.5</data></edge></graph></graphml>`,
		want: "7-7 7-8:1.5 weight=9,9 name=x,", note: `not declared there, under the key "weight"`,
	},
	{
		name: "Neo4j leaves keys out",
		text: `<graphml><key id="name" for="node" attr.name="name"/><graph><node id="n0"><data key="labels">:P</data></node>
			<edge source="n0" target="n0"><data key="weight">2</data></edge></graph></graphml>`,
		want: "n0-n0:2 labels=:P", note: `"labels"`,
	},
	{name: "key of the graph", text: "<graphml><key id='k' for='graph'/><graph><node id='a'><data key='k'>1</data></node></graph></graphml>", want: "a", note: "ignored"},
	{name: "key twice", text: "<graphml><key id='k'/>\n<key id='k' for='edge'/></graphml>", fails: "f:2: the key \"k\" is declared twice"},
	{name: "declared encoding", text: "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xc4\xe0'/></graph></graphml>", want: "Да"},
	{name: "one long line", text: "<graphml><graph><node id='a'/>" + strings.Repeat("<edge source='a' target='a'/>", 500) + "</graph></graphml>", want: "a-a"},
	{name: "hyperedge", text: "<graphml><graph>\n<hyperedge/></graph></graphml>", fails: "f:2: hyperedges"},
	{name: "unknown key", text: "<graphml><key id='k' attr.name='colour'/><graph><node id='a'>\n<data key='j'/></node></graph></graphml>", fails: `f:2: the key "j"`},
	{name: "cut short", text: "<graphml>\n<graph><node id='a'/>", fails: "f:2: <graph> is never closed"},
	{name: "mismatched", text: "<graphml>\n<graph></node>", fails: "f:2: the XML is malformed"},
	{name: "entities", text: `<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>`, fails: "malformed"},
	{name: "other XML", text: `<?xml version="1.0"?><svg/>`, fails: "only GraphML and GEXF"},
	{name: "too deep", text: "<graphml>" + strings.Repeat("<a>", 200), fails: "limit of 100"},
}

func TestGraphML(t *testing.T) { checkGraphs(t, graphMLCases) }

// gexfList is a file with one node, whose attribute x is a list.
func gexfList(value string) string {
	return `<gexf><graph><attributes class="node"><attribute id="0" title="x" type="liststring"/></attributes>
		<nodes><node id="a"><attvalues><attvalue for="0" value="` + value + `"/></attvalues></node></nodes></graph></gexf>`
}

const gexfOverTime = `<gexf><graph mode="dynamic"><nodes><node id="a"/><node id="b"/></nodes><edges>
	<edge source="a" target="b" weight="9"><attvalues><attvalue for="weight" value="3" timestamp="1"/><attvalue for="weight" value="2" start="2"/></attvalues></edge>
	<edge source="b" target="b" weight="7"/></edges></graph></gexf>`

var gexfCases = []readCase{
	{name: "list of 1.2", text: gexfList("ski; dance,photo|go"), want: "a x=ski|dance|photo|go"},
	{name: "list of 1.3", text: gexfList(`['Lee, Ann', O'Neil , &quot;a;b&quot;, 'it\'s']`), want: "a x=Lee, Ann|O'Neil|a;b|it's"},
	{name: "empty list", text: gexfList("[]"), want: "a x="},
	{
		name: "list of release 1.0.0",
		text: `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
  <graph mode="static" defaultedgetype="undirected">
    <attributes class="node">
      <attribute id="0" title="x" type="liststring"/></attributes>
    <nodes><node id="a"><attvalues><attvalue for="0" value="Lee, Ann|a;b"/></attvalues></node></nodes></graph></gexf>`,
		want: "a x=Lee, Ann|a;b",
	},
	{name: "weight over time", text: gexfOverTime, want: "a-b:3 b-b:7", note: "largest weight of 1 edge"},
	{name: "sum over time", text: gexfOverTime, options: graphfile.Options{Repeats: graph.RepeatsSum}, want: "a-b:5 b-b:7"},
	{name: "least over time", text: gexfOverTime, options: graphfile.Options{Repeats: graph.RepeatsMin}, want: "a-b:2 b-b:7"},
	{name: "once over time", text: gexfOverTime, options: graphfile.Options{Repeats: graph.RepeatsOnce}, fails: "f:2: the weight of this edge changes"},
	{
		name: "attributes",
		text: `<?xml version="1.0"?><gexf><graph defaultedgetype="directed"><attributes class="node">
			<attribute id="0" title="team" type="string"><default>red</default></attribute><attribute id="1" title="tags" type="liststring"/></attributes>
			<nodes><node id="a" label="Ann"><attvalues><attvalue for="1" value="[x, y]"/></attvalues></node>
			<node id="b" label="Bob"><attvalues><attvalue for="0" value="blue"/></attvalues></node></nodes>
			<edges><edge source="a" target="b" weight="2.0"/></edges></graph></gexf>`,
		want: "a-b:2 team=red,blue tags=x|y, label=Ann,Bob", note: "directed",
	},
	{name: "labels repeat the ids", text: `<gexf><graph><nodes><node id="a" label="a"/></nodes></graph></gexf>`, want: "a"},
	{
		name: "weight as an attribute",
		text: `<gexf><graph mode="dynamic"><attributes class="edge"><attribute id="0" title="Weight"/></attributes><nodes><node id="a"/></nodes>
			<edges><edge source="a" target="a"><attvalues><attvalue for="0" value="4"/></attvalues></edge></edges></graph></gexf>`,
		want: "a-a:4", note: "over time",
	},
	{name: "undeclared", text: "<gexf><graph><nodes><node id='a'><attvalues>\n<attvalue for='9'/></attvalues></node></nodes></graph></gexf>", fails: "f:2: the node attribute"},
}

func TestGEXF(t *testing.T) { checkGraphs(t, gexfCases) }

var pajekCases = []readCase{
	{name: "no vertex lines", text: "*Vertices 5\n*Edges\n1 2\n", want: "1-2 3 4 5"},
	{name: "two sections", text: "% note\n*vertices 5\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2\n2 1\n3 4\n", want: "1-2 3-4 5", note: "directed"},
	{name: "labels and drawing", text: "*Network n\n*Vertices 2\n1 \"A b\" 0.1 0.2 box ic Red\n2 c\n*Edges\n1 2 2.5 c Blue\n2 2 c Red\n", want: "A b-c:2.5 c-c"},
	{name: "NetworkX", text: "*vertices 2\n1 7 0.0 0.0 ellipse team \"a b\"\n2 3 0.0 0.0 ellipse\n*edges\n1 2 1.0\n", want: "3-7 team=,a b"},
	{name: "labels repeat", text: "*Vertices 2\n1 a\n2 a\n", want: "1 2 label=a,a", note: "keep their ids"},
	{name: "lists", text: "*Vertices 3\n*Edgeslist\n1 2 3\n2\n", want: "1-2 1-3"},
	{name: "matrix", text: "*Vertices 2\n*Matrix\n0 2\n2 0\n", want: "1-2:2"},
	{name: "two modes", text: "*Vertices 3 1\n*Matrix\n0 2\n", want: "1-3:2 2"},
	{name: "project", text: "*Vertices 2\n*Edges\n1 2\n*Partition team\n*Vertices 2\n4\n5\n", want: "1-2 team=4,5"},
	{name: "vertex 0", text: "*Vertices 2\n*Edges\n0 1\n", fails: `f:3: there is no vertex "0"`},
	{name: "vertex too large", text: "*Vertices 2\n*Edges\n1 3\n", fails: "f:3:"},
	{name: "matrix cut short", text: "*Vertices 2\n*Matrix\n0 2\n", fails: "cut short"},
	{name: "huge claim", text: "*Vertices 1000000000000\n", fails: "f:1: the header claims"},
	{name: "large claim", text: "*Vertices 90000000\n*Edges\n1 2\n", fails: "f:1: the header claims"},
}

func TestPajek(t *testing.T) { checkGraphs(t, pajekCases) }

var dlCases = []readCase{
	{name: "matrix", text: "DL N = 3\nData:\n0 1\n0 1 0 0\n0 0 0\n", want: "1-2 3"},
	{name: "one line", text: "dl n=2, format=fullmatrix labels: a,b data: 0 2 2 0", want: "a-b:2"},
	{name: "embedded", text: "dl n=2\nlabels embedded\ndata:\na b\nB 3 0\nA 0 3\n", want: "a-b:3"},
	{name: "UCINET", text: "DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n\"a b\"\nN\nCOLUMN LABELS:\n\"a b\"\nN\nDATA:\n0 1\n1 0\n", want: "N-a b"},
	{name: "lower half", text: "dl n=3 format=lowerhalf diagonal=absent\ndata:\n2\n0 3\n", want: "1-2:2 2-3:3"},
	{name: "upper half", text: "dl n=3 format=upperhalf\ndata:\n0 2 0\n0 3\n4\n", want: "1-2:2 2-3:3 3-3:4"},
	{name: "edge list", text: "dl n=3 format=edgelist1\nlabels embedded:\ndata:\na A 2\n", want: "A-a:2 3", note: "isolated"},
	{name: "letter case", text: "dl n=2 format=edgelist1\nlabels embedded:\ndata:\na b\nB B\n", want: "B-B B-a", note: "letter case"},
	{name: "no-break space", text: "dl n=2 format=edgelist1 labels embedded data:\na \u00a0b\n", want: "a-b"},
	{name: "node list", text: "dl n=3 format=nodelist1\nlabels:\na b c\ndata:\n1 2 3\n", want: "a-b a-c"},
	{name: "too many names", text: "dl n=1 format=edgelist1 labels embedded data:\na b\n", fails: "names 2 nodes"},
	{name: "cut short", text: "dl n=2\ndata:\n0 1 1\n", fails: "ends in row 2"},
	{name: "too long", text: "dl n=1\ndata:\n0\n1\n", fails: "f:4:"},
	{name: "two modes", text: "dl nr=2 nc=3\ndata:\n", fails: "two-mode"},
	{name: "several matrices", text: "dl n=2 nm=2\ndata:\n", fails: "matrices"},
	{name: "huge claim", text: "dl n=2000000000 format=edgelist1\ndata:\n", fails: "f:1: the header claims"},
}

func TestDL(t *testing.T) { checkGraphs(t, dlCases) }

const banner = "%%MatrixMarket matrix "

var marketCases = []readCase{
	{name: "pattern", text: banner + "coordinate pattern symmetric\n% note\n3 3 1\n2 1\n", want: "1-2 3"},
	{name: "general", text: banner + "coordinate real general\n2 2 3\n1 2 2.5\n2 1 2.5\n1 1 0\n", want: "1-2:2.5"},
	{name: "ones", text: banner + "coordinate integer general\n3 3 3\n1 2 1\n2 1 1\n2 3 1\n", want: "1-2 2-3", note: "directed"},
	{name: "array", text: banner + "array real symmetric\n2 2\n0\n3\n4\n", want: "1-2:3 2-2:4"},
	{name: "rectangle", text: banner + "array real general\n1 2\n0\n3\n", want: "L1-R2:3 R1", note: "bipartite"},
	{name: "named", text: banner + "coordinate pattern symmetric\n%node \"b\"\n%node \"a\"\n2 2 1\n1 1\n", want: "b-b a"},
	{name: "complex", text: banner + "coordinate complex general\n", fails: "f:1:"},
	{name: "cut short", text: banner + "coordinate pattern general\n2 2 2\n1 2\n", fails: "1 of its 2 entries"},
	{name: "too long", text: banner + "coordinate pattern general\n2 2 0\n1 2\n", fails: "f:3:"},
	{name: "from 0", text: banner + "coordinate pattern general\n2 2 1\n0 1\n", fails: "f:3:"},
	{name: "huge claim", text: banner + "coordinate pattern general\n1000000000000 1000000000000 1\n1 2\n", fails: "f:2: the header claims"},
}

func TestMatrixMarket(t *testing.T) { checkGraphs(t, marketCases) }
