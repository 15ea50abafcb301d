package job

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"strconv"

	"github.com/commbench/commbench/datasets"
)

// Checksum covers all that a run can depend on: the graph, the attributes in
// use and the truth. It is the same for every format and order of lines.
func Checksum(d *datasets.Dataset) string {
	hash := sha256.New()
	w := bufio.NewWriterSize(hash, 64<<10)
	// Writing to a hash cannot fail.
	number := func(x uint64) { _, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), x)) }
	text := func(s string) {
		number(uint64(len(s)))
		_, _ = w.WriteString(s)
	}
	list := func(nodes []int32) {
		number(uint64(len(nodes)))
		for _, v := range nodes {
			number(uint64(v))
		}
	}
	g := d.Graph
	n := int32(g.NumNodes())
	number(uint64(n))
	text(strconv.FormatBool(g.Weighted()))
	for v := range n {
		text(g.ID(v))
		nodes, weights := g.Neighbours(v)
		list(nodes)
		for _, weight := range weights {
			number(math.Float64bits(weight))
		}
	}
	number(uint64(len(g.Attributes())))
	for _, a := range g.Attributes() {
		text(a.Name())
		text(string(a.Type()))
		for v := range n {
			text(a.Value(v))
		}
	}
	if d.Truth != nil {
		for _, members := range d.Truth.Communities() {
			list(members)
		}
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}
