package notify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

const (
	sender          = "ORDERLOG_MAIL_FROM=Example Shop <orders@example.com>"
	englishCustomer = `"customer": {"name": "Test Buyer", "email": "buyer@example.com"}`
)

func openMailbox(t *testing.T, options standin.MailboxOptions) *standin.Mailbox {
	mailbox, err := standin.OpenMailbox(options)
	rig.Check(t, err)
	t.Cleanup(mailbox.Close)
	return mailbox
}

func mailingTo(t *testing.T, mailbox *standin.Mailbox, settings ...string) *rig.Rig {
	return rig.New(t, append(settings, sender, "ORDERLOG_SMTP_URL=smtp://"+mailbox.Address)...)
}

// bySubject requires exactly one mail for each subject, and returns them in that order.
func bySubject(t *testing.T, mailbox *standin.Mailbox, subjects ...string) []standin.Mail {
	t.Helper()
	mails := mailbox.Mails()
	slices.SortFunc(mails, func(a, b standin.Mail) int {
		return slices.Index(subjects, a.Subject) - slices.Index(subjects, b.Subject)
	})
	rig.Equal(t, "subjects", rig.Map(mails, func(m standin.Mail) string { return m.Subject }), subjects)
	return mails
}

func TestKoreanCustomerIsToldEachStepAsItStoodThen(t *testing.T) {
	t.Parallel()
	mailbox := openMailbox(t, standin.MailboxOptions{})
	shop := mailingTo(t, mailbox)
	api := shop.Start("ORDERLOG_ROLE=api") // No mail goes out until the order has moved on.
	path := api.PlacePaid(`{"id": "1001", "currency": "KRW", "shipping_fee": "3000", ` + koreanCustomer + `,
		"lines": [{"name": "청자 찻잔", "quantity": 3, "unit_price": "15000"}],
		"shipping": {"receiver": {"name": "시험 수령인"}, "address": {"line1": "예시로 1", "city": "서울", "postal_code": "04524", "country": "KR"}}}`)
	api.Put(path+"/shipping", rig.Address("2 New Road")).OK()
	api.Post(path+"/cancel", rig.Units(1, 1)).OK()
	api.Post(path+"/shipments", `{"carrier": "예시택배", "tracking_number": "1234-5678"}`).OK()
	shop.Start("ORDERLOG_ROLE=worker")
	api.AwaitRefunded(path, "15000")
	shop.AwaitQuiet()

	mails := bySubject(t, mailbox, "주문이 접수되었습니다 (주문번호 1001)", "일부 상품이 취소되었습니다 (주문번호 1001)",
		"상품이 발송되었습니다 (주문번호 1001)", "환불이 완료되었습니다 (주문번호 1001)")
	for i, parts := range [][]string{
		{"시험 구매자 고객님", "3 × 청자 찻잔", "45,000원", "48,000원", "서울 예시로 1"},
		{"1 × 청자 찻잔", "환불 예정 금액은", "15,000원"},
		{"2 × 청자 찻잔", "예시택배", "1234-5678", "2 New Road"},
		{"15,000원"},
	} {
		rig.Contains(t, mails[i].Text, parts...)
		rig.Contains(t, mails[i].HTML, parts...)
	}
	to, err := mails[0].Header.AddressList("To")
	rig.Check(t, err)
	rig.Equal(t, "name", to[0].Name, "시험 구매자")
	rig.Equal(t, "recipients", mails[0].Recipients, []string{"buyer@example.com"})
}

func TestMailFailuresAreRetriedOrKeptAndNeverTouchTheOrder(t *testing.T) {
	t.Parallel()
	var code atomic.Int32
	var refusedIDs sync.Map
	mailbox := openMailbox(t, standin.MailboxOptions{Refuse: func(mail standin.Mail) int {
		refusedIDs.LoadOrStore(mail.Subject, mail.Header.Get("Message-ID"))
		return int(code.Load())
	}})
	node := mailingTo(t, mailbox).Start()

	code.Store(451)
	path := node.PlacePaid(rig.Mugs("1001", englishCustomer))
	rig.Contains(t, node.AwaitDelivery("handler=mail&state=retrying").LastError, "451")
	code.Store(0)
	node.AwaitQuiet()
	placed := bySubject(t, mailbox, "We have your order 1001")[0]
	firstID, _ := refusedIDs.Load(placed.Subject)
	rig.Equal(t, "Message-ID of both tries", []string{firstID.(string), placed.Header.Get("Message-ID")},
		slices.Repeat([]string{"<" + node.History(path)[0].ID + "@example.com>"}, 2))

	code.Store(550)
	node.Post(path+"/cancel", "").OK()
	node.AwaitRefunded(path, "30.00")
	node.AwaitQuiet()
	dead := node.Deliveries("handler=mail&state=dead")
	rig.Equal(t, "dead letters", len(dead), 2)
	rig.Equal(t, "attempts", dead[0].Attempts, 1)
	rig.Contains(t, dead[0].LastError, "550", "no mail is taken for the customer")

	code.Store(0)
	node.Post("/v1/deliveries/retry", `{"handler": "mail"}`).OK()
	node.AwaitQuiet()
	mails := bySubject(t, mailbox, placed.Subject, "Your order 1001 is cancelled", "Your refund for order 1001")
	rig.Contains(t, mails[1].Text, "We will refund 30.00 GBP")
}

func TestNoMailGoesToABadAMissingOrAnErasedAddress(t *testing.T) {
	t.Parallel()
	mailbox := openMailbox(t, standin.MailboxOptions{})
	shop := mailingTo(t, mailbox)
	api := shop.Start("ORDERLOG_ROLE=api")
	api.Post(api.Place(rig.Mugs("missing"))+"/cancel", "").OK()
	erased := api.Place(rig.Mugs("erased", englishCustomer))
	api.Post(erased+"/cancel", "").OK()
	api.Post(erased+"/erase", "").OK()
	bad := []string{"buyer", "a@example.com, b@example.com", "a@example.com\r\nBcc: b@example.com"}
	for i, email := range bad {
		api.Place(rig.Mugs(fmt.Sprint("bad-", i), `"customer": {"email": `+rig.Quote(email)+`}`))
	}

	shop.Start("ORDERLOG_ROLE=worker")
	shop.AwaitQuiet()
	bySubject(t, mailbox)
	deliveries := api.Deliveries("handler=mail")
	rig.Equal(t, "deliveries", len(deliveries), len(bad))
	for _, d := range deliveries {
		rig.Equal(t, d.OrderID, string(d.State)+": "+d.LastError, "dead: the order's customer.email is not one valid e-mail address")
	}
}

func TestReversedRefundIsNotAnnounced(t *testing.T) {
	t.Parallel()
	mailbox := openMailbox(t, standin.MailboxOptions{})
	shop := mailingTo(t, mailbox, "ORDERLOG_REFUND_URL=")
	api := shop.Start("ORDERLOG_ROLE=api")
	path := api.PlacePaid(rig.Mugs("1001", englishCustomer))
	outcome := path + "/refunds/" + api.Post(path+"/cancel", "").Order().Refunds[0].ID + "/outcome"
	api.Post(outcome, `{"status": "succeeded"}`).OK()
	api.Post(outcome, `{"status": "failed"}`).OK()

	shop.Start("ORDERLOG_ROLE=worker")
	shop.AwaitQuiet()
	bySubject(t, mailbox, "We have your order 1001", "Your order 1001 is cancelled")
}

func TestShopReplacesATemplateAndUsersTextStaysText(t *testing.T) {
	t.Parallel()
	mailbox, dir := openMailbox(t, standin.MailboxOptions{}), filepath.Join(t.TempDir(), "templates")
	shop := mailingTo(t, mailbox, "ORDERLOG_MAIL_TEMPLATES="+dir, "ORDERLOG_MAIL_LOCALE=ko")
	shop.MustRun("mail", "templates", dir)
	placed := filepath.Join(dir, "ko", "placed.txt")

	rig.Check(t, os.WriteFile(placed, []byte(`{{define "subject"}}{{.Order.Number}}{{end}}`), 0o600))
	refused := shop.Run("serve")
	rig.Equal(t, "exit status", refused.Status, 1)
	rig.Contains(t, refused.Stderr, "ko/placed.txt:1", "Number")

	rig.Check(t, os.WriteFile(placed, []byte(`{{define "subject"}}For {{.Order.Customer.Name}}{{end}}Gift note: {{.Order.Metadata.note}}`), 0o600))
	rig.Contains(t, shop.Run("mail", "templates", dir).Stderr, "file exists")
	const name = "<b>\"A\", B\r\nBcc: b@example.com =?utf-8?q?C?="
	shop.Start().Place(rig.Mugs("1001", `"locale": "fr", "customer": {"email": "buyer@example.com", "name": `+rig.Quote(name)+`}`))
	shop.AwaitQuiet()

	mail := bySubject(t, mailbox, `For <b>"A", B Bcc: b@example.com = ?utf-8?q?C?=`)[0]
	rig.Equal(t, "text", strings.TrimSpace(mail.Text), "Gift note:")
	rig.Contains(t, mail.HTML, "&lt;b&gt;&#34;A&#34;", "고객님")
	to, err := mail.Header.AddressList("To")
	rig.Check(t, err)
	rig.Equal(t, "recipients", append(mail.Recipients, to[0].Address, fmt.Sprint(len(to)), mail.Header.Get("Bcc")),
		[]string{"buyer@example.com", "buyer@example.com", "1", ""})
}
