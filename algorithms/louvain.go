package algorithms

import (
	"context"

	"github.com/commbench/commbench/algorithms/internal/localmove"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
)

var louvainPaper = catalog.Citation{
	Key:     "blondel2008",
	Authors: []string{"Blondel, Vincent D.", "Guillaume, Jean-Loup", "Lambiotte, Renaud", "Lefebvre, Etienne"},
	Title:   "Fast unfolding of communities in large networks",
	Journal: "Journal of Statistical Mechanics: Theory and Experiment",
	Volume:  "2008", Number: "10", Pages: "P10008", Year: 2008,
	DOI: "10.1088/1742-5468/2008/10/P10008",
}

var resolutionParam = catalog.Param{
	Name: "resolution", Type: catalog.Float, Default: "1", Min: 0, Max: 1e9,
	Summary: "weight of the null model; a higher value gives smaller communities",
}

// fullerSearch is the correction of every method that ran on the local-move engine in release 1.0.0.
var fullerSearch = catalog.Correction{
	OldRelease: "1.0.0",
	Change:     "where it moves the nodes of a graph of 32,768 edges or more, it goes on for as long as that pays",
}

func init() {
	builtIn(Algorithm{
		Name:    "louvain",
		Summary: "Louvain: moves nodes while modularity rises, merges the communities, and repeats",
		Params: []catalog.Param{resolutionParam, {
			Name: "order", Type: catalog.Choice, Default: "random", Choices: []string{"random", "id"},
			Summary: "in which nodes are visited; id also gives ties to the lowest community, so that the seed has no effect",
		}},
		Random:      true,
		Citations:   []catalog.Citation{louvainPaper},
		Corrections: catalog.Corrections{fullerSearch},
		Run:         runLouvain,
	})
}

// runLouvain maximises the modularity of Blondel et al., with resolution γ:
//
//		Q = (1/2m) Σ_C Σ_{i,j∈C} (A_ij − γ·k_i·k_j/2m).
//
//	 1. Each node starts in a community of its own.
//	 2. In a seeded order or that of the ids, each node joins the neighbouring community
//	    that raises Q most, if any does. This repeats until no node moves.
//	 3. If Q rose, each community becomes one node, and step 1 follows.
//
// internal/plain/louvain.go defines the method. From 32,768 edges, step 2 revisits
// fewer nodes and ends once it gains little for its work: see internal/localmove/sweep.go.
func runLouvain(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
	louvain := localmove.Louvain
	if o.Params["order"] == "id" {
		louvain = localmove.LouvainInOrder
	}
	return partitionOf(louvain(ctx, localmove.View(g), engineOptions(o, o.Params.Float("resolution"))))
}

func engineOptions(o Options, resolution float64) localmove.Options {
	return localmove.Options{Resolution: resolution, Seed: o.Seed, Threads: o.Threads}
}

// partitionOf wraps what the local-move engine returns.
func partitionOf(labels []int32, err error) (*graph.Result, error) {
	if err != nil {
		return nil, err
	}
	return graph.NewPartition(labels), nil
}
