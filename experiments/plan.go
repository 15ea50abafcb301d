package experiments

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/truth"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

const (
	// keptSize bounds the nodes and edges that stay loaded from planning to
	// running. Beyond it, and the first dataset, data is loaded again in its turn.
	keptSize = 2_000_000
	// drawnNodes and drawnEdges bound a network figure.
	drawnNodes, drawnEdges = 2_000, 30_000
)

// Plan is a spec whose data has been loaded and checked against what its
// algorithms need. It is not safe for concurrent use.
type Plan struct {
	// ReuseBuilds accepts the runs that other builds stored in a results folder,
	// unless the algorithm was corrected since. A score from before a correction
	// of its metric is computed again.
	ReuseBuilds bool

	spec     *Spec
	manifest results.Manifest
	cells    [][]plannedCell // for each of the manifest's, by graph
	commands external.Commands
	loader   job.Loader
	kept     map[graphID]*datasets.Dataset
}

// plannedCell is how to run a cell on one graph.
type plannedCell struct {
	keyParts
	command *external.Command // nil unless the algorithm is an external program
}

// Plan loads each dataset in turn, and refuses the spec if any algorithm cannot
// run on it. A built-in dataset that is not downloaded is no error: its runs
// are unavailable.
func (s *Spec) Plan(ctx context.Context) (*Plan, error) {
	s = new(*s) // The plan adds to the recipes how their files were read.
	s.datasets = slices.Clone(s.datasets)
	p := &Plan{
		spec: s, manifest: s.outline, cells: make([][]plannedCell, len(s.outline.Cells)),
		kept:     map[graphID]*datasets.Dataset{},
		commands: external.Commands{Dir: s.files.dir, Moved: s.files.moved, Locate: s.files.locate, Open: s.files.open},
	}
	m := &p.manifest
	m.Datasets, m.Cells, m.Machine = slices.Clone(m.Datasets), slices.Clone(m.Cells), buildinfo.Machine()
	for c := range m.Cells {
		m.Cells[c].Later = slices.Clone(m.Cells[c].Later)
		p.cells[c] = make([]plannedCell, m.Cells[c].Graphs())
	}
	var err error
	if m.Program, err = buildinfo.Program(); err != nil {
		return nil, err
	}
	// A command's files are checked and copied even if all its datasets are unavailable.
	for _, cell := range m.Cells {
		if a := s.algorithms[cell.Algorithm]; a.keys.Command != nil {
			if _, err := p.command(a.keys, m.ParamsOf(cell), m.Datasets[cell.Dataset].Label); err != nil {
				return nil, s.source.errorAt(a.at.at("command"), err)
			}
		}
	}
	size := 0
	for d := range m.Datasets {
		for g := range s.datasets[d].graphs {
			id := graphID{d, g}
			data, err := p.planGraph(ctx, id)
			if err != nil {
				return nil, err
			}
			size += m.Datasets[d].Nodes + m.Datasets[d].Edges
			if data != nil && (id == graphID{} || size <= keptSize) {
				p.kept[id] = data
			}
		}
	}
	p.loader = job.Loader{}
	if err := p.checkJudges(); err != nil {
		return nil, err
	}
	m.Spec.Inputs, err = s.files.inputs(s.file.CopyInputs)
	return p, err
}

// Manifest describes the plan. It must not be changed.
func (p *Plan) Manifest() *results.Manifest { return &p.manifest }

func (p *Plan) load(ctx context.Context, id graphID) (*datasets.Dataset, error) {
	data, err := p.loader.Load(ctx, p.spec.recipeOf(id, p.spec.Threads))
	if err != nil && id.graph > 0 {
		err = fmt.Errorf("graph %d: %w", id.graph+1, err)
	}
	if err != nil && !errors.Is(err, datasets.ErrUnavailable) {
		err = p.spec.source.errorAt(p.spec.datasets[id.dataset].at, err)
	}
	return data, err
}

// planGraph describes a graph and keys the runs on it. It returns nil for one
// that is unavailable.
func (p *Plan) planGraph(ctx context.Context, id graphID) (*datasets.Dataset, error) {
	m, d := &p.manifest, id.dataset
	described := &m.Datasets[d]
	if p.spec.datasets[d].graphs > 1 {
		described.Graphs = append(described.Graphs, results.DrawnGraph{Seed: p.spec.recipeOf(id, 0).Source.Seed})
	}
	data, err := p.loadAsStored(ctx, id)
	if errors.Is(err, datasets.ErrUnavailable) {
		described.Unavailable = err.Error()
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if id.graph == 0 {
		if err := p.describeDataset(ctx, d, data); err != nil {
			return nil, err
		}
	}
	if id.graph > 0 {
		described.Graphs[0].Checksum, described.Graphs[id.graph].Checksum = described.Checksum, job.Checksum(data)
	}
	for a, algorithm := range p.spec.algorithms {
		c, planned := m.CellOf(d, a)
		if !planned {
			continue
		}
		if err := p.planCell(c, id, data); err != nil {
			return nil, p.spec.source.errorAt(algorithm.at, fmt.Errorf("on dataset %s, %w", p.nameOf(id), err))
		}
		hidden := withheld(data, p.spec.datasets[d].recipe.Source)
		if p.cells[c][id.graph].command != nil && m.Algorithms[a].UsesAttributes && hidden != "" && !described.TruthWithheld {
			described.TruthWithheld = true
			note := fmt.Sprintf("external programs do not get the attribute %q, which is the truth; list it in use to pass it to them", hidden)
			described.Notes = append(slices.Clip(described.Notes), note)
		}
	}
	return data, nil
}

// describeDataset fills in what the manifest says of a dataset, from its first graph.
func (p *Plan) describeDataset(ctx context.Context, d int, data *datasets.Dataset) (err error) {
	described := &p.manifest.Datasets[d]
	describe(described, data)
	for i, figure := range p.manifest.Figures {
		if figure.Kind == results.NetworkDrawing && (len(figure.Datasets) == 0 || slices.Contains(figure.Datasets, described.Label)) {
			if described.Network, err = networkOf(data.Graph); err != nil {
				return p.spec.source.errorAt(place{section: "figure", index: i}, fmt.Errorf("%s: %w", described.ID(), err))
			}
		}
	}
	measuresNMI := slices.ContainsFunc(p.manifest.Metrics, func(m results.Metric) bool { return m.Name == "nmi" })
	if measuresNMI && data.Truth != nil && !p.spec.reloadsRelease1() {
		described.SingleNodesNMI, err = singleNodesNMI(ctx, data)
	}
	return err
}

// singleNodesNMI scores the result that has each node in a community of its own.
// It keeps six digits, which no processor's rounding changes.
func singleNodesNMI(ctx context.Context, data *datasets.Dataset) (float64, error) {
	labels := make([]int32, data.Graph.NumNodes())
	for v := range labels {
		labels[v] = int32(v)
	}
	scores, err := metrics.Evaluate(ctx, metrics.Input{Graph: data.Graph, Result: graph.NewPartition(labels), Truth: data.Truth}, "nmi")
	if err != nil || math.IsNaN(scores[0].Value) {
		return 0, err
	}
	return results.Round.Apply(scores[0].Value, 6), nil
}

func describe(d *results.Dataset, data *datasets.Dataset) {
	g := data.Graph
	d.Checksum, d.Nodes, d.Edges, d.Weighted = job.Checksum(data), g.NumNodes(), g.NumEdges(), g.Weighted()
	d.Components = g.Components().NumCommunities()
	d.Credit, d.Citations, d.Notes = data.Credit, data.Citations, data.Notes
	for _, a := range g.Attributes() {
		d.Attributes = append(d.Attributes, a.Name())
	}
	d.Profile = new(results.Profile)
	d.Profile.Features, _ = features.Size(g)
	if data.Truth != nil {
		d.Profile.LabelledEdges, d.Profile.EdgesWithin = truth.CountEdges(g, data.Truth)
		d.Truth, d.TruthCommunities, d.TruthIsInput = data.TruthName, data.Truth.NumCommunities(), data.TruthIsInput
		d.Labelled = len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(data.Truth.Communities()...)))))
	}
}

func networkOf(g *graph.Graph) (*results.Network, error) {
	if g.NumNodes() > drawnNodes || g.NumEdges() > drawnEdges {
		return nil, fmt.Errorf("a network figure draws at most %d nodes and %d edges; list smaller datasets in its datasets key", drawnNodes, drawnEdges)
	}
	network := new(results.Network)
	for v := range int32(g.NumNodes()) {
		network.IDs = append(network.IDs, g.ID(v))
		nodes, _ := g.Neighbours(v)
		for _, u := range nodes {
			if v < u {
				network.Edges = append(network.Edges, [2]int32{v, u})
			}
		}
	}
	return network, nil
}

// planCell checks that the algorithm can run on a graph, and gives the cell its
// key there and its bounds.
func (p *Plan) planCell(c int, id graphID, data *datasets.Dataset) error {
	m := &p.manifest
	cell := &m.Cells[c]
	algorithm, g := p.spec.algorithms[cell.Algorithm], job.GraphFor(data, m.Algorithms[cell.Algorithm].Weighted)
	params, err := truth.Resolve(m.ParamsOf(*cell), data.Truth)
	if err != nil {
		return fmt.Errorf("%s has %w: give the dataset one, or list the others in the algorithm's datasets key", algorithm.keys.Name, err)
	}
	planned := &p.cells[c][id.graph]
	planned.keyParts = keyParts{data: p.checksumOf(id), weighted: g.Weighted(), method: algorithm.keys.Name, params: params}
	if algorithm.keys.Command != nil {
		if err := p.planCommand(c, id.graph, data); err != nil {
			return err
		}
	} else if planned.params, err = algorithm.method.Validate(g, params); err != nil {
		return err
	}
	if algorithm.method.Bounds != nil && cell.Graphs() == 1 {
		for _, b := range algorithm.method.Bounds(g, planned.params) {
			cell.Bounds = append(cell.Bounds, results.Bound{Metric: b.Metric, Min: job.Finite(b.Min), Max: job.Finite(b.Max), Reason: b.Reason})
		}
	}
	if key := planned.key(m.Program.Build); id.graph == 0 {
		cell.Key = key
	} else {
		cell.Later[id.graph-1].Key = key
	}
	return nil
}
