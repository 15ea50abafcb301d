package arrayfile

import (
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// rowsOf returns how many nodes the variable describes that is named for a role, or 0.
func (f *File) rowsOf(role ndarray.Role) (rows int) {
	for _, v := range f.variables {
		if named, exact := ndarray.RoleOf(v.Name); named == role && v.Unreadable == "" && (exact || rows == 0) {
			rows = length(v)
		}
	}
	return rows
}

func length(v ndarray.Variable) int {
	if v.Rows == 1 {
		return v.Columns
	}
	return v.Rows
}

// rowsFor returns the number of rows that are to join g. It is that of the nodes,
// unless the variable for the role has more and no other way to fit.
func (f *File) rowsFor(role ndarray.Role, name string, position tabular.Position, g *graph.Graph) int {
	n, rows, fits := g.NumNodes(), f.rowsOf(role), false
	for _, v := range f.variables {
		if fits = fits || v.Rows == n || v.Columns == n; v.Unreadable == "" && (v.Name == name || rows == 0) {
			rows = length(v)
		}
	}
	if fits && position == "" {
		return n
	}
	return max(rows, n)
}

// rowIDs returns the node of g that each row belongs to: the one of its name if
// the file has the graph's ids as names, and otherwise the one in its position.
func (f *File) rowIDs(g *graph.Graph, rows int, position tabular.Position) ([]string, error) {
	names, err := f.nodeNames(rows)
	if err != nil {
		return nil, err
	}
	byPosition, err := position.IDs(g, rows)
	_, twice := tabular.Repeated(names)
	switch named := names != nil && !twice && !slices.Contains(tabular.Nodes(g, names), graph.Unassigned); {
	case named && err == nil && !slices.Equal(names, byPosition):
		return nil, f.Errorf(0, "the rows could join the graph by position or by their names, such as %s, and the two differ; save the array without the names, in the order of the graph's ids", textio.Quote(names[0]))
	case named:
		return names, nil
	case err != nil:
		return nil, f.Errorf(0, "%w", err)
	}
	// Names of another kind, such as the numbers of papers, equal a few ids by chance.
	strangers := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return tabular.HasNode(g, name) })
	if 2*len(strangers) < len(names) {
		return nil, f.Errorf(0, "most names of the rows are ids of the graph, but they do not name each node once; make them the graph's ids, or save the array without the names, in the order of those ids")
	}
	return byPosition, nil
}

// Features reads the file as the features of the nodes of g.
func (f *File) Features(position tabular.Position, g *graph.Graph) (*nodetable.Table, error) {
	ids, err := f.rowIDs(g, f.rowsFor(ndarray.Features, "", position, g), position)
	if err != nil {
		return nil, err
	}
	v, err := f.require(ndarray.Features, featuresRule(len(ids)))
	if err != nil {
		return nil, err
	}
	column, err := f.vector(v, len(ids))
	if err != nil {
		return nil, err
	}
	f.noteChoices()
	if added := len(ids) - g.NumNodes(); added > 0 {
		f.Notef(0, "added %s, for the rows that no edge names", textio.Count(added, "isolated node"))
	}
	return &nodetable.Table{IDs: ids, Columns: []nodetable.Column{column}, Notes: f.Notes()}, nil
}

// Communities reads the file as the communities of the nodes of g.
func (f *File) Communities(options partition.Options, g *graph.Graph) (*graph.Result, error) {
	ids, err := f.rowIDs(g, f.rowsFor(ndarray.Classes, options.Column, options.Position, g), options.Position)
	if err != nil {
		return nil, err
	}
	v, err := f.chooseCommunities(options, len(ids))
	if err != nil {
		return nil, err
	}
	column, err := f.classes(v, len(ids))
	if err != nil {
		return nil, err
	}
	if options.Column == "" && len(f.variables) > 0 {
		if err := f.checkCommunities(tabular.ProfileOf(v.Name, -1, column.Values), options); err != nil {
			return nil, err
		}
	}
	f.noteChoices()
	return partition.OfLabels(f.Reader, ids, column.Values, column.Type == graph.MultiValued, options, g)
}

// chooseCommunities takes the variable that the options name, or else the classes.
func (f *File) chooseCommunities(options partition.Options, nodes int) (*ndarray.Variable, error) {
	rule := classesRule(nodes)
	var names, advice []string
	for _, v := range f.variables {
		if v.Unreadable == "" && rule.fits(v) {
			names, advice = append(names, v.Name), append(advice, "\n  for "+describeVariable(v)+", "+options.Advice(v.Name))
		}
	}
	if options.Column == "" {
		// A result that is stored beside a truth is no rival to it.
		if rest := slices.DeleteFunc(slices.Clone(names), tabular.NamesFound); options.Truth && len(rest) == 1 && len(names) > 1 && tabular.NamesTruth(rest[0]) {
			return f.takeVariable(rest[0]), nil
		}
		v, err := f.require(ndarray.Classes, rule)
		if err != nil && !options.Truth && len(names) > 1 {
			err = f.Errorf(0, "it is not clear which variable has the communities:%s", strings.Join(advice, ""))
		}
		return v, err
	}
	i := tabular.FindName(names, options.Column)
	if i < 0 {
		return nil, f.Errorf(0, "{{partition_column}} must name a variable that is %s, and the file holds %s", rule.needs, describeVariables(f.variables))
	}
	return f.takeVariable(names[i]), nil
}

func (f *File) takeVariable(name string) *ndarray.Variable {
	v := f.variables[slices.IndexFunc(f.variables, func(v ndarray.Variable) bool { return v.Name == name })]
	f.use(v, "communities")
	return &v
}

// checkCommunities compares the chosen labels with the other labels in the file.
func (f *File) checkCommunities(chosen tabular.Profile, options partition.Options) error {
	var others []tabular.Profile
	for i, v := range f.variables {
		// MATLAB's kmeans calls its result idx.
		role, _ := ndarray.RoleOf(v.Name)
		found, nodes := tabular.NamesFound(v.Name), len(chosen.Values)
		if v.Unreadable != "" || !classesRule(nodes).fits(v) || role != "" && role != ndarray.Classes && v.Name != "idx" && !found {
			continue
		}
		column, err := f.classes(&v, nodes)
		if err == nil && (found || column.Type == graph.Categorical) {
			others = append(others, tabular.ProfileOf(v.Name, i, column.Values))
		} else if found && !options.Truth && !tabular.NamesFound(chosen.Name) {
			return f.Doubt(f.Errorf(0, "%s is named like a result, but does not hold labels:\n  for its communities, save the number of the largest column of each row\n  for %s, %s", describeVariable(v), chosen, options.Advice(chosen.Name)))
		}
	}
	return tabular.CheckCommunities(f.Reader, 0, chosen, others, options.Truth, func(c tabular.Profile) string {
		if options.Truth {
			return "save it in a file of its own"
		}
		return options.Advice(c.Name)
	})
}
