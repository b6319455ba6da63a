package kafka

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/sasl"
	"github.com/twmb/franz-go/pkg/sasl/plain"
	"github.com/twmb/franz-go/pkg/sasl/scram"
)

// Options say where to publish, and as whom.
type Options struct {
	// Brokers is host:port pairs, separated by commas.
	Brokers string
	Topic   string
	// TLS is also switched on by any of the files. They are PEM, and are read
	// for each connection, so that renewing them needs no restart.
	TLS                       bool
	CAFile, CertFile, KeyFile string
	// SASL is PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 or empty.
	SASL, Username, Password string
}

var topicPattern = regexp.MustCompile(`^[A-Za-z0-9._-]{1,249}$`)

func (o Options) check() error {
	for _, seed := range o.seeds() {
		host, port, _ := net.SplitHostPort(seed)
		if _, err := strconv.ParseUint(port, 10, 16); err != nil || host == "" || strings.ContainsAny(host, "/@ ") {
			return errors.New("the brokers must be host:port pairs, separated by commas")
		}
	}
	if !topicPattern.MatchString(o.Topic) {
		return errors.New("the topic must be 1 to 249 letters, digits, '.', '_' and '-'")
	}
	_, err := o.security()
	return err
}

func (o Options) seeds() []string {
	seeds := strings.Split(o.Brokers, ",")
	for i, seed := range seeds {
		seeds[i] = strings.TrimSpace(seed)
	}
	return seeds
}

func (o Options) security() (opts []kgo.Opt, err error) {
	if o.TLS || o.CAFile+o.CertFile+o.KeyFile != "" {
		config, err := o.tlsConfig()
		if err != nil {
			return nil, err
		}
		opts = append(opts, kgo.DialTLSConfig(config))
	}
	if o.SASL+o.Username+o.Password != "" {
		mechanism, err := o.mechanism()
		if err != nil {
			return nil, err
		}
		opts = append(opts, kgo.SASL(mechanism))
	}
	return opts, nil
}

func (o Options) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if o.CAFile != "" {
		text, err := os.ReadFile(o.CAFile)
		if err != nil {
			return nil, fmt.Errorf("read the CA file: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(text) {
			return nil, fmt.Errorf("the CA file %s holds no PEM certificate", o.CAFile)
		}
	}
	if o.CertFile+o.KeyFile != "" {
		certificate, err := tls.LoadX509KeyPair(o.CertFile, o.KeyFile)
		if err != nil {
			return nil, fmt.Errorf("read the client's certificate and key, which go together: %w", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}

func (o Options) mechanism() (sasl.Mechanism, error) {
	if o.Username == "" || o.Password == "" {
		return nil, errors.New("SASL needs a user name and a password")
	}
	switch strings.ToUpper(o.SASL) {
	case "PLAIN":
		return plain.Auth{User: o.Username, Pass: o.Password}.AsMechanism(), nil
	case "SCRAM-SHA-256":
		return scram.Auth{User: o.Username, Pass: o.Password}.AsSha256Mechanism(), nil
	case "SCRAM-SHA-512":
		return scram.Auth{User: o.Username, Pass: o.Password}.AsSha512Mechanism(), nil
	}
	return nil, errors.New("the SASL mechanism must be PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512")
}
