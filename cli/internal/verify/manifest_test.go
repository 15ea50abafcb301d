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

// words matches the fields that another build may word otherwise.
var words = regexp.MustCompile(`\.(summary|caveat|citations|credit|notes|bounds\.reason)\b|^\.metrics\.title`)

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
	if testing.Short() {
		t.Skip("it verifies a folder for many fields")
	}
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
			isNamed := func(text string) bool {
				return strings.HasPrefix(text, results.ManifestFile) && words.MatchString(path)
			}
			if outcome := f.verify(); outcome.Passed() && !slices.ContainsFunc(outcome.Uncovered, isNamed) {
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
		"wording":           inWords(`metric modularity`, manifest(func(m *results.Manifest) { m.Metrics[0].Summary = "Accuracy" })),
		"a title":           inWords(`title "NMI"`, manifest(func(m *results.Manifest) { m.Metrics[0].Title = "NMI" })),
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
