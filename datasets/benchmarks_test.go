package datasets_test

import (
	"archive/zip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// counts are the sizes of a public dataset, as they are known without commbench.
// Edges are distinct and undirected, loops included.
type counts struct{ nodes, edges, features, classes int }

var builtInBenchmarks = map[string]counts{
	"cora":        {2708, 5278, 1433, 7},
	"citeseer":    {3327, 4676, 3703, 6},
	"wiki":        {2405, 12761, 4973, 17},
	"blogcatalog": {5196, 171743, 8189, 6},
	"flickr":      {7575, 239738, 12047, 9},
	"acm":         {3025, 13128, 1870, 3},
	"dblp":        {4057, 3528, 334, 4},
	"cornell":     {195, 286, 1703, 5},
	"texas":       {187, 298, 1703, 5},
	"washington":  {230, 417, 1703, 5},
	"wisconsin":   {265, 479, 1703, 5},
	"ego414":      {159, 1693, 105, 7},
	"ego0":        {347, 2519, 224, 24},
}

// checkCounts also requires that no algorithm sees the class.
func checkCounts(t *testing.T, d *datasets.Dataset, want counts) {
	t.Helper()
	got := counts{nodes: d.Graph.NumNodes(), edges: d.Graph.NumEdges()}
	for _, a := range d.Graph.Attributes() {
		got.features += a.Dimensions()
		if a.Name() == d.TruthName || d.TruthIsInput {
			t.Errorf("algorithms see the truth in %s", outline(d))
		}
	}
	if d.Truth != nil {
		got.classes = d.Truth.NumCommunities()
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestBuiltInBenchmarks(t *testing.T) {
	for name, want := range builtInBenchmarks {
		t.Run(name, func(t *testing.T) {
			if os.Getenv("COMMBENCH_DATA") == "" || len(datasets.Missing([]string{name})) > 0 {
				t.Skip("COMMBENCH_DATA does not name a folder with this dataset")
			}
			d, err := datasets.Load(t.Context(), datasets.Source{Name: name})
			if err != nil {
				t.Fatal(err)
			}
			checkCounts(t, d, want)
			if len(d.Graph.Attributes()) != 1 || d.Graph.Weighted() != (name == "wiki") || (d.Truth.Kind() == graph.Cover) != strings.HasPrefix(name, "ego") {
				t.Errorf("got %s", outline(d))
			}
			if !strings.Contains(d.Credit, "no terms") || len(d.Citations) == 0 {
				t.Errorf("credit %q, citations %v", d.Credit, d.Citations)
			}
		})
	}
}

func TestAnAbsentBenchmarkNamesItsCommand(t *testing.T) {
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	for name := range builtInBenchmarks {
		_, err := datasets.Load(t.Context(), datasets.Source{Name: name})
		if !errors.Is(err, datasets.ErrUnavailable) || !strings.Contains(err.Error(), "`commbench datasets fetch "+name+"`") {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	if got := datasets.Missing([]string{"karate", "cora", "mine", "italy", "cora"}); !slices.Equal(got, []string{"cora", "italy"}) {
		t.Errorf("missing are %q", got)
	}
}

func TestFilesAsTheyAreDownloaded(t *testing.T) {
	type source = datasets.Source
	const data, samples = "COMMBENCH_DATA", "COMMBENCH_SAMPLES"
	for name, c := range map[string]struct {
		variable string
		src      source
		want     counts
	}{
		"LINQS":                {data, source{Path: "cornell.cites", Attributes: "cornell.content"}, counts{195, 286, 1703, 5}},
		"LINQS, class by name": {data, source{Path: "cornell.cites", Attributes: "cornell.content", Truth: "column1705"}, counts{195, 286, 1703, 5}},
		"LINQS archive":        {samples, source{Path: "cora.zip"}, counts{2708, 5278, 1433, 7}},
		"MATLAB":               {data, source{Path: "cora.mat"}, counts{2708, 5278, 1433, 7}},
		"NumPy, sparse":        {samples, source{Path: "cora.npz"}, counts{2708, 5278, 1433, 7}},
		"NumPy, dense":         {samples, source{Path: "uat.zip"}, counts{1190, 13599, 239, 4}},
		"Geom-GCN": {samples, source{Path: "geom-gcn/out1_graph_edges.txt", Attributes: "geom-gcn/out1_node_feature_label.txt", Truth: "label"},
			counts{183, 295, 1703, 5}},
		"SNAP": {data, source{Path: "414.edges", Attributes: "414.feat", TruthFile: "414.circles"}, counts{159, 1693, 105, 7}},
		"MUSAE": {samples, source{Path: "musae/PTBR_edges.csv", Features: "musae/PTBR.json", Attributes: "musae/PTBR_target.csv", ID: "new_id", Truth: "mature"},
			counts{1912, 31299, 3169, 2}},
		"padded ids": {samples, source{Path: "lazega/ELwork.dat", Attributes: "lazega/ELattr.dat"}, counts{71, 378, 0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, path := range []*string{&c.src.Path, &c.src.Attributes, &c.src.Features, &c.src.TruthFile} {
				if *path != "" {
					*path = publicFile(t, c.variable, *path)
				}
			}
			d, err := datasets.Load(t.Context(), c.src)
			if err != nil {
				t.Fatal(err)
			}
			checkCounts(t, d, c.want)
		})
	}
}

func TestDenseNumPyFilesOneByOne(t *testing.T) {
	archive, err := zip.OpenReader(publicFile(t, "COMMBENCH_SAMPLES", "uat.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = archive.Close() }()
	d, err := datasets.Load(t.Context(), datasets.Source{
		Path: "uat_adj.npy", Features: "uat_feat.npy", TruthFile: "uat_label.npy",
		Open: func(path string) (io.ReadCloser, error) { return archive.Open("uat/" + path) },
	})
	if err != nil {
		t.Fatal(err)
	}
	checkCounts(t, d, counts{1190, 13599, 239, 4})
}

// publicFile returns the path of a file in the folder that a variable names, or skips the test.
func publicFile(t *testing.T, variable, name string) string {
	t.Helper()
	path := filepath.Join(os.Getenv(variable), name)
	if _, err := os.Stat(path); err != nil || os.Getenv(variable) == "" {
		t.Skipf("%s does not name a folder with %s", variable, name)
	}
	return path
}

// Caltech has 8 dorms, and some students have the code 0.
func TestASchoolHidesItsTruthAndCanCountZeroAsAValue(t *testing.T) {
	if os.Getenv("COMMBENCH_DATA") == "" || len(datasets.Missing([]string{"caltech"})) > 0 {
		t.Skip("COMMBENCH_DATA does not name a folder with caltech")
	}
	for _, c := range []struct {
		truth, missing string
		dorms          int
	}{{"dorm", "", 8}, {"dorm", "none", 9}, {"Dorm", "", 8}, {"dorm ", "", 8}} {
		d, err := datasets.Load(t.Context(), datasets.Source{Name: "caltech", Truth: c.truth, Missing: c.missing})
		if err != nil {
			t.Fatal(err)
		}
		if d.Truth.NumCommunities() != c.dorms || len(d.Graph.Attributes()) != 6 {
			t.Errorf("%+v: got %s", c, outline(d))
		}
	}
}
