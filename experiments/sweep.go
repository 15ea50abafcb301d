package experiments

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/BurntSushi/toml"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/results"
)

// maxPoints bounds the combinations of one entry's lists.
const maxPoints = 200_000

// sweep is the value of a parameter, or the list of its values.
type sweep []string

// UnmarshalTOML implements toml.Unmarshaler.
func (s *sweep) UnmarshalTOML(data any) error {
	list, isList := data.([]any)
	if !isList {
		list = []any{data}
	}
	if len(list) == 0 {
		return errors.New("an empty list sweeps nothing; give at least one value")
	}
	for _, item := range list {
		switch value := item.(type) {
		case string:
			*s = append(*s, value)
		case bool, int64:
			*s = append(*s, fmt.Sprint(value))
		case float64:
			text := strconv.FormatFloat(value, 'g', -1, 64)
			if _, err := strconv.Atoi(text); err == nil {
				text += ".0" // an external program may tell 1.0 from 1
			}
			*s = append(*s, text)
		default:
			return errors.New("a parameter is a number, a string, true or false, or a list of those")
		}
	}
	return nil
}

// byName is a TOML table of values. Into a plain map, the TOML library
// would decode any other value as nothing.
type byName[V any, P interface {
	*V
	toml.Unmarshaler
}] map[string]V

// sweeps are parameters by name, and sweepsByLabel those of each dataset.
type (
	sweeps        = byName[sweep, *sweep]
	sweepsByLabel = byName[sweeps, *sweeps]
)

// UnmarshalTOML implements toml.Unmarshaler.
func (t *byName[V, P]) UnmarshalTOML(data any) error {
	items, ok := data.(map[string]any)
	if !ok {
		return fmt.Errorf("expected a table, written { name = value }, but found %v", data)
	}
	*t = byName[V, P]{}
	for _, name := range sortedKeys(items) {
		var value V
		if err := P(&value).UnmarshalTOML(items[name]); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		(*t)[name] = value
	}
	return nil
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

// expand checks the parameters of an entry, and returns an entry for each
// combination of their values. The last name varies fastest.
func (s *Spec) expand(at place, base results.Entry, declared []catalog.Param, given map[string]sweep) ([]results.Entry, error) {
	base.Params, base.Swept = catalog.Values{}, catalog.Values{}
	points := []results.Entry{base}
	at = at.at("params")
	for _, name := range sortedKeys(given) {
		values, err := canonical(declared, name, given[name])
		if err == nil && len(points)*len(values) > maxPoints {
			err = fmt.Errorf("the lists make more than %d combinations; split the spec", maxPoints)
		}
		if err != nil {
			return nil, s.source.errorAt(at.word(name), fmt.Errorf("%s: %w", base.Label, err))
		}
		var next []results.Entry
		for _, point := range points {
			for _, value := range values {
				point.Params, point.Swept = maps.Clone(point.Params), maps.Clone(point.Swept)
				point.Params[name] = value
				if len(values) > 1 {
					point.Swept[name] = value
				}
				next = append(next, point)
			}
		}
		points = next
	}
	defaults, err := catalog.Resolve(declared, points[0].Params)
	if err != nil {
		return nil, s.source.errorAt(at, fmt.Errorf("%s: %w", base.Label, err))
	}
	maps.DeleteFunc(defaults, func(name, _ string) bool { return given[name] != nil })
	for i := range points {
		points[i].Defaults = defaults
	}
	return points, nil
}

func canonical(declared []catalog.Param, name string, given sweep) ([]string, error) {
	param, err := catalog.Find(declared, name)
	if err != nil {
		return nil, err
	}
	values, seen := make([]string, len(given)), map[string]bool{}
	for i, value := range given {
		if values[i], err = param.Parse(value); err != nil {
			return nil, err
		}
		if seen[values[i]] {
			return nil, fmt.Errorf("parameter %s lists %s twice", name, values[i])
		}
		seen[values[i]] = true
	}
	return values, nil
}

// identity names a point by what decides its results. It leaves out the label
// and the parameters at their defaults, so that renaming an entry, spelling out
// a default or a new parameter in a later release changes no seed.
func identity(e results.Entry, declared []catalog.Param) string {
	changed := maps.Clone(e.Params)
	for _, p := range declared {
		if isDefault(p, changed[p.Name]) {
			delete(changed, p.Name)
		}
	}
	return e.Name + "\x00" + changed.String()
}
