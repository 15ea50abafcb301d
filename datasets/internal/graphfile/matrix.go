package graphfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// matrixRows returns the first rows of a would-be matrix, the number of titles
// above them, and their greatest width.
func matrixRows(t *textio.Table, setting tabular.Header) (rows []textio.Row, titles, width int) {
	rows = t.Ahead(tabular.SampleRows)
	for _, row := range rows[len(rows)/2:] {
		width = max(width, row.Width())
	}
	for setting != tabular.HeaderNo && titles < tabular.MostTitles && titles < len(rows)-1 {
		row := rows[titles]
		if row.Fields[0] == "" || textio.IsNumber(row.Fields[0]) || row.Width() >= max(2, width-1) || tabular.Recurs(row, rows[titles+1:]) {
			break
		}
		titles++
	}
	if rows = rows[titles:]; len(rows) > 0 {
		width = max(width, rows[0].Width())
	}
	return rows, titles, width
}

// isMatrix tells a matrix from an edge list.
func isMatrix(t *textio.Table, setting tabular.Header) (bool, error) {
	rows, _, width := matrixRows(t, setting)
	switch {
	case len(rows) == 0 || tabular.HasDictionaries(t):
		return false, nil
	case hasBooleanCells(rows) && t.Corrects("true and false are the cells of a matrix"):
		return true, nil
	case setting != tabular.HeaderNo && rows[0].Fields[0] == "" && len(rows) > 1 && rows[1].Fields[0] != "":
		return isLabelledMatrix(t, rows, width)
	case setting != tabular.HeaderNo && (rowsMatchColumns(rows, width) || labelsComeLast(rows, width)):
		return true, nil
	case setting != tabular.HeaderNo && (tabular.NamedHeader(t.Ahead(tabular.SampleRows)) >= 0 || tabular.FindNamed(rows[0].Fields, tabular.WeightNames[:1]) >= 0):
		return false, nil
	case len(rows) > 1 && tabular.AreDefaultNames(rows[0].Fields) && tabular.HasRowNames(rows[0], rows[1:]) && len(rows) != width:
		return false, nil
	case width < 3:
		return false, nil
	}
	var labels []string
	for _, row := range rows[1:] {
		if slices.ContainsFunc(row.Fields[1:], func(s string) bool { return s != "" && !textio.IsNumber(s) }) {
			return false, nil
		}
		if !textio.IsNumber(row.Fields[0]) {
			labels = append(labels, row.Fields[0])
		}
	}
	if width == 3 {
		if !slices.ContainsFunc(rows[0].Fields, textio.IsNumber) {
			rows = rows[1:]
		}
		return isSmallMatrix(t, rows)
	}
	if (len(rows) == 2 || len(rows) == 3 && width > 4 && tabular.AreDefaultNames(rows[0].Fields)) && len(labels) == 0 && rows[0].Width() == rows[1].Width() && !slices.ContainsFunc(rows[0].Fields, isLabel) {
		return false, t.Errorf(rows[0].Line, "there are two rows of %d numbers, as in an edge index that has the sources above the targets; transpose it, or, if each row is one edge, use {{format=edgelist}}", width)
	}
	if first := tabular.NewProfile(nil, rows, 0); width == 4 && len(rows) == 4 && first.Counts() && !slices.Equal(first.Values, rows[0].Fields) {
		return eitherForm(t, rows[0].Line, "four rows of four numbers, whose first column counts them,")
	}
	_, twice := tabular.Repeated(labels)
	return len(rows) > 1 && (len(rows) <= width+1 || len(labels) == len(rows)-1 && !twice), nil
}

// hasBooleanCells reports whether a table has only true and false, its first row and column aside.
func hasBooleanCells(rows []textio.Row) bool {
	return len(rows) > 1 && rows[1].Width() > 2 && !slices.ContainsFunc(rows[1:], func(row textio.Row) bool {
		return slices.ContainsFunc(row.Fields[1:], func(cell string) bool { return !isBoolean(cell) && !textio.IsMissing(cell) })
	})
}

// isLabelledMatrix decides for a table with an empty corner. pandas and R write
// a matrix so, and also an edge list with its row numbers.
func isLabelledMatrix(t *textio.Table, rows []textio.Row, width int) (bool, error) {
	names, below := rows[0].Fields, rows[1:]
	square, matching := len(rows) == width, rowsMatchColumns(rows, width)
	if _, _, named := tabular.NamedEnds(names); named && !matching || len(names) == 3 && names[1] == "" {
		return false, nil
	}
	worded, varied := 0, false
	for j := 1; j < min(width, tabular.MostEnds); j++ {
		p := tabular.NewProfile(names, below, j)
		worded += tabular.PointsIf(p.Numbers == 0 && slices.ContainsFunc(p.Values, isLabel), 1)
		varied = varied || len(p.Distinct) > 2
	}
	numbered := tabular.NewProfile(names, below, 0).Numeric()
	small := width <= 4
	switch {
	case worded >= 2:
		return false, nil
	case !numbered || width < 3:
		return true, nil
	case square && small && tabular.AreDefaultNames(names):
		cells := make([][]string, len(below))
		for i, row := range below {
			cells[i] = row.Fields[1:]
		}
		if form, ok := formOf(cells); ok && !form.symmetric && !form.hollow && !form.binary {
			return eitherForm(t, rows[0].Line, "a square table with numbered rows and columns")
		}
		return true, nil
	case matching && (square || !tabular.AreDefaultNames(names)) || square && isRespelt(names[1], below[0].Fields[0], 0):
		return true, nil
	case tabular.FindNamed(names, tabular.WeightNames) >= 0 || small && len(rows) <= width:
		return false, nil
	}
	// What is left is an edge list, a matrix with further rows, or a table of who attended what.
	return !varied || !small && len(rows) <= width+1, nil
}

// eitherForm refuses a table that is as likely a matrix as an edge list.
func eitherForm(t *textio.Table, line int, table string) (bool, error) {
	return tabular.Decide(t.Reader, line, table+" may be a matrix or an edge list",
		tabular.Reading[bool]{Choice: true, Points: 0, Meaning: "a row and a column for each node", Advice: "use {{format=matrix}}"},
		tabular.Reading[bool]{Choice: false, Points: 0, Meaning: "an edge on each line", Advice: "use {{format=edgelist}}"})
}

// rowsMatchColumns reports whether every row starts with a name from the first.
func rowsMatchColumns(rows []textio.Row, width int) bool {
	names := rows[0].Fields[:rows[0].Width()]
	if corner := names[0]; len(names) == width {
		if textio.IsNumber(corner) || corner != "" && width < 3 {
			return false
		}
		names = names[1:]
	} else if width < 4 || len(names) != width-1 {
		return false
	}
	if len(rows) < 2 || len(rows) > width || width < 4 && len(rows) != width {
		return false
	}
	seen := map[string]bool{}
	for _, row := range rows[1:] {
		label := row.Fields[0]
		if seen[label] || !slices.Contains(names, label) && (width < 4 || !strings.EqualFold(label, names[min(len(seen), len(names)-1)])) || width < 4 && !textio.IsMissing(row.Field(1)) && !textio.IsNumber(row.Field(1)) {
			return false
		}
		seen[label] = true
	}
	return true
}

// labelsComeLast reports whether the labels of the rows are on the right.
func labelsComeLast(rows []textio.Row, width int) bool {
	if width < 3 || len(rows) > width || rowsMatchColumns(rows, width) || slices.ContainsFunc(rows, func(row textio.Row) bool { return len(row.Fields) != width }) {
		return false
	}
	turned := make([]textio.Row, len(rows))
	for i, row := range rows {
		turned[i].Fields = lastFirst(row.Fields)
	}
	return rowsMatchColumns(turned, width)
}

func lastFirst(fields []string) []string {
	return slices.Concat(fields[len(fields)-1:], fields[:len(fields)-1])
}

// hasRemarks reports whether the last column of a labelled matrix has words and no number.
func hasRemarks(rows []textio.Row, width int) bool {
	if width < 3 || rows[0].Field(width-1) == "" || rows[0].Fields[0] != "" && !rowsMatchColumns(rows, width) {
		return false
	}
	cells := tabular.ColumnOf(rows[1:], width-1)
	return slices.ContainsFunc(cells, isLabel) && !slices.ContainsFunc(cells, textio.IsNumber)
}

// isSmallMatrix decides for three rows of three numbers, which could as well be
// three weighted edges.
func isSmallMatrix(t *textio.Table, rows []textio.Row) (bool, error) {
	if len(rows) != 3 {
		return false, nil
	}
	form, ok := formOf([][]string{rows[0].Fields, rows[1].Fields, rows[2].Fields})
	if ok && (form.hollow || form.binary) && (!form.hollow || !form.symmetric) {
		return eitherForm(t, rows[0].Line, "three rows of three numbers")
	}
	return ok && form.hollow, nil
}

// squareForm holds the signs that a square of numbers is a matrix. A hollow one has zeros on its diagonal.
type squareForm struct{ symmetric, hollow, binary bool }

// formOf examines a small square. ok is false unless all its cells are numbers.
func formOf(cells [][]string) (form squareForm, ok bool) {
	values := make([][]float64, len(cells))
	for i, fields := range cells {
		row := textio.Row{Fields: fields}
		for j := range cells {
			x, ok := new(textio.NumberStyle).Parse(row.Field(j), 1)
			if !ok {
				return form, false
			}
			values[i] = append(values[i], x)
		}
	}
	form = squareForm{true, true, true}
	for i, row := range values {
		form.hollow = form.hollow && row[i] == 0
		for j, x := range row {
			form.symmetric = form.symmetric && x == values[j][i]
			form.binary = form.binary && (x == 0 || x == 1)
		}
	}
	return form, true
}

// grid is a matrix as it is read, before it is known whether its first row and
// its first column are labels. The collector has the other cells, by row and
// column of the grid.
type grid struct {
	top      textio.Row
	left     []string // the first field of every row below the top
	lines    []int
	lengths  []int
	width    int
	blanks   int
	diagonal []graph.Edge // cells with NA or a dash, which only the diagonal may have
}

func readMatrix(c *collector, t *textio.Table) error {
	sample, titles, width := matrixRows(t, c.options.Header)
	if len(sample) == 0 {
		return nil
	}
	tabular.SkipTitles(t, titles)
	turn := c.options.Header != tabular.HeaderNo && labelsComeLast(sample, width)
	remarks := !turn && hasRemarks(sample, width)
	if remarks {
		c.Notef(sample[0].Line, "ignored the column %s, which has no numbers", textio.Quote(sample[0].Fields[width-1]))
	}
	next := func() (textio.Row, bool) {
		row, ok := t.Row()
		if ok && turn {
			row.Fields = lastFirst(row.Fields)
		} else if remarks && row.Width() <= width {
			row.Fields = row.Fields[:min(len(row.Fields), width-1)]
		}
		return row, ok
	}
	top, _ := next()
	m := &grid{top: textio.Row{Line: top.Line, Fields: slices.Clone(top.Fields)}, width: top.Width()}
	for row, ok := next(); ok; row, ok = next() {
		m.left, m.lines, m.lengths = append(m.left, strings.Clone(row.Fields[0])), append(m.lines, row.Line), append(m.lengths, len(row.Fields))
		if len(m.left) > m.width+1 && len(m.left) >= row.Width() {
			return c.Errorf(row.Line, "the matrix has %d columns and more rows than that; %s", m.width, notSquareFix)
		}
		m.width = max(m.width, row.Width())
		for j := 1; j < row.Width(); j++ {
			if err := m.read(c, row.Line, len(m.left), j, row.Fields[j]); err != nil {
				return err
			}
		}
	}
	header, labels, err := m.margins(c)
	if err != nil {
		return err
	}
	return m.add(c, header, labels)
}

const notSquareFix = "an adjacency matrix has a row and a column for each node; remove totals and notes, or, if this is a list of edges, use {{format=edgelist}}"

func (m *grid) read(c *collector, line, i, j int, text string) (err error) {
	switch {
	case text == "":
		m.blanks++
	case text == "-" || textio.IsMissing(text):
		m.diagonal = append(m.diagonal, graph.Edge{From: int32(i), To: int32(j)})
	default:
		err = c.cell(line, int32(i), int32(j), text)
	}
	return err
}

// margins says whether the first row and the first column are labels: 1 if so, else 0.
func (m *grid) margins(c *collector) (header, labels int, err error) {
	rows, corner, setting := len(m.left)+1, m.top.Fields[0], c.options.Header
	named := corner == "" || isLabel(corner)
	_, twice := tabular.Repeated(m.top.Fields[:m.top.Width()])
	switch {
	case setting != tabular.HeaderNo && rows == m.width && len(m.top.Fields) == m.width-1 && !twice: // R leaves the corner out
		m.top.Fields = slices.Insert(m.top.Fields, 0, "")
		return 1, 1, nil
	case rows == m.width && (setting == tabular.HeaderYes || setting == tabular.HeaderAuto && named):
		return 1, 1, nil
	case rows == m.width:
		counted := tabular.Numbered("", m.width-1)
		if setting == tabular.HeaderAuto && rows > 3 && slices.Equal(m.left, counted) && slices.Equal(m.top.Fields[1:m.top.Width()], counted) {
			return 0, 0, c.Errorf(m.top.Line, "the first row and column count from 1, so they may be labels or weights; use {{header=yes}} or {{header=no}}")
		}
		return 0, 0, nil
	case setting != tabular.HeaderNo && rows == m.width+1 && corner != "" && !twice && !slices.ContainsFunc(m.left, isLabel):
		return 1, 0, nil
	case setting != tabular.HeaderYes && rows == m.width-1 && corner != "" && (named && (textio.IsNumber(m.top.Field(1)) || isBoolean(m.top.Field(1))) && !slices.Contains(m.top.Fields, m.firstLabel()) || setting == tabular.HeaderNo):
		return 0, 1, nil
	}
	return 0, 0, c.Errorf(m.top.Line, "the matrix has %d rows and %d columns, labels included; %s", rows, m.width, notSquareFix)
}

func isLabel(text string) bool {
	return !textio.IsNumber(text) && !textio.IsMissing(text) && text != "-" && !isBoolean(text)
}

func (m *grid) firstLabel() string {
	if len(m.left) == 0 {
		return ""
	}
	return m.left[0]
}

// add hands the matrix to the collector. Rows and columns are joined by their labels.
func (m *grid) add(c *collector, header, labels int) error {
	m.left, m.lines, m.lengths = slices.Insert(m.left, 0, m.top.Fields[0]), slices.Insert(m.lines, 0, m.top.Line), slices.Insert(m.lengths, 0, len(m.top.Fields))
	for i, length := range m.lengths {
		if length < m.width {
			return c.Errorf(m.lines[i], "this row has %s and the widest has %d; fill it up, with 0 for no edge", textio.Count(length, "field"), m.width)
		}
	}
	for j := labels; j < m.width && header == 0; j++ {
		if err := m.read(c, m.top.Line, 0, j, m.top.Fields[j]); err != nil {
			return err
		}
	}
	for i := 1; i < len(m.left) && labels == 0; i++ {
		if err := m.read(c, m.lines[i], i, 0, m.left[i]); err != nil {
			return err
		}
	}
	ids, columns, err := m.nodes(c, header, labels)
	if err != nil {
		return err
	}
	for _, cell := range m.diagonal {
		if cell.From-int32(header) != columns[cell.To-int32(labels)] {
			return c.Errorf(m.lines[cell.From], "column %d holds no number, which only the diagonal may; write the weight, or 0 for no edge", cell.To+1)
		}
	}
	if m.blanks > 0 {
		c.Notef(0, "read empty cells as 0")
	}
	for i, cell := range c.cells {
		c.cells[i].From, c.cells[i].To = cell.From-int32(header), columns[cell.To-int32(labels)]
	}
	return c.addAll(ids)
}

// nodes returns the id of each row, and the row that goes with each column.
func (m *grid) nodes(c *collector, header, labels int) (ids []string, columns []int32, err error) {
	names := m.top.Fields[labels:m.width]
	switch {
	case labels == 1:
		ids = m.left[header:]
	case header == 1:
		ids = names
	default:
		ids = tabular.Numbered("", m.width)
		c.Notef(0, "read a matrix without labels; numbered the nodes from 1")
	}
	rows := make(map[string]int32, len(ids))
	for i, id := range ids {
		if _, twice := rows[id]; twice || id == "" {
			return nil, nil, c.Errorf(m.lines[(i+header)*labels], "the label %s is empty or given twice; give each node its own", textio.Quote(id))
		}
		rows[id], columns = int32(i), append(columns, int32(i))
	}
	if header == 0 || labels == 0 {
		return ids, columns, nil
	}
	for j, name := range names {
		row, ok := rows[name]
		if !ok && isRespelt(name, ids[j], j) {
			row, ok = rows[ids[j]]
		}
		if !ok {
			return nil, nil, c.Errorf(m.top.Line, "column %s has no row of its own (row %d is %s); rows and columns must name the same nodes, so give a two-mode table as an edge list",
				textio.Quote(name), j+1, textio.Quote(ids[j]))
		}
		columns[j] = row
		delete(rows, ids[row])
	}
	return ids, columns, nil
}

// isRespelt reports whether the name of column j is the id of row j as R or a
// spreadsheet would change it.
func isRespelt(name, id string, j int) bool {
	x, xErr := strconv.ParseFloat(name, 64)
	y, yErr := strconv.ParseFloat(id, 64)
	return strings.EqualFold(name, id) || xErr == nil && yErr == nil && x == y ||
		name == "X"+id || name == "V"+strconv.Itoa(j+1) || name == strings.NewReplacer(" ", ".", "-", ".").Replace(id)
}
