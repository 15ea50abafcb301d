package metrics

import (
	"math"
	"slices"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/modularity"
)

var structureMetrics = []entry{
	{measure: partitionModularity, Metric: Metric{
		Name: "modularity", Title: "Modularity", Better: Higher, Range: signedShare, Citations: []catalog.Citation{newman2004},
		Summary: "Newman's Q: the share of edge weight inside communities, less its expected value",
	}},
	{measure: communities, Metric: Metric{
		Name: "communities", Title: "Communities", Count: true, Overlap: Native,
		Summary: "The number of communities",
	}},
	{measure: density, Metric: Metric{
		Name: "density", Title: "Density", Better: Higher, Range: share,
		Summary: "The share of edges that lie inside communities",
	}},
	{measure: internalDensity, Metric: Metric{
		Name: "internal-density", Title: "Internal density", Better: Higher, Range: share,
		Summary: "The mean share of a community's pairs of nodes that are linked",
	}},
	{measure: externalDensity, Metric: Metric{
		Name: "external-density", Title: "External density", Better: Lower, Range: share,
		Summary: "The mean share of pairs of a member and an outsider that are linked",
	}},
	{measure: externalPerInternalPair, Metric: Metric{
		Name: "external-per-internal-pair", Title: "External edges per internal pair", Better: Lower, Range: unbounded,
		Summary: "The mean of a community's outgoing edges over its ordered pairs of members",
	}},
	{measure: conductance, Metric: Metric{
		Name: "conductance", Title: "Conductance", Better: Lower, Range: share,
		Summary: "The mean of a community's outgoing weight over the smaller of the volumes on either side",
	}},
	{measure: disconnected, Metric: Metric{
		Name: "disconnected", Title: "Disconnected", Better: Lower, Count: true,
		Summary: "The number of communities that are not connected",
	}},
	{measure: overlappingModularity, Metric: Metric{
		Name: "overlapping-modularity", Title: "Overlapping modularity", Better: Higher, Range: signedShare, Overlap: Native,
		Citations: []catalog.Citation{shen2009},
		Summary:   "Shen's EQ: modularity with each node shared equally between its communities",
	}},
	{
		measure: func(e *evaluation) float64 { return float64(len(e.Result.Imprecise())) },
		offered: func(e *evaluation) bool { return e.Result.Kind() != graph.Partition },
		Metric: Metric{
			Name: "imprecise", Title: "Imprecise nodes", Count: true, Overlap: Native,
			Summary: "The number of nodes that are in more than one community",
		},
	},
	{
		measure: outliers,
		offered: func(e *evaluation) bool { return e.Result.Kind() != graph.Partition || outliers(e) > 0 },
		Metric: Metric{
			Name: "outliers", Title: "Outliers", Count: true, Overlap: Native,
			Summary: "The number of nodes that are in no community",
		},
	},
}

const noEdges = "the graph has no edges"

// edgeCounts makes the one pass over the edges that the metrics share.
func (e *evaluation) edgeCounts() []modularity.Edges {
	if e.edges == nil {
		p := e.partition()
		e.edges = modularity.CountEdges(e.ctx, e.Graph, p.labels, len(p.sizes))
	}
	return e.edges
}

// communities counts those that have a node. For a credal result they are
// those of its pignistic partition: by largest mass, a result in which every
// node is an outlier would have none, beside a modularity that says otherwise.
func communities(e *evaluation) float64 {
	count := e.Result.NumCommunities()
	if e.Result.Kind() == graph.Credal && e.partition().found != count {
		e.noteHardening()
		return float64(e.partition().found)
	}
	if e.Result.Kind() != graph.Credal && outliers(e) > 0 {
		e.addNote("nodes in no community are not counted")
	}
	return float64(count)
}

func outliers(e *evaluation) float64 {
	if e.Result.Kind() != graph.Partition {
		return float64(len(e.Result.Outliers()))
	}
	return float64(len(e.partition().unassigned))
}

// density is the share of edges inside communities. A loop is such an edge.
func density(e *evaluation) float64 {
	if e.Graph.NumEdges() == 0 {
		return e.undefined(noEdges)
	}
	e.noteUnassigned(asSingletons)
	inside := 0
	for _, t := range e.edgeCounts() {
		inside += t.Inner/2 + t.Loops
	}
	return float64(inside) / float64(e.Graph.NumEdges())
}

// meanRatio averages edges/pairs over the communities. One without pairs counts as 0.
func (e *evaluation) meanRatio(counts []modularity.Edges, ratio func(c modularity.Edges, size float64) (edges int, pairs float64)) float64 {
	if len(counts) == 0 {
		return e.undefined("there are no communities")
	}
	var sum float64
	for c, count := range counts {
		if edges, pairs := ratio(count, float64(e.hard.sizes[c])); pairs > 0 {
			sum += float64(edges) / pairs
		}
	}
	return sum / float64(len(counts))
}

// internalDensity is the mean of 2·inner / (n_c(n_c−1)). A loop joins no pair
// of nodes and is left out, so the value is at most 1.
func internalDensity(e *evaluation) float64 {
	e.noteUnassigned(asSingletons)
	return e.meanRatio(e.edgeCounts(), func(c modularity.Edges, size float64) (int, float64) {
		return c.Inner, size * (size - 1)
	})
}

// externalDensity is the mean of cut / (n_c(n−n_c)), as Asim et al. (2017) define it.
func externalDensity(e *evaluation) float64 {
	e.noteUnassigned(asSingletons)
	return e.meanRatio(e.edgeCounts(), func(c modularity.Edges, size float64) (int, float64) {
		return c.Cut, size * (float64(e.Graph.NumNodes()) - size)
	})
}

// externalPerInternalPair is the mean of cut / (n_c(n_c−1)), which Table IV of
// Asim et al. (2017) prints as external density. A single node scores 0, the
// best value, so unassigned nodes stay out of the mean.
func externalPerInternalPair(e *evaluation) float64 {
	e.noteUnassigned("nodes in no community are left out of the mean, but edges to them count")
	return e.meanRatio(e.edgeCounts()[:e.partition().found], func(c modularity.Edges, size float64) (int, float64) {
		return c.Cut, size * (size - 1)
	})
}

// conductance is the mean of cut_c / min(vol_c, 2m − vol_c), with weights. A
// community that has no edge, or every edge, has none and stays out of the mean.
func conductance(e *evaluation) float64 {
	if e.Graph.NumEdges() == 0 {
		return e.undefined(noEdges)
	}
	e.noteUnassigned(asSingletons)
	// Only the heaviest community can outweigh the rest. Adding the rest up,
	// and not subtracting from 2m, keeps a light remainder exact.
	counts, heaviest := e.edgeCounts(), 0
	for c, t := range counts {
		if t.Volume > counts[heaviest].Volume {
			heaviest = c
		}
	}
	var rest, sum, count float64
	for c, t := range counts {
		if c != heaviest && t.Volume > 0 {
			rest += t.Volume
			sum += t.CutWeight / t.Volume
			count++
		}
	}
	if count == 0 {
		return e.undefined("one community holds every edge")
	}
	sum += counts[heaviest].CutWeight / min(counts[heaviest].Volume, rest)
	return min(sum/(count+1), 1)
}

// disconnected counts the communities whose own edges leave them in pieces.
func disconnected(e *evaluation) float64 {
	p := e.partition()
	e.noteUnassigned(asSingletons)
	const visited = -1
	labels := slices.Clone(p.labels)
	pieces := make([]int32, len(p.sizes))
	var queue []int32
	count, steps := 0, 0
	for root, c := range labels {
		if c == visited {
			continue
		}
		pieces[c]++
		count += array.Bit(pieces[c] == 2)
		labels[root] = visited
		// A piece that has the whole community needs no further search.
		queue = append(queue[:0], int32(root))
		for next := 0; next < len(queue) && len(queue) < int(p.sizes[c]); next++ {
			steps++
			if e.stopped(steps) {
				return math.NaN()
			}
			nodes, _ := e.Graph.Neighbours(queue[next])
			for _, u := range nodes {
				if labels[u] == c {
					labels[u] = visited
					queue = append(queue, u)
				}
			}
		}
	}
	return float64(count)
}
