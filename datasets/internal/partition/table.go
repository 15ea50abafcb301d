package partition

import (
	"slices"
	"strconv"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// header splits off the header, whose Line is 0 if there is none.
func (p *communityReader) header(rows []textio.Row) (header textio.Row, rest []textio.Row, err error) {
	names := func(row textio.Row) (node, community int) {
		return tabular.FindNamed(row.Fields, slices.Concat(tabular.IDNames, tabular.LabelNames[:2])), tabular.FindNamed(row.Fields, tabular.CommunityNames)
	}
	isNode := func(id string) bool { return tabular.HasNode(p.g, id) }
	for i, row := range rows[:min(len(rows), tabular.MostTitles+1)] {
		node, community := names(row)
		unknown := row.Width() > 1 && !isNode(row.Fields[0])
		if node >= 0 && community >= 0 || !textio.IsDigits(p.options.Column) && p.options.Column != "" && tabular.FindName(row.Fields, p.options.Column) >= 0 || unknown && (node >= 0 || community > 0 || community == 0 && !slices.ContainsFunc(row.Fields, isNode)) {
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

var memberNames = []string{"members", "nodes"}

// readTable reads rows whose columns have one meaning each. The names in header may be empty.
func (p *communityReader) readTable(header textio.Row, rows []textio.Row) error {
	if len(rows) == 0 {
		return nil
	}
	if header.Width() > 0 {
		header.Fields = header.Fields[:header.Width()]
	}
	names := header.Fields
	named := tabular.FindNamed(names, tabular.IDNames[1:]) >= 0
	open := len(names) == 2 && tabular.HeaderWord(names[1]) == "communities"
	// Lists beside a column that is not named as nodes may be their communities, or members.
	lists := header.Width() == 2 && !named && !tabular.NamesNodes(names[0]) && hasLists(rows, 1) && p.options.Column == ""
	if !open && !lists && header.Width() > 0 && tabular.FindNamed(names, memberNames) < 0 && tabular.HasRowNames(header, rows) {
		return p.readTable(tabular.WithRowNames(p.Table, header), rows)
	}
	community, err := p.namedCommunity(header)
	if err != nil {
		return err
	}
	p.named = p.named || header.Width() > 0 && (named || slices.ContainsFunc(names, tabular.NamesNodes) || tabular.FindNamed(names, memberNames) >= 0)
	if members := tabular.FindNamed(names, memberNames); members >= 0 && !named && (community >= 0 || hasLists(rows, members)) {
		if members == len(names)-1 {
			return p.readMembers(rows, members, anyWidth)
		}
		return p.readMembers(rows, members, members+1)
	}
	if lists {
		return p.readByForm(rows)
	}
	if len(names) < 2 {
		return p.Errorf(header.Line, "there is one column, and so no ids; write node,community on each line, or use {{by_position=true}}")
	}
	search := tabular.IDSearch{Table: p.Table, Graph: p.g, Header: header, Rows: rows, Except: community, Repeats: true, Advice: func(j int) string {
		if header.Width() == 0 {
			return "add a header that names column " + strconv.Itoa(j+1) + " node"
		}
		return "name that column node, and no other"
	}}
	node := 0
	if !p.positional {
		if node, err = search.Find(); err != nil {
			return err
		}
	}
	var others []tabular.Profile
	for j := range min(len(names), tabular.MostEnds) {
		if c := tabular.NewProfile(names, rows[:min(len(rows), 10*tabular.SampleRows)], j); j != node && (j == community || !search.IsIndex(c) || len(names) == 2) {
			others = append(others, c)
		}
	}
	if community < 0 && len(others) > 1 && isOneHot(rows, others[0].At) && node < others[0].At && p.Corrects("columns of zeros and ones are classes") {
		return p.readPairs(rows, node, others[0].At, anyWidth)
	}
	if community, err = p.chooseCommunity(header, community, others); err != nil {
		return err
	}
	if len(names) > 2 && p.positional {
		p.Notef(header.Line, "read the communities from column %s, and ignored the others", p.columnKey(header, community))
	} else if len(names) > 2 {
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

// namedCommunity returns the column that an option or its name makes that of the communities, or -1.
func (p *communityReader) namedCommunity(header textio.Row) (int, error) {
	if key := p.options.Column; key != "" {
		p.choseColumn = true
		if j := tabular.FindColumn(header.Fields[p.added:], len(header.Fields)-p.added, key); j >= 0 {
			return j + p.added, nil
		}
		return -1, p.Errorf(header.Line, "{{partition_column}}: %w", suggest.Unknown("column", key, header.Fields[p.added:]))
	}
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
			points = tabular.PointsIf(p.options.Truth, 4*tabular.ClearLead) + tabular.PointsIf(!p.options.Truth, tabular.ClearLead)
		}
		readings = append(readings, tabular.Reading[int]{Choice: j, Points: points, Meaning: "the column " + textio.Quote(name), Advice: p.options.Advice(p.columnKey(header, j))})
	}
	if len(readings) == 0 {
		return -1, nil
	}
	return tabular.Decide(p.Reader, header.Line, "several columns are named as that of the communities is", readings...)
}

// chooseCommunity returns the column of the communities, which is named unless
// that is -1, or refuses the table if another of the columns may be meant.
func (p *communityReader) chooseCommunity(header textio.Row, named int, columns []tabular.Profile) (chosen int, err error) {
	advice := func(c tabular.Profile) string {
		if header.Width() == 0 && p.options.Truth {
			return "add a header that names column " + strconv.Itoa(c.At+1) + " community"
		}
		return p.options.Advice(p.columnKey(header, c.At))
	}
	if chosen = named; chosen < 0 {
		readings := make([]tabular.Reading[int], len(columns))
		for i, c := range columns {
			readings[i] = tabular.Reading[int]{Choice: c.At, Points: tabular.PointsIf(c.Groups(), tabular.ClearLead), Meaning: c.String(), Advice: advice(c)}
		}
		if len(readings) == 0 {
			return 0, p.Errorf(header.Line, "there is no column beside the nodes and the row numbers; write node,community on each line")
		}
		chosen, err = tabular.Decide(p.Reader, header.Line, "no column is named community, and it is not clear which has the communities (if several do, write a node,community row for each membership)", readings...)
	}
	if i := slices.IndexFunc(columns, func(c tabular.Profile) bool { return c.At == chosen }); i >= 0 && err == nil && p.options.Column == "" {
		err = tabular.CheckCommunities(p.Reader, header.Line, columns[i], columns, p.options.Truth, advice)
	}
	return reading.Settle(p.File, "column of the communities", chosen, err, tabular.Range(0, len(header.Fields))...)
}

// columnKey returns what makes an option choose column j.
func (p *communityReader) columnKey(header textio.Row, j int) string {
	return tabular.ColumnKey(header.Fields[p.added:], j-p.added)
}

// Advice says how to choose the column or variable of the communities.
func (o Options) Advice(key string) string {
	if o.Truth {
		return "name that column community, and remove the others beside the nodes"
	}
	return "use {{partition_column=" + key + "}}"
}

// isOneHot reports whether each row has, from column first on, one 1 and otherwise zeros.
func isOneHot(rows []textio.Row, first int) bool {
	return !slices.ContainsFunc(rows, func(row textio.Row) bool {
		ones, ok := indicated(row.Fields[min(first, len(row.Fields)):])
		return !ok || len(ones) != 1
	})
}
