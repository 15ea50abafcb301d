package tablecheck

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/commbench/commbench/internal/summary"
)

var (
	number = regexp.MustCompile(`[-<]?\d+(\.\d+)?`)
	// claim matches the verdicts and outcomes, which are values as numbers are.
	claim = regexp.MustCompile(`matched|in-range|differs|impossible|better|worse|higher|lower`)
)

// squeezed drops the spaces, since LaTeX may break a line within a word too.
func squeezed(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(text, "−", "-")), "")
}

func find(pattern *regexp.Regexp, text string) string {
	return strings.Join(pattern.FindAllString(squeezed(text), -1), " ")
}

func letters(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "")
}

// sameNumbers reports whether a stored text has just the numbers of the right one.
func sameNumbers(got, want string) bool {
	start, end, isClipped := strings.Cut(got, clipped)
	if want = find(number, want); isClipped {
		return strings.HasPrefix(want, find(number, start)) && strings.HasSuffix(want, find(number, end))
	}
	return find(number, got) == want
}

// hasNames reports whether a stored text has each name, and no other number.
func hasNames(got string, names ...string) bool {
	lacks := func(name string) bool { return !strings.Contains(letters(got), letters(name)) }
	return len(strings.Join(names, "")) == 0 ||
		sameNumbers(got, strings.Join(names, ": ")) && (strings.Contains(got, clipped) || !slices.ContainsFunc(names, lacks))
}

// hasValues reports whether a stored cell has the right numbers, and claims
// nothing else by a verdict, by bold type or by a line.
func hasValues(got cell, want summary.Printed) bool {
	claims := find(claim, got.text)
	return sameNumbers(got.text, want.Text) && (claims == "" || claims == find(claim, want.Text)) && !got.standsOutWrongly(want)
}

func (c cell) standsOutWrongly(want summary.Printed) bool {
	return (c.bold && !want.Best || c.underlined && !want.Second) && number.MatchString(want.Text)
}

// compareForm names the cells of a stored table that are not those of a form.
// If its rows and columns are others, fits is false.
func compareForm(t stored, form summary.Form, spell func(string) string) (found []Mismatch, fits bool) {
	differ := func(place, got, want string) {
		want = strings.Join(strings.FieldsFunc(strings.ReplaceAll(want, "; ok", ""), func(r rune) bool { return r == ';' || r == ' ' }), " ")
		found = append(found, newMismatch(place, got, want, true))
	}
	// A block has the stub, and goes on from this row and column.
	row, column := 0, form.Stub
	for _, b := range t.blocks {
		width := len(b.headings) - form.Stub
		if width < 0 || column+width > len(form.Headings) || row+len(b.rows) > len(form.Rows) ||
			slices.ContainsFunc(b.rows, func(cells []cell) bool { return len(cells) != len(b.headings) }) {
			return nil, false
		}
		for c, heading := range b.headings[form.Stub:] {
			var names []string
			for _, name := range form.Headings[column+c] {
				names = append(names, spell(name))
			}
			if !hasNames(heading, names...) {
				differ(fmt.Sprintf("heading %d", column+c+1), heading, strings.Join(names, " "))
			}
		}
		for _, cells := range b.rows {
			wanted := slices.Concat(form.Rows[row][:form.Stub], form.Rows[row][column:column+width])
			row++
			for c, got := range cells {
				want := wanted[c]
				// A name may be left out where it repeats the one above.
				isRepeated := got.text == "" && row > 1 && c < form.Stub && form.Rows[row-2][c] == want
				want.Text = spell(want.Text)
				if c < form.Stub && !isRepeated && !hasNames(got.text, want.Text) || c >= form.Stub && !hasValues(got, want) {
					if got.standsOutWrongly(want) {
						got.text += ", bold or underlined"
					}
					differ(fmt.Sprintf("row %d (%s), column %q", row, cells[0].text, b.headings[c]), got.text, want.Text)
				}
			}
		}
		if row == len(form.Rows) {
			row, column = 0, column+width
		}
	}
	inNotes := number.FindAllString(strings.ReplaceAll(t.after, "< ", "<"), -1)
	for _, want := range form.InNotes {
		if at := slices.Index(inNotes, want); at >= 0 {
			inNotes = inNotes[at+1:]
		} else {
			found = append(found, Mismatch{Text: "its notes lack the " + want + " that the records give", InNumbers: true})
		}
	}
	return found, row == 0 && column == len(form.Headings)
}
