package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/metrics"
)

// The table format lists at most so many communities, and so many nodes of each.
const shownCommunities, shownNodes = 30, 40

// detection is the output of detect. Every format numbers communities from 0.
type detection struct {
	data         *datasets.Dataset
	algorithm    string
	params       catalog.Values
	seed         uint64
	load, detect time.Duration
	result       *graph.Result
	scores       scores
}

type scores []metrics.Score

// MarshalJSON writes an object in the order of the scores, with null for an undefined one.
func (s scores) MarshalJSON() ([]byte, error) {
	fields := make([]string, len(s))
	for i, score := range s {
		value := []byte("null")
		if !math.IsNaN(score.Value) && !math.IsInf(score.Value, 0) {
			value, _ = json.Marshal(score.Value)
		}
		name, _ := json.Marshal(score.Metric)
		fields[i] = string(name) + ":" + string(value)
	}
	return []byte("{" + strings.Join(fields, ",") + "}"), nil
}

func (s scores) table() *document.Table {
	var rows [][]string
	for _, score := range s {
		value := strconv.FormatFloat(score.Value, 'f', 4, 64)
		if m, _ := metrics.Lookup(score.Metric); math.IsNaN(score.Value) {
			value = "n/a"
		} else if m.Count {
			value = strconv.FormatFloat(score.Value, 'f', 0, 64)
		}
		rows = append(rows, []string{score.Metric, value})
	}
	return document.NewTable("", []string{"metric", "value"}, rows)
}

type graphJSON struct {
	Nodes int `json:"nodes"`
	Edges int `json:"edges"`
}

func sizeOf(g *graph.Graph) graphJSON { return graphJSON{g.NumNodes(), g.NumEdges()} }

type detectionJSON struct {
	Graph     graphJSON      `json:"graph"`
	Algorithm string         `json:"algorithm"`
	Params    catalog.Values `json:"params"`
	Seed      uint64         `json:"seed"`
	Seconds   struct {
		Load   float64 `json:"load"`
		Detect float64 `json:"detect"`
	} `json:"seconds"`
	Metrics     scores     `json:"metrics"`
	Communities [][]string `json:"communities"`

	// For a cover or a credal result; the maps are by node id.
	Imprecise   []string                     `json:"imprecise,omitzero"`
	Outliers    []string                     `json:"outliers,omitzero"`
	Partition   map[string]int32             `json:"partition,omitzero"`
	Memberships map[string]map[int32]float64 `json:"memberships,omitzero"`
	FocalSets   [][]int32                    `json:"focal_sets,omitzero"`
	Masses      map[string][]float64         `json:"masses,omitzero"`
}

func (d *detection) ids(nodes []int32) []string {
	ids := make([]string, len(nodes))
	for i, v := range nodes {
		ids[i] = d.data.Graph.ID(v)
	}
	return ids
}

func (d *detection) writeJSON(w io.Writer) error {
	g, r := d.data.Graph, d.result
	out := detectionJSON{
		Graph: sizeOf(g), Algorithm: d.algorithm, Params: d.params, Seed: d.seed, Metrics: d.scores,
		Communities: [][]string{}, FocalSets: r.FocalSets(),
	}
	out.Seconds.Load, out.Seconds.Detect = d.load.Seconds(), d.detect.Seconds()
	for _, members := range r.Communities() {
		out.Communities = append(out.Communities, d.ids(members))
	}
	if r.Kind() != graph.Partition {
		out.Imprecise, out.Outliers, out.Partition = d.ids(r.Imprecise()), d.ids(r.Outliers()), map[string]int32{}
		for v, c := range r.Labels() {
			if c != graph.Unassigned {
				out.Partition[g.ID(int32(v))] = c
			}
		}
	}
	if r.Memberships() != nil {
		out.Memberships = map[string]map[int32]float64{}
		for v, row := range r.Memberships() {
			degrees := map[int32]float64{}
			for _, m := range row {
				degrees[m.Community] = m.Degree
			}
			out.Memberships[g.ID(int32(v))] = degrees
		}
	}
	if r.Kind() == graph.Credal {
		out.Masses = map[string][]float64{}
		for v := range int32(g.NumNodes()) {
			out.Masses[g.ID(v)] = r.Masses(v)
		}
	}
	return json.NewEncoder(w).Encode(out)
}

// byNode returns the numbers of each node's communities.
func (d *detection) byNode() [][]string {
	of := make([][]string, d.result.NumNodes())
	for c, members := range d.result.Communities() {
		number := strconv.Itoa(c)
		for _, v := range members {
			of[v] = append(of[v], number)
		}
	}
	return of
}

// writeCSV guards an id that a spreadsheet would run as a formula. score removes the guard.
func (d *detection) writeCSV(w io.Writer) error {
	rows, g := document.NewCSVWriter(w), d.data.Graph
	rows.Write([]string{"node", "community"})
	for v, communities := range d.byNode() {
		id := g.ID(int32(v))
		// An id that looks like the guarded form of another needs a guard too.
		if other, ok := strings.CutPrefix(id, "'"); ok && strings.IndexAny(strings.TrimLeft(id, "'"), "=+-@") == 0 {
			if _, taken := g.Index(other); taken {
				id = "'" + id
			}
		}
		for _, c := range communities {
			rows.Write([]string{id, c})
		}
	}
	return rows.Flush()
}

// writeGraphML adds the communities to the graph's own columns. A node of
// several has them all, as "0|2", which Gephi colours as a class of its own.
func (d *detection) writeGraphML(cmd *cobra.Command) error {
	name := "community"
	for slices.ContainsFunc(d.data.Columns, func(a *graph.Attribute) bool { return strings.EqualFold(a.Name(), name) }) {
		name = "detected-" + name
	}
	values := make([]string, d.result.NumNodes())
	for v, communities := range d.byNode() {
		values[v] = strings.Join(communities, "|")
	}
	typ := graph.Categorical
	if len(d.result.Imprecise()) > 0 {
		typ = graph.MultiValued
	}
	column, err := graph.NewAttribute(name, typ, values)
	if err != nil {
		return err
	}
	g, err := d.data.Graph.WithAttributes(append(slices.Clip(d.data.Columns), column)...)
	if err != nil {
		return err
	}
	note(cmd, datasets.WriteNotes("graphml", g, false)...)
	return datasets.Write(cmd.OutOrStdout(), "graphml", g)
}

func (d *detection) list(nodes []int32) string {
	text := nodelist.Join(d.ids(nodes[:min(len(nodes), shownNodes)]))
	if len(nodes) > shownNodes {
		text += fmt.Sprintf(" and %d more", len(nodes)-shownNodes)
	}
	return text
}

func (d *detection) writeTable(out io.Writer) error {
	w := bufio.NewWriter(out)
	g, communities := d.data.Graph, d.result.Communities()
	fmt.Fprintf(w, "%s on %s: %d nodes, %d edges, seed %d\n\n", d.algorithm, d.data.Name, g.NumNodes(), g.NumEdges(), d.seed)
	if err := d.scores.table().Terminal(w); err != nil {
		return err
	}
	var rows [][]string
	for c, members := range communities[:min(len(communities), shownCommunities)] {
		rows = append(rows, []string{strconv.Itoa(c), strconv.Itoa(len(members)), d.list(members)})
	}
	if d.result.Kind() != graph.Partition {
		imprecise, outliers := d.result.Imprecise(), d.result.Outliers()
		rows = append(rows,
			[]string{"imprecise", strconv.Itoa(len(imprecise)), d.list(imprecise)},
			[]string{"outliers", strconv.Itoa(len(outliers)), d.list(outliers)})
	}
	fmt.Fprintln(w)
	if err := document.NewTable("", []string{"community", "size", "nodes"}, rows).Terminal(w); err != nil {
		return err
	}
	if more := len(communities) - shownCommunities; more > 0 {
		fmt.Fprintf(w, "and %d more communities; --format csv prints them all\n", more)
	}
	return w.Flush()
}
