package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// dlReader reads a UCINET DL file with one matrix of one mode.
type dlReader struct {
	*collector
	nodes      int // -1 until it is given
	header     int // the line that gives it
	layout     string
	embedded   bool // the data names the nodes by their labels
	noDiagonal bool
	labels     []string
	fixed      bool // the labels are all known
	index      map[string]int32
	folded     map[string]int32
}

const dlSeparators = ",;"

var (
	dlLayouts = []string{"fullmatrix", "upperhalf", "lowerhalf", "edgelist1", "nodelist1"}
	dlAliases = map[string]string{"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1", "nl1": "nodelist1"}
	// DLKeyword matches the keyword at the start of a header line, and its value.
	DLKeyword = regexp.MustCompile(`(?i)^[\s,]*(?:(n|nr|nc|nm|format|diagonal)(?:\s*=\s*|\s+)([^\s,]+)|` +
		`((?:(?:row|col|column)\s+)?labels\s*=?\s*embedded|embedded)\b\s*:?|((?:(?:row|col|column|matrix|level)\s+)?labels|data)\s*:)`)
	dlData  = regexp.MustCompile(`(?i)\sdata\s*:`)
	dlStart = regexp.MustCompile(`(?i)^\s*dl\b`)
)

func readDL(c *collector) error {
	p := &dlReader{collector: c, nodes: -1, layout: "fullmatrix"}
	rest, err := p.readHeader()
	if err != nil {
		return err
	}
	if p.nodes < 0 {
		return p.Errorf(p.Line(), "the header does not give the number of nodes; add n = and the number")
	}
	if len(p.labels) > 0 && len(p.labels) != p.nodes {
		return p.Errorf(p.Line(), "there are %d labels for %d nodes; correct n, and put quotes round a label with a space", len(p.labels), p.nodes)
	}
	if err := p.fixLabels(); err != nil {
		return err
	}

	read, m := p.listLine, dlMatrix{dlReader: p}
	isList := strings.HasSuffix(p.layout, "1")
	if !isList {
		read = m.line
	}
	var words []string
	for ok := true; ok; rest, ok = p.Next() {
		if words, err = p.words(words[:0], rest, dlSeparators); err == nil && len(words) > 0 {
			err = read(words)
		}
		if err != nil {
			return err
		}
	}
	if !isList && !m.complete() {
		return p.Errorf(p.Line(), "the matrix ends in row %d of %d; the file may be cut short", m.row+1, p.nodes)
	}
	return p.finish()
}

// readHeader reads up to "data:", and returns the rest of that line.
func (p *dlReader) readHeader() (rest string, err error) {
	var columnLabels, other []string
	var list *[]string // that takes the words which are no keywords
	started := false
	for line, ok := p.Next(); ok; line, ok = p.Next() {
		if !started && strings.TrimSpace(line) != "" {
			if started = dlStart.MatchString(line); !started {
				return "", p.Errorf(p.Line(), "a UCINET file starts with DL; add that, or name the file's format with {{format}}")
			}
			line = strings.TrimSpace(line)[2:]
		}
		for strings.Trim(line, " \t,") != "" {
			m := DLKeyword.FindStringSubmatch(line)
			if m == nil && list == nil {
				return "", p.Errorf(p.Line(), "%s is not a DL keyword; use n, format, diagonal, labels:, labels embedded and data:", textio.Quote(strings.TrimSpace(line)))
			}
			if m == nil || list != nil && m[1] != "" && !strings.Contains(m[0], "=") { // N may be a label
				end := len(line)
				if at := dlData.FindStringIndex(line); at != nil && strings.Count(line[:at[0]], `"`)%2 == 0 {
					end = at[0]
				}
				if *list, err = p.words(*list, line[:end], dlSeparators); err != nil {
					return "", err
				}
				line = line[end:]
				continue
			}
			line, list = line[len(m[0]):], nil
			switch section := strings.ToLower(m[4]); {
			case section == "data":
				if len(p.labels) == 0 {
					p.labels = columnLabels
				} else if len(columnLabels) > 0 && !slices.EqualFunc(p.labels, columnLabels, strings.EqualFold) {
					return "", p.Errorf(p.Line(), "the rows and the columns have different labels; %s", twoModeFix)
				}
				return line, nil
			case strings.HasPrefix(section, "col"):
				list = &columnLabels
			case strings.HasPrefix(section, "matrix"), strings.HasPrefix(section, "level"):
				list = &other
			case section != "":
				list = &p.labels
			case m[3] != "":
				p.embedded = true
			default:
				if err := p.setting(strings.ToLower(m[1]), strings.ToLower(m[2])); err != nil {
					return "", err
				}
			}
		}
	}
	return "", p.Errorf(p.Line(), "there is no \"data:\"; put it on a line of its own above the data")
}

const twoModeFix = "two-mode DL files are not read, so export the network as an edge list"

func (p *dlReader) setting(key, value string) error {
	switch key {
	case "nm":
		if value != "1" {
			return p.Errorf(p.Line(), "the file has %s matrices; put the one to read in a file of its own", textio.Quote(value))
		}
	case "diagonal":
		if p.noDiagonal = value == "absent"; !p.noDiagonal && value != "present" {
			return p.Errorf(p.Line(), "%w", suggest.Unknown("diagonal", value, []string{"present", "absent"}))
		}
	case "format":
		if p.layout = value; dlAliases[value] != "" {
			p.layout = dlAliases[value]
		}
		if strings.HasSuffix(value, "2") {
			return p.Errorf(p.Line(), "the format is %s; %s", textio.Quote(value), twoModeFix)
		} else if !slices.Contains(dlLayouts, p.layout) {
			return p.Errorf(p.Line(), "%w", suggest.Unknown("DL format", value, dlLayouts))
		}
	default:
		n, err := tabular.NodeCount(p.Reader, p.Line(), value)
		if err == nil && p.nodes >= 0 && n != p.nodes {
			return p.Errorf(p.Line(), "there are %d rows and %d columns; %s", p.nodes, n, twoModeFix)
		}
		p.nodes, p.header = n, p.Line()
		return err
	}
	return nil
}

// fixLabels indexes the labels, and closes their list unless it is empty.
func (p *dlReader) fixLabels() error {
	p.index, p.folded, p.fixed = map[string]int32{}, map[string]int32{}, len(p.labels) > 0
	for v, label := range p.labels {
		if _, twice := p.index[label]; twice || label == "" {
			return p.Errorf(p.Line(), "the label %s is empty or given twice; give each node its own", textio.Quote(label))
		}
		p.index[label], p.folded[strings.ToLower(label)] = int32(v), int32(v)
	}
	return nil
}

// node returns the node that a word of the data stands for. UCINET ignores the
// letter case of labels, so that is tried if the exact label is not among those given.
func (p *dlReader) node(word string) (int32, error) {
	if !p.embedded {
		return tabular.Vertex(p.Reader, p.Line(), word, p.nodes)
	}
	v, ok := p.index[word]
	if !ok && p.fixed {
		v, ok = p.folded[strings.ToLower(word)]
	}
	if ok {
		return v, nil
	}
	if p.fixed || word == "" {
		return 0, p.Errorf(p.Line(), "%s is not one of the labels; correct it", textio.Quote(word))
	}
	v, word = int32(len(p.labels)), strings.Clone(word)
	p.index[word], p.labels = v, append(p.labels, word)
	return v, nil
}

func (p *dlReader) listLine(words []string) error {
	from, err := p.node(words[0])
	if err != nil {
		return err
	}
	targets, weight := words[1:], ""
	if p.layout == "edgelist1" && len(words) > 2 {
		if len(words) > 3 {
			return p.Errorf(p.Line(), "an edge is two nodes and perhaps a weight, and this line has %d values; put quotes round a label with a space", len(words))
		}
		targets, weight = words[1:2], words[2]
	}
	for _, target := range targets {
		to, err := p.node(target)
		if err != nil {
			return err
		}
		if err := p.link(p.Line(), from, to, weight); err != nil {
			return err
		}
	}
	return nil
}

func (p *dlReader) finish() error {
	if len(p.labels) > p.nodes {
		if p.foldLabels(); len(p.labels) > p.nodes {
			return p.Errorf(p.header, "n is %d, but the data names %d nodes; correct n or the labels", p.nodes, len(p.labels))
		}
		p.Notef(0, "joined labels that differ only in letter case, as UCINET does")
	}
	if err := CheckClaim(p.Reader, p.header, p.nodes, len(p.labels)+2*(len(p.links)+len(p.cells))); err != nil {
		return err
	}
	if unnamed := p.nodes - len(p.labels); unnamed > 0 && len(p.labels) > 0 {
		p.Notef(p.header, "numbered %s that the data does not name", textio.Count(unnamed, "isolated node"))
	}
	for number := len(p.labels) + 1; len(p.labels) < p.nodes; number++ {
		id := strconv.Itoa(number)
		if _, taken := p.index[id]; !taken {
			p.labels = append(p.labels, id)
		}
	}
	return p.addAll(p.labels)
}

// foldLabels joins the labels that differ only in letter case, under the least of them.
func (p *dlReader) foldLabels() {
	var keys tabular.NameSet
	var labels []string
	node := make([]int32, len(p.labels))
	for v, label := range p.labels {
		k := keys.Add(strings.ToLower(label))
		if k == len(labels) {
			labels = append(labels, label)
		}
		node[v], labels[k] = int32(k), min(labels[k], label)
	}
	for i, l := range p.links { // The labels of a matrix are fixed, so there are no cells.
		p.links[i].From, p.links[i].To = node[l.From], node[l.To]
	}
	p.labels = labels
}

// dlMatrix reads the values of a full or half matrix, however they are spread over lines.
type dlMatrix struct {
	*dlReader
	columns     []int32 // the nodes that embedded labels give the columns
	rows        map[int32]bool
	row, column int
	from        int32
	open        bool // the row is under way
}

func (m *dlMatrix) line(words []string) (err error) {
	for _, word := range words {
		m.advance()
		switch {
		case m.embedded && len(m.columns) < m.nodes:
			err = m.columnLabel(word)
		case m.row >= m.nodes:
			err = m.Errorf(m.Line(), "the matrix has more than its %d rows; correct n or the data", m.nodes)
		case !m.open:
			if m.from, err = m.node(word); err == nil && m.rows[m.from] {
				err = m.Errorf(m.Line(), "the row %s is given twice; remove one", textio.Quote(word))
			}
			m.rows[m.from] = true
			m.begin()
		default:
			to := int32(m.column)
			if m.embedded {
				to = m.columns[to]
			}
			err = m.cell(m.Line(), m.from, to, word)
			m.column++
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *dlMatrix) columnLabel(word string) error {
	if m.rows == nil {
		m.rows = map[int32]bool{}
	}
	v, err := m.node(word)
	if err != nil {
		return err
	}
	if m.rows[v] {
		return m.Errorf(m.Line(), "the column %s is given twice; the first %d values must label the columns", textio.Quote(word), m.nodes)
	}
	if m.rows[v], m.columns = true, append(m.columns, v); len(m.columns) < m.nodes {
		return nil
	}
	clear(m.rows)
	return m.fixLabels()
}

func (m *dlMatrix) begin() {
	if m.open, m.column = true, 0; m.layout == "upperhalf" {
		m.column = m.row
	}
}

// advance moves to the next cell that the file holds, or to where a row label is due.
func (m *dlMatrix) advance() {
	for m.row < m.nodes {
		if !m.open {
			if m.embedded {
				return
			}
			m.from = int32(m.row)
			m.begin()
		}
		if m.noDiagonal && m.column == m.row {
			m.column++
		}
		if m.column < m.nodes && (m.layout != "lowerhalf" || m.column <= m.row) {
			return
		}
		m.row, m.open = m.row+1, false
	}
}

func (m *dlMatrix) complete() bool {
	m.advance()
	return m.row == m.nodes
}
