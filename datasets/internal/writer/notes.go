package writer

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// Losses says what a file of the named format would not keep of g.
func Losses(name string, g *graph.Graph) []string {
	f, err := find(name)
	if err != nil {
		return nil
	}
	return append(nodeLosses(f, g), otherLosses(f, g)...)
}

// WriteNotes returns the [Losses], and what other programs would read
// differently. withTable leaves out what a table of the nodes keeps.
func WriteNotes(name string, g *graph.Graph, withTable bool) (notes []string) {
	f, err := find(name)
	if err != nil {
		return nil
	}
	if !withTable {
		notes = nodeLosses(f, g)
	}
	return slices.Concat(notes, otherLosses(f, g), formNotes(f, g), textNotes(f, g))
}

// nodeLosses are the losses that a table of the nodes makes good.
func nodeLosses(f format, g *graph.Graph) (losses []string) {
	var names []string
	for _, a := range g.Attributes() {
		names = append(names, textio.Quote(a.Name()))
	}
	if !f.attributes && len(names) > 0 {
		losses = append(losses, fmt.Sprintf("%s cannot hold the node %s", f.name, textio.Listed("attribute", names)))
	}
	isolated := 0
	for v := range int32(g.NumNodes()) {
		if g.Strength(v) == 0 {
			isolated++
		}
	}
	if !f.isolated && isolated > 0 {
		losses = append(losses, fmt.Sprintf("%s cannot hold the %s", f.name, textio.Count(isolated, "isolated node")))
	}
	return losses
}

func otherLosses(f format, g *graph.Graph) (losses []string) {
	if f.name == "adjlist" && g.Weighted() {
		losses = append(losses, "adjlist cannot hold the edge weights")
	}
	if f.name == "graphml" || f.name == "gexf" {
		for t := range writtenTexts(f, g) {
			if strings.ContainsFunc(t.text, isControl) {
				losses = append(losses, f.name+" cannot hold the control characters in some ids, names or values; they become U+FFFD")
				break
			}
		}
	}
	if f.name != "gml" && f.name != "gexf" {
		return losses
	}
	keys := gmlKeys(g)
	for i, a := range g.Attributes() {
		name := a.Name()
		if f.name == "gml" && keys[i] != name {
			losses = append(losses, fmt.Sprintf("gml cannot have an attribute named %q; it becomes %q", name, keys[i]))
			name = keys[i]
		}
		if a.Type() == graph.Vector || f.name == "gexf" && isGEXFList(a) { // The file tells these types.
			continue
		}
		column := nodetable.ColumnOf(a, g)
		if typ, _ := column.Infer(column.Values, "|"); typ != a.Type() {
			losses = append(losses, fmt.Sprintf("%s does not keep the type of %q; read it with --type %s=%s", f.name, name, name, a.Type()))
		}
	}
	return losses
}

// formNotes say what only commbench reads back from a file.
func formNotes(f format, g *graph.Graph) (notes []string) {
	if f.name == "edgelist" && needsHeader(g) {
		notes = append(notes, "the edge list starts with a header, without which it would pass for another kind of file; other programs must skip that line")
	}
	if f.name == "mtx" && !isNumberedFromOne(g) {
		notes = append(notes, "mtx has the ids only in comments; other programs number the nodes in their order")
	}
	for _, a := range g.Attributes() {
		if f.attributes && a.Type() == graph.Vector {
			notes = append(notes, fmt.Sprintf("other programs see the vector %s as text", textio.Quote(a.Name())))
		}
	}
	return notes
}

// The roles of a text in a file.
const (
	roleID    = "id"
	roleName  = "attribute name"
	roleValue = "value"
)

type writtenText struct{ role, text string }

// writtenTexts yields the ids, attribute names and values that a file holds.
func writtenTexts(f format, g *graph.Graph) iter.Seq[writtenText] {
	return func(yield func(writtenText) bool) {
		for v := range int32(g.NumNodes()) {
			if (f.isolated || g.Strength(v) > 0) && !yield(writtenText{roleID, g.ID(v)}) {
				return
			}
		}
		if !f.attributes {
			return
		}
		keys := gmlKeys(g)
		for i, a := range g.Attributes() {
			if f.name != "gml" {
				keys[i] = a.Name()
			}
			if !yield(writtenText{roleName, keys[i]}) {
				return
			}
			for v := int32(0); int(v) < g.NumNodes() && a.Type() != graph.Vector; v++ {
				if value := a.Value(v); value != "" && !yield(writtenText{roleValue, value}) {
					return
				}
			}
		}
	}
}

// textNotes give, for each program, the first text that makes it misread the
// file, and the first that it shows in another way.
func textNotes(f format, g *graph.Graph) (notes []string) {
	for _, program := range []struct {
		name  string
		reads func(format string, t writtenText) (shown string, ok bool)
	}{{"igraph", igraphReads}, {"NetworkX", networkXReads}} {
		var broken, changed []writtenText
		seen := map[writtenText]bool{}
		for t := range writtenTexts(f, g) {
			shown, ok := program.reads(f.name, t)
			switch {
			case ok && shown == t.text, seen[t]:
				continue
			case ok:
				changed = append(changed, t)
			default:
				broken = append(broken, t)
			}
			seen[t] = true
		}
		ending := func(texts []writtenText) (end string) {
			if len(texts) > 1 {
				end = fmt.Sprintf(", and likewise %d more", len(texts)-1)
			}
			if !slices.ContainsFunc(texts, func(t writtenText) bool {
				shown, ok := program.reads("graphml", t)
				return !ok || shown != t.text || strings.ContainsFunc(t.text, isControl)
			}) {
				end += "; write graphml to avoid that"
			}
			return end
		}
		if len(broken) > 0 {
			notes = append(notes, fmt.Sprintf("%s misreads or refuses this %s file because of the %s %s%s",
				program.name, f.name, broken[0].role, textio.Quote(broken[0].text), ending(broken)))
		}
		if len(changed) > 0 {
			shown, _ := program.reads(f.name, changed[0])
			notes = append(notes, fmt.Sprintf("%s shows the %s %s as %s%s",
				program.name, changed[0].role, textio.Quote(changed[0].text), textio.Quote(shown), ending(changed)))
		}
	}
	return notes
}

// igraphReads returns what igraph 0.10 makes of a text that we write. ok is
// false if the text spoils more of the graph than itself.
func igraphReads(format string, t writtenText) (shown string, ok bool) {
	switch format {
	case "edgelist":
		return quoteField(t.text), !strings.ContainsAny(t.text, " \t\r\n")
	case "gml":
		return withEntities(t.text, needsGMLEntity), true
	case "graphml":
		if t.role != roleValue {
			// An attribute named id takes the place of the ids.
			return strings.ReplaceAll(t.text, "&", "&#38;"), t != writtenText{roleName, "id"}
		}
	case "pajek":
		return labelText(t.text), true
	case "dl":
		return dlLabel(t.text), true
	}
	return t.text, true
}

// networkXReads is [igraphReads] for NetworkX 2.8.
func networkXReads(format string, t writtenText) (shown string, ok bool) {
	if t.role == roleName { // These two clash with the arguments of add_node.
		return t.text, t.text != "self" && t.text != "node_for_adding"
	}
	switch format {
	case "edgelist", "adjlist":
		endsID := func(c rune) bool { return c == '#' || unicode.IsSpace(c) || c >= 0x1c && c <= 0x1f }
		return quoteField(t.text), !strings.ContainsFunc(t.text, endsID)
	case "gml":
		return t.text, !strings.ContainsFunc(t.text, func(c rune) bool { return c > unicode.MaxASCII && !needsGMLEntity(c) })
	case "pajek":
		return labelText(t.text), true
	}
	return t.text, true
}
