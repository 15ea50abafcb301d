package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/truth"
	"github.com/commbench/commbench/results"
)

// datasetPoint is how to load one of Manifest.Datasets.
type datasetPoint struct {
	at       place
	identity string
	recipe   job.Recipe // of the first graph
	// A random algorithm runs repetitions times on each of the graphs.
	graphs, repetitions int
}

// algorithmPoint is how to run one of Manifest.Algorithms.
type algorithmPoint struct {
	at     place
	keys   *algorithmKeys
	method algorithms.Algorithm // zero for a command
}

// labelSet refuses two entries of one label, whatever their letter case.
type labelSet map[string]bool

func (set labelSet) add(label string) error {
	key := strings.ToLower(label)
	if set[key] {
		return fmt.Errorf(`two entries are called %q; give one of them label = "..."`, label)
	}
	set[key] = true
	return nil
}

func (s *Spec) checkDatasets() error {
	labels := labelSet{}
	for i, keys := range s.file.Datasets {
		at := place{section: "dataset", index: i}
		keys.Name = cmp.Or(keys.Name, keys.Generator, strings.Split(path.Base("/"+keys.Path)+".", ".")[0])
		entry := results.Entry{Name: keys.Name, Label: cmp.Or(keys.Label, keys.Name)}
		declared, key, err := datasetParams(&keys)
		if err == nil {
			key, err = "name", labels.add(entry.Label)
		}
		if err != nil {
			return s.source.errorAt(at.at(key), err)
		}
		shares, err := s.checkPerturb(at, &keys)
		if err != nil {
			return err
		}
		declared = append(declared, shares...)
		given := map[string]sweep{}
		if keys.Seed != nil {
			declared = append(declared, catalog.Param{Name: "seed", Type: catalog.Int, Max: math.Inf(1)})
			given["seed"] = keys.Seed
		}
		maps.Copy(given, keys.Params)
		maps.Copy(given, keys.Perturb)
		points, err := s.expand(at, entry, declared, given)
		if err != nil {
			return err
		}
		for _, point := range points {
			source := keys.Source
			source.Params, source.Seed = maps.Clone(point.Params), s.outline.Seed
			if seed, ok := point.Params["seed"]; ok {
				source.Seed, _ = strconv.ParseUint(seed, 10, 64)
				delete(source.Params, "seed")
			}
			recipe := job.Recipe{Source: source, Perturb: catalog.Values{}}
			for _, share := range shares {
				recipe.Perturb[share.Name] = point.Params[share.Name]
				delete(source.Params, share.Name)
			}
			s.datasets = append(s.datasets, datasetPoint{at: at, identity: identity(point, declared), recipe: recipe})
			s.outline.Datasets = append(s.outline.Datasets, results.Dataset{Entry: point, Generator: keys.Generator, Perturb: recipe.Perturb})
		}
	}
	return nil
}

// MissingDatasets returns the built-in datasets of the spec that have to be
// downloaded before their runs can be done. See [datasets.FetchNamed].
func (s *Spec) MissingDatasets() []string {
	var names []string
	for _, d := range s.datasets {
		if source := d.recipe.Source; source.Path == "" && source.Generator == "" {
			names = append(names, source.Name)
		}
	}
	return datasets.Missing(names)
}

// datasetParams checks where a dataset comes from and returns the parameters
// of its generator. key is the place of an error.
func datasetParams(keys *datasetKeys) (declared []catalog.Param, key string, err error) {
	switch {
	case keys.Path != "" && keys.Generator != "":
		return nil, "generator", errors.New("give path or generator, not both")
	case slices.Contains([]string{keys.Path, keys.Attributes, keys.Features, keys.TruthFile}, "-"):
		return nil, "path", errors.New("a spec cannot read standard input; name a file")
	case keys.Generator != "":
		generator, err := datasets.LookupGenerator(keys.Generator)
		return slices.Clone(generator.Params), "generator", err
	case keys.Params != nil:
		return nil, "params", errors.New("params are for a dataset with a generator")
	case keys.Seed != nil && !keys.isRandom():
		return nil, "seed", errors.New("seed is for a dataset with a generator or perturb; the spec's own seed goes above the first [section]")
	case keys.Path != "":
		return nil, "", nil
	case keys.Name == "/":
		return nil, "", errors.New("give name (a built-in dataset), path or generator")
	}
	var names []string
	for _, b := range datasets.BuiltIns() {
		names = append(names, b.Name)
	}
	if !slices.Contains(names, keys.Name) {
		err = fmt.Errorf("%w; for a file of your own, add path", suggest.Unknown("dataset", keys.Name, names))
	}
	return nil, "name", err
}

func (s *Spec) checkAlgorithms() error {
	labels := labelSet{}
	for i := range s.file.Algorithms {
		keys, at := &s.file.Algorithms[i], place{section: "algorithm", index: i}
		method, key, err := methodOf(keys)
		label := keys.label()
		if err == nil {
			key, err = "name", labels.add(label)
		}
		if err != nil {
			return s.source.errorAt(at.at(key), err)
		}
		if err := s.checkSelection(at, results.Selection{Datasets: keys.Datasets}); err != nil {
			return err
		}
		paramsFor, err := s.checkParamsFor(at, keys, method.Params)
		if err != nil {
			return err
		}
		// A required parameter may be given for each dataset alone.
		declared := slices.DeleteFunc(slices.Clone(method.Params), func(p catalog.Param) bool {
			return p.Default == "" && keys.Params[p.Name] == nil && slices.Contains(keys.paramNames(), p.Name)
		})
		points, err := s.expand(at, results.Entry{Name: keys.Name, Label: label, Citations: method.Citations}, declared, keys.Params)
		if err != nil {
			return err
		}
		for _, point := range points {
			s.algorithms = append(s.algorithms, algorithmPoint{at, keys, method})
			s.outline.Algorithms = append(s.outline.Algorithms, results.Algorithm{
				Entry: point, ParamsFor: paramsFor, Summary: method.Summary, Caveat: method.Caveat, Baseline: keys.Baseline,
				Weighted: keys.Weighted == nil || *keys.Weighted, Random: method.Random,
				UsesAttributes: method.NeedsAttributes, Command: keys.Command, Revision: method.Corrections.Revision(),
			})
		}
	}
	return nil
}

// methodOf returns the registry entry of an algorithm, or one that describes a
// command. key is the place of an error.
func methodOf(keys *algorithmKeys) (method algorithms.Algorithm, key string, err error) {
	if keys.Name == "" {
		return method, "", errors.New("the algorithm needs a name")
	}
	if keys.Command != nil {
		names := keys.paramNames()
		method = algorithms.Algorithm{
			Summary: "An external program", Random: !keys.Deterministic,
			NeedsAttributes: external.ReadsAttributes(keys.Command, names),
		}
		for _, name := range names {
			method.Params = append(method.Params, catalog.Param{Name: name, Type: catalog.String})
		}
		return method, "command", external.Check(keys.Command, names)
	}
	if keys.Depends != nil || keys.Deterministic || keys.Partial {
		return method, "", errors.New("depends, deterministic and partial are for an algorithm with a command")
	}
	method, err = algorithms.Lookup(keys.Name)
	method.Params = slices.Clone(method.Params)
	for i, p := range method.Params {
		if p.Name == truth.Param {
			method.Params[i].Choices = append(slices.Clip(p.Choices), truth.Word)
		}
	}
	return method, "name", err
}

// checkSelection makes sure that every label is that of an entry.
func (s *Spec) checkSelection(at place, selection results.Selection) error {
	for _, list := range []struct {
		what          string
		given, labels []string
	}{
		{"dataset", selection.Datasets, s.datasetLabels()},
		{"algorithm", selection.Algorithms, s.algorithmLabels()},
	} {
		for _, label := range list.given {
			if !slices.Contains(list.labels, label) {
				return s.source.errorAt(at.at(list.what+"s").word(label), suggest.Unknown(list.what, label, list.labels))
			}
		}
	}
	return nil
}

func (s *Spec) datasetLabels() []string {
	var labels []string
	for _, d := range s.outline.Datasets {
		labels = append(labels, d.Label)
	}
	return slices.Compact(labels)
}

func (s *Spec) algorithmLabels() []string {
	var labels []string
	for _, a := range s.outline.Algorithms {
		if a.Judges == "" {
			labels = append(labels, a.Label)
		}
	}
	return slices.Compact(labels)
}

// layCells pairs datasets with algorithms, and gives each pair its seeds.
func (s *Spec) layCells() error {
	total := 0
	for d, dataset := range s.datasets {
		for a, algorithm := range s.algorithms {
			if !algorithm.keys.runsOn(s.outline.Datasets[d].Label) {
				continue
			}
			cell := results.Cell{Dataset: d, Algorithm: a, Runs: dataset.graphs}
			method := identity(results.Entry{Name: algorithm.keys.Name, Params: s.outline.ParamsOf(cell)}, algorithm.method.Params)
			if s.outline.Algorithms[a].Judges != "" {
				method += "\x00" + judgeSuffix
			}
			cell.FirstSeed = firstSeed(s.outline.Seed, dataset.identity, method)
			if algorithm.method.Random {
				cell.Runs *= dataset.repetitions
			}
			total += cell.Runs
			if total > results.MaxRuns {
				return s.source.errorAt(place{key: "repetitions"}, fmt.Errorf("the plan has more than %d runs; split the spec", results.MaxRuns))
			}
			for g := 1; g < dataset.graphs; g++ {
				cell.Later = append(cell.Later, results.Batch{FirstSeed: seedOnGraph(cell.FirstSeed, g)})
			}
			s.outline.Cells = append(s.outline.Cells, cell)
		}
	}
	return nil
}
