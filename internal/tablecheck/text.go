package tablecheck

import (
	"encoding/csv"
	"fmt"
	"path"
	"slices"
	"strings"
)

// Compare names the places where a file is not, byte for byte, what it should
// be. Only its line ends may differ, which version control may have changed.
func Compare(name, got, want string) []Mismatch {
	got, want = strings.ReplaceAll(got, "\r\n", "\n"), strings.ReplaceAll(want, "\r\n", "\n")
	switch {
	case got == want:
		return nil
	case path.Ext(name) == ".csv":
		return compareCSV(got, want, false)
	case path.Ext(name) == ".pdf":
		return []Mismatch{{Text: "it is not the file that the records give"}}
	}
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	var found []Mismatch
	for i := range min(len(gotLines), len(wantLines)) {
		switch {
		case gotLines[i] == wantLines[i]:
		case len(gotLines) != len(wantLines):
			return []Mismatch{newMismatch(fmt.Sprintf("lines were added or removed, first at line %d", i+1), gotLines[i], wantLines[i], false)}
		default:
			found = append(found, newMismatch(fmt.Sprintf("line %d", i+1), gotLines[i], wantLines[i], true))
		}
	}
	if len(gotLines) != len(wantLines) {
		return []Mismatch{{Text: "lines were added or removed at its end"}}
	}
	return found
}

func newMismatch(place, got, want string, inNumbers bool) Mismatch {
	got, want = Excerpts(got, want)
	return Mismatch{fmt.Sprintf("%s: the file has %q, the records give %q", place, got, want), inNumbers}
}

// Excerpts cuts two long texts down to the place where they first differ.
func Excerpts(a, b string) (string, string) {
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
// end, so the file of another build may lack the last ones. It may also have
// other words, or none, in a note or a reason.
func compareCSV(gotText, wantText string, otherBuild bool) []Mismatch {
	got, err := csv.NewReader(strings.NewReader(gotText)).ReadAll()
	if err != nil {
		return []Mismatch{{Text: err.Error()}}
	}
	want, err := csv.NewReader(strings.NewReader(wantText)).ReadAll()
	if err != nil || len(got) != len(want) || len(got) == 0 {
		return []Mismatch{{Text: fmt.Sprintf("it has %d rows, and the records give %d", len(got), len(want))}}
	}
	header := want[0]
	if otherBuild {
		header = header[:min(len(header), len(got[0]))]
	}
	if !slices.Equal(got[0], header) {
		return []Mismatch{newMismatch("header", strings.Join(got[0], ","), strings.Join(want[0], ","), false)}
	}
	var found []Mismatch
	for r := 1; r < len(want); r++ {
		for c, column := range header {
			isProse := otherBuild && (column == "note" || column == "reason")
			if got[r][c] != want[r][c] && (!isProse || !sameNumbers(got[r][c], want[r][c])) {
				place := fmt.Sprintf("row %d (%s), column %s", r+1, rowName(want[0], want[r]), column)
				found = append(found, newMismatch(place, got[r][c], want[r][c], true))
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
