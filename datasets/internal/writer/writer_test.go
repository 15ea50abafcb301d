package writer_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// awkwardIDs could each be taken for syntax by some format.
var awkwardIDs = []string{
	"0", "1", "2", "007", "1.0", "-3", "n0", "source", "target", "id", "node", "NA", "N", "data:", "labels", "*Edges", "graph", "[",
	"C#", "#tag", "%", "a b", "a,b", "a;b", "a|b", "a\tb", "a\nb", `say "hi"`, "&amp;", "<b>", "{}", "Zoë", "東京", "1,5", "sep=",
}

// awkwardGraph draws a graph with loops, in which no node is isolated, and attributes of every type.
func awkwardGraph(t *testing.T, rng *rand.Rand) *graph.Graph {
	t.Helper()
	pool := awkwardIDs[:3+rng.IntN(len(awkwardIDs)-2)]
	var b graph.Builder
	weighted := rng.IntN(2) == 0
	for range 1 + rng.IntN(1+rng.IntN(40)) {
		from, to := pool[rng.IntN(len(pool))], pool[rng.IntN(len(pool))]
		if !weighted {
			b.AddEdge(from, to)
		} else if err := b.AddWeightedEdge(from, to, []float64{1, 2, 1e-9, 1e21, math.Exp(rng.NormFloat64())}[rng.IntN(5)]); err != nil {
			t.Fatal(err)
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var attributes []*graph.Attribute
	for _, c := range []struct {
		typ    graph.AttributeType
		values []string
	}{
		{graph.Categorical, []string{"", `a "b", c`, "<&>", "é"}},
		{graph.Numeric, []string{"", "-0.5", "3", "0.025"}},
		{graph.MultiValued, []string{"", "x|y", "y"}},
		{graph.Text, []string{"", "two\nlines of text here"}},
	} {
		values := make([]string, g.NumNodes())
		for v := range values {
			values[v] = c.values[rng.IntN(len(c.values))]
		}
		a, err := graph.NewAttribute(string(c.typ)[:4], c.typ, values)
		if err != nil {
			t.Fatal(err)
		}
		attributes = append(attributes, a)
	}
	if g, err = g.WithAttributes(attributes...); err != nil {
		t.Fatal(err)
	}
	return g
}

// sameEdges compares ids, edges and weights to the last bit. A run depends on nothing else.
func sameEdges(a, b *graph.Graph) bool {
	a, _ = a.WithAttributes()
	b, _ = b.WithAttributes()
	return reflect.DeepEqual(a, b)
}

func written(t *testing.T, format string, g *graph.Graph) string {
	t.Helper()
	var text strings.Builder
	if err := datasets.Write(&text, format, g); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func attributeTable(t *testing.T, g *graph.Graph) string {
	t.Helper()
	var text strings.Builder
	if err := datasets.WriteAttributes(&text, g); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestEveryFormatKeepsTheGraph(t *testing.T) {
	for seed := range uint64(150) {
		g := awkwardGraph(t, rand.New(rand.NewPCG(seed, 0)))
		types, use := map[string]graph.AttributeType{}, []string{}
		for _, a := range g.Attributes() {
			if len(a.Levels()) > 0 { // GML has no place for a column without values
				types[a.Name()], use = a.Type(), append(use, a.Name())
			}
		}
		g, _ = g.WithAttributes(slices.DeleteFunc(slices.Clone(g.Attributes()), func(a *graph.Attribute) bool { return len(a.Levels()) == 0 })...)
		for _, format := range datasets.Formats() {
			want, src := g, datasets.Source{Path: "g", Types: types, Use: use}
			switch format {
			case "graphml":
				src.Types = nil
			case "gml", "gexf":
			case "adjlist":
				want, src.Path, src.Attributes = g.Unweighted(), "g.adjlist", "n"
			default:
				src.Attributes = "n"
			}
			files := map[string]string{src.Path: written(t, format, g), "n": attributeTable(t, g)}
			d, err := loadFrom(t.Context(), src, files)
			if err != nil {
				t.Fatalf("seed %d, %s: %v in\n%s", seed, format, err, files)
			}
			if d.Format != format || !sameEdges(d.Graph, want) || attributeTable(t, d.Graph) != files["n"] {
				t.Fatalf("seed %d: %s was read as %s, and changed:\n%s\n%s", seed, format, d.Format, files, attributeTable(t, d.Graph))
			}
			for i, a := range d.Graph.Attributes() {
				if a.Type() != g.Attributes()[i].Type() {
					t.Fatalf("seed %d, %s: %s became %s", seed, format, a.Name(), a.Type())
				}
			}
		}
	}
}

func TestLineOrderChangesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var edges, gml []string
	for range 1000 {
		u, v, w := rng.IntN(15), rng.IntN(15), rng.Float64()
		edges = append(edges, fmt.Sprintf("n%d n%d %v\n", u, v, w))
		gml = append(gml, fmt.Sprintf("edge [ source %d target %d weight %v ]\n", u, v, w))
	}
	for v := range 15 {
		gml = append(gml, fmt.Sprintf("node [ id %d label \"n%d\" ]\n", v, v))
	}
	var first *graph.Graph
	for range 3 {
		for _, text := range []string{strings.Join(edges, ""), "graph [\n" + strings.Join(gml, "") + "]"} {
			d, err := loadFrom(t.Context(), datasets.Source{Path: "g"}, map[string]string{"g": text})
			if err != nil {
				t.Fatal(err)
			}
			if first == nil {
				first = d.Graph
			} else if !sameEdges(d.Graph, first) {
				t.Errorf("the %s gave another graph", d.Format)
			}
		}
		for _, lines := range [][]string{edges, gml} {
			rng.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		}
	}
}

// Whatever a format does not list as lost must come back.
func TestLosses(t *testing.T) {
	files := map[string]string{"e": "a b 2\n", "n": "id,my age\na,3\nb,4\nz,5\n"}
	d, err := loadFrom(t.Context(), datasets.Source{Path: "e", Attributes: "n", Types: map[string]graph.AttributeType{"my age": graph.Numeric}}, files)
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range datasets.Formats() {
		again, err := loadFrom(t.Context(), datasets.Source{Path: "g", Format: format}, map[string]string{"g": written(t, format, d.Graph)})
		if err != nil {
			t.Fatal(err)
		}
		losses := strings.Join(datasets.Losses(format, d.Graph), "\n")
		for word, lost := range map[string]bool{
			"isolated":  again.Graph.NumNodes() < 3,
			"weights":   !again.Graph.Weighted(),
			"attribute": len(again.Columns) == 0 || again.Columns[0].Name() != "my age",
			"type":      len(again.Columns) > 0 && again.Columns[0].Type() != graph.Numeric,
		} {
			if strings.Contains(losses, word) != lost {
				t.Errorf("%s: %s lost is %v, but the losses are %q", format, word, lost, losses)
			}
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsErrors(t *testing.T) {
	g := awkwardGraph(t, rand.New(rand.NewPCG(1, 0)))
	for _, format := range datasets.Formats() {
		if err := datasets.Write(fullDisk{}, format, g); !errors.Is(err, errFull) {
			t.Errorf("%s: got error %v", format, err)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]string{"a.b/g.GraphML.gz": "graphml", "g.net": "pajek", "g.edges": "edgelist", "g.xlsx": "", "g.gz": ""} {
		if got, err := datasets.FormatOf(path); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q and error %v", path, got, err)
		}
	}
}

func loadFrom(ctx context.Context, src datasets.Source, files map[string]string) (*datasets.Dataset, error) {
	src.Open = func(path string) (io.ReadCloser, error) {
		text, ok := files[path]
		if !ok {
			return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
		}
		return io.NopCloser(strings.NewReader(text)), nil
	}
	return datasets.Load(ctx, src)
}
