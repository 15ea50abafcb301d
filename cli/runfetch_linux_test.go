package cli_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// Only cora is a download here: the other dataset merely has the name of one.
const specWithDownload = `repetitions = 1
[[dataset]]
name = "cora"
[[dataset]]
name = "london"
generator = "lfr"
params = { nodes = 200 }
[[algorithm]]
name = "louvain"
`

const question = "Download them now? [y/N] "

// openTerminal returns the two ends of a new pseudo-terminal.
func openTerminal(t *testing.T) (user, program *os.File) {
	t.Helper()
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("there is no pseudo-terminal: %v", err)
	}
	t.Cleanup(func() { _ = user.Close() })
	number, err := unix.IoctlGetUint32(int(user.Fd()), unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(int(user.Fd()), unix.TIOCSPTLCK, 0)
	}
	if err == nil {
		program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	return user, program
}

// atTerminal runs a shell command on a pseudo-terminal, beside a mirror that serves
// the files of a folder. It types the answer if the question comes, and returns the
// screen, the files that were requested and the exit code.
func atTerminal(t *testing.T, line, answer, served string) (screen string, requested []string, code int) {
	t.Helper()
	var mutex sync.Mutex
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mutex.Lock()
		defer mutex.Unlock()
		requested = append(requested, path.Base(r.URL.Path))
		http.ServeFile(w, r, filepath.Join(served, path.Base(r.URL.Path)))
	}))
	defer mirror.Close()
	user, program := openTerminal(t)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", line)
	cmd.Dir = workspace(t, specWithDownload)
	cmd.Env = append(cmd.Environ(), "COMMBENCH_MIRROR="+mirror.URL, "COMMBENCH_DATA="+t.TempDir(), "SLURM_JOB_ID=", "GORACE=atexit_sleep_ms=0")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = program, program, program
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	err := cmd.Start()
	_ = program.Close()
	if err != nil {
		t.Fatal(err)
	}
	// Reading fails once the last process has closed the terminal.
	for buffer := make([]byte, 4096); err == nil; {
		var n int
		n, err = user.Read(buffer)
		screen += string(buffer[:n])
		if strings.HasSuffix(screen, question) {
			_, _ = io.WriteString(user, answer)
		}
	}
	_ = cmd.Wait()
	mutex.Lock()
	defer mutex.Unlock()
	return screen, requested, cmd.ProcessState.ExitCode()
}

func TestRunOffersADownloadOnlyToAUserAtATerminal(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it waits at a terminal")
	}
	t.Parallel()
	const run, unavailable = "commbench run s.toml", "commbench datasets fetch cora (or add --fetch)"
	for name, c := range map[string]struct {
		line, answer   string
		asks, requests bool
		code           int
		shows          string
	}{
		"yes, in vain":  {line: run, answer: "Y\n", asks: true, requests: true, shows: "going on without"},
		"no":            {line: run, answer: "n\n", asks: true, shows: unavailable},
		"enter":         {line: run, answer: "\n", asks: true, shows: unavailable},
		"end of input":  {line: run, answer: "\x04", asks: true, shows: unavailable},
		"interrupt":     {line: "exec " + run, answer: "\x03", asks: true, code: 130},
		"fetch in vain": {line: run + " --fetch", requests: true, code: 1, shows: "cora.mat"},
		"dry run":       {line: run + " --dry-run --fetch", shows: unavailable},
		"piped input":   {line: "echo y | " + run, shows: unavailable},
		"logged errors": {line: run + " 2>log; cat log", shows: unavailable},
		"background":    {line: "set -m; " + run + " & wait", shows: unavailable},
		"shard":         {line: run + " --shard 1/2", shows: unavailable},
		"Slurm job":     {line: "SLURM_JOB_ID=1 " + run, shows: unavailable},
		"verify":        {line: run + " </dev/null && commbench verify out/s; echo verified", shows: "verified"},
	} {
		t.Run(name, func(t *testing.T) {
			if !c.asks {
				c.answer = "n\n" // A question that should not come must not hang the test.
			}
			screen, requested, code := atTerminal(t, c.line, c.answer, t.TempDir())
			if strings.Contains(screen, question) != c.asks || code != c.code || !strings.Contains(screen, c.shows) {
				t.Errorf("exit code %d, want %+v:\n%s", code, c, screen)
			}
			if got := slices.Compact(requested); slices.Equal(got, []string{"cora.mat"}) != c.requests || (!c.requests && got != nil) {
				t.Errorf("requested %v", got)
			}
		})
	}
}

func TestRunDownloadsWhatItsSpecNeedsOnce(t *testing.T) {
	t.Parallel()
	served := os.Getenv("COMMBENCH_DATA")
	if _, err := os.Stat(filepath.Join(served, "cora.mat")); err != nil {
		t.Skip("COMMBENCH_DATA does not name a folder with cora.mat")
	}
	for flag, questions := range map[string]int{"": 1, " --fetch": 0} {
		run := "commbench run s.toml --strict" + flag
		screen, requested, code := atTerminal(t, run+" && "+run, "y\n", served)
		hasBar := strings.Contains(screen, "cora.mat   0%")
		if code != 0 || !hasBar || strings.Count(screen, question) != questions || !slices.Equal(requested, []string{"cora.mat"}) {
			t.Errorf("%s: exit code %d after requests for %v:\n%s", run, code, requested, screen)
		}
	}
}
