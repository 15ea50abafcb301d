package datasets

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const (
	madeUpText   = "id,colour\n1,red\n2,blue"
	madeUpServed = "\ufeffid,colour\r\n1,red\r\n2,blue\r\n"
)

var madeUp = download{name: "Colours.csv", folder: "owner/repository", sum: fmt.Sprintf("%x", sha256.Sum256([]byte(madeUpText)))}

// mirror starts a loopback server, and returns a fetcher from it into a new
// folder, and the count of requests. The handler gets the request's number, from 1.
func mirror(t *testing.T, handler func(w http.ResponseWriter, r *http.Request, number int32)) (*fetcher, *atomic.Int32) {
	t.Helper()
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler(w, r, requests.Add(1))
	}))
	t.Cleanup(server.Close)
	t.Setenv("COMMBENCH_DATA", filepath.Join(t.TempDir(), "data"))
	t.Setenv("COMMBENCH_MIRROR", server.URL+"/base/")
	f, err := newFetcher(FetchOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(f.base.String(), server.URL) {
		t.Fatalf("the fetcher would ask %s, not the test's server", f.base)
	}
	f.pause = time.Millisecond
	return f, &requests
}

func serveMadeUp(w http.ResponseWriter, r *http.Request, _ int32) {
	if r.URL.Path != "/base/owner/repository/Colours.csv" {
		http.NotFound(w, r)
		return
	}
	fmt.Fprint(w, madeUpServed)
}

func fillCache(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func checkCache(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	entries, _ := os.ReadDir(dir) // an absent folder holds nothing
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		got[entry.Name()] = string(content)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the cache holds %q, want %q", got, want)
	}
}

func TestFetchSavesAFileOnceAndMendsIt(t *testing.T) {
	f, requests := mirror(t, serveMadeUp)
	var log strings.Builder
	f.log = &log
	for _, step := range []struct {
		before   map[string]string
		requests int32
		log      string
	}{
		{nil, 1, "Colours.csv: saved in"},
		{nil, 1, "Colours.csv: already in"},
		{map[string]string{"Colours.csv": "id,colour\n1,red"}, 2, "Colours.csv: saved in"},
	} {
		log.Reset()
		if step.before != nil {
			fillCache(t, f.dir, step.before)
		}
		if err := f.fetchAll(t.Context(), []download{madeUp}); err != nil {
			t.Fatal(err)
		}
		checkCache(t, f.dir, map[string]string{"Colours.csv": madeUpServed})
		if requests.Load() != step.requests || !strings.HasPrefix(log.String(), step.log) {
			t.Errorf("%d requests and log %q, want %d and %q", requests.Load(), log.String(), step.requests, step.log)
		}
	}
}

func TestFetchRetriesWhatMayPass(t *testing.T) {
	f, requests := mirror(t, func(w http.ResponseWriter, r *http.Request, number int32) {
		if number < 3 {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		serveMadeUp(w, r, number)
	})
	if err := f.fetchAll(t.Context(), []download{madeUp}); err != nil || requests.Load() != 3 {
		t.Errorf("error %v after %d requests, want none after 3", err, requests.Load())
	}
	checkCache(t, f.dir, map[string]string{"Colours.csv": madeUpServed})
}

// The forms are those of RFC 9110, sections 10.2.3 and 5.6.7. The server's clock
// is decades behind ours.
func TestFetchStopsAskingAServerThatWantsALongWait(t *testing.T) {
	for value, wait := range map[string]string{
		"3630":                           "1h0m",
		"99999999999999999999":           "1193046h",
		"Sun, 06 Nov 1994 10:49:37 GMT":  "2h0m",
		"Sunday, 06-Nov-94 10:49:37 GMT": "2h0m",
		"Sun Nov  6 10:49:37 1994":       "2h0m",
		// These ask for no wait.
		"Sun, 06 Nov 1994 07:49:37 GMT": "",
		"-3630":                         "",
		"soon":                          "",
	} {
		f, requests := mirror(t, func(w http.ResponseWriter, _ *http.Request, _ int32) {
			w.Header().Set("Date", "Sun, 06 Nov 1994 08:49:07 GMT")
			w.Header().Set("Retry-After", value)
			w.WriteHeader(http.StatusServiceUnavailable)
		})
		wantRequests, wantText := int32(1), "no request for another "+wait
		if wait == "" {
			wantRequests, wantText = 6, "503"
		}
		err := f.fetchAll(t.Context(), []download{madeUp, madeUp})
		if err == nil || !strings.Contains(err.Error(), wantText) || requests.Load() != wantRequests {
			t.Errorf("%q: error %v after %d requests, want %q after %d", value, err, requests.Load(), wantText, wantRequests)
		}
	}
}

func TestFetchWaitsAsLongAsTheServerAsks(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it waits for a second")
	}
	var opens atomic.Int64
	f, requests := mirror(t, func(w http.ResponseWriter, r *http.Request, number int32) {
		if number == 1 {
			opens.Store(time.Now().Add(time.Second).UnixNano())
		}
		if number == 1 || time.Now().UnixNano() < opens.Load() {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		serveMadeUp(w, r, number)
	})
	if err := f.fetchAll(t.Context(), []download{madeUp}); err != nil || requests.Load() != 2 {
		t.Errorf("error %v after %d requests, want none after 2", err, requests.Load())
	}
}

func TestAFailedFetchLeavesTheCacheAsItWas(t *testing.T) {
	for _, c := range []struct {
		want     string
		requests int32
		serve    func(w http.ResponseWriter)
	}{
		{"damaged download", 1, func(w http.ResponseWriter) { fmt.Fprint(w, strings.Replace(madeUpServed, "1", "7", 1)) }},
		{"404 Not Found", 1, func(w http.ResponseWriter) { w.WriteHeader(http.StatusNotFound) }},
		{"503 Service Unavailable", 3, func(w http.ResponseWriter) { w.WriteHeader(http.StatusServiceUnavailable) }},
		{"broke off", 3, func(w http.ResponseWriter) {
			w.Header().Set("Content-Length", "1000")
			fmt.Fprint(w, madeUpServed)
		}},
		{"larger than", 1, func(w http.ResponseWriter) {
			for err := error(nil); err == nil; {
				_, err = w.Write(make([]byte, 1<<16))
			}
		}},
	} {
		t.Run(c.want, func(t *testing.T) {
			f, requests := mirror(t, func(w http.ResponseWriter, _ *http.Request, _ int32) { c.serve(w) })
			before := map[string]string{"Colours.csv": "an older, damaged copy", "other.txt": "not ours"}
			fillCache(t, f.dir, before)
			err := f.fetchAll(t.Context(), []download{madeUp})
			if err == nil || !strings.Contains(err.Error(), c.want) || requests.Load() != c.requests {
				t.Errorf("error %v after %d requests, want %q after %d", err, requests.Load(), c.want, c.requests)
			}
			checkCache(t, f.dir, before)
		})
	}
}

func TestFetchGivesUpOnAStalledServer(t *testing.T) {
	f, _ := mirror(t, func(w http.ResponseWriter, r *http.Request, _ int32) {
		fmt.Fprint(w, "id,")
		_ = http.NewResponseController(w).Flush() // the client may have left
		<-r.Context().Done()
	})
	f.timeout = 20 * time.Millisecond
	if err := f.fetchAll(t.Context(), []download{madeUp}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("error %v, want a time-out", err)
	}
	checkCache(t, f.dir, nil)
}

func TestFetchStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f, requests := mirror(t, func(_ http.ResponseWriter, r *http.Request, _ int32) {
		cancel()
		<-r.Context().Done()
	})
	if err := f.fetchAll(ctx, []download{madeUp, madeUp}); !errors.Is(err, context.Canceled) || requests.Load() != 1 {
		t.Errorf("error %v after %d requests, want the context's after 1", err, requests.Load())
	}
}

func TestFetchGoesOnAfterAFailure(t *testing.T) {
	f, _ := mirror(t, serveMadeUp)
	err := f.fetchAll(t.Context(), []download{{name: "gone.csv", folder: "owner", sum: madeUp.sum}, madeUp})
	if err == nil || !strings.HasPrefix(err.Error(), "gone.csv: ") {
		t.Errorf("error %v, want one for gone.csv", err)
	}
	checkCache(t, f.dir, map[string]string{"Colours.csv": madeUpServed})
}

func TestFetchPrefersBaseURLAndRefusesWrongFiles(t *testing.T) {
	f, requests := mirror(t, func(w http.ResponseWriter, r *http.Request, _ int32) {
		if !strings.HasPrefix(r.URL.Path, "/base/option/") {
			t.Errorf("asked for %s", r.URL.Path)
		}
		fmt.Fprint(w, madeUpServed)
	})
	err := Fetch(t.Context(), FetchOptions{BaseURL: f.base.JoinPath("option").String(), Log: io.Discard})
	if !errors.Is(err, errChecksum) || requests.Load() != 4 {
		t.Errorf("error %v after %d requests, want each file refused", err, requests.Load())
	}
	checkCache(t, f.dir, nil)
}

func TestAMirrorMustBeAWebAddress(t *testing.T) {
	for _, address := range []string{"some/folder", "https://", "::"} {
		if _, err := newFetcher(FetchOptions{BaseURL: address}); err == nil || !strings.Contains(err.Error(), "not a web address") {
			t.Errorf("%q: error %v", address, err)
		}
	}
}

func TestFilesPlacedByHand(t *testing.T) {
	for _, files := range []map[string]string{
		{"Colours.csv": madeUpText},
		{"COLOURS.CSV": madeUpServed},
		{"colours.csv": strings.ReplaceAll(madeUpText, "\n", "\r") + "\r\r"},
	} {
		dir := t.TempDir()
		fillCache(t, dir, files)
		if text, err := madeUp.read(dir); err != nil || string(text) != madeUpText {
			t.Errorf("%q: read %q, error %v", files, text, err)
		}
	}
}

func TestAbsentAndDamagedFilesDiffer(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "data")
	t.Setenv("COMMBENCH_DATA", dir)
	_, err := readDownloaded("italian_gangs.csv")
	if want := "italian_gangs.csv is not downloaded: run `commbench datasets fetch`"; !errors.Is(err, ErrUnavailable) || err.Error() != want {
		t.Errorf("error %v, want %s", err, want)
	}
	fillCache(t, dir, map[string]string{"ITALIAN_GANGS.csv": madeUpText})
	_, err = readDownloaded("italian_gangs.csv")
	if err == nil || errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), "ITALIAN_GANGS.csv is damaged") {
		t.Errorf("error %v, want the file called damaged", err)
	}
}

func TestDataDirDefaultsToTheCache(t *testing.T) {
	t.Setenv("COMMBENCH_DATA", "")
	cache, err := os.UserCacheDir()
	if err != nil {
		t.Skipf("this user has no cache folder: %v", err)
	}
	if dir, err := DataDir(); err != nil || dir != filepath.Join(cache, "commbench", "data") {
		t.Errorf("folder %q, error %v", dir, err)
	}
}

func TestChecksumsAreThoseOfTheData(t *testing.T) {
	if os.Getenv("COMMBENCH_DATA") == "" {
		t.Skip("set COMMBENCH_DATA to the folder of the gang data")
	}
	for _, d := range downloads {
		if _, err := readDownloaded(d.name); errors.Is(err, ErrUnavailable) && !slices.Contains(gangs, d.dataset) {
			t.Logf("not checked: %v", err)
		} else if err != nil {
			t.Error(err)
		}
	}
}

// recordedProgress writes down what a progress bar would be told.
type recordedProgress struct{ strings.Builder }

func (p *recordedProgress) Start(file string, size int64) io.WriteCloser {
	fmt.Fprintf(p, "%s of %d: ", file, size)
	return p
}

func (p *recordedProgress) Close() error {
	_, err := p.WriteString(".")
	return err
}

func TestAFileOfKnownSizeIsAnExactCopy(t *testing.T) {
	content := strings.Repeat("\r\n", maxDownload)
	exact := download{name: "big.mat", size: len(content), sum: fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}
	f, _ := mirror(t, func(w http.ResponseWriter, _ *http.Request, _ int32) { fmt.Fprint(w, content) })
	var progress recordedProgress
	f.progress = &progress
	if err := f.fetchAll(t.Context(), []download{exact}); err != nil {
		t.Fatal(err)
	}
	if data, err := exact.read(f.dir); err != nil || string(data) != content {
		t.Errorf("read %d bytes, error %v", len(data), err)
	}
	if progress.String() != "big.mat of 2097152: "+content+"." {
		t.Errorf("the progress starts %.40q, and has %d bytes", progress.String(), progress.Len())
	}
}

func TestFetchNamedAsksForThoseFilesAlone(t *testing.T) {
	f, requests := mirror(t, func(w http.ResponseWriter, r *http.Request, _ int32) {
		if !strings.Contains(r.URL.Path, "/data/texas/texas.c") {
			t.Errorf("asked for %s", r.URL.Path)
		}
		fmt.Fprint(w, madeUpServed)
	})
	options := FetchOptions{BaseURL: f.base.String()}
	if err := FetchNamed(t.Context(), []string{"texas", "corra"}, options); err == nil || !strings.Contains(err.Error(), `did you mean "cora"`) {
		t.Errorf("error %v, want the name refused", err)
	}
	if err := FetchNamed(t.Context(), []string{"texas", "karate", "texas"}, options); !errors.Is(err, errChecksum) || requests.Load() != 2 {
		t.Errorf("error %v after %d requests, want two files refused", err, requests.Load())
	}
}

// Each list has the name, size and checksum of the files that a release kept in
// the data folder. Never regenerate it.
func TestTheDownloadsOfEachReleaseAreStillAccepted(t *testing.T) {
	var present []string
	for _, d := range downloads {
		present = append(present, fmt.Sprintf("%s %d %s\n", d.name, d.size, d.sum))
	}
	for _, release := range []string{"1.0.0", "1.1.0"} {
		released, err := os.ReadFile("testdata/cache-" + release + ".txt")
		if err != nil || len(released) == 0 {
			t.Fatalf("the list of the downloads of release %s is missing: %v", release, err)
		}
		for line := range strings.Lines(string(released)) {
			if !slices.Contains(present, line) {
				t.Errorf("release %s had %q, which is gone or changed", release, line)
			}
		}
	}
}
