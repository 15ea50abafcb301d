package bench

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
)

// A naming gives the name by which a result is paired with those of another file.
type naming func(*benchfmt.Result) string

func fullName(line *benchfmt.Result) string { return line.Name.String() }

// numberSuffix matches what go test adds to a name for the number of processors,
// unless that is 1. A name such as Fit/n-512 may also end so by itself.
var numberSuffix = regexp.MustCompile(`-\d+$`)

// processorSuffix returns the ending, such as "-8", that go test added to every
// name of the results. It returns "" if they have no common ending, or if none is
// expected and the names do not show that it counts processors.
func (r *Results) processorSuffix(expected bool) string {
	suffix := numberSuffix.FindString(fullName(r.lines[0]))
	shown := expected
	lastParts := map[string]bool{}
	for _, line := range r.lines {
		name, ok := strings.CutSuffix(fullName(line), suffix)
		if !ok {
			return ""
		}
		last := path.Base(name)
		lastParts[last] = true
		// The name of a function has no hyphen. A part that already has a value,
		// as n=512 and n-512 do, needs no second one.
		shown = shown || last == name || strings.Contains(last, "=") || numberSuffix.MatchString(last)
	}
	if shown || len(lastParts) > 1 {
		return suffix
	}
	return ""
}

// varyingKeys returns the configuration keys that have several values within a
// file. As in benchstat, results that differ in one are never pooled. A key that
// differs only between the files, such as the commit, is what is being compared.
func varyingKeys(before, after *Results, ignore []string) []string {
	varying := map[string]bool{}
	for _, side := range []*Results{before, after} {
		first := side.lines[0]
		for _, line := range side.lines {
			for _, c := range slices.Concat(first.Config, line.Config) {
				if c.File && line.GetConfig(c.Key) != first.GetConfig(c.Key) {
					varying[c.Key] = true
				}
			}
		}
	}
	for _, key := range append([]string{"reused"}, ignore...) {
		delete(varying, key)
	}
	return slices.Sorted(maps.Keys(varying))
}

// qualified adds to the name of a result its values of some configuration keys.
func qualified(name string, line *benchfmt.Result, keys []string) string {
	for _, key := range keys {
		if key == "pkg" {
			name = line.GetConfig(key) + "." + name
		} else {
			name += " [" + key + ": " + line.GetConfig(key) + "]"
		}
	}
	return name
}

// chooseNamings returns the naming of each side under which the two have most
// benchmarks in common. It leaves out the number of processors only if that
// pairs more of them, and then says so in a note.
func (r *Report) chooseNamings(before, after *Results, keys []string) (oldName, newName naming) {
	without := func(suffix string) naming {
		return func(line *benchfmt.Result) string {
			return qualified(strings.TrimSuffix(fullName(line), suffix), line, keys)
		}
	}
	// Two kinds of processor explain why both sides end in numbers that differ.
	oldCPUs, newCPUs := before.settings("cpu"), after.settings("cpu")
	expected := len(oldCPUs) > 0 && len(newCPUs) > 0 && !slices.Equal(oldCPUs, newCPUs) &&
		before.processorSuffix(true) != "" && after.processorSuffix(true) != ""
	var oldSuffix, newSuffix string
	most := 0
	for _, was := range []string{"", before.processorSuffix(expected)} {
		for _, is := range []string{"", after.processorSuffix(expected)} {
			oldNames, _ := before.group(without(was))
			_, newSamples := after.group(without(is))
			common := 0
			for _, name := range oldNames {
				if newSamples[name] != nil {
					common++
				}
			}
			if common > most {
				most, oldSuffix, newSuffix = common, was, is
			}
		}
	}
	if oldSuffix != newSuffix {
		r.note("The machines differ, so times may too: the names end in different numbers of processors, %q and %q.", oldSuffix, newSuffix)
	}
	return without(oldSuffix), without(newSuffix)
}
