package partition

import (
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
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
	separator string
	missing   textio.Missing
	names     tabular.NameSet
	members   [][]int32
	lines     []int // where each community is first named
}

// add puts node v in the communities that a cell names. 1.0 and 1 name the same one.
func (l *labelling) add(line int, v int32, cell string) {
	if l.missing.Has(cell) {
		return
	}
	if c, known := l.names.Index[cell]; known && textio.IsDigits(cell) {
		l.members[c] = append(l.members[c], v)
		return
	}
	for _, name := range cellItems(cell, l.separator) {
		if l.missing.Has(name) {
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
	l := labelling{separator: separator, missing: c.Missing}
	for v, cell := range c.Values {
		line := 0
		if c.Lines != nil {
			line = c.Lines[v]
		}
		l.add(line, int32(v), cell)
		_, list := bracketed(cell)
		ok = ok || list || strings.Contains(cell, " ") && len(cellItems(cell, separator)) > 1
	}
	r := textio.Named(c.Origin)
	r.File = c.File
	return l.members, ok, l.check(r)
}
