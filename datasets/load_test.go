package datasets_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// loadFrom loads a dataset whose files are given by name and content.
func loadFrom(ctx context.Context, src datasets.Source, files map[string]string) (*datasets.Dataset, error) {
	src.Open = func(path string) (io.ReadCloser, error) {
		text, ok := files[path]
		if !ok {
			return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
		}
		return io.NopCloser(strings.NewReader(text)), nil
	}
	return datasets.Load(ctx, src)
}

// outline writes the size of a dataset, the attributes in use and the truth.
func outline(d *datasets.Dataset) string {
	text := fmt.Sprintf("%d nodes, %d edges, weight %g", d.Graph.NumNodes(), d.Graph.NumEdges(), d.Graph.TotalWeight())
	for _, a := range d.Graph.Attributes() {
		text += fmt.Sprintf(", %s %s", a.Type(), a.Name())
	}
	if d.Truth != nil {
		text += fmt.Sprintf("; %s is a %s of %d", d.TruthName, d.Truth.Kind(), d.Truth.NumCommunities())
	}
	if d.TruthIsInput {
		text += ", given away"
	}
	return text
}

// The sizes are those that the sources of the datasets give.
func TestBuiltIns(t *testing.T) {
	want := map[string]string{
		"karate":   "34 nodes, 78 edges, weight 78, categorical club; club is a partition of 2, given away",
		"polbooks": "105 nodes, 441 edges, weight 441, categorical value; value is a partition of 3, given away",
		"adjnoun":  "112 nodes, 425 edges, weight 425, categorical value; value is a partition of 2, given away",
		"football": "115 nodes, 613 edges, weight 613, categorical value; value is a partition of 12, given away",
		"polblogs": "1490 nodes, 16715 edges, weight 16715, categorical value; value is a partition of 2, given away",
		"coauthor": "11 nodes, 23 edges, weight 23, multi-valued topics",
		"italy":    "67 nodes, 114 edges, weight 114, categorical country",
		"london": "54 nodes, 315 edges, weight 505, numeric Age, categorical Birthplace, categorical Residence, " +
			"numeric Arrests, numeric Convictions, categorical Prison, categorical Music",
	}
	for school, size := range map[string][2]int{
		"caltech": {769, 16656}, "princeton": {6596, 293320}, "georgetown": {9414, 425638}, "unc": {18163, 766800},
	} {
		want[school] = fmt.Sprintf("%d nodes, %d edges, weight %[2]d, categorical status, categorical gender, categorical major, "+
			"categorical minor, categorical dorm, categorical year, categorical high_school", size[0], size[1])
	}
	for _, b := range datasets.BuiltIns() {
		if _, tested := builtInBenchmarks[b.Name]; tested {
			continue
		}
		t.Run(b.Name, func(t *testing.T) {
			if b.Download && (os.Getenv("COMMBENCH_DATA") == "" || len(datasets.Missing([]string{b.Name})) > 0) {
				t.Skip("COMMBENCH_DATA does not name a folder with this dataset")
			}
			d, err := datasets.Load(t.Context(), datasets.Source{Name: b.Name})
			if err != nil {
				t.Fatal(err)
			}
			if got := outline(d); got != want[b.Name] {
				t.Errorf("got %s, want %s", got, want[b.Name])
			}
			if d.Name != b.Name || d.Credit == "" || len(d.Notes) > 0 {
				t.Errorf("name %q, credit %q, notes %q", d.Name, d.Credit, d.Notes)
			}
		})
	}
}

func TestMissingDownload(t *testing.T) {
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	if _, err := datasets.Load(t.Context(), datasets.Source{Name: "london"}); !errors.Is(err, datasets.ErrUnavailable) {
		t.Errorf("got error %v", err)
	}
}

var office = map[string]string{
	"e.csv": "source,target,weight\na,b,2\nb,c,1\nc,d,3\nd,d,1\n",
	"n.csv": "id,name,team,age,room,tags\nd,Dan,blue,52,x,p;q\nc,Cy,blue,28,x,q\nb,Bo,red,45,y,p\na,Ann,red,NA,y,\n",
	"z.csv": "id,team\n0,red\na,red\n1,blue\n",
	"t.txt": "a b c\nc d\n",
	"x.csv": "id,side\n1,left\n2,right\n",
	"g.gml": `graph [ node [ id 1 team "red" ] node [ id 2 team "blue" ] edge [ source 1 target 2 ] ]`,
	"h.csv": "source,target\n",
	"-":     "1 2\n",
}

func TestLoadSettings(t *testing.T) {
	type source = datasets.Source
	const size = "4 nodes, 4 edges, weight 7"
	for want, src := range map[string]source{
		size + ", numeric age, categorical room, categorical tags; team is a partition of 2, given away": {Path: "e.csv", Attributes: "n.csv", Truth: "TEAM"},

		size + ", numeric age; team is a partition of 2": {Path: "e.csv", Attributes: "n.csv", Truth: "team", Use: []string{"Age"}},
		size + "; tags is a cover of 2":                  {Path: "e.csv", Attributes: "n.csv", Truth: "tags", Use: []string{}, Separator: ";"},
		size + ", categorical age":                       {Path: "e.csv", Attributes: "n.csv", Use: []string{"age"}, Types: map[string]graph.AttributeType{"age": graph.Categorical}},
		size + "; t.txt is a cover of 2":                 {Path: "e.csv", TruthFile: "t.txt"},
		"4 nodes, 3 edges, weight 3":                     {Path: "e.csv", Weight: "none", Loops: "drop"},
		"6 nodes, 4 edges, weight 7, categorical team":   {Path: "e.csv", Attributes: "z.csv"},
		"3 nodes, 0 edges, weight 0, categorical team":   {Path: "h.csv", Attributes: "z.csv"},
		"2 nodes, 1 edges, weight 1":                     {Path: "-"},

		"34 nodes, 78 edges, weight 78, categorical club; faction is a partition of 2":                            {Name: "karate", Truth: "faction"},
		"34 nodes, 78 edges, weight 78, categorical club, categorical side; club is a partition of 2, given away": {Name: "karate", Attributes: "x.csv"},
	} {
		if d, err := loadFrom(t.Context(), src, office); err != nil {
			t.Errorf("%s: %v", want, err)
		} else if got := outline(d); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAttributesJoinByID(t *testing.T) {
	files := map[string]string{"g.gml": office["g.gml"], "n.csv": "age,id\n30,2\n10,0\n"}
	d, err := loadFrom(t.Context(), datasets.Source{Path: "g.gml", Attributes: "n.csv", Truth: "team", Use: []string{"team", "age"}}, files)
	if err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	if err := datasets.WriteAttributes(&table, d.Graph); err != nil {
		t.Fatal(err)
	}
	if want := "node,team,age\n0,,10\n1,red,\n2,blue,30\n"; table.String() != want {
		t.Errorf("got %q, want %q", &table, want)
	}
	if got := fmt.Sprint(d.Truth.Labels()); got != "[-1 0 1]" || !strings.Contains(strings.Join(d.Notes, "\n"), "labels 2 of the 3 nodes") {
		t.Errorf("truth %s, notes %q", got, d.Notes)
	}
}

func TestLoadRefusals(t *testing.T) {
	type source = datasets.Source
	numeric := map[string]graph.AttributeType{"team": graph.Numeric}
	for want, src := range map[string]source{
		`did you mean "karate"`:      {Name: "karat"},
		`did you mean "club"`:        {Name: "karate", Use: []string{"clubs"}},
		`did you mean "graphml"`:     {Path: "absent", Format: "grapml"},
		`did you mean "sum"`:         {Path: "absent", Repeats: "summ"},
		`did you mean "numeric"`:     {Path: "absent", Types: map[string]graph.AttributeType{"x": "number"}},
		`unknown encoding`:           {Path: "absent", Encoding: "klingon"},
		`did you mean "name"`:        {Path: "e.csv", Attributes: "n.csv", ID: "nme"},
		`n.csv:5: column "team"`:     {Path: "e.csv", Attributes: "n.csv", Types: numeric},
		`x.csv:2: no id here`:        {Path: "e.csv", Attributes: "x.csv"},
		`has no attributes`:          {Path: "e.csv", Truth: "team"},
		`listed twice`:               {Name: "karate", Use: []string{"club", "Club"}},
		`both a truth column`:        {Path: "e.csv", Truth: "team", TruthFile: "t.txt"},
		`only one file`:              {Path: "-", Attributes: "-"},
		`h.csv: there are no nodes`:  {Path: "h.csv"},
		`no name, path or generator`: {},
	} {
		if _, err := loadFrom(t.Context(), src, office); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %s", err, want)
		}
	}
}

func TestLoadStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := loadFrom(ctx, datasets.Source{Path: "e.csv"}, office); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}

// The samples are igraph's and NetworKit's, and expected.csv has the counts that
// igraph, NetworkX or SciPy gave.
func TestSampleFiles(t *testing.T) {
	dir := os.Getenv("COMMBENCH_FORMATS")
	if dir == "" {
		t.Skip("COMMBENCH_FORMATS does not name a folder with the sample files")
	}
	expected, err := os.ReadFile(filepath.Join(dir, "expected.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(expected))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		src := datasets.Source{Path: filepath.Join(dir, row[0])}
		if row[0] == "edgelist4.dl" || row[0] == "links.net" {
			if _, err := datasets.Load(t.Context(), src); err == nil || !strings.Contains(err.Error(), "negative") {
				t.Errorf("%s has negative weights, but the error is %v", row[0], err)
			}
			src.Weight = "none"
		}
		if d, err := datasets.Load(t.Context(), src); err != nil {
			t.Error(err)
		} else if got := fmt.Sprint(d.Graph.NumNodes(), d.Graph.NumEdges()); got != row[1]+" "+row[2] {
			t.Errorf("%s: %s nodes and edges, want %v", row[0], got, row[1:3])
		}
	}
}

func TestOneNameTypedInTwoWaysGetsANote(t *testing.T) {
	for text, noted := range map[string]bool{"ann bob\nAnn cy\n": true, "ann bob\nann cy\n": false} {
		d, err := loadFrom(t.Context(), datasets.Source{Path: "g.edges"}, map[string]string{"g.edges": text})
		if err != nil {
			t.Fatal(err)
		}
		if notes := strings.Join(d.Notes, "\n"); strings.Contains(notes, `both "Ann" and "ann"`) != noted {
			t.Errorf("%q has the notes %q", text, notes)
		}
	}
}
