// Package results is the stored form of an experiment: the manifest, which
// describes the plan and everything that a report must say about it, and a
// record of each run. Package experiments writes a results folder, and package
// reports needs nothing else to render it.
package results

import (
	"cmp"

	"github.com/commbench/commbench/catalog"
)

// FormatVersion is the version of the results folders that this program writes.
// Every later program reads them.
const FormatVersion = 1

// Manifest is the content of manifest.json.
type Manifest struct {
	Format int    `json:"format_version"`
	Name   string `json:"name"`
	Title  string `json:"title"`
	// Description and Notes are the spec's own prose, as plain text. A blank
	// line parts paragraphs.
	Description string   `json:"description,omitempty"`
	Notes       []string `json:"notes,omitempty"`
	Seed        uint64   `json:"seed"`
	Repetitions int      `json:"repetitions"`
	Spec        Spec     `json:"spec"`
	Program     Program  `json:"program"`
	Machine     Machine  `json:"machine"`
	// Timeout is the longest that a run may take, in seconds. It is 0 if there
	// is no limit, and in a folder of release 1.0.0.
	Timeout float64 `json:"timeout,omitempty"`
	// MemoryLimit is the most memory that a run may take, in bytes, or 0.
	MemoryLimit int64 `json:"memory_limit,omitempty"`
	// Builds are all the builds that have run in the folder, Program included,
	// oldest first. Release 1.0.0 listed none.
	Builds []Build `json:"builds,omitempty"`

	Datasets   []Dataset   `json:"datasets"`
	Algorithms []Algorithm `json:"algorithms"`
	Metrics    []Metric    `json:"metrics"`
	// Cells is the plan, by dataset and then algorithm. A pair that the spec
	// leaves out has no cell.
	Cells []Cell `json:"cells"`

	Tables     []Table    `json:"tables"`
	Figures    []Figure   `json:"figures,omitempty"`
	Statistics Statistics `json:"statistics"`
	Published  *Published `json:"published,omitempty"`
	Quoted     []Quoted   `json:"quoted,omitempty"`
	// Columns is 2 if the LaTeX is for a class with two columns, and otherwise 0.
	Columns int `json:"columns,omitempty"`

	// Earlier names the record files that were there before the last run began.
	// The times in them are reported as reused.
	Earlier []string `json:"earlier_records,omitempty"`
	// Redo names the record files whose runs the shards of this plan are to do
	// again. Each of those runs stands until its new result is stored.
	Redo []string `json:"redo_records,omitempty"`
}

// Spec is the spec that the folder came from.
type Spec struct {
	Text string `json:"text"`
	// Path leads from the results folder to the spec; it is empty for a built-in one.
	Path string `json:"path,omitempty"`
	// Inputs are the files that the spec names.
	Inputs []Input `json:"inputs,omitempty"`
}

// Input is a file that a spec names.
type Input struct {
	Path   string `json:"path"` // as the spec writes it
	SHA256 string `json:"sha256"`
	Copy   string `json:"copy,omitempty"` // its place in the results folder
	// Foreign says that the file at Copy is not one that commbench wrote. It has
	// the right content, and is never replaced or removed.
	Foreign bool `json:"foreign,omitempty"`
}

// Program identifies the program that made the runs.
type Program struct {
	Version      string            `json:"version"`
	Build        string            `json:"build"` // a checksum of the executable
	Go           string            `json:"go"`
	Dependencies map[string]string `json:"dependencies,omitempty"` // module path to version
}

// Build is a program that has run in a results folder.
type Build struct {
	Program Program `json:"program"`
	Machine Machine `json:"machine"`
	// Params names the parameters that each algorithm had in that build, for
	// the algorithms that it ran here.
	Params map[string][]string `json:"params,omitempty"`
}

// Machine describes the computer that planned the runs.
type Machine struct {
	OS    string `json:"os"`
	Arch  string `json:"arch"`
	CPU   string `json:"cpu,omitempty"`
	Cores int    `json:"cores"`
}

// Entry identifies one point in the sweep of a [[dataset]] or an [[algorithm]].
type Entry struct {
	// Name is the name in the spec, and Label the name in CSV files and selections.
	// All points of one sweep share both; no two entries of the spec share a label.
	Name  string `json:"name"`
	Label string `json:"label"`
	// Title, if the spec gives one, stands for the label in tables and figures.
	Title string `json:"title,omitempty"`
	// Params are the parameters that the spec gives, and Swept those of them
	// that it gives as a list of several.
	Params catalog.Values `json:"params,omitempty"`
	Swept  catalog.Values `json:"swept,omitempty"`
	// Defaults are the other parameters.
	Defaults  catalog.Values     `json:"defaults,omitempty"`
	Citations []catalog.Citation `json:"citations,omitempty"`
}

// ID returns the label with the swept parameters, such as "SAC1 (alpha=0.3)".
// It is unique among the datasets, or the algorithms, of a manifest.
func (e Entry) ID() string { return e.withSwept(e.Label) }

// ShownLabel returns the name that a reader sees: the title, or else the label.
func (e Entry) ShownLabel() string { return cmp.Or(e.Title, e.Label) }

// ShownID is [Entry.ID] with the shown label. It is unique in the same way.
func (e Entry) ShownID() string { return e.withSwept(e.ShownLabel()) }

func (e Entry) withSwept(name string) string {
	if len(e.Swept) == 0 {
		return name
	}
	return name + " (" + e.Swept.String() + ")"
}

// Dataset describes a graph that was used, or the first of several.
type Dataset struct {
	Entry
	Generator string `json:"generator,omitempty"`
	// Perturb has the shares of damage that the graph was given. They are also
	// among the Params.
	Perturb catalog.Values `json:"perturb,omitempty"`
	// Graphs lists all the generated graphs or perturbed copies, if there are several.
	Graphs []DrawnGraph `json:"graphs,omitempty"`
	// Original is the ID of the first dataset that is the same as this one but for
	// damage. It is set only if an algorithm selects on other datasets.
	Original string `json:"original,omitempty"`
	// Unavailable says why the dataset could not be loaded and how to get it.
	// The figures below are then zero.
	Unavailable string `json:"unavailable,omitempty"`
	// WasAvailable says that an unavailable dataset was there for an earlier
	// run, so that the folder may hold runs on it.
	WasAvailable bool `json:"was_available,omitempty"`
	// Readings say how the dataset's files were read, for later runs to replay: by
	// file, the answer to each question, such as which row is the header.
	Readings map[string]map[string]string `json:"readings,omitempty"`
	// Checksum covers the graph, the attributes in use and the truth.
	Checksum   string   `json:"checksum,omitempty"`
	Nodes      int      `json:"nodes"`
	Edges      int      `json:"edges"`
	Components int      `json:"components"`
	Weighted   bool     `json:"weighted"`
	Attributes []string `json:"attributes,omitempty"`
	// Truth names the column or file of the true communities, if there is one.
	// It has TruthCommunities communities, which hold Labelled nodes.
	Truth            string   `json:"truth,omitempty"`
	TruthCommunities int      `json:"truth_communities,omitempty"`
	Labelled         int      `json:"labelled,omitempty"`
	TruthIsInput     bool     `json:"truth_is_input,omitempty"`
	Credit           string   `json:"credit,omitempty"`
	Notes            []string `json:"notes,omitempty"`
	// SingleNodesNMI is the NMI of a result that has each node in a community of
	// its own. It is 0 if NMI is not measured, and in a folder of release 1.0.0.
	SingleNodesNMI float64 `json:"single_nodes_nmi,omitempty"`
	// Profile is nil in a folder of release 1.1.0 or before.
	Profile *Profile `json:"profile,omitempty"`
	// TruthWithheld says that external programs were not given the attribute
	// that is the truth.
	TruthWithheld bool `json:"truth_withheld,omitempty"`
	// Network is kept only for a dataset that a figure draws.
	Network *Network `json:"network,omitempty"`
}

// Profile says what the attributes and the truth of a dataset are like.
type Profile struct {
	// Features is the number of columns that the attributes in use make.
	Features int `json:"features"`
	// LabelledEdges have a true community at both ends, and EdgesWithin the same one.
	LabelledEdges int `json:"labelled_edges"`
	EdgesWithin   int `json:"edges_within"`
}

// Network is a graph to draw. Edges index IDs.
type Network struct {
	IDs   []string   `json:"ids"`
	Edges [][2]int32 `json:"edges"`
}

// Algorithm describes a method with its settings.
type Algorithm struct {
	Entry
	Summary  string `json:"summary,omitempty"`
	Caveat   string `json:"caveat,omitempty"`
	Baseline bool   `json:"baseline,omitempty"`
	// Weighted is false if the entry optimises and is scored without edge weights.
	Weighted bool `json:"weighted"`
	// Random is false for an algorithm that runs once.
	Random         bool     `json:"random"`
	UsesAttributes bool     `json:"uses_attributes,omitempty"`
	Command        []string `json:"command,omitempty"`
	// ParamsFor has, by dataset label, values that take the place of Params and Defaults.
	ParamsFor map[string]catalog.Values `json:"params_for,omitempty"`
	// Select is set on each point of a sweep that is shown as one row.
	Select *Tuning `json:"select,omitempty"`
	// Judges is the label of an entry that selects on other seeds. This point has
	// the further runs for its point of the same Swept, and is in no selection.
	Judges string `json:"judges,omitempty"`
	// Revision is that of the algorithm; 0, as release 1.0.0 left it, counts as 1.
	Revision int `json:"revision,omitempty"`
}

// Metric describes a measure.
type Metric struct {
	Name       string             `json:"name"`
	Title      string             `json:"title"`
	Summary    string             `json:"summary,omitempty"`
	Better     string             `json:"better,omitempty"` // "higher", "lower" or neither
	Count      bool               `json:"count,omitempty"`  // the values are whole numbers
	NeedsTruth bool               `json:"needs_truth,omitempty"`
	Citations  []catalog.Citation `json:"citations,omitempty"`
	// Cost marks [Seconds] and [PeakMemory].
	Cost bool `json:"cost,omitempty"`
	// Revision is that of the metric; 0, as release 1.0.0 left it, counts as 1.
	Revision int `json:"revision,omitempty"`
}

// Cell is the runs of one algorithm on one dataset.
type Cell struct {
	Dataset   int `json:"dataset"`   // index into Manifest.Datasets
	Algorithm int `json:"algorithm"` // index into Manifest.Algorithms
	// Key covers the data, the algorithm, its parameters and the program's
	// build. With a seed it identifies a run. It is empty if the dataset is
	// unavailable.
	Key string `json:"key,omitempty"`
	// OtherKeys are the cell's keys in the other builds whose runs are accepted.
	// Each leads to the checksum of its build.
	OtherKeys map[string]string `json:"other_keys,omitempty"`
	// There are Runs repetitions, whose seeds count up from FirstSeed. If the
	// dataset has several graphs, each in turn has an equal share of them.
	Runs      int    `json:"runs"`
	FirstSeed uint64 `json:"first_seed"`
	// Later has the keys and the first seed for each graph after the first.
	Later []Batch `json:"later_graphs,omitempty"`
	// Bounds hold for every seed. A cell of several graphs has none.
	Bounds []Bound `json:"bounds,omitempty"`
}

// Bound limits a metric. A nil end is open.
type Bound struct {
	Metric string   `json:"metric"`
	Min    *float64 `json:"min,omitempty"`
	Max    *float64 `json:"max,omitempty"`
	Reason string   `json:"reason"`
}

// ShownTruth reports whether the truth of a dataset is among the attributes
// that an algorithm reads. Both are given by their index.
func (m *Manifest) ShownTruth(dataset, algorithm int) bool {
	d, a := &m.Datasets[dataset], &m.Algorithms[algorithm]
	withheld := d.TruthWithheld && len(a.Command) > 0
	return d.TruthIsInput && a.UsesAttributes && !withheld
}
