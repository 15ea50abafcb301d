package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/reports"
	"github.com/commbench/commbench/results"
)

// namedShortfalls is the most cells that an error names; the report names all.
const namedShortfalls = 12

var errRunsFailed = errors.New("runs have no result")

func newReportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Render a report again from its stored runs",
		Long: `Write the tables, figures and reports of a results folder again, from its manifest
and records alone. This joins the shares of run --shard. If runs are missing, it
names them and exits 1. DIR may also be a folder of results folders.`,
		Example: "  commbench report out/asim2017",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dirs, err := resultsFolders(args[0])
			if err != nil {
				return err
			}
			var problems []error
			for _, dir := range dirs {
				folder, err := writeReport(cmd, dir)
				if err != nil {
					return err
				}
				noteCorrections(cmd.ErrOrStderr(), folder.Manifest)
				problems = append(problems, shortfall(folder, results.Missing))
			}
			// An index above DIR is left alone: nothing says that folder is ours.
			if dirs[0] != args[0] {
				problems = append(problems, reports.WriteIndex(args[0]))
			}
			return failure(errors.Join(problems...))
		},
	}
}

// resultsFolders returns dir if it is a results folder, and else those in it.
func resultsFolders(dir string) ([]string, error) {
	has := func(dir string) bool {
		_, err := os.Stat(filepath.Join(dir, results.ManifestFile))
		return err == nil
	}
	if has(dir) {
		return []string{dir}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var dirs []string
	for _, entry := range entries {
		if inner := filepath.Join(dir, entry.Name()); has(inner) {
			dirs = append(dirs, inner)
		}
	}
	if dirs == nil {
		return nil, noManifest(dir)
	}
	return dirs, nil
}

func noManifest(dir string) error {
	return fmt.Errorf("%s has no %s; name a folder that run wrote, such as out/asim2017", dir, results.ManifestFile)
}

// writeReport renders a results folder and prints its headline.
func writeReport(cmd *cobra.Command, dir string) (*results.Folder, error) {
	folder, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	if err := reports.Write(folder, dir); err != nil {
		err = fmt.Errorf("cannot write the report (the runs are stored; \"commbench report %s\" tries again): %w", dir, err)
		if errors.Is(err, reports.ErrForeignFile) {
			return nil, err
		}
		return nil, failure(err)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", folder.Manifest.Name, filepath.Join(dir, "report.md"))
	for _, line := range reports.Headline(folder) {
		fmt.Fprintln(cmd.OutOrStdout(), "  "+line)
	}
	return folder, nil
}

// shortfall returns an error that names the cells with runs of the given statuses, or nil.
func shortfall(f *results.Folder, statuses ...results.Status) error {
	m := f.Manifest
	var lines []string
	total, timedOut := 0, 0
	for c, cell := range m.Cells {
		for _, status := range statuses {
			first := slices.IndexFunc(f.Runs[c], func(run results.Run) bool { return run.Status == status })
			if first < 0 {
				continue
			}
			count := 0
			for i := range f.Runs[c] {
				if f.Runs[c][i].Status == status {
					count++
				}
			}
			total += count
			if status == results.Timeout {
				timedOut += count
			}
			line := fmt.Sprintf("%s on %s: %d of %d %s, first repetition %d",
				m.Algorithms[cell.Algorithm].ID(), m.Datasets[cell.Dataset].ID(), count, cell.Runs, status, first+1)
			if cause := f.Runs[c][first].Error; cause != "" {
				line += ": " + strings.ReplaceAll(cause, "\n", "\n    ")
			}
			lines = append(lines, line)
		}
	}
	if total == 0 {
		return nil
	}
	if more := len(lines) - namedShortfalls; more > 0 {
		lines = append(lines[:namedShortfalls], fmt.Sprintf("and %d more, which the report names", more))
	}
	var advice string
	if timedOut < total {
		advice = "; running the spec again does only what is left"
	}
	if timedOut > 0 {
		advice += "; a time-out is stored, and is tried again only if you raise timeout in the spec, or redo every run with --force"
	}
	return fmt.Errorf("%s: %d %w%s\n  %s", m.Name, total, errRunsFailed, advice, strings.Join(lines, "\n  "))
}

// notRedone returns an error if runs that were forced gave no new result, or nil.
func notRedone(f *results.Folder) error {
	m := f.Manifest
	count, first := 0, ""
	for c, cell := range m.Cells {
		for i := range f.Runs[c] {
			cause := f.Runs[c][i].RedoError
			if cause == "" {
				continue
			}
			count++
			if first == "" {
				first = fmt.Sprintf("%s on %s, repetition %d: %s", m.Algorithms[cell.Algorithm].ID(), m.Datasets[cell.Dataset].ID(), i+1, cause)
			}
		}
	}
	if count == 0 {
		return nil
	}
	return fmt.Errorf("%s: %d forced %w, so the report shows their earlier results; only --force tries them again\n  %s",
		m.Name, count, errRunsFailed, strings.ReplaceAll(first, "\n", "\n    "))
}
