package slurm

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/internal/shell"
)

// submissionFile holds the last submission until a command has seen it through.
const submissionFile = "commbench-job.json"

// submission is one job array.
type submission struct {
	// ID is empty until sbatch or the queue has told it.
	ID string `json:"id"`
	// Name is the job's name in the queue. It finds the job even if the folder has
	// several paths without a link, as under two mounts.
	Name string `json:"name"`
	// Clusters says where the job is, and is empty for the local cluster.
	Clusters string `json:"clusters"`
	// Resources are the options of sbatch that the user chose.
	Resources []string `json:"resources"`
	// Shares says how far each shard had come before the job.
	Shares []experiments.Share `json:"shares"`

	// states has the last known state of each task, by its index.
	states map[int]string
}

func (s *submission) cancelCommand() string {
	return "scancel " + shell.Join(onClusters(s.Clusters, cmp.Or(s.ID, "JOB"))...)
}

// findEarlier returns the last submission for the folder, which is empty if
// there was none, and whether it still has tasks in the queue.
func (j *Job) findEarlier(ctx context.Context) (s *submission, active bool, err error) {
	s = &submission{Name: j.name(), Clusters: requestedClusters(j.Settings.Options), states: map[int]string{}}
	path := j.path(submissionFile)
	data, readErr := os.ReadFile(path)
	if readErr == nil {
		s.Name = nameFor(j.Dir) // Releases up to 1.1.0 stored no name, and took the path as it was given.
		err = json.Unmarshal(data, s)
	}
	var left []task
	if err == nil {
		left, err = j.poll(ctx, s)
	}
	if err != nil && readErr == nil {
		err = fmt.Errorf("%w; if the job in %s is gone for good, remove that file", err, path)
	}
	return s, len(left) > 0, err
}

// resources returns the options of sbatch that the settings stand for.
func (j *Job) resources() []string {
	s := j.Settings
	args := []string{"--cpus-per-task=" + strconv.Itoa(max(s.CPUs, j.Threads, 1))}
	for _, option := range [][2]string{{"partition", s.Partition}, {"time", s.Time}, {"mem", s.Memory}, {"account", s.Account}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	return append(args, s.Options...)
}

// submit submits the shards of the given indices as one array.
func (j *Job) submit(ctx context.Context, indices []int, shares []experiments.Share) (*submission, error) {
	script, err := j.writeScript(len(shares))
	if err != nil {
		return nil, err
	}
	s := &submission{Name: j.name(), Clusters: requestedClusters(j.Settings.Options), Resources: j.resources(), Shares: shares, states: map[int]string{}}
	logs := filepath.Join(strings.ReplaceAll(j.path(), "%", "%%"), "%A_%a.log")
	args := append([]string{"--parsable", "--array=" + ranges(indices), "--output=" + logs}, s.Resources...)
	// The name comes last, so that no option replaces it.
	args = append(args, "--job-name="+s.Name, script)

	out, err := call(ctx, "sbatch", args...)
	var down outage
	for err != nil && unreachable.MatchString(err.Error()) {
		if err := down.wait(ctx, err, j.Log); err != nil {
			return nil, err
		}
		// The controller may have taken the job although its answer was lost.
		var left []task
		left, err = j.poll(ctx, s)
		if err == nil && len(left) == 0 {
			out, err = call(ctx, "sbatch", args...)
		}
	}
	if err != nil {
		return nil, err
	}
	id, cluster := parseJobID(out)
	s.ID = cmp.Or(s.ID, id)
	s.Clusters = cmp.Or(cluster, s.Clusters)
	fmt.Fprintf(j.Log, "submitted job %s: %d of %d shards, with logs in %s; %q ends it\n",
		cmp.Or(s.ID, s.Name), len(indices), len(shares), j.path(), s.cancelCommand())
	data, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	return s, atomicfile.Write(j.path(submissionFile), data)
}

// ourScript matches the batch script of every release.
var ourScript = regexp.MustCompile(`(?s)^#!/bin/sh\n.*/slurm/build-[0-9a-f]{12}/commbench'? run .*SLURM_ARRAY_TASK_ID`)

// writeScript writes the batch script and a copy of this program. The copy keeps
// a rebuild, while tasks wait in the queue, from changing what they run.
func (j *Job) writeScript(shards int) (path string, err error) {
	path = j.path("job.sh")
	if old, err := os.ReadFile(path); err == nil && !ourScript.Match(old) {
		return "", fmt.Errorf("%s was not written by commbench; move it, or choose another --out", path)
	}
	program := j.path("build-"+j.Plan.Manifest().Program.Build[:12], "commbench")
	self, err := buildinfo.OpenExecutable()
	if err != nil {
		return "", err
	}
	defer func() { _ = self.Close() }()
	if err := atomicfile.Copy(program, 0o777, self); err != nil {
		return "", err
	}

	// A site may pass no environment to its jobs, so the script itself sets the
	// variables that decide which data and which external programs a task finds.
	text := "#!/bin/sh\nexport PATH=" + shell.Join(os.Getenv("PATH")) + "\"${PATH:+:$PATH}\"\n"
	if dataDir, err := datasets.DataDir(); err == nil {
		if dataDir, err = filepath.Abs(dataDir); err != nil {
			return "", err
		}
		text += "export COMMBENCH_DATA=" + shell.Join(dataDir) + "\n"
	}
	threads := max(j.Threads, 1)
	jobs := max(j.Settings.CPUs/threads, 1)
	if j.Plan.ShowsCost() {
		jobs = 1
	}
	words := []string{program, "run", j.Spec, "--out", j.Out, "--jobs", strconv.Itoa(jobs), "--threads", strconv.Itoa(threads)}
	if j.Plan.ReuseBuilds {
		words = append(words, "--reuse-builds")
	}
	text += fmt.Sprintf("exec %s --shard \"$((SLURM_ARRAY_TASK_ID + 1))/%d\"\n", shell.Join(words...), shards)
	return path, atomicfile.Write(path, []byte(text))
}

var programFolder = regexp.MustCompile(`^build-[0-9a-f]{12}$`)

// cleanUp removes the copies of the program and the note of the submission. What
// it cannot remove only takes up room.
func (j *Job) cleanUp() {
	entries, _ := os.ReadDir(j.path())
	for _, entry := range entries {
		if entry.IsDir() && programFolder.MatchString(entry.Name()) {
			_ = os.Remove(j.path(entry.Name(), "commbench"))
			_ = os.Remove(j.path(entry.Name()))
		}
	}
	_ = os.Remove(j.path(submissionFile))
}
