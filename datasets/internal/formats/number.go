package formats

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// numberStyle parses the numbers of one file or column, with a decimal point or
// a decimal comma, and remembers enough to say whether that was a guess.
type numberStyle struct {
	// semicolons says that the fields are parted by ';', which is what
	// spreadsheets write where the comma is decimal.
	semicolons   bool
	point, comma sighting // the first number with each
	surelyComma  bool     // some comma cannot be one between thousands
}

type sighting struct {
	line int
	text string
}

var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// parse returns the finite number that text spells. line must be above 0.
func (s *numberStyle) parse(text string, line int) (float64, bool) {
	if len(text) == 1 && isDigits(text) {
		return float64(text[0] - '0'), true
	}
	seen, plain := (*sighting)(nil), text
	for i := range len(text) {
		switch c := text[i]; {
		case c == '.':
			seen = &s.point
		case c == ',':
			seen, plain = &s.comma, text[:i]+"."+text[i+1:]
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		return 0, false
	}
	if seen != nil && seen.line == 0 {
		*seen = sighting{line, strings.Clone(text)}
	}
	if seen == &s.comma && !s.surelyComma {
		s.surelyComma = !thousands.MatchString(text)
	}
	return x, true
}

// doubt returns an error if the commas seen so far may not be decimal.
func (s *numberStyle) doubt() (line int, err error) {
	const fix = "write all numbers with a decimal point and nothing between thousands"
	switch {
	case s.comma.line == 0:
	case s.point.line > 0:
		return s.comma.line, fmt.Errorf("%s has a comma and %s has a point, so one of them may mark thousands; %s", s.comma.text, s.point.text, fix)
	case !s.surelyComma && !s.semicolons:
		return s.comma.line, fmt.Errorf("the comma in %s may be decimal or mark thousands; %s", s.comma.text, fix)
	}
	return 0, nil
}

func isNumber(text string) bool {
	_, ok := new(numberStyle).parse(text, 1)
	return ok
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// isMissing reports whether a cell stands for no value.
func isMissing(text string) bool {
	switch text {
	case "", "NA", "<NA>", "N/A", "n/a", "#N/A", "NaN", "nan", "NAN", "null", "NULL":
		return true
	}
	return false
}

// formatNumber writes the shortest text that parses back to x, with a point
// before any exponent, as GML demands.
func formatNumber(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	text := strconv.FormatFloat(x, 'e', -1, 64)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}
