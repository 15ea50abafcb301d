package formats

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// layout says what the columns of an edge list are. A column that is absent is -1.
type layout struct {
	header         []string // nil if there is none
	line, width    int      // of the header, or else of the first edge
	delimiter      byte
	source, target int
	weight         int
	kind           int     // Gephi's Directed or Undirected
	dictionary     bool    // NetworkX's {'weight': 2} follows the nodes
	commented      bool    // comments stand above the first row
	floatEnd       bool    // one end is written as 2.0 where the other has 2
	konect         *konect // nil for any other file

	// rows are the first edges, and columns describes the first columns of them.
	rows    []textio.Row
	columns []profile

	endless     int      // the rows so far that had a missing end
	acceptedIDs []string // the texts such as NA that proved to be ids
}

// mostEnds is the number of columns among which the ends of the edges are
// sought, unless their names or the options give them.
const mostEnds = 30

func hasDictionaries(t *textio.Table) bool {
	rows := t.Ahead(1)
	return len(rows) > 0 && rows[0].Fields[0] != "" && (rows[0].Field(2) == "{}" || strings.HasPrefix(rows[0].Field(2), "{'"))
}

// findLayout consumes all that is above the first edge.
func findLayout(t *textio.Table, options Options) (*layout, error) {
	l := &layout{delimiter: t.Delimiter, source: 0, target: 1, weight: -1, kind: -1, rows: t.Ahead(sampleRows)}
	if len(l.rows) == 0 {
		return l, nil
	}
	l.commented = len(t.Preamble) > 0
	if l.dictionary = hasDictionaries(t); l.dictionary {
		if options.Source != "" {
			return nil, t.Errorf(l.rows[0].Line, "each line is two nodes and a dictionary, so --source and --target do not apply")
		}
		return l, nil
	}
	if err := l.readHeader(t, options); err != nil {
		return nil, err
	}
	for j := range min(max(l.width, 2), mostEnds) {
		l.columns = append(l.columns, newProfile(l.header, l.rows, j))
	}
	if l.header == nil {
		l.konect = findKONECT(t)
	}
	var err error
	if options.Weight != "" && options.Weight != NoWeights {
		if l.weight, err = l.find(t, "--weight", options.Weight); err != nil {
			return nil, err
		}
	}
	if err := l.chooseEnds(t, options); err != nil {
		return nil, err
	}
	if l.weight == l.source || l.weight == l.target {
		return nil, t.Errorf(l.line, "--weight %s is not a column beside the two nodes; there are %d columns", options.Weight, l.width)
	}
	if options.Weight == "" {
		if l.weight, err = l.chooseWeight(t, options); err != nil {
			return nil, err
		}
	}
	if j := findNamed(l.header, []string{"type"}); j != l.source && j != l.target {
		l.kind = j
	}
	l.floatEnd = l.hasFloatEnd()
	l.noteChoices(t, options)
	if l.konect != nil && options.Weight == NoWeights {
		l.width = math.MaxInt
	}
	return l, nil
}

// readHeader consumes the header and its titles, if there is one.
func (l *layout) readHeader(t *textio.Table, options Options) error {
	setting := options.Header
	if first := l.rows[0].Fields; setting == HeaderAuto && options.Source != "" && !isDigits(options.Source) &&
		FindName(first, options.Source) >= 0 && FindName(first, options.Target) >= 0 {
		setting = HeaderYes
	}
	header := t.CommentedHeader()
	if at := headerRow(l.rows, setting); at >= 0 {
		skipTitles(t, at)
		header, _ = t.Row()
		l.rows = l.rows[at+1:]
		if _, _, named := namedEnds(header.Fields); !named && setting == HeaderAuto && header.Fields[0] != "" {
			t.Notef(header.Line, "read this line as a header; if it is an edge, use --header no")
		}
	} else if _, _, named := namedEnds(header.Fields); !named || header.Width() != l.rows[0].Width() {
		header = textio.Row{}
	}
	// Numbers that do not count the columns, such as those of the nodes and edges, name nothing.
	numbers := !countsColumns(header.Fields) && !slices.ContainsFunc(header.Fields, func(s string) bool { return !isDigits(s) })
	if len(l.rows) > 0 && (header.Line == 0 || numbers) {
		l.line, l.width = l.rows[0].Line, l.rows[0].Width()
		return nil
	}
	if hasRowNames(header, l.rows) {
		header = withRowNames(t, header)
	}
	l.header, l.line, l.width = header.Fields[:header.Width()], header.Line, header.Width()
	if l.width == 3 && l.header[0]+l.header[1] == "" {
		l.header[0], l.header[1] = "source", "target" // the two levels of an index of pandas
	}
	switch {
	case l.width < 2 || l.width == 2 && findNamed(l.header, weightNames[:1]) >= 0:
		return t.Errorf(l.line, "the header does not have two columns of nodes; name them source and target, and check the delimiter")
	case len(l.rows) > 0 && !slices.ContainsFunc(l.rows, func(row textio.Row) bool { return row.Width() != l.width+1 }):
		return t.Errorf(l.line, "the header has %d names and the rows have %d fields; add the name row in front if the first column names the rows, or else name the last column, as weight if it is that",
			l.width, l.width+1)
	}
	return nil
}

// find returns the column that an option gives by name or by number.
func (l *layout) find(t *textio.Table, option, key string) (int, error) {
	j := findColumn(l.header, l.width, key)
	switch {
	case j >= 0:
		return j, nil
	case isDigits(key):
		return j, t.Errorf(l.line, "%s %s is not a column; there are %d, which are numbered from 1", option, key, l.width)
	case l.header != nil:
		return j, t.Errorf(l.line, "%s: %w", option, suggest.Unknown("column", key, l.header))
	}
	return j, t.Errorf(l.line, "there is no header, so no column is named %q; give its number, as in %s %d", key, option, min(3, l.width))
}

// unnamed reports whether only their places and values say what the columns are.
func (l *layout) unnamed() bool { return l.header == nil || areDefaultNames(l.header) }

// chooseWeight returns the column of weights, or -1. It is known by its name.
// Where the columns have none, it is the one beside the ends and the row numbers.
func (l *layout) chooseWeight(t *textio.Table, options Options) (int, error) {
	also := ""
	if options.Source != "" {
		also = "also "
	}
	if !l.unnamed() {
		names := slices.Clone(l.header)
		names[l.source], names[l.target] = "", ""
		// pandas calls a series without a name 0.
		if j := findNamed(names, append(slices.Clone(weightNames), "0")); j >= 0 {
			return j, nil
		}
		readings := []reading[int]{{choice: -1, meaning: "no weights", advice: also + "use --weight none"}}
		for _, p := range l.columns {
			if p.numeric() && strings.HasSuffix(headerWord(names[p.at]), "weight") {
				readings = append(readings, reading[int]{choice: p.at, meaning: "weights in " + p.String(), advice: also + "use --weight " + columnKey(l.header, p.at)})
			}
		}
		return decide(t.Reader, l.line, "no column is named just weight, so the weights are in doubt", readings...)
	}
	others := slices.DeleteFunc(slices.Clone(l.columns), func(p profile) bool {
		return p.at == l.source || p.at == l.target || p.at == 0 && (l.hasIndex() || p.unique() && l.width > 3 || p.counts())
	})
	if l.header != nil || l.source+l.target != 1 {
		others = slices.DeleteFunc(others, func(p profile) bool { return p.numbers == 0 })
	}
	if len(others) == 0 {
		return -1, nil
	}
	if l.konect != nil {
		return others[0].at, nil
	}
	if p := others[0]; len(others) == 1 && p.numbers == 0 && p.given > 2 && options.Header == HeaderAuto && !recurs(l.rows[0], l.rows[1:]) {
		return decide(t.Reader, l.line, p.String()+" has no weights, and this line may be a header",
			reading[int]{meaning: "a header", advice: "use --header yes"},
			reading[int]{meaning: "an edge", advice: "use --header no --weight none"})
	}
	doubt := "the columns have no names, and the table is not a square matrix, so the weights are in doubt"
	times := len(others) == 1 && areTimes(others[0].values)
	if times && others[0].at == 2 {
		doubt = "the third column looks like Unix times, not weights"
	}
	// Whole numbers in front that all differ may be the row numbers of a table that was sorted.
	index := others[0].at == 0 && others[0].unique() && others[0].integers() != nil
	readings := []reading[int]{{-1, pointsIf(times || index || len(others) > 1, clearLead), "no weights", also + "use --weight none"}}
	for _, p := range others {
		if p.numbers > 0 || len(others) == 1 || p.at == others[0].at {
			readings = append(readings, reading[int]{p.at, clearLead, "weights in " + p.String(), also + "use --weight " + columnKey(l.header, p.at)})
		}
	}
	return decide(t.Reader, l.line, doubt, readings...)
}

// hasFloatEnd reports whether one end is always a whole number and the other
// always one with ".0", as pandas writes a column that once had a gap.
func (l *layout) hasFloatEnd() bool {
	all := func(j int, suffix string) bool {
		return len(l.rows) > 2 && !slices.ContainsFunc(l.rows, func(row textio.Row) bool {
			whole, ok := strings.CutSuffix(row.Field(j), suffix)
			return !ok || !isDigits(whole)
		})
	}
	return all(l.source, "") && all(l.target, ".0") || all(l.source, ".0") && all(l.target, "")
}

func (l *layout) noteChoices(t *textio.Table, options Options) {
	if l.floatEnd {
		t.Notef(0, "one column writes the nodes as 2.0 and the other as 2; read them alike")
	}
	if l.konect != nil {
		if l.konect.bipartite {
			t.Notef(0, "the graph is bipartite; named the nodes of the first column L1, L2, ... and those of the second R1, R2, ...")
		}
		if l.width > 3 {
			t.Notef(0, "ignored the times in column 4")
		}
		return
	}
	var ignored []string
	hint := ""
	for j := range l.width {
		switch {
		case j == l.source || j == l.target || j == l.weight:
			continue
		case l.header != nil && l.header[j] != "":
			ignored = append(ignored, textio.Quote(l.header[j]))
		case l.header != nil || options.Weight == "":
			ignored = append(ignored, strconv.Itoa(j+1))
		}
		if options.Weight == "" && l.weight < 0 && (j > 0 || !l.hasIndex()) {
			hint = "; --weight takes the weights from a column"
		}
	}
	if len(ignored) > 0 && len(l.rows) > 0 {
		t.Notef(l.line, "ignored %s%s", listed("column", ignored), hint)
	}
}

// areTimes reports whether the values are seconds or milliseconds since
// 1970, as SNAP's temporal networks do: whole numbers from 1985 to 2037, not all round.
func areTimes(values []string) bool {
	round := true
	for _, value := range values {
		x, err := strconv.ParseInt(value, 10, 64)
		if x > 1e11 {
			x /= 1000
		}
		if err != nil || x < 4.7e8 || x > math.MaxInt32 {
			return false
		}
		round = round && x%1000 == 0
	}
	return !round
}

// listed writes a few names after their noun, such as `columns "a", "b"`.
func listed(noun string, names []string) string {
	const most = 8
	if len(names) > 1 {
		noun += "s"
	}
	if len(names) > most {
		return noun + " " + strings.Join(names[:most], ", ") + " and " + strconv.Itoa(len(names)-most) + " more"
	}
	return noun + " " + strings.Join(names, ", ")
}
