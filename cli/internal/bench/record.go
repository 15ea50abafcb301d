package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/perf/benchfmt"
)

// The configuration keys of a history. The first five, and the two values of
// keyRole, are those that golang.org/x/perf/benchseries reads.
const (
	keyRun      = "runstamp"
	keyRole     = "toolchain"
	keyCommit   = roleCommit + "-commit"
	keyBaseline = roleBaseline + "-commit"
	keyGo       = "go"
	// keySelection has the flags that chose the benchmarks.
	keySelection = "selection"

	roleCommit   = "experiment"
	roleBaseline = "baseline"

	// DefaultCountRecorded is enough for a step to be significant among thousands of tests.
	DefaultCountRecorded = 20
)

// readHistory reads a file that --record wrote.
func readHistory(path string) (*Results, error) {
	history, err := Read(path)
	if err != nil {
		return nil, err
	}
	for _, line := range history.lines {
		for _, role := range []string{roleCommit, roleBaseline} {
			if _, err := recordedCommit(line, role); err != nil {
				_, number := line.Pos()
				return nil, fmt.Errorf("%s:%d: %w; a history is written by bench run --record", path, number, err)
			}
		}
	}
	return history, nil
}

// recorder appends measurements to a history.
type recorder struct {
	Options
	root string
	// earlier is what the file held at the start.
	earlier  []*benchfmt.Result
	baseline commit
}

// newRecorder reads the history, if there is one, and chooses the baseline: the
// revision of --against, else that of the history, else the given one.
func (o Options) newRecorder(ctx context.Context, root, firstBaseline string) (*recorder, error) {
	r := &recorder{Options: o, root: root}
	if info, err := os.Stat(o.Record); err == nil && info.Size() > 0 {
		history, err := readHistory(o.Record)
		if err != nil {
			return nil, err
		}
		r.earlier = history.lines
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var recorded string
	if i := slices.IndexFunc(r.earlier, r.hasUnit); i >= 0 {
		recorded = r.earlier[i].GetConfig(keyBaseline)
	}
	var err error
	if r.baseline, err = describeCommit(ctx, root, cmp.Or(o.Against, recorded, firstBaseline)); err != nil {
		return nil, err
	}
	if !o.Instructions && recorded != "" && recorded != r.baseline.hash {
		return nil, fmt.Errorf("the times in %s are relative to %s, and those against %s would not be comparable; leave out --against, or record into a new file",
			o.Record, recorded, o.Against)
	}
	return r, os.MkdirAll(filepath.Dir(o.Record), 0o755)
}

// hasUnit reports whether a result has what is being measured: a count, or a time.
func (r *recorder) hasUnit(line *benchfmt.Result) bool {
	unit := unitTime
	if r.Instructions {
		unit = unitInstructions
	}
	_, has := line.Value(unit)
	return has
}

func (r *recorder) selection() string {
	return strings.Join(append([]string{strconv.Quote(r.Pattern)}, r.Packages...), " ")
}

// has reports whether the history has these benchmarks for a commit. Counts must
// be of a Go version and this architecture as well.
func (r *recorder) has(hash, goVersion string) bool {
	return slices.ContainsFunc(r.earlier, func(line *benchfmt.Result) bool {
		return line.GetConfig(keyCommit) == hash && line.GetConfig(keySelection) == r.selection() && r.hasUnit(line) &&
			(!r.Instructions || line.GetConfig(keyGo) == goVersion && line.GetConfig("goarch") == runtime.GOARCH)
	})
}

// checkClean refuses a working tree that is not the commit it would be recorded as.
func (r *recorder) checkClean(ctx context.Context) error {
	// The first lists what differs from HEAD, and the second the new source files.
	edited, err := git(ctx, r.root, "diff", "HEAD", "--name-only", "--relative", "-z")
	if err != nil {
		return err
	}
	added, err := git(ctx, r.root, "ls-files", "--others", "--exclude-standard", "-z", "--", "*.go")
	if err != nil {
		return err
	}
	history, _ := os.Stat(r.Record) // It may not exist yet.
	for name := range strings.SplitSeq(edited+added, "\x00") {
		if file, _ := os.Stat(filepath.Join(r.root, name)); name != "" && !os.SameFile(file, history) {
			return fmt.Errorf("%s is not committed, and a history is of commits; commit it, or record the last commit with --commits HEAD~..HEAD", name)
		}
	}
	return nil
}

// recordTree measures the working tree, which must be clean, and appends it. With
// --against it gates as well, and returns the verdict.
func (o Options) recordTree(ctx context.Context, root, scratch string) error {
	r, err := o.newRecorder(ctx, root, "HEAD")
	if err != nil {
		return err
	}
	if err := r.checkClean(ctx); err != nil {
		return err
	}
	head, err := describeCommit(ctx, root, "HEAD")
	if err != nil {
		return err
	}
	suites, err := o.buildBoth(ctx, root, cmp.Or(o.Against, r.baseline.hash), scratch)
	if err != nil {
		return err
	}
	if o.Against == "" {
		sides, err := r.measure(ctx, suites, nil)
		if err != nil {
			return err
		}
		if err := r.append(ctx, head, suites, sides); err != nil {
			return err
		}
		fmt.Fprintf(o.Stdout, "Recorded %s in %s.\n", head.short(), o.Record)
		return errors.Join(o.clear(), sides[newSide].write(filepath.Join(o.Out, fileResults)))
	}
	c, err := o.newComparison(ctx, suites)
	if err != nil {
		return err
	}
	report, err := o.gate(ctx, c)
	if report == nil {
		return err
	}
	return errors.Join(report.Err(), err, r.append(ctx, head, suites, c.paired()))
}

// recordRange measures and appends each commit of a range that the history lacks.
func (o Options) recordRange(ctx context.Context, root, scratch string) error {
	start, hashes, err := commitRange(ctx, root, o.Commits)
	if err != nil {
		return err
	}
	r, err := o.newRecorder(ctx, root, start)
	if err != nil {
		return err
	}
	version, err := goVersion(ctx, root)
	if err != nil {
		return err
	}
	missing := slices.DeleteFunc(slices.Clone(hashes), func(hash string) bool { return r.has(hash, version) })
	var failed int
	if len(missing) > 0 {
		if failed, err = r.recordAll(ctx, missing, scratch); err != nil {
			return err
		}
	}
	if failed == len(hashes) {
		return fmt.Errorf("no commit of %s could be measured", o.Commits)
	}
	_, err = fmt.Fprintf(o.Stdout, "Commits recorded in %s: %d. Already there: %d. Failed: %d.\n", o.Record, len(missing)-failed, len(hashes)-len(missing), failed)
	return err
}

// recordAll appends each commit as soon as it is measured, and passes over those
// that do not build or run.
func (r *recorder) recordAll(ctx context.Context, hashes []string, scratch string) (failed int, err error) {
	var suites [2]*suite
	var baselineCounts *Results
	suites[oldSide], err = r.buildRevision(ctx, r.root, r.baseline.hash, filepath.Join(scratch, "old"))
	if err == nil && r.Instructions {
		baselineCounts, err = r.countSuite(ctx, suites[oldSide])
	}
	if err != nil {
		return 0, fmt.Errorf("the baseline cannot be measured; --against names another: %w", err)
	}
	for i, hash := range hashes {
		c, err := describeCommit(ctx, r.root, hash)
		if err != nil {
			return failed, err
		}
		fmt.Fprintf(r.Stderr, "commit %d of %d: %s\n", i+1, len(hashes), c.short())
		// One folder serves all commits, so that the build cache has what they share.
		var sides [2]*Results
		if suites[newSide], err = r.buildRevision(ctx, r.root, hash, filepath.Join(scratch, "new")); err == nil {
			sides, err = r.measure(ctx, suites, baselineCounts)
		}
		if ctx.Err() != nil {
			return failed, ctx.Err()
		}
		if err != nil {
			fmt.Fprintf(r.Stderr, "warning: %s is left out: %v\n", c.short(), err)
			failed++
		} else if err := r.append(ctx, c, suites, sides); err != nil {
			return failed, err
		}
	}
	return failed, nil
}

// measure measures a commit and the baseline. It counts the baseline only if its
// counts are not given.
func (r *recorder) measure(ctx context.Context, suites [2]*suite, baselineCounts *Results) (sides [2]*Results, err error) {
	if r.Instructions {
		if sides[oldSide] = baselineCounts; baselineCounts == nil {
			if sides[oldSide], err = r.countSuite(ctx, suites[oldSide]); err != nil {
				return sides, err
			}
		}
		sides[newSide], err = r.countSuite(ctx, suites[newSide])
		return sides, err
	}
	c, err := r.newComparison(ctx, suites)
	if err != nil {
		return sides, err
	}
	if len(c.common) == 0 {
		return sides, errors.New("it has no benchmark in common with the baseline")
	}
	if others := len(c.lists[newSide].names) - len(c.common); others > 0 {
		fmt.Fprintf(r.Stderr, "note: benchmarks that the baseline lacks (%d) are not recorded; a new file can have a later baseline\n", others)
	}
	_, err = r.timePairs(ctx, c)
	return c.sides, err
}

// append adds the results of a commit and of the baseline to the file, in one write.
func (r *recorder) append(ctx context.Context, c commit, suites [2]*suite, sides [2]*Results) error {
	stamp := time.Now().UTC().Format(time.RFC3339Nano)
	block := &Results{units: sides[newSide].units}
	for side, role := range []string{oldSide: roleBaseline, newSide: roleCommit} {
		version, err := goVersion(ctx, suites[side].dir)
		if err != nil {
			return err
		}
		for _, line := range sides[side].lines {
			// Without the number of processors, a name is the same on every machine.
			entry := &benchfmt.Result{Name: benchfmt.Name(suites[side].bareName(line)), Iters: line.Iters, Values: line.Values}
			keys := slices.Concat([][2]string{{keyRun, stamp}}, c.keys(roleCommit), r.baseline.keys(roleBaseline), [][2]string{
				{keySelection, r.selection()}, {keyGo, version}, {"goos", line.GetConfig("goos")}, {"goarch", line.GetConfig("goarch")},
				{"cpu", line.GetConfig("cpu")}, {"cores", strconv.Itoa(suites[side].processors)}, {"pkg", line.GetConfig("pkg")}, {keyRole, role},
			})
			for _, key := range keys {
				// A key that is left out would keep its value from the block before.
				setKey(entry, key[0], cmp.Or(key[1], "unknown"))
			}
			block.lines = append(block.lines, entry)
		}
	}
	data, err := block.encode()
	if err != nil {
		return err
	}
	return appendWhole(r.Record, append([]byte("\n"), data...))
}

// appendWhole appends all of some data to a file or, if the disk is full, none.
func appendWhole(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err == nil {
		if _, err = file.Write(data); err != nil {
			err = errors.Join(err, os.Truncate(path, info.Size()))
		}
	}
	return errors.Join(err, file.Close())
}

// goVersion returns the version of Go that builds the module in a folder.
func goVersion(ctx context.Context, dir string) (string, error) {
	out, err := command(ctx, dir, "go", "env", "GOVERSION")
	return strings.TrimSpace(string(out)), err
}
