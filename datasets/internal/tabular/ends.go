package tabular

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/internal/textio"
)

// The evidence that two columns are the ends of the edges.
const (
	pointsLeading    = 4  // they come first, row numbers aside
	pointsNodeTwins  = 4  // their names are like user_a and user_b, or u and v
	pointsOtherTwins = 2  // their names are like score1 and score2
	pointsShared     = 3  // they draw on one set of values
	pointsMixed      = -2 // one has numbers and the other words
	pointsRepeating  = -1 // most rows would repeat an edge
	pointsParted     = -5 // only one is of a pair such as user_a and user_b
	pointsNoEnd      = -4 // one has a name such as year, or has fractions, or only one value
)

// chooseEnds sets the columns of the source and the target.
func (l *EdgeLayout) chooseEnds(t *textio.Table, options EdgeOptions) (err error) {
	var named bool
	if options.Source != "" {
		if l.Source, err = l.find(t, "source", options.Source); err != nil {
			return err
		}
		if l.Target, err = l.find(t, "target", options.Target); err == nil && l.Source == l.Target {
			err = t.Errorf(l.Line, "{{source}} and {{target}} are both column %d; give the two ends of the edges", l.Source+1)
		}
		return err
	}
	if l.Source, l.Target, named = NamedEnds(l.Header); named || l.Width < 3 || len(l.Rows) == 0 || l.KONECT {
		return nil
	}
	if FindNamed(l.Header, []string{"suid"}) >= 0 && FindNamed(l.Header, []string{"sharedinteraction"}) >= 0 {
		return t.Errorf(l.Line, "this is an edge table of Cytoscape, which has no columns for the two ends; export the network as GraphML")
	}
	readings := l.endReadings()
	if len(readings) == 0 {
		return t.Errorf(l.Line, "there are no two columns of nodes beside the weights and the row numbers; choose them with {{source}} and {{target}}")
	}
	ends, err := Decide(t.Reader, l.Line, "it is not clear which columns are the two ends of the edges", readings...)
	if l.Source, l.Target = ends[0], ends[1]; err == nil && l.Target > 1 {
		t.Notef(l.Line, "took the edges from the columns %s and %s; {{source}} and {{target}} choose others", ColumnKey(l.Header, l.Source), ColumnKey(l.Header, l.Target))
	}
	return err
}

// hasIndex reports whether the header marks the first column as the names of the rows.
func (l *EdgeLayout) hasIndex() bool { return l.Header != nil && l.isIndex(l.columns[0]) }

func (l *EdgeLayout) isIndex(p Profile) bool {
	if p.At > 0 && HeaderWord(p.Name) == "id" && p.Counts() {
		return true
	}
	return l.Header != nil && IndexName.MatchString(p.Name) && (p.Name == "" && p.At == 0 || p.given > 0 && p.Unique())
}

// mayLabelRows reports whether a column, which the header does not mark as an
// index, has the values of one. So has the first column of a tree, in which
// each node comes once, with its parent.
func (l *EdgeLayout) mayLabelRows(p, next, third Profile) bool {
	const counted = 4 // the rows that rule out chance
	switch {
	case !p.Unique() || next.follows(p) || l.unnamed() && l.Weight == third.At || HeaderWord(p.Name) != "id" && isWeightedTree(p, next, third):
		return false
	case HeaderWord(p.Name) == "id" || p.Counts() && len(p.Values) >= counted:
		return true
	}
	return len(p.Values) >= tellingRows && (next.shares(third) || next.sortsWith(third) || outnumbers(p, next, third))
}

// mayWeighRows reports whether p looks like weights in front of two sorted ends.
// If it is always below the next column, it is rather the smaller end of each edge.
func mayWeighRows(p, next, third Profile) bool {
	if !p.scattersBeside(third) || !next.sortsWith(third) {
		return false
	}
	values, ends := p.integers(), next.integers()
	return !slices.EqualFunc(values, ends, func(value, end int) bool { return value < end })
}

// outnumbers reports whether p reaches well beyond two columns of one range, as
// row numbers reach beyond the nodes. The first rows of a large graph in no
// order show that, although their ends have few nodes in common.
func outnumbers(p, a, b Profile) bool {
	rows, from, to := p.integers(), a.integers(), b.integers()
	if rows == nil || from == nil || to == nil {
		return false
	}
	low, high := min(slices.Max(from), slices.Max(to)), max(slices.Max(from), slices.Max(to))
	return high <= 2*low && 4*slices.Max(rows) > 5*high
}

// isWeightedTree reports whether each row adds the next node, with an earlier
// one as its parent and a small weight. As the ends of edges, the parents and the
// weights would make loops or repeats.
func isWeightedTree(child, parent, weight Profile) bool {
	children, parents, weights := child.integers(), parent.integers(), weight.integers()
	if len(children) < tellingRows || parents == nil || weights == nil || slices.Max(weights) >= slices.Max(parents) || slices.Min(weights) < 1 {
		return false
	}
	simple, seen := true, map[[2]int]bool{}
	for i := range children {
		if children[i] != children[0]+i || parents[i] >= children[i] || parents[i] < children[0]-1 {
			return false
		}
		pair := [2]int{parents[i], weights[i]}
		simple = simple && !seen[pair] && parents[i] != weights[i]
		seen[pair] = true
	}
	return !simple
}

// endReadings lists the pairs of columns that may be the ends of the edges.
func (l *EdgeLayout) endReadings() (readings []Reading[[2]int]) {
	weight := l.Weight
	if weight < 0 {
		weight = FindNamed(l.Header, WeightNames)
	}
	columns := slices.DeleteFunc(slices.Clone(l.columns), func(p Profile) bool { return p.given == 0 || p.At == weight && (p.Numeric() || p.At == l.Weight) })
	if marked := slices.DeleteFunc(slices.Clone(columns), l.isIndex); len(marked) >= 2 || l.hasIndex() && columns[0].Counts() {
		columns = marked
	}
	// The ends may also stand behind a column that labels or weighs the rows.
	labelled := len(columns) > 2 && (l.mayLabelRows(columns[0], columns[1], columns[2]) || mayWeighRows(columns[0], columns[1], columns[2]))
	// Without names, the first two columns are the ends unless something speaks against them.
	if len(columns) > 2 && l.unnamed() && !labelled && !leadersAreInDoubt(columns[0], columns[1], columns[2]) {
		columns = columns[:2]
	}
	likely := slices.DeleteFunc(slices.Clone(columns), l.unlikelyEnd)
	for j, b := range columns {
		for i, a := range columns[:j] {
			leading := i == 0 && j == 1 || labelled && i == 1 && j == 2 || len(likely) == 2 && a.At == likely[0].At && b.At == likely[1].At
			// Row numbers share values with any column of numbers, so they settle nothing.
			shared := a.shares(b) && (!labelled || !columns[0].Numeric() || !a.Numeric())
			points := PointsIf(leading, pointsLeading) + PointsIf(shared, pointsShared) + l.pairPoints(a, b)
			readings = append(readings, Reading[[2]int]{
				Choice: [2]int{a.At, b.At}, Points: points,
				Meaning: fmt.Sprintf("%s and %s", a, b),
				Advice:  fmt.Sprintf("use {{source=%s}} {{target=%s}}", ColumnKey(l.Header, a.At), ColumnKey(l.Header, b.At)),
			})
		}
	}
	return readings
}

// leadersAreInDoubt reports whether the values of three columns without names
// suggest that the first two are not the ends.
func leadersAreInDoubt(a, b, c Profile) bool {
	// Weights in front are few values in no order, beside two columns that share theirs.
	weightsFirst := a.scattersBeside(b) && a.scattersBeside(c) && b.shares(c) && !a.shares(b)
	return weightsFirst || a.Fractions+b.Fractions > 0 || a.Numeric() != b.Numeric() || c.Numbers == 0
}

// unlikelyEnd reports whether the name or the values of a column speak against its being an end.
func (l *EdgeLayout) unlikelyEnd(p Profile) bool {
	// The first column of a sorted list may well start with one node throughout.
	constant := len(p.Distinct) == 1 && len(p.Values) > 2 && p.At > PointsIf(l.hasIndex(), 1) && (len(p.Values) < SampleRows || p.At > 1)
	return p.Fractions > 0 || constant && (p.At > 1 || !p.Numeric()) || slices.Contains(detailNames, HeaderWord(p.Name))
}

// pairPoints returns the evidence of the names of two columns, and of the kinds of their values.
func (l *EdgeLayout) pairPoints(a, b Profile) int {
	points := PointsIf(a.Numeric() != b.Numeric(), pointsMixed) + PointsIf(l.unlikelyEnd(a) || l.unlikelyEnd(b), pointsNoEnd)
	edges := map[[2]string]bool{}
	for i := range a.Values {
		edges[[2]string{a.Values[i], b.Values[i]}] = true
	}
	points += PointsIf(3*len(edges) < 2*len(a.Values), pointsRepeating)
	stem, twins := twinStem(a.Name, b.Name)
	switch {
	case l.unnamed():
	case twins && (NamesNodes(stem) || stem == "var" || stem == "level"), areRoles(a.Name, b.Name) && BareWord(min(a.Name, b.Name)) != "end":
		points += pointsNodeTwins
	case !twins && (l.hasNodeTwin(a) || l.hasNodeTwin(b)):
		points += pointsParted
	case twins, areRoles(a.Name, b.Name), NamesNodes(a.Name) && NamesNodes(b.Name) && HeaderWord(a.Name) != "id":
		points += pointsOtherTwins
	}
	return points
}

// hasNodeTwin reports whether p is named like user_a, and another column like user_b.
func (l *EdgeLayout) hasNodeTwin(p Profile) bool {
	return slices.ContainsFunc(l.columns, func(q Profile) bool {
		stem, twins := twinStem(p.Name, q.Name)
		return twins && NamesNodes(stem)
	})
}
