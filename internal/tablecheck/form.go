package tablecheck

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/summary"
)

var (
	number = regexp.MustCompile(`[-<]?\d+(\.\d+)?`)
	// claim matches the verdicts and outcomes, which are values as numbers are.
	claim = regexp.MustCompile(`matched|consistent|in-range|differs|impossible|better|worse|higher|lower`)
	// nameEnd takes the raised letters of footnotes too.
	nameEnd    = regexp.MustCompile(`[():\p{Lm}]+`)
	minusSigns = strings.NewReplacer("−", "-", "–", "-")
)

// squeezed drops the spaces, since LaTeX may break a line within a word too.
func squeezed(text string) string {
	return strings.Join(strings.Fields(minusSigns.Replace(text)), "")
}

func find(pattern *regexp.Regexp, text string) string {
	return strings.Join(pattern.FindAllString(squeezed(text), -1), " ")
}

// sameNumbers reports whether a stored text has just the numbers of the right one.
func sameNumbers(got, want string) bool {
	start, end, isClipped := strings.Cut(got, clipped)
	if want = find(number, want); isClipped {
		return strings.HasPrefix(want, find(number, start)) && strings.HasSuffix(want, find(number, end))
	}
	return find(number, got) == want
}

// asName closes each part of a text with a colon, so that "sac1 (k=2)" and
// "sac1: k=2" are one name, and "sac1" is not the start of "sac1+".
func asName(text string) string { return nameEnd.ReplaceAllString(squeezed(text)+":", ":") }

// hasNames reports whether a stored heading has each name, and no other number.
func hasNames(got string, names ...string) bool {
	lacks := func(name string) bool { return name != "" && !strings.Contains(asName(got), asName(name)) }
	return len(strings.Join(names, "")) == 0 ||
		sameNumbers(got, strings.Join(names, ": ")) && (strings.Contains(got, clipped) || !slices.ContainsFunc(names, lacks))
}

// beginsWith reports whether a stored cell begins with a name, as far as LaTeX has kept it.
func beginsWith(got, name string) bool {
	if start, _, isClipped := strings.Cut(got, clipped); isClipped && name != "" {
		return strings.HasPrefix(squeezed(name), squeezed(start))
	}
	return name == "" || strings.HasPrefix(asName(got), asName(name))
}

// hasValues reports whether a stored cell has the right numbers and verdict, and
// claims nothing else by bold type or by a line.
func hasValues(got cell, want summary.Printed) bool {
	sameClaims := strings.Contains(got.text, clipped) || find(claim, got.text) == find(claim, want.Text)
	return sameNumbers(got.text, want.Text) && sameClaims && !got.standsOutWrongly(want)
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
	// above has the last name in each column of the stub.
	above := make([]string, form.Stub)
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
				want.Text = spell(want.Text)
				isRight := beginsWith(got.text, spell(want.Name)) && hasValues(got, want)
				if c < form.Stub {
					// A name may be left out where it repeats the one above.
					got.text = cmp.Or(got.text, above[c])
					if isRight = want.Text == ""; !isRight {
						isRight, above[c] = beginsWith(got.text, want.Text) && sameNumbers(got.text, want.Text), want.Text
					}
				}
				if !isRight {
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
