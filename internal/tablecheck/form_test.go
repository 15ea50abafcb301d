package tablecheck

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/summary"
)

// large returns a table that LaTeX must split both ways, and its form.
func large(rows, columns int) (*document.Table, summary.Form) {
	t := &document.Table{Caption: "Top 10", Stub: 1, Columns: []document.Column{{Title: "Algorithm"}}}
	form := summary.Form{Stub: 1, Headings: [][]string{nil}}
	for c := range columns {
		group := fmt.Sprintf("Müller & α (mu=0.%d)", c/2)
		t.Columns, form.Headings = append(t.Columns, document.Column{Group: group, Title: "F1", Numeric: true}), append(form.Headings, []string{group, "F1"})
	}
	for r := range rows {
		name := fmt.Sprintf("a|b_%d%%", r)
		row, printed := []document.Cell{{Text: name}}, []summary.Printed{{Text: name}}
		for c := range columns {
			value := fmt.Sprintf("%d.%03d", r-5, c)
			row, printed = append(row, document.Cell{Text: value, Detail: "± 0.777", Bold: r == c}), append(printed, summary.Printed{Text: value + "; 0.777", Best: r == c})
		}
		t.Rows, form.Rows = append(t.Rows, document.Row{Cells: row}), append(form.Rows, printed)
	}
	return t, form
}

func TestSplitTablesAreReadBack(t *testing.T) {
	for _, width := range []document.Width{"", document.OneColumn} {
		table, form := large(90, 12)
		table.Width = width
		page := document.Document{Blocks: []document.Block{table}}
		for extension, render := range map[string]func(io.Writer) error{".tex": table.LaTeX, ".md": table.Markdown, ".html": page.HTML} {
			var out strings.Builder
			if err := render(&out); err != nil {
				t.Fatal(err)
			}
			check := func(text string) []Mismatch {
				return checkPage(text, formats[extension], []*summary.Table{{Name: "large", Forms: []summary.Form{form}}})
			}
			if found := check(out.String()); len(found) > 0 {
				t.Errorf("%s at width %q: %v", extension, width, found[0])
			}
			for _, edit := range [][2]string{{"84.011", "84.012"}, {"0.777", "0.77"}, {"0.5)", "0.4)"}, {"5.003", "15.003"}, {"89", "88"}} {
				at := strings.LastIndex(out.String(), edit[0])
				if len(check(out.String()[:at]+edit[1]+out.String()[at+len(edit[0]):])) == 0 {
					t.Errorf("%s at width %q passes with %s for %s", extension, width, edit[1], edit[0])
				}
			}
		}
	}
}

func TestTwoTablesOfTheSpecMayNotChangePlaces(t *testing.T) {
	tableOf := func(value string) *summary.Table {
		return &summary.Table{OfSpec: true, Forms: []summary.Form{{Headings: [][]string{nil}, Rows: [][]summary.Printed{{{Text: value}}}}}}
	}
	const text = "| x |\n|---|\n| 1 |\n\n| x |\n|---|\n| 2 |\n"
	if found := checkPage(text, formats[".md"], []*summary.Table{tableOf("1"), tableOf("2")}); len(found) > 0 {
		t.Errorf("in their order: %v", found)
	}
	if found := checkPage(text, formats[".md"], []*summary.Table{tableOf("2"), tableOf("1")}); len(found) != 2 {
		t.Errorf("swapped: %v", found)
	}
}

func TestAListOfNodesIsComparedByItsNames(t *testing.T) {
	want := summary.Printed{Text: "Ann, Bob; 5/6", Name: "Ann, Bob"}
	tables := []*summary.Table{{Forms: []summary.Form{{Headings: [][]string{nil}, Rows: [][]summary.Printed{{want}}}}}}
	for list, isRight := range map[string]bool{"Ann, Bob": true, "Ann, Bobᵃ": true, "Ann, Cy": false, "Ann": false, "Ann, Bob, Cy": false} {
		if found := checkPage("| x |\n|---|\n| "+list+" (5/6) |\n", formats[".md"], tables); (len(found) == 0) != isRight {
			t.Errorf("%s: %v", list, found)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("|\n|\\\n|")
	f.Add("<table><tr><th colspan=\"99999999999999999999\"></thead><tr>")
	f.Add("\\begin{longtable}\n\\endfirsthead\\end{longtable}")
	_, form := large(2, 2)
	f.Fuzz(func(t *testing.T, text string) {
		for extension, format := range formats {
			if len(checkPage(text, format, []*summary.Table{{Forms: []summary.Form{form}}})) == 0 {
				t.Errorf("it passes as %s", extension)
			}
		}
	})
}
