package tabular

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/textio"
)

// tellingRows is the number of rows in which a pattern is more than chance.
const tellingRows = 10

// Profile is the evidence that the first rows of a table give about one column.
type Profile struct {
	At     int    // its position, from 0
	Name   string // empty if it has none
	Values []string
	// Distinct holds the values that are not missing, and given counts their cells.
	Distinct map[string]bool
	given    int
	// Numbers counts the cells that are numbers, and fractions those of them that are not whole.
	Numbers, Fractions int
}

// NewProfile describes column j of the rows. names may be nil.
func NewProfile(names []string, rows []textio.Row, j int) Profile {
	name := ""
	if j < len(names) {
		name = names[j]
	}
	return ProfileOf(name, j, ColumnOf(rows, j))
}

// ProfileOf describes the values of the column at a position.
func ProfileOf(name string, at int, values []string) Profile {
	p := Profile{At: at, Name: name, Values: values, Distinct: map[string]bool{}}
	for _, value := range p.Values {
		if textio.IsMissing(value) {
			continue
		}
		p.given++
		p.Distinct[value] = true
		if x, ok := new(textio.NumberStyle).Parse(value, 1); ok {
			p.Numbers++
			p.Fractions += PointsIf(x != math.Trunc(x), 1)
		}
	}
	return p
}

// Numeric reports whether all the given values are numbers.
func (p Profile) Numeric() bool { return p.given > 0 && p.Numbers == p.given }

// Unique reports whether each row has a value of its own.
func (p Profile) Unique() bool { return len(p.Distinct) == len(p.Values) }

// Counts reports whether the column numbers the rows, from 0 or from 1.
func (p Profile) Counts() bool {
	if len(p.Values) < 2 {
		return false
	}
	first := PointsIf(p.Values[0] == "1", 1)
	for i, value := range p.Values {
		if value != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// follows reports whether most values are one more than those of q, as along a path.
func (p Profile) follows(q Profile) bool {
	steps := 0
	for i, value := range q.Values {
		if from, err := strconv.Atoi(value); err == nil && p.Values[i] == strconv.Itoa(from+1) {
			steps++
		}
	}
	return 3*steps >= 2*len(p.Values)
}

// integers returns the values, or nil unless they are all whole numbers.
func (p Profile) integers() []int {
	numbers := make([]int, len(p.Values))
	for i, value := range p.Values {
		var err error
		if numbers[i], err = strconv.Atoi(value); err != nil {
			return nil
		}
	}
	return numbers
}

// runs counts the stretches of equal values.
func (p Profile) runs() int { return len(slices.Compact(slices.Clone(p.Values))) }

// scattersBeside reports whether the column has far fewer values than q, and in no order, as weights do.
func (p Profile) scattersBeside(q Profile) bool {
	return p.runs() > 2*len(p.Distinct) && 2*len(p.Distinct) < len(q.Distinct)
}

// sortsWith reports whether the rows are in the order of p and then of q, as
// those of an edge list often are in the order of its ends.
func (p Profile) sortsWith(q Profile) bool {
	major, minor := p.integers(), q.integers()
	if major == nil || minor == nil || !slices.IsSorted(major) {
		return false
	}
	ties, rises := 0, 0
	for i := 1; i < len(major); i++ {
		if major[i] == major[i-1] {
			ties++
			rises += PointsIf(minor[i] > minor[i-1], 1)
		}
	}
	return ties >= tellingRows && 10*rises >= 9*ties
}

// shares reports whether two columns draw on one set of values, as the ends of
// edges do. Small numbers meet by chance, so they must have more in common than
// words. Two or three values make a category, not a set of nodes.
func (p Profile) shares(q Profile) bool {
	common := 0
	for value := range p.Distinct {
		common += PointsIf(q.Distinct[value], 1)
	}
	if common == 0 || len(p.Distinct)+len(q.Distinct)-common < min(4, len(p.Values)) {
		return false
	}
	return !p.Numeric() || 3*common >= max(len(p.Distinct), len(q.Distinct))
}

// String names the column in a message, with its first values.
func (p Profile) String() string {
	var examples []string
	for _, value := range p.Values[:min(3, len(p.Values))] {
		examples = append(examples, strings.Trim(textio.Quote(value), `"`))
	}
	title := strconv.Itoa(p.At + 1)
	if p.Name != "" {
		title = textio.Quote(p.Name)
	}
	return fmt.Sprintf("column %s (%s, ...)", title, strings.Join(examples, ", "))
}

// HasRowNames reports whether the rows have one field more than the header, and
// start with the row numbers that R's write.table puts there.
func HasRowNames(header textio.Row, rows []textio.Row) bool {
	rows = rows[:min(len(rows), SampleRows)]
	if slices.ContainsFunc(rows, func(row textio.Row) bool { return len(row.Fields) != len(header.Fields)+1 }) {
		return false
	}
	first := NewProfile(nil, rows, 0)
	if len(rows) > 0 && header.IsQuoted(0) && rows[0].IsQuoted(0) {
		return first.Unique()
	}
	return (first.Counts() || first.Unique() && len(rows) >= tellingRows) && !NewProfile(nil, rows, 1).follows(first) &&
		(len(header.Fields) > 2 || NewProfile(nil, rows, len(header.Fields)).Fractions == 0)
}

// WithRowNames returns the header with an empty name for the row names.
func WithRowNames(t *textio.Table, header textio.Row) textio.Row {
	t.Notef(header.Line, "the header is one name short; took the first column as row names, as R writes them")
	return textio.Row{Line: header.Line, Fields: slices.Concat([]string{""}, header.Fields)}
}
