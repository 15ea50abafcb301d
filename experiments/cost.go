package experiments

import (
	"cmp"
	"errors"
	"os"
	"runtime"
	"slices"

	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/experiments/internal/memory"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

var costs = []results.Metric{
	{
		Name: results.Seconds, Title: "Time (s)", Better: string(metrics.Lower), Cost: true,
		Summary: "The time of a run in seconds, without loading and scoring",
	},
	{
		Name: results.PeakMemory, Title: "Peak memory (MB)", Better: string(metrics.Lower), Cost: true,
		Summary: "The most resident memory of the process that loaded the graph and did the run",
	},
}

// lookupMetric describes a metric or a cost. One that a program has registered
// keeps its name, even that of a cost.
func lookupMetric(name string) (results.Metric, error) {
	if m, err := metrics.Lookup(name); err == nil {
		return results.Metric{
			Name: m.Name, Title: cmp.Or(m.Title, m.Name), Summary: m.Summary, Better: string(m.Better),
			Count: m.Count, NeedsTruth: m.NeedsTruth, Citations: m.Citations, Revision: m.Corrections.Revision(),
		}, nil
	}
	var names []string
	for _, m := range metrics.All() {
		names = append(names, m.Name)
	}
	for _, cost := range costs {
		if cost.Name == name {
			return cost, nil
		}
		names = append(names, cost.Name)
	}
	return results.Metric{}, suggest.Unknown("metric", name, names)
}

// ShowsCost reports whether the spec names seconds or peak-memory. Its runs are
// then done one at a time, unless [Options.Jobs] is set.
func (p *Plan) ShowsCost() bool {
	return slices.ContainsFunc(p.manifest.Metrics, func(m results.Metric) bool { return m.Cost })
}

// jobs returns the number of runs to do at a time.
func (p *Plan) jobs(options Options) int {
	switch {
	case options.Jobs > 0:
		return options.Jobs
	case p.ShowsCost():
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// settings returns what the runs have in common, if jobs of them are done at a time.
func (p *Plan) settings(threads, jobs int) job.Settings {
	s := job.Settings{Threads: max(threads, 1), Timeout: p.spec.timeout, MemoryLimit: p.manifest.MemoryLimit, ScoreRevisions: map[string]int{}}
	for _, metric := range p.manifest.Metrics {
		if metric.Cost {
			s.PeakMemory = s.PeakMemory || metric.Name == results.PeakMemory
			continue
		}
		s.Metrics = append(s.Metrics, metric.Name)
		if metric.Revision > 1 {
			s.ScoreRevisions[metric.Name] = metric.Revision
		}
	}
	if jobs == 1 || p.ShowsCost() {
		s.Jobs = jobs
	}
	return s
}

// checkMeasurable refuses to do runs whose memory matters and cannot be told.
func (r *runner) checkMeasurable() error {
	registered := slices.ContainsFunc(r.plan.spec.algorithms, func(a algorithmPoint) bool { return a.keys.Command == nil })
	switch {
	case !r.setup.PeakMemory && r.setup.MemoryLimit == 0:
		return nil
	case !memory.Supported:
		return errors.New("peak-memory and memory_limit are not available on " + runtime.GOOS)
	case r.isolated || !registered:
		return nil
	case os.Getenv(noWorkers) != "":
		return errors.New("peak-memory and memory_limit need worker processes; unset " + noWorkers)
	}
	return errors.New("peak-memory and memory_limit need worker processes; a Go program gets them from cli.Main or experiments.UseWorkers")
}
