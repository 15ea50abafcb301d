package examples_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const module = "github.com/commbench/commbench"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The example is copied into a module of its own, where the compiler allows it
// only what commbench exports. The module starts from our go.mod and go.sum, so
// that it needs no download.
func TestOwnAlgorithmInASeparateModule(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it builds another module")
	}
	root, err := filepath.Abs("..")
	check(t, err)
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("own-algorithm")))
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(root, name))
		check(t, err)
		check(t, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	run := func(program string, args ...string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir = dir
		cmd.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		var stderr strings.Builder
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s %v: %v\n%s%s", program, args, err, out, &stderr)
		}
		return string(out)
	}
	program := filepath.Join(dir, "mine.exe") // Windows needs the suffix, and others ignore it.
	run("go", "mod", "edit", "-module=example.com/mine", "-require="+module+"@v1.0.0", "-replace="+module+"="+root)
	run("go", "build", "-o", program, ".")
	run("go", "test", ".")

	// In two stars, each leaf follows its centre.
	check(t, os.WriteFile(filepath.Join(dir, "stars.txt"), []byte("a b\na c\na d\nx y\nx z\n"), 0o666))
	var detected struct{ Communities [][]string }
	check(t, json.Unmarshal([]byte(run(program, "detect", "stars.txt", "-a", "hubs", "--format", "json")), &detected))
	if want := [][]string{{"a", "b", "c", "d"}, {"x", "y", "z"}}; !reflect.DeepEqual(detected.Communities, want) {
		t.Errorf("detect found %v, want %v", detected.Communities, want)
	}

	run(program, "run", "hubs.toml", "--out", "out")
	folder := filepath.Join("out", "hubs")
	runs, err := os.ReadFile(filepath.Join(dir, folder, "runs.csv"))
	check(t, err)
	if !strings.Contains(string(runs), "karate,hubs,") {
		t.Errorf("no run of the algorithm is stored:\n%s", runs)
	}

	// Any difference, or an algorithm that it does not know, makes verify fail.
	t.Log(run(program, "verify", folder))
}
