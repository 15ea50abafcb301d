package verify

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/commbench/commbench/catalog"
)

// releasedWordings has a line for each algorithm, metric and dataset of each
// release, with the checksum of the words that described it. Those words stand
// in old folders, and remain right after a later release has changed them.
//
//go:embed wordings.txt
var releasedWordings string

// wording is the prose that a manifest takes from a registry. Its JSON form is
// what wordings.txt sums, so it must not change.
type wording struct {
	Title     string             `json:"title,omitempty"`
	Summary   string             `json:"summary,omitempty"`
	Caveat    string             `json:"caveat,omitempty"`
	Credit    string             `json:"credit,omitempty"`
	Citations []catalog.Citation `json:"citations,omitempty"`
}

// line returns the line that wordings.txt has if a release described the entry in these words.
func (w wording) line(kind, name string) string {
	text, _ := json.Marshal(w) // Strings and numbers always have a JSON form.
	return fmt.Sprintf("%s %s %x\n", kind, name, sha256.Sum256(text))
}

// wasReleased reports whether the folder may rightly describe an entry in these words.
func (c *checker) wasReleased(w wording, kind, name string) bool {
	return c.otherProgram && strings.Contains(releasedWordings, "\n"+w.line(kind, name))
}
