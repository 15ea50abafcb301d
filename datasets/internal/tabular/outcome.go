package tabular

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// This file checks what a reading gave, whatever kind of file it came from.

// CheckEdges refuses a graph that is out of proportion to the table it was read
// from, which has that many rows and this layout.
func (l *EdgeLayout) CheckEdges(r *textio.Reader, g *graph.Graph, rows int) error {
	const wide = 4
	_, _, named := NamedEnds(l.Header)
	square := rows >= l.Width-2 && rows <= l.Width
	if named || l.Dictionary || l.KONECT || rows < wide-1 || l.Width < wide || g.NumNodes() > 2 && (!square || 2*g.NumNodes() >= rows) {
		return nil
	}
	_, err := Decide(r, l.Line, fmt.Sprintf("as a list of edges, these %d rows of %d columns have only %s", rows, l.Width, textio.Count(g.NumNodes(), "node")),
		Reading[bool]{Meaning: "a row and a column for each node", Advice: "write its cells as numbers, and use {{format=matrix}}"},
		Reading[bool]{Meaning: "an edge on each line", Advice: fmt.Sprintf("use {{source=%s}} {{target=%s}}", ColumnKey(l.Header, l.Source), ColumnKey(l.Header, l.Target))})
	return err
}

// CheckAllPairs refuses a complete graph without weights, if a column that was
// ignored may hold the cells of a matrix that has a row for each pair.
func (l *EdgeLayout) CheckAllPairs(r *textio.Reader, g *graph.Graph) error {
	const few = 4
	if n := g.NumNodes(); l.Weight >= 0 || n <= few || g.NumEdges() < n*(n-1)/2 {
		return nil
	}
	readings := []Reading[bool]{{Meaning: "an edge between every two nodes", Advice: "use {{weight=none}}"}}
	for _, p := range l.columns {
		cells := p.Numeric() && !p.Counts() && (p.Fractions > 0 || p.Distinct["0"] || p.Distinct["0.0"]) || p.Distinct["False"] || p.Distinct["FALSE"]
		if cells && p.At > min(l.Source, l.Target) && p.At != l.Source && p.At != l.Target {
			readings = append(readings, Reading[bool]{Meaning: "weights in " + p.String(), Advice: "use {{weight=" + ColumnKey(l.Header, p.At) + "}}"})
		}
	}
	_, err := Decide(r, l.Line, "the rows list every pair of nodes, and no column is named weight", readings...)
	return err
}

// Join matches the ids in a file about nodes with those of the graph.
type Join struct {
	Graph *graph.Graph
	// Matched counts the distinct nodes that the file has.
	Matched int
	// Strangers are the ids that the graph lacks, each as a row of one field.
	Strangers []textio.Row

	finder   NodeFinder
	listed   []bool
	mentions int
}

// NewJoin starts to join a file to g.
func NewJoin(g *graph.Graph) *Join {
	return &Join{Graph: g, finder: NodeFinder{Graph: g}, listed: make([]bool, g.NumNodes())}
}

// Add looks up an id that the file has on the given line.
func (j *Join) Add(line int, id string) (v int32, ok bool) {
	j.mentions++
	if v, ok = j.finder.Find(id); !ok {
		j.Strangers = append(j.Strangers, textio.Row{Line: line, Fields: []string{id}})
	} else if !j.listed[v] {
		j.listed[v] = true
		j.Matched++
	}
	return v, ok
}

// Check refuses ids that cannot be meant as they were matched. If the file's own
// name or an option says where its ids are, named is set.
func (j *Join) Check(r *textio.Reader, named bool) error {
	if j.Graph.NumNodes() == 0 {
		return nil
	}
	if j.Matched == 0 && len(j.Strangers) > 0 {
		return r.Errorf(j.Strangers[0].Line, "no id here is a node of the graph: this file has %s and the graph has %s; write them alike, or choose the right ones with {{id}} or {{node_id}}",
			textio.Quote(j.Strangers[0].Fields[0]), textio.Quote(j.Graph.ID(0)))
	}
	return r.Doubt(cmp.Or(j.checkSpelling(r), j.checkShift(r), j.checkShare(r, named)))
}

// checkSpelling refuses an id such as 01 or 1.0, if the node 1 has no row of its own.
func (j *Join) checkSpelling(r *textio.Reader) error {
	for _, row := range j.Strangers {
		plain := strings.TrimSuffix(row.Fields[0], ".0")
		if !textio.IsDigits(plain) {
			continue
		}
		plain = cmp.Or(strings.TrimLeft(plain, "0"), "0")
		if v, ok := j.Graph.Index(plain); ok && !j.listed[v] {
			return r.Errorf(row.Line, "%s is not a node of the graph, but %s is; write them alike", textio.Quote(row.Fields[0]), textio.Quote(plain))
		}
	}
	return nil
}

// checkShift refuses a file that numbers the nodes from 0 where the graph does
// from 1, or the reverse.
func (j *Join) checkShift(r *textio.Reader) error {
	n := j.Graph.NumNodes()
	if len(j.Strangers) == 0 || n < 3 {
		return nil
	}
	nodes := wholeNumbers(j.Graph)
	if nodes == nil {
		return nil
	}
	ids := map[int]bool{}
	for v, number := range nodes {
		if j.listed[v] {
			ids[number] = true
		}
	}
	for _, row := range j.Strangers {
		if number, ok := wholeNumber(row.Fields[0]); ok {
			ids[number] = true
		}
	}
	// If the file's numbers are one higher, it lacks the graph's first node; if one lower, its last.
	for _, shift := range []int{1, -1} {
		lacking, matched := PointsIf(shift < 0, n-1), 0
		for _, number := range nodes {
			matched += PointsIf(ids[number+shift], 1)
		}
		gain := matched - j.Matched
		spans := ids[nodes[0]+shift] && ids[nodes[n-1]+shift]
		// Where nodes are isolated at random, the gain varies by the root of the ids that match nothing.
		beyondChance := gain*gain > 9*(2*len(ids)-matched-j.Matched)
		if j.listed[lacking] || gain <= 0 || !spans && !beyondChance && 2*(n-matched) >= n-j.Matched {
			continue
		}
		stranger, id := j.Strangers[0], j.Graph.ID(int32(lacking))
		if i := slices.IndexFunc(j.Strangers, func(row textio.Row) bool { return row.Fields[0] == strconv.Itoa(nodes[n-1-lacking]+shift) }); i >= 0 {
			stranger = j.Strangers[i]
		}
		_, err := Decide(r, stranger.Line, fmt.Sprintf("this file has %s and lacks %q, so its ids may all be one off: shifted by one they fit %d of the graph's %d nodes, and otherwise %d", textio.Quote(stranger.Fields[0]), id, matched, n, j.Matched),
			Reading[bool]{Meaning: "numbers that count the graph's nodes", Advice: fmt.Sprintf("%s each; or leave them out, with a row for each node in order, and use {{by_position=%d}}", map[int]string{1: "subtract 1 from", -1: "add 1 to"}[shift], PointsIf(shift < 0, 1))},
			Reading[bool]{Meaning: "the graph's own ids", Advice: "add a row without values for node " + id})
		if err != nil {
			return err
		}
	}
	return nil
}

// checkShare refuses a file that reaches few nodes with many of its values.
func (j *Join) checkShare(r *textio.Reader, named bool) error {
	n := j.Graph.NumNodes()
	repeats := j.mentions - len(j.Strangers)
	// As many values as nodes, of which few differ, are a label for each node.
	labels := !named && repeats >= 2*j.Matched && 4*j.mentions >= 3*n && n > 3
	if 2*j.Matched > n || !labels && (len(j.Strangers) < 10*j.Matched || len(j.Strangers) < tellingRows) && (named || j.mentions < 20*max(j.Matched, 1)) {
		return nil
	}
	_, err := Decide(r, 0, fmt.Sprintf("the %d values that were taken for ids name only %d of the graph's %d nodes", j.mentions, j.Matched, n),
		Reading[bool]{Meaning: "a row for each node, without ids", Advice: "use {{by_position=true}}"},
		Reading[bool]{Meaning: "a file about just these nodes", Advice: "give only their rows, under a header that names the ids node"})
	return err
}

var (
	// onlyTruth matches the names that no result would be given.
	onlyTruth = regexp.MustCompile(`^(gnd|gt)$|true|truth|actual|gold`)
	truthName = regexp.MustCompile(`^(y|(labels?|class(es)?|groups?|targets?)(id)?)$|` + onlyTruth.String())
	foundName = regexp.MustCompile(`pred|found|detected|estimated|inferred|result|^yhat$|louvain|leiden|infomap|kmeans|spectral`)
)

// NamesFound reports whether a name, such as y_pred, is that of a method's result.
func NamesFound(name string) bool { return foundName.MatchString(HeaderWord(name)) }

// NamesTruth reports whether a name, such as label or y_true, is usual for a truth.
func NamesTruth(name string) bool {
	return truthName.MatchString(HeaderWord(name)) && !NamesFound(name)
}

// Groups reports whether a column puts nodes together, as row numbers and measurements do not.
func (p Profile) Groups() bool {
	return p.given > 0 && !p.Unique() && p.Fractions == 0 && !slices.Contains(MeasureNames, HeaderWord(p.Name))
}

// CheckCommunities refuses the column that was chosen for a partition if it may be
// the truth beside it, and the reverse. advice says how to choose a column.
func CheckCommunities(r *textio.Reader, line int, chosen Profile, others []Profile, isTruth bool, advice func(Profile) string) error {
	readings := []Reading[bool]{{Meaning: chosen.String(), Advice: advice(chosen)}}
	for _, other := range others {
		rival := NamesTruth(chosen.Name) && other.Groups() || !NamesFound(chosen.Name) && NamesFound(other.Name) && other.Fractions == 0
		if isTruth {
			yields := HeaderWord(chosen.Name) != "community" || onlyTruth.MatchString(HeaderWord(other.Name))
			rival = !NamesTruth(chosen.Name) && yields && NamesTruth(other.Name) && other.Groups()
		}
		if rival && other.At != chosen.At && !chosen.groupsLike(other) {
			readings = append(readings, Reading[bool]{Meaning: other.String(), Advice: advice(other)})
		}
	}
	_, err := Decide(r, line, "the file may hold both the truth and a partition, and it is not clear which is meant", readings...)
	return err
}

// groupsLike reports whether two columns differ at most in the names of their values.
func (p Profile) groupsLike(q Profile) bool {
	var ps, qs NameSet
	return len(p.Values) > 0 && slices.EqualFunc(p.Values, q.Values, func(a, b string) bool { return ps.Add(a) == qs.Add(b) })
}
