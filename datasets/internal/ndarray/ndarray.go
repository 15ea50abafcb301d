// Package ndarray holds what the readers of NumPy and MATLAB files share: named
// variables, the layouts of a matrix, and the decoding of numbers.
package ndarray

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/commbench/commbench/graph"
)

// Variable is a named array in a file. Its values are read only on demand, so
// one that is not needed costs nothing and cannot fail. Exactly one of Numbers,
// Strings and Unreadable is set.
type Variable struct {
	Name string
	// An array with one dimension has one column.
	Rows, Columns int
	// Stored is a guess at the number of elements that are not zero, for which
	// room may be made. It is at most the size of the file.
	Stored int
	// Boolean says that the values for one place of a sparse matrix count once.
	Boolean bool
	// Numbers visits the elements that are not zero, in the order of the file.
	// The memory that it takes does not depend on the size of the array.
	Numbers func(Visitor) error
	// Strings returns a text for each element of an array with one row or column.
	Strings func() ([]string, error)
	// Unreadable says what the variable is, such as "a cell array".
	Unreadable string
}

// Visitor takes an element of a matrix. Rows and columns count from 0. A sparse
// matrix may give one place several times, and the values then add up.
type Visitor func(row, column int, value float64)

func (visit Visitor) nonZero(row, column int, value float64) {
	if value != 0 {
		visit(row, column, value)
	}
}

// SetShape sets the rows and columns, or else says why the variable is unreadable.
func (v *Variable) SetShape(shape []int) {
	if len(shape) > 2 {
		v.Unreadable = fmt.Sprintf("an array with %d dimensions", len(shape))
		return
	}
	shape = slices.Concat(shape, []int{1, 1})
	v.Rows, v.Columns = shape[0], shape[1]
	if min(v.Rows, v.Columns) < 0 || max(v.Rows, v.Columns) > graph.MaxNodes {
		v.Unreadable = fmt.Sprintf("an array that claims to be %d by %d, where the limit is %d each way", v.Rows, v.Columns, graph.MaxNodes)
	}
}

var (
	errDamaged  = errors.New("the file is damaged")
	errCutShort = errors.New("the data ends before the size that it claims, so the file may be cut short; copy or download it again")
)

// Damaged returns the error for a file that contradicts itself.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %w; save, copy or download it again", errDamaged, fmt.Errorf(format, args...))
}

// ReadError puts the failure of a read in words for the user.
func ReadError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	if errors.Is(err, errDamaged) || errors.Is(err, errCutShort) {
		return err
	}
	return Damaged("%w", err)
}

// ExpectEnd refuses data after an array. Reaching the end is also what tests the
// checksum of compressed data.
func ExpectEnd(src io.Reader) error {
	n, err := io.CopyN(io.Discard, src, 1)
	switch {
	case n > 0:
		return Damaged("an array is followed by more data than it claims")
	case errors.Is(err, io.EOF):
		return nil
	}
	return ReadError(err)
}

// ReadDense reads a matrix that lists every element, row after row or, if
// byColumn is set, column after column.
func ReadDense(values *Stream, rows, columns int, byColumn bool, visit Visitor) error {
	if values.Len() != rows*columns {
		return Damaged("a matrix of %d by %d has %d values", rows, columns, values.Len())
	}
	for values.SkipZeros() {
		at := rows*columns - values.Len()
		row, column := at/columns, at%columns
		if byColumn {
			row, column = at%rows, at/rows
		}
		visit.nonZero(row, column, values.Next())
	}
	return values.Err()
}

// ReadCompressed reads a matrix in compressed sparse rows or, if byColumn is
// set, columns. starts has the place in indices and values at which each of them
// starts, and then the place at which the last one ends.
func ReadCompressed(starts, indices, values *Stream, rows, columns int, byColumn bool, visit Visitor) error {
	lines, length := rows, columns
	if byColumn {
		lines, length = columns, rows
	}
	if starts.Len() != lines+1 {
		return Damaged("a sparse matrix of %d by %d has %d pointers", rows, columns, starts.Len())
	}
	stored := min(indices.Len(), values.Len())
	at := starts.Index(0, 0)
	for line := 0; line < lines && starts.Err() == nil; line++ {
		for end := starts.Index(at, stored); at < end; at++ {
			row, column, value := line, indices.Index(0, length-1), values.Next()
			if indices.err != nil || values.err != nil {
				return cmp.Or(indices.err, values.err)
			}
			if byColumn {
				row, column = column, row
			}
			visit.nonZero(row, column, value)
		}
	}
	return starts.Err()
}

// ReadCoordinates reads a sparse matrix that lists the row and the column of each value.
func ReadCoordinates(rowOf, columnOf, values *Stream, rows, columns int, visit Visitor) error {
	if rowOf.Len() != values.Len() || columnOf.Len() != values.Len() {
		return Damaged("a sparse matrix has %d rows and %d columns for %d values", rowOf.Len(), columnOf.Len(), values.Len())
	}
	for values.Len() > 0 {
		row, column, value := rowOf.Index(0, rows-1), columnOf.Index(0, columns-1), values.Next()
		if err := cmp.Or(rowOf.Err(), columnOf.Err(), values.Err()); err != nil {
			return err
		}
		visit.nonZero(row, column, value)
	}
	return nil
}
