package graphfile_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/datasets/internal/writer"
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
	options := graphfile.Options{Format: format, Header: tabular.Header(bits % 3), DropLoops: bits%7 == 6, Weight: []string{"", "", "", tabular.NoWeights, "3"}[bits%5]}
	doc, err := readGraph(strings.NewReader(text), "f", options)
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
	out := writer.Names()[int(bits)%len(writer.Names())]
	if g.NumNodes() == 0 || len(writer.Losses(out, g)) > 0 || strings.ContainsFunc(spell(g), func(c rune) bool { return c > 'ÿ' || c < ' ' && c != '\t' && c != '\n' }) {
		return
	}
	var written bytes.Buffer
	if err := writer.Write(&written, out, g); err != nil {
		t.Fatal(err)
	}
	name := "f"
	if out == "adjlist" {
		name = "f.adjlist"
	}
	again, err := readGraph(bytes.NewReader(written.Bytes()), name, graphfile.Options{})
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

func TestDamagedFiles(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, cases := range [][]readCase{edgeListCases, matrixCases, gmlCases, graphMLCases, gexfCases, pajekCases, dlCases, marketCases, metisCases} {
		for range 400 {
			checkAnyGraph(t, []string{"", "", "", "matrix"}[rng.IntN(4)], damaged(rng, cases), uint8(rng.IntN(256)))
		}
	}
}
