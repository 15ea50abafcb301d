package metrics

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/array"
)

var truthMetrics = []entry{
	{measure: against(nmi, Hardens, asSingletons), Metric: Metric{
		Name: "nmi", Title: "NMI", Better: Higher, Range: share, NeedsTruth: true, Citations: []catalog.Citation{danon2005},
		Summary: "Mutual information with the truth, over the arithmetic mean of the two entropies",
	}},
	{measure: against(ami, Hardens, asSingletons), Metric: Metric{
		Name: "ami", Title: "AMI", Better: Higher, Range: signedShare, NeedsTruth: true, Citations: []catalog.Citation{vinh2010},
		Summary: "NMI adjusted for chance, so that a random partition scores about 0",
	}},
	{measure: against(ari, Hardens, asSingletons), Metric: Metric{
		Name: "ari", Title: "ARI", Better: Higher, Range: signedShare, NeedsTruth: true, Citations: []catalog.Citation{hubert1985},
		Summary: "The adjusted Rand index: agreement with the truth on pairs of nodes, adjusted for chance",
	}},
	{measure: against(accuracy, Hardens, asSingletons), offered: matchingIsCheap, Metric: Metric{
		Name: "accuracy", Title: "Accuracy", Better: Higher, Range: share, NeedsTruth: true,
		Summary: "The share of nodes that are right under the best one-to-one matching of communities to true classes",
	}},
	{measure: against(macroF1, Hardens, asSingletons), offered: matchingIsCheap, Metric: Metric{
		Name: "macro-f1", Title: "Macro-F1", Better: Higher, Range: share, NeedsTruth: true,
		Summary: "The mean over the true classes of the F1 with the community that accuracy matches to each",
	}},
	{measure: against(f1, Native, staysUncovered), Metric: Metric{
		Name: "f1", Title: "F1", Better: Higher, Range: share, NeedsTruth: true, Overlap: Native, Citations: []catalog.Citation{yang2013},
		Summary:     "The mean F1 of each community with its best match, from result to truth and back",
		Corrections: catalog.Corrections{uncoveredNodes},
	}},
	{measure: against(onmi, Native, staysUncovered), Metric: Metric{
		Name: "onmi", Title: "Overlapping NMI", Better: Higher, Range: share, NeedsTruth: true, Overlap: Native, Citations: []catalog.Citation{mcdaid2011},
		Summary:     "McDaid's NMI for covers, normalised by the larger entropy",
		Corrections: catalog.Corrections{uncoveredNodes},
	}},
	{measure: against(omega, Native, asSingletons), offered: omegaIsCheap, Metric: Metric{
		Name: "omega", Title: "Omega", Better: Higher, Range: signedShare, NeedsTruth: true, Overlap: Native, Citations: []catalog.Citation{collins1988},
		Summary: "Agreement on how many communities each pair of nodes shares, adjusted for chance",
	}},
}

var uncoveredNodes = catalog.Correction{
	OldRelease: "1.0.0",
	Change:     "a node in no community stays uncovered, also where no communities overlap",
}

const staysUncovered = "each node in no community stays uncovered"

// against makes a measure from a function of the contingency table, and notes
// which nodes the table holds. unassigned is the note for a partition that
// leaves nodes out.
func against(compare func(e *evaluation, t *table) float64, overlap Overlap, unassigned string) func(e *evaluation) float64 {
	return func(e *evaluation) float64 {
		t := e.table(overlap)
		if overlap == Hardens || e.Result.Kind() == graph.Partition {
			e.noteUnassigned(unassigned)
		} else {
			e.noteFocalSets()
		}
		labelled := "a true community"
		if overlap == Hardens && len(e.Truth.Imprecise()) > 0 {
			labelled = "exactly one true community"
		}
		if t.nodes == 0 {
			return e.undefined("no node has " + labelled)
		}
		if n := e.Graph.NumNodes(); t.nodes < n {
			e.addNote(fmt.Sprintf("scored on the %d of %d nodes that have %s", t.nodes, n, labelled))
		}
		return compare(e, t)
	}
}

// memberships lists the communities of each node, in ascending order.
type memberships struct {
	offsets     []int
	communities []int32
}

func newMemberships(nodes int, groups [][]int32) *memberships {
	offsets := make([]int, nodes+2)
	for _, members := range groups {
		for _, v := range members {
			offsets[v+2]++
		}
	}
	for v := range nodes {
		offsets[v+2] += offsets[v+1]
	}
	communities := make([]int32, offsets[nodes+1])
	for c, members := range groups {
		for _, v := range members {
			communities[offsets[v+1]] = int32(c)
			offsets[v+1]++
		}
	}
	return &memberships{offsets[:nodes+1], communities}
}

func (m *memberships) of(v int32) []int32 { return m.communities[m.offsets[v]:m.offsets[v+1]] }

// table is the sparse contingency table of found and true communities, over the
// nodes that are scored. A community without such a node is not in it.
type table struct {
	nodes        int
	found, truth []int // the sizes
	cells        []cell
}

// cell counts the nodes that two communities have in common. It is never 0.
type cell struct {
	found, truth int32
	common       int
}

// f1 returns the F1 of the two communities of a cell: their common nodes over their mean size.
func (t *table) f1(c cell) float64 {
	return float64(2*c.common) / float64(t.found[c.found]+t.truth[c.truth])
}

// table returns the table of the hard partition against the nodes of one true
// community, or that of the native communities against all labelled nodes.
func (e *evaluation) table(overlap Overlap) *table {
	if e.truthOf == nil {
		e.truthOf = newMemberships(e.Truth.NumNodes(), e.Truth.Communities())
	}
	placesAll := e.Result.Kind() == graph.Partition && len(e.partition().unassigned) == 0
	if overlap == Hardens || (placesAll && len(e.Truth.Imprecise()) == 0) {
		if e.hardTable == nil {
			e.hardTable = e.newTable(e.partition().groups(), 1)
		}
		return e.hardTable
	}
	if e.nativeTable == nil {
		e.nativeTable = e.newTable(e.Result.Communities(), e.Truth.NumCommunities())
	}
	return e.nativeTable
}

// newTable crosses groups with the truth, on the nodes that have from one to
// most true communities.
func (e *evaluation) newTable(groups [][]int32, most int) *table {
	truths := func(v int32) []int32 {
		if of := e.truthOf.of(v); len(of) <= most {
			return of
		}
		return nil
	}
	t := &table{}
	common := make([]int, e.Truth.NumCommunities())
	for v := range int32(e.Truth.NumNodes()) {
		t.nodes += array.Bit(len(truths(v)) > 0)
		for _, c := range truths(v) {
			common[c]++
		}
	}
	column := make([]int32, len(common))
	for c, size := range common {
		if size > 0 {
			column[c] = int32(len(t.truth))
			t.truth = append(t.truth, size)
		}
	}
	clear(common)
	var met []int32
	for _, members := range groups {
		size := 0
		for _, v := range members {
			of := truths(v)
			size += array.Bit(len(of) > 0)
			for _, c := range of {
				common[c]++
				if common[c] == 1 {
					met = append(met, c)
				}
			}
		}
		for _, c := range met {
			t.cells = append(t.cells, cell{int32(len(t.found)), column[c], common[c]})
			common[c] = 0
		}
		met = met[:0]
		if size > 0 {
			t.found = append(t.found, size)
		}
	}
	return t
}

// f1 is the mean of two averages (Yang and Leskovec 2013): over the found
// communities, of the best F1 = 2|A∩B|/(|A|+|B|) with a true one, and the same
// over the true communities. A result without communities scores 0.
func f1(_ *evaluation, t *table) float64 {
	if len(t.found) == 0 {
		return 0
	}
	found, truth := make([]float64, len(t.found)), make([]float64, len(t.truth))
	for _, c := range t.cells {
		score := t.f1(c)
		found[c.found], truth[c.truth] = max(found[c.found], score), max(truth[c.truth], score)
	}
	return (sum(found)/float64(len(found)) + sum(truth)/float64(len(truth))) / 2
}

// sum adds from the smallest up, so that the order of xs changes no bit.
func sum(xs []float64) (total float64) {
	xs = slices.Clone(xs)
	slices.Sort(xs)
	for _, x := range xs {
		total += x
	}
	return total
}
