package partition

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

var (
	// listCell matches a list, a set or a tuple, as Python, JSON and R print them.
	listCell = regexp.MustCompile(`^(?:\[(.*)\]|\{(.*)\}|c?\((.*,.*)\)|frozenset\(\{(.*)\}\)|set\(\)|\(\))$`)
	// numPyScalar matches how NumPy prints a value within a list.
	numPyScalar = regexp.MustCompile(`^np\.\w+\((.*)\)$`)
)

// bracketed returns the items of a cell such as [1, 2] or {'a', 'b'}. ok is false for any other cell.
func bracketed(cell string) (items []string, ok bool) {
	if cell == "" || !strings.ContainsAny(cell[len(cell)-1:], "]})") {
		return nil, false
	}
	m := listCell.FindStringSubmatch(cell)
	if m == nil {
		return nil, false
	}
	inner := strings.Join(m[1:], "")
	spaced := !strings.Contains(inner, ",") // as NumPy prints an array
	var quote rune
	last := ','
	parts := strings.FieldsFunc(inner, func(c rune) bool {
		if c == quote {
			quote = 0
		} else if quote == 0 && (c == '\'' || c == '"') && strings.ContainsRune(", (", last) {
			quote = c
		}
		last = c
		return quote == 0 && (c == ',' || c == ' ' && spaced)
	})
	for _, item := range parts {
		item = numPyScalar.ReplaceAllString(strings.TrimSpace(item), "$1")
		if len(item) > 1 && item[0] == item[len(item)-1] && (item[0] == '\'' || item[0] == '"') {
			item = item[1 : len(item)-1]
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items, true
}

// cellItems returns the values in a cell. It has several if it is in brackets,
// has "|" or the separator, or is whole numbers with spaces between them.
func cellItems(cell, separator string) []string {
	if textio.IsDigits(cell) {
		return []string{cell}
	}
	if items, ok := bracketed(cell); ok {
		return items
	}
	if separator != "" {
		cell = strings.ReplaceAll(cell, separator, "|")
	} else if items := strings.Fields(cell); len(items) > 1 && !slices.ContainsFunc(items, func(s string) bool { return !textio.IsDigits(s) }) {
		return items
	}
	var items []string
	for item := range strings.SplitSeq(cell, "|") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// labelling gathers the members of communities that cells name.
type labelling struct {
	file reading.File
	// whole takes a cell as one label, even if it looks like a list.
	whole     bool
	separator string
	missing   textio.Missing
	names     tabular.NameSet
	members   [][]int32
	lines     []int // where each community is first named
}

// add puts node v in the communities that a cell names. 1.0 and 1 name the same one.
func (l *labelling) add(line int, v int32, cell string) {
	if l.missing.HasValue(l.file, cell) {
		return
	}
	if c, known := l.names.Index[cell]; known && textio.IsDigits(cell) {
		l.members[c] = append(l.members[c], v)
		return
	}
	for _, name := range l.items(cell) {
		if l.missing.HasValue(l.file, name) {
			continue
		}
		if whole, zeros, ok := strings.Cut(name, "."); ok && textio.IsDigits(strings.TrimPrefix(whole, "-")) && strings.Trim(zeros, "0") == "" {
			name = whole
		}
		c := l.names.Add(name)
		if c == len(l.members) {
			l.members, l.lines = append(l.members, nil), append(l.lines, line)
		}
		l.members[c] = append(l.members[c], v)
	}
}

func (l *labelling) items(cell string) []string {
	if l.whole {
		return []string{cell}
	}
	return cellItems(cell, l.separator)
}

// indicated returns the places of the ones among zeros and ones.
func indicated(values []string) (ones []string, ok bool) {
	for j, value := range values {
		x, err := strconv.ParseFloat(value, 64)
		if err == nil && x == 1 || strings.EqualFold(value, "true") {
			ones = append(ones, strconv.Itoa(j))
		} else if (err != nil || x != 0) && !strings.EqualFold(value, "false") {
			return nil, false
		}
	}
	return ones, true
}

// allItems returns the values in the cells of one node.
func (l *labelling) allItems(cells []string) (items []string) {
	for _, cell := range cells {
		if !l.missing.Has(cell) {
			items = append(items, l.items(cell)...)
		}
	}
	return items
}

// areIndicators reports whether the cells of each node are a 0 or a 1 for each
// class. As lists of communities they would name only the two, again and again.
func (l *labelling) areIndicators(cells [][]string) bool {
	var first []string
	varies := false
	for _, row := range cells {
		items := l.allItems(row)
		if len(items) == 0 {
			continue
		}
		if first == nil {
			first = items
		}
		if _, ok := indicated(items); !ok || len(items) < 2 || len(items) != len(first) {
			return false
		}
		varies = varies || !slices.Equal(items, first)
	}
	return varies
}

// decodeIndicators replaces zeros and ones by the classes that they stand for, if they do.
func (l *labelling) decodeIndicators(r *textio.Reader, cells [][]string) bool {
	if !l.areIndicators(cells) || !l.file.Corrects("lists of zeros and ones are classes") {
		return false
	}
	r.Notef(0, "read the zeros and ones as a place for each class")
	for i, row := range cells {
		cells[i], _ = indicated(l.allItems(row))
	}
	l.missing = "none" // The places are no values of the file.
	return true
}

// Remarks say what may be wrong with the labels of a truth or a partition.
func Remarks(labels []string) (remarks []string) {
	if doubt := nodetable.NearDuplicates(labels); doubt != "" {
		remarks = append(remarks, doubt)
	}
	for _, label := range []string{"-1", "None", "?"} {
		if slices.Contains(labels, label) {
			remarks = append(remarks, "has "+label+", read as a community like any other; if it marks a node that is in none, use {{missing="+label+"}}")
		}
	}
	return remarks
}

// check refuses a name that may be several with another separator between them:
// its parts are all numbers, or all name communities of their own.
func (l *labelling) check(r *textio.Reader) error {
	for c, name := range l.names.Names {
		for _, mark := range []string{";", ","} {
			if l.separator != "" || !strings.Contains(name, mark) {
				continue
			}
			parts := cellItems(name, mark)
			unknown := slices.ContainsFunc(parts, func(part string) bool {
				_, known := l.names.Index[part]
				return !known && !textio.IsDigits(part)
			})
			if _, err := tabular.Decide(r, l.lines[c], textio.Quote(name)+" may name one community or several",
				tabular.Reading[bool]{Choice: true, Points: tabular.PointsIf(!unknown && len(parts) > 1, tabular.ClearLead), Meaning: "several", Advice: "use {{separator=" + mark + "}}"},
				tabular.Reading[bool]{Choice: false, Points: tabular.ClearLead, Meaning: "one", Advice: "use {{separator=|}}"}); err != nil {
				return err
			}
		}
	}
	return nil
}

// OfColumn returns the members of the communities that a column of words
// names, whose cells may be lists as in a truth file. ok is false if none is.
func OfColumn(c nodetable.Column, separator string) (members [][]int32, ok bool, err error) {
	l, r := labelling{file: c.File, separator: separator, missing: c.Missing}, textio.Named(c.Origin)
	r.File = c.File
	cells := slices.Collect(slices.Chunk(c.Values, 1))
	ok = l.decodeIndicators(r, cells)
	for v, cell := range c.Values {
		line := 0
		if c.Lines != nil {
			line = c.Lines[v]
		}
		for _, label := range cells[v] {
			l.add(line, int32(v), label)
		}
		_, list := bracketed(cell)
		ok = ok || list || strings.Contains(cell, " ") && len(cellItems(cell, separator)) > 1
	}
	return l.members, ok, l.check(r)
}
