package graphfile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/tabular"
)

// outcome spells all that reading a text gives.
func outcome(text string, options graphfile.Options) string {
	doc, err := readGraph(strings.NewReader(text), "f", options)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(spell(doc.Graph), doc.Notes)
}

// checkFastPath holds the fast path to the general reader, which a space at the end of a line selects.
func checkFastPath(t *testing.T, text string, options graphfile.Options) {
	t.Helper()
	fast, general := outcome(text, options), outcome(strings.ReplaceAll(text, "\n", " \n"), options)
	if fast != general {
		at := 0
		for at < min(len(fast), len(general)) && fast[at] == general[at] {
			at++
		}
		at = max(0, at-30)
		t.Errorf("with %+v, a file that starts %.30q and ends %q\ngives %.100q\n  not %.100q", options, text, text[max(0, len(text)-80):], fast[at:], general[at:])
	}
}

// sample returns enough lines to decide the layout, so that the fast path starts after them.
func sample(lineFormat string) string {
	var text strings.Builder
	for i := range tabular.SampleRows + 1 {
		fmt.Fprintf(&text, lineFormat+"\n", 1+i%7, 2+i%11)
	}
	return text.String()
}

// pairLayouts are starts of files, with a comma for the delimiter.
var pairLayouts = []struct {
	start   string
	options graphfile.Options
}{
	{sample("%d,%d"), graphfile.Options{}},
	{sample("n%d,n%d"), graphfile.Options{}},
	{sample("n%d,n%d"), graphfile.Options{Missing: "x"}},
	{sample("n%d,n%d"), graphfile.Options{DropLoops: true}},
	{sample("n%d,n%d,3"), graphfile.Options{}},
	{sample("n%d,n%d,3"), graphfile.Options{Weight: tabular.NoWeights}},
	{sample("n%d,n%d,{}"), graphfile.Options{}},
	{sample("%d,%d.0"), graphfile.Options{}},
	{"% bip unweighted\n" + sample("%d,%d"), graphfile.Options{}},
	{"% sym unweighted\n% 204 20 20\n" + sample("%d,%d"), graphfile.Options{}}, // the count of lines is checked
	{"source,target\n" + sample("n%d,n%d"), graphfile.Options{}},
	{"0,1\n" + sample("%d,%d"), graphfile.Options{Header: tabular.HeaderYes}},
	{"person,type\n" + sample("n%d,n%d"), graphfile.Options{Header: tabular.HeaderYes}},
	{"year,target,source\n" + sample("1990,n%d,n%d"), graphfile.Options{}},
	{"source,year,target\n" + sample("n%d,1990,n%d"), graphfile.Options{}},
}

func TestFastPathAgreesOnOddIDs(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it reads thousands of files")
	}
	ids := []string{"x", "7", "007", "123456789", "2.0", "NA", "", "a b", "a\tb", " a", "a ", `"a"`, `a"b`, "#a", "%a", "é", "aéb", "\u00a0a", "a\u00a0", "a,b"}
	lines := []string{"source,target", "0,1", "x,directed", "x,x", "a", "a\tb"}
	for _, id := range ids {
		lines = append(lines, id+",5", "5,"+id)
	}
	for _, layout := range pairLayouts {
		for _, delimiter := range []string{",", " ", "\t"} {
			for _, line := range lines {
				checkFastPath(t, strings.ReplaceAll(layout.start+line+"\nlast,but-one\nlast,line\n", ",", delimiter), layout.options)
			}
		}
	}
}

// The file is several blocks long, so that the threads hand blocks over.
func TestFastPathAgreesOnLargeFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it reads large files")
	}
	for _, prefix := range []string{"", "user_"} {
		rng := rand.New(rand.NewPCG(1, 2))
		var text strings.Builder
		for i := range 70_000 {
			if i == 60_000 {
				text.WriteString("odd 1\n")
			}
			fmt.Fprintf(&text, "%s%d %s%d\n", prefix, rng.IntN(100_000), prefix, rng.IntN(100_000))
		}
		for _, threads := range []int{1, 2} {
			checkFastPath(t, text.String(), graphfile.Options{Threads: threads})
		}
		checkFastPath(t, text.String()+"short\n", graphfile.Options{}) // the error gives the line
	}
}

func FuzzFastPath(f *testing.F) {
	f.Add("1 2\n012 3\n99999999 100000000\n4 5 \n0 7", uint8(0))
	f.Add("a,b\nb,é\nc c,d\nNA,e\n", uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		if strings.ContainsAny(text, "\"\r") {
			t.Skip("an added space could fall within quotes, or within a line end")
		}
		layout := pairLayouts[int(choice)%len(pairLayouts)]
		checkFastPath(t, strings.ReplaceAll(layout.start, ",", []string{" ", ",", "\t"}[int(choice)/len(pairLayouts)%3])+text, layout.options)
	})
}
