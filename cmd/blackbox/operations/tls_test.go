package operations_test

import (
	"crypto/tls"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// issue writes a new certificate for 127.0.0.1, and returns a client that trusts only that.
func issue(t *testing.T, certFile, keyFile string) *http.Client {
	roots := rig.IssueCertificate(t, certFile, keyFile)
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, DisableKeepAlives: true}}
}

func TestTLSTakesARenewedCertificateAndOutlastsABrokenOne(t *testing.T) {
	t.Parallel()
	certFile, keyFile := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	first := issue(t, certFile, keyFile)
	node := rig.New(t).Launch([]string{"serve"}, "ORDERLOG_TLS_CERT_FILE="+certFile, "ORDERLOG_TLS_KEY_FILE="+keyFile)
	url := node.AwaitLog(regexp.MustCompile(`"url":"(https://[0-9.:]+)"`))[1]
	reach := func(client *http.Client) {
		t.Helper()
		response, err := client.Get(url + "/readyz")
		rig.Check(t, err)
		rig.Check(t, response.Body.Close())
		rig.Equal(t, "status", response.StatusCode, http.StatusOK)
	}
	reach(first)

	rig.Check(t, os.Remove(certFile))
	reach(first)
	rig.Contains(t, node.Log(), "the old one keeps serving")
	reach(issue(t, certFile, keyFile))
}
