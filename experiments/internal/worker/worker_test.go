package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/experiments/internal/memory"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/store"
)

// leaked is what the earlier runs of a worker have left behind.
var leaked [][]byte

// act does what its parameter says, and notes its process and its graph's attributes.
func act(_ context.Context, g *graph.Graph, o algorithms.Options) (*graph.Result, error) {
	switch o.Params["do"] {
	case "exit":
		os.Exit(3)
	case "panic":
		go panic("in a goroutine")
		time.Sleep(time.Hour)
	case "hang":
		time.Sleep(time.Hour)
	case "dawdle":
		time.Sleep(4 * batchTime)
	case "leak":
		leaked = append(leaked, slices.Repeat([]byte{1}, 100e6))
	case "leak and hang":
		leaked = append(leaked, slices.Repeat([]byte{1}, 600e6))
		time.Sleep(time.Hour)
	}
	return g.Components().WithNote(fmt.Sprint(os.Getpid())).WithNote(fmt.Sprint(len(g.Attributes()))), nil
}

func TestMain(m *testing.M) {
	if err := algorithms.Register(algorithms.Algorithm{Name: "act", Run: act}); err != nil {
		panic(err)
	}
	Init(func(Files, string) (io.ReadCloser, error) { return nil, os.ErrNotExist })
	os.Exit(m.Run())
}

func batchOf(t *testing.T, use []string, acts ...string) Batch {
	t.Helper()
	batch := Batch{Graph: job.Graph{Name: "karate", Recipe: job.Recipe{Source: datasets.Source{Name: "karate", Use: use}}}}
	data, err := datasets.Load(t.Context(), batch.Graph.Source)
	if err != nil {
		t.Fatal(err)
	}
	batch.Graph.Checksum = job.Checksum(data)
	for i, do := range acts {
		batch.Runs = append(batch.Runs, job.Run{Algorithm: "act", Params: catalog.Values{"do": do}, Key: "key " + do, Seed: uint64(i)})
	}
	return batch
}

// doAll does a batch in one slot. It returns the records, and the numbers of runs that the slot kept.
func doAll(t *testing.T, settings job.Settings, batch Batch) (records []store.Record, kept []int) {
	t.Helper()
	slot := Slot{Setup: &Setup{Settings: settings, Processors: 1}, Store: func(lines []byte, _, _ int) error {
		for line := range strings.Lines(string(lines)) {
			var record store.Record
			if err := json.Unmarshal([]byte(strings.Split(line, "\t")[1]), &record); err != nil {
				return err
			}
			records = append(records, record)
		}
		return nil
	}}
	defer slot.Close()
	for rest := batch.Runs; len(rest) > 0; {
		offered := rest
		if settings.PeakMemory {
			offered = rest[:slot.BatchSize()]
		}
		if err := slot.Do(t.Context(), Batch{batch.Graph, offered}, func(n int) { rest, kept = rest[n:], append(kept, n) }); err != nil {
			t.Fatal(err)
		}
	}
	for i, record := range records {
		if len(records) != len(batch.Runs) || record.Seed != uint64(i) || record.Key != batch.Runs[i].Key {
			t.Fatalf("the records are %+v", records)
		}
	}
	return records, kept
}

func expectErrors(t *testing.T, records []store.Record, want ...string) {
	t.Helper()
	for i, record := range records {
		if !strings.Contains(record.Error, want[i]) || (record.Status == "ok") != (want[i] == "") {
			t.Errorf("run %d is %s with %q, want %q", i, record.Status, record.Error, want[i])
		}
	}
}

func TestOneWorkerDoesManyRuns(t *testing.T) {
	for attributes, use := range [][]string{{}, nil} {
		records, _ := doAll(t, job.Settings{}, batchOf(t, use, make([]string, 500)...))
		for _, record := range records {
			if !slices.Equal(record.Notes, []string{records[0].Notes[0], fmt.Sprint(attributes)}) || record.Notes[0] == fmt.Sprint(os.Getpid()) {
				t.Fatalf("a run has the process and attributes %v, the first %v", record.Notes, records[0].Notes)
			}
		}
	}
}

func TestACrashFailsItsRunAlone(t *testing.T) {
	records, _ := doAll(t, job.Settings{}, batchOf(t, nil, "", "", "exit", "", "panic", "panic", ""))
	const crashed = "crashed: panic: in a goroutine"
	expectErrors(t, records, "", "", "without a result (exit status 3)", "", crashed, crashed, "")
}

func TestARunThatIgnoresItsTimeOutIsEnded(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it waits for seconds")
	}
	t.Parallel()
	records, _ := doAll(t, job.Settings{Timeout: time.Second}, batchOf(t, nil, "", "hang", ""))
	expectErrors(t, records, "", "within 1s", "")
	if records[1].Status != "timeout" || records[1].Limit != 1 {
		t.Errorf("the record is %+v", records[1])
	}
}

func TestASlowRunLetsGoOfTheRest(t *testing.T) {
	if _, kept := doAll(t, job.Settings{}, batchOf(t, nil, "dawdle", "", "")); kept[0] != 1 {
		t.Errorf("the slot kept %v runs", kept)
	}
}

func TestMemoryCountsForItsOwnRunAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it fills much memory")
	}
	if !memory.Supported || runtime.GOOS != "linux" {
		t.Skip("the figures are those of Linux")
	}
	records, _ := doAll(t, job.Settings{PeakMemory: true}, batchOf(t, nil, "", "leak", ""))
	before, large, after := records[0].PeakMemory, records[1].PeakMemory, records[2].PeakMemory
	if large-before < 90e6 || max(after-before, before-after) > before/4 {
		t.Fatalf("the peaks are %d, %d and %d", before, large, after)
	}
	records, _ = doAll(t, job.Settings{MemoryLimit: large + 50e6}, batchOf(t, nil, "leak", "leak", "leak and hang", "leak"))
	expectErrors(t, records, "", "", "memory_limit", "")
}

func TestOtherDataAndACancelledRunStoreNothing(t *testing.T) {
	slot := Slot{Setup: &Setup{Processors: 1}, Store: func([]byte, int, int) error { return errors.New("a run was stored") }}
	defer slot.Close()
	batch := batchOf(t, nil, "hang", "")
	ctx, cancel := context.WithCancel(t.Context())
	if err := slot.Do(ctx, batch, func(int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
	batch.Graph.Checksum = "other"
	if err := slot.Do(t.Context(), batch, func(int) {}); err == nil || !strings.Contains(err.Error(), "dataset karate changed") {
		t.Errorf("other data gives %v", err)
	}
}

func TestOnlyTheOutputOfRunsIsPassedOn(t *testing.T) {
	var shown strings.Builder
	r := relay{to: &shown, findsCrash: true}
	for _, text := range []string{"banner\n" + marker + "step 1\nste", "p 2\nruntime: 1.2s\nruntime: out of memory\nfatal error: out of memory\n\ngoroutine 1\n"} {
		fmt.Fprint(&r, text)
	}
	if shown.String() != "step 1\nstep 2\nruntime: 1.2s\n" || string(crashReason.Find(r.dump)) != "fatal error: out of memory" {
		t.Errorf("it showed %q and kept %q", &shown, r.dump)
	}
}
