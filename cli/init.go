package cli

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/commbench/commbench/examples/paper"
	"github.com/commbench/commbench/experiments"
	"github.com/commbench/commbench/internal/atomicfile"
)

//go:embed experiment.toml
var starterSpec embed.FS

// notInName matches what the name of a project leaves out.
var notInName = regexp.MustCompile(`[^\pL\pM\pN_-]+`)

func newInitCommand() *cobra.Command {
	var withPaper bool
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a commented spec, or a whole paper, to start from",
		Long: "Write DIR/experiment.toml, a commented spec that runs as it stands. DIR is the\n" +
			"current folder by default. The results folder is named after DIR. If a file\nexists already, nothing is written.",
		Example: "  commbench init mine && commbench run mine/experiment.toml\n  commbench init mine --paper",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			spec := filepath.Join(append(args, "experiment.toml")...)
			dir := filepath.Dir(spec)
			name, err := projectName(dir)
			if err != nil {
				return err
			}
			var files fs.FS = starterSpec
			if withPaper {
				files = paper.Files
			}
			if err := writeStarter(dir, files, name); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "wrote %[1]s, whose results go to %[2]s; run it with: commbench run %[1]s\n", spec, filepath.Join("out", name))
			if withPaper {
				fmt.Fprintf(cmd.OutOrStdout(), "wrote method.py, paper.tex and the quoted values beside it; then, in %s: %s\n",
					dir, "pdflatex paper && bibtex paper && pdflatex paper && pdflatex paper")
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&withPaper, "paper", false, "write a two-column LaTeX paper, with its spec and a method in Python")
	return cmd
}

// writeStarter copies files to a folder that has none of them, and puts the name
// of the project in the spec and the paper.
func writeStarter(dir string, files fs.FS, name string) error {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return err
	}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists already; name another folder", path)
		}
	}
	rename := strings.NewReplacer(`name = "experiment"`, `name = "`+name+`"`, `name = "paper"`, `name = "`+name+`"`, "{out/paper}", "{out/"+name+"}")
	for _, entry := range entries {
		text, err := fs.ReadFile(files, entry.Name())
		if err != nil {
			return err
		}
		if err := atomicfile.Write(filepath.Join(dir, entry.Name()), []byte(rename.Replace(string(text)))); err != nil {
			return err
		}
	}
	return nil
}

// projectName names the results of a project after its folder. For one below the
// working folder it takes the whole path, so that a/study and b/study differ.
func projectName(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	name := filepath.Base(dir)
	working, _ := os.Getwd() // Without it, the next call fails.
	if below, err := filepath.Rel(working, dir); err == nil && below != "." && filepath.IsLocal(below) {
		name = below
	}
	name = strings.Trim(notInName.ReplaceAllString(name, "-"), "-")
	switch {
	case name == "":
		return "experiment", nil
	case slices.Contains(experiments.BuiltIns(), strings.ToLower(name)):
		return "my-" + name, nil
	default:
		return name, nil
	}
}
