package bench

import (
	"bufio"
	"regexp"
	"strings"
)

var (
	// startLine matches what go test prints before it runs a benchmark: the name
	// and a tab.
	startLine = regexp.MustCompile(`^Benchmark\S* *\t`)
	// measurements matches what go test prints afterwards.
	measurements = regexp.MustCompile(`\d+\t *[\d.]+ ns/op.*`)
	// formatLine matches a line that is meant for the reader, even if it is
	// malformed: a result, the properties of a unit, or a key with its value.
	formatLine = regexp.MustCompile(`^(Benchmark(\P{Ll}\S*)?( *\t|\s+\d|\s.*ns/op)|Unit\s+\S+\s+\S+=|\p{Ll}\S*:)`)
)

// withoutPrintedText removes what benchmarks printed from the output of go test.
// Such text lands between a benchmark's name and its measurements, which this
// joins again. Every line keeps its number.
func withoutPrintedText(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		if name := startLine.FindString(lines[i]); name != "" {
			joinResult(name, lines[i:])
		}
		if !formatLine.MatchString(lines[i]) || len(lines[i]) >= bufio.MaxScanTokenSize {
			lines[i] = ""
		}
	}
	return strings.Join(lines, "\n")
}

// joinResult moves the measurements of the benchmark that starts in the first
// line up to its name, and empties the lines between. It changes nothing if the
// next benchmark starts first.
func joinResult(name string, lines []string) {
	for i, line := range lines {
		if i > 0 && startLine.MatchString(line) {
			return
		}
		if values := measurements.FindString(line); values != "" {
			clear(lines[:i+1])
			lines[0] = name + values
			return
		}
	}
}
