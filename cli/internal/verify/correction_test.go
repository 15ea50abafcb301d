package verify

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// These make the entries below act as they did before their last correction.
var oldAlgorithm, oldMetric bool

// Both entries are at revision 3.
func init() {
	err := errors.Join(algorithms.Register(algorithms.Algorithm{
		Name: "halves", Summary: "Cuts the list of nodes in two",
		Corrections: catalog.Corrections{{OldRelease: "1.0.0", Change: "it sorts the nodes"}, {OldRelease: "1.1.0", Change: "it cuts in the middle"}},
		Run: func(_ context.Context, g *graph.Graph, _ algorithms.Options) (*graph.Result, error) {
			labels := make([]int32, g.NumNodes())
			for v := range len(labels) / 2 {
				labels[v] = 1
			}
			if oldAlgorithm {
				labels[0] = 0
			}
			return graph.NewPartition(labels), nil
		},
	}), metrics.Register(metrics.Metric{
		Name: "size", Summary: "The number of nodes",
		Corrections: catalog.Corrections{{OldRelease: "1.0.0", Change: "it counts lone nodes"}, {OldRelease: "1.2.0", Change: "it counts the last node"}},
		Score: func(in *metrics.Input) float64 {
			if oldMetric {
				return float64(in.Graph.NumNodes() - 1)
			}
			return float64(in.Graph.NumNodes())
		},
	}))
	if err != nil {
		panic(err)
	}
}

// storedAt returns a folder whose runs have the given revision.
func storedAt(t *testing.T, revision int, algorithmDiffers, metricDiffers bool) folder {
	t.Helper()
	oldAlgorithm, oldMetric = algorithmDiffers, metricDiffers
	f := run(t, "metrics = ['modularity', 'size']\n[[dataset]]\nname = 'karate'\n[[algorithm]]\nname = 'halves'\n", t.TempDir())
	oldAlgorithm, oldMetric = false, false
	f.editRecords(`"(revision|size)":3([,}])`, `"$1":`+strconv.Itoa(revision)+"$2")
	f.editManifest(func(m *results.Manifest) {
		m.Program.Version, m.Algorithms[0].Revision, m.Metrics[1].Revision = "1.1.0", revision, revision
	})
	return f
}

func TestCorrectionsAreNamed(t *testing.T) {
	f := storedAt(t, 2, true, false)
	f.expect(`membership: .*\n  halves was corrected after release 1\.1\.0: it cuts in the middle$`)
	f.expect(`^advice: .*release 1\.1\.0 can verify the old values`)
	if text := strings.Join(f.verify().Differences, "\n"); strings.Contains(text, "sorts") || strings.Contains(text, "size was") {
		t.Errorf("a correction that has no part in it is named:\n%s", text)
	}

	f = storedAt(t, 2, false, true)
	f.expect(`(?s)size: repetition 1: stored 33, rerun 34.*size was corrected after release 1\.2\.0: it counts the last node$`)
	f.expect(`^advice: .*release 1\.2\.0 can verify the old values`)

	// Release 1.0.0 stored no revisions.
	f = storedAt(t, 0, true, false)
	f.expect(`sorts the nodes\n.*cuts in the middle`)
	f.expect(`^advice: .*release 1\.0\.0 can verify the old values`)

	storedAt(t, 4, true, false).expect(`revision 4 of halves, which is later`)
}

func TestACorrectionThatChangesNothingPasses(t *testing.T) {
	storedAt(t, 2, false, false).expect("")
}

func TestOtherDataIsNotBlamedOnACorrection(t *testing.T) {
	f := storedAt(t, 0, true, false)
	f.editManifest(func(m *results.Manifest) { m.Program.Version, m.Datasets[0].Checksum = "1.0.0", "0" })
	f.expect(`^advice: if the files of dataset karate are unchanged, commbench 1\.0\.0 read them differently`)
	f.expect(`membership: .*runs differ\)$`)
}
