package numpy

import (
	"fmt"
	"io"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/archive"
	"github.com/commbench/commbench/datasets/internal/ndarray"
)

// maxArrays is the most arrays in a .npz file.
const maxArrays = 1000

// npz is an archive of arrays, with their headers by name.
type npz struct {
	zip     *archive.Zip
	headers map[string]*header
}

// ReadNPZ lists the variables of a .npz file, or of any other archive of .npy
// files, in the order of their names. The arrays that make a sparse matrix, such
// as adj_data, adj_indices, adj_indptr and adj_shape, become one variable, adj.
// The matrix that scipy.sparse.save_npz writes has no name.
func ReadNPZ(z *archive.Zip) ([]ndarray.Variable, error) {
	members := slices.DeleteFunc(z.Names(), func(name string) bool { return path.Ext(name) != ".npy" })
	if len(members) > maxArrays {
		return nil, fmt.Errorf("there are %d arrays, and the limit is %d; save only those of one dataset", len(members), maxArrays)
	}
	f := npz{zip: z, headers: map[string]*header{}}
	for _, member := range members {
		src, err := z.Peek(member)
		var h *header
		if err == nil {
			h, err = readHeader(src)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", member, err)
		}
		h.Name = strings.TrimSuffix(member, ".npy")
		f.headers[h.Name] = h
	}
	var variables []ndarray.Variable
	dense := maps.Clone(f.headers)
	for _, name := range slices.Sorted(maps.Keys(f.headers)) {
		prefix, ok := strings.CutSuffix(name, "shape")
		if !ok || f.headers[prefix+"data"] == nil {
			continue
		}
		v, err := f.sparse(prefix)
		if err != nil {
			return nil, err
		}
		variables = append(variables, v)
		for _, part := range []string{"data", "indices", "indptr", "row", "col", "coords", "offsets", "shape", "format", "_is_array"} {
			delete(dense, prefix+part)
		}
	}
	for name, h := range dense {
		variables = append(variables, h.variable(func() (io.Reader, error) { return f.open(name) }))
	}
	slices.SortStableFunc(variables, func(a, b ndarray.Variable) int { return strings.Compare(a.Name, b.Name) })
	return variables, nil
}

// open returns the bytes of an array that follow its header.
func (f npz) open(name string) (io.Reader, error) {
	src, err := f.zip.Open(name + ".npy")
	if err != nil {
		return nil, err
	}
	_, err = readDictionary(src)
	return src, err
}

// readParts opens arrays of one dimension side by side, for read.
func (f npz) readParts(prefix string, parts []string, read func([]*ndarray.Stream) error) error {
	var sources []io.Reader
	var streams []*ndarray.Stream
	for i, part := range parts {
		h := f.headers[prefix+part]
		if h != nil && part == "coords" && h.Rows == 2 && h.Unreadable == "" && !h.text && !h.byColumn {
			// The rows and the columns are the two halves of one array, which is opened for each.
			src, err := f.open(h.Name)
			if err == nil {
				_, err = io.CopyN(io.Discard, src, int64(i*h.Columns*h.typ.Size))
			}
			if err != nil {
				return ndarray.ReadError(err)
			}
			sources, streams = append(sources, src), append(streams, ndarray.NewStream(src, h.typ, h.Columns))
			continue
		}
		if h == nil {
			return ndarray.Damaged("the sparse matrix lacks the array %s", prefix+part)
		}
		if h.Unreadable != "" || h.text || h.Columns != 1 {
			return fmt.Errorf("%s is not a list of real numbers; save the matrix again after .tocsr().astype(float)", h.Name)
		}
		src, err := f.open(h.Name)
		if err != nil {
			return err
		}
		sources = append(sources, src)
		streams = append(streams, ndarray.NewStream(src, h.typ, h.Rows))
	}
	if err := read(streams); err != nil {
		return err
	}
	for i, s := range streams {
		// SciPy may leave room behind the entries. Reading to the end tests the checksum.
		if s.Discard(); s.Err() != nil {
			return s.Err()
		}
		if parts[i] == "coords" && i == 0 {
			continue
		}
		if err := ndarray.ExpectEnd(sources[i]); err != nil {
			return err
		}
	}
	return nil
}

// sparse returns the matrix whose arrays have names that start with prefix.
func (f npz) sparse(prefix string) (ndarray.Variable, error) {
	v := ndarray.Variable{Name: strings.TrimRight(prefix, "_."), Boolean: f.headers[prefix+"data"].boolean}
	if f.headers[prefix+"shape"].Rows != 2 {
		v.Unreadable = "a sparse array that is not a matrix"
		return v, nil
	}
	err := f.readParts(prefix, []string{"shape"}, func(s []*ndarray.Stream) error {
		v.SetShape([]int{s[0].Index(0, math.MaxInt), s[0].Index(0, math.MaxInt)})
		return nil
	})
	if err != nil || v.Unreadable != "" {
		return v, err
	}
	layout, err := f.layout(prefix)
	if err != nil {
		return v, err
	}
	parts := []string{"indptr", "indices", "data"}
	switch layout {
	case "csr", "csc":
	case "coo":
		if parts = []string{"row", "col", "data"}; f.headers[prefix+"row"] == nil && f.headers[prefix+"coords"] != nil {
			parts = []string{"coords", "coords", "data"}
		}
	default:
		v.Unreadable = fmt.Sprintf("a sparse matrix in the layout %.10q, which needs .tocsr()", layout)
		return v, nil
	}
	v.Numbers = func(visit ndarray.Visitor) error {
		return f.readParts(prefix, parts, func(s []*ndarray.Stream) error {
			if layout == "coo" {
				return ndarray.ReadCoordinates(s[0], s[1], s[2], v.Rows, v.Columns, visit)
			}
			return ndarray.ReadCompressed(s[0], s[1], s[2], v.Rows, v.Columns, layout == "csc", visit)
		})
	}
	return v, nil
}

// layout returns SciPy's name for the way a sparse matrix is stored. Benchmark
// files do not state it, and hold compressed rows.
func (f npz) layout(prefix string) (string, error) {
	h := f.headers[prefix+"format"]
	switch {
	case h == nil && f.headers[prefix+"row"] != nil:
		return "coo", nil
	case h == nil:
		return "csr", nil
	case !h.text || h.Unreadable != "" || h.Rows*h.Columns != 1:
		return "", ndarray.Damaged("%s is not the name of a layout", h.Name)
	}
	src, err := f.open(h.Name)
	if err != nil {
		return "", err
	}
	texts, err := h.readStrings(src)
	if err != nil {
		return "", err
	}
	return texts[0], nil
}
