package faults_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// impatient gives up on a frozen node, as a shop's client would.
var impatient = &http.Client{Timeout: 4 * time.Second, Transport: &http.Transport{MaxIdleConnsPerHost: 64}}

// A reply has the status 0 if the node did not answer.
type reply struct {
	status int
	header http.Header
	body   []byte
}

// final reports whether there is no point in asking again.
func (r reply) final() bool {
	return r.status != 0 && r.status < http.StatusInternalServerError && r.status != http.StatusTooManyRequests
}

func send(ctx context.Context, method, url, body, key string) reply {
	request, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		panic(err)
	}
	request.Header.Set("Authorization", "Bearer "+rig.AdminKey)
	request.Header.Set("Idempotency-Key", key)
	response, err := impatient.Do(request)
	if err != nil {
		return reply{}
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return reply{}
	}
	return reply{status: response.StatusCode, header: response.Header, body: text}
}

// pence reads an amount in pounds, which always has two decimals.
type pence int

func (p *pence) UnmarshalText(text []byte) error {
	amount, err := strconv.Atoi(strings.Replace(string(text), ".", "", 1))
	*p = pence(amount)
	return err
}

type orderJSON struct {
	Version  int    `json:"version"`
	Status   string `json:"status"`
	Customer struct {
		Name string `json:"name"`
	} `json:"customer"`
	Shipping struct {
		Address struct {
			Line1 string `json:"line1"`
		} `json:"address"`
	} `json:"shipping"`
	Holds        []string   `json:"holds"`
	Ready        bool       `json:"ready_to_ship"`
	Erased       bool       `json:"erased"`
	ReturnStatus string     `json:"return_status"`
	Notes        []struct{} `json:"notes"`
	Lines        []struct {
		Digital  bool  `json:"digital"`
		Canceled int   `json:"canceled"`
		Shipped  int   `json:"shipped"`
		Returned int   `json:"returned"`
		Credited pence `json:"credited"`
	} `json:"lines"`
	Shipments []struct {
		Status         string `json:"status"`
		TrackingNumber string `json:"tracking_number"`
	} `json:"shipments"`
	Requests []struct {
		Status string `json:"status"`
	} `json:"return_requests"`
	Refunds []struct {
		ID               string `json:"id"`
		PaymentReference string `json:"payment_reference"`
		Amount           pence  `json:"amount"`
		HeldBack         string `json:"held_back"`
	} `json:"refunds"`
	Totals struct {
		Total       pence `json:"total"`
		Due         pence `json:"due"`
		Paid        pence `json:"paid"`
		Refunded    pence `json:"refunded"`
		Owed        pence `json:"refund_owed"`
		Fees        pence `json:"fees"`
		ChargedBack pence `json:"charged_back"`
		Balance     pence `json:"balance"`
		TaxBack     pence `json:"tax_given_back"`
	} `json:"totals"`
}

func (o orderJSON) picture() picture {
	mugs, totals := o.Lines[0], o.Totals
	p := picture{
		person: person{Address: o.Shipping.Address.Line1, Name: o.Customer.Name},
		Status: o.Status, ReturnStatus: o.ReturnStatus, Canceled: mugs.Canceled, Shipped: mugs.Shipped, Returned: mugs.Returned,
		Total: int(totals.Total), Paid: int(totals.Paid), Due: int(totals.Due), Refunds: int(totals.Refunded + totals.Owed),
		Fees: int(totals.Fees), ChargedBack: int(totals.ChargedBack), Balance: int(totals.Balance),
		OffMugs: int(mugs.Credited), TaxBack: int(totals.TaxBack),
		Holds: strings.Join(o.Holds, " "), Ready: o.Ready, Erased: o.Erased, Notes: len(o.Notes),
	}
	for _, line := range o.Lines[1:] {
		if open := 1 - line.Canceled - line.Shipped; line.Digital {
			p.OpenDownloads += open
		} else {
			p.OpenJugs += open
		}
	}
	for _, shipment := range o.Shipments {
		p.Shipments, p.Tracking = p.Shipments+shipment.Status+" ", p.Tracking+shipment.TrackingNumber
	}
	for _, request := range o.Requests {
		p.Requests += request.Status + " "
	}
	for _, refund := range o.Refunds {
		if refund.HeldBack == "unconfirmed_payment" {
			p.HeldBack += int(refund.Amount)
		}
	}
	return p
}

// outcome reads a final reply. One that cannot be read is a refusal that no model gives.
func (r reply) outcome() (outcome, orderJSON) {
	var problem rig.Problem
	var order orderJSON
	switch {
	case r.status < 300 && json.Unmarshal(r.body, &order) == nil && len(order.Lines) > 0:
		return outcome{Order: order.picture()}, order
	case r.status >= 400 && json.Unmarshal(r.body, &problem) == nil && problem.Code != "":
		return outcome{Refusal: problem.Code}, orderJSON{}
	}
	return outcome{Refusal: fmt.Sprintf("unreadable: %d %s", r.status, r.body)}, orderJSON{}
}
