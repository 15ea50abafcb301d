package graphfile

import (
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// collector takes the nodes and edges from the reader of any format, applies
// the options to them, and notes what that changed.
type collector struct {
	*textio.Reader
	options Options
	format  string
	builder graph.Builder
	numbers textio.NumberStyle

	edges     int // handed to the builder
	weighted  int // those of them that came with a weight
	unstated  int // those that came without one, where others have one
	loops     int // dropped
	zeros     int
	directed  bool
	matrix    bool // the edges are the cells of a matrix
	symmetric bool // and that is symmetric
	// review, unless it is nil, lets the reader check and complete the built graph.
	review func(*graph.Graph) (*graph.Graph, error)

	// links and cells, those of a matrix that are not zero, join positions in ids.
	// A link for which the file gives no weight has NaN.
	links, cells []graph.Edge
	// columns hold a value for each of ids.
	ids     []string
	columns []nodetable.Column
}

func newCollector(r *textio.Reader, format string, options Options) *collector {
	return &collector{Reader: r, options: options, format: format, builder: graph.Builder{Repeats: options.Repeats, Threads: options.Threads}}
}

// Build returns the document of links, or of the cells of a matrix, that were read elsewhere.
// The columns have a value for each of the ids.
func Build(r *textio.Reader, format string, options Options, ids []string, links, cells []graph.Edge, columns []nodetable.Column) (*Document, error) {
	c := newCollector(r, format, options)
	c.links, c.cells, c.columns = links, cells, columns
	if err := c.addAll(ids); err != nil {
		return nil, r.Errorf(0, "%w", err)
	}
	return c.document()
}

// edge adds an edge without a weight.
func (c *collector) edge(from, to string) {
	if c.options.DropLoops && from == to {
		c.builder.AddNode(from)
		c.loops++
		return
	}
	c.builder.AddEdge(from, to)
	c.edges++
	c.unstated++
}

// weightedEdge adds an edge with the weight that the file spells as text.
func (c *collector) weightedEdge(line int, from, to, text string) error {
	if c.options.Weight == tabular.NoWeights {
		c.edge(from, to)
		return nil
	}
	weight, err := c.weight(line, text)
	if err != nil {
		return err
	}
	switch {
	case weight == 0:
		c.zeros++
	case c.options.DropLoops && from == to:
		c.edge(from, to)
		return nil
	default:
		c.edges++
		c.weighted++
	}
	return c.builder.AddWeightedEdge(from, to, weight)
}

// weight parses a weight or the cell of a matrix.
func (c *collector) weight(line int, text string) (float64, error) {
	const fix = "correct it, or ignore all weights with {{weight=none}}"
	weight, ok := c.numbers.Parse(text, line)
	switch {
	case text == "":
		return 0, c.Errorf(line, "the weight is missing; %s", fix)
	case !ok && c.options.Weight == tabular.NoWeights:
		return 0, c.Errorf(line, "%s is not a finite number; correct it", textio.Quote(text))
	case !ok:
		return 0, c.Errorf(line, "the weight %s is not a finite number; %s", textio.Quote(text), fix)
	case weight < 0 && c.options.Weight != tabular.NoWeights:
		return 0, c.Errorf(line, "the weight %s is negative, which modularity does not allow; %s", text, fix)
	case weight > 0 && weight < 0x1p-1022 && c.options.Weight != tabular.NoWeights:
		return 0, c.Errorf(line, "the weight %s is too small to compute with; scale all weights up, or ignore them with {{weight=none}}", text)
	}
	return weight, nil
}

// CheckClaim refuses a header whose nodes are out of all proportion to the
// file, which mentions at most listed of them. Call it before allocating any.
func CheckClaim(r *textio.Reader, line, claimed, listed int) error {
	if claimed-listed > tabular.MaxUnlisted {
		return r.Errorf(line, "the header claims %d nodes, of which the file mentions at most %d, and the limit is %d more than that; correct the header",
			claimed, listed, tabular.MaxUnlisted)
	}
	return nil
}

func (c *collector) document() (*Document, error) {
	if line, err := c.numbers.Doubt(); err != nil && c.options.Weight != tabular.NoWeights {
		return nil, c.Errorf(line, "%w", err)
	}
	if c.weighted > 0 && c.options.Repeats == graph.RepeatsAuto {
		// Earlier releases added up the two ways of edges whose weights differed by rounding.
		if sums, _ := reading.Settle(c.File, "always adds up repeated edges", false, nil, false, true); sums {
			c.builder.Repeats = graph.RepeatsSum
		}
	}
	g, err := c.builder.Build()
	if err != nil {
		return nil, c.Errorf(0, "%w", err)
	}
	if c.matrix && c.builder.Mirrored() {
		c.symmetric, c.directed = true, false
	}
	c.noteChanges(g)
	if c.review != nil {
		if g, err = c.review(g); err != nil {
			return nil, err
		}
	}
	if len(c.columns) > 0 {
		nodes := tabular.Nodes(g, c.ids)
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
	if c.numbers.Comma.Line > 0 {
		c.Notef(c.numbers.Comma.Line, "read the comma in %s as a decimal comma", c.numbers.Comma.Text)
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
		c.Notef(0, "merged %s as {{repeats}} says", textio.Count(repeats, "repeated edge"))
	case c.symmetric && (c.builder.Mirrored() || c.weighted == 0):
		// A symmetric matrix repeats nothing.
	case c.builder.Mirrored():
		c.Notef(0, "every edge is listed both ways with equal weights; counted one way")
	case c.weighted == 0:
		c.Notef(0, "merged %s, in either direction; each edge counts once", textio.Count(repeats, "repeated edge"))
	default:
		c.Notef(0, "merged %s, in either direction, by adding up the weights; {{repeats}} changes that", textio.Count(repeats, "repeated edge"))
	}
}
