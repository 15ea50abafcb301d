package textio

import "strings"

// Missing lists, with commas between them, the texts that stand for no value.
// An empty cell always does. The zero value stands for the usual ones, such as
// NA, and "none" for no others.
type Missing string

// Has reports whether a cell stands for no value.
func (m Missing) Has(cell string) bool {
	switch {
	case m == "":
		return IsMissing(cell)
	case cell == "" || strings.EqualFold(string(m), "none"):
		return cell == ""
	}
	for text := range strings.SplitSeq(string(m), ",") {
		if strings.TrimSpace(text) == cell {
			return true
		}
	}
	return false
}
