package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/results"
)

// Unweighted reports whether an entry ignored weights that the dataset has.
func (s *Summary) Unweighted(dataset, algorithm int) bool {
	return s.m.Datasets[dataset].Weighted && !s.m.Algorithms[algorithm].Weighted
}

// MixesWeights reports whether some of the algorithms ran on the dataset with
// its weights and some without.
func (s *Summary) MixesWeights(dataset int, algorithms []int) bool {
	var with, without bool
	for _, a := range algorithms {
		if s.Planned(dataset, a) {
			without = without || s.Unweighted(dataset, a)
			with = with || !s.Unweighted(dataset, a)
		}
	}
	return with && without
}

// Flattered names the datasets on which a metric compares one of the algorithms
// with a truth that it was given as an attribute.
func (s *Summary) Flattered(datasets, algorithms []int, m Metric) (names []string) {
	for _, d := range datasets {
		if m.NeedsTruth && slices.ContainsFunc(algorithms, func(a int) bool { return s.m.ShownTruth(d, a) }) {
			names = append(names, s.DatasetName(d))
		}
	}
	return names
}

// Caveats returns the sentences that a table of these datasets, algorithms and
// metrics needs, so that it claims no more than it shows.
func (s *Summary) Caveats(datasets, algorithms []int, metrics ...Metric) []string {
	if s.Revision < CarefulClaims {
		return nil
	}
	notes := prose.AppendNew(nil, s.pooledNote(datasets))
	notes = prose.AppendNew(notes, s.OneGraphCaveat(datasets))
	for _, m := range metrics {
		if m.Name == "nmi" {
			notes = prose.AppendNew(notes, s.fragmentsNote(datasets, algorithms, m))
		}
	}
	return notes
}

// CountGraphs says how many graphs a dataset has, and of what kind.
func (s *Summary) CountGraphs(dataset int) string {
	d := &s.m.Datasets[dataset]
	if d.Generator == "" {
		return fmt.Sprint(len(d.Graphs), " perturbed copies")
	}
	return prose.Plural(len(d.Graphs), "generated graph")
}

func (s *Summary) pooledNote(datasets []int) string {
	var labelsByCount prose.Groups
	for _, d := range datasets {
		if described := &s.m.Datasets[d]; s.Pooled(d) {
			labelsByCount.Add(s.CountGraphs(d), described.ShownLabel())
		}
	}
	var parts []string
	for _, graphs := range labelsByCount.Keys {
		parts = append(parts, graphs+" for "+prose.Enumerate(labelsByCount.Items[graphs]))
	}
	if len(parts) == 0 {
		return ""
	}
	return "Values are pooled over " + strings.Join(parts, ", and ") + "; each graph counts once, by the mean of its runs."
}

// OneGraphCaveat returns a sentence on the generated or perturbed datasets that
// have a single graph, or "".
func (s *Summary) OneGraphCaveat(datasets []int) string {
	var labels, kinds []string
	for _, d := range datasets {
		if described := &s.m.Datasets[d]; (described.Generator != "" || len(described.Perturb) > 0) && !s.Pooled(d) {
			labels = prose.AppendNew(labels, described.ShownLabel())
			kinds = prose.AppendNew(kinds, pick(described.Generator == "", "perturbed", "generated"))
		}
	}
	if len(labels) == 0 || s.Revision < CarefulClaims {
		return ""
	}
	return "Each value on " + prose.Enumerate(labels) + " rests on one " + strings.Join(kinds, " or ") + " graph; another draw may differ by more than the seeds do."
}

// fragmentsNote warns where a high NMI may come from many small communities.
func (s *Summary) fragmentsNote(datasets, algorithms []int, nmi Metric) string {
	const mostDetailed = 3
	var clauses, further []string
	for _, d := range datasets {
		switch clause := s.fragmentsOn(d, algorithms, nmi); {
		case clause == "":
		case len(clauses) < mostDetailed:
			clauses = append(clauses, "on "+s.DatasetName(d)+", "+clause)
		default:
			further = append(further, s.DatasetName(d))
		}
	}
	if len(clauses) == 0 {
		return ""
	}
	if len(further) > 0 {
		clauses = append(clauses, "likewise on "+prose.Enumerate(further))
	}
	return "NMI rewards fragments: " + strings.Join(clauses, "; ") + ". Compare by AMI, which corrects for that."
}

// fragmentsOn returns a clause on the fragments of one dataset, or "". It speaks
// of an entry with over twice the true communities that beats a coarser one, and
// of single nodes if they would beat that entry, or else all entries.
func (s *Summary) fragmentsOn(dataset int, algorithms []int, nmi Metric) string {
	type entry struct {
		algorithm        int
		nmi, communities float64
	}
	var entries []entry
	for _, a := range algorithms {
		if x := s.Sample(dataset, a, nmi); len(x.Values) > 0 {
			entries = append(entries, entry{a, x.Estimate(results.Mean).Centre, s.communitiesOf(x.Cell)})
		}
	}
	if len(entries) == 0 {
		return ""
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.nmi, a.nmi) })
	described := &s.m.Datasets[dataset]
	// The manifest describes only the first of several graphs.
	about := pick(s.Pooled(dataset), "about ", "")
	singleNodes := "single nodes would score " + about + Rounded(described.SingleNodesNMI, 3)
	for i, e := range entries {
		beatsCoarser := func(other entry) bool { return other.nmi < e.nmi && other.communities < e.communities }
		if e.communities <= float64(2*described.TruthCommunities) || !slices.ContainsFunc(entries[i:], beatsCoarser) {
			continue
		}
		clause := fmt.Sprintf("%s has %.0f communities for %s%d true ones", s.AlgorithmName(e.algorithm), e.communities, about, described.TruthCommunities)
		if described.SingleNodesNMI > e.nmi {
			clause += ", and " + singleNodes
		}
		return clause
	}
	if described.SingleNodesNMI > entries[0].nmi {
		return singleNodes + ", above every entry"
	}
	return ""
}

// communitiesOf returns the mean number of communities in a cell. If that was
// not measured, the first stored result stands for all, and without one it is 0.
func (s *Summary) communitiesOf(cell int) float64 {
	if counts := s.Observations(cell, "communities"); len(counts) > 0 {
		mean, _ := stats.MeanDeviation(counts)
		return mean
	}
	first := slices.IndexFunc(s.Runs[cell], func(run results.Run) bool { return run.Status == results.OK })
	result, err := s.Result(cell, first)
	if err != nil {
		return 0
	}
	return float64(result.NumCommunities())
}
