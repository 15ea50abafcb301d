package formats

import (
	"encoding/binary"
	"math/bits"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// readPairs is the fast path for edge lists whose lines are two plain numbers and
// one delimiter. It consumes such lines for as long as they come, and returns how
// many there were. It leaves any other line to the general reader.
func readPairs(c *collector, t *textio.Table) (lines int) {
	for {
		data := t.Buffered()
		added, size := addPairs(&c.builder, data, t.Delimiter)
		t.Skip(size, added)
		lines += added
		if size < len(data) || size == 0 {
			c.edges += lines
			return lines
		}
	}
}

// addPairs adds the edges on the first lines of data, and returns the count and
// size of those lines. A number has up to eight digits and no leading zero. Its
// digits are found and converted together, in one word.
func addPairs(b *graph.Builder, data []byte, delimiter byte) (lines, size int) {
	const ones = 0x0101010101010101
	var from, to int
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
		from, to, at = to, int(uint32(word*10000+word>>32)), end+1
		if next == '\n' {
			b.AddNumberedEdge(from, to)
			lines, size = lines+1, at
		}
	}
	return lines, size
}
