package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	runtimemetrics "runtime/metrics"
	"runtime/pprof"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/algorithms/kernels"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/testgraph"
	"github.com/commbench/commbench/metrics"
)

// The gate starts a process for each sample, so outside BenchmarkScale and
// BenchmarkThreaded both the set-up and one iteration should take no more than
// some tens of milliseconds.

// BenchmarkKernel times one pass of each hot loop over a graph.
func BenchmarkKernel(b *testing.B) {
	for _, k := range kernels.All() {
		b.Run(fmt.Sprintf("loop=%s/nodes=%d", k.Name, k.Nodes), func(b *testing.B) {
			g := planted(k.Nodes).Graph
			step := k.Prepare(g)
			step()
			measure(b, g, step)
		})
	}
}

// BenchmarkAlgorithm times each whole algorithm on one thread.
func BenchmarkAlgorithm(b *testing.B) {
	for _, a := range []struct {
		setting string
		sizes   []int
	}{
		{"louvain", []int{500, 2000, 8000}},
		{"leiden", []int{500, 4000}},
		{"laa", []int{500, 4000}},
		{"loa", []int{500, 4000}},
		{"sac1/candidates=neighbours", []int{500, 4000}},
		{"sac1/candidates=all", []int{500, 2000}},
		{"sac2", []int{500, 2000}},
		{"label-propagation", []int{500, 4000}},
		{"infomap/trials=1", []int{500, 1000}},
		{"clauset", []int{500, 2000}},
		{"eigenvector", []int{250, 1000}},
		{"ocdnsa", []int{500, 2000}},
		{"ocdnsa/gain=similarity", []int{500, 2000}},
		{"kmeans/k=8", []int{500, 2000}},
		{"spectral/k=4", []int{250, 1000}},
		{"agc/k=4/depth=4", []int{500, 2000}},
		{"gcc/k=4/depth=4", []int{500, 2000}},
		{"cesna/k=4", []int{250}},
		{"s2cag/k=4", []int{500, 2000}},
		{"autosmooth/k=4", []int{250, 500}},
		{"autosmooth/k=auto", []int{250, 500}},
		{"fcm/k=4/mapping=spectral", []int{250, 1000}},
		{"ecm/k=4/mapping=spectral/focal=pairs", []int{250, 500}},
		{"ecsa/k=4/mapping=spectral/focal=pairs", []int{250, 500}},
	} {
		for _, nodes := range a.sizes {
			b.Run(fmt.Sprintf("algorithm=%s/nodes=%d", a.setting, nodes), func(b *testing.B) { detect(b, a.setting, planted(nodes), 1) })
		}
	}
}

// BenchmarkFaint times the local-move engine where communities are faint. The graph
// is large enough for the engine's short cuts, which is where they could cost quality.
func BenchmarkFaint(b *testing.B) {
	const nodes, mixing = 4000, 0.7
	for _, setting := range []string{"louvain", "leiden", "laa"} {
		b.Run(fmt.Sprintf("algorithm=%s/nodes=%d/mixing=%v", setting, nodes, mixing), func(b *testing.B) {
			detect(b, setting, withTruth(testgraph.PlantedWithMixing(1, nodes, 22, 5, mixing)), 1)
		})
	}
}

// BenchmarkThreaded times the local-move engine on a graph that is just large
// enough for it to decide moves in batches, on several threads.
func BenchmarkThreaded(b *testing.B) {
	const nodes, leastEdges = 50_000, 1 << 20
	b.Run(fmt.Sprintf("algorithm=louvain/nodes=%d/threads=2", nodes), func(b *testing.B) {
		in := withTruth(testgraph.PlantedWithTruth(1, nodes, 54, 0))
		if in.Graph.NumEdges() < leastEdges {
			b.Fatalf("%d edges are too few for threads", in.Graph.NumEdges())
		}
		detect(b, "louvain", in, 2)
	})
}

// BenchmarkScale times the algorithms on a million edges, and some on ten million
// with one thread and two. It reports the peak memory of the process. The gate
// leaves it out unless it is named.
func BenchmarkScale(b *testing.B) {
	type row struct {
		setting        string
		nodes, threads int
	}
	rows := []row{
		{"sac1/candidates=all", 20_000, 1},
		{"louvain", 100_000, 1},
		{"louvain", 100_000, 2},
		{"leiden", 100_000, 1},
		{"laa", 100_000, 1},
		{"loa", 100_000, 1},
		{"sac1/candidates=neighbours", 100_000, 1},
		{"sac2", 100_000, 1},
		{"ocdnsa", 100_000, 1},
		{"ecsa/k=8/mapping=spectral/focal=pairs", 100_000, 1},
	}
	for _, setting := range []string{"louvain", "leiden", "laa", "loa", "sac1/candidates=neighbours"} {
		rows = append(rows, row{setting, 1_000_000, 1}, row{setting, 1_000_000, 2})
	}
	for _, a := range rows {
		b.Run(fmt.Sprintf("algorithm=%s/nodes=%d/threads=%d", a.setting, a.nodes, a.threads), func(b *testing.B) {
			planted(a.nodes)
			peak := watchMemory()
			defer func() { b.ReportMetric(float64(peak())/1e6, "peak-MB") }()
			detect(b, a.setting, planted(a.nodes), a.threads)
		})
	}
}

// firstMetrics are all the metrics of release 1.0.0. The gate pairs benchmarks
// by name, so metric=all must keep doing that work, and later metrics get
// benchmarks of their own.
var firstMetrics = []string{
	"modularity", "communities", "density", "internal-density", "external-density", "external-per-internal-pair",
	"conductance", "disconnected", "overlapping-modularity", "imprecise", "outliers", "entropy",
	"purity", "attribute-modularity", "nmi", "ami", "ari", "f1", "onmi", "omega",
}

// BenchmarkMetrics times the scoring of a partition: by modularity, by NMI, and
// by all metrics together.
func BenchmarkMetrics(b *testing.B) {
	const nodes = 2000
	for _, metric := range []string{"modularity", "nmi", "macro-f1", "all"} {
		b.Run(fmt.Sprintf("metric=%s/nodes=%d", metric, nodes), func(b *testing.B) {
			in := planted(nodes)
			var err error
			if in.Result, err = algorithms.Detect(b.Context(), "louvain", in.Graph, algorithms.Options{Seed: 1}); err != nil {
				b.Fatal(err)
			}
			names := []string{metric}
			if metric == "all" {
				names = firstMetrics
			}
			measure(b, in.Graph, func() {
				if _, err := metrics.Evaluate(b.Context(), in, names...); err != nil {
					b.Fatal(err)
				}
			})
		})
	}
}

// BenchmarkRead times the loading of an edge list from memory.
func BenchmarkRead(b *testing.B) {
	const nodes = 4000
	for _, f := range []struct{ name, line string }{
		{"ids=numbers/weights=no", "%[1]d %[2]d\n"},
		{"ids=words/weights=yes", "node%d,node%d,%d.5\n"},
		{"ids=words/weights=no", "user_%[1]d user_%[2]d\n"},
	} {
		b.Run(fmt.Sprintf("format=edgelist/%s/nodes=%d", f.name, nodes), func(b *testing.B) {
			g := planted(nodes).Graph
			var text []byte
			testgraph.EachEdge(g, func(u, v int32, _ float64) { text = fmt.Appendf(text, f.line, u, v, (u+v)%9) })
			source := datasets.Source{Path: "planted.edges", Open: func(string) (io.ReadCloser, error) {
				return io.NopCloser(bytes.NewReader(text)), nil
			}}
			measure(b, g, func() {
				if d, err := datasets.Load(b.Context(), source); err != nil {
					b.Fatal(err)
				} else if d.Graph.NumEdges() != g.NumEdges() {
					b.Fatalf("read %d edges of %d", d.Graph.NumEdges(), g.NumEdges())
				}
			})
		})
	}
}

var plantedGraphs = map[int]metrics.Input{}

// planted returns a graph with its truth. It has about ten edges to a node, and
// five categorical attributes.
func planted(nodes int) metrics.Input {
	if _, made := plantedGraphs[nodes]; !made {
		plantedGraphs[nodes] = withTruth(testgraph.PlantedWithTruth(1, nodes, 22, 5))
	}
	return plantedGraphs[nodes]
}

func withTruth(g *graph.Graph, truth []int32) metrics.Input {
	return metrics.Input{Graph: g, Truth: graph.NewPartition(truth)}
}

// measure times a step over a graph, and labels it for the CPU profile.
func measure(b *testing.B, g *graph.Graph, step func()) {
	runtime.GC()
	b.ReportAllocs()
	// The gate finds the samples of one benchmark in a profile by this label.
	pprof.SetGoroutineLabels(pprof.WithLabels(b.Context(), pprof.Labels("benchmark", b.Name())))
	for b.Loop() {
		step()
	}
	pprof.SetGoroutineLabels(b.Context())
	b.ReportMetric(float64(g.NumEdges())*float64(b.N)/b.Elapsed().Seconds(), "edges/s")
}

// detect times a setting such as "sac1/alpha=0.3". The seed is fixed, so the
// scores and the checksum of the result are exact.
func detect(b *testing.B, setting string, in metrics.Input, threads int) {
	parts := strings.Split(setting, "/")
	options := algorithms.Options{Params: catalog.Values{}, Seed: 1, Threads: threads}
	if setting == "ocdnsa" {
		// The gate pairs benchmarks by name, so this one keeps the work that it did
		// in release 1.0.0. The present default has a benchmark of its own.
		options.Params["gain"] = "edges"
	}
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		options.Params[key] = value
	}
	measure(b, in.Graph, func() {
		var err error
		if in.Result, err = algorithms.Detect(b.Context(), parts[0], in.Graph, options); err != nil {
			b.Fatal(err)
		}
	})
	scores, err := metrics.Evaluate(b.Context(), in, "modularity", "nmi")
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(scores[0].Value, "modularity")
	b.ReportMetric(scores[1].Value, "nmi")
	algorithm, err := algorithms.Lookup(parts[0])
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(checksum(in.Result)), "result-checksum")
	b.ReportMetric(float64(algorithm.Corrections.Revision()), "result-revision")
}

// checksum identifies the communities of a result, whatever their order.
func checksum(result *graph.Result) (sum uint32) {
	for _, members := range result.Communities() {
		hash := sha256.Sum256(fmt.Append(nil, members))
		sum += binary.BigEndian.Uint32(hash[:])
	}
	return sum
}

// watchMemory samples the bytes that the Go runtime holds of the system's memory,
// until the returned function is called for their peak.
func watchMemory() (peak func() uint64) {
	debug.FreeOSMemory()
	samples := []runtimemetrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	result := make(chan uint64)
	go func() {
		var most uint64
		for ticks := time.Tick(5 * time.Millisecond); ; {
			runtimemetrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case result <- most:
				return
			case <-ticks:
			}
		}
	}()
	return func() uint64 { return <-result }
}
