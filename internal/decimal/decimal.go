// Package decimal works on numbers as they are printed, whose count of digits
// says how precise they are.
package decimal

import (
	"math/big"
	"strconv"
	"strings"
)

// Digits returns the number of digits after the point.
func Digits(number string) int {
	_, fraction, _ := strings.Cut(number, ".")
	return len(fraction)
}

// Shift multiplies a number by a power of ten, and keeps all its digits: 13.80
// shifted by -2 is 0.1380. A text that is no number is returned as it is.
func Shift(number string, power int) string {
	x, ok := new(big.Rat).SetString(number + "e" + strconv.Itoa(power))
	if !ok || power == 0 || number == "" {
		return number
	}
	return x.FloatString(max(0, Digits(number)-power))
}
