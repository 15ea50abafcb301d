package graphfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/textio"
)

// pajekReader reads a Pajek network, with the partitions and vectors of a project file.
type pajekReader struct {
	*collector
	nodeTable
	nodes     int // -1 before *Vertices
	firstMode int // the rows of a two-mode matrix, or 0
	header    int // the line of *Vertices
	labels    map[int32]string

	section string
	filling string // the column that a *Partition or *Vector fills
	filled  int    // values so far in a matrix, partition or vector
}

// pajekDrawing are the keywords that say how to draw a vertex, each with one value.
var pajekDrawing = []string{"s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "lc", "la", "lr", "lphi", "fos", "font", "url"}

func readPajek(c *collector) error {
	p := &pajekReader{collector: c, nodes: -1, labels: map[int32]string{}}
	var words []string
	for line, ok := p.Next(); ok; line, ok = p.Next() {
		if line = strings.TrimSpace(line); line == "" || textio.IsComment(line) {
			continue
		}
		var err error
		if words, err = p.words(words[:0], line, ""); err != nil {
			return err
		}
		if line[0] == '*' {
			err = p.startSection(words)
		} else {
			err = p.entry(words)
		}
		if err != nil {
			return err
		}
	}
	if err := p.endSection(); err != nil {
		return err
	}
	if p.nodes < 0 {
		return p.Errorf(0, "there is no *Vertices line, so this is not a Pajek network; name its format with {{format}}")
	}
	return p.finish()
}

// words appends the words of a line, which blanks and the given separators part.
// A word in quotes may hold them.
func (c *collector) words(dst []string, line, separators string) ([]string, error) {
	parts := func(b byte) bool { return b <= ' ' || separators != "" && strings.IndexByte(separators, b) >= 0 }
	for line != "" {
		switch {
		case parts(line[0]):
			line = line[1:]
		case line[0] == '"':
			word, rest, closed := strings.Cut(line[1:], `"`)
			if !closed {
				return nil, c.Errorf(c.Line(), "a quote is opened and never closed; close it, and write a quote within a label as &quot;")
			}
			dst, line = append(dst, textio.Unescape(word)), rest
		default:
			end := 1
			for end < len(line) && !parts(line[end]) {
				end++
			}
			if word := strings.TrimSpace(line[:end]); word != "" { // of no-break spaces
				dst = append(dst, word)
			}
			line = line[end:]
		}
	}
	return dst, nil
}

func (p *pajekReader) startSection(words []string) (err error) {
	name := strings.ToLower(words[0][1:])
	if name == "vertices" && p.section == "values" && p.filled == 0 {
		return nil // a partition repeats the count
	}
	if err := p.endSection(); err != nil {
		return err
	}
	p.section, p.filled = name, 0
	switch {
	case (name == "network" || name == "vertices") && p.nodes >= 0:
		return p.Errorf(p.Line(), "a second network starts here; put each in a file of its own")
	case name == "network":
	case name == "vertices":
		p.header, words = p.Line(), append(words, "", "")
		if p.nodes, err = tabular.NodeCount(p.Reader, p.header, words[1]); err == nil && textio.IsDigits(words[2]) {
			if p.firstMode, err = tabular.NodeCount(p.Reader, p.header, words[2]); p.firstMode > p.nodes {
				return p.Errorf(p.header, "the first mode has more vertices than the network; correct the line")
			}
		}
	case p.nodes < 0:
		return p.Errorf(p.Line(), "%s comes before *Vertices; start with *Vertices and their number", textio.Quote(words[0]))
	case name == "partition" || name == "vector":
		p.section, p.filling = "values", cmp.Or(strings.Join(words[1:], " "), name)
		if slices.Contains(p.keys.Names, p.filling) {
			return p.Errorf(p.Line(), "%s is given twice; give each partition and vector its own name", textio.Quote(p.filling))
		}
	case !slices.Contains([]string{"edges", "arcs", "edgeslist", "arcslist", "matrix"}, name):
		return p.Errorf(p.Line(), "the section %s is not read; remove it, or use *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", textio.Quote(words[0]))
	}
	return err
}

// expected returns the number of values in a section that has a fixed number, or -1.
func (p *pajekReader) expected() int {
	switch {
	case p.section == "values":
		return p.nodes
	case p.section != "matrix":
		return -1
	case p.firstMode > 0:
		return p.firstMode * (p.nodes - p.firstMode)
	}
	return p.nodes * p.nodes
}

func (p *pajekReader) endSection() error {
	if want := p.expected(); want >= 0 && p.filled != want {
		return p.Errorf(p.Line(), "the section that ends here has %d values and needs %d; the file may be cut short", p.filled, want)
	}
	return nil
}

func (p *pajekReader) entry(words []string) error {
	line := p.Line()
	if want := p.expected(); want >= 0 {
		if p.filled+len(words) > want {
			return p.Errorf(line, "the section has more than its %d values; correct it or the number of vertices", want)
		}
		return p.values(words)
	}
	if p.section == "" || p.section == "network" || len(words) == 0 {
		return p.Errorf(line, "this line is in no section; start with *Vertices and their number, or name the file's format with {{format}}")
	}
	from, err := tabular.Vertex(p.Reader, line, words[0], p.nodes)
	if err != nil {
		return err
	}
	if p.section == "vertices" {
		return p.vertex(from, words[1:])
	}
	p.directed = p.directed || strings.HasPrefix(p.section, "arcs")
	targets, weight := words[1:], ""
	if !strings.HasSuffix(p.section, "list") {
		if len(words) < 2 {
			return p.Errorf(line, "an edge needs two vertices; complete or remove the line")
		}
		// A keyword for drawing, which has a value, may follow in place of the weight.
		if targets = words[1:2]; len(words) == 3 || len(words) > 3 && (!isLabel(words[2]) || len(words)%2 == 1) {
			weight = words[2]
		}
	}
	for _, target := range targets {
		to, err := tabular.Vertex(p.Reader, line, target, p.nodes)
		if err != nil {
			return err
		}
		if err := p.link(line, from, to, weight); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajekReader) values(words []string) (err error) {
	for _, word := range words {
		if columns := p.nodes - p.firstMode; p.section == "values" {
			p.set(int32(p.filled), p.filling, word)
		} else if err = p.cell(p.Line(), int32(p.filled/columns), int32(p.firstMode+p.filled%columns), word); err != nil {
			return err
		}
		p.filled++
	}
	return nil
}

// vertex reads a label, coordinates, a shape, and pairs of a key and a value.
// NetworkX writes node attributes as such pairs.
func (p *pajekReader) vertex(v int32, words []string) error {
	if _, twice := p.labels[v]; twice {
		return p.Errorf(p.Line(), "vertex %d is listed twice; remove one line, or start the edges with *Edges", v+1)
	}
	if p.labels[v] = ""; len(words) == 0 {
		return nil
	}
	p.labels[v], words = strings.Clone(words[0]), words[1:]
	placed := len(words) > 0 && textio.IsNumber(words[0])
	for len(words) > 0 && textio.IsNumber(words[0]) {
		words = words[1:]
	}
	for words = words[len(words)%2:]; placed && len(words) > 0; words = words[2:] {
		if key := words[0]; key != "" && key != "label" && !slices.Contains(pajekDrawing, strings.ToLower(key)) {
			p.set(v, key, words[1])
		}
	}
	return nil
}

func (p *pajekReader) finish() (err error) {
	if err := CheckClaim(p.Reader, p.header, p.nodes, len(p.labels)+2*(len(p.links)+len(p.cells))); err != nil {
		return err
	}
	if p.columns, err = p.dense(p.Reader, p.nodes); err != nil {
		return err
	}
	ids := tabular.Numbered("", p.nodes)
	labels := slices.Clone(ids)
	for v, label := range p.labels {
		labels[v] = cmp.Or(label, strconv.Itoa(int(v)+1))
	}
	if !slices.Contains(p.keys.Names, "label") && (!slices.Equal(labels, ids) || p.options.NodeID == "label") {
		p.columns = append(p.columns, nodetable.Column{Name: "label", Values: labels})
	}
	if ids, err = p.chooseIDs(ids, []string{"label"}); err != nil {
		return err
	}
	return p.addAll(ids)
}
