package arrayfile

import (
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// nameColumn is the column of the names that a file of arrays gives its nodes.
const nameColumn = "name"

func isSquare(v ndarray.Variable) bool { return v.Numbers != nil && v.Rows == v.Columns }

var adjacencyRule = shapeRule{
	needs:    "a square matrix of real numbers",
	fits:     isSquare,
	suggests: func(v ndarray.Variable) bool { return isSquare(v) && v.Rows > 1 }, // MATLAB keeps a scalar as 1 by 1.
}

// Graph reads the file as a graph, with whatever it says about the nodes.
func (f *File) Graph(options graphfile.Options) (*graphfile.Document, error) {
	f.missing = options.Missing
	switch {
	case options.Format != "":
		return nil, f.Errorf(0, "this is a .%s file, not %s; remove {{format}}", f.format, options.Format)
	case f.listsEdges():
		return f.edgeGraph(options)
	case options.Weight != "" && options.Weight != tabular.NoWeights:
		return nil, f.Errorf(0, "a .%s file has no named weights, so {{weight}} can only be %s", f.format, tabular.NoWeights)
	}
	adjacency, err := f.require(ndarray.Adjacency, adjacencyRule)
	if err != nil {
		return nil, err
	}
	links, err := f.links(adjacency, options.Weight != tabular.NoWeights)
	if err != nil {
		return nil, err
	}
	if err := graphfile.CheckClaim(f.Reader, 0, adjacency.Rows, 2*len(links)); err != nil {
		return nil, err
	}
	columns, err := f.nodeColumns(adjacency.Rows)
	if err != nil {
		return nil, err
	}
	f.noteChoices()
	ids, err := f.nodeIDs(f.firstNumber(), adjacency.Rows, options.NodeID, columns)
	if err != nil {
		return nil, err
	}
	return graphfile.Build(f.Reader, f.format, options, ids, nil, links, columns)
}

// cells returns the elements of a matrix that are not zero, by row and then by
// column. Values that a sparse matrix gives for one place are added up.
func (f *File) cells(v *ndarray.Variable) ([]graph.Edge, error) { return f.turnedCells(v, false) }

// turnedCells returns the cells of a matrix, or of its transpose.
func (f *File) turnedCells(v *ndarray.Variable, transpose bool) ([]graph.Edge, error) {
	cells, ascending, last := make([]graph.Edge, 0, v.Stored), true, int64(-1)
	err := v.Numbers(func(row, column int, value float64) {
		if transpose {
			row, column = column, row
		}
		place := int64(row)<<32 | int64(column)
		ascending, last = ascending && place > last, place
		cells = append(cells, graph.Edge{From: int32(row), To: int32(column), Weight: value})
	})
	if err != nil {
		return nil, f.readError(v, err)
	}
	if ascending {
		return cells, nil
	}
	slices.SortFunc(cells, graphfile.CompareCells)
	sums := cells[:0]
	for _, cell := range cells {
		if last := len(sums) - 1; last >= 0 && sums[last].From == cell.From && sums[last].To == cell.To {
			if !v.Boolean || !f.Corrects("repeated booleans count once") {
				sums[last].Weight += cell.Weight
			}
		} else {
			sums = append(sums, cell)
		}
	}
	return slices.DeleteFunc(sums, func(cell graph.Edge) bool { return cell.Weight == 0 }), nil
}

// links returns the cells of an adjacency matrix, and refuses those that cannot be edges.
func (f *File) links(v *ndarray.Variable, weighted bool) ([]graph.Edge, error) {
	// MATLAB stores a matrix by columns, and its transpose gives the same graph.
	links, err := f.turnedCells(v, f.format == matFormat)
	for _, l := range links {
		row, column := int(l.From), int(l.To)
		if f.format == matFormat {
			row, column = column+1, row+1
		}
		if math.IsNaN(l.Weight) || math.IsInf(l.Weight, 0) {
			return nil, f.Errorf(0, "row %d, column %d of the adjacency matrix is %v; write a finite number, or 0 for no edge", row, column, l.Weight)
		}
		if l.Weight < 0 && weighted {
			return nil, f.Errorf(0, "the weight %v in row %d, column %d is negative, which modularity does not allow; correct it, or ignore all weights with {{weight=none}}", l.Weight, row, column)
		}
	}
	return links, err
}

// nodeIDs numbers the nodes from first, unless setting asks for their names.
func (f *File) nodeIDs(first, nodes int, setting string, columns []nodetable.Column) ([]string, error) {
	if setting == "" || setting == "id" {
		ids := make([]string, nodes)
		for row := range ids {
			ids[row] = strconv.Itoa(first + row)
		}
		f.Notef(0, "numbered the nodes from %d, in the order of the rows", first)
		return ids, nil
	}
	i := tabular.FindName(nodetable.ColumnNames(columns), nameColumn)
	if i < 0 || setting != nameColumn {
		return nil, f.Errorf(0, "{{node_id}} can only be id, or %s for a file that has node_names; remove it", nameColumn)
	}
	names := columns[i].Values
	if name, twice := tabular.Repeated(names); twice || slices.Contains(names, "") {
		return nil, f.Errorf(0, "the node name %s is empty or given twice; correct it, or remove {{node_id}}", textio.Quote(name))
	}
	return names, nil
}
