package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/commbench/commbench/"

// TestImportsFlowOneWay holds the direction that docs/architecture.md draws,
// for indirect imports too. A package counts as the top folder that it is in.
func TestImportsFlowOneWay(t *testing.T) {
	allowed := map[string][]string{
		"graph":       {},
		"catalog":     {"internal"},
		"datasets":    {"internal", "graph", "catalog"},
		"algorithms":  {"internal", "graph", "catalog"},
		"metrics":     {"internal", "graph", "catalog"},
		"results":     {"internal", "graph", "catalog"},
		"experiments": {"internal", "graph", "catalog", "datasets", "algorithms", "metrics", "results"},
		"reports":     {"internal", "graph", "catalog", "metrics", "results"},
		"cli":         {"internal", "graph", "catalog", "datasets", "algorithms", "metrics", "results", "experiments", "reports", "examples"},
		"examples":    {},
	}
	out, err := exec.Command("go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}} {{join .Deps " "}}{{end}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := map[string]bool{}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		owner := topFolder(paths[0])
		if owner == "internal" {
			continue
		}
		checked[owner] = true
		for _, path := range paths[1:] {
			imported := topFolder(path)
			if strings.HasPrefix(path, module) && imported != owner && !slices.Contains(allowed[owner], imported) {
				t.Errorf("%s imports %s", paths[0], path)
			}
		}
	}
	if len(checked) != len(allowed) {
		t.Errorf("there are packages in %d folders, and rules for %d", len(checked), len(allowed))
	}
}

func topFolder(importPath string) string {
	folder, _, _ := strings.Cut(strings.TrimPrefix(importPath, module), "/")
	return folder
}
