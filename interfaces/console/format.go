package console

import (
	"fmt"
	"html/template"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// when shows a time in the visitor's zone, and the exact time on hover.
func (v *visit) when(t time.Time) template.HTML {
	t = t.In(v.zone)
	layout := "2 Jan 2006, 15:04"
	if t.Year() == time.Now().In(v.zone).Year() {
		layout = "2 Jan, 15:04"
	}
	return template.HTML(fmt.Sprintf(`<time datetime="%s" title="%s">%s</time>`,
		t.Format(time.RFC3339), t.Format("Monday 2 January 2006, 15:04:05.000 -07:00"), t.Format(layout)))
}

// formatMoney names the currency by its code, since many share a symbol.
func formatMoney(amount money.Amount, currency money.Currency) string {
	return formatAmount(amount) + "\u00a0" + string(currency)
}

func formatAmount(amount money.Amount) string { return groupThousands(amount.String()) }

func formatNumber(n any) string { return groupThousands(fmt.Sprint(n)) }

// formatCount returns "1 order" or "1,200 orders".
func formatCount(n any, noun string) string {
	if number := formatNumber(n); number != "1" {
		return number + " " + noun + "s"
	}
	return "1 " + noun
}

func groupThousands(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	for i := len(whole) - 3; i > 0 && number[i-1] != '-'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}

// shortID cuts the middle out of a long id. Its end must show, because UUIDs that
// were made at about the same time begin alike.
func shortID(id string) string {
	const kept = 8
	if len(id) <= 3*kept {
		return id
	}
	return id[:kept] + "…" + id[len(id)-kept:]
}

// labels holds the values whose stored name is not already the right words.
var labels = map[string]string{
	"payment_waiting": "Awaiting payment",
	"canceled":        "Cancelled",
	"delivering":      "Out for delivery",
	"dead":            "Dead letter",
	"http":            "Shop's endpoint",
}

// label puts a status, a state or a provider in words.
func label(value any) string {
	name := fmt.Sprint(value)
	if words, listed := labels[name]; listed {
		return words
	}
	return capitalize(strings.ReplaceAll(name, "_", " "))
}

// tone picks the colour of a status or a state: good, busy, warn, bad, or none.
func tone(value any) string {
	switch fmt.Sprint(value) {
	case "delivered", "succeeded", "done", "live", "active":
		return "good"
	case "preparing", "partially_shipped", "shipped", "delivering", "rebuilding":
		return "busy"
	case "payment_waiting", "pending", "retrying":
		return "warn"
	case "failed", "dead", "stuck":
		return "bad"
	}
	return ""
}

// sentence turns an error's words into a sentence.
func sentence(text string) string { return strings.TrimSuffix(capitalize(text), ".") + "." }

func capitalize(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// actorName says who an actor is, to follow the word "by".
func actorName(actor order.Actor) string {
	switch kind, name, _ := strings.Cut(string(actor), ":"); kind {
	case "key":
		return name
	case "customer":
		return "the customer"
	case "system":
		return "Orderlog (" + name + ")"
	case "cli":
		return "the " + name + " command"
	}
	return string(actor)
}
