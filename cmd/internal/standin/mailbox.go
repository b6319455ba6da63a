package standin

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"slices"
	"sync"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

const (
	maxKeptMails = 5_000
	maxMailBytes = 16 << 20
)

// MailboxOptions make a mailbox demand what a real mail server would.
type MailboxOptions struct {
	// TLS is offered through STARTTLS, or with ImplicitTLS from the first byte.
	TLS         *tls.Config
	ImplicitTLS bool
	// User, if set, must log in with Password.
	User, Password string
	// Refuse may answer a mail with an SMTP code, or with 0 take it.
	Refuse func(Mail) int
}

// A Mailbox is an SMTP server on 127.0.0.1 that keeps the latest mails in
// memory, and passes none on.
type Mailbox struct {
	// Address is the host and port that it listens on.
	Address string

	options  MailboxOptions
	server   *smtp.Server
	listener net.Listener
	mu       sync.Mutex
	mails    []Mail
	taken    int
}

// OpenMailbox starts a mailbox, which must be closed.
func OpenMailbox(options MailboxOptions) (*Mailbox, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	m := &Mailbox{Address: listener.Addr().String(), options: options, listener: listener}
	m.server = smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{mailbox: m}, nil }))
	m.server.TLSConfig, m.server.MaxMessageBytes, m.server.EnableSMTPUTF8 = options.TLS, maxMailBytes, true
	m.server.ErrorLog = log.New(io.Discard, "", 0) // A client that hangs up is no news.
	if options.ImplicitTLS {
		listener = tls.NewListener(listener, options.TLS)
	}
	go func() { _ = m.server.Serve(listener) }() // It ends with Close.
	return m, nil
}

// Close stops the server, and cuts its connections.
func (m *Mailbox) Close() {
	_ = m.server.Close()
	_ = m.listener.Close() // The server may not have begun to serve it.
}

// Mails returns the mails that were taken, oldest first.
func (m *Mailbox) Mails() []Mail {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.mails)
}

func (m *Mailbox) keep(mail Mail) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.taken++
	mail.Number = m.taken
	m.mails = append(m.mails[max(0, len(m.mails)+1-maxKeptMails):], mail)
}

type mailSession struct {
	mailbox    *Mailbox
	loggedIn   bool
	recipients []string
}

func (*mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.loggedIn = user == s.mailbox.options.User && password == s.mailbox.options.Password; !s.loggedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *mailSession) Mail(string, *smtp.MailOptions) error {
	if s.mailbox.options.User != "" && !s.loggedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.recipients = append(s.recipients, to)
	return nil
}

func (s *mailSession) Data(data io.Reader) error {
	mail, err := readMail(s.recipients, data)
	if err != nil {
		return err
	}
	if refuse := s.mailbox.options.Refuse; refuse != nil {
		if code := refuse(mail); code != 0 {
			return &smtp.SMTPError{Code: code, Message: "no mail is taken for " + s.recipients[0]}
		}
	}
	s.mailbox.keep(mail)
	return nil
}

func (s *mailSession) Reset() { s.recipients = nil }

func (*mailSession) Logout() error { return nil }
