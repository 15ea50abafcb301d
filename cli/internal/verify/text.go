package verify

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// mismatch is a place where a file is not what the records give.
type mismatch struct {
	text string
	// inNumbers says that the words agree, so that no change of layout explains it.
	inNumbers bool
}

var number = regexp.MustCompile(`[-+]?\d+(\.\d+)?`)

func newMismatch(place, got, want string) mismatch {
	inNumbers := number.ReplaceAllString(got, "0") == number.ReplaceAllString(want, "0")
	got, want = excerpts(got, want)
	return mismatch{fmt.Sprintf("%s: the file has %q, the records give %q", place, got, want), inNumbers}
}

// excerpts cuts two long texts down to the place where they first differ.
func excerpts(a, b string) (string, string) {
	const before, length = 60, 120
	x, y := []rune(a), []rune(b)
	common := 0
	for common < min(len(x), len(y)) && x[common] == y[common] {
		common++
	}
	start := max(0, common-before)
	cut := func(text []rune) string {
		excerpt := string(text[start:min(len(text), start+length)])
		if start > 0 {
			excerpt = "…" + excerpt
		}
		if start+length < len(text) {
			excerpt += "…"
		}
		return excerpt
	}
	return cut(x), cut(y)
}

// compareCSV names the cells that differ. A release adds columns only at the
// end, so the file of another program may lack the last ones.
func compareCSV(gotText, wantText []byte, mayLackColumns bool) []mismatch {
	got, err := csv.NewReader(bytes.NewReader(gotText)).ReadAll()
	if err != nil {
		return []mismatch{{text: err.Error()}}
	}
	want, err := csv.NewReader(bytes.NewReader(wantText)).ReadAll()
	if err != nil || len(got) != len(want) || len(got) == 0 {
		return []mismatch{{text: fmt.Sprintf("it has %d rows, and the records give %d", len(got), len(want))}}
	}
	header := want[0]
	if mayLackColumns {
		header = header[:min(len(header), len(got[0]))]
	}
	if !slices.Equal(got[0], header) {
		return []mismatch{newMismatch("header", strings.Join(got[0], ","), strings.Join(want[0], ","))}
	}
	var found []mismatch
	for r := 1; r < len(want); r++ {
		for c, column := range header {
			if got[r][c] != want[r][c] {
				place := fmt.Sprintf("row %d (%s), column %s", r+1, rowName(want[0], want[r]), column)
				found = append(found, newMismatch(place, got[r][c], want[r][c]))
			}
		}
	}
	return found
}

// namingColumns say which row of a CSV a row is.
var namingColumns = []string{"table", "dataset", "algorithm", "params", "metric", "repetition"}

func rowName(header, row []string) string {
	var parts []string
	for c, column := range header {
		if row[c] != "" && (c == 0 || slices.Contains(namingColumns, strings.ToLower(column))) {
			parts = append(parts, column+" "+row[c])
		}
	}
	return strings.Join(parts, ", ")
}

// compareLines names the cells that differ in the rows of a table, which
// separator parts, and any other line that does.
func compareLines(gotText, wantText, separator string) []mismatch {
	got, want := strings.Split(gotText, "\n"), strings.Split(wantText, "\n")
	var found []mismatch
	var header []string
	for i := range min(len(got), len(want)) {
		cells, wanted := cellsOf(got[i], separator), cellsOf(want[i], separator)
		if len(wanted) == 1 && strings.TrimSpace(want[i]) == "" {
			header = nil
		} else if len(wanted) > 1 && len(wanted) != len(header) {
			header = wanted
		}
		switch {
		case got[i] == want[i]:
		case len(got) != len(want):
			return []mismatch{newMismatch(fmt.Sprintf("lines were added or removed, first at line %d", i+1), got[i], want[i])}
		case len(cells) != len(wanted) || len(wanted) == 1 || slices.Equal(cells, wanted):
			found = append(found, newMismatch(fmt.Sprintf("line %d", i+1), got[i], want[i]))
		default:
			for c := range wanted {
				if cells[c] != wanted[c] {
					place := fmt.Sprintf("line %d (%s), column %d (%s)", i+1, wanted[0], c+1, header[c])
					found = append(found, newMismatch(place, cells[c], wanted[c]))
				}
			}
		}
	}
	if len(got) != len(want) {
		return []mismatch{{text: "lines were added or removed at its end"}}
	}
	return found
}

func cellsOf(line, separator string) []string {
	cells := strings.Split(strings.TrimSuffix(strings.Trim(line, "|"), `\\`), separator)
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}
