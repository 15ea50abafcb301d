package datasets

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"strconv"

	"github.com/commbench/commbench/catalog"
	random "github.com/commbench/commbench/datasets/internal/generate"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
)

// Generator describes a model of random graphs with attributes and a known
// truth, which is in the column "community". [Source.Generator] names one.
type Generator struct {
	Name      string
	Summary   string
	Params    []catalog.Param
	Citations []catalog.Citation
}

type model struct {
	Generator
	credit string
	draw   func(ctx context.Context, params catalog.Values, seed uint64) (*random.Network, error)
}

var models = []model{
	{
		Generator: Generator{
			Name:    "coauthor",
			Summary: "Research groups that write papers; each paper is a clique, and authors have topics",
			Params:  random.CoauthorParams,
		},
		credit: "Synthetic; drawn by commbench's co-author model",
		draw:   random.Coauthor,
	},
	{
		Generator: Generator{
			Name:    "lfr",
			Summary: "The LFR benchmark, with power-law degrees and community sizes, and categorical attributes",
			Params:  random.LFRParams,
			Citations: []catalog.Citation{{
				Key: "lancichinetti2008", Authors: []string{"Lancichinetti, Andrea", "Fortunato, Santo", "Radicchi, Filippo"},
				Title:   "Benchmark graphs for testing community detection algorithms",
				Journal: "Physical Review E", Volume: "78", Number: "4", Pages: "046110", Year: 2008,
				DOI: "10.1103/PhysRevE.78.046110",
			}},
		},
		credit: "Synthetic; the model of Lancichinetti, Fortunato and Radicchi 2008, with attributes added",
		draw:   random.LFR,
	},
}

// Generators returns the generators, sorted by name.
func Generators() []Generator {
	all := make([]Generator, len(models))
	for i, m := range models {
		all[i] = m.Generator
	}
	return all
}

// LookupGenerator returns the generator of the given name, or an error with the nearest name.
func LookupGenerator(name string) (Generator, error) {
	m, err := findModel(name)
	return m.Generator, err
}

func findModel(name string) (model, error) {
	var names []string
	for _, m := range models {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return model{}, suggest.Unknown("generator", name, names)
}

// generate draws a dataset. Its nodes are numbered from 1, and so are its communities.
func generate(ctx context.Context, name string, params catalog.Values, seed uint64, threads int) (*Dataset, error) {
	m, err := findModel(name)
	if err != nil {
		return nil, err
	}
	if params, err = catalog.Resolve(m.Params, params); err != nil {
		return nil, fmt.Errorf("generator %s: %w", name, err)
	}
	network, err := m.draw(ctx, params, seed)
	if err != nil {
		return nil, fmt.Errorf("generator %s: %w", name, err)
	}
	d := &Dataset{Name: name, TruthName: "community", Credit: m.credit, Citations: m.Citations}
	d.Notes = []string{fmt.Sprintf("generated %d communities, with a mixing of %.3f and a mean degree of %.2f",
		len(network.Communities), network.Mixing, network.MeanDegree())}
	b := graph.Builder{Threads: threads}
	if err := cmp.Or(b.AddIndexed(tabular.Numbered("", network.Nodes), generatedEdges(ctx, network), false), ctx.Err()); err != nil {
		return nil, err
	}
	if d.Graph, err = b.Build(); err != nil {
		return nil, err
	}
	truth := random.Column{Name: d.TruthName}
	if d.Truth, truth.Type, truth.Values, err = generatedTruth(network); err != nil {
		return nil, err
	}
	for _, c := range append(network.Attributes, truth) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a, err := graph.NewAttribute(c.Name, c.Type, c.Values)
		if err != nil {
			return nil, err
		}
		d.Columns = append(d.Columns, a)
	}
	if d.Graph, err = d.Graph.WithAttributes(d.Columns[:len(network.Attributes)]...); err != nil {
		return nil, err
	}
	return d, nil
}

// generatedEdges yields the edges, until ctx is done.
func generatedEdges(ctx context.Context, network *random.Network) iter.Seq[graph.Edge] {
	return func(yield func(graph.Edge) bool) {
		for i, e := range network.Edges {
			if i%(1<<16) == 0 && ctx.Err() != nil || !yield(graph.Edge{From: e[0], To: e[1]}) {
				return
			}
		}
	}
}

// generatedTruth returns the communities, as a partition unless they overlap,
// and the type and values of their column.
func generatedTruth(network *random.Network) (*graph.Result, graph.AttributeType, []string, error) {
	labels, values, overlap := make([]int32, network.Nodes), make([]string, network.Nodes), false
	for c, members := range network.Communities {
		name := strconv.Itoa(c + 1)
		for _, v := range members {
			if values[v] == "" {
				labels[v], values[v] = int32(c), name
			} else {
				values[v], overlap = values[v]+"|"+name, true
			}
		}
	}
	if !overlap {
		return graph.NewPartition(labels), graph.Categorical, values, nil
	}
	cover, err := graph.NewCover(network.Nodes, network.Communities)
	return cover, graph.MultiValued, values, err
}
