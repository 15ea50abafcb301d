// Package bench runs the Go benchmarks of a checkout, profiles them, and decides
// whether one set of results is a regression from another.
package bench

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/internal/textio"
)

// The units with rules of their own, as benchfmt spells them.
const (
	unitTime         = "sec/op"
	unitAllocs       = "allocs/op"
	unitBytes        = "B/op"
	unitPeak         = "peak-B"
	unitModularity   = "modularity"
	unitNMI          = "nmi"
	unitInstructions = "instructions/op"
	unitChecksum     = "result-checksum"
	unitRevision     = "result-revision"
)

// Results is the content of a file in Go's benchmark format.
type Results struct {
	name  string
	lines []*benchfmt.Result
	units benchfmt.UnitMetadataMap
}

// Read reads a file of results. It refuses one that is empty or malformed, or
// that records a failure.
func Read(path string) (*Results, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

var (
	failureLine = regexp.MustCompile(`(?m)^(FAIL\b|panic: |fatal error: |exit status \d|signal: |(Benchmark\S*)?[ \t]*--- FAIL).*`)
	errEmpty    = errors.New("no benchmark results")
)

func parse(name string, data []byte) (*Results, error) {
	// PowerShell writes UTF-16. A file that cannot be decoded is read as it is,
	// since a benchmark may print any bytes.
	if decoded, err := textio.Decode(data); err == nil {
		data = decoded
	}
	if at := failureLine.FindIndex(data); at != nil {
		return nil, fmt.Errorf("%s:%d: the benchmarks failed (%s); mend them and measure again",
			name, 1+bytes.Count(data[:at[0]], []byte("\n")), bytes.TrimSpace(data[at[0]:at[1]]))
	}
	r := &Results{name: name}
	type measurement struct {
		name  string
		value float64
	}
	seen := map[measurement]bool{}
	// A timings.bench hides the key "reused" from benchstat in a comment.
	text := strings.ReplaceAll("\n"+string(data), "\n# reused: ", "\nreused: ")[1:]
	reader := benchfmt.NewReader(strings.NewReader(withoutPrintedText(text)), name)
	for reader.Scan() {
		switch record := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			return nil, fmt.Errorf("%w; a result reads like \"BenchmarkName 100 2500 ns/op\"", record)
		case *benchfmt.Result:
			if err := checkValues(record); err != nil {
				return nil, err
			}
			// Where files are joined, a reused time would count as a further sample.
			m := measurement{record.Name.String(), record.Values[0].Value}
			if !seen[m] || record.GetConfig("reused") != "true" {
				seen[m] = true
				r.lines = append(r.lines, record.Clone())
			}
		}
	}
	if err := reader.Err(); err != nil {
		return nil, err
	}
	if len(r.lines) == 0 {
		return nil, fmt.Errorf("%s: %w; give the output of `commbench bench run` or `go test -bench`, or a timings.bench", name, errEmpty)
	}
	r.units = reader.Units()
	return r, nil
}

func checkValues(line *benchfmt.Result) error {
	for _, v := range line.Values {
		_, cost := memoryUnits[v.Unit]
		if (cost || v.Unit == unitTime || v.Unit == unitInstructions || isResult(v.Unit)) && !(v.Value >= 0) || math.IsInf(v.Value, 0) && !isRate(v.Unit) {
			file, number := line.Pos()
			return fmt.Errorf("%s:%d: %v is not a possible value of %s", file, number, v.Value, v.Unit)
		}
	}
	return nil
}

// isRate reports whether a unit, such as edges/s, only restates the time.
func isRate(unit string) bool { return strings.HasSuffix(unit, "/s") }

// assumesExact reports whether the results declare a unit to be free of noise.
func (r *Results) assumesExact(unit string) bool {
	assumption := r.units.Get(unit, "assume")
	return assumption != nil && assumption.Value == "exact"
}

// add appends other results, with what they declare about their units.
func (r *Results) add(other *Results) {
	r.lines = append(r.lines, other.lines...)
	if r.units == nil {
		r.units = benchfmt.UnitMetadataMap{}
	}
	maps.Copy(r.units, other.units)
}

// ownUnits is what benchstat should know about our units.
var ownUnits = map[benchfmt.UnitMetadataKey]string{
	{Unit: unitModularity, Key: "better"}:   "higher",
	{Unit: unitModularity, Key: "assume"}:   "exact",
	{Unit: "edges/s", Key: "better"}:        "higher",
	{Unit: unitInstructions, Key: "better"}: "lower",
	{Unit: unitInstructions, Key: "assume"}: "exact",
	{Unit: unitChecksum, Key: "assume"}:     "exact",
	{Unit: unitRevision, Key: "assume"}:     "exact",
}

// encode returns the results in Go's benchmark format.
func (r *Results) encode() ([]byte, error) {
	var declarations []string
	for key, value := range ownUnits {
		if r.units[key] == nil {
			declarations = append(declarations, fmt.Sprintf("Unit %s %s=%s\n", key.Unit, key.Key, value))
		}
	}
	for _, u := range r.units {
		declarations = append(declarations, fmt.Sprintf("Unit %s %s=%s\n", u.OrigUnit, u.Key, u.Value))
	}
	slices.Sort(declarations)
	b := bytes.NewBufferString(strings.Join(declarations, ""))
	w := benchfmt.NewWriter(b)
	for _, line := range r.lines {
		if err := w.Write(line); err != nil {
			return nil, err
		}
	}
	return b.Bytes(), nil
}

func (r *Results) write(path string) error {
	data, err := r.encode()
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

// setKey gives a result a configuration key that is written with it.
func setKey(line *benchfmt.Result, key, value string) {
	line.SetConfig(key, value)
	if i, ok := line.ConfigIndex(key); ok {
		line.Config[i].File = true
	}
}

// settings returns the distinct values of a key such as "cpu", sorted.
func (r *Results) settings(key string) []string {
	values := map[string]bool{}
	for _, line := range r.lines {
		values[line.GetConfig(key)] = true
	}
	delete(values, "")
	return slices.Sorted(maps.Keys(values))
}

// samples has the values of each unit of a benchmark, in the order of the file.
type samples map[string][]float64

// group collects the samples of each benchmark, and lists the names in order.
func (r *Results) group(nameOf naming) (names []string, byName map[string]samples) {
	byName = map[string]samples{}
	for _, line := range r.lines {
		name := nameOf(line)
		if byName[name] == nil {
			names = append(names, name)
			byName[name] = samples{}
		}
		for _, v := range line.Values {
			byName[name][v.Unit] = append(byName[name][v.Unit], v.Value)
		}
	}
	return names, byName
}
