package market

import (
	"fmt"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/textio"
)

// The order of an array's entries is that of the Matrix Market specification:
// by columns, and only the lower triangle if the matrix is symmetric.
func TestScan(t *testing.T) {
	for text, want := range map[string]string{
		"array real general\n2 2\n1\n2\n3\n4\n":         "0,0=1 1,0=2 0,1=3 1,1=4 ",
		"array real symmetric\n2 2\n1\n2\n3\n":          "0,0=1 1,0=2 1,1=3 ",
		"coordinate pattern general\n% a\n2 3 1\n2 3\n": "1,2=1 ",
		"coordinate real general\n2 2 2\n1 1 5\n":       "ends after 1 of its 2 entries",
		"coordinate real general\n2 2 1\n3 1 5\n":       `f:3: there is no vertex "3"`,
		"coordinate complex general\n":                  "not a kind of matrix that is read",
	} {
		r, err := textio.Open(strings.NewReader("%%MatrixMarket matrix "+text), "f", "")
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		err = (&Scanner{Reader: r}).Scan(func() error { return nil }, func(_ int, row, column int32, value string) error {
			got += fmt.Sprintf("%d,%d=%s ", row, column, value)
			return nil
		})
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %q and error %v, want %q", text, got, err, want)
		}
	}
}
