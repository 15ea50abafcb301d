package tabular

import (
	"strconv"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// HasNode reports whether g has a node of that id.
func HasNode(g *graph.Graph, id string) bool {
	_, ok := g.Index(id)
	return ok
}

// IsPadded reports whether id is the number of a node of g with zeros in front.
func IsPadded(id string, g *graph.Graph) bool {
	return len(id) > 1 && id[0] == '0' && textio.IsDigits(id) && HasNode(g, strings.TrimLeft(id, "0"))
}

// Numbered returns the ids prefix+"1" to prefix+n.
func Numbered(prefix string, n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = prefix + strconv.Itoa(i+1)
	}
	return ids
}

// Repeated returns a value that occurs twice.
func Repeated(values []string) (value string, found bool) {
	seen := make(map[string]bool, len(values))
	for _, value := range values {
		if seen[value] {
			return value, true
		}
		seen[value] = true
	}
	return "", false
}

// Nodes returns the node of each id, or [graph.Unassigned] for one that g lacks.
func Nodes(g *graph.Graph, ids []string) []int32 {
	nodes, finder := make([]int32, len(ids)), NodeFinder{Graph: g}
	for i, id := range ids {
		var ok bool
		if nodes[i], ok = finder.Find(id); !ok {
			nodes[i] = graph.Unassigned
		}
	}
	return nodes
}

// NodeFinder looks ids up, at once if they come in the order of the nodes.
type NodeFinder struct {
	Graph *graph.Graph
	next  int32
}

// Find returns the node of an id.
func (f *NodeFinder) Find(id string) (v int32, ok bool) {
	v, ok = f.guess(id)
	if !ok {
		v, ok = f.Graph.Index(id)
	}
	if ok {
		f.next = v + 1
	}
	return v, ok
}

// guess tries the next node, and the places that a number has where the nodes
// are numbered from 0 or from 1. That spares most files the search.
func (f *NodeFinder) guess(id string) (v int32, ok bool) {
	isAt := func(v int) bool { return v >= 0 && v < f.Graph.NumNodes() && f.Graph.ID(int32(v)) == id }
	if isAt(int(f.next)) {
		return f.next, true
	}
	if !textio.IsDigits(id) {
		return 0, false
	}
	number, _ := strconv.Atoi(id) // Too large a number is at no place.
	if isAt(number) {
		return int32(number), true
	}
	return int32(number - 1), isAt(number - 1)
}

// NodeCount parses the number of nodes that a header claims.
func NodeCount(r *textio.Reader, line int, text string) (int, error) {
	if !textio.IsDigits(text) {
		return 0, r.Errorf(line, "the number of nodes is %s; it must be a whole number", textio.Quote(text))
	}
	n, err := strconv.Atoi(text)
	if err != nil || n > graph.MaxNodes {
		return 0, r.Errorf(line, "the header claims %s nodes, and the limit is %d; correct the header", textio.Quote(text), graph.MaxNodes)
	}
	return n, nil
}

// Vertex parses the number, from 1 to n, of a node, and returns it from 0.
func Vertex(r *textio.Reader, line int, text string, n int) (int32, error) {
	v, err := strconv.Atoi(text)
	if err != nil || v < 1 || v > n {
		return 0, r.Errorf(line, "there is no vertex %s: this format numbers them from 1 to %d; correct the line or the header", textio.Quote(text), n)
	}
	return int32(v - 1), nil
}

// IDs returns the id of each node of g.
func IDs(g *graph.Graph) []string {
	ids := make([]string, g.NumNodes())
	for v := range ids {
		ids[v] = g.ID(int32(v))
	}
	return ids
}
