package nodetable_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

var attributeCases = []readCase{
	{name: "plain", text: "id,team\nb,red\na,blue\n", want: "b,a team=red,blue", note: "no row for 2 nodes"},
	{name: "id last", text: "team;Node\nred;a\n", want: "a team=red"},
	{name: "id by its values", text: "team,person\nred,a\nred,b\n", want: "a,b team=red,red", note: `column "person"`},
	{name: "names, not numbers", text: "id,name,x\n1,a,5\n2,b,6\n", want: "a,b id=1,2 x=5,6"},
	{name: "pandas", text: ",node,team\n0,a,red\n", want: "a team=red", note: "ignored the first column"},
	{name: "unnamed ids", text: ",team\na,red\n", want: "a team=red"},
	{name: "R", text: "\"team\" \"age\"\n\"a\" \"red\" 3\n", want: "a team=red age=3", note: "row names"},
	{name: "no header", text: "a red\nb blue\n", want: "a,b column2=red,blue", note: "no header"},
	{name: "no header, new node first", text: "z,red\na,red\n", want: "z,a column2=red,red", note: "added 1 isolated node"},
	{name: "commented header", text: "# index, team\na, red\n", want: "a team=red"},
	{name: "titles", text: "Staff\nExported,2024\n\nperson,team,age,floor\na,red,3,1\n", want: "a team=red age=3 floor=1", note: "f:2: skipped the title"},
	{name: "several values", text: "id,tags\na,x;y\nb,x;z\n", want: "a,b tags=x;y,x;z"},
	{name: "only ids", text: "node\na\nz\n", want: "a,z"},
	{name: "short row", text: "id\tx\ty\na\t1\nb\t1\t2\n", want: "a,b x=1,1 y=,2", note: "1 short row"},
	{name: "same row twice", text: "id,x\na,1\na,1\n", want: "a x=1", note: "1 repeated row"},
	{name: "two rows", text: "id,x\na,1\na,2\n", fails: `f:3: node "a" has other values on line 2`},
	{name: "no match", text: "id,x\nA1,a\n", fails: `this file has "A1" and the graph has "a"`},
	{name: "no id", text: "id,x\n,years\na,1\n", fails: "f:2: the row has no node id"},
	{name: "long row", text: "id,x\na,1,5\n", fails: "f:2: this row has 3 fields"},
	{name: "totals", text: "id,x\na,1\nTotal,1\n", fails: "f:3: the last row looks like totals"},
	{name: "column twice", text: "id,x,x\na,1,2\n", fails: "two columns"},
	{name: "header alone", text: "id,x\n", fails: "no rows"},
}

func TestAttributeTables(t *testing.T) {
	g := mustRead(t, tableGraph)
	for _, c := range attributeCases {
		table, err := readAttributes(strings.NewReader(c.text), "f", nodetable.Options{}, g)
		if err != nil {
			c.check(t, "", nil, err)
		} else {
			c.check(t, strings.Join(table.IDs, ",")+spellColumns(table.Columns), table.Notes, nil)
		}
	}
}

func TestTypeInference(t *testing.T) {
	twelve := "0/1/2/3/4/5/6/7/8/9/10/11"
	for _, c := range []readCase{
		{text: "red/NA//blue", want: "categorical [blue red]"},
		{text: "TRUE/true/False", want: "categorical [false true]"},
		{text: "1/3/3.0/7", want: "categorical [1 3 7]", note: "read as categories"},
		{text: twelve + "/" + twelve, want: "categorical [0 1 2 3 4 5 6 7 8 9 10 11]"},
		{text: twelve, want: "numeric [0 1 2 3 4 5 6 7 8 9 10 11]"},
		{text: "31/45/NaN/28", want: "numeric [28 31 45]", note: "read as amounts"},
		{text: "0.5/1/2e3", want: "numeric [0.5 1 2000]"},
		{text: "0,5/1", want: "numeric [0.5 1]"},
		{text: "02139/10001", want: "categorical [02139 10001]"},
		{text: "31/45/about 50", want: "categorical [31 45 about 50]", note: `"about 50" is not a number`},
		{text: "x|y/y", want: "multi-valued [x y]"},
		{text: "a b c d/a b c e", want: "text [a b c d e]"},
		{text: "Red/red", want: "categorical [Red red]", note: "two values"},
		{text: "2,5/1.200,5/3", fails: `node "2" has "1.200,5"`},
		{text: "2.5/#REF!/3", fails: "#REF!"},
		{text: "1.200/1,5", fails: "may mark thousands"},
	} {
		c.name = c.text
		column := nodetable.Column{Name: "x", Values: strings.Split(c.text, "/"), Delimiter: ';'}
		a, remark, err := column.Attribute(mustRead(t, strings.Join(tabular.Numbered("", len(column.Values)), "\n")), "")
		if err != nil {
			c.check(t, "", nil, err)
		} else {
			c.check(t, fmt.Sprint(a.Type(), " ", a.Levels()), []string{remark}, nil)
		}
	}
}

func readAttributes(src io.Reader, name string, options nodetable.Options, g *graph.Graph) (*nodetable.Table, error) {
	r, err := textio.Open(src, name, "")
	if err != nil {
		return nil, err
	}
	return nodetable.Read(r, options, g)
}

func TestWhichColumnHasTheIDs(t *testing.T) {
	g := mustRead(t, sixNodes)
	const shuffled = "1,3\n2,1\n3,2\n4,6\n5,4\n6,5\n"
	for _, c := range []struct{ text, id, want, fails string }{
		{text: ",person\n" + shuffled, want: "3 1 2 6 4 5"},
		{text: ",rank\n" + shuffled, want: "1 2 3 4 5 6"},
		{text: "node,x\n" + shuffled, want: "1 2 3 4 5 6"},
		{text: ",x\n" + shuffled, fails: "use --id x"},
		{text: ",x\n" + shuffled, id: "column1", want: "1 2 3 4 5 6"},
		{text: "id,person\n" + shuffled, fails: "use --id person"},
		{text: shuffled, fails: "use --id column2"},
		{text: shuffled, id: "column2", want: "3 1 2 6 4 5"},
		{text: "0,1\n1,a\n2,b\n", want: "1 2"},
		{text: "x,:ID\n9,1\n", want: "1"},
		{text: ",x\n0,a\n1,a\n2,a\n3,b\n4,b\n5,b\n", fails: "one off"},
	} {
		got := ""
		table, err := readAttributes(strings.NewReader(c.text), "f", nodetable.Options{ID: c.id}, g)
		if err == nil {
			got = strings.Join(table.IDs, " ")
		}
		readCase{name: c.text, want: c.want, fails: c.fails}.check(t, got, nil, err)
	}
}

func FuzzAttributes(f *testing.F) {
	addSeeds(f, attributeCases)
	g := mustRead(f, tableGraph)
	f.Fuzz(func(t *testing.T, text string, bits uint8) { checkAnyAttributes(t, g, text, bits) })
}

func checkAnyAttributes(t *testing.T, g *graph.Graph, text string, bits uint8) {
	table, err := readAttributes(strings.NewReader(text), "f", nodetable.Options{ID: []string{"", "", "team"}[bits%3]}, g)
	if err != nil {
		return
	}
	var b graph.Builder
	for _, id := range table.IDs {
		b.AddNode(id)
	}
	listed, _ := b.Build()
	if listed.NumNodes() != len(table.IDs) {
		t.Fatalf("the ids %q are not distinct", table.IDs)
	}
	for _, c := range table.Columns {
		if _, _, err := c.Attribute(listed, ""); err != nil && !strings.Contains(err.Error(), "{{types") {
			t.Fatalf("the error offers no way out: %v", err)
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 2)), mustRead(t, tableGraph)
	for range 4000 {
		checkAnyAttributes(t, g, damaged(rng, attributeCases), uint8(rng.IntN(256)))
	}
}
