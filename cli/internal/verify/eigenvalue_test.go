package verify

import (
	"fmt"
	"strings"
	"testing"
)

// The second and third eigenvalues of a ring are equal. The edit stands for another
// processor's choice between their eigenvectors.
func TestARepeatedEigenvalueIsNamedAsTheCause(t *testing.T) {
	data := folder{t, t.TempDir()}
	data.write("ring.edges", "a b\nb c\nc d\nd e\ne f\nf g\ng h\nh a\n")
	for k, want := range map[int]bool{2: true, 3: false} {
		f := run(t, fmt.Sprintf("repetitions = 1\n[[dataset]]\npath = 'ring.edges'\n[[algorithm]]\nname = 'spectral'\nparams = { k = %d }\n", k), data.dir)
		f.expect("")
		f.editRecords(`"labels":\[[0-9,]*\]`, `"labels":[0,1,0,1,0,1,0,1]`)
		said := strings.Join(f.verify().Differences, "\n")
		if !strings.Contains(said, "other communities") || strings.Contains(said, "may be the cause: an eigenvalue repeats at k = 2") != want {
			t.Errorf("k = %d: the differences are %q", k, said)
		}
	}
}
