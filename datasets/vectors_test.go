package datasets_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// lines joins what line gives for 0 to n-1.
func lines(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

// joined joins what cell gives for 0 to n-1 with a delimiter.
func joined(n int, delimiter string, cell func(j int) string) string {
	return strings.ReplaceAll(strings.TrimSuffix(lines(n, cell), "\n"), "\n", delimiter)
}

func ring(n int) string {
	return lines(n, func(v int) string { return fmt.Sprint(v, " ", (v+1)%n) })
}

// dense returns the one vector in use as a full matrix.
func dense(t *testing.T, d *datasets.Dataset) [][]float64 {
	t.Helper()
	i := slices.IndexFunc(d.Graph.Attributes(), func(a *graph.Attribute) bool { return a.Type() == graph.Vector })
	if i < 0 {
		t.Fatalf("there is no vector in %s", outline(d))
	}
	a := d.Graph.Attributes()[i]
	matrix := make([][]float64, d.Graph.NumNodes())
	for v := range matrix {
		matrix[v] = make([]float64, a.Dimensions())
		codes, values := a.Coordinates(int32(v))
		for k, code := range codes {
			matrix[v][code] = 1
			if values != nil {
				matrix[v][code] = values[k]
			}
		}
	}
	return matrix
}

// A random matrix, with one common feature, is written in each form with its
// lines shuffled. Each must give that matrix back, and so must each writer.
func TestEveryFormGivesTheSameVector(t *testing.T) {
	type source = datasets.Source
	const n, size = 24, 30
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 0))
		values := [][]float64{{1}, {1, 2, 0.25, -3}}[seed%2]
		x := make([][]float64, n)
		var entries []string
		for v := range x {
			x[v] = make([]float64, size)
			for j := range size {
				if rng.IntN(10) == 0 || j == 7 && v > 2 || j == size-1 && v == 0 {
					x[v][j] = values[(v+j)%len(values)]
					entries = append(entries, fmt.Sprint(v+1, j+1, x[v][j]))
				}
			}
		}
		rng.Shuffle(len(entries), func(a, b int) { entries[a], entries[b] = entries[b], entries[a] })
		order := rng.Perm(n)
		// rows fills in a format with each node, its features and its class.
		rows := func(format, delimiter, number string) string {
			return lines(n, func(i int) string {
				v := order[i]
				cells := joined(size, delimiter, func(j int) string { return fmt.Sprintf(number, x[v][j]) })
				return strings.NewReplacer("ID", strconv.Itoa(v), "CELLS", cells, "CLASS", strconv.Itoa(v%3)).Replace(format)
			})
		}
		names := func(prefix, delimiter string) string {
			return joined(size, delimiter, func(j int) string { return prefix + strconv.Itoa(j) })
		}
		files := map[string]string{
			"g":          ring(n),
			"table":      "id," + names("w", ",") + ",label\n" + rows("ID,CELLS,CLASS", ",", "%g"),
			"pandas":     "," + names("", ",") + "\n" + rows("ID,CELLS", ",", "%.2f"),
			"german":     "Title\n\nid;" + names("w", ";") + ";\n" + strings.ReplaceAll(rows("ID;CELLS;", ";", "%.2f"), ".", ","),
			"id last":    names("w", ",") + ",paper\n" + rows("CELLS,ID", ",", "%g"),
			"savetxt":    rows("ID CELLS", " ", "%.18e"),
			"x.content":  rows("ID\tCELLS\tCLASS\t", "\t", "%g"),
			"renamed":    rows("ID\tCELLS\ttopicCLASS", "\t", "%g"),
			"x.feat":     rows("ID CELLS", " ", "%g"),
			"geom":       "node_id\tfeature\tlabel\n" + rows("ID\tCELLS\tCLASS", ",", "%g"),
			"python":     "id,words\n" + rows(`ID,"[CELLS]"`, ", ", "%g"),
			"piped":      "id,words\n" + rows("ID,CELLS", "|", "%g"),
			"coordinate": fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n%s", n, size, len(entries), strings.Join(entries, "\n")),
			"array":      fmt.Sprintf("%%%%MatrixMarket matrix array real general\n%d %d\n", n, size) + lines(n*size, func(i int) string { return fmt.Sprint(x[i%n][i/n]) }),
			"json": "{" + joined(n, ",", func(i int) string {
				var present []string
				for j, value := range x[order[i]] {
					if value != 0 {
						present = append(present, strconv.Itoa(j))
					}
				}
				return fmt.Sprintf(`"%d": [%s]`, order[i], strings.Join(present, ", "))
			}) + "}",
			"gml": "graph [\n" + lines(n, func(v int) string {
				return fmt.Sprintf("node [ id %d %s ]", v, joined(size, " ", func(j int) string { return fmt.Sprintf("w%d %g", j, x[v][j]) }))
			}) + "]",
		}
		check := func(src source, hasClass bool) *datasets.Dataset {
			d, err := loadFrom(t.Context(), src, files)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if !slices.EqualFunc(dense(t, d), x, slices.Equal) || len(d.Graph.Attributes()) != 1 || (d.Truth != nil) != hasClass {
				t.Fatalf("seed %d: %s %s%s gives %s and\n%v, want\n%v", seed, src.Path, src.Attributes, src.Features, outline(d), dense(t, d), x)
			}
			return d
		}
		for _, name := range []string{"table", "pandas", "german", "savetxt", "x.feat", "python", "piped"} {
			check(source{Path: "g", Attributes: name}, false)
		}
		for _, name := range []string{"x.content", "geom"} {
			check(source{Path: "g", Attributes: name}, true)
		}
		check(source{Path: "g", Attributes: "id last", ID: "paper"}, false)
		check(source{Path: "gml"}, false)
		check(source{Path: "g", Features: "array"}, false)
		if len(values) == 1 {
			check(source{Path: "g", Features: "json"}, false)
			check(source{Path: "g", Attributes: "renamed"}, true)
		}
		g := check(source{Path: "g", Features: "coordinate"}, false).Graph

		written := func(name string, write func(w *strings.Builder) error) string {
			var text strings.Builder
			if err := write(&text); err != nil {
				t.Fatal(err)
			}
			files[name] = text.String()
			return name
		}
		check(source{Path: "g", Features: written("out.mtx", func(w *strings.Builder) error { return datasets.WriteFeatures(w, g) })}, false)
		check(source{Path: "g", Attributes: written("out.csv", func(w *strings.Builder) error { return datasets.WriteAttributes(w, g) })}, false)
		for _, format := range datasets.Formats() {
			if losses := datasets.Losses(format, g); len(losses) == 0 {
				check(source{Path: written("out."+format, func(w *strings.Builder) error { return datasets.Write(w, format, g) })}, false)
			} else if strings.HasPrefix(format, "g") || !strings.Contains(losses[0], `cannot hold the node attribute "features"`) {
				t.Errorf("%s loses %q", format, losses)
			}
		}
	}
}

// wordTable is a table of 12 nodes in which each of some columns has one 1.
// The other columns follow those, and have the same text in row v as rest gives.
func wordTable(columns int, header string, rest func(v int) string) string {
	return "id," + joined(columns, ",", func(j int) string { return "w" + strconv.Itoa(j+1) }) + header + "\n" +
		lines(12, func(v int) string { return fmt.Sprint(v, ",", oneHot(columns, v, ","), rest(v)) })
}

func oneHot(columns, v int, delimiter string) string {
	return joined(columns, delimiter, func(j int) string { return strconv.Itoa(1 - min(1, (j+12-v)%12)) })
}

func TestWhichColumnsFormTheVector(t *testing.T) {
	type source = datasets.Source
	type types = map[string]graph.AttributeType
	none := func(int) string { return "" }
	words := strings.Fields("a b c d e f g h i j class k l m n o p q r s t u")
	for name, c := range map[string]struct {
		table string
		src   source
		want  string // the number of coordinates, then the other columns
	}{
		"twenty":                     {wordTable(20, "", none), source{}, "20"},
		"nineteen":                   {wordTable(19, "", none), source{}, "0 and 19 more"},
		"a year is no word":          {wordTable(20, ",year", func(v int) string { return fmt.Sprint(",", 1990+v) }), source{}, "20 year"},
		"a common word":              {wordTable(20, ",w21", func(int) string { return ",1" }), source{}, "21"},
		"a numbered class":           {wordTable(20, ",w21", func(v int) string { return fmt.Sprint(",", v%4) }), source{}, "20 w21"},
		"no class without a header":  {lines(12, func(v int) string { return fmt.Sprint(v, ",", oneHot(20, v, ","), ",", 30+v, ",town") }), source{}, "20 column22 column23"},
		"a pattern spares the truth": {wordTable(20, ",topic", func(int) string { return ",art" }), source{Truth: "topic", Types: types{"*": graph.Numeric}}, "0 and 21 more"},
		"a list of dates": {"id,x\n" + lines(12, func(v int) string {
			return fmt.Sprint(v, ",", joined(30, "|", func(j int) string { return fmt.Sprint("2020-1-", j) }))
		}), source{}, "0 x"},
		"a rare class":      {wordTable(20, ",class", func(v int) string { return fmt.Sprint(",", v/10) }), source{}, "20 class"},
		"a rare truth":      {wordTable(20, ",fraud", func(v int) string { return fmt.Sprint(",", v/10) }), source{Truth: "Fraud"}, "20 fraud"},
		"an amount between": {wordTable(20, ",income,x", func(v int) string { return fmt.Sprint(",", 900*v, ",0") }), source{}, "21 income"},
		"the word class": {"id," + strings.Join(words, ",") + "\n" + lines(12, func(v int) string { return fmt.Sprint(v, ",", oneHot(22, v, ",")) }),
			source{}, "22"},
		"columns in use":   {wordTable(22, "", none), source{Use: []string{"w3", "features"}}, "21 w3"},
		"all kept apart":   {wordTable(22, "", none), source{Types: types{"w*": graph.Categorical}}, "0 and 22 more"},
		"some kept apart":  {wordTable(22, "", none), source{Types: types{"W2?": graph.Numeric, "w22": graph.Vector, "w1": graph.Vector}}, "20 w20 w21"},
		"declared":         {wordTable(3, ",z", func(int) string { return ",5" }), source{Types: types{"w*": graph.Vector, "*": graph.Numeric}}, "3 z"},
		"all but the id":   {wordTable(3, ",z", func(int) string { return ",5" }), source{Types: types{"*": graph.Vector}}, "4"},
		"a short list":     {"id,x\n" + lines(12, func(v int) string { return fmt.Sprint(v, ",", oneHot(19, v, "|")) }), source{}, "0 x"},
		"a declared list":  {"id,x\n" + lines(12, func(v int) string { return fmt.Sprint(v, ",", oneHot(3, v, " ")) }), source{Types: types{"x": graph.Vector}}, "3"},
		"a list of tokens": {"id,x\n" + lines(12, func(v int) string { return fmt.Sprint(v, ",", joined(30, "|", strconv.Itoa)) }), source{}, "0 x"},
	} {
		c.src.Path, c.src.Attributes = "g", "t"
		d, err := loadFrom(t.Context(), c.src, map[string]string{"g": ring(12), "t": c.table})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		dimensions, others := 0, []string{}
		for _, a := range d.Columns {
			dimensions += a.Dimensions()
			if a.Type() != graph.Vector {
				others = append(others, a.Name())
			}
		}
		if len(others) > 3 {
			others = []string{fmt.Sprintf("and %d more", len(others))}
		}
		if got := strings.TrimSpace(fmt.Sprint(dimensions, " ", strings.Join(others, " "))); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestFeatureRefusals(t *testing.T) {
	type source = datasets.Source
	type types = map[string]graph.AttributeType
	const banner = "%%MatrixMarket matrix coordinate real general\n"
	table := wordTable(24, "", func(int) string { return "" })
	lists := "id\tx\n" + lines(12, func(v int) string { return fmt.Sprint(v, "\t", oneHot(24, v, ",")) })
	asTable, asFeatures := source{Attributes: "f"}, source{Features: "f"}
	for want, c := range map[string]struct {
		text string
		src  source
	}{
		`f:13: this row has 22 fields`:           {table[:len(table)-7], asTable},
		`f:3: this row has 26 fields`:            {strings.Replace(table, "\n1,0", "\n1,0,0", 1), asTable},
		`f:3: the column "w2" is one of many`:    {strings.Replace(table, "\n1,0,1", "\n1,0,l", 1), asTable},
		`f:2: the column "w20" is one of many`:   {strings.Replace(wordTable(20, "", func(int) string { return "" }), "0\n1,", "O\n1,", 1), asTable},
		`node "0" has other values`:              {table + "0," + oneHot(24, 5, ","), asTable},
		`is a vector of features`:                {table, source{Attributes: "f", Truth: "features"}},
		`can only be a vector`:                   {table, source{Attributes: "f", Types: types{"features": graph.Text}}},
		`fits both "*2" and "w*"`:                {table, source{Attributes: "f", Types: types{"w*": graph.Text, "*2": graph.Numeric}}},
		`unknown column "v*"`:                    {table, source{Attributes: "f", Types: types{"v*": graph.Text}}},
		`f:13: column "x" is a vector of 24`:     {lists[:len(lists)-7], asTable},
		`a vector or the features that are`:      {"id\tx\n" + lines(12, func(v int) string { return fmt.Sprint(v, "\t", joined(30, ",", strconv.Itoa)) }), asTable},
		`which 11 rows without ids cannot hold`:  {banner + "11 3 0\n", asFeatures},
		`f:2: there are 99999999 rows`:           {banner + "99999999 3 0\n", asFeatures},
		`f:2: the header claims 99999999 feat`:   {banner + "12 99999999 0\n", asFeatures},
		`ends after 1 of its 999999999999`:       {banner + "12 3 999999999999\n1 1 1\n", asFeatures},
		`f:3: "nan" is not a finite number`:      {banner + "12 3 1\n1 1 nan\n", asFeatures},
		`f:5: "0x1p2" is not a finite number`:    {banner + "12 3 3\n1 1 1\n2 1 1\n3 1 0x1p2\n", asFeatures},
		`f:5: there is no vertex "4"`:            {banner + "12 3 3\n1 1 1\n2 1 1\n3 4 1\n", asFeatures},
		`f:5: there are more than the 2`:         {banner + "12 3 2\n1 1 1\n2 1 1\n3 1 1\n", asFeatures},
		`f:4: an entry is a row`:                 {banner + "12 3 2\n1 1 1\n2 1\n", asFeatures},
		`feature 1 of node "0" is +Inf`:          {banner + "12 3 2\n1 1 1e308\n1 1 1e308\n", asFeatures},
		`run from 1 to 3, which 2 rows`:          {banner + "2 3 0\n", source{Path: "gap", Features: "f"}},
		`cut short after node "0"`:               {`{"0": [1], "1": [2`, asFeatures},
		`cut short after node "1"`:               {`{"0": [1], "1": [2]`, asFeatures},
		`more text follows`:                      {`{"0": [1]} {"1": [2]}`, asFeatures},
		`node "0" is listed twice`:               {`{"0": [1], "0": [2]}`, asFeatures},
		`has the feature "1000000000000"`:        {`{"0": [1000000000000]}`, asFeatures},
		`has the feature "null"`:                 {`{"0": [null]}`, asFeatures},
		`look like whole vectors`:                {`{"0": [0,1,0], "1": [1,0,0]}`, asFeatures},
		`no id here is a node`:                   {`{"a": [1]}`, asFeatures},
		`"01" is not a node of the graph, but "`: {"node,community\n01,a\n10,b\n", source{TruthFile: "f"}},
	} {
		c.src.Path = cmp.Or(c.src.Path, "g")
		_, err := loadFrom(t.Context(), c.src, map[string]string{"g": ring(12), "gap": "1 3\n", "f": c.text})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %s", err, want)
		}
	}
}

func TestJSONMayBeOneLineBeyondTheLimit(t *testing.T) {
	padding := strings.Repeat(" ", 6<<20)
	files := map[string]string{"g": ring(3), "f": `{"0": [0],` + padding + `"1": [1],` + padding + `"2": [4],` + padding + `"3": []}`}
	d, err := loadFrom(t.Context(), datasets.Source{Path: "g", Features: "f"}, files)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(dense(t, d)); got != "[[1 0 0 0 0] [0 1 0 0 0] [0 0 0 0 1] [0 0 0 0 0]]" {
		t.Errorf("got %s", got)
	}
}

func TestSmallPublishedForms(t *testing.T) {
	type source = datasets.Source
	files := map[string]string{
		"g": "1 2\n2 3\n", "m": "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n",
		"x.content": "9 1 1 7\n1 1 0 7\n2 1 1 8\n3 0 1 8\n",
		"x.circles": "family\t1\t2\nwork\t2\t3\t99\nempty\n", "c": "circle0\t1\ncircle1\t2\t3\n",
		"actors": "node_id\tfeature(feature_amount:9)\tlabel\n1\t3,8\t0\n2\t3\t1\n3\t1,2,3\t1\n",
		"padded": "01 a\n02 b\n03 a\n04 b\n",
	}
	for want, src := range map[string]source{
		"4 nodes, 2 edges, weight 2, vector features; column4 is a partition of 2":                      {Path: "g", Attributes: "x.content"},
		"4 nodes, 2 edges, weight 2, vector features; c is a partition of 2, given away":                {Path: "g", Attributes: "x.content", TruthFile: "c"},
		"3 nodes, 2 edges, weight 2; x.circles is a cover of 2":                                         {Path: "g", TruthFile: "x.circles"},
		"3 nodes, 2 edges, weight 2, multi-valued feature(feature_amount:9); label is a partition of 2": {Path: "g", Attributes: "actors"},
		"4 nodes, 2 edges, weight 2, categorical column2":                                               {Path: "m", Attributes: "padded"},
	} {
		if d, err := loadFrom(t.Context(), src, files); err != nil {
			t.Errorf("%s: %v", want, err)
		} else if got := outline(d); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if _, err := loadFrom(t.Context(), source{Path: "g", Attributes: "padded"}, files); err == nil {
		t.Error("the ids of an edge list are text, but 01 matched 1")
	}
}

func TestLargestComponent(t *testing.T) {
	files := map[string]string{
		"g": "a b 5\nc d 2\nd e 1\ne e 3\nx y 1\ny z 1\n",
		"n": "id,team,words\na,red,{1:1}/3\nb,red,\nc,blue,{2:4}/3\nd,green,\ne,green,{3:1}/3\nx,red,\n",
	}
	d, err := loadFrom(t.Context(), datasets.Source{Path: "g", Attributes: "n", Truth: "team", LargestComponent: true}, files)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(outline(d), " ", d.Graph.ID(0), dense(t, d), d.Truth.Labels(), d.Columns[0].Levels())
	if want := "3 nodes, 3 edges, weight 6, vector words; team is a partition of 2, given away c[[0 4 0] [0 0 0] [0 0 1]] [0 1 1] [blue green]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if notes := strings.Join(d.Notes, "\n"); !strings.Contains(notes, "3 of the 8 nodes") || !strings.Contains(notes, "as large") {
		t.Errorf("the notes are %q", notes)
	}
	files["t"] = "node,community\na,1\n"
	if _, err := loadFrom(t.Context(), datasets.Source{Path: "g", TruthFile: "t", LargestComponent: true}, files); err == nil {
		t.Error("a truth outside the component was accepted")
	}
}

// checkAnyFeatures requires of any file an error that names it, or attributes
// that survive being written and read again.
func checkAnyFeatures(t *testing.T, src datasets.Source, name, text string) {
	src.Path = "g"
	files := map[string]string{"g": ring(12), name: text}
	d, err := loadFrom(t.Context(), src, files)
	if err != nil {
		if !strings.HasPrefix(err.Error(), name+":") && !strings.HasPrefix(err.Error(), "types:") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	for _, a := range d.Columns {
		if a.Type() != graph.Vector {
			continue
		}
		texts := make([]string, d.Graph.NumNodes())
		for v := range texts {
			texts[v] = a.Value(int32(v))
		}
		again, err := graph.NewAttribute("again", graph.Vector, texts)
		if err != nil {
			t.Fatal(err)
		}
		for v, text := range texts {
			if again.Value(int32(v)) != text {
				t.Fatalf("%s became %s", text, again.Value(int32(v)))
			}
		}
	}
}

func FuzzFeatures(f *testing.F) {
	f.Add(`{"0": [1, 5], "1": [], "x": [2, 2]}`)
	f.Add("%%MatrixMarket matrix coordinate real general\n12 3 2\n1 1 0.5\n12 3 1\n")
	f.Add("%%MatrixMarket matrix coordinate pattern symmetric\n%node \"0\"\n%node \"b\"\n2 2 2\n2 1\n2 1\n")
	f.Add("%%MatrixMarket matrix array integer general\n12 1\n" + strings.Repeat("1\n", 12))
	f.Fuzz(func(t *testing.T, text string) { checkAnyFeatures(t, datasets.Source{Features: "f"}, "f", text) })
}

func FuzzWideTable(f *testing.F) {
	f.Add(wordTable(21, ",class", func(int) string { return ",a" }), uint8(0))
	f.Add(wordTable(2, "", func(int) string { return "" }), uint8(3))
	f.Add("1 "+oneHot(21, 1, " ")+" a\n2 "+oneHot(21, 2, " ")+" b\n", uint8(1))
	f.Add("1 0 1\n2 1 1\n", uint8(2))
	f.Add("node_id\tfeature\tlabel\n1\t0,1,0\t2\n2\t1,0,0.5\t1\n", uint8(0))
	f.Add("id,x,y\n1,{1:2}/3,"+oneHot(21, 1, "|")+"\n", uint8(0))
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		name := []string{"f", "f.content", "f.feat"}[bits%3]
		src := datasets.Source{Attributes: name}
		if bits%4 == 3 {
			src.Types = map[string]graph.AttributeType{"*": graph.Vector}
		}
		checkAnyFeatures(t, src, name, text)
	})
}

func FuzzCircles(f *testing.F) {
	f.Add("circle0\t1\t2\ncircle1\t2\t99\ncircle2\n")
	f.Fuzz(func(t *testing.T, text string) {
		checkAnyFeatures(t, datasets.Source{TruthFile: "f.circles"}, "f.circles", text)
	})
}

func BenchmarkWideTable(b *testing.B) {
	const nodes, words = 3327, 3703 // the size of Citeseer
	rng := rand.New(rand.NewPCG(1, 0))
	row := func(v int) string {
		return strconv.Itoa(v) + " " + joined(words, " ", func(int) string { return strconv.Itoa(rng.IntN(117) / 116) })
	}
	files := map[string]string{"g": ring(nodes), "t": lines(nodes, row)}
	b.SetBytes(int64(len(files["t"])))
	for b.Loop() {
		if _, err := loadFrom(b.Context(), datasets.Source{Path: "g", Attributes: "t"}, files); err != nil {
			b.Fatal(err)
		}
	}
}
