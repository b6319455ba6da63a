// Package shipstation serves ShipStation's Custom Store protocol. ShipStation calls
// one URL, to fetch the orders that have changed and to report what it has shipped.
package shipstation

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"

	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// A Store is the shop as ShipStation sees it.
type Store warehouse.ShipStation

// Serve answers a call, or returns the error that is to be the answer. No error
// repeats anything of the query, which may hold the password and a tracking number.
func (s *Store) Serve(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Cache-Control", "no-store")
	if !s.admits(r) {
		w.Header().Set("WWW-Authenticate", `Basic realm="Orderlog", charset="UTF-8"`)
		return problem.Refuse(problem.Unauthenticated, "send the user and the password that are set for ShipStation, as HTTP Basic")
	}
	switch action := r.URL.Query().Get("action"); {
	case action == "export" && r.Method == http.MethodGet:
		return s.export(w, r)
	case action == "shipnotify" && r.Method == http.MethodPost:
		return s.shipNotify(w, r)
	default:
		return problem.Refuse(problem.MalformedRequest, "action must be export with GET, or shipnotify with POST")
	}
}

// admits takes the credentials from the header or, failing that, the query. It moves
// those of the query to the header, where the limit on wrong credentials counts them.
func (s *Store) admits(r *http.Request) bool {
	query := r.URL.Query()
	if _, _, sent := r.BasicAuth(); !sent && query.Has("SS-Password") {
		r.SetBasicAuth(query.Get("SS-UserName"), query.Get("SS-Password"))
	}
	user, password, sent := r.BasicAuth()
	got, want := sha256.Sum256([]byte(user+":"+password)), sha256.Sum256([]byte(s.User+":"+s.Password))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1 && sent
}
