package matlab

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/commbench/commbench/datasets/internal/ndarray"
)

const tagSize = 8

// The types of the elements that are not numbers.
const (
	typeMatrix     = 14
	typeCompressed = 15
)

// numberTypes has the other types. The last is UTF-8, in which some programs write a name.
var numberTypes = map[uint32]ndarray.Type{
	1: {Kind: ndarray.Signed, Size: 1}, 2: {Kind: ndarray.Unsigned, Size: 1},
	3: {Kind: ndarray.Signed, Size: 2}, 4: {Kind: ndarray.Unsigned, Size: 2},
	5: {Kind: ndarray.Signed, Size: 4}, 6: {Kind: ndarray.Unsigned, Size: 4},
	7: {Kind: ndarray.Float, Size: 4}, 9: {Kind: ndarray.Float, Size: 8},
	12: {Kind: ndarray.Signed, Size: 8}, 13: {Kind: ndarray.Unsigned, Size: 8},
	16: {Kind: ndarray.Unsigned, Size: 1},
}

// element is a run of numbers inside a variable.
type element struct {
	typ  ndarray.Type
	size int // in bytes
	data io.Reader
}

func (e element) numbers() *ndarray.Stream {
	return ndarray.NewStream(e.data, e.typ, e.size/e.typ.Size)
}

// elements reads the elements of a variable in turn.
type elements struct {
	src     *io.LimitedReader // ends with the variable
	order   binary.ByteOrder
	nextTag int64 // the bytes that src has left at the next tag
}

// next passes over the rest of the last element, and opens the one after it.
func (r *elements) next() (element, error) {
	if _, err := io.CopyN(io.Discard, r.src, r.src.N-r.nextTag); err != nil {
		return element{}, ndarray.ReadError(err)
	}
	tag := make([]byte, tagSize)
	if _, err := io.ReadFull(r.src, tag); err != nil {
		return element{}, ndarray.ReadError(err)
	}
	code, size := r.order.Uint32(tag), int64(r.order.Uint32(tag[4:]))
	padded := (size + tagSize - 1) / tagSize * tagSize
	data, room := io.Reader(r.src), r.src.N
	if code>>16 != 0 {
		// A small element has its size and type in one half of the tag, and its data in the other.
		code, size, padded = code&0xffff, int64(code>>16), 0
		data, room = bytes.NewReader(tag[4:]), 4
	}
	typ, ok := numberTypes[code]
	if !ok || size > room {
		return element{}, ndarray.Damaged("an element has the type %d and %d bytes, where there is room for %d bytes of numbers", code, size, room)
	}
	typ.Order = r.order
	r.nextTag = r.src.N - padded
	return element{typ, int(size), data}, nil
}

// integers reads an element of at most count numbers, each from 0 to most.
func (r *elements) integers(count, most int) ([]int, error) {
	e, err := r.next()
	if err != nil {
		return nil, err
	}
	numbers := e.numbers()
	if numbers.Len() > count {
		return nil, ndarray.Damaged("a variable has %d flags or dimensions", numbers.Len())
	}
	values := make([]int, numbers.Len())
	for i := range values {
		values[i] = numbers.Index(0, most)
	}
	return values, numbers.Err()
}

// text reads an element of at most longest bytes.
func (r *elements) text(longest int) (string, error) {
	e, err := r.next()
	if err != nil {
		return "", err
	}
	if e.size > longest {
		return "", ndarray.Damaged("the name of a variable has %d bytes", e.size)
	}
	text := make([]byte, e.size)
	if _, err := io.ReadFull(e.data, text); err != nil {
		return "", ndarray.ReadError(err)
	}
	return string(text), nil
}
