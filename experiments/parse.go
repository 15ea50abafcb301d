package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"github.com/commbench/commbench/experiments/internal/memory"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
	"github.com/commbench/commbench/results"
)

// parse decodes and checks a spec. shown is its name in errors.
func parse(name, shown string, text []byte, from *files) (*Spec, error) {
	s, err := decode(name, shown, text, from)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.refuseIgnored(), s.check()); err != nil {
		return nil, err
	}
	return s, nil
}

// refuseIgnored refuses a params or types that is no table, which the TOML library
// decodes as nothing. A spec stored with such a line by an earlier release still reloads.
func (s *Spec) refuseIgnored() error {
	var sections struct{ Dataset, Algorithm []struct{ Params, Types any } }
	_, err := toml.Decode(s.outline.Spec.Text, &sections)
	for i, block := range slices.Concat(sections.Dataset, sections.Algorithm) {
		at := place{section: "dataset", index: i}
		if i >= len(sections.Dataset) {
			at = place{section: "algorithm", index: i - len(sections.Dataset)}
		}
		if isIgnored(block.Params) {
			return s.notATable(at.at("params"))
		} else if isIgnored(block.Types) {
			return s.notATable(at.at("types"))
		}
	}
	return err
}

// isIgnored reports whether a TOML value says something, and is no table.
func isIgnored(value any) bool {
	v := reflect.ValueOf(value)
	return v.IsValid() && v.Kind() != reflect.Map && value != "" && (v.Kind() != reflect.Slice || v.Len() > 0)
}

func (s *Spec) notATable(at place) error {
	return s.source.errorAt(at, fmt.Errorf("%[1]s must be a table, written %[1]s = { name = value }", at.key))
}

// decode reads the keys of a spec, and refuses unknown ones.
func decode(name, shown string, text []byte, from *files) (*Spec, error) {
	text, err := textio.Decode(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shown, err)
	}
	s := &Spec{
		name: name, source: newSource(shown, string(text)), files: from,
		file: specFile{Seed: 1, Repetitions: 10, CopyInputs: true},
	}
	meta, err := toml.Decode(string(text), &s.file)
	if err != nil {
		return nil, decodeError(shown, err)
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return nil, s.unknownKey(unknown[0])
	}
	s.name = cmp.Or(s.file.Name, name)
	s.outline = results.Manifest{
		Format: results.FormatVersion, Name: s.name, Title: cmp.Or(s.file.Title, s.name),
		Description: strings.TrimSpace(s.file.Description), Notes: s.file.Notes,
		Seed: uint64(s.file.Seed), Repetitions: s.file.Repetitions, Spec: results.Spec{Text: string(text)},
	}
	return s, nil
}

// check checks the values of a decoded spec, and completes its outline.
func (s *Spec) check() error {
	for _, check := range []func() error{
		s.checkSettings, s.checkDatasets, s.checkGraphs, s.checkAlgorithms, s.checkTitles, s.checkTunings, s.layCells,
		s.checkMetrics, s.measureTunings, s.readPublished, s.readQuoted, s.checkStatistics, s.checkTables, s.checkFigures,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

var typeMismatch = regexp.MustCompile(`^toml: line (\d+) \(last key "(.*)"\): (.*)$`)

// decodeError words the TOML library's errors like our own.
func decodeError(shown string, err error) error {
	var syntax toml.ParseError
	if errors.As(err, &syntax) {
		return fmt.Errorf("%s:%d: %s", shown, syntax.Position.Line, syntax.Message)
	}
	if m := typeMismatch.FindStringSubmatch(err.Error()); m != nil {
		plain := strings.NewReplacer(
			"incompatible types: TOML value has type", "the value has type",
			"; destination has type slice", "; it must be a list, written [a, b] or as [[blocks]]",
			"; destination has type", "; it must be of type",
			"map[string]any", "table", "[]any", "list", "int64", "integer", "float64", "float")
		return fmt.Errorf("%s:%s: %s: %s", shown, m[1], m[2], plain.Replace(m[3]))
	}
	return fmt.Errorf("%s: %w", shown, err)
}

// unknownKey names the first part of key that the spec format lacks.
func (s *Spec) unknownKey(key toml.Key) error {
	top := keysOf(reflect.TypeFor[specFile]())
	section, known := top[key[0]]
	if !known || len(key) == 1 {
		return s.source.errorAt(place{key: key[0]}, suggest.Unknown("key", key[0], sortedKeys(top)))
	}
	at := place{section: key[0], index: anyBlock, key: key[1]}
	valid := sortedKeys(keysOf(section))
	if inner, known := keysOf(section)[key[1]]; known && inner.Kind() == reflect.Map {
		return s.notATable(at)
	} else if known && len(key) > 2 {
		return s.source.errorAt(at.word(key[2]), suggest.Unknown("key", key[2], sortedKeys(keysOf(inner))))
	}
	if _, misplaced := top[key[1]]; misplaced && !slices.Contains(valid, key[1]) {
		return s.source.errorAt(at, fmt.Errorf("the key %q belongs at the top of the spec, above the first [section]", key[1]))
	}
	return s.source.errorAt(at, suggest.Unknown("key", key[1], valid))
}

// keysOf returns the TOML keys of a section's type, with their own types.
func keysOf(t reflect.Type) map[string]reflect.Type {
	for t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	keys := map[string]reflect.Type{}
	if t.Kind() == reflect.Struct {
		for _, field := range reflect.VisibleFields(t) {
			if name := field.Tag.Get("toml"); name != "" && name != "-" {
				keys[name] = field.Type
			}
		}
	}
	return keys
}

// folderName matches the names that stay within the output folder on every system.
var folderName = regexp.MustCompile(`^[\pL\pM\pN_-]+(\.[\pL\pM\pN_-]+)*$`)

func (s *Spec) checkSettings() error {
	f := &s.file
	refuse := func(at place, message string) error { return s.source.errorAt(at, errors.New(message)) }
	if f.Timeout != "" {
		var err error
		if s.timeout, err = time.ParseDuration(f.Timeout); err != nil || s.timeout <= 0 {
			return refuse(place{key: "timeout"}, fmt.Sprintf(`timeout must be a duration such as "30s", "10m" or "2h", not %q`, f.Timeout))
		}
	}
	s.outline.Timeout = s.timeout.Seconds()
	if f.Report.Columns != nil && *f.Report.Columns == 2 {
		s.outline.Columns = 2
	}
	if f.MemoryLimit != "" {
		var err error
		if s.outline.MemoryLimit, err = memory.ParseSize(f.MemoryLimit); err != nil {
			return refuse(place{key: "memory_limit"}, "memory_limit must be "+err.Error())
		}
	}
	switch {
	case f.Name != "" && !folderName.MatchString(f.Name):
		return refuse(place{key: "name"}, fmt.Sprintf(`name names the results folder, so it takes letters, digits, "_", "-" and inner dots, not %q`, f.Name))
	case f.Report.Columns != nil && *f.Report.Columns != 1 && *f.Report.Columns != 2:
		return refuse(place{section: "report", key: "columns"}, "columns must be 1 or 2")
	case f.Seed < 0:
		return refuse(place{key: "seed"}, "seed must be at least 0")
	case f.Repetitions < 1 || f.Repetitions > results.MaxRuns:
		return refuse(place{key: "repetitions"}, fmt.Sprintf("repetitions must be from 1 to %d", results.MaxRuns))
	case f.Slurm.Tasks < 0 || f.Slurm.CPUs < 0:
		return refuse(place{section: "slurm"}, "tasks and cpus must be at least 1")
	case len(f.Datasets) == 0:
		return refuse(place{}, `the spec has no dataset; add [[dataset]] with, say, name = "karate"`)
	case len(f.Algorithms) == 0:
		return refuse(place{}, `the spec has no algorithm; add [[algorithm]] with, say, name = "louvain"`)
	}
	return nil
}

// oneOf checks a key that takes one of a few words. The first is its default.
func oneOf[T ~string](what string, value *T, valid ...T) error {
	*value = cmp.Or(*value, valid[0])
	if slices.Contains(valid, *value) {
		return nil
	}
	names := make([]string, len(valid))
	for i, v := range valid {
		names[i] = string(v)
	}
	return suggest.Unknown(what, string(*value), names)
}
