package formats

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/commbench/commbench/datasets/internal/ndarray"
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

// document reads the file as a graph, with whatever it says about the nodes.
func (f *arrayFile) document(options Options) (*Document, error) {
	switch {
	case options.Format != "":
		return nil, f.Errorf(0, "this is a .%s file, not %s; remove --graph-format", f.format, options.Format)
	case options.Weight != "" && options.Weight != NoWeights:
		return nil, f.Errorf(0, "a .%s file has no named weights, so --weight can only be %s", f.format, NoWeights)
	}
	adjacency, err := f.require(ndarray.Adjacency, adjacencyRule)
	if err != nil {
		return nil, err
	}
	links, err := f.links(adjacency, options.Weight != NoWeights)
	if err != nil {
		return nil, err
	}
	c := newCollector(f.Reader, f.format, options)
	if err := c.checkClaim(0, adjacency.Rows, 2*len(links)); err != nil {
		return nil, err
	}
	if c.columns, err = f.nodeColumns(adjacency.Rows); err != nil {
		return nil, err
	}
	f.noteChoices()
	ids, err := f.nodeIDs(adjacency.Rows, options.NodeID, c.columns)
	if err != nil {
		return nil, err
	}
	if err := c.addAll(ids, links); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return c.document()
}

// cells returns the elements of a matrix that are not zero, by row and then by
// column. Values that a sparse matrix gives for one place are added up.
func (f *arrayFile) cells(v *ndarray.Variable) ([]link, error) {
	var cells []link
	err := v.Numbers(func(row, column int, value float64) {
		cells = append(cells, link{from: int32(row), to: int32(column), weight: value, cell: true})
	})
	if err != nil {
		return nil, f.readError(v, err)
	}
	slices.SortFunc(cells, func(a, b link) int {
		if a.from != b.from {
			return cmp.Compare(a.from, b.from)
		}
		return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.weight, b.weight))
	})
	sums := cells[:0]
	for _, cell := range cells {
		if last := len(sums) - 1; last >= 0 && sums[last].from == cell.from && sums[last].to == cell.to {
			sums[last].weight += cell.weight
		} else {
			sums = append(sums, cell)
		}
	}
	return slices.DeleteFunc(sums, func(cell link) bool { return cell.weight == 0 }), nil
}

// links returns the cells of an adjacency matrix, and refuses those that cannot be edges.
func (f *arrayFile) links(v *ndarray.Variable, weighted bool) ([]link, error) {
	links, err := f.cells(v)
	for _, l := range links {
		row, column := int(l.from)+f.firstNumber(), int(l.to)+f.firstNumber()
		if math.IsNaN(l.weight) || math.IsInf(l.weight, 0) {
			return nil, f.Errorf(0, "row %d, column %d of the adjacency matrix is %v; write a finite number, or 0 for no edge", row, column, l.weight)
		}
		if l.weight < 0 && weighted {
			return nil, f.Errorf(0, "the weight %v in row %d, column %d is negative, which modularity does not allow; correct it, or ignore all weights with --weight none", l.weight, row, column)
		}
	}
	return links, err
}

// nodeIDs numbers the nodes as the program that wrote the file does, unless
// setting asks for their names.
func (f *arrayFile) nodeIDs(nodes int, setting string, columns []Column) ([]string, error) {
	if setting == "" || setting == "id" {
		ids := make([]string, nodes)
		for row := range ids {
			ids[row] = strconv.Itoa(f.firstNumber() + row)
		}
		f.Notef(0, "numbered the nodes from %d, in the order of the rows", f.firstNumber())
		return ids, nil
	}
	i := FindName(ColumnNames(columns), nameColumn)
	if i < 0 || setting != nameColumn {
		return nil, f.Errorf(0, "--node-id can only be id, or %s for a file that has node_names; remove it", nameColumn)
	}
	names := columns[i].Values
	if name, twice := repeated(names); twice || slices.Contains(names, "") {
		return nil, f.Errorf(0, "the node name %s is empty or given twice; correct it, or remove --node-id", textio.Quote(name))
	}
	return names, nil
}
