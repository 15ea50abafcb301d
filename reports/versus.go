package reports

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/stats"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

var outcomeTones = map[string]document.Tone{summary.Better: document.Good, summary.Worse: document.Bad}

func (t *scoreTable) explainDifferences() {
	reference := t.r.m.Algorithms[t.Reference].ShownLabel()
	if t.Spec.Caption == "" {
		t.out.Caption += " against " + reference
	}
	centre, evidence := "Mean", "Welch's 95% confidence interval"
	bold, tooFewRuns := "interval excludes zero", "A single run of a random algorithm is too few for an interval."
	if t.Spec.Summary == results.Median {
		centre, evidence = "Median", "the p-value of a two-sided rank test"
		bold, tooFewRuns = fmt.Sprint("p-value is below ", stats.Alpha), prose.Sentence("no test is made where "+fewestSamples)
	}
	if slices.ContainsFunc(t.Datasets, t.r.Pooled) {
		evidence, tooFewRuns = t.pairedEvidence(evidence, tooFewRuns)
	}
	note := centre + " of each entry less that of " + reference
	if t.has(func(c summary.Cell) bool { return c.Value != summary.Undefined && c.P+c.Low != "" }) {
		note += fmt.Sprintf(", %s %s over %s, not corrected for the number of comparisons", pick(t.Spec.Compact, "judged by", "with"), evidence, t.spreadOver())
	}
	t.note(note + ".")
	if t.has(func(c summary.Cell) bool { return c.Best }) {
		t.note("Bold marks a gain that is exact or whose " + bold + ".")
	}
	if t.has(func(c summary.Cell) bool { return c.Difference.TooFewRuns }) {
		t.note(tooFewRuns)
	}
}

// pairedEvidence rewords two parts of the note for a table that has a dataset of
// several graphs.
func (t *scoreTable) pairedEvidence(unpaired, tooFewRuns string) (evidence, tooFewSamples string) {
	evidence, fewest := "the paired 95% confidence interval", 2
	if t.Spec.Summary == results.Median {
		evidence, fewest = "the p-value of a two-sided paired rank test", stats.MinOneSample
	}
	tooFewSamples = fmt.Sprintf("Fewer than %d graphs are %s to judge a difference.", fewest, summary.TooFew)
	if slices.ContainsFunc(t.Datasets, func(d int) bool { return !t.r.Pooled(d) }) {
		return unpaired + " (on several graphs, " + evidence + ")", tooFewRuns + " " + tooFewSamples
	}
	return evidence, tooFewSamples
}
