package graphfile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// TypeNote starts the <desc> of a key in which the writer keeps an attribute's type.
const TypeNote = "commbench type: "

type graphMLReader struct {
	*records
	keys      map[string][]xmlKey // Cytoscape declares one id for nodes and again for edges.
	opaque    bool                // Some key has an id other than its name.
	graphs    int
	ignored   tabular.NameSet
	misplaced tabular.NameSet
	nested    bool
	igraph    bool
}

func readGraphML(c *collector) error {
	p := &graphMLReader{records: newRecords(c), keys: map[string][]xmlKey{}}
	if err := walkXML(c.Reader, "graphml", p); err != nil {
		return err
	}
	if p.nested {
		p.Notef(0, "read nested graphs as part of the outer one")
	}
	if len(p.ignored.Names) > 0 {
		p.Notef(0, "ignored drawing data, or data that is declared for something else, under the %s", textio.Listed("key", p.ignored.Names))
	}
	if len(p.misplaced.Names) > 0 {
		p.Notef(0, "read data where it stands, although it is not declared there, under the %s", textio.Listed("key", p.misplaced.Names))
	}
	if p.igraph && arePositions(p.ids, "n") { // igraph makes these ids up, and keeps the user's in name
		return p.finish("name")
	}
	return p.finish()
}

func (p *graphMLReader) comment(text []byte) {
	p.igraph = p.igraph || bytes.Contains(text, []byte("Created by igraph"))
}

// inData reports whether an element is part of a value, as yEd's shapes are.
func inData(path []element) bool {
	return slices.ContainsFunc(path[:len(path)-1], func(e element) bool { return e.name == "data" || e.name == "default" })
}

func (p *graphMLReader) open(path []element) error {
	if inData(path) {
		return nil
	}
	switch e := &path[len(path)-1]; e.name {
	case "key":
		id, key := e.get("id"), graphMLKey(e)
		if slices.ContainsFunc(p.keys[id], func(k xmlKey) bool { return k.serves(key.owner) || key.serves(k.owner) }) {
			return p.Errorf(e.line, "the key %s is declared twice; give each its own id", textio.Quote(id))
		}
		p.keys[id] = append(p.keys[id], key)
		p.opaque = p.opaque || key.name != id
	case "graph":
		if len(path) > 2 {
			p.nested = true
		} else {
			p.graphs++
		}
		if p.graphs > 1 {
			return p.Errorf(e.line, "a second graph starts here; put each in a file of its own")
		}
		p.directed = p.directed || e.get("edgedefault") == "directed"
	case "hyperedge":
		return p.Errorf(e.line, "hyperedges are not read; replace each with ordinary edges")
	case "node", "edge":
		p.directed = p.directed || e.get("directed") == "true"
		return p.declare(e)
	}
	return nil
}

func (p *graphMLReader) close(path []element) error {
	if len(path) < 2 || inData(path) {
		return nil
	}
	e, parent := &path[len(path)-1], &path[len(path)-2]
	switch {
	case inside(path, "key", "default"):
		p.setDefault(graphMLKey(parent), e.content())
	case inside(path, "key", "desc"):
		typ, noted := strings.CutPrefix(e.content(), TypeNote)
		if key := graphMLKey(parent); noted && key.owner == "node" && slices.Contains(nodetable.Types, graph.AttributeType(typ)) {
			p.column(key.name).typ = graph.AttributeType(typ)
		}
	case inside(path, "node", "data"), inside(path, "edge", "data"):
		return p.data(parent, e)
	}
	return nil
}

// graphMLKey returns what a <key> declares.
func graphMLKey(e *element) xmlKey {
	key := xmlKey{name: cmp.Or(e.get("attr.name"), e.get("id")), typ: e.get("attr.type"), owner: cmp.Or(e.get("for"), "all")}
	if e.get("yfiles.type") != "" {
		key.owner = "drawing"
	}
	return key
}

// data gives a node or an edge a value. Cytoscape declares the keys of edges for
// nodes, so those serve edges too. Neo4j leaves some keys out, so a key that is
// not declared is taken as a name if all the others are names.
func (p *graphMLReader) data(owner, e *element) error {
	id := e.get("key")
	declared := p.keys[id]
	if i := slices.IndexFunc(declared, func(k xmlKey) bool { return k.serves(owner.name) }); i >= 0 {
		return p.setValue(owner, declared[i], e.content())
	}
	key := xmlKey{name: id}
	switch i := slices.IndexFunc(declared, func(k xmlKey) bool { return k.owner == "node" }); {
	case id == "":
		return p.Errorf(e.line, "<data> has no key; give it one")
	case i >= 0:
		key = declared[i]
	case len(declared) > 0:
		p.ignored.Add(textio.Quote(id))
		return nil
	case p.opaque:
		return p.Errorf(e.line, "the key %s is not declared; declare it in a <key> above the graph, or correct it", textio.Quote(id))
	}
	p.misplaced.Add(textio.Quote(id))
	return p.setValue(owner, key, e.content())
}
