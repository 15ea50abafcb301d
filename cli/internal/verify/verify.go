// Package verify checks a results folder. Its manifest must be what its spec
// plans, its records what the spec gives when it is run again, and its files
// what the records give.
//
// Whatever cannot be checked is named, and keeps the folder from passing. There
// are two exceptions. No rerun can confirm the folder's history: the times, the
// error messages, and the machines and builds that made the runs. And another
// build may have other words and figures, so these are named as not covered.
package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/results"
)

// Options are the settings of [Folder].
type Options struct {
	// AllowCommands lets the folder's spec run external programs.
	AllowCommands bool
	// Inputs is the folder that the spec's paths start from; see [experiments.Reload].
	Inputs string
	Run    experiments.Options
}

// Outcome is what a verification found.
type Outcome struct {
	// Runs gave their stored result again, and Failures failed or timed out again.
	Runs, Failures int
	// Files are as the records give them, and Copies of inputs have their checksums.
	Files, Copies int
	// Differences are known to be wrong, and Unchecked could not be confirmed.
	Differences, Unchecked []string
	// Uncovered is what another build may have worded or drawn otherwise.
	Uncovered []string
	// Advice says what the user can do about them.
	Advice []string
	// Notes have no bearing on the results, such as the program's version.
	Notes []string
}

// Passed reports whether everything was checked and found right.
func (o *Outcome) Passed() bool { return len(o.Differences)+len(o.Unchecked) == 0 }

// checker is one verification under way.
type checker struct {
	Outcome
	stored *results.Folder
	// otherProgram says that the folder comes from another version or build,
	// which may have worded and drawn things otherwise.
	otherProgram bool
	// reworded are the entries that such a program described in other words.
	reworded []string
}

func (c *checker) differ(format string, args ...any) {
	c.Differences = append(c.Differences, fmt.Sprintf(format, args...))
}

func (c *checker) leaveUnchecked(format string, args ...any) {
	c.Unchecked = append(c.Unchecked, fmt.Sprintf(format, args...))
}

// differInForm reports a difference that is a fault in a folder of this
// program, but that another program may have written in good faith.
func (c *checker) differInForm(format string, args ...any) {
	if !c.otherProgram {
		c.differ(format, args...)
		return
	}
	c.leaveUnchecked(format, args...)
	program := c.stored.Manifest.Program
	c.advise("this program cannot tell an edit from what another has added or left out; verify the folder with the one that wrote it, commbench %s (build %s)",
		program.Version, short(program.Build))
}

// differInWords reports other words, which are a fault only in a folder of this program.
func (c *checker) differInWords(format string, args ...any) {
	if c.otherProgram {
		c.Uncovered = append(c.Uncovered, fmt.Sprintf(format, args...))
	} else {
		c.differ(format, args...)
	}
}

func (c *checker) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

func (c *checker) advise(format string, args ...any) {
	advice := fmt.Sprintf(format, args...)
	if !slices.Contains(c.Advice, advice) {
		c.Advice = append(c.Advice, advice)
	}
}

// Folder verifies the results folder dir, and leaves it as it is.
func Folder(ctx context.Context, dir string, options Options) (*Outcome, error) {
	stored, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	program, err := buildinfo.Program()
	if err != nil {
		return nil, err
	}
	c := &checker{stored: stored}
	c.comparePrograms(program)
	copies := c.checkCopies()
	plan, err := replan(ctx, stored, options)
	if err != nil {
		// A damaged copy is the likely cause, and the better news.
		if !c.Passed() && ctx.Err() == nil {
			c.leaveUnchecked("everything else: %v", err)
			return &c.Outcome, nil
		}
		return nil, err
	}
	temp, err := os.MkdirTemp("", "commbench-verify-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(temp) }()
	if err := errors.Join(c.compareReport(filepath.Join(temp, "report")), c.checkManifestKeys()); err != nil {
		return nil, err
	}
	c.compareInputs(plan.Manifest().Spec.Inputs, copies)
	if !c.comparePlans(plan.Manifest()) || !c.checkCompleteness() {
		return &c.Outcome, nil
	}
	rerun := filepath.Join(temp, "rerun")
	if err := plan.Run(ctx, rerun, options.Run); err != nil {
		return nil, err
	}
	fresh, err := results.Open(rerun)
	if err != nil {
		return nil, err
	}
	return &c.Outcome, c.compareRuns(fresh)
}

// replan plans the spec that a folder holds.
func replan(ctx context.Context, stored *results.Folder, options Options) (*experiments.Plan, error) {
	spec, err := experiments.Reload(stored, options.Inputs)
	if err != nil {
		return nil, err
	}
	if commands := spec.Commands(); len(commands) > 0 && !options.AllowCommands {
		var list strings.Builder
		for _, command := range commands {
			fmt.Fprintf(&list, "\n  %q", command)
		}
		return nil, fmt.Errorf("%s runs external programs, with your rights; if you trust them, add --allow-commands:%s", stored.Dir, &list)
	}
	spec.Threads = options.Run.Jobs
	plan, err := spec.Plan(ctx)
	if err != nil && ctx.Err() == nil && options.Inputs == "" {
		err = fmt.Errorf("%w\n--inputs DIR says where the spec's files are", err)
	}
	return plan, err
}

func short(checksum string) string { return checksum[:min(len(checksum), 12)] }
