package arrayfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/graph"
)

// classColumn is the column of the classes in a file of arrays.
const classColumn = "class"

// localInfo names the columns of Facebook100's variable local_info.
var localInfo = []string{"status", "gender", "major", "minor", "dorm", "year", "high_school"}

func isList(v ndarray.Variable, length int) bool {
	return v.Rows == length && v.Columns == 1 || v.Rows == 1 && v.Columns == length
}

func featuresRule(nodes int) shapeRule {
	return shapeRule{
		needs:    fmt.Sprintf("a matrix of real numbers with a row for each of the %d nodes", nodes),
		fits:     func(v ndarray.Variable) bool { return v.Numbers != nil && (v.Rows == nodes || v.Columns == nodes) },
		suggests: func(v ndarray.Variable) bool { return v.Rows == nodes && v.Columns > 1 && v.Columns != nodes },
	}
}

func classesRule(nodes int) shapeRule {
	return shapeRule{
		needs:    fmt.Sprintf("a whole number, a NumPy string or a row of zeros and ones for each of the %d nodes", nodes),
		fits:     func(v ndarray.Variable) bool { return isList(v, nodes) || v.Rows == nodes && v.Numbers != nil },
		suggests: func(v ndarray.Variable) bool { return isList(v, nodes) && nodes > 1 },
	}
}

// nodeColumns reads what a graph file says about its nodes.
func (f *File) nodeColumns(nodes int) ([]nodetable.Column, error) {
	columns, err := f.localInfo(nodes)
	if err != nil {
		return nil, err
	}
	names, err := f.nodeNames(nodes)
	if err != nil {
		return nil, err
	}
	if names != nil {
		columns = append(columns, nodetable.Column{Name: nameColumn, Values: names, Type: graph.Categorical})
	}
	features, err := f.take(ndarray.Features, featuresRule(nodes))
	if err != nil {
		return nil, err
	}
	classes, err := f.take(ndarray.Classes, classesRule(nodes))
	if err != nil {
		return nil, err
	}
	if features != nil && classes == nil {
		if err := f.refuseUnnamedIndicators(features); err != nil {
			return nil, err
		}
	}
	if features != nil {
		column, err := f.vector(features, nodes)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column)
	}
	if classes != nil {
		column, err := f.classes(classes, nodes)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// refuseUnnamedIndicators keeps classes from reaching an algorithm as features
// that were told by their shape alone.
func (f *File) refuseUnnamedIndicators(v *ndarray.Variable) error {
	if role, _ := ndarray.RoleOf(v.Name); role != "" {
		return nil
	}
	cells, err := f.cells(v)
	if err != nil {
		return err
	}
	for i, cell := range cells {
		if cell.Weight != 1 || i > 0 && cell.From == cells[i-1].From {
			return nil
		}
	}
	return f.Errorf(0, "%s has at most a single 1 in each row, so it may be features or classes; save it under the name features or labels", describeVariable(*v))
}

// localInfo reads the table of Facebook100, in which 0 is a missing value unless none is.
func (f *File) localInfo(nodes int) ([]nodetable.Column, error) {
	v := f.takeNamed("attributes of Facebook100", nodes, "local_info")
	if v == nil {
		return nil, nil
	}
	if v.Columns != len(localInfo) || v.Numbers == nil {
		return nil, f.Errorf(0, "%s must have the %d columns of Facebook100; leave it out, and give a table with {{attributes}}: %s", describeVariable(*v), len(localInfo), f.lineThatRemoves([]ndarray.Variable{*v}))
	}
	cells, err := f.turnedCells(v, true)
	if err != nil {
		return nil, err
	}
	var columns []nodetable.Column
	zero := ""
	if f.missing.IsNone() && f.Corrects("the code 0 is a value if none is missing") {
		zero = "0"
	}
	for _, name := range localInfo {
		columns = append(columns, nodetable.Column{Name: name, Values: slices.Repeat([]string{zero}, nodes), Type: graph.Categorical})
	}
	for _, cell := range cells {
		if code := int32(cell.Weight); float64(code) == cell.Weight { // This is many times as fast.
			columns[cell.From].Values[cell.To] = strconv.Itoa(int(code))
		} else {
			columns[cell.From].Values[cell.To] = strconv.FormatFloat(cell.Weight, 'f', -1, 64)
		}
	}
	return columns, nil
}

// nodeNames returns the name of each node, or nil if the file has none.
func (f *File) nodeNames(nodes int) ([]string, error) {
	v := f.takeNamed("names of the nodes", nodes, "node_names", "node_ids")
	if v == nil {
		return nil, nil
	}
	return f.labels(v, nodes)
}

// labels returns a list of strings or of whole numbers as text. NaN is a missing value.
func (f *File) labels(v *ndarray.Variable, length int) ([]string, error) {
	if !isList(*v, length) {
		return nil, f.Errorf(0, "%s must be a list of %d values; save it in that form", describeVariable(*v), length)
	}
	if v.Strings != nil {
		texts, err := v.Strings()
		if err != nil {
			return nil, f.readError(v, err)
		}
		return texts, nil
	}
	cells, err := f.cells(v)
	if err != nil {
		return nil, err
	}
	texts := slices.Repeat([]string{"0"}, length)
	for _, cell := range cells {
		switch at := max(cell.From, cell.To); {
		case math.IsNaN(cell.Weight):
			texts[at] = ""
		case cell.Weight != math.Trunc(cell.Weight) || math.IsInf(cell.Weight, 0):
			return nil, f.readError(v, fmt.Errorf("value %d is %v, but a label is a whole number; round the values, or leave the array out", int(at)+f.firstNumber(), cell.Weight))
		default:
			texts[at] = strconv.FormatFloat(cell.Weight, 'f', 0, 64)
		}
	}
	return texts, nil
}

// vector reads a matrix of features with a row, or else a column, for each node.
func (f *File) vector(v *ndarray.Variable, nodes int) (nodetable.Column, error) {
	var features nodetable.Features
	add, dimensions := features.Add, v.Columns
	if v.Rows != nodes {
		f.Notef(0, "the features have a column for each node; transposed them")
		add = func(row, column int, value float64) { features.Add(column, row, value) }
		dimensions = v.Rows
	}
	if dimensions > graph.MaxDimensions {
		return nodetable.Column{}, f.readError(v, fmt.Errorf("there are %d features, and the limit is %d; leave out those that no node has", dimensions, graph.MaxDimensions))
	}
	if v.Boolean { // Features would add up the values for one place.
		cells, err := f.cells(v)
		if err != nil {
			return nodetable.Column{}, err
		}
		for _, cell := range cells {
			add(int(cell.From), int(cell.To), cell.Weight)
		}
	} else if err := v.Numbers(add); err != nil {
		return nodetable.Column{}, f.readError(v, err)
	}
	return features.Column(nodetable.FeaturesName, f.Name(), nodes, dimensions), nil
}

// classes reads a list of classes, or a matrix with a column of zeros and ones for each class.
func (f *File) classes(v *ndarray.Variable, nodes int) (nodetable.Column, error) {
	if !isList(*v, nodes) {
		return f.indicators(v, nodes)
	}
	values, err := f.labels(v, nodes)
	if err != nil {
		return nodetable.Column{}, err
	}
	return nodetable.Column{Name: classColumn, Values: values, Type: graph.Categorical, Class: true}, nil
}

func (f *File) indicators(v *ndarray.Variable, nodes int) (nodetable.Column, error) {
	cells, err := f.cells(v)
	if err != nil {
		return nodetable.Column{}, err
	}
	column := nodetable.Column{Name: classColumn, Values: make([]string, nodes), Type: graph.Categorical, Class: true}
	var classes []string
	for i, cell := range cells {
		if cell.Weight != 1 {
			return nodetable.Column{}, f.readError(v, fmt.Errorf("row %d holds %v, but a matrix of classes has a column of zeros and ones for each; save that, or one class for each node", int(cell.From)+f.firstNumber(), cell.Weight))
		}
		classes = append(classes, strconv.Itoa(int(cell.To)+f.firstNumber()))
		if len(classes) > 1 {
			column.Type = graph.MultiValued
		}
		if i+1 == len(cells) || cells[i+1].From != cell.From {
			column.Values[cell.From] = strings.Join(classes, "|")
			classes = classes[:0]
		}
	}
	return column, nil
}
