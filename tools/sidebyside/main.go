// Command sidebyside times commbench beside igraph and gonum, and prints the
// tables of docs/performance.md as Markdown.
//
//	go run ./tools/sidebyside [flags] [EDGELIST...]
//
// Without files it uses its standard graphs, which it keeps in a cache folder.
// Weights are ignored. Progress goes to standard error.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/commbench/commbench/internal/suggest"
)

// comparisons are the values of -algorithms, in the order of the tables.
var comparisons = []string{"louvain", "leiden", "clauset", "eigenvector", "gonum", "load"}

type config struct {
	python, collection, cache string
	comparisons, files        []string
	runs, small               int
	budget, gonumLimit        time.Duration
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

// run returns the exit status: 1 if a measurement failed, and 2 for bad usage.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c, err := parseFlags(args, stderr)
	status := 2
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
	case os.Getenv(gonumVariable) != "":
		status, err = 1, serveGonum(ctx, os.Stdin, stdout)
	default:
		status, err = 1, compare(ctx, c, stdout, stderr)
	}
	if err != nil {
		fmt.Fprintln(stderr, "sidebyside:", err)
		return status
	}
	return 0
}

func parseFlags(args []string, stderr io.Writer) (config, error) {
	var c config
	flags := flag.NewFlagSet("sidebyside", flag.ContinueOnError)
	flags.StringVar(&c.python, "python", "/usr/bin/python3", "a Python that has igraph")
	flags.StringVar(&c.collection, "collection", "", "`folder` with astro-ph.gt.gz and the other real graphs (default: that of graph-tool)")
	flags.StringVar(&c.cache, "cache", "", "`folder` for the standard graphs (default: in the user's cache folder)")
	chosen := flags.String("algorithms", strings.Join(comparisons, ","), "the comparisons to run")
	flags.IntVar(&c.runs, "runs", 10, "most runs of each program on each graph")
	flags.DurationVar(&c.budget, "budget", 12*time.Second, "a program is not run again on a graph once its runs have taken this long")
	flags.IntVar(&c.small, "small", 250_000, "most `edges` for clauset, eigenvector and gonum")
	flags.DurationVar(&c.gonumLimit, "gonum-limit", 30*time.Second, "time after which a run of gonum is stopped")
	flags.SetOutput(io.Discard)
	if err := flags.Parse(args); err != nil {
		fmt.Fprintln(stderr, "Usage: go run ./tools/sidebyside [flags] [EDGELIST...]")
		flags.SetOutput(stderr)
		flags.PrintDefaults()
		return c, err
	}
	if c.runs < 1 || c.budget <= 0 || c.gonumLimit <= 0 {
		return c, errors.New("-runs, -budget and -gonum-limit must be above 0")
	}
	c.comparisons, c.files = strings.Split(*chosen, ","), flags.Args()
	for _, name := range c.comparisons {
		if !slices.Contains(comparisons, name) {
			return c, suggest.Unknown("algorithm", name, comparisons)
		}
	}
	for _, path := range c.files {
		if strings.HasPrefix(path, "-") {
			return c, fmt.Errorf("%s: flags go before the files", path)
		}
		if _, err := os.Stat(path); err != nil {
			return c, err
		}
	}
	return c, nil
}

// compare runs all comparisons. If one fails or is interrupted, it still prints
// those that were finished.
func compare(ctx context.Context, c config, stdout, stderr io.Writer) error {
	igraph, about, err := startIgraph(ctx, c.python)
	if err != nil {
		return err
	}
	defer igraph.stop()
	b := bench{config: c, igraph: igraph, progress: stderr, report: report{igraphVersion: about.Version}}
	if len(c.files) == 0 {
		if c.collection == "" {
			c.collection = about.Collection
		}
		if c.files, b.report.skipped, err = standardFiles(c, standardGraphs, stderr); err != nil {
			return err
		}
	}
	for _, path := range c.files {
		if err = b.measureFile(ctx, path); err != nil {
			err = fmt.Errorf("%s: %w", path, err)
			b.report.skipped = append(b.report.skipped, "Incomplete, because of an error: "+err.Error())
			break
		}
	}
	return errors.Join(err, b.report.write(stdout, c))
}
