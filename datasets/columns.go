package datasets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// column is a node attribute while its dataset is loaded.
type column struct {
	nodetable.Column
	attribute *graph.Attribute // nil until it is built
	remark    string           // on its inferred type
	// own says that it is part of a built-in or generated dataset, and used
	// that this dataset shows it to algorithms.
	own, used bool
}

// add adds columns, which replace any of the same name.
func (l *loader) add(columns []nodetable.Column) {
	existing := l.names()
	for _, c := range columns {
		l.namesIn[c.Origin] = append(l.namesIn[c.Origin], c.Name)
		if i := slices.Index(existing, c.Name); i >= 0 {
			l.Notes = append(l.Notes, fmt.Sprintf("%s: the column %q replaces that of %s", c.Origin, c.Name, l.columns[i].Origin))
			l.columns[i] = column{Column: c, used: l.columns[i].used}
		} else {
			l.columns = append(l.columns, column{Column: c})
		}
	}
}

func (l *loader) names() []string {
	names := make([]string, len(l.columns))
	for i, c := range l.columns {
		names[i] = c.Name
	}
	return names
}

// find returns the column that a setting names.
func (l *loader) find(setting, name string) (*column, error) {
	if i := tabular.FindName(l.names(), name); i >= 0 {
		return &l.columns[i], nil
	}
	if len(l.columns) == 0 {
		return nil, fmt.Errorf("%s: there is no column %q, since the graph has no attributes; give a table of them with {{attributes}}", setting, name)
	}
	return nil, fmt.Errorf("%s: %w", setting, suggest.Unknown("column", name, l.names()))
}

// tableOptions returns the settings that decide which columns form a vector.
func (l *loader) tableOptions() nodetable.Options {
	return nodetable.Options{
		Types:    nodetable.NewTypeRules(l.src.Types),
		Named:    append([]string{l.src.Truth}, l.src.Use...),
		Numbered: l.Format == "matrix" || l.Format == "mtx" || l.Format == "metis",
		Missing:  textio.Missing(l.src.Missing),
		Position: l.position,
	}
}

// join adds the columns of an attribute table, and the nodes that only it has.
func (l *loader) join(in input, idColumn string) error {
	text, err := in.text()
	if err != nil {
		return err
	}
	options := l.tableOptions()
	options.ID = idColumn
	table, err := nodetable.Read(text, options, l.Graph)
	if err != nil {
		return err
	}
	return l.joinTable(table, in.name)
}

// joinFeatures adds a matrix of features as one vector.
func (l *loader) joinFeatures(in input) error {
	table, err := in.features(l.tableOptions(), l.Graph)
	if err != nil {
		return err
	}
	return l.joinTable(table, in.name)
}

func (l *loader) joinTable(table *nodetable.Table, name string) error {
	nodes := tabular.Nodes(l.Graph, table.IDs)
	if slices.Contains(nodes, graph.Unassigned) {
		if err := l.grow(table.IDs); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		nodes = tabular.Nodes(l.Graph, table.IDs)
	}
	for i, c := range table.Columns {
		table.Columns[i] = c.Moved(nodes, l.Graph.NumNodes())
	}
	l.Notes = append(l.Notes, table.Notes...)
	l.add(table.Columns)
	return nil
}

// grow rebuilds the graph with more nodes.
func (l *loader) grow(ids []string) (err error) {
	old := tabular.IDs(l.Graph)
	if l.Graph, err = graphfile.Rebuilt(l.Graph, nil, ids, l.src.Threads); err != nil {
		return err
	}
	nodes := tabular.Nodes(l.Graph, old)
	for i := range l.columns {
		c := &l.columns[i]
		c.Column, c.attribute = c.Moved(nodes, l.Graph.NumNodes()), nil
	}
	return nil
}

// finish gives the columns their types, and sets the truth and the attributes in use.
func (l *loader) finish(ctx context.Context) error {
	l.encoding, l.groups.Separator, l.groups.Missing = l.src.Encoding, l.src.Separator, textio.Missing(l.src.Missing)
	if err := l.readCommunityFiles(ctx); err != nil {
		return err
	}
	if err := l.buildColumns(ctx); err != nil {
		return err
	}
	truth, err := l.readTruth()
	if err != nil {
		return err
	}
	if l.src.LargestComponent {
		if err := l.keepLargestComponent(); err != nil {
			return err
		}
	}
	if l.position == "" { // Rows without ids are those of the whole graph, and have been read.
		if err := l.readPartition(ctx); err != nil {
			return err
		}
	}
	used, err := l.used(truth)
	if err != nil {
		return err
	}
	var attributes []*graph.Attribute
	for _, c := range used {
		if attributes = append(attributes, c.attribute); c.remark != "" {
			l.Notes = append(l.Notes, fmt.Sprintf("%s: column %q %s", c.Origin, c.Name, c.remark))
		}
		l.TruthIsInput = l.TruthIsInput || c == truth || l.Truth != nil && givesAway(c.attribute, l.Truth)
	}
	l.Graph, err = l.Graph.WithAttributes(attributes...)
	return err
}

// setTypes gives the columns the types that the user has set.
func (l *loader) setTypes() error {
	names := l.names()
	for _, c := range l.columns { // a rule that made columns into a vector has had its effect
		names = append(names, c.Parts...)
	}
	types, unmatched, err := nodetable.NewTypeRules(l.src.Types).Resolve(names)
	if err != nil {
		return err
	}
	if len(unmatched) > 0 {
		_, err := l.find("types", unmatched[0])
		return err
	}
	// A pattern passes over the truth and over a matrix. Only their names reach them.
	named := make([]bool, len(l.columns))
	for key := range l.src.Types {
		if i := tabular.FindName(l.names(), key); i >= 0 {
			named[i] = true
		}
	}
	truth := tabular.FindName(l.names(), cmp.Or(l.src.Truth, l.truth))
	for i := range l.columns {
		l.columns[i].IsTruth = i == truth
		switch c := &l.columns[i]; {
		case c.IsMatrix() && named[i] && types[i] != graph.Vector:
			return fmt.Errorf("types: %q is a matrix of features, so it can only be a vector; to keep the columns of a table apart, name them by a pattern, such as '*=%s'", c.Name, types[i])
		case named[i], types[i] != "" && !c.IsMatrix() && !c.Class && i != truth:
			c.Type, c.attribute = types[i], nil
		}
	}
	return nil
}

func (l *loader) buildColumns(ctx context.Context) (err error) {
	if err := l.setTypes(); err != nil {
		return err
	}
	for i := range l.columns {
		c := &l.columns[i]
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.attribute == nil {
			c.Missing = textio.Missing(l.src.Missing)
			c.File = reading.File{Guide: reading.From(ctx), Path: c.Origin}
			if c.attribute, c.remark, err = c.Attribute(l.Graph, l.src.Separator); err != nil {
				return err
			}
		}
		l.Columns = append(l.Columns, c.attribute)
	}
	return nil
}

// used returns the columns that algorithms see.
func (l *loader) used(truth *column) (used []*column, err error) {
	for _, name := range l.src.Use {
		c, err := l.find("use", name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(used, c) {
			return nil, fmt.Errorf("use: the column %q is listed twice; remove one", c.Name)
		}
		used = append(used, c)
	}
	if l.src.Use != nil {
		return used, nil
	}
	unused := []string{"id", "label", "name"}
	// Gephi exports the colour, place and size of each node as attributes.
	if drawing := []string{"r", "g", "b", "x", "y", "size"}; !slices.ContainsFunc(drawing, func(name string) bool { return !slices.Contains(l.names(), name) }) {
		unused = append(append(unused, drawing...), "z")
	}
	for i := range l.columns {
		if c := &l.columns[i]; c.used || !c.own && !c.Class && c != truth && !slices.Contains(unused, strings.ToLower(c.Name)) && !l.isBookkeeping(c) {
			used = append(used, c)
		}
	}
	return used, nil
}

// isBookkeeping reports whether a column was added by the program that wrote its
// file, to number the nodes or to keep their state.
func (l *loader) isBookkeeping(c *column) bool {
	fileHas := func(name string) bool { return slices.Contains(l.namesIn[c.Origin], name) }
	var added bool
	switch strings.ToLower(c.Name) {
	case "_nx_name", "_igraph_index": // igraph, converting from and to NetworkX
		added = true
	case "suid", "selected", "shared name": // Cytoscape
		added = fileHas("SUID") && fileHas("shared name")
	default:
		return false
	}
	added, _ = reading.Settle(c.File, "hides the columns of its writer", added, nil, false, true)
	return added
}
