package httpedge

import (
	"crypto/tls"
	"log/slog"
	"os"
	"sync"
	"time"
)

// TLS returns the settings for serving a certificate and its key from PEM files.
// It reads them again when they change, so a renewal needs no restart.
//
// It offers HTTP/1.1 only: HTTP/2 buffers bodies before a handler asks for them,
// which would put them outside the edge's bounds.
func TLS(certFile, keyFile string, logger *slog.Logger) (*tls.Config, error) {
	c := &certificate{certFile: certFile, keyFile: keyFile, logger: logger}
	if err := c.refresh(); err != nil {
		return nil, err
	}
	return &tls.Config{MinVersion: tls.VersionTLS12, NextProtos: []string{"http/1.1"}, GetCertificate: c.get}, nil
}

type certificate struct {
	certFile, keyFile string
	logger            *slog.Logger

	mu      sync.Mutex
	current *tls.Certificate
	seen    [2]time.Time
}

func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.refresh(); err != nil {
		c.logger.Warn("the certificate's files have changed and cannot be used; the old one keeps serving", "error", err)
	}
	return c.current, nil
}

func (c *certificate) refresh() error {
	now := [2]time.Time{modified(c.certFile), modified(c.keyFile)}
	if c.current != nil && now[0].Equal(c.seen[0]) && now[1].Equal(c.seen[1]) {
		return nil
	}
	c.seen = now
	pair, err := tls.LoadX509KeyPair(c.certFile, c.keyFile)
	if err == nil {
		c.current = &pair
	}
	return err
}

// modified is zero for a file that cannot be seen. Reading it then says why.
func modified(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}
