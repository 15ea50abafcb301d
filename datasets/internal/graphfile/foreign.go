package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/textio"
)

// foreign is a kind of file that is not read. It is refused by name, since many
// would otherwise pass for an edge list and give a wrong graph.
type foreign struct {
	refusal   string // completes "this is"
	shows     func(opening) bool
	extension string // enough by itself, if there is one
}

const exportAnother = ", which is not read; export the graph as GraphML, GML or an edge list"

// networkXLists are the files of NetworkX that would also pass for an adjacency list.
var networkXLists = []foreign{
	{refusal: "a multiline adjacency list of NetworkX, which is not read; load it with read_multiline_adjlist, and save it with write_graphml", shows: isMultilineList},
	{
		refusal: "a list whose nodes are Python tuples, which their own spaces and commas would split; save the graph with NetworkX's write_graphml, or put quotes round each tuple",
		shows:   matches(`^(\(.*\)\n)*\(+[^()\n\t]*, [^\n\t";|]*\)[ ,]\(`),
	},
}

var foreignFormats = append([]foreign{
	{refusal: "a web page; download the raw file", shows: matches(`(?is)^<(!doctype html|html)`)},
	{refusal: "a Git LFS pointer; get the real file with git lfs pull", shows: matches(`^version https://git-lfs`)},
	{refusal: "JSON" + exportAnother, shows: matches(`^(\{\s*"|\[\s*[\[{])`)},
	{refusal: "Graphviz DOT" + exportAnother, shows: matches(`^(/\*.*\*/\n|//.*\n)*(strict\s+)?(di)?graph(\s+(\S+|"[^"]*"))?\s*\{\s`)},
	{refusal: "Cytoscape's XGMML" + exportAnother, shows: matches(`^(<[?!][^>]*>\s*)*<graph\s[^>]*XGMML`)},
	{refusal: "Cytoscape's SIF" + exportAnother, shows: isSIF, extension: ".sif"},
	{refusal: "LGL, which is not read; load it with igraph's Read_Lgl, and save it as GraphML", shows: isLGL, extension: ".lgl"},
	{refusal: "a DIMACS problem with a line \"p\", not a METIS graph; keep only the nodes and weights of its lines \"e\" or \"a\", as an edge list", shows: matches(`^(c(\s.*)?\n)*p\s+[a-z]+\s+\d+\s+\d+\n`)},
	{refusal: "GUESS GDF" + exportAnother, shows: matches(`(?i)^nodedef>`)},
	{refusal: "Netdraw VNA" + exportAnother, shows: matches(`(?i)^\*(node|tie) (data|properties)\n`)},
	{refusal: "Tulip TLP" + exportAnother, shows: matches(`^\(tlp\s+"`)},
	{refusal: "a LEDA graph" + exportAnother, shows: matches(`^LEDA\.GRAPH\n`)},
	{refusal: "graph6" + exportAnother, shows: matches(`^>>(di)?graph6<<`), extension: ".g6"},
	{refusal: "sparse6" + exportAnother, shows: matches(`^>>sparse6<<`), extension: ".s6"},
	{refusal: "the Trivial Graph Format, TGF" + exportAnother, extension: ".tgf"},
	{refusal: "an hMETIS hypergraph, which is not read; replace each hyperedge with ordinary edges", extension: ".hgr"},
}, networkXLists...)

func matches(pattern string) func(opening) bool {
	compiled := regexp.MustCompile(pattern)
	return func(o opening) bool { return compiled.MatchString(o.text) }
}

// refuseForeign returns an error if the file is of one of the kinds.
func refuseForeign(r *textio.Reader, start opening, kinds []foreign) error {
	for _, kind := range kinds {
		if kind.shows != nil && kind.shows(start) {
			return r.Errorf(0, "this is %s", kind.refusal)
		}
		if kind.extension != "" && kind.extension == textio.Extension(r.Name()) && start.signedFormat() == "" {
			return r.Errorf(0, "by its extension this is %s (or, if it is in another format, name that with {{format}})", kind.refusal)
		}
	}
	return nil
}

var (
	multilineNode      = regexp.MustCompile(`^[^{]+[ \t,;|](\d+)$`)
	multilineNeighbour = regexp.MustCompile(`^[^{]+[ \t,;|]\{.*\}$`)
)

// isMultilineList looks for a node and its number of neighbours on one line,
// followed by that many lines of a neighbour and a dictionary.
func isMultilineList(o opening) bool {
	due, neighbours := 0, 0
	for line := range strings.Lines(o.text) {
		line = strings.TrimSpace(line)
		if due > 0 && multilineNeighbour.MatchString(line) {
			due--
			neighbours++
		} else if m := multilineNode.FindStringSubmatch(line); due == 0 && m != nil {
			due, _ = strconv.Atoi(m[1]) // Too large a number is never reached.
		} else {
			return false
		}
	}
	return neighbours > 0
}

// sifLine matches a node, one of Cytoscape's usual kinds of interaction and
// more nodes, or else a node alone.
var sifLine = regexp.MustCompile(`^(?:\S+|([^\t]+\t(?:pp|pd|pr|rc|cr|gl|pm|mp|interacts with)\t.+|\S+ +(?:pp|pd|pr|rc|cr|gl|pm|mp) +.+))$`)

func isSIF(o opening) bool {
	if !strings.ContainsAny(o.text, " \t") {
		return false // No line has an interaction.
	}
	interactions, weighted := 0, true
	for line := range strings.Lines(o.text) {
		m := sifLine.FindStringSubmatch(strings.TrimSpace(line))
		if m == nil {
			return false
		}
		if words := strings.Fields(m[1]); len(words) > 0 {
			interactions++
			weighted = weighted && textio.IsNumber(words[len(words)-1])
		}
	}
	// A few lines that end in a number may be weighted edges to a node of such a name.
	const telling = 10
	return interactions > 0 && (!weighted || interactions >= telling)
}

// isLGL looks for lines "# node", each above its neighbours, which may have a
// weight. Unlike the titles in an edge list, some such node is also a neighbour,
// or else the lines could not be edges between nodes of one kind.
func isLGL(o opening) bool {
	var heads []string
	lastUnder := map[string]int{} // For each neighbour, the number of heads above its last line.
	unlikeEdges, interleaved := true, false
	for _, line := range o.lines {
		switch words := strings.Fields(line); {
		case len(words) == 2 && words[0] == "#":
			heads, interleaved = append(heads, words[1]), len(lastUnder) > 0
		case len(heads) == 0 || len(words) > 2 || !textio.IsNumber(words[len(words)-1]) && len(words) == 2,
			lastUnder[words[0]] == len(heads):
			return false
		default:
			lastUnder[words[0]] = len(heads)
			isEdge := len(words) == 2 && textio.IsDigits(words[0]) && textio.IsDigits(words[1]) || strings.ContainsAny(line, ",;|")
			unlikeEdges = unlikeEdges && !isEdge
		}
	}
	return interleaved && (unlikeEdges || slices.ContainsFunc(heads, func(head string) bool { return lastUnder[head] > 0 }))
}
