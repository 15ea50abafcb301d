package experiments

import (
	"slices"
	"strconv"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/results"
)

// keyLength is the number of hexadecimal digits in a cell's key: 128 bits.
const keyLength = 32

// keyParts is all that decides the results of a cell, besides the build and the seed.
type keyParts struct {
	data     string // the dataset's checksum
	weighted bool
	// method is the name of an algorithm, or all that identifies a command.
	method string
	params catalog.Values // defaults included
}

// key returns the key that a build gives the cell. Stored runs are found by it,
// so it may not change.
func (k keyParts) key(build string) string {
	parts := []string{build, k.data, strconv.FormatBool(k.weighted), k.method}
	for _, name := range sortedKeys(k.params) {
		parts = append(parts, name, k.params[name])
	}
	return digest(parts...)[:keyLength]
}

// withOnly returns the parts as a build saw them whose algorithm had only the
// named parameters. It reports false if that build could not have done the same
// runs, because a parameter that it lacks is not at its default.
func (k keyParts) withOnly(names []string, declared []catalog.Param) (keyParts, bool) {
	known := catalog.Values{}
	for _, param := range declared {
		value := k.params[param.Name]
		if slices.Contains(names, param.Name) {
			known[param.Name] = value
		} else if !isDefault(param, value) {
			return k, false
		}
	}
	k.params = known
	return k, true
}

func isDefault(param catalog.Param, value string) bool {
	canonical, err := param.Parse(param.Default)
	return err == nil && canonical == value
}

// otherKeys returns the keys that the other builds gave a cell on one of its
// graphs, each with its build.
func (p *Plan) otherKeys(c, graph int, builds []results.Build) map[string]string {
	cell := p.manifest.Cells[c]
	if cell.Key == "" {
		return nil
	}
	algorithm := p.spec.algorithms[cell.Algorithm]
	keys := map[string]string{}
	for _, other := range builds {
		build := other.Program.Build
		parts, sameRuns := p.cells[c][graph].keyParts, true
		if p.cells[c][graph].command == nil {
			parts, sameRuns = parts.withOnly(other.Params[algorithm.keys.Name], algorithm.method.Params)
		}
		if sameRuns && build != p.manifest.Program.Build {
			keys[parts.key(build)] = build
		}
	}
	return keys
}

// withBuildOf returns the list of builds with the one that wrote a manifest
// added, or brought up to date.
func withBuildOf(builds []results.Build, m *results.Manifest) []results.Build {
	build := results.Build{Program: m.Program, Machine: m.Machine, Params: map[string][]string{}}
	for _, a := range m.Algorithms {
		if len(a.Command) == 0 {
			names := slices.Concat(sortedKeys(a.Params), sortedKeys(a.Defaults))
			for _, own := range a.ParamsFor {
				names = append(names, sortedKeys(own)...)
			}
			slices.Sort(names)
			build.Params[a.Name] = slices.Compact(names)
		}
	}
	builds = slices.Clone(builds)
	i := slices.IndexFunc(builds, func(b results.Build) bool { return b.Program.Build == m.Program.Build })
	if i < 0 {
		return append(builds, build)
	}
	for algorithm, names := range builds[i].Params {
		build.Params[algorithm] = names
	}
	builds[i] = build
	return builds
}
