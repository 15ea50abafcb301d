package cli

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/cli/internal/bench"
)

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure speed, and gate on regressions",
		Long: `Run and profile the Go benchmarks of a checkout, or compare two files of
results. A regression gives exit code 1; results that allow no verdict give 2.`,
		Example: `  commbench bench run --against main
  commbench bench compare old.bench new.bench`,
	}
	cmd.AddCommand(newBenchCompareCommand(), newBenchRunCommand())
	return cmd
}

func newBenchCompareCommand() *cobra.Command {
	var threshold percentage
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Compare two files of benchmark results",
		Long: `Compare two files in Go's benchmark format: the output of go test -bench or of
bench run, or the timings.bench of two experiments.

Exit code 1 means a regression: a time that is slower by more than the threshold,
and significantly so after Holm's correction for the number of benchmarks; memory
that grew by more than the threshold; a loop that began to allocate; or a fall in
modularity of any size.

Exit code 2 means no verdict: too few samples, an empty or malformed file, a
failed benchmark, or no benchmark in common.`,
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
			report, err := bench.Compare(before, after, float64(threshold))
			if err != nil {
				return err
			}
			if err := report.Write(cmd.OutOrStdout()); err != nil {
				return err
			}
			return gateError(report.Err())
		},
	}
	threshold.addFlag(cmd)
	return cmd
}

func newBenchRunCommand() *cobra.Command {
	var threshold percentage
	var options bench.Options
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Run and profile the benchmarks, or gate against a revision",
		Long: `Build and run the benchmarks of the checkout that holds the current folder. This
needs Go. It writes the results, CPU and memory profiles, and tables of the top
functions in Markdown and LaTeX.

With --against it also builds that git revision in a temporary folder, runs the two
in turn, prints benchstat's table and gates, with the exit codes of bench compare.
It then profiles only the benchmarks that regressed. The working tree is measured
as it is, and left alone.

The Scale benchmarks take minutes, and run only if --bench names them.`,
		Example: `  commbench bench run
  commbench bench run --against main --bench Kernel
  commbench bench run --bench Scale --count 1`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			// An unset variable in a CI script must not turn the gate off.
			if cmd.Flags().Changed("against") && options.Against == "" {
				return errors.New("--against is empty: give a git revision, such as main")
			}
			options.Threshold = float64(threshold)
			options.Stdout, options.Stderr = cmd.OutOrStdout(), cmd.ErrOrStderr()
			return gateError(bench.Run(cmd.Context(), options))
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Against, "against", "", "compare the working tree with the git revision `REV`")
	flags.StringVar(&options.Out, "out", filepath.Join("out", "bench"), "write into the folder `DIR`")
	flags.StringVar(&options.Pattern, "bench", "", "run only the benchmarks that match `REGEXP`, as in go test")
	flags.IntVar(&options.Count, "count", 0,
		fmt.Sprintf("take `N` samples of each benchmark (default %d, or %d with --against)", bench.DefaultCount, bench.DefaultCountAgainst))
	flags.StringVar(&options.Benchtime, "benchtime", "",
		fmt.Sprintf("spend `D`, a duration or a count such as 3x, on each sample (default %s, or %s with --against)", bench.DefaultBenchtime, bench.DefaultBenchtimeAgainst))
	threshold.addFlag(cmd)
	return cmd
}

func gateError(err error) error {
	if errors.Is(err, bench.ErrRegression) {
		return failure(err)
	}
	return err
}

// percentage is the flag --threshold, held as a fraction.
type percentage float64

func (p *percentage) addFlag(cmd *cobra.Command) {
	*p = 0.05
	cmd.Flags().Var(p, "threshold", "the growth in time or memory that still passes")
}

func (p *percentage) String() string { return fmt.Sprintf("%.4g%%", 100**p) }
func (p *percentage) Type() string   { return "PERCENT" }

func (p *percentage) Set(s string) error {
	fraction, err := bench.ParseThreshold(s)
	*p = percentage(fraction)
	return err
}
