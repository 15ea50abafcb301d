package graphfile

import (
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/textio"
)

// gmlReader reads GML, which is a list of keys with values. A value is a
// number, a string in quotes or a list in brackets.
type gmlReader struct {
	*records
	rest    string // of the current line
	fields  []gmlField
	nested  tabular.NameSet
	graphs  int
	creator string
	// saysUndirected is set by "directed 0", which NetworkX never writes.
	saysUndirected bool
}

type gmlField struct{ key, value string }

func readGML(c *collector) error {
	p := &gmlReader{records: newRecords(c)}
	err := p.list(0, func(key, value string, opens bool) error {
		switch {
		case opens && strings.EqualFold(key, "graph"):
			p.graphs++
			if p.graphs > 1 {
				return p.Errorf(p.Line(), "a second graph starts here; put each in a file of its own")
			}
			return p.list(1, p.graphEntry)
		case opens:
			return p.skip(1, key)
		case strings.EqualFold(key, "creator"):
			p.creator = value
		}
		return nil
	})
	if err != nil {
		return err
	}
	if p.graphs == 0 {
		return p.Errorf(0, "there is no \"graph [\", so this is not GML; name its format with {{format}}")
	}
	if len(p.nested.Names) > 0 {
		p.Notef(0, "ignored the nested %s", textio.Listed("list", p.nested.Names))
	}
	// NetworkX and igraph number the nodes from 0, and keep what the user calls
	// them in label and in name. In any other file the ids are the user's own.
	switch {
	case !arePositions(p.ids, ""):
		return p.finish()
	case strings.HasPrefix(p.creator, "igraph"):
		return p.finish("name", "label")
	case p.creator != "" || p.saysUndirected:
		return p.finish()
	}
	return p.finish("label")
}

func (p *gmlReader) graphEntry(key, value string, opens bool) error {
	node := strings.EqualFold(key, "node")
	switch {
	case !opens:
		p.directed = p.directed || strings.EqualFold(key, "directed") && value == "1"
		p.saysUndirected = p.saysUndirected || strings.EqualFold(key, "directed") && value == "0"
		return nil
	case !node && !strings.EqualFold(key, "edge"):
		return p.skip(2, key)
	}
	line := p.Line()
	p.fields = p.fields[:0]
	err := p.list(2, func(key, value string, opens bool) error {
		if opens {
			return p.skip(3, key)
		}
		if value != "_networkx_list_start" {
			p.fields = append(p.fields, gmlField{key, value})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if node {
		v, err := p.node(line, p.take("id"))
		for _, f := range p.fields {
			p.set(v, f.key, f.value)
		}
		return err
	}
	edge, err := p.edge(line, p.take("source"), p.take("target"))
	for i := 0; i < len(p.fields) && err == nil; i++ {
		if f := p.fields[i]; f.key == "source" || f.key == "target" {
			err = p.Errorf(line, "the edge has a second %s; keep one", f.key)
		} else {
			err = p.setEdge(edge, f.key, f.value)
		}
	}
	return err
}

// take removes a field of the current node or edge, and returns its value.
func (p *gmlReader) take(key string) string {
	for i, f := range p.fields {
		if strings.EqualFold(f.key, key) {
			p.fields = append(p.fields[:i], p.fields[i+1:]...)
			return f.value
		}
	}
	return ""
}

// skip reads a list that holds nothing of use, such as a node's graphics.
func (p *gmlReader) skip(depth int, key string) error {
	p.nested.Add(textio.Quote(key))
	var inner func(depth int) error
	inner = func(depth int) error {
		return p.list(depth, func(_, _ string, opens bool) error {
			if opens {
				return inner(depth + 1)
			}
			return nil
		})
	}
	return inner(depth)
}

// list calls entry for each key up to the closing bracket, or at depth 0 up to
// the end of the file. If the value opens a list, entry must read it.
func (p *gmlReader) list(depth int, entry func(key, value string, opens bool) error) error {
	opened := p.Line()
	if depth > MaxDepth {
		return p.Errorf(opened, "lists are nested deeper than the limit of %d; check the brackets", MaxDepth)
	}
	for {
		key, err := p.token()
		switch {
		case err != nil:
			return err
		case key == "" && depth == 0, key == "]" && depth > 0:
			return nil
		case key == "":
			return p.Errorf(opened, "this [ is never closed; the file may be cut short")
		case key[0] == '"' || key[0] < 'A' || key == "[" || key == "]":
			return p.Errorf(p.Line(), "found %s where a key belongs; check the brackets, and put text in quotes", textio.Quote(key))
		}
		value, err := p.token()
		if err != nil {
			return err
		}
		if value == "" || value == "]" {
			return p.Errorf(p.Line(), "the key %s has no value; give it one, and put text in quotes", textio.Quote(key))
		}
		opens := value == "["
		if value[0] == '"' {
			value = textio.Unescape(value[1 : len(value)-1])
		}
		if err := entry(key, value, opens); err != nil {
			return err
		}
	}
}

// token returns a bracket, a word or a string with its quotes, or "" at the end.
func (p *gmlReader) token() (string, error) {
	for p.rest = strings.TrimSpace(p.rest); p.rest == "" || p.rest[0] == '#'; p.rest = strings.TrimSpace(p.rest) {
		var ok bool
		if p.rest, ok = p.Next(); !ok {
			return "", p.Err()
		}
	}
	end := 1
	switch p.rest[0] {
	case '[', ']':
	case '"':
		if end = strings.IndexByte(p.rest[1:], '"') + 2; end == 1 {
			return p.longString()
		}
	default:
		for end < len(p.rest) && p.rest[end] > ' ' && p.rest[end] != '[' && p.rest[end] != ']' && p.rest[end] != '"' {
			end++
		}
	}
	token := strings.TrimSpace(p.rest[:end])
	p.rest = p.rest[end:]
	return token, nil
}

// longString reads a string that runs over several lines.
func (p *gmlReader) longString() (string, error) {
	opened := p.Line()
	var text strings.Builder
	text.WriteString(p.rest)
	for line, ok := p.Next(); ok && text.Len() < textio.MaxLine; line, ok = p.Next() {
		part, rest, closed := strings.Cut(line, `"`)
		text.WriteString("\n" + part)
		if p.rest = rest; closed {
			return text.String() + `"`, nil
		}
	}
	return "", p.Errorf(opened, "a quote is opened and never closed; close it, and write a quote within text as &quot;")
}
