package figure

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
	"github.com/commbench/commbench/results"
)

var awkward = []string{`a_b & 50% #1 {x} \input{y} | <b>`, "Müller", "α", "北京", "=1+1 {nb}\x00\n(",
	"a very long name that somebody gave to an entry of the spec, and that goes on well beyond anything that fits beside an axis",
	"Averylongnamewithoutanyplacetobreakitatall"}

func named(names ...string) []results.Entry {
	return each(names, func(name string) results.Entry { return results.Entry{Name: name, Label: name} })
}

func numbered(prefix string, n int) []results.Entry {
	var entries []results.Entry
	for i := range n {
		entries = append(entries, named(fmt.Sprint(prefix, i+1))...)
	}
	return entries
}

func swept(label, parameter string, values ...string) []results.Entry {
	return each(values, func(v string) results.Entry {
		return results.Entry{Name: label, Label: label, Swept: catalog.Values{parameter: v}}
	})
}

// crossed sweeps the parameters x and y, of which y varies faster.
func crossed(label string, xs, ys []string) (entries []results.Entry) {
	for _, x := range xs {
		for _, y := range ys {
			entries = append(entries, results.Entry{Name: label, Label: label, Swept: catalog.Values{"x": x, "y": y}})
		}
	}
	return entries
}

// folder makes an experiment whose cells have the given scores of the metric q.
func folder(datasets, algorithms []results.Entry, scores func(d, a int) []float64) *results.Folder {
	m := &results.Manifest{Metrics: []results.Metric{{Name: "q", Title: "Modularity", Better: "higher"}}}
	m.Datasets = each(datasets, func(e results.Entry) results.Dataset { return results.Dataset{Entry: e} })
	m.Algorithms = each(algorithms, func(e results.Entry) results.Algorithm { return results.Algorithm{Entry: e} })
	f := &results.Folder{Manifest: m}
	for d := range datasets {
		for a := range algorithms {
			runs := each(scores(d, a), func(x float64) results.Run { return results.Run{Status: results.OK, Scores: []float64{x}} })
			if len(runs) == 0 {
				runs = []results.Run{{Status: results.Failed}}
			}
			m.Cells, f.Runs = append(m.Cells, results.Cell{Dataset: d, Algorithm: a, Runs: len(runs)}), append(f.Runs, runs)
		}
	}
	return f
}

// noisy gives the first algorithm one run and the others twenty, but for one cell that fails.
func noisy(d, a int) []float64 {
	if d == 1 && a == 2 {
		return nil
	}
	random := rand.New(rand.NewPCG(uint64(d), uint64(a)))
	centre := 0.55 - 0.04*float64(d%9) - 0.02*float64(a%13) + 0.08*random.Float64()
	scores := make([]float64, 1+19*min(a, 1))
	for i := range scores {
		scores[i] = centre + 0.02*random.NormFloat64()
	}
	return scores
}

func withPublished(f *results.Folder) *results.Folder {
	f.Manifest.Published = &results.Published{Source: "the paper"}
	for cell := 0; cell < len(f.Runs); cell += 2 {
		f.Manifest.Published.Values = append(f.Manifest.Published.Values, results.PublishedValue{Cell: cell, Metric: "q", Value: "0.45"})
	}
	return f
}

// networkFolder has a planted graph and several results: the truth, the truth
// with overlaps and an outlier, and then ever more communities.
func networkFolder(nodes, panels int, prefix string) (*results.Folder, resultReader) {
	g, truth := testgraph.PlantedWithTruth(1, nodes, 6, 0)
	network := &results.Network{}
	for v := range nodes {
		network.IDs = append(network.IDs, prefix+strconv.Itoa(v+1))
	}
	testgraph.EachEdge(g, func(u, v int32, _ float64) { network.Edges = append(network.Edges, [2]int32{u, v}) })
	f := folder(named("planted"), numbered("method ", panels), func(_, _ int) []float64 { return []float64{0} })
	f.Manifest.Datasets[0].Network = network
	return f, func(cell, _ int) (*graph.Result, error) {
		if cell == 0 {
			return graph.NewPartition(truth), nil
		}
		communities := make([][]int32, nodes*cell*cell)
		for v := 1; v < nodes; v++ {
			c := int(truth[v])*cell*cell + v%(cell*cell)
			communities[c] = append(communities[c], int32(v))
		}
		return graph.NewCover(nodes, append(communities, []int32{2, 3, 5}))
	}
}
