package slurm

import (
	"slices"
	"strings"
	"testing"
)

// The limits are those of slurm.conf(5), and the ranges those of sbatch(1).

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\n":                                               1001,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500\n": 500,
		"MaxArraySize = 0\n": 0,
		"":                   1001,
	} {
		if got := arrayLimit(config); got != want {
			t.Errorf("%q allows %d tasks, want %d", config, got, want)
		}
	}
}

func TestRanges(t *testing.T) {
	if got := ranges([]int{0, 1, 2, 5, 7, 8}); got != "0-2,5,7-8" {
		t.Errorf("got %s", got)
	}
}

func TestRequestedClusters(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "general")
	t.Setenv("SBATCH_CLUSTERS", "")
	for options, want := range map[string]string{
		"--qos=long": "general", "--clusters=a,b": "a,b", "--clusters a": "a", "--cluster=a": "a",
		"-M a --qos=long": "a", "-Ma -Mb": "b", "--cluster-constraint=big": "general",
	} {
		if got := requestedClusters(strings.Fields(options)); got != want {
			t.Errorf("%s asks for %q, want %q", options, got, want)
		}
	}
}

func TestParseJobID(t *testing.T) {
	for out, want := range map[string]string{
		"12\n": "12;", "12;far\n": "12;far", "2 nodes are down; sorry\n12\nbye\n": "12;",
		"Submitted batch job 12 on cluster far\n": "12;far", "Welcome\n": ";",
	} {
		if id, cluster := parseJobID(out); id+";"+cluster != want {
			t.Errorf("%q gives job %q on %q, want %s", out, id, cluster, want)
		}
	}
}

func TestParseTasks(t *testing.T) {
	got := parseTasks("CLUSTER: far\n12_3|PENDING|launch failed requeued held\n12_4|CANCELLED by 1000\n12_[5-7]|CANCELLED\n")
	want := []task{{"12", 3, "PENDING", "launch failed requeued held"}, {"12", 4, "CANCELLED", ""}, {"12", -1, "CANCELLED", ""}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
