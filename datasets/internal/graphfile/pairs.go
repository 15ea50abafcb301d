package graphfile

import (
	"encoding/binary"
	"math/bits"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/commbench/commbench/internal/textio"
)

// pairReader is the fast path for edge lists whose lines are two plain ids and
// one delimiter. It leaves any other line to [readEdge].
type pairReader struct {
	*collector
	delimiter byte
	header    string // the name of the first column, with which a repeated header starts

	parsed, spare []uint32
	adding        sync.WaitGroup
}

// newPairReader returns nil if [readEdge] would not add such lines as they stand.
func newPairReader(c *collector, l *edgeList) *pairReader {
	changesIDs := l.FloatEnd || l.counts != nil && l.counts.bipartite
	if l.Source != 0 || l.Target != 1 || l.Weight >= 0 || l.Dictionary || changesIDs || c.options.DropLoops || c.options.Missing != "" {
		return nil
	}
	p := &pairReader{collector: c, delimiter: l.Delimiter}
	if l.Header != nil {
		p.header = l.Header[0]
	}
	return p
}

// read consumes some such lines, and returns how many.
func (p *pairReader) read() (lines int) {
	before := p.Line()
	if !textio.IsDigits(p.header) { // readNumbers would take a repeat of pandas' header 0,1 for an edge
		p.readNumbers()
	}
	if p.Line() == before {
		p.readNames()
	}
	p.edges += p.Line() - before
	return p.Line() - before
}

// readNumbers consumes pairs of numbers for as long as they come. A second thread,
// if it may be used, adds the edges of one block while the next is parsed.
func (p *pairReader) readNumbers() {
	for ; ; p.parsed, p.spare = p.spare, p.parsed {
		data := p.Buffered()
		numbers, size := parseNumbers(p.parsed[:0], data, p.delimiter)
		p.Skip(size, len(numbers)/2)
		p.parsed = numbers
		p.adding.Wait()
		switch {
		case size == 0 || size < len(data):
			p.addNumbers(numbers)
			return
		case p.options.Threads == 1:
			p.addNumbers(numbers)
		default:
			p.adding.Go(func() { p.addNumbers(numbers) })
		}
	}
}

func (p *pairReader) addNumbers(numbers []uint32) {
	for b := &p.builder; len(numbers) >= 2; numbers = numbers[2:] {
		b.AddNumberedEdge(int(numbers[0]), int(numbers[1]))
	}
}

// ones has a 1 in each byte, for working on the eight bytes of a word together.
const ones = 0x0101010101010101

// parseNumbers appends the numbers of the first lines of data, and returns the
// size of those lines. A number has up to eight digits and no leading zero. Its
// digits are found and converted together, in one word.
func parseNumbers(numbers []uint32, data []byte, delimiter byte) (_ []uint32, size int) {
	for at, next, turn := 0, delimiter, delimiter^'\n'; at < len(data); next ^= turn {
		var word uint64
		if at+8 <= len(data) {
			word = binary.LittleEndian.Uint64(data[at : at+8])
		} else {
			for i, c := range data[at:] {
				word |= uint64(c) << (8 * i)
			}
		}
		word ^= '0' * ones // a digit becomes its value, and any other byte 10 or more
		digits := bits.TrailingZeros64((word|(word+0x76*ones))&(0x80*ones)) / 8
		end := at + digits
		if digits == 0 || end >= len(data) || data[end] != next || byte(word) == 0 && digits > 1 {
			break
		}
		word <<= (64 - 8*digits) & 63
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		numbers, at = append(numbers, uint32(word*10000+word>>32)), end+1
		if next == '\n' {
			size = at
		}
	}
	return numbers[:len(numbers)&^1], size
}

// readNames consumes pairs of any plain ids. It stops at the end of the block, so
// that a file of numbers with a few other ids returns to the faster readNumbers.
func (p *pairReader) readNames() {
	data := p.Buffered()
	text, size, lines := unsafe.String(unsafe.SliceData(data), len(data)), 0, 0
	for {
		middle := fieldEnd(data, size, p.delimiter)
		end := fieldEnd(data, middle+1, p.delimiter)
		if end == len(text) || text[middle] != p.delimiter || text[end] != '\n' {
			break
		}
		from, to := text[size:middle], text[middle+1:end]
		if !isPlainID(from) || !isPlainID(to) || textio.IsMissing(from) || textio.IsMissing(to) || from == p.header {
			break
		}
		p.builder.AddEdge(from, to)
		size, lines = end+1, lines+1
	}
	p.Skip(size, lines)
}

// fieldEnd returns the place of the next delimiter or control character, such as
// the end of the line. It may miss one in the last seven bytes, and returns len(data) for none.
func fieldEnd(data []byte, at int, delimiter byte) int {
	for ; at+8 <= len(data); at += 8 {
		// Each subtraction wraps round in the bytes that it seeks, which sets their top bits.
		word := binary.LittleEndian.Uint64(data[at : at+8])
		controls, delimiters := word-' '*ones, (word^uint64(delimiter)*ones)-ones
		if found := (controls | delimiters) &^ word & (0x80 * ones); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	return len(data)
}

// isPlainID reports whether a field needs no trimming, and starts no quote or comment.
func isPlainID(field string) bool {
	if field == "" {
		return false
	}
	first, last := field[0], field[len(field)-1]
	// In ASCII the space, ", # and % all come before &. Beyond ASCII there are other spaces.
	return first >= '&' && last > ' ' && first|last < utf8.RuneSelf
}
