package textio

import (
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/reading"
)

// Missing lists, with commas between them, the texts that stand for no value.
// An empty cell always does. The zero value stands for the usual ones, such as
// NA, and "none" for no others.
type Missing string

// Has reports whether a cell stands for no value.
func (m Missing) Has(cell string) bool {
	switch {
	case m == "":
		return IsMissing(cell)
	case cell == "" || m.IsNone():
		return cell == ""
	}
	for text := range strings.SplitSeq(string(m), ",") {
		if strings.TrimSpace(text) == cell {
			return true
		}
	}
	return false
}

// integerNA is what R's missing integer becomes in the files of igraph and NumPy.
const integerNA = "-2147483648"

// HasValue is [Missing.Has] for an attribute or a label, in a file of any kind.
// A number matches however it is written, and R's integer NA is missing too.
func (m Missing) HasValue(file reading.File, cell string) bool {
	switch {
	case m.Has(cell):
		return true
	case m.IsNone():
		return false
	case cell == integerNA || cell == integerNA+".0":
		return file.Corrects("R's integer NA is missing")
	case m == "" || !strings.Contains(cell, "."):
		return false
	}
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && m.Has(FormatNumber(x)) && file.Corrects("missing numbers match by value")
}

// IsNone reports whether only the empty cell is missing.
func (m Missing) IsNone() bool { return strings.EqualFold(string(m), "none") }
