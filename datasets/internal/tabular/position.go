package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// Position says how rows without ids join the nodes: "0" or "1" is the id of the
// first row, and "true" stands for the one that fits. With "", only the rows of an
// array join, and only to a graph that has exactly their numbers as its ids.
type Position string

// MaxUnlisted is the most nodes that a header or the shape of an array may claim
// beyond those that are mentioned.
const MaxUnlisted = 2_000_000

// wholeNumber parses an id that is a number in its plain form.
func wholeNumber(id string) (int, bool) {
	number, err := strconv.Atoi(id)
	return number, err == nil && textio.IsDigits(id) && (id[0] != '0' || id == "0")
}

// wholeNumbers returns the ids of g, which ascend, or nil unless all are whole numbers.
func wholeNumbers(g *graph.Graph) (numbers []int) {
	for v := range int32(g.NumNodes()) {
		number, ok := wholeNumber(g.ID(v))
		if !ok {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// First returns the id of the first of some rows, given the least and the
// greatest of the ids that they must hold.
func (p Position) First(least, most, rows int) (int, error) {
	fromZero, fromOne := p != "1" && most < rows, p != "0" && least > 0 && most <= rows
	switch {
	case fromZero && fromOne:
		return 0, fmt.Errorf("the graph's ids run from %d to %d, so the %d rows may count from 0 or from 1:\n  for a first row of node 0, use {{by_position=0}}\n  for a first row of node 1, use {{by_position=1}}", least, most, rows)
	case !fromZero && !fromOne:
		return 0, fmt.Errorf("the graph's ids run from %d to %d, which %s without ids cannot hold if they count from %s; check that the files belong together",
			least, most, textio.Count(rows, "row"), strings.Replace(string(cmp.Or(p, "true")), "true", "0 or 1", 1))
	}
	return PointsIf(fromOne, 1), nil
}

// IDs returns the id of each of some rows. Those that g lacks are isolated nodes.
func (p Position) IDs(g *graph.Graph, rows int) ([]string, error) {
	numbers := wholeNumbers(g)
	switch n := len(numbers); {
	case n == 0:
		return nil, fmt.Errorf("the rows have no ids, so the graph's must be whole numbers, such as exactly 0 to %d or 1 to %d; renumber the nodes, or give the rows in a table with ids", rows-1, rows)
	case rows-n > MaxUnlisted:
		return nil, fmt.Errorf("there are %d rows for %d nodes, and the limit is %d more than that; check that the files belong together", rows, n, MaxUnlisted)
	case p == "" && rows > n && numbers[n-1] <= rows:
		return nil, fmt.Errorf("there are %d rows without ids, and the graph has %s; if the other rows are isolated nodes, use {{by_position=true}}", rows, textio.Count(n, "node"))
	}
	first, err := p.First(numbers[0], numbers[len(numbers)-1], rows)
	if err != nil {
		return nil, err
	}
	ids := make([]string, rows)
	for i := range ids {
		ids[i] = strconv.Itoa(first + i)
	}
	return ids, nil
}

// Unnamed describes a table that has no column of ids.
type Unnamed struct {
	// numbered says that the first column counts the rows, and so gives way to the ids.
	numbered bool
	// shifted says that it does so from another number than the graph.
	shifted bool
	width   int
	// The first row is surely a header, or may be one.
	headed, mayBeHeaded bool
}

// WithoutIDs describes the table that starts with the rows, or returns nil if
// some column of it has ids of g.
func WithoutIDs(rows []textio.Row, g *graph.Graph) *Unnamed {
	if len(rows) < 2 {
		return nil
	}
	rows = slices.Clone(rows[:min(len(rows), SampleRows)])
	for i, row := range rows { // In an array of floats, the id 7 is written 7.0 or 7.000e+00.
		if x, err := strconv.ParseFloat(row.Fields[0], 64); err == nil && row.Width() > 1 && !HasNode(g, row.Fields[0]) {
			rows[i].Fields = slices.Concat([]string{strconv.FormatFloat(x, 'f', -1, 64)}, row.Fields[1:])
		}
	}
	first, u := rows[0], &Unnamed{width: UsualWidth(rows)}
	counted := NewProfile(nil, rows, 0).Counts()
	u.numbered = u.width > 1 && (counted || NewProfile(nil, rows[1:], 0).Counts() && (len(first.Fields) == u.width-1 || IndexName.MatchString(first.Fields[0])))
	u.shifted = u.numbered && HasNode(g, "0") != (rows[PointsIf(!counted, 1)].Fields[0] == "0")
	words, repeats := true, false
	for j := PointsIf(u.numbered, 1); j < min(u.width, MostEnds); j++ {
		c, name, nodes := NewProfile(nil, rows[1:], j), first.Field(j), 0
		for id := range c.Distinct {
			nodes += PointsIf(HasNode(g, id), 1)
		}
		isWord := !textio.IsNumber(name) && !textio.IsMissing(name) && !c.Distinct[name]
		namesIDs := isWord && (NamesNodes(name) || slices.Contains(IDNames, HeaderWord(name)))
		measures := slices.Contains(MeasureNames, HeaderWord(name))
		if namesIDs && 4*nodes > len(c.Values) || u.width > 1 && !measures && 2*nodes > len(c.Values) && (c.Unique() && (j == 0 || isWord && !c.Numeric()) || j == 0 && !isWord) {
			return nil
		}
		words, repeats = words && isWord, repeats || !c.Unique()
		u.headed = u.headed || isWord && (c.Numeric() || slices.Contains(CommunityNames, HeaderWord(name)))
	}
	counts := AreDefaultNames(first.Fields)
	u.headed = u.headed || counts && u.width > 2 || words && repeats && u.width > 1
	if u.mayBeHeaded = words || counts; u.numbered {
		u.headed, u.mayBeHeaded = !counted, false
	}
	return u
}

// Advise adds the way out to the refusal of a table of that many rows, if it seems to lack ids.
func (u *Unnamed) Advise(refusal error, rows int, g *graph.Graph) error {
	if refusal == nil || u == nil || u.numbered && !u.shifted || rows < g.NumNodes() || rows > 3*g.NumNodes() || strings.Contains(refusal.Error(), "{{by_position") || wholeNumbers(g) == nil {
		return refusal
	}
	return fmt.Errorf("%w\n  for a row for each node, without ids, use {{by_position=true}}", refusal)
}

// Added returns the number of columns by which [Unnamed.WithRoom] widens the table.
func (u *Unnamed) Added() int { return PointsIf(!u.numbered, 1) }

// WithRoom returns a row with a first field for its id.
func (u *Unnamed) WithRoom(row textio.Row) textio.Row {
	if u.numbered && len(row.Fields) >= u.width {
		row.Fields = row.Fields[1:]
	}
	return textio.Row{Line: row.Line, Fields: slices.Concat([]string{"node"}, row.Fields)}
}

// Number writes the ids into rows from [Unnamed.WithRoom], and splits off their
// header, whose first name is that of the ids. first is the first row with all its fields.
func (u *Unnamed) Number(t *textio.Table, first textio.Row, rows []textio.Row, p Position, g *graph.Graph) (header textio.Row, rest []textio.Row, err error) {
	headed := u.headed
	if !headed && u.mayBeHeaded {
		headed, err = isHeader(t, first, rows[1:], p, g)
		if headed, err = reading.Settle(t.File, "has a header", headed, err, false, true); err != nil {
			return header, nil, err
		}
	}
	header = textio.Row{Line: first.Line, Fields: slices.Clone(first.Fields)}
	for j := range header.Fields[1:] {
		if !headed || header.Fields[j+1] == "" {
			header.Fields[j+1] = UnnamedColumn(j + PointsIf(u.numbered, 1))
		}
	}
	for slices.Contains(header.Fields[1:], header.Fields[0]) {
		header.Fields[0] += "_"
	}
	// A table passes over empty rows, which here would give all later rows to the wrong nodes.
	due := len(t.Preamble) + 1
	for i, row := range rows {
		if row.Line > due && !u.numbered && (i > 0 || !headed) {
			return header, nil, t.Errorf(due, "this line is empty or a comment, and the rows join the nodes by position; write NA for a missing value, or remove the line")
		}
		due = row.Line + 1
		for _, field := range row.Fields {
			due += strings.Count(field, "\n")
		}
	}
	rest = rows[PointsIf(headed, 1):]
	ids, err := p.IDs(g, len(rest))
	if err != nil {
		return header, nil, t.Errorf(0, "%w", err)
	}
	for i, id := range ids {
		rest[i].Fields[0] = id
	}
	t.Notef(rest[0].Line, "joined the rows by position, with this one as node %s", ids[0])
	return header, rest, nil
}

// isHeader weighs a first row that has words of its own, or the names 0, 1 of pandas.
// A header that is read as a row moves all others down by one, and adds a node at the end.
func isHeader(t *textio.Table, first textio.Row, rest []textio.Row, p Position, g *graph.Graph) (bool, error) {
	below, err := p.IDs(g, len(rest))
	if err != nil {
		return false, nil // Without the line there are too few rows, or the start is in doubt.
	}
	unlike, exact := !textio.IsNumber(first.Fields[1]) || NewProfile(nil, rest, 1).Numbers == 0, HasNode(g, below[len(below)-1])
	advice := "add a header above it, such as label"
	if slices.Contains(ColumnOf(rest, 1), first.Fields[1]) && exact {
		if p != "true" {
			t.Notef(first.Line, "read this line as the row of node %s; if it is the header of pandas, remove it", p)
			return false, nil
		}
		if advice = "use {{by_position=0}}"; below[0] == "1" {
			advice += " or {{by_position=1}}, for the id of its node"
		}
	}
	return Decide(t.Reader, first.Line, "this line may be a header, or the row of the first node",
		Reading[bool]{Choice: true, Points: PointsIf(unlike, ClearLead) + PointsIf(exact, ClearLead), Meaning: "a header", Advice: "remove the line"},
		Reading[bool]{Points: ClearLead, Meaning: "a row", Advice: advice})
}
