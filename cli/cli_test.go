package cli_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/cli"
	"github.com/commbench/commbench/graph"
)

// TestMain puts this program on the PATH as commbench, so that the tests call it as users do.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"commbench": cli.Main, "own": ownMain})
}

// ownMain is a user's program, whose algorithm misbehaves as it is told to.
func ownMain() {
	fmt.Println("banner")
	faulty := algorithms.Algorithm{
		Name: "faulty", Random: true, Params: []catalog.Param{{Name: "do", Type: catalog.String}},
		Run: func(_ context.Context, g *graph.Graph, o algorithms.Options) (*graph.Result, error) {
			switch o.Params["do"] {
			case "crash":
				go panic("in a goroutine")
				time.Sleep(time.Hour)
			case "swell":
				defer runtime.KeepAlive(slices.Repeat([]byte{1}, 450e6))
			case "talk":
				fmt.Println("talking")
			}
			return g.Components(), nil
		},
	}
	if os.Getenv("DIFFER") != "" {
		faulty.Name += strconv.Itoa(os.Getpid())
	}
	if err := algorithms.Register(faulty); err != nil {
		panic(err)
	}
	cli.Main()
}

func TestScripts(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte("not the gang data"))
	}))
	t.Cleanup(mirror.Close)
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("COMMBENCH_DATA", filepath.Join(env.WorkDir, "cache"))
			env.Setenv("COMMBENCH_MIRROR", mirror.URL)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return installProgram(env)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "edit": edit, "rebuild": rebuild},
	})
}

// installProgram gives a script a folder at the start of its PATH. If
// COMMBENCH_PROGRAM names another commbench, such as an earlier release, the
// script tests that one.
func installProgram(env *testscript.Env) error {
	bin := filepath.Join(env.WorkDir, ".bin")
	env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
	if err := os.Mkdir(bin, 0o777); err != nil {
		return err
	}
	if other := os.Getenv("COMMBENCH_PROGRAM"); other != "" {
		return os.Symlink(other, filepath.Join(bin, "commbench"))
	}
	return nil
}

// rebuild makes commbench another build, by adding a byte to a copy of it.
func rebuild(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(ts.Exec("sh", "-ec", `cd "$WORK/.bin"; cp "$(command -v commbench)" next; echo >>next; mv next commbench`))
}

// exits CODE ARGS... runs commbench and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec("commbench", args[1:]...); err != nil {
		code = exitCode(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// edit FILE PATTERN REPLACEMENT changes the first match of a regular expression.
func edit(ts *testscript.TestScript, _ bool, args []string) {
	text, pattern := ts.ReadFile(args[0]), regexp.MustCompile(args[1])
	match := pattern.FindStringSubmatchIndex(text)
	if match == nil {
		ts.Fatalf("%s has no %s", args[0], args[1])
	}
	edited := string(pattern.ExpandString([]byte(text[:match[0]]), args[2], text, match)) + text[match[1]:]
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(edited), 0o666))
}
