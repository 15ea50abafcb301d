package archive

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/internal/textio"
)

// Dataset names the members of an archive that are read together.
type Dataset struct {
	// Graph is empty if the archive is to be read as a .npz file, in which the
	// shapes of the arrays count as well as their names.
	Graph, Attributes, Features, Truth string
	// Targets says that the name of Attributes marks it as what is to be
	// predicted, as in the MUSAE datasets.
	Targets bool
	// Unused lists the other members, but for a README and the like.
	Unused []string
}

// part is what the name of a member says that it is.
type part int

const (
	unknownPart part = iota
	documentPart
	graphPart
	// A member that is the graph only if no other is, such as a text file that
	// may be a description.
	doubtfulPart
	adjacencyArrayPart
	attributesPart
	featuresPart
	truthPart
)

// partByExtension has the extensions that settle the part by themselves.
var partByExtension = map[string]part{
	".cites": graphPart, ".edges": graphPart, ".edgelist": graphPart, ".el": graphPart, ".ncol": graphPart,
	".adjlist": graphPart, ".matrix": graphPart, ".adjacency": graphPart, ".gml": graphPart, ".graphml": graphPart,
	".gexf": graphPart, ".net": graphPart, ".paj": graphPart, ".pajek": graphPart, ".dl": graphPart, ".mat": graphPart,
	".content": attributesPart, ".feat": attributesPart, ".json": featuresPart, ".circles": truthPart, ".cmty": truthPart,
	".featnames": documentPart, ".md": documentPart, ".pdf": documentPart, ".html": documentPart,
	// The last three are there to be refused by name.
	".xml": doubtfulPart, ".graph": doubtfulPart, ".pt": doubtfulPart, ".pkl": doubtfulPart,
}

// split returns the name of a member in lower case, without its folder and a
// final .gz, as a stem and an extension.
func split(member string) (stem, extension string) {
	base := strings.TrimSuffix(strings.ToLower(path.Base(member)), ".gz")
	return strings.TrimSuffix(base, path.Ext(base)), path.Ext(base)
}

func partOf(member string) part {
	stem, extension := split(member)
	holds := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(stem, word) })
	}
	role, _ := ndarray.RoleOf(stem)
	isMatrix := slices.Contains([]string{".npy", ".npz", ".mtx", ".mm"}, extension)
	isTable := slices.Contains([]string{".txt", ".csv", ".tsv", ".tab", ".dat"}, extension)
	switch {
	case holds("readme", "license", "licence", "citing", "metadata"):
		return documentPart
	case extension == ".json" && (role == ndarray.Classes || role == ndarray.Split || holds("class_map")):
		return unknownPart // Lists of classes look just like lists of features.
	case partByExtension[extension] != unknownPart:
		return partByExtension[extension]
	case !isMatrix && !isTable, role == ndarray.Split, holds("_split_"):
		return unknownPart
	case isMatrix && role == ndarray.Features:
		return featuresPart
	case isMatrix && role == ndarray.Classes:
		return truthPart
	case extension == ".npy" && (role == ndarray.Adjacency || holds("adj_", "indptr")):
		return adjacencyArrayPart
	case extension == ".npy":
		return unknownPart
	case isMatrix || holds("edge", "link") || role == ndarray.Adjacency:
		return graphPart
	case holds("attr", "feat", "target"):
		return attributesPart
	case role == ndarray.Classes || holds("cmty"):
		return truthPart
	case holds("nodes", "vertices"):
		return attributesPart
	case extension == ".txt":
		return doubtfulPart
	}
	return graphPart
}

// FindDataset tells the members of a dataset by their names. It refuses an
// archive with no graph, or with two members for one part.
func FindDataset(members []string) (Dataset, error) {
	parts := map[part][]string{}
	for _, member := range members {
		p := partOf(member)
		parts[p] = append(parts[p], member)
	}
	isArray := func(member string) bool { return path.Ext(member) == ".npy" }
	unused := slices.DeleteFunc(slices.Clone(members), func(member string) bool { return partOf(member) == documentPart })
	graphs := parts[graphPart]
	switch {
	case len(graphs) > 0:
		graphs = slices.Concat(graphs, parts[adjacencyArrayPart])
	case len(parts[adjacencyArrayPart]) > 0, len(parts[doubtfulPart]) == 0 && slices.ContainsFunc(members, isArray):
		return Dataset{Unused: slices.DeleteFunc(unused, isArray)}, nil
	case len(parts[doubtfulPart]) > 0:
		graphs = parts[doubtfulPart]
	default:
		return Dataset{}, fmt.Errorf("no member has the name of a graph file (the archive holds %s); unpack it, and name the graph file", List(members))
	}
	if len(graphs) > 1 {
		return Dataset{}, fmt.Errorf("the archive holds more than one graph: %s; unpack it, and name one of them, with its other files as {{attributes}}, {{features}} and {{truth_file}}", List(graphs))
	}
	d := Dataset{Graph: graphs[0]}
	for _, companion := range []struct {
		part   part
		option string
		member *string
	}{{attributesPart, "{{attributes}}", &d.Attributes}, {featuresPart, "{{features}}", &d.Features}, {truthPart, "{{truth_file}}", &d.Truth}} {
		found := slices.DeleteFunc(parts[companion.part], func(member string) bool { return isOfAnotherGraph(member, d.Graph) })
		if len(found) > 1 {
			return Dataset{}, fmt.Errorf("more than one member could be the %s of %s: %s; unpack the archive, and name the files", companion.option, textio.Quote(d.Graph), List(found))
		}
		*companion.member = strings.Join(found, "")
	}
	stem, _ := split(d.Attributes)
	d.Targets = strings.HasSuffix(stem, "target") || strings.HasSuffix(stem, "targets")
	d.Unused = slices.DeleteFunc(unused, func(member string) bool {
		return slices.Contains([]string{d.Graph, d.Attributes, d.Features, d.Truth}, member)
	})
	return d, nil
}

// isOfAnotherGraph applies the rule of LINQS and of ego networks, in which the
// files of one graph differ only in their extensions.
func isOfAnotherGraph(member, graph string) bool {
	stem, extension := split(member)
	graphStem, _ := split(graph)
	return slices.Contains([]string{".content", ".feat", ".circles"}, extension) && stem != graphStem
}

// List quotes the first few names for a message.
func List(names []string) string {
	const most = 8
	if len(names) == 0 {
		return "nothing"
	}
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, textio.Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
