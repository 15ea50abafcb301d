package experiments

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/metrics"
)

// Each release wrote the files that have its number in their name. Never
// regenerate them.
var guardedReleases = []string{"1.0.0", "1.1.0"}

// TestReleasedSpecKeysStay checks every key of a spec with its type, and every
// name and parameter that a spec could use.
func TestReleasedSpecKeysStay(t *testing.T) {
	present := slices.Concat(describeKeys("", reflect.TypeFor[specFile]()), describeRegistries())
	for _, release := range guardedReleases {
		for _, line := range releasedLines(t, "testdata/keys-"+release+".txt") {
			if !slices.Contains(present, line) {
				t.Errorf("release %s had %q, which is gone or changed", release, line)
			}
		}
	}
}

// TestReleasedSeedsStay checks the seeds that a spec derives, whatever
// parameters its algorithms and generators have gained.
func TestReleasedSeedsStay(t *testing.T) {
	for _, release := range guardedReleases {
		stem := "testdata/seeds-" + release
		if got, want := describeSeeds(t, stem+".toml"), releasedLines(t, stem+".txt"); !slices.Equal(got, want) {
			t.Errorf("the first seeds are\n%s\nand in release %s were\n%s", strings.Join(got, "\n"), release, strings.Join(want, "\n"))
		}
	}
}

func releasedLines(t *testing.T, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// describeKeys returns a line for each TOML key that decodes into a type.
func describeKeys(key string, typ reflect.Type) []string {
	shape := ""
	for typ.Kind() == reflect.Pointer || typ.Kind() == reflect.Slice || typ.Kind() == reflect.Map {
		if typ.Kind() != reflect.Pointer {
			shape += typ.Kind().String() + " of "
		}
		typ = typ.Elem()
	}
	if typ.Kind() != reflect.Struct {
		return []string{fmt.Sprintf("key %s: %s%s", strings.TrimPrefix(key, "."), shape, typ.Kind())}
	}
	var lines []string
	for _, field := range reflect.VisibleFields(typ) {
		if name := field.Tag.Get("toml"); name != "" && name != "-" {
			lines = append(lines, describeKeys(key+"."+name, field.Type)...)
		}
	}
	return lines
}

// describeRegistries returns a line for each name that a spec can give.
func describeRegistries() []string {
	var lines []string
	for _, a := range algorithms.All() {
		lines = append(lines, describeParams("algorithm "+a.Name, a.Params)...)
	}
	for _, g := range datasets.Generators() {
		lines = append(lines, describeParams("generator "+g.Name, g.Params)...)
	}
	for _, m := range metrics.All() {
		lines = append(lines, fmt.Sprintf("metric %s better=%s", m.Name, m.Better))
	}
	for _, b := range datasets.BuiltIns() {
		lines = append(lines, "dataset "+b.Name)
	}
	for _, format := range datasets.Formats() {
		lines = append(lines, "format "+format)
	}
	return lines
}

func describeParams(owner string, params []catalog.Param) []string {
	lines := []string{owner}
	for _, p := range params {
		lines = append(lines, fmt.Sprintf("%s %s: %s from %v to %v, default %q", owner, p.Name, p.Type, p.Min, p.Max, p.Default))
		for _, choice := range p.Choices {
			lines = append(lines, fmt.Sprintf("%s %s takes %s", owner, p.Name, choice))
		}
	}
	return lines
}

// describeSeeds returns a line with the first seeds of each cell of a spec.
func describeSeeds(t *testing.T, path string) []string {
	t.Helper()
	spec, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := spec.Plan(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	m := plan.Manifest()
	var lines []string
	for _, cell := range m.Cells {
		line := fmt.Sprintf("%s on %s: %d", m.Algorithms[cell.Algorithm].ID(), m.Datasets[cell.Dataset].ID(), cell.FirstSeed)
		for i, later := range cell.Later {
			line += fmt.Sprintf(", %d on the graph of seed %d", later.FirstSeed, m.Datasets[cell.Dataset].Graphs[i+1].Seed)
		}
		lines = append(lines, line)
	}
	return lines
}
