// Package prose makes English sentences of counts, names and lists.
package prose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plural counts a regular noun.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// MostListed bounds any list in prose.
const MostListed = 12

// Enumerate joins items as in a sentence.
func Enumerate(items []string) string {
	if len(items) > MostListed {
		items = append(slices.Clone(items[:MostListed-1]), fmt.Sprintf("%d more", len(items)-MostListed+1))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// FullStop ends a text with a full stop, unless it is empty or already ended.
func FullStop(s string) string {
	s = strings.TrimSpace(s)
	if s == "" || strings.IndexByte(".?!", s[len(s)-1]) >= 0 {
		return s
	}
	return s + "."
}

// Sentence makes a sentence of a remark. It leaves alone the case of a first
// word that looks like a name or a setting.
func Sentence(s string) string {
	word, _, _ := strings.Cut(s, " ")
	if first, size := utf8.DecodeRuneInString(s); first < unicode.MaxASCII && strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") == "" && !strings.HasPrefix(s, word+" =") {
		s = string(unicode.ToUpper(first)) + s[size:]
	}
	return FullStop(s)
}

// MidSentence puts a title in lower case, unless it begins with an abbreviation.
func MidSentence(title string) string {
	if word, _, _ := strings.Cut(title, " "); len(word) > 2 && word[0] < unicode.MaxASCII && word[1:] == strings.ToLower(word[1:]) {
		return strings.ToLower(title[:1]) + title[1:]
	}
	return title
}

// Groups collects distinct items under keys, and keeps both in the order of
// their first appearance.
type Groups struct {
	Keys  []string
	Items map[string][]string
	seen  map[[2]string]bool
}

// Add puts an item under a key, unless it is there already.
func (g *Groups) Add(key, item string) {
	if g.seen == nil {
		g.Items, g.seen = map[string][]string{}, map[[2]string]bool{}
	}
	if g.seen[[2]string{key, item}] {
		return
	}
	if g.Items[key] == nil {
		g.Keys = append(g.Keys, key)
	}
	g.seen[[2]string{key, item}] = true
	g.Items[key] = append(g.Items[key], item)
}

// AppendNew appends an item unless it is empty or already there.
func AppendNew(items []string, item string) []string {
	if item == "" || slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}
