package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/cli/internal/verify"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/results"
)

func newVerifyCommand() *cobra.Command {
	var options verify.Options
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Rerun an experiment and compare it with its results folder",
		Long: `Run the experiment of a results folder again, and compare its manifest, runs,
inputs and report with the rerun. Exit 1 if anything differs or cannot be checked;
each such thing is named. In a folder of another build, every table is checked,
but not the prose and the figures. The folder is not changed. DIR may also hold
results folders, at any depth.`,
		Example: `  commbench verify out/asim2017
  commbench verify from-the-authors --allow-commands`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := verify.Find(args[0])
			if err == nil && len(found.Folders) == 0 {
				err = noManifest(args[0])
			}
			if err := errors.Join(err, atLeastOne(cmd, "jobs")); err != nil {
				return err
			}
			var problems []error
			for _, dir := range found.Lost {
				fmt.Fprintf(cmd.OutOrStdout(), "not checked: %s has results but no %s\n", dir, results.ManifestFile)
				problems = append(problems, fmt.Errorf("%s is not verified", dir))
			}
			if len(found.Others) > 0 {
				fmt.Fprintln(cmd.OutOrStdout(), "not covered, being in no results folder:", prose.Enumerate(found.Others))
			}
			for _, dir := range found.Folders {
				meter := newMeter(cmd.ErrOrStderr(), dir)
				options.Run.Progress = meter.show
				outcome, err := verify.Folder(cmd.Context(), dir, options)
				meter.end(false)
				if err != nil {
					return err
				}
				note(cmd, outcome.Notes...)
				printOutcome(cmd.OutOrStdout(), dir, outcome)
				if !outcome.Passed() {
					problems = append(problems, fmt.Errorf("%s is not verified", dir))
				}
			}
			return failure(errors.Join(problems...))
		},
	}
	jobsFlag(cmd, &options.Run)
	cmd.Flags().BoolVar(&options.AllowCommands, "allow-commands", false, "let the folder's spec run its external programs")
	cmd.Flags().StringVar(&options.Inputs, "inputs", "", "the `DIR` that the spec's paths start from (default: the spec's own, or else the folder's copies)")
	return cmd
}

// printOutcome says what differs, what was not checked, what was, and what the user can do.
func printOutcome(w io.Writer, dir string, outcome *verify.Outcome) {
	printEach := func(lead string, texts []string) {
		for _, text := range texts {
			fmt.Fprintln(w, lead, text)
		}
	}
	printEach("differs:", outcome.Differences)
	printEach("not checked:", outcome.Unchecked)
	printEach("not covered:", outcome.Uncovered)
	count := func(n int, one, several string) string {
		if n == 1 {
			return "1 " + one
		}
		return fmt.Sprintf("%d %s", n, several)
	}
	checked := count(outcome.Runs, "run gave the stored result again", "runs gave the stored results again")
	if outcome.Failures > 0 {
		checked += fmt.Sprintf(", %d failed or timed out again", outcome.Failures)
	}
	checked += ", " + count(outcome.Files, "file agrees", "files agree") + " with the records"
	if outcome.Copies > 0 {
		checked += ", " + count(outcome.Copies, "copy of an input is whole", "copies of inputs are whole")
	}
	if !outcome.Passed() {
		fmt.Fprintln(w, "checked:", checked)
		printEach("what to do:", outcome.Advice)
		return
	}
	fmt.Fprintf(w, "%s is verified: %s, and the manifest agrees with its spec\n", dir, checked)
	fmt.Fprintln(w, "  No rerun can confirm its times, its error messages, or the machines and builds that it names.")
}
