package experiments_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/commbench/commbench/experiments"
)

func TestABadSpecIsRefusedWithItsPlaceAndTheFix(t *testing.T) {
	const base = karate + louvain // four lines
	for _, c := range []struct{ spec, place, fix string }{
		{"seed = 1\nrepetitons = 3\n" + base, ":2:", `"repetitions"`},
		{base + "[[algoritm]]\nname = 'laa'\n", ":5:", `"algorithm"`},
		{base + "[[algorithm]]\nname = 'laa'\nbasline = true\n", ":7:", `"baseline"`},
		{base + "repetitions = 3\n", ":5:", "top of the spec"},
		{base + "[[algorithm]]\n# name = 'x'\nname = 'luvain'\n", ":7:", `"louvain"`},
		{base + "params = { resolutoin = 2 }\n", ":5:", `"resolution"`},
		{base + "[algorithm.params]\n\nresolutoin = 2\n", ":7:", `"resolution"`},
		{base + "params = { resolution = [1, -1] }\n", ":5:", `not "-1"`},
		{base + "params = { resolution = [1, 1.0] }\n", ":5:", "twice"},
		{base + "params = 'resolution=2'\n", ":5:", "params must be a table"},
		{base + "params = [{ resolution = 2 }]\n", ":5:", "params must be a table"},
		{base + "[[dataset]]\ngenerator = 'lfr'\nparams = 300\n", ":7:", "params must be a table"},
		{karate + "types = ['numeric']\n" + louvain, ":3:", "types must be a table"},
		{base + "params = { resolution = [] }\n", ":5:", "at least one"},
		{base + "[[dataset]]\nname = 'fotball'\n", ":6:", `"football"`},
		{base + "[[dataset]]\n", ":5:", "path or generator"},
		{base + "[[dataset]]\ngenerator = 'lfr'\nparams = { mixng = 0.1 }\n", ":7:", `"mixing"`},
		{base + "[[dataset]]\npath = 'absent.csv'\n", ":5:", "relative to the spec"},
		{"description = '''\n[[dataset]]\n'''\n" + karate + "truth = 'clb'\n" + louvain, ":4:", `"club"`},
		{"[[table]]\nname = 't'\nwidth = 'colum'\n" + base, ":3:", `"column"`},
		{"[[table]]\nname = 't'\nheadings = ['Q']\n" + base, ":3:", "one heading for each metric"},
		{"[[table]]\nname = 't'\nheadings = ['Q', 'Q']\n" + base, ":3:", "communities needs a heading of its own"},
		{"[[table]]\nname = 't'\nheadings = ['Q']\nmetrics = ['density']\n" + base, ":3:", "a table of one metric"},
		{"metrics = [\n'nmi',\n'modularty']\n" + base, ":3:", `"modularity"`},
		{"timeout = '10 minutes'\n" + base, ":1:", `"10m"`},
		{"repetitions = 0\n" + base, ":1:", "from 1"},
		{"repetitions = 'ten'\n" + base, ":1:", "integer"},
		{"title = 'open\n" + base, ":1:", "newline"},
		{base + louvain, ":6:", "label"},
		{karate, "spec.toml: ", "[[algorithm]]"},
		{base + "[[algorithm]]\nname = 'ecm'\n", ":5:", "k = VALUE"},
		{base + "[[algorithm]]\nname = 'ecm'\nparams = { k = 30 }\n", ":5:", "pairs"},
		{karate + "use = []\n[[algorithm]]\nname = 'laa'\n", ":4:", "needs node attributes"},
		{"[[dataset]]\nname = 'coauthor'\n[[algorithm]]\nname = 'fcm'\nparams = { k = 'truth' }\n", ":3:", "no truth"},
		{base + "[[table]]\nname = 't'\nalgorithms = ['Louvain']\n", ":7:", `"louvain"`},
		{base + "[[table]]\nname = 't'\nsummary = 'medain'\n", ":7:", `"median"`},
		{base + "[[table]]\nname = 't'\n[[table]]\nname = 'T'\n", ":8:", "twice"},
		{base + "[[figure]]\nname = 'f'\nkind = 'lines'\nx = 'alpha'\n", ":8:", "given as a list"},
		{base + "[[algorithm]]\nname = 'x'\ncommand = ['x', '{edgs}']\n", ":7:", `"edges"`},
		{base + "[[algorithm]]\nname = 'x'\ncommand = ['x']\nparams = { beta = 1 }\n", ":7:", "{beta}"},
		{base + "[published]\npath = 'paper.csv'\n", "paper.csv:3:", `"louvain"`},
	} {
		p := newProject(t, c.spec)
		p.write("paper.csv", "Table,Dataset,Algorithm,Metric,Published\nI,karate,Louvain,modularity,0.42\nI,karate,lovain,nmi,0.6\n")
		if _, err := p.tryPlan(); err == nil || !strings.Contains(err.Error(), c.place) || !strings.Contains(err.Error(), c.fix) {
			t.Errorf("%s\ngave: %v\nwant the place %s and %s", c.spec, err, c.place, c.fix)
		}
	}
}

// Release 1.1.0 ran such a spec with the defaults, and stored it.
func TestAStoredSpecWhoseParamsWereIgnoredReloads(t *testing.T) {
	p := newProject(t, karate+louvain+"params = []\n")
	f, _ := p.run(experiments.Options{})
	f.Manifest.Spec.Text = karate + louvain + "params = 3\n"
	_, err := experiments.Reload(f, "")
	p.check(err)
}

func TestASpecMayComeFromWindows(t *testing.T) {
	text := strings.ReplaceAll("\ufefftitle = \"Müller\"\n"+karate+louvain, "\n", "\r\n")
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, spec := range []string{text, string(wide)} {
		if title := newProject(t, spec).plan().Manifest().Title; title != "Müller" {
			t.Errorf("the title is %q", title)
		}
	}
}

func TestListsAreSwept(t *testing.T) {
	m := newProject(t, `repetitions = 4
[[dataset]]
generator = "lfr"
seed = [1, 2]
params = { nodes = 200 }
[[algorithm]]
name = "sac1"
label = "SAC1"
params = { alpha = [0.30, 1.0], candidates = "neighbours" }
[[algorithm]]
name = "clauset"
`).plan().Manifest()
	var got []string
	runs := 0
	for _, cell := range m.Cells {
		got = append(got, m.Datasets[cell.Dataset].ID()+" "+m.Algorithms[cell.Algorithm].ID())
		runs += cell.Runs
	}
	want := []string{
		"lfr (seed=1) SAC1 (alpha=0.3)", "lfr (seed=1) SAC1 (alpha=1)", "lfr (seed=1) clauset",
		"lfr (seed=2) SAC1 (alpha=0.3)", "lfr (seed=2) SAC1 (alpha=1)", "lfr (seed=2) clauset",
	}
	if diff := cmp.Diff(want, got); diff != "" || runs != 2*(4+4+1) || m.Datasets[0].Checksum == m.Datasets[1].Checksum {
		t.Errorf("%d runs (-want +got):\n%s", runs, diff)
	}
}

func TestSeedsFollowWhatARunIsAndNotItsPlaceOrLabel(t *testing.T) {
	last := func(spec string) uint64 {
		cells := newProject(t, spec).plan().Manifest().Cells
		return cells[len(cells)-1].FirstSeed
	}
	plain := last(karate + louvain)
	if last("[[dataset]]\nname='football'\n"+karate+"[[algorithm]]\nname='laa'\n"+louvain+"label='L'\nparams={resolution=1.0}") != plain {
		t.Error("other entries, a label or a default changed the seed")
	}
	if last("seed=2\n"+karate+louvain) == plain || last(karate+louvain+"params={resolution=2}") == plain {
		t.Error("another seed or parameter left the seed as it was")
	}
}

func TestNamesOfFilesAreMadeSafe(t *testing.T) {
	m := newProject(t, karate+louvain+"[[table]]\nname='../../a b'\n[[table]]\nname='北京'\n[[table]]\nname='a&b'\n").plan().Manifest()
	for i, prefix := range []string{"a-b", "", "a-b-"} {
		if table := m.Tables[i]; !strings.HasPrefix(table.Name, prefix) || table.Name == "" || strings.ContainsAny(table.Name, "./ &北") || table.Caption == "" {
			t.Errorf("table %d is called %q, with the caption %q", i, table.Name, table.Caption)
		}
	}
}

func TestEveryBuiltInSpecPlansWithoutDownloads(t *testing.T) {
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	for _, name := range experiments.BuiltIns() {
		spec, err := experiments.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		plan, err := spec.Plan(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range plan.Manifest().Datasets {
			if downloaded := d.Name == "london" || d.Name == "italy" || !slices.Contains(experiments.Defaults(), name); downloaded != strings.Contains(d.Unavailable, "commbench datasets fetch") {
				t.Errorf("%s: %s is unavailable for the reason %q", name, d.Name, d.Unavailable)
			}
		}
	}
}
