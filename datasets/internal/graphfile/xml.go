package graphfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/textio"
)

// element is an open XML element. Names are without their namespace.
type element struct {
	name       string
	attributes []xml.Attr
	line       int
	text       []byte
	record     int // the node or edge that the element declares
}

func (e *element) lookup(name string) (value string, ok bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value), true
		}
	}
	return "", false
}

func (e *element) get(name string) string {
	value, _ := e.lookup(name)
	return value
}

func (e *element) content() string { return string(bytes.TrimSpace(e.text)) }

// xmlHandler is given the open elements, outermost first, as each opens and closes.
type xmlHandler interface {
	open(path []element) error
	close(path []element) error
	comment(text []byte)
}

// walkXML reads a document with the given root. Entities of a DTD are not
// expanded, so a document can neither grow nor refer to other files.
func walkXML(r *textio.Reader, root string, h xmlHandler) error {
	d := xml.NewDecoder(r)
	d.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // textio has decoded it
	var path []element
	for roots := 0; ; {
		line, _ := d.InputPos()
		token, err := d.RawToken()
		var syntax *xml.SyntaxError
		switch {
		case errors.As(err, &syntax):
			return r.Errorf(syntax.Line, "the XML is malformed: %s; correct it or export the file again", syntax.Msg)
		case err != nil && !errors.Is(err, io.EOF):
			return r.Errorf(line, "%w", err)
		case err != nil && len(path) > 0:
			return r.Errorf(path[len(path)-1].line, "<%s> is never closed; the file may be cut short", path[len(path)-1].name)
		case err != nil && roots == 0:
			return r.Errorf(0, "there is no <%s> element; name the file's format with {{format}}", root)
		case err != nil:
			return nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			if len(path) == 0 {
				roots++
				if roots > 1 || t.Name.Local != root {
					return r.Errorf(line, "found <%s> where one <%s> should hold everything; of XML, only GraphML and GEXF are read", t.Name.Local, root)
				}
			}
			if len(path) == MaxDepth {
				return r.Errorf(line, "elements are nested deeper than the limit of %d; check that they are closed", MaxDepth)
			}
			path = slices.Grow(path, 1)[:len(path)+1]
			e := &path[len(path)-1]
			*e = element{name: t.Name.Local, attributes: t.Attr, line: line, text: e.text[:0]}
			err = h.open(path)
		case xml.EndElement:
			if len(path) == 0 || path[len(path)-1].name != t.Name.Local {
				return r.Errorf(line, "the XML is malformed: </%s> does not close the last element; correct it or export the file again", t.Name.Local)
			}
			err = h.close(path)
			path = path[:len(path)-1]
		case xml.CharData:
			if len(path) == 0 && len(bytes.TrimSpace(t)) > 0 {
				return r.Errorf(line, "there is text outside <%s>; remove it, or name the file's format with {{format}}", root)
			}
			if len(path) > 0 {
				if e := &path[len(path)-1]; len(e.text) > 0 || len(bytes.TrimSpace(t)) > 0 {
					e.text = append(e.text, t...)
				}
			}
		case xml.Comment:
			h.comment(t)
		}
		if err != nil {
			return err
		}
	}
}

// inside reports whether the path ends in the given names.
func inside(path []element, names ...string) bool {
	return len(path) >= len(names) &&
		slices.EqualFunc(path[len(path)-len(names):], names, func(e element, name string) bool { return e.name == name })
}

// xmlKey declares an attribute of nodes or edges.
type xmlKey struct {
	name, typ string
	owner     string // "node", "edge", "all" or something else
}

func (k xmlKey) serves(owner string) bool { return k.owner == owner || k.owner == "all" }

// clean writes a Boolean one way, and a GEXF list as a multi-valued cell.
func (k xmlKey) clean(value string) string {
	switch {
	case k.typ == "boolean" && (value == "1" || strings.EqualFold(value, "true")):
		return "true"
	case k.typ == "boolean" && (value == "0" || strings.EqualFold(value, "false")):
		return "false"
	case strings.HasPrefix(k.typ, "list"):
		return strings.Join(gexfListItems(value), "|")
	}
	return value
}

// setDefault gives the nodes or edges that lack an attribute a value for it.
func (r *records) setDefault(key xmlKey, value string) {
	if key.serves("node") && (key.owner == "node" || r.weightKey(key.name) < 0) {
		r.column(key.name).fallback = key.clean(value)
	}
	if k := r.weightKey(key.name); k >= 0 && key.serves("edge") {
		r.edgeKeys.Add(key.name)
		r.defaults[k] = value
	}
}

// setValue sets an attribute of the node or edge that the element declares.
func (r *records) setValue(owner *element, key xmlKey, value string) error {
	if owner.name == "edge" {
		return r.setEdge(owner.record, key.name, value)
	}
	r.set(int32(owner.record), key.name, key.clean(value))
	return nil
}

// declare adds the node or edge that an element stands for.
func (r *records) declare(e *element) (err error) {
	if e.name == "edge" {
		e.record, err = r.edge(e.line, e.get("source"), e.get("target"))
		return err
	}
	v, err := r.node(e.line, e.get("id"))
	e.record = int(v)
	return err
}
