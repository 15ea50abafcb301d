package formats

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// collector takes the nodes and edges from the reader of any format, applies
// the options to them, and notes what that changed.
type collector struct {
	*textio.Reader
	options Options
	format  string
	builder graph.Builder
	numbers numberStyle

	edges     int // handed to the builder
	weighted  int // those of them that came with a weight
	unstated  int // those that came without one, where others have one
	loops     int // dropped
	zeros     int
	directed  bool
	symmetric bool // the edges are the cells of a symmetric matrix
	// review, unless it is nil, lets the reader check and complete the built graph.
	review func(*graph.Graph) (*graph.Graph, error)

	// columns hold a value for each of ids.
	ids     []string
	columns []Column
}

func newCollector(r *textio.Reader, format string, options Options) *collector {
	return &collector{Reader: r, options: options, format: format, builder: graph.Builder{Repeats: options.Repeats, Threads: options.Threads}}
}

// edge adds an edge without a weight.
func (c *collector) edge(from, to string) {
	if !c.dropped(from, to) {
		c.builder.AddEdge(from, to)
		c.edges++
		c.unstated++
	}
}

func (c *collector) dropped(from, to string) bool {
	if !c.options.DropLoops || from != to {
		return false
	}
	c.builder.AddNode(from)
	c.loops++
	return true
}

// weightedEdge adds an edge with the weight that the file spells as text.
func (c *collector) weightedEdge(line int, from, to, text string) error {
	if c.options.Weight == NoWeights {
		c.edge(from, to)
		return nil
	}
	weight, err := c.weight(line, text)
	if err != nil {
		return err
	}
	if weight == 0 {
		c.zeros++
	}
	return c.add(from, to, weight)
}

func (c *collector) add(from, to string, weight float64) error {
	if weight > 0 {
		if c.dropped(from, to) {
			return nil
		}
		c.edges++
		c.weighted++
	}
	return c.builder.AddWeightedEdge(from, to, weight)
}

// entry adds a cell of a matrix. A matrix of zeros and ones is unweighted.
func (c *collector) entry(from, to string, value float64) error {
	switch {
	case value == 0:
	case value != 1 && c.options.Weight != NoWeights:
		return c.add(from, to, value)
	case !c.dropped(from, to):
		c.builder.AddEdge(from, to)
		c.edges++
	}
	return nil
}

// weight parses a weight or the cell of a matrix.
func (c *collector) weight(line int, text string) (float64, error) {
	const fix = "correct it, or ignore all weights with --weight none"
	weight, ok := c.numbers.parse(text, line)
	switch {
	case text == "":
		return 0, c.Errorf(line, "the weight is missing; %s", fix)
	case !ok && c.options.Weight == NoWeights:
		return 0, c.Errorf(line, "%s is not a finite number; correct it", textio.Quote(text))
	case !ok:
		return 0, c.Errorf(line, "the weight %s is not a finite number; %s", textio.Quote(text), fix)
	case weight < 0 && c.options.Weight != NoWeights:
		return 0, c.Errorf(line, "the weight %s is negative, which modularity does not allow; %s", text, fix)
	case weight > 0 && weight < 0x1p-1022 && c.options.Weight != NoWeights:
		return 0, c.Errorf(line, "the weight %s is too small to compute with; scale all weights up, or ignore them with --weight none", text)
	}
	return weight, nil
}

// nodeCount parses the number of nodes that a header claims.
func (c *collector) nodeCount(line int, text string) (int, error) {
	if !isDigits(text) {
		return 0, c.Errorf(line, "the number of nodes is %s; it must be a whole number", textio.Quote(text))
	}
	n, err := strconv.Atoi(text)
	if err != nil || n > graph.MaxNodes {
		return 0, c.Errorf(line, "the header claims %s nodes, and the limit is %d; correct the header", textio.Quote(text), graph.MaxNodes)
	}
	return n, nil
}

// checkClaim refuses a header whose nodes are out of all proportion to the
// file, which mentions at most listed of them. Call it before allocating any.
func (c *collector) checkClaim(line, claimed, listed int) error {
	if claimed-listed > MaxUnlisted {
		return c.Errorf(line, "the header claims %d nodes, of which the file mentions at most %d, and the limit is %d more than that; correct the header",
			claimed, listed, MaxUnlisted)
	}
	return nil
}

// position parses the number, from 1 to n, of a node, and returns it from 0.
func (c *collector) position(line int, text string, n int) (int32, error) {
	v, err := strconv.Atoi(text)
	if err != nil || v < 1 || v > n {
		return 0, c.Errorf(line, "there is no vertex %s: this format numbers them from 1 to %d; correct the line or the header", textio.Quote(text), n)
	}
	return int32(v - 1), nil
}

func (c *collector) document() (*Document, error) {
	if line, err := c.numbers.doubt(); err != nil && c.options.Weight != NoWeights {
		return nil, c.Errorf(line, "%w", err)
	}
	g, err := c.builder.Build()
	if err != nil {
		return nil, c.Errorf(0, "%w", err)
	}
	c.noteChanges(g)
	if c.review != nil {
		if g, err = c.review(g); err != nil {
			return nil, err
		}
	}
	if len(c.columns) > 0 {
		nodes := Nodes(g, c.ids)
		for i, column := range c.columns {
			column.Origin = c.Name()
			c.columns[i] = column.Moved(nodes, g.NumNodes())
		}
	}
	doc := &Document{Graph: g, Columns: c.columns, Format: c.format, Notes: c.Notes()}
	if c.format == "pajek" {
		doc.Vertices = c.ids
	}
	return doc, nil
}

func (c *collector) noteChanges(g *graph.Graph) {
	if c.directed {
		c.Notef(0, "the graph is directed; read it as undirected")
	}
	if c.numbers.comma.line > 0 {
		c.Notef(c.numbers.comma.line, "read the comma in %s as a decimal comma", c.numbers.comma.text)
	}
	if c.weighted > 0 && c.unstated > 0 {
		c.Notef(0, "gave weight 1 to %s without a weight", textio.Count(c.unstated, "edge"))
	}
	if c.zeros > 0 {
		c.Notef(0, "left out %s of weight 0", textio.Count(c.zeros, "edge"))
	}
	if c.loops > 0 {
		c.Notef(0, "dropped %s", textio.Count(c.loops, "loop"))
	}
	c.noteRepeats(g)
	for v := range int32(g.NumNodes()) {
		if whole, ok := strings.CutSuffix(g.ID(v), ".0"); ok {
			if _, both := g.Index(whole); both {
				c.Notef(0, "%s and %s are two nodes, since ids are text; if they are one, write them alike", textio.Quote(whole), textio.Quote(g.ID(v)))
				break
			}
		}
	}
}

func (c *collector) noteRepeats(g *graph.Graph) {
	repeats := c.edges - g.NumEdges()
	switch rule := c.options.Repeats; {
	case repeats == 0:
	case rule != graph.RepeatsAuto:
		c.Notef(0, "merged %s as --repeats says", textio.Count(repeats, "repeated edge"))
	case c.symmetric && (c.builder.Mirrored() || c.weighted == 0):
		// A symmetric matrix repeats nothing.
	case c.builder.Mirrored():
		c.Notef(0, "every edge is listed both ways with equal weights; counted one way")
	case c.weighted == 0:
		c.Notef(0, "merged %s, in either direction; each edge counts once", textio.Count(repeats, "repeated edge"))
	default:
		c.Notef(0, "merged %s, in either direction, by adding up the weights; --repeats changes that", textio.Count(repeats, "repeated edge"))
	}
}

// link is an edge between nodes whose ids are not known yet.
type link struct {
	from, to int32
	weight   float64 // NaN if the file gives none
	cell     bool    // of a matrix
}

// parseLink makes a link with the weight in text, or with none if that is empty.
func (c *collector) parseLink(line int, from, to int32, text string) (l link, err error) {
	l = link{from: from, to: to, weight: math.NaN()}
	if text != "" && c.options.Weight != NoWeights {
		l.weight, err = c.weight(line, text)
	}
	return l, err
}

// appendCell appends the cell of a matrix, unless it is zero.
func (c *collector) appendCell(links []link, line int, from, to int32, text string) ([]link, error) {
	if text == "0" {
		return links, nil
	}
	value, err := c.weight(line, text)
	if err != nil || value == 0 {
		return links, err
	}
	return append(links, link{from, to, value, true}), nil
}

// addAll adds the nodes, and the links between them.
func (c *collector) addAll(ids []string, links []link) (err error) {
	if c.ids = ids; len(links) > 0 && !slices.ContainsFunc(links, func(l link) bool { return !l.cell }) {
		c.symmetric = isSymmetric(links)
		c.directed = !c.symmetric
	}
	for _, id := range ids {
		c.builder.AddNode(id)
	}
	for _, l := range links {
		switch from, to := ids[l.from], ids[l.to]; {
		case l.cell:
			err = c.entry(from, to, l.weight)
		case math.IsNaN(l.weight):
			c.edge(from, to)
		default:
			if err = c.add(from, to, l.weight); l.weight == 0 {
				c.zeros++
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// numbered returns the ids prefix+"1" to prefix+n.
func numbered(prefix string, n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = prefix + strconv.Itoa(i+1)
	}
	return ids
}

// repeated returns a value that occurs twice.
func repeated(values []string) (value string, found bool) {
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
	nodes, finder := make([]int32, len(ids)), nodeFinder{g: g}
	for i, id := range ids {
		var ok bool
		if nodes[i], ok = finder.find(id); !ok {
			nodes[i] = graph.Unassigned
		}
	}
	return nodes
}

// nodeFinder looks ids up, at once if they come in the order of the nodes.
type nodeFinder struct {
	g    *graph.Graph
	next int32
}

func (f *nodeFinder) find(id string) (v int32, ok bool) {
	v, ok = f.guess(id)
	if !ok {
		v, ok = f.g.Index(id)
	}
	if ok {
		f.next = v + 1
	}
	return v, ok
}

// guess tries the next node, and the places that a number has where the nodes
// are numbered from 0 or from 1. That spares most files the search.
func (f *nodeFinder) guess(id string) (v int32, ok bool) {
	isAt := func(v int) bool { return v >= 0 && v < f.g.NumNodes() && f.g.ID(int32(v)) == id }
	if isAt(int(f.next)) {
		return f.next, true
	}
	if !isDigits(id) {
		return 0, false
	}
	number, _ := strconv.Atoi(id) // Too large a number is at no place.
	if isAt(number) {
		return int32(number), true
	}
	return int32(number - 1), isAt(number - 1)
}
