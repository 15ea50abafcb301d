package nodetable

import (
	"iter"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/textio"
)

// packings describes, by their lines, the rows of a table that are held without
// their zeros. A table of words would otherwise take 16 bytes for each zero.
type packings map[int]packing

// packing says where the fields of a packed row belong.
type packing struct {
	length  int     // the number of fields in the file
	zero    string  // the text of all those that were left out
	columns []int32 // the column of each that was kept
}

// readPacked returns the remaining rows of t. It packs each wide row that is mostly
// zero. If unnamed is not nil, each row gets room for its id. In a table of features,
// true and false become 1 and 0.
func readPacked(t *textio.Table, unnamed *tabular.Unnamed, features bool) ([]textio.Row, packings, error) {
	var rows []textio.Row
	packed := packings{}
	for row, ok := t.Row(); ok; row, ok = t.Row() {
		if unnamed != nil {
			row = unnamed.WithRoom(row)
		}
		for j := 1; features && j < len(row.Fields); j++ {
			row.Fields[j] = tabular.AsNumber(row.Fields[j])
		}
		zero, zeros := commonZero(row.Fields)
		if zeros == 0 {
			rows = append(rows, row.Clone())
			continue
		}
		kept := make([]string, 0, len(row.Fields)-zeros)
		p := packing{length: len(row.Fields), zero: strings.Clone(zero), columns: make([]int32, 0, cap(kept))}
		for j, field := range row.Fields {
			if !sameText(field, zero) {
				// The copy lets go of the block of text that the field was cut from.
				kept = append(kept, strings.Clone(field))
				p.columns = append(p.columns, int32(j))
			}
		}
		rows = append(rows, textio.Row{Line: row.Line, Fields: kept})
		packed[row.Line] = p
	}
	return rows, packed, t.Err()
}

// commonZero returns how a row spells 0 and how often, if the row is wide and
// mostly zero. Otherwise the count is 0.
func commonZero(fields []string) (zero string, count int) {
	if len(fields) < minCoordinates {
		return "", 0
	}
	// The first field is passed over, since the id 0 may be spelt in another way.
	at := slices.IndexFunc(fields[1:], isZero)
	if at < 0 {
		return "", 0
	}
	zero = fields[at+1]
	for _, field := range fields {
		if sameText(field, zero) {
			count++
		}
	}
	if 2*count <= len(fields) {
		return "", 0
	}
	return zero, count
}

// sameText is a == b for a text b that is not empty. It saves the call that ==
// makes, where b is one character.
func sameText(a, b string) bool {
	return len(a) == len(b) && a[0] == b[0] && (len(a) == 1 || a == b)
}

// isZero reports whether text spells the number 0, as 0, 0.0 and 0.000e+00 do.
func isZero(text string) bool {
	if len(text) < 2 {
		return text == "0"
	}
	for i := range len(text) {
		if '1' <= text[i] && text[i] <= '9' {
			return false
		}
	}
	return textio.IsNumber(text)
}

// length returns the number of fields that a row has in the file.
func (packed packings) length(row textio.Row) int {
	return max(packed[row.Line].length, len(row.Fields))
}

// cells yields the fields of a row with their columns, less those that are 0.
func (packed packings) cells(row textio.Row) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		columns := packed[row.Line].columns
		for j, field := range row.Fields {
			if columns != nil {
				j = int(columns[j])
			}
			if !isZero(field) && !yield(j, field) {
				return
			}
		}
	}
}

// field returns the field of a row in column j.
func (packed packings) field(row textio.Row, j int) string {
	p, ok := packed[row.Line]
	if !ok || j >= p.length {
		return row.Field(j)
	}
	if i, kept := slices.BinarySearch(p.columns, int32(j)); kept {
		return row.Fields[i]
	}
	return p.zero
}

// unpacked returns the rows as the file has them.
func (packed packings) unpacked(rows []textio.Row) []textio.Row {
	if len(packed) == 0 {
		return rows
	}
	whole := slices.Clone(rows)
	for i, row := range rows {
		if p, ok := packed[row.Line]; ok {
			whole[i].Fields = slices.Repeat([]string{p.zero}, p.length)
			for k, j := range p.columns {
				whole[i].Fields[j] = row.Fields[k]
			}
		}
	}
	return whole
}

// start returns the first rows as the file has them: all, unless some are
// packed, and then those that hold about a million fields.
func (packed packings) start(rows []textio.Row) []textio.Row {
	if len(packed) == 0 {
		return rows
	}
	n := 0
	for fields := 0; n < len(rows) && (fields < 1<<20 || n < 3); n++ {
		fields += packed.length(rows[n])
	}
	return packed.unpacked(rows[:n])
}
