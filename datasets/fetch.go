package datasets

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/commbench/commbench/internal/atomicfile"
)

const (
	defaultBaseURL = "https://raw.githubusercontent.com"
	// longestWait is the longest Retry-After that a download waits for.
	longestWait = 2 * time.Minute
)

// FetchOptions are the settings of [Fetch]. The zero value is ready to use.
type FetchOptions struct {
	// BaseURL replaces https://raw.githubusercontent.com in every address. If
	// it is empty, the environment variable COMMBENCH_MIRROR does.
	BaseURL string
	// Log gets a line for each file and each retry. nil discards them.
	Log io.Writer
	// Progress is told how far each download is. It may be nil.
	Progress FetchProgress
}

// FetchProgress shows the progress of downloads, which run one after another.
type FetchProgress interface {
	// Start begins a download of size bytes, or -1 if that is not known. The
	// writer gets a copy of the bytes as they arrive, and is closed at the end.
	Start(file string, size int64) io.WriteCloser
}

// Fetch downloads the two gang datasets, as [FetchNamed] does.
func Fetch(ctx context.Context, options FetchOptions) error {
	return FetchNamed(ctx, gangs, options)
}

// Missing returns those of the named built-in datasets that cannot be loaded
// until they are fetched, since a file is absent or damaged. It returns each
// once, and passes over any other name.
func Missing(names []string) []string {
	var missing []string
	for _, name := range names {
		r, err := findRecipe(name)
		if err != nil || !r.Download || slices.Contains(missing, name) {
			continue
		}
		if slices.ContainsFunc(r.files(), func(file string) bool {
			_, err := readDownloaded(file)
			return err != nil
		}) {
			missing = append(missing, name)
		}
	}
	return missing
}

// FetchNamed downloads the files of the named built-in datasets into [DataDir].
// An embedded dataset needs none. Nothing else in this module uses the network.
//
// A file that is there and passes its checksum is not fetched again. A request
// has 30 seconds, and as many more for each full MiB of the file. One that fails
// in a way that may pass is tried three times.
// No request is made before the time that the server names in
// Retry-After; if that is more than two minutes away, the remaining files fail.
// A file is checked before it is written and then renamed into place, so a
// failure leaves the folder as it was. The error names every file that failed.
func FetchNamed(ctx context.Context, names []string, options FetchOptions) error {
	var embedded []string
	for _, name := range names {
		r, err := findRecipe(name)
		if err != nil {
			return err
		}
		if !r.Download {
			embedded = append(embedded, name)
		}
	}
	f, err := newFetcher(options)
	if err != nil {
		return err
	}
	for _, name := range embedded {
		fmt.Fprintf(f.log, "%s: part of the program, so there is nothing to download\n", name)
	}
	return f.fetchAll(ctx, slices.DeleteFunc(slices.Clone(downloads), func(d download) bool { return !slices.Contains(names, d.dataset) }))
}

type fetcher struct {
	base     *url.URL
	dir      string
	log      io.Writer
	progress FetchProgress
	timeout  time.Duration // for one request, and again for each full MiB
	attempts int
	pause    time.Duration // before the first retry; it then doubles
	// notBefore is the earliest time at which the server wants another request,
	// for any file.
	notBefore time.Time
}

func newFetcher(options FetchOptions) (*fetcher, error) {
	address := cmp.Or(options.BaseURL, os.Getenv("COMMBENCH_MIRROR"), defaultBaseURL)
	base, err := url.Parse(address)
	if err != nil || (base.Scheme != "http" && base.Scheme != "https") || base.Host == "" {
		return nil, fmt.Errorf("the mirror %q is not a web address: give one that starts with https:// or http://, or unset COMMBENCH_MIRROR", address)
	}
	dir, err := DataDir()
	if err != nil {
		return nil, err
	}
	f := &fetcher{base: base, dir: dir, log: options.Log, progress: options.Progress, timeout: 30 * time.Second, attempts: 3, pause: 500 * time.Millisecond}
	if f.log == nil {
		f.log = io.Discard
	}
	return f, nil
}

func (f *fetcher) fetchAll(ctx context.Context, files []download) error {
	var failures []error
	for _, d := range files {
		if _, err := d.read(f.dir); err == nil {
			fmt.Fprintf(f.log, "%s: already in %s\n", d.name, f.dir)
			continue
		}
		data, err := f.retry(ctx, d)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err == nil {
			err = atomicfile.Write(filepath.Join(f.dir, d.name), data)
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", d.name, err))
			continue
		}
		fmt.Fprintf(f.log, "%s: saved in %s (%d bytes)\n", d.name, f.dir, len(data))
	}
	if failures != nil {
		return fmt.Errorf("%w\ntry again, set COMMBENCH_MIRROR to a mirror, or put the files in %s by hand", errors.Join(failures...), f.dir)
	}
	return nil
}

// retry requests a file until it arrives, or until another attempt is of no use.
func (f *fetcher) retry(ctx context.Context, d download) (data []byte, err error) {
	var pause time.Duration
	for range f.attempts {
		wait := max(pause, time.Until(f.notBefore))
		if wait > longestWait {
			return nil, errors.Join(err, fmt.Errorf("the server wants no request for another %v", wait.Round(time.Second)))
		}
		if err != nil {
			fmt.Fprintf(f.log, "%s: %v; trying again in %v\n", d.name, err, wait.Round(100*time.Millisecond))
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(wait):
		}
		var transient bool
		data, transient, err = f.get(ctx, d)
		if !transient || ctx.Err() != nil {
			break
		}
		pause = max(f.pause, 2*pause)
	}
	return data, err
}

// retryAfter returns the wait that a response asks for, or 0. By RFC 9110,
// section 10.2.3, Retry-After holds either a number of seconds or a date.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	// For a number that is too large, ParseUint returns the largest that fits.
	seconds, err := strconv.ParseUint(value, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	date, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	// The date is by the server's clock, which may differ from ours.
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(0, date.Sub(now))
}

// unfailing is a writer whose errors do not matter.
type unfailing struct{ w io.Writer }

func (u unfailing) Write(p []byte) (int, error) {
	_, _ = u.w.Write(p)
	return len(p), nil
}

// get makes one request, and returns the file only if it is the right one.
// transient says that another request may fare better.
func (f *fetcher) get(ctx context.Context, d download) (data []byte, transient bool, err error) {
	address := f.base.JoinPath(d.folder, d.name)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, false, err
	}
	client := http.Client{Timeout: f.timeout * time.Duration(1+d.size>>20)}
	response, err := client.Do(request)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return nil, false, fmt.Errorf("%w; check this machine's clock and the certificates that it trusts", err)
	} else if err != nil {
		return nil, true, err
	}
	defer func() { _ = response.Body.Close() }() // closing cannot spoil what was read

	if code := response.StatusCode; code != http.StatusOK {
		transient = code >= 500 || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout
		f.notBefore = time.Now().Add(retryAfter(response.Header))
		return nil, transient, fmt.Errorf("%s answered %d %s", address.Redacted(), code, http.StatusText(code))
	}
	body := io.LimitReader(response.Body, d.limit()+1)
	if f.progress != nil {
		shown := f.progress.Start(d.name, cmp.Or(int64(d.size), response.ContentLength))
		defer func() { _ = shown.Close() }() // a bar that cannot be drawn spoils no download
		body = io.TeeReader(body, unfailing{shown})
	}
	if data, err = io.ReadAll(body); err != nil {
		return nil, true, fmt.Errorf("the download from %s broke off: %w", address.Redacted(), err)
	}
	if int64(len(data)) > d.limit() {
		return nil, false, fmt.Errorf("refused the download from %s: it is larger than %d bytes", address.Redacted(), d.limit())
	}
	if _, ok := d.check(data); !ok {
		return nil, false, fmt.Errorf("refused the damaged download from %s: %w", address.Redacted(), errChecksum)
	}
	return data, false, nil
}
