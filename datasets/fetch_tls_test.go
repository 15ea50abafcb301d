package datasets

import (
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// The test server's certificate is signed by nobody whom the client trusts.
func TestFetchDoesNotRetryACertificateError(t *testing.T) {
	var connections atomic.Int32
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.StartTLS()
	defer server.Close()
	t.Setenv("COMMBENCH_DATA", t.TempDir())
	f, err := newFetcher(FetchOptions{BaseURL: server.URL})
	if err != nil {
		t.Fatal(err)
	}
	f.pause = time.Millisecond
	err = f.fetchAll(t.Context(), []download{madeUp})
	if err == nil || !strings.Contains(err.Error(), "certificate") || connections.Load() != 1 {
		t.Errorf("error %v after %d connections, want one about the certificate after 1", err, connections.Load())
	}
}
