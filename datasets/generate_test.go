package datasets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
)

func TestGeneratedDatasetsAreWhole(t *testing.T) {
	for _, c := range []struct {
		generator string
		params    catalog.Values
		inUse     string
		kind      graph.Kind
	}{
		{"lfr", nil, "a1 a2 a3", graph.Partition},
		{"lfr", catalog.Values{"nodes": "100", "attributes": "0"}, "", graph.Partition},
		{"coauthor", nil, "topics", graph.Partition},
		{"coauthor", catalog.Values{"nodes": "300", "overlap": "0.2"}, "topics", graph.Cover},
	} {
		t.Run(c.generator+" "+c.params.String(), func(t *testing.T) {
			d, err := Load(t.Context(), Source{Generator: c.generator, Params: c.params, Seed: 1})
			if err != nil {
				t.Fatal(err)
			}
			var inUse []string
			for _, a := range d.Graph.Attributes() {
				inUse = append(inUse, a.Name())
			}
			column := d.Columns[len(d.Columns)-1]
			if strings.Join(inUse, " ") != c.inUse || len(d.Columns) != len(inUse)+1 || column.Name() != "community" {
				t.Errorf("attributes %v in use of %d columns, the last %s", inUse, len(d.Columns), column.Name())
			}
			if d.Name != c.generator || d.TruthName != "community" || d.Credit == "" || d.Truth.Kind() != c.kind {
				t.Errorf("name %q, truth %q of kind %s, credit %q", d.Name, d.TruthName, d.Truth.Kind(), d.Credit)
			}

			// The column, the truth, the edges and the note must tell one story.
			members, mixed := make([][]int32, len(column.Levels())), 0
			for v := range int32(d.Graph.NumNodes()) {
				for _, code := range column.Codes(v) {
					members[code] = append(members[code], v)
				}
				neighbours, _ := d.Graph.Neighbours(v)
				for _, u := range neighbours {
					if !slices.ContainsFunc(column.Codes(u), func(code int32) bool { return slices.Contains(column.Codes(v), code) }) {
						mixed++
					}
				}
			}
			slices.SortFunc(members, slices.Compare)
			if !slices.EqualFunc(members, d.Truth.Communities(), slices.Equal) {
				t.Error("the column and the truth differ")
			}
			ends := float64(2 * d.Graph.NumEdges())
			want := fmt.Sprintf("generated %d communities, with a mixing of %.3f and a mean degree of %.2f",
				len(members), float64(mixed)/ends, ends/float64(d.Graph.NumNodes()))
			if !slices.Equal(d.Notes, []string{want}) {
				t.Errorf("notes %q, want %q", d.Notes, want)
			}
		})
	}
}

func TestGeneratorErrorsNameTheFix(t *testing.T) {
	for _, c := range []struct {
		generator string
		params    catalog.Values
		want      string
	}{
		{"lrf", nil, `did you mean "lfr"`},
		{"lfr", catalog.Values{"mixng": "0.1"}, `generator lfr: unknown parameter "mixng"; did you mean "mixing"`},
		{"coauthor", catalog.Values{"noise": "2"}, "from 0 to 1"},
		{"coauthor", catalog.Values{"groups": "900"}, "generator coauthor: 1000 authors are too few"},
	} {
		if _, err := generate(t.Context(), c.generator, c.params, 1, 0); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: error %v, want one with %q", c.generator, c.params, err, c.want)
		}
	}
}

func TestEveryGeneratorHasDefaults(t *testing.T) {
	for _, listed := range Generators() {
		g, err := LookupGenerator(listed.Name)
		if err != nil {
			t.Fatal(err)
		}
		params, err := catalog.Resolve(g.Params, nil)
		if err != nil || params["nodes"] == "" || params["mixing"] == "" || params["noise"] == "" {
			t.Errorf("%s: defaults %v, error %v", g.Name, params, err)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, name := range []string{"lfr", "coauthor"} {
		for _, nodes := range []string{"100000", "1000000"} {
			b.Run("model="+name+"/nodes="+nodes, func(b *testing.B) {
				params := catalog.Values{"nodes": nodes}
				if name == "lfr" {
					params["attributes"] = "5"
				}
				for b.Loop() {
					if _, err := generate(b.Context(), name, params, 1, 0); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
