package verify

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/internal/prose"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/tablecheck"
	"github.com/commbench/commbench/results"
)

// comparePrograms notes how the folder's program differs from this one.
func (c *checker) comparePrograms(now results.Program) {
	note := func(what, then, now string) {
		if then != now {
			c.note("%s: the folder has %s, this program %s", what, cmp.Or(then, "none"), cmp.Or(now, "none"))
		}
	}
	then := c.stored.Manifest.Program
	c.otherProgram = then.Version != now.Version || then.Build != now.Build
	note("commbench version", then.Version, now.Version)
	note("build", short(then.Build), short(now.Build))
	note("Go version", then.Go, now.Go)
	there, here := c.stored.Manifest.Machine, buildinfo.Machine()
	note("platform", there.OS+"/"+there.Arch, here.OS+"/"+here.Arch)
	for _, module := range slices.Sorted(maps.Keys(then.Dependencies)) {
		note("version of "+module, then.Dependencies[module], now.Dependencies[module])
	}
}

// checkManifestKeys finds a key that this program does not know, and so cannot check.
func (c *checker) checkManifestKeys() error {
	text, err := os.ReadFile(filepath.Join(c.stored.Dir, results.ManifestFile))
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(new(results.Manifest)); err != nil {
		c.differInForm("%s: %v", results.ManifestFile, err)
	}
	return nil
}

// comparePlans compares the manifest with a fresh plan of its spec. It reports
// whether the two plan the same runs, so that they can be compared one by one.
//
// Every field is compared, unless a function below says why not.
func (c *checker) comparePlans(fresh *results.Manifest) bool {
	stored := c.stored.Manifest
	if !sameRuns(stored, fresh) {
		c.differ("%s: its datasets, algorithms, metrics or seeds are not those of the spec that it holds", results.ManifestFile)
		c.leaveUnchecked("the runs, since the spec plans others")
		return false
	}
	c.compareSettings(*stored, *fresh)
	for d := range stored.Datasets {
		c.compareDatasets(d, fresh)
	}
	for a := range stored.Algorithms {
		c.compareAlgorithms(stored.Algorithms[a], fresh.Algorithms[a])
	}
	for m := range stored.Metrics {
		c.compareMetrics(stored.Metrics[m], fresh.Metrics[m])
	}
	for i := range stored.Cells {
		c.compareCells(i, fresh)
	}
	if len(c.reworded) > 0 {
		c.differInWords("%s: the words that describe %s, which this program has otherwise", results.ManifestFile, prose.Enumerate(c.reworded))
	}
	return true
}

func sameRuns(stored, fresh *results.Manifest) bool {
	return len(stored.Datasets) == len(fresh.Datasets) && len(stored.Algorithms) == len(fresh.Algorithms) &&
		slices.EqualFunc(stored.Metrics, fresh.Metrics, func(a, b results.Metric) bool { return a.Name == b.Name }) &&
		slices.EqualFunc(stored.Cells, fresh.Cells, func(a, b results.Cell) bool {
			return a.Dataset == b.Dataset && a.Algorithm == b.Algorithm && a.Runs == b.Runs && a.FirstSeed == b.FirstSeed
		})
}

func (c *checker) compareSettings(then, now results.Manifest) {
	// These have comparisons of their own.
	for _, m := range []*results.Manifest{&then, &now} {
		m.Datasets, m.Algorithms, m.Metrics, m.Cells, m.Spec.Inputs = nil, nil, nil, nil, nil
	}
	// These are the folder's history.
	now.Program, now.Machine, now.Builds = then.Program, then.Machine, then.Builds
	now.Spec.Path, now.Earlier, now.Redo = then.Spec.Path, then.Earlier, then.Redo
	// Release 1.0.0 had the time-out only in the spec's text.
	if c.otherProgram && then.Timeout == 0 {
		now.Timeout = 0
	}
	compareFields(c, "", then, now)
}

func (c *checker) compareDatasets(d int, fresh *results.Manifest) {
	then, now := c.stored.Manifest.Datasets[d], fresh.Datasets[d]
	isDownloaded := slices.ContainsFunc(datasets.BuiltIns(), func(b datasets.BuiltIn) bool { return b.Download && b.Name == now.Name })
	switch {
	case then.Unavailable != "" && isDownloaded:
		c.note("dataset %s was unavailable when the folder was made, so it has no results", then.ID())
		graphs := now.Graphs
		now = results.Dataset{Entry: now.Entry, Perturb: now.Perturb, Original: now.Original, Unavailable: then.Unavailable, WasAvailable: then.WasAvailable}
		for _, g := range graphs {
			now.Graphs = append(now.Graphs, results.DrawnGraph{Seed: g.Seed})
		}
		now.Citations = nil
	case now.Unavailable != "":
		c.leaveUnchecked("dataset %s and its runs: %s", then.ID(), now.Unavailable)
		return
	case then.Checksum != now.Checksum:
		c.differ("dataset %s: the folder has checksum %s, the data now gives %s", then.ID(), short(then.Checksum), short(now.Checksum))
		if version := c.stored.Manifest.Program.Version; version != fresh.Program.Version {
			c.advise("if the files of dataset %s are unchanged, commbench %s read them differently, and can verify the folder", then.ID(), version)
		}
		return
	}
	if c.otherProgram && then.Profile == nil { // Releases up to 1.1.0 did not store it.
		now.Profile = nil
	}
	// Release 1.0.0 did not store this. It shows only beside a score against the truth.
	if c.otherProgram && !slices.ContainsFunc(fresh.Metrics, func(m results.Metric) bool { return m.NeedsTruth && now.TruthIsInput }) {
		now.TruthWithheld = then.TruthWithheld
	}
	if slices.ContainsFunc(now.Notes, func(note string) bool { return strings.HasPrefix(note, reading.Departure) }) {
		c.note("dataset %s: %s", now.ID(), reading.Departure)
	}
	// Another build asks other questions of a file, and words its notes in its own way.
	if c.otherProgram {
		now.Readings, now.Notes = then.Readings, then.Notes
	}
	now.Defaults = c.withoutNewParams(then.Entry, now.Entry)
	compareFields(c, "dataset "+now.ID(), then, now)
}

func (c *checker) compareAlgorithms(then, now results.Algorithm) {
	now.Defaults = c.withoutNewParams(then.Entry, now.Entry)
	// The records confirm a revision, since those of any other count as missing.
	now.Revision = then.Revision
	compareFields(c, "algorithm "+now.ID(), then, now)
}

// withoutNewParams returns the present defaults, less those of the parameters
// that the folder's program did not have yet.
func (c *checker) withoutNewParams(then, now results.Entry) map[string]string {
	defaults := maps.Clone(now.Defaults)
	maps.DeleteFunc(defaults, func(name, _ string) bool {
		_, had := then.Defaults[name]
		return c.otherProgram && !had
	})
	return defaults
}

func (c *checker) compareMetrics(then, now results.Metric) {
	if then.Title != now.Title {
		c.differInWords("%s: metric %s has the title %q, which is %q here", results.ManifestFile, now.Name, then.Title, now.Title)
	}
	// The records confirm this revision too.
	now.Title, now.Revision = then.Title, then.Revision
	compareFields(c, "metric "+now.Name, then, now)
}

func (c *checker) compareCells(i int, fresh *results.Manifest) {
	then, now := c.stored.Manifest.Cells[i], fresh.Cells[i]
	// A key only leads to the records, which are compared themselves.
	now.Key, now.OtherKeys = then.Key, then.OtherKeys
	now.Later = slices.Clone(now.Later)
	for g := range min(len(then.Later), len(now.Later)) {
		now.Later[g].Key, now.Later[g].OtherKeys = then.Later[g].Key, then.Later[g].OtherKeys
	}
	if c.stored.Manifest.Datasets[then.Dataset].Unavailable != "" {
		now.Bounds = nil
	} else if fresh.Datasets[then.Dataset].Unavailable != "" {
		now.Bounds = then.Bounds
	} else if slices.EqualFunc(then.Bounds, now.Bounds, sameBound) {
		if !slices.EqualFunc(then.Bounds, now.Bounds, func(a, b results.Bound) bool { return a.Reason == b.Reason }) {
			c.differInWords("%s: the reason for a bound of %s is worded otherwise", results.ManifestFile, cellName(fresh, i))
		}
		now.Bounds = then.Bounds
	}
	compareFields(c, cellName(fresh, i), then, now)
}

func sameBound(a, b results.Bound) bool {
	sameEnd := func(x, y *float64) bool { return x == y || (x != nil && y != nil && near(*x, *y)) }
	return a.Metric == b.Metric && sameEnd(a.Min, b.Min) && sameEnd(a.Max, b.Max)
}

func cellName(m *results.Manifest, cell int) string {
	return "dataset " + m.Datasets[m.Cells[cell].Dataset].ID() + ", algorithm " + m.Algorithms[m.Cells[cell].Algorithm].ID()
}

// proseFields are the fields of an entry that the program words, not the spec.
var proseFields = []string{"summary", "caveat", "citations", "credit", "notes"}

// compareFields names each field in which two parts of a manifest differ. entry
// is empty for the manifest's own fields.
func compareFields[T any](c *checker, entry string, then, now T) {
	stored, fresh := fieldsOf(then), fieldsOf(now)
	names := slices.Concat(slices.Collect(maps.Keys(stored)), slices.Collect(maps.Keys(fresh)))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if bytes.Equal(stored[name], fresh[name]) {
			continue
		}
		if entry != "" && c.otherProgram && slices.Contains(proseFields, name) {
			c.reworded = prose.AppendNew(c.reworded, entry)
			continue
		}
		report, place := c.differ, strconv.Quote(name)
		if entry != "" {
			place += " of " + entry
		}
		if name == "bounds" { // A release may prove more of them.
			report = c.differInForm
		}
		got, want := tablecheck.Excerpts(cmp.Or(string(stored[name]), "nothing"), cmp.Or(string(fresh[name]), "nothing"))
		report("%s, %s: the folder has %s, its spec gives %s", results.ManifestFile, place, got, want)
		c.advise("running the spec again writes a new %s", results.ManifestFile)
	}
}

func fieldsOf[T any](part T) map[string]json.RawMessage {
	// Neither step can fail on a part of a manifest, which is stored as JSON.
	text, _ := json.Marshal(part)
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(text, &fields)
	return fields
}
