package textio

import (
	"html"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Quote puts a value from a file in quotes for a message, cut short if it is long.
func Quote(value string) string {
	const longest = 60
	if len(value) > longest {
		value = strings.ToValidUTF8(value[:longest], "") + "..."
	}
	return strconv.Quote(value)
}

// Count writes a number with its noun, such as "1 edge" or "2 edges".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Extension returns that of a path, in lower case and ".gz" aside.
func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Entity matches a character entity, such as &quot;.
var Entity = regexp.MustCompile(`&(#\d+|#[xX][[:xdigit:]]+|\w+);`)

// Unescape replaces the character entities by which GML and Pajek write quotes
// and accents, and trims the result.
func Unescape(text string) string {
	if strings.Contains(text, "&") {
		text = norm.NFC.String(Entity.ReplaceAllStringFunc(text, func(e string) string {
			if s := html.UnescapeString(e); s == ";" || !strings.HasSuffix(s, ";") { // not a mere prefix, as of &notes;
				return s
			}
			return e
		}))
	}
	return strings.TrimSpace(text)
}

// Listed writes a few names after their noun, such as `columns "a", "b"`.
func Listed(noun string, names []string) string {
	const most = 8
	if len(names) > 1 {
		noun += "s"
	}
	if len(names) > most {
		return noun + " " + strings.Join(names[:most], ", ") + " and " + strconv.Itoa(len(names)-most) + " more"
	}
	return noun + " " + strings.Join(names, ", ")
}
