package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// sampleRows is the number of rows that decide the layout of a table.
const sampleRows = 200

// readTable reads delimited text, which is an edge list or a matrix.
func readTable(c *collector) error {
	t := textio.NewTable(c.Reader, true)
	asked := strings.ToLower(c.options.Format)
	if asked == "tsv" {
		t.Delimiter = '\t'
	} else if asked == "csv" && t.Delimiter != ';' {
		t.Delimiter = ','
	}
	c.numbers.semicolons = t.Delimiter == ';'
	matrix := c.format == "matrix"
	if !matrix && asked != "edgelist" && findKONECT(t) == nil && c.options.Source == "" && (c.options.Weight == "" || c.options.Weight == NoWeights) {
		var err error
		if matrix, err = isMatrix(t, c.options.Header); err != nil {
			return err
		}
	}
	switch {
	case matrix && c.options.Source != "":
		return c.Errorf(0, "a matrix has no columns for the ends of edges; leave out --source and --target, or use --graph-format edgelist")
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
	l, err := findLayout(t, c.options)
	if err != nil {
		return err
	}
	return readEdges(c, t, l)
}

func readEdges(c *collector, t *textio.Table, l *layout) error {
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
		if l.konect != nil {
			return l.konect.addIsolated(c, g, lines)
		}
		if len(l.rows) > 2 && l.header == nil && !l.dictionary && c.options.Header == HeaderAuto {
			if err := l.checkFirstLine(c, g, l.rows, lines); err != nil {
				return nil, err
			}
		}
		return g, l.checkComments(t, g)
	}
	return nil
}

func readEdge(c *collector, row *textio.Row, l *layout) error {
	from, to, width := row.Field(l.source), row.Field(l.target), row.Width()
	switch {
	case (from == "" || to == "") && (c.options.Missing == "" || len(row.Fields) <= max(l.source, l.target)):
		return c.Errorf(row.Line, "an edge needs two nodes, and this line has %s; complete or remove it (nodes without edges go in the attribute table)",
			describe(*row))
	case l.header != nil && slices.Equal(row.Fields[:width], l.header):
		return c.Errorf(row.Line, "this line repeats the header; remove it, or use --header no if both are edges")
	case l.dictionary:
		return readDictionaryEdge(c, row, l)
	case width > l.width || width < l.width && l.header == nil && c.options.Weight != NoWeights:
		return c.Errorf(row.Line, "this line has %s and line %d has %d; give all lines the same columns, and put quotes round an id with a delimiter in it (or, for a node and its neighbours on each line, use --graph-format adjlist, or metis if the first line counts the nodes and edges)",
			textio.Count(width, "field"), l.line, l.width)
	}
	if c.options.Missing.has(from) || c.options.Missing.has(to) {
		if isEdge, err := l.missingEnd(c, row); !isEdge {
			return err
		}
	}
	if l.floatEnd {
		from, to = strings.TrimSuffix(from, ".0"), strings.TrimSuffix(to, ".0")
	}
	if l.konect != nil && l.konect.bipartite {
		from, to = "L"+from, "R"+to
	}
	if l.kind >= 0 && !c.directed {
		c.directed = strings.EqualFold(row.Field(l.kind), "directed")
	}
	if l.weight < 0 || l.konect != nil && l.konect.ones && row.Field(l.weight) == "1" {
		c.edge(from, to)
		return nil
	}
	return c.weightedEdge(row.Line, from, to, row.Field(l.weight))
}

func describe(row textio.Row) string {
	return "only " + textio.Quote(strings.Join(slices.DeleteFunc(slices.Clone(row.Fields), func(s string) bool { return s == "" }), " "))
}

var dictionaryEntry = regexp.MustCompile(`[{,] ?'([^']*)': (?:np\.\w+\()?([^,})]*)`)

// readDictionaryEdge reads NetworkX's default form: a b {'weight': 2}.
func readDictionaryEdge(c *collector, row *textio.Row, l *layout) error {
	data := strings.Join(row.Fields[2:], string(rune(l.delimiter)))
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
	if c.options.Weight != "" && c.options.Weight != NoWeights {
		return c.Errorf(row.Line, "this edge has no %q; add it, or choose another --weight", key)
	}
	c.edge(row.Fields[0], row.Fields[1])
	return nil
}

// missingEnd deals with a row in which an end is a text such as NA. It reports
// whether that text is an id all the same, so that the row is an edge.
func (l *layout) missingEnd(c *collector, row *textio.Row) (isEdge bool, err error) {
	ends := []int{l.source, l.target}
	if c.options.Missing != "" {
		for _, j := range ends {
			if !c.options.Missing.has(row.Field(j)) {
				c.builder.AddNode(row.Field(j))
			}
		}
		l.endless++
		return false, nil
	}
	for i, j := range ends {
		text, other := row.Field(j), ends[1-i]
		if !isMissing(text) || row.IsQuoted(j) || slices.Contains(l.acceptedIDs, text) {
			continue
		}
		// R quotes every id but no NA. Among codes of two letters, NA is Namibia.
		numbered, codes := true, true
		for _, id := range slices.Concat(columnOf(l.rows, j), columnOf(l.rows, other)) {
			numbered = numbered && (isMissing(id) || isDigits(id) || l.header != nil && isDigits(id[len(id)-1:]))
			codes = codes && len(id) == 2 && id == strings.ToUpper(id) && !strings.ContainsAny(id, "0123456789")
		}
		quoted := !slices.ContainsFunc(l.rows, func(r textio.Row) bool {
			return !r.IsQuoted(j) && !isMissing(r.Field(j)) || !r.IsQuoted(other) && !isMissing(r.Field(other))
		})
		// Under the header that commbench writes, and as a word, it is an id.
		exported := l.header != nil && l.header[0] != "source" && !codes && text != "nan" && text != "null"
		plausible := numbered || quoted || exported
		_, err = decide(c.Reader, row.Line, textio.Quote(text)+" may be a missing value or the id of a node",
			reading[bool]{false, pointsIf(plausible, clearLead), "a missing value, which makes no edge", "use --missing " + strings.ReplaceAll(text, "<NA>", "'<NA>'")},
			reading[bool]{true, clearLead, "an id", "use --missing none"})
		if err != nil {
			return false, err
		}
		if l.acceptedIDs == nil {
			c.Notef(row.Line, "read %s as the id of a node; if it is a missing value, name it with --missing", textio.Quote(text))
		}
		l.acceptedIDs = append(l.acceptedIDs, strings.Clone(text))
	}
	return true, nil
}

// checkComments refuses a line that was skipped as a comment and may be an edge
// from a hashtag. It is an edge that was commented out if it names a node.
func (l *layout) checkComments(t *textio.Table, g *graph.Graph) error {
	for _, row := range t.Tagged {
		tag := row.Fields[0]
		if row.Width() != l.width || l.source != 0 || hasNode(g, tag[1:]) || isNumber(tag[1:]) || !hasNode(g, tag) && !hasNode(g, row.Field(l.target)) {
			continue
		}
		_, err := decide(t.Reader, row.Line, "this line starts with #, and has the form of an edge",
			reading[bool]{meaning: "an edge from " + textio.Quote(tag), advice: "put each such id in quotes"},
			reading[bool]{meaning: "a comment", advice: "put a space after the #"})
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
