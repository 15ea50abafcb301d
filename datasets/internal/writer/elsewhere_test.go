package writer_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/graph"
)

// awkwardTexts each serve as an id, as the name of an attribute and as a value.
var awkwardTexts = append([]string{
	"TexasA&M", "&#38;", "a&b;", "50%", "it's", `"`, `"q"`, `a\b`, `a\`, `a\\b`, `a\"b`, "1st", "a=b", "n=3", "a:b", "DATA:x", "labels:", "embedded",
	"a\u00a0b", "a\u0085b", "a\u2028b", "😀", "a\x01b", "a\x1cb", "a\x7fb", "a  b", "label", "name", "weight", "self", "_x", "(0, 1)",
}, awkwardIDs...)

// graphWith makes a path with a loop, one node of which has the given id. The
// first attribute has the given name and value, and a missing value.
func graphWith(t *testing.T, id, name, value string, weighted, isolated bool) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for i, ends := range [][2]string{{"p", id}, {id, "zz"}, {"zz", "zz"}, {"p", "q"}, {"q", "zz"}} {
		if !weighted {
			b.AddEdge(ends[0], ends[1])
		} else if err := b.AddWeightedEdge(ends[0], ends[1], []float64{0.1, 1e-9, 3, 1e21, 1.0 / 3}[i]); err != nil {
			t.Fatal(err)
		}
	}
	if isolated {
		b.AddNode("alone")
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var attributes []*graph.Attribute
	add := func(name string, typ graph.AttributeType, given ...string) {
		values := make([]string, g.NumNodes())
		copy(values, given)
		a, err := graph.NewAttribute(name, typ, values)
		if err != nil {
			t.Fatal(err)
		}
		attributes = append(attributes, a)
	}
	add(name, graph.Categorical, value, "", "plain")
	add("age", graph.Numeric, "", "-0.5", "30")
	add("tags", graph.MultiValued, "x|y", "y")
	add("authors", graph.MultiValued, "Bo|Lee, Ann")
	add("words", graph.Vector, "{1:1,3:0.5}/4")
	if g, err = g.WithAttributes(attributes...); err != nil {
		t.Fatal(err)
	}
	return g
}

// seenGraph is a graph as some program has it.
type seenGraph struct {
	Error  string
	Nodes  []string
	Values [][3]string // a node, an attribute and a value
	Edges  []seenEdge
}

type seenEdge struct {
	From, To string
	Weight   float64
}

// String is the same for the same graph in any order.
func (s seenGraph) String() string {
	lines := []string{s.Error}
	for _, id := range s.Nodes {
		lines = append(lines, strconv.Quote(id))
	}
	for _, value := range s.Values {
		lines = append(lines, fmt.Sprintf("%q", value))
	}
	for _, e := range s.Edges {
		lines = append(lines, fmt.Sprintf("%q-%q:%v", min(e.From, e.To), max(e.From, e.To), e.Weight))
	}
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

const quotedPattern = `("(?:[^"\\]|\\.)*")`

var (
	renamedNote = regexp.MustCompile(`an attribute named ` + quotedPattern + `; it becomes ` + quotedPattern)
	shownNote   = regexp.MustCompile(`(\w+) shows the (id|attribute name|value) ` + quotedPattern + ` as ` + quotedPattern)
)

// promised returns g with the changes that the notes announce for a program, and no others.
func promised(g *graph.Graph, program, notes string) (s seenGraph) {
	says := func(words string) bool { return strings.Contains(notes, words) }
	shown := func(role, text string) string {
		for _, m := range renamedNote.FindAllStringSubmatch(notes, -1) {
			if role == "attribute name" && m[1] == strconv.Quote(text) {
				text, _ = strconv.Unquote(m[2])
			}
		}
		for _, m := range shownNote.FindAllStringSubmatch(notes, -1) {
			if m[1] == program && m[2] == role && m[3] == strconv.Quote(text) {
				text, _ = strconv.Unquote(m[4])
			}
		}
		if says("become U+FFFD") {
			return strings.NewReplacer("\x01", "\ufffd", "\x1c", "\ufffd").Replace(text)
		}
		return text
	}
	id := func(v int32) string {
		if says("other programs number the nodes") {
			return fmt.Sprint(v + 1)
		}
		return shown("id", g.ID(v))
	}
	for v := range int32(g.NumNodes()) {
		if g.Strength(v) > 0 || !says("cannot hold the 1 isolated node") {
			s.Nodes = append(s.Nodes, id(v))
		}
		for _, a := range g.Attributes() {
			if a.Value(v) != "" && !says("cannot hold the node attributes") {
				s.Values = append(s.Values, [3]string{id(v), shown("attribute name", a.Name()), shown("value", a.Value(v))})
			}
		}
	}
	for e := range graphfile.Edges(g) {
		if says("cannot hold the edge weights") {
			e.Weight = 1
		}
		s.Edges = append(s.Edges, seenEdge{id(e.From), id(e.To), e.Weight})
	}
	return s
}

// pythonWithGraphLibraries returns a Python that has igraph, NetworkX and SciPy.
func pythonWithGraphLibraries(t *testing.T) string {
	t.Helper()
	const check = "import importlib.util as u; assert all(map(u.find_spec, ['igraph', 'networkx', 'scipy']))"
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", check).Run() == nil {
			return python
		}
	}
	const reason = "there is no python3 with igraph, NetworkX and SciPy"
	if os.Getenv("CI") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
	return ""
}

// Each written file must reach igraph and NetworkX with exactly the changes that
// its notes announce. A note that a program misreads the file must be true too.
func TestWrittenFilesOpenElsewhere(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it starts Python many times")
	}
	python, dir := pythonWithGraphLibraries(t), t.TempDir()
	var graphs []*graph.Graph
	for i, text := range awkwardTexts {
		graphs = append(graphs, graphWith(t, text, "team", "red", true, false), graphWith(t, text, "team", "red", false, true),
			graphWith(t, "m", text, "red", i%2 == 0, true), graphWith(t, "m", "team", text, i%2 == 1, false))
	}
	path := func(i int, format string) string { return filepath.Join(dir, fmt.Sprint(i, ".", format)) }
	kinds := append(datasets.Formats(), "nodes")
	for i, g := range graphs {
		for _, format := range kinds {
			text := attributeTable(t, g)
			if format != "nodes" {
				text = written(t, format, g)
			}
			if err := os.WriteFile(path(i, format), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	script, err := os.ReadFile("testdata/read_elsewhere.py")
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(python, "-c", string(script))
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for i, g := range graphs {
		for _, format := range kinds {
			checkArrival(t, g, format, path(i, format)+".json")
		}
	}
}

// checkArrival compares what the programs found, which is in a JSON file, with the notes.
func checkArrival(t *testing.T, g *graph.Graph, format, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var found map[string]seenGraph
	if err := json.Unmarshal(data, &found); err != nil || len(found) == 0 {
		t.Fatalf("%s: no results, and error %v", path, err)
	}
	notes := strings.Join(datasets.WriteNotes(format, g, false), "\n")
	for program, got := range found {
		want := promised(g, program, notes)
		if format == "nodes" {
			want.Edges = nil
		}
		misread := strings.Contains(notes, program+" misreads") || strings.Contains(notes, "starts with a header")
		if changed := got.String() != want.String(); changed != misread {
			t.Errorf("%s in %s:\ngot  %v\nwant %v\nnotes: %s", format, program, got, want, notes)
		}
	}
}

// The names that are common in real data need no note where the format can hold them.
func TestCommonNamesNeedNoNote(t *testing.T) {
	for id, names := range map[string][]string{
		"TexasA&M":   {"edgelist", "csv", "gml", "gexf", "pajek", "dl"},
		"C#":         {"csv", "gml", "graphml", "gexf", "pajek", "dl"},
		"Texas Tech": {"csv", "gml", "graphml", "gexf", "pajek"},
		"Zoë":        {"edgelist", "csv", "graphml", "gexf", "pajek", "dl"},
	} {
		g, _ := graphWith(t, id, "team", "red", true, false).WithAttributes()
		for _, format := range names {
			if notes := datasets.WriteNotes(format, g, false); len(notes) > 0 {
				t.Errorf("%s in %s: %q", id, format, notes)
			}
		}
	}
}

func TestAwkwardTextsComeBack(t *testing.T) {
	for _, text := range awkwardTexts {
		g, _ := graphWith(t, text, "team", "red", false, false).WithAttributes()
		for _, format := range datasets.Formats() {
			if len(datasets.Losses(format, g)) > 0 {
				continue
			}
			d, err := loadFrom(t.Context(), datasets.Source{Path: "g", Format: format}, map[string]string{"g": written(t, format, g)})
			if err != nil || !sameEdges(d.Graph, g) {
				t.Errorf("%q in %s changed, or gave the error %v", text, format, err)
			}
		}
	}
}

func TestATableOfNodesKeepsNoWeights(t *testing.T) {
	notes := datasets.WriteNotes("adjlist", graphWith(t, "m", "team", "red", true, true), true)
	if want := []string{"adjlist cannot hold the edge weights"}; !slices.Equal(notes, want) {
		t.Errorf("got %q, want %q", notes, want)
	}
}
