package cli

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/cli/internal/bench"
)

const (
	defaultThreshold = 0.05
	defaultCountStep = 0.01
)

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure and track speed, and gate on regressions",
		Long: `Run and profile the Go benchmarks of a Go module, compare two files of results,
or chart a history. A regression gives exit code 1; results that allow no verdict
give 2.`,
		Example: `  commbench bench run --against main
  commbench bench compare old.bench new.bench`,
	}
	cmd.AddCommand(newBenchCompareCommand(), newBenchHistoryCommand(), newBenchRunCommand())
	return cmd
}

func newBenchCompareCommand() *cobra.Command {
	var rules bench.Rules
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Compare two files of benchmark results",
		Long: `Compare two files in Go's benchmark format: the output of go test -bench or of
bench run, or the timings.bench of two experiments.

Exit code 1 means a regression: a time that is slower by more than the threshold,
and significantly so after Holm's correction for the number of benchmarks; memory
or instructions that grew by more than the threshold; a loop that began to
allocate; a fall in modularity of any size; or a changed result-checksum.

Exit code 2 means no verdict: a time that looks slower by more than the threshold
but is undecided, too few samples, an empty or malformed file, a failed benchmark,
or no benchmark in common.`,
		Example: `  commbench bench compare old.bench new.bench
  commbench bench compare before/office/timings.bench out/office/timings.bench --threshold 10%`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			before, err := bench.Read(args[0])
			if err != nil {
				return err
			}
			after, err := bench.Read(args[1])
			if err != nil {
				return err
			}
			report, err := bench.Compare(before, after, rules)
			if err != nil {
				return err
			}
			if err := report.Write(cmd.OutOrStdout()); err != nil {
				return err
			}
			return gateError(report.Err())
		},
	}
	addRuleFlags(cmd, &rules)
	cmd.Flags().StringSliceVar(&rules.Ignore, "ignore", nil, "pool results that differ only in the configuration `KEYS`, as in benchstat")
	return cmd
}

func newBenchRunCommand() *cobra.Command {
	var options bench.Options
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Run and profile the benchmarks, or gate against a revision",
		Long: `Build and run the benchmarks of the Go module that holds the current folder. This
needs Go. It writes the results, CPU and memory profiles, and tables of the top
functions in Markdown and LaTeX.

With --against it also builds that git revision in a temporary folder, runs the two
in turn, prints benchstat's table and gates, with the exit codes of bench compare.
It then profiles both sides of the benchmarks that regressed, and writes gate.md.
The working tree is measured as it is, and left alone.

With --instructions it counts the instructions of the module's own functions. A
busy machine does not disturb counts, but they miss caches and threads.

With --record it appends the measurement of the present commit to a history, for
bench history. With --commits it measures each commit of a range that the history
lacks, and gates none. The first --against of a history names its baseline.

The Scale benchmarks take minutes, and run only if --bench names them.`,
		Example: `  commbench bench run
  commbench bench run --against main --bench Kernel
  commbench bench run --against main --instructions --threshold 1%
  commbench bench run --instructions --record history.bench --commits v1.0.0..main
  commbench bench run --bench Scale --count 1`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			// An unset variable in a CI script must not turn the gate off.
			for _, flag := range [][2]string{{"against", "a git revision, such as main"}, {"record", "a file"}, {"commits", "a range, such as v1.0.0..main"}} {
				if f := cmd.Flags().Lookup(flag[0]); f.Changed && f.Value.String() == "" {
					return fmt.Errorf("--%s is empty: give %s", flag[0], flag[1])
				}
			}
			options.Stdout, options.Stderr = cmd.OutOrStdout(), cmd.ErrOrStderr()
			return gateError(bench.Run(cmd.Context(), options))
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Against, "against", "", "compare the working tree with the git revision `REV`")
	flags.StringVar(&options.Out, "out", filepath.Join("out", "bench"), "write into the folder `DIR`")
	flags.StringVar(&options.Pattern, "bench", "", "run only the benchmarks that match `REGEXP`, as in go test")
	flags.IntVar(&options.Count, "count", 0,
		fmt.Sprintf("take `N` samples of each benchmark (default %d, %d with --against, %d with --record, 1 with --instructions)",
			bench.DefaultCount, bench.DefaultCountAgainst, bench.DefaultCountRecorded))
	flags.StringVar(&options.Benchtime, "benchtime", "",
		fmt.Sprintf("spend `D`, a duration or a count such as 3x, on each sample (default %s, %s with --against or --record, %s with --instructions)",
			bench.DefaultBenchtime, bench.DefaultBenchtimeAgainst, bench.DefaultBenchtimeCounted))
	flags.DurationVar(&options.Budget, "budget", bench.DefaultBudget, "sample undecided benchmarks further for at most the time `D`")
	flags.BoolVar(&options.Instructions, "instructions", false, "count instructions with Valgrind, in place of timing")
	flags.StringSliceVar(&options.Packages, "packages", nil,
		"measure the packages that match `PATTERNS`, such as ./... (default: the root package if it has benchmarks, else all)")
	flags.StringVar(&options.Record, "record", "", "append the measurement to the history in `FILE`")
	flags.StringVar(&options.Commits, "commits", "", "record each commit of the range `A..B`, in place of the working tree")
	addRuleFlags(cmd, &options.Rules)
	return cmd
}

func newBenchHistoryCommand() *cobra.Command {
	var out string
	var threshold percentage
	cmd := &cobra.Command{
		Use:   "history FILE",
		Short: "Chart a history, and find the commits where speed changed",
		Long: `Read a history that bench run --record wrote. Write a chart for each benchmark
and a table of the steps, each with its commit, as history.md, history.tex and
history.html. The charts are also in history.svg, and the steps in steps.csv.`,
		Example: `  commbench bench history history.bench --out out/history`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			least := bench.Thresholds{Time: defaultThreshold, Instructions: defaultCountStep}
			if cmd.Flags().Changed("threshold") {
				least = bench.Thresholds{Time: float64(threshold), Instructions: float64(threshold)}
			}
			return bench.WriteHistory(args[0], out, least, cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVar(&out, "out", filepath.Join("out", "history"), "write into the folder `DIR`")
	cmd.Flags().Var(&threshold, "threshold", "the change beyond which there is a step (default 5% for times, 1% for counts)")
	cmd.Flags().Lookup("threshold").DefValue = "" // The usage gives the two defaults.
	return cmd
}

func gateError(err error) error {
	if errors.Is(err, bench.ErrRegression) {
		return failure(err)
	}
	return err
}

func addRuleFlags(cmd *cobra.Command, rules *bench.Rules) {
	rules.Threshold = defaultThreshold
	cmd.Flags().Var((*percentage)(&rules.Threshold), "threshold", "the growth in time, instructions or memory that still passes")
	cmd.Flags().BoolVar(&rules.Strict, "strict", false, "give exit code 2 if any benchmark stays undecided")
}

// percentage is the flag --threshold, held as a fraction.
type percentage float64

func (p *percentage) String() string { return fmt.Sprintf("%.4g%%", 100**p) }
func (p *percentage) Type() string   { return "PERCENT" }

func (p *percentage) Set(s string) error {
	fraction, err := bench.ParseThreshold(s)
	*p = percentage(fraction)
	return err
}
