package reports

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

var blankLine = regexp.MustCompile(`\n\s*\n`)

// addDescription adds the spec's own prose.
func (r *report) addDescription() {
	r.doc.Add(document.Heading("The experiment"))
	for _, text := range blankLine.Split(r.m.Description, -1) {
		text = reflow(text)
		if text != "" {
			r.doc.Add(document.Paragraph{Text: text})
		}
	}
	r.doc.Add(document.Paragraph{Text: fmt.Sprintf("%s on %s%s %s.",
		prose.Plural(len(r.Points()), "algorithm setting"), prose.Plural(len(r.m.Datasets), "dataset"), pick(len(r.Points()) == 1, " makes", " make"),
		headline(r.CountRuns(), "run", summary.Statuses))})
	var notes document.List
	for _, note := range r.m.Notes {
		notes = append(notes, document.Paragraph{Text: reflow(note)})
	}
	r.addList(notes)
}

func reflow(text string) string { return strings.Join(strings.Fields(text), " ") }

func (r *report) addSection(title string, list document.List) {
	if len(list) > 0 {
		r.doc.Add(document.Heading(title), list)
	}
}

// warnings returns what a reader must know before trusting the tables.
func (r *report) warnings() document.List {
	return slices.Concat(
		r.unavailableDatasets(), r.unfinishedRuns(results.Missing, "Not run yet:"), r.unfinishedRuns(results.Failed, "Failed:"),
		r.unfinishedRuns(results.Timeout, "Timed out:"), r.leakedTruths(), r.mixedWeights(),
	)
}

// remarksTitle heads the caveats and the notes of the algorithms, after the results.
const remarksTitle = "Remarks on the methods and runs"

// choice matches a note that only says which value "auto" chose.
var choice = regexp.MustCompile(`^\w+=auto chose [^;]*$`)

// pointerToRemarks names, in one warning, the algorithms with a remark that is more than information.
func (r *report) pointerToRemarks() document.List {
	var labels []string
	for c, cell := range r.m.Cells {
		a := &r.m.Algorithms[cell.Algorithm]
		remarked := func(run results.Run) bool {
			return slices.ContainsFunc(run.Notes, func(note string) bool { return !choice.MatchString(note) })
		}
		if a.Caveat != "" || slices.ContainsFunc(r.Runs[c], remarked) {
			labels = prose.AppendNew(labels, a.ShownLabel())
		}
	}
	if len(labels) == 0 {
		return nil
	}
	return document.List{{Lead: "Read with care:", Text: "the results of " + prose.Enumerate(labels) + ". “" + remarksTitle + "”, after the tables, says why."}}
}

var finalCommand = regexp.MustCompile("^([^`]*) `([^`]+)`$")

func (r *report) unavailableDatasets() (warnings document.List) {
	var reasons prose.Groups
	for _, d := range r.m.Datasets {
		if d.Unavailable != "" {
			reasons.Add(strings.TrimPrefix(d.Unavailable, d.Name+" is "), d.ShownLabel())
		}
	}
	for _, reason := range reasons.Keys {
		names := reasons.Items[reason]
		p := document.Paragraph{Lead: prose.Enumerate(names) + pick(len(names) == 1, " is", " are") + " unavailable:", Text: reason}
		if match := finalCommand.FindStringSubmatch(reason); match != nil {
			p.Text, p.Code = match[1], match[2]
		}
		warnings = append(warnings, p)
	}
	return warnings
}

// unfinishedRuns names the runs of a status, by algorithm, with the first error.
func (r *report) unfinishedRuns(status results.Status, lead string) (warnings document.List) {
	var places prose.Groups
	firstErrors := map[string]string{}
	for c, cell := range r.m.Cells {
		algorithm, count := r.AlgorithmName(cell.Algorithm), 0
		for i := range r.Runs[c] {
			if run := &r.Runs[c][i]; run.Status == status {
				count++
				if firstErrors[algorithm] == "" {
					firstErrors[algorithm] = run.Error
				}
			}
		}
		if count > 0 {
			places.Add(algorithm, fmt.Sprintf("%s (%d of %s)", r.DatasetName(cell.Dataset), count, prose.Plural(cell.Runs, "run")))
		}
	}
	for _, algorithm := range places.Keys {
		p := document.Paragraph{Lead: lead, Text: algorithm + " on " + prose.Enumerate(places.Items[algorithm]) + "."}
		p.Code = abridge(reflow(firstErrors[algorithm]))
		if p.Code != "" {
			p.Text += " The first error was:"
		}
		warnings = append(warnings, p)
	}
	return bounded(warnings, lead, "algorithm setting")
}

// abridge keeps the start of a long message and its end, where a traceback has the cause.
func abridge(message string) string {
	const head, tail = 120, 240
	if runes := []rune(message); len(runes) > head+tail+5 {
		return string(runes[:head]) + " ... " + string(runes[len(runes)-tail:])
	}
	return message
}

// bounded cuts a list of warnings of one kind.
func bounded(warnings document.List, lead, noun string) document.List {
	if rest := len(warnings) - prose.MostListed; rest > 1 {
		return append(warnings[:prose.MostListed], document.Paragraph{Lead: lead, Text: prose.Plural(rest, "further "+noun) + "."})
	}
	return warnings
}

func (r *report) leakedTruths() document.List {
	var datasets, withheld []string
	for i, d := range r.m.Datasets {
		if d.TruthIsInput {
			datasets = append(datasets, r.DatasetName(i))
		}
		if d.TruthWithheld {
			withheld = append(withheld, r.DatasetName(i))
		}
	}
	if len(datasets) == 0 {
		return nil
	}
	text := "on " + prose.Enumerate(datasets) +
		". A method that reads attributes is shown the answer there, so its agreement with the truth says little about its accuracy."
	if len(withheld) > 0 {
		text += " External programs were not given it on " + prose.Enumerate(withheld) + "."
	}
	return document.List{{Lead: "The truth is also an input attribute", Text: text}}
}

func (r *report) mixedWeights() document.List {
	var datasets, labels []string
	_, algorithms := r.Select(results.Selection{})
	for d := range r.m.Datasets {
		if !r.m.Datasets[d].Weighted || !r.MixesWeights(d, algorithms) {
			continue
		}
		datasets = prose.AppendNew(datasets, r.m.Datasets[d].ShownLabel())
		for _, a := range algorithms {
			if r.Planned(d, a) && r.Unweighted(d, a) {
				labels = prose.AppendNew(labels, r.m.Algorithms[a].ShownLabel())
			}
		}
	}
	if len(datasets) == 0 {
		return nil
	}
	return document.List{{Lead: "Edge weights", Text: fmt.Sprintf("on %s are ignored by %s, both in running and in scoring. Those scores are marked, and are not comparable with the others.",
		prose.Enumerate(datasets), prose.Enumerate(labels))}}
}

func (r *report) caveats() (warnings document.List) {
	var caveats prose.Groups
	for _, a := range r.m.Algorithms {
		if a.Caveat != "" {
			caveats.Add(a.Caveat, a.ShownLabel())
		}
	}
	for _, caveat := range caveats.Keys {
		warnings = append(warnings, document.Paragraph{Lead: prose.Enumerate(caveats.Items[caveat]) + ":", Text: prose.FullStop(caveat)})
	}
	return warnings
}

var figures = regexp.MustCompile(`\d+(\.\d+)?(e[-+]?\d+)?`)

// algorithmNotes gathers what the algorithms remarked on their results. Notes
// that differ only in their figures count as one.
func (r *report) algorithmNotes() (warnings document.List) {
	type remark struct {
		example string
		runs    int
		varies  bool
	}
	remarks, shapes := map[string]*remark{}, map[string]string{}
	var algorithms, settings, datasets prose.Groups
	for c, cell := range r.m.Cells {
		for i := range r.Runs[c] {
			for _, note := range r.Runs[c][i].Notes {
				if shapes[note] == "" {
					shapes[note] = figures.ReplaceAllString(note, "0")
				}
				shape := shapes[note]
				if remarks[shape] == nil {
					remarks[shape] = &remark{example: note}
				}
				remarks[shape].runs++
				remarks[shape].varies = remarks[shape].varies || note != remarks[shape].example
				algorithms.Add(shape, r.m.Algorithms[cell.Algorithm].ShownLabel())
				settings.Add(shape, r.AlgorithmName(cell.Algorithm))
				datasets.Add(shape, r.m.Datasets[cell.Dataset].ShownLabel())
			}
		}
	}
	for _, shape := range algorithms.Keys {
		// A note may concern one point of a sweep, so a few are named in full.
		const fewSettings = 3
		k, who := remarks[shape], algorithms.Items[shape]
		if len(settings.Items[shape]) <= fewSettings {
			who = settings.Items[shape]
		}
		warnings = append(warnings, document.Paragraph{Lead: prose.Enumerate(who) + ":", Text: fmt.Sprintf("%s (%s on %s%s.)",
			prose.FullStop(abridge(k.example)), prose.Plural(k.runs, "run"), prose.Enumerate(datasets.Items[shape]), pick(k.varies, "; the figures vary, and are those of the first", ""))})
	}
	return bounded(warnings, "Not shown:", "note")
}
