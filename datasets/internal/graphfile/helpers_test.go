package graphfile_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// spell writes a graph as "a-b b-c:2 d": its edges, then its isolated nodes.
func spell(g *graph.Graph) string {
	var parts []string
	for v := range int32(g.NumNodes()) {
		neighbours, weights := g.Neighbours(v)
		for i, u := range neighbours {
			part := g.ID(v) + "-" + g.ID(u)
			if weights != nil && weights[i] != 1 {
				part += ":" + textio.FormatNumber(weights[i])
			}
			if u >= v {
				parts = append(parts, part)
			}
		}
	}
	for v := range int32(g.NumNodes()) {
		if g.Strength(v) == 0 {
			parts = append(parts, g.ID(v))
		}
	}
	return strings.Join(parts, " ")
}

// spellColumns writes columns as " team=red,blue age=3,4".
func spellColumns(columns []nodetable.Column) (text string) {
	for _, c := range columns {
		text += fmt.Sprintf(" %s=%s", c.Name, strings.Join(c.Values, ","))
	}
	return text
}

// readCase is a file, and either what it holds or a part of the error for it.
type readCase struct {
	name, text string
	options    graphfile.Options
	want, note string
	fails      string
}

func (c readCase) check(t *testing.T, got string, notes []string, err error) {
	t.Helper()
	var flags *reading.Guide
	err = flags.WordError(err)
	switch all := flags.Word(strings.Join(notes, "\n")); {
	case c.fails != "" && (err == nil || !strings.Contains(err.Error(), c.fails)):
		t.Errorf("%s: got %q and error %v, want an error with %q", c.name, got, err, c.fails)
	case c.fails != "":
	case err != nil:
		t.Errorf("%s: %v", c.name, err)
	case got != c.want:
		t.Errorf("%s: got %q, want %q", c.name, got, c.want)
	case !strings.Contains(all, c.note):
		t.Errorf("%s: the notes %q lack %q", c.name, all, c.note)
	}
}

// checkGraphs reads each case from a file without an extension, so its content alone tells its format.
func checkGraphs(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		doc, err := readGraph(strings.NewReader(c.text), "f", c.options)
		if err != nil {
			c.check(t, "", nil, err)
		} else {
			c.check(t, spell(doc.Graph)+spellColumns(doc.Columns), doc.Notes, nil)
		}
	}
}

func readGraph(src io.Reader, name string, options graphfile.Options) (*graphfile.Document, error) {
	r, err := textio.Open(src, name, "")
	if err != nil {
		return nil, err
	}
	return graphfile.Read(r, options)
}

// damaged cuts and splices the cases at random, which reaches deeper into the
// parsers than their seeds alone do in an ordinary test run.
func damaged(rng *rand.Rand, cases []readCase) string {
	pieces := []string{"\n", "\n", ",", " ", "\t", ";", `"`, "0", "1", "a", "-", "#", "[", "]", "NA", ""}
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
	return text
}
