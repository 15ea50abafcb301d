// Package cli is the command line of commbench. A program that registers its
// own algorithms or metrics and then calls [Main] has every command, with them.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/internal/shell"
	"github.com/commbench/commbench/internal/suggest"
)

// shutdownLimit is how long an interrupted command has to end by itself. Nothing is
// lost if it does not: records are stored at once, and files are replaced whole.
const shutdownLimit = 800 * time.Millisecond

// Main runs the command line of this process, with whatever the program has
// registered, and exits. The commands that do runs start copies of the program
// as workers, so whatever comes before Main is done again in each; see
// [experiments.UseWorkers].
func Main() {
	experiments.UseWorkers()
	os.Exit(executeUntilInterrupted())
}

// executeUntilInterrupted runs the command line and returns its exit code.
func executeUntilInterrupted() int {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	done := make(chan int, 1)
	go func() { done <- execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }()
	select {
	case code := <-done:
		if ctx.Err() == nil || code == exitDone {
			return code
		}
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(shutdownLimit):
		}
	}
	fmt.Fprintln(os.Stderr, "\ncommbench: interrupted"+resumeHint(os.Args[1:]))
	return exitInterrupted
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err != nil && ctx.Err() == nil {
		fmt.Fprintln(stderr, "commbench:", err)
	}
	return exitCode(err)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "commbench",
		Short: "Reproducible benchmarks of community detection on graphs with node attributes",
		Long: `Commbench runs community-detection algorithms on graphs with node attributes, and
writes tables, figures and an audit of published values.

Results go to stdout; progress, notes and errors to stderr.
Exit 0: done. Exit 1: a run or a check failed. Exit 2: bad usage or bad input.`,
		Example: `  commbench run asim2017             # regenerate and audit a paper's tables
  commbench detect karate -a louvain # find communities in one graph
  commbench init mine                # start an experiment of your own`,
		Version:       buildinfo.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(flagError)
	root.AddCommand(
		newRunCommand(), newDetectCommand(), newScoreCommand(), newReportCommand(), newVerifyCommand(),
		newInitCommand(), newListCommand(), newDatasetsCommand(), newBenchCommand(),
	)
	root.InitDefaultCompletionCmd()
	addArgumentChecks(root)
	return root
}

// addArgumentChecks makes every group of commands refuse an unknown subcommand,
// and every other command show its usage after a wrong number of arguments.
func addArgumentChecks(cmd *cobra.Command) {
	var names []string
	for _, sub := range cmd.Commands() {
		names = append(names, sub.Name())
		addArgumentChecks(sub)
	}
	if cmd.Name() == "completion" {
		cmd.Example = "  source <(commbench completion bash)"
	}
	if check := cmd.Args; len(names) > 0 {
		cmd.Args = cobra.ArbitraryArgs
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return suggest.Unknown("command", args[0], names)
			}
			return cmd.Help()
		}
	} else if check != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := check(cmd, args); err != nil {
				return fmt.Errorf("%w\nusage: %s", err, cmd.UseLine())
			}
			return nil
		}
	}
}

// note prints a remark for the user.
func note(cmd *cobra.Command, texts ...string) {
	for _, text := range texts {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text)
	}
}

// resumeHint says how to go on after "run" was interrupted.
func resumeHint(args []string) string {
	if len(args) == 0 || args[0] != "run" {
		return ""
	}
	hint := ". The finished runs are stored, and a submitted Slurm job goes on."
	words := slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return strings.HasPrefix(arg, "--force") })
	if len(words) < len(args) {
		hint += " The runs that --force had not yet replaced keep their earlier results."
	}
	return hint + " To resume:\n  " + shell.Join(os.Args[0]) + " " + shell.Join(words...)
}
