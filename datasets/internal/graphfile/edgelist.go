package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// readTable reads delimited text, which is an edge list or a matrix.
func readTable(c *collector) (err error) {
	t := textio.NewTable(c.Reader, true)
	asked := strings.ToLower(c.options.Format)
	if asked == "tsv" {
		t.Delimiter = '\t'
	} else if asked == "csv" && t.Delimiter != ';' {
		t.Delimiter = ','
	}
	c.numbers.Semicolons = t.Delimiter == ';'
	if rows := t.Ahead(tabular.SampleRows); asked == "" && mayListNeighbours(rows) {
		defer func() {
			if err != nil && !strings.Contains(err.Error(), "adjlist") {
				err = fmt.Errorf("%w\n  for a node and its neighbours on each line, use {{format=adjlist}}", err)
			}
		}()
	}
	matrix := c.format == "matrix"
	if !matrix && asked != "edgelist" && findKONECT(t) == nil && c.options.Source == "" && (c.options.Weight == "" || c.options.Weight == tabular.NoWeights) {
		matrix, err = isMatrix(t, c.options.Header)
		if matrix, err = reading.Settle(t.File, "is a matrix", matrix, err, false, true); err != nil {
			return err
		}
	}
	switch {
	case matrix && c.options.Source != "":
		return c.Errorf(0, "a matrix has no columns for the ends of edges; leave out {{source}} and {{target}}, or use {{format=edgelist}}")
	case matrix:
		c.format = "matrix"
		return readMatrix(c, t)
	case t.Delimiter == textio.Spaces:
		c.format = "edgelist"
	case t.Delimiter == '\t':
		c.format = "tsv"
	default:
		c.format = "csv"
	}
	o, konect := c.options, findKONECT(t)
	columns, err := tabular.FindEdgeLayout(t, tabular.EdgeOptions{Header: o.Header, Source: o.Source, Target: o.Target, Weight: o.Weight, KONECT: konect != nil})
	if err != nil {
		return err
	}
	l := &edgeList{EdgeLayout: columns}
	if columns.KONECT {
		if l.counts = konect; konect.bipartite {
			t.Notef(0, "the graph is bipartite; named the nodes of the first column L1, L2, ... and those of the second R1, R2, ...")
		}
	}
	return readEdges(c, t, l)
}

// mayListNeighbours reports whether the rows differ in length, and each starts with a node of its own.
func mayListNeighbours(rows []textio.Row) bool {
	_, twice := tabular.Repeated(tabular.ColumnOf(rows, 0))
	return !twice && slices.ContainsFunc(rows, func(row textio.Row) bool { return row.Width() != rows[0].Width() })
}

// edgeList is an edge list while its rows are read.
type edgeList struct {
	*tabular.EdgeLayout
	counts      *konect  // nil for any other file
	endless     int      // the rows so far that had a missing end
	acceptedIDs []string // the texts such as NA that proved to be ids
}

func readEdges(c *collector, t *textio.Table, l *edgeList) error {
	pairs, lines := newPairReader(c, l), 0
	for row := range t.Borrow() {
		if err := readEdge(c, row, l); err != nil {
			return err
		}
		lines++
		if pairs != nil && !t.LookingAhead() {
			lines += pairs.read()
		}
	}
	if l.endless > 0 {
		c.Notef(0, "left out %s with a missing end, and kept the other node", textio.Count(l.endless, "edge"))
	}
	c.review = func(g *graph.Graph) (*graph.Graph, error) {
		if l.counts != nil {
			return l.counts.addIsolated(c, g, lines)
		}
		if len(l.Rows) > 2 && l.Header == nil && !l.Dictionary && c.options.Header == tabular.HeaderAuto {
			if err := l.CheckFirstLine(c.Reader, g, lines, c.options.Format != ""); err != nil {
				return nil, err
			}
		}
		if c.options.Source == "" {
			if err := l.CheckEdges(c.Reader, g, lines); err != nil {
				return nil, err
			}
		}
		if c.options.Weight == "" {
			if err := l.CheckAllPairs(c.Reader, g); err != nil {
				return nil, err
			}
		}
		return g, l.checkComments(t, g)
	}
	return nil
}

func readEdge(c *collector, row *textio.Row, l *edgeList) error {
	from, to, width := row.Field(l.Source), row.Field(l.Target), row.Width()
	switch {
	case (from == "" || to == "") && (c.options.Missing == "" || len(row.Fields) <= max(l.Source, l.Target)):
		return c.Errorf(row.Line, "an edge needs two nodes, and this line has %s; complete or remove it (nodes without edges go in the attribute table)",
			describe(*row))
	case l.Header != nil && slices.Equal(row.Fields[:width], l.Header):
		return c.Errorf(row.Line, "this line repeats the header; remove it, or use {{header=no}} if both are edges")
	case l.Dictionary:
		return readDictionaryEdge(c, row, l)
	case width > l.Width || width < l.Width && l.Header == nil && c.options.Weight != tabular.NoWeights:
		return c.Errorf(row.Line, "this line has %s and line %d has %d; give all lines the same columns, and put quotes round an id with a delimiter in it (or, for a node and its neighbours on each line, use {{format=adjlist}}, or metis if the first line counts the nodes and edges)",
			textio.Count(width, "field"), l.Line, l.Width)
	}
	if c.options.Missing.Has(from) || c.options.Missing.Has(to) {
		if isEdge, err := l.missingEnd(c, row); !isEdge {
			return err
		}
	}
	if l.FloatEnd {
		from, to = strings.TrimSuffix(from, ".0"), strings.TrimSuffix(to, ".0")
	}
	if l.counts != nil && l.counts.bipartite {
		from, to = "L"+from, "R"+to
	}
	if l.Kind >= 0 && !c.directed {
		c.directed = strings.EqualFold(row.Field(l.Kind), "directed")
	}
	if l.Weight < 0 || l.counts != nil && l.counts.ones && row.Field(l.Weight) == "1" {
		c.edge(from, to)
		return nil
	}
	weight := row.Field(l.Weight)
	if l.Header != nil {
		weight = tabular.AsNumber(weight)
	}
	return c.weightedEdge(row.Line, from, to, weight)
}

func describe(row textio.Row) string {
	return "only " + textio.Quote(strings.Join(slices.DeleteFunc(slices.Clone(row.Fields), func(s string) bool { return s == "" }), " "))
}

var dictionaryEntry = regexp.MustCompile(`[{,] ?'([^']*)': (?:np\.\w+\()?([^,})]*)`)

// readDictionaryEdge reads NetworkX's default form: a b {'weight': 2}.
func readDictionaryEdge(c *collector, row *textio.Row, l *edgeList) error {
	data := strings.Join(row.Fields[2:], string(rune(l.Delimiter)))
	if !strings.HasPrefix(data, "{") || !strings.HasSuffix(data, "}") {
		return c.Errorf(row.Line, "the other lines end in a dictionary such as {'weight': 2}, and this one does not; add one, or {}")
	}
	key := "weight"
	if c.options.Weight != "" {
		key = c.options.Weight
	}
	for _, m := range dictionaryEntry.FindAllStringSubmatch(data, -1) {
		if strings.EqualFold(m[1], key) {
			return c.weightedEdge(row.Line, row.Fields[0], row.Fields[1], strings.Trim(m[2], "'"))
		}
	}
	if c.options.Weight != "" && c.options.Weight != tabular.NoWeights {
		return c.Errorf(row.Line, "this edge has no %q; add it, or choose another {{weight}}", key)
	}
	c.edge(row.Fields[0], row.Fields[1])
	return nil
}

// missingEnd deals with a row in which an end is a text such as NA. It reports
// whether that text is an id all the same, so that the row is an edge.
func (l *edgeList) missingEnd(c *collector, row *textio.Row) (isEdge bool, err error) {
	ends := []int{l.Source, l.Target}
	if c.options.Missing != "" {
		for _, j := range ends {
			if !c.options.Missing.Has(row.Field(j)) {
				c.builder.AddNode(row.Field(j))
			}
		}
		l.endless++
		return false, nil
	}
	for i, j := range ends {
		text, other := row.Field(j), ends[1-i]
		if !textio.IsMissing(text) || row.IsQuoted(j) || slices.Contains(l.acceptedIDs, text) {
			continue
		}
		// R quotes every id but no NA. Among codes of two letters, NA is Namibia.
		numbered, codes := true, true
		for _, id := range slices.Concat(tabular.ColumnOf(l.Rows, j), tabular.ColumnOf(l.Rows, other)) {
			numbered = numbered && (textio.IsMissing(id) || textio.IsDigits(id) || l.Header != nil && textio.IsDigits(id[len(id)-1:]))
			codes = codes && len(id) == 2 && id == strings.ToUpper(id) && !strings.ContainsAny(id, "0123456789")
		}
		quoted := !slices.ContainsFunc(l.Rows, func(r textio.Row) bool {
			return !r.IsQuoted(j) && !textio.IsMissing(r.Field(j)) || !r.IsQuoted(other) && !textio.IsMissing(r.Field(other))
		})
		// Under the header that commbench writes, and as a word, it is an id.
		exported := l.Header != nil && l.Header[0] != "source" && !codes && text != "nan" && text != "null"
		plausible := numbered || quoted || exported
		_, err = tabular.Decide(c.Reader, row.Line, textio.Quote(text)+" may be a missing value or the id of a node",
			tabular.Reading[bool]{Choice: false, Points: tabular.PointsIf(plausible, tabular.ClearLead), Meaning: "a missing value, which makes no edge", Advice: "use {{missing=" + text + "}}"},
			tabular.Reading[bool]{Choice: true, Points: tabular.ClearLead, Meaning: "an id", Advice: "use {{missing=none}}"})
		if err != nil {
			return false, err
		}
		if l.acceptedIDs == nil {
			c.Notef(row.Line, "read %s as the id of a node; if it is a missing value, name it with {{missing}}", textio.Quote(text))
		}
		l.acceptedIDs = append(l.acceptedIDs, strings.Clone(text))
	}
	return true, nil
}

// checkComments refuses a line that was skipped as a comment and may be an edge
// from a hashtag. It is an edge that was commented out if it names a node.
func (l *edgeList) checkComments(t *textio.Table, g *graph.Graph) error {
	for _, row := range t.Tagged {
		tag := row.Fields[0]
		if row.Width() != l.Width || l.Source != 0 || tabular.HasNode(g, tag[1:]) || textio.IsNumber(tag[1:]) || !tabular.HasNode(g, tag) && !tabular.HasNode(g, row.Field(l.Target)) {
			continue
		}
		_, err := tabular.Decide(t.Reader, row.Line, "this line starts with "+tag[:1]+", and has the form of an edge",
			tabular.Reading[bool]{Meaning: "an edge from " + textio.Quote(tag), Advice: "put each such id in quotes"},
			tabular.Reading[bool]{Meaning: "a comment", Advice: "put a space after the " + tag[:1]})
		return err
	}
	return nil
}

// readAdjacencyList reads lines of a node and its neighbours.
func readAdjacencyList(c *collector) error {
	t := textio.NewTable(c.Reader, true)
	for row, ok := t.Row(); ok; row, ok = t.Row() {
		nodes := row.Fields[:row.Width()]
		if slices.Contains(nodes, "") {
			return c.Errorf(row.Line, "a node id is empty; fill it in or remove its delimiter")
		}
		c.builder.AddNode(nodes[0])
		for _, to := range nodes[1:] {
			c.edge(nodes[0], to)
		}
	}
	return nil
}
