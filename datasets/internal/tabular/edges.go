package tabular

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// EdgeLayout says what the columns of an edge list are. A column that is absent is -1.
type EdgeLayout struct {
	Header         []string // nil if there is none
	Line, Width    int      // of the header, or else of the first edge
	Delimiter      byte
	Source, Target int
	Weight         int
	Kind           int  // Gephi's Directed or Undirected
	Dictionary     bool // NetworkX's {'weight': 2} follows the nodes
	commented      bool // comments stand above the first row
	FloatEnd       bool // one end is written as 2.0 where the other has 2
	KONECT         bool // the file is one of KONECT, whose third column is the weight

	// Rows are the first edges, and columns describes the first columns of them.
	Rows    []textio.Row
	columns []Profile
}

// EdgeOptions are what is known of the columns of an edge list before it is read.
type EdgeOptions struct {
	Header                 Header
	Source, Target, Weight string
	KONECT                 bool
}

// MostEnds is the number of columns among which the ends of the edges are
// sought, unless their names or the options give them.
const MostEnds = 30

// HasDictionaries reports whether the rows end in a dictionary, as NetworkX writes them.
func HasDictionaries(t *textio.Table) bool {
	rows := t.Ahead(1)
	return len(rows) > 0 && rows[0].Fields[0] != "" && (rows[0].Field(2) == "{}" || strings.HasPrefix(rows[0].Field(2), "{'"))
}

// FindEdgeLayout consumes all that is above the first edge.
func FindEdgeLayout(t *textio.Table, options EdgeOptions) (*EdgeLayout, error) {
	l := &EdgeLayout{Delimiter: t.Delimiter, Source: 0, Target: 1, Weight: -1, Kind: -1, Rows: t.Ahead(SampleRows)}
	if len(l.Rows) == 0 {
		return l, nil
	}
	l.commented = len(t.Preamble) > 0
	if l.Dictionary = HasDictionaries(t); l.Dictionary {
		if options.Source != "" {
			return nil, t.Errorf(l.Rows[0].Line, "each line is two nodes and a dictionary, so {{source}} and {{target}} do not apply")
		}
		return l, nil
	}
	if err := l.readHeader(t, options); err != nil {
		return nil, err
	}
	for j := range min(max(l.Width, 2), MostEnds) {
		l.columns = append(l.columns, NewProfile(l.Header, l.Rows, j))
	}
	if l.Header == nil {
		l.KONECT = options.KONECT
	}
	var err error
	if options.Weight != "" && options.Weight != NoWeights {
		if l.Weight, err = l.find(t, "weight", options.Weight); err != nil {
			return nil, err
		}
	}
	var pairs [][2]int
	for j := range l.columns {
		for i := range j {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	err = l.chooseEnds(t, options)
	ends, err := reading.Settle(t.File, "columns of the ends", [2]int{l.Source, l.Target}, err, pairs...)
	if err != nil {
		return nil, err
	}
	l.Source, l.Target = ends[0], ends[1]
	if l.Weight == l.Source || l.Weight == l.Target {
		return nil, t.Errorf(l.Line, "{{weight=%s}} is not a column beside the two nodes; there are %d columns", options.Weight, l.Width)
	}
	if options.Weight == "" {
		l.Weight, err = l.chooseWeight(t, options)
		if l.Weight, err = reading.Settle(t.File, "column of the weights", l.Weight, err, Range(-1, len(l.columns))...); err != nil {
			return nil, err
		}
	}
	if j := FindNamed(l.Header, []string{"type"}); j != l.Source && j != l.Target {
		l.Kind = j
	}
	l.FloatEnd = l.hasFloatEnd()
	l.noteChoices(t, options)
	if l.KONECT && options.Weight == NoWeights {
		l.Width = math.MaxInt
	}
	return l, nil
}

// readHeader consumes the header and its titles, if there is one.
func (l *EdgeLayout) readHeader(t *textio.Table, options EdgeOptions) error {
	setting := options.Header
	if first := l.Rows[0].Fields; setting == HeaderAuto && options.Source != "" && !textio.IsDigits(options.Source) &&
		FindName(first, options.Source) >= 0 && FindName(first, options.Target) >= 0 {
		setting = HeaderYes
	}
	header := t.CommentedHeader()
	if at, _ := reading.Settle(t.File, "header row", headerRow(l.Rows, setting), nil, Range(-1, min(len(l.Rows), MostTitles+1))...); at >= 0 {
		SkipTitles(t, at)
		header, _ = t.Row()
		l.Rows = l.Rows[at+1:]
		if _, _, named := NamedEnds(header.Fields); !named && setting == HeaderAuto && header.Fields[0] != "" {
			t.Notef(header.Line, "read this line as a header; if it is an edge, use {{header=no}}")
		}
	} else if _, _, named := NamedEnds(header.Fields); !named || header.Width() != l.Rows[0].Width() {
		header = textio.Row{}
	}
	// Numbers that do not count the columns, such as those of the nodes and edges, name nothing.
	numbers := !countsColumns(header.Fields) && !slices.ContainsFunc(header.Fields, func(s string) bool { return !textio.IsDigits(s) })
	if len(l.Rows) > 0 && (header.Line == 0 || numbers) {
		l.Line, l.Width = l.Rows[0].Line, l.Rows[0].Width()
		return nil
	}
	if HasRowNames(header, l.Rows) {
		header = WithRowNames(t, header)
	}
	l.Header, l.Line, l.Width = header.Fields[:header.Width()], header.Line, header.Width()
	if l.Width == 3 && l.Header[0]+l.Header[1] == "" {
		l.Header[0], l.Header[1] = "source", "target" // the two levels of an index of pandas
	}
	switch {
	case l.Width < 2 || l.Width == 2 && FindNamed(l.Header, WeightNames[:1]) >= 0:
		return t.Errorf(l.Line, "the header does not have two columns of nodes; name them source and target, and check the delimiter")
	case len(l.Rows) > 0 && !slices.ContainsFunc(l.Rows, func(row textio.Row) bool { return row.Width() != l.Width+1 }):
		return t.Errorf(l.Line, "the header has %d names and the rows have %d fields; add the name row in front if the first column names the rows, or else name the last column, as weight if it is that",
			l.Width, l.Width+1)
	}
	return nil
}

// find returns the column that an option gives by name or by number.
func (l *EdgeLayout) find(t *textio.Table, option, key string) (int, error) {
	j := FindColumn(l.Header, l.Width, key)
	switch {
	case j >= 0:
		return j, nil
	case textio.IsDigits(key):
		return j, t.Errorf(l.Line, "{{%s=%s}} is not a column; there are %d, which are numbered from 1", option, key, l.Width)
	case l.Header != nil:
		return j, t.Errorf(l.Line, "{{%s}}: %w", option, suggest.Unknown("column", key, l.Header))
	}
	return j, t.Errorf(l.Line, "there is no header, so no column is named %q; give its number, as in {{%s=%d}}", key, option, min(3, l.Width))
}

// unnamed reports whether only their places and values say what the columns are.
func (l *EdgeLayout) unnamed() bool { return l.Header == nil || AreDefaultNames(l.Header) }

// chooseWeight returns the column of weights, or -1. It is known by its name.
// Where the columns have none, it is the one beside the ends and the row numbers.
func (l *EdgeLayout) chooseWeight(t *textio.Table, options EdgeOptions) (int, error) {
	also := ""
	if options.Source != "" {
		also = "also "
	}
	if !l.unnamed() {
		names := slices.Clone(l.Header)
		names[l.Source], names[l.Target] = "", ""
		usual := append(slices.Clone(WeightNames), "0") // pandas calls a series without a name 0.
		if l.Header[l.Source] == "i" && l.Header[l.Target] == "j" && l.Target == l.Width-2 {
			usual = append(usual, "x") // R's Matrix lists its entries as i, j and x.
		}
		if j := FindNamed(names, usual); j >= 0 {
			return j, nil
		}
		readings := []Reading[int]{{Choice: -1, Meaning: "no weights", Advice: also + "use {{weight=none}}"}}
		for _, p := range l.columns {
			if p.Numeric() && strings.HasSuffix(HeaderWord(names[p.At]), "weight") {
				readings = append(readings, Reading[int]{Choice: p.At, Meaning: "weights in " + p.String(), Advice: also + "use {{weight=" + ColumnKey(l.Header, p.At) + "}}"})
			}
		}
		return Decide(t.Reader, l.Line, "no column is named just weight, so the weights are in doubt", readings...)
	}
	others := slices.DeleteFunc(slices.Clone(l.columns), func(p Profile) bool {
		return p.At == l.Source || p.At == l.Target || p.At == 0 && (l.hasIndex() || p.Unique() && l.Width > 3 || p.Counts())
	})
	if l.Header != nil || l.Source+l.Target != 1 {
		others = slices.DeleteFunc(others, func(p Profile) bool { return p.Numbers == 0 })
	}
	if len(others) == 0 {
		return -1, nil
	}
	if l.KONECT {
		return others[0].At, nil
	}
	if p := others[0]; len(others) == 1 && p.Numbers == 0 && p.given > 2 && options.Header == HeaderAuto && !Recurs(l.Rows[0], l.Rows[1:]) {
		return Decide(t.Reader, l.Line, p.String()+" has no weights, and this line may be a header",
			Reading[int]{Meaning: "a header", Advice: "use {{header=yes}}"},
			Reading[int]{Meaning: "an edge", Advice: "use {{header=no}} {{weight=none}}"})
	}
	doubt := "the columns have no names, and the table is not a square matrix, so the weights are in doubt"
	times := len(others) == 1 && areTimes(others[0].Values)
	if times && others[0].At == 2 {
		doubt = "the third column looks like Unix times, not weights"
	}
	// Whole numbers in front that all differ may be the row numbers of a table that was sorted.
	index := others[0].At == 0 && others[0].Unique() && others[0].integers() != nil
	readings := []Reading[int]{{-1, PointsIf(times || index || len(others) > 1, ClearLead), "no weights", also + "use {{weight=none}}"}}
	for _, p := range others {
		if p.Numbers > 0 || len(others) == 1 || p.At == others[0].At {
			readings = append(readings, Reading[int]{p.At, ClearLead, "weights in " + p.String(), also + "use {{weight=" + ColumnKey(l.Header, p.At) + "}}"})
		}
	}
	return Decide(t.Reader, l.Line, doubt, readings...)
}

// hasFloatEnd reports whether one end is always a whole number and the other
// always one with ".0", as pandas writes a column that once had a gap.
func (l *EdgeLayout) hasFloatEnd() bool {
	all := func(j int, suffix string) bool {
		return len(l.Rows) > 2 && !slices.ContainsFunc(l.Rows, func(row textio.Row) bool {
			whole, ok := strings.CutSuffix(row.Field(j), suffix)
			return !ok || !textio.IsDigits(whole)
		})
	}
	return all(l.Source, "") && all(l.Target, ".0") || all(l.Source, ".0") && all(l.Target, "")
}

func (l *EdgeLayout) noteChoices(t *textio.Table, options EdgeOptions) {
	if l.FloatEnd {
		t.Notef(0, "one column writes the nodes as 2.0 and the other as 2; read them alike")
	}
	if l.KONECT {
		if l.Width > 3 {
			t.Notef(0, "ignored the times in column 4")
		}
		return
	}
	var ignored []string
	hint := ""
	for j := range l.Width {
		switch {
		case j == l.Source || j == l.Target || j == l.Weight:
			continue
		case l.Header != nil && l.Header[j] != "":
			ignored = append(ignored, textio.Quote(l.Header[j]))
		case l.Header != nil || options.Weight == "":
			ignored = append(ignored, strconv.Itoa(j+1))
		}
		if options.Weight == "" && l.Weight < 0 && (j > 0 || !l.hasIndex()) {
			hint = "; {{weight}} takes the weights from a column"
		}
	}
	if len(ignored) > 0 && len(l.Rows) > 0 {
		t.Notef(l.Line, "ignored %s%s", textio.Listed("column", ignored), hint)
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

// NoWeights is the value of [Options.Weight] that ignores weights.
const NoWeights = "none"
