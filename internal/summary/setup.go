package summary

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

// WithLabel adds to the shown name of an entry the label that CSV files use,
// unless a reader can tell it from the title.
func WithLabel(name string, e results.Entry) string {
	if strings.EqualFold(e.ShownLabel(), e.Label) {
		return name
	}
	return name + " [" + e.Label + "]"
}

// profileOf returns NaN for what a dataset lacks, or its folder did not store.
func profileOf(d *results.Dataset) (features, meanDegree, homophily float64) {
	features, homophily = math.NaN(), math.NaN()
	if d.Unavailable != "" {
		return features, math.NaN(), homophily
	}
	if p := d.Profile; p != nil {
		features, homophily = float64(p.Features), float64(p.EdgesWithin)/float64(p.LabelledEdges)
	}
	return features, 2 * float64(d.Edges) / float64(d.Nodes), homophily
}

// Profile prints the mean degree, the number of features and the homophily of a dataset.
func Profile(d *results.Dataset) []string {
	features, meanDegree, homophily := profileOf(d)
	return []string{Rounded(meanDegree, 1), Rounded(features, 0), Rounded(homophily, 2)}
}

// addDatasets adds the table of the datasets, whose figures the manifest holds.
func (s *Summary) addDatasets(tables *Tables) {
	t := &Table{Records: [][]string{{"dataset", "nodes", "edges", "components", "weighted", "attributes", "truth", "truth_communities", "labelled", "truth_is_input", "checksum",
		"features", "mean_degree", "homophily"}}}
	// Releases up to 1.1.0 printed the second form.
	form, earlier := Form{Stub: 1, Headings: make([][]string, 10)}, Form{Stub: 1, Headings: make([][]string, 7)}
	for i, d := range s.m.Datasets {
		record := make([]string, len(t.Records[0]))
		record[0] = s.datasetIDs[i]
		var truth string
		features, degree, homophily := profileOf(&d)
		if d.Unavailable == "" {
			record = append(record[:1], strconv.Itoa(d.Nodes), strconv.Itoa(d.Edges), strconv.Itoa(d.Components), strconv.FormatBool(d.Weighted),
				strings.Join(d.Attributes, "|"), d.Truth, strconv.Itoa(d.TruthCommunities), strconv.Itoa(d.Labelled), strconv.FormatBool(d.TruthIsInput), d.Checksum,
				derived(features), derived(degree), derived(homophily))
			truth = pick(d.Truth == "", "", joined(d.Truth, record[7], pick(d.Labelled < d.Nodes, record[8], "")))
		}
		t.Records = append(t.Records, record)
		rest := plain(record[3], "", prose.Enumerate(d.Attributes), truth)
		form.Rows = append(form.Rows, slices.Concat(plain(d.ShownID(), record[1], record[2]), plain(Profile(&d)...), rest))
		earlier.Rows = append(earlier.Rows, append(plain(WithLabel(d.ShownID(), d.Entry), record[1], record[2]), rest...))
	}
	t.Forms, tables.Datasets = []Form{form, earlier}, t
	tables.add(t, "auto-datasets")
}

// Parameters is the table of the algorithms, with a line for each sweep.
type Parameters struct {
	Table
	Sweeps []Sweep
	// Runs has, for each algorithm, its most runs on one graph.
	Runs []int
}

func (s *Summary) addParameters(tables *Tables) {
	t := &Parameters{Runs: make([]int, len(s.m.Algorithms))}
	for _, cell := range s.m.Cells {
		t.Runs[cell.Algorithm] = max(t.Runs[cell.Algorithm], cell.RunsPerGraph())
	}
	t.Records = [][]string{{"algorithm", "method", "params", "defaults", "baseline", "weighted", "runs"}}
	for i, a := range s.Points() {
		t.Records = append(t.Records, []string{
			s.algorithmIDs[i], a.Name, a.Params.String(), a.Defaults.String(), strconv.FormatBool(a.Baseline), strconv.FormatBool(a.Weighted), strconv.Itoa(t.Runs[i]),
		})
	}
	t.Sweeps = Sweeps(len(s.Points()), func(i int) results.Entry { return s.m.Algorithms[i].Entry })
	form := Form{Stub: 1, Headings: make([][]string, 5)}
	for _, sweep := range t.Sweeps {
		a := &s.m.Algorithms[sweep.First]
		form.Rows = append(form.Rows, []Printed{
			named(WithLabel(a.ShownLabel(), a.Entry)), named(a.Name), named(sweep.Settings()), {}, {Text: strconv.Itoa(t.Runs[sweep.First])},
		})
	}
	t.Forms, tables.Parameters = []Form{form}, t
	tables.add(&t.Table, "auto-parameters")
}

// Sweep is the points of one entry of the spec.
type Sweep struct {
	// First is the index of the first point.
	First  int
	Points []results.Entry
}

// Sweeps groups n datasets or algorithms by their label.
func Sweeps(n int, entry func(int) results.Entry) []Sweep {
	var all []Sweep
	for i := range n {
		e := entry(i)
		if i == 0 || all[len(all)-1].Points[0].Label != e.Label {
			all = append(all, Sweep{First: i})
		}
		all[len(all)-1].Points = append(all[len(all)-1].Points, e)
	}
	return all
}

// Settings lists the parameters that the spec gives, and then the defaults.
func (s Sweep) Settings() string {
	given := s.values(func(e results.Entry) catalog.Values { return e.Params })
	defaults := s.values(func(e results.Entry) catalog.Values { return e.Defaults })
	if defaults == "" {
		return given
	}
	return strings.TrimSpace(given + " (defaults: " + defaults + ")")
}

// values lists parameters, each with all the values that it takes.
func (s Sweep) values(of func(results.Entry) catalog.Values) string {
	var values prose.Groups
	for _, point := range s.Points {
		for name, value := range of(point) {
			values.Add(name, value)
		}
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(values.Items)) {
		list := values.Items[name]
		if len(list) > prose.MostListed {
			list = []string{list[0], list[1], "…", fmt.Sprintf("%s (%d values)", list[len(list)-1], len(list))}
		}
		parts = append(parts, name+"="+strings.Join(list, ", "))
	}
	return strings.Join(parts, "; ")
}
