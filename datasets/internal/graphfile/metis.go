package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// metisHeader matches the numbers of nodes and of edges, then fmt and ncon if
// they are given. The three digits of fmt say whether there are node sizes, node
// weights and edge weights. ncon is the number of weights of each node.
var metisHeader = regexp.MustCompile(`^(\d+)\s+(\d+)(?:\s+0*([01]{1,3})(?:\s+(\d{1,6}))?)?$`)

// metisReader reads a METIS graph: a header, then a line of neighbours for each node.
type metisReader struct {
	*collector
	nodeTable
	header metisLine
	lines  []metisLine // those below the header, without the comments
	fields int         // in all those lines

	nodes, edges int // as the header claims
	sized        bool
	nodeWeights  int
	weighted     bool
	// multigraph is the meaning that the 10th DIMACS challenge gave to fmt 100:
	// there are no sizes, and the header counts each entry of each line.
	multigraph bool
}

type metisLine struct {
	number int
	text   string
}

// width returns the number of fields in the line.
func (l metisLine) width() (fields int) {
	for range strings.FieldsSeq(l.text) {
		fields++
	}
	return fields
}

func readMETIS(c *collector) error {
	p := &metisReader{collector: c}
	for line, ok := p.Next(); ok; line, ok = p.Next() {
		p.take(p.Line(), line)
	}
	for _, step := range []func() error{p.readHeader, p.checkNodeCount, p.readArcs, p.checkMutual, p.checkEdgeCount} {
		if err := step(); err != nil {
			return err
		}
	}
	var err error
	if p.columns, err = p.dense(p.Reader, p.nodes); err != nil {
		return err
	}
	if len(p.columns) > 0 {
		p.Notef(p.header.number, "read the numbers before the neighbours as the node %s", textio.Listed("attribute", p.keys.Names))
	}
	p.links = slices.DeleteFunc(p.links, func(l graph.Edge) bool { return l.From > l.To })
	return p.addAll(tabular.Numbered("", p.nodes))
}

// take keeps a line. An empty line below the header is a node without neighbours.
func (p *metisReader) take(number int, text string) {
	line := metisLine{number, strings.TrimSpace(text)}
	switch {
	case textio.IsComment(line.text):
	case p.header.text == "":
		p.header = line
	default:
		p.lines = append(p.lines, line)
		for range strings.FieldsSeq(line.text) {
			p.fields++
		}
	}
}

// refuse words an error with the way out for a file that is not METIS after all.
func (p *metisReader) refuse(line int, format string, args ...any) error {
	return p.Errorf(line, "read as METIS, "+format+" (only if each line is one edge, use {{format=edgelist}})", args...)
}

func (p *metisReader) readHeader() (err error) {
	m := metisHeader.FindStringSubmatch(p.header.text)
	if m == nil {
		return p.refuse(p.header.number, "the first line must give the numbers of nodes and edges, then perhaps fmt (up to three digits, each 0 or 1) and ncon; correct it")
	}
	if p.nodes, err = tabular.NodeCount(p.Reader, p.header.number, m[1]); err != nil {
		return err
	}
	p.edges, _ = strconv.Atoi(m[2]) // Too large a number never matches the lines.
	digits, _ := strconv.Atoi(m[3]) // It is 0 if it is left out.
	p.nodeWeights, _ = strconv.Atoi(m[4])
	p.multigraph = digits == 100 && p.fields <= p.edges // With sizes there would be over twice as many.
	p.sized = digits >= 100 && !p.multigraph
	p.weighted = digits%10 == 1
	if digits/10%10 == 1 {
		p.nodeWeights = max(p.nodeWeights, 1)
	} else if p.nodeWeights > 0 {
		return p.refuse(p.header.number, "ncon gives the nodes weights and fmt does not; correct one of them")
	}
	return nil
}

// checkNodeCount also drops the empty lines that follow the last node.
func (p *metisReader) checkNodeCount() error {
	if len(p.lines) < p.nodes {
		return p.refuse(p.header.number, "the header counts %d nodes, but only %s follow; the file may be cut short, or lack the empty line of an isolated node",
			p.nodes, textio.Count(len(p.lines), "line"))
	}
	for _, line := range p.lines[p.nodes:] {
		if line.text != "" {
			return p.refuse(line.number, "this line is beyond the %d nodes that the header counts, of which each empty line is one; correct the header or the lines", p.nodes)
		}
	}
	p.lines = p.lines[:p.nodes]
	return nil
}

func (p *metisReader) readArcs() error {
	leading, step := p.nodeWeights, 1
	if p.sized {
		leading++
	}
	if p.weighted {
		step = 2
	}
	var words []string
	for v, line := range p.lines {
		words = slices.AppendSeq(words[:0], strings.FieldsSeq(line.text))
		if len(words) < leading || (len(words)-leading)%step != 0 {
			return p.refuse(line.number, "the header asks for %s and then %s for each neighbour, and this line has %d; correct it or the header's fmt",
				textio.Count(leading, "number"), textio.Count(step, "number"), len(words))
		}
		for i, word := range words[:leading] {
			if !textio.IsNumber(word) {
				return p.refuse(line.number, "%s is not a number; correct it", textio.Quote(word))
			}
			p.set(int32(v), p.leadingName(i), word)
		}
		for entry := range slices.Chunk(words[leading:], step) {
			to, err := tabular.Vertex(p.Reader, line.number, entry[0], p.nodes)
			if err != nil {
				return err
			}
			if err := p.link(line.number, int32(v), to, strings.Join(entry[1:], "")); err != nil {
				return err
			}
		}
	}
	return nil
}

// leadingName names the number at position i of a line, before the neighbours.
func (p *metisReader) leadingName(i int) string {
	switch {
	case p.sized && i == 0:
		return "size"
	case p.nodeWeights == 1:
		return "weight"
	case p.sized:
		return "weight" + strconv.Itoa(i)
	}
	return "weight" + strconv.Itoa(i+1)
}

// checkMutual requires each edge on the lines of both its ends, with one weight.
func (p *metisReader) checkMutual() error {
	reversed := make([]graph.Edge, len(p.links))
	for i, arc := range p.links {
		reversed[i] = graph.Edge{From: arc.To, To: arc.From, Weight: arc.Weight}
	}
	slices.SortFunc(p.links, CompareCells)
	slices.SortFunc(reversed, CompareCells)
	for i, arc := range p.links {
		order := CompareCells(arc, reversed[i])
		if order == 0 {
			continue
		}
		if arc.From == reversed[i].From && arc.To == reversed[i].To {
			return p.refuse(p.lines[arc.From].number, "nodes %d and %d give their edge different weights; make them equal", arc.From+1, arc.To+1)
		}
		if order > 0 {
			arc.From, arc.To = reversed[i].To, reversed[i].From
		}
		return p.refuse(p.lines[arc.From].number, "node %d lists node %d, which does not list it in return on line %d; give each edge at both its ends",
			arc.From+1, arc.To+1, p.lines[arc.To].number)
	}
	return nil
}

// checkEdgeCount takes a loop to be listed once, and to count as one edge.
func (p *metisReader) checkEdgeCount() error {
	edges := 0
	for _, arc := range p.links {
		if arc.From <= arc.To || p.multigraph {
			edges++
		}
	}
	if edges != p.edges {
		return p.refuse(p.header.number, "the header counts %d edges and the lines have %d; correct the header or the lines", p.edges, edges)
	}
	return nil
}

// looksLikeMETIS weighs the start of a file as METIS against
// an edge list. An edge list has lines of one width. METIS has a line
// for each node, and nodes that list each other. A file that is both is refused,
// unless it is named as METIS files are.
func looksLikeMETIS(r *textio.Reader, start opening) (bool, error) {
	if first, _, _ := strings.Cut(start.text, "\n"); !metisHeader.MatchString(first) {
		return false, nil
	}
	// Peek passes over empty lines, so it serves only to bring the sample into the buffer.
	rows := 0
	for line := range r.Peek() {
		if !textio.IsComment(line) {
			rows++
		}
		if rows > tabular.SampleRows+1 {
			break
		}
	}
	p := &metisReader{collector: &collector{Reader: r, options: Options{Weight: tabular.NoWeights}}}
	number, whole := 0, true
	for line := range strings.Lines(string(r.Buffered())) {
		if whole = len(p.lines) < tabular.SampleRows; !whole {
			break
		}
		number++
		p.take(number, line)
	}
	width := p.header.width()
	ragged := slices.ContainsFunc(p.lines, func(l metisLine) bool { return l.text != "" && l.width() != width })
	named := textio.Extension(r.Name()) == ".graph"
	if named && ragged {
		return true, nil
	}
	if valid := p.readHeader() == nil; !valid || p.nodes == 0 {
		return false, nil
	}
	counted := whole && p.checkNodeCount() == nil
	inRange, mutual := p.trySample()
	if !mutual && p.multigraph && !whole { // A part of the file does not tell the two meanings of fmt 100 apart.
		p.multigraph, p.sized = false, true
		inRange, mutual = p.trySample()
	}
	counted = counted && inRange
	complete := counted && p.checkEdgeCount() == nil
	switch {
	case named:
		return mutual || counted, nil
	case ragged:
		return mutual, nil
	case mutual && (complete || !whole):
		return false, r.Errorf(p.header.number, "this may be a METIS graph of %d nodes and %d edges ({{format=metis}}), or an edge list whose first edge joins the nodes %d and %d ({{format=edgelist}}); say which",
			p.nodes, p.edges, p.nodes, p.edges)
	}
	return false, nil
}

// trySample reports whether the lines can be read, and whether their nodes list
// each other. It leaves out the neighbours whose own lines it does not have.
func (p *metisReader) trySample() (readable, mutual bool) {
	p.links = nil
	if p.readArcs() != nil {
		return false, false
	}
	p.links = slices.DeleteFunc(p.links, func(l graph.Edge) bool { return int(l.To) >= len(p.lines) })
	return true, slices.ContainsFunc(p.links, func(l graph.Edge) bool { return l.From != l.To }) && p.checkMutual() == nil
}
