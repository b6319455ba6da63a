package standin

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"strings"
)

// A Mail is one that a [Mailbox] has read, as a mail program would show it.
type Mail struct {
	// Number counts the mailbox's mails from 1.
	Number int
	// Recipients are those of the envelope, who really get the mail.
	Recipients          []string
	Header              mail.Header
	Subject, Text, HTML string
}

func readMail(recipients []string, data io.Reader) (Mail, error) {
	message, err := mail.ReadMessage(data)
	if err != nil {
		return Mail{}, err
	}
	m := Mail{Recipients: recipients, Header: message.Header}
	if m.Subject, err = new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject")); err != nil {
		return m, err
	}
	_, parameters, err := mime.ParseMediaType(m.Header.Get("Content-Type"))
	if err != nil {
		return m, err
	}
	for parts := multipart.NewReader(message.Body, parameters["boundary"]); err == nil; {
		err = m.readPart(parts)
	}
	if errors.Is(err, io.EOF) {
		return m, nil
	}
	return m, err
}

func (m *Mail) readPart(parts *multipart.Reader) error {
	part, err := parts.NextPart()
	if err != nil {
		return err
	}
	body, err := io.ReadAll(part)
	if text := strings.ReplaceAll(string(body), "\r\n", "\n"); strings.HasPrefix(part.Header.Get("Content-Type"), "text/html") {
		m.HTML = text
	} else {
		m.Text = text
	}
	return err
}
