package job

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
	"github.com/commbench/commbench/internal/testgraph"
)

func TestEachEndOfARunHasItsRecord(t *testing.T) {
	data := &datasets.Dataset{Graph: testgraph.Parse("a-b c-d")}
	for _, c := range []struct {
		status, message string
		timeout         time.Duration
		find            func(context.Context) (*graph.Result, error)
	}{
		{"ok", "", 0, func(context.Context) (*graph.Result, error) { return data.Graph.Components(), nil }},
		{"failed", "no luck", 0, func(context.Context) (*graph.Result, error) { return nil, errors.New("no luck") }},
		{"failed", "panic: oops", 0, func(context.Context) (*graph.Result, error) { panic("oops") }},
		{"failed", "4 nodes", 0, func(context.Context) (*graph.Result, error) { return graph.NewPartition([]int32{0}), nil }},
		{"timeout", "within 1ms", time.Millisecond, func(ctx context.Context) (*graph.Result, error) { <-ctx.Done(); return nil, ctx.Err() }},
	} {
		s := Settings{Metrics: []string{"modularity"}, Timeout: c.timeout}
		record, result := s.Do(t.Context(), Run{Key: "key", Seed: 7}, data,
			s.Timed(func(ctx context.Context, _ *graph.Graph, _ *store.Record) (*graph.Result, error) { return c.find(ctx) }))
		if record.Status != c.status || !strings.Contains(record.Error, c.message) || record.Limit != c.timeout.Seconds() || (result != nil) != (c.status == "ok") {
			t.Errorf("the record is %+v, want %s with %q", record, c.status, c.message)
		}
		// Two equal components have Q = 2(1/2 − 1/4).
		if result != nil && (len(record.Scores) != 1 || *record.Scores["modularity"] != 0.5) {
			t.Errorf("the scores are %v", record.Scores)
		}
	}
}

func TestAFileIsReadOnceForAllItsCopies(t *testing.T) {
	texts := map[string]string{"a.csv": "source,target\na,b\nb,c\nc,d\nd,e\n", "b.csv": "source,target\na,b\nb,c\n"}
	var loader Loader
	for seed, c := range []struct {
		path, share string
		edges       int
		reads       bool
	}{{"a.csv", "0.5", 2, true}, {"a.csv", "0.25", 3, false}, {"a.csv", "0", 4, false}, {"b.csv", "0.5", 1, true}} {
		read := false
		source := datasets.Source{Path: c.path, Seed: uint64(seed), Open: func(path string) (io.ReadCloser, error) {
			read = true
			return io.NopCloser(strings.NewReader(texts[path])), nil
		}}
		data, err := loader.Load(t.Context(), Recipe{Source: source, Perturb: catalog.Values{"remove_edges": c.share}})
		if err != nil {
			t.Fatal(err)
		}
		if data.Graph.NumEdges() != c.edges || read != c.reads {
			t.Errorf("%+v: %d edges, read: %v", c, data.Graph.NumEdges(), read)
		}
	}
}
