package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/cli/internal/slurm"
	"github.com/commbench/commbench/experiments"
)

// checkSlurmPath refuses a results folder in which Slurm cannot open the logs. It
// drops a backslash from their path, and then does not fill in the task's number.
func checkSlurmPath(dir string) error {
	dir, err := filepath.Abs(dir)
	if err == nil && strings.Contains(filepath.ToSlash(dir), `\`) {
		return fmt.Errorf("%s has a backslash, which Slurm drops from the path of a log, so every task would fail; choose another --out or name, or a link to the folder", dir)
	}
	return err
}

func (f *runFlags) runOnSlurm(cmd *cobra.Command, e *experiment) (finished bool, err error) {
	flags, spec := f.cluster, e.spec.Slurm()
	job := slurm.Job{
		Plan: e.plan, Spec: e.argument, Threads: f.options.Threads, Force: f.options.Force, Detach: f.detach, Log: cmd.ErrOrStderr(),
		Settings: experiments.Slurm{
			Partition: cmp.Or(flags.Partition, spec.Partition), Time: cmp.Or(flags.Time, spec.Time),
			Memory: cmp.Or(flags.Memory, spec.Memory), Account: cmp.Or(flags.Account, spec.Account),
			Tasks: cmp.Or(flags.Tasks, spec.Tasks), CPUs: cmp.Or(flags.CPUs, spec.CPUs), Options: spec.Options,
		},
	}
	if job.Out, err = filepath.Abs(f.out); err != nil {
		return false, err
	}
	job.Dir = filepath.Join(job.Out, e.spec.Name())
	if info, err := os.Stat(e.argument); err == nil && !info.IsDir() {
		if job.Spec, err = filepath.Abs(e.argument); err != nil {
			return false, err
		}
	}
	finished, err = job.Run(cmd.Context())
	if err == nil && !finished {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: the job goes on; the same command without --detach follows it and writes the report\n", e.spec.Name())
	}
	return finished, err
}
