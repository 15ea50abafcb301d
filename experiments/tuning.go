package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/results"
)

func (keys *algorithmKeys) label() string { return cmp.Or(keys.Label, keys.Name) }

// runsOn reports whether an entry runs on the dataset of a label.
func (keys *algorithmKeys) runsOn(label string) bool {
	return len(keys.Datasets) == 0 || slices.Contains(keys.Datasets, label)
}

// paramNames returns the parameters that an entry sets, on any dataset.
func (keys *algorithmKeys) paramNames() []string {
	given := map[string]sweep{}
	maps.Copy(given, keys.Params)
	for _, own := range keys.ParamsFor {
		maps.Copy(given, own)
	}
	return sortedKeys(given)
}

// checkParamsFor returns an entry's values by dataset label. It makes sure that
// they and params together give each dataset the parameters that are required.
func (s *Spec) checkParamsFor(at place, keys *algorithmKeys, declared []catalog.Param) (map[string]catalog.Values, error) {
	if len(keys.ParamsFor) == 0 {
		return nil, nil
	}
	at = at.at("params_for")
	byLabel := map[string]catalog.Values{}
	for _, label := range sortedKeys(keys.ParamsFor) {
		values, err := ownValues(keys, label, declared)
		if !slices.Contains(s.datasetLabels(), label) {
			err = suggest.Unknown("dataset", label, s.datasetLabels())
		} else if !keys.runsOn(label) {
			err = fmt.Errorf("%s is not among the algorithm's datasets", label)
		}
		if err != nil {
			return nil, s.source.errorAt(at.word(label), fmt.Errorf("params_for: %w", err))
		}
		byLabel[label] = values
	}
	names := keys.paramNames()
	for _, label := range s.datasetLabels() {
		for _, p := range declared {
			if p.Default == "" && keys.runsOn(label) && slices.Contains(names, p.Name) && keys.Params[p.Name] == nil && keys.ParamsFor[label][p.Name] == nil {
				return nil, s.source.errorAt(at, fmt.Errorf("params_for gives %s no %s; add it there, or to params", label, p.Name))
			}
		}
	}
	return byLabel, nil
}

func ownValues(keys *algorithmKeys, label string, declared []catalog.Param) (catalog.Values, error) {
	own := catalog.Values{}
	for _, name := range sortedKeys(keys.ParamsFor[label]) {
		values, err := canonical(declared, name, keys.ParamsFor[label][name])
		switch {
		case err != nil:
			return nil, err
		case len(values) > 1:
			return nil, fmt.Errorf("%s takes one value for a dataset; a sweep belongs in params", name)
		case len(keys.Params[name]) > 1:
			return nil, fmt.Errorf("%s is swept in params, so it cannot be set for a dataset", name)
		}
		own[name] = values[0]
	}
	return own, nil
}

// checkTunings reads each select. For other seeds it adds a further point for each
// of the sweep, whose runs only judge that one.
func (s *Spec) checkTunings() error {
	for a, point := range s.algorithms {
		tuning, described := point.keys.Select, &s.outline.Algorithms[a]
		if tuning == nil {
			continue
		}
		if a == 0 || s.algorithms[a-1].keys != point.keys {
			if word, err := s.checkTuning(point); err != nil {
				return s.source.errorAt(point.at.at("select").word(word), fmt.Errorf("select: %w", err))
			}
		}
		if len(described.Swept) == 0 {
			continue
		}
		described.Select = tuning
		if tuning.On == results.OtherSeeds {
			judge := *described
			judge.Select, judge.Judges, judge.Label, judge.Title = nil, described.Label, described.Label+judgeSuffix, ""
			s.outline.Algorithms, s.algorithms = append(s.outline.Algorithms, judge), append(s.algorithms, point)
		}
	}
	return nil
}

// judgeSuffix ends the label of the runs with other seeds, and their identity.
const judgeSuffix = ":other-seeds"

// checkTuning checks a select. word is the place of an error.
func (s *Spec) checkTuning(point algorithmPoint) (word string, err error) {
	tuning := point.keys.Select
	if tuning.By == "" {
		return "", errors.New(`by must name a metric, as in select = { by = "modularity" }`)
	}
	metric, err := lookupMetric(tuning.By)
	if err != nil {
		return "by", err
	}
	if metric.Better == "" {
		return "by", fmt.Errorf("%s has no better direction, so it cannot choose", tuning.By)
	}
	if err := oneOf("value of on", &tuning.On, results.SameRuns, results.OtherSeeds, results.OtherDatasets); err != nil {
		return "on", err
	}
	if tuning.On == results.OtherSeeds && !point.method.Random {
		return "on", fmt.Errorf(`%s is deterministic, so other seeds would repeat the reported runs; use on = "same" or "other-datasets"`, point.keys.Name)
	}
	if tuning.On == results.OtherSeeds && slices.Contains(s.algorithmLabels(), point.keys.label()+judgeSuffix) {
		return "on", fmt.Errorf("the label %s is needed for the runs with other seeds", point.keys.label()+judgeSuffix)
	}
	if tuning.On != results.OtherDatasets {
		return "", nil
	}
	s.markOriginals()
	originals := map[string]bool{}
	for _, d := range s.outline.Datasets {
		if point.keys.runsOn(d.Label) {
			originals[d.Original] = true
		}
	}
	if len(originals) < 2 {
		return "on", errors.New(`"other-datasets" needs two datasets or more, and a perturbed copy counts as its original; add one, or use on = "same" or "other-seeds"`)
	}
	return "", nil
}

// markOriginals says which datasets are the same but for damage, or for what is
// read or kept of them.
func (s *Spec) markOriginals() {
	firsts := map[string]string{}
	for d, point := range s.datasets {
		source, described := point.recipe.Source, &s.outline.Datasets[d]
		origin := digest(source.Name)
		if source.Generator != "" {
			params := catalog.Values{}
			maps.Copy(params, described.Defaults)
			maps.Copy(params, source.Params)
			origin = digest(source.Generator, params.String(), strconv.FormatUint(source.Seed, 10))
		} else if source.Path != "" {
			origin = digest("file", path.Clean(source.Path), strings.ToLower(source.Truth), path.Clean(source.TruthFile))
		}
		if firsts[origin] == "" {
			firsts[origin] = described.ID()
		}
		described.Original = firsts[origin]
	}
}

// measureTunings adds the metrics that choose.
func (s *Spec) measureTunings() error {
	for _, a := range s.outline.Algorithms {
		if a.Select != nil {
			if err := s.measure(a.Select.By); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkJudges refuses a select that needs a truth which no judging dataset has.
func (p *Plan) checkJudges() error {
	m := &p.manifest
	for a, algorithm := range m.Algorithms {
		if algorithm.Select == nil || a > 0 && m.Algorithms[a-1].Label == algorithm.Label {
			continue
		}
		if metric, _ := lookupMetric(algorithm.Select.By); !metric.NeedsTruth {
			continue
		}
		point, elsewhere := p.spec.algorithms[a], algorithm.Select.On == results.OtherDatasets
		mayJudge := func(d results.Dataset) bool {
			return point.keys.runsOn(d.Label) && (d.Truth != "" || d.Unavailable != "")
		}
		for _, d := range m.Datasets {
			problem := ""
			switch {
			case !point.keys.runsOn(d.Label):
			case !elsewhere && !mayJudge(d):
				problem = d.ID() + ` has none; choose by another metric, or use on = "other-datasets"`
			case elsewhere && !slices.ContainsFunc(m.Datasets, func(other results.Dataset) bool { return other.Original != d.Original && mayJudge(other) }):
				problem = "no dataset but " + d.ID() + " can have one; add one that has"
			}
			if problem != "" {
				return p.spec.source.errorAt(point.at.at("select"), fmt.Errorf("select: %s needs a truth, and %s", algorithm.Select.By, problem))
			}
		}
	}
	return nil
}
