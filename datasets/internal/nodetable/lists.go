package nodetable

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// isSparseText reports whether a cell has the text form of [graph.Vector].
func isSparseText(cell string) bool {
	if cell == "" || cell[0] != '{' {
		return false
	}
	_, size, closed := strings.Cut(cell, "}/")
	return closed && textio.IsDigits(size)
}

// listItems yields the items of a cell such as "0,1,0", "0 1 0" or "[0.5, 1.0]".
// A comma parts them only where no ";" or "|" does, since it may be decimal.
func listItems(cell string) iter.Seq[string] {
	cell = strings.Trim(cell, "[]() ")
	for _, delimiter := range []string{"|", ";", ","} {
		if strings.Contains(cell, delimiter) {
			return strings.SplitSeq(cell, delimiter)
		}
	}
	return strings.FieldsSeq(cell)
}

// isNumberList reports whether a cell has only what numbers and their
// delimiters are made of, and starts with a number, as a list of dates does not.
func isNumberList(cell string) bool {
	for i := range len(cell) {
		if c := cell[i]; (c < '0' || c > '9') && c != ',' && strings.IndexByte(" .|;-+eE[]()\t\n", c) < 0 {
			return false
		}
	}
	for item := range listItems(cell) {
		return textio.IsNumber(strings.TrimSpace(item))
	}
	return false
}

// isSet reports whether a cell lists distinct whole numbers, as the indices of
// the features that are present would be.
func isSet(cell string) bool {
	items := slices.Collect(listItems(cell))
	for i, item := range items {
		if items[i] = strings.TrimSpace(item); !textio.IsDigits(items[i]) {
			return false
		}
	}
	slices.Sort(items)
	return len(slices.Compact(items)) == len(items)
}

func countItems(cell string) (n int) {
	for range listItems(cell) {
		n++
	}
	return n
}

// usualLength returns the number of numbers that most of the given cells list, or 0.
func usualLength(values []string, atLeast int) int {
	given, lengths := 0, map[int]int{}
	for _, value := range values {
		if value != "" {
			given++
		}
		if len(value) >= 2*atLeast-1 && isNumberList(value) {
			lengths[countItems(value)]++
		}
	}
	for length, cells := range lengths {
		if 2*cells > given && length >= atLeast {
			return length
		}
	}
	return 0
}

// holdsVectors reports whether the cells of a column are vectors: most are in
// the sparse form, or list the same large number of numbers.
func (c Column) holdsVectors(values []string, separator string) (bool, error) {
	given, sparse := 0, 0
	for _, value := range values {
		if value != "" {
			given++
		}
		if isSparseText(value) {
			sparse++
		}
	}
	if 2*sparse > given {
		return true, nil
	}
	length := usualLength(values, minCoordinates)
	if length == 0 {
		return !c.IsTruth && holdsShortVectors(values) && c.File.Corrects("short lists of numbers are vectors"), nil
	}
	if slices.ContainsFunc(values, func(s string) bool { return isNumberList(s) && !isSet(s) }) {
		return true, nil
	}
	if slices.ContainsFunc(values, func(s string) bool { return strings.Contains(s, separator) }) {
		return false, nil
	}
	return false, fmt.Errorf("%s: the cells of column %q list %d distinct whole numbers, which may be a vector or the features that are present; use {{types=%s=vector}}, or name their delimiter, as in {{separator=,}}",
		c.Origin, c.Name, length, c.Name)
}

// holdsShortVectors reports whether all cells list the same few numbers, of which
// some could be no labels: they have fractions, or they repeat within brackets.
func holdsShortVectors(values []string) bool {
	length, telling := usualLength(values, 2), false
	for _, value := range values {
		if value == "" {
			continue
		}
		inBrackets := value[0] == '[' || value[0] == '('
		if length == 0 || !inBrackets && (length < 3 || garbledNumber.MatchString(value) || strings.Contains(value, "|")) || countItems(value) != length {
			return false
		}
		for item := range listItems(value) {
			if !textio.IsNumber(strings.TrimSpace(item)) {
				return false
			}
		}
		telling = telling || strings.Contains(value, ".") || inBrackets && !isSet(value)
	}
	return telling
}

// vectorAttribute reads cells that hold a vector each.
func (c Column) vectorAttribute(g *graph.Graph, values []string) (*graph.Attribute, error) {
	if slices.ContainsFunc(values, isSparseText) {
		a, err := graph.NewAttribute(c.Name, graph.Vector, values)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; correct it, or use {{types=%s=categorical}}", c.Origin, err, c.Name)
		}
		return a, nil
	}
	var features Features
	style := textio.NumberStyle{Semicolons: true}
	dimensions := usualLength(values, 1)
	for v, value := range values {
		if value == "" {
			continue
		}
		length := 0
		for item := range listItems(value) {
			x, ok := style.Parse(strings.TrimSpace(item), v+1)
			if !ok {
				return nil, fmt.Errorf("%s: column %q is a vector, but node %s has %s in it; write a finite number, or use {{types=%s=categorical}}",
					c.place(v), c.Name, textio.Quote(g.ID(int32(v))), textio.Quote(item), c.Name)
			}
			features.Add(v, length, x)
			length++
		}
		if dimensions == 0 {
			dimensions = length
		}
		if length != dimensions {
			return nil, fmt.Errorf("%s: column %q is a vector of %d numbers, but node %s has %d; check that the file is not cut short, or use {{types=%s=multi-valued}} with {{separator}}",
				c.place(v), c.Name, dimensions, textio.Quote(g.ID(int32(v))), length, c.Name)
		}
	}
	if at, err := style.Doubt(); err != nil {
		return nil, fmt.Errorf("%s: column %q: %w, or use {{types=%s=categorical}}", c.place(at-1), c.Name, err, c.Name)
	}
	return features.Column(c.Name, c.Origin, len(values), dimensions).vector.attribute(c.Name, g)
}
