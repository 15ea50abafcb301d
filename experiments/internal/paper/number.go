package paper

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/decimal"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// Scale says how a file prints shares.
type Scale string

// The scales. A file without one is plain, but is refused if it looks otherwise.
const (
	Plain   Scale = "plain"
	Percent Scale = "percent"
)

// IsShare reports whether a metric is printed in percent when shares are. One
// that declares no range is, unless it is a count.
func IsShare(m results.Metric) bool { return !m.Count && !m.Cost && rangeOf(m)[1] <= 1 }

func rangeOf(m results.Metric) [2]float64 {
	registered, _ := metrics.Lookup(m.Name) // A cost has no entry, and no range.
	return registered.Range
}

const numberPattern = `([-+]?[\d.,]+(?:[eE][-+]?\d{1,2})?)\s*(\\?%)?\s*`

var (
	// withDeviation matches 13.89, 13.89±4.46, 13.89 +- 4.46 and 13.89 (4.46).
	withDeviation = regexp.MustCompile(`^` + numberPattern + `(?:(?:±|\+/?-|\$?\\pm\$?)\s*` + numberPattern + `|\(\s*(?:±\s*)?` + numberPattern + `\))?$`)
	plainNumber   = regexp.MustCompile(`^[-+]?(\d+|\d*\.\d+)$`)
	// twoWayComma matches a number whose comma may separate decimals or thousands.
	twoWayComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	anyComma    = regexp.MustCompile(`^[-+]?\d*,\d+$`)
)

// A whole number in parentheses after decimals may be a rank, or the error of the
// last digits. A sign on the deviation alone may leave a small value a share.
var (
	twoWayParentheses = regexp.MustCompile(`[.,]\d+\s*\(\s*[1-9]\d*\s*\)$`)
	twoWayPercent     = regexp.MustCompile(`^\D?0?[.,]\d+[^%\deE][^%]*\d\s*\\?%\)?$`)
)

// split returns the parts of a value as they are written, or nothing if it has no such form.
func split(written string) (value, deviation string, inPercent bool) {
	m := withDeviation.FindStringSubmatch(strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u2009", " ").Replace(written))
	if m == nil {
		return "", "", false
	}
	return m[1], m[3] + m[5], m[2]+m[4]+m[6] != ""
}

// hasDecimalCommas reports whether the numbers show that their commas are decimal:
// one of them can be nothing else, and no number has a point.
func hasDecimalCommas(rows []Row) (found bool) {
	for _, row := range rows {
		if row.Fields["metric"] == results.ImpreciseNodes {
			continue
		}
		value, deviation, _ := split(row.Fields["published"])
		if strings.Contains(value+deviation, ".") {
			return false
		}
		found = found || anyComma.MatchString(value) && !twoWayComma.MatchString(value)
	}
	return found
}

// Number returns the value of a row and its deviation, if it has one. Both keep
// their digits, but are plain decimals, and shares where they were percent.
func (f *File) Number(row Row, m results.Metric, scale Scale) (value, deviation string, err error) {
	written := row.Fields["published"]
	value, deviation, hasPercentSign := split(written)
	if hasPercentSign && !IsShare(m) {
		return "", "", fmt.Errorf("the value %q is in percent, but %s is no share", written, m.Name)
	}
	if twoWayParentheses.MatchString(written) {
		return "", "", fmt.Errorf("the value %q can be read in several ways; write its deviation in full after ±, or leave the parentheses out", written)
	}
	if twoWayPercent.MatchString(written) && scale != Percent {
		return "", "", fmt.Errorf(`the value %q can be read in two ways; write %% after both numbers or after neither`, written)
	}
	power := 0
	if hasPercentSign || scale == Percent && IsShare(m) {
		power = -2
	}
	if value, err = f.plain(value, written, m, power); err == nil && deviation != "" {
		deviation, err = f.plain(deviation, written, m, power)
	}
	x, _ := strconv.ParseFloat(value, 64)
	spread, _ := strconv.ParseFloat(deviation, 64)
	limits := rangeOf(m)
	switch {
	case err != nil:
	case spread < 0:
		err = fmt.Errorf("the value %q has a negative deviation", written)
	case f.Stored || scale == Plain && power == 0 || limits[0] == limits[1] || limits[0] <= x && x <= limits[1] && spread <= limits[1]:
	case power == 0:
		err = fmt.Errorf(`the value %q is outside the range of %s, %v to %v; set scale = "percent" if it is in percent, or scale = "plain" to take it as it is`,
			written, m.Name, limits[0], limits[1])
	default:
		err = fmt.Errorf("the value %q is outside the range of %s, %v%% to %v%%; check it, and the scale", written, m.Name, 100*limits[0], 100*limits[1])
	}
	return value, deviation, err
}

// plain writes one number with a decimal point and without an exponent.
func (f *File) plain(number, written string, m results.Metric, power int) (string, error) {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	withPoint := strings.ReplaceAll(mantissa, ",", ".")
	if !plainNumber.MatchString(withPoint) {
		return "", fmt.Errorf("the published value %q is not a number such as 0.42 or 13.89±4.46", written)
	}
	if twoWayComma.MatchString(number) && (!f.decimalComma || m.Count) {
		if f.Stored {
			return number, nil // Its reading of this value is then not confirmed.
		}
		return "", fmt.Errorf("the published value %q can be read in two ways; write %s or %s", written, strings.ReplaceAll(number, ",", ""), withPoint)
	}
	tens, _ := strconv.Atoi(exponent) // Without one it is 0.
	return decimal.Shift(withPoint, power+tens), nil
}
