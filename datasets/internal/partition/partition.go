// Package partition reads truths and partitions from text.
package partition

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// Options say how to read a truth or a partition. The zero value detects everything.
type Options struct {
	// Separator parts the communities in one cell, beside "|".
	Separator string
	Missing   textio.Missing
	// Vertices are those of the graph's [Document].
	Vertices []string
	// Truth passes over nodes that the graph lacks, with a note: an edge list
	// cannot hold the isolated nodes that a published truth may list.
	Truth bool
}

// anyWidth lets a row have any number of fields.
const anyWidth = math.MaxInt

// communityReader gathers the members of communities from a file.
type communityReader struct {
	*textio.Table
	labelling
	g      *graph.Graph
	finder tabular.NodeFinder
	// A truth passes over unknown nodes, and strangers counts them.
	truth            bool
	known, strangers int
	stranger         textio.Row   // the first of them
	padded           []textio.Row // those that are the number of a node with zeros in front, or with .0 behind
	listed           []bool       // the nodes that the file has
}

// Read reads the communities of a truth or a partition, in any of their forms.
func Read(r *textio.Reader, options Options, g *graph.Graph) (result *graph.Result, notes []string, err error) {
	p := &communityReader{g: g, finder: tabular.NodeFinder{Graph: g}, truth: options.Truth, listed: make([]bool, g.NumNodes())}
	p.separator, p.missing = options.Separator, options.Missing
	if p.isJSON(r) {
		p.Table = &textio.Table{Reader: r, Delimiter: ','}
		err = p.readJSON()
	} else {
		p.Table = tabular.NodeRows(r, g)
		err = p.readText(options.Vertices)
	}
	if err != nil {
		return nil, nil, err
	}
	result, err = p.result()
	return result, r.Notes(), err
}

var infomapPath = regexp.MustCompile(`^\d+(:\d+)+$`)

func (p *communityReader) readText(vertices []string) error {
	rows, err := p.All()
	switch {
	case err != nil:
		return err
	case len(rows) == 0:
		return tabular.NoRows(p.Table)
	case rows[0].Width() > 2 && infomapPath.MatchString(rows[0].Fields[0]) && !tabular.HasNode(p.g, rows[0].Fields[0]):
		return p.Errorf(rows[0].Line, "this is a tree of Infomap, which has modules within modules; give the .clu file that Infomap writes with --clu")
	}
	if at := slices.IndexFunc(rows[:min(len(rows), 2)], func(row textio.Row) bool { return strings.EqualFold(row.Fields[0], "*vertices") }); at >= 0 {
		if rows = rows[at:]; len(rows) < 2 || rows[1].Width() == 1 {
			return p.readPajek(rows[0], rows[1:], vertices)
		}
		rows = rows[1:] // Infomap has ids below this line.
	}
	joinLists(rows, p.Delimiter)
	if sets, ok := p.printedSets(rows); ok {
		return p.readLines(membersOnly, sets)
	}
	if form, ok := p.formByName(rows); ok {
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
	}
	return p.readByForm(rows)
}

// readPajek reads a .clu file, which has the class of each vertex in the order of their numbers.
func (p *communityReader) readPajek(count textio.Row, rows []textio.Row, vertices []string) error {
	if count.Field(1) != strconv.Itoa(len(rows)) {
		return p.Errorf(count.Line, "this line counts %s vertices, and %d follow; check that the file is whole", textio.Quote(count.Field(1)), len(rows))
	}
	if vertices == nil {
		if ids, err := tabular.IDsByPosition(p.g, len(rows)); err == nil && len(ids) > 0 && ids[0] == "1" {
			vertices = ids
		}
	}
	if len(vertices) != len(rows) {
		return p.Errorf(count.Line, "a Pajek partition goes by vertex number, so the graph must be a Pajek file of %[1]d vertices, or have exactly the ids 1 to %[1]d; give that graph, or write node,community rows", len(rows))
	}
	for i := range rows {
		rows[i].Fields = slices.Concat(vertices[i:i+1], rows[i].Fields)
	}
	return p.readPairs(rows, 0, 1, 2)
}

// header splits off the header, whose Line is 0 if there is none.
func (p *communityReader) header(rows []textio.Row) (header textio.Row, rest []textio.Row, err error) {
	names := func(row textio.Row) (node, community int) {
		return tabular.FindNamed(row.Fields, slices.Concat(tabular.IDNames, tabular.LabelNames[:2])), tabular.FindNamed(row.Fields, tabular.CommunityNames)
	}
	isNode := func(id string) bool { return tabular.HasNode(p.g, id) }
	for i, row := range rows[:min(len(rows), tabular.MostTitles+1)] {
		node, community := names(row)
		unknown := row.Width() > 1 && !isNode(row.Fields[0])
		if node >= 0 && community >= 0 || unknown && (node >= 0 || community > 0 || community == 0 && !slices.ContainsFunc(row.Fields, isNode)) {
			tabular.NoteTitles(p.Table, rows[:i])
			return row, rows[i+1:], nil
		}
		if isNode(row.Fields[0]) {
			break
		}
	}
	first := rows[0]
	commented := p.CommentedHeader()
	if node, community := names(commented); node >= 0 && community >= 0 && commented.Width() == first.Width() {
		return commented, rows, nil
	}
	isHeader := false
	// A file with few lines lists members, among which 0 1 2 is nothing odd.
	if first.Width() == 2 || 2*len(rows) > p.g.NumNodes() {
		isHeader, err = tabular.IsNumberedHeader(p.Table, rows, p.g, false)
	}
	if !isHeader && len(rows) > 1 {
		// Other names are a header if they are no nodes, and are unlike what stands below them.
		words := !slices.ContainsFunc(first.Fields, isNode) && !slices.ContainsFunc(first.Fields, textio.IsNumber)
		fits := len(first.Fields) == len(rows[1].Fields) && first.Width() > 1 || tabular.HasRowNames(first, rows[1:])
		isHeader = first.Fields[0] == "" || words && fits && !slices.Contains(tabular.ColumnOf(rows[1:], len(rows[1].Fields)-1), first.Fields[len(first.Fields)-1])
	}
	if isHeader, err = reading.Settle(p.File, "has a header", isHeader, err, false, true); !isHeader || err != nil {
		return textio.Row{}, rows, err
	}
	p.Notef(first.Line, "read this line as a header")
	return first, rows[1:], nil
}

// readTable reads rows whose columns have one meaning each. The names in header may be empty.
func (p *communityReader) readTable(header textio.Row, rows []textio.Row) error {
	if len(rows) == 0 {
		return nil
	}
	if header.Width() > 0 {
		header.Fields = header.Fields[:header.Width()]
	}
	names := header.Fields
	community, err := p.namedCommunity(header)
	if err != nil {
		return err
	}
	named := tabular.FindNamed(names, tabular.IDNames[1:]) >= 0
	if members := tabular.FindNamed(names, []string{"members", "nodes"}); members >= 0 && !named && (community >= 0 || hasLists(rows, members)) {
		if members == len(names)-1 {
			return p.readMembers(rows, members, anyWidth)
		}
		return p.readMembers(rows, members, members+1)
	}
	// Lists beside a column that is not named as nodes may be their communities, or members.
	if header.Width() == 2 && !named && !tabular.NamesNodes(names[0]) && hasLists(rows, 1) {
		return p.readByForm(rows)
	}
	open := len(names) == 2 && tabular.HeaderWord(names[1]) == "communities"
	if !open && header.Width() > 0 && tabular.HasRowNames(header, rows) {
		return p.readTable(tabular.WithRowNames(p.Table, header), rows)
	}
	if len(names) < 2 {
		return p.Errorf(header.Line, "there is one column, and nodes are never matched by position; write node,community on each line")
	}
	advice := func(role string) func(int) string {
		return func(j int) string {
			if header.Width() == 0 {
				return "add a header that names column " + strconv.Itoa(j+1) + " " + role
			}
			return "name that column " + role + ", and no other"
		}
	}
	search := tabular.IDSearch{Table: p.Table, Graph: p.g, Header: header, Rows: rows, Except: community, Repeats: true, Advice: advice("node")}
	node, err := search.Find()
	if err != nil {
		return err
	}
	if community < 0 {
		var readings []tabular.Reading[int]
		for j := range min(len(names), tabular.MostEnds) {
			if c := tabular.NewProfile(names, rows[:min(len(rows), tabular.SampleRows)], j); j != node {
				// Row numbers and measurements put no nodes together.
				groups := !search.IsIndex(c) && !c.Unique() && c.Fractions == 0 && !slices.Contains(tabular.MeasureNames, tabular.HeaderWord(c.Name))
				readings = append(readings, tabular.Reading[int]{Choice: j, Points: tabular.PointsIf(groups, tabular.ClearLead), Meaning: c.String(), Advice: advice("community")(j)})
			}
		}
		if community, err = tabular.Decide(p.Reader, header.Line, "no column is named community, and it is not clear which has the communities (if several do, write a node,community row for each membership)", readings...); err != nil {
			return err
		}
	}
	community, _ = reading.Settle(p.File, "column of the communities", community, nil, tabular.Range(0, len(names))...)
	if len(names) > 2 {
		p.Notef(header.Line, "read the nodes from column %s and their communities from column %s, and ignored the others", tabular.ColumnKey(names, node), tabular.ColumnKey(names, community))
	}
	if open && node == 0 {
		return p.readPairs(rows, node, community, anyWidth)
	}
	return p.readPairs(rows, node, community, len(names))
}

// hasLists reports whether column j has several values in one of its first cells.
func hasLists(rows []textio.Row, j int) bool {
	return slices.ContainsFunc(rows[:min(len(rows), tabular.SampleRows)], func(row textio.Row) bool { return len(cellItems(row.Field(j), "")) > 1 })
}

// namedCommunity returns the column that its name makes that of the communities, or -1.
func (p *communityReader) namedCommunity(header textio.Row) (int, error) {
	var readings []tabular.Reading[int]
	for j, name := range header.Fields {
		word := tabular.HeaderWord(name)
		// A label in front is the name of the node.
		if !slices.Contains(tabular.CommunityNames, word) || word == "label" && j == 0 {
			continue
		}
		points := 2 * tabular.ClearLead
		switch word {
		case "label":
			points = 0
		case "group", "class":
			points = tabular.ClearLead
		case "community":
			points = 3 * tabular.ClearLead
		case "truth":
			points = tabular.PointsIf(p.truth, 4*tabular.ClearLead) + tabular.PointsIf(!p.truth, tabular.ClearLead)
		}
		readings = append(readings, tabular.Reading[int]{Choice: j, Points: points, Meaning: "the column " + textio.Quote(name), Advice: "name it community, and no other"})
	}
	if len(readings) == 0 {
		return -1, nil
	}
	return tabular.Decide(p.Reader, header.Line, "several columns are named as that of the communities is", readings...)
}

// node looks an id up. One that the graph lacks is an error, unless this is a truth.
func (p *communityReader) node(line int, id string) (v int32, ok bool, err error) {
	if v, ok = p.finder.Find(id); ok {
		p.found(v)
		return v, true, nil
	}
	if !p.truth {
		example := "has no nodes"
		if p.g.NumNodes() > 0 {
			example = "has ids such as " + textio.Quote(p.g.ID(0))
		}
		return 0, false, p.Errorf(line, "%s is not a node of the graph, which %s; use the graph's ids", textio.Quote(id), example)
	}
	if whole, float := strings.CutSuffix(id, ".0"); tabular.IsPadded(id, p.g) || float && textio.IsDigits(whole) && tabular.HasNode(p.g, whole) {
		p.padded = append(p.padded, textio.Row{Line: line, Fields: []string{id}})
	}
	p.strangers++
	if p.strangers == 1 {
		p.stranger = textio.Row{Line: line, Fields: []string{id}}
	}
	return 0, false, nil
}

// found records that the file has node v.
func (p *communityReader) found(v int32) {
	p.known++
	p.listed[v] = true
}

// readPairs reads a node and its communities from each row, which has at most
// width fields. With [anyWidth], all further fields name communities too.
func (p *communityReader) readPairs(rows []textio.Row, node, community, width int) error {
	for _, row := range rows {
		id := row.Field(node)
		if row.Width() > width || len(row.Fields) <= max(node, community) || id == "" {
			return p.Errorf(row.Line, "expected a node and its community, and found %s; write node,community on each line, with quotes round an id that has a delimiter in it",
				textio.Quote(strings.Join(row.Fields, string(rune(p.Delimiter)))))
		}
		v, ok, err := p.node(row.Line, id)
		if err != nil {
			return err
		}
		cells := row.Fields[community:]
		if width != anyWidth {
			cells = cells[:1]
		}
		for i := 0; ok && i < len(cells); i++ {
			p.add(row.Line, v, cells[i])
		}
	}
	if doubt := nodetable.NearDuplicates(p.names.Names); doubt != "" {
		p.Notef(0, "the column of communities %s", doubt)
	}
	if _, ok := p.names.Index["-1"]; ok {
		p.Notef(0, "read -1 as a community like any other; if it marks a node that is in none, use {{missing=-1}}")
	}
	return p.check(p.Reader)
}

func (p *communityReader) result() (*graph.Result, error) {
	if p.known == 0 && p.strangers > 0 && p.g.NumNodes() > 0 {
		return nil, tabular.NoMatch(p.Table, p.stranger.Line, p.stranger.Fields[0], p.g)
	}
	for _, row := range p.padded {
		plain, float := strings.CutSuffix(row.Fields[0], ".0")
		if !float {
			plain = strings.TrimLeft(plain, "0")
		}
		if v, _ := p.g.Index(plain); !p.listed[v] {
			return nil, p.Errorf(row.Line, "%s is not a node of the graph, but %s is; write them alike", textio.Quote(row.Fields[0]), textio.Quote(plain))
		}
	}
	if p.strangers == 1 {
		if err := tabular.CheckShift(p.Reader, p.stranger.Line, p.stranger.Fields[0], p.g, func(v int32) bool { return p.listed[v] }); err != nil {
			return nil, err
		}
	}
	if p.strangers > 0 {
		p.Notef(p.stranger.Line, "ignored %s that the graph lacks, such as %s", textio.Count(p.strangers, "node"), textio.Quote(p.stranger.Fields[0]))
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
