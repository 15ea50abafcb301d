package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/nodelist"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

func (r *report) source() string { return cmp.Or(r.m.Published.Source, "the paper") }

func holds(f results.Finding) bool {
	return f.Verdict == results.Matched || f.Verdict == results.InRange || f.Verdict == results.Consistent
}

// verdictWords say how far an algorithm reproduces.
type verdictWords struct {
	setting func(findings []results.Finding) string
	sweep   func(findings []results.Finding, settings [][]results.Finding) string
	// verb is what a published value does at a setting that gives it.
	verb string
}

// addVerdicts tells for each algorithm what reproduced and what did not, and why.
func (r *report) addVerdicts(words verdictWords) {
	counts := summary.CountVerdicts(r.Findings)
	r.doc.Add(document.Paragraph{Text: fmt.Sprintf(
		"The audit makes %s with %s, one for each published value and each algorithm setting that answers for it: %s. %s",
		prose.Plural(len(r.Findings), "comparison"), r.source(), counts.List(summary.AllVerdicts), r.explainVerdicts(counts))})

	byLabel := r.tables.Verdicts.ByEntry
	var notes prose.Groups
	for i := range r.Findings {
		if f := &r.Findings[i]; f.Note != "" {
			notes.Add(f.Note, r.AlgorithmOf(f).ShownLabel())
		}
	}
	var outcomes document.List
	for _, findings := range byLabel {
		outcomes = append(outcomes, r.outcomes(findings, words)...)
		last := &outcomes[len(outcomes)-1]
		if slices.ContainsFunc(findings, func(f results.Finding) bool { return f.Runs > 0 && f.Runs < r.m.Cells[f.Cell].Runs }) {
			last.Items = append(last.Items, "Some runs gave no value, so these verdicts rest on fewer seeds than planned.")
		}
		for _, note := range notes.Keys {
			if slices.Equal(notes.Items[note], []string{r.AlgorithmOf(&findings[0]).ShownLabel()}) {
				last.Items = append(last.Items, prose.FullStop(note))
			}
		}
	}
	for _, note := range notes.Keys {
		if len(notes.Items[note]) > 1 {
			outcomes = append(outcomes, document.Paragraph{Lead: "On " + prose.Enumerate(notes.Items[note]) + ":", Text: prose.FullStop(note)})
		}
	}
	r.doc.Add(outcomes)
	r.addTable(&r.tables.Verdicts.Table, r.verdictsTable(byLabel))
}

func (r *report) explainVerdicts(counts summary.Counts[results.Verdict]) string {
	meanings := map[results.Verdict]string{
		results.Matched:    "“Matched” means that a deterministic result equals the printed digits.",
		results.InRange:    "“In-range” means that the printed value lies within what the seeds gave, which is weaker evidence than a match.",
		results.Differs:    "“Differs” means that the printed value lies outside what was measured.",
		results.Impossible: "“Impossible” means that a bound computed from the data excludes it for any seed.",
		results.Unaudited:  "“Unavailable” means that nothing was measured.",
	}
	if r.HasMeans() {
		meanings[results.Matched] = "“Matched” means that our mean, or a deterministic result, has the printed digits."
		meanings[results.Consistent] = "“Consistent” means that the test finds no difference between the two means, which from few runs is weak evidence."
		meanings[results.Differs] = "“Differs” means that it finds one, or that a single printed value lies outside what was measured."
	}
	var used []string
	for _, v := range summary.AllVerdicts {
		if counts[v] > 0 {
			used = append(used, meanings[v])
		}
	}
	return strings.Join(used, " ")
}

func (r *report) verdictsTable(byLabel [][]results.Finding) *document.Table {
	t := &document.Table{
		Caption: "Comparisons with published values, by verdict", Stub: 1,
		Columns: append(textColumns("Algorithm"), numberColumns("", "All")...),
	}
	for _, v := range r.tables.Verdicts.Columns {
		t.Columns = append(t.Columns, numberColumns("", string(v))...)
	}
	for _, findings := range byLabel {
		algorithm := r.AlgorithmOf(&findings[0])
		row, counts := cells(algorithm.ShownLabel(), strconv.Itoa(len(findings))), summary.CountVerdicts(findings)
		for _, v := range r.tables.Verdicts.Columns {
			row = append(row, counted(counts[v], verdictTones[v]))
		}
		t.Rows = append(t.Rows, document.Row{Cells: row})
	}
	return t
}

// outcomes tells what became of the values published for one entry of the spec:
// claim by claim if each was compared with a sweep, and otherwise by setting.
func (r *report) outcomes(findings []results.Finding, words verdictWords) (list document.List) {
	settings := summary.GroupFindings(findings, r.AlgorithmOf)
	claims := summary.GroupFindings(findings, func(f *results.Finding) [4]string { return [4]string{f.Table, r.DatasetOf(f), f.Metric, f.Value} })
	if len(settings) > 1 && len(findings) == len(settings)*len(claims) {
		return document.List{r.sweepOutcome(findings, settings, claims, words)}
	}
	for _, own := range settings {
		list = append(list, document.Paragraph{Lead: r.AlgorithmOf(&own[0]).ShownID() + ":", Text: words.setting(own), Items: r.reasons(own)})
	}
	return list
}

// reasons returns a sentence for each reason among the findings of one setting, the gravest first.
func (r *report) reasons(findings []results.Finding) (sentences []string) {
	// With few values there is room for the figures; otherwise the audit has them.
	const few = 4
	for _, verdict := range []results.Verdict{results.Impossible, results.Differs, results.InRange, results.Consistent, results.Matched, results.Unaudited} {
		own := slices.DeleteFunc(slices.Clone(findings), func(f results.Finding) bool { return f.Verdict != verdict })
		// Each key is a sentence with %s for its items.
		var reasons prose.Groups
		for i := range own {
			f := &own[i]
			metric, dataset := prose.MidSentence(r.Metric(f.Metric).Title), r.DatasetOf(f)
			figures := fmt.Sprintf("%s on %s (published %s, measured %s)", metric, dataset, summary.PublishedText(f), r.MeasuredText(f))
			switch {
			case verdict == results.Unaudited && f.Runs > 0:
				reasons.Add("On %s, "+f.Reason+".", dataset)
			case verdict == results.Unaudited:
				reasons.Add("Nothing was measured on %s.", dataset)
			case f.Metric == results.ImpreciseNodes:
				sentences = append(sentences, r.nodesOutcome(f))
			case verdict == results.Impossible:
				limit, why, _ := strings.Cut(f.Reason, ": ")
				reasons.Add("Impossible: %s. "+prose.Sentence(why), fmt.Sprintf("%s on %s (published %s, %s)", metric, dataset, f.Value, limit))
			case verdict == results.Differs:
				reasons.Add(strings.TrimSuffix(prose.Sentence(f.Reason), ".")+" for %s.", pick(len(own) <= few, figures, r.differing(own, f)))
			case len(findings) <= few:
				reasons.Add(pick(verdict == results.Matched, "Matched: %s.", pick(verdict == results.InRange, "In range: %s.", "Consistent: %s.")), figures)
			}
		}
		for _, reason := range reasons.Keys {
			sentences = append(sentences, strings.Replace(reason, "%s", prose.Enumerate(reasons.Items[reason]), 1))
		}
	}
	return sentences
}

// differing names a metric with the datasets on which it differs as f does.
func (r *report) differing(findings []results.Finding, f *results.Finding) string {
	var datasets []string
	for i := range findings {
		if other := &findings[i]; other.Metric == f.Metric && other.Reason == f.Reason {
			datasets = prose.AppendNew(datasets, r.DatasetOf(other))
		}
	}
	return prose.MidSentence(r.Metric(f.Metric).Title) + " (" + prose.Enumerate(datasets) + ")"
}

// claim states a published value, as the start of a sentence.
func (r *report) claim(f *results.Finding) string {
	if f.Metric == results.ImpreciseNodes {
		return fmt.Sprintf("On %s the paper's imprecise nodes are %s", r.DatasetOf(f), nodeSet(summary.PublishedText(f)))
	}
	return fmt.Sprintf("On %s the paper gives %s for %s", r.DatasetOf(f), f.Value, prose.MidSentence(r.Metric(f.Metric).Title))
}

// nodesOutcome sets the imprecise nodes of the paper beside those that were found.
func (r *report) nodesOutcome(f *results.Finding) string {
	claim, found := r.claim(f), nodeSet(r.MeasuredText(f))
	switch {
	case f.Hits == f.Runs && f.Runs == 1:
		return claim + ", and so are ours."
	case f.Hits == f.Runs:
		return fmt.Sprintf("%s, and all %d seeds give just these.", claim, f.Runs)
	case f.Hits > 0:
		return fmt.Sprintf("%s, and %d of %d seeds give just these; the most frequent result is %s.", claim, f.Hits, f.Runs, found)
	case f.Runs == 1:
		return fmt.Sprintf("%s, but we find %s.", claim, found)
	}
	return fmt.Sprintf("%s, but none of %d seeds gives these; the most frequent result is %s.", claim, f.Runs, found)
}

// nodeSet fits a printed list of nodes for use in a sentence.
func nodeSet(list string) string {
	switch {
	case list == nodelist.None:
		return "no node"
	case nodelist.IsCount(list):
		return strings.TrimSuffix(list[1:], ")")
	}
	return "{" + list + "}"
}

func (r *report) settingOf(f *results.Finding) string {
	return "(" + r.AlgorithmOf(f).Swept.String() + ")"
}

// whereSweepReproduces names the settings of a sweep at which every row reproduces.
func (r *report) whereSweepReproduces(findings []results.Finding, settings [][]results.Finding) string {
	var everywhere []string
	for _, own := range settings {
		rows := r.RowsOf(own)
		if reproduced, _ := summary.CountRows(rows); reproduced == len(rows) {
			everywhere = append(everywhere, r.settingOf(&own[0]))
		}
	}
	if len(everywhere) > 0 {
		return fmt.Sprintf("reproduces at %d of %d settings: %s.", len(everywhere), len(settings), prose.Enumerate(everywhere))
	}
	return fmt.Sprintf("none of its %d settings was seen to give all the published values; %s.", len(settings), rowsHeadline(r.RowsOf(findings)))
}

// sweepOutcome tells at which settings of a sweep each claim holds.
func (r *report) sweepOutcome(findings []results.Finding, settings, claims [][]results.Finding, words verdictWords) document.Paragraph {
	p := document.Paragraph{Lead: r.AlgorithmOf(&findings[0]).ShownLabel() + ":", Text: words.sweep(findings, settings)}
	for _, claim := range claims {
		var held, bounds []string
		var instead prose.Groups
		for i := range claim {
			switch f := &claim[i]; {
			case holds(*f):
				held = append(held, r.settingOf(f))
			case f.Verdict == results.Impossible:
				bounds = prose.AppendNew(bounds, "Impossible, being "+prose.FullStop(f.Reason))
			case f.Verdict == results.Differs:
				instead.Add(pick(f.Metric == results.ImpreciseNodes, nodeSet(r.MeasuredText(f)), r.MeasuredText(f)), r.settingOf(f))
			}
		}
		text := r.claim(&claim[0]) + ". "
		switch {
		case len(held) > 0:
			text += fmt.Sprintf("This %ss at %d of %d settings: %s.", words.verb, len(held), len(claim), prose.Enumerate(held))
		case len(instead.Keys)+len(bounds) == 0:
			text += "Nothing was measured."
		default:
			text += "This does not " + words.verb + " at any setting that was measured."
			var found []string
			for _, value := range instead.Keys {
				at := instead.Items[value]
				found = append(found, value+" at "+pick(len(at) > 2, prose.Plural(len(at), "setting"), prose.Enumerate(at)))
			}
			if len(found) > 0 {
				text += " We find " + prose.Enumerate(found) + "."
			}
		}
		p.Items = append(p.Items, strings.Join(append([]string{text}, bounds...), " "))
	}
	return p
}
