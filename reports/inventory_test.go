package reports

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/commbench/commbench/results"
)

func TestAFirstEditionWithoutItsInventoryIsReplaced(t *testing.T) {
	f := newFolder([]string{"d"}, []string{"a"}, 2)
	f.Manifest.Datasets[0].Generator = "lfr"
	for _, edited := range []bool{false, true} {
		dir := t.TempDir()
		check(t, WriteFirstEdition(f, dir))
		check(t, os.Remove(filepath.Join(dir, inventoryFile)))
		if !edited {
			// Release 1.0.0 wrote some tables with fewer columns.
			shorter := regexp.MustCompile(`(?m),[^,\n]*$`).ReplaceAllString(readAll(t, dir)["tables/main.csv"], "")
			check(t, os.WriteFile(filepath.Join(dir, "tables", "main.csv"), []byte(shorter), 0o666))
			check(t, Write(f, dir))
			readAll(t, dir).has(t, "tables/main.md", "rests on one generated graph")
			continue
		}
		check(t, os.WriteFile(filepath.Join(dir, "tables", "main.md"), []byte("mine"), 0o666))
		if err := Write(f, dir); !errors.Is(err, ErrForeignFile) {
			t.Errorf("writing over an edited table gave %v, want ErrForeignFile", err)
		}
	}
}

func TestAUsersFragmentOfAFigureIsKept(t *testing.T) {
	f, dir := newFolder([]string{"d"}, []string{"a"}, 2), t.TempDir()
	f.Manifest.Figures = []results.Figure{{Name: "bars", Kind: results.Bars, Metric: quality.Name}}
	check(t, os.Mkdir(filepath.Join(dir, "figures"), 0o777))
	check(t, os.WriteFile(filepath.Join(dir, "figures", "bars.tex"), []byte("mine"), 0o666))
	for range 2 {
		check(t, Write(f, dir))
		equal(t, "the fragment", readAll(t, dir)["figures/bars.tex"], "mine")
	}
	readAll(t, dir).has(t, "figures/bars.svg", "<svg")
}
