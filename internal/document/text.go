package document

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// OneLine turns line breaks and tabs into spaces, and replaces what could steer
// a terminal or reorder the text around it.
func OneLine(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r < unicode.MaxASCII:
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// measure gives the width of a text. It is the sum of the widths of its parts.
type measure func(string) float64

// longestWord returns the width of the widest word.
func (m measure) longestWord(s string) float64 {
	var widest float64
	for word := range strings.FieldsSeq(s) {
		widest = max(widest, m(word))
	}
	return widest
}

// wrap breaks a text into lines of at most the given width, at spaces where it can.
func (m measure) wrap(s string, width float64) []string {
	width += 1e-6
	if m(s) <= width {
		return []string{s}
	}
	var lines []string
	line := ""
	for word := range strings.FieldsSeq(s) {
		if line != "" && m(line+" "+word) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		for line = word; ; {
			cut := m.cut(line, width)
			if cut == len(line) {
				break
			}
			lines = append(lines, line[:cut])
			line = line[cut:]
		}
	}
	return append(lines, line)
}

// cut returns how many bytes of a word fit the width. It prefers to end after
// punctuation, and takes at least one character.
func (m measure) cut(word string, width float64) int {
	var used float64
	punctuation := 0
	for i, r := range word {
		used += m(string(r))
		if used > width && i > 0 {
			if punctuation > i/2 {
				return punctuation
			}
			return i
		}
		if strings.ContainsRune("-/_.,=", r) {
			punctuation = i + 1
		}
	}
	return len(word)
}

// share gives each column a width from its least to its natural one, narrowing
// the widest columns first until all fit the total or none can yield.
func share(least, natural []float64, total float64) []float64 {
	widths := make([]float64, len(least))
	fill := func(limit float64) (sum float64) {
		for c := range widths {
			widths[c] = max(least[c], min(natural[c], limit))
			sum += widths[c]
		}
		return sum
	}
	if len(widths) == 0 {
		return nil
	}
	limit := min(slices.Max(natural), total)
	for fill(limit) > total && limit > 0 {
		limit--
	}
	return widths
}
