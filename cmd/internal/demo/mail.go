package demo

import (
	_ "embed"
	"html/template"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/cmd/internal/standin"
)

const (
	mailPath   = "/demo/mail"
	listedMail = 100
)

//go:embed mail.html
var inboxHTML string

var inboxPage = template.Must(template.New("mail.html").Parse(inboxHTML))

type inbox struct {
	Query string
	// Mails are the newest of those that match, and Count is how many do.
	Mails []standin.Mail
	Count int
	Shown *standin.Mail
}

// mailReader shows the mail that the demo has caught.
func mailReader(mailbox *standin.Mailbox) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+mailPath+"/{$}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-src 'self'")
		_ = inboxPage.Execute(w, newInbox(mailbox.Mails(), r.FormValue("q"), r.FormValue("show"))) // The visitor has gone.
	})
	mux.HandleFunc("GET "+mailPath+"/{number}", func(w http.ResponseWriter, r *http.Request) {
		mail := numbered(mailbox.Mails(), r.PathValue("number"))
		if mail == nil {
			http.NotFound(w, r)
			return
		}
		// Whoever can reach the mailbox's port writes this HTML, so it gets none of the console's rights.
		w.Header().Set("Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'")
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, mail.HTML)
	})
	return mux
}

func newInbox(mails []standin.Mail, query, show string) inbox {
	wanted := strings.ToLower(strings.TrimSpace(query))
	mails = slices.DeleteFunc(mails, func(mail standin.Mail) bool {
		return !strings.Contains(strings.ToLower(mail.Subject+" "+mail.Recipients[0]), wanted)
	})
	slices.Reverse(mails)
	page := inbox{Query: query, Mails: mails[:min(len(mails), listedMail)], Count: len(mails), Shown: numbered(mails, show)}
	if page.Shown == nil && len(mails) > 0 {
		page.Shown = &mails[0]
	}
	return page
}

func numbered(mails []standin.Mail, number string) *standin.Mail {
	if i := slices.IndexFunc(mails, func(mail standin.Mail) bool { return strconv.Itoa(mail.Number) == number }); i >= 0 {
		return &mails[i]
	}
	return nil
}
