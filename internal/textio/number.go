package textio

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// NumberStyle parses the numbers of one file or column, with a decimal point or
// a decimal comma, and remembers enough to say whether that was a guess.
type NumberStyle struct {
	// Semicolons says that the fields are parted by ';', which is what
	// spreadsheets write where the comma is decimal.
	Semicolons   bool
	point, Comma sighting // the first number with each
	surelyComma  bool     // some comma cannot be one between thousands
}

type sighting struct {
	Line int
	Text string
}

var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// Parse returns the finite number that text spells. line must be above 0.
func (s *NumberStyle) Parse(text string, line int) (float64, bool) {
	if len(text) == 1 && IsDigits(text) {
		return float64(text[0] - '0'), true
	}
	seen, plain := (*sighting)(nil), text
	for i := range len(text) {
		switch c := text[i]; {
		case c == '.':
			seen = &s.point
		case c == ',':
			seen, plain = &s.Comma, text[:i]+"."+text[i+1:]
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		return 0, false
	}
	if seen != nil && seen.Line == 0 {
		*seen = sighting{line, strings.Clone(text)}
	}
	if seen == &s.Comma && !s.surelyComma {
		s.surelyComma = !thousands.MatchString(text)
	}
	return x, true
}

// Doubt returns an error if the commas seen so far may not be decimal.
func (s *NumberStyle) Doubt() (line int, err error) {
	const fix = "write all numbers with a decimal point and nothing between thousands"
	switch {
	case s.Comma.Line == 0:
	case s.point.Line > 0:
		return s.Comma.Line, fmt.Errorf("%s has a comma and %s has a point, so one of them may mark thousands; %s", s.Comma.Text, s.point.Text, fix)
	case !s.surelyComma && !s.Semicolons:
		return s.Comma.Line, fmt.Errorf("the comma in %s may be decimal or mark thousands; %s", s.Comma.Text, fix)
	}
	return 0, nil
}

// IsNumber reports whether text spells a finite number.
func IsNumber(text string) bool {
	_, ok := new(NumberStyle).Parse(text, 1)
	return ok
}

// IsDigits reports whether text is one digit or more.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// IsMissing reports whether a cell stands for no value.
func IsMissing(text string) bool {
	switch text {
	case "", "NA", "<NA>", "N/A", "n/a", "#N/A", "NaN", "nan", "NAN", "null", "NULL":
		return true
	}
	return false
}

// FormatNumber writes the shortest text that parses back to x, with a point
// before any exponent, as GML demands.
func FormatNumber(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	text := strconv.FormatFloat(x, 'e', -1, 64)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}
