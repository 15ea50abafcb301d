package graphfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// records gathers the nodes and edges of GML, GraphML and GEXF, which have
// named attributes and may come in any order.
type records struct {
	*collector
	nodeTable
	index    map[string]int32
	ids      []string
	lines    []int // where each node is declared, or minus where it is first mentioned
	edges    []edgeRecord
	edgeKeys tabular.NameSet
	// weightKeys are the edge attributes that may be the weight, best first.
	weightKeys []string
	// defaults are the values of weightKeys for edges that lack them.
	defaults [2]string
}

type edgeRecord struct {
	from, to int32
	line     int
	given    [2]bool
	weights  [2]string
}

func newRecords(c *collector) *records {
	r := &records{collector: c, index: map[string]int32{}, weightKeys: []string{"weight", "value"}}
	if c.options.Weight == tabular.NoWeights {
		r.weightKeys = nil
	} else if c.options.Weight != "" {
		r.weightKeys = []string{c.options.Weight}
	}
	return r
}

func (r *records) mention(line int, id string) int32 {
	v, ok := r.index[id]
	if !ok {
		v, id = int32(len(r.ids)), strings.Clone(id)
		r.index[id], r.ids, r.lines = v, append(r.ids, id), append(r.lines, -line)
	}
	return v
}

func (r *records) node(line int, id string) (int32, error) {
	if id == "" {
		return 0, r.Errorf(line, "a node has no id; give it one")
	}
	v := r.mention(line, id)
	if r.lines[v] > 0 {
		return 0, r.Errorf(line, "node %s is also declared on line %d; give each node its own id", textio.Quote(id), r.lines[v])
	}
	r.lines[v] = line
	return v, nil
}

// edge adds an edge, and returns its number.
func (r *records) edge(line int, from, to string) (int, error) {
	if from == "" || to == "" {
		return 0, r.Errorf(line, "an edge lacks its source or its target; give it both")
	}
	r.edges = append(r.edges, edgeRecord{from: r.mention(line, from), to: r.mention(line, to), line: line})
	return len(r.edges) - 1, nil
}

func (r *records) weightKey(key string) int {
	return slices.IndexFunc(r.weightKeys, func(w string) bool { return strings.EqualFold(w, key) })
}

func (r *records) setEdge(edge int, key, value string) error {
	r.edgeKeys.Add(key)
	if k, e := r.weightKey(key), &r.edges[edge]; k >= 0 {
		if e.given[k] && e.weights[k] != value {
			return r.Errorf(e.line, "the edge has more than one %s; keep one, or ignore all weights with {{weight=none}}", textio.Quote(key))
		}
		e.given[k], e.weights[k] = true, strings.Clone(value)
	}
	return nil
}

// finish hands everything to the collector. names are the columns that name the
// nodes in place of their ids, if one of them has a different value for each.
func (r *records) finish(names ...string) error {
	for v, line := range r.lines {
		if line < 0 {
			return r.Errorf(-line, "an edge ends at %s, which is not declared as a node; declare it or correct the edge", textio.Quote(r.ids[v]))
		}
	}
	err := r.linkEdges()
	if err != nil {
		return err
	}
	if r.columns, err = r.dense(r.Reader, len(r.ids)); err != nil {
		return err
	}
	ids, err := r.chooseIDs(r.ids, names)
	if err != nil {
		return err
	}
	return r.addAll(ids)
}

func (r *records) linkEdges() error {
	k := -1
	for i, key := range slices.Backward(r.weightKeys) {
		if tabular.FindName(r.edgeKeys.Names, key) >= 0 {
			k = i
		}
	}
	if k < 0 && len(r.weightKeys) == 1 {
		return r.Errorf(0, "{{weight}}: %w", suggest.Unknown("edge attribute", r.weightKeys[0], r.edgeKeys.Names))
	}
	var ignored []string
	for _, key := range r.edgeKeys.Names {
		if k < 0 || r.weightKey(key) != k {
			ignored = append(ignored, textio.Quote(key))
		} else if k > 0 {
			r.Notef(0, "took the edge attribute %s as the weight", textio.Quote(key))
		}
	}
	if len(ignored) > 0 {
		r.Notef(0, "ignored the %s", textio.Listed("edge attribute", ignored))
	}
	for _, e := range r.edges {
		var text string
		if k >= 0 {
			if text = e.weights[k]; !e.given[k] {
				text = r.defaults[k]
			}
		}
		if err := r.link(e.line, e.from, e.to, text); err != nil {
			return err
		}
	}
	r.edges = nil
	return nil
}

// arePositions reports whether the ids are prefix+"0" to prefix+(n-1), in any order.
func arePositions(ids []string, prefix string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool {
		v, err := strconv.Atoi(strings.TrimPrefix(id, prefix))
		return err != nil || v < 0 || v >= len(ids) || id != prefix+strconv.Itoa(v)
	})
}

// chooseIDs returns the values of the column that names the nodes, which then
// is a column no more, or else the file's own ids.
func (c *collector) chooseIDs(own, names []string) ([]string, error) {
	asked := c.options.NodeID
	if strings.EqualFold(asked, "id") {
		return own, nil
	} else if asked != "" {
		names = []string{asked}
	}
	for _, name := range names {
		i := tabular.FindName(nodetable.ColumnNames(c.columns), name)
		if i < 0 {
			if asked != "" {
				return nil, c.Errorf(0, "{{node_id}}: %w", suggest.Unknown("node attribute", asked, append(nodetable.ColumnNames(c.columns), "id")))
			}
			continue
		}
		ids := c.columns[i].Values
		if value, twice := tabular.Repeated(ids); twice || slices.Contains(ids, "") {
			if asked != "" {
				return nil, c.Errorf(0, "%q cannot name the nodes, since the value %s is empty or repeated; choose another {{node_id}}", asked, textio.Quote(value))
			}
			c.Notef(0, "not every node has a %s of its own, so the nodes keep their ids", name)
			continue
		}
		if asked == "" && c.format != "pajek" && !slices.Equal(ids, own) {
			c.Notef(0, "named the nodes by their %s; {{node_id=id}} keeps the file's numbers", name)
		}
		c.columns = slices.Delete(c.columns, i, i+1)
		return ids, nil
	}
	return own, nil
}

// nodeTable holds the node attributes as they come, which may be sparsely.
type nodeTable struct {
	keys   tabular.NameSet
	sparse []*sparseColumn
}

type sparseColumn struct {
	nodes    []int32
	values   []string
	fallback string // for the nodes that are given no value
	typ      graph.AttributeType
}

func (t *nodeTable) column(name string) *sparseColumn {
	i := t.keys.Add(name)
	if i == len(t.sparse) {
		t.sparse = append(t.sparse, &sparseColumn{})
	}
	return t.sparse[i]
}

func (t *nodeTable) set(v int32, name, value string) {
	c := t.column(name)
	c.nodes, c.values = append(c.nodes, v), append(c.values, strings.Clone(value))
}

// dense returns the columns. Several values for one node make a multi-valued cell.
func (t *nodeTable) dense(r *textio.Reader, nodes int) ([]nodetable.Column, error) {
	if err := nodetable.CheckCells(nodes, len(t.sparse)); err != nil {
		return nil, r.Errorf(0, "%w", err)
	}
	columns := make([]nodetable.Column, len(t.sparse))
	for i, s := range t.sparse {
		values, given, several := slices.Repeat([]string{s.fallback}, nodes), make([]bool, nodes), map[int32][]string{}
		for k, v := range s.nodes {
			if given[v] {
				several[v] = append(several[v], s.values[k])
			} else {
				values[v], given[v] = s.values[k], true
			}
		}
		for v, more := range several {
			values[v] += "|" + strings.Join(more, "|")
		}
		columns[i] = nodetable.Column{Name: t.keys.Names[i], Values: values, Type: s.typ}
	}
	return columns, nil
}
