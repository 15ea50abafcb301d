// Package numpy reads NumPy's .npy and .npz files, and the sparse matrices that
// SciPy keeps in the latter. It never unpickles.
//
// The package npyio is not used: it allocates whatever size a header claims,
// holds every zero of a dense matrix, and unpickles object arrays.
package numpy

import (
	"bytes"
	"encoding/binary"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/internal/textio"
)

// Magic starts a .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeader = 1 << 16 // bytes; only long lists of record fields come near it
	maxText   = 1 << 12 // characters in an element of an array of strings
)

// header describes an array. Its shape is in the variable, which cannot read yet.
type header struct {
	ndarray.Variable
	typ      ndarray.Type // of a number, or of a character
	text     bool
	boolean  bool
	width    int // characters in each element of a text array
	byColumn bool
}

// The header is a Python dictionary with three keys. Python 2 put L after a size.
var (
	typePattern  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:\[|['"]([<>|=]?)([a-zA-Z])(\d{0,9}))`)
	orderPattern = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapePattern = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// Read reads the header of a .npy file. The values of the variable can be read
// once, and come from the rest of src.
func Read(src io.Reader) (ndarray.Variable, error) {
	h, err := readHeader(src)
	if err != nil {
		return ndarray.Variable{}, err
	}
	return h.variable(func() (io.Reader, error) { return src, nil }), nil
}

func readDictionary(src io.Reader) ([]byte, error) {
	start := make([]byte, len(Magic)+2)
	if _, err := io.ReadFull(src, start); err != nil {
		return nil, ndarray.ReadError(err)
	}
	version := start[len(Magic)]
	if !bytes.HasPrefix(start, []byte(Magic)) || version < 1 || version > 3 {
		return nil, ndarray.Damaged("it does not start as a NumPy array of version 1, 2 or 3")
	}
	lengthType := ndarray.Type{Kind: ndarray.Unsigned, Size: 4, Order: binary.LittleEndian}
	if version == 1 {
		lengthType.Size = 2
	}
	length := ndarray.NewStream(src, lengthType, 1)
	dictionary := make([]byte, length.Index(0, maxHeader))
	if length.Err() != nil {
		return nil, length.Err()
	}
	if _, err := io.ReadFull(src, dictionary); err != nil {
		return nil, ndarray.ReadError(err)
	}
	return dictionary, nil
}

func readHeader(src io.Reader) (*header, error) {
	dictionary, err := readDictionary(src)
	if err != nil {
		return nil, err
	}
	text := string(dictionary)
	typ, order, sizes := typePattern.FindStringSubmatch(text), orderPattern.FindStringSubmatch(text), shapePattern.FindStringSubmatch(text)
	if typ == nil || order == nil || sizes == nil {
		return nil, ndarray.Damaged("the header %s lacks the type, the order or the shape", textio.Quote(text))
	}
	var shape []int
	for _, field := range strings.Fields(strings.NewReplacer(",", " ", "L", " ").Replace(sizes[1])) {
		size, _ := strconv.Atoi(field) // Too large a number gives the largest int, which is refused.
		shape = append(shape, size)
	}
	h := &header{byColumn: order[1] == "True"}
	h.SetShape(shape)
	size, _ := strconv.Atoi(typ[3]) // An object has no size.
	h.setType(typ[2], size)
	h.typ.Order = binary.LittleEndian
	if typ[1] == ">" {
		h.typ.Order = binary.BigEndian
	}
	return h, nil
}

// setType takes NumPy's letter for a type, and the size that follows it.
func (h *header) setType(letter string, size int) {
	wide := size == 2 || size == 4 || size == 8
	isText := size > 0 && size <= maxText && min(h.Rows, h.Columns) <= 1
	switch {
	case letter == "b" && size == 1:
		h.typ, h.boolean = ndarray.Type{Kind: ndarray.Unsigned, Size: 1}, true
	case (letter == "i" || letter == "u") && (wide || size == 1), letter == "f" && wide:
		h.typ = ndarray.Type{Kind: ndarray.Kind(letter[0]), Size: size}
	case letter == "S" && isText:
		h.typ, h.text, h.width = ndarray.Type{Kind: ndarray.Unsigned, Size: 1}, true, size
	case letter == "U" && isText:
		h.typ, h.text, h.width = ndarray.Type{Kind: ndarray.Unsigned, Size: 4}, true, size
	case letter == "O":
		h.Unreadable = "an array of Python objects, which are never unpickled"
	case letter == "c":
		h.Unreadable = "an array of complex numbers"
	case letter == "":
		h.Unreadable = "an array of records"
	default:
		h.Unreadable = "an array of the type " + letter + strconv.Itoa(size)
	}
}

// variable returns the array, whose values open gives.
func (h *header) variable(open func() (io.Reader, error)) ndarray.Variable {
	v := h.Variable
	switch {
	case v.Unreadable != "":
	case h.text:
		v.Strings = func() ([]string, error) {
			src, err := open()
			if err != nil {
				return nil, err
			}
			return h.readStrings(src)
		}
	default:
		v.Numbers = func(visit ndarray.Visitor) error {
			src, err := open()
			if err != nil {
				return err
			}
			values := ndarray.NewStream(src, h.typ, h.Rows*h.Columns)
			if err := ndarray.ReadDense(values, h.Rows, h.Columns, h.byColumn, visit); err != nil {
				return err
			}
			return ndarray.ExpectEnd(src)
		}
	}
	return v
}

func (h *header) readStrings(src io.Reader) ([]string, error) {
	characters := ndarray.NewStream(src, h.typ, h.Rows*h.Columns*h.width)
	var texts []string
	for characters.Len() > 0 {
		var text strings.Builder
		for range h.width {
			switch c := characters.Next(); {
			case c == 0: // Zeros pad a short text.
			case h.typ.Size == 1:
				text.WriteByte(byte(c))
			default:
				text.WriteRune(rune(c))
			}
		}
		if characters.Err() != nil {
			return nil, characters.Err()
		}
		texts = append(texts, strings.ToValidUTF8(text.String(), "\ufffd"))
	}
	return texts, ndarray.ExpectEnd(src)
}
