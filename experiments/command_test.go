//go:build unix

package experiments_test

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/results"
)

// scripted returns a project that runs a shell script on the path a-b-c and the lone node d.
func scripted(t *testing.T, top, keys, script string) project {
	p := newProject(t, top+`
repetitions = 1
[[dataset]]
path = "edges.csv"
attributes = "nodes.csv"
truth = "team"
[[algorithm]]
name = "mine"
command = ["sh", "mine.sh", "{edges}", "{attributes}", "--seed={seed}"]
`+keys)
	p.write("edges.csv", "from;to\nb;c\na;b\n")
	p.write("nodes.csv", "id,team,floor\na,x,top\nb,x,low\nc,y,low\nd,y,top\n")
	p.write("mine.sh", script)
	return p
}

func TestAProgramGetsCleanFilesWithoutTheTruth(t *testing.T) {
	p := scripted(t, "", "", `cat "$1" "$2" >seen; echo "$3" >seed; printf 'node,community\na,1\nb,1\nc,2\nd,2\n'`)
	f := p.expectRuns("at first", 1)
	if got, want := p.read("seen"), "source,target\na,b\nb,c\nnode,floor\na,top\nb,low\nc,low\nd,top\n"; got != want {
		t.Errorf("the program saw:\n%s\nwant:\n%s", got, want)
	}
	if nmi := f.Values(0, "nmi"); len(nmi) != 1 || nmi[0] != 1 || !strings.HasPrefix(p.read("seed"), "--seed=") || strings.Contains(p.read("seed"), "{") {
		t.Errorf("NMI %v, with %s", nmi, p.read("seed"))
	}
}

func TestABuiltInTruthIsWithheldUnlessTheSpecUsesIt(t *testing.T) {
	for use, header := range map[string]string{"": "node\n", "use = ['club']\n": "node,club\n"} {
		p := newProject(t, "repetitions = 1\n"+karate+use+`[[algorithm]]
name = "mine"
command = ["sh", "-c", "head -n 1 {attributes} >seen"]`)
		if p.run(experiments.Options{}); p.read("seen") != header {
			t.Errorf("with %q the program saw %q", use, p.read("seen"))
		}
	}
}

func TestAnEditedScriptOrDependencyRunsAgain(t *testing.T) {
	p := scripted(t, "", "depends = ['rows']", "cat rows")
	p.write("rows", "a,1\nb,1\nc,1\n")
	if f := p.expectRuns("at first", 1); f.Values(0, "communities")[0] != 2 || len(f.Runs[0][0].Notes) != 1 {
		t.Errorf("the lone node did not become a community: %+v", f.Runs[0][0])
	}
	p.expectRuns("again", 0)
	p.write("mine.sh", "sort rows")
	p.expectRuns("with an edited script", 1)
	p.write("rows", "a,1\nb,2\nc,1\n")
	p.expectRuns("with an edited dependency", 1)
}

func TestBadProgramsFailWithTheirStderr(t *testing.T) {
	for script, message := range map[string]string{
		`echo "cannot read $1" >&2; exit 3`: "exit status 3; stderr:\ncannot read {edges}",
		"kill -SEGV $$":                     "segmentation",
		"true":                              "output",
		"echo a,1; echo b,1":                `no row for node "c"`,
		"echo a,1; echo b,1; echo zed,1":    "zed",
		"yes a,1":                           "more than 16 MB",
	} {
		expectRun(t, scripted(t, "", "", script).expectRuns(script, 1).Runs[0][0], results.Failed, message)
	}
	expectRun(t, scripted(t, "", "partial = true", "echo a,1; echo b,1").expectRuns("partial", 1).Runs[0][0], results.OK, "")
}

func TestChildProcessesEndWithTheProgram(t *testing.T) {
	const start = "sleep 600 & echo $! >child; echo started >&2\n"
	for _, c := range []struct {
		top, script, message string
		status               results.Status
	}{
		{"timeout = '1s'", start + "wait", "started", results.Timeout},
		{"", start + "exit 1", "started", results.Failed},
		{"", start + `printf 'a,1\nb,1\nc,1\n'`, "", results.OK},
	} {
		t.Run(string(c.status), func(t *testing.T) {
			t.Parallel()
			p := scripted(t, c.top, "", c.script)
			expectRun(t, p.expectRuns("at first", 1).Runs[0][0], c.status, c.message)
			if _, err := exec.LookPath("ps"); err != nil {
				t.Skip("ps is not installed")
			}
			for range 500 {
				state, _ := exec.Command("ps", "-o", "state=", "-p", strings.TrimSpace(p.read("child"))).Output()
				if len(state) == 0 || state[0] == 'Z' {
					return
				}
				time.Sleep(10 * time.Millisecond)
			}
			t.Error("the child is still running")
		})
	}
}

// inline returns a project that runs a line of the shell on karate.
func inline(t *testing.T, top, keys, line string) project {
	return newProject(t, top+"\n[[algorithm]]\nname = 'mine'\npartial = true\ncommand = ['sh', '-c', '''"+line+" ''']\n"+keys)
}

func TestAProgramWithAnOutputFileMayPrintALog(t *testing.T) {
	const top = "repetitions = 1\nmetrics = ['communities', 'seconds']\n" + karate
	f := inline(t, top, "", `echo epoch 1; echo loss 2; output={output}; printf '# seconds: 1.25\n1,a\n2,a\n' >${output}`).expectRuns("with a log", 1)
	if run := f.Runs[0][0]; run.Status != results.OK || run.Scores[1] != 1.25 || !run.SelfReported {
		t.Errorf("the run is %+v", run)
	}
	for line, message := range map[string]string{
		"echo epoch 1 {output}":      "did not write the file {output}; stdout and stderr:\nepoch 1 {output}",
		"echo epoch 1; echo loss 2 ": "write its rows to {output}",
	} {
		expectRun(t, inline(t, top, "", line).expectRuns(line, 1).Runs[0][0], results.Failed, message)
	}
	for line, own := range map[string]bool{"#seconds: 1.25 s": true, "# seconds: 1,25": false, "# seconds: -1": false, "# seconds: NaN": false} {
		run := inline(t, top, "", "echo 1,a; echo '"+line+"'; echo 2,a").expectRuns(line, 1).Runs[0][0]
		if run.Status != results.OK || run.SelfReported != own || (run.Seconds == 1.25) != own || (len(run.Notes) == 0) != own {
			t.Errorf("with %q the run is %+v", line, run)
		}
	}
}

func TestAProgramIsToldItsDatasetAndRepetition(t *testing.T) {
	const line = "echo {dataset} {repetition} >>seen.log; cat {dataset}.rows"
	const datasets = "label = 'one'\nperturb = { add_edges = 0.1 }\ngraphs = 2\n"
	p := inline(t, "repetitions = 2\n"+karate+datasets, "", line)
	p.write("one.rows", "1,a\n2,a\n")
	p.run(experiments.Options{Jobs: 1})
	if got := p.read("seen.log"); got != "one 1\none 2\none 3\none 4\n" {
		t.Errorf("the program saw %q", got)
	}
	p.write("one.rows", "1,a\n2,b\n")
	p.expectRuns("with an edited file of the dataset", 4)
	p.write("spec.toml", strings.Replace(p.read("spec.toml"), "repetitions = 2", "repetitions = 3", 1))
	p.expectRuns("when the runs on the second copy have other numbers", 1+3)

	p = inline(t, "repetitions = 1\n"+karate, "", "echo {dataset} >seen.log; echo 1,a")
	p.expectRuns("at first", 1)
	p.write("spec.toml", strings.Replace(p.read("spec.toml"), karate, karate+"label = 'two'\n", 1))
	p.expectRuns("with another label", 1)
}

func TestNewPlaceholdersGiveWayToParametersAndVariables(t *testing.T) {
	const line = `dataset=own; echo {output} ${dataset} f"{repetition}" >seen; echo 1,a`
	p := inline(t, "repetitions = 1\n"+karate, "params = { output = 7 }", line)
	expectRun(t, p.expectRuns("at first", 1).Runs[0][0], results.OK, "")
	if got := p.read("seen"); got != "7 own f{repetition}\n" {
		t.Errorf("the program saw %q", got)
	}
}

func TestWithoutAVectorAProgramGetsTheMatrixOfTheMethods(t *testing.T) {
	p := scripted(t, "", "", `grep -v '^%' "$1" >seen; printf 'a,1\nb,1\nc,2\n'`)
	p.write("spec.toml", strings.Replace(p.read("spec.toml"), "{edges}", "{features}", 1))
	p.write("nodes.csv", "id,team,floor,height\na,x,top,1.5\nb,x,low,2.5\nc,y,,5.5\nd,y,top,\n")
	p.expectRuns("at first", 1)
	// The columns are low, top, and 1 − s and s for the height.
	if got, want := p.read("seen"), "4 4 7\n1 2 1\n1 3 1\n2 1 1\n2 3 0.75\n2 4 0.25\n3 4 1\n4 2 1\n"; got != want {
		t.Errorf("the program saw:\n%s\nwant:\n%s", got, want)
	}
}

func TestTheMemoryOfAProgramIsHeldToTheLimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs /proc")
	}
	const hold = "dd if=/dev/zero bs=80000000 count=1 iflag=fullblock | { sleep 0.3; cat >/dev/null; }; echo 1,a"
	p := inline(t, "repetitions = 1\n"+karate, "", hold)
	spec := p.read("spec.toml")
	p.expectRuns("without a limit", 1)
	p.write("spec.toml", "memory_limit = '50MB'\n"+spec)
	expectRun(t, p.expectRuns("with a low limit", 1).Runs[0][0], results.Failed, "memory_limit")
	p.write("spec.toml", "memory_limit = '100MB'\nmetrics = ['peak-memory']\n"+spec)
	if peak := p.expectRuns("with a higher limit", 1).Values(0, "peak-memory"); len(peak) != 1 || peak[0] < 80 || peak[0] > 90 {
		t.Errorf("the peak is %v MB", peak)
	}
	p.expectRuns("again", 0)
}

// A program may take {repetition} for its seed, and must not be judged by the reported runs.
func TestOtherSeedsHaveRepetitionsOfTheirOwn(t *testing.T) {
	const keys = "params = { a = [1, 2] }\nselect = { by = 'modularity', on = 'other-seeds' }"
	p := inline(t, "repetitions = 2\n"+karate, keys, "echo {repetition} >>{a}.log; echo 1,a")
	p.run(experiments.Options{Jobs: 1})
	if got := p.read("1.log"); got != "1\n2\n3\n4\n" {
		t.Errorf("the program saw %q", got)
	}
}
