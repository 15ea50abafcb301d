package nodetable

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// ReadFeatures reads features in Matrix Market or JSON, as a table whose one column is a vector.
func ReadFeatures(r *textio.Reader, g *graph.Graph) (table *Table, err error) {
	first := ""
	for first = range r.Peek() {
		break
	}
	switch {
	case first == "":
		err = r.Errorf(0, "the file is empty; check the export or download that made it")
	case market.IsBanner(first):
		table, err = readMarketFeatures(r, g)
	case first[0] == '{':
		table, err = readJSONFeatures(r)
	default:
		err = r.Errorf(0, "{{features}} takes .npy, .npz, Matrix Market, or JSON that maps each node to the indices of its features; give a table with ids to {{attributes}}")
	}
	if r.Err() != nil { // the cause of whatever the parser made of a text that ends early
		return nil, r.Err()
	}
	if err != nil {
		return nil, err
	}
	if err := checkFeatureIDs(r, table.IDs, g); err != nil {
		return nil, err
	}
	table.Notes = r.Notes()
	return table, nil
}

// checkFeatureIDs refuses rows that cannot be joined to g, and notes those that either lacks.
func checkFeatureIDs(r *textio.Reader, ids []string, g *graph.Graph) error {
	if id, twice := tabular.Repeated(ids); twice {
		return r.Errorf(0, "node %s is listed twice; keep one row for each node", textio.Quote(id))
	}
	if len(ids) == 0 || slices.Contains(ids, "") {
		return r.Errorf(0, "there are no nodes, or one has an empty id; check the export that made the file")
	}
	nodes := tabular.Nodes(g, ids)
	stranger := slices.Index(nodes, graph.Unassigned)
	nodes = slices.DeleteFunc(nodes, func(v int32) bool { return v == graph.Unassigned })
	matched := len(nodes)
	if matched == 0 && g.NumNodes() > 0 {
		return r.Errorf(0, "no id here is a node of the graph: this file has %s and the graph has %s; write them alike", textio.Quote(ids[0]), textio.Quote(g.ID(0)))
	}
	if matched == len(ids)-1 {
		slices.Sort(nodes)
		hasRow := func(v int32) bool {
			_, found := slices.BinarySearch(nodes, v)
			return found
		}
		if err := tabular.CheckShift(r, 0, ids[stranger], g, hasRow); err != nil {
			return err
		}
	}
	if stranger >= 0 {
		r.Notef(0, "added %s that only this file has, such as %s", textio.Count(len(ids)-matched, "isolated node"), textio.Quote(ids[stranger]))
	}
	if matched < g.NumNodes() {
		r.Notef(0, "there is no row for %s, whose features are missing", textio.Count(g.NumNodes()-matched, "node"))
	}
	return nil
}

// marketFeatures takes the entries of a Matrix Market file as features.
type marketFeatures struct {
	*market.Scanner
	g        *graph.Graph
	ids      []string
	features Features
	numbers  textio.NumberStyle
}

func readMarketFeatures(r *textio.Reader, g *graph.Graph) (*Table, error) {
	m := &marketFeatures{Scanner: &market.Scanner{Reader: r}, g: g}
	if err := m.Scan(m.start, m.add); err != nil {
		return nil, err
	}
	if m.numbers.Comma.Line > 0 {
		return nil, m.Errorf(m.numbers.Comma.Line, "%s has a comma; write numbers with a decimal point", textio.Quote(m.numbers.Comma.Text))
	}
	return &Table{IDs: m.ids, Columns: []Column{m.features.Column(FeaturesName, r.Name(), m.Rows, m.Columns)}}, nil
}

// start checks the sizes, before any entry is stored.
func (m *marketFeatures) start() (err error) {
	switch {
	case m.Columns > graph.MaxDimensions:
		return m.Errorf(m.Header, "the header claims %d features, and the limit is %d; correct the header", m.Columns, graph.MaxDimensions)
	case len(m.Names) == 0:
		if m.ids, err = tabular.IDsByPosition(m.g, m.Rows); err != nil {
			return m.Errorf(m.Header, "%w", err)
		}
	case len(m.Names) != m.Rows:
		return m.Errorf(m.Header, "the %%node comments do not name each of the %d rows once; correct or remove them", m.Rows)
	default:
		m.ids = m.Names
	}
	return nil
}

func (m *marketFeatures) add(line int, row, column int32, text string) error {
	value, ok := m.numbers.Parse(text, line)
	if !ok {
		return m.Errorf(line, "%s is not a finite number; correct it", textio.Quote(text))
	}
	m.features.Add(int(row), int(column), value)
	if m.Symmetric && row != column {
		m.features.Add(int(column), int(row), value)
	}
	if !m.Dense && !m.Symmetric {
		m.addPlainLines()
	}
	return nil
}

// addPlainLines consumes entries for as long as they are valid and parted by
// single spaces, and leaves any other line to the general reader. It copies no
// text: the garbage of that would double the memory that a large file needs.
func (m *marketFeatures) addPlainLines() {
	for m.Read < m.Entries {
		line, _, ended := bytes.Cut(m.Buffered(), []byte("\n"))
		rowText, rest, _ := bytes.Cut(line, []byte(" "))
		columnText, valueText, hasValue := bytes.Cut(rest, []byte(" "))
		row, rowErr := strconv.Atoi(string(rowText))
		column, columnErr := strconv.Atoi(string(columnText))
		if !ended || rowErr != nil || columnErr != nil || hasValue == m.Pattern || row < 1 || row > m.Rows || column < 1 || column > m.Columns {
			return
		}
		value := 1.0
		if hasValue {
			// ParseFloat alone would also take NaN, Inf and hexadecimal numbers.
			foreign := slices.ContainsFunc(valueText, func(c byte) bool { return c > '9' && c != 'e' && c != 'E' })
			var err error
			if value, err = strconv.ParseFloat(string(valueText), 64); err != nil || foreign {
				return
			}
		}
		m.features.Add(row-1, column-1, value)
		m.Read++
		m.Skip(len(line)+1, 1)
	}
}
