package graphfile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

var (
	konectHeader = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+(\w+)`)
	konectCounts = regexp.MustCompile(`^%\s*(\d+)\s+(\d+)\s+(\d+)$`)
)

// konect is what the header of a KONECT file says.
type konect struct {
	bipartite bool // the two columns number their nodes apart
	ones      bool // a weight of 1 only fills its column
	// The counts on countLine are 0 if the header has none.
	countLine, edges, left, right int
}

// findKONECT reads a header such as "% bip unweighted". It returns nil if there is none.
func findKONECT(t *textio.Table) *konect {
	if t.Ahead(1); len(t.Preamble) == 0 {
		return nil
	}
	kind := konectHeader.FindStringSubmatch(t.Preamble[0].Fields[0])
	if kind == nil {
		return nil
	}
	k := &konect{bipartite: kind[1] == "bip", ones: kind[2] == "unweighted" || kind[2] == "positive"}
	if len(t.Preamble) > 1 {
		if m := konectCounts.FindStringSubmatch(t.Preamble[1].Fields[0]); m != nil {
			// A count that is out of range becomes the largest number, which no check passes.
			k.countLine = t.Preamble[1].Line
			k.edges, _ = strconv.Atoi(m[1])
			k.left, _ = strconv.Atoi(m[2])
			k.right, _ = strconv.Atoi(m[3])
		}
	}
	return k
}

// addIsolated returns g with the nodes that the header counts and no edge has.
// It adds none if the file does not number its nodes as the header says.
func (k *konect) addIsolated(c *collector, g *graph.Graph, lines int) (*graph.Graph, error) {
	if k.edges > 0 && k.edges != lines {
		c.Notef(0, "the header counts %d edges and the file lists %d; it may be cut short", k.edges, lines)
		return g, nil
	}
	sides := map[string]int{"": min(max(k.left, k.right), graph.MaxNodes)}
	if k.bipartite {
		sides = map[string]int{"L": min(k.left, graph.MaxNodes), "R": min(k.right, graph.MaxNodes)}
	}
	claimed := sides[""] + sides["L"] + sides["R"]
	if claimed <= g.NumNodes() {
		return g, nil
	}
	for v := range int32(g.NumNodes()) {
		digits := strings.TrimLeft(g.ID(v), "LR")
		number, err := strconv.Atoi(digits)
		if err != nil || digits[0] < '1' || number > sides[strings.TrimSuffix(g.ID(v), digits)] {
			return g, nil
		}
	}
	if err := CheckClaim(c.Reader, k.countLine, claimed, g.NumNodes()); err != nil {
		return nil, err
	}
	c.Notef(k.countLine, "added %s that only the header counts", textio.Count(claimed-g.NumNodes(), "isolated node"))
	var ids []string
	for prefix, n := range sides {
		ids = append(ids, tabular.Numbered(prefix, n)...)
	}
	return Rebuilt(g, nil, ids, c.options.Threads)
}
