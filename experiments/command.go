package experiments

import (
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/graph"
)

// command returns an entry's program with the given parameters, on the dataset of a label.
func (p *Plan) command(keys *algorithmKeys, params map[string]string, label string) (*external.Command, error) {
	return p.commands.Get(external.Entry{Args: keys.Command, Depends: keys.Depends, Partial: keys.Partial}, params, label)
}

// planCommand checks that a cell's program can run on a graph, and notes all that
// identifies it there.
func (p *Plan) planCommand(c, graph int, data *datasets.Dataset) error {
	cell, planned := &p.manifest.Cells[c], &p.cells[c][graph]
	keys, label := p.spec.algorithms[cell.Algorithm].keys, p.manifest.Datasets[cell.Dataset].Label
	hidden := withheld(data, p.spec.datasets[cell.Dataset].recipe.Source)
	shown, err := without(data.Graph, hidden)
	if err != nil {
		return err
	}
	if err := external.CheckGraph(external.Fill(keys.Command, planned.params, label), shown); err != nil {
		return err
	}
	if planned.command, err = p.command(keys, planned.params, label); err != nil {
		return err
	}
	planned.method = digest(planned.command.Identity...) + "\x00" + hidden
	// On a later graph, the number that goes with a seed changes with the repetitions.
	if first := p.numberOf(task{c, graph * cell.RunsPerGraph()}); first > 1 && external.TakesRepetition(keys.Command, planned.params) {
		planned.method += "\x00" + strconv.Itoa(first)
	}
	return nil
}

// numberOf returns the {repetition} of a run. Those with other seeds follow the
// reported ones, since a program may take that number for its seed.
func (p *Plan) numberOf(t task) int {
	if cell := &p.manifest.Cells[t.cell]; p.manifest.Algorithms[cell.Algorithm].Judges != "" {
		return cell.Runs + t.repetition + 1
	}
	return t.repetition + 1
}

// without returns g less the attribute of a name.
func without(g *graph.Graph, name string) (*graph.Graph, error) {
	return g.WithAttributes(slices.DeleteFunc(slices.Clone(g.Attributes()), func(a *graph.Attribute) bool { return a.Name() == name })...)
}

// withheld returns the attribute in use that external programs do not get: the
// truth, unless the spec itself lists it in use. Only a built-in dataset uses
// its truth unasked.
func withheld(data *datasets.Dataset, source datasets.Source) string {
	inUse := slices.ContainsFunc(data.Graph.Attributes(), func(a *graph.Attribute) bool { return a.Name() == data.TruthName })
	if data.Truth == nil || !inUse || slices.ContainsFunc(source.Use, func(name string) bool { return strings.EqualFold(name, data.TruthName) }) {
		return ""
	}
	return data.TruthName
}
