package ndarray

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
)

// Kind is a family of numbers. Its values are NumPy's letters.
type Kind byte

// The kinds of numbers.
const (
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Float    Kind = 'f'
)

// Type says how a number is stored. Size is 1, 2, 4 or 8 bytes, and at least 2 for a Float.
type Type struct {
	Kind  Kind
	Size  int
	Order binary.ByteOrder
}

// largestExact is the end of the range in which a float64 holds every whole number.
const largestExact = 1 << 53

// Stream decodes a run of numbers, a block at a time. After a failure it gives
// zeros, and [Stream.Err] has the cause.
type Stream struct {
	src    io.Reader
	typ    Type
	left   int    // numbers that have not been handed out
	buffer []byte // backs block
	block  []byte // read, and not yet decoded
	err    error
	// usual marks the types of nearly all sparse matrices, which have a fast path.
	usual bool
}

// NewStream returns a stream of the next count numbers in src. It never reads past them.
func NewStream(src io.Reader, typ Type, count int) *Stream {
	const blockNumbers = 8 << 10
	usual := typ == Type{Float, 8, binary.LittleEndian} || typ == Type{Signed, 4, binary.LittleEndian}
	return &Stream{src: src, typ: typ, left: count, usual: usual, buffer: make([]byte, min(count, blockNumbers)*typ.Size)}
}

// Len returns how many numbers are left.
func (s *Stream) Len() int { return s.left }

// Err returns the first failure.
func (s *Stream) Err() error { return s.err }

// fill reports whether there is a number to decode.
func (s *Stream) fill() bool {
	if len(s.block) == 0 && s.left > 0 && s.err == nil {
		s.block = s.buffer[:min(len(s.buffer), s.left*s.typ.Size)]
		if _, err := io.ReadFull(s.src, s.block); err != nil {
			s.err = ReadError(err)
		}
	}
	return len(s.block) > 0 && s.err == nil
}

// Discard passes over the numbers that are left.
func (s *Stream) Discard() {
	for s.fill() {
		s.block, s.left = nil, s.left-len(s.block)/s.typ.Size
	}
}

// SkipZeros passes over the numbers whose bytes are all zero, and reports whether another follows.
func (s *Stream) SkipZeros() bool {
	for s.fill() {
		rest := s.block
		for len(rest) >= 8 && binary.LittleEndian.Uint64(rest) == 0 {
			rest = rest[8:]
		}
		for len(rest) > 0 && rest[0] == 0 {
			rest = rest[1:]
		}
		zeros := (len(s.block) - len(rest)) / s.typ.Size
		s.block = s.block[zeros*s.typ.Size:]
		s.left -= zeros
		if len(s.block) > 0 {
			return true
		}
	}
	return false
}

// Next returns the next number.
func (s *Stream) Next() float64 {
	if s.usual && s.typ.Size == 8 && len(s.block) >= 8 && s.err == nil {
		x := math.Float64frombits(binary.LittleEndian.Uint64(s.block))
		s.block, s.left = s.block[8:], s.left-1
		return x
	}
	if !s.fill() {
		return 0
	}
	var bits uint64
	switch s.typ.Size {
	case 1:
		bits = uint64(s.block[0])
	case 2:
		bits = uint64(s.typ.Order.Uint16(s.block))
	case 4:
		bits = uint64(s.typ.Order.Uint32(s.block))
	default:
		bits = s.typ.Order.Uint64(s.block)
	}
	s.block = s.block[s.typ.Size:]
	s.left--
	if s.typ.Kind == Float {
		return floatOf(bits, s.typ.Size)
	}
	sign := 1.0
	if unused := 64 - 8*s.typ.Size; s.typ.Kind == Signed && int64(bits<<unused) < 0 {
		sign, bits = -1, uint64(-(int64(bits<<unused) >> unused))
	}
	if bits > largestExact {
		s.err = fmt.Errorf("a whole number of size %d is beyond 2^53, and would be rounded; renumber the values, or save them as floating point", bits)
	}
	return sign * float64(bits)
}

// Index returns the next number, which must be a whole one from least to most.
func (s *Stream) Index(least, most int) int {
	if s.usual && s.typ.Size == 4 && len(s.block) >= 4 && s.err == nil {
		if i := int(int32(binary.LittleEndian.Uint32(s.block))); least <= i && i <= most {
			s.block, s.left = s.block[4:], s.left-1
			return i
		}
	}
	x := s.Next()
	if s.err == nil && (x != math.Trunc(x) || x < float64(least) || x > float64(most)) {
		s.err = Damaged("an index or size is %v where it must be from %d to %d", x, least, most)
	}
	if s.err != nil {
		return least
	}
	return int(x)
}

func floatOf(bits uint64, size int) float64 {
	switch size {
	case 8:
		return math.Float64frombits(bits)
	case 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	// Half precision has a sign, 5 bits of exponent and 10 of fraction.
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
