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

// marketFeatures takes the entries of a Matrix Market file as features.
type marketFeatures struct {
	*market.Scanner
	g        *graph.Graph
	position tabular.Position
	ids      []string
	features Features
	numbers  textio.NumberStyle
}

func readMarketFeatures(r *textio.Reader, position tabular.Position, g *graph.Graph) (*Table, error) {
	m := &marketFeatures{Scanner: &market.Scanner{Reader: r}, g: g, position: position}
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
		if m.ids, err = m.position.IDs(m.g, m.Rows); err != nil {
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
