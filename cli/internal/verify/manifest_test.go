package verify

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/results"
)

// history matches the fields that no rerun can confirm, and those that the
// others are checked against.
var history = regexp.MustCompile(`^\.(program|machine|builds|spec\.path|name)\b|\.unavailable$`)

// changeEach changes one value of a JSON document at a time, calls visit with
// its path, and puts the value back.
func changeEach(path string, value any, set func(any), visit func(path string)) {
	var changed any
	switch v := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			changeEach(path+"."+key, v[key], func(x any) { v[key] = x }, visit)
		}
		return
	case []any:
		for i := range v {
			changeEach(path, v[i], func(x any) { v[i] = x }, visit)
		}
		return
	case string:
		changed = "x" + v
	case float64:
		changed = v + 1
	case bool:
		changed = !v
	}
	set(changed)
	visit(path)
	set(value)
}

// The test walks the JSON, so it also covers a field that is added later.
func TestEveryFieldOfTheManifestIsChecked(t *testing.T) {
	for _, original := range []folder{current(t), released(t)} {
		var document any
		original.must(json.Unmarshal([]byte(original.read(results.ManifestFile)), &document))
		stored, err := results.Open(original.dir)
		original.must(err)
		plan, err := replan(t.Context(), stored, Options{})
		original.must(err)
		// A whole verification is slow, so it is kept for the changes that the plan does not show.
		agreesWithPlan := func(text []byte) bool {
			c := &checker{stored: &results.Folder{Dir: original.dir}}
			original.must(json.Unmarshal(text, &c.stored.Manifest))
			c.comparePrograms(plan.Manifest().Program)
			c.comparePlans(plan.Manifest())
			return c.Passed()
		}
		if !agreesWithPlan([]byte(original.read(results.ManifestFile))) {
			t.Fatal("the manifest differs before any change")
		}
		seen := map[string]bool{}
		changeEach("", document, nil, func(path string) {
			if seen[path] || history.MatchString(path) {
				return
			}
			seen[path] = true
			text, err := json.Marshal(document)
			original.must(err)
			if !agreesWithPlan(text) {
				return
			}
			f := copyOf(t, original.dir)
			f.write(results.ManifestFile, string(text))
			f.must(f.redraw())
			if f.verify().Passed() {
				t.Errorf("a change of %s passes in a folder of build %.12s", path, f.manifest().Program.Build)
			}
		})
		if len(seen) < 80 {
			t.Errorf("only %d fields were changed", len(seen))
		}
	}
}

func TestChangedManifest(t *testing.T) {
	manifest := func(change func(*results.Manifest)) func(folder) {
		return func(f folder) { f.editManifest(change) }
	}
	runCases(t, map[string]changeCase{
		"direction":         both(`^differs: .*"better" of metric modularity: .*"lower".*"higher"`, manifest(func(m *results.Manifest) { m.Metrics[0].Better = "lower" })),
		"no direction":      both(`^differs: .*"better"`, manifest(func(m *results.Manifest) { m.Metrics[0].Better = "" })),
		"wording":           inForm(`"summary" of metric`, manifest(func(m *results.Manifest) { m.Metrics[0].Summary = "Accuracy" })),
		"a lost bound":      inForm(`"bounds" of dataset karate, algorithm laa`, manifest(func(m *results.Manifest) { m.Cells[1].Bounds = nil })),
		"a bound":           inForm(`"bounds"`, manifest(func(m *results.Manifest) { m.Cells[1].Bounds[0].Max = new(0.999) })),
		"a published value": both(`^differs: .*"published"`, manifest(func(m *results.Manifest) { m.Published.Values[1].Value = "0.75" })),
		"more runs":         both(`^not checked: the runs`, manifest(func(m *results.Manifest) { m.Cells[0].Runs++ })),
		"a lost cell":       both(`^not checked: the runs`, manifest(func(m *results.Manifest) { m.Cells = m.Cells[:len(m.Cells)-1] })),
		"another dataset":   both(`^not checked: the runs`, manifest(func(m *results.Manifest) { m.Datasets = append(m.Datasets, results.Dataset{}) })),
		"another algorithm": both(`^not checked: the runs`, manifest(func(m *results.Manifest) { m.Algorithms = append(m.Algorithms, results.Algorithm{}) })),
		"another metric":    both(`^not checked: the runs`, manifest(func(m *results.Manifest) { m.Metrics = append(m.Metrics, results.Metric{Name: "purity"}) })),
		"a withheld truth":  both(`^differs: .*"truth_withheld"`, manifest(func(m *results.Manifest) { m.Datasets[0].TruthWithheld = !m.Datasets[0].TruthWithheld })),
		"an unknown key":    inForm(`unknown field "winner"`, func(f folder) { f.edit(results.ManifestFile, `\A\{`, `{"winner": "laa",`) }),

		// A later release may add parameters and default metrics.
		"fewer parameters": {manifest(func(m *results.Manifest) { delete(m.Algorithms[2].Defaults, "delta") }), `^differs: .*"defaults"`, ""},
		"fewer default metrics": {manifest(func(m *results.Manifest) {
			m.Metrics = slices.DeleteFunc(m.Metrics, func(metric results.Metric) bool { return metric.Name == "nmi" })
			m.Tables[0].Metrics, m.Tables[2].Metrics = m.Tables[0].Metrics[:2], m.Tables[2].Metrics[:2]
		}), `^differs: .*metrics`, ""},
	})
}

func TestTheWordsOfAnEarlierReleasePass(t *testing.T) {
	f := released(t)
	m := f.manifest()
	metric, algorithm, dataset := &m.Metrics[0], &m.Algorithms[0], &m.Datasets[0]
	lines := func() []string {
		return []string{
			wording{Title: metric.Title, Summary: metric.Summary, Citations: metric.Citations}.line("metric", metric.Name),
			wording{Summary: algorithm.Summary, Caveat: algorithm.Caveat, Citations: algorithm.Citations}.line("algorithm", algorithm.Name),
			wording{Credit: dataset.Credit, Citations: dataset.Citations}.line("dataset", dataset.Name),
		}
	}
	for _, line := range lines() {
		if !strings.Contains(releasedWordings, line) {
			t.Errorf("wordings.txt lacks %q", line)
		}
	}
	metric.Title, algorithm.Summary, dataset.Credit = "Q", "Greedy merging", "Zachary"
	f.editManifest(func(stored *results.Manifest) { *stored = *m })
	f.expect(`^advice: .*commbench 1\.0\.0`)

	original := releasedWordings
	t.Cleanup(func() { releasedWordings = original })
	releasedWordings += strings.Join(lines(), "")
	f.expect("")
}
