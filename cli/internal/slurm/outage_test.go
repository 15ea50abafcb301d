//go:build unix

package slurm

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/commbench/commbench/experiments"
)

// standIns act as Slurm. While the file "down" exists, the controller does not
// answer. sbatch creates it, after it has run $BEFORE.
var standIns = map[string]string{
	"scontrol": "",
	"sacct":    "",
	"squeue": `[ ! -e down ] || { echo 'slurm_load_jobs error: Unable to contact slurm controller (connect failure)' >&2; exit 1; }
[ ! -e jobs ] || echo '7_0|RUNNING|None'`,
	"sbatch": `[ ! -e tried ] || { echo 7 | tee -a jobs; exit; }
: >tried; : >down; eval "$BEFORE"
echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1`,
}

// The clock of these tests is simulated.
func TestAnOutageOfTheController(t *testing.T) {
	for name, c := range map[string]struct {
		before string
		length time.Duration
		detach bool
		says   string
	}{
		"while submitting":         {"", 10 * time.Minute, true, "submitted job 7"},
		"that loses the answer":    {"echo 7 >>jobs", time.Minute, true, "submitted job 7"},
		"while following":          {"echo 7 | tee jobs; exit", 20 * time.Minute, false, "job 7: tasks left: 1"},
		"that outlasts our limits": {"echo 7 | tee jobs; exit", time.Hour, false, "lost sight of the job"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
			t.Setenv("BEFORE", c.before)
			write := func(name, text string) {
				if err := os.WriteFile(name, []byte(text), 0o777); err != nil {
					t.Fatal(err)
				}
			}
			for program, text := range standIns {
				write(program, "#!/bin/sh\n"+text+"\n")
			}
			write("s.toml", "[[dataset]]\nname = 'karate'\n[[algorithm]]\nname = 'clauset'\n")
			spec, err := experiments.Load("s.toml")
			if err != nil {
				t.Fatal(err)
			}
			plan, err := spec.Plan(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			var log strings.Builder
			job := Job{Plan: plan, Spec: "s.toml", Out: dir, Dir: filepath.Join(dir, "s"), Detach: c.detach, Log: &log}
			synctest.Test(t, func(t *testing.T) {
				defer time.AfterFunc(c.length, func() { _ = os.Remove("down") }).Stop()
				ctx, cancel := context.WithTimeout(t.Context(), c.length+2*time.Minute)
				defer cancel()
				if _, err := job.Run(ctx); err != nil {
					log.WriteString(err.Error())
				}
			})
			jobs, _ := os.ReadFile("jobs")
			if said := log.String(); string(jobs) != "7\n" || !strings.Contains(said, c.says) || strings.Count(said, "does not answer") != 1 {
				t.Errorf("the jobs are %q, want one, and %q in:\n%s", jobs, c.says, said)
			}
		})
	}
}
