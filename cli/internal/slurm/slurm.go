// Package slurm runs the shards of a plan as a Slurm job array.
//
// The results folder says which runs are missing, and the queue says, by the
// job's name, whether an array is at work on them. A small file remembers the
// last submission, so that a later command knows which cluster's queue to ask.
package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/results"
)

const (
	defaultTasks = 50
	// maxSubmissions is how often one call submits the missing shards.
	maxSubmissions = 4
)

// Job is a plan to run on the cluster.
type Job struct {
	Plan *experiments.Plan
	// Spec and Out are the arguments of "commbench run", as absolute paths or,
	// for Spec, a built-in name. Dir is the results folder within Out.
	Spec, Out, Dir string
	Settings       experiments.Slurm
	Threads        int
	Force, Detach  bool
	Log            io.Writer
}

// name is the job's name in the queue. It differs for each results folder, and is
// the same whatever symbolic links lead there.
func (j *Job) name() string { return nameFor(atomicfile.Resolve(j.Dir)) }

func nameFor(dir string) string {
	sum := sha256.Sum256([]byte(dir))
	return fmt.Sprintf("commbench-%x", sum[:6])
}

// path returns a path in the folder of the batch script and the logs.
func (j *Job) path(names ...string) string {
	return filepath.Join(j.Dir, "slurm", filepath.Join(names...))
}

// Run submits the shards that have runs to do and follows them, or follows the
// array that is already at work on the folder. It submits again what is then
// missing. finished is false if it detached. Runs may still be missing when it
// has finished: the results folder tells.
func (j *Job) Run(ctx context.Context) (finished bool, err error) {
	earlier, active, err := j.findEarlier(ctx)
	if err != nil {
		return false, err
	}
	if active && j.Force {
		return false, fmt.Errorf("job %s is still at work on %s; end it with %q before --force", earlier.ID, j.Dir, earlier.cancelCommand())
	}
	shards, err := j.countShards(ctx)
	if err != nil {
		return false, err
	}
	if active {
		fmt.Fprintf(j.Log, "job %s is already at work on %s\n", earlier.ID, j.Dir)
		if j.Detach {
			return false, nil
		}
		if err := j.follow(ctx, earlier); err != nil {
			return false, err
		}
	}
	j.explain(ctx, earlier)
	if err := j.Plan.Prepare(j.Dir, j.Force); err != nil {
		return false, err
	}
	// A job that had ended before this command holds nothing back: the user may
	// have mended the cause since.
	var ended []*submission
	if active && slices.Equal(earlier.Resources, j.resources()) {
		ended = append(ended, earlier)
	}
	for round := range maxSubmissions {
		shares, err := j.Plan.Shares(j.Dir, shards)
		if err != nil {
			return false, err
		}
		indices := shardsToSubmit(shares, ended, round == 0)
		if len(indices) == 0 {
			break
		}
		s, err := j.submit(ctx, indices, shares)
		if err != nil || j.Detach {
			return false, err
		}
		if err := j.follow(ctx, s); err != nil {
			return false, err
		}
		j.explain(ctx, s)
		if err := errors.Join(j.checkFound(s), j.checkManifest()); err != nil {
			return false, err
		}
		ended = append(ended, s)
	}
	j.cleanUp()
	return true, j.checkReplaced()
}

// checkReplaced fails if runs are still to do although the folder looks complete,
// as it does when runs were forced and their earlier results still stand.
func (j *Job) checkReplaced() error {
	shares, err := j.Plan.Shares(j.Dir, 1)
	if err != nil || shares[0].Missing == 0 {
		return err
	}
	folder, err := results.Open(j.Dir)
	if err != nil {
		return err
	}
	for _, runs := range folder.Runs {
		if slices.ContainsFunc(runs, func(run results.Run) bool { return run.Status == results.Missing }) {
			return nil // The report names them.
		}
	}
	return fmt.Errorf("%d runs were not done again, and keep their earlier results; the same command without --force goes on with them", shares[0].Missing)
}

// countShards returns the size of the array: as asked, within the limit of each
// cluster that may get it, and within the number of runs.
func (j *Job) countShards(ctx context.Context) (int, error) {
	var configs strings.Builder
	// scontrol takes one cluster at a time, and does not know "all".
	for cluster := range strings.SplitSeq(requestedClusters(j.Settings.Options), ",") {
		if cluster == "all" {
			cluster = ""
		}
		config, err := call(ctx, "scontrol", onClusters(cluster, "show", "config")...)
		if err != nil {
			return 0, err
		}
		configs.WriteString(config)
	}
	limit := arrayLimit(configs.String())
	if limit == 0 {
		return 0, errors.New("this cluster allows no job arrays; submit jobs of your own that call run --shard I/N")
	}
	if j.Settings.Tasks > limit {
		fmt.Fprintf(j.Log, "the cluster allows %d tasks in an array, so the runs are shared among that many\n", limit)
	}
	runs := 0
	for _, cell := range j.Plan.Manifest().Cells {
		runs += cell.Runs
	}
	return min(cmp.Or(j.Settings.Tasks, defaultTasks), limit, runs), nil
}

// shardsToSubmit returns the array indices, from 0, of the shards that have runs
// to do. It leaves out a shard that reached a limit of time or memory in one of
// the ended submissions and has gained no run since, as it would do so again.
func shardsToSubmit(shares []experiments.Share, ended []*submission, retryFailed bool) []int {
	var indices []int
	for i, share := range shares {
		hasWork := share.Missing > 0 || retryFailed && share.Failed > 0
		stuck := slices.ContainsFunc(ended, func(s *submission) bool {
			_, atLimit := limitFlags[s.states[i]]
			return atLimit && len(s.Shares) == len(shares) && s.Shares[i] == share
		})
		if hasWork && !stuck {
			indices = append(indices, i)
		}
	}
	return indices
}

// checkFound fails if a job has left no trace. It may then be waiting where we
// do not look, so it must be neither submitted again nor lose its program.
func (j *Job) checkFound(s *submission) error {
	if len(s.states) > 0 {
		return nil
	}
	shares, err := j.Plan.Shares(j.Dir, len(s.Shares))
	if err != nil || !slices.Equal(shares, s.Shares) {
		return err
	}
	return fmt.Errorf("sbatch accepted the job, but neither squeue nor sacct shows it and it stored no run; "+
		"look for a job named %s, and for logs in %s, before you submit again", s.Name, j.path())
}

// checkManifest fails if the tasks made another plan than ours. Each task plans
// for itself and writes the manifest, so the report would be of their plan, and
// could lack whole datasets without counting a run as missing.
func (j *Job) checkManifest() error {
	theirs, err := results.ReadManifest(j.Dir)
	if err != nil {
		return err
	}
	sameRuns := func(a, b results.Cell) bool { return a.Key == b.Key && a.FirstSeed == b.FirstSeed && a.Runs == b.Runs }
	if slices.EqualFunc(theirs.Cells, j.Plan.Manifest().Cells, sameRuns) {
		return nil
	}
	err = fmt.Errorf("the tasks planned other runs than this command did: the spec has changed since, "+
		"or the compute nodes see other data or programs; see the logs in %s", j.path())
	return errors.Join(err, j.Plan.Prepare(j.Dir, false))
}
