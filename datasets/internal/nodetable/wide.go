package nodetable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// minCoordinates is the fewest numbers that are taken for a vector without being declared one.
const minCoordinates = 20

// wideTable decides which columns of a table are the coordinates of one vector,
// and which one is the class. Nothing else makes that decision.
type wideTable struct {
	origin  string
	rows    []textio.Row
	packed  packings
	headed  bool // the names are the file's own
	numbers textio.NumberStyle
	absent  textio.Missing
	columns []wideColumn
}

// wideColumn is what the rows, and the user, say about a column.
type wideColumn struct {
	name string
	// apart keeps the column out of the vector, and declared puts it in.
	apart, declared bool

	zeros, missing int
	least, most    float64
	// word is the first cell that is not a number, and wordLine its line.
	word     string
	wordLine int

	coordinate int // from 1, or 0 outside the vector
}

// folding is a vector that was made of several columns.
type folding struct {
	name  string
	parts []string // the names of those columns
	class string   // the name of the class column, if the form of the table has one
	notes []string
}

func newWideTable(origin string, names []string, options Options) (*wideTable, error) {
	types, _, err := options.Types.Resolve(names)
	if err != nil {
		return nil, err
	}
	w := &wideTable{origin: origin, headed: true, absent: options.Missing, columns: make([]wideColumn, len(names))}
	for j, name := range names {
		declared := types[j] == graph.Vector || options.allFeatures && types[j] == ""
		w.columns[j] = wideColumn{name: name, declared: declared, apart: types[j] != "" && !declared}
	}
	for _, name := range append([]string{options.ID}, options.Named...) {
		if j := tabular.FindName(names, name); j >= 0 && name != "" {
			w.columns[j].apart = true
		}
	}
	return w, nil
}

func (w *wideTable) errorf(line int, format string, args ...any) error {
	place := w.origin
	if line > 0 {
		place += ":" + strconv.Itoa(line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

// published reports whether the table is LINQS's id, words and class, or SNAP's id and features.
func (w *wideTable) published() (linqs, snap bool) {
	return !w.headed && textio.Extension(w.origin) == ".content", !w.headed && textio.Extension(w.origin) == ".feat"
}

func (w *wideTable) mostlyZero(c wideColumn) bool { return 2*c.zeros > len(w.rows) }

// sparse reports whether a column is one of those that make a table a vector.
func (w *wideTable) sparse(c wideColumn) bool { return !c.apart && c.word == "" && w.mostlyZero(c) }

func (w *wideTable) count(fits func(wideColumn) bool) (n int) {
	for _, c := range w.columns {
		if fits(c) {
			n++
		}
	}
	return n
}

// mayHoldVector is a quick test that spares an ordinary table the parsing of its numbers.
func (w *wideTable) mayHoldVector() bool {
	linqs, snap := w.published()
	declared := w.count(func(c wideColumn) bool { return c.declared }) > 1
	if len(w.columns) < minCoordinates && !linqs && !snap && !declared {
		return false
	}
	ending := make([]int, len(w.columns)+1) // the number of rows that end before each column
	others := make([]int, len(w.columns))   // the number of cells that are not 0
	for _, row := range w.rows {
		ending[min(w.packed.length(row), len(w.columns))]++
		for j := range w.packed.cells(row) {
			if j < len(w.columns) {
				others[j]++
			}
		}
	}
	short := 0
	for j := range w.columns {
		short += ending[j]
		w.columns[j].missing = short
		w.columns[j].zeros = len(w.rows) - short - others[j]
	}
	return linqs || snap || declared || w.count(w.sparse) >= minCoordinates
}

// survey finds the range of each column, and whether it has words.
func (w *wideTable) survey() {
	for _, row := range w.rows {
		for j, cell := range w.packed.cells(row) {
			if j >= len(w.columns) {
				break
			}
			c := &w.columns[j]
			if w.absent.Has(cell) {
				c.missing++
			} else if x, ok := new(textio.NumberStyle).Parse(cell, 1); ok {
				c.least, c.most = min(c.least, x), max(c.most, x)
			} else if c.word == "" {
				c.word, c.wordLine = cell, row.Line
			}
		}
	}
	// A delimiter at the end of each line makes a column that is none.
	for !w.headed && len(w.columns) > 1 && w.columns[len(w.columns)-1].missing == len(w.rows) {
		w.columns = w.columns[:len(w.columns)-1]
	}
}

// setIDApart keeps the likely ids out of the vector, even if a pattern declares
// every column a coordinate.
func (w *wideTable) setIDApart() {
	id := slices.IndexFunc(w.columns, func(c wideColumn) bool {
		return slices.Contains(tabular.IDNames, tabular.BareWord(c.name)) && !w.mostlyZero(c)
	})
	if c := &w.columns[max(id, 0)]; !w.mostlyZero(*c) || len(w.rows) == 1 {
		c.apart = true
	}
}

// stem returns a name less the number that it ends in, such as w for w17.
func stem(name string) (stem string, numbered bool) {
	stem = strings.TrimRight(name, "0123456789")
	return stem, stem != name
}

// byValues returns the columns that the values make a vector. These are the
// sparse ones, if there are enough, and the commoner features among them: the
// numeric columns that are numbered as a sparse one is, or that stand between
// sparse ones and keep within their range.
func (w *wideTable) byValues() []bool {
	chosen := make([]bool, len(w.columns))
	first, last := len(w.columns), -1
	stems := map[string]bool{}
	var least, most float64
	for j, c := range w.columns {
		if w.sparse(c) && !namesClass(c.name) {
			first, last = min(first, j), j
			least, most = min(least, c.least), max(most, c.most)
			if stem, numbered := stem(c.name); numbered && w.headed {
				stems[stem] = true
			}
		}
	}
	// A column with a stray word counts too, so that the word is refused.
	if w.count(func(c wideColumn) bool { return !c.apart && w.mostlyZero(c) }) < minCoordinates {
		return chosen
	}
	for j, c := range w.columns {
		stem, numbered := stem(c.name)
		between := first < j && j < last
		inRange := c.word == "" && least <= c.least && c.most <= most
		switch {
		case namesClass(c.name) && (!between || len(stems) > 0):
			// Only among columns that are named by words is "class" a word too.
		case w.mostlyZero(c) && (c.word == "" || between):
			chosen[j] = true
		case numbered && stems[stem]:
			// R and pandas number a class in the last column like any other.
			chosen[j] = inRange || w.mostlyZero(c) || j < len(w.columns)-1
		default:
			chosen[j] = between && inRange
		}
	}
	return chosen
}

// namesClass reports whether a column has one of the usual names of a class.
func namesClass(name string) bool {
	word := tabular.BareWord(name)
	return slices.Contains(tabular.CommunityNames, word) || word == "labels" || word == "target" || word == "y"
}

// choose numbers the coordinates. It returns nil if the table has no vector.
func (w *wideTable) choose(file reading.File, hasIDs bool) (*folding, error) {
	if !w.mayHoldVector() {
		return nil, nil
	}
	if folds, _ := reading.Settle(file, "may have a vector", true, nil, false, true); !folds {
		return nil, nil
	}
	w.survey()
	if hasIDs {
		w.setIDApart()
	}
	linqs, snap := w.published()
	last := len(w.columns) - 1
	chosen := w.byValues()
	// Under any file name, values from 0 to 1 that end in a column of names are LINQS's form.
	linqs = linqs || !w.headed && last > 1 && w.columns[last].word != "" && w.count(w.sparse) >= minCoordinates &&
		!slices.ContainsFunc(w.columns[1:last], func(c wideColumn) bool { return c.word != "" || c.least < 0 || c.most > 1 })
	f := &folding{name: FeaturesName}
	if linqs && last > 1 {
		f.class = w.columns[last].name
		w.columns[last].apart = true
	}
	missing := 0
	for j := range w.columns {
		c := &w.columns[j]
		byForm := (linqs && last > 1 || snap) && (c.word == "" || w.mostlyZero(*c))
		if c.apart || !chosen[j] && !byForm && (!c.declared || c.word != "") {
			continue
		}
		if c.word != "" {
			return nil, w.errorf(c.wordLine, "the column %s is one of many features, but %s is not a number; correct it, or keep the column apart with {{types=%s=categorical}}",
				textio.Quote(c.name), textio.Quote(c.word), c.name)
		}
		f.parts = append(f.parts, c.name)
		c.coordinate = len(f.parts)
		missing += c.missing
	}
	for slices.ContainsFunc(w.columns, func(c wideColumn) bool { return c.coordinate == 0 && c.name == f.name }) {
		f.name += "_"
	}
	w.describe(f, missing)
	return f, nil
}

func (w *wideTable) describe(f *folding, missing int) {
	if len(f.parts) > 0 {
		f.notes = append(f.notes, fmt.Sprintf("read %s, from %s to %s, as the vector %q, in which 0 means absent; {{types}} with a pattern, such as '*=numeric', keeps columns apart",
			textio.Count(len(f.parts), "column"), textio.Quote(f.parts[0]), textio.Quote(f.parts[len(f.parts)-1]), f.name))
	}
	if missing > 0 {
		f.notes = append(f.notes, fmt.Sprintf("read %s in the vector as 0", textio.Count(missing, "missing value")))
	}
	if f.class != "" {
		f.notes = append(f.notes, fmt.Sprintf("the last column, %q, is the class", f.class))
	}
}

// vectors returns the vector of each row, in the text form of [graph.Vector].
func (w *wideTable) vectors(dimensions int) ([]string, error) {
	texts := make([]string, len(w.rows))
	var text []byte
	for i, row := range w.rows {
		text = append(text[:0], '{')
		for j, cell := range w.packed.cells(row) {
			if j >= len(w.columns) || w.columns[j].coordinate == 0 || w.absent.Has(cell) {
				continue
			}
			if len(text) > 1 {
				text = append(text, ',')
			}
			x, _ := w.numbers.Parse(cell, max(row.Line, 1)) // survey has found it a number
			text = strconv.AppendInt(text, int64(w.columns[j].coordinate), 10)
			text = strconv.AppendFloat(append(text, ':'), x, 'g', -1, 64)
		}
		text = append(text, "}/"...)
		texts[i] = string(strconv.AppendInt(text, int64(dimensions), 10))
	}
	if line, err := w.numbers.Doubt(); err != nil {
		return nil, w.errorf(line, "%w", err)
	}
	return texts, nil
}
