package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// TestReleasedFlagsStay checks every command and flag of each release, with its
// short form, type and default. Each release wrote its file; never regenerate it.
func TestReleasedFlagsStay(t *testing.T) {
	present := describeCommands(newRootCommand())
	for _, release := range []string{"1.0.0", "1.1.0"} {
		released, err := os.ReadFile("testdata/flags-" + release + ".txt")
		if err != nil || len(released) == 0 {
			t.Fatalf("the list of the flags of release %s is missing: %v", release, err)
		}
		for line := range strings.Lines(string(released)) {
			if line = strings.TrimSpace(line); !slices.Contains(present, line) {
				t.Errorf("release %s had %q, which is gone or changed", release, line)
			}
		}
	}
}

// describeCommands returns a line for the command, for each of its flags, for
// each word that a flag takes, and likewise for its subcommands.
func describeCommands(cmd *cobra.Command) []string {
	path := cmd.CommandPath()
	lines := []string{path}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		lines = append(lines, fmt.Sprintf("%s --%s type=%s default=%q", path, flag.Name, flag.Value.Type(), flag.DefValue))
		if flag.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s --%s short=%s", path, flag.Name, flag.Shorthand))
		}
		if words, ok := flag.Value.(choice); ok {
			for _, word := range words.valid {
				lines = append(lines, fmt.Sprintf("%s --%s takes=%s", path, flag.Name, word))
			}
		}
	})
	for _, sub := range cmd.Commands() {
		lines = append(lines, describeCommands(sub)...)
	}
	return lines
}
