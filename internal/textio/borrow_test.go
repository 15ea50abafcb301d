package textio

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

// The expected rows come from All, which copies the text. Each file has several
// blocks, and in the second nearly every block ends within a quoted value.
func TestBorrowGivesTheRowsOfAll(t *testing.T) {
	for _, lines := range []string{
		"a%[1]d, b%[1]d ,\"c,%[1]d\"\r\n\r\n#tag%[1]d,x\r\n",
		"a%[1]d,\"b" + strings.Repeat("\n%[1]d", 20) + "\",c%[1]d\n",
	} {
		// The plain rows in front use up the text that was copied to tell the delimiter.
		text := []byte(strings.Repeat("some,plain,row\n", fullBlock/10))
		for i := 0; len(text) < 6*fullBlock; i++ {
			text = fmt.Appendf(text, lines, i)
		}
		open := func() *Table {
			r, err := Open(strings.NewReader(string(text)), "f", "")
			if err != nil {
				t.Fatal(err)
			}
			return NewTable(r, true)
		}
		copied, borrowed := open(), open()
		want, err := copied.All()
		if err != nil {
			t.Fatal(err)
		}
		borrowed.Ahead(3)
		for row := range borrowed.Borrow() {
			if len(want) == 0 || !reflect.DeepEqual(*row, want[0]) {
				t.Fatalf("got %+v, want %+v", *row, want[:min(1, len(want))])
			}
			want = want[1:]
		}
		if len(want) > 0 || borrowed.Err() != nil {
			t.Errorf("%d rows are missing, with the error %v", len(want), borrowed.Err())
		}
		if !reflect.DeepEqual(borrowed.Tagged, copied.Tagged) || !reflect.DeepEqual(borrowed.Notes(), copied.Notes()) {
			t.Errorf("the comments or the notes differ: %q and %q", borrowed.Notes(), copied.Notes())
		}
	}
}
