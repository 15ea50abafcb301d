package writer_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// Each release wrote one graph with awkward names in each of its formats. The
// files are what users have stored, so never write them again.
func TestFilesOfEachReleaseAreReadBack(t *testing.T) {
	for _, release := range []string{"1.0.0", "1.1.0"} {
		t.Run(release, func(t *testing.T) { checkReadBack(t, "../../testdata/release-"+release+"/awkward.") })
	}
}

// Release 1.1.0 was the first to write vectors. It read these from a Matrix Market file.
func TestVectorsThatAReleaseWroteAreReadBack(t *testing.T) {
	const stem = "../../testdata/release-1.1.0/vectors"
	const want = "vector of 5: [1 3] [1 0.5], [] [], [0] [-2]"
	for _, source := range []datasets.Source{
		{Path: stem + ".gml"}, {Path: stem + ".gexf"}, {Path: stem + ".graphml"}, {Path: stem + ".csv", Attributes: stem + "-nodes.csv"},
	} {
		data, err := datasets.Load(t.Context(), source)
		if err != nil || len(data.Graph.Attributes()) != 1 {
			t.Fatalf("%s does not have one attribute: %v", source.Path, err)
		}
		a := data.Graph.Attributes()[0]
		var rows []string
		for v := range int32(data.Graph.NumNodes()) {
			rows = append(rows, fmt.Sprint(a.Coordinates(v)))
		}
		if got := fmt.Sprintf("%s of %d: %s", a.Type(), a.Dimensions(), strings.Join(rows, ", ")); got != want {
			t.Errorf("%s has a %s, want a %s", source.Path, got, want)
		}
	}
}

func checkReadBack(t *testing.T, stem string) {
	want, err := datasets.Load(t.Context(), datasets.Source{Path: stem + "graphml"})
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(stem + "*")
	if len(paths) != 11 || want.Graph.NumNodes() != 22 || want.Graph.NumEdges() != 23 {
		t.Fatalf("got %d files, %d nodes and %d edges", len(paths), want.Graph.NumNodes(), want.Graph.NumEdges())
	}
	for _, path := range paths {
		got, err := datasets.Load(t.Context(), datasets.Source{Path: path})
		if err != nil {
			t.Error(err)
			continue
		}
		edges := want.Graph
		if got.Format == "adjlist" {
			edges = edges.Unweighted()
		}
		if !sameEdges(got.Graph, edges) {
			t.Errorf("%s has another graph:\n%s", path, written(t, "csv", got.Graph))
		}
		if got.Format != "gml" && got.Format != "gexf" {
			continue
		}
		if found := promised(got.Graph, "", ""); found.String() != promised(want.Graph, "", "").String() {
			t.Errorf("%s has other attributes: %v", path, found)
		}
	}
}
