package cli_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func everyKey(t *testing.T) (dir string) {
	t.Helper()
	spec, err := os.ReadFile(filepath.Join("testdata", "every-key.toml"))
	if err != nil {
		t.Fatal(err)
	}
	return workspace(t, string(spec))
}

// expectEveryKeyAsInOneGo verifies the folder out/s, and compares all but its
// costs with those of an unbroken run.
func expectEveryKeyAsInOneGo(t *testing.T, dir string) {
	t.Helper()
	said := succeed(t, command(dir, "commbench", "verify", "out/s", "--allow-commands"))
	if !strings.Contains(said, "seconds is a measurement") || !strings.Contains(said, "peak-memory is a measurement") {
		t.Errorf("verify said:\n%s", said)
	}
	succeed(t, command(dir, "commbench", "run", "s.toml", "--out", "whole"))
	got, want := reproducible(t, filepath.Join(dir, "out", "s")), reproducible(t, filepath.Join(dir, "whole", "s"))
	for _, name := range []string{"quality.csv", "quality.tex", "auto-selected.csv", "auto-tests-ami.csv", "robustness.svg"} {
		if diff := cmp.Diff(want[name], got[name]); diff != "" || want[name] == "" {
			t.Errorf("%s differs (-want +got):\n%s", name, diff)
		}
	}
	for _, cell := range rowsOf(t, dir, "tables/cost.csv") {
		isOwn := cell["algorithm"] == "mine" && cell["metric"] == "seconds"
		if mean, _ := strconv.ParseFloat(cell["mean"], 64); mean <= 0 || (mean == 0.25 && strings.Contains(cell["note"], "Self-reported")) != isOwn {
			t.Errorf("the cost is %v", cell)
		}
	}
}

func TestShardsResumingAndVerifyWithEveryKey(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a spec several times over")
	}
	t.Parallel()
	dir := everyKey(t)
	succeed(t, command(dir, "commbench", "run", "s.toml", "--shard", "1/3"))
	if said := succeed(t, command(dir, "commbench", "run", "s.toml", "--shard", "3/3", "--jobs", "2")); !strings.Contains(said, "with --jobs 2 its runs share the machine") {
		t.Errorf("no note on --jobs:\n%s", said)
	}
	if said, err := command(dir, "commbench", "report", "out/s").CombinedOutput(); exitCode(err) != 1 {
		t.Errorf("the report of two shards in three ended with %v:\n%s", err, said)
	}
	if choice := rowsOf(t, dir, "tables/auto-selected.csv")[0]; choice["params"] != "" {
		t.Errorf("a point was chosen while runs were missing: %v", choice)
	}
	if said := succeed(t, command(dir, "commbench", "run", "s.toml")); strings.Contains(said, " 0 reused") {
		t.Errorf("nothing was resumed:\n%s", said)
	}
	expectEveryKeyAsInOneGo(t, dir)
	if table := reproducible(t, filepath.Join(dir, "out", "s"))["cost.md"]; !strings.Contains(table, "Measured beside other runs") {
		t.Errorf("the table does not say that runs shared the machine:\n%s", table)
	}
}

func TestSlurmWithEveryKey(t *testing.T) {
	if os.Getenv("COMMBENCH_TEST_SLURM") == "" {
		t.Skip("needs the Slurm of .ci/slurm")
	}
	dir := everyKey(t)
	succeed(t, command(dir, "commbench", "run", "s.toml", "--slurm", "--tasks", "2", "--cpus", "2"))
	expectEveryKeyAsInOneGo(t, dir)
	if table := reproducible(t, filepath.Join(dir, "out", "s"))["cost.md"]; strings.Contains(table, "Measured beside other runs") {
		t.Errorf("a task did several runs at a time:\n%s", table)
	}
}

func TestPeakMemoryIsThatOfGNUTime(t *testing.T) {
	if exec.Command("/usr/bin/time", "-f", "%M", "true").Run() != nil || testing.Short() {
		t.Skip("slow, and it needs GNU time")
	}
	t.Parallel()
	const hold = "dd if=/dev/zero bs=90000000 count=1 iflag=fullblock 2>/dev/null | { sleep 0.2; cat >/dev/null; }; echo 1,a"
	dir := workspace(t, `repetitions = 1
metrics = ["peak-memory"]
[[dataset]]
name = "karate"
[[algorithm]]
name = "faulty"
params = { do = ["swell", "talk"] }
[[algorithm]]
name = "large"
command = ["sh", "-c", "`+hold+`"]
partial = true
`)
	succeed(t, command(dir, "own", "run", "s.toml"))
	runs := rowsOf(t, dir, "runs.csv")
	for i, args := range [][]string{
		{"own", "detect", "karate", "-a", "faulty", "--set", "do=swell", "--format", "csv"},
		{"own", "detect", "karate", "-a", "faulty", "--set", "do=talk", "--format", "csv"},
		{"sh", "-c", hold},
	} {
		lines := strings.Fields(succeed(t, command(dir, "/usr/bin/time", append([]string{"-f", "%M"}, args...)...)))
		kibibytes, _ := strconv.ParseFloat(lines[len(lines)-1], 64)
		got, _ := strconv.ParseFloat(runs[i]["peak-memory"], 64)
		if want := kibibytes * 1024 / 1e6; !(math.Abs(got-want) <= 0.15*want) {
			t.Errorf("%v has %v MB, and by time %v MB", args, got, want)
		}
	}
}
