package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/experiments/internal/perturb"
	"github.com/commbench/commbench/results"
)

// mostGraphs bounds the graphs of one dataset.
const mostGraphs = 10_000

// graphID names one graph of a dataset. Both count from 0.
type graphID struct{ dataset, graph int }

func compareGraphs(a, b graphID) int {
	return cmp.Or(cmp.Compare(a.dataset, b.dataset), cmp.Compare(a.graph, b.graph))
}

// isRandom reports whether a seed decides the graph, so that there can be several.
func (keys *datasetKeys) isRandom() bool { return keys.Generator != "" || len(keys.Perturb) > 0 }

// checkPerturb returns the parameters for the kinds of damage that a dataset names.
func (s *Spec) checkPerturb(at place, keys *datasetKeys) (declared []catalog.Param, err error) {
	for _, name := range sortedKeys(keys.Perturb) {
		if _, err := canonical(perturb.Params, name, keys.Perturb[name]); err != nil {
			return nil, s.source.errorAt(at.at("perturb").word(name), fmt.Errorf("perturb: %w", err))
		}
		if keys.Params[name] != nil {
			return nil, s.source.errorAt(at.at("params").word(name), fmt.Errorf("%s belongs in perturb alone", name))
		}
		param, _ := catalog.Find(perturb.Params, name)
		declared = append(declared, param)
	}
	return declared, nil
}

// recipeOf says how to make a graph, with at most so many threads.
func (s *Spec) recipeOf(id graphID, threads int) job.Recipe {
	recipe := s.datasets[id.dataset].recipe
	recipe.Source.Seed, recipe.Source.Threads = seedOnGraph(recipe.Source.Seed, id.graph), threads
	recipe.Source.Open = s.files.open
	return recipe
}

// checkGraphs reads how many graphs each dataset has, and how many seeds are
// run on each.
func (s *Spec) checkGraphs() error {
	for d := range s.datasets {
		point := &s.datasets[d]
		keys := &s.file.Datasets[point.at.index]
		point.graphs = *cmp.Or(keys.Graphs, new(1))
		point.repetitions = *cmp.Or(keys.Repetitions, &s.file.Repetitions)
		switch {
		case keys.Graphs != nil && !keys.isRandom():
			return s.source.errorAt(point.at.at("graphs"), errors.New("graphs is for a dataset with a generator or perturb"))
		case point.graphs < 1 || point.graphs > mostGraphs:
			return s.source.errorAt(point.at.at("graphs"), fmt.Errorf("graphs must be from 1 to %d", mostGraphs))
		case point.repetitions < 1 || point.repetitions > results.MaxRuns:
			return s.source.errorAt(point.at.at("repetitions"), fmt.Errorf("repetitions must be from 1 to %d", results.MaxRuns))
		}
	}
	return nil
}

// seedOnGraph derives, from a seed for the first graph of a dataset, the seed
// for any of its graphs. It serves the generator, the perturbation and the runs
// alike. It does not depend on the number of graphs, so raising that number keeps
// the stored runs.
//
// Stored results depend on this function: it may not change.
func seedOnGraph(first uint64, graph int) uint64 {
	if graph == 0 {
		return first
	}
	return firstSeed(first, "graph", strconv.Itoa(graph))
}

// nameOf names a graph in a message.
func (p *Plan) nameOf(id graphID) string {
	name := p.manifest.Datasets[id.dataset].ID()
	if p.spec.datasets[id.dataset].graphs > 1 {
		name += fmt.Sprintf(", graph %d", id.graph+1)
	}
	return name
}

// checksumOf returns the checksum that a graph had when it was planned.
func (p *Plan) checksumOf(id graphID) string {
	described := &p.manifest.Datasets[id.dataset]
	if id.graph == 0 {
		return described.Checksum
	}
	return described.Graphs[id.graph].Checksum
}

// graphOf returns the graph that a run is on.
func (p *Plan) graphOf(t task) graphID {
	cell := &p.manifest.Cells[t.cell]
	return graphID{cell.Dataset, cell.GraphOf(t.repetition)}
}
