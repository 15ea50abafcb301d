package formats

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/graph"
)

func addSeeds(f *testing.F, cases []readCase) {
	for _, c := range cases {
		if len(c.text) < 2000 {
			f.Add(c.text, uint8(0))
		}
	}
}

func fuzzGraphs(f *testing.F, format string, cases []readCase) {
	addSeeds(f, cases)
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkAnyGraph(t, format, text, bits) })
}

// checkAnyGraph requires of any text an error that names the file, or a graph
// that survives being written in some format and read again.
func checkAnyGraph(t *testing.T, format, text string, bits uint8) {
	options := Options{Format: format, Header: Header(bits % 3), DropLoops: bits%7 == 6, Weight: []string{"", "", "", NoWeights, "3"}[bits%5]}
	doc, err := Read(strings.NewReader(text), "f", options)
	if err != nil {
		if !strings.HasPrefix(err.Error(), "f:") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	g := doc.Graph
	if g.NumNodes() > 300 {
		return
	}
	for _, c := range doc.Columns {
		if len(c.Values) != g.NumNodes() {
			t.Fatalf("column %q has %d values for %d nodes", c.Name, len(c.Values), g.NumNodes())
		}
	}
	out := WrittenNames()[int(bits)%len(WrittenNames())]
	if g.NumNodes() == 0 || len(Losses(out, g)) > 0 || strings.ContainsFunc(spell(g), func(c rune) bool { return c > 'ÿ' || c < ' ' && c != '\t' && c != '\n' }) {
		return
	}
	var written bytes.Buffer
	if err := Write(&written, out, g); err != nil {
		t.Fatal(err)
	}
	name := "f"
	if out == "adjlist" {
		name = "f.adjlist"
	}
	again, err := Read(bytes.NewReader(written.Bytes()), name, Options{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, &written)
	}
	if spell(again.Graph) != spell(g) {
		t.Fatalf("%q became %q in\n%s", spell(g), spell(again.Graph), &written)
	}
}

// FuzzEdgeList also covers the detection of formats, and adjacency lists as one of the written ones.
func FuzzEdgeList(f *testing.F)     { fuzzGraphs(f, "", slices.Concat(edgeListCases, matrixCases)) }
func FuzzMatrix(f *testing.F)       { fuzzGraphs(f, "matrix", matrixCases) }
func FuzzGML(f *testing.F)          { fuzzGraphs(f, "gml", gmlCases) }
func FuzzGraphML(f *testing.F)      { fuzzGraphs(f, "graphml", graphMLCases) }
func FuzzGEXF(f *testing.F)         { fuzzGraphs(f, "gexf", gexfCases) }
func FuzzPajek(f *testing.F)        { fuzzGraphs(f, "pajek", pajekCases) }
func FuzzDL(f *testing.F)           { fuzzGraphs(f, "dl", dlCases) }
func FuzzMatrixMarket(f *testing.F) { fuzzGraphs(f, "mtx", marketCases) }

func FuzzAttributes(f *testing.F) {
	addSeeds(f, attributeCases)
	g := mustRead(f, tableGraph)
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkAnyAttributes(t, g, text, bits) })
}

func checkAnyAttributes(t *testing.T, g *graph.Graph, text string, bits uint8) {
	table, err := ReadAttributes(strings.NewReader(text), "f", TableOptions{ID: []string{"", "", "team"}[bits%3]}, g)
	if err != nil {
		return
	}
	var b graph.Builder
	for _, id := range table.IDs {
		b.AddNode(id)
	}
	listed, _ := b.Build()
	if listed.NumNodes() != len(table.IDs) {
		t.Fatalf("the ids %q are not distinct", table.IDs)
	}
	for _, c := range table.Columns {
		if _, _, err := c.Attribute(listed, ""); err != nil && !strings.Contains(err.Error(), "--type") {
			t.Fatalf("the error offers no way out: %v", err)
		}
	}
}

func FuzzPartition(f *testing.F) {
	addSeeds(f, slices.Concat(partitionCases, truthCases))
	g := mustRead(f, tableGraph)
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkAnyPartition(t, g, text, bits) })
}

func checkAnyPartition(t *testing.T, g *graph.Graph, text string, bits uint8) {
	r, _, err := ReadGroups(strings.NewReader(text), "f", GroupOptions{Truth: bits%2 == 0}, g)
	if err == nil && (r.NumNodes() != g.NumNodes() || r.NumCommunities() == 0) {
		t.Fatalf("got %d communities of %d nodes", r.NumCommunities(), r.NumNodes())
	}
}

// TestDamagedFiles cuts and splices the cases at random, which reaches deeper
// into the parsers than their seeds alone do in an ordinary test run.
func TestDamagedFiles(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 2)), mustRead(t, tableGraph)
	pieces := []string{"\n", "\n", ",", " ", "\t", ";", `"`, "0", "1", "a", "-", "#", "[", "]", "NA", ""}
	for _, cases := range [][]readCase{edgeListCases, matrixCases, gmlCases, graphMLCases, gexfCases, pajekCases, dlCases, marketCases, metisCases, attributeCases, partitionCases} {
		for range 400 {
			text := cases[rng.IntN(len(cases))].text
			text = text[:min(len(text), 1000)]
			for range 1 + rng.IntN(4) {
				piece := pieces[rng.IntN(len(pieces))]
				if other := cases[rng.IntN(len(cases))].text; rng.IntN(3) == 0 {
					piece = other[rng.IntN(len(other)+1):]
					piece = piece[:min(len(piece), rng.IntN(20))]
				}
				at := rng.IntN(len(text) + 1)
				text = text[:at] + piece + text[min(len(text), at+rng.IntN(1+rng.IntN(12))):]
			}
			bits := uint8(rng.IntN(256))
			checkAnyGraph(t, []string{"", "", "", "matrix"}[rng.IntN(4)], text, bits)
			checkAnyAttributes(t, g, text, bits)
			checkAnyPartition(t, g, text, bits)
		}
	}
}
