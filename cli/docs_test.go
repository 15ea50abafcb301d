//go:build unix

package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// blocks returns the code blocks of one language in a page of the manual.
func blocks(t *testing.T, page, language string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "docs", page))
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllStringSubmatch(string(text), -1) {
		found = append(found, match[1])
	}
	if found == nil {
		t.Fatalf("%s has no %s block", page, language)
	}
	return found
}

func TestTheTutorialRunsAsWritten(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it runs the whole tutorial")
	}
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the tutorial's script needs python3")
	}
	t.Parallel()
	out := succeed(t, command(t.TempDir(), "sh", "-ec", strings.Join(blocks(t, "tutorial.md", "sh"), "\n")))
	if table := blocks(t, "tutorial.md", "latex")[0]; !strings.Contains(out, table) {
		t.Errorf("the tutorial shows:\n%s\nbut its commands print:\n%s", table, out)
	}
}

func TestTheIgraphExampleRuns(t *testing.T) {
	if exec.Command("python3", "-c", "import igraph").Run() != nil {
		t.Skip("python3 has no igraph")
	}
	t.Parallel()
	out := t.TempDir()
	succeed(t, command(".", "commbench", "run", filepath.Join("..", "examples", "igraph", "igraph.toml"), "--out", out))
	// 0.4198 is the largest modularity of Karate (Brandes et al. 2008).
	runs := reproducible(t, filepath.Join(out, "igraph"))["runs.csv"]
	if !regexp.MustCompile(`karate,igraph-leiden,resolution=1[^,]*,\d+,\d+,ok,0\.41978`).MatchString(runs) {
		t.Errorf("igraph's Leiden never found the best partition of Karate:\n%s", runs)
	}
}
