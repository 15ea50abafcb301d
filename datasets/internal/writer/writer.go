// Package writer writes graphs and their attributes, and says what a format loses.
package writer

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// MaxMatrixNodes is the most nodes that are written as a full matrix.
const MaxMatrixNodes = 20_000

// Write writes g in the named format.
func Write(w io.Writer, name string, g *graph.Graph) error {
	f, err := find(name)
	if err != nil {
		return err
	}
	if f.name == "matrix" && g.NumNodes() > MaxMatrixNodes {
		return fmt.Errorf("a matrix of %d nodes is beyond the limit of %d; write an edge list or mtx", g.NumNodes(), MaxMatrixNodes)
	}
	out := newWriter(w, g)
	if f.name == "edgelist" && needsHeader(g) {
		putHeader(out, g, " ")
	}
	f.write(out, g)
	return out.Flush()
}

func newWriter(w io.Writer, g *graph.Graph) *bufio.Writer {
	return bufio.NewWriterSize(w, min(16*(g.NumNodes()+g.NumEdges()+64), 64<<10))
}

// put writes some strings. An error is kept by w until it is flushed.
func put(w *bufio.Writer, parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
}

// WriteAttributes writes a CSV table with a row for each node.
func WriteAttributes(w io.Writer, g *graph.Graph) error {
	out := newWriter(w, g)
	id := "node"
	for slices.ContainsFunc(g.Attributes(), func(a *graph.Attribute) bool { return a.Name() == id }) {
		id += "_"
	}
	put(out, id)
	for _, a := range g.Attributes() {
		put(out, ",", quoteField(a.Name()))
	}
	for v := range int32(g.NumNodes()) {
		put(out, "\n", quoteField(g.ID(v)))
		for _, a := range g.Attributes() {
			put(out, ",", quoteField(a.Value(v)))
		}
	}
	put(out, "\n")
	return out.Flush()
}

// putEdges writes a line for each edge, with its weight if the graph has weights.
func putEdges(w *bufio.Writer, g *graph.Graph, ids []string, delimiter string) {
	for e := range graphfile.Edges(g) {
		from, to := ids[e.From], ids[e.To]
		if from == "source" && to == "target" { // would pass for a second header
			from, to = to, from
		}
		if put(w, from, delimiter, to); g.Weighted() {
			put(w, delimiter, textio.FormatNumber(e.Weight))
		}
		put(w, "\n")
	}
}

// quoteField quotes a value that a reader of delimited text could take for something else.
func quoteField(value string) string {
	if !strings.ContainsAny(value, " \t\r\n,;|\"") && !textio.IsComment(value) {
		return value
	}
	return `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
}

// spelt returns the ids of g as spell writes them.
func spelt(g *graph.Graph, spell func(string) string) []string {
	ids := make([]string, g.NumNodes())
	for v := range ids {
		ids[v] = spell(g.ID(int32(v)))
	}
	return ids
}

func putHeader(w *bufio.Writer, g *graph.Graph, delimiter string) {
	put(w, "source", delimiter, "target")
	if g.Weighted() {
		put(w, delimiter, "weight")
	}
	put(w, "\n")
}

func writeEdgeList(w *bufio.Writer, g *graph.Graph) { putEdges(w, g, spelt(g, quoteField), " ") }

// tableWriter puts an id such as NA in quotes, since it is no missing value.
func tableWriter(delimiter string) func(*bufio.Writer, *graph.Graph) {
	quote := func(id string) string {
		if textio.IsMissing(id) {
			return `"` + id + `"`
		}
		return quoteField(id)
	}
	return func(w *bufio.Writer, g *graph.Graph) {
		putHeader(w, g, delimiter)
		putEdges(w, g, spelt(g, quote), delimiter)
	}
}

// needsHeader reports whether the bare edges would be read as something else.
// Other programs expect them bare, so the header is written only then.
func needsHeader(g *graph.Graph) bool {
	var start strings.Builder
	n := 0
	for e := range graphfile.Edges(g) {
		if start.WriteString(quoteField(g.ID(e.From)) + " " + quoteField(g.ID(e.To))); g.Weighted() {
			start.WriteString(" " + textio.FormatNumber(e.Weight))
		}
		start.WriteByte('\n')
		n++
		if n > 2*tabular.SampleRows { // No reader looks further to tell the kind of a file.
			break
		}
	}
	r, err := textio.Open(strings.NewReader(start.String()), "", "")
	if err != nil {
		return true
	}
	doc, err := graphfile.Read(r, graphfile.Options{})
	return err != nil || doc.Format != "edgelist" || doc.Graph.NumEdges() != n
}

func writeAdjacencyList(w *bufio.Writer, g *graph.Graph) {
	ids := spelt(g, quoteField)
	for v, id := range ids {
		put(w, id)
		neighbours, _ := g.Neighbours(int32(v))
		for _, u := range neighbours {
			if int(u) >= v {
				put(w, " ", ids[u])
			}
		}
		put(w, "\n")
	}
}

func writeMatrix(w *bufio.Writer, g *graph.Graph) {
	ids := spelt(g, quoteField)
	put(w, ",", strings.Join(ids, ","), "\n")
	zeros := strings.Repeat(",0", len(ids))
	for v, id := range ids {
		put(w, id)
		neighbours, weights := g.Neighbours(int32(v))
		next := 0
		for i, u := range neighbours {
			weight := "1"
			if weights != nil {
				weight = textio.FormatNumber(weights[i])
			}
			put(w, zeros[2*next:2*u], ",", weight)
			next = int(u) + 1
		}
		put(w, zeros[2*next:], "\n")
	}
}

// withEntities writes the characters for which escaped is true as &#N;.
func withEntities(text string, escaped func(rune) bool) string {
	if !strings.ContainsFunc(text, escaped) {
		return text
	}
	var s strings.Builder
	for _, c := range text {
		if escaped(c) {
			fmt.Fprintf(&s, "&#%d;", c)
		} else {
			s.WriteRune(c)
		}
	}
	return s.String()
}

// labelText returns what stands between the quotes of a label in Pajek, DL and
// Matrix Market. Other programs leave entities there as they are, so it has as
// few as it can. NetworkX takes a backslash before another or before the closing
// quote for an escape.
func labelText(id string) string {
	ampersands := textio.Entity.MatchString(id)
	backslashes := strings.HasSuffix(id, `\`) || strings.Contains(id, `\\`)
	return withEntities(id, func(c rune) bool {
		return c == '"' || c < ' ' && c != '\t' || c == '&' && ampersands || c == '\\' && backslashes
	})
}

func quoteLabel(id string) string { return `"` + labelText(id) + `"` }

// dlLabel leaves the quotes out where it can, since igraph keeps them. igraph
// also ends a label at a blank or a comma within quotes, which would give all
// later nodes the wrong label, so those become entities.
func dlLabel(id string) string {
	endsLabel := func(c rune) bool { return c <= ' ' || c == ',' }
	if !strings.ContainsFunc(id, endsLabel) && !strings.Contains(id, ";") && !strings.HasPrefix(id, `"`) && !graphfile.DLKeyword.MatchString(id) {
		return id
	}
	return withEntities(quoteLabel(id), endsLabel)
}

func writePajek(w *bufio.Writer, g *graph.Graph) {
	numbers := tabular.Numbered("", g.NumNodes())
	fmt.Fprintf(w, "*Vertices %d\n", g.NumNodes())
	for v, number := range numbers {
		put(w, number, " ", quoteLabel(g.ID(int32(v))), "\n")
	}
	put(w, "*Edges\n")
	putEdges(w, g, numbers, " ")
}

func writeDL(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintf(w, "DL n=%d\nformat = edgelist1\nlabels:\n", g.NumNodes())
	for v := range int32(g.NumNodes()) {
		put(w, dlLabel(g.ID(v)), "\n")
	}
	put(w, "data:\n")
	putEdges(w, g, tabular.Numbered("", g.NumNodes()), " ")
}

// putNodeComments keeps ids other than 1 to n in the comments of a Matrix Market file.
func putNodeComments(w *bufio.Writer, g *graph.Graph) {
	if !isNumberedFromOne(g) {
		for _, label := range spelt(g, quoteLabel) {
			put(w, market.IDComment, label, "\n")
		}
	}
}

func isNumberedFromOne(g *graph.Graph) bool {
	return slices.Equal(tabular.IDs(g), tabular.Numbered("", g.NumNodes()))
}

func writeMatrixMarket(w *bufio.Writer, g *graph.Graph) {
	field, numbers := "pattern", tabular.Numbered("", g.NumNodes())
	if g.Weighted() {
		field = "real"
	}
	put(w, "%%MatrixMarket matrix coordinate ", field, " symmetric\n")
	putNodeComments(w, g)
	fmt.Fprintf(w, "%d %d %d\n", g.NumNodes(), g.NumNodes(), g.NumEdges())
	for e := range graphfile.Edges(g) { // the lower triangle
		if put(w, numbers[e.To], " ", numbers[e.From]); g.Weighted() {
			put(w, " ", textio.FormatNumber(e.Weight))
		}
		put(w, "\n")
	}
}

// WriteFeatures writes the vector attributes of g, side by side, as one Matrix
// Market matrix with a row for each node.
func WriteFeatures(w io.Writer, g *graph.Graph) error {
	vectors := slices.DeleteFunc(slices.Clone(g.Attributes()), func(a *graph.Attribute) bool { return a.Type() != graph.Vector })
	if len(vectors) == 0 {
		return errors.New("no attribute in use is a vector; give one with --features, or make one with --type")
	}
	n := int32(g.NumNodes())
	dimensions, entries := 0, 0
	for _, a := range vectors {
		dimensions += a.Dimensions()
		for v := range n {
			entries += len(a.Codes(v))
		}
	}
	out := newWriter(w, g)
	put(out, "%%MatrixMarket matrix coordinate real general\n")
	putNodeComments(out, g)
	fmt.Fprintf(out, "%d %d %d\n", n, dimensions, entries)
	for v := range n {
		row, first := strconv.Itoa(int(v)+1), 1
		for _, a := range vectors {
			codes, values := a.Coordinates(v)
			for i, code := range codes {
				value := "1"
				if values != nil {
					value = textio.FormatNumber(values[i])
				}
				put(out, row, " ", strconv.Itoa(first+int(code)), " ", value, "\n")
			}
			first += a.Dimensions()
		}
	}
	return out.Flush()
}
