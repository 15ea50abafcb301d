package partition

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// lineForm is what a line stands for in a file of communities without a header.
type lineForm string

const (
	tableRow        lineForm = "row of a table"       // one column is the node and another its community
	nodeCommunities lineForm = "node and communities" // a node, and then its communities
	membersOnly     lineForm = "members"              // the members of a community
	nameAndMembers  lineForm = "name and members"     // the name of a community, and then its members
)

// lineSurvey is the evidence on lines that have a first field, the head, and
// further values, the tail.
type lineSurvey struct {
	heads, tails tally
	lines        int
	// covered counts the distinct nodes among heads and tails together.
	covered int
	// doubled says that some line has a value twice, which a list of members should not.
	doubled bool
	// lists says that some cell holds several values, and brackets that one is in brackets.
	lists, brackets bool
	ragged          bool
	widest          int
}

// tally counts values, and the nodes among them.
type tally struct {
	distinct                map[string]bool
	given, strangers, nodes int // nodes counts each once
}

func (p *communityReader) count(t *tally, id string) {
	known := tabular.HasNode(p.g, id)
	t.given++
	t.strangers += tabular.PointsIf(!known, 1)
	t.nodes += tabular.PointsIf(known && !t.distinct[id], 1)
	t.distinct[id] = true
}

// areNodes allows for the few isolated nodes that a truth may list.
func (t tally) areNodes() bool { return t.given > 0 && 11*t.strangers <= t.given }

// tail returns the values after the first field of a row.
func (p *communityReader) tail(row textio.Row) (items []string) {
	for _, cell := range row.Fields[1:] {
		items = append(items, p.ids(cell)...)
	}
	return items
}

// ids returns the nodes that a cell lists, unless it is itself one.
func (p *communityReader) ids(cell string) []string {
	if textio.IsDigits(cell) || tabular.HasNode(p.g, cell) {
		return []string{cell}
	}
	return cellItems(cell, p.separator)
}

func (p *communityReader) survey(rows []textio.Row) lineSurvey {
	s := lineSurvey{lines: len(rows), heads: tally{distinct: map[string]bool{}}, tails: tally{distinct: map[string]bool{}}}
	for _, row := range rows {
		p.count(&s.heads, row.Fields[0])
		tail := p.tail(row)
		for _, item := range tail {
			p.count(&s.tails, item)
		}
		_, list := bracketed(row.Field(1))
		s.brackets = s.brackets || list
		s.lists = s.lists || list || len(tail) >= row.Width()
		if !s.doubled {
			_, s.doubled = tabular.Repeated(append(tail, row.Fields[0]))
		}
	}
	s.covered = s.tails.nodes
	for id := range s.heads.distinct {
		s.covered += tabular.PointsIf(!s.tails.distinct[id] && tabular.HasNode(p.g, id), 1)
	}
	return s
}

// formByName knows the files of SNAP: communities by the extension .cmty, and
// the circles of an ego network by .circles or by names such as circle0.
func (p *communityReader) formByName(rows []textio.Row) (form lineForm, ok bool) {
	if textio.Extension(p.Name()) == ".cmty" || strings.Contains(strings.ToLower(p.Name()), ".cmty.") {
		return membersOnly, true
	}
	return nameAndMembers, textio.Extension(p.Name()) == ".circles" || !slices.ContainsFunc(rows, func(row textio.Row) bool {
		number, named := strings.CutPrefix(row.Fields[0], "circle")
		return !named || !textio.IsDigits(number) || tabular.HasNode(p.g, row.Fields[0])
	})
}

// joinLists puts a list in brackets together again where the delimiter has parted it, as in 4 [1, 2].
func joinLists(rows []textio.Row, delimiter byte) {
	for i, row := range rows {
		if row.Width() > 2 && strings.HasPrefix(row.Fields[1], "[") && !strings.HasSuffix(row.Fields[1], "]") && strings.HasSuffix(row.Fields[row.Width()-1], "]") {
			rows[i].Fields = []string{row.Fields[0], strings.Join(row.Fields[1:row.Width()], string(rune(delimiter)))}
		}
	}
}

// headAndMember matches the name of a community with its first member, as in "Community 1: 7".
var headAndMember = regexp.MustCompile(`^(.*[:\]])\s+(\S+)$`)

// splitHeads gives the first member of each community a field of its own, where a
// space stands before it and another delimiter behind it.
func (p *communityReader) splitHeads(rows []textio.Row) {
	fused := !slices.ContainsFunc(rows, func(row textio.Row) bool {
		m := headAndMember.FindStringSubmatch(row.Fields[0])
		return m == nil || !tabular.HasNode(p.g, m[2]) || tabular.HasNode(p.g, m[0])
	})
	if fused && p.Corrects("the name of a community ends before its first member") {
		for i, row := range rows {
			rows[i].Fields = slices.Concat(headAndMember.FindStringSubmatch(row.Fields[0])[1:], row.Fields[1:])
		}
	}
}

// printedSets returns the members on each line, if each is a set as Python prints it: {1, 2, 3}.
func (p *communityReader) printedSets(rows []textio.Row) (sets []textio.Row, ok bool) {
	for _, row := range rows {
		members, ok := bracketed(strings.Join(row.Fields, ","))
		if !ok || tabular.HasNode(p.g, row.Fields[0]) {
			return nil, false
		}
		sets = append(sets, textio.Row{Line: row.Line, Fields: members})
	}
	return sets, true
}

// checkFrameOfMembers refuses what pandas writes for a list of communities: the
// header 0,1,2,..., and then a row of members for each, filled up to one length.
// The header would pass for a community, and the row numbers for members.
func (p *communityReader) checkFrameOfMembers(rows []textio.Row) error {
	first := rows[0]
	if len(first.Fields) < 4 || len(rows) < 3 || 2*len(rows) > p.g.NumNodes() || !tabular.AreDefaultNames(first.Fields) ||
		slices.ContainsFunc(rows, func(row textio.Row) bool { return len(row.Fields) != len(first.Fields) }) {
		return nil
	}
	indexed := first.Fields[0] == ""
	below := map[string]bool{}
	for _, row := range rows[1:] {
		for _, id := range row.Fields[tabular.PointsIf(indexed, 1):] {
			below[strings.TrimSuffix(id, ".0")] = true
		}
	}
	// A real community has some node of its own, and the columns of a table repeat their values.
	if slices.ContainsFunc(first.Fields, func(id string) bool { return tabular.HasNode(p.g, id) && !below[id] }) || 2*len(below) < p.g.NumNodes() {
		return nil
	}
	remove := "remove this line"
	if indexed {
		remove += " and the first column"
	}
	_, err := tabular.Decide(p.Reader, first.Line, "this line may be the header that pandas or R writes for columns without names",
		tabular.Reading[bool]{Meaning: "a header above the members of each community", Advice: remove},
		tabular.Reading[bool]{Meaning: "a header above a row for each node", Advice: "name the columns node and community"},
		tabular.Reading[bool]{Points: -tabular.PointsIf(!textio.IsDigits(first.Fields[0]), tabular.ClearLead), Meaning: "a community", Advice: "end the file's name in .cmty"})
	return err
}

// firstFields returns the first rows, which have about n fields together, and at least a few rows.
func firstFields(rows []textio.Row, n int) []textio.Row {
	for i, row := range rows {
		n -= len(row.Fields)
		if n < 0 && i >= tabular.MostTitles {
			return rows[:i]
		}
	}
	return rows
}

// chooseForm weighs what the lines stand for. The chief evidence is how many of
// the graph's nodes each form gives a community.
func (p *communityReader) chooseForm(rows []textio.Row) (lineForm, error) {
	plain := !slices.ContainsFunc(rows, func(row textio.Row) bool {
		return row.Width() > 2 || !textio.IsDigits(row.Field(1)) && strings.ContainsAny(row.Field(1), " |;,[{(")
	})
	sample := firstFields(rows, 50*tabular.SampleRows)
	if _, twice := tabular.Repeated(tabular.ColumnOf(sample, 1)); plain && twice && rows[0].Width() == 2 {
		return tableRow, nil // This spares the usual file the survey.
	}
	// The start of a file tells its form, unless its first column may be ids as well as row numbers.
	counted := tabular.Profile{Values: tabular.ColumnOf(sample, 0)}.Counts()
	if counted || plain {
		sample = rows
	}
	s := p.survey(sample)
	s.ragged = slices.ContainsFunc(rows, func(row textio.Row) bool { return row.Width() != rows[0].Width() })
	for _, row := range rows {
		s.widest = max(s.widest, row.Width())
	}
	if s.widest == 1 {
		return "", p.Errorf(rows[0].Line, "each line has one value, and so no id; write node,community on each, or use {{by_position=true}}")
	}
	namesOnce := len(s.heads.distinct) == s.lines
	fewTails := 2*len(s.tails.distinct) <= s.lines
	allNodes := s.heads.strangers < s.lines && 11*(s.heads.strangers+s.tails.strangers) <= s.heads.given+s.tails.given
	fit := func(nodes int) int {
		most := max(s.heads.nodes, s.tails.nodes)
		return tabular.PointsIf(2*nodes >= most, tabular.PointsGoodFit) + tabular.PointsIf(nodes >= most, tabular.PointsBestFit-tabular.PointsGoodFit)
	}

	var readings []tabular.Reading[lineForm]
	add := func(form lineForm, points int, meaning, advice string) {
		readings = append(readings, tabular.Reading[lineForm]{Choice: form, Points: points, Meaning: meaning, Advice: advice})
	}
	const asMembers, toMembers = "the members of a community", "end the file's name in .cmty"
	const toNode = "add the header node,community"
	if s.widest == 2 && !s.lists {
		add(tableRow, tabular.ClearLead, "a node and its community", toNode)
		add(membersOnly, tabular.PointsIf(s.covered == s.heads.given+s.tails.given, tabular.ClearLead), asMembers, toMembers)
	} else {
		if allNodes && !s.lists {
			// A line for nearly every node, in the order of their numbers, is more likely that node's row.
			byNode := fewTails || counted && 2*s.lines > s.covered
			add(membersOnly, tabular.PointsIf(!s.doubled, tabular.PointsBestFit)+tabular.PointsIf(!byNode, tabular.ClearLead), asMembers, toMembers)
		}
		if namesOnce && s.tails.areNodes() && (s.heads.nodes == 0 || counted || s.lists || s.doubled && s.covered == s.tails.nodes) {
			// Numbers in front that come again as members, or are no nodes, are not members there.
			apart := s.heads.strangers > 0 || s.covered == s.tails.nodes
			points := fit(s.tails.nodes) + tabular.PointsIf(apart && !fewTails, 1) - tabular.PointsIf(s.lines >= s.tails.nodes && s.heads.nodes > 0, tabular.PointsGoodFit)
			add(nameAndMembers, points, "the name of a community and its members", "add the header community,members")
		}
		if !s.ragged && !s.lists {
			if counted || s.doubled || fewTails || !allNodes {
				add(tableRow, fit(max(s.heads.nodes, min(s.tails.nodes, s.lines)))+tabular.PointsIf(fewTails, tabular.ClearLead), "a row of a table", "add a header with node and community above their columns")
			}
		} else if s.heads.nodes > 0 && (namesOnce || s.lists) {
			add(nodeCommunities, fit(s.heads.nodes)+tabular.PointsIf(fewTails || s.lists && !s.brackets && fit(s.heads.nodes) > 0, tabular.ClearLead), "a node and its communities", "add the header node,communities")
		}
	}
	if len(readings) == 0 {
		// Reading them as members will name the ids that the graph lacks.
		return membersOnly, nil
	}
	return tabular.Decide(p.Reader, rows[0].Line, "it is not clear what each line lists", readings...)
}

// readMembers takes each row as a community, whose members are in the columns from first to before end.
func (p *communityReader) readMembers(rows []textio.Row, first, end int) error {
	p.members = make([][]int32, len(rows))
	for c, row := range rows {
		for _, cell := range row.Fields[min(first, len(row.Fields)):min(end, len(row.Fields))] {
			for _, id := range p.ids(cell) {
				v, ok, err := p.node(row.Line, id)
				if err != nil {
					return err
				}
				if ok {
					p.members[c] = append(p.members[c], v)
				}
			}
		}
	}
	return nil
}

// readByForm reads lines whose form has yet to be chosen.
func (p *communityReader) readByForm(rows []textio.Row) error {
	form, err := p.chooseForm(rows)
	if form, err = reading.Settle(p.File, "form of a line", form, err, tableRow, membersOnly, nameAndMembers, nodeCommunities); err != nil {
		return err
	}
	return p.readLines(form, rows)
}

// readLines reads a file without a header in the given form.
func (p *communityReader) readLines(form lineForm, rows []textio.Row) error {
	switch form {
	case tableRow:
		return p.readTable(textio.Row{Line: rows[0].Line, Fields: make([]string, max(2, tabular.UsualWidth(rows)))}, rows)
	case nodeCommunities:
		p.Notef(0, "read each line as a node and its communities")
		return p.readPairs(rows, 0, 1, anyWidth)
	case nameAndMembers:
		p.Notef(0, "read each line as the name of a community and its members")
		return p.readMembers(rows, 1, anyWidth)
	}
	p.Notef(0, "read each line as the members of a community")
	if err := p.readMembers(rows, 0, anyWidth); err != nil {
		return err
	}
	// A name at the start of each line, or a further column, would show as many strangers.
	known := 0
	for _, members := range p.members {
		known += len(members)
	}
	if err := p.checkRepeats(rows); err != nil {
		return err
	}
	if strangers := p.join.Strangers; known > 0 && (10*len(strangers) > known || len(strangers) >= len(rows)) {
		return p.Errorf(strangers[0].Line, "%d ids, such as %s, are not nodes of the graph; list only the members of a community on each line, or add the header community,members if each line starts with a name",
			len(strangers), textio.Quote(strangers[0].Fields[0]))
	}
	return nil
}

// checkRepeats refuses a line of members that has a value for most nodes, but
// few different ones. Those are labels.
func (p *communityReader) checkRepeats(rows []textio.Row) error {
	for c, members := range p.members {
		if p.named || 2*len(members) <= p.g.NumNodes() {
			continue
		}
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(members)))); 2*distinct < len(members) {
			_, err := tabular.Decide(p.Reader, rows[c].Line, fmt.Sprintf("the %d values of this line name only %s", len(members), textio.Count(distinct, "node")),
				tabular.Reading[bool]{Meaning: "a label for each node", Advice: "write node,community rows; or give this line alone, and use {{by_position=true}}"},
				tabular.Reading[bool]{Meaning: "the members of a community", Advice: "end the file's name in .cmty"})
			return err
		}
	}
	return nil
}
