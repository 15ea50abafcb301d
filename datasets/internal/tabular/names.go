package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The usual names of columns, as [HeaderWord] gives them.
var (
	// IDNames name the column of node ids, best first.
	IDNames = []string{"id", "node", "nodeid", "vertex", "vertexid"}
	// LabelNames name a column that may hold the ids, or something else.
	LabelNames = []string{"name", "nodename", "label"}
	// WeightNames name the column of weights, best first.
	WeightNames = []string{"weight", "weights", "edgeweight", "w", "wt", "value", "strength", "count", "freq", "frequency"}
	// CommunityNames name the column of communities, best first.
	CommunityNames = []string{
		"community", "communities", "communityid", "cluster", "clusterid", "membership", "modularityclass",
		"partition", "module", "truth", "group", "class", "label",
	}
	// MeasureNames name a column that measures a node, and so holds neither ids nor communities.
	MeasureNames = []string{"age", "rank", "order", "degree", "score", "size", "weight", "flow", "strength", "pagerank", "betweenness", "centrality", "probability"}
	// detailNames name a column that describes an edge, and so is not one of its ends.
	detailNames = []string{"time", "timestamp", "date", "year", "month", "day", "type", "interaction", "relation", "layer", "sign", "score", "rating"}

	// endNames are the pairs of names that only a header has, best first.
	endNames = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "trg"}, {"src", "tgt"}, {"src", "target"},
		{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"origin", "dest"},
		{"sender", "receiver"}, {"sender", "recipient"}, {"ego", "alter"},
	}
	// roleNames are pairs that name the ends of edges, unless they are nodes themselves.
	roleNames = [][2]string{
		{"u", "v"}, {"i", "j"}, {"head", "tail"}, {"start", "end"}, {"parent", "child"}, {"citing", "cited"}, {"id", "parent"}, {"node", "parent"},
		{"follower", "followee"}, {"follower", "followed"}, {"user", "friend"}, {"person", "friend"}, {"node", "neighbour"}, {"node", "neighbor"},
	}

	endSuffix = regexp.MustCompile(`(node|vertex)?(id|name)?$`)
	// nodeWord matches the name of a column that holds the things that networks are made of.
	nodeWord = regexp.MustCompile(`^(node|vertex|person|user|member|actor|author|player|student|employee|account|gene|protein|paper|page|item|cell|sample)s?(id|name)?$|^(id|key|name|symbol)$`)
	idSuffix = regexp.MustCompile(`(?i:[_. ]id)$|\p{Ll}I[dD]$`)
	// IndexName matches what pandas, R and readr call the row numbers when they read them back.
	IndexName = regexp.MustCompile(`^(|Unnamed: \d+(\.\d+)?|X(\.\d+)?|\.\.\.1|(?i:index|idx|row|rowid|rowname|rn|edge_?id))$`)
	neo4jName = regexp.MustCompile(`^(.*):(?:(ID|START_ID|END_ID)(?:\(.*\))?|(?:int|long|float|double))$`)
)

// BareWord returns the letters and digits of a name, in lower case.
func BareWord(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// HeaderWord returns the bare word that the name of a column stands for. Neo4j
// marks the ids and the ends of edges in its own way, and adds types to names.
func HeaderWord(name string) string {
	switch {
	case name == "_start":
		return "source"
	case name == "_end":
		return "target"
	case !strings.Contains(name, ":"):
		return BareWord(name)
	}
	m := neo4jName.FindStringSubmatch(name)
	switch {
	case m == nil:
		return BareWord(name)
	case m[2] == "":
		return BareWord(m[1])
	}
	return map[string]string{"ID": "id", "START_ID": "source", "END_ID": "target"}[m[2]]
}

// FindNamed returns the position of the field that is the earliest of the names, or -1.
func FindNamed(fields, names []string) int {
	best, rank := -1, len(names)
	for i, field := range fields {
		if r := slices.Index(names, HeaderWord(field)); r >= 0 && r < rank {
			best, rank = i, r
		}
	}
	return best
}

// NamesNodes reports whether a name, such as person or new_id, suggests a column of nodes.
func NamesNodes(name string) bool {
	return nodeWord.MatchString(HeaderWord(name)) || idSuffix.MatchString(name)
}

// NamedEnds finds the columns of the source and the target by their names.
// Among several, such as source_id and target_name, it takes two that end alike.
func NamedEnds(fields []string) (source, target int, ok bool) {
	words := make([]string, min(len(fields), SampleRows))
	roles := make([]string, len(words))
	for i := range words {
		words[i] = HeaderWord(fields[i])
		roles[i] = endSuffix.ReplaceAllString(words[i], "")
	}
	for _, pair := range endNames {
		source, target = slices.Index(roles, pair[0]), slices.Index(roles, pair[1])
		if source < 0 || target < 0 {
			continue
		}
		if alike := slices.Index(words, pair[1]+strings.TrimPrefix(words[source], pair[0])); alike >= 0 {
			target = alike
		}
		return source, target, true
	}
	return 0, 1, false
}

func areRoles(a, b string) bool {
	a, b = BareWord(a), BareWord(b)
	return slices.Contains(roleNames, [2]string{a, b}) || slices.Contains(roleNames, [2]string{b, a})
}

// twinStem returns what two names have in common, if they differ only as node1
// and node2, user_a and user_b, or gene_x_id and gene_y_id do.
func twinStem(a, b string) (stem string, ok bool) {
	a, b = BareWord(min(a, b)), BareWord(max(a, b))
	for i := 0; i < len(a) && len(a) == len(b); i++ {
		if a[i] != b[i] {
			marks := string([]byte{a[i], b[i]})
			return a[:i] + a[i+1:], a[i+1:] == b[i+1:] && slices.Contains([]string{"01", "12", "ab", "xy", "ij", "uv"}, marks)
		}
	}
	return "", false
}

// AreDefaultNames reports whether the names only number the columns, as pandas
// (0, 1, ...) and R (V1, V2, ... or X1, X2, ...) do. They say no more than no header.
func AreDefaultNames(names []string) bool {
	if len(names) > 0 && names[0] == "" {
		names = names[1:]
	}
	return len(names) > 0 && (countsColumns(names) || slices.Equal(names, Numbered("V", len(names))) || slices.Equal(names, Numbered("X", len(names))))
}

// countsColumns reports whether the fields are 0, 1, ..., which is the header
// that pandas writes for columns without names.
func countsColumns(fields []string) bool {
	for j, field := range fields {
		if field != strconv.Itoa(j) {
			return false
		}
	}
	return true
}

// FindColumn returns the column that an option gives by its name, or else by
// its number from 1, which may also be written as column3. It returns -1 if
// the table has no such column.
func FindColumn(names []string, width int, key string) int {
	if j := FindName(names, key); j >= 0 {
		return j
	}
	if number, err := strconv.Atoi(strings.TrimPrefix(key, "column")); err == nil && number >= 1 && number <= width {
		return number - 1
	}
	return -1
}

var plainKey = regexp.MustCompile(`^\pL[\pL\d_.]*$`)

// ColumnKey returns what makes [FindColumn] find column j, and needs no quotes in a shell.
func ColumnKey(names []string, j int) string {
	if j < len(names) && plainKey.MatchString(names[j]) && FindName(names, names[j]) == j && !strings.EqualFold(names[j], NoWeights) {
		return names[j]
	}
	if number := strconv.Itoa(j + 1); FindName(names, number) < 0 {
		return number
	}
	return UnnamedColumn(j)
}

// NameSet lists distinct names in the order in which they first come.
type NameSet struct {
	Names []string
	Index map[string]int
}

// Add adds a name unless it is there, and returns its position.
func (s *NameSet) Add(name string) int {
	i, ok := s.Index[name]
	if !ok {
		if s.Index == nil {
			s.Index = map[string]int{}
		}
		i, name = len(s.Names), strings.Clone(name)
		s.Index[name], s.Names = i, append(s.Names, name)
	}
	return i
}

// FindName returns the position of a name, or else of the first that differs
// from it only in letter case, or else -1.
func FindName(names []string, name string) int {
	name = norm.NFC.String(strings.TrimSpace(name))
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(s, name) })
}

// UnnamedColumn returns the name that column j, from 0, gets if it has none.
func UnnamedColumn(j int) string { return "column" + strconv.Itoa(j+1) }
