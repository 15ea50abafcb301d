package bench

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ParseThreshold reads a percentage such as "5%", and returns it as a fraction.
func ParseThreshold(s string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(s), "%")
	x, err := strconv.ParseFloat(digits, 64)
	// A bare 0.05 could mean either of two things.
	if err != nil || !(x >= 0) || math.IsInf(x, 0) || !percent && x > 0 && x < 1 {
		return 0, fmt.Errorf("want a percentage of at least 0, such as 5%%, not %q", s)
	}
	return x / 100, nil
}

// Rules say how results are judged.
type Rules struct {
	// Threshold is the fraction by which time and memory may grow.
	Threshold float64
	// Strict gives no verdict while any measure is undecided.
	Strict bool
	// Ignore lists the configuration keys whose values do not separate results.
	Ignore []string
}

// Compare compares later results with earlier ones. The error says that the two
// cannot be compared at all; [Report.Err] gives the verdict.
func Compare(before, after *Results, rules Rules) (*Report, error) {
	r := &Report{Rules: rules}
	for _, key := range []string{"goos", "goarch", "cpu", "cores"} {
		was, is := before.settings(key), after.settings(key)
		if len(was) > 0 && len(is) > 0 && (len(was) > 1 || !slices.Equal(was, is)) {
			r.note("The machines differ, so times may too: %s was %q and is %q.", key, strings.Join(was, ", "), strings.Join(is, ", "))
		}
	}
	for _, side := range []*Results{before, after} {
		if slices.Contains(side.settings("reused"), "true") {
			r.note("%s has times that were reused from an earlier invocation; run into a new folder to measure afresh.", side.name)
		}
	}
	keys := varyingKeys(before, after, rules.Ignore)
	oldName, newName := r.chooseNamings(before, after, keys)
	r.pair(before, after, oldName, newName)
	switch {
	case len(r.measures) > 0:
		r.judge()
		return r, nil
	case len(keys) > 0:
		return nil, fmt.Errorf("%s and %s have no benchmark in common under the same configuration; their first are %s and %s; "+
			"to pool results across a key, as in benchstat, give --ignore %s",
			before.name, after.name, oldName(before.lines[0]), newName(after.lines[0]), strings.Join(keys, ","))
	}
	return nil, errNothingInCommon(before, after)
}

func errNothingInCommon(before, after *Results) error {
	return fmt.Errorf("%s and %s have no benchmark in common with a measure to compare; their first are %s and %s; "+
		"measure both with the same -bench and -cpu", before.name, after.name, before.lines[0].Name, after.lines[0].Name)
}

// pair adds the measures of the common benchmarks, and notes what it leaves out.
func (r *Report) pair(before, after *Results, oldName, newName naming) {
	oldNames, was := before.group(oldName)
	newNames, is := after.group(newName)
	skipped := map[string]string{} // the reason, by unit
	for _, name := range oldNames {
		if is[name] == nil {
			r.note("Vanished: %s", name)
			continue
		}
		for _, unit := range slices.Sorted(maps.Keys(was[name])) {
			m := &measure{benchmark: name, unit: unit, before: was[name][unit], after: is[name][unit]}
			m.better = cmp.Or(after.units.GetBetter(unit), before.units.GetBetter(unit))
			if _, memory := memoryUnits[unit]; memory || unit == unitInstructions {
				m.better = -1
			} else if unit == unitModularity {
				m.better = 1
			}
			if isResult(unit) {
				m.better = 0
			}
			m.exact = unit == unitInstructions || before.assumesExact(unit) || after.assumesExact(unit)
			// The checksum tells whether the result changed, and NMI only by how much.
			explainsResult := unit == unitNMI && m.better == 0 && was[name][unitChecksum] != nil
			switch {
			case m.after != nil && (isResult(unit) || explainsResult):
				r.measures = append(r.measures, m)
			case isRate(unit) && was[name][unitTime] != nil:
				skipped[unit] = "a rate restates the time"
			case m.better == 0 && !isResult(unit) && !explainsResult:
				skipped[unit] = fmt.Sprintf("add the line \"Unit %s better=higher\", or lower, to either file", unit)
			case m.after == nil:
				r.note("Vanished: %s of %s", unit, name)
			default:
				r.measures = append(r.measures, m)
			}
		}
	}
	for _, name := range newNames {
		if was[name] == nil {
			r.note("New: %s", name)
			continue
		}
		if was[name][unitChecksum] != nil && was[name][unitRevision] == nil && is[name][unitRevision] != nil {
			// A result without a revision is at its first.
			was[name][unitRevision] = []float64{1}
			r.measures = append(r.measures, &measure{benchmark: name, unit: unitRevision, before: []float64{1}, after: is[name][unitRevision]})
		}
		for unit := range is[name] {
			if was[name][unit] == nil {
				skipped[unit] = cmp.Or(skipped[unit], "the old results lack it")
			}
		}
	}
	for _, unit := range slices.Sorted(maps.Keys(skipped)) {
		r.note("Not judged: %s (%s).", unit, skipped[unit])
	}
}
