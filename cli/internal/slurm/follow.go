package slurm

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"
)

const (
	// The queue is asked at growing intervals, to spare the controller.
	firstPoll, slowestPoll = 500 * time.Millisecond, 30 * time.Second
	// longestOutage is how long the controller may fail to answer.
	longestOutage = 30 * time.Minute
)

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// outage is a series of failed calls to Slurm. The zero value has had none.
type outage struct{ start time.Time }

// wait pauses after a failed call, or returns an error if it is time to give up.
func (o *outage) wait(ctx context.Context, cause error, log io.Writer) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if o.start.IsZero() {
		o.start = time.Now()
		fmt.Fprintf(log, "Slurm does not answer; trying again for up to %.0f minutes: %v\n", longestOutage.Minutes(), cause)
	}
	elapsed := time.Since(o.start)
	if elapsed > longestOutage {
		return fmt.Errorf("lost sight of the job, which may still run; the same command follows it again: %w", cause)
	}
	return sleep(ctx, min(firstPoll+elapsed/4, slowestPoll))
}

// poll returns the tasks at work on the folder, and notes their states in s.
func (j *Job) poll(ctx context.Context, s *submission) (left []task, err error) {
	tasks, err := queuedTasks(ctx, s.Clusters, s.Name)
	left = slices.DeleteFunc(slices.Clone(tasks), task.ended)
	if len(left) > 0 {
		s.ID = left[0].job
	}
	// The queue may also list the ended tasks of earlier jobs of the same name.
	for _, t := range tasks {
		if t.job == s.ID {
			s.states[t.index] = t.state
		}
	}
	return left, err
}

// follow waits until no task of the job is left.
func (j *Job) follow(ctx context.Context, s *submission) error {
	var down outage
	var shown string
	for pause := firstPoll; ; pause = min(pause*5/4, slowestPoll) {
		if err := sleep(ctx, pause); err != nil {
			return err
		}
		left, err := j.poll(ctx, s)
		if err != nil {
			if err := down.wait(ctx, err, j.Log); err != nil {
				return err
			}
			continue
		}
		down = outage{}
		if len(left) == 0 {
			return nil
		}
		if status := describe(left); status != shown {
			fmt.Fprintf(j.Log, "job %s: %s\n", s.ID, status)
			shown = status
		}
	}
}

// describe counts the tasks that are left, and gives Slurm's reasons for those
// that wait.
func describe(left []task) string {
	waiting := map[string]int{}
	for _, t := range left {
		if t.state != "RUNNING" && t.reason != "" && t.reason != "None" {
			waiting[t.reason]++
		}
	}
	status := fmt.Sprintf("tasks left: %d", len(left))
	for _, reason := range slices.Sorted(maps.Keys(waiting)) {
		status += fmt.Sprintf("; %d waiting (%s)", waiting[reason], reason)
	}
	return status
}

// limitFlags has the flag to raise for each state that a limit causes.
var limitFlags = map[string]string{"OUT_OF_MEMORY": "--memory", "TIMEOUT": "--time"}

// explain says how the tasks of an ended job failed, if any did.
func (j *Job) explain(ctx context.Context, s *submission) {
	if s.ID == "" {
		return
	}
	// The queue may have forgotten a task before we saw it end.
	for _, t := range accountedTasks(ctx, s.Clusters, s.ID) {
		if t.ended() {
			s.states[t.index] = t.state
		}
	}
	for _, state := range endStates {
		var indices []int
		for _, index := range slices.Sorted(maps.Keys(s.states)) {
			if s.states[index] == state {
				indices = append(indices, index)
			}
		}
		if len(indices) == 0 || state == "COMPLETED" {
			continue
		}
		which := "tasks"
		if indices[0] >= 0 {
			which += " " + ranges(indices)
		}
		fmt.Fprintf(j.Log, "job %s: %s ended as %s", s.ID, which, state)
		if flag, atLimit := limitFlags[state]; atLimit {
			fmt.Fprintf(j.Log, "; raise %s, since a shard that gains no run is not submitted again unchanged", flag)
		}
		log := j.path(fmt.Sprintf("%s_%d.log", s.ID, indices[0]))
		if tail := lastLines(log, 3); tail != "" {
			fmt.Fprintf(j.Log, "; %s ends with:\n  %s", log, tail)
		}
		fmt.Fprintln(j.Log)
	}
}

// lastLines returns the end of a file, indented, or "" if it cannot be read.
func lastLines(path string, count int) string {
	data, _ := os.ReadFile(path)
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	return strings.Join(lines[max(0, len(lines)-count):], "\n  ")
}
