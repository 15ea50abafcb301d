package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/testgraph"
)

// standardGraph is planted if it has a number of nodes, and otherwise comes
// from graph-tool's collection.
type standardGraph struct {
	name  string
	nodes int
}

var standardGraphs = []standardGraph{
	{"cond-mat", 0}, {"as-22july06", 0}, {"cond-mat-2003", 0}, {"astro-ph", 0}, {"cond-mat-2005", 0}, {"email-Enron", 0},
	{"pgp-strong-2009", 0}, {"planted-100000", 100_000}, {"planted-1000000", 1_000_000},
}

const plantedSeed, plantedDegree = 1, 20

// standardFiles returns the edge lists of the graphs, writing those that are not
// yet in the cache, and says which are not to be had.
func standardFiles(c config, graphs []standardGraph, progress io.Writer) (paths, skipped []string, err error) {
	if c.cache == "" {
		if c.cache, err = os.UserCacheDir(); err != nil {
			return nil, nil, fmt.Errorf("%w; give -cache a folder", err)
		}
		c.cache = filepath.Join(c.cache, "commbench", "sidebyside")
	}
	for _, s := range graphs {
		path := filepath.Join(c.cache, s.name+".edges")
		if _, err := os.Stat(path); err != nil {
			g, err := s.build(c.collection)
			if errors.Is(err, fs.ErrNotExist) {
				skipped = append(skipped, fmt.Sprintf("%[1]s was skipped: install graph-tool (Debian: python3-graph-tool), "+
					"or give -collection the folder of %[1]s.gt.gz", s.name))
				fmt.Fprintln(progress, skipped[len(skipped)-1])
				continue
			}
			if err == nil {
				fmt.Fprintln(progress, "writing", path)
				err = atomicfile.Stream(path, 0o644, func(w io.Writer) error { return writeEdges(w, g) })
			}
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %w", s.name, err)
			}
		}
		paths = append(paths, path)
	}
	return paths, skipped, nil
}

func (s standardGraph) build(collection string) (*graph.Graph, error) {
	if s.nodes > 0 {
		return testgraph.Planted(plantedSeed, s.nodes, plantedDegree, 0), nil
	}
	if collection == "" {
		return nil, fs.ErrNotExist
	}
	packed, err := os.ReadFile(filepath.Join(collection, s.name+".gt.gz"))
	if err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return readGT(bufio.NewReader(r))
}

// gtMagic opens a little-endian file of version 1 of graph-tool's binary format.
const gtMagic = "⛾ gt\x01\x00"

// readGT reads the edges of a gt file, but not its properties or isolated nodes.
//
// After the magic come a comment with its length, a byte that says whether the
// graph is directed, and the number of nodes. Each node then has a count and its
// neighbours, in the narrowest integers that can hold a node. Counts have 8 bytes.
func readGT(r *bufio.Reader) (*graph.Graph, error) {
	var failure error
	number := func(width int) uint64 {
		var b [8]byte
		if failure == nil {
			_, failure = io.ReadFull(r, b[:width])
		}
		return binary.LittleEndian.Uint64(b[:])
	}
	if number(len(gtMagic)) != binary.LittleEndian.Uint64([]byte(gtMagic)) {
		return nil, errors.New("not a little-endian gt file of version 1")
	}
	for length := number(8); length > 0 && failure == nil; length-- {
		number(1)
	}
	number(1)
	nodes, width := number(8), 4
	if nodes <= math.MaxUint8 {
		width = 1
	} else if nodes <= math.MaxUint16 {
		width = 2
	}
	var b graph.Builder
	for u := uint64(0); u < nodes && failure == nil; u++ {
		for count := number(8); count > 0 && failure == nil; count-- {
			v := number(width)
			if v >= nodes {
				return nil, fmt.Errorf("node %d has a link to node %d, of only %d", u, v, nodes)
			}
			b.AddEdge(strconv.FormatUint(u, 10), strconv.FormatUint(v, 10))
		}
	}
	if failure != nil {
		return nil, fmt.Errorf("the gt file is cut short or damaged: %w", failure)
	}
	return b.Build()
}

// writeEdges writes a line of two node numbers for each edge.
func writeEdges(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w)
	testgraph.EachEdge(g, func(u, v int32, _ float64) { fmt.Fprintln(out, u, v) })
	return out.Flush()
}
