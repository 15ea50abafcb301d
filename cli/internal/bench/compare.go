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

// Compare holds later results against earlier ones. The threshold is the
// fraction by which time and memory may grow. The error says that the two cannot
// be compared at all; [Report.Err] gives the verdict.
func Compare(before, after *Results, threshold float64) (*Report, error) {
	r, err := match(before, after, threshold)
	if err == nil {
		r.judge()
	}
	return r, err
}

// match pairs the measures that both results have, and notes what they do not share.
func match(before, after *Results, threshold float64) (*Report, error) {
	r := &Report{threshold: threshold}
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
	r.pair(before, after)
	if len(r.measures) == 0 {
		return nil, fmt.Errorf("%s and %s have no benchmark in common with a measure to compare; their first are %s and %s; "+
			"measure both with the same -bench and -cpu", before.name, after.name, before.lines[0].Name, after.lines[0].Name)
	}
	return r, nil
}

// pair adds the measures of the common benchmarks, and notes what it leaves out.
func (r *Report) pair(before, after *Results) {
	oldName, newName := r.chooseNamings(before, after)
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
			if _, memory := memoryUnits[unit]; memory {
				m.better = -1
			} else if unit == unitModularity {
				m.better = 1
			}
			switch {
			case isRate(unit) && was[name][unitTime] != nil:
				skipped[unit] = "a rate restates the time"
			case m.better == 0:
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
