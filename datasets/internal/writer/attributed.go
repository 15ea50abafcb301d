package writer

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

var notInKey = regexp.MustCompile(`[^A-Za-z0-9_]`)

// gmlKeys returns a valid and distinct key for each attribute. The keys id and
// label are taken by the node's number and its id.
func gmlKeys(g *graph.Graph) []string {
	taken := map[string]bool{"id": true, "label": true}
	var keys []string
	for _, a := range g.Attributes() {
		key := notInKey.ReplaceAllString(a.Name(), "_")
		if strings.EqualFold(key, "label") {
			key = "name"
		} else if key == "" || key[0] == '_' || textio.IsDigits(key[:1]) {
			key = "a" + key
		}
		for taken[strings.ToLower(key)] {
			key += "_"
		}
		taken[strings.ToLower(key)], keys = true, append(keys, key)
	}
	return keys
}

// gmlNamedEntities are those that igraph decodes too. It leaves &#N; as it is.
var gmlNamedEntities = strings.NewReplacer("&", "&amp;", `"`, "&quot;")

// needsGMLEntity reports whether NetworkX refuses a character in GML. Those from
// U+0080 to U+009F stay, since their entities are read as Windows-1252.
func needsGMLEntity(c rune) bool { return c < ' ' && c != '\t' || c >= 0xa0 }

func quoteGML(text string) string {
	return `"` + withEntities(gmlNamedEntities.Replace(text), needsGMLEntity) + `"`
}

// writeGML numbers the nodes from 0 and puts their ids in label, as NetworkX does.
func writeGML(w *bufio.Writer, g *graph.Graph) {
	keys := gmlKeys(g)
	put(w, "graph [\n") // as NetworkX starts, so that the labels are read as the ids
	for v := range int32(g.NumNodes()) {
		put(w, "  node [ id ", strconv.Itoa(int(v)), " label ", quoteGML(g.ID(v)))
		for i, a := range g.Attributes() {
			switch {
			case a.Value(v) == "":
			case a.Type() == graph.Numeric:
				put(w, " ", keys[i], " ", textio.FormatNumber(a.Number(v)))
			default:
				put(w, " ", keys[i], " ", quoteGML(a.Value(v)))
			}
		}
		put(w, " ]\n")
	}
	for e := range graphfile.Edges(g) {
		if put(w, "  edge [ source ", strconv.Itoa(int(e.From)), " target ", strconv.Itoa(int(e.To))); g.Weighted() {
			put(w, " weight ", textio.FormatNumber(e.Weight))
		}
		put(w, " ]\n")
	}
	put(w, "]\n")
}

func escapeXML(text string) string {
	var s strings.Builder
	_ = xml.EscapeText(&s, []byte(text)) // a Builder does not fail
	return s.String()
}

// isControl reports whether XML cannot hold a character.
func isControl(c rune) bool {
	return c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xfffe || c == 0xffff
}

func xmlType(a *graph.Attribute) string {
	if a.Type() == graph.Numeric {
		return "double"
	}
	return "string"
}

func writeGraphML(w *bufio.Writer, g *graph.Graph) {
	put(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	for i, a := range g.Attributes() {
		fmt.Fprintf(w, `  <key id="d%d" for="node" attr.name="%s" attr.type="%s"><desc>%s%s</desc></key>`+"\n", i, escapeXML(a.Name()), xmlType(a), graphfile.TypeNote, a.Type())
	}
	if g.Weighted() {
		put(w, `  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`, "\n")
	}
	put(w, `  <graph edgedefault="undirected">`, "\n")
	ids := spelt(g, escapeXML)
	for v, id := range ids {
		put(w, `    <node id="`, id, `">`)
		for i, a := range g.Attributes() {
			if value := a.Value(int32(v)); value != "" {
				put(w, `<data key="d`, strconv.Itoa(i), `">`, escapeXML(value), "</data>")
			}
		}
		put(w, "</node>\n")
	}
	for e := range graphfile.Edges(g) {
		if put(w, `    <edge source="`, ids[e.From], `" target="`, ids[e.To]); g.Weighted() {
			put(w, `"><data key="weight">`, textio.FormatNumber(e.Weight), "</data></edge>\n")
		} else {
			put(w, "\"/>\n")
		}
	}
	put(w, "  </graph>\n</graphml>\n")
}

// isGEXFList reports whether an attribute is written as a list. It is not if
// other programs would split one of its items.
func isGEXFList(a *graph.Attribute) bool {
	return a.Type() == graph.MultiValued && a.Name() != "label" &&
		!slices.ContainsFunc(a.Levels(), func(item string) bool { return strings.ContainsAny(item, graphfile.GEXFListDelimiters+"[") })
}

func writeGEXF(w *bufio.Writer, g *graph.Graph) {
	put(w, graphfile.GEXFStart)
	var label *graph.Attribute
	for i, a := range g.Attributes() {
		typ := xmlType(a)
		if a.Name() == "label" {
			label = a
			continue
		} else if isGEXFList(a) {
			typ = "liststring"
		}
		fmt.Fprintf(w, `      <attribute id="%d" title="%s" type="%s"/>`+"\n", i, escapeXML(a.Name()), typ)
	}
	put(w, "    </attributes>\n    <nodes>\n")
	ids := spelt(g, escapeXML)
	for v, id := range ids {
		shown := id
		if label != nil {
			shown = escapeXML(label.Value(int32(v)))
		}
		put(w, `      <node id="`, id, `" label="`, shown, `"><attvalues>`)
		for i, a := range g.Attributes() {
			if value := a.Value(int32(v)); value != "" && a != label {
				put(w, `<attvalue for="`, strconv.Itoa(i), `" value="`, escapeXML(value), `"/>`)
			}
		}
		put(w, "</attvalues></node>\n")
	}
	put(w, "    </nodes>\n    <edges>\n")
	n := 0
	for e := range graphfile.Edges(g) {
		if put(w, `      <edge id="`, strconv.Itoa(n), `" source="`, ids[e.From], `" target="`, ids[e.To]); g.Weighted() {
			put(w, `" weight="`, textio.FormatNumber(e.Weight))
		}
		put(w, "\"/>\n")
		n++
	}
	put(w, "    </edges>\n  </graph>\n</gexf>\n")
}
