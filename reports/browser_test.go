package reports

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/commbench/commbench/results"
)

// clicks sorts the table as a reader would, and lists its rows after each click.
const clicks = `<script>
const table = document.getElementById("tab:main"), seen = [];
for (const column of [1, 1, 1, 0]) {
  const button = table.querySelectorAll("th button")[column];
  button.focus();
  document.activeElement.click();
  seen.push(button.parentNode.getAttribute("aria-sort") + ": " + [...table.tBodies[0].rows].map(row => row.cells[0].textContent).join(" "));
}
document.title = seen.join(";");
</script>`

func TestBrowserSortsATable(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts a browser")
	}
	t.Parallel()
	var browser string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && browser == "" {
			browser = path
		}
	}
	if browser == "" {
		t.Skip("chromium is not on PATH")
	}
	f := newFolder([]string{"d"}, []string{"a10", "broken", "a9", "a2"}, 1)
	for cell, x := range []float64{10, 0, -0.5, 9} {
		score(f, cell, x)
	}
	f.Runs[1][0].Status = results.Failed
	f.Manifest.Published = &results.Published{Values: []results.PublishedValue{{Table: "I", Cell: 2, Metric: quality.Name, Value: "99"}}}
	f.Manifest.Tables[0].Published = "I"
	page := filepath.Join(t.TempDir(), "page.html")
	check(t, os.WriteFile(page, []byte(draw(t, f)["report.html"]+clicks), 0o666))

	// Chromium's helpers may still write to the profile after it has exited,
	// which would fail the clean-up of t.TempDir.
	profile := filepath.Join(filepath.Dir(page), "profile")
	t.Cleanup(func() {
		for tries := 0; os.RemoveAll(profile) != nil && tries < 20; tries++ {
			time.Sleep(100 * time.Millisecond)
		}
	})
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profile, "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(page), "/")}
	dom, err := exec.CommandContext(ctx, browser, append(args, address.String())...).Output()
	check(t, err)
	title := regexp.MustCompile(`<title>(.*)</title>`).FindSubmatch(dom)
	if title == nil {
		t.Fatalf("the browser gave no page:\n%s", dom)
	}
	equal(t, "rows", strings.Split(string(title[1]), ";"), []string{
		"ascending: a9 published a2 a10 broken",
		"descending: a10 a2 a9 published broken",
		"null: a10 broken a9 published a2",
		"ascending: a2 a9 published a10 broken",
	})
}
