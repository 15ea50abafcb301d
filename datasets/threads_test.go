package datasets_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

// manyLines is enough for every step of loading to use its threads.
const manyLines = 200_000

func loadReader(ctx context.Context, r io.Reader, threads int) (*datasets.Dataset, error) {
	open := func(string) (io.ReadCloser, error) { return io.NopCloser(r), nil }
	return datasets.Load(ctx, datasets.Source{Path: "f", Threads: threads, Open: open})
}

// untidyList returns an edge list whose ids turn from numbers into names, and the
// weights that it gives each edge.
func untidyList(weighted bool) (string, map[[2]string][]float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	edges, from := map[[2]string][]float64{}, "5"
	for i := range manyLines {
		id := strconv.Itoa
		if i > manyLines/8 {
			id = func(k int) string { return [...]string{"n", "user_0", "Zoë of example.org/"}[k%3] + strconv.Itoa(k) }
		}
		if rng.IntN(2) == 0 {
			from = id(rng.IntN(200))
		}
		to, weight := id(rng.IntN(1+rng.IntN(60_000))), 1.0
		form := "%s,%s"
		switch kind := rng.IntN(50); {
		case i < 300:
		case kind == 0:
			form = "# a comment\n\n%s,%s"
		case kind == 1:
			form = "\r\n\"%s\" , %s "
		case kind == 2 && i > manyLines*3/4:
			form, to = "%s,\"%s\"", "two,\nlines "+to
		}
		fmt.Fprintf(&text, form, from, to)
		if weighted {
			weight = rng.ExpFloat64()
			fmt.Fprintf(&text, ",%v", weight)
		}
		text.WriteByte('\n')
		pair := [2]string{min(from, to), max(from, to)}
		edges[pair] = append(edges[pair], weight)
	}
	return text.String(), edges
}

// checkEdges expects the weights of a repeated edge to be added from the least up.
func checkEdges(t *testing.T, g *graph.Graph, want map[[2]string][]float64) {
	t.Helper()
	want = maps.Clone(want)
	for v := range int32(g.NumNodes()) {
		if v > 0 && graph.CompareIDs(g.ID(v-1), g.ID(v)) >= 0 {
			t.Fatalf("%q comes before %q", g.ID(v-1), g.ID(v))
		}
		nodes, weights := g.Neighbours(v)
		for i, u := range nodes {
			if u < v {
				continue
			}
			pair, sum := [2]string{min(g.ID(v), g.ID(u)), max(g.ID(v), g.ID(u))}, 0.0
			for _, weight := range slices.Sorted(slices.Values(want[pair])) {
				sum += weight
			}
			if sum == 0 || weights != nil && weights[i] != sum {
				t.Fatalf("the edge %q is wrong; the file gives it the weights %v", pair, want[pair])
			}
			delete(want, pair)
		}
	}
	if len(want) > 0 {
		t.Fatalf("%d edges are missing", len(want))
	}
}

func TestLoadIgnoresThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: threads need a large file")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, weighted := range []bool{false, true} {
		text, edges := untidyList(weighted)
		first, err := loadReader(t.Context(), strings.NewReader(text), 1)
		if err != nil {
			t.Fatal(err)
		}
		if checkEdges(t, first.Graph, edges); first.Graph.Weighted() != weighted {
			t.Errorf("the graph has weights: %v, want %v", !weighted, weighted)
		}
		for _, threads := range []int{2, 4} {
			if d, err := loadReader(t.Context(), strings.NewReader(text), threads); err != nil || !reflect.DeepEqual(d, first) {
				t.Errorf("weighted %v: %d threads give another dataset than one, or the error %v", weighted, threads, err)
			}
		}
	}
}

// Each message quotes text from a block that later ones have overwritten, or is
// for the first of two errors. synctest fails if a goroutine never ends.
func TestMessagesFromDeepInAFile(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it reads large files")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const lines = manyLines / 2
	var text strings.Builder
	for i := range lines {
		fmt.Fprintf(&text, "n%d;n%d;1\n", i%977, i)
	}
	plain := text.String()
	at := func(line int) string { return "f:" + strconv.Itoa(line) + ": " }
	for _, c := range []struct{ middle, end, want string }{
		{"a;b;2,25\n", "", at(lines+1) + "read the comma in 2,25 as a decimal comma"},
		{"a;b;2,25\n", "a;b;3.5\n", at(lines+1) + "2,25 has a comma and 3.5 has a point"},
		{"a;NA;1\n", "", at(lines+1) + `read "NA" as the id of a node`},
		{"#tag;n5;1\n", "", `an edge from "#tag"`},
		{"a;b;-1\n", "a\n", at(lines+1) + "the weight -1 is negative"},
		{"", "a;\"b;1\n", at(2*lines+1) + "a quote is opened and never closed"},
	} {
		for _, threads := range []int{1, 2} {
			synctest.Test(t, func(t *testing.T) {
				d, err := loadReader(t.Context(), strings.NewReader(plain+c.middle+plain+c.end), threads)
				got := fmt.Sprint(err)
				if err == nil {
					got = strings.Join(d.Notes, "\n")
				}
				if !strings.Contains(got, c.want) {
					t.Errorf("%d threads: got %q, want %q", threads, got, c.want)
				}
			})
		}
	}
}

// Under this header "nan" is an id and "NaN" is in doubt. The lines are of equal
// length, so later blocks put "NaN" in the very bytes from which "nan" was read.
func TestAcceptedIDOutlastsItsBlock(t *testing.T) {
	line := func(text string) string { return fmt.Sprintf("%-15s\n", text) }
	filler := strings.Repeat(line("NaNa,bob"), manyLines/2)
	text := line("from,to") + filler + line("nan,bob") + filler
	if _, err := loadReader(t.Context(), strings.NewReader(text), 1); err != nil {
		t.Fatal(err)
	}
	const want = `"NaN" may be a missing value`
	if _, err := loadReader(t.Context(), strings.NewReader(text+line("NaN,bob")), 1); !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got the error %v, want %s", err, want)
	}
}

// endlessList is an edge list that cancels its loading after some lines, and
// records the most goroutines that ran beside it.
type endlessList struct {
	cancel            context.CancelFunc
	lines, goroutines int
	unread            []byte
}

func (e *endlessList) Read(p []byte) (int, error) {
	e.goroutines = max(e.goroutines, runtime.NumGoroutine())
	for ; len(e.unread) < len(p); e.lines++ {
		e.unread = fmt.Appendf(e.unread, "n%d n%d\n", e.lines, e.lines+1)
	}
	if e.lines >= manyLines {
		e.cancel()
	}
	n := copy(p, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}

func TestLoadStopsWhenCancelledMidway(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, threads := range []int{1, 2} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			list, before := &endlessList{cancel: cancel}, runtime.NumGoroutine()
			if _, err := loadReader(ctx, list, threads); !errors.Is(err, context.Canceled) || list.lines > 2*manyLines {
				t.Errorf("%d threads: got the error %v after %d lines", threads, err, list.lines)
			}
			if threads == 1 && list.goroutines > before {
				t.Errorf("one thread started %d goroutines", list.goroutines-before)
			}
		})
	}
}
