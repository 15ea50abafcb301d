package nodetable

import (
	"cmp"
	"slices"

	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// ReadFeatures reads features from text, as a table whose one column is a vector.
func ReadFeatures(r *textio.Reader, options Options, g *graph.Graph) (table *Table, err error) {
	first := ""
	for first = range r.Peek() {
		break
	}
	switch {
	case first == "":
		err = r.Errorf(0, "the file is empty; check the export or download that made it")
	case market.IsBanner(first):
		table, err = readMarketFeatures(r, options.Position, g)
	case first[0] == '{':
		table, err = readJSONFeatures(r)
	case first[0] == '[':
		err = r.Errorf(0, "JSON features map each node to the indices of its features, as in {\"ann\": [0, 17]}; write that, or save a matrix as .npy")
	default:
		t := tabular.NodeRows(r, g)
		var listsEntries bool
		skipped := 0 // the row numbers of pandas or R
		if rows := t.Ahead(1); len(rows) > 0 && rows[0].Fields[0] == "" && tabular.NamesNodes(rows[0].Field(1)) {
			skipped = 1
		}
		if listsEntries, err = hasEntries(t, skipped, g); err == nil && !listsEntries {
			return readFeatureTable(t, options, g)
		} else if err == nil {
			table, err = readEntries(t, skipped)
		}
	}
	// A text that ends early is the cause of whatever the parser made of it.
	if err = cmp.Or(r.Err(), err); err == nil {
		err = checkFeatureIDs(r, table.IDs, g)
	}
	if err != nil {
		return nil, err
	}
	table.Notes = r.Notes()
	return table, nil
}

// checkFeatureIDs refuses rows that cannot be joined to g.
func checkFeatureIDs(r *textio.Reader, ids []string, g *graph.Graph) error {
	if id, twice := tabular.Repeated(ids); twice {
		return r.Errorf(0, "node %s is listed twice; keep one row for each node", textio.Quote(id))
	}
	if len(ids) == 0 || slices.Contains(ids, "") {
		return r.Errorf(0, "there are no nodes, or one has an empty id; check the export that made the file")
	}
	join := tabular.NewJoin(g)
	for _, id := range ids {
		join.Add(0, id)
	}
	return checkJoin(r, join, len(ids), true)
}

// readFeatureTable reads an embedding, or a row of numbers without an id for each node.
func readFeatureTable(t *textio.Table, options Options, g *graph.Graph) (*Table, error) {
	table, err := read(t, Options{Missing: options.Missing, Position: options.Position, allFeatures: true}, g)
	if err != nil {
		return nil, err
	}
	if len(table.Columns) != 1 || slices.ContainsFunc(table.Columns[0].Parts, namesClass) {
		return nil, t.Errorf(0, "a table of features has only numbers, and no column of classes; give any other table to {{attributes}}")
	}
	c := &table.Columns[0]
	c.Name, c.Type = FeaturesName, graph.Vector
	return table, nil
}
