package summary

import (
	"math"
	"strconv"
	"strings"

	"github.com/commbench/commbench/results"
)

const (
	// Undefined is printed for a number that does not exist.
	Undefined = "n/a"
	// Absent stands where the spec plans no run.
	Absent = "–"
)

// fixed prints x with the given digits after the point. It rounds as the audit
// does, so that a value which matches a published one also prints as it.
func fixed(x float64, digits int, rounding results.Rounding) string {
	digits = min(max(digits, 0), 15)
	switch {
	case math.IsNaN(x):
		return Undefined
	case math.Abs(x) >= 1e15:
		return strconv.FormatFloat(x, 'g', digits+1, 64)
	}
	printed := rounding.Apply(x, digits)
	if printed == 0 {
		printed = 0 // This drops the sign of -0.
	}
	return strconv.FormatFloat(printed, 'f', digits, 64)
}

// parse reads a printed number. Anything else gives NaN.
func parse(number string) float64 {
	x, err := strconv.ParseFloat(number, 64)
	return pick(err == nil, x, math.NaN())
}

// Rounded prints x with the given digits after the point.
func Rounded(x float64, digits int) string { return fixed(x, digits, results.Round) }

// signed prints a difference, with a plus sign unless it prints as zero.
func signed(x float64, digits int) string {
	text := Rounded(x, digits)
	if x > 0 && strings.Trim(text, "0.") != "" {
		return "+" + text
	}
	return text
}

// exact prints a score for a CSV file so that it reads back as the same float.
func exact(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// derived prints a statistic for a CSV file. It leaves out the last digits,
// which may depend on the processor.
func derived(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}

// PValue prints a p-value, or returns "" if there is none.
func PValue(p float64) string {
	switch {
	case math.IsNaN(p):
		return ""
	case p < 0.001:
		return "<0.001"
	}
	return Rounded(p, 3)
}
