package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/document"
)

// WriteHistory reads a file that --record wrote, writes its charts and tables into
// a folder, and prints its steps.
func WriteHistory(path, out string, least Thresholds, stdout io.Writer) error {
	history, err := readHistory(path)
	if err != nil {
		return err
	}
	t, err := newTimeline(history)
	if err != nil {
		return err
	}
	neighbours, overall := t.changes(least)
	var steps, open []step
	for _, s := range neighbours {
		if s.verdict == regressed || s.verdict == improved {
			steps = append(steps, s)
		} else if math.Abs(s.estimate.Centre) > least.of(s.unit) {
			open = append(open, s)
		}
	}

	page := &document.Document{Title: "Performance history"}
	page.Add(document.Paragraph{Text: fmt.Sprintf("Commits: %d, from %s to %s. Machines: %s. Go: %s.", len(t.commits), t.commits[0].short(),
		t.commits[len(t.commits)-1].short(), strings.Join(history.settings("cpu"), "; "), strings.Join(history.settings(keyGo), ", "))})
	if slices.ContainsFunc(t.series, func(s *series) bool { return s.unit == unitInstructions }) {
		page.Add(document.Paragraph{Text: countCaveat})
	}
	rule := fmt.Sprintf("A step is a change of more than %.4g%% in a count, or a significant one of more than %.4g%% in a time.", 100*least.Instructions, 100*least.Time)
	table := stepTable("Steps", steps)
	table.Notes = append(table.Notes, rule)
	page.Add(document.Heading("Steps"))
	if len(steps) > 0 {
		page.Add(table)
	} else {
		page.Add(document.Paragraph{Lead: "No step was found.", Text: rule})
	}
	if len(open) > 0 {
		page.Add(stepTable("Changes beyond the threshold that the samples leave undecided", open))
	}
	if len(overall) > 0 {
		page.Add(document.Heading("From first to last"), overallTable(overall))
	}
	if err := os.MkdirAll(filepath.Join(out, "figures"), 0o755); err != nil {
		return err
	}
	page.Add(document.Heading("Charts"))
	if err := t.addCharts(page, out, steps); err != nil {
		return err
	}
	write := func(name string, fill func(io.Writer) error) error {
		return atomicfile.Stream(filepath.Join(out, name), 0o644, fill)
	}
	err = errors.Join(write("history.md", page.Markdown), write("history.tex", page.LaTeX), write("history.html", page.HTML),
		write("steps.csv", func(w io.Writer) error { return writeSteps(w, steps) }))
	if err == nil && len(steps) > 0 {
		err = table.Terminal(stdout)
	}
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(stdout, "Commits: %d. Steps: %d. Undecided: %d. The charts are in %s\n", len(t.commits), len(steps), len(open), filepath.Join(out, "history.html"))
	return err
}

func writeSteps(w io.Writer, steps []step) error {
	out := document.NewCSVWriter(w)
	out.Write([]string{"benchmark", "unit", "commit", "ratio"})
	for _, s := range steps {
		out.Write([]string{s.benchmark, s.unit, s.to.hash, strconv.FormatFloat(1+s.estimate.Centre, 'g', 6, 64)})
	}
	return out.Flush()
}

func stepTable(caption string, steps []step) *document.Table {
	var rows [][]string
	var notes []string
	for _, s := range steps {
		since := s.from.short()
		if skipped := s.to.number - s.from.number - 1; s.from.number > 0 && skipped > 0 {
			since += fmt.Sprintf(" (%d between)", skipped)
			notes = []string{"Where commits between two were not measured, any of them may have made the change."}
		}
		rows = append(rows, []string{s.benchmark, s.unit, s.describeChange(), s.describeRange(), s.to.short(), since, s.to.time.Format(time.DateOnly), s.to.subject})
	}
	table := document.NewTable(caption, []string{"Benchmark", "Unit", "Change", "Interval", "Commit", "Since", "Date", "Subject"}, rows)
	table.Notes = notes
	return table
}

func overallTable(steps []step) *document.Table {
	words := map[verdict]string{regressed: "slower", improved: "faster", unchanged: "not slower"}
	var rows [][]string
	for _, s := range steps {
		word, decided := words[s.verdict]
		if !decided {
			word = string(undecided)
		}
		rows = append(rows, []string{s.benchmark, s.unit, s.describeChange(), s.describeRange(), s.from.short(), s.to.short(), word})
	}
	table := document.NewTable("The whole change of each benchmark", []string{"Benchmark", "Unit", "Change", "Interval", "From", "To", "Verdict"}, rows)
	table.Notes = []string{"Many small changes can add up here without any being a step."}
	return table
}

// describeRange returns the interval, unless it is a single value.
func (s step) describeRange() string {
	if percent(s.estimate.Low) == percent(s.estimate.High) {
		return "-"
	}
	return s.describeInterval()
}
