package ndarray

import (
	"path"
	"slices"
	"strings"
)

// Role is the part that an array plays in a dataset. Its text is for messages.
type Role string

// The roles.
const (
	Adjacency Role = "adjacency matrix"
	Edges     Role = "edges"
	// EdgeData is whatever else has a value for each edge, such as its weight.
	EdgeData Role = "data of the edges"
	Features Role = "features"
	Classes  Role = "classes"
	// Split marks the nodes that a supervised method trains or tests on.
	Split Role = "split"
)

var usualNames = map[Role][]string{
	Adjacency: {"a", "w", "adj", "adjacency", "network", "net", "graph"},
	Edges:     {"edges", "edgelist"},
	Features:  {"x", "fea", "feat", "feats", "feature", "features", "attr", "attrs", "attribute", "attributes"},
	Classes:   {"y", "gnd", "label", "labels", "class", "classes", "group", "groups", "truth", "target", "targets", "community", "communities"},
	Split:     {"train", "test", "val", "valid", "mask", "masks", "idx", "split", "splits"},
}

// RoleOf returns the role that a name suggests, or "". Letter case, a folder and
// a final "_matrix" do not matter. exact is false if only the last word is a
// usual name, as in uat_adj, or if a usual name is followed by "onehot".
func RoleOf(name string) (role Role, exact bool) {
	name = strings.TrimSuffix(strings.ToLower(path.Base(name)), "_matrix")
	name, oneHot := strings.CutSuffix(strings.ReplaceAll(name, "one_hot", "onehot"), "onehot")
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("_-. ", r) })
	if slices.Contains([]string{"edges", "edgeindex", "edgeidx", "edgelist", "links"}, strings.Join(words, "")) {
		return Edges, true
	}
	if len(words) > 1 && words[0] == "edge" && !slices.Contains(usualNames[Adjacency], words[1]) {
		return EdgeData, true
	}
	if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(usualNames[Split], word) }) {
		return Split, true
	}
	for role, names := range usualNames {
		if len(words) > 0 && slices.Contains(names, words[len(words)-1]) {
			return role, len(words) == 1 && !oneHot
		}
	}
	return "", false
}
