package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// call runs one of Slurm's commands and returns what it prints.
func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	// SQUEUE_* variables are a user's own filters, and would hide our jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	out, err := cmd.Output()
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not installed: use --slurm on a cluster's login node, or --shard I/N with another scheduler", name)
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(stderr.String()))
	}
	return string(out), nil
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arrayLimit returns the most tasks that an array may have, given the output of
// "scontrol show config". By slurm.conf(5), indices run from 0 to
// MaxArraySize - 1, and max_array_tasks may set a lower count.
func arrayLimit(config string) int {
	const slurmDefault = 1001
	var limits []int
	for _, m := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(m[1]); err == nil {
			limits = append(limits, n)
		}
	}
	if limits == nil {
		return slurmDefault
	}
	return slices.Min(limits)
}

// requestedClusters returns the clusters that sbatch will choose from, given its
// options, or "" for the local one. By sbatch(1), an option overrides the
// environment.
func requestedClusters(options []string) string {
	clusters := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for _, match := range clustersOption.FindAllStringSubmatch(strings.Join(options, " "), -1) {
		clusters = match[1]
	}
	return clusters
}

var clustersOption = regexp.MustCompile(`(?:^| )(?:--clusters?[= ]|-M ?)(\S+)`)

// onClusters adds to the arguments of a command the option that directs it to
// other clusters than the local one.
func onClusters(clusters string, args ...string) []string {
	if clusters == "" {
		return args
	}
	return append([]string{"--clusters=" + clusters}, args...)
}

// jobLine matches "ID" or "ID;CLUSTER", which sbatch --parsable prints, and the
// sentence that it prints if a site's wrapper drops that option.
var jobLine = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?[ \r]*$`)

// parseJobID finds the job among what sbatch printed, which may include a site's
// banner. The id is empty if there is none, as with --quiet.
func parseJobID(out string) (id, cluster string) {
	for _, match := range jobLine.FindAllStringSubmatch(out, -1) {
		id, cluster = match[1], match[2]
	}
	return id, cluster
}

// unreachable matches Slurm's errors for a controller that does not answer.
var unreachable = regexp.MustCompile(`Unable to contact slurm controller|Socket timed out|Zero Bytes were transmitted|in standby mode`)

// task is one element of a job array.
type task struct {
	job   string // the id of the array
	index int
	// state and reason are among the codes that squeue(1) lists.
	state, reason string
}

// endStates lists the job states that nothing follows.
var endStates = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
}

func (t task) ended() bool { return slices.Contains(endStates, t.state) }

// taskLine matches a line such as "12_3|PENDING|Priority". Tasks that ended
// before they started may share a line, as in "12_[3-5]|CANCELLED".
var taskLine = regexp.MustCompile(`(?m)^ *(\d+)(?:_(\d+)|_[^|\s]*)?\|([A-Z_]+)[^|\n]*(?:\|(.*))?$`)

// parseTasks reads the output of squeue or sacct, and skips banners and the
// headings of clusters. A line without a single index gets the index -1.
func parseTasks(out string) []task {
	var tasks []task
	for _, match := range taskLine.FindAllStringSubmatch(out, -1) {
		index, err := strconv.Atoi(match[2])
		if err != nil {
			index = -1
		}
		tasks = append(tasks, task{job: match[1], index: index, state: match[3], reason: match[4]})
	}
	return tasks
}

// queuedTasks returns this user's tasks of the given name. The queue keeps those
// that have ended for a few minutes.
func queuedTasks(ctx context.Context, clusters, name string) ([]task, error) {
	out, err := call(ctx, "squeue", onClusters(clusters, "--noheader", "--all", "--array", "--states=all",
		"--user="+strconv.Itoa(os.Getuid()), "--name="+name, "--format=%i|%T|%r")...)
	return parseTasks(out), err
}

// accountedTasks returns the tasks of a job that the accounting database knows.
// Many clusters have none, so a failure only gives no tasks.
func accountedTasks(ctx context.Context, clusters, id string) []task {
	out, _ := call(ctx, "sacct", onClusters(clusters, "--noheader", "--parsable2", "--allocations", "--jobs="+id, "--format=JobID,State")...)
	return parseTasks(out)
}

// ranges writes ascending indices as sbatch's --array takes them: "0-3,7".
func ranges(indices []int) string {
	var parts []string
	for i := 0; i < len(indices); i++ {
		first := indices[i]
		for i+1 < len(indices) && indices[i+1] == indices[i]+1 {
			i++
		}
		if indices[i] == first {
			parts = append(parts, strconv.Itoa(first))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", first, indices[i]))
		}
	}
	return strings.Join(parts, ",")
}
