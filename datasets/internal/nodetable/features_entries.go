package nodetable

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

var featureName = regexp.MustCompile(`^(feat|feature|attr|attribute|word|term|token|col|column|dim|j)(id|idx|index|name)?$`)

// hasEntries reports whether each row of a table is a node, a feature and
// perhaps a value. It passes over the first skipped columns, and consumes a header.
func hasEntries(t *textio.Table, skipped int, g *graph.Graph) (bool, error) {
	var rows []textio.Row
	for _, row := range t.Ahead(tabular.SampleRows) {
		rows = append(rows, textio.Row{Line: row.Line, Fields: row.Fields[skipped:]})
	}
	if len(rows) < 2 || rows[0].Width() < 2 || rows[0].Width() > 3 {
		return false, nil
	}
	nodes, features := tabular.NewProfile(nil, rows[1:], 0), tabular.NewProfile(nil, rows[1:], 1)
	known := slices.ContainsFunc(nodes.Values, func(id string) bool { return tabular.HasNode(g, id) })
	_, twice := tabular.Repeated(tabular.ColumnOf(rows, 0))
	switch first := rows[0]; {
	case !known || features.Fractions > 0 || slices.ContainsFunc(features.Values, isNumberListOfSeveral):
		return false, nil
	case featureName.MatchString(tabular.HeaderWord(first.Fields[1])) && !featureName.MatchString(tabular.HeaderWord(first.Fields[0])) && (twice || first.Width() == 3),
		twice && first.Width() == 3 && (tabular.NamesNodes(first.Fields[0]) || first.Fields[0]+first.Fields[1] == "") && !tabular.HasNode(g, first.Fields[0]):
		t.Row()
		return true, nil
	case first.Width() == 2 || !tabular.HasNode(g, first.Fields[0]):
		return false, nil
	}
	// Nodes that come again, each time with another feature, are no column of a matrix.
	pairs := map[[2]string]bool{}
	for _, row := range rows {
		pairs[[2]string{row.Field(0), row.Field(1)}] = true
	}
	if distinct := 10*len(pairs) > 9*len(rows); !distinct || twice && len(rows) > g.NumNodes()+1 {
		return distinct, nil
	}
	return tabular.Decide(t.Reader, rows[0].Line, "there is no header, so it is not clear what the columns are",
		tabular.Reading[bool]{Choice: true, Meaning: "a node, a feature and its value", Advice: "add the header node,feature,value"},
		tabular.Reading[bool]{Meaning: "a row of features for each node", Advice: "add a header, with node above any ids"})
}

func isNumberListOfSeveral(cell string) bool { return isNumberList(cell) && countItems(cell) > 1 }

// entry is a row of node,feature,value.
type entry struct {
	node, feature, line int
	value               float64
}

// readEntries reads node,feature,value rows. A repeated row counts once.
func readEntries(t *textio.Table, skipped int) (*Table, error) {
	var nodes, names tabular.NameSet
	var entries []entry
	style, width := textio.NumberStyle{Semicolons: t.Delimiter == ';'}, t.Ahead(1)[0].Width()-skipped
	for whole := range t.Borrow() {
		row := textio.Row{Line: whole.Line, Fields: whole.Fields[skipped:]}
		value, ok := 1.0, true
		if width > 2 {
			value, ok = style.Parse(row.Field(2), row.Line)
		}
		if !ok || row.Width() != width || width < 2 || width > 3 || textio.IsMissing(row.Field(1)) {
			return nil, t.Errorf(row.Line, "expected a node, a feature and a finite number, and found %s; correct the line", textio.Quote(strings.Join(row.Fields, " ")))
		}
		entries = append(entries, entry{nodes.Add(row.Fields[0]), names.Add(row.Fields[1]), row.Line, value})
	}
	if line, err := style.Doubt(); err != nil {
		return nil, t.Errorf(line, "%w", err)
	}
	coordinates := coordinatesOf(names.Names)
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(a.node-b.node, a.feature-b.feature, a.line-b.line) })
	var features Features
	repeats := 0
	for i, e := range entries {
		if before := entries[max(i-1, 0)]; i == 0 || before.node != e.node || before.feature != e.feature {
			features.Add(e.node, coordinates[e.feature], e.value)
		} else if repeats++; before.value != e.value {
			return nil, t.Errorf(e.line, "node %s has another value for the feature %s on line %d; keep one", textio.Quote(nodes.Names[e.node]), textio.Quote(names.Names[e.feature]), before.line)
		}
	}
	if repeats > 0 {
		t.Notef(0, "dropped %s", textio.Count(repeats, "repeated row"))
	}
	return &Table{IDs: nodes.Names, Columns: []Column{features.Column(FeaturesName, t.Name(), len(nodes.Names), slices.Max(append(coordinates, 0))+1)}}, nil
}

// coordinatesOf returns the place of each feature: its number if all are numbers
// within the limit, or else its rank among the names.
func coordinatesOf(names []string) []int {
	coordinates, sorted := make([]int, len(names)), slices.SortedFunc(slices.Values(names), graph.CompareIDs)
	numbered := true
	for i, name := range names {
		number, err := strconv.Atoi(name)
		coordinates[i], numbered = number, numbered && err == nil && name == strconv.Itoa(number) && number >= 0 && number < graph.MaxDimensions
	}
	for i := 0; i < len(names) && !numbered; i++ {
		coordinates[i], _ = slices.BinarySearchFunc(sorted, names[i], graph.CompareIDs)
	}
	return coordinates
}
