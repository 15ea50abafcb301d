package cli_test

import (
	"regexp"
	"strings"
	"testing"
)

func TestDetectShowsItsStagesOnATerminalAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it waits at a terminal")
	}
	t.Parallel()
	const slowly = "(sleep 2.5; echo 1 2; echo 2 3) | commbench detect - -a louvain"
	screen, _, code := atTerminal(t, slowly, "", "")
	want := regexp.MustCompile(`(?s)loading \(0s\).*loading \([12]s\).*running louvain \(\d+s\).*scoring \(\d+s\)\r +\rlouvain on `)
	if code != 0 || !want.MatchString(screen) {
		t.Errorf("exit code %d, with the screen %q", code, screen)
	}
	if screen, _, _ := atTerminal(t, "commbench detect karate -a louvain 2>&1 | cat", "", ""); strings.Contains(screen, "loading") {
		t.Errorf("a pipe got %q", screen)
	}
}
