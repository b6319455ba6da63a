package mail

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"strconv"
)

// A Server is an SMTP server, and how to reach it.
type Server struct {
	host           string
	port           int
	user, password string
	helo           string
	// tls is nil where nothing is encrypted.
	tls *tls.Config
	// implicitTLS starts with the handshake, in place of STARTTLS.
	implicitTLS bool
}

// ParseServer reads smtp://user:password@host:port, which requires STARTTLS of
// any host but this machine, or smtps://, which is TLS from the first byte. The
// query may hold tls=on or off, ca=FILE and helo=NAME. No error quotes the password.
func ParseServer(text string) (Server, error) {
	u, err := url.Parse(text)
	if err != nil || u.Hostname() == "" || u.Scheme != "smtp" && u.Scheme != "smtps" || len(u.Path) > 1 || u.Fragment != "" {
		return Server{}, errors.New("must look like smtp://user:password@host:587 or smtps://…, with any / ? # % in the password percent-encoded")
	}
	s := Server{host: u.Hostname(), user: u.User.Username(), implicitTLS: u.Scheme == "smtps", port: 587}
	s.password, _ = u.User.Password()
	if s.implicitTLS {
		s.port = 465
	}
	if s.port, err = strconv.Atoi(cmp.Or(u.Port(), strconv.Itoa(s.port))); err != nil || s.port < 1 || s.port > 65535 {
		return Server{}, errors.New("must have a port from 1 to 65535")
	}
	if err := s.readQuery(u.RawQuery); err != nil {
		return Server{}, err
	}
	return s, nil
}

func (s *Server) readQuery(text string) (err error) {
	query, err := url.ParseQuery(text)
	choice, ca := query.Get("tls"), query.Get("ca")
	s.helo = query.Get("helo")
	query.Del("tls")
	query.Del("ca")
	query.Del("helo")
	switch {
	case err != nil || len(query) > 0 || choice != "" && choice != "on" && choice != "off":
		return errors.New("takes only tls=on, tls=off, ca=FILE and helo=NAME after its ?")
	case choice == "off" && (s.implicitTLS || ca != ""):
		return errors.New("cannot have tls=off together with smtps:// or ca=")
	case choice == "off" && s.user != "" && !s.local():
		return errors.New("has tls=off, which would send the password unencrypted")
	case choice == "off", choice == "" && ca == "" && !s.implicitTLS && s.local():
		return nil
	}
	s.tls, err = tlsConfig(s.host, ca)
	return err
}

func (s Server) local() bool {
	address, _ := netip.ParseAddr(s.host)
	return s.host == "localhost" || address.IsLoopback()
}

func tlsConfig(host, caFile string) (*tls.Config, error) {
	config := &tls.Config{ServerName: host}
	if caFile == "" {
		return config, nil
	}
	pem, err := os.ReadFile(caFile)
	if err != nil {
		return nil, fmt.Errorf("names a ca file that cannot be read: %w", err)
	}
	if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("names the ca file %s, which holds no PEM certificate", caFile)
	}
	return config, nil
}
