package external

import (
	"os"
	"strings"
	"testing"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
)

// given returns the path and the text of the file that a program gets for a placeholder.
func given(t *testing.T, files *Files, g *graph.Graph, name string) (path, text string) {
	t.Helper()
	paths, err := files.Write(g, []string{"{" + name + "}"})
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(paths[name])
	if err != nil {
		t.Fatal(err)
	}
	return paths[name], string(data)
}

func TestOnlyAWeightedRunIsGivenWeights(t *testing.T) {
	var files Files
	defer files.Remove()
	weighted := testgraph.Parse("a-b:2.5 b-c:4")
	for _, name := range []string{edges, graphML} {
		for _, g := range []*graph.Graph{weighted, weighted.Unweighted(), weighted} {
			if _, text := given(t, &files, g, name); strings.Contains(text, "2.5") != g.Weighted() {
				t.Errorf("{%s} of a graph with weighted=%v is %q", name, g.Weighted(), text)
			}
		}
	}
}

func TestAFileThatAProgramChangedIsWrittenAgain(t *testing.T) {
	var files Files
	defer files.Remove()
	g := testgraph.Parse("a-b b-c")
	path, want := given(t, &files, g, edges)
	if err := os.Chmod(path, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("a,c\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, got := given(t, &files, g, edges); got != want {
		t.Errorf("the next run is given %q, want %q", got, want)
	}
}
