package external

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/testgraph"
)

func TestOnlyANodeWithoutEdgesMayBeLeftOut(t *testing.T) {
	g := testgraph.Parse("a-b b-c d")
	for _, c := range []struct {
		output, want string
		partial      bool
	}{
		{"a,1\nb,1\nc,2\nd,2\n", "[[0 1] [2 3]] with 0 notes", false},
		{"a,1\nb,1\nc,2\n", "[[0 1] [2] [3]] with 1 notes", false},
		{"a,1\nb,1\nb,2\nc,2\n", "[[0 1] [1 2] [3]] with 1 notes", false},
		{"a,1\nb,1\nd,2\n", `no row for node "c"`, false},
		{"a,1\nb,1\nd,2\n", "[[0 1] [3]]", true},
	} {
		result, err := Program{Partial: c.partial}.read(bytes.NewBufferString(c.output), g)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%v with %d notes", result.Communities(), len(result.Notes()))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q, partial=%v: got %s, want %s", c.output, c.partial, got, c.want)
		}
	}
}

func TestOutputBeyondTheLimitStopsTheProgram(t *testing.T) {
	var cause error
	stdout := cappedBuffer{limit: 5, stop: func(err error) { cause = err }}
	if _, err := stdout.Write([]byte("12345")); err != nil || cause != nil {
		t.Fatalf("at the limit: error %v, stopped by %v", err, cause)
	}
	if _, err := stdout.Write([]byte("6")); err == nil || cause == nil {
		t.Errorf("beyond the limit: error %v, stopped by %v", err, cause)
	}
}

func TestTheEndOfStderrIsKept(t *testing.T) {
	var stderr tailBuffer
	fmt.Fprint(&stderr, "first", strings.Repeat(".", keptStderr))
	fmt.Fprint(&stderr, "last")
	if want := strings.Repeat(".", keptStderr-4) + "last"; string(stderr) != want {
		t.Errorf("kept %d bytes, which start with %.10q", len(stderr), stderr)
	}
}
