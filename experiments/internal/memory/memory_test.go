package memory

import (
	"os/exec"
	"runtime"
	"slices"
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"8GB": 8e9, "1.5 gb": 15e8, "500kB": 500e3, "2GiB": 2 << 30, "500M": 500 << 20, "1TB": 1e12,
		"": 0, "8": 0, "0GB": 0, "-1GB": 0, "GB": 0, "8 gigs": 0, "99999999999TB": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q is %d (%v), want %d", text, got, err, want)
		}
	}
}

// dd holds one block in memory. It is a child of the shell, which waits for it.
func TestAProgramDoesNotInheritOurPeak(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it fills much memory")
	}
	if runtime.GOOS != "linux" {
		t.Skip("it needs /proc")
	}
	defer runtime.KeepAlive(slices.Repeat([]byte{1}, 200e6))
	if Own() < 200e6 || OwnBound() < 200e6 {
		t.Fatalf("our own peak is %d, with the bound %d", Own(), OwnBound())
	}
	for block, want := range map[string]int64{"60000000": 60e6, "1200000000": 1200e6} {
		if testing.Short() && want > 100e6 {
			continue
		}
		cmd := exec.Command("sh", "-c", "dd if=/dev/zero bs="+block+" count=1 iflag=fullblock | { sleep 0.3; cat >/dev/null; }")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		exceeded := false
		finish := Watch(cmd.Process.Pid, 100e6, func() { exceeded = true })
		err := cmd.Wait()
		if peak := finish(cmd.ProcessState); err != nil || peak < want || peak > want+10e6 || exceeded != (want > 100e6) {
			t.Errorf("a block of %d bytes has the peak %d (%v); over the limit: %v", want, peak, err, exceeded)
		}
	}
}

func TestAProgramThatWasNotSeenHasNoPeak(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems tell the peak of a process that has ended")
	}
	cmd := exec.Command("true")
	if err := cmd.Run(); err != nil {
		t.Fatal(err)
	}
	if peak := Watch(cmd.Process.Pid, 1, func() { t.Error("our own peak was held against it") })(cmd.ProcessState); peak != 0 {
		t.Errorf("the peak is %d", peak)
	}
}
