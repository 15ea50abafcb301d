package figure

import (
	"bytes"
	"encoding/xml"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

var galleryDir = flag.String("gallery", "", "write the test figures to this folder")

func mustCompose(t *testing.T, f *results.Folder, spec results.Figure, result resultReader) *drawer {
	t.Helper()
	spec.Metric = "q"
	d, err := compose(summary.Of(f, summary.Latest), spec, sizesFor(f.Manifest, spec.Width)[0], result)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func gallery(t *testing.T, width string) map[string]*drawer {
	plain := withPublished(folder(named("Karate", "Polbooks", "Adjnoun", "Football", "Polblogs"), named("Clauset", "Louvain", "Leiden", "LAA", "LOA"), noisy))
	folders := map[string]*results.Folder{
		"plain":   plain,
		"crowded": folder(numbered("dataset-", 14), numbered("algorithm ", 12), noisy),
		"awkward": withPublished(folder(named(awkward...), named(awkward...), noisy)),
	}
	figures := map[string]*drawer{}
	for name, f := range folders {
		for _, kind := range []results.FigureKind{results.Bars, results.Spread, results.CriticalDifference} {
			figures[string(kind)+"-"+name] = mustCompose(t, f, results.Figure{Width: width, Kind: kind}, nil)
		}
	}
	for name, score := range map[string]float64{"zero": 0, "negative": -3e-9, "huge": 4e12} {
		f := folder(named("one"), swept("only", "x", "1", "2"), func(_, _ int) []float64 { return []float64{score} })
		for _, kind := range []results.FigureKind{results.Bars, results.Spread, results.Lines} {
			figures[string(kind)+"-"+name] = mustCompose(t, f, results.Figure{Width: width, Kind: kind, X: "x"}, nil)
		}
	}
	for name, f := range map[string]*results.Folder{
		"datasets":   folder(swept("LFR", "x", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6"), numbered("algorithm ", 12), noisy),
		"algorithms": folder(named(awkward...), slices.Concat(named("Louvain"), swept("SAC1", "x", "0", "0.01", "0.5", "1"), swept(awkward[5], "x", "0", "0.5")), noisy),
		"factors":    folder(slices.Concat(swept("A", "x", "100", "1000", "10000"), swept("B", "x", "100", "5000", "100000")), named(awkward...), noisy),
		"words":      folder(named("A", "B", "C"), swept("method", "x", awkward...), noisy),
	} {
		figures["lines-"+name] = mustCompose(t, f, results.Figure{Width: width, Kind: results.Lines, X: "x"}, nil)
	}
	for name, c := range map[string]struct {
		nodes, panels int
		prefix        string
	}{"small": {34, 4, ""}, "names": {12, 2, "Author "}, "medium": {150, 7, ""}, "large": {500, 1, ""}} {
		f, result := networkFolder(c.nodes, c.panels, c.prefix)
		figures["network-"+name] = mustCompose(t, f, results.Figure{Width: width, Kind: results.NetworkDrawing}, result)
	}
	for name, f := range map[string]*results.Folder{
		"one":     folder(named("Cora"), crossed("Ours", []string{"0", "0.25", "0.5", "0.75", "1"}, []string{"1", "2", "4", "8"}), noisy),
		"several": folder(named("A", "B", "C", "D"), crossed("Ours", []string{"0.1", "1", "10"}, []string{"1", "2", "4"}), noisy),
		"words":   folder(swept("A", "x", awkward[1], awkward[6]), swept(awkward[0], "y", awkward...), noisy),
	} {
		figures["heatmap-"+name] = mustCompose(t, f, results.Figure{Width: width, Kind: results.Heatmap, X: "x", Y: "y"}, nil)
	}
	costs := folder(swept("LFR", "x", "1000", "2000", "4000", "8000"), numbered("method ", 3), func(d, a int) []float64 {
		return each(noisy(d, a), func(x float64) float64 { return (x - 0.36) * math.Pow(4, float64(d+a-4)) })
	})
	for kind, log := range map[results.FigureKind]string{results.Lines: "xy", results.Bars: "y", results.Spread: "x"} {
		figures[string(kind)+"-log"] = mustCompose(t, costs, results.Figure{Width: width, Kind: kind, X: "x", Log: log}, nil)
	}
	audit := &drawer{page: page{size: sizesFor(plain.Manifest, width)[0]}, summary: summary.Of(plain, summary.Latest), manifest: plain.Manifest}
	var tiles []Tile
	for cell := range plain.Runs {
		tiles = append(tiles, Tile{Cell: cell, Verdict: summary.AllVerdicts[cell%4], Word: "unavailable", Detail: "but 0 of 100 runs"})
	}
	audit.tiles(tiles)
	figures["audit"] = audit
	return figures
}

func TestNothingIsClippedOrOverlaps(t *testing.T) {
	figures := gallery(t, "")
	for _, width := range []string{"column", "page", "two-columns"} {
		for name, d := range gallery(t, width) {
			figures[width+"_"+name] = d
		}
	}
	for name, d := range figures {
		if len(d.shapes) == 0 || d.height() > d.maxHeight {
			t.Errorf("%s: %d shapes in a height of %v; notes %q", name, len(d.shapes), d.height(), d.notes)
		}
		onPage := func(p vg.Point) bool { return p.X >= 0 && p.X <= d.width && p.Y <= 0 && p.Y >= -d.height() }
		for i, l := range d.labels {
			r := l.bounds()
			if !onPage(r.Min) || !onPage(r.Max) || l.size < idSize {
				t.Errorf("%s: %q is clipped, or too small at %v", name, l.text, l.size)
			}
			for _, other := range d.labels[:i] {
				if overlap(r, other.bounds()) {
					t.Errorf("%s: %q overlaps %q", name, l.text, other.text)
				}
			}
		}
		for _, s := range d.shapes {
			if !onPage(s.centre) || slices.ContainsFunc(s.path, func(c vg.PathComp) bool { return !onPage(c.Pos) }) {
				t.Errorf("%s: a shape is off the page: %v", name, s)
			}
		}
		if *galleryDir != "" {
			pdf, err := d.pdf()
			if err != nil {
				t.Fatal(err)
			}
			for extension, data := range map[string][]byte{".pdf": pdf, ".svg": d.svg(name)} {
				if err := os.WriteFile(filepath.Join(*galleryDir, name+extension), data, 0o644); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestFilesAreReproducibleAndNamesStayText(t *testing.T) {
	f := folder(named("one"), named(awkward[:5]...), noisy)
	spec := results.Figure{Kind: results.Bars, Metric: "q", Caption: `"><script>`, Summary: results.Median}
	first, err := Draw(summary.Of(f, summary.Latest), spec)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := Draw(summary.Of(f, summary.Latest), spec); !bytes.Equal(first.PDF, again.PDF) || !bytes.Equal(first.SVG, again.SVG) {
		t.Error("a second drawing differs")
	}
	for _, part := range []string{"/FontFile2", "/CreationDate (D:19700101"} {
		if !bytes.Contains(first.PDF, []byte(part)) {
			t.Errorf("the PDF lacks %s", part)
		}
	}
	var svg struct {
		Label string   `xml:"aria-label,attr"`
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(first.SVG, &svg); err != nil {
		t.Fatal(err)
	}
	for _, name := range append(awkward[:4:4], "=1+1 {nb}[U+0000] (") {
		if !slices.Contains(svg.Texts, name) {
			t.Errorf("the SVG lacks %q among %q", name, svg.Texts)
		}
	}
	if svg.Label != `"><script>.` || first.Caption != svg.Label || !strings.HasPrefix(first.Explanation, "Bars show the median of 20 runs, and error bars the quartiles.") {
		t.Errorf("label %q, caption %q", svg.Label, first.Caption)
	}
	if got := settable("α北ü"); got != "α[U+5317]ü" || len(first.Notes) != 1 || !strings.Contains(first.Notes[0], "code point") {
		t.Errorf("stand-in %q, notes %q", got, first.Notes)
	}
}

// reading returns the function that a reader applies to a position, going by two tick labels.
func reading(t *testing.T, d *drawer, position func(label) vg.Length, ticks map[string]float64) func(vg.Length) float64 {
	var at, values []float64
	for _, l := range d.labels {
		if value, ok := ticks[l.text]; ok {
			at, values = append(at, float64(position(l))), append(values, value)
		}
	}
	if len(at) != 2 {
		t.Fatalf("found %d of the ticks %v", len(at), ticks)
	}
	return func(x vg.Length) float64 {
		return math.Round(1000*(values[0]+(float64(x)-at[0])/(at[1]-at[0])*(values[1]-values[0]))) / 1000
	}
}

func labelHeight(l label) vg.Length { return l.at.Y + l.size*(ascent-descent)/2 }

func TestBarsReadAsTheMeansOfSuccessfulRuns(t *testing.T) {
	f := folder(named("one"), named("a", "b", "c"), func(_, a int) []float64 { return [][]float64{{0.1, 0.2, 0.3, 9}, nil, {-0.1}}[a] })
	f.Runs[0][3].Status = results.Timeout
	d := mustCompose(t, f, results.Figure{Kind: results.Bars}, nil)
	read := reading(t, d, labelHeight, map[string]float64{"0.0": 0, "0.2": 0.2})
	var got []float64
	for _, s := range d.shapes[8:] { // after the legend
		if s.fill != nil || len(s.path) == 6 { // a bar, or an error bar
			ends := each(s.path[:4], func(c vg.PathComp) float64 { return read(c.Pos.Y) })
			got = append(got, slices.Min(ends), slices.Max(ends))
		}
	}
	if want := []float64{0, 0.2, 0.1, 0.3, -0.1, 0}; !slices.Equal(got, want) {
		t.Errorf("bars and error bars span %v, want %v", got, want)
	}
	if !slices.ContainsFunc(d.labels, func(l label) bool { return l.text == "no value" }) || !strings.Contains(d.notes[0], "a on one (3 of 4)") {
		t.Errorf("the failures are not marked; notes %q", d.notes)
	}
}

func TestSpreadMarksThePublishedValue(t *testing.T) {
	d := mustCompose(t, withPublished(folder(named("one"), named("a"), func(_, _ int) []float64 { return []float64{0.1, 0.2} })), results.Figure{Kind: results.Spread}, nil)
	read := reading(t, d, func(l label) vg.Length { return l.at.X }, map[string]float64{"0.10": 0.1, "0.30": 0.3})
	last := d.shapes[len(d.shapes)-5:] // two dots, the box, the median and the diamond
	if got := []float64{read(last[0].centre.X), read(last[1].centre.X), read(last[4].path[0].Pos.X)}; !slices.Equal(got, []float64{0.1, 0.2, 0.45}) {
		t.Errorf("the runs and the published value are at %v", got)
	}
}

func TestLinesAreSortedBrokenAndLevel(t *testing.T) {
	f := folder(named("one"), slices.Concat(swept("s", "x", "4", "1", "2", "3", "5"), named("fixed")),
		func(_, a int) []float64 { return [][]float64{{0.4}, {0.1}, {0.2}, nil, {0.5}, {0.25}}[a] })
	d := mustCompose(t, f, results.Figure{Kind: results.Lines, X: "x"}, nil)
	read := reading(t, d, labelHeight, map[string]float64{"0.1": 0.1, "0.5": 0.5})
	var heights []float64
	var moves int
	for _, s := range d.shapes[5:] { // after the legend
		if s.width == 1 || s.dashes != nil {
			for _, c := range s.path {
				heights = append(heights, read(c.Pos.Y))
				if c.Type == vg.MoveComp {
					moves++
				}
			}
		}
	}
	if want := []float64{0.1, 0.2, 0.4, 0.5, 0.25, 0.25}; !slices.Equal(heights, want) || moves != 3 {
		t.Errorf("%d lines through %v, want 3 through %v", moves, heights, want)
	}
}

func TestNothingToDrawIsANote(t *testing.T) {
	unavailable := folder(named("gang"), named("a"), noisy)
	unavailable.Manifest.Datasets[0].Unavailable = "not downloaded"
	for _, c := range []struct {
		f    *results.Folder
		kind results.FigureKind
		note string
	}{
		{unavailable, results.Bars, "unavailable: gang"},
		{unavailable, results.NetworkDrawing, "no run gave communities"},
		{folder(named("one"), named("a"), func(_, _ int) []float64 { return nil }), results.Spread, "no run gave a value of q"},
		{folder(numbered("d", 3), numbered("a", 3), noisy), results.CriticalDifference, "too few datasets"},
		{folder(named("one"), named("a"), noisy), results.Lines, "none of its entries sweeps"},
		{folder(named("one"), numbered("a", 40), noisy), results.Bars, "select fewer"},
		{folder(named("one"), numbered("a", 90), noisy), results.Spread, "does not fit a page"},
	} {
		got, err := Draw(summary.Of(c.f, summary.Latest), results.Figure{Kind: c.kind, Metric: "q"})
		if err != nil || got.SVG != nil || got.PDF != nil || !strings.Contains(strings.Join(got.Notes, " "), c.note) {
			t.Errorf("want only the note %q, got %d bytes, notes %q, error %v", c.note, len(got.SVG), got.Notes, err)
		}
	}
	for _, spec := range []results.Figure{{Kind: "pie", Metric: "q"}, {Kind: results.Bars, Metric: "nmi"}} {
		if _, err := Draw(summary.Of(unavailable, summary.Latest), spec); err == nil {
			t.Errorf("%+v was accepted", spec)
		}
	}
}

func TestCliques(t *testing.T) {
	got := cliques([]float64{1, 1.5, 2.2, 2.4, 4, 6, 6}, 1)
	if want := [][2]int{{0, 1}, {1, 3}, {5, 6}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWholeValuesGetWholeTicks(t *testing.T) {
	got := each(valueAxis(extent{0, 3, true}, 7, true, false).ticks, func(t plot.Tick) string { return t.Label })
	if want := []string{"0", "1", "2", "3"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCommunitiesKeepTheirColoursAcrossPanels(t *testing.T) {
	var s scene
	s.colour(graph.NewPartition([]int32{0, 0, 0, 0, 1, 1, 1}))
	cover, err := graph.NewCover(7, [][]int32{{1, 2}, {2, 4, 5, 6}})
	if err != nil {
		t.Fatal(err)
	}
	got, want := s.colour(cover), [][]style{nil, {0}, {1, 0}, nil, {1}, {1}, {1}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLayoutOfDegenerateNetworks(t *testing.T) {
	for _, network := range []*results.Network{{}, {IDs: []string{"a"}, Edges: [][2]int32{{0, 0}}}, {IDs: []string{"a", "b", "c"}}} {
		at := layOut(network, xy(100, 80), 10)
		for v, p := range at {
			if inside := p.X > -1e-9 && p.X < 100.001 && p.Y > -1e-9 && p.Y < 80.001; !inside || slices.Index(at, p) != v {
				t.Errorf("%v is laid out as %v", network, at)
			}
		}
	}
}

func TestUnequalTermsAreNoted(t *testing.T) {
	f := folder(named("plain", "heavy"), named("with", "without"), noisy)
	m := f.Manifest
	m.Datasets[1].Weighted, m.Datasets[0].TruthIsInput, m.Metrics[0].NeedsTruth = true, true, true
	m.Algorithms[0].Weighted, m.Algorithms[0].UsesAttributes, m.Algorithms[1].Weighted = true, true, false
	notes := mustCompose(t, f, results.Figure{Kind: results.Bars, Metric: m.Metrics[0].Name}, nil).notes
	if len(notes) != 2 || !strings.HasSuffix(notes[0], ": without on heavy.") || !strings.HasSuffix(notes[1], ": plain.") {
		t.Errorf("the notes are %q", notes)
	}
}
