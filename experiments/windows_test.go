package experiments

import (
	"strings"
	"testing"
)

// The names are those of Microsoft's "Naming Files, Paths, and Namespaces".
func TestDeviceNamesAreRefusedOnlyOnWindows(t *testing.T) {
	const base = "[[dataset]]\nname = 'karate'\n[[algorithm]]\nname = 'louvain'\n"
	for _, c := range []struct{ file, text, want string }{
		{"aux", base, `"aux" is reserved`},
		{"aux", "name = 'auxiliary'\n" + base, ""},
		{"s", "name = 'Nul.v2'\n" + base, `:1: "Nul.v2" is reserved`},
		{"s", base + "[[table]]\nname = 'COM1'\n", `"COM1" is reserved`},
		{"s", base + "[[table]]\nname = 'con.x'\n[[table]]\nname = 'com10'\n", ""}, // The first becomes con-x.
		{"s", base + "[[figure]]\nname = 'prn'\nkind = 'bars'\n", `"prn" is reserved`},
	} {
		s, err := parse(c.file, c.file+".toml", []byte(c.text), &files{dir: t.TempDir()})
		if err != nil {
			t.Fatal(err)
		}
		if err := s.checkNamesOn("linux"); err != nil {
			t.Errorf("on Linux: %v", err)
		}
		if err := s.checkNamesOn("windows"); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngave %v on Windows, want %q", c.text, err, c.want)
		}
	}
}
