package external

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// secondsLine matches the comment in which a program gives its own time. It
// takes the number apart from any unit.
var secondsLine = regexp.MustCompile(`(?mi)^#[ \t]*seconds[ \t]*:[ \t]*(.*?)[ \t]*(?:s|seconds)?[ \t\r]*$`)

// collect returns the result of a program that has ended, and the time that it
// gave. They are in the file at path, or without one in what it printed.
func (p Program) collect(rows *cappedBuffer, path string, g *graph.Graph) (*graph.Result, *float64, error) {
	if path != "" {
		if err := copyOutput(rows, path); err != nil {
			return nil, nil, err
		}
	}
	content := rows.content.Bytes()
	var lines [][][]byte
	if bytes.IndexByte(content, '#') >= 0 {
		lines, content = secondsLine.FindAllSubmatch(content, -1), secondsLine.ReplaceAll(content, nil)
	}
	result, err := p.read(bytes.NewBuffer(content), g)
	if err != nil && path == "" {
		err = fmt.Errorf("%w (if the program prints a log, have it write its rows to {output})", err)
	}
	if err != nil || len(lines) == 0 {
		return result, nil, err
	}
	seconds, err := strconv.ParseFloat(string(lines[len(lines)-1][1]), 64)
	if err != nil || math.IsNaN(seconds) || math.IsInf(seconds, 0) || seconds < 0 {
		return result.WithNote(`the line "# seconds:" has no number such as 1.25, so the time includes starting up`), nil, nil
	}
	return result, &seconds, nil
}

func copyOutput(to io.Writer, path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return errors.New("the program did not write the file {output}")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	_, err = io.Copy(to, file)
	return err
}

// read parses the output. A node without edges is in no edge list, so it may be
// left out, and becomes a community of its own.
func (p Program) read(output *bytes.Buffer, g *graph.Graph) (*graph.Result, error) {
	result, _, err := datasets.ReadPartition(output, "the program's output", g)
	if err != nil || p.Partial {
		return result, err
	}
	communities := slices.Clone(result.Communities())
	placed := make([]bool, g.NumNodes())
	for _, v := range slices.Concat(communities...) {
		placed[v] = true
	}
	for v := range int32(len(placed)) {
		if placed[v] {
			continue
		}
		if nodes, _ := g.Neighbours(v); len(nodes) > 0 {
			return nil, fmt.Errorf("the program's output has no row for node %q; print one for every node, or set partial = true", g.ID(v))
		}
		communities = append(communities, []int32{v})
	}
	alone := len(communities) - result.NumCommunities()
	if alone == 0 {
		return result, nil
	}
	if result, err = graph.NewCover(len(placed), communities); err != nil {
		return nil, err
	}
	if result.Labels() != nil {
		result = graph.NewPartition(result.Labels())
	}
	return result.WithNote(fmt.Sprintf("nodes without edges that the output left out, each scored as a community of its own: %d", alone)), nil
}
