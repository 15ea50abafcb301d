package metrics

import (
	"math"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
	"github.com/commbench/commbench/internal/similarity"
)

var attributeMetrics = []entry{
	{measure: entropy, Metric: Metric{
		Name: "entropy", Title: "Entropy", Better: Lower, Range: unbounded, NeedsAttributes: true,
		Summary: "The entropy in bits of an attribute within a community, weighted by size and averaged over attributes",
	}},
	{measure: purity, Metric: Metric{
		Name: "purity", Title: "Purity", Better: Higher, Range: share, NeedsAttributes: true,
		Summary: "The share of nodes that have their community's commonest value, averaged over attributes",
	}},
	{measure: attributeModularity, offered: similarityIsCheap, Metric: Metric{
		Name: "attribute-modularity", Title: "Attribute modularity", Better: Higher, Range: signedShare, NeedsAttributes: true,
		Citations: []catalog.Citation{similarity.DangViennet},
		Summary:   "The share of all attribute similarity that lies inside communities",
	}},
}

// homogeneity sums entropy and purity over the attributes that have any value.
type homogeneity struct {
	entropy, purity float64
	columns         int
	numeric         bool
}

// entropy is the mean over attributes of Σ_c (n_c/n)·H_c, where H_c is the
// entropy in bits of the attribute's values in community c, and n and n_c count
// the nodes that have a value. A node with several values gives each an equal
// share. A community of one node would score the best value, so a node in no
// community is charged the entropy of the whole graph. Cost: O(values).
func entropy(e *evaluation) float64 {
	e.noteUnassigned("a node in no community has the entropy of the whole graph")
	return e.meanOverColumns(e.measureHomogeneity().entropy)
}

// purity is the mean over attributes of the share of nodes, among those that
// have a value, that have the commonest value of their community. A node in no
// community is a miss. Cost: O(values).
func purity(e *evaluation) float64 {
	e.noteUnassigned("a node in no community counts as impure")
	return e.meanOverColumns(e.measureHomogeneity().purity)
}

func (e *evaluation) meanOverColumns(sum float64) float64 {
	if e.homogeneity.columns == 0 {
		return e.undefined("every attribute value is missing")
	}
	if e.homogeneity.numeric {
		e.addNote("each distinct number of a numeric attribute counts as a category")
	}
	if note := similarity.PresenceNote(e.Graph); note != "" {
		e.addNote(note)
	}
	return sum / float64(e.homogeneity.columns)
}

func (e *evaluation) measureHomogeneity() *homogeneity {
	if e.homogeneity != nil {
		return e.homogeneity
	}
	h, p := &homogeneity{}, e.partition()
	e.homogeneity = h
	for _, a := range e.Graph.Attributes() {
		if e.ctx.Err() != nil {
			break
		}
		counts := histogram{attribute: a, bins: make([]bin, a.NumLevels())}
		var bits float64
		var hits, nodes int
		for _, members := range p.source.Communities() {
			for _, v := range members {
				counts.add(v)
			}
			size, commonest, entropy := counts.summariseAndClear()
			nodes += size
			hits += commonest
			bits += float64(float64(size) * entropy)
		}
		if len(p.unassigned) > 0 {
			for v := range int32(len(p.labels)) {
				counts.add(v)
			}
			all, _, entropy := counts.summariseAndClear()
			bits += float64(float64(all-nodes) * entropy)
			nodes = all
		}
		if nodes == 0 {
			continue
		}
		h.entropy += bits / float64(nodes)
		h.purity += float64(hits) / float64(nodes)
		h.columns++
		h.numeric = h.numeric || a.Type() == graph.Numeric
	}
	return h
}

// histogram counts the values of one attribute in a set of nodes.
type histogram struct {
	attribute *graph.Attribute
	bins      []bin
	used      []int32
	nodes     int // that have a value
}

type bin struct {
	holders int
	share   float64 // each holder adds 1 over its number of values
}

func (h *histogram) add(v int32) {
	codes := h.attribute.Codes(v)
	h.nodes += array.Bit(len(codes) > 0)
	for _, code := range codes {
		b := &h.bins[code]
		if b.holders == 0 {
			h.used = append(h.used, code)
		}
		b.holders++
		b.share += 1 / float64(len(codes))
	}
}

// summariseAndClear describes the nodes that were added, and forgets them.
func (h *histogram) summariseAndClear() (nodes, commonest int, entropy float64) {
	for _, code := range h.used {
		p := h.bins[code].share / float64(h.nodes)
		entropy -= float64(p * math.Log2(p))
		commonest = max(commonest, h.bins[code].holders)
		h.bins[code] = bin{}
	}
	nodes = h.nodes
	h.nodes, h.used = 0, h.used[:0]
	return nodes, commonest, entropy
}

// attributeModularity is Q_attr/Z (Dang and Viennet 2012): the similarity of
// the ordered pairs within communities, i = j included, over that of all pairs.
// The similarity is the automatic one of SAC1. The cost is linear, unless every
// attribute is numeric: it is then quadratic in the distinct rows of values.
func attributeModularity(e *evaluation) float64 {
	e.noteUnassigned(asSingletons)
	total, err := e.similarities().Total(e.ctx)
	if err != nil {
		return math.NaN()
	}
	if total == 0 {
		return e.undefined("no two nodes have any similarity")
	}
	if note := similarity.SignNote(e.Graph, similarity.Auto); note != "" {
		e.addNote(note)
	}
	if len(e.partition().sizes) == 1 {
		return 1
	}
	within, err := e.similarities().Within(e.ctx, e.partition().labels)
	if err != nil {
		return math.NaN()
	}
	return min(within/total, 1)
}

func (e *evaluation) similarities() *similarity.Space {
	if e.space == nil {
		e.space = similarity.New(e.Graph, similarity.Auto)
	}
	return e.space
}

func similarityIsCheap(e *evaluation) bool {
	const mostProfiles = 10_000
	if e.Graph.NumNodes() <= mostProfiles || e.similarities().Factors() {
		return true
	}
	_, distinct := e.similarities().Profiles(e.ctx)
	return len(distinct) <= mostProfiles
}
