package tabular

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// The evidence that a column holds the node ids.
const (
	PointsBestFit   = 4  // no column has more nodes of the graph
	PointsGoodFit   = 3  // it has nearly as many
	pointsSomeFit   = 2  // row numbers come near that by chance, and names may be misspelt
	pointsWords     = 2  // its nodes are words, which do not match by chance
	pointsIDName    = 4  // it is named id or node
	pointsLabelName = 3  // it is named name or label
	pointsNodeName  = 2  // it has a name such as person or new_id
	pointsFirst     = 1  // it comes first; twice this if there are no names to go by
	pointsCounting  = -1 // it comes first and counts the rows
	pointsMeasure   = -2 // it has a name such as rank
)

// IDSearch finds the column of node ids in a table of attributes or of communities.
type IDSearch struct {
	*textio.Table
	Graph  *graph.Graph
	Header textio.Row // its names are all empty if the table has none
	Rows   []textio.Row
	// Except is a column that is known to be something else, or -1.
	Except int
	// Repeats says that a node may have several rows.
	Repeats bool
	// Advice says how to select column j.
	Advice func(j int) string
}

// idCandidate is a column with the number of distinct nodes that it names.
type idCandidate struct {
	Profile
	nodes int
}

// Find returns the column that clearly holds the ids.
func (s IDSearch) Find() (int, error) {
	s.Rows = s.Rows[:min(len(s.Rows), 10*SampleRows)]
	candidates := s.candidates()
	best := slices.MaxFunc(candidates, func(a, b idCandidate) int { return a.nodes - b.nodes })
	if best.nodes == 0 {
		return candidates[0].At, nil // The caller shows an id from each side.
	}
	var readings []Reading[idCandidate]
	for i, c := range candidates {
		if i > 0 && 2*c.nodes < best.nodes {
			continue
		}
		meaning := fmt.Sprintf("%s, which has %d of the graph's nodes", c, c.nodes)
		if c.nodes == 0 {
			meaning = fmt.Sprintf("%s, where this file has %s and the graph has %s", c, textio.Quote(c.Values[0]), textio.Quote(s.Graph.ID(0)))
		}
		advice := s.Advice(c.At)
		if c.nodes == 0 {
			advice = "write the ids alike in both"
		}
		readings = append(readings, Reading[idCandidate]{c, s.fitPoints(c, best) + s.namePoints(c), meaning, advice})
	}
	c, err := Decide(s.Reader, s.Header.Line, "it is not clear which column has the node ids", readings...)
	return reading.Settle(s.File, "column of the ids", c.At, err, Range(0, len(s.Header.Fields))...)
}

// candidates returns the usual column of ids, and then its rivals.
func (s IDSearch) candidates() []idCandidate {
	names := slices.Clone(s.Header.Fields)
	if s.Except >= 0 {
		names[s.Except] = ""
	}
	usual := FindNamed(names, IDNames)
	if usual < 0 {
		usual = PointsIf(s.Except == 0, 1)
	}
	candidates := []idCandidate{s.candidate(usual)}
	// Two columns without telling names are a node and its community, unless the first cannot be.
	if s.Repeats && len(names) == 2 && candidates[0].nodes > 0 && candidates[0].Unique() {
		return candidates
	}
	start := s.Rows[:min(len(s.Rows), SampleRows)]
	for j, name := range names {
		if j == usual || j == s.Except {
			continue
		}
		// Two quick tests spare a wide table the study of every column.
		values := ColumnOf(start, j)
		if _, twice := Repeated(values); twice && !s.Repeats && !NamesNodes(name) && !s.repeatsRows(start) {
			continue
		}
		if !slices.ContainsFunc(values, func(id string) bool { return HasNode(s.Graph, id) }) {
			continue
		}
		c := s.candidate(j)
		same := slices.ContainsFunc(candidates, func(other idCandidate) bool { return slices.Equal(other.Values, c.Values) })
		distinct := len(c.Distinct) >= len(candidates[0].Distinct) || c.Unique()
		if !same && (distinct || (s.Repeats || NamesNodes(name)) && candidates[0].nodes > 0) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// repeatsRows reports whether a row is the same as the one above it.
func (s IDSearch) repeatsRows(rows []textio.Row) bool {
	for i := 1; i < len(rows); i++ {
		if slices.Equal(rows[i].Fields, rows[i-1].Fields) {
			return true
		}
	}
	return false
}

func (s IDSearch) candidate(j int) idCandidate {
	c := idCandidate{Profile: NewProfile(s.Header.Fields, s.Rows, j)}
	for id := range c.Distinct {
		c.nodes += PointsIf(HasNode(s.Graph, id), 1)
	}
	// A text such as NA is an id like any other if the graph has it.
	for _, id := range c.Values {
		if textio.IsMissing(id) && !c.Distinct[id] && HasNode(s.Graph, id) {
			c.Distinct[id] = true
			c.nodes++
		}
	}
	return c
}

// IsIndex reports whether the header marks a column of numbers as the row numbers.
func (s IDSearch) IsIndex(p Profile) bool {
	return s.Header.Width() > 0 && p.Numeric() && IndexName.MatchString(p.Name) && (p.At == 0 || p.Name != "")
}

// fitPoints returns the evidence of the values of c, beside those of the column with the most nodes.
func (s IDSearch) fitPoints(c, best idCandidate) int {
	words := PointsIf(!c.Numeric(), pointsWords)
	switch {
	case c.nodes == 0:
		return PointsIf(c.Unique() && c.Numbers == 0, pointsSomeFit)
	case c.nodes == best.nodes:
		return PointsBestFit + words
	case 3*c.nodes < 2*best.nodes:
		return 1 + words
	case (c.Counts() || s.IsIndex(c.Profile)) && best.nodes == len(best.Distinct):
		return pointsSomeFit
	}
	return PointsGoodFit + words
}

// namePoints returns the evidence of the name and the place of c.
func (s IDSearch) namePoints(c idCandidate) int {
	if s.IsIndex(c.Profile) {
		return 0
	}
	points := PointsIf(c.At == 0, pointsFirst) + PointsIf(c.At == 0 && c.Counts() && c.nodes > 0, pointsCounting)
	switch word := HeaderWord(c.Name); {
	case slices.Contains(MeasureNames, word):
		points += pointsMeasure
	case c.At == 1 && s.Header.Fields[0] == "" && AreDefaultNames(s.Header.Fields) && len(s.Header.Fields) > 2:
		points += pointsNodeName // It is the first column of a data frame.
	case c.Name == "" || AreDefaultNames(s.Header.Fields):
		points += PointsIf(c.At == 0, pointsFirst)
	case word == "id" && c.Counts():
		points += pointsIDName + pointsCounting // Tables often number their own rows under this name.
	case slices.Contains(IDNames, word):
		points += pointsIDName
	case slices.Contains(LabelNames, word) && !c.Numeric():
		points += pointsLabelName
	case NamesNodes(c.Name):
		points += pointsNodeName
	}
	return points
}

// IsNumberedHeader weighs whether a first row of 0,1,... is the header that
// pandas writes for columns without names, or the row of node 0. adds says
// that the table may add nodes to g.
func IsNumberedHeader(t *textio.Table, rows []textio.Row, g *graph.Graph, adds bool) (bool, error) {
	if len(rows) < 2 || len(rows[0].Fields) < 2 || len(rows[0].Fields) != len(rows[1].Fields) || !countsColumns(rows[0].Fields) {
		return false, nil
	}
	sample := rows[1:min(len(rows), SampleRows)]
	for j := range min(len(rows[0].Fields), MostEnds) {
		if p := NewProfile(nil, sample, j); p.given > 0 && p.Numbers == 0 {
			return true, nil
		}
	}
	first := ColumnOf(rows[1:], 0)
	_, repeats := Repeated(first)
	// As a row it would be the only one to repeat a node, or would add a node.
	odd := slices.Contains(first, "0") && !repeats || !HasNode(g, "0")
	// As a header it would leave exactly one row for each node.
	complete := odd && len(first) == g.NumNodes() && (len(rows[0].Fields) > 2 || !adds && !HasNode(g, "0"))
	return Decide(t.Reader, rows[0].Line, "this line may be the header that pandas writes for columns without names",
		Reading[bool]{true, PointsIf(odd, ClearLead) + PointsIf(complete, ClearLead), "a header", "remove the line, or write names in it"},
		Reading[bool]{false, ClearLead, `a row of node "0"`, "add a header above it"})
}
