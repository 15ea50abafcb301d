package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

type runFlags struct {
	out, shard                           string
	options                              experiments.Options
	fetch, strict, dryRun, slurm, detach bool
	prune, reuseBuilds                   bool
	cluster                              experiments.Slurm
}

// experiment is a SPEC argument on its way to a report.
type experiment struct {
	argument, dir string
	spec          *experiments.Spec
	plan          *experiments.Plan
	// unused counts the stored runs that --prune would remove before any run is done.
	unused int
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [SPEC...]",
		Short: "Run experiments and write their reports",
		Long: `Run each spec and write its tables, figures and audit to DIR/NAME.

SPEC is a TOML file or a built-in name; with none, every built-in spec but
"attributed" and "dang2012-facebook" runs. Each run is stored as it ends, so the
same command resumes an interrupted sweep.
A spec with a command runs that program. On a terminal, run offers to download
the built-in datasets that are missing.`,
		Example: `  commbench run                          # every paper's tables
  commbench run office.toml --out results --jobs 4
  commbench run office.toml --shard 2/8  # then: commbench report out/office
  commbench run office.toml --slurm --partition short --time 2:00:00`,
		ValidArgsFunction: completeNamesOrFiles(experiments.BuiltIns()),
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "out", "the `DIR` that takes a results folder for each spec")
	jobsFlag(cmd, &f.options)
	flags.IntVar(&f.options.Threads, "threads", 1, "the most threads of one run; it changes no result")
	flags.BoolVar(&f.fetch, "fetch", false, "first download the built-in datasets that the specs need, without asking")
	flags.BoolVar(&f.strict, "strict", false, "exit 1 if a dataset is unavailable")
	flags.BoolVar(&f.options.Force, "force", false, "do the stored runs again; each stands until its new result is stored")
	flags.BoolVar(&f.reuseBuilds, "reuse-builds", false, "accept the stored runs of other builds of commbench; the report names each build")
	flags.BoolVar(&f.prune, "prune", false, "afterwards remove the stored runs that this plan and build do not use")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the plan and its size, and run nothing")
	flags.StringVar(&f.shard, "shard", "", "do only share `I/N` of the plan, with I from 1 to N")
	flags.BoolVar(&f.slurm, "slurm", false, "run as a Slurm job array")
	flags.BoolVar(&f.detach, "detach", false, "with --slurm: submit and return")
	flags.StringVar(&f.cluster.Partition, "partition", "", "with --slurm: the `NAME` of the partition")
	flags.StringVar(&f.cluster.Time, "time", "", "with --slurm: the `LIMIT` of each task, as sbatch takes it")
	flags.StringVar(&f.cluster.Memory, "memory", "", "with --slurm: the `SIZE` of each task's memory, such as 4G")
	flags.StringVar(&f.cluster.Account, "account", "", "with --slurm: the `NAME` of the account")
	flags.IntVar(&f.cluster.Tasks, "tasks", 0, "with --slurm: the size of the array (default 50)")
	flags.IntVar(&f.cluster.CPUs, "cpus", 0, "with --slurm: the processors of each task (default 1)")
	return cmd
}

func jobsFlag(cmd *cobra.Command, options *experiments.Options) {
	cmd.Flags().IntVar(&options.Jobs, "jobs", 0, "the number of runs at a time; it changes no result (default: one for each processor, or 1 if the spec shows seconds or peak-memory)")
}

func (f *runFlags) check(cmd *cobra.Command) error {
	for _, name := range []string{"detach", "partition", "time", "memory", "account", "tasks", "cpus"} {
		if cmd.Flags().Changed(name) && !f.slurm {
			return fmt.Errorf("--%s goes with --slurm", name)
		}
	}
	if cmd.Flags().Changed("shard") {
		index, count, _ := strings.Cut(f.shard, "/")
		f.options.Shard, _ = strconv.Atoi(index)
		f.options.Shards, _ = strconv.Atoi(count)
		if f.options.Shard < 1 || f.options.Shard > f.options.Shards || f.options.Shards > results.MaxRuns {
			return fmt.Errorf("--shard takes I/N with I from 1 to N, such as 2/8, not %q", f.shard)
		}
		if f.slurm {
			return errors.New("--slurm makes its own shards; leave out --shard")
		}
		if f.prune {
			return errors.New("--prune needs the folder to itself; when all shards are done, run the spec with --prune and without --shard")
		}
	}
	if info, err := os.Stat(f.out); err == nil && !info.IsDir() {
		return fmt.Errorf("--out %s is a file; name a folder", f.out)
	}
	return atLeastOne(cmd, "jobs", "threads", "tasks", "cpus")
}

func (f *runFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	all, err := f.planAll(cmd, args)
	if err != nil {
		return err
	}
	var problems []error
	var unavailable []string
	for _, e := range all {
		unavailable = append(unavailable, noteDatasets(cmd, e.plan.Manifest())...)
		if f.dryRun {
			err = printPlan(cmd.OutOrStdout(), e, f.options, f.prune)
		} else {
			err = f.runOne(cmd, e)
		}
		// The failure of some runs stops no other spec; any other does.
		if errors.Is(err, errRunsFailed) {
			problems = append(problems, err)
		} else if errors.Is(err, results.ErrNewerFormat) || errors.Is(err, experiments.ErrForeign) || errors.Is(err, reports.ErrForeignFile) {
			return err
		} else if err != nil {
			return failure(err)
		}
		e.plan = nil
	}
	if len(unavailable) > 0 {
		text := unavailableText(unavailable)
		if !f.strict {
			note(cmd, text)
		} else {
			problems = append(problems, errors.New(text))
		}
	}
	return failure(errors.Join(problems...))
}

// planAll checks every spec, and its data, before anything runs.
func (f *runFlags) planAll(cmd *cobra.Command, args []string) ([]*experiment, error) {
	if len(args) == 0 {
		args = experiments.Defaults()
	}
	var all []*experiment
	taken := map[string]string{}
	for _, argument := range args {
		spec, err := experiments.Load(argument)
		if err != nil {
			return nil, err
		}
		note(cmd, spec.Warnings()...)
		dir := filepath.Join(f.out, spec.Name())
		if other, clash := taken[strings.ToLower(dir)]; clash {
			return nil, fmt.Errorf("%s and %s would both write %s; give one of them another name = \"...\" at its top", other, argument, dir)
		}
		taken[strings.ToLower(dir)] = argument
		if err := checkSlurmPath(dir); f.slurm && err != nil {
			return nil, err
		}
		all = append(all, &experiment{argument: argument, dir: dir, spec: spec})
	}
	if err := f.getMissingData(cmd, all); err != nil {
		return nil, failure(err)
	}
	for _, e := range all {
		var err error
		e.spec.Folder = e.dir
		e.spec.Threads = f.options.Jobs * f.options.Threads // Without --jobs that is 0, for all processors.
		if e.plan, err = e.spec.Plan(cmd.Context()); err != nil {
			return nil, err
		}
		e.plan.ReuseBuilds = f.reuseBuilds
		// A refusal to prune must not come only after days of runs.
		if f.prune {
			if e.unused, err = e.plan.Unused(e.dir); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func (f *runFlags) runOne(cmd *cobra.Command, e *experiment) error {
	if e.plan.ShowsCost() && f.options.Jobs > 1 && !f.slurm {
		note(cmd, fmt.Sprintf("%s shows costs, and with --jobs %d its runs share the machine and slow each other down; leave it out to do them one at a time", e.spec.Name(), f.options.Jobs))
	}
	if f.slurm {
		if finished, err := f.runOnSlurm(cmd, e); err != nil || !finished {
			return err
		}
	} else {
		meter := newMeter(cmd.ErrOrStderr(), e.spec.Name())
		options := f.options
		options.Progress = meter.show
		err := e.plan.Run(cmd.Context(), e.dir, options)
		meter.end(err == nil)
		if err != nil {
			return err
		}
		if options.Shards > 0 {
			fmt.Fprintf(cmd.OutOrStdout(), "%s: shard %s is done; when all are, run: commbench report %s\n", e.spec.Name(), f.shard, e.dir)
			if meter.last.Failed > 0 {
				return fmt.Errorf("%s: %d %w", e.spec.Name(), meter.last.Failed, errRunsFailed)
			}
			return nil
		}
	}
	folder, err := writeReport(cmd, e.dir)
	if err != nil {
		return err
	}
	if f.prune {
		removed, err := e.plan.Prune(e.dir)
		if err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: unused runs removed: %d\n", e.spec.Name(), removed)
	}
	return errors.Join(reports.WriteIndex(f.out), shortfall(folder, results.Failed, results.Timeout, results.Missing), notRedone(folder))
}
