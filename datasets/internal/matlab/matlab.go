// Package matlab reads the numeric variables of a MAT-file of level 5, which is
// what MATLAB's save -v6 and -v7 and scipy.io.savemat write.
//
// After its header a file is a run of elements, each with a tag that gives its
// type and size. A variable is one element, perhaps inside a compressed one, and
// itself consists of elements: flags, dimensions, name, and then the values.
package matlab

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"compress/zlib"

	"github.com/commbench/commbench/datasets/internal/archive"
	"github.com/commbench/commbench/datasets/internal/ndarray"
)

const (
	headerSize    = 128
	maxVariables  = 1000
	maxDimensions = 64
	maxName       = 1 << 10
)

// The classes of variables. Those after sparse, up to uint64, are dense and numeric.
const (
	classSparse = 5
	classUint64 = 15
	classOpaque = 17
)

// The bits of a variable's flags, beside its class in the lowest byte.
const (
	flagLogical = 1 << 9
	flagComplex = 1 << 11
)

var otherClasses = map[int]string{1: "a cell array", 2: "a struct", 4: "text"}

// Is reports whether head is the start of a level 5 file. Its header ends with
// the version and two letters, in the file's byte order.
func Is(head []byte) bool {
	if len(head) < headerSize {
		return false
	}
	end := string(head[headerSize-4 : headerSize])
	return end == "\x00\x01IM" || end == "\x01\x00MI"
}

// Read lists the variables of a file. fileSize is the size on disk of the file
// that data came from, which limits how far a variable may expand.
func Read(data []byte, fileSize int) ([]ndarray.Variable, error) {
	if !Is(data) {
		return nil, ndarray.Damaged("its header is cut short, or is not that of a MAT-file of level 5")
	}
	var order binary.ByteOrder = binary.LittleEndian
	if data[headerSize-1] == 'I' {
		order = binary.BigEndian
	}
	var variables []ndarray.Variable
	for rest := data[headerSize:]; len(rest) > 0; {
		if len(rest) < tagSize || uint64(order.Uint32(rest[4:])) > uint64(len(rest)-tagSize) {
			return nil, ndarray.ReadError(io.ErrUnexpectedEOF)
		}
		if len(variables) == maxVariables {
			return nil, fmt.Errorf("there are more than %d variables, which is the limit; save only those of one dataset", maxVariables)
		}
		end := tagSize + int(order.Uint32(rest[4:]))
		v, err := stored{rest[:end], order, fileSize}.variable()
		if err != nil {
			return nil, err
		}
		variables = append(variables, v)
		rest = rest[end:]
	}
	return variables, nil
}

// stored is the element of a variable, with its tag, as the file has it.
type stored struct {
	data     []byte
	order    binary.ByteOrder
	fileSize int
}

// body is the inside of a variable, after its name.
type body struct {
	elements
	source io.Reader // what the elements are read from, without their bound
	flags  int
	room   int // for the elements of a sparse matrix
	shape  []int
	name   string
}

// open reads a variable up to its values.
func (s stored) open() (*body, error) {
	b := &body{source: bytes.NewReader(s.data)}
	if s.order.Uint32(s.data) == typeCompressed {
		var err error
		if b.source, err = zlib.NewReader(bytes.NewReader(s.data[tagSize:])); err != nil {
			return nil, ndarray.ReadError(err)
		}
	}
	var tag [tagSize]byte
	if _, err := io.ReadFull(b.source, tag[:]); err != nil {
		return nil, ndarray.ReadError(err)
	}
	if typ := s.order.Uint32(tag[:]); typ != typeMatrix {
		return nil, ndarray.Damaged("an element of type %d stands where a variable should", typ)
	}
	size := int64(s.order.Uint32(tag[4:]))
	b.elements = elements{src: &io.LimitedReader{R: b.source, N: size}, order: s.order, nextTag: size}
	flags, err := b.integers(2, min(math.MaxUint32, math.MaxInt)) // An int may have only 32 bits.
	if err != nil {
		return nil, err
	}
	if len(flags) == 0 {
		return nil, ndarray.Damaged("a variable has no class")
	}
	b.flags, b.room = flags[0], flags[len(flags)-1]
	if b.class() != classOpaque { // A table or a string has no dimensions.
		if b.shape, err = b.integers(maxDimensions, math.MaxInt32); err != nil {
			return nil, err
		}
	}
	b.name, err = b.text(maxName)
	return b, err
}

func (b *body) class() int { return b.flags & 0xff }

// finish reads to the end of the variable, which tests the checksum of a compressed one.
func (b *body) finish() error {
	if _, err := io.Copy(io.Discard, b.src); err != nil {
		return ndarray.ReadError(err)
	}
	return ndarray.ExpectEnd(b.source)
}

func (s stored) variable() (ndarray.Variable, error) {
	b, err := s.open()
	if err != nil {
		return ndarray.Variable{}, err
	}
	v := ndarray.Variable{Name: b.name, Stored: min(b.room, len(s.data))}
	v.SetShape(b.shape)
	switch class := b.class(); {
	case otherClasses[class] != "":
		v.Unreadable = otherClasses[class]
	case class < classSparse || class > classUint64 || b.name == "": // The data of all objects is in a variable without a name.
		v.Unreadable = "an object"
	case b.flags&flagComplex != 0:
		v.Unreadable = "a matrix of complex numbers"
	case v.Unreadable == "":
		v.Numbers = func(visit ndarray.Visitor) error { return s.read(v.Rows, v.Columns, visit) }
	}
	return v, nil
}

func (s stored) read(rows, columns int, visit ndarray.Visitor) error {
	b, err := s.open()
	if err != nil {
		return err
	}
	if err := archive.CheckExpansion(b.src, uint64(b.src.N), s.fileSize); err != nil {
		return err
	}
	if b.class() == classSparse {
		return s.readSparse(rows, columns, visit)
	}
	// The values may be stored in a narrower type than the class.
	b, e, err := s.part(0)
	if err != nil {
		return err
	}
	err = ndarray.ReadDense(e.numbers(), rows, columns, true, visit)
	if err != nil {
		return err
	}
	return b.finish()
}

// part opens the variable afresh at one of the elements after its name, counted from 0.
func (s stored) part(index int) (b *body, e element, err error) {
	b, err = s.open()
	for i := 0; i <= index && err == nil; i++ {
		e, err = b.next()
	}
	return b, e, err
}

// readSparse reads the three parts of a sparse matrix side by side. It keeps the
// first two in memory, which spares unpacking them again to reach the next, unless
// they are so large that they should first be checked against the others.
func (s stored) readSparse(rows, columns int, visit ndarray.Visitor) error {
	var parts [2]element
	b, e, err := s.part(0)
	for i := 0; i < 2 && err == nil; i++ {
		if parts[i] = e; e.size > archive.Limit(s.fileSize) {
			b, e, err = s.part(i + 1)
			continue
		}
		data := make([]byte, e.size)
		if _, err := io.ReadFull(e.data, data); err != nil {
			return ndarray.ReadError(err)
		}
		parts[i].data = bytes.NewReader(data)
		e, err = b.next()
	}
	if err != nil {
		return err
	}
	indices, starts, values := parts[0], parts[1], e
	if b.flags&flagLogical != 0 && values.size < indices.size/indices.typ.Size*values.typ.Size {
		// MATLAB stores a byte for each logical value, under the tag of doubles.
		values.typ = ndarray.Type{Kind: ndarray.Unsigned, Size: 1}
	}
	err = ndarray.ReadCompressed(starts.numbers(), indices.numbers(), values.numbers(), rows, columns, true, visit)
	if err != nil {
		return err
	}
	return b.finish()
}
