package document

import (
	"strings"
	"testing"
)

func TestAWideFigureSpansADocumentOfTwoColumns(t *testing.T) {
	var out strings.Builder
	d := Document{TwoColumns: true, Blocks: []Block{Figure{Path: "a", Width: OneColumn}, Figure{Path: "b", Width: TwoColumns}}}
	if err := d.LaTeX(&out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"See Figure~1.\n\\begin{figure}", "See Figure~2.\n\\begin{figure*}", `\end{figure*}`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}
