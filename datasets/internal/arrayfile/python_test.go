package arrayfile_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// inPython moves the test to an empty folder, and returns a function that runs code there.
func inPython(t *testing.T) func(code string) {
	t.Chdir(t.TempDir())
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import importlib.util as u; assert u.find_spec('scipy')").Run() != nil {
			continue
		}
		return func(code string) {
			t.Helper()
			if out, err := exec.Command(python, "-c", code).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
		}
	}
	t.Skip("there is no python3 with SciPy")
	return nil
}

func TestArraysAreReadAsSciPyReadsThem(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it loads SciPy")
	}
	script, err := os.ReadFile("testdata/write_arrays.py")
	if err != nil {
		t.Fatal(err)
	}
	inPython(t)(string(script) + "\nnp.save('graph.npy', np.eye(ROWS))")
	wanted, _ := filepath.Glob("*.want")
	if len(wanted) != 184 {
		t.Fatalf("the script wrote %d matrices", len(wanted))
	}
	for _, path := range wanted {
		name := strings.TrimSuffix(path, ".want")
		d, err := datasets.Load(t.Context(), datasets.Source{Path: "graph.npy", Features: name})
		if err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for v, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
			var want []string
			for field := range strings.FieldsSeq(line) {
				x, _ := strconv.ParseFloat(field, 64)
				want = append(want, fmt.Sprint(x+0)) // Adding 0 turns -0 into 0.
			}
			if got := shortValue(d.Columns[0], int32(v)); got != fmt.Sprint(want) {
				t.Errorf("%s, row %d: got %s, want %s", name, v, got, want)
			}
		}
	}
}

func TestTheLinesOfPythonConvert(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it starts Python many times")
	}
	const imports = "import pickle, numpy as np, scipy.sparse as sp\n"
	for _, c := range []struct{ path, write, want string }{
		{
			// Nodes 4 and 2 are the test nodes, in that order, and node 3 has no row.
			path: "ind.toy.x",
			write: `parts = dict(x=0, graph={0: [1, 1], 1: [0], 2: [4], 3: [], 4: [2]}, allx=sp.csr_matrix([[1, 0], [2, 0]]),
    tx=sp.csr_matrix([[0, 4], [0, 3]]), ally=np.array([[1, 0], [1, 0]]), ty=np.array([[0, 1], [1, 0]]))
for name, part in parts.items(): pickle.dump(part, open('ind.toy.' + name, 'wb'), 2)
open('ind.toy.test.index', 'w').write('4\n2\n')`,
			want: "0,1 2,4; features=[1 0],[2 0],[0 3],[0 0],[0 4]; (class=0,0,0,,1); truth [[0 1 2] [4]]",
		},
		{
			// A module of two lines stands in for PyTorch, so this tests all of the line but torch.load.
			path: "data.pt",
			write: `open('torch.py', 'w').write('import pickle\ndef load(name, map_location, weights_only): return pickle.load(open(name, "rb"))')
pickle.dump((dict(edge_index=[[0, 1, 1], [1, 2, 2]], x=[[1, 0], [0, 2], [3, 4]], y=[0, 0, 1]), None), open('data.pt', 'wb'), 2)`,
			want: wholePath,
		},
		{path: "adj.pkl", write: "pickle.dump(sp.lil_matrix([[0, 1], [1, 0]]), open('adj.pkl', 'wb'))", want: "0,1"},
		{
			path:  "two.npz",
			write: "np.savez('two.npz', A=[[0, 1], [1, 0]], adj_row=[0], adj_col=[0], adj_data=[1], adj_shape=[2, 2])",
			want:  "0,1",
		},
	} {
		t.Run(c.path, func(t *testing.T) {
			run := inPython(t)
			run(imports + c.write)
			_, err := datasets.Load(t.Context(), datasets.Source{Path: c.path})
			_, line, found := strings.Cut(fmt.Sprint(err), " import ")
			if !found {
				t.Fatalf("got %v, want an error with a line of Python", err)
			}
			run("import " + line)
			d, err := datasets.Load(t.Context(), datasets.Source{Path: "converted.npz"})
			if err != nil {
				t.Fatal(err)
			}
			if got := contents(d); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}
