package graphfile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

type gexfReader struct {
	*records
	keys    map[[2]string]xmlKey // by class and id
	graphs  int
	dynamic bool
	// pipesOnly says that commbench wrote the file, so that only | parts a list.
	pipesOnly bool
	// timed has the weights that the open edge takes over time, for each weight key.
	timed   [2][]float64
	varying int // edges whose weight changes
}

func readGEXF(c *collector) error {
	p := &gexfReader{records: newRecords(c), keys: map[[2]string]xmlKey{}}
	p.pipesOnly = bytes.HasPrefix(c.Buffered(), []byte(GEXFStart))
	if err := walkXML(c.Reader, "gexf", p); err != nil {
		return err
	}
	if p.dynamic {
		p.Notef(0, "the graph changes over time; read all its nodes and edges as one")
	}
	if p.varying > 0 && p.options.Repeats == graph.RepeatsAuto {
		p.Notef(0, "took the largest weight of %s whose weight changes; {{repeats=sum}} or min changes that", textio.Count(p.varying, "edge"))
	}
	if err := p.finish(); err != nil {
		return err
	}
	// Writers repeat the id for a node that has no label.
	p.columns = slices.DeleteFunc(p.columns, func(c nodetable.Column) bool { return c.Name == "label" && slices.Equal(c.Values, p.ids) })
	return nil
}

func (p *gexfReader) comment([]byte) {}

func (p *gexfReader) open(path []element) error {
	e := &path[len(path)-1]
	switch {
	case e.name == "graph":
		p.graphs++
		if p.graphs > 1 {
			return p.Errorf(e.line, "a second graph starts here; put each in a file of its own")
		}
		p.directed, p.dynamic = e.get("defaultedgetype") == "directed", e.get("mode") == "dynamic"
	case inside(path, "attributes", "attribute"):
		key := p.attributeKey(path)
		p.keys[[2]string{key.owner, e.get("id")}] = key
		if key.owner == "node" {
			if column := p.column(key.name); strings.HasPrefix(e.get("type"), "list") {
				column.typ = graph.MultiValued
			}
		}
	case e.name == "node" || e.name == "edge":
		if err := p.declare(e); err != nil {
			return err
		}
		p.directed = p.directed || e.get("type") == "directed"
		own := "label"
		if e.name == "edge" {
			own = "weight"
		}
		if value, ok := e.lookup(own); ok {
			return p.setValue(e, xmlKey{name: own}, value)
		}
	case inside(path, "node", "attvalues", "attvalue"), inside(path, "edge", "attvalues", "attvalue"):
		owner, id := &path[len(path)-3], cmp.Or(e.get("for"), e.get("id"))
		key, declared := p.keys[[2]string{owner.name, id}]
		if !declared && id != "weight" {
			return p.Errorf(e.line, "the %s attribute %s is not declared; declare it in <attributes> above the nodes, or correct it", owner.name, textio.Quote(id))
		}
		key.name = cmp.Or(key.name, id)
		if k := p.weightKey(key.name); k >= 0 && owner.name == "edge" && isTimed(e) {
			weight, err := p.weight(e.line, e.get("value"))
			p.timed[k] = append(p.timed[k], weight)
			p.edgeKeys.Add(key.name)
			return err
		}
		return p.setValue(owner, key, e.get("value"))
	}
	return nil
}

// attributeKey returns the declaration at the end of the path.
func (p *gexfReader) attributeKey(path []element) xmlKey {
	e := &path[len(path)-1]
	key := xmlKey{name: cmp.Or(e.get("title"), e.get("id")), typ: e.get("type"), owner: cmp.Or(path[len(path)-2].get("class"), "node")}
	if p.pipesOnly && key.typ == "liststring" {
		key.typ = "string" // The value is a multi-valued cell as it stands.
	}
	return key
}

func (p *gexfReader) close(path []element) error {
	switch e := &path[len(path)-1]; {
	case inside(path, "attributes", "attribute", "default"):
		p.setDefault(p.attributeKey(path[:len(path)-1]), e.content())
	case e.name == "edge":
		return p.mergeTimed(&p.edges[e.record])
	}
	return nil
}

// isTimed reports whether a value holds only at some time.
func isTimed(e *element) bool {
	return slices.ContainsFunc([]string{"timestamp", "start", "end", "startopen", "endopen"}, func(name string) bool { return e.get(name) != "" })
}

// mergeTimed gives an edge one weight for those that it has over time. They
// replace its static weight, and the rule for repeated edges merges them.
func (p *gexfReader) mergeTimed(edge *edgeRecord) error {
	for k, weights := range p.timed {
		if len(weights) == 0 {
			continue
		}
		slices.Sort(weights)
		least, merged := weights[0], weights[len(weights)-1]
		if least != merged {
			p.varying++
		}
		switch rule := p.options.Repeats; {
		case rule == graph.RepeatsOnce && least != merged:
			return p.Errorf(edge.line, "the weight of this edge changes over time; use {{repeats=max}}, min or sum")
		case rule == graph.RepeatsMin:
			merged = least
		case rule == graph.RepeatsSum:
			for _, weight := range weights[:len(weights)-1] {
				merged += weight
			}
		}
		edge.given[k], edge.weights[k] = true, textio.FormatNumber(merged)
		p.timed[k] = weights[:0]
	}
	return nil
}

var (
	// bracketedItem matches an item of a list in brackets, in either kind of quotes or in none.
	bracketedItem = regexp.MustCompile(`(?s)\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^,]*))\s*(?:,|$)`)
	escapedQuote  = strings.NewReplacer(`\"`, `"`, `\'`, `'`, `\\`, `\`)
)

// gexfListItems splits a list. GEXF 1.3 writes ['Lee, Ann', Bo], and GEXF 1.2
// parts the items by a pipe, a comma or a semicolon.
func gexfListItems(list string) (items []string) {
	if strings.HasPrefix(list, "[") && strings.HasSuffix(list, "]") {
		for _, m := range bracketedItem.FindAllStringSubmatch(list[1:len(list)-1], -1) {
			items = append(items, escapedQuote.Replace(m[1]+m[2])+m[3])
		}
	} else {
		items = strings.FieldsFunc(list, func(c rune) bool { return strings.ContainsRune(GEXFListDelimiters, c) })
	}
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// GEXFListDelimiters separate the items of a list in GEXF 1.2.
const GEXFListDelimiters = "|,;"

// GEXFStart starts the files that commbench writes. It must stay as it is: the reader knows by it
// the files of release 1.0.0, which wrote commas and semicolons within the items of a list.
const GEXFStart = xml.Header + `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
  <graph mode="static" defaultedgetype="undirected">
    <attributes class="node">
`
