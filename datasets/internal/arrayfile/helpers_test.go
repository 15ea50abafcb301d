package arrayfile_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// The writers here build small files in memory, where a write cannot fail.

// fileSet has the content of files, or of the members of an archive, by name.
type fileSet = map[string]string

func littleEndian[T int32 | uint32 | int64 | float64](values ...T) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(data)
}

// npyFile takes the type and the shape as Python writes them.
func npyFile(typ, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", typ, shape)
	return "\x93NUMPY\x01\x00" + littleEndian(int32(len(header)))[:2] + header + data
}

func npyList(values ...float64) string {
	return npyFile("<f8", fmt.Sprintf("%d,", len(values)), littleEndian(values...))
}

func npyMatrix(rows int, values ...float64) string {
	return npyFile("<f8", fmt.Sprintf("%d, %d", rows, len(values)/rows), littleEndian(values...))
}

func zipFile(members ...fileSet) string { return zipWith(zip.Deflate, members...) }

// zipWith joins sets of members, of which a later one replaces an earlier.
func zipWith(method uint16, sets ...fileSet) string {
	members := fileSet{}
	for _, set := range sets {
		maps.Copy(members, set)
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		_, _ = io.WriteString(member, members[name])
	}
	_ = w.Close()
	return out.String()
}

func gzipFile(content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return out.String()
}

// The numbers below are those of MathWorks' "MAT-File Format": the element types
// 1 int8, 2 uint8, 5 int32, 6 uint32, 9 double, 14 variable and 15 compressed,
// and the classes 1 cell, 5 sparse and 6 double.

func matFile(variables ...string) string {
	return fmt.Sprintf("%-124s\x00\x01IM", "MATLAB 5.0 MAT-file") + strings.Join(variables, "")
}

func matElement(typ int32, data string) string {
	return littleEndian(typ, int32(len(data))) + data + strings.Repeat("\x00", -len(data)&7)
}

func matVariable(name string, flags, rows, columns int32, parts ...string) string {
	return matElement(14, matElement(6, littleEndian(flags, 0))+matElement(5, littleEndian(rows, columns))+matElement(1, name)+strings.Join(parts, ""))
}

// matMatrix takes the values column after column.
func matMatrix(name string, rows int32, values ...float64) string {
	return matVariable(name, 6, rows, int32(len(values))/rows, matElement(9, littleEndian(values...)))
}

// matBigEndian returns a whole file of the other byte order, with a square matrix named A.
func matBigEndian(side int32, values ...float64) string {
	size := int32(8 * len(values))
	data, _ := binary.Append(nil, binary.BigEndian, []int32{
		14, 56 + size,
		6, 8, 6, 0, // the class
		5, 8, side, side,
		1, 1, 'A' << 24, 0,
		9, size,
	})
	data, _ = binary.Append(data, binary.BigEndian, values)
	return fmt.Sprintf("%-124s\x01\x00MI%s", "MATLAB 5.0 MAT-file", data)
}

func matCompressed(variable string) string {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	_, _ = io.WriteString(w, variable)
	_ = w.Close()
	return littleEndian(15, int32(out.Len())) + out.String()
}

// A path of three nodes, with two features and two classes, in several forms.
var (
	pathCells  = []float64{0, 1, 0, 1, 0, 1, 0, 1, 0}
	pathNPY    = npyMatrix(3, pathCells...)
	pathMAT    = matMatrix("W", 3, pathCells...)
	pathSparse = matVariable("A", 5, 3, 3, matElement(5, littleEndian[int32](1, 0, 2, 1)), matElement(5, littleEndian[int32](0, 1, 3, 4)), matElement(9, littleEndian(1.0, 1, 1, 1)))
	pathCSR    = fileSet{
		"adj_data.npy": npyList(1, 1, 1, 1), "adj_indices.npy": npyList(1, 0, 2, 1),
		"adj_indptr.npy": npyList(0, 1, 3, 4), "adj_shape.npy": npyList(3, 3),
	}
	pathFeatures    = npyMatrix(3, 1, 0, 0, 2, 3, 4)
	pathFeaturesMAT = matMatrix("fea", 3, 1, 0, 3, 0, 2, 4)
	pathClasses     = npyList(0, 0, 1)
)

// contents writes out the edges, every column, and the truth. A column that
// algorithms do not see is in brackets.
func contents(d *datasets.Dataset) string {
	var edges strings.Builder
	_ = datasets.Write(&edges, "csv", d.Graph)
	parts := []string{strings.Join(strings.Fields(edges.String())[1:], " ")}
	for _, a := range d.Columns {
		var values []string
		for v := range int32(d.Graph.NumNodes()) {
			values = append(values, shortValue(a, v))
		}
		part := a.Name() + "=" + strings.Join(values, ",")
		if !slices.Contains(d.Graph.Attributes(), a) {
			part = "(" + part + ")"
		}
		parts = append(parts, part)
	}
	if d.Truth != nil {
		parts = append(parts, fmt.Sprint("truth ", d.Truth.Communities()))
	}
	return strings.Join(parts, "; ")
}

// shortValue writes a vector with all its zeros.
func shortValue(a *graph.Attribute, v int32) string {
	if a.Type() != graph.Vector {
		return a.Value(v)
	}
	row := make([]float64, a.Dimensions())
	codes, values := a.Coordinates(v)
	for i, code := range codes {
		row[code] = 1
		if values != nil {
			row[code] = values[i]
		}
	}
	return fmt.Sprint(row)
}

func loadFrom(ctx context.Context, src datasets.Source, files map[string]string) (*datasets.Dataset, error) {
	src.Open = func(path string) (io.ReadCloser, error) {
		text, ok := files[path]
		if !ok {
			return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
		}
		return io.NopCloser(strings.NewReader(text)), nil
	}
	return datasets.Load(ctx, src)
}
