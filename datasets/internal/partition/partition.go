// Package partition reads truths and partitions from text.
package partition

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// Options say how to read a truth or a partition. The zero value detects everything.
type Options struct {
	// Separator parts the communities in one cell, beside "|".
	Separator string
	Missing   textio.Missing
	// Vertices are the ids of a Pajek graph, in the order of its vertex numbers.
	Vertices []string
	// Truth passes over nodes that the graph lacks, with a note: an edge list
	// cannot hold the isolated nodes that a published truth may list.
	Truth bool
	// Column names the column or variable of the communities, in a partition.
	Column   string
	Position tabular.Position
	// Grow adds the ids that the graph lacks as isolated nodes, and returns it. It is
	// needed if there is a Position.
	Grow func(ids []string) (*graph.Graph, error)
}

// anyWidth lets a row have any number of fields.
const anyWidth = math.MaxInt

// communityReader gathers the members of communities from a file.
type communityReader struct {
	*textio.Table
	labelling
	options Options
	g       *graph.Graph
	join    *tabular.Join
	// named says that the file's name or its header tells where the ids are.
	named bool
	// positional says that the first column has the ids that the rows were given.
	positional bool
	// added is 1 if that column is not one of the file, whose columns an option counts.
	added int
	// choseColumn says that the file has columns for options.Column to choose from.
	choseColumn bool
}

func newCommunityReader(r *textio.Reader, options Options, g *graph.Graph) *communityReader {
	return &communityReader{
		Table: &textio.Table{Reader: r, Delimiter: ','}, options: options, g: g, join: tabular.NewJoin(g),
		labelling: labelling{file: r.File, separator: options.Separator, missing: options.Missing},
	}
}

// Read reads the communities of a truth or a partition, in any of their forms.
func Read(r *textio.Reader, options Options, g *graph.Graph) (*graph.Result, error) {
	p := newCommunityReader(r, options, g)
	if p.isJSON(r) {
		return p.result(p.readJSON())
	}
	for line := range r.Peek() {
		if market.IsBanner(line) && r.Corrects("Matrix Market holds no communities") {
			return nil, r.Errorf(1, "a Matrix Market file is not read as communities; save the matrix as .npy or .npz, or write node,community rows")
		}
		break
	}
	p.Table = tabular.NodeRows(r, g)
	rows, err := p.All()
	if err != nil {
		return nil, err
	}
	labels := p.asColumn(rows)
	unnamed := tabular.WithoutIDs(labels, g)
	if _, named := p.formByName(rows); named || options.Position == "" || unnamed == nil || !coversNodes(labels, g) {
		result, err := p.result(p.readText(rows))
		return result, unnamed.Advise(err, len(labels), g)
	}
	return p.result(p.readByPosition(labels, unnamed))
}

// OfLabels returns the communities that an array gives the nodes of some ids. Unless
// several is set, a label is one community, whatever it looks like.
func OfLabels(r *textio.Reader, ids, labels []string, several bool, options Options, g *graph.Graph) (*graph.Result, error) {
	options.Column = ""
	p := newCommunityReader(r, options, g)
	p.whole, p.separator = !several, "|"
	if p.missing != "" && slices.ContainsFunc(labels, p.missing.Has) && !r.Corrects("missing values apply to arrays") {
		p.missing = ""
	}
	rows := make([]textio.Row, len(ids))
	for i, id := range ids {
		rows[i].Fields = []string{id, labels[i]}
	}
	if err := p.grow(rows); err != nil {
		return nil, err
	}
	return p.result(p.readPairs(rows, 0, 1, 2))
}

var (
	infomapPath = regexp.MustCompile(`^\d+(:\d+)+$`)
	igraphPrint = regexp.MustCompile(`^(Clustering|Cover) with \d+ (elements|clusters)|^IGRAPH clustering `)
)

func (p *communityReader) readText(rows []textio.Row) error {
	switch {
	case len(rows) == 0:
		return tabular.NoRows(p.Table)
	case rows[0].Width() > 2 && infomapPath.MatchString(rows[0].Fields[0]) && !tabular.HasNode(p.g, rows[0].Fields[0]):
		return p.Errorf(rows[0].Line, "this is a tree of Infomap, which has modules within modules; give the .clu file that Infomap writes with --clu")
	case igraphPrint.MatchString(strings.Join(rows[0].Fields, " ")):
		if err := p.Doubt(p.Errorf(rows[0].Line, "this is what igraph prints for communities, which may be cut short and may number the nodes in its own way; write node,community rows, with each node's name and its membership")); err != nil {
			return err
		}
	}
	tabular.Unguard(p.Table, rows, p.g)
	p.splitHeads(rows)
	if at := slices.IndexFunc(rows[:min(len(rows), 2)], func(row textio.Row) bool { return strings.EqualFold(row.Fields[0], "*vertices") }); at >= 0 {
		if rows = rows[at:]; len(rows) < 2 || rows[1].Width() == 1 {
			return p.readPajek(rows[0], rows[1:], p.options.Vertices)
		}
		rows = rows[1:] // Infomap has ids below this line.
	}
	joinLists(rows, p.Delimiter)
	if sets, ok := p.printedSets(rows); ok {
		return p.readLines(membersOnly, sets)
	}
	if form, ok := p.formByName(rows); ok {
		p.named = true
		return p.readLines(form, rows)
	}
	if err := p.checkFrameOfMembers(rows); err != nil {
		return err
	}
	header, rows, err := p.header(rows)
	if err != nil {
		return err
	}
	if header.Line > 0 {
		return p.readTable(header, rows)
	} else if p.options.Column != "" {
		return p.readLines(tableRow, rows)
	}
	return p.readByForm(rows)
}

// readPajek reads a .clu file, which has the class of each vertex in the order of their numbers.
func (p *communityReader) readPajek(count textio.Row, rows []textio.Row, vertices []string) error {
	if count.Field(1) != strconv.Itoa(len(rows)) {
		return p.Errorf(count.Line, "this line counts %s vertices, and %d follow; check that the file is whole", textio.Quote(count.Field(1)), len(rows))
	}
	if vertices == nil {
		if ids, err := p.options.Position.IDs(p.g, len(rows)); err == nil && (ids[0] == "1" || p.options.Position != "") {
			vertices = ids
		}
	}
	if len(vertices) != len(rows) {
		return p.Errorf(count.Line, "a Pajek partition goes by vertex number, so the graph must be a Pajek file of %[1]d vertices, or have exactly the ids 1 to %[1]d; give that graph, or write node,community rows", len(rows))
	}
	for i := range rows {
		rows[i].Fields = slices.Concat(vertices[i:i+1], rows[i].Fields)
	}
	if err := p.grow(rows); err != nil {
		return err
	}
	return p.readPairs(rows, 0, 1, 2)
}

// node looks an id up. One that the graph lacks is an error, unless this is a truth.
func (p *communityReader) node(line int, id string) (v int32, ok bool, err error) {
	if v, ok = p.join.Add(line, id); ok || p.options.Truth {
		return v, ok, nil
	}
	example := "has no nodes"
	if p.g.NumNodes() > 0 {
		example = "has ids such as " + textio.Quote(p.g.ID(0))
	}
	return 0, false, p.Errorf(line, "%s is not a node of the graph, which %s; use the graph's ids", textio.Quote(id), example)
}

// readPairs reads a node and its communities from each row, which has at most
// width fields. With [anyWidth], all further fields name communities too.
func (p *communityReader) readPairs(rows []textio.Row, node, community, width int) error {
	cells := make([][]string, len(rows))
	for i, row := range rows {
		if row.Width() > width || len(row.Fields) <= max(node, community) || row.Field(node) == "" {
			return p.Errorf(row.Line, "expected a node and its community, and found %s; write node,community on each line, with quotes round an id that has a delimiter in it",
				textio.Quote(strings.Join(row.Fields, string(rune(p.Delimiter)))))
		}
		if cells[i] = row.Fields[community:]; width != anyWidth {
			cells[i] = cells[i][:1]
		}
	}
	p.decodeIndicators(p.Reader, cells)
	for i, row := range rows {
		v, ok, err := p.node(row.Line, row.Field(node))
		if err != nil {
			return err
		}
		for j := 0; ok && j < len(cells[i]); j++ {
			p.add(row.Line, v, cells[i][j])
		}
	}
	for _, remark := range Remarks(p.names.Names) {
		p.Notef(0, "the column of communities %s", remark)
	}
	return p.check(p.Reader)
}

// result checks and returns the communities, unless reading them failed.
func (p *communityReader) result(failure error) (*graph.Result, error) {
	if err := cmp.Or(failure, p.join.Check(p.Reader, p.named)); err != nil {
		return nil, err
	}
	if p.options.Column != "" && !p.choseColumn {
		return nil, p.Errorf(0, "this file has no columns to choose from; remove {{partition_column}}")
	}
	if strangers := p.join.Strangers; len(strangers) > 0 {
		p.Notef(strangers[0].Line, "ignored %s that the graph lacks, such as %s", textio.Count(len(strangers), "node"), textio.Quote(strangers[0].Fields[0]))
	}
	result, unassigned, err := Grouped(p.g.NumNodes(), p.members)
	if err != nil {
		return nil, err
	}
	if unassigned > 0 && unassigned == p.g.NumNodes() {
		return nil, p.Errorf(0, "no node is given a community; write node,community on each line")
	}
	if unassigned > 0 {
		p.Notef(0, "no community is given for %d of the %d nodes", unassigned, p.g.NumNodes())
	}
	return result, nil
}

// Grouped returns the communities as a partition, or as a cover if they overlap,
// and the number of nodes that are in none. Their order does not matter.
func Grouped(nodes int, communities [][]int32) (result *graph.Result, unassigned int, err error) {
	labels, overlap := slices.Repeat([]int32{graph.Unassigned}, nodes), false
	unassigned = nodes
	for c, members := range communities {
		for _, v := range members {
			if labels[v] == graph.Unassigned {
				labels[v] = int32(c)
				unassigned--
			}
			overlap = overlap || labels[v] != int32(c)
		}
	}
	if !overlap {
		return graph.NewPartition(labels), unassigned, nil
	}
	result, err = graph.NewCover(nodes, communities)
	return result, unassigned, err
}
