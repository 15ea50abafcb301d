package document

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/prose"
)

// reference returns a citation in full, split around the venue, which is set in italics.
func reference(c catalog.Citation) (before, venue, after string) {
	before = strings.Join(c.Authors, "; ")
	if c.Year != 0 {
		before += fmt.Sprintf(" (%d)", c.Year)
	}
	before = strings.TrimSpace(prose.FullStop(before) + " " + prose.FullStop(c.Title))
	venue = c.Journal + c.Proceedings
	if venue != "" {
		before += " "
		if c.Volume != "" {
			after = " " + c.Volume
		}
		if c.Number != "" {
			after += "(" + c.Number + ")"
		}
		if c.Pages != "" {
			after += ", " + pageRange.Replace(c.Pages)
		}
		after += "."
	}
	if c.Note != "" {
		after += " " + prose.FullStop(c.Note)
	}
	if c.DOI != "" {
		after += " doi:" + c.DOI
	}
	return before, venue, after
}

var pageRange = strings.NewReplacer("--", "–", "-", "–")

// BibTeX writes the references as a .bib file.
func (r References) BibTeX(w io.Writer) error { return r.bibTeX(w, true) }

// FirstEditionBibTeX writes the file as release 1.0.0 did, in which BibTeX
// takes the name of an organisation for that of a person.
func (r References) FirstEditionBibTeX(w io.Writer) error { return r.bibTeX(w, false) }

func (r References) bibTeX(w io.Writer, braceOrganisations bool) error {
	var out bytes.Buffer
	var tex texEscaper
	for _, c := range r {
		kind := "misc"
		if c.Journal != "" {
			kind = "article"
		} else if c.Proceedings != "" {
			kind = "inproceedings"
		}
		fmt.Fprintf(&out, "@%s{%s,\n", kind, identifier(c.Key))
		field := func(name, value string) {
			if value != "" {
				fmt.Fprintf(&out, "  %s = {%s},\n", name, value)
			}
		}
		authors := make([]string, len(c.Authors))
		for i, name := range c.Authors {
			authors[i] = tex.text(name)
			if braceOrganisations && isOrganisation(name) {
				authors[i] = "{" + authors[i] + "}"
			}
		}
		field("author", strings.Join(authors, " and "))
		if c.Title != "" {
			field("title", "{"+tex.text(c.Title)+"}") // the braces keep its capitals
		}
		field("journal", tex.text(c.Journal))
		field("booktitle", tex.text(c.Proceedings))
		field("volume", tex.text(c.Volume))
		field("number", tex.text(c.Number))
		field("pages", tex.text(pageRange.Replace(c.Pages)))
		if c.Year != 0 {
			field("year", strconv.Itoa(c.Year))
		}
		field("note", tex.text(c.Note))
		field("doi", doiEscaper.Replace(OneLine(c.DOI)))
		out.WriteString("}\n\n")
	}
	_, err := out.WriteTo(w)
	return err
}

// Styles set a DOI verbatim, so it is not escaped as text. What would end the
// field or begin a command is written as in an address.
var doiEscaper = strings.NewReplacer("{", "%7B", "}", "%7D", `\`, "%5C")

// identifier spells a name with the characters that are safe in a LaTeX label,
// a BibTeX key and an HTML id.
func identifier(name string) string {
	var b strings.Builder
	for _, r := range name {
		if r == '-' || r == '.' || r == '_' || (r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, ":%x:", r)
		}
	}
	return b.String()
}

// isOrganisation reports whether BibTeX must keep an author's name whole. It
// reads a short name without a comma, such as "Jane Q. Doe", as a person's.
func isOrganisation(name string) bool {
	const mostWordsOfPerson = 3
	if strings.Contains(name, ",") {
		return false
	}
	return len(strings.Fields(name)) > mostWordsOfPerson || strings.Contains(name, " and ")
}
