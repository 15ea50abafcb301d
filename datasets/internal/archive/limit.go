package archive

import (
	"bytes"
	"fmt"
	"io"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/internal/textio"
)

// maxZeros is the most bytes by which zeros may take data past its [Limit]. A
// dense matrix of a sparse graph packs as well as a bomb does, but its zeros
// take no memory.
const maxZeros = 512 << 20

// Limit returns the most bytes that compressed data may expand to, in a file
// that takes fileSize bytes on disk. The figures are those for gzipped text.
func Limit(fileSize int) int { return textio.Stretch + textio.MaxRatio*fileSize }

// ErrExpands is the refusal of data that is over its limit.
var ErrExpands = fmt.Errorf("the compressed data expands to more than %d times the size of the file, which is the limit; if you trust the file, unpack it or save it without compression",
	textio.MaxRatio)

// CheckExpansion refuses compressed data before any parser sees it. size is what
// the data claims to expand to, and the caller must read no more than that. Only
// where the verdict depends on the number of zeros is unpacked read, to count them.
func CheckExpansion(unpacked io.Reader, size uint64, fileSize int) error {
	limit := Limit(fileSize)
	if size <= uint64(limit) {
		return nil
	}
	if size > uint64(limit+maxZeros) {
		return ErrExpands
	}
	return countExpansion(io.LimitReader(unpacked, int64(size)), limit)
}

// countExpansion reads data to its end, or until it is over the limit.
func countExpansion(unpacked io.Reader, limit int) error {
	block := make([]byte, 32<<10)
	total, zeros := 0, 0
	for {
		n, err := unpacked.Read(block)
		total += n
		zeros += bytes.Count(block[:n], []byte{0})
		switch {
		case total-min(zeros, maxZeros) > limit:
			return ErrExpands
		case err == io.EOF:
			return nil
		case err != nil:
			return ndarray.ReadError(err)
		}
	}
}
