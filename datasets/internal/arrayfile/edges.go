package arrayfile

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
)

func hasPairs(v ndarray.Variable) bool { return v.Numbers != nil && (v.Rows == 2 || v.Columns == 2) }

var edgesRule = shapeRule{
	needs:    "two columns or two rows of whole numbers",
	fits:     hasPairs,
	suggests: func(ndarray.Variable) bool { return false },
}

// listsEdges reports whether the graph is an array of edges, and not a matrix.
func (f *File) listsEdges() bool {
	has := func(role ndarray.Role, fits func(ndarray.Variable) bool) bool {
		return slices.ContainsFunc(f.variables, func(v ndarray.Variable) bool {
			named, _ := ndarray.RoleOf(cmp.Or(v.Name, strings.TrimSuffix(strings.TrimSuffix(f.Name(), ".gz"), ".npy")))
			return named == role && fits(v)
		})
	}
	if len(f.variables) == 1 && hasPairs(f.variables[0]) && !isSquare(f.variables[0]) {
		return !has(ndarray.Features, hasPairs) && !has(ndarray.Classes, hasPairs)
	}
	return has(ndarray.Edges, hasPairs) && !has(ndarray.Adjacency, isSquare) && f.Corrects("the graph is an array of edges")
}

// edgeGraph reads a file whose graph is an array of edges, m by 2 or 2 by m.
func (f *File) edgeGraph(options graphfile.Options) (*graphfile.Document, error) {
	v, err := f.require(ndarray.Edges, edgesRule)
	if err != nil {
		return nil, err
	}
	links, err := f.edges(v)
	if err == nil {
		err = f.weigh(links, options.Weight)
	}
	if err != nil {
		return nil, err
	}
	var ends []int32
	for _, e := range links {
		ends = append(ends, e.From, e.To)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	nodes := cmp.Or(f.rowsOf(ndarray.Classes), f.rowsOf(ndarray.Features), f.statedNodes())
	if nodes == 0 || len(ends) == 0 {
		// As in an edge list, the nodes are those that the edges name.
		ids := make([]string, len(ends))
		for i, end := range ends {
			ids[i] = strconv.Itoa(int(end))
		}
		for i, e := range links {
			from, _ := slices.BinarySearch(ends, e.From)
			to, _ := slices.BinarySearch(ends, e.To)
			links[i].From, links[i].To = int32(from), int32(to)
		}
		f.noteChoices()
		return graphfile.Build(f.Reader, f.format, options, ids, links, nil, nil)
	}
	position, most := options.Position, int(ends[len(ends)-1])
	if f.format != matFormat && most < nodes && position != "1" {
		position = "0" // NumPy counts from 0, while SciPy and MATLAB both write MAT-files.
	}
	first, err := position.First(int(ends[0]), most, nodes)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	if err := graphfile.CheckClaim(f.Reader, 0, nodes, len(ends)); err != nil {
		return nil, err
	}
	columns, err := f.nodeColumns(nodes)
	if err != nil {
		return nil, err
	}
	f.noteChoices()
	ids, err := f.nodeIDs(first, nodes, options.NodeID, columns)
	if err != nil {
		return nil, err
	}
	for i := range links {
		links[i].From, links[i].To = links[i].From-int32(first), links[i].To-int32(first)
	}
	return graphfile.Build(f.Reader, f.format, options, ids, links, nil, columns)
}

// edges returns the pairs in an array, without weights.
func (f *File) edges(v *ndarray.Variable) ([]graph.Edge, error) {
	// PyTorch Geometric's edge_index has the sources above the targets.
	inRows := v.Rows == 2 && (v.Columns != 2 || strings.Contains(strings.ToLower(cmp.Or(v.Name, path.Base(f.Name()))), "index"))
	cells, err := f.turnedCells(v, inRows)
	if err != nil {
		return nil, err
	}
	count := v.Rows * v.Columns / 2
	if count > len(cells)+tabular.MaxUnlisted {
		return nil, f.readError(v, fmt.Errorf("nearly all of the %d edges join node 0 to itself; check the program that made the file", count))
	}
	links := slices.Repeat([]graph.Edge{{Weight: math.NaN()}}, count)
	for _, cell := range cells {
		if x := cell.Weight; x != math.Trunc(x) || x < 0 || x > math.MaxInt32 {
			return nil, f.readError(v, fmt.Errorf("edge %d has the end %v; an array of edges has whole numbers from 0 to %d, and an adjacency matrix is a square matrix", int(cell.From)+f.firstNumber(), x, math.MaxInt32))
		} else if cell.To == 0 {
			links[cell.From].From = int32(x)
		} else {
			links[cell.From].To = int32(x)
		}
	}
	return links, nil
}

// weigh gives the links the weights in the variable that setting names, or else in one with a usual name.
func (f *File) weigh(links []graph.Edge, setting string) error {
	names := []string{"edge_weight", "edge_weights", "weight", "weights"}
	if setting == tabular.NoWeights {
		return nil
	} else if setting != "" {
		names = []string{setting}
	}
	i := slices.IndexFunc(f.variables, func(v ndarray.Variable) bool { return slices.Contains(names, path.Base(v.Name)) })
	if i < 0 && setting == "" {
		return nil
	}
	if i < 0 || f.variables[i].Numbers == nil || !isList(f.variables[i], len(links)) {
		return f.Errorf(0, "the weights must be a number for each of the %d edges, and the file holds %s; name one with {{weight}}, or use {{weight=none}}", len(links), describeVariables(f.variables))
	}
	v := f.variables[i]
	f.use(v, "weights")
	cells, err := f.cells(&v)
	for i := range links {
		links[i].Weight = 0
	}
	for _, cell := range cells {
		at := max(cell.From, cell.To)
		if !(cell.Weight > 0) || math.IsInf(cell.Weight, 0) {
			return f.readError(&v, fmt.Errorf("weight %d is %v; write a finite number that is not negative, or ignore all weights with {{weight=none}}", int(at)+f.firstNumber(), cell.Weight))
		}
		links[at].Weight = cell.Weight
	}
	return err
}

// statedNodes returns the number in the variable num_nodes, or 0.
func (f *File) statedNodes() int {
	if v := f.takeNamed("number of nodes", 1, "num_nodes"); v != nil && v.Columns == 1 {
		if texts, err := f.labels(v, 1); err == nil {
			nodes, _ := strconv.Atoi(texts[0])
			return min(max(nodes, 0), graph.MaxNodes)
		}
	}
	return 0
}
