package operations_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// issue writes a new certificate for 127.0.0.1, and returns a client that trusts only that.
func issue(t *testing.T, certFile, keyFile string) *http.Client {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	rig.Check(t, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	rig.Check(t, err)
	keyBytes, err := x509.MarshalPKCS8PrivateKey(key)
	rig.Check(t, err)

	certPEM := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	rig.Check(t, os.WriteFile(certFile, certPEM, 0o600))
	rig.Check(t, os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyBytes}), 0o600))
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(certPEM)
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
