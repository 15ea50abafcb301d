package experiments_test

import (
	"strings"
	"testing"

	"github.com/commbench/commbench/experiments"
)

func TestOnlyTimesOfRunsDoneForThatAreShown(t *testing.T) {
	const plain, timed = "repetitions = 4\n" + karate + louvain, "[[table]]\nname = 'cost'\nmetrics = ['seconds']\n"
	for jobs, redone := range map[int]int{1: 0, 2: 4} {
		p := newProject(t, plain)
		p.run(experiments.Options{Jobs: jobs})
		p.write("spec.toml", plain+timed)
		f := p.expectRuns("to show times", redone)
		p.write("spec.toml", "metrics = ['ari']\n"+plain+timed)
		rescored := p.expectRuns("to add a score", 4)
		for i, run := range rescored.Runs[0] {
			if run.Jobs != 1 || run.Seconds <= 0 || run.Seconds != f.Values(0, "seconds")[i] || run.Seconds != rescored.Values(0, "seconds")[i] {
				t.Errorf("after %d jobs, run %d is %+v", jobs, i, run)
			}
		}
	}
}

func TestMemoryIsNotGuessedWithoutWorkers(t *testing.T) {
	for _, top := range []string{"metrics = ['peak-memory']\n", "memory_limit = '1GB'\n"} {
		p := newProject(t, top+karate+louvain)
		if err := p.plan().Run(t.Context(), p.out(), experiments.Options{}); err == nil || !strings.Contains(err.Error(), "peak-memory and memory_limit") {
			t.Errorf("with %s the error is %v", top, err)
		}
	}
	if _, err := newProject(t, "seed = 1\nmemory_limit = '8'\n"+karate+louvain).tryPlan(); err == nil || !strings.Contains(err.Error(), "spec.toml:2: memory_limit must be a size") {
		t.Errorf("the error is %v", err)
	}
}
