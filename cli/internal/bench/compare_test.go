package bench

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// lines writes count results of a benchmark. The times start at ns and lie within 1%.
func lines(name string, count int, ns float64, rest string) string {
	var b strings.Builder
	for i := range count {
		time := ns * (1 + 0.01*float64(i)/float64(count))
		fmt.Fprintf(&b, "Benchmark%s 100 %.2f ns/op %.0f edges/s %s\n", name, time, 1e12/time, rest)
	}
	return b.String()
}

// others writes benchmarks that do not change.
func others(benchmarks, count int) (text string) {
	for i := range benchmarks {
		text += lines(fmt.Sprint("Other/i=", i), count, 500, "64 B/op 2 allocs/op 0.5 modularity")
	}
	return text
}

// experiment writes a timings.bench with a deterministic and a random algorithm.
func experiment(exact float64, random func(seed int) float64) string {
	text := fmt.Sprintf("reused: false\nBenchmarkRun/dataset=karate/algorithm=clauset 1 9000 ns/op %v modularity\n", exact)
	for seed := range 20 {
		text += fmt.Sprintf("reused: %t\nBenchmarkRun/dataset=karate/algorithm=louvain 1 %d ns/op %v modularity\n", seed%3 == 0, 5000+seed, random(seed))
	}
	return text
}

func bySeed(shift float64, stride int) func(int) float64 {
	return func(seed int) float64 { return 0.4 + 0.001*float64(seed*stride%20) + shift }
}

// printing writes results as go test does for a benchmark that prints a text.
func printing(text string, ns int) (out string) {
	for i := range 10 {
		out += fmt.Sprintf("%s\nBenchmarkA-2   \t%[1]s     100\t      %d ns/op\n", text, ns+i)
	}
	return out
}

// outcome returns the exit code of a comparison, and all that it prints.
func outcome(t *testing.T, before, after string, rules Rules) (code int, text string) {
	t.Helper()
	was, errBefore := parse("old", []byte(before))
	is, errAfter := parse("new", []byte(after))
	if err := errors.Join(errBefore, errAfter); err != nil {
		return 2, err.Error()
	}
	report, err := Compare(was, is, rules)
	if err != nil {
		return 2, err.Error()
	}
	var b strings.Builder
	if err := report.Write(&b); err != nil {
		t.Fatal(err)
	}
	switch err := report.Err(); {
	case errors.Is(err, ErrRegression):
		return 1, b.String() + err.Error()
	case err != nil:
		return 2, b.String() + err.Error()
	}
	return 0, b.String()
}

// result writes a benchmark that reports what it computed.
func result(checksum, revision int, score float64) string {
	return lines("A", 10, 1000, fmt.Sprintf("%d result-checksum %d result-revision %v modularity %[3]v nmi", checksum, revision, score))
}

// dated writes a block of results for each date.
func dated(dates ...string) (text string) {
	for _, date := range dates {
		text += "date: " + date + "\n" + lines("A", 5, 1000, "")
	}
	return text
}

func TestRules(t *testing.T) {
	noisy := lines("A", 4, 1300, "") + lines("A", 6, 990, "")
	if code, text := outcome(t, lines("A", 10, 1000, ""), noisy, Rules{Threshold: 0.05, Strict: true}); code != 2 || !strings.Contains(text, "undecided at") {
		t.Errorf("strict: got %d and\n%s", code, text)
	}
	if code, text := outcome(t, dated("1", "2"), dated("3", "4"), Rules{Threshold: 0.05, Ignore: []string{"date"}}); code != 0 || !strings.Contains(text, "10+10") {
		t.Errorf("ignoring a key: got %d and\n%s", code, text)
	}
}

// The ends are those of R's wilcox.test(log(after), log(before), conf.int = TRUE),
// with and without paired = TRUE.
func TestIntervalsAgreeWithR(t *testing.T) {
	before := []float64{100, 104, 97, 131, 99, 102, 108, 95, 101, 116}
	after := []float64{112, 109, 118, 125, 107, 150, 111, 105.5, 121, 113}
	for paired, want := range map[bool][2]float64{false: {0.0370370, 0.1919192}, true: {0.0260878, 0.2164948}} {
		got := (&measure{before: before, after: after, paired: paired}).interval()
		if math.Abs(got.Low-want[0]) > 1e-6 || math.Abs(got.High-want[1]) > 1e-6 {
			t.Errorf("paired %t: got %v, want %v", paired, got, want)
		}
	}
}

func TestCompare(t *testing.T) {
	const exact = "Unit steps better=lower assume=exact\n"
	base := lines("A", 10, 1000, "")
	timings := experiment(0.38, bySeed(0, 1))
	// Against six times near 1000, U = 3 and p = 14/924: significant alone, but not as one of ten.
	doubtful := lines("A", 5, 1200, "") + "BenchmarkA 100 1004 ns/op\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(base, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	// fit writes two sizes of a benchmark, with a suffix for the processors.
	fit := func(suffix string, small float64) string {
		return lines("Fit/n-512"+suffix, 10, small, "") + lines("Fit/n-4096"+suffix, 10, 9000, "")
	}
	for name, c := range map[string]struct {
		before, after string
		code          int
		says          string
	}{
		"same":                  {base, base, 0, "Passed"},
		"slower":                {base, lines("A", 10, 1200, ""), 1, "A: sec/op +20.0%"},
		"within the threshold":  {base, lines("A", 10, 1040, ""), 0, "+4.0%"},
		"faster":                {base, lines("A", 10, 500, ""), 0, "improved"},
		"noise":                 {base, lines("A", 6, 1300, "") + lines("A", 4, 900, ""), 2, "undecided at a threshold of 5%: A: sec/op +29"},
		"noise, but no slower":  {base, lines("A", 4, 1300, "") + lines("A", 6, 990, ""), 0, "Undecided: 1. It could have missed a slowdown of up to 29."},
		"one of sixty":          {base + others(59, 10), lines("A", 10, 1200, "") + others(59, 10), 1, "A: sec/op"},
		"six samples of twenty": {lines("A", 6, 1000, "") + others(19, 6), lines("A", 6, 1200, "") + others(19, 6), 1, "A: sec/op"},
		"uncorrected":           {lines("A", 6, 1000, ""), doubtful, 1, "0.015"},
		"corrected":             {lines("A", 6, 1000, "") + others(9, 6), doubtful + others(9, 6), 2, "0.15"},

		// The least p of n samples on each side is 2/C(2n, n).
		"one sample":           {lines("A", 1, 1000, ""), lines("A", 1, 9000, ""), 2, "needs 4"},
		"three against many":   {lines("A", 3, 1000, ""), lines("A", 30, 1000, ""), 2, "too few samples"},
		"six samples of forty": {others(40, 6), others(40, 6), 2, "needs 7"},
		"one is short":         {base + lines("B", 1, 5, ""), base + lines("B", 1, 5, ""), 2, "B has 1 and 1"},
		"short, and slower":    {base + lines("B", 1, 5, ""), lines("A", 10, 1200, "") + lines("B", 1, 5, ""), 1, "too few samples"},

		"modularity falls":     {lines("A", 10, 1000, "0.6661 modularity"), lines("A", 10, 900, "0.6660 modularity"), 1, "modularity -0.0001"},
		"modularity rises":     {lines("A", 10, 1000, "0.5 modularity"), lines("A", 10, 1000, "0.6 modularity"), 0, "improved"},
		"negative modularity":  {lines("A", 10, 1000, "-0.1 modularity"), lines("A", 10, 1000, "-0.2 modularity"), 1, "modularity -0.1"},
		"undefined modularity": {lines("A", 10, 1000, "0.5 modularity"), lines("A", 10, 1000, "NaN modularity"), 1, "undefined"},
		"starts to allocate":   {lines("A", 10, 1000, "0 allocs/op"), lines("A", 10, 1000, "1 allocs/op"), 1, "allocs/op +1"},
		"stray allocations":    {lines("A", 10, 1000, "0 B/op 0 allocs/op"), lines("A", 9, 1000, "3 B/op 0 allocs/op") + lines("A", 1, 1000, "90 B/op 1 allocs/op"), 0, "Passed"},
		"more memory":          {lines("A", 10, 1000, "100 peak-MB"), lines("A", 10, 1000, "120 peak-MB"), 1, "peak-B +20.0%"},
		"declared unit":        {"Unit nmi better=higher\n" + lines("A", 10, 1000, "0.9 nmi"), lines("A", 10, 1000, "0.5 nmi"), 1, "nmi"},

		"experiment":               {timings, timings, 0, "not judged: ran once"},
		"reused times":             {timings, timings, 0, "reused"},
		"deterministic loss":       {timings, experiment(0.3799, bySeed(0, 1)), 1, "clauset: modularity"},
		"small loss in every seed": {timings, experiment(0.38, bySeed(-0.0002, 1)), 1, "louvain: modularity"},
		"other seeds":              {timings, experiment(0.38, bySeed(0, 7)), 0, "Passed"},
		"only single runs":         {lines("Run/dataset=a", 1, 5, "0.4 modularity"), lines("Run/dataset=a", 1, 5, "0.4 modularity"), 2, "too few samples"},
		"copies of a reused time":  {"reused: true\n" + strings.Repeat("BenchmarkA 1 5 ns/op\n", 9), base, 2, "has 1 and 10"},

		"same result":              {result(7, 1, 0.5), result(7, 1, 0.5), 0, "Measures judged: 5."},
		"changed result":           {result(7, 1, 0.5), result(8, 1, 0.6), 1, "A: modularity +0.1; A: nmi +0.1; A: result-checksum differs; to accept"},
		"changed, same scores":     {result(7, 1, 0.5), result(8, 1, 0.5), 1, "in A: result-checksum differs"},
		"revised result":           {result(7, 1, 0.5), result(8, 2, 0.4), 0, "accepted"},
		"lowered revision":         {result(7, 2, 0.5), result(8, 1, 0.5), 1, "CHANGED"},
		"revision of another":      {result(7, 1, 0.5) + lines("B", 10, 5, "1 result-revision"), result(8, 1, 0.5) + lines("B", 10, 5, "2 result-revision"), 1, "CHANGED"},
		"first revision":           {lines("A", 10, 1000, "7 result-checksum"), result(8, 2, 0.5), 0, "accepted"},
		"old side has no revision": {lines("A", 10, 1000, "0.5 modularity"), result(8, 2, 0.4), 1, "modularity -0.1"},
		"result begins to vary":    {result(7, 1, 0.5), result(7, 1, 0.5) + lines("A", 1, 1000, "8 result-checksum"), 1, "CHANGED"},
		"result always varied":     {result(7, 1, 0.5) + result(8, 1, 0.5), result(9, 1, 0.5), 0, "not judged: varies"},

		"blocks are not pooled":   {"mode: a\n" + base + "mode: b\n" + lines("A", 30, 5, ""), "mode: a\n" + lines("A", 10, 2000, "") + "mode: b\n" + lines("A", 30, 5, ""), 1, "A [mode: a]: sec/op +100.0%"},
		"a block without a key":   {base + "mode: b\n" + lines("A", 30, 5, ""), lines("A", 10, 2000, "") + "mode: b\n" + lines("A", 30, 5, ""), 1, "+100.0%"},
		"a key for each file":     {"commit: a\n" + base, "commit: b\n" + base, 0, "Passed"},
		"no block in common":      {dated("1", "2"), dated("3", "4"), 2, "--ignore date"},
		"exact unit":              {exact + "BenchmarkA 1 100 steps\n", "BenchmarkA 1 110 steps\n", 1, "steps +10.0%"},
		"exact, within":           {exact + "BenchmarkA 1 100 steps\n", "BenchmarkA 1 104 steps\n", 0, "Passed"},
		"exact, but varying":      {exact + "BenchmarkA 1 100 steps\n", "BenchmarkA 1 100 steps\nBenchmarkA 1 120 steps\n", 2, "although the unit is exact"},
		"exact, higher is better": {"Unit hits better=higher assume=exact\nBenchmarkA 1 100 hits\n", "BenchmarkA 1 90 hits\n", 1, "hits -10.0%"},
		"exact time":              {"Unit ns/op assume=exact\nBenchmarkA 1 100 ns/op\n", "BenchmarkA 1 110 ns/op\n", 1, "sec/op +10.0%"},
		"instructions":            {"BenchmarkA 1 100 instructions/op\n", "BenchmarkA 1 110 instructions/op\n", 1, "instructions/op +10.0%"},
		"negative scores":         {"Unit score better=higher\n" + lines("A", 10, 1000, "-10 score"), lines("A", 10, 1000, "-12 score"), 1, "score -20.0%"},

		"vanished":         {base + lines("B", 10, 5, ""), base, 0, "Vanished: B"},
		"vanished unit":    {lines("A", 10, 1000, "0.5 modularity"), base, 0, "Vanished: modularity of A"},
		"new":              {base, base + lines("B", 10, 5, ""), 0, "New: B"},
		"other machine":    {"cpu: one\n" + base, "cpu: two\n" + base, 0, `cpu was "one" and is "two"`},
		"other processors": {lines("A-2", 10, 1000, ""), lines("A-8", 10, 1200, ""), 1, "numbers of processors"},
		"two packages":     {"pkg: p\n" + base + "pkg: q\n" + lines("A", 10, 5, ""), "pkg: p\n" + base + "pkg: q\n" + lines("A", 10, 6, ""), 1, "q.A: sec/op"},
		"Windows":          {base, "\uFEFF" + strings.ReplaceAll(base, "\n", "\r\n"), 0, "10+10"},

		"one processor, then eight":    {fit("", 1000), fit("-8", 3000), 1, "Fit/n-512: sec/op +200.0%"},
		"eight processors, then one":   {fit("-8", 1000), fit("", 3000), 1, "Fit/n-512: sec/op +200.0%"},
		"a size is no processor count": {lines("Fit/n-512", 10, 3000, ""), lines("Fit/n", 10, 1000, ""), 2, "no benchmark in common"},
		"two sizes are not pooled":     {fit("", 1000), lines("Fit/n-8", 10, 3000, ""), 2, "no benchmark in common"},
		"a name that agrees by chance": {lines("Fit/n", 10, 9000, "") + lines("Fit/n-2", 10, 1000, ""),
			lines("Fit/n-2", 10, 900, "") + lines("Fit/n-2-2", 10, 3000, ""), 1, "Fit/n-2: sec/op +200.0%"},
		"two sizes on one machine":   {"cpu: A\n" + lines("Fit/n-2", 10, 1000, ""), "cpu: A\n" + lines("Fit/n-8", 10, 1200, ""), 2, "no benchmark in common"},
		"two machines":               {"cpu: A\n" + lines("Fit/n-2", 10, 1000, ""), "cpu: B\n" + lines("Fit/n-8", 10, 1200, ""), 1, "Fit/n: sec/op"},
		"a size on another machine":  {"cpu: A\n" + lines("Fit/n-512", 10, 3000, ""), "cpu: B\n" + lines("Fit/n", 10, 1000, ""), 2, "no benchmark in common"},
		"processors after a value":   {lines("Fit/n=5-2", 10, 1000, ""), lines("Fit/n=5-8", 10, 1200, ""), 1, "Fit/n=5: sec/op"},
		"processors after two words": {lines("Fit/a-2", 10, 1000, "") + lines("Fit/b-2", 10, 5, ""), lines("Fit/a", 10, 1200, ""), 1, "Fit/a: sec/op"},

		"UTF-16":                 {base, utf16, 0, "10+10"},
		"prints lines":           {printing("", 1000), printing("5 3 items\npkg: x\nUnit tests pass\nBenchmarking 5 graphs\nBenchmark is ready\n", 3000), 1, "in A-2: sec/op"},
		"prints no line end":     {printing("", 1000), printing("...\xff", 1000), 0, "10+10"},
		"prints a long line":     {printing("", 1000), printing("data: "+strings.Repeat("x", 70000), 1000), 0, "10+10"},
		"prints and is cut off":  {printing("", 1000), "BenchmarkA-2 \thello\n" + printing("", 1000), 2, "new:1:"},
		"unit without direction": {lines("A", 10, 1000, "0.9 nmi"), lines("A", 10, 1000, "0.5 nmi"), 0, "Not judged: nmi (add the line"},
		"rate":                   {base, base, 0, "Not judged: edges/s"},
		"new unit":               {base, lines("A", 10, 1000, "8 B/op"), 0, "Not judged: B/op"},
		"reused, in a comment":   {"# reused: true\n" + strings.Repeat("BenchmarkA 1 5 ns/op\n", 9), base, 2, "has 1 and 10"},

		"empty":             {base, "", 2, "new: no benchmark results"},
		"prose":             {"hello\n", base, 2, "old: no benchmark results"},
		"malformed":         {base, base + "BenchmarkA 100 fast ns/op\n", 2, "new:11:"},
		"cut short":         {base, base + "BenchmarkA 100 12", 2, "new:11:"},
		"impossible time":   {base, base + "BenchmarkA 100 NaN ns/op\n", 2, "new:11: NaN"},
		"failed":            {base, base + "--- FAIL: BenchmarkB\nFAIL\n", 2, "new:11: the benchmarks failed"},
		"panicked":          {base, base + "panic: boom\n", 2, "boom"},
		"nothing in common": {base, lines("B", 10, 1000, ""), 2, "no benchmark in common"},
	} {
		code, text := outcome(t, c.before, c.after, Rules{Threshold: 0.05})
		if code != c.code || !strings.Contains(text, c.says) || code != 0 && strings.Contains(text, "Passed") {
			t.Errorf("%s: want code %d and %q, got %d and\n%s", name, c.code, c.says, code, text)
		}
	}
}

func TestParseThreshold(t *testing.T) {
	var got []float64
	for _, s := range []string{"5%", "0.5%", "10", "0"} {
		x, err := ParseThreshold(s)
		if err != nil {
			t.Error(err)
		}
		got = append(got, x)
	}
	if want := []float64{0.05, 0.005, 0.1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, s := range []string{"", "-1%", "NaN%", "Inf", "0.05", "five"} {
		if _, err := ParseThreshold(s); err == nil {
			t.Errorf("%q was accepted", s)
		}
	}
}
