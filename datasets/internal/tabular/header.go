package tabular

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// Header says whether a table starts with a row of names.
type Header int

// The settings of [Header].
const (
	HeaderAuto Header = iota
	HeaderYes
	HeaderNo
)

// MostTitles is the most rows above a header.
const MostTitles = 10

// NamedHeader returns the position of the row that names a source and a target,
// or -1. The rows above it must not look like edges.
func NamedHeader(rows []textio.Row) int {
	for i, row := range rows[:min(len(rows), MostTitles+1)] {
		if _, _, ok := NamedEnds(row.Fields); ok {
			return i
		}
		if row.Width() > 1 && (textio.IsNumber(row.Fields[0]) || Recurs(row, rows[i+1:])) {
			break
		}
	}
	return -1
}

// Recurs reports whether one of the first two fields of row is an end of one of the edges.
func Recurs(row textio.Row, edges []textio.Row) bool {
	return slices.ContainsFunc(edges, func(e textio.Row) bool {
		return slices.ContainsFunc([]string{e.Field(0), e.Field(1)}, func(id string) bool {
			return id != "" && (id == row.Field(0) || id == row.Field(1))
		})
	})
}

// looksLikeHeader reports whether a row without the usual names is surely a
// header. It is if its first name is empty, or it names a weight. Otherwise its
// first fields must be words that no edge has, and either it has a word where
// the edges have numbers, or it has names like u and v, or like node1 and node2.
func looksLikeHeader(row textio.Row, edges []textio.Row) bool {
	switch {
	case row.Width() < 2 || len(edges) == 0:
		return false
	case row.Fields[0] == "":
		return row.Width() > 2 && edges[0].Fields[0] != ""
	case countsColumns(row.Fields):
		return NewProfile(nil, edges, 0).Numbers == 0 && NewProfile(nil, edges, 1).Numbers == 0
	case slices.ContainsFunc(row.Fields, textio.IsNumber):
		// pandas calls a series without a name 0, where an edge would hardly have that weight.
		series := row.Width() == 3 && row.Fields[2] == "0" && !slices.ContainsFunc(row.Fields[:2], textio.IsNumber)
		return series && !Recurs(row, edges) && NewProfile(nil, edges, 0).Numeric()
	}
	numeric := func(column int) bool { return NewProfile(nil, edges, column).Numeric() }
	if weight := FindNamed(row.Fields, WeightNames); weight >= 2 || weight >= 0 && numeric(weight) && (row.Width() > 2 || HeaderWord(row.Fields[weight]) == "weight") {
		return true
	}
	if Recurs(row, edges) {
		return false
	}
	const telling = 5 // edges
	if numeric(0) && numeric(1) || len(edges) >= telling && (numeric(0) || numeric(1)) {
		return true
	}
	for j := 2; j < min(row.Width(), MostEnds); j++ {
		name := row.Fields[j]
		garbled := textio.IsMissing(name) || strings.HasPrefix(BareWord(name), "inf") || strings.Contains(name, "#") || strings.IndexAny(name, "-+.0123456789") == 0
		if numeric(j) && !garbled {
			return true
		}
	}
	for j := 1; j < min(row.Width(), MostEnds); j++ {
		for i := range j {
			stem, twins := twinStem(row.Fields[i], row.Fields[j])
			named := twins && (len(stem) > 2 || stem == "id" || AreDefaultNames(row.Fields)) || areRoles(row.Fields[i], row.Fields[j])
			if named && !slices.ContainsFunc(edges, func(e textio.Row) bool {
				return areAlike(row.Fields[i], e.Field(i), stem) || areAlike(row.Fields[j], e.Field(j), stem)
			}) {
				return true
			}
		}
	}
	return false
}

// areAlike reports whether a would-be name could be an id like the other: both
// are one character, or both start with the stem, which may be empty.
func areAlike(name, id, stem string) bool {
	return len(name) == 1 && len(id) == 1 || stem != "" && strings.HasPrefix(BareWord(name), stem) && strings.HasPrefix(BareWord(id), stem)
}

// headerRow returns the position of the header among the first rows, or -1.
func headerRow(rows []textio.Row, setting Header) int {
	if setting == HeaderNo || len(rows) == 0 {
		return -1
	}
	if i := NamedHeader(rows); i >= 0 {
		return i
	}
	width, i := rows[len(rows)-1].Width(), 0
	for i < MostTitles && i < len(rows)-1 && rows[i].Width() != width && !textio.IsNumber(rows[i].Fields[0]) && !Recurs(rows[i], rows[i+1:]) {
		if rows[i].Width() > 1 && HasRowNames(rows[i], rows[i+1:]) && !looksLikeHeader(rows[i+1], rows[i+2:]) {
			return i
		}
		i++
	}
	switch {
	case looksLikeHeader(rows[i], rows[i+1:]):
		return i
	case setting == HeaderYes:
		return 0
	}
	return -1
}

// SkipTitles consumes the n rows above a header.
func SkipTitles(t *textio.Table, n int) {
	NoteTitles(t, t.Ahead(n))
	for range n {
		t.Row()
	}
}

// CheckFirstLine weighs, once the whole graph is known, whether the first line
// of an edge list was rightly read as an edge. lines is the number of its rows.
func (l *EdgeLayout) CheckFirstLine(r *textio.Reader, g *graph.Graph, lines int, formatIsGiven bool) error {
	first, rows := l.Rows[0], l.Rows
	from, to := first.Field(l.Source), first.Field(l.Target)
	alone := func(id string) bool {
		v, known := g.Index(id)
		if !known {
			return false
		}
		neighbours, _ := g.Neighbours(v)
		return len(neighbours) == 1 && !slices.ContainsFunc(rows[1:], func(row textio.Row) bool { return row.Field(l.Source) == id || row.Field(l.Target) == id })
	}
	var doubt string
	var plausible bool
	switch {
	case countsColumns(first.Fields) && !l.commented:
		doubt = "it may be the header that pandas writes for columns without names"
		plausible = l.Delimiter != textio.Spaces && !NewProfile(nil, rows, l.Target).follows(NewProfile(nil, rows, l.Source))
		if alone("0") {
			doubt += `, and node "0" occurs nowhere else`
		} else if plausible = plausible && l.standsApart(rows); !plausible && l.Delimiter != ',' {
			return nil
		}
	case to == strconv.Itoa(lines-1) && countsNodes(g, from, to):
		doubt = "it may count the nodes and the edges"
		plausible = !formatIsGiven
	case alone(from) && alone(to) && !textio.IsNumber(from) && !textio.IsNumber(to):
		doubt = "no other edge has " + textio.Quote(from) + " or " + textio.Quote(to)
		plausible = !slices.ContainsFunc(rows[1:], func(row textio.Row) bool {
			return sameSeries(from, row.Field(l.Source)) || sameSeries(to, row.Field(l.Target))
		})
		// The programs that part bare ids by spaces write no header, so there the words must stand out.
		standsOut := first.IsQuoted(l.Source) || NamesNodes(from) || NamesNodes(to) || l.isUnlikeIDs(from) && l.isUnlikeIDs(to)
		plausible = (plausible || areRoles(from, to) || BareWord(from+to) == "xy") && (l.Delimiter != textio.Spaces || standsOut)
	default:
		return nil
	}
	_, err := Decide(r, first.Line, "this line can be read in two ways, since "+doubt,
		Reading[Header]{HeaderYes, PointsIf(plausible, ClearLead), "a header", "use {{header=yes}}"},
		Reading[Header]{HeaderNo, ClearLead, "an edge from " + textio.Quote(from) + " to " + textio.Quote(to), "use {{header=no}}"})
	if err == nil {
		r.Notef(first.Line, "read this line as an edge, though %s; if it is a header, use {{header=yes}}", doubt)
	}
	return err
}

// standsApart reports whether a first line of 0,1 or 0,1,2 does not fit the
// edges below it. A list that starts with the edge 0-1 goes on near those nodes,
// or in some order. It does not give that weight twice, and has other weights like it.
func (l *EdgeLayout) standsApart(rows []textio.Row) bool {
	if !slices.ContainsFunc(rows[1].Fields[:2], func(id string) bool { return id == "0" || id == "1" || id == "2" }) {
		return true
	}
	telling := len(rows) > tellingRows
	near := !slices.ContainsFunc(rows[1].Fields[:2], func(id string) bool { return len(id) != 1 || id > "3" })
	ordered := func(j int) bool {
		p := NewProfile(nil, rows[1:], j)
		return p.runs() == len(p.Distinct) || 4*p.runs() < 3*len(p.Values)
	}
	if telling && !near && !ordered(0) && !ordered(1) {
		return true
	}
	if l.Weight < 0 {
		return false
	}
	if weights := NewProfile(nil, rows[1:], l.Weight); telling && !weights.Distinct["2"] && 3*len(weights.Distinct) <= len(weights.Values) {
		return true
	}
	twice := slices.ContainsFunc(rows[1:], func(row textio.Row) bool { return row.Field(0) == "0" && row.Field(1) == "1" })
	return twice || !slices.ContainsFunc(ColumnOf(rows[1:], l.Weight), textio.IsDigits)
}

// isUnlikeIDs reports whether a word differs from the ids of all further rows in
// having digits, capitals or small letters.
func (l *EdgeLayout) isUnlikeIDs(word string) bool {
	shape := func(id string) [3]bool {
		return [3]bool{strings.ContainsFunc(id, unicode.IsDigit), strings.ContainsFunc(id, unicode.IsUpper), strings.ContainsFunc(id, unicode.IsLower)}
	}
	return !slices.ContainsFunc(l.Rows[1:], func(row textio.Row) bool {
		return shape(row.Field(l.Source)) == shape(word) || shape(row.Field(l.Target)) == shape(word)
	})
}

// countsNodes reports whether nodes could be the number of the nodes of g, less
// those that only the line of the two counts has added.
func countsNodes(g *graph.Graph, nodes, edges string) bool {
	n, err := strconv.Atoi(nodes)
	if err != nil || n < g.NumNodes()-2 {
		return false
	}
	for v := range int32(g.NumNodes()) {
		number, err := strconv.Atoi(g.ID(v))
		neighbours, _ := g.Neighbours(v)
		if added := g.ID(v) == edges && len(neighbours) == 1; !added && (err != nil || number > n) {
			return false
		}
	}
	return true
}

// sameSeries reports whether two ids are single letters, or differ only in their numbers.
func sameSeries(a, b string) bool {
	letters := func(id string) string { return strings.Join(strings.FieldsFunc(id, unicode.IsDigit), "") }
	return len(a) == 1 && len(b) == 1 || letters(a) != a && letters(a) == letters(b)
}
